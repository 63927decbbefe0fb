package simplex

// This file is the solver's state, and what a caller may read from it or fix in it.
//
// Each active row has one basic variable. A fixing only records its move, and the
// basics follow at the next use, so many fixings cost one solve.

import "math"

// Status is why a solve ended.
type Status int8

// The ends of a solve. After each, the duals give a bound.
const (
	Optimal    Status = iota
	Infeasible        // see [Solver.Ray]
	CutOff            // the objective fell below the cutoff
	Unfinished        // the iterations ran out, or the arithmetic failed
)

const (
	primalTolerance = 1e-7 // how far a variable may lie outside its bounds
	// A reduced cost may have the wrong sign by the greater of an absolute
	// tolerance and a share of the largest cost.
	leastDualTolerance = 1e-9
	dualToleranceShare = 1e-14
)

// The places of a variable that has no position in the basis.
const (
	nonbasic = -1
	inactive = -2 // the slack of a lazy row that is left out
)

// basic is the variable at one position of the basis.
type basic struct {
	x, lo, hi float64
	weight    float64 // the squared norm of its row of B⁻¹
}

// state is all that a probe changes, apart from bounds and the factor's tail.
type state struct {
	x         []float64 // by variable; stale for those not nonbasic
	reduced   []float64 // by variable: its reduced cost; stale where dir is 0
	dir       []int8    // by variable: 1 at its lower bound, -1 at its upper, 0 if fixed or not nonbasic
	pos       []int32   // by variable: its position, nonbasic or inactive
	basics    []basic   // by position
	varAt     []int32   // by position; -1 if dead
	objective float64
}

// Solver holds a basis of a [Problem]. The zero value is ready for [Solver.Attach].
type Solver struct {
	p    *Problem
	cols int32
	state
	cost, lo, hi  []float64 // by variable; costs are shifted to absorb rounding
	dualTolerance float64
	iterations    int64

	factor     factor
	eliminator eliminator
	home       []int32 // by row: the position of its right-hand side, or -1 if inactive
	rowAt      []int32 // by position: the row whose home it is, or -1
	lastTight  []int64 // by row: the iteration at which it last mattered
	factorCost int64   // what factoring and recomputing last took
	updateCost int64   // what the updates have added to solves since
	moved      bool    // factor.x holds moves of nonbasic variables that basics lacks

	suspects []int32 // covers the positions that are out of bounds
	listed   []bool  // by position: is it among the suspects?
	cursor   int     // where in suspects the next search starts

	rho, column, other []Entry   // by position: a row of B⁻¹, the entering column, and any other solve
	dense              []float64 // by position; all 0 between uses
	alpha              []float64 // by variable; all 0 between uses
	touched            []int32   // the nonzeros of alpha
	pivotRow           []Entry   // by variable, for those that can move
	breaks             []breakpoint
	flips              []int32   // the variables that the ratio test passed
	raySign            float64   // turns rho into the ray
	members            []int32   // the variables about to be factored
	weights            []float64 // by member

	live  liveMatrix
	probe checkpoint
}

// Attach points s at a sealed problem and frees every column. [Solver.Load]
// must follow.
func (s *Solver) Attach(p *Problem) {
	cols, rows := len(p.cost), len(p.lo)
	n := cols + rows
	s.p, s.cols = p, int32(cols)
	s.lo, s.hi = append(zeroed(s.lo, cols), p.lo...), append(filled(s.hi, cols, 1), p.hi...)
	s.x, s.reduced, s.alpha = zeroed(s.x, n), zeroed(s.reduced, n), zeroed(s.alpha, n)
	s.dir, s.pos, s.touched = zeroed(s.dir, n), resized(s.pos, n), resized(s.touched, n+1)
	s.pivotRow = resized(s.pivotRow, n+1)
	s.home, s.lastTight = resized(s.home, rows), filled(s.lastTight, rows, s.iterations)
	largest := 0.0
	for _, c := range p.cost {
		largest = max(largest, math.Abs(c))
	}
	s.dualTolerance = max(leastDualTolerance, largest*dualToleranceShare)
}

// Work returns a deterministic measure of all that s has done, in rough nanoseconds.
func (s *Solver) Work() int64 { return s.factor.ops }

// Iterations returns the number of pivots so far.
func (s *Solver) Iterations() int64 { return s.iterations }

// Objective returns the current basis's bound on the optimum.
func (s *Solver) Objective() float64 { return s.objective }

// Values returns the columns' values, valid until s next changes.
func (s *Solver) Values() []float64 {
	s.applyMoves()
	for at, v := range s.varAt {
		if v >= 0 {
			s.x[v] = s.basics[at].x
		}
	}
	s.factor.ops += int64(len(s.varAt))
	return s.x[:s.cols]
}

// IsBasic reports whether a column, or a slack numbered after them, is basic.
func (s *Solver) IsBasic(v int32) bool { return s.pos[v] != nonbasic }

// Norm returns the squared norm of a basic variable's row of the basis inverse.
func (s *Solver) Norm(v int32) float64 { return s.basics[s.pos[v]].weight }

// Fix confines a column to one value.
func (s *Solver) Fix(col int32, value float64) {
	if s.probe.open {
		s.probe.fixed = append(s.probe.fixed, col)
	} else {
		s.live.fixed++
	}
	s.lo[col], s.hi[col], s.dir[col] = value, value, 0
	if at := s.pos[col]; at >= 0 {
		s.basics[at].lo, s.basics[at].hi = value, value
		s.suspect(at)
	} else {
		s.move(col, value)
	}
}

// SetBounds gives a column any bounds. [Solver.Load] must follow.
func (s *Solver) SetBounds(col int32, lo, hi float64) { s.lo[col], s.hi[col] = lo, hi }

// Duals returns the nonzero prices by row, in out's memory.
func (s *Solver) Duals(out []Entry) []Entry {
	s.applyMoves()
	s.solveDuals()
	return s.byRow(out, s.other, 1)
}

// Ray returns, after an infeasible solve, multipliers by row that show it: with
// them as prices and no costs, the bound is negative.
func (s *Solver) Ray(out []Entry) []Entry { return s.byRow(out, s.rho, s.raySign) }

// InverseRow returns a basic variable's row of the basis inverse, by row.
func (s *Solver) InverseRow(v int32, out []Entry) []Entry {
	s.applyMoves()
	s.factor.put(s.pos[v], 1)
	s.other = s.factor.solveTransposed(s.other, s.rowAt)
	return s.byRow(out, s.other, 1)
}

func (s *Solver) byRow(out, byPosition []Entry, scale float64) []Entry {
	out = out[:0]
	for _, e := range byPosition {
		out = append(out, Entry{s.rowAt[e.Index], scale * e.Value})
	}
	return out
}

// solveDuals leaves the prices by position in s.other.
func (s *Solver) solveDuals() {
	for at, v := range s.varAt {
		if v >= 0 && s.cost[v] != 0 {
			s.factor.put(int32(at), s.cost[v])
		}
	}
	s.other = s.factor.solveTransposed(s.other, s.rowAt)
}

// putColumn adds a multiple of a variable's column to the next solve.
func (s *Solver) putColumn(v int32, scale float64) {
	if v >= s.cols {
		s.factor.put(s.home[v-s.cols], -scale)
		return
	}
	for _, e := range s.p.cols.line(v) {
		if at := s.home[e.Index]; at >= 0 {
			s.factor.put(at, scale*e.Value)
		}
	}
}

// move gives a nonbasic variable a new value. The basics follow at the next applyMoves.
func (s *Solver) move(v int32, to float64) {
	if step := to - s.x[v]; step != 0 {
		s.x[v] = to
		s.objective += float64(step * s.reduced[v])
		s.putColumn(v, step)
		s.moved = true
	}
}

func (s *Solver) applyMoves() {
	if !s.moved {
		return
	}
	s.moved = false
	s.other = s.factor.solve(s.other)
	for _, e := range s.other {
		s.basics[e.Index].x -= e.Value
		s.suspect(e.Index)
	}
}

// excess returns how far b lies outside its bounds, if that is positive.
func (b *basic) excess() float64 {
	if b.x > b.hi {
		return b.x - b.hi
	}
	return b.lo - b.x
}

// suspect lists a position if it is out of bounds.
func (s *Solver) suspect(at int32) {
	if b := &s.basics[at]; (b.x < b.lo-primalTolerance || b.x > b.hi+primalTolerance) && !s.listed[at] {
		s.listed[at] = true
		s.suspects = append(s.suspects, at)
	}
}

// rest puts a nonbasic variable at its upper or lower bound.
func (s *Solver) rest(v int32, upper bool) {
	s.pos[v], s.x[v], s.dir[v] = nonbasic, s.lo[v], 1
	if upper {
		s.x[v], s.dir[v] = s.hi[v], -1
	}
	if s.lo[v] == s.hi[v] {
		s.dir[v] = 0
	}
}

// appendBasic gives a variable the position that the factor has just added.
func (s *Solver) appendBasic(v int32, x, weight float64, row int32) {
	at := int32(len(s.basics))
	s.pos[v], s.dir[v], s.reduced[v] = at, 0, 0
	s.basics = append(s.basics, basic{x, s.lo[v], s.hi[v], weight})
	s.varAt, s.rowAt = append(s.varAt, v), append(s.rowAt, row)
	s.suspect(at)
}
