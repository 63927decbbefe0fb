package primal

// Mending the end of a dive on a general graph, by the factor engine.
//
// Once every gap is decided, what remains may have no solution: the vertices that were opened
// can want a few more edges than there are, or an odd number of ends. No change nearby mends
// that, since the edge that one vertex gives up may be of use to another far away.
//
// So each vertex may fall short of its piece, at a price, and the engine keeps the total
// shortage at its least. An alternating walk from a short vertex then stays within the
// barrier that keeps it short. Of the vertices where a few such walks end, a move closes or reopens
// the one that the relaxation was least sure of, and the engine solves again.
// Moves are kept as in the Metropolis algorithm. Each costs what it
// disturbs, and the weights come in only at the end.

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Mend is like Complete, but goes against the relaxation where a solution needs that. It
// prefers to stay near the guide, which is shares by column from before the dive. It goes on
// only as long as it is needed.
func (d *Diver) Mend(rng *rand.Rand, guide []float32, cutoff graph.Weight, needed func() bool) []bool {
	p, c := d.Partial().P, d.Clock()
	g := AsGraph(p)
	if g == nil || !c.Running() {
		return nil
	}
	m := newMender(c, rng, g, g.degrees(d.Shares()))
	m.guide, m.needed = g.degrees(guide), needed
	if !m.mend(leastRepairWork + c.Now) {
		return nil
	}
	a := program.NewPartial(p)
	for r := range program.Row(p.Rows()) {
		a.Confine(r, m.pieces[r].Min(), m.pieces[r].Max())
	}
	for _, h := range g.hubs {
		value := program.Out
		if m.pieces[h.vertex].Max() > 0 {
			value = program.In
		}
		a.Fix(h.column, value)
	}
	c.Spend(program.ReduceWork * int64(p.Size()))
	red, _ := a.Reduce()
	return d.solveRemainder(red, d.Prices(), cutoff)
}

// mender looks for a piece of each domain, such that together they have a solution.
type mender struct {
	g         *Graph
	incidence graph.Incidence
	clock     *clock.Clock
	rng       *rand.Rand
	needed    func() bool

	// solver has the graph's edges without their weights. After those come the paddings: edges
	// of weight -1, each from a vertex to a partner that will take any.
	solver *factor.Solver
	padded []graph.Vertex // by padding
	pieces []graph.Domain // by vertex
	guide  []float32      // by vertex: a fractional degree to stay near
	// trail is the pieces that moves have replaced. The move under way began at begun.
	begun int
	trail []replaced

	// These are of the last move that was kept.
	edges  []graph.EdgeID
	chosen []bool         // by edge
	short  []graph.Vertex // each as often as it lacks an edge
}

type replaced struct {
	vertex graph.Vertex
	piece  graph.Domain
}

func newMender(c *clock.Clock, rng *rand.Rand, g *Graph, degrees []float32) *mender {
	m := &mender{g: g, incidence: g.Incidence(), clock: c, rng: rng, guide: degrees, chosen: make([]bool, len(g.Edges))}
	m.needed = func() bool { return true }
	for v, d := range g.Domains {
		m.pieces = append(m.pieces, piece(d, nearest(d, degrees[v]), false))
	}
	soft := &graph.Graph{Domains: slices.Clone(m.pieces)}
	for _, e := range g.Edges {
		soft.AddEdge(e.U, e.V, 0)
	}
	for i, d := range g.Domains {
		v, most := graph.Vertex(i), max(m.pieces[i].Min(), piece(d, d.Max(), false).Min())
		if most == 0 {
			continue
		}
		partner := soft.AddVertex("", graph.Between(0, most))
		for range most {
			soft.AddEdge(v, partner, -1)
			m.padded = append(m.padded, v)
		}
	}
	m.solver, _ = factor.NewSolver(soft, factor.Options{Threads: 1}) // without one, no solve succeeds
	return m
}

// mend makes moves until nothing is short, and reports whether it got there. It gives up once
// it has gone without progress for so much work, and as much again for each step of progress
// before, up to a limit. Its thrift falls meanwhile, from 1 to -1.
func (m *mender) mend(work int64) bool {
	if !m.try(len(m.padded)) {
		return false
	}
	since, patience, least := m.clock.Now, work, len(m.short)
	for idle := 0; len(m.short) > 0 && m.clock.Now < since+patience && m.clock.Running() && m.needed(); idle++ {
		m.move(noVertex, max(-1, 1-float64(idle)/thriftyMoves))
		m.trail = m.trail[:0]
		if len(m.short) < least {
			since, patience, least = m.clock.Now, min(patience+work, mostPatience*work), len(m.short)
			idle = 0
		}
	}
	return len(m.short) == 0
}

const noVertex graph.Vertex = -1

// move proposes a change of any vertex but the one that is held, and keeps it or takes it back.
func (m *mender) move(held graph.Vertex, thrift float64) {
	m.clock.Spend(moveWork)
	m.begun = len(m.trail)
	v, wantsMore := m.walk()
	for range walks - 1 {
		if u, more := m.walk(); m.doubt(u, more) > m.doubt(v, wantsMore) {
			v, wantsMore = u, more
		}
	}
	if v == held || !m.shift(v, wantsMore) || !m.try(m.allowance(thrift)) {
		m.takeBack(m.begun)
	}
}

// allowance draws the most shortage at which the move under way is kept. Closing always looks
// like a cure, so a move earns something for opening and for nearing the guide.
// That is times thrift: if this is negative, it is closing that pays.
func (m *mender) allowance(thrift float64) int {
	earned := 0.0
	for _, was := range m.trail[m.begun:] {
		now, guide := m.pieces[was.vertex], m.guide[was.vertex]
		step := float64(now.Min() - was.piece.Min())
		nearer := float64(distance(was.piece, guide) - distance(now, guide))
		earned += (float64(openWorth*step) + float64(guideWorth*nearer)) / math.Abs(step)
	}
	return len(m.short) + int(math.Floor(float64(thrift*earned)+float64(repairHeat*m.rng.ExpFloat64())))
}

// doubt returns how far the guide is from v's piece towards the next, in the given direction,
// as a share of the way. It is -1 if there is none.
func (m *mender) doubt(v graph.Vertex, up bool) float32 {
	end := m.pieces[v].Min()
	next, ok := m.g.Domains[v].Floor(end - 1)
	if up {
		end = m.pieces[v].Max()
		next, ok = m.g.Domains[v].Ceil(end + 1)
	}
	if !ok {
		return -1
	}
	return max(0, (m.guide[v]-float32(end))/float32(next-end))
}

// distance returns how far a degree lies outside the ends of a piece.
func distance(piece graph.Domain, degree float32) float32 {
	return max(0, float32(piece.Min())-degree, degree-float32(piece.Max()))
}

func (m *mender) set(v graph.Vertex, piece graph.Domain) {
	m.pieces[v] = piece
	_ = m.solver.SetDomain(v, piece) // the vertex exists
}

// takeBack undoes the trail from the given length on.
func (m *mender) takeBack(length int) {
	for _, was := range slices.Backward(m.trail[length:]) {
		m.set(was.vertex, was.piece)
	}
	m.trail = m.trail[:length]
}

// try solves, and keeps the result if it is short by no more than allowed.
func (m *mender) try(allowed int) bool {
	best, err := solveAgain(m.clock, m.solver)
	if err != nil || -int(best.Weight) > allowed {
		return false
	}
	for _, id := range m.edges {
		m.chosen[id] = false
	}
	own := len(best.Edges) + int(best.Weight)
	m.edges, m.short = append(m.edges[:0], best.Edges[:own]...), m.short[:0]
	for _, id := range m.edges {
		m.chosen[id] = true
	}
	for _, id := range best.Edges[own:] {
		m.short = append(m.short, m.padded[int(id)-len(m.chosen)])
	}
	m.clock.Spend(int64(2 * own))
	return true
}

// walk returns a vertex in the barrier of a short one. One that it reaches by an edge that is
// not chosen should take more, and any other fewer.
func (m *mender) walk() (v graph.Vertex, wantsMore bool) {
	v = m.short[m.rng.IntN(len(m.short))]
	for m.rng.Float64() < walkOn {
		next, count := v, 0
		for _, id := range m.incidence.At(v) {
			if m.chosen[id] == wantsMore {
				count++
				if m.rng.IntN(count) == 0 {
					next = m.g.Edges[id].Other(v)
				}
			}
		}
		m.clock.Spend(int64(len(m.incidence.At(v))))
		if count == 0 {
			break
		}
		v, wantsMore = next, !wantsMore
	}
	return v, wantsMore
}

// shift gives v its next higher piece if it wants more and has one, and otherwise its next
// lower one. It reports false if that is plainly of no use.
func (m *mender) shift(v graph.Vertex, wantsMore bool) bool {
	above, ok := m.g.Domains[v].Ceil(m.pieces[v].Max() + 1)
	if !ok || !wantsMore {
		return m.lower(v)
	}
	m.replace(v, above)
	return m.available(v) >= m.pieces[v].Min()
}

// replace gives v the piece of a degree.
func (m *mender) replace(v graph.Vertex, degree int) {
	m.trail = append(m.trail, replaced{v, m.pieces[v]})
	m.set(v, piece(m.g.Domains[v], degree, false))
}

// available returns how many edges v has to vertices that are not closed.
func (m *mender) available(v graph.Vertex) (count int) {
	for _, id := range m.incidence.At(v) {
		count += min(1, m.pieces[m.g.Edges[id].Other(v)].Max())
	}
	m.clock.Spend(int64(len(m.incidence.At(v))))
	return count
}

// lower gives v its next lower piece, and likewise the vertices that this starves. It reports
// false if one has none, or they are too many.
func (m *mender) lower(v graph.Vertex) bool {
	step := func(v graph.Vertex) bool {
		below, ok := m.g.Domains[v].Floor(m.pieces[v].Min() - 1)
		if ok {
			m.replace(v, below)
		}
		return ok && len(m.trail)-m.begun <= 1+maxStarved
	}
	if !step(v) {
		return false
	}
	for i := m.begun; i < len(m.trail); i++ {
		closed := m.trail[i].vertex
		if m.pieces[closed].Max() > 0 {
			continue
		}
		for _, id := range m.incidence.At(closed) {
			u := m.g.Edges[id].Other(closed)
			if m.pieces[u].Min() > 0 && m.available(u) < m.pieces[u].Min() && !step(u) {
				return false
			}
		}
	}
	return true
}
