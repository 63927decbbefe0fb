// Package presolve shrinks an instance before an engine sees it: it fixes the
// edges that every solution agrees on, and splits the rest into components.
//
// It reasons about feasibility alone and never looks at a weight, so solutions
// correspond one to one, whatever the objectives.
package presolve

// Forced and impossible edges, to a fixed point.
//
// A row's sum lies between its taken edges and those plus its free edges.
// Cutting its domain down to that range gives the rules of Arulselvan et al.
// (section 2): an upper quota drops to the degree, and a post that cannot reach
// its lower quota loses its edges. In general, if only the bottom of the range
// is left, the row's free edges are impossible, and if only the top, they are
// forced. A row fires at most once, so the cost is linear in the rows' total
// length. Where no row fires, the edges are read once and never indexed. An edge counts
// as often as its capacity says, and a forced one is used that often.
//
// It works on the graph and not on a program.Partial, because building the program
// would cost the polynomial engines a copy of every edge, and because it records why
// each edge was fixed, for the explanation of a conflict.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

// Row is a constraint: a vertex, or the number of vertices plus a group's index.
type Row int32

// NoRow is the absence of a row.
const NoRow Row = -1

// Fate is what simplification found out about an edge.
type Fate uint8

// An edge is Free unless it is in no solution, or in all.
const (
	Free Fate = iota
	Impossible
	Forced
)

// Residual is an instance with some of its edges fixed.
type Residual struct {
	// Steps are the rows that fixed edges, in order.
	Steps []Row
	// Failed is a row that cannot be met after the steps, or NoRow. If there is
	// one, only Reasons may be called.
	Failed Row
	// Forced and Impossible count the fixed edges.
	Forced, Impossible int

	g     *graph.Graph
	sums  []sum // by row
	queue []Row // rows that may fire or fail, oldest first

	// These are made when the first edge is fixed. The two indexes may be as large as the
	// graph, and are let go before the engines run.
	fates []Fate // by edge
	index
	groupsAt Memberships
}

// sum is the range of a row: edge ends that are forced, and that are free.
type sum struct{ taken, free int64 }

// degree cuts a sum down to an int. No domain holds the greatest that it returns.
func degree(sum int64) int { return int(min(sum, graph.Unbounded+1)) }

// Propagate fixes the forced and the impossible edges of a valid graph.
func Propagate(g *graph.Graph) *Residual {
	r := &Residual{g: g, Failed: NoRow, sums: make([]sum, g.Order()+len(g.Groups))}
	for id, e := range g.Edges {
		capacity := int64(g.Capacity(graph.EdgeID(id)))
		r.sums[e.U].free += capacity
		r.sums[e.V].free += capacity
		if capacity == 0 {
			r.prepareToFix()
			r.fates[id] = Impossible
			r.Impossible++
		}
	}
	for i, group := range g.Groups {
		for _, v := range group.Members {
			r.sums[g.Order()+i].free += r.sums[v].free
		}
	}
	for row := range Row(len(r.sums)) {
		r.watch(row)
	}
	for ; len(r.queue) > 0 && r.Failed == NoRow; r.queue = r.queue[1:] {
		if row := r.queue[0]; r.sums[row].free > 0 {
			r.fire(row)
		}
	}
	r.queue, r.index, r.groupsAt = nil, index{}, Memberships{}
	return r
}

// Fate returns what is known of an edge.
func (r *Residual) Fate(id graph.EdgeID) Fate {
	if r.fates == nil {
		return Free
	}
	return r.fates[id]
}

// ForcedEdges returns the edges that every solution uses to their capacity, in order.
func (r *Residual) ForcedEdges() copies.Choice {
	forced := copies.Choice{Edges: make([]graph.EdgeID, 0, r.Forced)}
	for id := graph.EdgeID(0); len(forced.Edges) < r.Forced; id++ {
		if r.fates[id] == Forced {
			forced.Add(id, r.g.Capacity(id))
		}
	}
	return forced
}

// reachable returns the sums that a row allows and can still reach.
func (r *Residual) reachable(row Row) graph.Domain {
	s := r.sums[row]
	return DomainOf(r.g, row).Within(degree(s.taken), degree(s.taken+s.free))
}

// domain returns the sums that a row allows its free edges.
func (r *Residual) domain(row Row) graph.Domain {
	return r.reachable(row).Minus(degree(r.sums[row].taken))
}

// watch queues a row that leaves its free edges no choice, and notes a failure.
func (r *Residual) watch(row Row) {
	switch d, s := r.reachable(row), r.sums[row]; {
	case d.IsEmpty():
		if r.Failed == NoRow {
			r.Failed = row
		}
	case s.free > 0 && (d.Max() == degree(s.taken) || d.Min() == degree(s.taken+s.free)):
		r.queue = append(r.queue, row)
	}
}

func (r *Residual) prepareToFix() {
	if r.fates == nil {
		r.fates, r.groupsAt = make([]Fate, len(r.g.Edges)), NewMemberships(r.g)
	}
}

// fire fixes the free edges of a row that leaves them no choice.
func (r *Residual) fire(row Row) {
	r.prepareToFix()
	fate, count := Forced, &r.Forced
	if r.reachable(row).Max() == degree(r.sums[row].taken) {
		fate, count = Impossible, &r.Impossible
	}
	r.Steps = append(r.Steps, row)
	for v := range VerticesOf(r.g, row) {
		for _, id := range r.edgesAt(v) {
			if r.fates[id] == Free {
				r.fates[id] = fate
				*count++
				capacity := int64(r.g.Capacity(id))
				r.fixEnd(r.g.Edges[id].U, capacity, fate, row)
				r.fixEnd(r.g.Edges[id].V, capacity, fate, row)
			}
		}
	}
}

// fixEnd counts one end of a newly fixed edge in the rows of its vertex.
func (r *Residual) fixEnd(v graph.Vertex, capacity int64, fate Fate, firing Row) {
	count := func(row Row) {
		r.sums[row].free -= capacity
		if fate == Forced {
			r.sums[row].taken += capacity
		}
		if row != firing {
			r.watch(row)
		}
	}
	count(Row(v))
	for _, row := range r.groupsAt.At(v) {
		count(row)
	}
}

// fixers returns, by edge, the row that fixed it, or NoRow. That is the first step to meet it.
func (r *Residual) fixers(incidence graph.Incidence) []Row {
	fixedBy := slices.Repeat([]Row{NoRow}, len(r.g.Edges))
	for _, row := range r.Steps {
		for v := range VerticesOf(r.g, row) {
			for _, id := range incidence.At(v) {
				if fixedBy[id] == NoRow && r.g.Capacity(id) > 0 {
					fixedBy[id] = row
				}
			}
		}
	}
	return fixedBy
}

// Reasons returns the given rows, and all those whose steps shaped them. If the
// given rows cannot be met by the free edges, the result cannot be met at all.
func (r *Residual) Reasons(rows []Row) []Row {
	listed := make([]bool, len(r.sums))
	visited := make([]bool, r.g.Order())
	var all []Row
	add := func(row Row) {
		if !listed[row] {
			listed[row] = true
			all = append(all, row)
		}
	}
	for _, row := range rows {
		add(row)
	}
	if r.fates == nil {
		return all
	}
	incidence := r.g.Incidence()
	fixedBy := r.fixers(incidence)
	for next := 0; next < len(all); next++ {
		for v := range VerticesOf(r.g, all[next]) {
			if visited[v] {
				continue
			}
			visited[v] = true
			for _, id := range incidence.At(v) {
				if fixedBy[id] != NoRow {
					add(fixedBy[id])
				}
			}
		}
	}
	return all
}
