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
