// Package trial makes instances for the tests and benchmarks of package factor and
// its engines, and confirms the engines' answers. Only tests import it.
package trial

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// Rounds returns how often to repeat a random test: n times, or less with -short.
func Rounds(n int) int {
	if testing.Short() {
		return (n + 7) / 8
	}
	return n
}

// Brief returns the start of g, for the message of a failed test.
func Brief(g *graph.Graph) string { return fmt.Sprintf("%.2000s", fmt.Sprint(*g)) }

// Problem returns the heaviest solution of g as a problem for an engine, or nil
// if a vertex or group can reach no degree in its domain.
func Problem(g *graph.Graph) *problem.Problem {
	p, incidence, possible := &problem.Problem{Edges: g.Edges, Gain: problem.Gain{Scale: 1}}, g.Incidence(), true
	rangeOf := func(d graph.Domain, members ...graph.Vertex) problem.Range {
		most := 0
		for _, v := range members {
			most += len(incidence.At(v))
		}
		d = d.Within(0, most)
		possible = possible && !d.IsEmpty()
		return problem.Range{Lo: int32(d.Min()), Hi: int32(d.Max()), ByTwos: d.HasGaps()}
	}
	for v, d := range g.Domains {
		p.Ranges = append(p.Ranges, rangeOf(d, graph.Vertex(v)))
	}
	for _, group := range g.Groups {
		p.Groups = append(p.Groups, problem.Group{Range: rangeOf(group.Domain, group.Members...), Members: group.Members})
	}
	if !possible {
		return nil
	}
	return p
}

// RandomStart returns duals for p that have nothing to do with its optimum.
func RandomStart(rng *rand.Rand, p *problem.Problem) problem.Duals {
	duals, weight := make([]int64, len(p.Ranges)+len(p.Groups)), RandomWeights(rng)
	for i := range duals {
		duals[i] = int64(weight())
	}
	return problem.Duals{Vertices: duals[:len(p.Ranges)], Groups: duals[len(p.Ranges):]}
}

// Confirm fails the test unless an engine's answer proves itself right for g.
func Confirm(t testing.TB, g *graph.Graph, s *problem.Solution, err error) {
	t.Helper()
	if err == nil {
		claim := factor.Solution{Edges: s.Edges, Times: s.Times, Certificate: certificate(s)}
		amounts := make([]int32, len(g.Edges))
		s.AddAmounts(amounts)
		for id, e := range g.Edges {
			claim.Weight += e.Weight * graph.Weight(amounts[id])
		}
		err = claim.Check(g, factor.Options{})
	}
	if err != nil {
		t.Fatalf("%v\n%s", err, Brief(g))
	}
}

func certificate(s *problem.Solution) *factor.Certificate {
	if s.Infeasible {
		b := new(factor.Barrier)
		b.Short, b.Full = problem.BySign[graph.Vertex](s.Duals.Vertices)
		b.ShortGroups, b.FullGroups = problem.BySign[int](s.Duals.Groups)
		return &factor.Certificate{Barrier: b}
	}
	d := &factor.Dual{Vertices: s.Duals.Vertices, Groups: s.Duals.Groups, Innermost: s.Innermost}
	for _, set := range s.Sets {
		d.OddSets = append(d.OddSets, factor.OddSet(set))
	}
	for _, end := range s.Teeth {
		d.Teeth = append(d.Teeth, factor.Tooth(end))
	}
	return &factor.Certificate{Weight: d}
}
