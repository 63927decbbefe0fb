package simplex

import "math"

// This file is the dual simplex iteration: steepest-edge choice of the leaving
// variable (Forrest and Goldfarb, 1992), the pivot row, and the step.
//
// Between iterations the basis is dual feasible to within dualTolerance, costs
// being shifted where rounding would break that. An iteration costs three or four
// solves with the factor, and the rows of A that its row of B⁻¹ meets.

const (
	leastWeight   = 1e-4 // the floor of a steepest-edge weight
	searchWindow  = 512  // how many infeasible positions one choice looks at
	pivotMismatch = 1e-6 // how far, relatively, the pivot may differ between its row and its column
	linkShare     = 3    // updates cost a sparse iteration about so many times the links that it follows
)

// outcome is what came of one iteration.
type outcome int8

const (
	stepped outcome = iota
	unbounded
	unstable
)

// Solve pivots until the basis is optimal, its objective is below cutoff, limit
// iterations are done, or halt, which is asked before each, returns true.
func (s *Solver) Solve(cutoff float64, limit int, halt func() bool) Status {
	s.applyMoves()
	for ; ; limit-- {
		if s.objective < cutoff {
			return CutOff
		}
		if s.probe.open && s.factor.etas.count() >= s.factor.room {
			return Unfinished
		}
		if !s.probe.open && s.stale() {
			s.refactor(nil)
		}
		at := s.chooseLeaving()
		if at < 0 {
			violated, ok := s.activate()
			if !violated {
				return Optimal
			}
			if !ok || limit <= 0 {
				return Unfinished
			}
			continue
		}
		if limit <= 0 || halt() {
			return Unfinished
		}
		b := &s.basics[at]
		switch s.iterate(at, b.x > b.hi, 0) {
		case unbounded:
			return Infeasible
		case unstable:
			if s.probe.open || s.factor.etas.count() == 0 {
				return Unfinished
			}
			s.refactor(nil)
		}
	}
}

// stale reports whether the updates have cost as much as a fresh factor would.
func (s *Solver) stale() bool {
	return s.updateCost > s.factorCost || s.factor.etas.count() >= s.factor.room
}

// chooseLeaving returns the position that is furthest out of bounds for its
// weight, or -1 if all are within them.
func (s *Solver) chooseLeaving() int32 {
	best, score := int32(-1), 0.0
	list, i := s.suspects, s.cursor
	seen := 0
	for ; seen < min(len(list), searchWindow); i++ {
		if i >= len(list) {
			i = 0
		}
		at := list[i]
		b := &s.basics[at]
		excess := b.excess()
		if !(excess > primalTolerance) {
			s.listed[at] = false
			list[i] = list[len(list)-1]
			list = list[:len(list)-1]
			i--
			continue
		}
		seen++
		if best < 0 || excess*excess > score*b.weight {
			best, score = at, excess*excess/b.weight
		}
	}
	s.suspects, s.cursor = list, 0
	if len(list) > searchWindow {
		s.cursor = i
	}
	s.factor.ops += int64(testWork * seen)
	return best
}

// iterate sends the variable at a position to its upper or lower bound. If it has
// a reduced cost, own, the step may instead end where that reaches 0.
func (s *Solver) iterate(at int32, upper bool, own float64) outcome {
	f, leaving := &s.factor, s.varAt[at]
	target := s.basics[at].lo
	if upper {
		target = s.basics[at].hi
	}
	excess := s.basics[at].x - target
	sign, longest := math.Copysign(1, excess), math.Inf(1)
	if own != 0 && (sign*own < 0 || math.Abs(excess) <= primalTolerance) {
		sign, longest = -math.Copysign(1, own), math.Abs(own)
	}
	f.put(at, 1)
	before, linkOps := f.ops, f.linkOps
	s.rho = f.solveTransposed(s.rho, s.rowAt)
	f.dense = f.ops-before > int64(denseSolveWork*f.size())
	s.computePivotRow()
	entering, alpha := s.ratioTest(sign, math.Abs(excess), longest)
	if entering < 0 {
		if math.IsInf(longest, 1) {
			s.raySign = -sign
			return unbounded
		}
		s.flip()
		s.stepDuals(own)
		return stepped
	}
	s.putColumn(entering, 1)
	s.column = f.solveEntering(s.column)
	pivot := 0.0
	for _, e := range s.column {
		if e.Index == at {
			pivot = e.Value
			break
		}
	}
	if !(math.Abs(pivot-alpha) <= pivotMismatch*math.Abs(alpha)) {
		return unstable
	}
	s.flip()
	if s.reduced[entering]*float64(s.dir[entering]) > 0 {
		s.cost[entering] -= s.reduced[entering]
		s.reduced[entering] = 0
	}
	step, dualStep := (s.basics[at].x-target)/pivot, s.reduced[entering]/alpha
	s.objective += float64(step * s.reduced[entering])
	s.stepDuals(dualStep)
	weight := s.stepPrimals(step, pivot)

	f.replace(at, pivot)
	s.basics[at], s.varAt[at] = basic{weight: 1}, -1
	s.rest(leaving, upper)
	s.reduced[leaving] = own - dualStep
	s.appendBasic(entering, s.x[entering]+step, weight, -1)
	s.iterations++
	if entering >= s.cols {
		s.lastTight[entering-s.cols] = s.iterations
	}
	if f.dense {
		s.updateCost += int64(len(f.etas.entries) + copyWork*len(f.uLinks.links) + solveLineWork*f.etas.count())
	} else {
		s.updateCost += linkShare*(f.linkOps-linkOps) + int64(f.etas.count()/roomDivisor)
	}
	f.ops += pivotWork
	return stepped
}

// flip moves the variables in s.flips to their other bounds.
func (s *Solver) flip() {
	for _, v := range s.flips {
		s.dir[v] = -s.dir[v]
		if s.dir[v] > 0 {
			s.move(v, s.lo[v])
		} else {
			s.move(v, s.hi[v])
		}
	}
	s.applyMoves()
}

func (s *Solver) stepDuals(step float64) {
	for _, e := range s.pivotRow {
		s.reduced[e.Index] -= float64(step * e.Value)
	}
}

// stepPrimals moves the basics along the entering column and updates their
// weights. It returns the entering variable's weight.
func (s *Solver) stepPrimals(step, pivot float64) float64 {
	norm := 0.0
	for _, e := range s.rho {
		norm += float64(e.Value * e.Value)
		s.factor.put(e.Index, e.Value)
	}
	s.other = s.factor.solve(s.other)
	for _, e := range s.other {
		s.dense[e.Index] = e.Value
	}
	inverse := 1 / pivot
	for _, e := range s.column {
		b, ratio := &s.basics[e.Index], e.Value*inverse
		b.x -= float64(step * e.Value)
		b.weight += float64(ratio * (float64(ratio*norm) - float64(2*s.dense[e.Index])))
		if !(b.weight > leastWeight) {
			b.weight = max(leastWeight, ratio*ratio*norm)
		}
		s.suspect(e.Index)
	}
	for _, e := range s.other {
		s.dense[e.Index] = 0
	}
	s.factor.ops += int64(updateWork*len(s.column) + copyWork*len(s.other) + copyWork*len(s.rho))
	return max(norm*inverse*inverse, leastWeight)
}
