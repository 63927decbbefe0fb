package graphio

// A table with an edge in each cell. Where rows and columns are the same things, it
// is an adjacency matrix. Otherwise it is a cost matrix, which joins rows to columns.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/decimal"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// grid says where a matrix keeps its labels and its entries.
type grid struct {
	body    []row    // the first rows of entries
	first   int      // the column of the first entry
	width   int      // entries in a row
	columns []string // their labels, if there is a header
	corner  string
	title   string // the cell above it all, if there is one
	// labelled says that each row has its label before its first entry.
	labelled bool
}

// isAbsent reports whether a cell forbids its pair.
func isAbsent(cell string) bool {
	if cell != "" && cell[len(cell)-1]-'0' <= 9 {
		return false
	}
	switch strings.TrimLeft(strings.ToLower(cell), "+-–—") {
	case "", "inf", "infinity", "∞", "nan", "na", "n/a", "#n/a", "null", "none":
		return true
	}
	return false
}

func isEntry(cell string) bool { return isAbsent(cell) || isNumber(cell) }

func isLabel(cell string) bool { return !isEntry(cell) }

// findGrid takes the first rows of a table as those of a matrix.
func findGrid(top []row, separator byte) (g grid) {
	start := slices.IndexFunc(top, func(r row) bool { return len(r.others()) > 1 })
	if start < 0 {
		return g
	}
	if start > 0 {
		g.title = top[start-1].cell(0)
	}
	rows := top[start:]
	g.body, g.first = rows, margin(rows)
	header, below := rows[0].cells[g.first:], rows[1:]
	named := 2*count(below, func(r row) bool { return isLabel(r.cell(g.first)) }) > len(below)
	short := len(below) > 0 && (named || separator == text.Blanks) && header[0] != "" && (isLabel(header[1]) || isSequence(header)) &&
		!slices.ContainsFunc(below, func(r row) bool { return len(r.cells) != len(rows[0].cells)+1 })
	heads := header[0] == "" || among(header[0], nameHeadings+" "+fromHeadings) || strings.ContainsAny(header[0], `/\`)
	switch {
	case short: // R and pandas leave the corner out
		g.columns, g.labelled = header, true
	case len(below) > 0 && (heads || named && isLabel(header[1]) || isLabel(header[0]) && len(header) > 3 && isSequence(header[1:])):
		g.corner, g.columns, g.labelled = header[0], header[1:], true
	case len(below) > 0 && isLabel(header[1]):
		g.columns = header
	default:
		g.labelled = isLabel(header[0])
	}
	if g.labelled {
		g.first++
	}
	if g.columns != nil {
		g.body, g.width = below, len(g.columns)
		return g
	}
	for _, r := range g.body {
		g.width = max(g.width, len(r.cells)-g.first)
	}
	return g
}

func (g grid) entries(r row) []string { return r.cells[min(g.first, len(r.cells)):] }

func (g grid) labels() (labels []string) {
	for _, r := range g.body {
		labels = append(labels, r.cell(g.first-1))
	}
	return labels
}

func (g grid) evidence() evidence {
	var cells, words, leadingWords int
	for _, r := range g.body {
		cells, words = cells+g.width, words+count(g.entries(r), isLabel)
		if isLabel(r.cell(g.first)) {
			leadingWords++
		}
	}
	labels := g.labels()
	distinct := len(slices.Compact(slices.Sorted(slices.Values(labels)))) == len(labels)
	headed := g.labelled && g.columns != nil
	// A few words among the entries are slips, which the reader points out.
	switch {
	case g.width < 2 || 5*words > cells || 2*leadingWords > len(g.body) || g.labelled && !distinct && (g.corner != "" || !headed):
		return ruledOut
	case headed && g.maySquare() && slices.Equal(labels, g.columns[:len(labels)]) && isLabel(labels[0]):
		return conclusive
	case g.seemsAdjacency():
		return stated
	case headed && g.width > 2 && g.corner != "" && !isSequence(labels) &&
		(strings.ContainsAny(g.corner, `/\`) || isSeries(g.columns) && stem(g.corner) != stem(g.columns[0])):
		return stated
	case headed && g.corner == "" && (!isSequence(labels) || g.width > 3 && row{cells: g.columns}.column(fromHeadings) < 0):
		return stated
	case g.title == strconv.Itoa(g.width) && g.maySquare() && g.width > 2:
		return likely
	case headed && g.corner == "" || headed && (g.width > 2 || isLabel(labels[0])):
		return likely
	case !g.labelled && g.columns == nil && g.width > 4 && g.maySquare() && !slices.ContainsFunc(g.body, func(r row) bool { return len(g.entries(r)) != g.width }):
		return likely
	}
	return possible
}

// isSeries reports whether labels differ only in a number or a letter at their end.
func isSeries(labels []string) bool {
	return !slices.ContainsFunc(labels, func(label string) bool { return stem(label) != stem(labels[0]) })
}

// maySquare reports whether the rows that were seen leave room for a square matrix.
func (g grid) maySquare() bool {
	return len(g.body) == g.width || len(g.body) >= topRows-3 && len(g.body) < g.width
}

// seemsAdjacency reports whether the rows begin a symmetric matrix with a zero diagonal.
func (g grid) seemsAdjacency() bool {
	if g.width < 3 || !g.maySquare() {
		return false
	}
	for i, r := range g.body {
		for k := range i {
			if r.cell(g.first+k) != g.body[k].cell(g.first+i) {
				return false
			}
		}
		if n, err := decimal.Parse(r.cell(g.first + i)); n.Digits != 0 || err != nil && !isAbsent(r.cell(g.first+i)) {
			return false
		}
	}
	return true
}

// readMatrix reads every entry as an edge from its row to its column, each counted
// from 0, and then settles which vertices those are.
func (r *reader) readMatrix(t table) error {
	g := findGrid(t.top(), t.separator)
	if g.width == 0 {
		return errors.New("a matrix needs rows of at least two numbers")
	}
	columns := make([]int, g.width)
	for i := range columns {
		columns[i] = g.first + i
	}
	numbers, err := findNumberStyle(t, "weight", g.body[0].line, columns)
	err = cmp.Or(r.refuseNames(), err)
	if err != nil {
		return err
	}
	r.Graph.Edges = make([]graph.Edge, 0, min(int64(strings.Count(t.content, "\n")+1)*int64(g.width), int64(len(t.content)/2), r.Limits.Edges))
	var rows []string
	for row, err := range t.rows(g.body[0].line) {
		if err != nil {
			return err
		}
		entries := g.entries(row)
		if len(entries) > g.width || len(entries) < g.width && t.separator == text.Blanks {
			return input.Errorf(row.line, "the row has %d entries, but the matrix has %d columns", len(entries), g.width)
		}
		if err := r.matrixRow(graph.Vertex(len(rows)), entries, numbers); err != nil {
			return input.At(row.line, err)
		}
		rows = append(rows, strings.Clone(row.name(g.first-1)))
		if err := input.Check("vertices", len(rows), r.Limits.Vertices); err != nil {
			return input.At(row.line, err)
		}
	}
	if err := r.Finish(); err != nil {
		return err
	}
	return r.nameMatrix(g, rows)
}

func (r *reader) matrixRow(u graph.Vertex, entries []string, numbers numberStyle) error {
	for v, cell := range entries {
		if isAbsent(cell) {
			continue
		}
		weight, err := input.ParseWeight(numbers.plain(cell))
		if err != nil {
			return fmt.Errorf("entry %d: %w; an empty cell or inf forbids a pair", v+1, err)
		}
		if err := r.AddEdge(u, graph.Vertex(v), weight); err != nil {
			return err
		}
	}
	return nil
}

// nameMatrix makes the vertices of a matrix whose entries have been read.
func (r *reader) nameMatrix(g grid, rows []string) error {
	columns := make([]string, g.width)
	for i, label := range g.columns {
		columns[i] = strings.Clone(text.Unguard(label))
	}
	if err := cmp.Or(r.checkLabels("row", rows, g.labelled), r.checkLabels("column", columns, g.columns != nil)); err != nil {
		return err
	}
	square := len(rows) == len(columns)
	alike := square && g.labelled && g.columns != nil && slices.Equal(slices.Sorted(slices.Values(rows)), slices.Sorted(slices.Values(columns)))
	if alike {
		r.reorderColumns(rows, columns)
	}
	// Labels that only number the rows say nothing of what they are.
	mayJoinRows := alike || square && (!g.labelled || g.columns == nil || isSequence(rows) && isSeries(columns))
	switch names := slices.Clone(rows); {
	case r.opts.Bipartite == nil && !alike && mostlyShared(rows, columns):
		return errors.New("most rows of this matrix are labelled like a column, but not all: make the labels agree for an adjacency matrix, or else say --bipartite")
	case is(r.opts.Bipartite, false) && !square:
		return fmt.Errorf("--no-bipartite: a matrix of %d rows and %d columns is no graph on its rows", len(rows), len(columns))
	case is(r.opts.Bipartite, false) || r.opts.Bipartite == nil && mayJoinRows:
		if !g.labelled {
			names = columns
		}
		if done, err := r.joinRows(names, alike); done || err != nil {
			return err
		}
	}
	if !g.labelled {
		rows = numberedNames("r", len(rows))
	}
	if g.columns == nil {
		columns = numberedNames("c", len(columns))
	}
	return r.joinRowsToColumns(rows, columns)
}

// mostlyShared reports whether most rows are labelled with the words of a column.
func mostlyShared(rows, columns []string) bool {
	known := make(map[string]bool, len(columns))
	for _, label := range columns {
		known[strings.ToLower(label)] = isLabel(label)
	}
	return 2*count(rows, func(label string) bool { return known[strings.ToLower(label)] }) > len(rows)
}

func (r *reader) checkLabels(kind string, labels []string, given bool) error {
	seen := make(map[string]bool, len(labels))
	for i, label := range labels {
		switch {
		case !given:
			return nil
		case label == "":
			return fmt.Errorf("%s %d of the matrix has no label", kind, i+1)
		case seen[label]:
			return fmt.Errorf("two %ss of the matrix are called %.60q; if this is an edge list, say --input-format edges", kind, label)
		case i == len(labels)-1 && among(label, "total totals sum all grandtotal mean average capacity supply demand max"):
			r.Warnf("the last %s, %.40q, is read as a vertex like the others; delete it if it is none", kind, label)
		}
		seen[label] = true
	}
	return nil
}

// reorderColumns puts the columns in the order of the rows, whose labels they have.
func (r *reader) reorderColumns(rows, columns []string) {
	if slices.Equal(rows, columns) {
		return
	}
	place := make(map[string]graph.Vertex, len(rows))
	for v, label := range rows {
		place[label] = graph.Vertex(v)
	}
	for id, e := range r.Graph.Edges {
		r.Graph.Edges[id].V = place[columns[e.V]]
	}
	copy(columns, rows)
}

// joinRows makes a square matrix a graph on its rows, if it is one. Where it could
// be that as well as a cost matrix, it returns an error. alike says that rows and
// columns have the same labels.
func (r *reader) joinRows(names []string, alike bool) (done bool, err error) {
	g, n := r.Graph, len(names)
	// Zero marks the pairs that are no edges, unless the matrix leaves cells empty for that.
	var above, below, diagonal, offDiagonal int
	for _, e := range g.Edges {
		switch {
		case e.Weight != 0 && e.U == e.V:
			diagonal++
		case e.Weight != 0 && e.U < e.V:
			above++
		case e.Weight != 0:
			below++
		}
		if e.U != e.V {
			offDiagonal++
		}
	}
	triangular := above == 0 || below == 0
	full := offDiagonal == n*(n-1) || triangular && offDiagonal == n*(n-1)/2
	named := alike && isLabel(names[0])
	if r.opts.Bipartite == nil && diagonal > 0 && !alike {
		return false, nil
	}
	rows := &graph.Graph{Domains: slices.Repeat([]graph.Domain{r.Default}, n), Names: names, Decimals: g.Decimals}
	rows.Edges = slices.DeleteFunc(slices.Clone(g.Edges), func(e graph.Edge) bool { return e.Weight == 0 && (full || e.U == e.V) })
	entries := len(rows.Edges) - diagonal
	symmetric := mergeRepeats(rows) == nil && (triangular || 2*(len(rows.Edges)-diagonal) == entries)
	switch {
	case r.opts.Bipartite == nil && (!symmetric || diagonal > 0 && !named):
		return false, errors.New("the rows and the columns of this matrix could be the same vertices (say --no-bipartite), or different ones, as in a cost matrix (say --bipartite)")
	case !symmetric:
		r.Note(input.DirectedNote)
		rows.Edges = slices.DeleteFunc(g.Edges, func(e graph.Edge) bool { return e.Weight == 0 && (full || e.U == e.V) })
	}
	r.Graph = rows
	r.Note("this is read as an adjacency matrix, whose rows and columns are the same vertices; if they are not, say --bipartite")
	if full && above+below < offDiagonal && (!triangular || above+below < n*(n-1)/2) {
		r.Note("0 is read as no edge; for edges of weight 0, leave the cells without an edge empty")
	}
	return true, nil
}

func (r *reader) joinRowsToColumns(rows, columns []string) error {
	g := r.Graph
	zeros, ones := 0, 0
	for id, e := range g.Edges {
		g.Edges[id].V += graph.Vertex(len(rows))
		switch e.Weight {
		case 0:
			zeros++
		case 1:
			ones++
		}
	}
	r.Notef("this is read as a matrix that joins %s to %s", text.Count(len(rows), "row"), text.Count(len(columns), "column"))
	if zeros > 0 && zeros+ones == len(rows)*len(columns) {
		r.Warn("every entry is 0 or 1, and 0 is read as a pair that is allowed; an empty cell forbids a pair")
	}
	g.Names = slices.Concat(rows, columns)
	g.Domains = slices.Repeat([]graph.Domain{r.Default}, len(g.Names))
	r.twoSided, r.sides = true, [2]string{"row", "column"}
	if len(slices.Compact(slices.Sorted(slices.Values(g.Names)))) < len(g.Names) {
		r.prefixNames(func(v int) bool { return v >= len(rows) })
	}
	return input.Check("vertices", g.Order(), r.Limits.Vertices)
}
