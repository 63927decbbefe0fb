package flow

// Cost scaling, for networks on which shortest paths stall.
//
// Where nearly all arcs are close to tight, as when a weight depends only on an
// arc's ends, each search scans most of the network to move one unit. Here an arc
// may instead miss its bound by a reduced gain of epsilon. A phase divides
// epsilon, and then balances the nodes by pushes: first every surplus forward, then
// every deficit backward, with the Ground as an end for both. A node that cannot
// push moves its price. Now and then all prices move at once, by their distance
// to an end, which also shows whether a node can reach none.
//
// Gains are multiplied by one more than the number of nodes, so at an epsilon of 1
// no cycle gains anything, and one last search gives exact prices. The worst case
// is O(n^2 m log nC); some tens of passes over the arcs for each phase are usual.
//
// Source: Goldberg and Tarjan's successive approximation, with Goldberg's global
// price updates; Ahuja, Magnanti and Orlin, Network Flows, section 10.3.

import (
	"context"
	"math"
	"slices"
)

const (
	// maxScaled caps scaled gains and prices, so that sums of a few do not overflow.
	maxScaled = 1 << 60
	// refinement is the factor by which epsilon falls in each phase.
	refinement = 16
	// scansPerUpdate is the work between updates of all prices, in passes over the halves.
	scansPerUpdate = 4
	// leastScaled is the gain below which scaling does not pay: its phases would
	// only break the same ties again and again.
	leastScaled = 64
)

type scaler struct {
	*Network
	ctx     context.Context
	epsilon int64
	current []halfID // by node: the halves before this one are not worth a push
	queue   []Node   // holds every node with an excess of the direction's sign
}

// Scale solves the network by cost scaling. It reports Stalled if the gains are
// too small for that to pay, or so large that it would overflow.
func (n *Network) Scale(ctx context.Context) Outcome {
	unit, most := int64(len(n.nodes)+1), int64(1)
	for i := range n.halves {
		most = max(most, n.halves[i].gain)
	}
	before := slices.Clone(n.nodes)
	if most < leastScaled || most > maxScaled/unit || slices.ContainsFunc(before, func(v node) bool { return max(v.price, -v.price) > maxScaled/unit }) {
		return Stalled
	}
	for i := range n.halves {
		n.halves[i].gain *= unit
	}
	for v := range n.nodes {
		n.nodes[v].price *= unit
	}
	s := scaler{Network: n, ctx: ctx, epsilon: most * unit, current: slices.Clone(n.start)}
	outcome := Optimal
	for outcome == Optimal && s.epsilon > 1 {
		s.epsilon = max(1, s.epsilon/refinement)
		n.saturate(s.epsilon)
		outcome = s.balance(forward)
		if outcome == Optimal {
			outcome = s.balance(backward)
		}
	}
	if outcome == Optimal {
		s.roundPrices(unit)
	} else {
		for v := range n.nodes {
			n.nodes[v].price = before[v].price
		}
	}
	for i := range n.halves {
		n.halves[i].gain /= unit
	}
	n.saturate(0)
	n.takeStock()
	if outcome == Optimal && len(n.uneven) > 0 {
		return Stalled // only the exact prices count as proof
	}
	return outcome
}

// saturate fills every half whose reduced gain is above a tolerance.
func (n *Network) saturate(tolerance int64) {
	for u := range n.nodes {
		price := n.nodes[u].price
		for id := n.start[u]; id < n.start[u+1]; id++ {
			if h := &n.halves[id]; h.room[forward] > 0 && h.gain+n.nodes[h.to].price-price > tolerance {
				n.send(Node(u), id, h.room[forward])
			}
		}
	}
	n.Work += int64(len(n.halves))
}

// send moves units, which may be negative, from a node along one of its halves.
func (n *Network) send(from Node, id halfID, units int32) {
	h := &n.halves[id]
	n.setRoom(id, [2]int32{h.room[forward] - units, h.room[backward] + units})
	n.nodes[from].excess -= int64(units)
	n.nodes[h.to].excess += int64(units)
}

// balance removes every surplus, or every deficit.
func (s *scaler) balance(dir direction) Outcome {
	s.queue = s.queue[:0]
	for v := Ground + 1; int(v) < len(s.nodes); v++ {
		if dir.sign()*s.nodes[v].excess > 0 {
			s.queue = append(s.queue, v)
		}
	}
	copy(s.current, s.start)
	nextUpdate := s.Work + scansPerUpdate*int64(len(s.halves))
	for batch := []Node(nil); len(s.queue) > 0; {
		batch, s.queue = s.queue, batch[:0]
		for _, v := range batch {
			for s.Work >= nextUpdate || !s.discharge(v, dir) {
				if outcome := s.updatePrices(dir); outcome != Optimal {
					return outcome
				}
				nextUpdate = s.Work + scansPerUpdate*int64(len(s.halves))
			}
		}
	}
	return Optimal
}

// discharge pushes a node's excess to its neighbours, moving its price as needed.
// It reports false if it has no room anywhere, or the price would be too large.
func (s *scaler) discharge(v Node, dir direction) bool {
	at, sign, first, end := &s.nodes[v], dir.sign(), s.start[v], s.start[v+1]
	for sign*at.excess > 0 {
		for id := s.current[v]; id < end; id++ {
			h := &s.halves[id]
			if to := &s.nodes[h.to]; h.room[dir&1] > 0 && sign*(h.gain+to.price-at.price) > 0 {
				units := min(sign*at.excess, int64(h.room[dir&1]))
				if h.to != Ground && sign*to.excess <= 0 && sign*to.excess+units > 0 {
					s.queue = append(s.queue, h.to)
				}
				s.send(v, id, int32(sign*units))
				if at.excess == 0 {
					s.Work += int64(id-s.current[v]) + 1
					s.current[v] = id
					return true
				}
			}
		}
		best := int64(math.MinInt64)
		for id := first; id < end; id++ {
			if h := &s.halves[id]; h.room[dir&1] > 0 {
				best = max(best, sign*(h.gain+s.nodes[h.to].price))
			}
		}
		s.Work += 2 * int64(end-first)
		if best < -maxScaled {
			return false
		}
		at.price, s.current[v] = sign*(best-s.epsilon), first
	}
	return true
}

// updatePrices moves each price by its node's distance, in epsilons, to a node
// that can take an excess. It reports Optimal if the phase may go on.
func (s *scaler) updatePrices(dir direction) Outcome {
	if s.ctx.Err() != nil {
		return Cancelled
	}
	sign, waiting := dir.sign(), 0
	s.heap = s.heap[:0]
	for v := range s.nodes {
		switch excess := sign * s.nodes[v].excess; {
		case Node(v) == Ground || excess < 0:
			s.labels[v].distance = 0
			s.heap.push(entry{0, Node(v)})
		case excess > 0:
			waiting++
			fallthrough
		default:
			s.labels[v].distance = math.MaxInt64
		}
	}
	reach := int64(0)
	s.spread(dir, func(loss int64) int64 { return (loss + s.epsilon) / s.epsilon }, func(v Node) bool {
		reach = s.labels[v].distance
		if v != Ground && sign*s.nodes[v].excess > 0 {
			waiting--
		}
		return waiting > 0 && reach <= maxScaled/s.epsilon
	})
	if reach > maxScaled/s.epsilon {
		return Stalled
	} else if waiting > 0 {
		s.gatherStuck(dir)
		return Infeasible
	}
	for v := range s.nodes {
		at := &s.nodes[v]
		at.price -= sign * s.epsilon * min(reach, s.labels[v].distance)
		if sign*at.price < -maxScaled/2 {
			return Stalled
		}
	}
	copy(s.current, s.start)
	return Optimal
}

// spread is Dijkstra's algorithm from the nodes on the heap, against the direction
// in which excess moves. A half's length follows from its reduced loss. It stops
// once settle reports false.
func (s *scaler) spread(dir direction, length func(loss int64) int64, settle func(Node) bool) {
	for sign := dir.sign(); len(s.heap) > 0; {
		e := s.heap.pop()
		if e.distance != s.labels[e.node].distance {
			continue
		}
		if !settle(e.node) {
			return
		}
		price, halves := s.nodes[e.node].price, s.halves[s.start[e.node]:s.start[e.node+1]]
		s.Work += 2 * int64(len(halves))
		for i := range halves {
			h := &halves[i]
			if l := &s.labels[h.to]; h.room[(1-dir)&1] > 0 && l.distance > e.distance {
				if d := e.distance + length(sign*(h.gain+s.nodes[h.to].price-price)); d < l.distance {
					l.distance = d
					s.heap.push(entry{d, h.to})
				}
			}
		}
	}
}

// gatherStuck records the nodes that updatePrices did not reach, for Stuck.
func (s *scaler) gatherStuck(dir direction) {
	s.settled, s.surplus = s.settled[:0], dir == forward
	for v, l := range s.labels {
		if l.distance == math.MaxInt64 {
			s.settled = append(s.settled, Node(v))
		}
	}
}

// roundPrices turns the prices of an optimal flow at an epsilon of 1 into exact
// ones: each node's greatest gain along a path with room, less the Ground's.
func (s *scaler) roundPrices(unit int64) {
	s.heap = s.heap[:0]
	for v := range s.nodes {
		s.labels[v].distance = s.nodes[v].price
		s.heap.push(entry{s.nodes[v].price, Node(v)})
	}
	// Charged 1 for each arc, a path loses less than one unit, so rounding up
	// restores its gain.
	s.spread(forward, func(loss int64) int64 { return loss + 1 }, func(Node) bool { return true })
	exact := func(v Node) int64 { return (s.nodes[v].price - s.labels[v].distance + unit - 1) / unit }
	ground := exact(Ground)
	for v := range s.nodes {
		s.nodes[v].price = exact(Node(v)) - ground
	}
}
