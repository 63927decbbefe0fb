package graphio

// The readings of a table. Nearly any table can be parsed as an edge list, so
// parsing proves nothing. Each reading says instead how well it accounts for the
// table. The best is taken if it is likely and no other is as good.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// evidence is how well a reading accounts for a table.
type evidence int

const (
	ruledOut   evidence = iota
	possible            // it could be parsed so, but something speaks against it
	likely              // it has the usual shape
	stated              // its headings or its counts say so
	conclusive          // its shape could hardly arise by chance
)

// reading is one thing that a table may be.
type reading struct {
	name   string
	format Format // empty for what is not read
	evidence
}

// The tables that are recognised, but not read.
const (
	metis         = "METIS's format"
	adjacencyList = "an adjacency list"
	lgl           = "the LGL format"
	tgf           = "the Trivial Graph Format"
)

// chooseReading returns EdgeList or Matrix, or else says why the table is neither.
func chooseReading(t table, name string) (Format, error) {
	top := t.top()
	asEdges := edgeListEvidence(top)
	readings := []reading{
		{"an edge list", EdgeList, asEdges},
		{"a matrix", Matrix, findGrid(top, t.separator).evidence()},
		{metis, "", metisEvidence(t, top)},
		{adjacencyList, "", adjacencyEvidence(t, top)},
		{lgl, "", lglEvidence(t, top)},
		{tgf, "", tgfEvidence(t)},
		{`DIMACS without its line "p edge N M"`, "", headlessEvidence(top)},
	}
	if foreign := foreignEnding(name); foreign != "" {
		readings = slices.DeleteFunc(readings, func(r reading) bool { return r.name == foreign })
		readings = append(readings, reading{foreign, "", stated})
	}
	slices.SortStableFunc(readings, func(a, b reading) int { return cmp.Compare(b.evidence, a.evidence) })
	switch best := readings[0]; {
	case asEdges == ruledOut && best.evidence < likely:
		return "", errors.New("this is in none of the formats that gfactor reads: an edge list has two plain names in each row, and quotes round a name with a blank or a comma")
	case best.evidence == possible || best.evidence == readings[1].evidence:
		return "", undecided(slices.DeleteFunc(readings, func(r reading) bool { return r.evidence < best.evidence }))
	case best.format == "":
		return "", fmt.Errorf("%w; if it is an edge list after all, say --input-format edges", foreignError(best.name))
	default:
		return best.format, nil
	}
}

// undecided names the flag for each of the readings.
func undecided(readings []reading) error {
	var options []string
	for _, r := range readings {
		if r.format == "" {
			options = append(options, r.name+" (which gfactor does not read)")
		} else {
			options = append(options, fmt.Sprintf("%s (say --input-format %s)", r.name, r.format))
		}
	}
	return fmt.Errorf("it is not clear what this table is: it could be %s", strings.Join(options, ", or "))
}

func edgeListEvidence(top []row) evidence {
	h, found := findEdgeHeader(top)
	if !found {
		return likely // the reader says what is wrong with it
	}
	var fragments, fractions, words, wide int
	for i, r := range h.body {
		from, to := r.cell(h.from), r.cell(h.to)
		switch {
		case h.kind == namedHeader:
		case isFragment(from) || slices.Contains([]string{"--", "->", "<->", "-->", "=>"}, to):
			fragments++
		case isQuantity(from) || isQuantity(to):
			fractions++
		}
		if i > 0 || h.kind != noHeader || len(h.body) == 1 {
			words += count(r.cells[min(h.to, len(r.cells)):], isLabel)
		}
		wide = max(wide, len(r.cells)-h.from)
	}
	// Four columns are from, to, weight and time. More numbers than that, or more
	// columns than rows, are seldom edges.
	manyNumbers := wide > 3 && 2*words < len(h.body) && (wide > 4 || wide >= len(h.body))
	switch {
	case h.kind == namedHeader || h.kind == guessedHeader && wide == 3 && among(h.cell(h.to+1), weightHeadings):
		return stated
	case 2*fragments > len(h.body):
		return ruledOut
	case 2*fractions > len(h.body) || manyNumbers || h.cell(h.from) == "":
		return possible
	}
	return likely
}

// isFragment reports whether a cell is part of something in brackets, such as a tuple.
func isFragment(cell string) bool {
	return strings.Count(cell, "(")+strings.Count(cell, "[") != strings.Count(cell, ")")+strings.Count(cell, "]")
}

// isQuantity reports whether a cell is a number that hardly names a vertex.
func isQuantity(cell string) bool {
	return isNumber(cell) && (cell[0] == '-' || strings.ContainsAny(cell, ".,") && !strings.HasSuffix(cell, ".0"))
}

func count[T any](items []T, holds func(T) bool) (n int) {
	for _, item := range items {
		if holds(item) {
			n++
		}
	}
	return n
}

// counts returns the whole numbers that a row consists of, or nil if it has others.
func (r row) counts() (numbers []int) {
	for _, cell := range r.cells {
		n, err := strconv.ParseUint(cell, 10, 31)
		if err != nil {
			return nil
		}
		numbers = append(numbers, int(n))
	}
	return numbers
}

// metisEvidence checks a first line "n m [fmt [ncon]]" against the n lines after it,
// which list each of the m edges at both ends.
func metisEvidence(t table, top []row) evidence {
	if len(top) < 2 || t.separator != text.Blanks && t.separator != '\t' {
		return ruledOut
	}
	sizes := top[0].counts()
	if len(sizes) < 2 || len(sizes) > 4 {
		return ruledOut
	}
	sizes = append(sizes, 0, 0)
	n, m, flags, constraints := sizes[0], sizes[1], sizes[2], max(sizes[3], 1)
	if flags%10 > 1 || flags/10%10 > 1 || flags > 111 {
		return ruledOut
	}
	cells := 2*m*(1+flags%10) + n*(flags/100+flags/10%10*constraints)
	for r, err := range t.rows(top[0].line + 1) {
		cells, n = cells-len(r.cells), n-1
		if err != nil || cells < 0 || n < 0 {
			return ruledOut
		}
	}
	// An editor may have trimmed the empty lines of the last vertices.
	if cells > 0 || sizes[0] > strings.Count(strings.TrimSuffix(t.content, "\n"), "\n") && statesSizes(t, top[0]) {
		return ruledOut
	}
	return stated
}

// adjacencyEvidence looks for rows of differing lengths, each for another vertex.
func adjacencyEvidence(t table, top []row) evidence {
	colons := count(top, func(r row) bool { return strings.HasSuffix(r.cells[0], ":") || r.cell(1) == ":" })
	if len(top) > 1 && colons == len(top) {
		return stated
	}
	body := top[max(0, slices.IndexFunc(top, func(r row) bool { return len(r.cells) > 1 })):]
	if !slices.ContainsFunc(body, func(r row) bool { return len(r.cells) != len(body[0].cells) }) ||
		!slices.ContainsFunc(body, func(r row) bool { return len(r.cells) > 2 }) || statesSizes(t, body[0]) {
		return ruledOut
	}
	listed := map[string]bool{}
	for r, err := range t.rows(body[0].line) {
		if err != nil || listed[r.cells[0]] {
			return ruledOut
		}
		listed[r.cells[0]] = true
	}
	for _, r := range body {
		if slices.ContainsFunc(r.cells, func(cell string) bool { return !listed[cell] }) {
			return ruledOut
		}
	}
	return stated
}

// lglEvidence looks for lines "# name", each above that vertex's neighbours.
func lglEvidence(t table, top []row) evidence {
	if t.skipped != 1 || !strings.Contains(t.content, "\n# ") ||
		slices.ContainsFunc(top, func(r row) bool { return len(r.cells) > 2 || len(r.cells) == 2 && !isNumber(r.cells[1]) }) {
		return ruledOut
	}
	for line := range strings.Lines(t.content) {
		if line[0] == '#' && len(strings.Fields(line)) != 2 {
			return ruledOut
		}
	}
	if slices.ContainsFunc(top, func(r row) bool { return isNumber(r.cells[0]) && len(r.cells) == 2 }) {
		return likely
	}
	return stated
}

// tgfEvidence looks for a list of vertices, a line "#", and edges between them.
func tgfEvidence(t table) evidence {
	vertices, edges, found := strings.Cut(t.content, "\n#\n")
	if !found || strings.TrimSpace(edges) == "" {
		return ruledOut
	}
	listed := map[string]bool{}
	for line := range strings.Lines(vertices) {
		id, _, _ := strings.Cut(strings.TrimSpace(line), " ")
		listed[id] = true
	}
	for line := range strings.Lines(edges) {
		if ends := strings.Fields(line); len(ends) == 1 || len(ends) > 1 && (!listed[ends[0]] || !listed[ends[1]]) {
			return ruledOut
		}
	}
	return stated
}

// headlessEvidence looks for the edge lines of DIMACS.
func headlessEvidence(top []row) evidence {
	edges := count(top, func(r row) bool { return r.cells[0] == "e" && text.IsDigits(r.cell(1)) && text.IsDigits(r.cell(2)) })
	if edges > 1 && edges+count(top, func(r row) bool { return r.cells[0] == "c" || r.cells[0] == "p" }) == len(top) {
		return stated
	}
	return ruledOut
}
