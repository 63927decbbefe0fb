package cuts

import "github.com/gfactor/gfactor/internal/algo/exact"

// This file keeps a partial assignment closed under what each constraint forces by
// itself. A fixing costs its column's length, and a constraint is read only as far as
// its coefficients exceed its room.
//
// It is not [program.Partial]: that reasons on domains with gaps and counts in 32 bits,
// which keeps a row of the Lagrangian search in 24 bytes. A model's constraints have
// signed coefficients of 64 bits, as an objective constraint's are.

const free = -1

// room is how far a constraint's least possible sum lies below its upper bound, and its
// greatest above its lower bound.
type room struct{ up, down, largest int64 }

type assignment struct {
	m      *model
	value  []int8    // by column: 0, 1 or free
	trail  []literal // the fixings, in order
	rooms  []room    // by constraint
	queue  []int32   // the constraints that may force something
	queued []bool    // by constraint
	work   int64
}

func (a *assignment) reset(m *model) {
	a.m, a.trail, a.queue = m, a.trail[:0], a.queue[:0]
	a.value, a.rooms, a.queued = a.value[:0], a.rooms[:0], a.queued[:0]
	for range m.cols() {
		a.value = append(a.value, free)
	}
	for i := range m.constraints {
		r := &m.rows[i]
		a.rooms = append(a.rooms, room{r.hi - r.least, r.most - r.lo, r.largest})
		a.queue, a.queued = append(a.queue, int32(i)), append(a.queued, true)
	}
}

func (a *assignment) isFree(col int32) bool { return a.value[col] == free }

// set makes l true, and reports false if it is already false.
func (a *assignment) set(l literal) bool {
	want := int8(1 - l&1)
	if v := a.value[l.col()]; v != free {
		return v == want
	}
	a.value[l.col()] = want
	a.trail = append(a.trail, l)
	uses := a.m.usesOf(l.col())
	for _, u := range uses {
		r := &a.rooms[u.index]
		side := r.side(l, u.coef)
		*side -= exact.Abs(u.coef)
		if *side < r.largest && !a.queued[u.index] {
			a.queued[u.index] = true
			a.queue = append(a.queue, u.index)
		}
	}
	a.work += int64(lineWork + updateWork*len(uses))
	return true
}

// side returns the room that l uses up.
func (r *room) side(l literal, coef int64) *int64 {
	if (coef < 0) == l.negated() {
		return &r.up
	}
	return &r.down
}

// propagate fixes all that is forced, and reports false if a constraint is broken.
func (a *assignment) propagate() bool {
	for len(a.queue) > 0 {
		i := a.queue[len(a.queue)-1]
		a.queue, a.queued[i] = a.queue[:len(a.queue)-1], false
		r := &a.rooms[i]
		if r.up < 0 || r.down < 0 {
			return false
		}
		for _, t := range a.m.rows[i].terms {
			size := exact.Abs(t.coef)
			if size <= r.up && size <= r.down {
				break
			}
			a.work += readWork
			if a.isFree(t.index) {
				a.set(literalOf(t.index, (size > r.up) == (t.coef < 0)))
			}
		}
	}
	return true
}

// assume makes l true, with all that follows. After a failure, undo must be next.
func (a *assignment) assume(l literal) bool { return a.set(l) && a.propagate() }

// undo takes back all but the first fixings, which were closed under propagation.
func (a *assignment) undo(keep int) {
	for _, i := range a.queue {
		a.queued[i] = false
	}
	for _, l := range a.trail[keep:] {
		a.value[l.col()] = free
		for _, u := range a.m.usesOf(l.col()) {
			*a.rooms[u.index].side(l, u.coef) += exact.Abs(u.coef)
		}
	}
	a.queue, a.trail = a.queue[:0], a.trail[:keep]
}
