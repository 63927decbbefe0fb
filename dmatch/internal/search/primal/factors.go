package primal

// The factor engine on the whole program: a relaxation, a dive, and two neighbourhoods.
//
// The relaxation lets each vertex have the hull of its domain. It sees every odd set and no
// gap. The dive takes the piece nearest to each of its degrees, and mends that (mend.go).
//
// The first neighbourhood confines each vertex to a piece round its present degree. Next to a
// gap of one there are two such pieces, in steps of one and of two, and a redraw picks either.
// All vertices move at once, so it is as large as the graph.
//
// The second opens or closes a vertex on which the incumbent and the guide disagree, and
// repairs that by a short chain of moves. Only then are the weights solved for, again.
//
// Source: Dudycz and Paluch, "Optimal general matchings", for steps of two across gaps of one.

import (
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

// Factors searches a program by the factor engine.
type Factors struct {
	g      *Graph
	clock  *clock.Clock
	rng    *rand.Rand
	solver *factor.Solver // has the weights, and the mender's pieces once there is one
	mender *mender
	gapped []graph.Vertex // the vertices whose domains are not one piece

	// These are of the solver's last solution that was kept.
	edges   []graph.EdgeID
	weight  graph.Weight
	degrees []float32

	adopted *bool // identifies the last incumbent
	idle    int   // redraws since one gained
	// redrawWork and chainWork are what each has taken since then.
	redrawWork, chainWork int64
}

// NewFactors returns nil if p is no graph, has objective constraints or has no odd cycle.
func NewFactors(c *clock.Clock, rng *rand.Rand, p *program.Program) *Factors {
	c.Spend(int64(extractWork * p.Size()))
	g := withOddCycle(p)
	if g == nil {
		return nil
	}
	f, hulls := &Factors{g: g, clock: c, rng: rng}, slices.Clone(g.Domains)
	for v, d := range g.Domains {
		if d.HasGaps() && !d.InStepsOfTwo() {
			f.gapped, hulls[v] = append(f.gapped, graph.Vertex(v)), hull(d)
		}
	}
	var err error
	f.solver, err = factor.NewSolver(&graph.Graph{Domains: hulls, Edges: g.Edges}, factor.Options{Threads: 1})
	if err != nil {
		return nil // merged columns can weigh more than the engine takes
	}
	return f
}

// HasOddCycle reports whether [NewFactors] takes p.
func HasOddCycle(p *program.Program) bool { return withOddCycle(p) != nil }

func withOddCycle(p *program.Program) *Graph {
	if len(p.ObjectiveConstraints) > 0 || isBipartite(p) {
		return nil
	}
	g := AsGraph(p)
	if g == nil {
		return nil
	}
	colours := unionfind.NewColouring[graph.Vertex](g.Order())
	if !slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return !colours.Join(e.U, e.V, true) }) {
		return nil
	}
	return g
}

// isBipartite reports whether p is a bipartite graph as it stands. It spares a large allocation
// its copy as a graph.
func isBipartite(p *program.Program) bool {
	colours := unionfind.NewColouring[program.Row](p.Rows())
	for c := range program.Col(p.Cols()) {
		uses := p.Uses(c)
		isEdge := len(uses) <= 2 && !slices.ContainsFunc(uses, func(u program.Use) bool { return u.Coef > 1 })
		if !isEdge || (len(uses) == 2 && !colours.Join(uses[0].Row, uses[1].Row, true)) {
			return false
		}
	}
	return true
}

// hull returns the least piece that holds all of d.
func hull(d graph.Domain) graph.Domain {
	for in := range d.Intervals() {
		if in.Lo < in.Hi || (in.Lo-d.Min())%2 != 0 {
			return graph.Between(d.Min(), d.Max())
		}
	}
	return byTwos(d.Min(), d.Max())
}

// Relax returns a weight that no solution exceeds, if the engine finds one. It must come first.
func (f *Factors) Relax() (bound graph.Weight, ok bool) {
	best, err := solveAgain(f.clock, f.solver)
	f.keep(best)
	if errors.Is(err, factor.ErrInfeasible) {
		return -graph.MaxTotalWeight - 1, true
	}
	return best.Weight, err == nil
}

func (f *Factors) keep(best factor.Solution) {
	f.edges, f.weight = append(f.edges[:0], best.Edges...), best.Weight
	f.degrees = make([]float32, f.g.Order())
	for _, id := range f.edges {
		f.degrees[f.g.Edges[id].U]++
		f.degrees[f.g.Edges[id].V]++
	}
	f.clock.Spend(int64(len(f.degrees) + 2*len(f.edges)))
}

func (f *Factors) solution() []bool { return program.Choice(len(f.g.Edges), f.edges)[:f.g.p.Cols()] }

// Dive returns a solution near the relaxation's, or nil.
func (f *Factors) Dive() []bool {
	f.mender = newMender(f.clock, f.rng, f.g, f.degrees)
	if !f.mender.mend(leastRepairWork+factorWork*int64(len(f.g.Edges))) || !f.solve(f.gapped, -graph.MaxTotalWeight) {
		return nil
	}
	return f.solution()
}

// Descend returns a solution near some shares by column that redraws no longer improve. It
// returns nil unless p is a graph with odd cycles, and has no gap longer than one. Such
// solutions are seldom far from the optimum, and cost much less than a dive by prices.
func Descend(c *clock.Clock, rng *rand.Rand, p *program.Program, shares []float32) []bool {
	if slices.ContainsFunc(p.Domains, hasLongGap) {
		return nil
	}
	f := NewFactors(c, rng, p)
	if f == nil || len(f.g.hubs) > 0 {
		return nil
	}
	f.degrees = f.g.degrees(shares)
	if f.Dive() == nil {
		return nil
	}
	for i := 0; i < mostRedraws && f.idle < idleRedraws && len(f.gapped) > 0 && c.Running(); i++ {
		f.redraw()
	}
	return f.solution()
}

func hasLongGap(d graph.Domain) bool {
	if !d.HasGaps() || d.InStepsOfTwo() {
		return false
	}
	end := d.Min()
	for in := range d.Intervals() {
		if in.Lo > end+2 {
			return true
		}
		end = in.Hi
	}
	return false
}

// solve gives some vertices the mender's pieces, and keeps the solution if it weighs at least least.
func (f *Factors) solve(changed []graph.Vertex, least graph.Weight) bool {
	f.follow(changed)
	best, err := solveAgain(f.clock, f.solver)
	if err != nil || best.Weight < least {
		return false
	}
	f.keep(best)
	return true
}

func (f *Factors) follow(changed []graph.Vertex) {
	for _, v := range changed {
		_ = f.solver.SetDomain(v, f.mender.pieces[v]) // the vertex exists
	}
}

// Adopt goes on from a solution, unless it has seen it or has one as good. The guide is shares
// by column, or nil.
func (f *Factors) Adopt(chosen []bool, guide []float32) {
	if f.adopted == &chosen[0] {
		return
	}
	weight, isFirst := program.Total(f.g.p.Weights, chosen), f.adopted == nil
	f.adopted = &chosen[0]
	if isFirst || weight > f.weight {
		best := factor.Solution{Weight: weight}
		for id, c := range f.g.columns {
			if chosen[c] {
				best.Edges = append(best.Edges, graph.EdgeID(id))
			}
		}
		f.keep(best)
		if f.mender == nil {
			f.mender = newMender(f.clock, f.rng, f.g, f.degrees)
		}
		f.redraw()
	}
	if guide != nil {
		f.mender.guide = f.g.degrees(guide)
	}
}

// Improve works to the end of the turn or until it reaches a bound, and returns its solution.
func (f *Factors) Improve(bound graph.Weight) []bool {
	for f.clock.Now < f.clock.Alarm && f.clock.Context().Err() == nil && f.weight < bound {
		start := f.clock.Now
		if f.idle < idleRedraws || f.redrawWork < f.chainWork {
			f.redraw()
			f.redrawWork += f.clock.Now - start
		} else {
			f.chain()
			f.chainWork += f.clock.Now - start
		}
	}
	return f.solution()
}

// redraw gives each vertex a piece round its degree, and solves. It favours the nearer to the guide.
func (f *Factors) redraw() {
	m := f.mender
	for _, v := range f.gapped {
		k := int(f.degrees[v])
		ones, twos := piece(f.g.Domains[v], k, false), piece(f.g.Domains[v], k, true)
		drawn := m.guide[v] + float32(f.rng.NormFloat64())
		if lead := distance(ones, drawn) - distance(twos, drawn); lead > 0 || (lead == 0 && f.rng.IntN(2) == 0) {
			ones = twos
		}
		if m.pieces[v] != ones {
			m.set(v, ones)
		}
	}
	f.clock.Spend(moveWork * int64(1+len(f.gapped)))
	before := f.weight
	f.idle++
	if f.solve(f.gapped, before) && f.weight > before {
		f.idle, f.redrawWork, f.chainWork = 0, 0, 0
	}
}

// chain tries to move a vertex towards the guide.
func (f *Factors) chain() {
	f.clock.Spend(moveWork)
	if len(f.gapped) == 0 {
		return
	}
	m, v := f.mender, f.gapped[f.rng.IntN(len(f.gapped))]
	doubt := distance(m.pieces[v], m.guide[v])
	if f.rng.Float32()*float32(f.g.Domains[v].Max()) > doubt+leastDoubt {
		return
	}
	m.trail, m.begun = m.trail[:0], 0
	started := m.shift(v, m.guide[v] >= float32(m.pieces[v].Min())) && m.try(mostFirstShortage)
	for i := 0; started && len(m.short) > 0 && i < longestChain; i++ {
		m.move(v, 1)
	}
	var changed []graph.Vertex
	for _, was := range m.trail {
		changed = append(changed, was.vertex)
	}
	if !started || len(m.short) > 0 || !f.solve(changed, f.weight) {
		m.takeBack(0)
		f.follow(changed)
	}
}
