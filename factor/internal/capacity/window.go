package capacity

// This file turns a fractional optimum into a whole one.
//
// Each edge has a window of a few copies round its amount. The copies below it are taken,
// those above it are left out, and an engine decides the rest. If its duals also hold for
// the copies outside, they prove the answer for the whole problem, and likewise a barrier.
// Otherwise the windows of the offending edges widen, all windows move to the answer, and
// the engine runs again.
//
// Duals hold for every optimum within the windows, and at most one copy of an edge departs from
// the odd sets at each end. So they hold outside a window if such an optimum is three copies clear
// of its end, and each round with a radius of three either finds a better solution or is the last.
//
// If barriers keep failing, the windows first move towards a solution (approach.go), and after
// that all of them double. A barrier has at most n odd components, so it can fail only at a window
// that ends fewer than n copies beyond the fractional amount.

import (
	"context"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

const (
	// clearance is the radius at which an optimum at the centre is sure to be proved.
	clearance = 3
	// overhang is how far a range reaches beyond the degrees that the windows allow. It is
	// even, and no less than clearance, so a vertex's dual holds for the rest of its range.
	overhang = 4
	// widest is the radius beyond which moving a window is cheaper than widening it.
	widest = 16
	// quickBarriers is how many barriers may fail before the windows are moved towards a solution.
	quickBarriers = 2
)

// window is the copies of an edge that an engine decides.
type window struct {
	halves uint32 // twice the amount at the centre
	radius int32
	lo, hi int32 // the least and the greatest amount
}

type windows struct {
	*problem.Problem
	of      []window // by edge
	relaxed problem.Duals
}

func newWindows(p *problem.Problem, halves []uint32, relaxed problem.Duals) *windows {
	w := &windows{Problem: p, of: make([]window, len(p.Edges)), relaxed: relaxed}
	for id := range w.of {
		w.of[id] = window{halves: halves[id], radius: 2}
	}
	return w
}

func (w *windows) solve(ctx context.Context, unit Engine) (*problem.Solution, error) {
	failed := 0 // barriers
	for least := int32(0); ; least = max(least, min(least, clearance-1)+1) {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		part, ids := w.open(least)
		s, err := unit(part, w.relaxed)
		if err != nil {
			return nil, err
		}
		if s.Infeasible {
			if w.barrierHolds(s.Duals.Vertices) {
				return s, nil
			}
			failed++
			if failed == quickBarriers {
				if err := w.approach(ctx, unit); err != nil {
					return nil, err
				}
			} else if failed > quickBarriers {
				least += min(least, graph.Unbounded-least)
			}
			continue
		}
		amounts := w.amounts(s, ids)
		sets := problem.NewLaminar(s.Sets, s.Innermost)
		if w.dualsHold(s.Duals.Vertices, sets) {
			w.liftTeeth(s, ids, sets)
			s.SetAmounts(amounts)
			s.Relaxed = w.relaxed
			return s, nil
		}
		w.centre(amounts)
	}
}

// centre moves the windows to the given amounts.
func (w *windows) centre(amounts []int32) {
	for id, amount := range amounts {
		w.of[id].halves = 2 * uint32(amount)
	}
}

// open places the windows, with at least the given radius. It returns the problem that
// they leave, and for each of its edges the one that it is a copy of.
func (w *windows) open(least int32) (*problem.Problem, []graph.EdgeID) {
	taken, free := make([]int64, len(w.Ranges)), make([]int64, len(w.Ranges)) // by vertex
	var ids []graph.EdgeID
	for id, e := range w.Edges {
		at := &w.of[id]
		at.radius = max(at.radius, least)
		down, up := int32(at.halves/2), int32((at.halves+1)/2)
		at.lo, at.hi = max(0, down-at.radius), up+min(at.radius, w.Capacities[id]-up)
		for _, v := range [...]graph.Vertex{e.U, e.V} {
			taken[v] += int64(at.lo)
			free[v] += int64(at.hi - at.lo)
		}
		for range at.hi - at.lo {
			ids = append(ids, graph.EdgeID(id))
		}
	}
	plain := problem.Problem{Ranges: make([]problem.Range, len(w.Ranges)), Edges: w.Edges, Gain: w.Gain}
	for v, r := range w.Ranges {
		lo, hi := int64(r.Lo)-taken[v], int64(r.Hi)-taken[v]
		// Both ends move in by an even number, which keeps the steps of two.
		lo += max(0, -overhang-lo) &^ 1
		hi -= max(0, hi-free[v]-overhang) &^ 1
		plain.Ranges[v] = problem.Range{Lo: int32(lo), Hi: int32(hi), ByTwos: r.ByTwos}
	}
	return plain.Restrict(ids), ids
}

// widen doubles the radius of an edge's window, up to a limit.
func (w *windows) widen(id int) {
	at := &w.of[id]
	at.radius = max(clearance, at.radius, 2*min(at.radius, widest/2))
}

// barrierHolds reports whether a barrier of the windows is one of the whole problem, and
// widens the windows that stand in the way.
func (w *windows) barrierHolds(prices []int64) bool {
	holds := true
	for id, e := range w.Edges {
		at, price := w.of[id], prices[e.U]+prices[e.V]
		helps := (price < 0 && at.hi < w.Capacities[id]) || (price > 0 && at.lo > 0)
		joinsComponents := at.lo == at.hi && prices[e.U] == 0 && prices[e.V] == 0
		if helps || joinsComponents {
			w.widen(id)
			holds = false
		}
	}
	return holds
}

// dualsHold reports whether no copy outside the windows would be better the other way, and
// widens the windows where one would.
func (w *windows) dualsHold(duals []int64, sets *problem.Laminar) bool {
	holds := true
	for id, e := range w.Edges {
		at, reduced := w.of[id], 2*w.Gain.Of(e)-duals[e.U]-duals[e.V]
		offends := func(departure int64) bool {
			return (at.lo > 0 && reduced < departure) || (at.hi < w.Capacities[id] && -reduced < departure)
		}
		if offends(sets.Around(e.U)+sets.Around(e.V)) && offends(sets.Between(e.U, e.V)) {
			w.widen(id)
			holds = false
		}
	}
	return holds
}

// amounts returns how often each edge is taken, given a solution of the windows.
func (w *windows) amounts(s *problem.Solution, ids []graph.EdgeID) []int32 {
	amounts := make([]int32, len(w.Edges))
	for id, at := range w.of {
		amounts[id] = at.lo
	}
	for _, taken := range s.Edges {
		amounts[ids[taken]]++
	}
	return amounts
}

// liftTeeth turns the teeth of a solution of the windows into those of the whole problem.
// The copies below a window are teeth at both ends.
func (w *windows) liftTeeth(s *problem.Solution, ids []graph.EdgeID, sets *problem.Laminar) {
	if len(s.Sets) == 0 {
		return
	}
	marked := make([][2]int32, len(w.Edges)) // by edge: the copies in its window, at U and at V
	side := func(id graph.EdgeID, v graph.Vertex) int {
		if w.Edges[id].U == v {
			return 0
		}
		return 1
	}
	for _, end := range s.Teeth {
		id := ids[end.Edge]
		marked[id][side(id, end.Vertex)]++
	}
	s.Teeth = s.Teeth[:0]
	for id, e := range w.Edges {
		below := w.of[id].lo
		s.AddTeeth(sets, graph.EdgeID(id), e, below+marked[id][0] > 0, below+marked[id][1] > 0)
	}
	for i, end := range s.Teeth {
		if times := w.of[end.Edge].lo + marked[end.Edge][side(end.Edge, end.Vertex)]; times < w.Capacities[end.Edge] {
			s.Teeth[i].Times = int(times)
		}
	}
}
