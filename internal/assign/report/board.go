package report

// What goes on a notice board: everyone's timetable, a list for each class, and a copy of
// the report that gives away nobody's wishes.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// ListBy adds a list for each value in one of the applicants' own columns, such as their class.
func (r *Report) ListBy(heading string) error {
	column := slices.IndexFunc(r.Headings, func(own string) bool {
		return strings.EqualFold(strings.TrimSpace(own), strings.TrimSpace(heading))
	})
	if column < 0 {
		quoted := mapped(r.Headings, func(own string) string { return fmt.Sprintf("%q", own) })
		return fmt.Errorf("--by: the applicants have no column %q, only %s", heading, text.List(quoted, 20))
	}
	r.classHeading, r.classOf = r.Headings[column], make([]string, len(r.Problem.Applicants))
	spellings := map[string]string{} // the first of those that differ in case and spacing alone
	for id := range r.classOf {
		class := strings.Join(strings.Fields(r.own(bipartite.ApplicantID(id))[column]), " ")
		key := strings.ToLower(class)
		spellings[key] = cmp.Or(spellings[key], class)
		r.classOf[id] = spellings[key]
	}
	return nil
}

// A class is the applicants who share a value in the column of [Report.ListBy].
type class struct {
	title   string
	members []bipartite.ApplicantID // in alphabetical order
}

// classes returns the classes in natural order, and then those without one.
func (r *Report) classes() (classes []class) {
	if r.classOf == nil {
		return nil
	}
	var names []string
	members := map[string][]bipartite.ApplicantID{}
	for _, id := range r.alphabetical() {
		name := r.classOf[id]
		if members[name] == nil && name != "" {
			names = append(names, name)
		}
		members[name] = append(members[name], id)
	}
	for _, i := range naturalOrder(len(names), func(i int) string { return names[i] }) {
		classes = append(classes, class{r.classHeading + " " + names[i], members[names[i]]})
	}
	if others := members[""]; others != nil {
		classes = append(classes, class{"No " + r.classHeading, others})
	}
	return classes
}

// periodsByPost returns the indices of each post's periods. A post without any has the
// index after the last.
func (r *Report) periodsByPost() [][]int {
	periods := make([][]int, len(r.Problem.Posts))
	for i, period := range r.Problem.Periods {
		for _, post := range period.Posts {
			periods[post] = append(periods[post], i)
		}
	}
	for post := range periods {
		if periods[post] == nil {
			periods[post] = []int{len(r.Problem.Periods)}
		}
	}
	return periods
}

// A timetable shows each applicant's places in a column for each period, and in one more
// for the posts without a period.
type timetable struct {
	*Report
	headings []string
	columns  [][]int // by post
	sections []int   // by post: how many run
}

func (r *Report) timetable() timetable {
	t := timetable{Report: r, columns: r.periodsByPost(), sections: make([]int, len(r.Problem.Posts))}
	t.headings = mapped(r.Problem.Periods, func(p bipartite.Period) string { return p.Name })
	if len(t.headings) == 0 {
		t.headings = []string{"Post"}
	} else if slices.Contains(r.when, "") {
		t.headings = append(t.headings, "Any time")
	}
	for _, p := range r.Solution.Placements {
		t.sections[p.Post] = max(t.sections[p.Post], p.Section)
	}
	return t
}

// slots returns an applicant's places, by column.
func (t timetable) slots(id bipartite.ApplicantID) [][]bipartite.Placement {
	slots := make([][]bipartite.Placement, len(t.headings))
	for _, p := range t.placementsOf(id) {
		for _, column := range t.columns[p.Post] {
			slots[column] = append(slots[column], p)
		}
	}
	return slots
}

// place returns a placement's post, with its section if several run.
func (t timetable) place(p bipartite.Placement) string {
	if t.sections[p.Post] > 1 {
		return fmt.Sprintf("%s, section %d", t.title(p.Post), p.Section)
	}
	return t.title(p.Post)
}

// rows returns the timetable of some applicants, below its headings.
func (t timetable) rows(applicants []bipartite.ApplicantID) []row {
	rows := []row{{slices.Concat(t.nameHeadings(), t.headings), headingRow}}
	for _, id := range applicants {
		cells := mapped(t.slots(id), func(slot []bipartite.Placement) string { return strings.Join(mapped(slot, t.place), "; ") })
		style := plainRow
		if _, unplaced := t.unplacedReason(id); unplaced {
			cells[0], style = "not placed", warningRow
		}
		rows = append(rows, row{slices.Concat(t.nameCells(id), cells), style})
	}
	return rows
}

func (r *Report) nameHeadings() []string {
	if r.classOf == nil {
		return []string{"Name"}
	}
	return []string{"Name", r.classHeading}
}

func (r *Report) nameCells(id bipartite.ApplicantID) []string {
	if r.classOf == nil {
		return []string{r.name(id)}
	}
	return []string{r.name(id), r.classOf[id]}
}

// withFreePeriods counts those who may have a post in every period, and have some but not all.
func (r *Report) withFreePeriods() (count int) {
	t, periods := r.timetable(), len(r.Problem.Periods)
	for id, a := range r.Problem.Applicants {
		filled := slices.DeleteFunc(t.slots(bipartite.ApplicantID(id))[:periods], func(slot []bipartite.Placement) bool { return slot == nil })
		if a.Places >= periods && len(filled) > 0 && len(filled) < periods {
			count++
		}
	}
	return count
}

// redacted returns a copy that holds who goes where, and nothing of what anyone chose, how
// they fared, or which rules were about them. No writer can then let any of it slip.
func (r *Report) redacted() *Report {
	public, in, p := *r, *r.Input, *r.Problem
	public.Input, public.Answers, in.Problem = &in, nil, &p
	res := &public.Solution
	in.Headings, in.Cells, in.RankNames, in.ChoiceIDs, in.Notes = r.nameHeadings(), nil, nil, nil, nil
	if count := len(r.Notes.Warnings()); count > 0 {
		in.Notes.Warnf("the organiser's copy has %s about how the tables were read", text.Count(count, "warning"))
	}
	p.Mixes, p.Preferences, p.Applicants = nil, nil, nil
	for id, a := range r.Problem.Applicants {
		p.Applicants = append(p.Applicants, bipartite.Applicant{Name: a.Name, Team: a.Team, Places: a.Places, Previous: a.Previous})
		in.Cells = append(in.Cells, r.nameCells(bipartite.ApplicantID(id)))
	}
	res.Profile, res.Values, res.Conflict = nil, nil, nil
	res.Placements = mapped(res.Placements, func(at bipartite.Placement) bipartite.Placement {
		return bipartite.Placement{Applicant: at.Applicant, Post: at.Post, Section: at.Section}
	})
	res.Unplaced = mapped(res.Unplaced, func(u bipartite.Unplaced) bipartite.Unplaced { return bipartite.Unplaced{Applicant: u.Applicant} })
	res.Closed = mapped(res.Closed, func(c bipartite.Closed) bipartite.Closed { return bipartite.Closed{Post: c.Post} })
	return &public
}
