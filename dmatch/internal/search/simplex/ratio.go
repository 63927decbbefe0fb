package simplex

// This file chooses the entering variable. As the dual step grows, each reduced
// cost that changes sign flips its variable to the other bound and flattens the
// bound's descent; the step ends where the descent does. The breakpoints within
// reach go in a heap, so a test costs the pivot row's length, and a logarithm for
// each flip. Near the end, a large pivot is preferred to the exact one (Harris).

const (
	pivotTolerance = 1e-7  // smaller entries of the pivot row count as 0
	steadyShare    = 0.05  // a step is cut short if its pivot is below this share of one passed
	reachSlack     = 1e-12 // keeps rounding from dropping the breakpoint that set the reach
)

// breakpoint is a dual step length at which a variable's reduced cost changes sign.
type breakpoint struct {
	v            int32
	ratio, alpha float64 // alpha is positive
}

// ratioTest walks the breakpoints while the bound still falls, at first by slope
// for each unit of step. It lists those passed in s.flips, and returns the one at
// which it stops with its entry in the pivot row, or -1 if none comes before longest.
func (s *Solver) ratioTest(sign, slope, longest float64) (entering int32, alpha float64) {
	breaks, reach := s.breaks[:0], longest
	// The step ends no later than the furthest of any breakpoints that use up the slope together.
	dropped, furthest := 0.0, 0.0
	for _, e := range s.pivotRow {
		dir := float64(s.dir[e.Index])
		a, room := sign*dir*e.Value, -dir*s.reduced[e.Index]
		if btoi(a > pivotTolerance)&btoi(room <= reach*a) == 0 {
			continue
		}
		breaks = append(breaks, breakpoint{e.Index, room / a, a})
		drop, end := float64(a*(s.hi[e.Index]-s.lo[e.Index])), (max(room, 0)+s.dualTolerance)/a
		if drop >= slope {
			reach = min(reach, end)
			continue
		}
		dropped, furthest = dropped+drop, max(furthest, end)
		if dropped >= slope {
			reach, dropped, furthest = min(reach, furthest), 0, 0
		}
	}
	kept := 0
	for _, b := range breaks {
		breaks[kept] = b
		kept += btoi(b.ratio <= reach*(1+reachSlack))
	}
	s.breaks, breaks, s.flips = breaks, breaks[:kept], s.flips[:0]
	for i := len(breaks)/2 - 1; i >= 0; i-- {
		siftDown(breaks, i)
	}
	s.factor.ops += int64(breakpointWork * len(s.breaks))
	// Popped breakpoints collect behind the heap, the latest first.
	for n := len(breaks); n > 0; {
		b := breaks[0]
		n--
		breaks[0], breaks[n] = breaks[n], b
		siftDown(breaks[:n], 0)
		slope -= float64(b.alpha * (s.hi[b.v] - s.lo[b.v]))
		if slope <= primalTolerance {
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
	for breaks[at].alpha < steadyShare*largest {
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
