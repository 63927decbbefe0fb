package flow

// Circulations with wide bounds, in time that does not follow them.
//
// The simplex method goes first. Should it give up, shortest paths solve the problem one bit
// of the bounds at a time. The bounds at each scale are rounded outwards, so a set that is
// stuck at one scale is stuck at all. Twice the flow of one scale misses the bounds of the
// next by at most a unit on each arc, so there are O(m log U) searches in all.
//
// Source: Edmonds and Karp's scaling; Ahuja, Magnanti and Orlin, Network Flows, section 10.2.

import (
	"context"
	"math"
	"math/bits"
	"slices"
)

// Result is the answer of [Circulate].
type Result struct {
	Outcome Outcome
	// Flows, by arc, and Prices, by node, are set if the outcome is Optimal.
	Flows  []int32
	Prices []int64
	// Stuck and Surplus explain an Infeasible outcome, as [Network.Stuck] does.
	Stuck   []Node
	Surplus bool
}

// Start says where [Circulate] begins. The zero value has every arc at its lower bound.
type Start struct {
	// Prices, by node, are those of a similar network. The Ground's is 0.
	Prices []int64
	// Estimate asks for a guess at the prices instead. It pays if many arcs end up full.
	Estimate bool
}

// fill turns the arcs that begin at their upper bounds, and returns the first prices, or nil.
func (s Start) fill(ctx context.Context, nodes int, arcs []Arc) []int64 {
	isTooLarge := func(price int64) bool { return price > maxStart || price < -maxStart }
	if s.Estimate && len(arcs) > 0 {
		return estimate(ctx, nodes, arcs)
	} else if s.Prices == nil || slices.ContainsFunc(s.Prices, isTooLarge) {
		return nil
	}
	for i := range arcs {
		if a := &arcs[i]; a.Gain+s.Prices[a.To]-s.Prices[a.From] > 0 {
			a.turn()
		}
	}
	return s.Prices
}

// Circulate finds a circulation of greatest gain on the nodes 0 to nodes-1, and uses up the
// arcs. None may be a loop, have a bound below 0 or above 2^31-2, or a gain beyond 2^57 in
// magnitude. The outcome is never Stalled.
func Circulate(ctx context.Context, nodes int, arcs []Arc, start Start) Result {
	// On most networks the simplex method needs less than a tenth of this.
	const patience, leastWork = 16, 1 << 20
	size := float64(nodes + len(arcs))
	return circulate(ctx, nodes, arcs, start, leastWork+int64(patience*size*math.Sqrt(size)))
}

// circulate is [Circulate] with a limit on the work of the simplex method.
func circulate(ctx context.Context, nodes int, arcs []Arc, start Start, limit int64) Result {
	s := newSimplex(nodes, arcs, start.fill(ctx, nodes, arcs))
	r := Result{Outcome: s.optimise(ctx, limit)}
	s.writeBack()
	if r.Outcome == Optimal {
		r = s.conclude()
	}
	if r.Outcome != Stalled {
		return r
	}
	for i := range arcs {
		if arcs[i].Lo < 0 {
			arcs[i].turn()
		}
	}
	return scaleBounds(ctx, nodes, arcs)
}

// maxStart bounds the starting prices, which leaves room for the penalty.
const maxStart = 1 << 58

func scaleBounds(ctx context.Context, nodes int, arcs []Arc) Result {
	widest, closed := int32(1), make([]Arc, len(arcs))
	for id, a := range arcs {
		widest, closed[id] = max(widest, a.Hi), Arc{From: a.From, To: a.To, Gain: a.Gain}
	}
	n := New(nodes, closed, nil)
	n.Guarded = true
	for shift := bits.Len32(uint32(widest)) - 1; shift >= 0; shift-- {
		n.double()
		for id, a := range arcs {
			n.SetBounds(ArcID(id), a.Lo>>shift, (a.Hi-1)>>shift+1)
		}
		n.takeStock()
		if outcome := n.followPaths(ctx, math.MaxInt64); outcome != Optimal {
			return Result{Outcome: outcome, Stuck: n.settled, Surplus: n.surplus}
		}
	}
	r := Result{Outcome: Optimal, Flows: make([]int32, len(arcs)), Prices: make([]int64, nodes)}
	for id := range arcs {
		r.Flows[id] = n.Flow(ArcID(id))
	}
	for v := range r.Prices {
		r.Prices[v] = n.Price(Node(v))
	}
	return r
}

// double doubles the bounds and the flow of a network that is in balance.
func (n *Network) double() {
	for id := range n.halves {
		room := &n.halves[id].room
		room[forward], room[backward] = 2*room[forward], 2*room[backward]
	}
	for id := range n.lo {
		n.lo[id] *= 2
	}
}
