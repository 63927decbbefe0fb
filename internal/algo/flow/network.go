// Package flow finds a circulation of greatest gain, and finds it again cheaply
// after bounds change.
//
// One node, the Ground, is both source and sink. Each other node has a price,
// what a unit of flow is worth there, and the Ground's is 0. The reduced gain of
// an arc is its gain plus the price of its head less that of its tail.
//
// Invariant: an arc with a positive reduced gain is at its upper bound, and one
// with a negative reduced gain at its lower bound. Nodes may be out of balance;
// once none is, the flow is optimal and the prices prove it.
//
// A [Network] suits arcs that carry a few units. [Circulate] is for wide bounds.
package flow

// Node is the index of a node.
type Node int32

// Ground is the node through which flow enters and leaves.
const Ground Node = 0

// ArcID is an arc's index in the list given to New.
type ArcID int32

// Arc carries between Lo and Hi units, each of which earns Gain.
type Arc struct {
	From, To Node
	Lo, Hi   int32
	Gain     int64
}

// halfID is an index into Network.halves.
type halfID int32

// half is an arc as one of its ends sees it.
type half struct {
	gain int64 // of sending a unit to the other end
	to   Node
	twin halfID
	room [2]int32 // by direction: the units that can still be sent, and fetched
}

type node struct {
	price  int64
	excess int64 // inflow less outflow
}

// Network is a flow problem with its current flow and prices.
type Network struct {
	nodes  []node
	start  []halfID // by node, and one more: where its halves begin
	halves []half
	tail   []halfID // by arc: the half at its tail
	lo     []int32  // by arc
	uneven []Node   // holds every node that is out of balance, the Ground aside

	paths

	// Work counts the arcs scanned so far.
	Work int64
	// Guarded makes Try and Solve report Overflow before a price or a distance passes
	// MaxPrice. It suits gains of up to 2^57, whatever they sum to.
	Guarded bool
}

// New builds a network on the nodes 0 to nodes-1. The closer the starting prices
// are to optimal, the less Solve has to do; nil means all 0. No arc may be a
// loop. The gains times the capacities must sum to at most 2*10^18 in magnitude,
// and so must the prices times the capacities at their nodes, unless it is Guarded.
func New(nodes int, arcs []Arc, prices []int64) *Network {
	n := &Network{
		nodes:  make([]node, nodes),
		halves: make([]half, 2*len(arcs)),
		tail:   make([]halfID, len(arcs)),
		lo:     make([]int32, len(arcs)),
		paths:  paths{labels: make([]label, nodes)},
	}
	for v := 1; v < len(prices); v++ {
		n.nodes[v].price = prices[v]
	}
	next := make([]halfID, nodes+2)
	for _, a := range arcs {
		next[a.From+2]++
		next[a.To+2]++
	}
	for v := 2; v < len(next); v++ {
		next[v] += next[v-1]
	}
	for id, a := range arcs {
		from, to := &n.nodes[a.From], &n.nodes[a.To]
		reduced, units := a.Gain+to.price-from.price, a.Lo
		if reduced > 0 {
			units = a.Hi
		}
		from.excess -= int64(units)
		to.excess += int64(units)
		out, in := next[a.From+1], next[a.To+1]
		next[a.From+1]++
		next[a.To+1]++
		n.halves[out] = half{a.Gain, a.To, in, [2]int32{a.Hi - units, units - a.Lo}}
		n.halves[in] = half{-a.Gain, a.From, out, [2]int32{units - a.Lo, a.Hi - units}}
		n.tail[id], n.lo[id] = out, a.Lo
	}
	n.start = next[:nodes+1]
	n.takeStock()
	return n
}

// takeStock lists the nodes that are out of balance.
func (n *Network) takeStock() {
	n.uneven = n.uneven[:0]
	for v := Node(len(n.nodes) - 1); v > Ground; v-- {
		if n.nodes[v].excess != 0 {
			n.uneven = append(n.uneven, v)
		}
	}
}

// Flow returns the units on an arc.
func (n *Network) Flow(a ArcID) int32 { return n.lo[a] + n.halves[n.tail[a]].room[backward] }

// Price returns the price of a node.
func (n *Network) Price(v Node) int64 { return n.nodes[v].price }

// Gain returns the gain of the flow, once Solve has reported Optimal.
func (n *Network) Gain() (gain int64) {
	for a, out := range n.tail {
		gain += n.halves[out].gain * int64(n.Flow(ArcID(a)))
	}
	return gain
}

// SetBounds changes the bounds of an arc. Solve then repairs the flow.
func (n *Network) SetBounds(a ArcID, lo, hi int32) {
	out := n.tail[a]
	h := &n.halves[out]
	from, to := n.halves[h.twin].to, h.to
	reduced, old := h.gain+n.nodes[to].price-n.nodes[from].price, n.Flow(a)
	units := min(max(old, lo), hi)
	if reduced > 0 {
		units = hi
	} else if reduced < 0 {
		units = lo
	}
	n.lo[a] = lo
	n.setRoom(out, [2]int32{hi - old, old - lo})
	n.send(from, out, units-old)
	n.uneven = append(n.uneven, from, to)
}

// setRoom writes the room of a half and of its twin.
func (n *Network) setRoom(id halfID, room [2]int32) {
	h := &n.halves[id]
	h.room = room
	n.halves[h.twin].room = [2]int32{room[backward], room[forward]}
}
