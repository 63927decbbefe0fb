package program

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

// optima returns the heaviest solutions of a small program.
func optima(p *Program) (all [][]bool) {
	var best graph.Weight
	for set := range 1 << p.Cols() {
		chosen := make([]bool, p.Cols())
		for c := range chosen {
			chosen[c] = set>>c&1 != 0
		}
		switch weight, ok := p.Weigh(chosen); {
		case ok && (all == nil || weight > best):
			all, best = [][]bool{chosen}, weight
		case ok && weight == best:
			all = append(all, chosen)
		}
	}
	return all
}

func TestDroppingDominatedColumnsKeepsEveryOptimum(t *testing.T) {
	const rows, cols = 4, 10
	one := graph.Exactly(1)
	kinds := []graph.Domain{one, one, graph.AtMostOne(), graph.Between(0, 2), graph.Between(1, 2), graph.Quota(2, 3)}
	dropped := 0
	for seed := range uint64(1000) {
		rng := rand.New(rand.NewPCG(seed, 1))
		domains := make([]graph.Domain, rows)
		for r := range domains {
			domains[r] = kinds[rng.IntN(len(kinds))]
		}
		b, other := NewBuilder(domains, cols), make([]graph.Weight, cols)
		for c := range cols {
			for _, r := range rng.Perm(rows)[:1+rng.IntN(2)] {
				b.Use(Row(r), 1+rng.Int32N(10)/9)
			}
			b.EndCol(graph.Weight(rng.IntN(7) - 3))
			other[c] = graph.Weight(rng.IntN(7) - 3)
		}
		p := b.Program()
		p.merged = slices.Repeat([]bool{true}, cols)
		known := optima(&Program{other, p.Domains, nil, nil, p.useStart, p.termStart, p.uses, p.terms})
		if known == nil {
			continue
		}
		if rng.IntN(4) == 0 {
			p.ObjectiveConstraints = []ObjectiveConstraint{{other, Total(other, known[0])}}
		}
		start := [][]bool{nil, known[0]}[rng.IntN(2)]
		if some := DropDominated(p, start, true); some != nil {
			want, kept := Total(p.Weights, optima(p)[0]), optima(some.Program)
			if kept == nil || Total(p.Weights, some.Lift(kept[0])) != want {
				t.Fatalf("seed %d: no optimum is left", seed)
			}
		}
		red := DropDominated(p, start, false)
		if red == nil {
			continue
		}
		dropped++
		for _, chosen := range append(optima(p), start) {
			if chosen != nil && !slices.Equal(red.Lift(red.Project(chosen)), chosen) {
				t.Fatalf("seed %d: %v is lost", seed, chosen)
			}
		}
	}
	if dropped < 100 {
		t.Errorf("only %d programs had dominated columns", dropped)
	}
}
