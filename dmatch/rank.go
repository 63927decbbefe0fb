package dmatch

// Solutions in order, by the partition of Lawler, "A procedure for computing the K best
// solutions to discrete optimization problems and its application to the shortest path
// problem".
//
// Once the best solution x of a region has been given out, the rest of that region is cut into
// disjoint sectors: for each edge of x in turn, the solutions that use it less and the earlier
// ones no less; then, for each edge with room, those that use it more, the earlier ones no
// more, and none less. So the sectors always hold every solution that has not been given out,
// each once. A sector is solved only when nothing known ties with the last solution, and the
// best of all solved sectors comes next. Each solution thus costs at most one solve for each
// edge of the one before, and one for each edge that has room at both ends.

import (
	"context"
	"errors"
	"iter"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// Rank yields the distinct solutions of an instance, best first in its objectives and
// tiebreaks. It works only as far as the caller reads, so stopping at the first worse
// solution lists all optima. The first is what [Solve] returns, and it alone has a certificate
// or a conflict, and reports progress.
//
// Here the status [Optimal] says that no solution still to come is better. Any other status
// ends the sequence, as an error does. [Infeasible] can only come first. [Feasible] and
// [Unknown] say that ctx or a limit stopped the run: the former holds the best further
// solution that is known, whose place is not proved. If the last status is Optimal, there are
// no more solutions.
//
// The limits in opts are for the whole sequence, from its start. [Options.Gap] is ignored.
func Rank(ctx context.Context, inst Instance, opts Options) iter.Seq2[Solution, error] {
	opts.Gap = 0
	return func(yield func(Solution, error) bool) {
		r := &ranking{}
		defer r.release()
		for {
			sol, ok, err := r.advance(ctx, inst, opts)
			if !ok || !yield(sol, err) || err != nil || sol.Status != Optimal {
				return
			}
		}
	}
}

// ranking is the state of one pass of Rank.
type ranking struct {
	*series
	first, last Solution

	// These run the factor engine's own ranking, where that applies.
	pull func() (factor.Solution, error, bool)
	stop func()

	sums      Instance  // what a sector is solved for, or first solved for
	component []int32   // by edge; nil if the components are not independent
	solved    []*sector // not yet given out, the best last
	given     []*sector // with sectors that are still to be solved, the latest last
}

// sector is a region and its best solution.
type sector struct {
	parent *sector
	index  int // of the parent's cut that it lies beyond
	gains  []graph.Weight
	// changes turn the parent's solution into this one. They are far shorter than a solution.
	changes []use
	// Once the solution is given out, cuts divide the rest. So many of their sectors are solved.
	cuts []cut
	done int
}

// use is how often a solution uses an edge.
type use struct {
	edge  graph.EdgeID
	times int32
}

// cut sets apart the solutions that use an edge less often than another does, or more often.
type cut struct {
	use
	more bool
}

func (r *ranking) release() {
	if r.stop != nil {
		r.stop()
	}
}

// advance returns the next solution, or false if there is none. It does not call the caller's
// code, whose panics are not to become errors.
func (r *ranking) advance(ctx context.Context, inst Instance, opts Options) (_ Solution, ok bool, err error) {
	defer func() { ok = ok || err != nil }()
	defer parallel.Recover(&err)
	if r.series == nil {
		if opts.Algorithm == Greedy {
			return Solution{}, true, unsupportedf("greedy is not exact, so it cannot rank solutions")
		}
		r.series, err = newSeries(ctx, inst, opts)
		if err != nil {
			return Solution{}, true, err
		}
		sol, err := r.optimum(ctx)
		r.first, r.last = sol, sol
		r.first.Edges, r.first.Times = slices.Clone(sol.Edges), slices.Clone(sol.Times) // the caller may change its own
		return sol, true, err
	}
	if r.pull == nil && r.sums.Graph == nil {
		r.prepare(ctx)
	}
	next := r.nextBySectors
	if r.pull != nil {
		next = r.nextByFactor
	}
	r.last, ok, err = next(ctx)
	return r.last, ok, err
}

// prepare chooses between the factor engine's ranking and the sectors.
func (r *ranking) prepare(ctx context.Context) {
	inst := r.inst
	if slices.Contains(inst.Objectives, ByBottleneck) {
		r.sums = inst.beforeBottleneck()
	} else {
		r.sums = inst.summed(inst.order(), inst.Tiebreaks, 0)
		if g, opts := r.forFactor(); g != nil {
			r.pull, r.stop = iter.Pull2(factor.Rank(ctx, g, opts))
			return
		}
		r.component = make([]int32, len(inst.Graph.Edges))
		for i, part := range presolve.Propagate(inst.Graph).Split(presolve.Apart) {
			for id := range graph.EdgeID(len(part.Graph.Edges)) {
				r.component[part.Edge(id)] = int32(i + 1)
			}
		}
	}
	r.giveOut(r.newSector(nil, r.first.choice(), make(copies.Counts, len(inst.Graph.Edges))))
}

// forFactor returns a graph whose solutions the factor engine ranks as the objectives do, or nil.
func (r *ranking) forFactor() (*graph.Graph, factor.Options) {
	if !r.mayUseFactor() || factor.Applies(r.inst.Graph) != nil {
		return nil, factor.Options{}
	}
	if objective, ok := r.inst.factorObjective(); ok {
		opts := r.factorOptions(r.inst.Minimize)
		opts.Objective = objective
		return r.inst.Graph, opts
	}
	return r.sums.fold(presolve.Whole(r.sums.Graph)), r.factorOptions(r.sums.Minimize)
}

func (r *ranking) nextByFactor(ctx context.Context) (Solution, bool, error) {
	for {
		next, err, ok := r.pull()
		c := choice{Edges: next.Edges, Times: next.Times}
		switch {
		case !ok:
			return Solution{}, false, nil
		case err != nil && errors.Is(err, ctx.Err()):
			return r.stopped(nil), true, nil
		case err != nil:
			return Solution{}, true, err
		case !c.Equal(r.first.choice()):
			sol, err := r.proved(c)
			return sol, true, err
		}
	}
}

// stopped returns the last item of a run that ends early, with the best known solution if any.
func (r *ranking) stopped(best *sector) Solution {
	sol := Solution{Status: Unknown, Bound: r.last.Bound}
	if r.last.Objective == ByBottleneck && len(r.last.Edges) == 0 {
		sol.Bound = r.inst.sign() * graph.MaxWeight
	}
	if best != nil {
		c := r.solution(best).Choice()
		sol.Status, sol.Edges, sol.Times = Feasible, c.Edges, c.Times
	}
	return r.restate(sol)
}

func (r *ranking) nextBySectors(ctx context.Context) (Solution, bool, error) {
	for len(r.given) > 0 {
		parent := r.given[len(r.given)-1]
		if best := r.best(); best != nil && slices.Equal(best.gains, parent.gains) {
			break
		}
		if parent.done == len(parent.cuts) {
			r.given = r.given[:len(r.given)-1]
			continue
		}
		settled, err := r.solveNextSector(ctx, parent)
		if err != nil {
			return Solution{}, true, err
		}
		if !settled {
			return r.stopped(r.best()), true, nil
		}
	}
	best := r.best()
	if best == nil {
		return Solution{}, false, nil
	}
	r.solved = r.solved[:len(r.solved)-1]
	sol, err := r.proved(r.giveOut(best))
	return sol, true, err
}

func (r *ranking) best() *sector {
	if len(r.solved) == 0 {
		return nil
	}
	return r.solved[len(r.solved)-1]
}

// solveNextSector adds the best solution beyond a parent's next cut to those that are solved. It
// reports whether that is proved the best, or that there is none.
func (r *ranking) solveNextSector(ctx context.Context, parent *sector) (settled bool, err error) {
	within, before := r.region(&sector{parent: parent, index: parent.done}), r.solution(parent)
	// The parent's solution is still the best in the components that the cut is not in.
	for id, component := range r.component {
		if component != r.component[parent.cuts[parent.done].edge] {
			within.least[id], within.most[id] = before[id], before[id]
		}
	}
	sol, err := r.bestIn(ctx, r.sums, within)
	if sol.Found() {
		p := r.newSector(parent, sol.choice(), before)
		at, _ := slices.BinarySearchFunc(r.solved, p,
			func(a, b *sector) int { return slices.Compare(a.gains, b.gains) })
		r.solved, settled = slices.Insert(r.solved, at, p), slices.Equal(p.gains, parent.gains)
	}
	parent.done++
	return settled || sol.Status == Optimal || sol.Status == Infeasible, err
}

// newSector returns the sector beyond a parent's next cut, with its solution.
func (r *ranking) newSector(parent *sector, best choice, before copies.Counts) *sector {
	p := &sector{parent: parent, gains: r.inst.gains(best)}
	if parent != nil {
		p.index = parent.done
	}
	for id, times := range best.Counts(r.inst.Graph) {
		if times != before[id] {
			p.changes = append(p.changes, use{graph.EdgeID(id), times - before[id]})
		}
	}
	return p
}

func (r *ranking) solution(p *sector) copies.Counts {
	counts := make(copies.Counts, len(r.inst.Graph.Edges))
	for ; p != nil; p = p.parent {
		for _, change := range p.changes {
			counts[change.edge] += change.times
		}
	}
	return counts
}

func (r *ranking) region(p *sector) region {
	within := everything(r.inst.Graph)
	for ; p.parent != nil; p = p.parent {
		for i, c := range p.parent.cuts[:p.index+1] {
			var beyond int32
			if i == p.index {
				beyond = 1
			}
			if c.more == (i == p.index) {
				within.least[c.edge] = max(within.least[c.edge], c.times+beyond)
			} else {
				within.most[c.edge] = min(within.most[c.edge], c.times-beyond)
			}
		}
	}
	return within
}

// giveOut cuts up the rest of a sector, and returns its solution.
func (r *ranking) giveOut(p *sector) choice {
	g, within, counts := r.inst.Graph, r.region(p), r.solution(p)
	best := counts.Choice()
	for _, id := range best.Edges {
		if counts[id] > within.least[id] {
			p.cuts = append(p.cuts, cut{use{id, counts[id]}, false})
		}
	}
	degrees := best.Degrees(g)
	hasRoom := func(v graph.Vertex) bool { return degrees[v] < g.Domains[v].Max() }
	for id, e := range g.Edges {
		if counts[id] < within.most[id] && hasRoom(e.U) && hasRoom(e.V) {
			p.cuts = append(p.cuts, cut{use{graph.EdgeID(id), counts[id]}, true})
		}
	}
	r.given = append(r.given, p)
	return best
}
