package dmatch

import (
	"fmt"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// ErrRejected is matched, through [errors.Is], by every error that says that a
// set of edges is no solution, or that a certificate does not prove its claim.
// It is the same value as [factor.ErrRejected].
var ErrRejected = factor.ErrRejected

func rejectf(format string, args ...any) error { return errkind.Errorf(ErrRejected, format, args...) }

// Verify checks in linear time that the edges are a solution of g, and returns
// their weight. If they are not, the error names an edge, a vertex or a group
// at fault and matches [ErrRejected]. It shares no code with the solvers.
func Verify(g *graph.Graph, edges []graph.EdgeID) (graph.Weight, error) {
	if err := g.Validate(); err != nil {
		return 0, err
	}
	return verify(g, edges)
}

// verify is Verify for a graph that is known to be valid.
func verify(g *graph.Graph, edges []graph.EdgeID) (graph.Weight, error) {
	var total graph.Weight
	degree := make([]int32, g.Order())
	listed := make([]uint64, len(g.Edges)/64+1)
	for _, id := range edges {
		if id < 0 || int(id) >= len(g.Edges) {
			return 0, rejectf("there is no edge %d: the instance has %d", id, len(g.Edges))
		}
		e, bit := g.Edges[id], uint64(1)<<(id%64)
		if listed[id/64]&bit != 0 {
			return 0, rejectf("edge %d (%q to %q) is listed twice", id, g.Name(e.U), g.Name(e.V))
		}
		listed[id/64] |= bit
		degree[e.U]++
		degree[e.V]++
		total += e.Weight
	}
	for v, d := range g.Domains {
		if k := int(degree[v]); k < d.Min() || k > d.Max() || d.HasGaps() && !d.Contains(k) {
			return 0, rejectf("%q has degree %d, but may only have %v", g.Name(graph.Vertex(v)), k, d)
		}
	}
	for i, group := range g.Groups {
		sum := 0
		for _, v := range group.Members {
			sum += int(degree[v])
		}
		if !group.Domain.Contains(sum) {
			return 0, rejectf("the degrees in %s sum to %d, but may only sum to %v", groupName(g, i), sum, group.Domain)
		}
	}
	return total, nil
}

// groupName returns how messages refer to a group.
func groupName(g *graph.Graph, i int) string {
	if name := g.Groups[i].Name; name != "" {
		return "the group " + name
	}
	return fmt.Sprintf("group %d", i+1)
}
