package program

// Partial assignments with propagation.
//
// A row's sum lies between what its taken columns give and that plus its free
// columns. Cutting this range down to the domain rules out each free column
// that would pass the top, and rules in each one without which the bottom is
// out of reach. A row is scanned only when its largest free coefficient could be
// affected, so a descent scans it at most once for each distinct coefficient.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Value is what a partial assignment says of a column.
type Value int8

// A column is Free until it is fixed Out or In.
const (
	Free Value = iota
	Out
	In
)

// Partial is a partial assignment to a program's columns, with narrowed row
// sums. It ignores the objective constraints. Changes can be undone in the order opposite to
// that in which they were made.
type Partial struct {
	P      *Program
	Values []Value // by column; read only
	rows   []rowState
	queue  []Row
	trail  []Col // the columns fixed, in order
	ranges []narrowed
}

type rowState struct {
	taken, open int32 // the sums over the columns that are In, and Free
	lo, hi      int32 // the sum must lie here, as well as in the domain
	widest      int32 // no free column has a larger coefficient
	queued      bool
}

// narrowed is a row's former range.
type narrowed struct {
	row    Row
	lo, hi int32
}

// firstTrail is the most room that a trail starts with. That of a huge program often stays empty.
const firstTrail = 1 << 20

// Mark is a point in a Partial's history.
type Mark struct{ trail, ranges int }

// NewPartial returns the empty assignment. Call Propagate before relying on it.
func NewPartial(p *Program) *Partial {
	a := &Partial{P: p, Values: make([]Value, p.Cols()), rows: make([]rowState, p.Rows()), queue: make([]Row, p.Rows())}
	a.trail = make([]Col, 0, min(p.Cols(), firstTrail))
	for r := range Row(p.Rows()) {
		s := rowState{lo: int32(p.Domains[r].Min()), hi: int32(p.Domains[r].Max()), queued: true}
		for _, t := range p.Terms(r) {
			s.open += t.Coef
			s.widest = max(s.widest, t.Coef)
		}
		a.rows[r], a.queue[r] = s, r
	}
	return a
}

// CopyFrom makes a an independent copy of b, history included, and returns it.
func (a *Partial) CopyFrom(b *Partial) *Partial {
	*a = Partial{
		b.P, append(a.Values[:0], b.Values...), append(a.rows[:0], b.rows...),
		append(a.queue[:0], b.queue...), append(a.trail[:0], b.trail...), append(a.ranges[:0], b.ranges...),
	}
	return a
}

// Taken returns the sum of r over the columns that are In.
func (a *Partial) Taken(r Row) int { return int(a.rows[r].taken) }

// Open returns the sum of r over the columns that are Free.
func (a *Partial) Open(r Row) int { return int(a.rows[r].open) }

// Domain returns the sums that r can still reach.
func (a *Partial) Domain(r Row) graph.Domain {
	lo, hi := a.Range(r)
	return a.P.Domains[r].Within(int(lo), int(hi))
}

// Range returns bounds on the sum of r, which unlike those of Domain may lie in
// a gap.
func (a *Partial) Range(r Row) (lo, hi int64) {
	s := &a.rows[r]
	return int64(max(s.lo, s.taken)), int64(min(s.hi, s.taken+s.open))
}

// Fix gives a free column a value. It leaves any other column as it is.
func (a *Partial) Fix(c Col, v Value) {
	if a.Values[c] != Free {
		return
	}
	a.Values[c] = v
	a.trail = append(a.trail, c)
	for _, u := range a.P.Uses(c) {
		s := &a.rows[u.Row]
		s.open -= u.Coef
		if v == In {
			s.taken += u.Coef
		}
		a.enqueue(u.Row)
	}
}

// Confine narrows the sum of r to the range from lo to hi.
func (a *Partial) Confine(r Row, lo, hi int) {
	s := &a.rows[r]
	if lo <= int(s.lo) && hi >= int(s.hi) {
		return
	}
	a.ranges = append(a.ranges, narrowed{r, s.lo, s.hi})
	s.lo, s.hi = max(s.lo, int32(lo)), min(s.hi, int32(hi))
	a.enqueue(r)
}

func (a *Partial) enqueue(r Row) {
	if s := &a.rows[r]; !s.queued {
		s.queued = true
		a.queue = append(a.queue, r)
	}
}

// Propagate draws all consequences of the changes so far. It reports false if
// they contradict each other, and the caller must then undo them or stop.
func (a *Partial) Propagate() bool {
	feasible := true
	for len(a.queue) > 0 {
		r := a.queue[len(a.queue)-1]
		a.queue = a.queue[:len(a.queue)-1]
		a.rows[r].queued = false
		feasible = feasible && a.propagateRow(r)
	}
	return feasible
}

func (a *Partial) propagateRow(r Row) bool {
	s := &a.rows[r]
	lo, hi := max(s.lo, s.taken), min(s.hi, s.taken+s.open)
	if a.P.Domains[r].HasGaps() {
		d := a.Domain(r)
		lo, hi = int32(d.Min()), int32(d.Max())
	}
	if lo > hi {
		return false
	}
	room, spare := hi-s.taken, s.taken+s.open-lo
	if s.open == 0 || s.widest <= min(room, spare) {
		return true
	}
	s.widest = 0
	for _, t := range a.P.Terms(r) {
		switch {
		case a.Values[t.Col] != Free:
		case t.Coef > room:
			a.Fix(t.Col, Out)
		case t.Coef > spare:
			a.Fix(t.Col, In)
		default:
			s.widest = max(s.widest, t.Coef)
		}
	}
	return true
}

// Mark returns the present point, which must be propagated, for Undo.
func (a *Partial) Mark() Mark { return Mark{len(a.trail), len(a.ranges)} }

// Undo takes back every change since the mark.
func (a *Partial) Undo(to Mark) {
	for _, old := range slices.Backward(a.ranges[to.ranges:]) {
		a.rows[old.row].lo, a.rows[old.row].hi = old.lo, old.hi
	}
	for _, c := range a.trail[to.trail:] {
		for _, u := range a.P.Uses(c) {
			s := &a.rows[u.Row]
			s.open, s.widest = s.open+u.Coef, max(s.widest, u.Coef)
			if a.Values[c] == In {
				s.taken -= u.Coef
			}
		}
		a.Values[c] = Free
	}
	for _, r := range a.queue {
		a.rows[r].queued = false
	}
	a.trail, a.ranges, a.queue = a.trail[:to.trail], a.ranges[:to.ranges], a.queue[:0]
}
