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

func TestEveryOutcomeIsProved(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 3000 {
		n, arcs := randomNetwork(rng)
		if n.Solve(t.Context(), Any) == Infeasible {
			checkStuck(t, n, arcs)
			continue
		}
		for range min(len(arcs), 10) {
			checkOptimal(t, n, arcs)
			id, least := rng.IntN(len(arcs)), n.Gain()-rng.Int64N(4)
			changed := slices.Clone(arcs)
			changed[id].Lo, changed[id].Hi = randomBounds(rng)
			afresh := New(len(n.nodes), changed, nil)
			reachable := afresh.Solve(t.Context(), Any) == Optimal && afresh.Gain() >= least

			n.Begin()
			n.SetBounds(ArcID(id), changed[id].Lo, changed[id].Hi)
			if got := n.Solve(t.Context(), least); (got == Optimal) != reachable {
				t.Fatalf("outcome %d, but reachable is %v", got, reachable)
			}
			if reachable {
				arcs = changed
			} else {
				n.Rollback()
			}
		}
	}
}
