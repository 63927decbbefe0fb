package dmatch

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/dmatch/internal/stats"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// task is a part of the instance, the engine that it goes to, and the best that
// is known of it.
type task struct {
	presolve.Part
	route

	score
	chosen choice // of the part's graph, if found
	// proved says that chosen is best in every objective, or, unless found, that
	// there is no solution.
	proved bool
	nodes  int64
	spent  int64 // the search's work
	// methods has a record for each engine and method that has worked on it.
	methods stats.Table
	bounded bool // the score has a bound, as it does once the task is opened
	// proof is the factor engine's, if it is for all the objectives as they stand.
	proof *factor.Certificate

	reported score // as the meter last counted it
}

// score is how good a solution is and can be. A gain is a weight times the
// instance's sign, so more is always better.
type score struct {
	found       bool
	gain, bound graph.Weight
}

// gap returns how far the gain may be from the best, as a share of the bound.
func (sc score) gap() float64 {
	if !sc.found {
		return math.Inf(1)
	}
	return float64(abs(sc.bound-sc.gain)) / float64(max(1, abs(sc.bound)))
}

func abs(w graph.Weight) graph.Weight { return max(w, -w) }

func (t *task) size() int { return len(t.Graph.Edges) }

func (t *task) infeasible() bool { return t.proved && !t.found }

// offer keeps a solution of the part if it is the first, or gains more.
func (t *task) offer(c choice, sign graph.Weight) {
	if gain := sign * c.Weigh(t.Graph); !t.found || gain > t.gain {
		t.found, t.chosen, t.gain = true, c, gain
	}
}

// settle records an engine's proved optimum.
func (t *task) settle(c choice, sign graph.Weight) {
	gain := sign * c.Weigh(t.Graph)
	t.score, t.chosen, t.proved = score{true, gain, gain}, c, true
}

// shareOf returns a part's share of a solution of the instance.
func shareOf(p presolve.Part, counts copies.Counts) (share choice) {
	for id := range graph.EdgeID(len(p.Graph.Edges)) {
		share.Add(id, int(counts[p.Edge(id)]))
	}
	return share
}

// inParallel calls do for each i below n, on at most so many threads, and returns
// an error that does not depend on timing. An item with more than half of the total
// size runs last and has all the threads; the others run largest first.
func inParallel(threads, n int, size func(i int) int, do func(i, threads int) error) error {
	order, total := make([]int, n), 0
	for i := range order {
		order[i] = i
		total += size(i)
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(size(j), size(i)) })
	shared := order
	if n > 0 && 2*size(order[0]) > total {
		shared = order[1:]
	}
	errs := make([]error, n)
	workers := min(threads, len(shared))
	parallel.Each(workers, len(shared), func(k int) { errs[shared[k]] = do(shared[k], threads/workers) })
	if len(shared) < n && cmp.Or(errs...) == nil {
		return do(order[0], threads)
	}
	return cmp.Or(errs...)
}
