package graphio

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
	"github.com/gfactor/gfactor/internal/testkit/outside"
)

// solveLP returns the optimum that CBC finds for g's program, or for its relaxation.
func solveLP(t *testing.T, g *graph.Graph, minimize bool, verb string) (optimum float64, feasible bool) {
	outside.Program(t, "cbc")
	var model strings.Builder
	_, err := Write(&model, g, LP, WriteOptions{Minimize: minimize})
	path := filepath.Join(t.TempDir(), "model.lp")
	err = cmp.Or(err, os.WriteFile(path, []byte(model.String()), 0o600), exec.Command("cbc", path, "preprocess", "off", verb, "solution", path+".out").Run())
	answer, readErr := os.ReadFile(path + ".out")
	err = cmp.Or(err, readErr)
	if err != nil {
		t.Fatalf("%v\n%s", err, model.String())
	}
	_, err = fmt.Sscanf(string(answer), "Optimal - objective value %g", &optimum)
	return optimum, err == nil
}

func TestLPAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	trials := 100
	if testing.Short() {
		trials = 10
	}
	for i := range trials {
		g := randomInstance(rng)
		g.Decimals = i % 2
		for id := range g.Edges {
			g.Edges[id].Weight %= 1000 // within CBC's tolerance
		}
		for k := 0; i%10 == 0 && k < 5; k++ { // enough to need variables for the degrees
			g.Groups = append(g.Groups, graph.Group{Domain: graph.Quota(k/2, 7-k), Members: []graph.Vertex{0, 1}})
		}
		want, exists := brute.Best(g)
		minimize := i%3 == 0
		if minimize {
			for id := range g.Edges {
				g.Edges[id].Weight *= -1
			}
			want = -want
		}
		if got, feasible := solveLP(t, g, minimize, "solve"); feasible != exists || exists && got != g.Float(want) {
			t.Fatalf("%s, minimising %v: CBC finds %v, %v; want %v, %v", describe(g), minimize, got, feasible, g.Float(want), exists)
		}
	}
}

// inParallel returns g with an edge for each time that one of its edges may be used.
func inParallel(g *graph.Graph) *graph.Graph {
	plain := &graph.Graph{Domains: g.Domains, Groups: g.Groups}
	for id, e := range g.Edges {
		for range g.Capacity(graph.EdgeID(id)) {
			plain.AddEdge(e.U, e.V, e.Weight)
		}
	}
	return plain
}

func TestLPWithCapacitiesAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 10))
	trials := 150
	if testing.Short() {
		trials = 15
	}
	for range trials {
		g := randomInstance(rng)
		g.Decimals, g.Edges = 0, g.Edges[:min(len(g.Edges), 5)]
		for id := range g.Edges {
			g.Edges[id].Weight %= 1000
		}
		want, exists := brute.Best(inParallel(withCapacities(rng, g, 0, 1, 2, 3, 3)))
		if got, feasible := solveLP(t, g, false, "solve"); feasible != exists || (exists && got != g.Float(want)) {
			t.Fatalf("%s: CBC finds %v, %v; want %v, %v", describe(g), got, feasible, want, exists)
		}
	}
}

func TestLPDoesNotGrowWithCapacities(t *testing.T) {
	g, _, err := readText("g", `graph { a [domain="odd 0-1000000"] b [domain=even] c [domain=odd] edge [n=999998] a--b--c--a }`,
		ReadOptions{Capacity: "n"})
	if err != nil {
		t.Fatal(err)
	}
	// a takes 999,999 over its two edges, and the third edge is full or one short of it.
	model, _ := writeText(t, g, LP)
	if got, _ := solveLP(t, g, false, "solve"); len(model) > 1000 || got != 999999+999998 {
		t.Errorf("CBC finds %v for\n%.2000s", got, model)
	}
}

func TestLPIsTight(t *testing.T) {
	// Without the bound on each edge, a third of P could open for a alone.
	g, _, err := readText("g", `graph { P[lower=3,upper=3] a--P[weight=9] {b c}--P[weight=-4] }`, ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if bound, _ := solveLP(t, g, false, "initialSolve"); bound != 1 {
		t.Errorf("the relaxation gives %v, want 1", bound)
	}
}
