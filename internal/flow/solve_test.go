package flow

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func randomBounds(rng *rand.Rand) (lo, hi int32) {
	lo = rng.Int32N(8) / 7
	return lo, lo + rng.Int32N(4)
}

func randomNetwork(rng *rand.Rand) (*Network, []Arc) {
	nodes := 2 + rng.IntN(12)
	arcs := make([]Arc, rng.IntN(60))
	for i := range arcs {
		ends := rng.Perm(nodes)
		lo, hi := randomBounds(rng)
		arcs[i] = Arc{Node(ends[0]), Node(ends[1]), lo, hi, rng.Int64N(11) - 5}
	}
	prices := make([]int64, nodes)
	for v := range prices {
		prices[v] = rng.Int64N(9) - 4
	}
	return New(nodes, arcs, prices), arcs
}

// checkOptimal confirms balance and complementary slackness, which prove it.
func checkOptimal(t *testing.T, n *Network, arcs []Arc) {
	t.Helper()
	excess, gain := make([]int32, len(n.nodes)), int64(0)
	for id, a := range arcs {
		units, reduced := n.Flow(ArcID(id)), a.Gain+n.Price(a.To)-n.Price(a.From)
		if units < a.Lo || units > a.Hi || reduced > 0 && units < a.Hi || reduced < 0 && units > a.Lo {
			t.Fatalf("%+v carries %d at the reduced gain %d", a, units, reduced)
		}
		excess[a.From] -= units
		excess[a.To] += units
		gain += a.Gain * int64(units)
	}
	if slices.Max(excess) != 0 || gain != n.Gain() {
		t.Fatalf("excess %v, gain %d, reported %d", excess, gain, n.Gain())
	}
}

func checkStuck(t *testing.T, n *Network, arcs []Arc) {
	t.Helper()
	set, surplus := n.Stuck()
	forced := int32(0)
	for _, a := range arcs {
		if from, to := slices.Contains(set, a.From), slices.Contains(set, a.To); from != to && to == surplus {
			forced += a.Lo
		} else if from != to {
			forced -= a.Hi
		}
	}
	if forced <= 0 {
		t.Fatalf("%v is no witness", set)
	}
}

func TestEveryOutcomeIsProvedAsBoundsChange(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		n, arcs := randomNetwork(rng)
		for range min(len(arcs), 10) {
			if n.Solve(t.Context()) == Infeasible {
				checkStuck(t, n, arcs)
			} else {
				checkOptimal(t, n, arcs)
			}
			id := rng.IntN(len(arcs))
			arcs[id].Lo, arcs[id].Hi = randomBounds(rng)
			n.SetBounds(ArcID(id), arcs[id].Lo, arcs[id].Hi)
		}
	}
}
