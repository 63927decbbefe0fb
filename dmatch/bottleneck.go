package dmatch

// The bottleneck, by the threshold method of Edmonds and Fulkerson.
//
// The objectives before it are solved first. A floor on the edges' gains is attainable if
// those objectives reach the same optimum without the edges below it, and bisection over the
// distinct gains finds the highest such floor in O(log m) solves. One more solve, above that
// floor, settles the objectives that follow. At every moment the solution at hand is best in
// the earlier objectives, so a run that is stopped has a solution and a true bound.

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// beforeBottleneck returns the objectives that come before it, as sums.
func (inst Instance) beforeBottleneck() Instance {
	return inst.summed(inst.Objectives[:slices.Index(inst.Objectives, ByBottleneck)], nil, 0)
}

// optimumByBottleneck is optimum for objectives that include the bottleneck.
func (s *series) optimumByBottleneck(ctx context.Context) (Solution, error) {
	inst, opts := s.inst, s.later()
	isFirst := inst.Objectives[0] == ByBottleneck
	opts.Start, opts.StartTimes = s.opts.Start, s.opts.StartTimes
	if !isFirst {
		opts.Gap, opts.Progress = s.opts.Gap, s.opts.Progress
	}
	sol, err := solveByWeight(ctx, inst.beforeBottleneck(), opts, true)
	if err != nil {
		return Solution{}, err
	}
	s.count(sol)
	if sol.Status == Infeasible && s.opts.Certificate {
		opts.Certificate, opts.Progress = true, nil
		refuted, err := solveByWeight(ctx, Instance{Graph: inst.Graph, Minimize: inst.Minimize}, opts, false)
		if refuted.Certificate.Status() == Infeasible {
			sol.Certificate = refuted.Certificate
		}
		return s.restate(sol), err
	}
	sol, err = s.raiseFloor(ctx, everything(inst.Graph), sol, isFirst)
	if err != nil {
		return Solution{}, err
	}
	start := choice{Edges: s.opts.Start, Times: s.opts.StartTimes}
	if start.Edges != nil && sol.Status == Feasible && slices.Compare(inst.gains(start), inst.gains(sol.choice())) > 0 {
		start = start.Counts(inst.Graph).Choice()
		sol.Edges, sol.Times = start.Edges, start.Times
	}
	sol = s.restate(sol)
	s.report(sol)
	err = s.attachCertificate(ctx, &sol)
	return sol, err
}

// floors returns, in increasing order, the worst gains that a solution in r may have.
func (inst Instance) floors(r region) []graph.Weight {
	floors, highest := make([]graph.Weight, 0, len(r.most)+1), noEdge
	for id, e := range inst.Graph.Edges {
		if r.most[id] > 0 {
			floors = append(floors, inst.sign()*e.Weight)
		}
		if r.least[id] > 0 {
			highest = min(highest, inst.sign()*e.Weight)
		}
	}
	if _, err := verify(inst.Graph, choice{}); err == nil {
		floors = append(floors, noEdge)
	}
	slices.Sort(floors)
	end, _ := slices.BinarySearch(floors, highest+1)
	return slices.Compact(floors[:end])
}

// raiseFloor goes on from the outcome of solving the objectives before the bottleneck in a
// region, to the outcome for all objectives. It reports its progress if asked to.
func (s *series) raiseFloor(ctx context.Context, r region, sol Solution, reports bool) (Solution, error) {
	inst, floors := s.inst, s.inst.floors(r)
	isFirst, earlier := inst.Objectives[0] == ByBottleneck, inst.beforeBottleneck()
	if top := len(floors) - 1; isFirst && top >= 0 && floors[top] == noEdge {
		return Solution{Status: Optimal}, nil
	}
	target := earlier.gains(sol.choice())
	for { // no solution is best in the earlier objectives and has a floor beyond these
		if isFirst && len(floors) > 0 {
			sol.Bound = inst.sign() * floors[len(floors)-1]
		}
		if sol.Status != Optimal {
			return sol, nil
		}
		if reports && s.opts.Progress != nil {
			s.opts.Progress(Progress{true, inst.worstWeight(sol.choice()), sol.Bound})
		}
		next, _ := slices.BinarySearch(floors, inst.worstGain(sol.choice())+1)
		if next == len(floors) {
			return s.finishAboveFloor(ctx, r, sol)
		}
		middle := (next + len(floors)) / 2
		probe, err := s.solveIn(ctx, earlier, r.above(inst, floors[middle]), nil)
		switch {
		case err != nil:
			return Solution{}, err
		case attains(probe, earlier, target):
			sol.Edges, sol.Times = probe.Edges, probe.Times
		case fallsShort(probe, earlier, target):
			floors = floors[:middle]
		default:
			sol.Status = Feasible
		}
	}
}

// finishAboveFloor optimises what follows the bottleneck, from a solution that is best up to it.
func (s *series) finishAboveFloor(ctx context.Context, r region, sol Solution) (Solution, error) {
	inst, start := s.inst, sol.choice()
	if inst.Objectives[len(inst.Objectives)-1] == ByBottleneck && len(inst.Tiebreaks) == 0 {
		return sol, nil
	}
	sums := inst.summed(inst.withoutBottleneck(), inst.Tiebreaks, 0)
	last, err := s.solveIn(ctx, sums, r.above(inst, inst.worstGain(start)), &start)
	if attains(last, sums, sums.gains(start)) {
		sol.Edges, sol.Times = last.Edges, last.Times
	}
	if last.Status != Optimal {
		sol.Status = Feasible
	}
	return sol, err
}

// bestIn optimises all the objectives within a region.
func (s *series) bestIn(ctx context.Context, sums Instance, r region) (Solution, error) {
	sol, err := s.solveIn(ctx, sums, r, nil)
	if err != nil || !sol.Found() || !slices.Contains(s.inst.Objectives, ByBottleneck) {
		return sol, err
	}
	return s.raiseFloor(ctx, r, sol, false)
}
