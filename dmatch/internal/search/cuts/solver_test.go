package cuts

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"testing"
	"time"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/generate"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// ample is far more work than any program that a test means to finish needs.
const ample = 3e9

// misguided returns options whose prices are noise, and whose cutoff
// lies near the optimum, with the answer that they call for.
func misguided(rng *rand.Rand, p *program.Program, a answer) (Options, answer) {
	opts := Options{Seed: rng.Uint64(), Work: ample}
	if rng.IntN(3) == 0 {
		opts.Prices = make([]float64, p.Rows()+len(p.ObjectiveConstraints))
		for _, y := range wildPrices(rng, len(opts.Prices)) {
			opts.Prices[y.Index] = y.Value
		}
	}
	if rng.IntN(4) == 0 {
		cutoff := a.best + graph.Weight(rng.IntN(4)-2)
		opts.Cutoff = func() graph.Weight { return cutoff }
		a.feasible = a.feasible && a.best >= cutoff
	}
	return opts, a
}

func TestAgreesWithBruteForce(t *testing.T) {
	for seed, rng := range seeds(3000) {
		g := brute.Random(rng, 13)
		p := program.FromGraph(g)
		best, feasible := brute.Best(g)
		opts, want := misguided(rng, p, answer{best, feasible})
		c := clock.New(t.Context())
		r := Solve(c, p, opts)
		want.provedBy(t, seed, p, r)
		opts.Work = 1 + rng.Int64N(c.Now+1)
		want.allows(t, seed, p, Solve(clock.New(t.Context()), p, opts))
	}
}

func TestObjectiveConstraintsAgreeWithBruteForce(t *testing.T) {
	for seed, rng := range seeds(1500) {
		g := brute.Random(rng, 12)
		tiebreaks := [][]graph.Weight{randomWeights(rng, len(g.Edges)), randomWeights(rng, len(g.Edges))}
		p := program.FromGraph(g)
		for stage, best := range brute.Lexicographic(g, tiebreaks) {
			answer{best, true}.provedBy(t, seed, p, Solve(clock.New(t.Context()), p, Options{}))
			if stage < len(tiebreaks) {
				p.ObjectiveConstraints, p.Weights = append(p.ObjectiveConstraints, program.ObjectiveConstraint{Weights: p.Weights, Least: best}), tiebreaks[stage]
			}
		}
	}
}

// tally counts the results of searches that a rare hard program may outlast.
type tally struct{ all, proved, branched int }

// moderate is the work within which nearly all programs for a tally are proved.
const moderate = 3e7

func (c *tally) solve(t *testing.T, p *program.Program, opts Options) Result {
	watch := clock.New(t.Context())
	r := Solve(watch, p, opts)
	c.all++
	if r.Proved {
		c.proved++
		if watch.Nodes > 10 {
			c.branched++
		}
	}
	return r
}

func (c *tally) check(t *testing.T) {
	t.Helper()
	if 10*c.proved < 9*c.all || c.branched == 0 {
		t.Errorf("of %d programs, %d were proved, and %d of those by a tree", c.all, c.proved, c.branched)
	}
}

func TestAgreesWithTheDP(t *testing.T) {
	var results tally
	for seed, rng := range seeds(500) {
		rows := 15 + rng.IntN(50)
		p := banded(rng, rows, 2*rows+rng.IntN(rows), 5)
		opts, want := misguided(rng, p, byDP(t, p))
		opts.Work = moderate
		r := results.solve(t, p, opts)
		want.allows(t, seed, p, r)
	}
	results.check(t)
}

// The DP knows no objective constraints, so it gets both objectives in one, the first
// scaled up.
func TestObjectiveConstraintsAgreeWithTheDP(t *testing.T) {
	const shift, scale = 12, 1 << 12
	var results tally
	for seed, rng := range seeds(150) {
		p := banded(rng, 25, 60, 5)
		first, second := p.Weights, make([]graph.Weight, p.Cols())
		p.Weights = make([]graph.Weight, p.Cols())
		for c := range second {
			second[c] = graph.Weight(rng.IntN(scale / p.Cols()))
			p.Weights[c] = first[c]*scale + second[c]
		}
		both := byDP(t, p)
		p.Weights, p.ObjectiveConstraints = second, []program.ObjectiveConstraint{{Weights: first, Least: both.best >> shift}}
		r := results.solve(t, p, Options{Work: moderate})
		answer{both.best & (scale - 1), both.feasible}.allows(t, seed, p, r)
	}
	results.check(t)
}

func TestAgreesWithTheFactorEngine(t *testing.T) {
	for seed, rng := range seeds(60) {
		g := generate.Must([]string{"plane", "twofactor", "sparse", "ties"}[seed%4], 60+2*rng.IntN(50), seed)
		if rng.IntN(2) == 0 {
			for id, w := range randomWeights(rng, len(g.Edges)) {
				g.Edges[id].Weight = w
			}
		}
		if rng.IntN(4) == 0 {
			g.Domains[0] = graph.Exactly(3) // which breaks the parity of exact degrees
		}
		best, err := factor.Solve(t.Context(), g, factor.Options{})
		if infeasible := new(factor.InfeasibleError); err != nil && !errors.As(err, &infeasible) {
			t.Fatal(err)
		}
		p := program.FromGraph(g)
		answer{best.Weight, err == nil}.provedBy(t, seed, p, Solve(clock.New(t.Context()), p, Options{Work: ample}))
	}
}

func TestCountingRefutesWithoutATree(t *testing.T) {
	const applicants, posts = 100, 40
	rng := rand.New(rand.NewPCG(1, 1))
	seats := graph.New(applicants + posts)
	for v := range graph.Vertex(applicants + posts) {
		seats.Domains[v] = graph.Quota(3, 3)
		if v < applicants {
			seats.Domains[v] = graph.Exactly(1)
			for _, post := range rng.Perm(posts)[:6] {
				seats.AddEdge(v, graph.Vertex(applicants+post), graph.Weight(rng.IntN(9)))
			}
		}
	}
	odd := generate.Must("general", 301, 1)
	for v := range odd.Domains {
		odd.Domains[v] = graph.NewDomain(graph.Interval{Lo: 1, Hi: 1}, graph.Interval{Lo: 3, Hi: 3})
	}
	for name, g := range map[string]*graph.Graph{"seats in threes": seats, "an odd sum of degrees": odd} {
		p := program.FromGraph(g)
		answer{}.provedBy(t, name, p, Solve(clock.New(t.Context()), p, Options{Work: 1000 * int64(p.Size())}))
	}
}

// inTurns returns a clock that calls pause after each turn of so much work, until that
// reports false.
func inTurns(t *testing.T, work func() int64, pause func(*clock.Clock) bool) *clock.Clock {
	c := clock.New(t.Context())
	c.Alarm = work()
	c.Pause = func() bool {
		more := pause(c)
		c.Alarm = c.Now + work()
		return more
	}
	return c
}

func TestEveryReportIsTrue(t *testing.T) {
	for seed, rng := range seeds(100) {
		p := banded(rng, 50, 130, 5)
		want, cutoff, turn := byDP(t, p), graph.Weight(math.MinInt64), int64(1)
		c := inTurns(t, func() int64 { return turn }, func(c *clock.Clock) bool {
			if rng.IntN(10) == 0 {
				cutoff = want.best - graph.Weight(rng.IntN(3))
			}
			turn = 1 + rng.Int64N(c.Now/4+1)
			return true
		})
		last := Result{Bound: math.MaxInt64}
		r := Solve(c, p, Options{Cutoff: func() graph.Weight { return cutoff }, Progress: func(r Result) {
			want.allows(t, seed, p, r)
			if r.Bound > last.Bound || last.Found && r.Weight < last.Weight {
				t.Fatalf("%d: %+v follows %+v", seed, r, last)
			}
			last = r
		}})
		want.provedBy(t, seed, p, r)
	}
}

// hard returns a program that needs a tree of hundreds of nodes at size 100.
func hard(size int, seed uint64) *program.Program {
	return program.FromGraph(generate.Must("cubic", size, seed))
}

func TestRaisingPastTheOptimumEndsTheSearch(t *testing.T) {
	cutoff := graph.Weight(0)
	c := inTurns(t, func() int64 { return 2e7 }, func(*clock.Clock) bool {
		first := cutoff == 0
		cutoff = math.MaxInt64
		return first
	})
	r := Solve(c, hard(200, 1), Options{Cutoff: func() graph.Weight { return cutoff }})
	if cutoff == 0 {
		t.Fatal("the program is too easy")
	}
	if !r.Proved {
		t.Errorf("not proved: bound %d", r.Bound)
	}
}

func TestThreadsDoNotChangeTheOutcome(t *testing.T) {
	programs := []*program.Program{hard(100, 1), hard(1000, 2), program.FromGraph(generate.Must("general", 1500, 3))}
	for i, p := range programs {
		one, three := clock.New(t.Context()), clock.New(t.Context())
		a, b := Solve(one, p, Options{Work: 2e8}), Solve(three, p, Options{Work: 2e8, Team: parallel.NewTeam(3)})
		if !reflect.DeepEqual(a, b) || one.Now != three.Now || one.Nodes != three.Nodes {
			t.Errorf("program %d: the outcomes differ between one thread and three", i)
		}
	}
}

// A turn may run over by a pair of probes, or by some passes over the model.
func TestTurnsAreKeptTo(t *testing.T) {
	for _, p := range []*program.Program{hard(300, 1), program.FromGraph(generate.Must("general", 2000, 1))} {
		turns := 0
		Solve(inTurns(t, func() int64 { return 2e6 }, func(c *clock.Clock) bool {
			if over := c.Now - c.Alarm; over > 2e6+500*int64(p.Size()) {
				t.Fatalf("a turn ran over by %d, on %d coefficients", over, p.Size())
			}
			turns++
			return turns < 100
		}), p, Options{})
	}
}

func TestCancellingKeepsTheAnswerTrue(t *testing.T) {
	for seed, rng := range seeds(100) {
		p := banded(rng, 50, 130, 5)
		ctx, cancel := context.WithCancel(t.Context())
		c := clock.New(ctx)
		c.Alarm = rng.Int64N(1e6)
		c.Pause = func() bool {
			c.Alarm = clock.Never
			go cancel()
			return true
		}
		byDP(t, p).allows(t, seed, p, Solve(c, p, Options{}))
		cancel()
	}
}

func TestCancellingEndsAHopelessSearch(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	if Solve(clock.New(ctx), hard(2000, 1), Options{}).Proved {
		t.Error("a cancelled search claims a proof")
	}
}

func TestAnyMemoryLimitGivesTheOptimum(t *testing.T) {
	for seed := range seeds(5) {
		p := hard(50, seed)
		want := byDP(t, p)
		for _, limit := range []int64{1, 2000, 10_000} {
			want.provedBy(t, seed, p, Solve(clock.New(t.Context()), p, Options{MemoryLimit: limit, Work: ample}))
		}
	}
}

func BenchmarkSolve(b *testing.B) {
	for _, c := range []struct {
		family string
		size   int
	}{{"cubic", 100}, {"nearly", 2000}, {"general", 1000}, {"twofactor", 500}} {
		p := program.FromGraph(generate.Must(c.family, c.size, 1))
		b.Run(fmt.Sprint(c.family, "-", c.size), func(b *testing.B) {
			var c *clock.Clock
			for b.Loop() {
				c = clock.New(b.Context())
				Solve(c, p, Options{})
			}
			b.ReportMetric(float64(c.Nodes), "nodes/op")
			b.ReportMetric(float64(c.Now), "work/op")
		})
	}
}

// BenchmarkCancel reports the longest wait for a cancelled search of a million columns.
func BenchmarkCancel(b *testing.B) {
	p := program.FromGraph(generate.Must("general", 340_000, 1))
	var longest time.Duration
	for b.Loop() {
		for after := 10 * time.Millisecond; after < 3*time.Second; after *= 4 {
			ctx, cancel := context.WithTimeout(b.Context(), after)
			deadline, _ := ctx.Deadline()
			Solve(clock.New(ctx), p, Options{})
			longest = max(longest, time.Since(deadline))
			cancel()
		}
	}
	b.ReportMetric(longest.Seconds()*1000, "ms-late")
}
