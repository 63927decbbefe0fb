package flow

// The primal network simplex method, for wide bounds.
//
// Shortest paths move a few units at a time where bounds are wide, and each search is long.
// Here a spanning tree carries all flow that is not at a bound, and sets the prices so that
// its arcs are tight. A pivot sends flow round the cycle that a gainful arc closes, and drops
// an arc that this fills. The first tree is a star of artificial arcs, which carry each node's
// excess to or from the Ground at a penalty. If any still does in the end, there is no circulation.
//
// Invariants: every node could send more flow up the tree to the Ground, which rules out
// cycling; and an arc outside the tree is at its lower bound, because one at its upper bound
// is turned round. A pivot costs the length of its cycle and about √n more (tour.go). No
// polynomial bounds the number of pivots, so the method gives up after a limit on its work.
//
// Source: Ahuja, Magnanti and Orlin, Network Flows, chapter 11, with Cunningham's strongly
// feasible trees.

import (
	"math"
	"math/bits"
)

const (
	// artificial stands for an arc of the first tree.
	artificial ArcID = -1
	// penaltyBits bounds the penalty, so that a reduced gain with two of them fits 64 bits.
	penaltyBits = 61
)

// twig is what a walk up the tree reads of a node.
type twig struct {
	parent Node
	size   int32 // of its subtree
}

// branch is the arc from a node to its parent.
type branch struct {
	up, down int64 // the units that can still be sent each way
	arc      ArcID
	slot     int32 // in the tour
}

type simplex struct {
	tour
	network  []Arc
	arcs     []Arc    // the list, to which the tree refers
	origins  []ArcID  // by arc of the list: its index in the network
	twigs    []twig   // by node
	branches []branch // by node

	views           []view  // by node; scratch for a pass
	picks           []offer // picksPerNode for each node; likewise
	falling, rising []Node  // the two sides of a cycle, each from below
	penalty         int64   // the loss on a unit of artificial flow; a power of two
	work            int64   // arcs priced and steps walked
}

// turn makes an arc run the other way, with its flow negated.
func (a *Arc) turn() { *a = Arc{a.To, a.From, -a.Hi, -a.Lo, -a.Gain} }

// newSimplex builds the first tree, with each arc at its lower bound. The prices may be nil.
func newSimplex(nodes int, arcs []Arc, start []int64) *simplex {
	s := &simplex{network: arcs, twigs: make([]twig, nodes), branches: make([]branch, nodes)}
	excess, prices := make([]int64, nodes), make([]int64, nodes)
	copy(prices, start)
	most := int64(1) // has as many bits as any gain or price
	for _, price := range start {
		most |= max(price, -price)
	}
	for i := range arcs {
		a := &arcs[i]
		most |= max(a.Gain, -a.Gain)
		if a.Lo != 0 {
			excess[a.From] -= int64(a.Lo)
			excess[a.To] += int64(a.Lo)
		}
	}
	// If it fits, the penalty is several times what any path can gain.
	s.penalty = 1 << min(penaltyBits, bits.Len64(uint64(most))+bits.Len(uint(nodes))+3)
	const endless = math.MaxInt64 / 2
	s.twigs[Ground].size = int32(nodes)
	for v := 1; v < nodes; v++ {
		s.twigs[v] = twig{Ground, 1}
		if excess[v] >= 0 {
			s.branches[v] = branch{endless, excess[v], artificial, int32(v - 1)}
			prices[v] -= s.penalty
		} else {
			s.branches[v] = branch{-excess[v], endless, artificial, int32(v - 1)}
			prices[v] += s.penalty
		}
	}
	s.tour = newTour(prices)
	return s
}

func (s *simplex) reduced(a *Arc) int64 { return a.Gain + s.price(a.To) - s.price(a.From) }

// trace finds the cycle of an arc. Flow falls from the top of the cycle to the arc's tail,
// and rises from its head.
func (s *simplex) trace(a *Arc) (falling, rising []Node) {
	twigs := s.twigs
	falling, rising = s.falling[:0], s.rising[:0]
	for u, v := a.From, a.To; u != v; {
		if twigs[u].size < twigs[v].size {
			falling, u = append(falling, u), twigs[u].parent
		} else {
			rising, v = append(rising, v), twigs[v].parent
		}
	}
	s.falling, s.rising = falling, rising
	s.work += int64(len(falling) + len(rising))
	return falling, rising
}

// pivot sends as much as it can round the cycle of a gainful arc.
func (s *simplex) pivot(id ArcID) {
	a, branches := &s.arcs[id], s.branches
	falling, rising := s.trace(a)
	// Of the arcs that fill, the last on the way round from the top leaves the tree.
	span := int64(a.Hi - a.Lo)
	units, leaving, rises := span, -1, false
	for i, u := range falling {
		if branches[u].down < units {
			units, leaving = branches[u].down, i
		}
	}
	for i, v := range rising {
		if branches[v].up <= units {
			units, leaving, rises = branches[v].up, i, true
		}
	}
	if units > 0 {
		for _, u := range falling {
			branches[u].down -= units
			branches[u].up += units
		}
		for _, v := range rising {
			branches[v].up -= units
			branches[v].down += units
		}
	}
	if leaving < 0 {
		a.turn()
		return
	}
	cut, other, parent, shift := falling, rising, a.To, s.reduced(a)
	entering := branch{up: span - units, down: units, arc: id}
	if rises {
		cut, other, parent, shift = rising, falling, a.From, -shift
		entering.up, entering.down = entering.down, entering.up
	}
	top := cut[leaving]
	if out := branches[top].arc; out != artificial && (s.arcs[out].From == top) == rises {
		s.arcs[out].turn()
	}
	entering.slot = branches[top].slot
	if 2*int(s.twigs[top].size) <= s.nodes {
		s.exchange(entering.slot, cut[0], parent, shift)
	} else {
		s.exchange(entering.slot, parent, cut[0], -shift)
	}
	s.rehang(cut[:leaving+1], cut[leaving+1:], other, parent, entering)
}

// rehang hangs the subtree of the last node of stem from a new parent, by the first. The
// nodes in losing are above it no longer, and those in gaining now are.
func (s *simplex) rehang(stem, losing, gaining []Node, parent Node, by branch) {
	twigs, branches := s.twigs, s.branches
	moved := twigs[stem[len(stem)-1]].size
	for _, u := range losing {
		twigs[u].size -= moved
	}
	for _, v := range gaining {
		twigs[v].size += moved
	}
	next := twig{parent, moved}
	for _, u := range stem {
		twigs[u], next = next, twig{u, moved - twigs[u].size}
		branches[u], by = by, branches[u]
		by.up, by.down = by.down, by.up
	}
}

// conclude reads the answer off a tree that leaves no arc gainful, once the list is written back.
// The outcome is Stalled if the prices are so large that they may have wrapped around.
func (s *simplex) conclude() Result {
	prices := make([]int64, s.nodes)
	for v := range prices {
		prices[v] = s.price(Node(v)) - s.price(Ground)
		rest := prices[v] - s.level(prices[v])*s.penalty
		if rest > s.penalty/4 || rest < -s.penalty/4 {
			return Result{Outcome: Stalled}
		}
	}
	for v, b := range s.branches {
		// An artificial arc has room down the tree for as much as it carries up, and the reverse.
		if Node(v) != Ground && b.arc == artificial && min(b.up, b.down) > 0 {
			return s.stuck(prices, s.level(prices[v]))
		}
	}
	// The artificial arcs that remain are idle, and so point to the Ground. The penalty on the
	// nodes below them gives way to the least that keeps every arc from gaining.
	flows, least := make([]int32, len(s.network)), int64(0)
	for id := range s.network {
		a := &s.network[id]
		flows[id] = max(a.Lo, -a.Lo)
		if from, to := prices[a.From], prices[a.To]; s.level(from) > s.level(to) && a.Lo < a.Hi {
			least = max(least, a.Gain+to+s.penalty-from)
		}
	}
	for v, b := range s.branches {
		if s.level(prices[v]) < 0 {
			prices[v] += s.penalty - least
		}
		if Node(v) != Ground && b.arc != artificial {
			sent := b.up
			if s.arcs[b.arc].From == Node(v) {
				sent = b.down
			}
			units := s.arcs[b.arc].Lo + int32(sent)
			flows[s.origins[b.arc]] = max(units, -units)
		}
	}
	return Result{Outcome: Optimal, Flows: flows, Prices: prices}
}

// level returns how many penalties a price holds: -1, 0 or 1.
func (s *simplex) level(price int64) int64 {
	switch {
	case price >= s.penalty/2:
		return 1
	case price <= -s.penalty/2:
		return -1
	}
	return 0
}

// stuck returns the nodes of a level that has artificial flow. No arc has room towards a higher
// level, so the lowest cannot pass on its surplus, nor the highest make up its deficit.
func (s *simplex) stuck(prices []int64, level int64) Result {
	r := Result{Outcome: Infeasible, Surplus: level < 0}
	for v, price := range prices {
		if s.level(price) == level {
			r.Stuck = append(r.Stuck, Node(v))
		}
	}
	return r
}
