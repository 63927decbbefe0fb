package graphio

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/decimal"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// The headings of an edge list, the surest first.
const (
	fromHeadings = "from source src tail node1 vertex1 fromnodeid fromnode sourceid fromid start origin left u " +
		"applicant student person worker reviewer von quelle"
	toHeadings = "to target dst head node2 vertex2 tonodeid tonode targetid toid end dest destination right v " +
		"post project course topic job task paper nach ziel"
	weightHeadings = "utility weight weights score value cost profit distance length w gewicht poids peso"
	rankHeadings   = "rank ranking choice preference priority"
)

// edgeColumns says where an edge list keeps what.
type edgeColumns struct {
	from, to, weight int // weight is -1 if there is none
	width            int // no row may have more cells
	firstLine        int // of the edges
}

func readEdgeList(b *input.Builder, content string, format Format) error {
	if text.IsMarkup(content) {
		return errors.New("this is XML or HTML, which gfactor does not read: export the graph as DOT or as an edge list")
	}
	t := newTable(content, format, fromHeadings+" "+toHeadings+" "+weightHeadings)
	c, err := findEdgeColumns(b, t.top())
	if err != nil {
		return err
	}
	numbers, err := findNumberStyle(t, c)
	if err != nil {
		return err
	}
	b.Graph.Edges = make([]graph.Edge, 0, min(int64(strings.Count(content, "\n")+1), int64(len(content)/8), b.Limits.Edges))
	var lone, loops tally
	for r, err := range t.rows(c.firstLine) {
		if err != nil {
			return err
		}
		from, to, weight := r.name(c.from), r.name(c.to), r.cell(c.weight)
		if strings.HasPrefix(weight, "{") {
			weight, r.cells = weightInDictionary(r.cells[c.weight:]), r.cells[:c.weight+1]
		}
		switch {
		case len(r.cells) > c.width:
			err = fmt.Errorf("the row has %d cells, and the first only %d; a name or a number that holds the separator needs quotes", len(r.cells), c.width)
		case from != "" && to == "" && weight == "":
			lone.add(r.line)
			_, err = b.Vertex(from)
		case from == "" || to == "":
			err = errors.New("the edge needs a vertex at both ends")
		case weight == "" && c.weight >= 0:
			err = fmt.Errorf("the edge from %.60q to %.60q has no weight", from, to)
		default:
			if err = addNamedEdge(b, from, to, numbers.plain(weight)); from == to {
				loops.add(r.line)
			}
		}
		if r.line == c.firstLine && len(r.cells) > 3 && errors.Is(err, decimal.ErrSyntax) {
			err = fmt.Errorf("%w; if this is a table of people's choices, and not an edge list, use gfactor assign", err)
		}
		if err != nil {
			return input.At(r.line, err)
		}
	}
	b.Note(lone.note("a row with one name is read as a vertex, not an edge"))
	b.Note(loops.note("an edge with the same name at both ends is a loop, since a name is one vertex in either column"))
	return nil
}

// tally counts the rows that a note is about.
type tally struct{ count, firstLine int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 {
		t.firstLine = line
	}
}

func (t tally) note(what string) string {
	switch t.count {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("%s (line %d)", what, t.firstLine)
	}
	return fmt.Sprintf("%s (line %d, and %d more)", what, t.firstLine, t.count-1)
}

// weightInDictionary reads the attributes that NetworkX writes: {'weight': 2}.
func weightInDictionary(cells []string) string {
	if _, rest, found := strings.Cut(strings.Join(cells, ""), "'weight':"); found {
		return rest[:strings.IndexAny(rest+"}", ",}")]
	}
	return "1"
}

// findEdgeColumns reads the header, or else takes the columns in their order. It
// notes whatever it had to guess or leaves out.
func findEdgeColumns(b *input.Builder, top []row) (edgeColumns, error) {
	for i, r := range top {
		if from, to := r.column(fromHeadings), r.column(toHeadings); from >= 0 && to >= 0 && isHeader(top, i) {
			return headedColumns(b, top[i:], from, to, i > 0), nil
		}
	}
	start := slices.IndexFunc(top, func(r row) bool { return len(r.others()) > 1 })
	if start < 0 && len(top) > 0 {
		return edgeColumns{}, input.Errorf(top[0].line, "this is not DOT, JSON, DIMACS or Matrix Market, nor an edge list with two vertices in each row")
	} else if start < 0 {
		return edgeColumns{weight: -1}, nil
	}
	rows, margin := top[start:], math.MaxInt
	for _, r := range rows {
		margin = min(margin, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	if len(rows) > 1 && looksLikeHeader(rows, margin) {
		b.Note(fmt.Sprintf("line %d is read as a header, and the columns %.40q and %.40q as the vertices", rows[0].line, rows[0].cell(margin), rows[0].cell(margin+1)))
		return headedColumns(b, rows, margin, margin+1, start > 0), nil
	}
	c := edgeColumns{from: margin, to: margin + 1, weight: -1, width: len(rows[0].cells), firstLine: rows[0].line}
	if start > 0 {
		b.Note(fmt.Sprintf("what stands above line %d is read as a title", c.firstLine))
	}
	if c.width > margin+2 {
		c.weight = margin + 2
	}
	if looksLikeMatrix(rows) {
		b.Note("this looks like an adjacency matrix, but is read as a list of edges; for a matrix, use Matrix Market's format")
	} else if c.width > margin+3 && !strings.HasPrefix(rows[0].cell(c.weight), "{") {
		b.Note("there is no header: the first three columns are read as from, to and weight, and the others are ignored")
	}
	return c, nil
}

// isHeader rules out an edge whose ends are merely called like headings: one that
// has a number in it, follows other edges, or whose ends come again below.
func isHeader(top []row, i int) bool {
	r := top[i]
	if r.column("from source") >= 0 && r.column("to target") >= 0 && !slices.ContainsFunc(r.cells, isNumber) {
		return true
	}
	for k, other := range top {
		if k < i && len(other.others()) >= len(r.others()) || k > i && (slices.Contains(other.cells, r.cell(0)) || slices.Contains(other.cells, r.cell(1))) {
			return false
		}
	}
	return !slices.ContainsFunc(r.cells, isNumber)
}

// looksLikeHeader reports whether the first row has words in a column where all
// the others have numbers.
func looksLikeHeader(rows []row, margin int) bool {
	wordOverNumbers := func(column int) bool {
		return rows[0].cell(column) != "" && !isNumber(rows[0].cell(column)) &&
			!slices.ContainsFunc(rows[1:], func(r row) bool { return !isNumber(r.cell(column)) })
	}
	return rows[0].column(weightHeadings) >= margin+2 && !slices.ContainsFunc(rows[0].cells, isNumber) ||
		wordOverNumbers(margin+2) || wordOverNumbers(margin) && wordOverNumbers(margin+1)
}

// looksLikeMatrix reports whether rows could begin a symmetric matrix with a zero diagonal.
func looksLikeMatrix(rows []row) bool {
	if len(rows) < 3 || len(rows) > len(rows[0].cells) {
		return false
	}
	for i, r := range rows {
		for k := range i {
			if r.cell(k) != rows[k].cell(i) {
				return false
			}
		}
		if x, err := strconv.ParseFloat(r.cell(i), 64); err != nil || x != 0 {
			return false
		}
	}
	return true
}

// headedColumns finds the weights under the header rows[0].
func headedColumns(b *input.Builder, rows []row, from, to int, titled bool) edgeColumns {
	header := rows[0]
	c := edgeColumns{from, to, -1, len(header.cells), header.line + 1}
	if titled {
		b.Note(fmt.Sprintf("what stands above line %d is read as a title", header.line))
	}
	if weight := header.column(weightHeadings); weight != from && weight != to {
		c.weight = weight
	}
	if last := len(header.cells) - 1; c.weight < 0 && last > max(from, to) && len(header.others(from, to)) == 1 &&
		header.column("id key label name year") != last && len(rows) > 1 && isNumber(rows[1].cell(last)) {
		c.weight = last
		note := fmt.Sprintf("the column %.40q is read as the weight", header.cells[last])
		if header.column(rankHeadings) == last {
			note += ", so 1 counts for less than 2; to take 1 as the best, use gfactor assign"
		}
		b.Note(note)
	}
	if others := header.others(from, to, c.weight); len(others) > 0 {
		note := fmt.Sprintf("these columns are ignored: %.200s", strings.Join(others, ", "))
		if c.weight < 0 {
			note += `; none is headed "weight", so every edge weighs 1`
		}
		b.Note(note)
	}
	return c
}

// isNumber accepts a number in any style, and NaN, which is a faulty one.
func isNumber(cell string) bool {
	_, err := strconv.ParseFloat(strings.ReplaceAll(numberStyle{}.plain(cell), ",", ""), 64)
	return err == nil || errors.Is(err, strconv.ErrRange) || strings.HasPrefix(cell, "{")
}

// writeEdgeList writes the edges, and then each vertex without any in a row of its
// own. It returns what the list cannot hold.
func writeEdgeList(w *text.Writer, g *graph.Graph, separator string) (notes []string) {
	cells, notes := nameCells(g)
	w.Line("from", separator, "to", separator, "weight")
	used := make([]bool, g.Order())
	for _, e := range g.Edges {
		used[e.U], used[e.V] = true, true
		w.Text(cells[e.U], separator, cells[e.V], separator).Decimal(int64(e.Weight), g.Decimals).Line()
	}
	for v, cell := range cells {
		if !used[v] {
			w.Line(cell, strings.Repeat(strings.Trim(separator, " "), 2))
		}
	}
	if lost := lostBy(g, domains|groups); lost != "" {
		notes = append(notes, "an edge list cannot hold the "+lost+": write them with --format quotas, and read both files with --quotas")
	}
	return notes
}

// nameCells returns a different cell for each vertex, which is safe in any table.
func nameCells(g *graph.Graph) (cells, notes []string) {
	cells, repeats := distinctNames(g)
	if repeats > 0 {
		notes = append(notes, fmt.Sprintf("%d vertices share their name with another, and have been given a number after it", repeats))
	}
	if slices.ContainsFunc(cells, func(name string) bool { return strings.ContainsAny(name, "\r\x00") }) {
		notes = append(notes, "a table cannot hold the control characters in some names, so they are written as escapes")
		for v, name := range cells {
			cells[v] = text.Printable(name)
		}
		text.Distinct(cells)
	}
	for v, name := range cells {
		if cells[v] = string(text.AppendCell(nil, name)); cells[v][0] != '"' && strings.ContainsAny(cells[v], " #%") {
			cells[v] = `"` + cells[v] + `"`
		}
	}
	return cells, notes
}
