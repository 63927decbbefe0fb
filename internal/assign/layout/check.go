package layout

// Asking whether what was read makes sense, whatever its layout. Each doubt counts
// against its reading. Those of the reading that wins become warnings, or a refusal if
// they are grave and no flag has said that the table is meant so.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// A doubt is evidence against a reading.
type doubt struct {
	weight merit
	stops  bool   // whether the reading cannot be taken with it
	text   string // for the user, or empty if it only serves to compare readings
}

func (r *reader) doubt(weight merit, format string, args ...any) {
	r.doubts = append(r.doubts, doubt{weight, weight >= grave, fmt.Sprintf(format, args...)})
}

// ask records a doubt about a detail, which the user must settle if the reading wins.
func (r *reader) ask(format string, args ...any) {
	r.doubts = append(r.doubts, doubt{slight, true, fmt.Sprintf(format, args...)})
}

func (r *reader) isSenseless() bool {
	return slices.ContainsFunc(r.doubts, func(d doubt) bool { return d.weight >= grave })
}

// raiseDoubts tells the user of the doubts about the reading that was taken.
func (r *reader) raiseDoubts(s *sheet) error {
	overruled := len(s.hinted["choices"])+len(s.hinted["post"]) > 0
	for _, d := range r.doubts {
		switch {
		case d.text == "":
		case d.stops && !overruled:
			r.faults = r.faults.without(s.source) // they follow from the misreading
			return s.errorf("%s", d.text)
		default:
			r.Notes.Warnf("%s: %s", s.source, d.text)
		}
	}
	return nil
}

// check looks at the posts and the columns, once the choices are read.
func (r *reader) check(s *sheet, sh *shape) {
	if !r.catalogue.fixed() {
		r.checkNames(s, sh)
		r.checkPopularity(sh)
	}
	if sh.layout == Columns {
		r.checkRanks(s, sh)
	}
	r.checkSeparator(s, sh)
	r.checkLeftovers(s, sh)
	r.checkLimits(s, choicesKind)
}

// checkNames doubts posts that are really people, numbers, headings or whole lists.
func (r *reader) checkNames(s *sheet, sh *shape) {
	names := allNames(r.catalogue.keys)
	posts := &column{cells: names[:min(len(names), sampleSize)]}
	example := func(test func(string) bool) string { return quote(posts.cells[slices.IndexFunc(posts.cells, test)]) }
	advice := "list the posts with --posts FILE, or name the columns of the choices with --column choices=COLUMNS"
	isPerson := func(name string) bool {
		return len(name) > 1 && !isNumber(name) && lookUp(r.applicants, name) != unknown || isAddress(name)
	}
	isValue := func(name string) bool { return !mayBeName(name) || len(timeParts(name)) > 4 }
	isHeading := func(name string) bool {
		said := words(name)
		c := &column{words: said, traits: traitsOf(said)}
		_, sure := ordinalOf(said)
		return unknownWord(c) == "" && (c.has(ofChoice) && !c.has(ofPost) && (sure || len(said) == 1) && !slices.Contains(said, "option") || c.has(ofRank|ofScore) && len(said) == 1)
	}
	switch {
	case posts.mostly(isPerson):
		r.doubt(grave, "the posts would be people, such as %s: %s", example(isPerson), advice)
	case sh.labels != nil && posts.mostly(isHeading) || sh.labels == nil && posts.share(isHeading) > 0:
		r.doubt(grave, "a post would be called %s, which is a heading: say where the headings are with --header-row N, or %s", example(isHeading), advice)
	case sh.labels == nil && posts.mostly(isValue):
		r.doubt(grave, "the posts would be ranks, scores or times, such as %s: %s", example(isValue), advice)
	case sh.layout == Columns || sh.layout == Rows:
		r.checkLists(posts, sh)
	case sh.layout == Matrix:
		r.doubt(fair.when(posts.share(func(name string) bool { return traitsOf(words(name))&ofChoice != 0 }) > 0.5), "")
		r.checkLabels(s, sh)
	}
	if heading := sh.columns[0].heading; r.opts.Choices.HeaderRow == nil && strings.ContainsAny(sh.separator, ";|>") && strings.Contains(heading, sh.separator) {
		r.ask("%s may be a heading (--header-row %d) or a list of choices (--header-row 0): say which", quote(heading), s.header.Line)
	}
	unknown := !slices.ContainsFunc(s.columns, func(c *column) bool { return c.traits != 0 || c.rank > 0 })
	if unknown && s.header.Line > 0 && r.opts.Choices.HeaderRow == nil && (sh.layout == Columns || sh.layout == List) {
		r.doubt(0, "row %d is taken for the headings (--header-row %[1]d), not for an applicant (--header-row 0)", s.header.Line)
	}
}

func isAddress(cell string) bool {
	user, host, found := strings.Cut(cell, "@")
	return found && user != "" && strings.Contains(host, ".") && !strings.Contains(cell, " ")
}

// checkLists doubts names that are made of other names, or of the same parts in
// different places.
func (r *reader) checkLists(posts *column, sh *shape) {
	for _, separator := range []string{";", "|", ">", ","} {
		places := map[string]int{}
		for _, name := range posts.cells {
			parts := strings.Split(name, separator)
			moved := 0
			for i, part := range parts {
				part = fold(part)
				moved += one(part != "" && len(parts) > 1 && (places[part] > 0 && places[part] != i+1 || r.catalogue.isPost(part)))
				places[part] = i + 1
			}
			if moved < 2 {
				continue
			}
			if len(sh.columns) == 1 && sh.value == nil {
				r.doubt(grave, "a post would be called %s, which is a list: say --layout list, or list the posts with --posts FILE", quote(name))
			} else {
				r.doubt(grave, "a post would be called %s, which is a list: list the posts with --posts FILE", quote(name))
			}
			return
		}
	}
}

// checkLabels doubts columns of a matrix that say something about the applicant.
func (r *reader) checkLabels(s *sheet, sh *shape) {
	if across, _ := rankedWays(s, sh.columns); across || len(s.hinted["choices"]) > 0 {
		return
	}
	if r.opts.Layout == "" && r.scored && s.corner().heading == "" && len(s.rows) < 3*len(sh.columns) {
		r.doubt(0, "nothing says which side the applicants are on, and they are taken to be the rows (--layout matrix), not the columns (--layout transposed)")
	}
	for i, c := range sh.columns {
		if strings.HasSuffix(c.heading, "]") || sh.beside != nil {
			continue
		}
		named := c.has(ofMeasure|ofID|ofTotal|ofScore|ofMax|ofMin|ofClass|ofSize) && (!c.has(ofPost|ofChoice) || isLimit(c)) && len(c.words) <= 2 &&
			unknownWord(c) == "" && c.rank == 0
		named = named || len(c.words) == 2 && traitsOf(c.words[1:])&(ofSize|ofScore) != 0 && c.filled == len(s.rows) // "Shoe size"
		alone := sh.doubtful && r.opts.Layout == "" && s.unused() != ""
		if named || alone || oneOf(countable, c.heading) || (i == 0 || i == len(sh.columns)-1) && standsOut(s, c, sh.columns) {
			r.ask("%v would be a post: say --column ignore=%s if it is none, or --column choices=%s", c, c.ref, letters(sh.columns))
			r.doubt(grave.when(alone), "")
			return
		}
	}
}

// checkPopularity doubts a reading in which hardly any two people want the same.
func (r *reader) checkPopularity(sh *shape) {
	const fewestPosts = 4 // among fewer, that is often chance
	chosen, once := make([]int, len(r.catalogue.posts)), 0
	for _, p := range r.people {
		for _, m := range p.marks {
			chosen[m.post]++
		}
	}
	for _, n := range chosen {
		once += one(n == 1)
	}
	if sh.labels != nil || len(r.people) < fewestPosts || once < fewestPosts || 10*once < 9*len(chosen) {
		return
	}
	r.doubt(max(fair, grave.when(sh.doubtful)), "%d of the %d posts in %s are chosen only once, and may be no posts: list them with --posts FILE, or name the columns of the choices with --column choices=COLUMNS",
		once, len(chosen), describe(sh.columns))
}

// checkRanks doubts columns of ranks that are not filled as a list is: from the first,
// and with different posts of one kind.
func (r *reader) checkRanks(s *sheet, sh *shape) {
	rows, unlike := s.rows[:min(len(s.rows), sampleSize)], 0
	for _, row := range rows {
		seen, last, odd := map[string]bool{}, 0, false
		for i, c := range sh.columns[:min(len(sh.columns), columnSample)] {
			if i > 0 && c.period != sh.columns[i-1].period {
				seen, last = map[string]bool{}, 0
			}
			if cell := fold(c.of(row)); !isNothing(cell) {
				odd = odd || seen[cell] || sh.ranks[i] > last+1 && slices.IsSorted(sh.ranks)
				seen[cell], last = true, sh.ranks[i]
			}
		}
		unlike += one(odd)
	}
	numeric := slices.DeleteFunc(slices.Clone(sh.columns), func(c *column) bool { return c.share(isNumber) < 1 })
	if 2*unlike >= len(rows) && unlike > 1 && len(numeric) > 1 && r.opts.Layout == "" {
		r.doubt(grave, "%s have gaps and repeats, unlike choices in order: say --layout matrix, --layout transposed or --layout columns", describe(sh.columns))
	} else if 5*unlike >= len(rows) {
		r.doubt(strong, "")
	}
	named := slices.DeleteFunc(slices.Clone(sh.columns), func(c *column) bool { return c.filled == 0 || c.share(isNumber) > 0 })
	if len(numeric) > 0 && len(named) > 0 && !numeric[0].sure && !r.catalogue.fixed() {
		r.doubt(grave, "%v holds numbers, but %v names: say --column choices=%s if only those are choices, or --layout rows", numeric[0], named[0], letters(named))
	} else if sh.doubtful && len(sh.columns) > 1 && sh.columns[0].rank == 0 && len(sharingCells(sh.columns)) == 0 {
		r.doubt(grave, "%s have no post in common: name the columns of the choices, as in --column choices=%s", describe(sh.columns), letters(sh.columns[len(sh.columns)-1:]))
	}
}

// checkSeparator doubts rows whose first cell ends in a post, as "Ann: Kites" does.
func (r *reader) checkSeparator(s *sheet, sh *shape) {
	c := s.corner()
	if sh.labels != nil || slices.Contains(sh.columns, c) {
		return
	}
	for _, separator := range []string{":", ",", ";"} {
		if c.share(func(cell string) bool {
			i := strings.LastIndex(cell, separator)
			return i > 0 && r.catalogue.isPost(strings.TrimSpace(cell[i+1:]))
		}) > 0.3 {
			r.doubt(grave, "%s seems to be more than one cell: say --separator '%s' if that parts them", quote(c.cells[0]), separator)
		}
	}
}

// checkLeftovers doubts a reading by the columns that it cannot explain.
func (r *reader) checkLeftovers(s *sheet, sh *shape) {
	var values merit
	for _, c := range s.free(func(c *column) bool { return c.filled > 0 && !c.cited && !asideFromChoices(c) }) {
		repeatsPost := sh.layout == Rows && s.determines(sh.columns, c) && c.distinct() >= sh.columns[0].distinct()
		switch {
		case repeatsPost || len(s.hinted["choices"]) > 0 && c.has(ofChoice):
		case c.share(func(cell string) bool { return !isNumber(cell) && r.catalogue.isList(cell) }) >= 0.5:
			r.doubt(strong, "%v holds posts, but is not used: give it a role with --column, or say --column ignore=%s", c, c.ref)
		case c.has(ofRefusal) && !c.has(ofRemark) && !s.isOff("avoid") && !s.isOff("forbid") && len(c.words) <= 3 && c.share(func(cell string) bool { return !isNothing(cell) }) > 0:
			r.doubt(fair, "%v rules nothing out, since it names no posts or applicants (--column ignore=%s says that it need not)", c, c.ref)
		case c.sure && c.has(ofPost) || c.has(ofChoice) && (c.sure || !c.mostly(r.isValue)):
			values += strong
		case sh.layout == Rows && s.export == nil && r.isAboutEachChoice(s, sh, c):
			r.doubt(slight, "%v says something about each choice, but is not used: give it a role with --column, or say --column ignore=%s", c, c.ref)
		case c.has(ofChoice|ofRank|ofScore) || c.traits == 0 && c.mostly(r.isValue):
			values += slight
		}
	}
	r.doubt(min(values, grave-fair), "")
}

// isAboutEachChoice reports whether a column holds numbers, or yes and no, that go neither
// with the applicant nor with the post.
func (r *reader) isAboutEachChoice(s *sheet, sh *shape, c *column) bool {
	hinted := len(s.hinted["rank"])+len(s.hinted["score"]) > 0 && c.has(ofRank|ofScore|ofChoice)
	return !hinted && !c.has(ofID|ofCounter|ofTime) && (c.share(isNumber) == 1 || c.share(isTruth) == 1) && !s.determines(sh.columns, c) &&
		slices.ContainsFunc(r.people, func(p *person) bool { return p.differsIn(c) })
}

func (p *person) differsIn(c *column) bool {
	return slices.ContainsFunc(p.rows, func(row table.Row) bool { return fold(c.of(row)) != fold(c.of(p.rows[0])) })
}

// checkPeople doubts applicants who answer again and again, or who are two
// people under one name.
func (r *reader) checkPeople(s *sheet, sh *shape, id identity) {
	if sh.layout != Rows && 10*len(r.people) <= 8*len(s.rows) && s.timeColumn() == nil && s.hinted["period"] == nil {
		r.doubt(fair, "")
		if s.header.Line == 0 && len(sh.columns) == 2 && sh.columns[1].share(isNumber) == 1 && r.opts.Layout == "" {
			r.ask("many applicants have several rows: say --layout rows if each has a post and its value, or else --layout columns")
		}
	}
	who := cmp.Or(id.key, first(id.names))
	r.doubt(strong.when(who.share(mayBeName) < 0.8), "")
	if len(s.hinted["applicant"]) > 0 || id.key != nil {
		return
	}
	if who.has(ofPost) && !who.has(ofApplicant|ofTeam|ofGroup) && !r.catalogue.fixed() && sh.layout != Transposed {
		r.doubt(0, "the entries under %v are taken for the applicants, each of whom gets a post (--column applicant=%s confirms it)", who, who.ref)
	}
	if sh.layout != Rows {
		r.checkRepeats(s, sh, id)
		return
	}
	for _, c := range s.free(func(c *column) bool {
		return c.filled == len(s.rows) && c.share(isTruth) < 1 && c != s.timeColumn() && !c.has(ofPost|ofTitle|ofRemark|ofChoice|ofRank)
	}) {
		if p := r.splitBy(c); p != nil && !s.determines(sh.columns, c) {
			r.faults.add(p.rows[0], "%s has more than one entry under %v: say --column applicant=%s if these are different people, or --column ignore=%s",
				quote(p.Name), c, letters(append(slices.Clone(id.names), c)), c.ref)
		}
	}
}

// checkRepeats doubts that two answers are one person's, if a column of codes tells them apart.
func (r *reader) checkRepeats(s *sheet, sh *shape, id identity) {
	i := slices.IndexFunc(r.people, func(p *person) bool { return len(p.rows) > 1 })
	if i < 0 || r.opts.Repeats == "" {
		return
	}
	for _, c := range s.free(func(c *column) bool {
		isCode := c.share(func(cell string) bool { return strings.ContainsAny(cell, "0123456789") && !strings.Contains(cell, " ") }) == 1
		return c.traits == 0 && c.filled == len(s.rows) && c.distinct() == len(c.cells) && isCode && !s.countsRows(c, sh.layout) && c != s.timeColumn()
	}) {
		r.doubt(0, "%s has more than one entry under %v: say --column applicant=%s if these are different people, or --column ignore=%s",
			quote(r.people[i].Name), c, letters(append(slices.Clone(id.names), c)), c.ref)
	}
}

// splitBy returns a person whom a column takes for two, if it is one that has a single
// entry for most people, as a number or a surname has.
func (r *reader) splitBy(c *column) (split *person) {
	several, whole := 0, 0
	for _, p := range r.people {
		if p.differsIn(c) {
			split = p
			several++
		} else if len(p.rows) > 1 {
			whole++
		}
	}
	if several > whole || several > 1 && 4*several > whole {
		return nil
	}
	return split
}

// checkSheets warns of sheets that were not read though they are full of posts. One
// that holds an earlier result is expected to be.
func (r *reader) checkSheets() {
	for _, raw := range r.unread[:min(len(r.unread), mostSheets)] {
		rows, naming, isResult := raw.Rows[:min(len(raw.Rows), bodySample)], 0, traitsOf(words(raw.Name))&ofOutcome != 0
		for i, row := range rows {
			naming += one(slices.ContainsFunc(row.Cells, func(cell string) bool { return !isNumber(cell) && r.catalogue.isList(cell) }))
			isResult = isResult || i == 0 && traitsOf(words(strings.Join(row.Cells, " ")))&ofOutcome != 0
		}
		if !isResult && 2*naming >= len(rows) {
			r.Notes.Warnf("%s is not read, though %s name posts: say what it is with --sheet, --posts-sheet or --groups-sheet, or name the others with --sheet",
				raw.Source, text.Count(naming, "row"))
		}
	}
}
