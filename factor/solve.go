package factor

import (
	"context"
	"errors"
	"runtime"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/textio/enum"
	"github.com/gfactor/gfactor/internal/textio/errkind"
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

var objectiveNames = enum.Names[Objective]{"weight", "size", "size,weight"}

// String returns "weight", "size" or "size,weight".
func (o Objective) String() string { return objectiveNames.Of(o) }

// MarshalText writes what [Objective.String] does.
func (o Objective) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads what [Objective.String] writes.
func (o *Objective) UnmarshalText(text []byte) error { return objectiveNames.Parse(text, o) }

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
	if !objectiveNames.Has(o.Objective) {
		return errkind.Errorf(errors.ErrUnsupported, "there is no objective %d", int(o.Objective))
	}
	return nil
}

// Solution is an optimal solution.
type Solution struct {
	Edges []graph.EdgeID // distinct, and in increasing order
	// Times says how often each of Edges is used. It is nil if each is used once, as
	// always in a graph without capacities.
	Times       []int
	Weight      graph.Weight // the total, with each edge counted as often as it is used
	Certificate *Certificate
}

// times returns how often s uses the i-th of its edges.
func (s Solution) times(i int) int {
	if s.Times == nil {
		return 1
	}
	return s.Times[i]
}

// size returns the number of edges in s, each counted as often as it is used.
func (s Solution) size() (size int64) {
	for i := range s.Edges {
		size += int64(s.times(i))
	}
	return size
}

// weigh returns the total weight of the edges of s.
func (s Solution) weigh(g *graph.Graph) (total graph.Weight) {
	for i, id := range s.Edges {
		total += g.Edges[id].Weight * graph.Weight(s.times(i))
	}
	return total
}

// Solve returns the best set of edges that gives each vertex of g a degree in
// its domain. An edge may be used as often as its [graph.Graph.Capacity] allows, and
// counts that often towards degrees, size and weight.
//
// If there is none, the error is an [*InfeasibleError]. Other errors match
// [graph.ErrInvalid], [errors.ErrUnsupported] (see [Applies]), [ErrOverflow] or
// the error of ctx, which stops the solve within one pass over the edges.
func Solve(ctx context.Context, g *graph.Graph, opts Options) (_ Solution, err error) {
	defer parallel.Recover(&err)
	if err := opts.validate(); err != nil {
		return Solution{}, err
	}
	p, err := newPlan(g)
	if err != nil {
		return Solution{}, err
	}
	if err := ctx.Err(); err != nil {
		return Solution{}, err
	}
	p.threads = opts.Threads
	if p.threads <= 0 {
		p.threads = runtime.GOMAXPROCS(0)
	}
	var r Solution
	proof := new(Certificate)
	switch opts.Objective {
	case ByWeight:
		r, proof.Weight, err = p.solve(ctx, problem.Gain{Scale: opts.sign()})
	default:
		r, proof.Size, err = p.solve(ctx, problem.Gain{Bonus: 1})
		if err == nil && opts.Objective == BySizeThenWeight {
			r, proof.Weight, err = p.solveOfSize(ctx, opts.sign(), r.size())
		}
	}
	if err != nil {
		return Solution{}, err
	}
	r.Weight, r.Certificate = r.weigh(g), proof
	return r, nil
}

// solveOfSize finds the best solution of the greatest size, which is given, by a
// bonus on each edge. One that outweighs all the weights is sure to do, but might
// overflow and would slow the engines, so it grows from a few times the largest.
func (p *plan) solveOfSize(ctx context.Context, scale int64, size int64) (Solution, *Dual, error) {
	const firstBonus, bonusGrowth = 8, 16
	largest := graph.Weight(1)
	for _, e := range p.g.Edges {
		largest = max(largest, e.Weight, -e.Weight)
	}
	for bonus := firstBonus * int64(largest); ; bonus = min(bonusGrowth*bonus, problem.MaxBonus) {
		r, dual, err := p.solve(ctx, problem.Gain{Scale: scale, Bonus: bonus})
		if err != nil || r.size() == size {
			return r, dual, err
		}
		if bonus == problem.MaxBonus {
			return Solution{}, nil, ErrOverflow
		}
	}
}
