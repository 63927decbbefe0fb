package presolve

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// solves reports whether the edges for which chosen is true are a solution of g.
func solves(g *graph.Graph, chosen func(graph.EdgeID) bool) bool {
	_, feasible := brute.Weigh(g, slices.DeleteFunc(g.EdgeIDs(), func(id graph.EdgeID) bool { return !chosen(id) }))
	return feasible
}

// A set of edges solves the instance exactly if it heeds the fates and solves every part.
func TestSolutionsCorrespondOneToOne(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	fixed, split := 0, 0
	for trial := range 2000 {
		g := brute.Random(rng, 7)
		r := Propagate(g)
		var parts []Part
		if r.Failed == NoRow {
			parts = r.Split(Packing(trial % 3))
		}
		if trial%2 == 0 && len(parts) > 0 {
			parts = append(parts[0].Separate(), parts[1:]...)
		}
		fixed, split = fixed+min(r.Forced, r.Impossible), split+max(0, len(parts)-1)
		for set := range 1 << len(g.Edges) {
			chosen := func(id graph.EdgeID) bool { return set>>id&1 == 1 }
			got := r.Failed == NoRow
			for _, id := range g.EdgeIDs() {
				got = got && (r.Fate(id) == Free || chosen(id) == (r.Fate(id) == Forced))
			}
			for _, p := range parts {
				got = got && solves(p.Graph, func(id graph.EdgeID) bool { return chosen(p.Edge(id)) })
			}
			if got != solves(g, chosen) {
				t.Fatalf("the set %b solves the parts: %t, but not so %+v", set, got, g)
			}
		}
	}
	if fixed == 0 || split == 0 {
		t.Errorf("%d fixed and %d split: the instances test too little", fixed, split)
	}
}

func TestTheReasonsOfAFailureSuffice(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	failures := 0
	for range 2000 {
		g := brute.Random(rng, 7)
		r := Propagate(g)
		if r.Failed == NoRow {
			continue
		}
		failures++
		reasons := r.Reasons([]Row{r.Failed})
		for row := range Row(g.Order() + len(g.Groups)) {
			if slices.Contains(reasons, row) {
				continue
			} else if free := graph.Between(0, graph.Unbounded); int(row) < g.Order() {
				g.Domains[row] = free
			} else {
				g.Groups[int(row)-g.Order()].Domain = free
			}
		}
		if _, feasible := brute.Best(g); feasible {
			t.Fatalf("the rows %v can be met in %+v", reasons, g)
		}
	}
	if failures == 0 {
		t.Error("no instance failed")
	}
}

func TestForcingRunsDownAPath(t *testing.T) {
	const n = 1000
	g := &graph.Graph{Domains: slices.Repeat([]graph.Domain{graph.Exactly(1)}, n)}
	for v := range graph.Vertex(n - 1) {
		g.AddEdge(v, v+1, 1)
	}
	if r := Propagate(g); r.Forced != n/2 || r.Impossible != n/2-1 || len(r.Split(Batched)) != 0 {
		t.Errorf("%d forced and %d impossible", r.Forced, r.Impossible)
	}
}

// Edges that no rule touches make the graph large enough for scans, and must change nothing else.
func TestScansFixWhatTheWholeIndexDoes(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range 1000 {
		g := brute.Random(rng, 9)
		want, ids := Propagate(g), g.EdgeIDs()
		g = &graph.Graph{Domains: slices.Clone(g.Domains), Edges: slices.Clone(g.Edges), Groups: g.Groups}
		hub := g.AddVertex("", graph.Between(0, graph.Unbounded))
		for range 100 * scanSparsity {
			g.AddEdge(hub, hub, 1)
		}
		got := Propagate(g)
		differs := func(id graph.EdgeID) bool { return got.Fate(id) != want.Fate(id) }
		if len(got.Steps) != len(want.Steps) || slices.ContainsFunc(ids, differs) {
			t.Fatalf("the steps are %v, want %v", got.Steps, want.Steps)
		}
	}
}

func TestAHugeGraphIsSparedOnlyImpossibleEdges(t *testing.T) {
	for _, end := range []graph.Domain{graph.Quota(2, 3), graph.Exactly(1)} {
		g := &graph.Graph{Domains: []graph.Domain{graph.Quota(3, 5), graph.Quota(3, 5), end}}
		g.Edges = slices.Repeat([]graph.Edge{{U: 0, V: 1}}, hugeEdges)
		g.AddEdge(1, 2, 1)
		r := Propagate(g)
		if r.Split(Batched)[0].IsWhole() || r.Split(Sparing)[0].IsWhole() != (r.Forced == 0) {
			t.Errorf("the wrong graph is copied when the last vertex has the domain %v", end)
		}
	}
}
