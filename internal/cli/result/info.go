package result

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// mostDomains is how many different domains the text lists.
const mostDomains = 5

// Info describes an instance, and what solving it would involve. Its fields are
// those of the JSON form.
type Info struct {
	Version    int           `json:"version"`
	Vertices   int           `json:"vertices"`
	Edges      int           `json:"edges"`
	Loops      int           `json:"loops"`
	Parallel   int           `json:"parallel"`
	Groups     int           `json:"groups"`
	Components int           `json:"components"`
	Bipartite  bool          `json:"bipartite"`
	Degrees    []int         `json:"degrees"` // the least and the greatest; nil without vertices
	Weights    []json.Number `json:"weights"` // the same; nil without edges
	// Capacities has the least and the greatest, or nothing if all are 1. Nil is no limit.
	Capacities []*int        `json:"capacities,omitempty"`
	Domains    []domainCount `json:"domains"` // the commonest first
	Class      string        `json:"class"`
	Treewidth  [2]int        `json:"treewidth"` // at least, and at most
	Forced     int           `json:"forced"`
	Impossible int           `json:"impossible"`
	Infeasible bool          `json:"infeasible"` // by simplification alone
	Engines    []engineShare `json:"engines"`

	classMeaning string
}

type domainCount struct {
	Domain   graph.Domain `json:"domain"`
	Vertices int          `json:"vertices"`
}

type engineShare struct {
	Algorithm  dmatch.Algorithm `json:"algorithm"`
	Components int              `json:"components"`
	Edges      int              `json:"edges"`
	Reason     string           `json:"reason"`
}

// Describe looks g over, and picks the engines as a solve with opts would.
func Describe(ctx context.Context, g *graph.Graph, opts dmatch.Options) (*Info, error) {
	outline, err := dmatch.Inspect(ctx, dmatch.Instance{Graph: g}, opts)
	if err != nil {
		return nil, err
	}
	tree, err := decomp.Decompose(ctx, g, decomp.Options{Quick: true, Seed: opts.Seed, Threads: opts.Threads})
	if err != nil {
		return nil, err
	}
	s, domains := shapeOf(g), countDomains(g)
	class := classOf(domains, s)
	info := &Info{
		Version: Version, Vertices: g.Order(), Edges: len(g.Edges), Loops: s.loops, Parallel: s.parallel, Groups: len(g.Groups),
		Components: s.components, Bipartite: s.bipartite, Domains: domains, Class: class.name, classMeaning: class.meaning,
		Treewidth: [2]int{max(0, tree.LowerBound), max(0, tree.Width())},
		Forced:    outline.Counters.Forced, Impossible: outline.Counters.Impossible, Infeasible: outline.Infeasible,
		Engines: []engineShare{},
	}
	if g.Order() > 0 {
		info.Degrees = []int{s.degrees.least, s.degrees.most}
	}
	if len(g.Edges) > 0 {
		var weights span[graph.Weight]
		for id, e := range g.Edges {
			weights.include(e.Weight, id == 0)
		}
		info.Weights = []json.Number{json.Number(g.FormatWeight(weights.least)), json.Number(g.FormatWeight(weights.most))}
	}
	if g.HasCapacities() {
		info.Capacities = capacitySpan(g)
	}
	for _, choice := range outline.Choices {
		info.Engines = append(info.Engines, engineShare(choice))
	}
	return info, nil
}

func capacitySpan(g *graph.Graph) []*int {
	var capacities span[int]
	for id := range graph.EdgeID(len(g.Edges)) {
		capacities.include(g.Capacity(id), id == 0)
	}
	ends := make([]*int, 2)
	for i, capacity := range [2]int{capacities.least, capacities.most} {
		if capacity < graph.Unbounded {
			ends[i] = &capacity
		}
	}
	return ends
}

func countDomains(g *graph.Graph) []domainCount {
	counts, place := []domainCount{}, map[graph.Domain]int{}
	for _, d := range g.Domains {
		i, known := place[d]
		if !known {
			i, place[d], counts = len(counts), len(counts), append(counts, domainCount{Domain: d})
		}
		counts[i].Vertices++
	}
	slices.SortStableFunc(counts, func(a, b domainCount) int { return cmp.Compare(b.Vertices, a.Vertices) })
	return counts
}

// Write writes the description as "text" or "json".
func (info *Info) Write(out io.Writer, format string) error {
	if format == "json" {
		encoder := json.NewEncoder(out)
		encoder.SetIndent("", "  ")
		return encoder.Encode(info)
	}
	w := text.NewWriter(out)
	row := func(label, value string) {
		writeJoined(w, fmt.Sprintf("%-12s", label), strings.Split(text.Printable(value), " "), "")
	}
	row("Vertices", strconv.Itoa(info.Vertices))
	row("Edges", info.edgesText())
	if info.Groups > 0 {
		row("Groups", strconv.Itoa(info.Groups))
	}
	if info.Bipartite {
		row("Components", strconv.Itoa(info.Components)+", bipartite")
	} else {
		row("Components", strconv.Itoa(info.Components)+", not bipartite")
	}
	if info.Weights != nil {
		row("Weights", fromTo(info.Weights))
	}
	if info.Capacities != nil {
		row("Capacities", info.capacitiesText())
	}
	if info.Degrees != nil {
		row("Degrees", fromTo(info.Degrees))
		row("Domains", info.domainsText())
	}
	row("Class", info.classText())
	row("Treewidth", fromTo(info.Treewidth[:]))
	if info.Infeasible {
		row("Engine", "none: simplification alone shows that there is no solution")
		return w.Flush()
	}
	row("Simplified", fmt.Sprintf("%s forced, %d impossible", text.Count(info.Forced, "edge"), info.Impossible))
	if len(info.Engines) == 0 {
		row("Engine", "none: simplification decides every edge")
	}
	for _, e := range info.Engines {
		row("Engine", fmt.Sprintf("%v, for %s with %s", e.Algorithm, text.Count(e.Components, "component"), text.Count(e.Edges, "edge")))
		row("", e.Reason)
	}
	return w.Flush()
}

func (info *Info) edgesText() string {
	var odd []string
	if info.Loops > 0 {
		odd = append(odd, text.Count(info.Loops, "loop"))
	}
	if info.Parallel > 0 {
		odd = append(odd, fmt.Sprintf("%d parallel to an earlier edge", info.Parallel))
	}
	if odd == nil {
		return strconv.Itoa(info.Edges)
	}
	return fmt.Sprintf("%d, with %s", info.Edges, strings.Join(odd, " and "))
}

func (info *Info) capacitiesText() string {
	ends := []string{"unlimited", "unlimited"}
	for i, capacity := range info.Capacities {
		if capacity != nil {
			ends[i] = strconv.Itoa(*capacity)
		}
	}
	return fromTo(ends)
}

func (info *Info) classText() string {
	var extras []string
	if info.Capacities != nil {
		extras = append(extras, "capacities")
	}
	if info.Groups > 0 {
		extras = append(extras, "groups")
	}
	if extras == nil {
		return info.Class + ": " + info.classMeaning
	}
	return info.Class + " with " + strings.Join(extras, " and ") + ": " + info.classMeaning
}

func (info *Info) domainsText() string {
	items := make([]string, len(info.Domains))
	for i, d := range info.Domains[:min(len(items), mostDomains)] {
		items[i] = fmt.Sprintf("{%v} on %d", d.Domain, d.Vertices)
	}
	return text.List(items, mostDomains)
}

func fromTo[T comparable](ends []T) string {
	if ends[0] == ends[1] {
		return fmt.Sprint(ends[0])
	}
	return fmt.Sprintf("%v to %v", ends[0], ends[1])
}
