package flow

// The arcs that the simplex method works on.
//
// Pivots see only a list of copies, which is small enough for the cache if the network is dense.
// A pass over all arcs adds those that gain most at each node, and the method ends when a pass
// finds none. An arc that has been copied is closed in the network, so no pass finds it again.
// A sparse network is copied whole.

import (
	"math/bits"
	"slices"
)

const (
	// picksPerNode is how many arcs a node adds to the list in a pass.
	picksPerNode = 4
	// runLength is how many neighbouring arcs stay together when all are copied.
	runLength = 16
	// golden is 2^64 over the golden ratio. Its multiples spread evenly.
	golden = 0x9E3779B97F4A7C15
)

// view is what a pass reads of a node: its price, and the key that an arc must beat to be picked.
type view struct{ price, bar int64 }

// enlist copies an arc of the network to the list, unless it is there or cannot move.
func (s *simplex) enlist(id ArcID) {
	if a := &s.network[id]; a.Lo < a.Hi {
		s.arcs, s.origins = append(s.arcs, *a), append(s.origins, id)
		a.Hi = a.Lo
	}
}

// writeBack returns the listed arcs to the network.
func (s *simplex) writeBack() {
	for i, id := range s.origins {
		s.network[id] = s.arcs[i]
	}
}

func (s *simplex) reserve(arcs int) {
	s.arcs, s.origins = slices.Grow(s.arcs, arcs), slices.Grow(s.origins, arcs)
}

// enlistAll takes the arcs in a scattered order, so that each stretch of the list has some from
// all over the network.
func (s *simplex) enlistAll() {
	s.reserve(len(s.network))
	width := bits.Len(uint(len(s.network) / runLength))
	for run := range uint64(1) << width {
		first := int(bits.Reverse64(run)>>(64-width)) * runLength
		for id := first; id < min(first+runLength, len(s.network)); id++ {
			s.enlist(ArcID(id))
		}
	}
}

// enlistBest lists the most gainful arcs at each node.
func (s *simplex) enlistBest() {
	if s.views == nil {
		s.views, s.picks = make([]view, s.nodes), make([]offer, picksPerNode*s.nodes)
	}
	// An arc's key is its reduced gain, and below that whatever bits are spare of a number that
	// breaks ties. Without it, all nodes would pick the same few neighbours.
	spare := uint(penaltyBits - bits.TrailingZeros64(uint64(s.penalty)))
	none := int64(1)<<spare - 1
	for i := range s.picks {
		s.picks[i].gain = none
	}
	for v := range s.views {
		s.views[v] = view{s.price(Node(v)), none}
	}
	for o := s.nextPick(0, spare); int(o.arc) < len(s.network); o = s.nextPick(o.arc+1, spare) {
		for _, v := range [...]Node{s.network[o.arc].From, s.network[o.arc].To} {
			if o.gain > s.views[v].bar {
				picks := s.picks[int(v)*picksPerNode:][:picksPerNode]
				insert(picks, o)
				s.views[v].bar = picks[picksPerNode-1].gain
			}
		}
	}
	for _, o := range s.picks {
		if o.gain > none {
			s.enlist(o.arc)
		}
	}
	s.work += int64(len(s.network))
}

// nextPick returns the next arc whose key beats the bar at one of its ends, with that key, or
// else the number of arcs. As a function of its own, the loop keeps its values in registers.
func (s *simplex) nextPick(first ArcID, spare uint) offer {
	arcs, views := s.network, s.views
	for id := int(first); id < len(arcs); id++ {
		a := &arcs[id]
		from, to := &views[a.From], &views[a.To]
		coarse := (a.Gain + to.price - from.price) << (spare & 63)
		if bar := min(from.bar, to.bar); coarse|(1<<(spare&63)-1) > bar {
			if key := coarse | int64(uint64(id)*golden>>(64-spare)); key > bar && a.Lo < a.Hi {
				return offer{key, ArcID(id)}
			}
		}
	}
	return offer{arc: ArcID(len(arcs))}
}
