package blossom

import (
	"context"
	"errors"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/worklist"
)

// Live is an engine that has solved a problem, and keeps its edges, duals and blossoms
// while the problem changes. Each change restores the invariant at once (mend.go) and
// leaves some degrees wrong. [Live.Solve] then grows trees from those alone.
//
// Its edges are numbered by the caller, at first as in the problem. Call [Live.Index]
// before anything else.
type Live struct {
	*engine
	vertexOf []graph.Vertex  // by node
	ranges   []problem.Range // by node, of the degree in the edges that are present
	arcOf    []arcID         // by edge: one of its arcs, or noArc if it is absent
	roomEnd  []arcID         // by vertex node: how far its arcs may grow in place
	doubtful []arcID         // arcs whose slack may be negative
	// coldWork is about what the first solve took, with its layout and estimate.
	coldWork int

	short, full []graph.Vertex // the last barrier
}

// journal is what has happened to a live engine.
type journal struct {
	edgeOf    []graph.EdgeID              // by arc, or noEdge for a free one
	disturbed worklist.List[nodeID]       // vertices, one of them in each root
	touched   worklist.List[nodeID]       // vertices at which an arc has flipped since the last optimum
	flipped   worklist.List[graph.EdgeID] // see Live.Flipped
}

const noEdge graph.EdgeID = -1

func (e *engine) noteFlip(a arcID) {
	j := e.journal
	j.touched.Add(e.tail(a))
	j.touched.Add(e.arcs[a].head)
	if id := j.edgeOf[a]; id != noEdge {
		j.flipped.Add(id)
	}
}

// Index prepares for changes, in linear time. The engine then has no more use for its problem.
func (l *Live) Index() {
	const passesOutside = 16 // over the arcs, for the layout and the estimate
	p, n := l.problem, int(l.ground)
	l.clearTrees()
	l.fractional = false // a barrier may have ended that stage, and its odd cycles are roots
	l.journal = &journal{edgeOf: slices.Repeat([]graph.EdgeID{noEdge}, len(l.arcs))}
	l.vertexOf, l.ranges, l.roomEnd = make([]graph.Vertex, n), make([]problem.Range, n), make([]arcID, n)
	for v, x := range l.number {
		l.vertexOf[x], l.ranges[x], l.roomEnd[x] = graph.Vertex(v), p.Ranges[v], l.links[x].end
		top := l.nodes[x].top
		if l.isRoot(top) {
			l.journal.disturbed.Add(x)
		}
		if top != x && l.blossom(l.part(top)).arranged != l.links[top].base {
			l.journal.touched.Add(x)
		}
	}
	l.arcOf = make([]arcID, len(p.Edges))
	next := make(cursors, n)
	l.rewind(next)
	for id, edge := range p.Edges {
		a, b := next.place(edge)
		l.arcOf[id], l.journal.edgeOf[a], l.journal.edgeOf[b] = a, graph.EdgeID(id), graph.EdgeID(id)
	}
	l.coldWork, l.spareRoom = l.work+passesOutside*len(l.arcs), 4*len(l.arcs)
	l.problem, l.ctx = nil, nil
}

// ErrStalled reports that solving again has cost more than a fresh start is likely to.
var ErrStalled = errors.New("a fresh start is quicker")

// Solve mends the degrees, and reports whether that is possible. If not, see [Live.Barrier].
// It fails with [ErrStalled], [problem.ErrOverflow] or the context's error. In any case,
// changes and solves may follow.
func (l *Live) Solve(ctx context.Context) (feasible bool, err error) {
	const leastPatience = 1 << 20 // work: a fresh start allocates, so a small graph does without
	l.ctx, l.work, l.check = ctx, 0, problem.PollEvery
	for _, v := range l.journal.disturbed.Members() {
		l.useFreeArcs(v)
	}
	done, err := l.mendDegrees(leastPatience + l.coldWork + len(l.arcs))
	stuck := errors.Is(err, errBarrier)
	if stuck {
		l.recordBarrier()
	}
	l.clearTrees()
	l.ctx = nil
	j := l.journal
	j.disturbed.Keep(func(v nodeID) bool { return l.isRoot(l.nodes[v].top) })
	switch {
	case stuck:
		return false, nil
	case err != nil:
		return false, err
	case !done:
		return false, ErrStalled
	}
	for _, v := range j.touched.Members() {
		l.settle(l.nodes[v].top)
	}
	j.touched.Clear()
	return true, nil
}

// recordBarrier is barrier at the cost of the trees.
func (l *Live) recordBarrier() {
	l.short, l.full = l.short[:0], l.full[:0]
	for t := anyTree + 1; int(t) < len(l.slots); t++ {
		if !l.isAlive(t) {
			continue
		}
		for _, x := range l.tree(t).nodes {
			switch rate := l.nodes[x].rate; {
			case l.isBlossom(x):
			case rate == outer:
				l.short = append(l.short, l.vertexOf[x])
			case rate == inner:
				l.full = append(l.full, l.vertexOf[x])
			}
		}
	}
}

// Barrier returns, after a solve that found no solution, the vertices that are short of
// edges and those that are full, and some vertices of wrong degree.
func (l *Live) Barrier() (short, full, wrong []graph.Vertex) {
	distinct := func(vertices []graph.Vertex) []graph.Vertex {
		return slices.Compact(slices.Sorted(slices.Values(vertices)))
	}
	for _, x := range l.journal.disturbed.Members() {
		wrong = append(wrong, l.vertexOf[x])
	}
	return distinct(l.short), distinct(l.full), distinct(wrong)
}

// Steps returns the arcs scanned and the events handled by the last solve.
func (l *Live) Steps() int { return l.work }

// Taken reports whether an edge, which is present, is in the optimum just found.
func (l *Live) Taken(id graph.EdgeID) bool { return l.arcs[l.arcOf[id]].taken() }

// Flipped lists the edges that may have been taken or dropped since the caller last cleared it.
func (l *Live) Flipped() *worklist.List[graph.EdgeID] { return &l.journal.flipped }

// VertexDuals returns the present duals: a good start for a fresh engine.
func (l *Live) VertexDuals() problem.Duals { return l.vertexDuals() }

// Proof returns the duals, the odd sets and the teeth of the optimum just found, in
// linear time. The teeth are in the order of the edges.
func (l *Live) Proof() *problem.Solution {
	s, isBase := l.duals()
	sets := problem.NewLaminar(s.Sets, s.Innermost)
	for id, a := range l.arcOf {
		if a == noArc || len(s.Sets) == 0 {
			continue
		}
		forth := &l.arcs[a]
		edge := graph.Edge{U: l.vertexOf[l.tail(a)], V: l.vertexOf[forth.head]}
		s.AddTeeth(sets, graph.EdgeID(id), edge, forth.taken() != isBase.has(a), forth.taken() != isBase.has(forth.twin))
	}
	return s
}
