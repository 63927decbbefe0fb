package search

// Improving a solution by solving its neighbourhoods.
//
// A neighbourhood is the columns of the rows nearest to a random one. All others
// keep their values, and branch and cut solves what is left. The size grows while
// that succeeds within a fixed effort, and shrinks when it does not. This is for
// long runs, in which the tree is too large to lead to the best solutions; its
// share of the work rises with each success, and fades with each failure.
// Fresh dives are mixed in, which reach solutions that are far from the best so far.
//
// Source: large neighbourhood search; Shaw, 1998.

import (
	"context"
	"math/rand/v2"

	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	firstColumns, leastColumns = 200, 10
	// neighbourhoodWork is the effort that one neighbourhood may take.
	neighbourhoodWork = 4_000_000
	// The share starts at 1, is mostShare after a success, and fades by a factor
	// with each failure.
	leastShare, mostShare, fading = 0.05, 2, 0.95
	// frontierWindow is how many of the nearest rows the next is drawn from.
	frontierWindow = 8
)

// roamer is the state of the neighbourhood search.
type roamer struct {
	columns float64 // in the next neighbourhood
	share   float64 // of the other methods' work
	credit  float64 // the work that it is owed
	hunter  *hunter // on the whole program; it gets a third of that work
}

func newRoamer(rootWork int64) roamer {
	return roamer{columns: firstColumns, share: 1, credit: -headStart * float64(rootWork)}
}

// neighbourhood is the outcome of solving one.
type neighbourhood struct {
	better []bool // or nil
	solved bool
	work   int64
}

// roam looks for better solutions, for its share of work that was done elsewhere.
func (s *stage) roam(work int64) {
	r := &s.roamer
	for r.credit += float64(r.share * float64(work)); r.credit > 0 && !s.over(); {
		weight, work := s.weight, s.work
		if r.hunter == nil {
			r.hunter = newHunter(s.root)
		}
		switch {
		case r.hunter != nil && (r.hunter.credit >= 0 || s.best == nil):
			found, spent := r.hunter.dives(s, s.weight+1)
			s.offer(found[0])
			s.offer(found[1])
			r.hunter.credit -= spent
		case s.best != nil:
			s.solveNeighbourhoods()
			if r.hunter != nil {
				r.hunter.credit += (s.work - work) / 2
			}
		default:
			return
		}
		r.credit -= float64(s.work - work)
		r.share = max(leastShare, r.share*fading)
		if s.weight > weight {
			r.share = mostShare
		}
	}
}

// solveNeighbourhoods solves one on each lane.
func (s *stage) solveNeighbourhoods() {
	r := &s.roamer
	r.columns = min(r.columns, float64(s.p.Cols()))
	var pair [2]neighbourhood
	s.inPairs(func(i int) { pair[i] = solveAround(s.ctx, s.p, s.best, around(s.p, s.random(i), int(r.columns))) })
	for _, n := range pair {
		s.offer(n.better)
		s.work += n.work
		if n.solved {
			r.columns *= 1.1
		} else {
			r.columns = max(r.columns/1.2, leastColumns)
		}
	}
}

// around marks about so many columns, taking whole rows outward from a random
// column in a random order.
func around(p *program.Program, rng *rand.Rand, columns int) []bool {
	marked, seen := make([]bool, p.Cols()), make([]bool, p.Rows())
	var frontier []program.Row
	mark := func(c program.Col) {
		if marked[c] {
			return
		}
		marked[c] = true
		columns--
		for _, u := range p.Uses(c) {
			if !seen[u.Row] {
				seen[u.Row], frontier = true, append(frontier, u.Row)
			}
		}
	}
	for columns > 0 {
		if len(frontier) == 0 {
			mark(program.Col(rng.IntN(p.Cols())))
			continue
		}
		i := rng.IntN(min(len(frontier), frontierWindow))
		row := frontier[i]
		frontier[i], frontier = frontier[0], frontier[1:]
		for _, t := range p.Terms(row) {
			mark(t.Col)
		}
	}
	return marked
}

// solveAround looks for a better solution that differs only in the marked columns.
func solveAround(ctx context.Context, p *program.Program, best, marked []bool) neighbourhood {
	a := program.NewPartial(p)
	for c, in := range best {
		if !marked[c] && in {
			a.Fix(program.Col(c), program.In)
		} else if !marked[c] {
			a.Fix(program.Col(c), program.Out)
		}
	}
	red, _ := a.Reduce() // feasible, since best is a completion
	res := cuts.Solve(ctx, red.Program, cuts.Options{
		Least: program.Total(p.Weights, best) + 1 - red.Offset, HasLeast: true,
		Hint: red.Project(best), Threads: 1, Work: neighbourhoodWork + 100*int64(p.Size()),
	})
	n := neighbourhood{solved: res.Proved, work: res.Work + 10_000 + 30*int64(p.Size())}
	if res.Found {
		n.better = red.Lift(res.Chosen)
	}
	return n
}
