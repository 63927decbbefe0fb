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
	nodes, spread := 2+rng.IntN(12), []int64{5, 200, 1e12, 1e16}[rng.IntN(4)]
	arcs := make([]Arc, rng.IntN(60))
	for i := range arcs {
		ends := rng.Perm(nodes)
		lo, hi := randomBounds(rng)
		arcs[i] = Arc{Node(ends[0]), Node(ends[1]), lo, hi, rng.Int64N(2*spread+1) - spread}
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
	rng, scaled := rand.New(rand.NewPCG(3, 4)), map[Outcome]int{}
	for range 4000 {
		n, arcs := randomNetwork(rng)
		for range min(len(arcs), 10) {
			outcome := Stalled
			if rng.IntN(2) == 0 {
				outcome = n.Scale(t.Context())
				scaled[outcome]++
			}
			if outcome == Stalled {
				outcome = n.Solve(t.Context())
			}
			if outcome == Infeasible {
				checkStuck(t, n, arcs)
			} else {
				checkOptimal(t, n, arcs)
			}
			id := rng.IntN(len(arcs))
			arcs[id].Lo, arcs[id].Hi = randomBounds(rng)
			n.SetBounds(ArcID(id), arcs[id].Lo, arcs[id].Hi)
		}
	}
	if len(scaled) != 3 {
		t.Errorf("scaling had only the outcomes %v", scaled)
	}
}

// Applicants compete by priority alone, so all posts have one price, and every
// search is long.
func TestScalingFinishesWhereShortestPathsStall(t *testing.T) {
	const posts, applicants = 40, 4000
	rng := rand.New(rand.NewPCG(5, 6))
	var arcs []Arc
	for post := Node(1); post <= posts; post++ {
		arcs = append(arcs, Arc{From: post, To: Ground, Hi: 70})
	}
	for a := Node(posts + 1); a <= posts+applicants; a++ {
		arcs = append(arcs, Arc{From: Ground, To: a, Hi: 1})
		priority := rng.Int64N(10_000)
		for _, post := range rng.Perm(posts)[:4] {
			arcs = append(arcs, Arc{From: a, To: Node(post + 1), Hi: 1, Gain: priority})
		}
	}
	n := New(1+posts+applicants, arcs, nil)
	if tried, scaled := n.Try(t.Context()), n.Scale(t.Context()); tried != Stalled || scaled != Optimal {
		t.Fatalf("the outcomes are %d and %d", tried, scaled)
	}
	checkOptimal(t, n, arcs)
}
