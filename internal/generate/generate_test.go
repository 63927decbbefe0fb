package generate_test

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
)

func TestEveryFamilyIsValidAndRepeatable(t *testing.T) {
	for _, f := range generate.Families() {
		for _, size := range []int{1, 2, 3, 4, 5, 6, 11, 12, 100} {
			g := generate.Must(f.Name, size, 7)
			if err := g.Validate(); err != nil {
				t.Errorf("%s-%d: %v", f.Name, size, err)
			}
			if !reflect.DeepEqual(g, generate.Must(f.Name, size, 7)) {
				t.Errorf("%s-%d: one seed gave two instances", f.Name, size)
			}
		}
		seeded := !strings.HasPrefix(f.Name, "tight")
		if seeded && reflect.DeepEqual(generate.Must(f.Name, 100, 1), generate.Must(f.Name, 100, 2)) {
			t.Errorf("%s ignores its seed", f.Name)
		}
	}
}

func TestSizes(t *testing.T) {
	for family, want := range map[string][2]int{ // vertices and edges, at size 600
		"projects": {750, 3600}, "everyone": {750, 4800}, "courses": {642, 3000}, "fixed": {800, 3000},
		"unit": {900, 1200}, "sections": {675, 3600}, "lecturers": {750, 3600}, "reviewers": {1000, 7200},
		"pairs": {1000, 3600}, "capacity": {612, 4800}, "general": {600, 1800}, "sparse": {600, 3000},
		"dense": {600, 179700}, "bmatch": {600, 12000}, "strip": {600, 480 + 595 + 476},
		"mesh":   {600, 24*24 + 23*25 + 23*24},
		"maxcut": {594, 891}, "triangles": {600, 799}, "assignment": {600, 90000}, "product": {600, 90000},
	} {
		g := generate.Must(family, 600, 1)
		if got := [2]int{g.Order(), len(g.Edges)}; got != want {
			t.Errorf("%s: got %v, want %v", family, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	withEdges := func(edges ...graph.Edge) generate.Params {
		g := graph.New(5)
		g.Edges = edges
		return generate.Params{From: g}
	}
	for _, c := range []struct {
		family string
		params generate.Params
		want   string
	}{
		{"unheard-of", generate.Params{Size: 5}, "no family"},
		{"projects", generate.Params{}, "size"},
		{"projects", generate.Params{Size: 5, K: 2}, "no parameter"},
		{"projects", withEdges(), "not made from"},
		{"ktree", generate.Params{Size: 5, K: -1}, "positive"},
		{"dense", generate.Params{Size: 1e6}, "limit"},
		{"cubic", withEdges(graph.Edge{U: 2, V: 2}), `"3" has one`},
		{"cubic", withEdges(graph.Edge{V: 1}, graph.Edge{V: 2}, graph.Edge{V: 3}, graph.Edge{V: 4}), `"1" has 4`},
		{"outdegree", withEdges(graph.Edge{V: 1, Weight: -1}), "negative"},
		{"outdegree", withEdges(graph.Edge{V: 1, Weight: 1e12}), "limit"},
	} {
		if _, err := generate.Make(c.family, c.params); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s %+v: got %v, want %q", c.family, c.params, err, c.want)
		}
	}
}

func TestExactQuotasAndGapsOfOne(t *testing.T) {
	for _, family := range []string{"mesh", "social"} {
		exact, err := generate.Make(family, generate.Params{Size: 400, K: 4})
		isOther := func(d graph.Domain) bool { return d != graph.Quota(4, 4) }
		if err != nil || slices.ContainsFunc(exact.Domains, isOther) {
			t.Fatalf("%s: not every quota is 4: %v", family, err)
		}
		g, gaps, widest := generate.Must(family+"-gaps", 400, 1), 0, 0
		at := g.Incidence()
		for v, d := range g.Domains {
			widest = max(widest, len(at.At(graph.Vertex(v))))
			for k := d.Min(); k < d.Max(); k++ {
				if !d.Contains(k) && !d.Contains(k+1) {
					t.Fatalf("%s: %v has a longer gap", family, d)
				} else if !d.Contains(k) {
					gaps++
				}
			}
		}
		if hasHubs := widest > 20; gaps < 200 || hasHubs != (family == "social") {
			t.Errorf("%s: %d gaps, and degrees up to %d", family, gaps, widest)
		}
	}
}
