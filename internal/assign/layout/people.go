package layout

// Who answered: the columns that tell applicants apart, and what happens when one of
// them answered twice.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// A person is an applicant as the table has them.
type person struct {
	bipartite.Applicant
	rows  []table.Row // that count
	marks []mark
	lines []int // by choice: where it stands
}

// identity is the columns that say who a row is about.
type identity struct {
	key   *column   // tells people apart by itself, or nil
	names []*column // make up a name together
	class *column   // tells namesakes apart, or nil
	other []*column // by which --pin and its like may name someone too
}

func isAnonymous(cell string) bool { return oneOf("|anonymous|anonym|anonyme|anónimo|-|n/a|", cell) }

func (s *sheet) findIdentity(layout Layout) (id identity) {
	if given := s.hinted["applicant"]; len(given) > 0 {
		return identity{names: given}
	}
	candidates := func(test func(*column) bool) []*column {
		found := s.free(func(c *column) bool {
			foreign := c.has(ofHost|ofRelative|ofPartner|ofApart|ofRefusal|ofTeam|ofGroup|ofRemark|ofTime|ofMeasure|ofClass|ofChoice) || c.has(ofPost) && !c.has(ofApplicant)
			return !foreign && c.filled > 0 && !c.mostly(isAnonymous) && test(c)
		})
		slices.SortStableFunc(found, func(a, b *column) int { return min(2*b.filled/len(s.rows), 1) - min(2*a.filled/len(s.rows), 1) })
		return found
	}
	isEmail := func(c *column) bool {
		return c.mostly(func(cell string) bool { return strings.Contains(cell, "@") && !strings.Contains(cell, " ") })
	}
	id.other = slices.Concat(
		candidates(func(c *column) bool { return c.has(ofAccount) || c.has(ofApplicant) && c.has(ofID) && !c.has(ofName) }),
		candidates(func(c *column) bool { return !c.has(ofAccount) && (c.has(ofEmail) || c.traits == 0) && isEmail(c) }))
	take(id.other...)
	id.names = take(nameColumns(candidates)...)
	numbers := candidates(func(c *column) bool {
		return c.has(ofID|ofCounter) && !c.has(ofName|ofSize|ofMin|ofMax) && len(c.words) <= 3 || c.heading == "#"
	})
	for _, c := range numbers {
		shared := len(id.names) > 0 && 2*c.filled >= len(s.rows) && 2*c.distinct() <= id.names[0].distinct() // a class's or a form's number
		if len(id.names)+len(id.other) == 0 || !s.countsRows(c, layout) && !shared {
			id.other = append(id.other, take(c)...)
		}
	}
	for _, c := range id.other {
		if 2*c.filled >= len(s.rows) || len(id.names) == 0 {
			id.key = c
			break
		}
	}
	if id.key == nil && len(id.names) == 0 {
		id.names = take(s.unnamedPeople()...)
	}
	if id.key == nil {
		id.class = s.one("", func(c *column) bool { return c.has(ofClass) && len(c.words) <= 3 && !c.has(ofHost|ofAmount) })
	}
	return id
}

// nameColumns returns the columns of a full name, the given name first.
func nameColumns(candidates func(func(*column) bool) []*column) []*column {
	both := func(c *column) bool {
		joined := slices.ContainsFunc(c.words, func(w string) bool { return oneOf("|and|und|et|y|", w) })
		return c.has(ofGivenName) && c.has(ofFamilyName) || joined && c.has(ofName|ofGivenName|ofFamilyName)
	}
	given := first(candidates(func(c *column) bool { return c.has(ofGivenName) && !both(c) }))
	family := candidates(func(c *column) bool { return c.has(ofFamilyName) && !both(c) })
	plain := cmp.Or(first(candidates(both)),
		first(candidates(func(c *column) bool { return c.has(ofName) && !c.has(ofGivenName|ofFamilyName) && !c.mostly(isNumber) })),
		first(candidates(func(c *column) bool {
			return c.has(ofApplicant) && !c.has(ofGivenName|ofFamilyName|ofSize|ofMin|ofMax|ofMust) && (len(c.words) <= 2 || c.index == 0)
		})))
	switch {
	case given != nil && len(family) > 0:
		return append([]*column{given}, family...)
	case plain == nil && given == nil:
		return family
	case plain == nil:
		return []*column{given}
	case both(plain) || len(family) > 0 && strings.Contains(plain.cells[0], family[0].cells[0]+" ") || given != nil &&
		strings.Contains(plain.cells[0], " ") && strings.Contains(plain.cells[0], given.cells[0]):
		return []*column{plain}
	case given != nil:
		return []*column{given, plain}
	}
	return append([]*column{plain}, family...)
}

// unnamedPeople returns the first column that could hold names, whatever its heading.
func (s *sheet) unnamedPeople() []*column {
	rest := s.free(func(c *column) bool { return c.filled > 0 && c != s.timeColumn() && !c.has(ofRemark) })
	if len(rest) > 1 && rest[0].has(ofTeam|ofClass|ofGroup|ofMeasure) {
		rest = slices.DeleteFunc(rest, func(c *column) bool { return c.has(ofTeam | ofClass | ofGroup | ofMeasure) })
	}
	return rest[:min(len(rest), 1)]
}

// countsRows reports whether a column of numbers counts the answers, not the people.
func (s *sheet) countsRows(c *column, layout Layout) bool {
	if layout == Rows {
		return c.distinct() == len(c.cells)
	}
	previous := -1
	for _, cell := range c.cells {
		n, ok := whole(cell)
		if !ok || n <= previous {
			return c.has(ofCounter) && c.has(ofID) && len(c.words) > 1
		}
		previous = n
	}
	return c.has(ofCounter) || c.heading == "#" || s.timeColumn() != nil
}

func (id identity) name(row table.Row) string {
	var parts []string
	for _, c := range id.names {
		if cell := c.of(row); cell != "" && (len(id.other) == 0 || !isAnonymous(cell)) {
			parts = append(parts, tidy(cell))
		}
	}
	return strings.Join(parts, " ")
}

func (id identity) code(row table.Row) string {
	if cell := id.key.of(row); !isAnonymous(cell) {
		return tidy(cell)
	}
	return ""
}

// keyOf is equal for the rows of one person, and empty for a row of nobody.
func (id identity) keyOf(row table.Row) string {
	if code := id.code(row); code != "" {
		return fold(code)
	}
	if name := id.name(row); name != "" {
		return "\x00" + fold(name) + "\x00" + fold(id.class.of(row))
	}
	return ""
}

func (id identity) String() string {
	columns := slices.DeleteFunc(append(slices.Clone(id.names), id.class, id.key), func(c *column) bool { return c == nil })
	return listColumns(columns)
}

// gather makes a person of the rows of each applicant.
func (r *reader) gather(s *sheet, sh *shape, id identity) {
	byKey := map[string]*person{}
	var last *person
	var continued, skipped []int
	for _, row := range s.rows {
		key := id.keyOf(row)
		answers := slices.ContainsFunc(sh.columns[:min(len(sh.columns), len(row.Cells))], func(c *column) bool { return !isNothing(c.of(row)) })
		switch {
		case key != "" && byKey[key] == nil:
			last = &person{Applicant: bipartite.Applicant{Name: cmp.Or(id.name(row), id.code(row))}}
			byKey[key], r.people = last, append(r.people, last)
		case key != "":
			last = byKey[key]
		case !answers:
			skipped = append(skipped, row.Line)
			continue
		case sh.layout == Rows && last != nil:
			continued = append(continued, row.Line)
		default:
			r.faults.add(row, "these choices have no applicant under %v", id)
			continue
		}
		last.rows = append(last.rows, row)
	}
	if len(continued) > 0 {
		r.Notes.Notef("%s: without a name, and read as more of the applicant above: %s", s.source, rowList(continued))
	}
	if len(skipped) > 0 {
		r.Notes.Notef("%s: skipped for having neither a name nor a choice: %s", s.source, rowList(skipped))
	}
}

// answersOf splits a person's rows into the times that they answered.
func (s *sheet) answersOf(p *person, sh *shape) (answers [][]table.Row) {
	when := s.timeColumn()
	startsAgain := func(rows []table.Row, row table.Row) bool {
		if periods := s.hinted["period"]; len(periods) > 0 && !slices.ContainsFunc(rows, func(other table.Row) bool { return keyIn(periods, other) == keyIn(periods, row) }) {
			return false
		}
		if sh.layout != Rows {
			return true
		}
		apart := row.Line > rows[len(rows)-1].Line+1 || when.of(row) != when.of(rows[0])
		return sh.value != nil && apart && sh.values != Points && readValue(sh.value.of(row)).rank() == 1 && isWholeRanking(rows, sh.value)
	}
	for _, row := range p.rows {
		if n := len(answers); n == 0 || startsAgain(answers[n-1], row) {
			answers = append(answers, nil)
		}
		answers[len(answers)-1] = append(answers[len(answers)-1], row)
	}
	if sh.layout == Rows && slices.ContainsFunc(answers, func(rows []table.Row) bool { return !isWholeRanking(rows, sh.value) }) {
		return [][]table.Row{p.rows}
	}
	return answers
}

// isWholeRanking reports whether several rows, one after another, run 1, 2, 3 and so on.
func isWholeRanking(rows []table.Row, rank *column) bool {
	for i, row := range rows {
		if row.Line != rows[0].Line+i || readValue(rank.of(row)).rank() != i+1 {
			return false
		}
	}
	return len(rows) > 1
}

// settleRepeats keeps one answer of each person, or records a fault.
func (r *reader) settleRepeats(s *sheet, sh *shape, id identity) {
	var dropped tally
	when := s.timeColumn()
	order := newClock(when)
	for _, p := range r.people {
		answers := s.answersOf(p, sh)
		if !r.hasOneName(p, id) || len(answers) < 2 {
			continue
		}
		var lines []int
		for _, rows := range answers {
			lines = append(lines, rows[0].Line)
		}
		if r.opts.Repeats == "" {
			r.faults.addOnce(answers[1][0], "", func() string { return repeatComplaint(p, lines, sh, id) })
			continue
		}
		slices.SortStableFunc(answers, func(a, b []table.Row) int { return order.compare(when.of(a[0]), when.of(b[0])) })
		p.rows = answers[0]
		if r.opts.Repeats == Last {
			p.rows = answers[len(answers)-1]
		}
		p.Name = cmp.Or(id.name(p.rows[0]), id.code(p.rows[0]))
		dropped.addf("%s (row %d, not %s)", p.Name, p.rows[0].Line, rowList(slices.DeleteFunc(lines, func(line int) bool { return line == p.rows[0].Line })))
	}
	r.tell(dropped, fmt.Sprintf("%s: answered more than once, and the %s answer counts", s.source, r.opts.Repeats))
}

// hasOneName records a fault if rows with one address or number bear different names,
// as when a parent answers for two children. --repeats would drop one of them.
func (r *reader) hasOneName(p *person, id identity) bool {
	for _, row := range p.rows[1:] {
		if name, other := id.name(p.rows[0]), id.name(row); name != other && !isSameName(name, other) {
			r.faults.add(row, "%s here and %s in row %d both have %s under %v: say --column applicant=%s if they are different people, or --column applicant=%s if not",
				quote(other), quote(name), p.rows[0].Line, quote(id.code(row)), id.key, letters(id.names), id.key.ref)
			return false
		}
	}
	return true
}

// isSameName reports whether each word of the shorter name is in the other, but for a slip.
func isSameName(a, b string) bool {
	short, long := words(a), words(b)
	if len(short) > len(long) {
		short, long = long, short
	}
	return fold(a) == fold(b) || !slices.ContainsFunc(short, func(word string) bool {
		_, near := text.Nearest(word, long)
		return !near && !slices.ContainsFunc(long, func(other string) bool { return strings.HasPrefix(other, word) || strings.HasPrefix(word, other) })
	})
}

func repeatComplaint(p *person, lines []int, sh *shape, id identity) string {
	where, who := "in "+rowList(lines), quote(cmp.Or(id.code(p.rows[0]), p.Name))
	if sh.layout == Transposed {
		where = "in as many columns"
	}
	return fmt.Sprintf("%s answered %d times, %s: keep one with --repeats first or --repeats last (or, if these are different people, "+
		"tell them apart with --column applicant=COLUMNS)", who, len(lines), where)
}

// nameApart adds to the name of each namesake what tells them apart, and lets every
// applicant be found by their name or number.
func (r *reader) nameApart(s *sheet, id identity) {
	count, plain, full := map[string]int{}, newIndex(), newIndex()
	for _, p := range r.people {
		count[fold(p.Name)]++
	}
	var namesakes tally
	for _, p := range r.people {
		plain.add(p.Name)
		if apart := cmp.Or(id.code(p.rows[0]), tidy(id.class.of(p.rows[0]))); count[fold(p.Name)] > 1 {
			if apart != "" && apart != p.Name {
				p.Name += " (" + apart + ")"
			}
			namesakes.addf("%s", p.Name)
		}
		full.add(p.Name)
	}
	r.tell(namesakes, s.source+": the same name, but taken as different people")
	r.applicants = []*index{full, plain}
	for _, c := range id.other {
		x := newIndex()
		for _, p := range r.people {
			x.add(c.of(p.rows[0]))
		}
		r.applicants = append(r.applicants, x)
	}
}
