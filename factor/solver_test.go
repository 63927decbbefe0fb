package factor_test

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// changing is a solver beside a record of what it was told.
type changing struct {
	*factor.Solver
	rng    *rand.Rand
	g      *graph.Graph
	opts   factor.Options
	weight func() graph.Weight
	// forced says, for an edge that is not released, whether it is forced or forbidden.
	forced  map[graph.EdgeID]bool
	degrees []int // in the last optimum
	undo    []func() error
}

func newChanging(t testing.TB, rng *rand.Rand, g *graph.Graph, opts factor.Options) *changing {
	s, err := factor.NewSolver(g, opts)
	if err != nil {
		t.Fatal(err)
	}
	c := &changing{Solver: s, rng: rng, g: g, opts: opts, forced: map[graph.EdgeID]bool{}}
	c.weight = func() graph.Weight { return g.Edges[rng.IntN(len(g.Edges))].Weight/2 + graph.Weight(rng.IntN(4)) }
	if rng.IntN(2) == 0 {
		c.weight = func() graph.Weight { return g.Edges[rng.IntN(len(g.Edges))].Weight }
	}
	return c
}

// change makes a random change. One that may take away all solutions can be undone.
func (c *changing) change() error {
	rng, g := c.rng, c.g
	id, v := graph.EdgeID(rng.IntN(len(g.Edges))), graph.Vertex(rng.IntN(g.Order()))
	release := func() error {
		delete(c.forced, id)
		return c.Release(id)
	}
	switch kind := rng.IntN(20); {
	case kind < 8:
		g.Edges[id].Weight = c.weight()
		return c.SetWeight(id, g.Edges[id].Weight)
	case kind < 10:
		c.forced[id], c.undo = false, append(c.undo, release)
		return c.Forbid(id)
	case kind < 12:
		c.forced[id], c.undo = true, append(c.undo, release)
		return c.Force(id)
	case kind < 13:
		return release()
	case kind < 16:
		return c.changeDomain(v)
	case kind < 17:
		was := g.Capacity(id)
		set := func(capacity int) error {
			g.SetCapacity(id, capacity)
			return c.SetCapacity(id, capacity)
		}
		c.undo = append(c.undo, func() error { return set(was) })
		if slices.ContainsFunc(g.Capacities, func(capacity int) bool { return capacity > 1 }) {
			return set(rng.IntN(4))
		}
		return set(rng.IntN(2))
	case kind < 18:
		_, err := c.AddVertex("", graph.AtMostOne())
		g.AddVertex("", graph.AtMostOne())
		return err
	}
	u := graph.Vertex(rng.IntN(g.Order()))
	id = g.AddEdge(u, v, c.weight())
	c.undo = append(c.undo, func() error {
		c.forced[id] = false
		return c.Forbid(id)
	})
	_, err := c.AddEdge(u, v, g.Edges[id].Weight)
	return err
}

func (c *changing) changeDomain(v graph.Vertex) error {
	k, was := c.rng.IntN(3), c.g.Domains[v]
	if int(v) < len(c.degrees) {
		k = max(0, c.degrees[v]+c.rng.IntN(3)-1)
	}
	set := func(d graph.Domain) error {
		c.g.Domains[v] = d
		return c.SetDomain(v, d)
	}
	c.undo = append(c.undo, func() error { return set(was) })
	domains := []graph.Domain{
		graph.Exactly(k), graph.Between(0, k), graph.Between(k-1, k+2), graph.Between(k, graph.Unbounded),
		graph.Odd(), graph.Even(), trial.ByTwos(k%2, k+2), graph.AtMostOne(), graph.Quota(3, 3),
	}
	return set(domains[c.rng.IntN(len(domains))])
}

// cold solves the record from nothing, with the forced edges taken out beforehand.
func (c *changing) cold(t *testing.T) ([]graph.Weight, error) {
	rest, amounts := *c.g, make([]int, len(c.g.Edges))
	rest.Domains, rest.Groups, rest.Capacities = slices.Clone(rest.Domains), slices.Clone(rest.Groups), slices.Clone(rest.Capacities)
	for id, forced := range c.forced {
		rest.SetCapacity(id, 0)
		if forced {
			amounts[id] = min(c.g.Capacity(id), max(1, c.g.Usable(id)))
		}
	}
	taken := degreesOf(c.g, amounts)
	for v, k := range taken {
		rest.Domains[v] = rest.Domains[v].Minus(k)
	}
	for i, group := range rest.Groups {
		for _, v := range group.Members {
			rest.Groups[i].Domain = rest.Groups[i].Domain.Minus(taken[v])
		}
	}
	r, err := factor.Solve(t.Context(), &rest, c.opts)
	for id, amount := range amountsOf(c.g, r) {
		amounts[id] += amount
	}
	return totalsOf(c.g, amounts, c.opts), err
}

// confirm solves again, and holds the answer against a cold solve and its own certificate.
func (c *changing) confirm(t *testing.T) (feasible bool) {
	t.Helper()
	r, err := c.Solve(t.Context())
	want, coldErr := c.cold(t)
	none, infeasible := errors.AsType[*factor.InfeasibleError](err)
	switch {
	case infeasible:
		if err := none.Certificate.Check(c.Graph(), nil, c.opts); err != nil || coldErr == nil {
			t.Fatalf("no solution, where a cold solve gives %v: %v\n%s", coldErr, err, trial.Brief(c.Graph()))
		}
		return false
	case errors.Is(coldErr, errors.ErrUnsupported) && (err == nil || errors.Is(err, errors.ErrUnsupported)):
		return false
	case err != nil || coldErr != nil:
		t.Fatalf("%v, and from cold %v\n%s", err, coldErr, trial.Brief(c.Graph()))
	}
	amounts := amountsOf(c.g, r)
	if got := totalsOf(c.g, amounts, c.opts); !slices.Equal(got, want) || !allowed(c.g, amounts) || !slices.IsSorted(r.Edges) {
		t.Fatalf("%+v: got %v by %v, want %v\n%s", c.opts, got, r, want, trial.Brief(c.Graph()))
	}
	r.Certificate, err = c.Certificate(t.Context())
	if err := errors.Join(err, r.Check(c.Graph(), c.opts)); err != nil {
		t.Fatalf("%v\n%s", err, trial.Brief(c.Graph()))
	}
	c.degrees = degreesOf(c.g, amounts)
	return true
}

// run makes so many rounds of changes, and returns how many had a solution.
func (c *changing) run(t *testing.T, rounds int) (solved int) {
	for range rounds {
		for range c.rng.IntN(1 << c.rng.IntN(4)) {
			if err := c.change(); err != nil {
				t.Fatal(err)
			}
		}
		if c.rng.IntN(8) == 0 {
			ctx := &countdown{Context: t.Context()}
			ctx.left.Store(c.rng.Int64N(3))
			_, _ = c.Solve(ctx)
		}
		if c.confirm(t) {
			solved, c.undo = solved+1, c.undo[:0]
		} else if c.rng.IntN(4) > 0 {
			for _, undo := range slices.Backward(c.undo) {
				if err := undo(); err != nil {
					t.Fatal(err)
				}
			}
		}
	}
	return solved
}

func TestSolvingAgainAgreesWithColdSolves(t *testing.T) {
	rng, solved := rand.New(rand.NewPCG(31, 1)), 0
	const rounds = 60
	for range trial.Rounds(800) {
		n := 2 + rng.IntN(6<<rng.IntN(4))
		g, opts := randomInstance(rng, n, n+rng.IntN(4*n), []int{1, 1, 1, 1, 3, 500}[rng.IntN(6)]), randomOptions(rng)
		opts.Seed = rng.Uint64N(8) / 7
		solved += newChanging(t, rng, g, opts).run(t, rounds)
	}
	if solved < trial.Rounds(800)*rounds/4 {
		t.Errorf("only %d rounds had a solution", solved)
	}
}

func TestAZeroSolverGrowsWithWeightsAtTheLimit(t *testing.T) {
	rng := rand.New(rand.NewPCG(36, 1))
	for range trial.Rounds(20) {
		c := &changing{Solver: new(factor.Solver), rng: rng, g: graph.New(1), forced: map[graph.EdgeID]bool{}}
		c.weight = func() graph.Weight {
			return (graph.MaxWeight - graph.Weight(rng.IntN(3))) * graph.Weight(rng.IntN(3)-1)
		}
		if r, err := c.Solve(t.Context()); err != nil || len(r.Edges) > 0 {
			t.Fatalf("an empty graph gives %v, %v", r, err)
		}
		v, vertexErr := c.AddVertex("", graph.AtMostOne())
		if _, err := c.AddEdge(v, v, 1); err != nil || vertexErr != nil {
			t.Fatal(vertexErr, err)
		}
		c.g.AddEdge(v, v, 1)
		if solved := c.run(t, 300); solved == 0 {
			t.Error("no round had a solution")
		}
	}
}

func TestSolvingAgainInEveryFamily(t *testing.T) {
	rng, names := rand.New(rand.NewPCG(32, 1)), trial.Families()
	for _, i := range rng.Perm(len(names))[:trial.Rounds(120)] {
		t.Run(names[i], func(t *testing.T) {
			newChanging(t, rng, trial.Family(names[i], 500, rng.Uint64()), randomOptions(rng)).run(t, 30)
		})
	}
	newChanging(t, rng, nested(200), factor.Options{}).run(t, trial.Rounds(400))
}

func TestASolverSurvivesCancellingAtAnyPoint(t *testing.T) {
	rng := rand.New(rand.NewPCG(33, 1))
	c, stopped := newChanging(t, rng, trial.Family("plane/natural/perfect", 20_000, 1), factor.Options{}), 0
	for looks := range int64(trial.Rounds(16)) {
		for range 1000 + 4000*(looks%4/3) { // now and then, so many that it starts afresh
			id := graph.EdgeID(rng.IntN(len(c.g.Edges)))
			c.g.Edges[id].Weight = c.weight()
			if err := c.SetWeight(id, c.g.Edges[id].Weight); err != nil {
				t.Fatal(err)
			}
		}
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(1 + looks/2)
		if _, err := c.Solve(ctx); errors.Is(err, context.Canceled) {
			stopped++
		}
		c.confirm(t)
	}
	if stopped < 2 {
		t.Errorf("only %d solves were stopped", stopped)
	}
}

func TestBadChangesDoNothing(t *testing.T) {
	c := newChanging(t, rand.New(rand.NewPCG(34, 1)), trial.Family("mesh/ties/matching", 50, 1), factor.Options{})
	edges, vertices := graph.EdgeID(len(c.g.Edges)), graph.Vertex(c.g.Order())
	second := func(_ graph.EdgeID, err error) error { return err }
	for i, err := range []error{
		c.SetWeight(edges, 1), c.SetWeight(0, graph.MaxWeight+1), c.SetDomain(vertices, graph.Odd()), c.SetDomain(-1, graph.Odd()),
		c.SetCapacity(0, -1), c.SetCapacity(-1, 1), c.Forbid(edges), c.Force(-1), c.Release(edges),
		second(c.AddEdge(0, vertices, 1)), second(c.AddEdge(-1, 0, 1)), second(c.AddEdge(0, 1, -graph.MaxWeight-1)),
	} {
		if !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("change %d gives %v", i, err)
		}
	}
	c.confirm(t)
	e, endless := c.g.Edges[0], graph.Between(0, graph.Unbounded)
	err := errors.Join(c.SetDomain(e.U, endless), c.SetDomain(e.V, endless), c.SetCapacity(0, graph.Unbounded))
	if _, solveErr := c.Solve(t.Context()); err != nil || !errors.Is(solveErr, graph.ErrInvalid) {
		t.Errorf("an edge without any limit gives %v, %v", err, solveErr)
	}
	c.g.Domains[e.U], c.g.Domains[e.V] = endless, endless
	if err := c.SetCapacity(0, 1); err != nil || !c.confirm(t) {
		t.Error(err)
	}
}

func TestSizeStaysFirstWhenAWeightGrows(t *testing.T) {
	g := graph.New(4)
	for v := range graph.Vertex(3) {
		g.AddEdge(v, v+1, 1)
	}
	s, err := factor.NewSolver(g, factor.Options{Objective: factor.BySizeThenWeight})
	if err != nil {
		t.Fatal(err)
	}
	for w := graph.Weight(1); w <= graph.MaxWeight; w *= 100 {
		changeErr := s.SetWeight(1, w)
		if r, err := s.Solve(t.Context()); errors.Join(changeErr, err) != nil || len(r.Edges) != 2 {
			t.Fatalf("with a middle edge of %d: %v, %v, %v", w, r.Edges, changeErr, err)
		}
	}
}

func TestASolverRefusesATotalThatWouldOverflow(t *testing.T) {
	const capacity = 10_000_000
	g := &graph.Graph{Domains: []graph.Domain{graph.Between(0, capacity), graph.Between(0, capacity)}}
	g.SetCapacity(g.AddEdge(0, 1, 1), capacity)
	s, err := factor.NewSolver(g, factor.Options{})
	if err != nil {
		t.Fatal(err)
	}
	changeErr := s.SetWeight(0, graph.MaxWeight)
	if r, err := s.Solve(t.Context()); changeErr != nil || !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("got the weight %d, %v, %v", r.Weight, changeErr, err)
	}
	changeErr = s.SetWeight(0, 2)
	if r, err := s.Solve(t.Context()); errors.Join(changeErr, err) != nil || r.Weight != 2*capacity {
		t.Errorf("afterwards, got the weight %d, %v, %v", r.Weight, changeErr, err)
	}
}

func TestASolverRefusesAnOddCycleAtAGroup(t *testing.T) {
	g := graph.New(3)
	g.AddEdge(0, 1, 1)
	g.AddEdge(0, 2, 2)
	g.Groups = []graph.Group{{Domain: graph.AtMostOne(), Members: []graph.Vertex{1, 2}}}
	c := newChanging(t, rand.New(rand.NewPCG(37, 1)), g, factor.Options{})
	c.confirm(t)
	id, changeErr := c.AddEdge(1, 2, 5)
	if _, err := c.Solve(t.Context()); changeErr != nil || !errors.Is(err, errors.ErrUnsupported) {
		t.Errorf("got %v, %v", changeErr, err)
	}
	if err := c.Forbid(id); err != nil || !c.confirm(t) {
		t.Errorf("no solution once the edge is forbidden: %v", err)
	}
}

func TestSolvingAgainAllocatesNothing(t *testing.T) {
	for _, name := range []string{"sparse/random/matching", "plane/natural/perfect", "mesh/ties/parity", "bipartite/ties/range"} {
		g := trial.Family(name, 3000, 1)
		s, err := factor.NewSolver(g, factor.Options{})
		if err != nil {
			t.Fatal(err)
		}
		rng, ctx := rand.New(rand.NewPCG(35, 1)), t.Context()
		round := func() {
			id, other := graph.EdgeID(rng.IntN(len(g.Edges))), graph.EdgeID(rng.IntN(len(g.Edges)))
			_, _, _ = s.SetWeight(id, g.Edges[other].Weight), s.Force(other), s.Release(other)
			if _, err := s.Solve(ctx); err != nil {
				t.Fatal(err)
			}
		}
		for range 2000 {
			round()
		}
		if allocations := testing.AllocsPerRun(200, round); allocations > 0 {
			t.Errorf("%s: %v allocations for each solve", name, allocations)
		}
	}
}
