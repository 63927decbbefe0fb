package dmatch

// Answers for the parts that no engine finished, and the greedy engine.

import (
	"context"
	"sync"

	"github.com/gfactor/gfactor/dmatch/internal/greedy"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// instantEdges is the most edges on which simplification and greedy are so quick
// that they can run after the time is up.
const instantEdges = 200_000

// solveGreedily is the whole of Solve for the algorithm Greedy.
func (s *solver) solveGreedily(ctx context.Context) (Solution, error) {
	res, err := s.greedy(ctx)
	if err != nil && ctx.Err() == nil {
		return Solution{}, err
	}
	t := s.takeWhole(Greedy)
	s.open(t)
	if err == nil {
		was := t.score
		t.bound = min(t.bound, res.Bound)
		t.offer(choice{Edges: res.Edges}, s.sign)
		t.record(Greedy.String(), 0, was)
	}
	s.fallBack(func() copies.Counts { return nil })
	sol, err := s.assemble()
	sol.Guarantee = res.Guarantee
	if err == nil {
		err = s.attachCertificate(ctx, &sol)
	}
	return sol, err
}

func (s *solver) greedy(ctx context.Context) (greedy.Result, error) {
	if len(s.inst.Graph.Edges) <= instantEdges {
		ctx = context.WithoutCancel(ctx)
	}
	return greedy.Solve(ctx, scaled(s.inst.Graph, s.sign))
}

// prepareGreedy returns a function that gives the greedy solution by edge, or
// nil if greedy does not apply or had no time. On a large instance greedy starts
// at once, beside the search, and counts as progress on the open tasks. Call stop
// in any case.
func (s *solver) prepareGreedy(ctx context.Context, open []*task) (chosen func() copies.Counts, stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	chosen = sync.OnceValue(func() copies.Counts {
		if ctx.Err() != nil && len(s.inst.Graph.Edges) > instantEdges {
			return nil
		}
		if res, err := s.greedy(ctx); err == nil {
			return choice{Edges: res.Edges}.Counts(s.inst.Graph)
		}
		return nil
	})
	var running parallel.Group
	if len(s.inst.Graph.Edges) > instantEdges && !s.probe {
		running.Go(func() { s.announce(chosen(), open) })
		if s.opts.Threads == 1 {
			running.Wait()
		}
	}
	return chosen, func() {
		cancel()
		running.Wait()
	}
}

// announce reports a solution of the instance, unless it is nil, that the tasks will
// fall back on.
func (s *solver) announce(chosen copies.Counts, tasks []*task) {
	if chosen == nil || s.opts.Progress == nil {
		return
	}
	for _, t := range tasks {
		s.meter.update(t, score{true, s.sign * shareOf(t.Part, chosen).Weigh(t.Graph), graph.MaxTotalWeight})
	}
}

// fallBack gives each unfinished task the best of the solutions that cost next
// to nothing. Simplification fixes only edges on which all solutions agree, so
// any solution of the instance restricts to one of each part.
func (s *solver) fallBack(greedy func() copies.Counts) {
	for _, t := range s.tasks {
		if t.proved {
			continue
		}
		was := t.score
		if chosen := greedy(); chosen != nil {
			t.offer(shareOf(t.Part, chosen), s.sign)
		}
		if !t.found || t.gain == 0 {
			for _, edges := range []choice{{}, firstFit(t.Graph, s.sign)} {
				if _, err := verify(t.Graph, edges); err == nil {
					t.offer(edges, s.sign)
				}
			}
		}
		if t.score != was {
			t.record(Greedy.String(), 0, was)
		}
		t.proved = t.found && t.gain == t.bound && len(s.inst.Tiebreaks) == 0
	}
}

// firstFit takes each gainful edge that both its ends have room for, in a few
// passes from the heaviest down. It is a solution wherever domains are
// intervals from 0, and there are no groups.
func firstFit(g *graph.Graph, sign graph.Weight) choice {
	const passes = 4
	var top graph.Weight
	for _, e := range g.Edges {
		top = max(top, sign*e.Weight)
	}
	room := make([]int32, g.Order())
	for v, d := range g.Domains {
		if !d.HasGaps() {
			room[v] = int32(d.Max())
		}
	}
	var chosen choice
	for pass := graph.Weight(passes); pass > 0 && top > 0; pass-- {
		above, upTo := top*(pass-1)/passes, top*pass/passes
		for id, e := range g.Edges {
			if gain := sign * e.Weight; above < gain && gain <= upTo && e.U != e.V && room[e.U] > 0 && room[e.V] > 0 {
				times := min(room[e.U], room[e.V], int32(g.Capacity(graph.EdgeID(id))))
				room[e.U] -= times
				room[e.V] -= times
				chosen.Add(graph.EdgeID(id), int(times))
			}
		}
	}
	return chosen
}
