package network_test

import (
	"errors"
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// biclique returns a dense bipartite multigraph. On each side none, some or all of
// the vertices need an edge.
func biclique(rng *rand.Rand) (*graph.Graph, []network.Side) {
	left := 1 + rng.IntN(4<<rng.IntN(5))
	right := []int{left, left, left + 1, 1 + rng.IntN(2*left)}[rng.IntN(4)]
	g, weight, sides := new(graph.Graph), trial.RandomWeights(rng), []network.Side(nil)
	for i, size := range []int{left, right} {
		needy := []float64{0, 0, 0.5, 1, 1}[rng.IntN(5)]
		for range size {
			v := g.AddVertex("", graph.AtMostOne())
			if rng.Float64() < needy {
				g.Domains[v] = graph.Exactly(1)
			}
			sides = append(sides, network.Side(1-2*i))
		}
	}
	crowded := rng.IntN(2) * rng.IntN(left) // these vertices share half as many
	for range left * right * (1 + rng.IntN(4)) / 2 {
		u, v := rng.IntN(left), rng.IntN(right)
		if u < crowded {
			v %= 1 + crowded/2
		}
		ends, turn := [2]graph.Vertex{graph.Vertex(u), graph.Vertex(left + v)}, rng.IntN(2)
		g.AddEdge(ends[turn], ends[1-turn], weight())
	}
	return g, sides
}

func TestTablesProveTheirAnswers(t *testing.T) {
	rng, outcomes := rand.New(rand.NewPCG(2, 2)), map[bool]int{}
	for range trial.Rounds(4000) {
		g, sides := biclique(rng)
		p := trial.Problem(g)
		if p == nil {
			continue
		}
		if table := network.Tabulate(p, sides); table != nil {
			s, err := table.Solve(t.Context())
			trial.Confirm(t, g, s, err)
			outcomes[s.Infeasible]++
		}
	}
	if outcomes[false] < trial.Rounds(1000) || outcomes[true] < trial.Rounds(40) {
		t.Errorf("only %d optima and %d barriers", outcomes[false], outcomes[true])
	}
}

func TestATableDeclinesGainsThatFloatsWouldRound(t *testing.T) {
	g := graph.New(3)
	g.AddEdge(0, 1, 0)
	g.AddEdge(0, 2, 1)
	p := trial.Problem(g)
	p.Gain.Bonus = 1 << 54
	_, err := network.Tabulate(p, []network.Side{network.Left, network.Right, network.Right}).Solve(t.Context())
	if !errors.Is(err, network.ErrInexact) {
		t.Errorf("got %v", err)
	}
}

func TestDenseGraphsAreProvedUnderEachObjective(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	for range trial.Rounds(1000) {
		g, _ := biclique(rng)
		opts := factor.Options{Objective: factor.Objective(rng.IntN(3)), Minimize: rng.IntN(2) == 0}
		s, err := factor.Solve(t.Context(), g, opts)
		if none, ok := errors.AsType[*factor.InfeasibleError](err); ok {
			s.Certificate, err = none.Certificate, nil
		}
		if err == nil {
			err = s.Certificate.Check(g, s.Edges, opts)
		}
		if err != nil {
			t.Fatalf("%+v: %v\n%s", opts, err, trial.Brief(g))
		}
	}
}
