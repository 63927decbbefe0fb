package factor

import (
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/graph"
)

// Objective says what makes one solution better than another.
type Objective int

const (
	// ByWeight asks for the heaviest solution, or the lightest.
	ByWeight Objective = iota
	// BySize asks for the most edges, whatever they weigh.
	BySize
	// BySizeThenWeight asks for the heaviest, or the lightest, of the solutions
	// with the most edges.
	BySizeThenWeight
)

// Options says what to optimise. The zero value asks for the heaviest solution.
type Options struct {
	Objective Objective
	// Minimize prefers lighter solutions to heavier ones. Size is always maximised.
	Minimize bool
	// Threads limits the cores used; 0 means all. It never changes the result.
	Threads int
}

// sign is what turns a weight into something to maximise.
func (o Options) sign() int64 {
	if o.Minimize {
		return -1
	}
	return 1
}

func (o Options) validate() error {
	if o.Objective < ByWeight || o.Objective > BySizeThenWeight {
		return fmt.Errorf("there is no objective %d: %w", o.Objective, errors.ErrUnsupported)
	}
	return nil
}

// Result is an optimal solution.
type Result struct {
	Edges       []graph.EdgeID // in increasing order
	Weight      graph.Weight   // their total
	Certificate *Certificate
}

// Solve returns the best set of edges that gives each vertex of g a degree in
// its domain.
//
// If there is none, the error is an [*InfeasibleError]. Other errors match
// [graph.ErrInvalid], [errors.ErrUnsupported] (see [Applies]), [ErrOverflow] or
// the error of ctx, which stops the solve within milliseconds.
func Solve(ctx context.Context, g *graph.Graph, opts Options) (Result, error) {
	if err := opts.validate(); err != nil {
		return Result{}, err
	}
	p, err := newPlan(g)
	if err != nil {
		return Result{}, err
	}
	if err := ctx.Err(); err != nil {
		return Result{}, err
	}
	if p.threads = opts.Threads; p.threads <= 0 {
		p.threads = runtime.GOMAXPROCS(0)
	}
	r := Result{Certificate: new(Certificate)}
	if opts.Objective != ByWeight {
		if r.Edges, r.Certificate.Size, err = p.solve(ctx, gain{0, 1}); err != nil {
			return Result{}, err
		}
	}
	if opts.Objective != BySize {
		size, each := len(r.Edges), gain{opts.sign(), 0}
		if opts.Objective == BySizeThenWeight {
			each.bonus = p.bonus()
		}
		if r.Edges, r.Certificate.Weight, err = p.solve(ctx, each); err != nil {
			return Result{}, err
		}
		if len(r.Edges) < size {
			return Result{}, ErrOverflow
		}
	}
	for _, id := range r.Edges {
		r.Weight += g.Edges[id].Weight
	}
	return r, nil
}

// gain is what an edge is worth: scale times its weight, plus bonus.
type gain struct{ scale, bonus int64 }

func (f gain) of(e graph.Edge) int64 { return f.scale*int64(e.Weight) + f.bonus }

// bonus returns a gain for each edge that outweighs any difference in weight, or
// else the largest that the engines can take, which nearly always does too.
func (p *plan) bonus() int64 {
	bonus := int64(1)
	for _, e := range p.g.Edges {
		bonus += int64(max(e.Weight, -e.Weight))
	}
	if p.sides != nil {
		bonus = min(bonus, int64(graph.MaxTotalWeight)/int64(len(p.g.Edges)+1))
	}
	return min(bonus, blossom.MaxGain-int64(graph.MaxWeight))
}

// solve gives each engine its part of the graph, and joins their answers.
func (p *plan) solve(ctx context.Context, each gain) ([]graph.EdgeID, *Dual, error) {
	switch {
	case p.hopeless != nil:
		return nil, nil, infeasible(p.g, p.hopeless)
	case p.sides == nil:
		return p.solveGeneral(ctx, each, p.ranges, p.g.Edges)
	}
	chosen, dual, err := p.solveFlow(ctx, each)
	if err != nil || !p.mixed {
		return chosen, dual, err
	}
	ranges := make([]blossom.Range, len(p.ranges))
	for v, r := range p.ranges {
		if p.sides[v] == neither {
			ranges[v] = r
		}
	}
	var edges []graph.Edge
	var ids []graph.EdgeID
	for id, e := range p.g.Edges {
		if p.sides[e.U] == neither {
			edges, ids = append(edges, e), append(ids, graph.EdgeID(id))
		}
	}
	more, whole, err := p.solveGeneral(ctx, each, ranges, edges)
	if err != nil {
		return nil, nil, err
	}
	for _, id := range more {
		chosen = append(chosen, ids[id])
	}
	slices.Sort(chosen)
	for i := range whole.Teeth {
		whole.Teeth[i].Edge = ids[whole.Teeth[i].Edge]
	}
	for v, side := range p.sides {
		if side != neither {
			whole.Vertices[v] = dual.Vertices[v]
		}
	}
	whole.Groups = dual.Groups
	return chosen, whole, nil
}

// solveGeneral runs the blossom engine.
func (p *plan) solveGeneral(ctx context.Context, each gain, ranges []blossom.Range, edges []graph.Edge) ([]graph.EdgeID, *Dual, error) {
	s, err := blossom.Solve(ctx, blossom.Problem{Ranges: ranges, Edges: edges, Scale: each.scale, Bonus: each.bonus, Threads: p.threads})
	switch {
	case errors.Is(err, blossom.ErrOverflow):
		return nil, nil, ErrOverflow
	case err != nil:
		return nil, nil, err
	case s.Infeasible:
		return nil, nil, infeasible(p.g, &Barrier{Short: s.Short, Full: s.Full})
	}
	dual := &Dual{Bonus: each.bonus, Vertices: s.Duals, Innermost: s.Innermost}
	dual.OddSets = slices.Grow(dual.OddSets, len(s.Sets))
	for _, set := range s.Sets {
		dual.OddSets = append(dual.OddSets, OddSet(set))
	}
	dual.Teeth = slices.Grow(dual.Teeth, len(s.Teeth))
	for _, end := range s.Teeth {
		dual.Teeth = append(dual.Teeth, Tooth(end))
	}
	return s.Edges, dual, nil
}
