package layout

// Rules that go by a column about the applicants: who is eligible for a post, and who has
// priority.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// cite returns the column that a rule names, or nil. It is then not mistaken for choices
// or quotas, but may still say who someone is, or in which team or room.
func (s *sheet) cite(heading string) *column {
	c := first(s.named(heading))
	if c != nil {
		c.cited = true
		c.used = c.used || !c.has(ofName|ofGivenName|ofFamilyName|ofID|ofAccount|ofEmail|ofApplicant|ofTeam|ofGroup|ofClass|ofHost|ofPeriod)
	}
	return c
}

func (s *sheet) lacks(flag, heading string) error {
	return s.errorf("%s: there is no column %s; there are %s", flag, quote(heading), listColumns(s.columns))
}

// citeColumns sets aside the columns of the choices that rules name.
func (r *reader) citeColumns(s *sheet) error {
	if heading := r.opts.Priority; heading != "" && take(s.cite(heading))[0] == nil {
		return s.lacks("--priority", heading)
	}
	for _, e := range r.opts.Eligible {
		if heading, _ := eligibleHeadings(e); s.cite(heading) == nil {
			return s.lacks("--eligible", heading)
		}
	}
	for _, heading := range r.mixSheet.headings() {
		if c := s.headed(heading); c != nil {
			s.cite(c.ref)
		}
	}
	return nil
}

// headed returns the column with a heading, or nil. A nil table has none.
func (s *sheet) headed(heading string) *column {
	if s == nil {
		return nil
	}
	if i := slices.IndexFunc(s.columns, func(c *column) bool { return fold(c.heading) == fold(heading) }); i >= 0 {
		return s.columns[i]
	}
	return nil
}

// eligibleHeadings reads "Year", or "Class=Years" where the choices and the posts differ.
func eligibleHeadings(flag string) (choices, posts string) {
	choices, posts, _ = strings.Cut(flag, "=")
	return choices, cmp.Or(posts, choices)
}

// attribute returns each applicant's cell in a column.
func (r *reader) attribute(c *column) (cells []string) {
	for _, p := range r.people {
		cells = append(cells, c.of(r.stated(p, c)))
	}
	return cells
}

// numberRange matches "5", "5-6", "5 to 6" and "5+", perhaps after a word such as "Years".
var numberRange = lazyRegexp(`^(?:\pL{4,} )?(\d+)(?: ?(?:-|\.\.|to|bis|à|a) ?(\d+)| ?(\+))?$`)

// listed splits a cell into its folded entries, of which the whole is one.
func listed(cell string) []string {
	entries := strings.FieldsFunc(conjunctions.Replace(fold(cell)), func(r rune) bool { return strings.ContainsRune(";,/|&", r) })
	for i := range entries {
		entries[i] = strings.TrimSpace(entries[i])
	}
	return append(entries, fold(cell))
}

// admits reports whether an entry such as "law", "5-6" or "7; 8" takes in an applicant's
// cell. The class 5a is in the year 5.
func admits(entry, cell string) bool {
	return slices.ContainsFunc(listed(entry), func(allowed string) bool {
		span := numberRange().FindStringSubmatch(allowed)
		return slices.ContainsFunc(listed(cell), func(own string) bool {
			numbers := strings.FieldsFunc(own, func(r rune) bool { return r < '0' || r > '9' })
			if span == nil || len(numbers) != 1 {
				return own == allowed
			}
			n, _ := whole(numbers[0])
			from, _ := whole(span[1])
			to, _ := whole(cmp.Or(span[2], span[1]))
			return from <= n && (n <= to || span[3] != "")
		})
	})
}

// admitted splits the applicants into those whose cells an entry takes in, and the others.
func admitted(entry string, cells []string) (in, out []bipartite.ApplicantID) {
	known := map[string]bool{}
	for id, cell := range cells {
		if _, seen := known[cell]; !seen {
			known[cell] = admits(entry, cell)
		}
		if known[cell] {
			in = append(in, bipartite.ApplicantID(id))
		} else {
			out = append(out, bipartite.ApplicantID(id))
		}
	}
	return in, out
}

func isAll(cell string) bool {
	return cell == "" || oneOf("|all|any|*|-|alle|tous|toutes|todos|todas|", cell)
}

// readEligibility keeps out of each post those whom its entry does not take in.
func (r *reader) readEligibility() {
	for _, flag := range r.opts.Eligible {
		own, theirs := eligibleHeadings(flag)
		c, limit := first(r.choiceSheet.named(own)), first(r.postSheet.named(theirs))
		if c == nil {
			r.faults.add(r.choiceSheet.header, "--eligible: a table with a column for each applicant has no column %s", quote(own))
			continue
		}
		cells, entries := r.attribute(c), newIndex()
		var mixes []bipartite.Mix
		var unmet, blank tally
		for post, row := range r.catalogue.rows {
			entry := limit.of(row)
			if isAll(entry) || r.postIDs[post] < 0 {
				continue
			}
			i := entries.find(entry)
			if i == unknown {
				in, out := admitted(entry, cells)
				if len(in) == 0 {
					unmet.addf("%s (row %d)", quote(entry), row.Line)
				}
				i, mixes = entries.add(entry), append(mixes, bipartite.Mix{Name: strings.TrimSpace(limit.heading + " " + tidy(entry)), Who: out})
			}
			mixes[i].Posts = append(mixes[i].Posts, r.postIDs[post])
		}
		for id, cell := range cells {
			if cell == "" && len(mixes) > 0 {
				blank.addf("%s", r.people[id].Name)
			}
		}
		r.Problem.Mixes = append(r.Problem.Mixes, slices.DeleteFunc(mixes, func(m bipartite.Mix) bool { return len(m.Who) == 0 })...)
		r.Understood = append(r.Understood, fmt.Sprintf("%s: each post takes only those whose %v is among its %v", r.postSheet.source, c, limit))
		r.warn(unmet, fmt.Sprintf("%s: no applicant's %v is among", r.postSheet.source, c))
		r.warn(blank, fmt.Sprintf("%s: without a %v, and so only eligible for the posts that are open to all", r.choiceSheet.source, c))
	}
}

// readPriorities gives each applicant their number.
func (r *reader) readPriorities() {
	if r.opts.Priority == "" {
		return
	}
	s := r.choiceSheet
	c := first(s.named(r.opts.Priority))
	if c == nil {
		r.faults.add(s.header, "--priority: a table with a column for each applicant has no column %s", quote(r.opts.Priority))
		return
	}
	var blank tally
	numbers := make([]decimal.Number, len(r.people))
	for id, cell := range r.attribute(c) {
		switch v := readValue(cell); {
		case v.kind == aNumber || v.kind == aTick:
			numbers[id] = v.number
		case cell == "":
			blank.addf("%s", r.people[id].Name)
		case !isBlankCount(cell):
			r.faults.addOnce(r.stated(r.people[id], c), "priority "+cell, func() string { return fmt.Sprintf("%s under %v is not a number", quote(cell), c) })
		}
	}
	scaling, err := decimal.Scale(len(numbers), func(i int) decimal.Number { return numbers[i] }, func(i int, units int64) { r.Problem.Applicants[i].Priority = graph.Weight(units) })
	if err != nil {
		r.faults.add(s.header, "--priority: %v", err)
	}
	r.Problem.PriorityDecimals = scaling.Places
	r.Understood = append(r.Understood, fmt.Sprintf("%s: priority in %v (higher goes first)", s.source, c))
	r.Notes.NoteRounding("", scaling)
	r.tell(blank, fmt.Sprintf("%s: without a %v, which counts as 0", s.source, c))
}
