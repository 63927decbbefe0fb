package flow

import (
	"context"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// wideArcs returns a sparse or a dense network. Unless it is spoilt, its bounds allow a hidden flow.
func wideArcs(rng *rand.Rand) (nodes int, arcs []Arc) {
	nodes = 2 + rng.IntN(40)
	spread := []int64{0, 3, 1000, 1e12, 1 << 57}[rng.IntN(5)]
	widest, spoilt := []int32{2, 50, math.MaxInt32 - 1}[rng.IntN(3)], rng.IntN(3) == 0
	for count := rng.IntN([]int{4, 40}[rng.IntN(2)] * nodes); len(arcs) < count; {
		cycle, units := rng.Perm(nodes)[:min(nodes, 2+rng.IntN(4))], rng.Int32N(widest)*rng.Int32N(2)
		for i, v := range cycle {
			a := Arc{From: Node(v), To: Node(cycle[(i+1)%len(cycle)]), Gain: rng.Int64N(2*spread+1) - spread}
			a.Lo, a.Hi = rng.Int32N(units+1)*rng.Int32N(2), units+rng.Int32N(widest-units+1)*rng.Int32N(2)
			if spoilt && rng.IntN(nodes) == 0 {
				a.Lo, a.Hi = widest, widest
			}
			arcs = append(arcs, a)
		}
	}
	return nodes, arcs
}

// checkResult confirms a proof of optimality or of infeasibility.
func checkResult(t *testing.T, nodes int, arcs []Arc, r Result) {
	t.Helper()
	excess, forced := make([]int64, nodes), int64(0)
	for id, a := range arcs {
		if r.Outcome == Infeasible {
			if from, to := slices.Contains(r.Stuck, a.From), slices.Contains(r.Stuck, a.To); from != to && to == r.Surplus {
				forced += int64(a.Lo)
			} else if from != to {
				forced -= int64(a.Hi)
			}
			continue
		}
		reduced, units := big.NewInt(a.Gain), r.Flows[id]
		sign := reduced.Add(reduced, big.NewInt(r.Prices[a.To])).Cmp(big.NewInt(r.Prices[a.From]))
		if units < a.Lo || units > a.Hi || (sign > 0 && units < a.Hi) || (sign < 0 && units > a.Lo) {
			t.Fatalf("%+v carries %d at a reduced gain of the sign %d", a, units, sign)
		}
		excess[a.From] -= int64(units)
		excess[a.To] += int64(units)
	}
	proved := forced > 0 || (r.Outcome == Optimal && r.Prices[Ground] == 0)
	if slices.Max(excess) != 0 || !proved {
		t.Fatalf("%+v leaves the excess %v", r, excess)
	}
}

func TestEveryCirculationIsProved(t *testing.T) {
	rng, outcomes := rand.New(rand.NewPCG(7, 8)), map[Outcome]int{}
	for range 3000 {
		nodes, arcs := wideArcs(rng)
		start := Start{Estimate: rng.IntN(3) == 0}
		if rng.IntN(2) == 0 {
			start.Prices = make([]int64, nodes)
			for v, shift := 1, rng.IntN(64); v < nodes; v++ {
				start.Prices[v] = int64(rng.Uint64()) >> shift
			}
		}
		// The simplex method gives up at once, on the way, or never.
		limit := []int64{0, rng.Int64N(2000), math.MaxInt64, math.MaxInt64}[rng.IntN(4)]
		r := circulate(t.Context(), nodes, slices.Clone(arcs), start, limit)
		outcomes[r.Outcome]++
		if r.Outcome != Optimal && r.Outcome != Infeasible {
			t.Fatalf("the outcome is %d", r.Outcome)
		}
		checkResult(t, nodes, arcs, r)
	}
	if len(outcomes) != 2 {
		t.Errorf("the outcomes are %v", outcomes)
	}
}

// Flow is forced part of the way round a ring, so the prices are the sums of its gains.
func TestPricesThatDoNotFitAreReported(t *testing.T) {
	for nodes, fits := range map[int]bool{3: true, 12: true, 40: false, 129: false, 1000: false} {
		arcs := []Arc{{From: Node(nodes - 1), To: Ground, Lo: 5, Hi: 5}}
		for v := range Node(nodes - 1) {
			arcs = append(arcs, Arc{From: v, To: v + 1, Hi: 9, Gain: -1 << 57})
		}
		r := Circulate(t.Context(), nodes, slices.Clone(arcs), Start{})
		if fits && r.Outcome == Optimal {
			checkResult(t, nodes, arcs, r)
		} else if fits || r.Outcome != Overflow {
			t.Errorf("%d nodes: the outcome is %d", nodes, r.Outcome)
		}
	}
}

func TestCirculateStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if r := Circulate(ctx, 2, []Arc{{0, 1, 0, 5, 1}, {1, 0, 0, 5, 1}}, Start{}); r.Outcome != Cancelled {
		t.Errorf("the outcome is %d", r.Outcome)
	}
}
