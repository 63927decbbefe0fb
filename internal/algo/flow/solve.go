package flow

// Successive shortest paths, from one unbalanced node at a time.
//
// A node with a surplus looks forward for the nearest deficit, one with a
// deficit looks backward for the nearest surplus, and the Ground serves as
// either. Lengths are negated reduced gains, so Dijkstra's algorithm applies.
// The search stops at the first end that it settles and never passes through the
// Ground, so it touches only a neighbourhood, and only the prices there move.
// The worst case is O(m log n) for each unit of imbalance.
//
// Source: Ahuja, Magnanti and Orlin, Network Flows, section 9.7.

import (
	"context"
	"math"
	"slices"
)

// Outcome is how an attempt to balance the nodes ended.
type Outcome int8

const (
	// Optimal means that the flow is a circulation of greatest gain.
	Optimal Outcome = iota
	// Infeasible means that no circulation exists: see Network.Stuck.
	Infeasible
	// Cancelled means that the context ended.
	Cancelled
	// Stalled means that the method gave up, and another may go on from here.
	Stalled
	// Overflow means that a price would pass MaxPrice.
	Overflow
)

// MaxPrice bounds the prices of a guarded network, so that the doubled difference of two fits 64 bits.
const MaxPrice = 1<<61 - 1

type direction int8

const (
	forward direction = iota
	backward
)

// sign is that of the excess which a search in this direction removes.
func (d direction) sign() int64 { return 1 - 2*int64(d) }

// paths is the state of one search, kept for its memory.
type paths struct {
	labels  []label // by node
	round   uint32
	settled []Node // in order of distance; those not yet scanned are a queue
	heap    heap
	surplus bool // see Stuck
}

type label struct {
	distance int64
	via      halfID // at the node before
	round    uint32 // the label is valid if this is paths.round
}

const (
	workBetweenChecks = 1 << 17
	// scansPerTry is how often the searches of a Try may pass over all halves.
	scansPerTry = 3
)

// Solve balances every node, by whichever method suits. After Infeasible it may
// be called again, once bounds have changed.
func (n *Network) Solve(ctx context.Context) Outcome {
	outcome := n.Try(ctx)
	if outcome == Stalled {
		outcome = n.Scale(ctx)
	}
	if outcome == Stalled {
		outcome = n.followPaths(ctx, math.MaxInt64)
	}
	return outcome
}

// Try balances every node by shortest paths, or reports Stalled once that has
// cost about as much as starting again by another method.
func (n *Network) Try(ctx context.Context) Outcome {
	return n.followPaths(ctx, n.Work+workBetweenChecks+scansPerTry*int64(len(n.halves)))
}

// followPaths balances nodes until the work reaches a limit.
func (n *Network) followPaths(ctx context.Context, limit int64) Outcome {
	nextCheck := n.Work + workBetweenChecks
	for len(n.uneven) > 0 {
		v := n.uneven[len(n.uneven)-1]
		if v == Ground || n.nodes[v].excess == 0 {
			n.uneven = n.uneven[:len(n.uneven)-1]
			continue
		}
		if n.Work >= nextCheck {
			nextCheck = n.Work + workBetweenChecks
			if ctx.Err() != nil {
				return Cancelled
			}
		}
		if n.Work >= limit {
			return Stalled
		}
		dir := forward
		if n.nodes[v].excess < 0 {
			dir = backward
		}
		last, distance, found := n.nearest(v, dir)
		if !found && n.Guarded && n.leadsOn(dir) {
			return Overflow
		} else if !found {
			n.surplus = dir == forward
			return Infeasible
		}
		n.reprice(dir, distance)
		n.augment(v, last, dir)
		if n.Guarded && distance > 0 && slices.ContainsFunc(n.settled, n.isTooDear) {
			return Overflow
		}
	}
	return Optimal
}

func (n *Network) isTooDear(v Node) bool { return max(n.nodes[v].price, -n.nodes[v].price) > MaxPrice }

// leadsOn reports whether a search that found no end left out a node for its distance alone.
func (n *Network) leadsOn(dir direction) bool {
	for _, u := range n.settled {
		for _, h := range n.halves[n.start[u]:n.start[u+1]] {
			if h.room[dir&1] > 0 && n.labels[h.to].round != n.round {
				return true
			}
		}
	}
	return false
}

// Stuck explains an Infeasible outcome by a set of nodes, without the Ground.
// If surplus, the lower bounds into the set exceed the upper bounds out of it;
// otherwise the lower bounds out of it exceed the upper bounds into it.
func (n *Network) Stuck() (nodes []Node, surplus bool) {
	return n.settled, n.surplus
}

// nearest finds the shortest path from source to a node that can even it out.
// It returns the path's last half.
func (n *Network) nearest(source Node, dir direction) (last halfID, distance int64, found bool) {
	n.round++
	if n.round == 0 {
		clear(n.labels)
		n.round = 1
	}
	labels, nodes, round, sign := n.labels, n.nodes, n.round, dir.sign()
	labels[source] = label{round: round}
	n.settled, n.heap = append(n.settled[:0], source), n.heap[:0]
	distance = math.MaxInt64
	if n.Guarded {
		distance = MaxPrice
	}
	for scanned := 0; scanned < len(n.settled) || n.settleNext(distance); scanned++ {
		u := n.settled[scanned]
		here, price := labels[u].distance, nodes[u].price
		first := n.start[u]
		halves := n.halves[first:n.start[u+1]]
		n.Work += int64(len(halves))
		for i := range halves {
			h := &halves[i]
			if h.room[dir&1] == 0 {
				continue
			}
			to := &nodes[h.to]
			d := here + sign*(price-to.price-h.gain)
			if d >= distance {
				continue
			}
			if h.to == Ground || sign*to.excess < 0 {
				last, distance, found = first+halfID(i), d, true
				if d == here {
					return last, distance, true
				}
			} else if l := &labels[h.to]; l.round != round || d < l.distance {
				*l = (label{d, first + halfID(i), round})
				if d == here {
					n.settled = append(n.settled, h.to)
				} else {
					n.heap.push(entry{d, h.to})
				}
			}
		}
	}
	return last, distance, found
}

// settleNext takes the closest node off the heap, if it is nearer than limit.
func (n *Network) settleNext(limit int64) bool {
	for len(n.heap) > 0 && n.heap[0].distance < limit {
		if e := n.heap.pop(); e.distance == n.labels[e.node].distance {
			n.settled = append(n.settled, e.node)
			return true
		}
	}
	return false
}

// reprice makes the shortest paths up to a distance tight.
func (n *Network) reprice(dir direction, distance int64) {
	for _, v := range n.settled {
		step := dir.sign() * (distance - n.labels[v].distance)
		if step == 0 {
			return
		}
		n.nodes[v].price -= step
	}
}

// augment moves as much as it can along the path that ends with last.
func (n *Network) augment(source Node, last halfID, dir direction) {
	end, sign := n.halves[last].to, dir.sign()
	units := sign * n.nodes[source].excess
	if end != Ground {
		units = min(units, -sign*n.nodes[end].excess)
	}
	for id := last; id >= 0; id = n.before(id, source) {
		units = min(units, int64(n.halves[id].room[dir]))
	}
	sent := int32(sign * units)
	for id := last; id >= 0; id = n.before(id, source) {
		room := n.halves[id].room
		n.setRoom(id, [2]int32{room[forward] - sent, room[backward] + sent})
	}
	n.nodes[source].excess -= int64(sent)
	n.nodes[end].excess += int64(sent)
}

// before returns the half that precedes id on the path from source, or -1.
func (n *Network) before(id halfID, source Node) halfID {
	if from := n.halves[n.halves[id].twin].to; from != source {
		return n.labels[from].via
	}
	return -1
}
