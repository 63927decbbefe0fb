package bipartite

// Whatever cuts a solve short, what it claims must be so.

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// falseClaim compares the status, the bound and the draw with what is defined.
func falseClaim(p *Problem, r Solution, all []allocation, winner allocation) string {
	if r.Status == dmatch.Optimal || r.Status == dmatch.Infeasible {
		if r.Draw == Proved && !slices.Equal(allocationOf(p, r), winner) {
			return fmt.Sprintf("%v is not the draw %v", allocationOf(p, r), winner)
		}
		return disagreement(p, r, all)
	}
	best, _ := bestOf(p, r.Objectives, all)
	for _, al := range best {
		if weight := merit(p, []Objective{Weight}, al)[0]; weight > int(r.Bound) {
			return fmt.Sprintf("the bound is %d, but a best allocation weighs %d", r.Bound, weight)
		}
	}
	if r.Found() {
		return inconsistency(p, r)
	}
	return ""
}

// sloppily does the least that dmatch.Solve may do when it is stopped: it finds some
// solution or none, and the tightest true bound.
func sloppily(rng *rand.Rand, inst dmatch.Instance, opts dmatch.Options) (dmatch.Solution, error) {
	best, err := dmatch.Solve(context.Background(), inst, dmatch.Options{Threads: 1})
	if err != nil || !best.Found() || opts.Start == nil && rng.IntN(4) == 0 {
		return dmatch.Solution{Bound: best.Bound}, err
	}
	shuffled := *inst.Graph
	shuffled.Edges = slices.Clone(shuffled.Edges)
	for i := range shuffled.Edges {
		shuffled.Edges[i].Weight = graph.Weight(rng.IntN(9) - 3)
	}
	some, err := dmatch.Solve(context.Background(), dmatch.Instance{Graph: &shuffled}, dmatch.Options{Threads: 1})
	return dmatch.Solution{Status: dmatch.Feasible, Edges: some.Edges, Bound: best.Bound}, err
}

// Each query in turn is answered sloppily: that one alone, as a gap or a limit on work may
// have it, or all from there on, as when the context ends.
func TestClaimsHoldWhicheverQueryIsCutShort(t *testing.T) {
	check := func(p *Problem, opts Options, rng *rand.Rand) string {
		objectives, _ := objectivesFor(p, opts.Objectives)
		all, winner := defined(p, objectives, opts.Seed)
		for cut, queries := 0, 1; cut/2 < queries; cut++ {
			ctx, cancel := context.WithCancel(t.Context())
			s, _ := newSolver(p, opts)
			queries = 0
			s.engine = func(_ context.Context, inst dmatch.Instance, opts dmatch.Options) (dmatch.Solution, error) {
				queries++
				// Without the work for its draw, filling starts from another allocation.
				if queries-1 == cut/2 && (cut%2 == 1 || p.Fill && opts.WorkLimit > 0) {
					cancel()
				}
				if queries-1 == cut/2 || ctx.Err() != nil {
					return sloppily(rng, inst, opts)
				}
				return dmatch.Solve(t.Context(), inst, opts)
			}
			r, err := s.solve(ctx, p)
			cancel()
			if err != nil {
				return err.Error()
			}
			if fault := falseClaim(p, r, all, winner); fault != "" {
				return fmt.Sprintf("cut %d: %s", cut, fault)
			}
		}
		return ""
	}
	forRandomProblems(t, 1000, func(p *Problem, opts Options, rng *rand.Rand) string {
		p.Fill = rng.IntN(3) == 0
		return check(p, opts, rng)
	})
	// Here the first draw decides whether filling can open the larger post.
	p := &Problem{Fill: true, Posts: []Post{{Name: "P", Min: 3, Max: 4}, {Name: "Q", Max: 1}}, Applicants: []Applicant{
		{Name: "a", Choices: Ranking(1)}, {Name: "b", Choices: Ranking(1)}, {Name: "c", Choices: Ranking(1)}, {Name: "d", Choices: Ranking(1, 0)},
	}}
	for seed := range uint64(20) {
		if fault := check(p, Options{Seed: seed}, rand.New(rand.NewPCG(seed, 8))); fault != "" {
			t.Fatalf("seed %d: %s", seed, fault)
		}
	}
}

// A fuse is a context that ends when it has been asked so many times whether it has.
type fuse struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func (f *fuse) Err() error {
	if f.left.Add(-1) < 0 {
		f.cancel()
	}
	return f.Context.Err()
}

func TestClaimsHoldWheneverTheContextEnds(t *testing.T) {
	forRandomProblems(t, 300, func(p *Problem, opts Options, rng *rand.Rand) string {
		p.Fill, opts.Gap = rng.IntN(3) == 0, []float64{0, 0.3}[rng.IntN(2)]
		objectives, _ := objectivesFor(p, opts.Objectives)
		all, winner := defined(p, objectives, opts.Seed)
		for length, ended := int64(0), true; ended; length += 1 + length/16 {
			ctx, cancel := context.WithCancel(t.Context())
			f := &fuse{Context: ctx, cancel: cancel}
			f.left.Store(length)
			r, err := Solve(f, p, opts)
			ended = ctx.Err() != nil
			cancel()
			if err != nil {
				return err.Error()
			}
			if fault := falseClaim(p, r, all, winner); fault != "" {
				return fmt.Sprintf("after %d: %s", length, fault)
			}
		}
		return ""
	})
}

// Small problems are solved exactly whatever the gap, so these are larger.
func TestAGapLeavesTrueClaims(t *testing.T) {
	lists := [][]Objective{{Weight, Generous, Minimax}, {Weight, Minimax}, {Minimax, Weight}, {Size, Weight}, {Greedy, Weight}}
	unproved := 0
	for seed := range uint64(2 * len(lists)) {
		p, opts := courses(150, seed, seed%2 == 1), Options{Objectives: lists[seed/2]}
		best := solved(t, p, opts)
		opts.Gap = 0.1
		r := solved(t, p, opts)
		unproved += int(countIf(r.Status != dmatch.Optimal))
		if r.Bound < best.Weight || r.Status == dmatch.Optimal && r.Weight != best.Weight {
			t.Errorf("seed %d: %v, weight %d and bound %d, where the best weighs %d", seed, r.Status, r.Weight, r.Bound, best.Weight)
		}
	}
	if unproved == 0 {
		t.Error("the gap stopped no search")
	}
}

// Forty people are content with either of two rooms, or are filled into one.
func TestTiesAreSpread(t *testing.T) {
	for _, kind := range []string{"listed", "teams", "filled"} {
		for _, want := range []Draw{Proved, ThisBuild} {
			p := &Problem{Posts: []Post{{Name: "East", Max: 99}, {Name: "West", Max: 99}}, Fill: kind == "filled"}
			for i := range 40 {
				a := Applicant{Name: fmt.Sprint("a", i)}
				if !p.Fill {
					a.Choices = []Choice{{Post: 0, Rank: 1}, {Post: 1, Rank: 1}}
				}
				if kind == "teams" {
					a.Team = fmt.Sprint("t", i/2)
				}
				p.Applicants = append(p.Applicants, a)
			}
			s, _ := newSolver(p, Options{Seed: 1})
			if want == ThisBuild {
				s.limits = noProof
			}
			r, err := s.solve(t.Context(), p)
			if loads := p.loads(r.Placements); err != nil || r.Status != dmatch.Optimal || r.Draw != want || slices.Min(loads) < 10 || len(r.Unplaced) > 0 {
				t.Errorf("%s: %v with the draw %v and the sizes %v, %v", kind, r.Status, r.Draw, loads, err)
			}
		}
	}
}

// noProof leaves the draw no work for its first step, and no limit on the others.
var noProof = drawLimits{work: -1}

// A draw that is not proved still keeps every rule and objective.
func TestADrawAmongFewerKeepsTheOptimum(t *testing.T) {
	forRandomProblems(t, 1000, func(p *Problem, opts Options, rng *rand.Rand) string {
		s, _ := newSolver(p, opts)
		s.limits = drawLimits{work: 1}
		s.engine = func(ctx context.Context, inst dmatch.Instance, opts dmatch.Options) (dmatch.Solution, error) {
			sol, err := dmatch.Solve(ctx, inst, opts)
			if opts.WorkLimit > 0 && sol.Status == dmatch.Optimal && rng.IntN(2) == 0 {
				sol.Status = dmatch.Feasible
			}
			return sol, err
		}
		r, err := s.solve(t.Context(), p)
		if err != nil || len(r.Placements) > 0 && r.Draw != ThisBuild {
			return fmt.Sprintf("the draw is %v, %v", r.Draw, err)
		}
		return disagreement(p, r, everyAllocation(p))
	})
}

// The head start leaves one of a chain of applicants out. The search for Size is stopped just
// as it has placed that one too, by giving everyone else their worst choice.
func TestAStoppedSearchDoesNotBuyAPlaceWithAllTheWishes(t *testing.T) {
	const count = 40
	p := &Problem{Posts: make([]Post, count+1)}
	p.Posts[count] = Post{Min: 2, Max: 2} // a gap, so that there is a head start
	for i := range PostID(count) {
		p.Posts[i].Max = 1
		p.Applicants = append(p.Applicants, Applicant{Choices: Ranking(i, i+1)})
	}
	p.Applicants[count-1].Choices = Ranking(0)
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, _ := newSolver(p, Options{})
	s.engine = func(_ context.Context, inst dmatch.Instance, opts dmatch.Options) (dmatch.Solution, error) {
		sol, err := dmatch.Solve(t.Context(), inst, opts)
		if opts.Start != nil {
			cancel()
			sol.Status = dmatch.Feasible
		}
		return sol, err
	}
	if r, err := s.solve(ctx, p); err != nil || r.Status != dmatch.Feasible || r.Weight != 2*(count-1) {
		t.Errorf("%v with %d places and the weight %d, %v", r.Status, len(r.Placements), r.Weight, err)
	}
}
