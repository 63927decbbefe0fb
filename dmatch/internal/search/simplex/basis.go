package simplex

// This file saves, installs and refactors a basis, and derives the values and
// reduced costs from it. Any list of places gives a usable basis: dependent
// members are swapped for slacks, and nonbasic variables go to the bound that
// their reduced cost asks for. Each costs a factoring and a pass over the problem.

import "math"

// Place is a variable's part in a saved basis. Values from [Basic] up also hold
// the logarithm of its steepest-edge weight, so that a basis takes a byte a variable.
type Place uint8

// The places of a variable.
const (
	AtLower Place = iota
	AtUpper
	LeftOut // the slack of a lazy row that is not in use
	Basic

	unitWeight = Basic + 64 // basic with weight 1; each step is a quarter of a doubling
)

const (
	idleIterations = 200 // how long a lazy row may be slack before it is left out
	maxMends       = 3   // how often a singular basis is mended before the slacks replace it
	largestShift   = 100 // in dual tolerances: a reduced cost that is more wrong flips its variable
)

// placeOf reads the logarithm from the exponent and the two leading bits of the mantissa.
func placeOf(weight float64) Place {
	steps := int(math.Float64bits(weight)>>50) - 1023<<2
	return Place(min(max(int(unitWeight)+steps, int(Basic)), math.MaxUint8))
}

func (p Place) weight() float64 {
	if p == Basic {
		return 1
	}
	return math.Float64frombits(uint64(int(p)-int(unitWeight)+1023<<2) << 50)
}

// Save returns the basis by variable, in out's memory.
func (s *Solver) Save(out []Place) []Place {
	out = resized(out, len(s.pos))
	for v, at := range s.pos {
		switch {
		case at >= 0:
			out[v] = placeOf(s.basics[at].weight)
		case at == inactive:
			out[v] = LeftOut
		case s.x[v] > s.lo[v]:
			out[v] = AtUpper
		default:
			out[v] = AtLower
		}
	}
	s.factor.ops += int64(copyWork * len(out))
	return out
}

// Load installs a basis, mending it if it is singular or of the wrong size. If it
// is short, the columns that it lacks are nonbasic and the slacks basic or left out.
func (s *Solver) Load(basis []Place) {
	s.install(basis)
	s.recompute()
}

func (s *Solver) install(basis []Place) {
	s.live.current = false
	s.cost = resized(s.cost, len(s.pos))
	clear(s.cost[copy(s.cost, s.p.cost):])
	s.members, s.weights = s.members[:0], s.weights[:0]
	for v := range int32(len(s.pos)) {
		place := AtLower
		if int(v) < len(basis) {
			place = basis[v]
		} else if v >= s.cols {
			place = LeftOut
		}
		switch {
		case place < LeftOut:
			s.rest(v, place == AtUpper)
		case place == LeftOut && v >= s.cols && s.p.lazy[v-s.cols]:
			s.pos[v], s.dir[v] = inactive, 0
		default:
			s.enlist(v, max(place, Basic).weight())
		}
	}
	s.factorMembers()
}

// enlist makes v a member of the basis that is about to be factored.
func (s *Solver) enlist(v int32, weight float64) {
	s.pos[v], s.dir[v] = 0, 0
	s.members, s.weights = append(s.members, v), append(s.weights, weight)
}

// refactor factors the basis afresh, without the lazy rows that have long been
// slack, and with the given violated ones.
func (s *Solver) refactor(violated []Entry) {
	s.members, s.weights = s.members[:0], s.weights[:0]
	for _, e := range violated {
		s.members, s.weights = append(s.members, s.cols+e.Index), append(s.weights, s.guessWeight(e.Index))
	}
	for _, v := range s.members {
		s.pos[v] = 0
	}
	for at, v := range s.varAt {
		b := &s.basics[at]
		switch row := v - s.cols; {
		case v < 0:
		case row >= 0 && s.p.lazy[row] && s.iterations-s.lastTight[row] > idleIterations && b.excess() <= primalTolerance && s.cost[v] == 0:
			s.pos[v] = inactive
		default:
			s.enlist(v, b.weight)
		}
	}
	s.factorMembers()
	s.recompute()
}

// factorMembers makes s.members the basis, swapping dependent ones for slacks.
func (s *Solver) factorMembers() {
	e, before := &s.eliminator, s.factor.ops
	active := s.touched[:0]
	for row := range s.home {
		s.home[row] = -1
		if s.pos[int(s.cols)+row] != inactive {
			s.home[row] = int32(len(active))
			active = append(active, int32(row))
		}
	}
	for attempt := 0; ; attempt++ {
		s.gatherMembers()
		e.run(len(active))
		if len(e.pivots) == len(active) && len(e.pivots) == len(s.members) {
			break
		}
		s.factor.ops += e.ops
		s.mendMembers(active, attempt >= maxMends)
	}
	e.export(&s.factor)
	n := len(active)
	s.basics, s.varAt, s.rowAt = resized(s.basics, n), resized(s.varAt, n), resized(s.rowAt, n)
	s.dense, s.listed = zeroed(s.dense, n+s.factor.room), resized(s.listed, n+s.factor.room)
	for at := range int32(n) {
		v, row := s.members[e.colAt[at]], active[e.rowAt[at]]
		s.pos[v], s.varAt[at], s.home[row], s.rowAt[at] = at, v, at, row
		s.basics[at] = basic{0, s.lo[v], s.hi[v], s.weights[e.colAt[at]]}
	}
	s.moved = false
	s.factorCost, s.updateCost = s.factor.ops-before, 0
}

func (s *Solver) gatherMembers() {
	cols := &s.eliminator.cols
	cols.reset()
	for _, v := range s.members {
		if v >= s.cols {
			cols.add(s.home[v-s.cols], -1)
		} else {
			for _, a := range s.p.cols.line(v) {
				if row := s.home[a.Index]; row >= 0 {
					cols.add(row, a.Value)
				}
			}
		}
		cols.endLine()
	}
}

// mendMembers keeps the members that got a pivot, or none if it gives up, and adds
// the slacks of the other rows.
func (s *Solver) mendMembers(active []int32, giveUp bool) {
	e, kept := &s.eliminator, 0
	for i, v := range s.members {
		if e.colPos[i] < 0 || giveUp {
			s.rest(v, false)
			continue
		}
		s.members[kept], s.weights[kept] = v, s.weights[i]
		kept++
	}
	s.members, s.weights = s.members[:kept], s.weights[:kept]
	for i, row := range active {
		if (e.rowPos[i] < 0 || giveUp) && s.pos[s.cols+row] == nonbasic {
			s.enlist(s.cols+row, 1)
		}
	}
}

// price sets every variable's reduced cost from prices by row.
func (s *Solver) price(prices []Entry) {
	copy(s.reduced, s.cost)
	for _, y := range prices {
		s.reduced[s.cols+y.Index] += y.Value
		line := s.p.rows.line(y.Index)
		for _, a := range line {
			s.reduced[a.Index] -= float64(y.Value * a.Value)
		}
		s.factor.ops += int64(lineWork + len(line))
	}
}

// recompute derives the reduced costs, the values and the objective from a fresh factor.
func (s *Solver) recompute() {
	before := s.factor.ops
	s.solveDuals()
	s.price(s.byRow(s.other, s.other, 1))
	s.objective = 0
	for v, at := range s.pos {
		if at != nonbasic {
			continue
		}
		if wrong := s.reduced[v] * float64(s.dir[v]); wrong > largestShift*s.dualTolerance {
			s.rest(int32(v), s.dir[v] > 0)
		} else if wrong > 0 {
			s.cost[v] -= s.reduced[v]
			s.reduced[v] = 0
		}
		if x := s.x[v]; x != 0 {
			s.putColumn(int32(v), -x)
			s.objective += float64(x * s.cost[v])
		}
	}
	s.other = s.factor.solve(s.other)
	for _, e := range s.other {
		s.basics[e.Index].x = e.Value
		s.objective += float64(e.Value * s.cost[s.varAt[e.Index]])
	}
	s.relist()
	s.factor.ops += int64(updateWork * len(s.pos))
	s.factorCost += s.factor.ops - before
}

func (s *Solver) relist() {
	clear(s.listed)
	s.suspects, s.cursor = s.suspects[:0], 0
	for at := range s.basics {
		s.suspect(int32(at))
	}
}
