// Package graphio reads and writes instances in every file format that gfactor
// knows. docs/formats.md describes them.
package graphio

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// Format is the name of a file format.
type Format string

// The formats. LP and Quotas can only be written.
const (
	DOT          Format = "dot"
	JSON         Format = "json"
	DIMACS       Format = "dimacs"
	PACE         Format = "gr"
	MatrixMarket Format = "mtx"
	CSV          Format = "csv"
	TSV          Format = "tsv"
	Columns      Format = "columns" // an edge list split by blanks
	Quotas       Format = "quotas"  // the table of domains and groups that goes with an edge list
	LP           Format = "lp"
)

// byName knows each format's own name, its other names and its file endings.
func byName(name string) Format {
	switch f := Format(strings.ToLower(name)); f {
	case DOT, JSON, DIMACS, PACE, MatrixMarket, CSV, TSV, Columns, Quotas, LP:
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

// Parse returns the format with the given name or file ending.
func Parse(name string) (Format, error) {
	if f := byName(strings.TrimPrefix(name, ".")); f != "" {
		return f, nil
	}
	return "", fmt.Errorf("%q is not a format: they are dot, json, dimacs, gr, mtx, csv, tsv, columns, quotas and lp", name)
}

// FromPath returns the format that a file's ending stands for, or "".
func FromPath(path string) Format { return byName(strings.TrimPrefix(filepath.Ext(path), ".")) }

// sniff tells the format from the start of a text, which may be cut anywhere.
// Whatever it does not recognise is an edge list, which it calls CSV.
func sniff(head string) Format {
	head = strings.TrimLeft(head, text.BOM+" \t\r\n")
	switch {
	case text.HasPrefixFold(head, "%%MatrixMarket"):
		return MatrixMarket
	case strings.HasPrefix(head, "{"):
		return JSON
	case startsDIMACS(head):
		return DIMACS
	case startsDOT(head):
		return DOT
	}
	return CSV
}

// startsDIMACS looks for a problem line after the comments. PACE has one too.
func startsDIMACS(head string) bool {
	for line := range strings.Lines(head) {
		if !isComment(strings.TrimSpace(line)) {
			fields := strings.Fields(line)
			return len(fields) == 4 && strings.EqualFold(fields[0], "p") && text.IsDigits(fields[2]) && text.IsDigits(fields[3]) &&
				knownProblem(fields[1])
		}
	}
	return false
}

// startsDOT looks for one of DOT's opening words after the comments, and a brace.
func startsDOT(head string) bool {
	for {
		switch head = strings.TrimSpace(head); {
		case strings.HasPrefix(head, "/*"):
			_, head, _ = strings.Cut(head[2:], "*/")
		case strings.HasPrefix(head, "//"), strings.HasPrefix(head, "#"):
			_, head, _ = strings.Cut(head, "\n")
		default:
			end := strings.IndexAny(head, " \t\r\n{\"</")
			word := strings.ToLower(head[:max(end, 0)])
			return (word == "graph" || word == "digraph" || word == "strict") && strings.Contains(head, "{")
		}
	}
}
