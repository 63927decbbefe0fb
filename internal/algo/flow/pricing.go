package flow

// The choice of pivots for the simplex method.
//
// A round goes through a list of arcs in blocks of about the root of its length. It keeps the
// few arcs that gain most, and pivots on the best of them while they last. In a sparse network
// the list holds all arcs. A dense one is solved on a shortlist, to which a pass over all arcs
// adds each node's most gainful ones, until it finds none. Where that is slow to settle, rounds
// over all arcs come in between.

import (
	"context"
	"math"
	"math/bits"
)

const (
	// keptOffers is how many gainful arcs a block yields at most.
	keptOffers = 5
	// denseArcs is the number of arcs for each node above which a network is dense.
	denseArcs = 12
	// listedPerNode is how many arcs a node adds to the shortlist in one pass.
	listedPerNode = 4
	// workPerPass is the work on the shortlist between two passes, as a multiple of the arcs.
	workPerPass = 2
	// quickPasses is how many passes settle most dense networks.
	quickPasses = 10
	// runLength is how many neighbouring arcs stay together in the list of all.
	runLength = 16
	// golden is 2^64 over the golden ratio. Its multiples spread evenly.
	golden = 0x9E3779B97F4A7C15
)

type offer struct {
	gain int64
	arc  ArcID
}

// insert puts o among offers, which are in falling order, and drops the last.
func insert(offers []offer, o offer) {
	i := len(offers) - 1
	for ; i > 0 && offers[i-1].gain < o.gain; i-- {
		offers[i] = offers[i-1]
	}
	offers[i] = o
}

type pricer struct {
	*simplex
	ctx       context.Context
	limit     int64   // on the work
	nextCheck int64   // the work at which the context and the limit are next looked at
	halted    Outcome // Cancelled or Stalled, once they say so

	best [keptOffers]offer // in falling order; unused ones gain 0
	all  []ArcID           // the arcs that can move, once they are needed

	listed   []ArcID
	isListed []bool  // by arc
	picks    []offer // listedPerNode for each node
	views    []view  // by node
}

// view is what a pass reads of a node: its price, and the key that an arc must beat to be picked.
type view struct{ price, bar int64 }

// optimise pivots until no arc is gainful, or else reports Cancelled or Stalled.
func (s *simplex) optimise(ctx context.Context, limit int64) Outcome {
	p := &pricer{simplex: s, ctx: ctx, limit: limit}
	if len(s.arcs)/denseArcs <= s.nodes {
		p.roundsOverAll(0)
		return p.halted
	}
	p.isListed, p.views = make([]bool, len(s.arcs)), make([]view, s.nodes)
	p.picks = make([]offer, listedPerNode*s.nodes)
	for passes := 1; !p.halts() && p.extendShortlist(); passes++ {
		due := s.work + workPerPass*int64(len(s.arcs))
		for pivots := 1; pivots > 0 && s.work < due; {
			pivots = p.round(p.listed)
		}
		if passes >= quickPasses {
			p.roundsOverAll(root(len(s.arcs)))
		}
	}
	return p.halted
}

func root(n int) int { return 1 + int(math.Sqrt(float64(n))) }

// halts reports whether the method must stop.
func (p *pricer) halts() bool {
	if p.work >= p.nextCheck && p.halted == Optimal {
		p.nextCheck = min(p.limit, p.work+workBetweenChecks)
		if p.ctx.Err() != nil {
			p.halted = Cancelled
		} else if p.work >= p.limit {
			p.halted = Stalled
		}
	}
	return p.halted != Optimal
}

// roundsOverAll goes on until a round makes no more than a few pivots.
func (p *pricer) roundsOverAll(few int) {
	if p.all == nil {
		p.all = scattered(p.arcs)
	}
	for pivots := few + 1; pivots > few; {
		pivots = p.round(p.all)
	}
}

// scattered lists the arcs that can move, so that each block has some from all over the network.
func scattered(arcs []Arc) []ArcID {
	ids, width := make([]ArcID, 0, len(arcs)), bits.Len(uint(len(arcs)/runLength))
	for run := range uint64(1) << width {
		first := int(bits.Reverse64(run)>>(64-width)) * runLength
		for id := first; id < min(first+runLength, len(arcs)); id++ {
			if arcs[id].Lo < arcs[id].Hi {
				ids = append(ids, ArcID(id))
			}
		}
	}
	return ids
}

// round goes once through a list, and returns the number of its pivots.
func (p *pricer) round(list []ArcID) (pivots int) {
	block := root(len(list))
	clear(p.best[:])
	for ; len(list) > 0 && !p.halts(); list = list[min(block, len(list)):] {
		p.offer(list[:min(block, len(list))])
		// A last offer waits to be compared with those of the next block.
		for more := p.best[0].gain > 0; more; more = p.best[1].gain > 0 {
			p.pivot(p.best[0].arc)
			p.reprice()
			pivots++
		}
	}
	return pivots
}

// offer keeps the most gainful arcs of a block.
func (p *pricer) offer(block []ArcID) {
	arcs, stops, offsets, bar := p.arcs, p.stops, p.offsets, p.best[keptOffers-1].gain
	for _, id := range block {
		a := &arcs[id]
		from, to := &stops[a.From], &stops[a.To]
		if gain := a.Gain + to.base + offsets[to.segment] - from.base - offsets[from.segment]; gain > bar {
			insert(p.best[:], offer{gain, id})
			bar = p.best[keptOffers-1].gain
		}
	}
	p.work += int64(len(block))
}

// reprice drops the best offer, which has been taken, and brings the others up to date.
func (p *pricer) reprice() {
	old := p.best
	clear(p.best[:])
	for _, o := range old[1:] {
		if o.gain == 0 {
			break
		}
		if o.gain = p.reduced(&p.arcs[o.arc]); o.gain > 0 {
			insert(p.best[:], o)
		}
	}
}

// extendShortlist lists the most gainful arcs at each node, and reports whether there are any.
func (p *pricer) extendShortlist() (found bool) {
	// An arc's key is its reduced gain, and below that whatever bits are spare of a number that
	// breaks ties. Without it, all nodes would pick the same few neighbours.
	spare := uint(penaltyBits - bits.TrailingZeros64(uint64(p.penalty)))
	none := int64(1)<<spare - 1
	for i := range p.picks {
		p.picks[i].gain = none
	}
	for v := range p.views {
		p.views[v] = view{p.price(Node(v)), none}
	}
	for o := p.nextPick(0, spare); int(o.arc) < len(p.arcs); o = p.nextPick(o.arc+1, spare) {
		for _, v := range [...]Node{p.arcs[o.arc].From, p.arcs[o.arc].To} {
			if o.gain > p.views[v].bar {
				picks := p.picks[int(v)*listedPerNode:][:listedPerNode]
				insert(picks, o)
				p.views[v].bar = picks[listedPerNode-1].gain
			}
		}
	}
	for _, o := range p.picks {
		if o.gain > none {
			found = true
			if !p.isListed[o.arc] {
				p.isListed[o.arc], p.listed = true, append(p.listed, o.arc)
			}
		}
	}
	p.work += int64(len(p.arcs))
	return found
}

// nextPick returns the next arc whose key beats the bar at one of its ends, with that key, or
// else the number of arcs. As a function of its own, the loop keeps its values in registers.
func (p *pricer) nextPick(first ArcID, spare uint) offer {
	arcs, views := p.arcs, p.views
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
