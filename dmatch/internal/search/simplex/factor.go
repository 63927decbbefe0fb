package simplex

import (
	"math"
	"math/bits"
)

// This file solves with a factored basis, and updates it by the method of
// Forrest and Tomlin (1972).
//
// Everything is indexed by position in the pivot order. An update kills one
// position and appends another, and deletes nothing: a dead position has an
// inverse pivot of 0, which drops whatever reaches it. So undoing updates is
// truncation. A bit set of the nonzero positions drives each triangular solve,
// which costs its arithmetic plus one word for each 64 positions. Where solves are dense,
// marking costs more than the arithmetic, and all positions are visited instead.

const (
	tiny = 1e-13 // smaller results are taken as 0
	// Updates may add so many positions to a factor, or this part of its own if that is more.
	leastRoom, roomDivisor = 1024, 8
	// A solve is dense if it takes more than so much work for each position.
	denseSolveWork = 6
)

// factor holds R·L⁻¹·B = U, where R is the product of the updates' row operations.
type factor struct {
	base         int       // the number of positions when last factored
	room         int       // the most positions that updates may add
	inverse      []float64 // by position: 1 over U's diagonal, or 0 if dead
	lCols, lRows lines
	hasL         []uint64 // the positions whose column of L has entries
	uCols, uRows lines    // uRows lacks the entries in uLinks
	uLinks       lists    // the entries of U that updates added, by row
	etaLinks     lists    // etas, by the position that they read
	etas         lines    // line k adds a combination of positions to position base+k

	x       []float64 // the vector being solved for; all 0 between solves
	nonzero []uint64  // covers the nonzeros of x
	spike   []Entry   // the last entering column, before the solve with U
	eta     []Entry   // the last transposed solve, after the solve with U
	dense   bool      // the next solves are likely to be dense
	ops     int64     // arithmetic done, in rough nanoseconds
	linkOps int64     // the part of that spent on links
}

func (f *factor) size() int { return len(f.inverse) }

func (f *factor) words() []uint64 { return f.nonzero[:(f.size()+63)>>6] }

// put adds value to the right-hand side of the next solve.
func (f *factor) put(at int32, value float64) {
	f.x[at] += float64(value) // so that a product of the caller's is not fused with the sum
	f.nonzero[at>>6] |= 1 << (at & 63)
}

// marks returns the set in which a triangular solve must mark what it changes. For a dense
// one, it marks every position at once and returns nil.
func (f *factor) marks() []uint64 {
	if !f.dense {
		return f.nonzero
	}
	whole := f.size() >> 6
	filled(f.nonzero, whole, math.MaxUint64)
	if rest := f.size() & 63; rest > 0 {
		f.nonzero[whole] |= 1<<rest - 1
	}
	return nil
}

// subtract takes scale times a line from x.
func subtract(x []float64, marks []uint64, line []Entry, scale float64) {
	if marks == nil {
		for _, e := range line {
			x[e.Index] -= float64(scale * e.Value)
		}
		return
	}
	for _, e := range line {
		x[e.Index] -= float64(scale * e.Value)
		marks[e.Index>>6] |= 1 << (e.Index & 63)
	}
}

// stretch is how many words of a bit set are passed over at once.
const stretch = 8

func isEmpty(s *[stretch]uint64) bool { return s[0]|s[1]|s[2]|s[3]|s[4]|s[5]|s[6]|s[7] == 0 }

// wordAfter returns a later word of a bit set, with only empty ones in between.
func wordAfter(set []uint64, w int) int {
	for w++; w%stretch == 0 && w+stretch <= len(set) && isEmpty((*[stretch]uint64)(set[w:])); {
		w += stretch
	}
	return w
}

// wordBefore does the same downwards.
func wordBefore(set []uint64, w int) int {
	for w%stretch == 0 && w > 0 && isEmpty((*[stretch]uint64)(set[w-stretch:])) {
		w -= stretch
	}
	return w - 1
}

// takeLast removes and returns the last position in one word of a bit set.
func takeLast(set []uint64, w int) int32 {
	b := bits.Len64(set[w]) - 1
	set[w] &^= 1 << (b & 63)
	return int32(w<<6 | b)
}

// forward applies L⁻¹ and then the updates' row operations to x.
func (f *factor) forward() {
	x, nonzero, marks, ops := f.x, f.nonzero[:len(f.hasL)], f.marks(), 0
	for w := wordAfter(nonzero, -1); w < len(nonzero); w = wordAfter(nonzero, w) {
		mask := f.hasL[w]
		for todo := nonzero[w] & mask; todo != 0; todo = nonzero[w] & mask {
			b := bits.TrailingZeros64(todo)
			mask &= ^uint64(1) << (b & 63)
			if v := x[w<<6|b]; math.Abs(v) > tiny {
				line := f.lCols.line(int32(w<<6 | b))
				subtract(x, marks, line, v)
				ops += solveLineWork + len(line)
			}
		}
	}
	f.ops += int64(ops + len(f.hasL)/2)
	if f.dense {
		f.gatherEtas()
	} else if f.etas.count() > 0 {
		f.scatterEtas()
	}
}

// gatherEtas applies every row operation in turn.
func (f *factor) gatherEtas() {
	for k := range int32(f.etas.count()) {
		sum := 0.0
		for _, e := range f.etas.line(k) {
			sum += float64(e.Value * f.x[e.Index])
		}
		f.x[int32(f.base)+k] += sum
	}
	f.ops += int64(len(f.etas.entries)/2 + testWork*f.etas.count())
}

// scatterEtas does the same, at the cost of only those that read a nonzero.
func (f *factor) scatterEtas() {
	nonzero, read, before := f.words(), f.etaLinks.used, f.linkOps
	for w := wordAfter(nonzero, -1); w < len(nonzero); w = wordAfter(nonzero, w) {
		for mask := read[w]; nonzero[w]&mask != 0; {
			b := bits.TrailingZeros64(nonzero[w] & mask)
			mask &= ^uint64(1) << (b & 63)
			if v := f.x[w<<6|b]; math.Abs(v) > tiny {
				f.follow(&f.etaLinks, int32(w<<6|b), v)
			}
		}
	}
	f.ops += f.linkOps - before + int64(len(nonzero)/2)
}

// follow adds scale times a position's list to x.
func (f *factor) follow(l *lists, at int32, scale float64) {
	for k := l.first[at]; k >= 0; k = l.links[k].next {
		f.put(l.links[k].to, scale*l.links[k].value)
		f.linkOps += copyWork
	}
}

// backward applies U⁻¹ to x, and moves the result to out.
func (f *factor) backward(out []Entry) []Entry {
	x, nonzero, marks, ops := f.x, f.words(), f.marks(), 0
	out = out[:0]
	for w := wordBefore(nonzero, len(nonzero)); w >= 0; w = wordBefore(nonzero, w) {
		for nonzero[w] != 0 {
			at := takeLast(nonzero, w)
			v := x[at] * f.inverse[at]
			x[at] = 0
			if math.Abs(v) > tiny {
				out = append(out, Entry{at, v})
				line := f.uCols.line(at)
				subtract(x, marks, line, v)
				ops += solveLineWork + len(line)
			}
		}
	}
	f.ops += int64(ops + len(nonzero)/2)
	return out
}

// solve returns B⁻¹x in out's memory.
func (f *factor) solve(out []Entry) []Entry {
	f.forward()
	return f.backward(out)
}

// solveEntering is solve for a column that replace may then bring in.
func (f *factor) solveEntering(out []Entry) []Entry {
	f.forward()
	f.spike = f.spike[:0]
	nonzero := f.words()
	for w := wordAfter(nonzero, -1); w < len(nonzero); w = wordAfter(nonzero, w) {
		for word := nonzero[w]; word != 0; word &= word - 1 {
			at := int32(w<<6 | bits.TrailingZeros64(word))
			if v := f.x[at]; math.Abs(v) > tiny && f.inverse[at] != 0 {
				f.spike = append(f.spike, Entry{at, v})
			}
		}
	}
	return f.backward(out)
}

// transposedU applies U⁻ᵀ to x, and moves the result to f.eta.
func (f *factor) transposedU() {
	x, nonzero, marks, eta, ops := f.x, f.words(), f.marks(), f.eta[:0], 0
	before := f.linkOps
	for w := wordAfter(nonzero, -1); w < len(nonzero); w = wordAfter(nonzero, w) {
		for nonzero[w] != 0 {
			at := int32(w<<6 | bits.TrailingZeros64(nonzero[w]))
			nonzero[w] &= nonzero[w] - 1
			v := x[at] * f.inverse[at]
			x[at] = 0
			if math.Abs(v) <= tiny {
				continue
			}
			eta = append(eta, Entry{at, v})
			if int(at) < f.base {
				line := f.uRows.line(at)
				subtract(x, marks, line, v)
				ops += len(line)
			}
			f.follow(&f.uLinks, at, -v)
		}
	}
	f.eta = eta
	f.ops += f.linkOps - before + int64(ops+etaWork*len(eta)+len(nonzero))
}

// solveTransposed returns B⁻ᵀx in out's memory, less the positions that are no
// row's home: those where rowAt is negative.
func (f *factor) solveTransposed(out []Entry, rowAt []int32) []Entry {
	f.transposedU()
	for _, e := range f.eta {
		f.put(e.Index, e.Value)
	}
	x, nonzero, marks, ops := f.x, f.words(), f.marks(), 0
	out = out[:0]
	for w := wordBefore(nonzero, len(nonzero)); w >= 0; w = wordBefore(nonzero, w) {
		for nonzero[w] != 0 {
			at := takeLast(nonzero, w)
			v := x[at]
			x[at] = 0
			if math.Abs(v) <= tiny {
				continue
			}
			if rowAt[at] >= 0 {
				out = append(out, Entry{at, v})
			}
			if int(at) < f.base {
				line := f.lRows.line(at)
				subtract(x, marks, line, v)
				ops += len(line)
			} else {
				line := f.etas.line(at - int32(f.base))
				subtract(x, marks, line, -v)
				ops += lineWork + len(line)
			}
		}
	}
	f.ops += int64(ops + solveLineWork*len(out) + len(nonzero)/2)
	return out
}

// replace swaps the column at a position, for which the last transposed solve
// was made, with the last entering column, which takes a new last position.
func (f *factor) replace(at int32, pivot float64) {
	last := int32(f.size())
	for _, e := range f.spike {
		if e.Index != at {
			f.uCols.add(e.Index, e.Value)
			f.uLinks.add(e.Index, last, e.Value)
		}
	}
	diagonal := 1 / f.inverse[at]
	f.inverse[at] = 0
	f.extend(diagonal, pivot*diagonal)
}

// border adds a row, whose coefficients by position are in x, and its slack.
func (f *factor) border() {
	f.transposedU()
	f.extend(-1, -1)
}

// extend appends a position, whose row operation is f.eta times scale.
func (f *factor) extend(scale, diagonal float64) {
	for _, e := range f.eta {
		f.etas.add(e.Index, e.Value*scale)
		f.etaLinks.add(e.Index, int32(f.size()), e.Value*scale)
	}
	f.etas.endLine()
	f.uCols.endLine()
	f.inverse = append(f.inverse, 1/diagonal)
	f.ops += int64(len(f.eta))
}

// truncate undoes the updates that made the positions from size on, except that
// the caller restores f.inverse.
func (f *factor) truncate(size int) {
	f.uLinks.remove(f.uCols.entries[f.uCols.start[size]:])
	f.etaLinks.remove(f.etas.entries[f.etas.start[size-f.base]:])
	f.uCols.truncate(size)
	f.etas.truncate(size - f.base)
}
