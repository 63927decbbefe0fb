package dp

import (
	"math/bits"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// A table needs to know of each open row only what its sum so far still allows.
// Those are its states. They depend on how much of the row has been seen and how
// much is to come: a sum that can no longer reach the domain has no state, and
// sums that allow the same continuations share one.

// counter gives the states of the rows that have one domain.
type counter struct {
	domain graph.Domain // cut down to the sums that the row can have
	// A loose row allows any sum, or only none of its columns, or only all. It
	// needs no states, and just forbids a column to be left (0) or taken (1).
	loose   bool
	forbids [2]bool

	most   int32    // the greatest sum in the domain
	mask   uint64   // the domain, if most <= smallSum
	layers []*layer // likewise, by seen (up to most) and toCome (up to one more); filled while planning
}

const smallSum = 31

// layer numbers a row's states at one moment, from 0.
type layer struct {
	size int32
	// Small domains have sums and states, and large ones have runs.
	sums   []int32 // by state: one sum that has it
	states []int8  // by sum: its state, or -1
	runs   []run
}

// run is the sums from first to last. Free sums, which any continuation suits,
// all share one state; the states of other runs are consecutive.
type run struct {
	first, last, state int32
	free               bool
}

// row is what the tables need to know of a row of the program.
type row struct {
	*counter
	total int32 // of its coefficients
}

// newRows returns the rows of p, and false if one of them can never be satisfied.
func newRows(p *program.Program) (rows []row, feasible bool) {
	known := map[graph.Domain]*counter{}
	rows = make([]row, p.Rows())
	for r := range rows {
		total := 0
		for _, t := range p.Terms(program.Row(r)) {
			total += int(t.Coef)
		}
		d := reachable(p.Domains[r], total)
		if d.IsEmpty() {
			return nil, false
		}
		c := looseCounter(d, total)
		if c == nil {
			c = known[d]
			if c == nil {
				c = newCounter(d)
				known[d] = c
			}
		}
		rows[r] = row{c, int32(total)}
	}
	return rows, true
}

// reachable returns the part of d that is at most total.
func reachable(d graph.Domain, total int) graph.Domain {
	if d.Max() > total {
		return d.Within(0, total)
	}
	return d
}

// The counters of loose rows. Nothing changes them.
var (
	allowsAny  = counter{loose: true}
	allowsNone = counter{loose: true, forbids: [2]bool{1: true}}
	allowsAll  = counter{loose: true, forbids: [2]bool{0: true}}
)

// looseCounter returns the counter for a reachable domain, or nil if its row is
// not loose.
func looseCounter(d graph.Domain, total int) *counter {
	switch {
	case d.Min() == 0 && d.Max() == total && !d.HasGaps():
		return &allowsAny
	case d.Max() == 0:
		return &allowsNone
	case d.Min() == total:
		return &allowsAll
	}
	return nil
}

func newCounter(d graph.Domain) *counter {
	c := &counter{domain: d, most: int32(d.Max())}
	if c.most <= smallSum {
		for in := range d.Intervals() {
			c.mask |= 2<<in.Hi - 1<<in.Lo
		}
	}
	return c
}

// layer returns the states of r once coefficients that sum to seen are decided.
// It only reads a counter if that layer has been asked for before.
func (r row) layer(seen int32) *layer {
	c := r.counter
	seen, toCome := min(seen, c.most), min(r.total-seen, c.most+1)
	if c.most > smallSum {
		return largeLayer(c.domain, seen, toCome)
	}
	if c.layers == nil {
		c.layers = make([]*layer, (c.most+1)*(c.most+2))
	}
	cached := &c.layers[seen*(c.most+2)+toCome]
	if *cached == nil {
		*cached = smallLayer(c.mask, seen, toCome)
	}
	return *cached
}

// smallLayer merges all sums that allow the same continuations.
func smallLayer(domain uint64, seen, toCome int32) *layer {
	l := &layer{states: make([]int8, bits.Len64(domain))}
	allows := make([]uint64, 0, smallSum+1) // by state
	for sum := range l.states {
		allowed := domain >> sum & (2<<toCome - 1)
		state := slices.Index(allows, allowed)
		if state < 0 && allowed != 0 && sum <= int(seen) {
			state, allows, l.sums = len(allows), append(allows, allowed), append(l.sums, int32(sum))
		}
		l.states[sum] = int8(state)
	}
	l.size = int32(len(allows))
	return l
}

// largeLayer merges only free sums, and takes time linear in the intervals.
func largeLayer(d graph.Domain, seen, toCome int32) *layer {
	l, next, freeState := &layer{}, int32(0), int32(-1)
	add := func(first, last int32, free bool) {
		first, last = max(first, next), min(last, seen)
		if first > last {
			return
		}
		r := run{first, last, l.size, free}
		switch {
		case !free:
			l.size += last - first + 1
		case freeState < 0:
			freeState = l.size
			l.size++
		default:
			r.state = freeState
		}
		l.runs, next = append(l.runs, r), last+1
	}
	for in := range d.Intervals() {
		lo, hi := int32(in.Lo), int32(in.Hi)
		add(lo-toCome, lo-1, false)
		add(lo, hi-toCome, true)
		add(lo, hi, false)
	}
	return l
}

// state returns the state of a sum, or -1 if it has none.
func (l *layer) state(sum int32) int {
	if int(sum) < len(l.states) {
		return int(l.states[sum])
	}
	return l.stateInRuns(sum)
}

func (l *layer) stateInRuns(sum int32) int {
	i, _ := slices.BinarySearchFunc(l.runs, sum, func(r run, sum int32) int { return int(r.last - sum) })
	switch {
	case i == len(l.runs) || sum < l.runs[i].first:
		return -1
	case l.runs[i].free:
		return int(l.runs[i].state)
	}
	return int(l.runs[i].state + sum - l.runs[i].first)
}

// representatives returns one sum for each state. It may use the buffer.
func (l *layer) representatives(buffer *[]int32) []int32 {
	if l.sums != nil {
		return l.sums
	}
	sums := (*buffer)[:0]
	for _, r := range l.runs {
		if r.free && int(r.state) == len(sums) {
			sums = append(sums, r.first)
		}
		for sum := r.first; !r.free && sum <= r.last; sum++ {
			sums = append(sums, sum)
		}
	}
	*buffer = sums
	return sums
}
