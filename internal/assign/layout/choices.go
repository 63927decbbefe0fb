package layout

// Reading a table of choices once its shape is known.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/decimal"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// A mark is what an applicant says about one post, before it is given a meaning.
type mark struct {
	post   int
	rank   int    // from its place in a row or list, or 0
	period int    // from 1, if it is for one period only
	cell   string // its rank, score or word otherwise
	row    table.Row

	score   decimal.Number
	refused bool // by a conflict, or a score of none
}

// readChoices finds the choices in a workbook, and goes on from their best reading.
func (r *reader) readChoices(file string, book []table.Sheet) error {
	best, err := r.findChoices(file, book)
	if err != nil {
		return err
	}
	*r = *best.reader
	return cmp.Or(r.raiseDoubts(best.sheet), best.err)
}

// prepare gives the columns of a table of choices what is known before its layout.
func (r *reader) prepare(s *sheet) error {
	if r.swapped {
		s.swapSides()
		return nil
	}
	s.recogniseExport()
	r.findPeriods(s)
	return r.citeColumns(s)
}

// readShape reads a table of choices in one shape, and checks what came of it.
func (r *reader) readShape(s *sheet, sh *shape) (err error) {
	if sh.layout == Transposed {
		s, sh, err = r.transpose(s, sh)
		if err != nil {
			return err
		}
	}
	r.note(s.notes...)
	r.catalogue.prefer(r.postNames(sh))
	heads := r.headPosts(s, sh)
	quotas := r.readQuotaRows(s, sh, heads)
	members, err := s.spreadMembers(sh)
	if err != nil {
		return err
	}
	rules := r.findRuleColumns(s, sh)
	titles := r.titleColumn(s, sh)
	id := s.findIdentity(sh.layout)
	if id.key == nil && len(id.names) == 0 {
		r.doubt(grave, "")
		return s.errorf("found no column that names the applicants: say which with --column applicant=COLUMN")
	}
	r.gather(s, sh, id)
	r.checkPeople(s, sh, id)
	r.settleRepeats(s, sh, id)
	r.nameApart(s, id)
	for _, p := range r.people {
		for _, row := range p.rows {
			before := len(p.marks)
			p.marks = r.appendMarks(p.marks, row, sh, heads)
			r.applyRow(p.marks[before:], s, rules.conflict, titles)
		}
	}
	meaning, err := r.interpret(table.Row{Source: s.source, Line: s.header.Line}, sh)
	if slices.Contains(heads, unknown) {
		err = nil // without that column, the numbers may well make no sense
	}
	rules.team = cmp.Or(rules.team, r.teamByContent(s))
	r.findPeopleColumns(s, &rules)
	r.readRules(s, rules)
	r.choiceSheet, r.identity = s, id
	r.keepOwnColumns(s, sh)
	if s.timeColumn() != nil {
		take(*s.time...)
	}
	r.pointOutPartners(s)
	r.check(s, sh)
	r.Understood = slices.Insert(r.Understood, 0, fmt.Sprintf("%s: %v%s in %s; %v%s%s%v%s",
		s.source, s.export, text.Count(len(r.people), "applicant"), cmp.Or(members, id.String()), sh, meaning, quotas, rules, s.unused()))
	if err == nil && sh.layout == List && len(sh.columns) == 1 && r.opts.Values == "" && r.mayBeTicks(sh.columns[0]) {
		return s.errorf("the lists under %v may be ticked boxes, all equally good (--values equal), or rankings (--values ranks): say which", sh.columns[0])
	}
	return err
}

func (sh *shape) String() string {
	switch sh.layout {
	case Rows:
		return "a row for each choice, with the post in " + sh.columns[0].String() + strings.Replace(roleList(map[string]*column{"its value": sh.value}), ",", " and", 1)
	case Columns:
		ordered, rankOf := slices.Clone(sh.columns), map[*column]int{}
		for i, c := range sh.columns {
			rankOf[c] = sh.ranks[i]
		}
		slices.SortStableFunc(ordered, func(a, b *column) int { return cmp.Or(a.period-b.period, rankOf[a]-rankOf[b]) })
		if ordered[len(ordered)-1].period > 0 {
			return "a column for each period and rank: " + describe(ordered)
		}
		return "a column for each rank: " + describe(ordered)
	case List:
		return "a list from the best in " + describe(sh.columns)
	case Matrix:
		return "a column for each post: " + describe(sh.columns)
	}
	return "a column for each applicant and a row for each post: " + describe(sh.columns)
}

// postNames returns a sample of the names by which the table calls posts.
func (r *reader) postNames(sh *shape) (names []string) {
	if sh.labels != nil || !r.catalogue.fixed() {
		return sh.labels
	}
	for _, c := range sh.columns {
		for _, cell := range c.cells {
			for _, it := range r.catalogue.list(cell) {
				names = append(names, it.name)
			}
		}
	}
	return names
}

// at returns a row as the place of its cell in a column, which differs if it was turned.
func (sh *shape) at(row table.Row, c *column) table.Row {
	if sh.lines != nil {
		row.Line = sh.lines[c.index]
	}
	return row
}

// headPosts returns the post of each column of a matrix, or unknown.
func (r *reader) headPosts(s *sheet, sh *shape) (posts []int) {
	seen := map[[2]int]*column{}
	for i, label := range sh.labels {
		c := sh.columns[i]
		if label == "" {
			r.faults.add(sh.at(s.header, c), "there are ranks or scores without the name of their post")
			posts = append(posts, unknown)
			continue
		}
		if sh.layout == Matrix && r.catalogue.fixed() && !r.catalogue.isPost(label) {
			r.faults.add(s.header, "%s (--column ignore=%s leaves the column out)", r.catalogue.complaint(label), c.ref)
			posts = append(posts, unknown)
			continue
		}
		id, ok := r.post(sh.at(s.header, c), label)
		if other := seen[[2]int{id, c.period}]; ok && other != nil {
			r.faults.add(sh.at(s.header, c), "%v and %v both stand for the post %s: leave one out, or name the right ones with --column choices=COLUMNS", other, c, quote(label))
		}
		seen[[2]int{id, c.period}], posts = c, append(posts, id)
	}
	return posts
}

// readQuotaRows takes rows such as "min" and "capacity" out of a matrix. Someone may be
// called Max, so such a row must be full, and no ranking.
func (r *reader) readQuotaRows(s *sheet, sh *shape, heads []int) (said string) {
	hasMin := slices.ContainsFunc(s.rows, func(row table.Row) bool { return oneOf("|min|minimum|", firstCell(row)) })
	ranked, _ := rankedWays(s, sh.columns)
	s.rows = slices.DeleteFunc(slices.Clone(s.rows), func(row table.Row) bool {
		label := firstCell(row)
		if heads == nil || len(label) > 30 || len(row.Cells) < len(heads) {
			return false
		}
		named := words(label)
		t := traitsOf(named)
		if t&(ofMin|ofMax|ofSize) == 0 || slices.ContainsFunc(named, func(w string) bool { return traitsOf([]string{w}) == 0 }) {
			return false
		}
		var counts []int
		for _, c := range sh.columns {
			if n, ok := whole(c.of(row)); ok {
				counts = append(counts, n)
			}
		}
		mayBeName := isGivenName(label) || strings.HasPrefix(named[0], "maxi") && !oneOf("|maximum|maximal|maximale|", named[0])
		if ranking, tied := isRanking(counts, len(heads)); len(counts) < len(heads) || mayBeName && (ranking && !tied || r.hasMaxColumn || r.opts.Max != nil) {
			return false
		}
		if mayBeName && !ranked && !hasMin && label != strings.ToLower(label) {
			r.faults.add(row, "%s may be an applicant or the posts' maximums: give the maximums with --max or --posts, or call these capacity", quote(label))
		}
		for i, id := range heads {
			if id < 0 {
				continue
			}
			for _, run := range r.catalogue.runsOf(id) {
				if post := &r.catalogue.posts[run]; t&ofMin != 0 && post.Min == noQuota {
					post.Min = counts[i]
				} else if t&ofMin == 0 && post.Max == noQuota {
					post.Max = counts[i]
				}
			}
		}
		said += ", quotas in " + quote(label)
		return true
	})
	return said
}

func (r *reader) appendMarks(marks []mark, row table.Row, sh *shape, heads []int) []mark {
	period := 0 // of the column in hand
	add := func(name string, rank int, cell string) {
		if id, ok := r.post(row, name); ok {
			marks = append(marks, mark{post: id, period: period, rank: rank, cell: cell, row: row})
		}
	}
	for i, c := range sh.columns {
		cell := c.of(row)
		period = c.period
		switch {
		case c.index >= len(row.Cells) && heads != nil && r.opts.Choices.Columns == nil:
			return marks
		case heads != nil:
			if said := sh.beside[c].of(row); readValue(said).kind == anOrdinal {
				cell = said
			}
			if cell != "" && heads[i] >= 0 {
				marks = append(marks, mark{post: heads[i], period: period, cell: cell, row: sh.at(row, c)})
			}
		case cell == "" && sh.value.of(row) != "":
			r.faults.add(row, "%s under %v has no post beside it", quote(sh.value.of(row)), sh.value)
		case cell == "" || isNothing(cell) && !r.catalogue.isPost(cell) && (cell != "0" || sh.layout != Rows):
		case sh.value != nil:
			add(cell, 0, sh.value.of(row))
		case sh.layout == Rows:
			add(cell, 1, "")
		case sh.layout == List && !r.catalogue.fixed():
			for _, it := range r.catalogue.split(cell, sh.separator) {
				add(it.name, it.rank, "")
			}
		case sh.layout == List:
			for _, it := range r.catalogue.list(cell) {
				add(it.name, it.rank, "")
			}
		case r.catalogue.fixed() && r.catalogue.isLongList(cell) && !isNumber(strings.ReplaceAll(cell, ",", ";")):
			for _, it := range r.catalogue.list(cell) { // a tie
				add(it.name, sh.ranks[i], "")
			}
		default:
			add(cell, sh.ranks[i], "")
		}
	}
	return marks
}

// titleColumn takes the column that, in a row for each choice, gives each post's title.
func (r *reader) titleColumn(s *sheet, sh *shape) *column {
	if sh.layout != Rows {
		return nil
	}
	return s.one("", func(c *column) bool {
		return (c.has(ofTitle) || c.has(ofPost) && c.has(ofName)) && !c.has(ofApplicant|ofHost) && s.determines(sh.columns, c)
	})
}

// applyRow adds to the marks of one row what its other columns say about them.
func (r *reader) applyRow(marks []mark, s *sheet, conflict, titles *column) {
	for i := range marks {
		m := &marks[i]
		if title := titles.of(m.row); title != "" && !r.catalogue.fixed() {
			r.catalogue.titles[m.post] = tidy(title)
		}
		s.export.translate(m)
		if periods := s.hinted["period"]; len(periods) > 0 {
			m.period = r.catalogue.periodOf(periods, m.row)
			if m.period < 0 {
				name := identity{names: periods}.name(m.row)
				r.faults.addOnce(m.row, "period "+name, func() string {
					return "there is no period " + quote(name) + suggestion(name, r.catalogue.periods.names)
				})
				m.period = 0
			}
		}
		if cell := conflict.of(m.row); !isNothing(cell) && !oneOf("|n|no conflict|", cell) {
			m.refused = true
		}
	}
}

// keepOwnColumns keeps the applicants' cells for the output: all but those of a matrix,
// and of a row for each choice. What differs between a person's rows is joined.
func (r *reader) keepOwnColumns(s *sheet, sh *shape) {
	dropped := map[*column]bool{sh.value: true}
	for _, c := range s.hinted["period"] {
		dropped[c] = true
	}
	for _, c := range sh.columns {
		dropped[c] = sh.layout != Columns && sh.layout != List
	}
	for _, c := range sh.replaced {
		dropped[c] = true
	}
	own := slices.DeleteFunc(slices.Clone(s.columns), func(c *column) bool { return dropped[c] || c.filled == 0 && c.heading == "" })
	for _, c := range own {
		r.Headings = append(r.Headings, c.heading)
	}
	for _, p := range r.people {
		var cells [][]string
		for _, row := range p.rows {
			for i := 0; i < len(own) && own[i].index < len(row.Cells); i++ {
				if i == len(cells) {
					cells = append(cells, nil)
				}
				if cell := own[i].of(row); cell != "" && len(cells[i]) < 20 && !slices.ContainsFunc(cells[i], func(seen string) bool { return fold(seen) == fold(cell) }) {
					cells[i] = append(cells[i], cell)
				}
			}
		}
		joined := make([]string, len(cells))
		for i := range cells {
			joined[i] = strings.Join(cells[i], "; ")
		}
		r.Cells = append(r.Cells, joined)
	}
}
