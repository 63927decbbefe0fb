package graphio

// The columns of an edge list that are asked for by name. They are taken out of the
// first rows before anything else is guessed from those, so that none of them can be
// taken for an end or for the weight.

import (
	"errors"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// namedColumns says where a table keeps the columns that are asked for.
type namedColumns struct {
	line   int   // of the header; 0 if nothing is asked of it
	places []int // of each of [input.Builder.Columns]
	rest   []int // the places of the columns that are left
	width  int
}

// takeNamedColumns finds the header that has the names, and returns top without them.
func (r *reader) takeNamedColumns(top []row) (n namedColumns, rest []row, err error) {
	if h, _ := findEdgeHeader(top); h.kind != noHeader && h.named(input.OwnCapacity) != nil {
		r.Offer(input.OwnCapacity)
	}
	if len(r.Columns) == 0 || len(top) == 0 || slices.ContainsFunc(top, hasDictionary) {
		return n, top, nil
	}
	mayBeHeader := func(row row) bool { return len(row.others()) > 2 && row.named(r.Columns[0].Name) != nil }
	at := slices.IndexFunc(top, mayBeHeader)
	if at < 0 {
		h, _ := findEdgeHeader(top)
		return n, nil, noSuchColumn(r.Columns[0], h.row)
	}
	header, _ := alignHeader(top[at], top[at+1:])
	n.line, n.width = header.line, len(header.cells)
	for _, c := range r.Columns {
		switch places := header.named(c.Name); len(places) {
		case 0:
			return n, nil, noSuchColumn(c, header)
		case 1:
			if header.column("from source") == places[0] || header.column("to target") == places[0] {
				return n, nil, input.At(n.line, c.Errorf("this column holds the vertices"))
			}
			n.places = append(n.places, places[0])
		default:
			return n, nil, input.At(n.line, c.Errorf("%d columns have this name", len(places)))
		}
	}
	weight := header.named(r.opts.Weight)
	for place := range n.width {
		if !slices.Contains(n.places, place) || slices.Contains(weight, place) {
			n.rest = append(n.rest, place)
		}
	}
	rest = append(slices.Clone(top[:at]), n.strip(header))
	for _, row := range top[at+1:] {
		if row = n.strip(row); len(row.cells) > 0 {
			rest = append(rest, row)
		}
	}
	return n, rest, nil
}

func hasDictionary(r row) bool { return strings.HasPrefix(r.cell(2), "{") }

// named returns the columns that have a name: to the letter, or else as headings compare.
func (r row) named(name string) (places []int) {
	for _, form := range []func(string) string{strings.TrimSpace, heading} {
		for place, cell := range r.cells {
			if form(cell) != "" && form(cell) == form(name) {
				places = append(places, place)
			}
		}
		if places != nil {
			break
		}
	}
	return places
}

func noSuchColumn(c *input.Column, header row) error {
	hint := suggestion(c.Name, header.others())
	if c.IsCapacity && header.named(input.OwnCapacity) != nil {
		hint = input.OwnCapacityHint
	}
	return input.At(header.line, c.Errorf("there is no such column beside the two of the vertices%s", hint))
}

// strip returns a row without the named columns.
func (n namedColumns) strip(r row) row {
	stripped := row{line: r.line}
	for _, place := range n.rest {
		stripped.cells = append(stripped.cells, r.cell(place))
	}
	for len(stripped.cells) > 0 && stripped.cells[len(stripped.cells)-1] == "" {
		stripped.cells = stripped.cells[:len(stripped.cells)-1]
	}
	return stripped
}

// settleHeader makes the row with the names the header of the stripped rows.
func (r *reader) settleHeader(n namedColumns, t table, top []row, h edgeHeader) (edgeHeader, error) {
	switch c := r.Columns[0]; {
	case h.line != n.line || (h.kind != namedHeader && isNumber(c.Name)):
		return h, input.At(n.line, c.Errorf(`this needs a header with the name, and with "from" and "to" or the like`))
	case h.kind == namedHeader:
	case r.opts.Format != EdgeList && findGrid(t.top(), t.separator).evidence() >= stated,
		r.opts.Format != EdgeList && edgeListEvidence(top) < likely:
		return h, errors.New("this may be a matrix, which has no further numbers on its edges; " +
			"if it is an edge list, say --input-format edges")
	case h.kind == noHeader:
		h.kind, h.body = guessedHeader, h.body[1:]
	}
	return h, nil
}

// restore turns places in the stripped rows into places in the table.
func (n namedColumns) restore(c edgeColumns) edgeColumns {
	c.from, c.to, c.width, c.named = n.rest[c.from], n.rest[c.to], n.width, n.places
	if c.weight >= 0 {
		c.weight = n.rest[c.weight]
	}
	return c
}

// numberStyle finds the one style in which a table writes all the numbers that are read.
func (c edgeColumns) numberStyle(t table) (numberStyle, error) {
	what, columns := "weight", slices.Clone(c.named)
	if len(columns) > 0 {
		what = "number"
	}
	if c.weight >= 0 {
		columns = append(columns, c.weight)
	}
	return findNumberStyle(t, what, c.firstLine, columns)
}

// setNamedCells gives the latest edge the cells of its row that stand in the given places.
func (r *reader) setNamedCells(row row, places []int, numbers numberStyle) error {
	for i, place := range places {
		if err := r.Columns[i].Set(graph.EdgeID(len(r.Graph.Edges)-1), numbers.plain(row.cell(place))); err != nil {
			return err
		}
	}
	return nil
}
