package graphio

import (
	"errors"
	"fmt"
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
			symmetry, err = f.banner(strings.Fields(strings.ToLower(line)))
		case !isComment(line):
			return true, f.matrixSize(strings.Fields(line), symmetry == "symmetric")
		}
		return false, err
	}
}

func (f *numbered) banner(words []string) (symmetry string, err error) {
	if len(words) != 5 || words[0] != "%%matrixmarket" || words[1] != "matrix" {
		return "", errors.New(`expected a first line such as "%%MatrixMarket matrix coordinate real symmetric"`)
	}
	layout, field, symmetry := words[2], words[3], words[4]
	f.dense, f.weighted = layout == "array", field != "pattern"
	switch {
	case layout != "array" && layout != "coordinate":
		err = fmt.Errorf("the layout %.40q is neither coordinate nor array", layout)
	case field != "real" && field != "double" && field != "integer" && (field != "pattern" || f.dense):
		err = fmt.Errorf("%.40q entries are not weights: expected real, integer or pattern", field)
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
func (f *numbered) finishMatrix() {
	g, rows, bipartite := f.Graph, graph.Vertex(f.rows), f.shift > 0
	if f.dense { // column by column, and only from the diagonal down if symmetric
		var row, column graph.Vertex
		for i := range g.Edges {
			g.Edges[i].U, g.Edges[i].V = row, column+graph.Vertex(f.shift)
			if row++; row == rows {
				if row, column = 0, column+1; !bipartite {
					row = column
				}
			}
		}
	}
	if !bipartite {
		return
	}
	if f.rows == f.columns {
		f.Note(`the matrix is "general", so its rows (r1, r2, ...) and columns (c1, c2, ...) are different vertices; a graph on the rows alone is "symmetric"`)
	}
	g.Names = make([]string, f.order)
	for v := range g.Names {
		if v < int(rows) {
			g.Names[v] = "r" + strconv.Itoa(v+1)
		} else {
			g.Names[v] = "c" + strconv.Itoa(v+1-int(rows))
		}
	}
}
