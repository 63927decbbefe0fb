package simplex

import "math"

// This file is the dual simplex iteration: steepest-edge choice of the leaving
// variable (Forrest and Goldfarb, 1992), and a ratio test that flips bounds.

const (
	pivotTolerance = 1e-7
	leastWeight    = 1e-4
	searchWindow   = 512 // how many infeasible positions one choice looks at
)

// outcome is what came of one iteration.
type outcome int8

const (
	stepped outcome = iota
	unbounded
	unstable
)

// breakpoint is a dual step length at which a variable's reduced cost changes sign.
type breakpoint struct {
	v            int32
	ratio, alpha float64 // alpha is positive
}

// Solve pivots until the basis is optimal, its objective is below cutoff, or
// limit iterations are done.
func (s *Solver) Solve(cutoff float64, limit int) Status {
	s.settle()
	for ; ; limit-- {
		if s.objective < cutoff {
			return CutOff
		}
		if s.probe.open && s.factor.etas.count() >= updateRoom {
			return Unfinished
		}
		if !s.probe.open && s.stale() {
			s.refactor(nil)
		}
		if float64(s.factor.ops-s.scanned) > Par[1]*float64(s.scanCost) {
			s.activate()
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
		if limit <= 0 {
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
	return float64(s.updateCost) > Par[2]*float64(s.factorCost) || s.factor.etas.count() >= updateRoom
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
		if seen++; best < 0 || excess*excess > score*b.weight {
			best, score = at, excess*excess/b.weight
		}
	}
	s.suspects, s.cursor = list, 0
	if len(list) > searchWindow {
		s.cursor = i
	}
	s.factor.ops += int64(3 * seen)
	return best
}

// unshift makes one dual step after which the basic variable at a position can
// take back a shift of its cost.
func (s *Solver) unshift(at int32, shift float64) { s.iterate(at, shift > 0, shift) }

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
	s.rho = f.solveTransposed(s.rho, s.rowAt)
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
	if !(math.Abs(pivot-alpha) <= 1e-6*math.Abs(alpha)) {
		return unstable
	}
	s.flip()
	if s.reduced[entering]*float64(s.dir[entering]) > 0 {
		s.cost[entering] -= s.reduced[entering]
		s.reduced[entering] = 0
	}
	step, dualStep := (s.basics[at].x-target)/pivot, s.reduced[entering]/alpha
	s.objective += step * s.reduced[entering]
	s.stepDuals(dualStep)
	weight := s.stepPrimals(step, pivot)

	f.replace(at, pivot)
	s.basics[at], s.varAt[at] = basic{weight: 1}, -1
	s.rest(leaving, upper)
	s.reduced[leaving] = own - dualStep
	s.appendBasic(entering, s.x[entering]+step, weight, -1)
	s.Iterations++
	if entering >= s.cols {
		s.lastTight[entering-s.cols] = s.Iterations
	}
	s.updateCost += int64(len(f.etas.entries) + 2*len(f.links) + 6*f.etas.count())
	f.ops += 100
	return stepped
}

// computePivotRow multiplies rho into the columns that can move.
func (s *Solver) computePivotRow() {
	alpha, dir, touched, row := s.alpha, s.dir, s.touched, s.pivotRow[:cap(s.pivotRow)]
	count, n, ops := 0, 0, 0
	dense := 8*len(s.rho) > s.factor.base
	for _, y := range s.rho {
		i := s.rowAt[y.Index]
		row[n] = Entry{s.cols + i, -y.Value}
		n += int(dir[s.cols+i] & 1)
		line := s.p.rows.line(i)
		ops += 4 + len(line)
		if dense {
			for _, a := range line {
				alpha[a.Index] += y.Value * a.Value
			}
			continue
		}
		for _, a := range line {
			old := alpha[a.Index]
			touched[count] = a.Index
			count += btoi(math.Float64bits(old) == 0)
			// The tiny term keeps a sum that cancels from being listed twice.
			alpha[a.Index] = old + y.Value*a.Value + 1e-100
		}
	}
	if dense {
		for v, a := range alpha[:s.cols] {
			row[n] = Entry{int32(v), a}
			n += int(dir[v]) & btoi(math.Abs(a) > tiny)
		}
		clear(alpha[:s.cols])
		ops += int(s.cols)
	}
	for _, v := range touched[:count] {
		row[n] = Entry{v, alpha[v]}
		n += int(dir[v]) & btoi(math.Abs(alpha[v]) > tiny)
		alpha[v] = 0
	}
	s.pivotRow = row[:n]
	s.factor.ops += int64(ops + 2*count + 4*n)
}

func btoi(b bool) int {
	if b {
		return 1
	}
	return 0
}

// ratioTest walks the breakpoints while the bound still falls, at first by slope
// for each unit of step. It lists those passed in s.flips, and returns the one at
// which it stops with its entry in the pivot row, or -1 if none comes before longest.
func (s *Solver) ratioTest(sign, slope, longest float64) (entering int32, alpha float64) {
	breaks, reach := s.breaks[:0], longest
	for _, e := range s.pivotRow {
		dir := float64(s.dir[e.Index])
		a, room := sign*dir*e.Value, -dir*s.reduced[e.Index]
		if btoi(a > pivotTolerance)&btoi(room <= reach*a) == 0 {
			continue
		}
		breaks = append(breaks, breakpoint{e.Index, room / a, a})
		if a*(s.hi[e.Index]-s.lo[e.Index]) >= slope {
			reach = min(reach, (max(room, 0)+s.dualTolerance)/a)
		}
	}
	kept := 0
	for _, b := range breaks {
		breaks[kept] = b
		kept += btoi(b.ratio <= reach*(1+1e-12))
	}
	s.breaks, breaks, s.flips = breaks, breaks[:kept], s.flips[:0]
	for i := len(breaks)/2 - 1; i >= 0; i-- {
		siftDown(breaks, i)
	}
	s.factor.ops += int64(10 * len(s.breaks))
	// Popped breakpoints collect behind the heap, the latest first.
	for n := len(breaks); n > 0; {
		b := breaks[0]
		n--
		breaks[0], breaks[n] = breaks[n], b
		siftDown(breaks[:n], 0)
		if slope -= b.alpha * (s.hi[b.v] - s.lo[b.v]); slope <= primalTolerance {
			b = s.steadiest(breaks, n)
			return b.v, sign * float64(s.dir[b.v]) * b.alpha
		}
	}
	for _, b := range breaks {
		s.flips = append(s.flips, b.v)
	}
	return -1, 0
}

// steadiest picks a large pivot at or near breaks[last], where the slope turned,
// and lists the breakpoints before it in s.flips.
func (s *Solver) steadiest(breaks []breakpoint, last int) breakpoint {
	largest := 0.0
	for _, b := range breaks[last:] {
		largest = max(largest, b.alpha)
	}
	at := last
	for breaks[at].alpha < 0.05*largest {
		at++
	}
	best := breaks[at]
	if at == last { // Harris: a later one will do, if those skipped stay within tolerance.
		reach := best.ratio + s.dualTolerance/best.alpha
		for _, b := range breaks[:last] {
			reach = min(reach, b.ratio+s.dualTolerance/b.alpha)
		}
		for _, b := range breaks[:last] {
			if b.ratio <= reach && b.alpha > best.alpha {
				best = b
			}
		}
	}
	for _, b := range breaks[at+1:] {
		if (best.ratio-b.ratio)*b.alpha > s.dualTolerance {
			s.flips = append(s.flips, b.v)
		}
	}
	return best
}

func siftDown(heap []breakpoint, i int) {
	for child := 2*i + 1; child < len(heap); i, child = child, 2*child+1 {
		if child+1 < len(heap) && heap[child+1].ratio < heap[child].ratio {
			child++
		}
		if heap[i].ratio <= heap[child].ratio {
			return
		}
		heap[i], heap[child] = heap[child], heap[i]
	}
}

// flip moves the variables in s.flips to their other bounds.
func (s *Solver) flip() {
	for _, v := range s.flips {
		if s.dir[v] = -s.dir[v]; s.dir[v] > 0 {
			s.move(v, s.lo[v])
		} else {
			s.move(v, s.hi[v])
		}
	}
	s.settle()
}

func (s *Solver) stepDuals(step float64) {
	for _, e := range s.pivotRow {
		s.reduced[e.Index] -= step * e.Value
	}
}

// stepPrimals moves the basics along the entering column and updates their
// weights. It returns the entering variable's weight.
func (s *Solver) stepPrimals(step, pivot float64) float64 {
	norm := 0.0
	for _, e := range s.rho {
		norm += e.Value * e.Value
		s.factor.put(e.Index, e.Value)
	}
	s.other = s.factor.solve(s.other)
	for _, e := range s.other {
		s.dense[e.Index] = e.Value
	}
	inverse := 1 / pivot
	for _, e := range s.column {
		b, ratio := &s.basics[e.Index], e.Value*inverse
		b.x -= step * e.Value
		if b.weight += ratio * (ratio*norm - 2*s.dense[e.Index]); !(b.weight > leastWeight) {
			b.weight = max(leastWeight, ratio*ratio*norm)
		}
		s.suspect(e.Index)
	}
	for _, e := range s.other {
		s.dense[e.Index] = 0
	}
	s.factor.ops += int64(4*len(s.column) + 2*len(s.other) + 2*len(s.rho))
	return max(norm*inverse*inverse, leastWeight)
}
