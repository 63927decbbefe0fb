package network

// This file hands a dense assignment problem to package dense, as a matrix.
//
// The rows are the smaller side, and no vertex takes more than one edge. A row may
// need its edge, but no column may, unless the matrix is square and every row does.
// A cost is a gain negated. A row that may stay alone has a cost of 0 wherever it has
// no better edge, and stays alone by taking such a column. Some column is always
// priced at zero, so that row's dual is not negative, as a certificate requires.

import (
	"context"
	"errors"
	"math"

	"github.com/gfactor/gfactor/factor/internal/dense"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

const (
	// entriesPerEdge is the most entries that a matrix may have for each edge. It
	// bounds both the memory and the time that scans spend on missing edges.
	entriesPerEdge = 4
	// exactFloat is where float64 stops holding every whole number.
	exactFloat = 1 << 53
)

// Table is a bipartite problem whose vertices are the rows and columns of a matrix.
type Table struct {
	*problem.Problem
	rows, columns []graph.Vertex
	place         []int32 // by vertex: its row, or the complement of its column
}

// Tabulate returns p as a table, or nil if it is not a dense assignment problem.
// Each edge must join the two sides.
func Tabulate(p *problem.Problem, sides []Side) *Table {
	t := &Table{Problem: p}
	var needyRows, needyColumns int
	for v, r := range p.Ranges {
		switch {
		case r.Hi != 1 || len(p.Groups) > 0:
			return nil
		case sides[v] == Left:
			t.rows, needyRows = append(t.rows, graph.Vertex(v)), needyRows+int(r.Lo)
		default:
			t.columns, needyColumns = append(t.columns, graph.Vertex(v)), needyColumns+int(r.Lo)
		}
	}
	square := len(t.rows) == len(t.columns)
	if len(t.rows) > len(t.columns) || square && needyColumns > needyRows {
		t.rows, t.columns, needyRows, needyColumns = t.columns, t.rows, needyColumns, needyRows
	}
	perfect := square && needyRows == len(t.rows)
	entries := int64(len(t.rows)) * int64(len(t.columns))
	if needyColumns > 0 && !perfect || entries == 0 || entries > entriesPerEdge*int64(len(p.Edges)) {
		return nil
	}
	t.place = make([]int32, len(p.Ranges))
	for i, v := range t.rows {
		t.place[v] = int32(i)
	}
	for j, v := range t.columns {
		t.place[v] = ^int32(j)
	}
	return t
}

// ErrInexact reports that float64 was too coarse to prove a table's optimum.
var ErrInexact = errors.New("the gains are too large for a matrix")

// Solve returns an optimum, or a Hall violator. It fails only with [ErrInexact] or
// the context's error.
func (t *Table) Solve(ctx context.Context) (*problem.Solution, error) {
	m, err := t.matrix(ctx)
	if err != nil {
		return nil, err
	}
	s := &problem.Solution{Duals: problem.Duals{Vertices: make([]int64, len(t.Ranges))}}
	best, err := dense.Solve(ctx, m)
	if hall, ok := errors.AsType[*dense.HallError](err); ok {
		for _, i := range hall.Rows {
			s.Duals.Vertices[t.rows[i]] = -1
		}
		for _, j := range hall.Columns {
			s.Duals.Vertices[t.columns[j]] = 1
		}
		s.Infeasible = true
		return s, nil
	}
	if err != nil {
		return nil, err
	}
	if best.Gap > 0 {
		return nil, ErrInexact
	}
	for j, price := range best.Prices {
		if price != math.Trunc(price) || price >= exactFloat {
			return nil, ErrInexact
		}
		s.Duals.Vertices[t.columns[j]] = 2 * int64(price)
	}
	for i, j := range best.Columns {
		s.Duals.Vertices[t.rows[i]] = -2*int64(m.Row(i)[j]) - s.Duals.Vertices[t.columns[j]]
	}
	s.Edges = t.edgesOf(m, best.Columns)
	return s, nil
}

// entry returns the row and the column of e.
func (t *Table) entry(e graph.Edge) (i, j int) {
	u, v := t.place[e.U], t.place[e.V]
	return int(max(u, v)), int(^min(u, v))
}

// matrix returns the costs. Of parallel edges, the best counts.
func (t *Table) matrix(ctx context.Context) (dense.Matrix, error) {
	m := dense.NewMatrix(len(t.rows), len(t.columns))
	for i, v := range t.rows {
		if t.Ranges[v].Lo > 0 {
			m.Forbid(i)
		}
	}
	for id, e := range t.Edges {
		if id%problem.PollEvery == 0 && ctx.Err() != nil {
			return m, ctx.Err()
		}
		gain := t.Gain.Of(e)
		if gain <= -exactFloat || gain >= exactFloat {
			return m, ErrInexact
		}
		i, j := t.entry(e)
		if cost, at := float64(-gain), &m.Costs[i*m.Stride+j]; cost < *at {
			*at = cost
		}
	}
	return m, nil
}

// edgesOf returns, for each row, the first edge to its column that has the cost in m.
// It uses the columns up.
func (t *Table) edgesOf(m dense.Matrix, columns []int) (edges []graph.EdgeID) {
	const served = -1
	for id, e := range t.Edges {
		if i, j := t.entry(e); columns[i] == j && m.Row(i)[j] == float64(-t.Gain.Of(e)) {
			edges, columns[i] = append(edges, graph.EdgeID(id)), served
		}
	}
	return edges
}
