package estimate

import "github.com/gfactor/gfactor/factor/internal/problem"

// sweepGroups moves each group's dual, as if its members' followed at their best.
// A member then fills the group with its best edges: those up to its lower
// bound whatever the price, and those up to its upper bound if they pay.
func (s *Estimator) sweepGroups(eighths int64) (owed int64) {
	for i, group := range s.groups {
		offers, r := s.offers[:0], group.Range
		for _, v := range group.Members {
			own, keys := s.ranges[v], s.keysOf(s.arcsAt(int(v)))
			if own.Hi > 0 {
				ranked(keys, int(own.Hi), s.duals[v])
			}
			keys = keys[:own.Hi]
			if own.Lo > 0 {
				ranked(keys, int(own.Lo), s.duals[v])
			}
			offers = append(offers, keys[own.Lo:]...)
			r.Lo, r.Hi = r.Lo-own.Lo, r.Hi-own.Lo
		}
		s.offers = offers
		if size := int32(len(offers)); size > 0 && r.Hi > 0 && r.Lo <= size {
			r = problem.Range{Lo: max(r.Lo, 0), Hi: min(r.Hi, size)}
			y := s.groupDuals[i]
			lo, hi, wrong := intervalOfMany(offers, r, y, 0)
			s.groupDuals[i] = relaxed(y, lo, hi, 0, r, eighths)
			owed += int64(wrong) * int64(len(offers))
		}
		for _, v := range group.Members {
			s.floors[v] = s.groupDuals[i]
		}
	}
	return owed
}
