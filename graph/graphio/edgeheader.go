package graphio

// Finding the header of an edge list, and what its columns hold.

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// The headings of an edge list, the surest first.
const (
	// takerHeadings and takenHeadings name two kinds of thing.
	takerHeadings = "applicant student person worker reviewer pupil employee agent user customer row"
	takenHeadings = "post project course topic job task paper item product machine room shift school col column"

	fromHeadings = "from source src tail node1 vertex1 fromnodeid fromnode sourceid fromid start origin left u " + takerHeadings + " von quelle"
	toHeadings   = "to target dst head node2 vertex2 tonodeid tonode targetid toid end dest destination right v " + takenHeadings + " nach ziel"

	costHeadings   = "cost distance length"
	weightHeadings = "utility weight weights score value profit " + costHeadings + " w gewicht poids peso"
	rankHeadings   = "rank ranking choice preference priority"
	// labelHeadings are of numbers that are no weights.
	labelHeadings = "id edge edgeid index no nr key label name year time timestamp date"

	// noWeight is the value of [ReadOptions.Weight] that makes every edge weigh 1.
	noWeight = "none"
)

type headerKind int

const (
	noHeader      headerKind = iota
	guessedHeader            // its words are unknown, but it is unlike the rows below
	namedHeader              // it has known headings for both ends
)

// edgeHeader says where an edge list starts, and which columns hold the ends.
type edgeHeader struct {
	row      // the first edge, if there is no header
	kind     headerKind
	from, to int
	body     []row // the first edges
	titled   bool
}

// findEdgeHeader finds nothing if no row has two cells.
func findEdgeHeader(top []row) (h edgeHeader, found bool) {
	for i, r := range top {
		if from, to := r.column(fromHeadings), r.column(toHeadings); from >= 0 && to >= 0 && isHeader(top, i) {
			r, shift := alignHeader(r, top[i+1:])
			return edgeHeader{r, namedHeader, from + shift, to + shift, top[i+1:], i > 0}, true
		}
	}
	start := slices.IndexFunc(top, func(r row) bool { return len(r.others()) > 1 })
	if start < 0 {
		return h, false
	}
	first, _ := alignHeader(top[start], top[start+1:])
	body, from := top[start+1:], margin(top[start:])
	if len(body) > 0 && len(first.cells) > from+2 && countsUp(body, from) &&
		(first.cell(from) == "" || len(first.cells) > from+3 && first.column(labelHeadings) == from) {
		return edgeHeader{first, guessedHeader, from + 1, from + 2, body, start > 0}, true
	}
	if len(body) > 0 && looksLikeHeader(first, body, from) {
		return edgeHeader{first, guessedHeader, from, from + 1, body, start > 0}, true
	}
	return edgeHeader{top[start], noHeader, from, from + 1, top[start:], start > 0}, true
}

// margin counts the columns on the left that are empty in all rows.
func margin(rows []row) int {
	empty := math.MaxInt
	for _, r := range rows {
		empty = min(empty, slices.IndexFunc(r.cells, func(cell string) bool { return cell != "" }))
	}
	return empty
}

// alignHeader gives a header the first cell that R leaves out above its row numbers.
func alignHeader(header row, body []row) (_ row, shift int) {
	if len(body) == 0 || !countsUp(body, 0) || slices.ContainsFunc(header.cells, isNumber) ||
		slices.ContainsFunc(body, func(r row) bool { return len(r.cells) != len(header.cells)+1 }) {
		return header, 0
	}
	return row{header.line, append([]string{""}, header.cells...)}, 1
}

// countsUp reports whether a column numbers its rows, from 0 or from 1.
func countsUp(rows []row, column int) bool {
	cells := make([]string, len(rows))
	for i, r := range rows {
		cells[i] = r.cell(column)
	}
	return isSequence(cells)
}

func isSequence(cells []string) bool {
	first := 1
	if len(cells) > 0 && cells[0] == "0" {
		first = 0
	}
	for i, cell := range cells {
		if cell != strconv.Itoa(first+i) {
			return false
		}
	}
	return true
}

// isHeader rules out an edge whose ends are merely called like headings: one that
// has a number in it, follows other edges, or whose ends come again below.
func isHeader(top []row, i int) bool {
	r := top[i]
	if r.column("from source") >= 0 && r.column("to target") >= 0 && !slices.ContainsFunc(r.cells, isWeight) {
		return true
	}
	for k, other := range top {
		if k < i && len(other.others()) >= len(r.others()) || k > i && (slices.Contains(other.cells, r.cell(0)) || slices.Contains(other.cells, r.cell(1))) {
			return false
		}
	}
	return !slices.ContainsFunc(r.cells, isWeight)
}

// looksLikeHeader reports whether the first row is unlike the body: it has words
// above numbers, or numbers its columns as in "V1, V2" or "0, 1" above names.
func looksLikeHeader(first row, body []row, from int) bool {
	all := func(column int, holds func(cell string) bool) bool {
		return !slices.ContainsFunc(body, func(r row) bool { return !holds(r.cell(column)) })
	}
	overNumbers := func(column int) bool {
		return first.cell(column) != "" && !isWeight(first.cell(column)) && all(column, isNumber)
	}
	shared := stem(first.cell(from))
	unlike := func(cell string) bool { return stem(cell) != shared }
	numbered := shared == stem(first.cell(from+1)) && all(from, unlike) && all(from+1, unlike) &&
		slices.Contains([]string{"01", "12", "ab", "xy", "ij"}, heading(first.cell(from))[len(shared):]+heading(first.cell(from + 1))[len(shared):]) &&
		(isSequence(first.cells[from:]) || !slices.ContainsFunc(first.cells, isWeight))
	return numbered || first.column(weightHeadings) >= from+2 && !slices.ContainsFunc(first.cells, isWeight) ||
		overNumbers(from+2) || overNumbers(from) && overNumbers(from+1)
}

// stem returns a heading without the digits or the one letter that tell it from its
// fellow: "node" for "Node 2" and for "node_b".
func stem(cell string) string {
	word := heading(cell)
	if trimmed := strings.TrimRightFunc(word, unicode.IsDigit); trimmed != word || word == "" {
		return trimmed
	}
	return word[:len(word)-1]
}

// edgeColumns says where an edge list keeps what.
type edgeColumns struct {
	from, to, weight int // weight is -1 if there is none
	width            int // no row may have more cells
	firstLine        int // of the edges
	headed           bool
	named            []int // the places of the columns that are asked for by name
}

// edgeColumns finds the weights, and notes whatever it had to guess or leaves out.
// So many columns have been taken out of h by name.
func (r *reader) edgeColumns(h edgeHeader, konect bool, taken int) (c edgeColumns, err error) {
	c = edgeColumns{h.from, h.to, -1, len(h.cells), h.line, h.kind != noHeader, nil}
	if h.titled {
		r.Notef("what stands above line %d is read as a title", h.line)
	}
	if h.kind != noHeader {
		guess := fmt.Sprintf("line %d is read as a header, and the columns %.40q and %.40q as the vertices", h.line, h.cell(h.from), h.cell(h.to))
		if h.kind == guessedHeader && len(h.cells)+taken > h.to+2 && r.opts.Format != EdgeList {
			r.Warn(guess + "; if that is right, say --input-format edges")
		} else if h.kind == guessedHeader {
			r.Note(guess)
		}
		c.firstLine++
		c.weight, err = r.weightColumn(h)
		return c, err
	}
	if c.width > h.to+1 {
		c.weight = h.to + 1
	}
	switch {
	case strings.HasPrefix(h.cell(c.weight), "{"):
		return c, nil
	case r.opts.Weight == noWeight:
		c.weight = -1
	case konect || r.opts.Format == EdgeList:
	case c.width > h.to+2:
		r.Warn("there is no header: the first three columns are read as from, to and weight, and the others are ignored; " +
			"say --input-format edges if that is right, or --input-format matrix")
	case c.width == 3 && len(h.body) == 3 && count(h.body, func(r row) bool { return count(r.cells, isNumber) == 3 }) == 3:
		r.Note("the three rows are read as edges; for a matrix, say --input-format matrix")
	}
	return c, r.refuseNames()
}

// weightColumn returns the column of the weights under a header, or -1.
func (r *reader) weightColumn(h edgeHeader) (int, error) {
	rest := row{h.line, slices.Clone(h.cells)}
	rest.cells[h.from], rest.cells[h.to] = "", ""
	column, err := r.chooseWeight(rest, h)
	for _, name := range rest.others(column) {
		r.Unclaimed(name)
	}
	return column, err
}

// chooseWeight picks among the rest of a header, in which the ends are blank.
func (r *reader) chooseWeight(rest row, h edgeHeader) (int, error) {
	if want := r.opts.Weight; want != "" {
		column := slices.IndexFunc(rest.cells, func(cell string) bool { return cell != "" && heading(cell) == heading(want) })
		if column < 0 && want != noWeight {
			return 0, input.Errorf(h.line, "--weight %.40q: there is no such column%s", want, suggestion(want, rest.others()))
		}
		return column, nil
	}
	var numeric []int
	for i, cell := range rest.cells {
		if cell != "" && !among(cell, labelHeadings) && slices.ContainsFunc(h.body, func(r row) bool { return isNumber(r.cell(i)) }) {
			numeric = append(numeric, i)
		}
	}
	column := rest.column(weightHeadings)
	switch name := rest.cell(column); {
	case column < 0 && len(numeric) == 1 && numeric[0] > max(h.from, h.to) && len(rest.others()) == 1:
		column = numeric[0]
		note := fmt.Sprintf("the column %.40q is read as the weight", rest.cells[column])
		if among(rest.cells[column], rankHeadings) && r.opts.WarnOfCosts {
			r.Warn(note + ", so 1 counts for less than 2; to take 1 as the best, use gfactor assign")
		} else if name := rest.cells[column]; input.SaysCapacity(name) && r.opts.Capacity == "" {
			r.Warnf("%s; say --capacity %s if it is how often an edge may be used, or else --weight %[2]s", note, name)
		} else {
			r.Note(note)
		}
	case column < 0 && len(numeric) > 0:
		r.Warn(unusedWeight(rest.cells[numeric[0]]))
	case column < 0:
		r.Unweighted(isWeightName)
	case among(name, costHeadings) && r.opts.WarnOfCosts:
		r.Notef("the greatest total of %.40q is sought; for the least, say --minimize", name)
	}
	if others := rest.others(column); len(others) > 0 {
		r.Notef("these columns are ignored: %.200s", strings.Join(others, ", "))
	}
	return column, nil
}

func isWeightName(name string) bool { return among(name, weightHeadings) }

// unusedWeight is the warning for numbers on the edges of a graph without weights.
func unusedWeight(name string) string {
	return fmt.Sprintf("every edge weighs 1, though %.40q holds numbers; say --weight %s, or --weight none", name, shellWord(name))
}

// shellWord returns s so that it can be pasted into a command line.
func shellWord(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r != '_' && r != '.' && !unicode.IsLetter(r) && !unicode.IsDigit(r) }) {
		return s
	}
	return "'" + strings.ReplaceAll(text.Printable(s), "'", `'\''`) + "'"
}
