package decomp

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/algo/dp"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// DefaultMemoryLimit is the memory that tables may take unless
// [SolveOptions.MemoryLimit] says otherwise: 2 GiB.
const DefaultMemoryLimit int64 = 2 << 30

// SolveOptions steer the dynamic program. The zero value maximises, on all cores.
type SolveOptions struct {
	// Minimize asks for the lightest solution instead of the heaviest.
	Minimize bool
	// Decomposition is the one to use. If it is nil, cheaper ones are sought for
	// an eighth of the predicted work. Groups are not in it: each joins the bags
	// between its members and bag 0.
	Decomposition *Decomposition
	// MemoryLimit is the most bytes that the tables may take. 0 means
	// [DefaultMemoryLimit], and more than 64 GiB counts as that.
	MemoryLimit int64
	// WorkLimit is the most [Cost.Work] to accept, or 0 for any. With a limit, a
	// graph that is far too wide is refused after a few passes over its edges, and
	// at most a thousandth of the limit goes into improving the decomposition.
	WorkLimit float64
	// Seed picks the random choices in planning.
	Seed uint64
	// TieSeed, unless it is 0, draws which of several optima is found. It costs nothing.
	TieSeed uint64
	// Threads is the most cores to use; 0 means all. No result depends on it.
	Threads int
}

// Cost is what the dynamic program is predicted to take.
type Cost struct {
	// Width is that of the decomposition as the tables use it. A group counts as
	// a vertex, and a vertex that allows every degree does not count.
	Width int
	// Work is roughly the time on one core of a current processor, in nanoseconds.
	Work float64
	// Bytes is the most memory that the tables take at once, on one core. Further
	// cores are used as far as the memory limit has room for their tables.
	Bytes float64
}

// Solution is the result of the dynamic program.
type Solution struct {
	// Feasible says whether any set of edges meets all the domains. If so, Edges
	// is an optimal one, in increasing order.
	Feasible bool
	Weight   graph.Weight
	Edges    []graph.EdgeID
	// Times says how often each of Edges is used. It is nil if each is used once.
	Times []int
}

// TooWideError refuses a graph for which no decomposition was found within the
// limits. It matches [errors.ErrUnsupported].
type TooWideError struct {
	// Cost is that of the best decomposition found.
	Cost Cost
	// AtLeast says that planning stopped once the limits were out of reach, so
	// that the full figures would be higher.
	AtLeast bool

	limits dp.Limits
}

// Error names the width, and the memory or the work that is needed.
func (e *TooWideError) Error() string {
	orMore := ""
	if e.AtLeast {
		orMore = " or more"
	}
	need := fmt.Sprintf("its tables need %s%s, and the memory limit is %s", formatBytes(e.Cost.Bytes), orMore, formatBytes(e.limits.Bytes))
	if e.Cost.Bytes <= e.limits.Bytes {
		need = fmt.Sprintf("its tables take %.2g steps%s, and the limit is %.2g", e.Cost.Work, orMore, e.limits.Work)
	}
	return fmt.Sprintf("the best tree decomposition found has width %d%s: %s", e.Cost.Width, orMore, need)
}

// Is reports whether target is [errors.ErrUnsupported].
func (e *TooWideError) Is(target error) bool { return target == errors.ErrUnsupported }

// formatBytes writes a size in units that are powers of 1024.
func formatBytes(size float64) string {
	scaled := size
	for _, unit := range [...]string{"bytes", "KB", "MB", "GB", "TB", "PB"} {
		if scaled < 999.5 {
			return fmt.Sprintf("%.3g %s", scaled, unit)
		}
		scaled /= 1024
	}
	return fmt.Sprintf("about 10^%.0f bytes", math.Log10(min(size, math.MaxFloat64)))
}

// Plan is the dynamic program for one graph, ready to run and with its cost
// known. It keeps no reference to the graph, and may be solved any number of
// times, also at once.
type Plan struct {
	plan     *dp.Plan
	minimize bool
	origins  *copies.Origins // a pointer, so that a Plan stays comparable
}

// NewPlan chooses a decomposition and predicts its cost, in memory linear in the
// size of the graph. It returns a [*TooWideError] if the cost passes a limit, and
// a [*ViolationError] if the given decomposition is not one of g.
// If ctx ends first, it returns the context's error.
//
// An edge with a capacity counts as so many parallel edges as are [graph.Graph.Usable].
// If those alone pass a limit, the error matches [errors.ErrUnsupported].
func NewPlan(ctx context.Context, g *graph.Graph, opts SolveOptions) (_ *Plan, err error) {
	defer parallel.Recover(&err)
	if err := g.Validate(); err != nil {
		return nil, err
	}
	limits := dp.Limits{Work: math.Inf(1), Bytes: float64(min(DefaultMemoryLimit, dp.MaxBytes))}
	if opts.WorkLimit > 0 {
		limits.Work = opts.WorkLimit
	}
	if opts.MemoryLimit > 0 {
		limits.Bytes = float64(min(opts.MemoryLimit, dp.MaxBytes))
	}
	if err := affordCopies(g, limits); err != nil {
		return nil, err
	}
	expansion := copies.Expand(g)
	plan, err := newPlan(ctx, expansion.Graph, opts, limits)
	if refusal, ok := errors.AsType[*dp.Refusal](err); ok {
		err = &TooWideError{Cost(refusal.Cost), refusal.AtLeast, limits}
	}
	if err != nil {
		return nil, err
	}
	return &Plan{plan, opts.Minimize, new(expansion.Origins)}, nil
}

// affordCopies refuses capacities for whose copies there is no memory, or no work, to plan.
func affordCopies(g *graph.Graph, limits dp.Limits) error {
	const bytesPerCopy, workPerCopy = 500, 100
	count := copies.Count(g)
	added := float64(count - int64(len(g.Edges)))
	if added*bytesPerCopy <= limits.Bytes && added*workPerCopy <= limits.Work {
		return nil
	}
	return errkind.Errorf(errors.ErrUnsupported,
		"the DP decides each use of an edge by itself, and the capacities allow %d, too many for its limits", count)
}

func newPlan(ctx context.Context, g *graph.Graph, opts SolveOptions, limits dp.Limits) (*dp.Plan, error) {
	var order []graph.Vertex
	var err error
	if opts.Decomposition == nil {
		err = dp.Screen(ctx, g, limits)
	} else {
		order, err = opts.Decomposition.eliminationOrder(g)
		for group := range g.Groups {
			order = append(order, graph.Vertex(g.Order()+group))
		}
	}
	if err != nil {
		return nil, err
	}
	p := program.FromGraph(g)
	if opts.Minimize {
		for c, w := range p.Weights {
			p.Weights[c] = -w
		}
	}
	return dp.NewPlan(ctx, p, dp.Options{
		Limits: limits, Order: order, Seed: opts.Seed, TieSeed: opts.TieSeed, Threads: cores(opts.Threads),
	})
}

func cores(threads int) int {
	if threads > 0 {
		return threads
	}
	return runtime.GOMAXPROCS(0)
}

// Cost returns what [Plan.Solve] is predicted to take.
func (p *Plan) Cost() Cost {
	if p == nil || p.plan == nil {
		return Cost{}
	}
	return Cost(p.plan.Cost())
}

// Solve runs the dynamic program. If ctx ends first, it returns the context's error.
// A plan that does not come from [NewPlan] is an error that matches [graph.ErrInvalid].
func (p *Plan) Solve(ctx context.Context) (_ Solution, err error) {
	defer parallel.Recover(&err)
	if p == nil || p.plan == nil {
		return Solution{}, errkind.Errorf(graph.ErrInvalid, "the plan is empty: make one with NewPlan")
	}
	found, err := p.plan.Solve(ctx)
	solution := Solution{Feasible: found.Feasible, Weight: found.Weight}
	if p.minimize {
		solution.Weight = -solution.Weight
	}
	for id, chosen := range found.Chosen {
		if chosen {
			solution.Edges = append(solution.Edges, graph.EdgeID(id))
		}
	}
	if found.Feasible {
		choice := p.origins.Gather(solution.Edges)
		solution.Edges, solution.Times = choice.Edges, choice.Times
	}
	return solution, err
}

// Solve finds an optimal set of edges that gives every vertex and group of g an
// allowed degree. It is [NewPlan] followed by [Plan.Solve].
func Solve(ctx context.Context, g *graph.Graph, opts SolveOptions) (Solution, error) {
	plan, err := NewPlan(ctx, g, opts)
	if err != nil {
		return Solution{}, err
	}
	return plan.Solve(ctx)
}
