package graphio

// Edges that are listed more than once. They are parallel edges in the model, but
// many programs write each edge of a simple graph from both of its ends.

import (
	"fmt"
	"iter"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// repeats yields each edge that has the ends of an earlier one, and the first such.
// It takes linear time.
func repeats(g *graph.Graph) iter.Seq2[graph.EdgeID, graph.EdgeID] {
	return func(yield func(again, first graph.EdgeID) bool) {
		type visit struct {
			from graph.Vertex // plus 1
			by   graph.EdgeID
		}
		incidence, last := g.Incidence(), make([]visit, g.Order())
		for u := range graph.Vertex(g.Order()) {
			at := incidence.At(u)
			for i, id := range at {
				switch v := g.Edges[id].Other(u); {
				case v < u || i > 0 && at[i-1] == id: // the second is a loop's other end
				case last[v].from != u+1:
					last[v] = visit{u + 1, id}
				case !yield(id, last[v].by):
					return
				}
			}
		}
	}
}

// mergeRepeats keeps the first of each set of parallel edges, if all have the same
// weight, capacity and tiebreaks.
func mergeRepeats(g *graph.Graph, tiebreaks ...*input.Column) error {
	repeated := make([]bool, len(g.Edges))
	for again, first := range repeats(g) {
		if differ := difference(g, tiebreaks, first, again); differ != "" {
			e := g.Edges[first]
			return fmt.Errorf("--simple: the edge between %.60q and %.60q is listed with %s",
				g.Name(e.U), g.Name(e.V), differ)
		}
		repeated[again] = true
	}
	g.Edges, g.Capacities = without(g.Edges, repeated), without(g.Capacities, repeated)
	for _, c := range tiebreaks {
		c.Values = without(c.Values, repeated)
	}
	return nil
}

// difference names the first number in which two edges differ, or returns "".
func difference(g *graph.Graph, tiebreaks []*input.Column, a, b graph.EdgeID) string {
	if x, y := g.Edges[a].Weight, g.Edges[b].Weight; x != y {
		return "the weights " + g.FormatWeight(x) + " and " + g.FormatWeight(y)
	}
	if x, y := g.Capacity(a), g.Capacity(b); x != y {
		return "the capacities " + input.FormatCapacity(x) + " and " + input.FormatCapacity(y)
	}
	for _, c := range tiebreaks {
		if c.Values[a] != c.Values[b] {
			unit := graph.Graph{Decimals: c.Scaling.Places}
			return fmt.Sprintf("%s and %s under %.40q",
				unit.FormatWeight(c.Values[a]), unit.FormatWeight(c.Values[b]), c.Name)
		}
	}
	return ""
}

// without removes the marked items in place.
func without[T any](items []T, marked []bool) []T {
	kept := items[:0]
	for i, item := range items {
		if !marked[i] {
			kept = append(kept, item)
		}
	}
	return kept
}

// checkRepeats warns of repeated edges where a solution could take both: of any exact
// repeat in a table, and in other formats if most edges have one.
func (r *reader) checkRepeats() {
	g := r.Graph
	takesTwo := func(e graph.Edge) bool { return g.Domains[e.U].Max() > 1 && g.Domains[e.V].Max() > 1 }
	if r.format == MatrixMarket && slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return e.U == e.V && e.Weight == 0 && takesTwo(e) }) {
		r.Warn("a 0 on the diagonal is read as a loop, which a solution may take; leave such entries out if they are no edges")
	}
	if r.opts.Simple != nil || r.format == Matrix {
		return
	}
	// Copies of weight 0 are how a gadget, such as a team's, is written.
	mostly := seemsRepeated(g.Edges, 0, func(e graph.Edge) bool { return e.Weight != 0 && takesTwo(e) })
	if !mostly && (r.format != EdgeList || !slices.ContainsFunc(g.Edges, takesTwo)) {
		return
	}
	var example graph.Edge
	equal, unequal := 0, 0
	for again, first := range repeats(g) {
		e := g.Edges[again]
		if e.Weight != g.Edges[first].Weight {
			unequal++
		} else if takesTwo(e) {
			example, equal = e, equal+1
		}
	}
	advice := "say --simple if it is one edge, or --no-simple for parallel edges"
	if unequal > 0 {
		advice = "others are repeated with another weight, so delete the rows that are not meant, or say --no-simple for parallel edges"
	}
	if equal > 0 {
		r.Warnf("the edge between %.60q and %.60q is listed twice (%d such repeats in all), and a solution may take both; %s",
			g.Name(example.U), g.Name(example.V), equal, advice)
	} else if mostly && r.format != JSON && r.format != DOT {
		r.Warn("most edges are listed twice, with different weights, and a solution may take both; say --no-simple if they are parallel edges")
	}
}

// seemsRepeated reports whether most of the edges that matter have the ends of
// another, in either order, once shift is taken from their second ends. It looks for
// those of a sample in one quick pass.
func seemsRepeated(edges []graph.Edge, shift graph.Vertex, matters func(graph.Edge) bool) bool {
	const (
		samples    = 64
		filterBits = 14
		mixer      = 0x9e3779b97f4a7c15
	)
	key := func(e graph.Edge) uint64 { return uint64(min(e.U, e.V-shift))<<32 | uint64(max(e.U, e.V-shift)) }
	var filter [1 << filterBits]bool
	seen := map[uint64]int{}
	for i := range min(samples, len(edges)) {
		if len(edges) > samples {
			i = int(uint64(i) * mixer >> 1 % uint64(len(edges)))
		}
		if matters(edges[i]) {
			k := key(edges[i])
			filter[k*mixer>>(64-filterBits)], seen[k] = true, 0
		}
	}
	if len(seen) == 0 {
		return false
	}
	repeated := 0
	for _, e := range edges {
		if k := key(e); filter[k*mixer>>(64-filterBits)] {
			if times, sampled := seen[k]; sampled {
				seen[k]++
				if times == 1 {
					repeated++
				}
			}
		}
	}
	return 4*repeated > 3*len(seen)
}
