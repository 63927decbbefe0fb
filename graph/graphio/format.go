package graphio

import (
	"fmt"
	"path/filepath"
	"strings"
)

// Format is the name of a file format.
type Format string

// The formats that can be read and written. In reading, CSV, TSV and Columns stand
// for any table, and its content says whether it is an edge list or a matrix.
const (
	DOT          Format = "dot"
	JSON         Format = "json"
	GraphML      Format = "graphml"
	DIMACS       Format = "dimacs"
	PACE         Format = "gr"
	MatrixMarket Format = "mtx"
	CSV          Format = "csv"
	TSV          Format = "tsv"
	Columns      Format = "columns" // a table split by blanks
)

// The formats that can only be read.
const (
	GML      Format = "gml"
	EdgeList Format = "edges"  // a table with an edge in each row, whatever else it looks like
	Matrix   Format = "matrix" // a table with an edge in each cell, whatever else it looks like
)

// The formats that can only be written.
const (
	Quotas Format = "quotas" // the table for [ReadOptions.Quotas]
	LP     Format = "lp"     // the integer program, for a MIP solver
)

// ParseFormat returns the format with the given name or file ending.
func ParseFormat(name string) (Format, error) {
	if f := Format(strings.ToLower(name)); f == EdgeList || f == Matrix {
		return f, nil
	}
	if f := FormatOf("." + name); f != "" {
		return f, nil
	}
	return "", fmt.Errorf("%q is not a format: they are dot, json, graphml, gml, dimacs, gr, mtx, csv, tsv, columns, edges, matrix, quotas and lp", name)
}

// FormatOf returns the format that a file's ending stands for, or "".
func FormatOf(path string) Format {
	switch f := Format(ending(path)); f {
	case DOT, JSON, GraphML, GML, DIMACS, PACE, MatrixMarket, CSV, TSV, Columns, Quotas, LP:
		return f
	case "gv", "graphviz":
		return DOT
	case "col", "clq", "dmx":
		return DIMACS
	case "pace":
		return PACE
	case "mm", "matrixmarket", "matrix-market":
		return MatrixMarket
	case "tab":
		return TSV
	case "edgelist", "el":
		return Columns
	}
	return ""
}

func ending(path string) string { return strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")) }

// numbered reports whether the format knows its vertices by number.
func (f Format) numbered() bool { return f == DIMACS || f == PACE || f == MatrixMarket }

// anyTable reports whether the format leaves open what a table's cells mean.
func (f Format) anyTable() bool { return f == CSV || f == TSV || f == Columns }
