package dmatch

// Finding a small conflict in an infeasible instance.
//
// The suspects are the rows (vertices and groups) that the refutation used. They
// shrink by deletion filtering: drop some, let every other row have any sum, and
// solve again; if that is still infeasible, the rows that the new refutation
// used are the new suspects. Rows are dropped in halves, then quarters, and so
// on, which takes about k log n solves to find k rows among n. The solves share
// a budget that is counted in edges, so the result does not depend on timing,
// and it is a true conflict wherever the budget ends.

import (
	"context"
	"errors"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/presolve"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

const (
	// The solves may cost baseBudget edges, and budgetPerEdge times the instance.
	baseBudget    = 300_000
	budgetPerEdge = 3
	solveCost     = 20 // what a solve costs beside its edges
	searchCost    = 20 // what an edge costs if it needed the search
)

// suspects returns rows that cannot all be met, once s.infeasible().
func (s *solver) suspects() []presolve.Row {
	if s.residual != nil && s.residual.Failed != presolve.NoRow {
		return s.residual.Reasons([]presolve.Row{s.residual.Failed})
	}
	var smallest *task
	for _, t := range s.tasks {
		if t.infeasible() && (smallest == nil || t.size() < smallest.size()) {
			smallest = t
		}
	}
	rows := smallest.culprits(s.inst.Graph.Order())
	if s.residual != nil {
		rows = s.residual.Reasons(rows)
	}
	return rows
}

// culprits returns rows of an instance of n vertices that the free edges of an
// infeasible task cannot all meet.
func (t *task) culprits(n int) []presolve.Row {
	var rows []presolve.Row
	for v := range graph.Vertex(t.Graph.Order()) {
		rows = append(rows, presolve.Row(t.Vertex(v)))
	}
	for i := range t.Graph.Groups {
		rows = append(rows, presolve.Row(n+t.Group(i)))
	}
	return rows
}

// explainer shrinks a conflict.
type explainer struct {
	g         *graph.Graph
	incidence graph.Incidence
	local     []graph.Vertex // by vertex: its index in the relaxation being built, from 1
	budget    int
}

// explain shrinks rows that cannot all be met.
func explain(ctx context.Context, g *graph.Graph, rows []presolve.Row) *Conflict {
	slices.Sort(rows)
	minimal := false
	if ctx.Err() == nil {
		e := explainer{g, g.Incidence(), make([]graph.Vertex, g.Order()), baseBudget + budgetPerEdge*len(g.Edges)}
		rows, minimal = e.filter(ctx, e.narrow(ctx, rows))
	}
	c := &Conflict{Minimal: minimal}
	for _, row := range rows {
		if int(row) < g.Order() {
			c.Vertices = append(c.Vertices, graph.Vertex(row))
		} else {
			c.Groups = append(c.Groups, int(row)-g.Order())
		}
	}
	return c
}

// narrow asks the factor engine for a barrier. It looks for a plain shortage
// first, which is there even with the gaps in the domains filled in, and is the
// easiest kind of conflict to understand.
func (e *explainer) narrow(ctx context.Context, rows []presolve.Row) []presolve.Row {
	for _, fillGaps := range []bool{true, false} {
		relaxed, origin := e.relax(rows, fillGaps)
		_, err := factor.Solve(ctx, relaxed, factor.Options{Threads: 1})
		if none, ok := errors.AsType[*factor.InfeasibleError](err); ok {
			for _, likely := range barrierRows(relaxed, none.Certificate.Barrier) {
				if fewer, _ := e.refute(ctx, origin.of(likely)); fewer != nil {
					return fewer
				}
			}
			break
		}
	}
	return rows
}

// filter drops rows while the rest still conflict. It reports whether each that
// is left is known to be needed.
func (e *explainer) filter(ctx context.Context, rows []presolve.Row) (kept []presolve.Row, minimal bool) {
	for step := (len(rows) + 1) / 2; ; step = (min(step, len(rows)) + 1) / 2 {
		minimal = true
		// Going backwards keeps the rows that come first in the input.
		for end := len(rows); end > 0; {
			if e.budget <= 0 || ctx.Err() != nil {
				return rows, false
			}
			first := max(0, end-step)
			fewer, settled := e.refute(ctx, slices.Concat(rows[:first], rows[end:]))
			minimal = minimal && settled
			end = first
			if fewer != nil {
				end, _ = slices.BinarySearch(fewer, rows[first])
				rows = fewer
			}
		}
		if step <= 1 {
			return rows, minimal
		}
	}
}

// refute solves the instance with only the given rows. If they conflict, it
// returns those that the proof used, in order. It reports whether it found out.
func (e *explainer) refute(ctx context.Context, rows []presolve.Row) (used []presolve.Row, settled bool) {
	relaxed, origin := e.relax(rows, false)
	e.budget -= solveCost + len(relaxed.Edges)
	s, err := newSolver(Instance{Graph: relaxed}, Options{Threads: 1})
	if err != nil {
		return nil, false
	}
	s.probe = true
	if err := s.run(ctx); err != nil {
		return nil, false
	}
	for _, t := range s.tasks {
		if t.engine == Search {
			e.budget -= searchCost * t.size()
		}
	}
	if !s.infeasible() {
		return nil, s.total().found
	}
	return origin.of(s.suspects()), true
}

// origins gives, by row of a relaxation, the instance's row, or NoRow.
type origins []presolve.Row

// of returns the instance's rows for those of the relaxation, in order.
func (o origins) of(rows []presolve.Row) (original []presolve.Row) {
	for _, row := range rows {
		if o[row] != presolve.NoRow {
			original = append(original, o[row])
		}
	}
	slices.Sort(original)
	return original
}

// relax returns the instance that has only the given rows, which are in order,
// and no weights. An edge that leaves their vertices ends at a new one that does
// not care.
func (e *explainer) relax(rows []presolve.Row, fillGaps bool) (relaxed *graph.Graph, origin origins) {
	relaxed = &graph.Graph{}
	anyDegree := graph.Between(0, graph.Unbounded)
	var vertices []graph.Vertex
	var groups []presolve.Row
	for _, row := range rows {
		d := presolve.DomainOf(e.g, row)
		if fillGaps {
			d = graph.Between(d.Min(), d.Max())
		}
		var members []graph.Vertex
		for v := range presolve.VerticesOf(e.g, row) {
			if e.local[v] == 0 {
				e.local[v] = 1 + relaxed.AddVertex("", anyDegree)
				vertices, origin = append(vertices, v), append(origin, presolve.NoRow)
			}
			members = append(members, e.local[v]-1)
		}
		if int(row) < e.g.Order() {
			relaxed.Domains[members[0]], origin[members[0]] = d, row
		} else {
			relaxed.Groups, groups = append(relaxed.Groups, graph.Group{Domain: d, Members: members}), append(groups, row)
			e.budget -= len(members)
		}
	}
	for i, v := range vertices {
		outside, previous := graph.Vertex(-1), graph.EdgeID(-1)
		for _, id := range e.incidence.At(v) {
			other := e.local[e.g.Edges[id].Other(v)] - 1
			if other < 0 {
				if outside < 0 {
					outside, origin = relaxed.AddVertex("", anyDegree), append(origin, presolve.NoRow)
				}
				other = outside
			}
			if other >= graph.Vertex(i) && id != previous { // a loop is listed twice
				relaxed.SetCapacity(relaxed.AddEdge(graph.Vertex(i), other, 0), e.g.Capacity(id))
			}
			previous = id
		}
	}
	for _, v := range vertices {
		e.local[v] = 0
	}
	return relaxed, append(origin, groups...)
}
