package factor

import (
	"context"
	"errors"
	"runtime"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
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
	// Seed varies which of several optima is found. Any but 0 takes a further, smaller solve.
	Seed uint64
}

func (o Options) threads() int {
	if o.Threads <= 0 {
		return runtime.GOMAXPROCS(0)
	}
	return o.Threads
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
func Solve(ctx context.Context, g *graph.Graph, opts Options) (Solution, error) {
	return SolveInOrder(ctx, g, opts)
}

func validate(g *graph.Graph, opts Options, tiebreaks [][]graph.Weight) error {
	if err := g.Validate(); err != nil {
		return err
	}
	if err := opts.validate(); err != nil {
		return err
	}
	return validateTiebreaks(g, tiebreaks)
}

// prepare checks the arguments of a call, and returns its plan.
func prepare(ctx context.Context, g *graph.Graph, opts Options, tiebreaks [][]graph.Weight) (*plan, error) {
	if err := validate(g, opts, tiebreaks); err != nil {
		return nil, err
	}
	p, err := newPlan(g, opts.threads())
	if err != nil {
		return nil, err
	}
	return p, ctx.Err()
}

// answer returns an optimum with its certificate.
func (p *plan) answer(ctx context.Context, opts Options, tiebreaks [][]graph.Weight) (Solution, error) {
	// A bonus gives size and weight a certificate that needs no ties. But smaller solutions
	// may tie with the best, so nothing can be chosen among its optima.
	byBonus, first := opts.Objective == BySizeThenWeight && len(tiebreaks) == 0 && opts.Seed == 0, opts
	if byBonus {
		first.Objective = BySize
	}
	last, proof, err := p.inOrder(ctx, first, tiebreaks)
	switch {
	case err != nil:
	case byBonus:
		last, err = last.ofSameSize(ctx, opts.sign())
	case opts.Seed != 0:
		last, err = last.draw(ctx, opts.Seed)
	}
	if err != nil {
		return Solution{}, err
	}
	if byBonus {
		proof.Weight = dualOf(last.best, last.gain)
	}
	r := last.solution(p.g)
	r.Certificate = proof
	return r, nil
}

// ofSameSize finds the best solution of the greatest size, which s has, by a
// bonus on each edge. One that outweighs all the weights is sure to do, but might
// overflow and would slow the engines, so it grows from a few times the largest.
func (s *stage) ofSameSize(ctx context.Context, scale int64) (_ *stage, err error) {
	const firstBonus, bonusGrowth = 8, 16
	largest := graph.Weight(1)
	for _, e := range s.g.Edges {
		largest = max(largest, e.Weight, -e.Weight)
	}
	next, size := &stage{plan: s.plan}, s.solution(s.g).size()
	for bonus := firstBonus * int64(largest); ; bonus = min(bonusGrowth*bonus, problem.MaxBonus) {
		next.gain = problem.Gain{Scale: scale, Bonus: bonus}
		next.best, err = s.solve(ctx, next.gain)
		if err != nil || next.solution(s.g).size() == size {
			return next, err
		}
		if bonus == problem.MaxBonus {
			return nil, ErrOverflow
		}
	}
}
