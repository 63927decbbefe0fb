package flow

// The choice of pivots for the simplex method.
//
// A round goes through the list of arcs in blocks of about the root of its length. It keeps the
// few arcs that gain most, and pivots on the best of them while they last. Between rounds, passes
// over the network add to the list (shortlist.go).

import (
	"context"
	"math"
)

const (
	// keptOffers is how many gainful arcs a block yields at most.
	keptOffers = 5
	// denseArcs is the number of arcs for each node above which a network is dense.
	denseArcs = 12
	// Between two passes, the list gets as much work as a pass costs, or as so many rounds do.
	roundsPerPass = 16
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
}

// optimise pivots until no arc is gainful, or else reports Cancelled or Stalled.
func (s *simplex) optimise(ctx context.Context, limit int64) Outcome {
	p := &pricer{simplex: s, ctx: ctx, limit: limit}
	if len(s.network)/denseArcs <= s.nodes {
		s.enlistAll()
		p.rounds(math.MaxInt64)
		return p.halted
	}
	s.reserve(denseArcs * s.nodes)
	for more := true; more && !p.halts(); {
		s.enlistBest()
		more = p.rounds(s.work + max(int64(len(s.network)), roundsPerPass*int64(len(s.arcs))))
	}
	return p.halted
}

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

// rounds goes on until the list has no gainful arc or the work is due, and reports whether it had any.
func (p *pricer) rounds(due int64) (pivoted bool) {
	for p.round() {
		pivoted = true
		if p.work >= due {
			break
		}
	}
	return pivoted
}

// round goes once through the list, and reports whether it pivoted.
func (p *pricer) round() (pivoted bool) {
	block := 1 + int(math.Sqrt(float64(len(p.arcs))))
	clear(p.best[:])
	for first := 0; first < len(p.arcs) && !p.halts(); first += block {
		p.offer(first, min(first+block, len(p.arcs)))
		// A last offer waits to be compared with those of the next block.
		for more := p.best[0].gain > 0; more; more = p.best[1].gain > 0 {
			p.pivot(p.best[0].arc)
			p.reprice()
			pivoted = true
		}
	}
	return pivoted
}

// offer keeps the most gainful arcs of a block.
func (p *pricer) offer(first, end int) {
	arcs, stops, offsets, bar := p.arcs[first:end], p.stops, p.offsets, p.best[keptOffers-1].gain
	for i := range arcs {
		a := &arcs[i]
		from, to := &stops[a.From], &stops[a.To]
		if gain := a.Gain + to.base + offsets[to.segment] - from.base - offsets[from.segment]; gain > bar {
			insert(p.best[:], offer{gain, ArcID(first + i)})
			bar = p.best[keptOffers-1].gain
		}
	}
	p.work += int64(len(arcs))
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
