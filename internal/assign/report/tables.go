package report

// The allocation as tables, which CSV and XLSX share.

import (
	"io"
	"iter"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Table names one of the tables of an allocation.
type Table string

// The tables.
const (
	ByApplicant Table = "applicants" // a row for each place, and for each applicant without one
	ByPost      Table = "posts"      // the rosters
	Timetable   Table = "timetable"  // a row for each applicant, and a column for each period
	Summary     Table = "summary"
)

// A row is cells, and how they should look.
type row struct {
	cells []string
	style rowStyle
}

type rowStyle int

const (
	plainRow rowStyle = iota
	headingRow
	titleRow
	firstRow   // of a section's roster
	warningRow // about someone without a place
	proseRow   // a label and a sentence
)

func (r *Report) rows(t Table) iter.Seq[row] {
	switch {
	case t == Summary || !r.Solution.Found():
		return slices.Values(r.summaryRows())
	case t == Timetable:
		return slices.Values(r.timetable().rows(r.alphabetical()))
	case t == ByPost:
		return r.rowsByPost
	}
	return r.rowsByApplicant
}

// own returns an applicant's own cells, as many as there are headings.
func (r *Report) own(id bipartite.ApplicantID) []string {
	return slices.Concat(r.Cells[id], make([]string, len(r.Headings)-len(r.Cells[id])))
}

// headings returns those of the result's columns, told apart from the applicants' own.
func (r *Report) headings(f features) (place, outcome []string) {
	place, outcome = f.place("Assigned post", "Title", "Period", "Section"), f.outcome("Rank", "Weight", "Note")
	for _, list := range [][]string{place, outcome} {
		for i := range list {
			for slices.ContainsFunc(r.Headings, func(own string) bool { return strings.EqualFold(own, list[i]) }) {
				list[i] += " (result)"
			}
		}
	}
	return place, outcome
}

// place returns those of the cells that the problem has a use for.
func (f features) place(post, title, period, section string) []string {
	cells := []string{post}
	if f.titles {
		cells = append(cells, title)
	}
	if f.periods {
		cells = append(cells, period)
	}
	if f.sections {
		cells = append(cells, section)
	}
	return cells
}

func (f features) outcome(rank, weight, note string) []string {
	if f.public {
		return []string{note}
	}
	return []string{rank, weight, note}
}

func (r *Report) placeCells(f features, p bipartite.Placement) (place, outcome []string) {
	rank := ""
	if p.Rank > 0 {
		rank = strconv.Itoa(p.Rank)
	}
	return f.place(r.postName(p), r.Titles[p.Post], r.when[p.Post], strconv.Itoa(p.Section)), f.outcome(rank, r.weight(p.Weight), r.remark(p))
}

func (r *Report) rowsByApplicant(yield func(row) bool) {
	f := r.features()
	place, outcome := r.headings(f)
	more := yield(row{slices.Concat(r.Headings, place, outcome), headingRow})
	for id := bipartite.ApplicantID(0); more && int(id) < len(r.Problem.Applicants); id++ {
		if reason, unplaced := r.unplacedReason(id); unplaced {
			more = yield(row{slices.Concat(r.own(id), f.place("", "", "", ""), f.outcome("", "", because("not placed", reason))), warningRow})
		}
		for _, p := range r.placementsOf(id) {
			place, outcome := r.placeCells(f, p)
			more = more && yield(row{slices.Concat(r.own(id), place, outcome), plainRow})
		}
	}
}

func (r *Report) rowsByPost(yield func(row) bool) {
	f := r.features()
	place, outcome := r.headings(f)
	more := yield(row{slices.Concat(place, r.Headings, outcome), headingRow})
	for _, ro := range r.inOrder(r.rosters()) {
		for _, section := range ro.sections {
			style := firstRow
			for _, p := range section {
				place, outcome := r.placeCells(f, p)
				more, style = more && yield(row{slices.Concat(place, r.own(p.Applicant), outcome), style}), plainRow
			}
		}
	}
	for _, u := range r.unplaced() {
		more = more && yield(row{slices.Concat(f.place("", "", "", ""), r.own(u.Applicant), f.outcome("", "", because("not placed", u.Reason))), warningRow})
	}
}

func (r *Report) summaryRows() []row {
	rows := []row{{[]string{r.Title}, titleRow}}
	prose := func(label string, lines ...string) {
		for _, line := range lines {
			rows, label = append(rows, row{[]string{label, line}, proseRow}), ""
		}
	}
	table := func(headings ...string) { rows = append(rows, row{}, row{headings, headingRow}) }
	add := func(cells ...string) { rows = append(rows, row{cells, plainRow}) }
	prose("Result", r.headline(), r.proof())
	prose("Warning", r.Notes.Warnings()...)
	if c := r.Solution.Conflict; c != nil {
		prose("Conflict", conflictLines(c)...)
	}
	prose("Aims, in order", r.aims()...)
	prose("Rules", r.rules()...)
	prose("Lottery seed", strconv.FormatUint(r.Options.Seed, 10))
	if caveat := r.drawCaveat(); caveat != "" && r.Solution.Found() {
		prose("Lottery", strings.TrimSpace(caveat))
	}
	if !r.Solution.Found() {
		return rows
	}
	if !r.Public {
		table("Outcome", "Count")
	}
	for _, b := range r.bars() {
		add(b.Label, strconv.Itoa(b.Count))
	}
	f, rosters := r.features(), r.rosters()
	table(append([]string{"Post", "Placed", "Minimum", "Maximum", "Sections"}, f.outcome("Listed by", "Listed first by", "Note")...)...)
	for _, ro := range r.inOrder(rosters) {
		reason, closed := r.closedReason(ro.id)
		if closed {
			reason = because("not running", reason)
		}
		sizes := []string{r.label(ro.id), strconv.Itoa(ro.load), strconv.Itoa(ro.Min), limit(ro.Max), strconv.Itoa(len(ro.sections))}
		add(append(sizes, f.outcome(strconv.Itoa(ro.listed), strconv.Itoa(ro.topFor), reason)...)...)
	}
	if len(r.Problem.Groups) > 0 {
		table("Common quota", "Placed", "Minimum", "Maximum")
	}
	for _, g := range r.Problem.Groups {
		add(g.Name, strconv.Itoa(groupLoad(g, rosters)), strconv.Itoa(g.Min), limit(g.Max))
	}
	if f.previous {
		rows = append(rows, row{})
		prose("Moved", text.Count(len(r.Solution.Moved), "applicant"))
	}
	for _, id := range r.moved() {
		prose(r.name(id), r.moveText(id))
	}
	if len(r.Answers) > 0 {
		rows = append(rows, row{})
		prose("Why", r.answerLines()...)
	}
	return rows
}

func limit(most int) string {
	if most >= bipartite.Unlimited {
		return ""
	}
	return strconv.Itoa(most)
}

// writeCSV writes one table, with the given separator between its cells. A byte-order
// mark makes spreadsheets read text beyond ASCII as UTF-8.
func (r *Report) writeCSV(w io.Writer, t Table, separator byte, byteOrderMark bool) error {
	var line []byte
	for row := range r.rows(t) {
		if byteOrderMark && slices.ContainsFunc(row.cells, func(cell string) bool { return len(cell) != len([]rune(cell)) }) {
			line = []byte(text.BOM)
			break
		}
	}
	for row := range r.rows(t) {
		for i, cell := range row.cells {
			if i > 0 {
				line = append(line, separator)
			}
			line = text.AppendCell(line, cell)
		}
		if _, err := w.Write(append(line, '\n')); err != nil {
			return err
		}
		line = line[:0]
	}
	return nil
}
