package report

import (
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/textio/text"
)

const (
	barWidth  = 30
	nameWidth = 32 // beyond which a name no longer widens its column
)

// A printer writes printable lines, and keeps the first error.
type printer struct {
	w   io.Writer
	err error
}

func (p *printer) linef(format string, args ...any) {
	if p.err == nil {
		_, p.err = io.WriteString(p.w, strings.TrimRight(text.Printable(fmt.Sprintf(format, args...)), " ")+"\n")
	}
}

func (p *printer) heading(title string) {
	p.linef("")
	p.linef("%s", title)
}

// writeText writes the allocation for a terminal. If questions were asked, their answers
// take the place of the rosters.
func (r *Report) writeText(w io.Writer) error {
	p := &printer{w: w}
	p.linef("%s", r.headline())
	for _, warning := range r.Notes.Warnings() {
		p.linef("Warning: %s", warning)
	}
	if c := r.Solution.Conflict; c != nil {
		for _, line := range conflictLines(c) {
			p.linef("%s", line)
		}
	}
	if !r.Solution.Found() {
		return p.err
	}
	p.linef("%s", r.method())
	if len(r.Answers) > 0 {
		p.linef("")
		for _, line := range r.answerLines() {
			p.linef("%s", line)
		}
		return p.err
	}
	r.printChart(p)
	r.printRosters(p)
	r.printTimetables(p)
	if r.features().previous {
		p.heading(fmt.Sprint("Moved: ", len(r.Solution.Moved)))
	}
	for _, id := range r.moved() {
		p.linef("  %s: %s", r.name(id), r.moveText(id))
	}
	if len(r.Solution.Unplaced) > 0 {
		p.heading("Not placed")
	}
	for _, u := range r.unplaced() {
		p.linef("  %s", because(r.name(u.Applicant), u.Reason))
	}
	if len(r.Solution.Closed) > 0 {
		p.heading("Not running")
	}
	for _, c := range r.closed() {
		p.linef("  %s", because(r.label(c.Post), c.Reason))
	}
	return p.err
}

func (r *Report) printChart(p *printer) {
	bars, width, most := r.bars(), 0, 1
	for _, b := range bars {
		width, most = max(width, utf8.RuneCountInString(b.Label)), max(most, b.Count)
	}
	if len(bars) > 0 {
		p.linef("")
	}
	for _, b := range bars {
		p.linef("  %-*s  %*d  %s", width, b.Label, len(fmt.Sprint(most)), b.Count, strings.Repeat("#", (b.Count*min(barWidth, most)+most-1)/most))
	}
}

func (r *Report) printRosters(p *printer) {
	width, rosters := 0, r.rosters()
	for _, a := range r.Problem.Applicants {
		width = max(width, min(utf8.RuneCountInString(a.Name), nameWidth))
	}
	for _, ro := range r.inOrder(rosters) {
		for _, section := range ro.sections {
			p.heading(fmt.Sprintf("%s: %d (takes %s)", r.where(section[0]), len(section), bounds(ro.Min, ro.Max, 1)))
			for _, at := range section {
				p.linef("  %-*s  %s", width, r.name(at.Applicant), r.details(at))
			}
		}
	}
	if len(r.Problem.Groups) > 0 {
		p.heading("Common quotas")
	}
	for _, g := range r.Problem.Groups {
		p.linef("  %s: %d (takes %s)", g.Name, groupLoad(g, rosters), groupQuota(g, rosters))
	}
}

// printTimetables prints a list for each class, or else one timetable if there are periods.
func (r *Report) printTimetables(p *printer) {
	lists, t := r.classes(), r.timetable()
	if lists == nil && r.features().periods {
		lists = []class{{"Timetable", r.alphabetical()}}
	}
	for _, list := range lists {
		p.heading(list.title)
		rows := t.rows(list.members)
		widths := make([]int, len(rows[0].cells))
		for _, row := range rows {
			for i, cell := range row.cells {
				widths[i] = max(widths[i], min(utf8.RuneCountInString(cell), nameWidth))
			}
		}
		for _, row := range rows {
			line := ""
			for i, cell := range row.cells {
				line += fmt.Sprintf("  %-*s", widths[i], cmp.Or(cell, "-"))
			}
			p.linef("%s", line)
		}
	}
}

func (r *Report) details(p bipartite.Placement) string {
	said := r.how(p)
	if remark := r.remark(p); remark != "" && remark != said {
		said += ", " + remark
	}
	if team := r.Problem.Applicants[p.Applicant].Team; team != "" {
		said += "  [" + team + "]"
	}
	return said
}
