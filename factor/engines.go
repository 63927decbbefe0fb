package factor

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/factor/internal/capacity"
	"github.com/gfactor/gfactor/factor/internal/core"
	"github.com/gfactor/gfactor/factor/internal/estimate"
	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// problem returns the whole of p, for the engines.
func (p *plan) problem(gain problem.Gain) *problem.Problem {
	return &problem.Problem{Ranges: p.ranges, Edges: p.g.Edges, Gain: gain, Groups: p.groups, Capacities: p.capacities}
}

// solve finds the edges of greatest gain, and the duals that prove it.
func (p *plan) solve(ctx context.Context, gain problem.Gain) (*problem.Solution, error) {
	if p.hopeless != nil {
		return nil, infeasible(p.g, p.hopeless)
	}
	if p.keeps {
		p.kept = append(p.kept, level{gain: gain})
	}
	engine := p.solveGeneral
	if p.mixed {
		engine = p.solveMixed
	} else if p.sides != nil {
		engine = p.solveBipartite
	}
	s, err := engine(ctx, p.problem(gain))
	if err != nil {
		return nil, err
	}
	if s.Infeasible {
		b := new(Barrier)
		b.Short, b.Full = problem.BySign[graph.Vertex](s.Duals.Vertices)
		b.ShortGroups, b.FullGroups = problem.BySign[int](s.Duals.Groups)
		return nil, infeasible(p.g, b)
	}
	if p.keeps {
		p.kept[len(p.kept)-1].start = s.Relaxed
	}
	return s, nil
}

// runBlossoms runs the blossom engine, and keeps it if that is asked for and it holds the whole graph.
func (p *plan) runBlossoms(
	ctx context.Context, part *problem.Problem, start func() (problem.Duals, error),
) (*problem.Solution, error) {
	engine, s, err := blossom.Start(ctx, part, start)
	if isWhole := !p.mixed && p.capacities == nil && len(part.Edges) == len(p.g.Edges); p.keeps && isWhole {
		p.kept[len(p.kept)-1].engine = engine
	}
	return s, err
}

// dualOf returns the proof of an optimum for the given gain.
func dualOf(s *problem.Solution, gain problem.Gain) *Dual {
	dual := &Dual{Bonus: gain.Bonus, Vertices: s.Duals.Vertices, Groups: s.Duals.Groups, Innermost: s.Innermost}
	dual.OddSets = slices.Grow(dual.OddSets, len(s.Sets))
	for _, set := range s.Sets {
		dual.OddSets = append(dual.OddSets, OddSet(set))
	}
	dual.Teeth = slices.Grow(dual.Teeth, len(s.Teeth))
	for _, end := range s.Teeth {
		dual.Teeth = append(dual.Teeth, Tooth(end))
	}
	return dual
}

// solution returns a copy of d as the engines hold it, without any edges.
func (d *Dual) solution() *problem.Solution {
	s := &problem.Solution{Innermost: slices.Clone(d.Innermost)}
	s.Duals = problem.Duals{Vertices: slices.Clone(d.Vertices), Groups: slices.Clone(d.Groups)}
	for _, set := range d.OddSets {
		s.Sets = append(s.Sets, problem.OddSet(set))
	}
	for _, tooth := range d.Teeth {
		s.Teeth = append(s.Teeth, problem.End(tooth))
	}
	return s
}

// solveCapacitated solves a problem with capacities: a bipartite one if sides is not nil.
func (p *plan) solveCapacitated(
	ctx context.Context, whole *problem.Problem, sides []network.Side,
) (*problem.Solution, error) {
	unit := func(part *problem.Problem, start problem.Duals) (*problem.Solution, error) {
		switch {
		case sides != nil:
			return p.solveBipartite(ctx, part)
		case start.Vertices == nil:
			return p.solveGeneral(ctx, part)
		}
		return blossom.Solve(ctx, part, func() (problem.Duals, error) { return start, nil })
	}
	return capacity.Solve(ctx, whole, sides, problem.Duals{}, unit)
}

// solveGeneral runs the blossom engine. On a sparse graph, it lays out its arcs
// while another core estimates the duals.
func (p *plan) solveGeneral(ctx context.Context, whole *problem.Problem) (*problem.Solution, error) {
	if whole.Capacities != nil {
		return p.solveCapacitated(ctx, whole, nil)
	}
	const worthAThread = 4096 // edges
	if p.threads == 1 || len(whole.Edges) < worthAThread || core.Pays(whole, p.degrees) {
		return p.fromEstimate(ctx, whole, func(part *problem.Problem, start problem.Duals) (*problem.Solution, error) {
			return p.runBlossoms(ctx, part, func() (problem.Duals, error) { return start, nil })
		})
	}
	start := sync.OnceValues(func() (problem.Duals, error) {
		guess, err := estimate.New(ctx, whole)
		if err != nil {
			return problem.Duals{}, err
		}
		return guess.Duals(), nil
	})
	var estimating parallel.Group
	defer estimating.Wait()
	estimating.Go(func() { _, _ = start() }) // the engine asks again
	return p.runBlossoms(ctx, whole, start)
}

// solveBipartite solves a dense assignment problem as a matrix, and any other as a flow.
func (p *plan) solveBipartite(ctx context.Context, whole *problem.Problem) (*problem.Solution, error) {
	if whole.Capacities != nil {
		return p.solveCapacitated(ctx, whole, p.sides)
	}
	if table := network.Tabulate(whole, p.sides); table != nil {
		s, err := table.Solve(ctx)
		if !errors.Is(err, network.ErrInexact) {
			return s, err
		}
	}
	return p.fromEstimate(ctx, whole, func(part *problem.Problem, start problem.Duals) (*problem.Solution, error) {
		return network.Solve(ctx, part, p.sides, start)
	})
}

// fromEstimate runs an engine from estimated duals, on a core if that pays.
func (p *plan) fromEstimate(ctx context.Context, whole *problem.Problem, engine core.Engine) (*problem.Solution, error) {
	guess, err := estimate.New(ctx, whole)
	switch {
	case err != nil:
		return nil, err
	case core.Pays(whole, p.degrees):
		return core.Solve(ctx, whole, guess, engine)
	}
	return engine(whole, guess.Duals())
}

// solveMixed gives the components with groups to the flow engine and the rest to
// the blossom engine, and joins their answers.
func (p *plan) solveMixed(ctx context.Context, whole *problem.Problem) (*problem.Solution, error) {
	part, ids := p.part(whole, true)
	flow, err := p.solveBipartite(ctx, part)
	if err != nil || flow.Infeasible {
		return flow, err
	}
	flow.Rename(ids)
	part, ids = p.part(whole, false)
	s, err := p.solveGeneral(ctx, part)
	if err != nil || s.Infeasible {
		return s, err
	}
	s.Rename(ids)
	amounts := make([]int32, len(whole.Edges))
	s.AddAmounts(amounts)
	flow.AddAmounts(amounts)
	s.SetAmounts(amounts)
	for v, side := range p.sides {
		if side != network.Neither {
			s.Duals.Vertices[v] = flow.Duals.Vertices[v]
		}
	}
	s.Duals.Groups = flow.Duals.Groups
	return s, nil
}

// part returns the problem on the vertices that have a side, or on the others,
// and the IDs of its edges. The vertices left out keep their numbers.
func (p *plan) part(whole *problem.Problem, sided bool) (*problem.Problem, []graph.EdgeID) {
	var ids []graph.EdgeID
	for id, e := range whole.Edges {
		if (p.sides[e.U] != network.Neither) == sided {
			ids = append(ids, graph.EdgeID(id))
		}
	}
	part := whole.Restrict(ids)
	part.Ranges = make([]problem.Range, len(whole.Ranges))
	for v, side := range p.sides {
		if (side != network.Neither) == sided {
			part.Ranges[v] = whole.Ranges[v]
		}
	}
	if !sided {
		part.Groups = nil
	}
	return part, ids
}
