package dmatch

import (
	"fmt"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/errkind"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// ErrRejected is matched, through [errors.Is], by every error that says that a
// set of edges is no solution, or that a certificate does not prove its claim.
// It is the same value as [factor.ErrRejected].
var ErrRejected = factor.ErrRejected

func rejectf(format string, args ...any) error { return errkind.Errorf(ErrRejected, format, args...) }

// Verify checks in linear time that the edges are a solution of g, and returns
// their weight. If they are not, the error names an edge, a vertex or a group
// at fault and matches [ErrRejected]. It shares no code with the solvers.
//
// Each of the edges is used once. For a solution with Times, call [Solution.Check].
func Verify(g *graph.Graph, edges []graph.EdgeID) (graph.Weight, error) {
	if err := g.Validate(); err != nil {
		return 0, err
	}
	return verify(g, choice{Edges: edges})
}

// Check confirms, without solving, that the edges and times of s, if it has found any, are
// a solution of the instance and weigh s.Weight. If s has a certificate, that must prove
// its status or, for a run that stopped early, a bound. Without one, nothing shows that s
// is optimal. An error that says that s is false matches [ErrRejected].
func (s Solution) Check(inst Instance) error {
	if err := inst.validate(); err != nil {
		return err
	}
	g, c := inst.Graph, s.Certificate
	if s.Found() {
		weight, err := verify(g, s.choice())
		if err != nil {
			return err
		}
		if weight != s.Weight {
			return rejectf("the solution claims the weight %s, but its edges weigh %s",
				g.FormatWeight(s.Weight), g.FormatWeight(weight))
		}
	}
	settled := s.Status == Optimal || s.Status == Infeasible
	switch {
	case c == nil:
		return nil
	case (c.Status() == Infeasible) != (s.Status == Infeasible), c.Status() == Optimal && !s.Found():
		return rejectf("the solution is called %v, but the certificate claims %v", s.Status, c.Status())
	case settled || c.Status() != Feasible:
		return c.check(inst, s.choice())
	case c.Minimize() != inst.Minimize || c.Objectives()[0] != inst.order()[0]:
		return rejectf("the certificate bounds another objective, or in the opposite direction")
	}
	return c.CheckBound(g)
}

// verify is Verify for a graph that is known to be valid.
func verify(g *graph.Graph, c choice) (graph.Weight, error) {
	if c.Times != nil && len(c.Times) != len(c.Edges) {
		return 0, rejectf("the solution has %d times for %d edges", len(c.Times), len(c.Edges))
	}
	var total graph.Weight
	degree := make([]int64, g.Order())
	listed := make([]uint64, len(g.Edges)/64+1)
	for id, times := range c.All() {
		if id < 0 || int(id) >= len(g.Edges) {
			return 0, rejectf("there is no edge %d: the instance has %d", id, len(g.Edges))
		}
		e, bit := g.Edges[id], uint64(1)<<(id%64)
		if listed[id/64]&bit != 0 {
			return 0, rejectf("edge %d (%q to %q) is listed twice", id, g.Name(e.U), g.Name(e.V))
		}
		if times < 1 || times > g.Capacity(id) {
			return 0, rejectf("edge %d (%q to %q) is used %s, but its capacity is %d",
				id, g.Name(e.U), g.Name(e.V), text.Count(times, "time"), g.Capacity(id))
		}
		listed[id/64] |= bit
		degree[e.U] += int64(times)
		degree[e.V] += int64(times)
		total += graph.Weight(times) * e.Weight
	}
	for v, d := range g.Domains {
		if k := capped(degree[v]); k < d.Min() || k > d.Max() || d.HasGaps() && !d.Contains(k) {
			return 0, rejectf("%q has degree %d, but may only have %v", g.Name(graph.Vertex(v)), degree[v], d)
		}
	}
	for i, group := range g.Groups {
		var sum int64
		for _, v := range group.Members {
			sum += degree[v]
		}
		if !group.Domain.Contains(capped(sum)) {
			return 0, rejectf("the degrees in %s sum to %d, but may only sum to %v", groupName(g, i), sum, group.Domain)
		}
	}
	return total, nil
}

// capped cuts a degree down to an int. No domain holds the greatest that it returns.
func capped(degree int64) int { return int(min(degree, graph.Unbounded+1)) }

// groupName returns how messages refer to a group.
func groupName(g *graph.Graph, i int) string {
	if name := g.Groups[i].Name; name != "" {
		return "the group " + name
	}
	return fmt.Sprintf("group %d", i+1)
}
