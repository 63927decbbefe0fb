package dmatch

import (
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/generate"
)

// sideBySide returns the disjoint union of graphs without groups, with its weights times a factor.
func sideBySide(factor graph.Weight, parts ...*graph.Graph) *graph.Graph {
	g := graph.New(0)
	for _, part := range parts {
		first := graph.Vertex(g.Order())
		for _, d := range part.Domains {
			g.AddVertex("", d)
		}
		for _, e := range part.Edges {
			g.AddEdge(first+e.U, first+e.V, factor*e.Weight)
		}
	}
	return g
}

func sumOf(methods []Method) (sum Method) {
	for _, m := range methods {
		sum.Work += m.Work
		sum.Solutions += m.Solutions
		sum.WeightGain += m.WeightGain
		sum.BoundGain += m.BoundGain
	}
	return sum
}

// From a given start, the gains must add up to the whole way that the weight and the bound
// have come, over all components, rounds and stages, and in either direction.
func TestTheMethodsAccountForTheRun(t *testing.T) {
	for _, sign := range []graph.Weight{1, -1} {
		g := sideBySide(7*sign, generate.Must("fixed", 300, 1), generate.Must("courses", 200, 2))
		tiebreak := make([]graph.Weight, len(g.Edges))
		for id := range tiebreak {
			tiebreak[id] = graph.Weight(id % 3)
		}
		inst := Instance{Graph: g, Minimize: sign < 0, Tiebreaks: [][]graph.Weight{tiebreak}}
		var before []Method
		for threads := 1; threads <= 2; threads++ {
			var course []Progress
			sol, err := Solve(t.Context(), inst, Options{
				Algorithm: Search, Threads: threads, Start: []graph.EdgeID{},
				Progress: func(p Progress) { course = append(course, p) },
			})
			if err != nil || sol.Status != Optimal || sol.Counters.Components < 2 || !course[0].Found {
				t.Fatalf("%v, %v, %+v, from %+v", err, sol.Status, sol.Counters, course[0])
			}
			sum := sumOf(sol.Methods)
			want := Method{
				Work: sol.Counters.Work, Solutions: max(2, sum.Solutions),
				WeightGain: sign * (sol.Weight - course[0].Weight), BoundGain: sign * (course[0].Bound - sol.Bound),
			}
			if sum != want {
				t.Errorf("sign %d: the records add up to %+v, want %+v", sign, sum, want)
			}
			if before != nil && !slices.Equal(before, sol.Methods) {
				t.Errorf("one thread gives %v, and two %v", before, sol.Methods)
			}
			before = sol.Methods
		}
	}
}

func TestEachEngineHasARecord(t *testing.T) {
	for algorithm, g := range map[Algorithm]*graph.Graph{
		Factor: generate.Must("sparse", 50, 1), Treewidth: generate.Must("ktree", 50, 1),
		Greedy: generate.Must("projects", 50, 1),
	} {
		for _, objectives := range [][]Objective{nil, {BySize}} {
			sol, err := Solve(t.Context(), Instance{Graph: g, Objectives: objectives}, Options{Algorithm: algorithm})
			if err != nil || len(sol.Methods) != 1 {
				t.Fatalf("%v: %v, %v", algorithm, err, sol.Methods)
			}
			m := sol.Methods[0]
			rightWork := (m.Work > 0) == (algorithm == Treewidth)
			if m.Name != algorithm.String() || m.Solutions == 0 || m.BoundGain < 0 || !rightWork {
				t.Errorf("%v: %+v", algorithm, m)
			}
		}
	}
}

func TestABottleneckSumsItsSolvesAndHasNoGains(t *testing.T) {
	inst := Instance{Graph: generate.Must("everyone", 60, 1), Objectives: []Objective{ByBottleneck, ByWeight}}
	sol, err := Solve(t.Context(), inst, Options{Algorithm: Search})
	sum := sumOf(sol.Methods)
	if err != nil || sum.Solutions < 2 || sum != (Method{Work: sol.Counters.Work, Solutions: sum.Solutions}) {
		t.Errorf("%v: the records add up to %+v, and the work is %d", err, sum, sol.Counters.Work)
	}
}
