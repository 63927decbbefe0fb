package graphio

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/decimal"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// readEdgeList reads a table with an edge in each row. konect has the words of its
// first line, if it is one of KONECT's files.
func (r *reader) readEdgeList(t table, konect []string) error {
	named, top, err := r.takeNamedColumns(t.top())
	if err != nil {
		return err
	}
	h, found := findEdgeHeader(top)
	if named.line > 0 {
		if h, err = r.settleHeader(named, t, top, h); err != nil {
			return err
		}
	}
	if !found && len(top) > 0 {
		return input.Errorf(top[0].line, "this is in none of the formats that gfactor reads: an edge list has two vertices in each row")
	} else if !found {
		return nil
	}
	if err := r.applyKONECT(konect); err != nil {
		return err
	}
	if h.kind == noHeader && konect == nil && r.opts.Format != EdgeList && statesSizes(t, h.row) {
		if len(h.cells) == len(h.body[1].cells) {
			return input.Errorf(h.line, `this line could be an edge (say --input-format edges), or the numbers of vertices and edges (put "# " in front of it)`)
		}
		r.Notef("line %d is read as the numbers of vertices and edges", h.line)
		h.row, h.body = h.body[1], h.body[1:]
	}
	c, err := r.edgeColumns(h, konect != nil, named.width-len(named.rest))
	if err != nil {
		return err
	}
	if named.line > 0 {
		c = named.restore(c)
	}
	if err := r.readEdges(t, c); err != nil {
		return err
	}
	if h.kind == noHeader && c.weight < 0 && r.opts.Format != EdgeList && startsApart(r.Graph) {
		r.Warnf(`line %d is read as an edge, but may be a header; change it to "from" and "to" if it is, or else say --input-format edges`, h.line)
	}
	numeric := !slices.ContainsFunc(h.body, func(r row) bool { return count(r.cells, isNumber) != 3 })
	if g := r.Graph; h.kind == noHeader && konect == nil && r.opts.Format != EdgeList && numeric && len(g.Edges) > 2 &&
		g.Order() == 2*len(g.Edges) && !isSequence(g.Names) {
		r.Warn("no two of these edges meet, so the rows may be points or a matrix; say --input-format edges, or --input-format matrix")
	}
	if h.kind != noHeader {
		r.sides = [2]string{h.cell(h.from), h.cell(h.to)}
	}
	return r.checkSides()
}

func (r *reader) readEdges(t table, c edgeColumns) error {
	numbers, err := c.numberStyle(t)
	if err != nil {
		return err
	}
	r.Graph.Edges = make([]graph.Edge, 0, min(int64(strings.Count(t.content, "\n")+1), int64(len(t.content)/8), r.Limits.Edges))
	var lone tally
	dictionaries := newAttributed(r)
	for row, err := range t.rows(c.firstLine) {
		if err != nil {
			return err
		}
		from, to, weight := row.name(c.from), row.name(c.to), row.cell(c.weight)
		switch {
		case from != "" && to != "" && strings.HasPrefix(weight, "{"):
			err = dictionaries.edge(from, to, parseDictionary(strings.Join(row.cells[c.weight:], " ")))
		case len(row.cells) > c.width:
			err = fmt.Errorf("the row has %d cells, and the first only %d; a name or a number that holds the separator needs quotes", len(row.cells), c.width)
		case from != "" && to == "" && weight == "":
			lone.add(row.line)
			_, err = r.Vertex(from)
		case from == "" || to == "":
			err = errors.New("the edge needs a vertex at both ends")
		case weight == "" && c.weight >= 0:
			err = fmt.Errorf("the edge from %.60q to %.60q has no weight", from, to)
		default:
			err = addNamedEdge(r.Builder, from, to, numbers.plain(weight))
			if err == nil && c.named != nil {
				err = r.setNamedCells(row, c.named, numbers)
			}
		}
		if row.line == c.firstLine && !c.headed && errors.Is(err, decimal.ErrSyntax) {
			err = fmt.Errorf("%w; for edges without weights, say --weight none, and for a table of people's choices, use gfactor assign", err)
		}
		if err != nil {
			return input.At(row.line, err)
		}
	}
	r.Note(lone.note("a row with one name is read as a vertex, not an edge"))
	if dictionaries.edges > 0 {
		return dictionaries.finishEdges()
	}
	return nil
}

// konectKind returns the two words of a first line such as "% bip unweighted", or nil.
func konectKind(content string) []string {
	line, _, _ := strings.Cut(strings.TrimSpace(content[:min(len(content), headSize)]), "\n")
	words := strings.Fields(strings.TrimLeft(line, "%"))
	if !strings.HasPrefix(line, "%") || len(words) == 0 || len(words) > 3 || !slices.Contains([]string{"bip", "sym", "asym"}, words[0]) {
		return nil
	}
	return append(words, "")[:2]
}

func (r *reader) applyKONECT(kind []string) error {
	switch {
	case kind == nil:
	case kind[1] == "dynamic":
		return input.Errorf(1, "a dynamic network of KONECT lists changes to its edges, and is no one graph")
	case r.opts.Bipartite != nil:
	case kind[0] == "bip":
		r.opts.Bipartite = new(true)
	case kind[0] == "asym":
		r.Note(input.DirectedNote)
		fallthrough
	default:
		r.opts.Bipartite = new(false)
	}
	return nil
}

// statesSizes reports whether a first row "n m" or "n n m" is followed by just m
// edges, between vertices up to n.
func statesSizes(t table, first row) bool {
	sizes := first.counts()
	if len(sizes) != 2 && (len(sizes) != 3 || sizes[0] != sizes[1]) {
		return false
	}
	n, m := sizes[0], sizes[len(sizes)-1]
	if m < 2 || m > strings.Count(t.content, "\n") {
		return false
	}
	for r, err := range t.rows(first.line + 1) {
		if err != nil || m == 0 || len(r.cells) < 2 {
			return false
		}
		if ends := (row{cells: r.cells[:2]}).counts(); ends == nil || max(ends[0], ends[1]) > n {
			return false
		}
		m--
	}
	return m == 0
}

// startsApart reports whether the first edge joins two words that no other edge
// has, though most other edges do meet or one of the words is a usual heading.
func startsApart(g *graph.Graph) bool {
	if len(g.Edges) < 2 || g.Order() < 2 || len(g.Names[0])+len(g.Names[1]) == 2 ||
		strings.ContainsAny(g.Names[0]+g.Names[1], "0123456789") {
		return false
	}
	headings := fromHeadings + " " + toHeadings + " " + weightHeadings + " " + rankHeadings + " name"
	telling := among(g.Names[0], headings) || among(g.Names[1], headings) || len(g.Edges) > 2 && 2*g.Order() <= 3*len(g.Edges)+2
	return telling && !slices.ContainsFunc(g.Edges[1:], func(e graph.Edge) bool { return min(e.U, e.V) < 2 })
}

// parseDictionary reads the attributes that NetworkX writes: {'weight': 2, 'a': 'b'}.
// It makes sense only of the values that are numbers, plain or as in np.int64(2).
func parseDictionary(s string) (attributes []attribute) {
	for {
		start := strings.IndexAny(s, `'"`)
		if start < 0 {
			return attributes
		}
		name, rest, _ := strings.Cut(s[start+1:], s[start:start+1])
		s = rest
		if value, isKey := strings.CutPrefix(rest, ":"); isKey {
			value = strings.TrimSpace(value)
			value = value[:strings.IndexAny(value+" ", " ,}")]
			if _, number, wrapped := strings.Cut(value, "("); wrapped && strings.HasPrefix(value, "n") {
				value = strings.TrimSuffix(number, ")")
			}
			attributes = append(attributes, attribute{name, value})
		}
	}
}

// tally counts the rows that a note is about.
type tally struct{ count, firstLine int }

func (t *tally) add(line int) {
	t.count++
	if t.count == 1 {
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

// writeEdgeList writes the edges, and then each vertex without any in a row of its
// own. It returns what the list cannot hold.
func writeEdgeList(w *text.Writer, g *graph.Graph, separator string) (notes []string) {
	cells, notes := nameCells(g)
	headings, capacitated := []string{"from", "to", "weight"}, g.HasCapacities()
	if capacitated {
		headings = append(headings, input.OwnCapacity)
	}
	w.Line(strings.Join(headings, separator))
	used := make([]bool, g.Order())
	for id, e := range g.Edges {
		used[e.U], used[e.V] = true, true
		w.Text(cells[e.U], separator, cells[e.V], separator).Decimal(int64(e.Weight), g.Decimals)
		if capacitated {
			w.Text(separator, input.FormatCapacity(g.Capacity(graph.EdgeID(id))))
		}
		w.Line()
	}
	for v, cell := range cells {
		if !used[v] {
			w.Line(cell, strings.Repeat(strings.Trim(separator, " "), len(headings)-1))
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
		cells[v] = string(text.AppendCell(nil, name))
		if cells[v][0] != '"' && strings.ContainsAny(cells[v], " #%") {
			cells[v] = `"` + cells[v] + `"`
		}
	}
	return cells, notes
}
