package cuts

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

// This file separates {0,½}-cuts (Caprara and Fischetti, 1996), among them the
// odd-set inequalities of matching and the odd cycles of set packing. Every tight row takes
// part: those of indicators give odd sets of vertices with gaps, and earlier cuts give cuts
// of higher rank. Such cuts are local, so they close many small gaps side by side.
//
// A set of rows gives a violated cut if its right-hand side is odd, and its rows'
// slacks and its odd columns' distances from their bounds sum to less than 1.
// Gauss-Jordan elimination modulo 2 cancels the dearest columns first (Koster,
// Zymolka and Kutschka, 2009), in each connected part of the system by itself.

// equation is a row modulo 2.
type equation struct {
	row   int32
	slack float64
	odd   bool
	cols  []int32 // the fractional columns with odd coefficients
	part  int32
}

func (s *separator) separateParity() {
	equations := s.equations()
	parts := unionfind.New[int32](s.m.cols())
	for _, e := range equations {
		for _, c := range e.cols {
			parts.Union(e.cols[0], c)
		}
	}
	for i, e := range equations {
		equations[i].part = parts.Find(e.cols[0])
	}
	slices.SortStableFunc(equations, func(a, b equation) int { return cmp.Or(int(a.part-b.part), cmp.Compare(a.slack, b.slack)) })
	s.work += int64(equationWork * len(equations))
	place := make([]int32, s.m.cols())
	for len(equations) > 0 && s.running() {
		n, taken, terms := 0, 0, 0
		for ; n < len(equations) && equations[n].part == equations[0].part; n++ {
			terms += len(equations[n].cols)
			if n < maxParityRows && terms <= maxParityTerms {
				taken++
			}
		}
		if part := equations[:taken]; slices.ContainsFunc(part, func(e equation) bool { return e.odd }) {
			s.eliminate(s.newParitySystem(part, place))
		}
		equations = equations[n:]
	}
}

// equations returns the nearly tight rows that have an odd fractional column.
func (s *separator) equations() (equations []equation) {
	var arena []int32
	for i := range s.m.rows {
		bound, _ := s.side(int32(i))
		slack := math.Abs(s.sums[i] - float64(bound))
		if slack > maxParityCost {
			continue
		}
		first := len(arena)
		for _, t := range s.m.rows[i].terms {
			if t.coef&1 != 0 {
				if s.isHigh(t.index) {
					bound++
				}
				if fractional(s.x[t.index]) {
					arena = append(arena, t.index)
				}
			}
		}
		if len(arena) > first {
			equations = append(equations, equation{row: int32(i), slack: slack, odd: bound&1 != 0, cols: arena[first:]})
		}
	}
	s.work += int64(testWork * s.m.size)
	return equations
}

// paritySystem is a matrix of bits. Its columns are the model's columns and the
// equations' slacks, by falling cost; a slack's bit also says that its row is in the sum.
type paritySystem struct {
	costs []float64 // by bit
	rows  []int32   // by bit: the row whose slack it is, or -1
	lines [][]uint64
	odd   []bool // by line
}

// newParitySystem uses place, by column, which is 0 for the part's columns.
func (s *separator) newParitySystem(part []equation, place []int32) paritySystem {
	type bit struct {
		cost          float64
		col, equation int32
	}
	var order []bit
	for i, e := range part {
		order = append(order, bit{e.slack, -1, int32(i)})
		for _, c := range e.cols {
			if place[c] == 0 {
				place[c] = 1
				order = append(order, bit{min(s.x[c], 1-s.x[c]) + float64(parityJitter*noise(uint64(len(s.m.rows)), int(c))), c, -1})
			}
		}
	}
	slices.SortStableFunc(order, func(a, b bit) int { return cmp.Compare(b.cost, a.cost) })
	words := (len(order) + 63) / 64
	matrix := make([]uint64, len(part)*words)
	p := paritySystem{make([]float64, len(order)), make([]int32, len(order)), make([][]uint64, len(part)), make([]bool, len(part))}
	for k, b := range order {
		p.costs[k], p.rows[k] = b.cost, -1
		if b.col >= 0 {
			place[b.col] = int32(k)
		} else {
			p.rows[k] = part[b.equation].row
			matrix[int(b.equation)*words+k/64] |= 1 << (k % 64)
		}
	}
	for i, e := range part {
		p.lines[i], p.odd[i] = matrix[i*words:(i+1)*words], e.odd
		for _, c := range e.cols {
			p.lines[i][place[c]/64] |= 1 << (place[c] % 64)
		}
	}
	s.work += int64(parityBitWork*len(order) + len(matrix))
	return p
}

// isViolated reports whether a line gives a violated cut.
func (p *paritySystem) isViolated(i int) bool {
	if !p.odd[i] {
		return false
	}
	cost := 0.0
	for w, word := range p.lines[i] {
		for ; word != 0; word &= word - 1 {
			cost += p.costs[w*64+bits.TrailingZeros64(word)]
			if cost > maxParityCost {
				return false
			}
		}
	}
	return true
}

// eliminate proposes each line that is violated at some point, and then leaves it be.
func (s *separator) eliminate(p paritySystem) {
	const open, pivoted, spent = 0, 1, 2
	state, sizes := make([]int8, len(p.lines)), make([]int, len(p.lines))
	var multipliers []term
	stop := s.charge() + parityEffort*int64(s.m.size)
	try := func(i int) {
		if !p.isViolated(i) {
			return
		}
		multipliers = multipliers[:0]
		for w, word := range p.lines[i] {
			for ; word != 0; word &= word - 1 {
				if row := p.rows[w*64+bits.TrailingZeros64(word)]; row >= 0 {
					multipliers = append(multipliers, term{row, 1})
				}
			}
		}
		s.proposeGomory(multipliers, 2)
		state[i] = spent
	}
	for i := range p.lines {
		try(i)
	}
	var holders []int
	for k := 0; k < len(p.costs) && p.costs[k] > integralTolerance && s.charge() < stop && s.running(); k++ {
		holders = holders[:0]
		pivot := -1
		for i, line := range p.lines {
			if line[k/64]>>(k%64)&1 != 0 && state[i] != spent {
				holders = append(holders, i)
				if state[i] == open && (pivot < 0 || sizes[i] < sizes[pivot]) {
					pivot = i
				}
			}
		}
		s.work += int64(len(p.lines))
		if pivot < 0 {
			continue
		}
		state[pivot] = pivoted
		for _, i := range holders {
			if i != pivot {
				for w, word := range p.lines[pivot] {
					p.lines[i][w] ^= word
				}
				p.odd[i], sizes[i] = p.odd[i] != p.odd[pivot], sizes[i]+sizes[pivot]+1
				s.work += int64(lineWork + len(p.lines[i]))
				try(i)
			}
		}
	}
}
