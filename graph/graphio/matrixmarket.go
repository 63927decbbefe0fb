package graphio

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// matrixHeader returns a function that reads a Matrix Market header line by line.
// A symmetric matrix is a graph on its rows. Any other joins rows to columns.
func (f *numbered) matrixHeader() func(line string) (done bool, err error) {
	symmetry := ""
	return func(line string) (done bool, err error) {
		switch {
		case line == "":
		case symmetry == "":
			symmetry, err = f.banner(strings.Fields(strings.ToLower(strings.TrimLeft(line, "%"))))
		case !isComment(line):
			return true, f.matrixSize(strings.Fields(line), symmetry == "symmetric")
		}
		return false, err
	}
}

func (f *numbered) banner(words []string) (symmetry string, err error) {
	if len(words) != 5 || words[0] != "matrixmarket" || words[1] != "matrix" {
		return "", errors.New(`expected a first line such as "%%MatrixMarket matrix coordinate real symmetric"`)
	}
	layout, field, symmetry := words[2], words[3], words[4]
	f.dense, f.weighted = layout == "array", field != "pattern"
	switch {
	case layout != "array" && layout != "coordinate":
		err = fmt.Errorf("the layout %.40q is neither coordinate nor array", layout)
	case !slices.Contains([]string{"real", "double", "integer", "unsigned-integer"}, field) && (field != "pattern" || f.dense):
		err = fmt.Errorf("%.40q entries are not weights: expected real, integer or pattern", field)
	case symmetry == "hermitian": // and real
		symmetry = "symmetric"
	case symmetry != "symmetric" && symmetry != "general":
		err = fmt.Errorf("a %.40q matrix gives an edge no single weight: expected symmetric or general", symmetry)
	}
	return symmetry, err
}

func (f *numbered) matrixSize(fields []string, symmetric bool) error {
	if f.dense && len(fields) != 2 || !f.dense && len(fields) != 3 {
		return fmt.Errorf("expected the numbers of rows, columns and (unless dense) entries, not %.60q", strings.Join(fields, " "))
	}
	rows, err := parseCount(fields[0], "vertices", f.Limits.Vertices)
	if err != nil {
		return err
	}
	columns, err := parseCount(fields[1], "vertices", f.Limits.Vertices)
	if err != nil {
		return err
	}
	f.rows, f.columns, f.order = uint64(rows), uint64(columns), rows
	cells := int64(rows) * int64(rows+1) / 2
	if !symmetric {
		f.shift, f.order, cells = f.rows, rows+columns, int64(rows)*int64(columns)
	} else if rows != columns {
		return fmt.Errorf("a symmetric matrix cannot have %d rows and %d columns", rows, columns)
	}
	if err := input.Check("vertices", f.order, f.Limits.Vertices); err != nil {
		return err
	}
	if f.dense {
		f.edges = int(cells)
		return input.Check("edges", cells, f.Limits.Edges)
	}
	f.edges, err = parseCount(fields[2], "edges", f.Limits.Edges)
	return err
}

// finishMatrix gives dense entries their ends, and rows and columns their names.
func (f *numbered) finishMatrix() error {
	g, rows, general := f.Graph, graph.Vertex(f.rows), f.shift > 0
	if f.dense { // column by column, and only from the diagonal down if symmetric
		var row, column graph.Vertex
		for i := range g.Edges {
			g.Edges[i].U, g.Edges[i].V = row, column+graph.Vertex(f.shift)
			row++
			if row == rows {
				row, column = 0, column+1
				if !general {
					row = column
				}
			}
		}
	}
	switch {
	case !general && is(f.opts.Bipartite, true):
		return f.mirror()
	case !general:
		return nil
	case is(f.opts.Bipartite, false) && f.rows != f.columns:
		return fmt.Errorf("--no-bipartite: a matrix of %d rows and %d columns is no graph on its rows", f.rows, f.columns)
	case is(f.opts.Bipartite, false):
		g.Domains = g.Domains[:rows]
		for i := range g.Edges {
			g.Edges[i].V -= rows
		}
		return nil
	case f.rows == f.columns && f.opts.Bipartite == nil:
		const doubt = `the matrix is "general", so its rows (r1, r2, ...) and columns (c1, c2, ...) are different vertices`
		if seemsRepeated(g.Edges, rows, func(e graph.Edge) bool { return e.U != e.V-rows }) {
			f.Warn(doubt + ", though its entries are symmetric; say --bipartite, or for a graph on the rows --no-bipartite --simple")
		} else {
			f.Note(doubt + "; for a graph on the rows, say --no-bipartite")
		}
	}
	f.twoSided, g.Names = true, slices.Concat(numberedNames("r", int(f.rows)), numberedNames("c", int(f.columns)))
	return nil
}

// mirror adds the entries that a symmetric matrix leaves out.
func (f *numbered) mirror() error {
	if err := f.Finish(); err != nil {
		return err
	}
	g := f.Graph
	for _, e := range g.Edges {
		if e.U != e.V {
			g.AddEdge(e.V, e.U, e.Weight)
		}
	}
	f.sides = [2]string{"row", "column"}
	return input.Check("edges", len(g.Edges), f.Limits.Edges)
}

// numberedNames returns such names as r1, r2 and r3.
func numberedNames(prefix string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = prefix + strconv.Itoa(i+1)
	}
	return names
}
