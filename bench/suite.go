package main

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/generate"
)

// suite is a named list of cases, or of other suites that come later in suites.
type suite struct{ name, summary, members string }

// suites has the default first.
var suites = []suite{
	{"all", "every family, in about a quarter of an hour", "allocation shaped exact narrow polynomial degenerate adverse"},
	{"allocation", "NP-hard allocations and graphs, for the search", `
		projects-1000-1 projects-5000-1 everyone-2000-1 courses-1000-1 fixed-1000-1 unit-5000-1 sections-1000-1
		lecturers-200-1 friends-1000-1 reviewers-1000-1 general-2000-1 nearly-2000-1`},
	{"shaped", "geometry, overlapping groups, opening costs and few large posts", `
		carpool-500-1 facility-600-1 sites-300-1 committee-3000-1 rooms-200-1 local-2000-1 local-10000-1 anydomain-1000-1`},
	{"exact", "exact quotas and gaps of one, on meshes and on networks with hubs", `
		mesh-500-1 social-500-1 mesh-gaps-2000-1 social-gaps-2000-1`},
	{"narrow", "small treewidth, for the dynamic program", "ktree-3000-1 strip-3000-1"},
	{"polynomial", "matchings, factors and flows", `
		sparse-100000-1 ties-100000-1 dense-1500-1 plane-100000-1 twofactor-20000-1 bmatch-2000-1 pairs-50000-1 capacity-100000-1`},
	{"degenerate", "dense assignment, and graphs made of triangles", `
		product-2000-1 product-4000-1 assignment-3000-1 assignment-6000-1 maxcut-300000-1 triangles-300000-1`},
	{"adverse", "where gfactor is weakest: hardness constructions, set packing, and tiny instances", `
		cubic-100-1 cubic-400-1 inapproximable-60-1 gmlq-40-1 outdegree-300-1 packing-100-1 packing-300-1
		tight-posts-100-1 tight-applicants-100-1 projects-20-1 sparse-100-1`},
	{"large", "a hundred thousand vertices and more; give it -limit 60s", `
		projects-100000-1 ktree-500000-1 strip-500000-1 sparse-1000000-1`},
}

func describeSuites() string {
	var b strings.Builder
	b.WriteString("Suites:\n")
	for _, s := range suites {
		fmt.Fprintf(&b, "  %-11s %s\n", s.name, s.summary)
	}
	return b.String() + "\nThe default is the first. For the families, see: gfactor generate --help\n"
}

// instance is a case of a race.
type instance struct {
	name string
	// command has gfactor write the instance.
	command []string
}

var generated = regexp.MustCompile(`^(.+)-([1-9]\d*)-(\d+)$`)

// resolve turns the names of suites, generated cases and files into cases.
func resolve(names []string) (cases []instance, err error) {
	if len(names) == 0 {
		names = []string{suites[0].name}
	}
	for len(names) > 0 {
		name := names[0]
		names = names[1:]
		parts := generated.FindStringSubmatch(name)
		if i := slices.IndexFunc(suites, func(s suite) bool { return s.name == name }); i >= 0 {
			names = append(strings.Fields(suites[i].members), names...)
		} else if parts != nil && slices.ContainsFunc(generate.Families(), func(f generate.Family) bool { return f.Name == parts[1] }) {
			cases = append(cases, instance{name, []string{"generate", parts[1], "--size", parts[2], "--seed", parts[3]}})
		} else if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() {
			cases = append(cases, instance{filepath.Base(name), []string{"convert", name}})
		} else {
			return nil, fmt.Errorf("%q is not a suite, a FAMILY-SIZE-SEED or a file; -h lists the suites", name)
		}
	}
	return cases, nil
}
