package simplex

// This file brings in lazy rows. They are scanned only when all other rows hold,
// at the cost of their coefficients. A row joins with its slack basic, which keeps
// the basis dual feasible.

const (
	// So many violated rows join a factor without a fresh start, or this part of its own if that is more.
	borderLimit, borderDivisor = 40, 32
	lazyTolerance              = 10 * primalTolerance
)

// activate brings in the lazy rows that the current values violate. It reports
// whether there were any, and whether there was room for them.
func (s *Solver) activate() (violated, ok bool) {
	x, found := s.Values(), s.column[:0]
	p, ops := s.p, len(s.home)
	for row, at := range s.home {
		if at >= 0 {
			continue
		}
		sum, line := 0.0, p.rows.line(int32(row))
		for _, a := range line {
			sum += float64(a.Value * x[a.Index])
		}
		if sum > p.hi[row]+lazyTolerance || sum < p.lo[row]-lazyTolerance {
			found = append(found, Entry{int32(row), sum})
			s.lastTight[row] = s.iterations
		}
		ops += 1 + len(line)
	}
	s.column = found
	s.factor.ops += int64(ops)
	room := s.factor.room - s.factor.etas.count()
	most := min(max(borderLimit, s.factor.base/borderDivisor), room)
	switch {
	case len(found) == 0:
		return false, true
	case !s.probe.open && len(found) > most:
		s.refactor(found)
	case room == 0:
		return true, false
	default:
		for _, e := range found[:min(len(found), most)] {
			s.border(e.Index, e.Value)
		}
	}
	return true, true
}

// border adds a row with the given value to the factored basis.
func (s *Solver) border(row int32, value float64) {
	for _, a := range s.p.rows.line(row) {
		if at := s.pos[a.Index]; at >= 0 {
			s.factor.put(at, a.Value)
		}
	}
	s.factor.border()
	s.home[row] = int32(len(s.basics))
	s.appendBasic(s.cols+row, value, s.guessWeight(row), row)
}

// guessWeight estimates the weight of a new row's slack, as if the rows of B⁻¹
// were orthogonal.
func (s *Solver) guessWeight(row int32) float64 {
	weight := 1.0
	for _, a := range s.p.rows.line(row) {
		if at := s.pos[a.Index]; at >= 0 {
			weight += float64(a.Value * a.Value * s.basics[at].weight)
		}
	}
	return weight
}
