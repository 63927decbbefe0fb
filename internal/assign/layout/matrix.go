package layout

// Matrices and the grid questions of forms: a post in each heading, or down the side,
// and ranks or scores in the cells.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// splitHeading parts "Your ranking [Robotics]", "Ranking - Robotics" and their like into
// the question and the label. Without such a form, the label is empty.
func splitHeading(heading string) (question, label string) {
	if open := strings.IndexByte(heading, '['); open >= 0 && strings.HasSuffix(heading, "]") {
		return strings.TrimSpace(heading[:open]), strings.TrimSpace(heading[open+1 : len(heading)-1])
	}
	for _, joint := range []string{"->", " - ", " – ", ": ", "? ", ".", "/", "_"} {
		if question, label, found := strings.Cut(heading, joint); found && question != "" && !text.IsDigits(question) {
			return question, strings.TrimSpace(label)
		}
	}
	return "", ""
}

// inHeading returns the name of the post that a heading is, ends with or contains.
func (c *catalogue) inHeading(heading string) string {
	_, label := splitHeading(heading)
	switch {
	case heading == "" || len(heading) > 2*longestHeading:
		return ""
	case c.isPost(heading):
		return heading
	case label != "" && c.isPost(label):
		return label
	case strings.HasSuffix(heading, "]"):
		return ""
	}
	if said := words(heading); len(said) == 2 && text.IsDigits(said[1]) && traitsOf(said)&(ofChoice|ofPost) != ofChoice && (traitsOf(said)&ofChoice == 0) &&
		(traitsOf(said)&ofPost != 0 || said[0] == "p") && c.isPost(said[1]) {
		return said[1]
	}
	// The longest run of whole words that is a name, and of those the last.
	var cuts []int
	for i, r := range heading {
		if strings.ContainsRune(" .:/_()-?|\"", r) {
			cuts = append(cuts, i)
		}
	}
	cuts, best := append(append([]int{-1}, cuts...), len(heading)), ""
	for i, from := range cuts {
		for _, to := range cuts[i+1 : min(len(cuts), i+2+2*c.longest)] {
			if name := strings.TrimSpace(heading[from+1 : to]); len(name) >= max(len(best), 3) && !isNumber(name) && lookUp(c.keys, name) != unknown {
				best = name
			}
		}
	}
	return best
}

// holdsValues reports whether a column is empty or holds ranks, scores or marks.
func (r *reader) holdsValues(c *column) bool {
	return c.share(func(cell string) bool { return !r.isValue(cell) && !isNothing(cell) }) < 0.3
}

// questionsOf groups columns by the question that their headings share.
func questionsOf(columns []*column) (questions [][]*column) {
	byQuestion := map[string]int{}
	for _, c := range columns {
		if question, label := splitHeading(c.heading); label != "" {
			if _, seen := byQuestion[question]; !seen {
				byQuestion[question], questions = len(questions), append(questions, nil)
			}
			questions[byQuestion[question]] = append(questions[byQuestion[question]], c)
		}
	}
	return questions
}

// asNamedMatrix looks for headings that name known posts, or else for a grid question.
func (r *reader) asNamedMatrix(s *sheet) *shape {
	if given := s.hinted["choices"]; len(given) > 0 {
		named := func(c *column) bool { return r.catalogue.fixed() && r.catalogue.inHeading(c.heading) != "" }
		if r.opts.Layout == Matrix || !slices.ContainsFunc(given, func(c *column) bool { return !r.holdsValues(c) || c.sure }) && (!r.catalogue.fixed() ||
			slices.ContainsFunc(given, named)) {
			return r.matrixShape(s, given)
		}
		return nil
	}
	if rated := ratedColumns(s); len(rated) > 0 {
		return r.matrixShape(s, rated)
	}
	if !r.catalogue.fixed() {
		return r.asGrid(s)
	}
	found := s.free(func(c *column) bool {
		name := r.catalogue.inHeading(c.heading)
		whole := name != "" && name == c.heading
		return name != "" && (c.index > 0 || whole && r.holdsValues(c) && !isNumber(name)) && !r.holdsPosts(c) && (whole || !c.has(ofRemark) &&
			(r.holdsValues(c) || c.distinct() <= 8))
	})
	if len(found) < min(2, len(r.catalogue.posts)) && (len(found) == 0 || r.opts.Layout != Matrix && len(s.free(r.holdsPosts)) > 0) {
		return nil
	}
	return r.matrixShape(s, r.withNeighbours(s, found))
}

// withNeighbours adds the columns that are like those found but name no known post, so
// that a misspelt heading is an error and not a lost column.
func (r *reader) withNeighbours(s *sheet, found []*column) []*column {
	questions, isFound := map[string]bool{}, map[*column]bool{}
	for _, c := range found {
		if question, label := splitHeading(c.heading); label != "" && !r.catalogue.isPost(c.heading) {
			questions[question] = true
		}
		isFound[c] = true
	}
	from, to := found[0].index, found[len(found)-1].index
	like := func(c *column) bool {
		return c.filled > 0 && r.holdsValues(c) && !aboutPerson(c) && !c.has(ofMeasure|ofTotal|ofSize|ofAmount|ofMust|ofOutcome|ofMin|ofMax|ofGroup|ofRemark|ofScore)
	}
	for len(questions) == 0 && from > 1 && like(s.columns[from-1]) {
		from--
	}
	for len(questions) == 0 && to+1 < len(s.columns) && like(s.columns[to+1]) {
		to++
	}
	return s.free(func(c *column) bool {
		question, label := splitHeading(c.heading)
		return isFound[c] || c.filled > 0 && r.holdsValues(c) && (label != "" && questions[question] || len(questions) == 0 && c.index >= from && c.index <= to)
	})
}

// cornerSays returns the layout that the first heading speaks for, as "Student \ Project" does.
func (s *sheet) cornerSays() Layout {
	for _, word := range s.columns[0].words {
		t := traitsOf([]string{word})
		if s.swapped {
			t = t.swapped()
		}
		if t&ofPost != 0 {
			return Transposed
		} else if t&(ofApplicant|ofAccount|ofEmail|ofGivenName|ofFamilyName) != 0 {
			return Matrix
		}
	}
	return ""
}

// asGrid looks for columns of values under one question, when no posts are known.
func (r *reader) asGrid(s *sheet) *shape {
	grids := slices.DeleteFunc(questionsOf(s.free(func(*column) bool { return true })), func(grid []*column) bool {
		return len(grid) < 2 || !slices.ContainsFunc(grid, func(c *column) bool { return c.filled > 0 }) || slices.ContainsFunc(grid, func(c *column) bool {
			_, label := splitHeading(c.heading)
			rank, sure := ordinalOf(words(label))
			namesRank := sure && c.sure && len(words(label)) <= 2 && traitsOf(words(label))&ofPost == 0 || rank > 0 && text.IsDigits(label) &&
				c.has(ofChoice) && !strings.HasSuffix(c.heading, "]")
			return namesRank || !r.holdsValues(c) && (!strings.HasSuffix(c.heading, "]") || c.distinct() > 8 || c.rank > 0)
		})
	})
	if likely := slices.DeleteFunc(slices.Clone(grids), func(grid []*column) bool { return !grid[0].has(ofChoice | ofPost) }); len(likely) > 0 {
		grids = likely
	}
	if len(grids) == 0 {
		return nil
	}
	if question, _ := splitHeading(grids[0][0].heading); !strings.HasSuffix(grids[0][0].heading, "]") &&
		traitsOf(words(question))&(ofChoice|ofScore|ofRank) == 0 && len(words(question)) < 3 {
		return nil // "Art: Clay" and "Art: Paint" are names
	}
	sh := r.matrixShape(s, grids[0])
	if len(grids) > 1 {
		sh.question = s.undecided("there are several grids of answers: name the columns of the choices, as in --column choices=%s or --column choices=%s",
			letters(grids[0]), letters(grids[1]))
	}
	return sh
}

// asPlainMatrix takes a block of values as a matrix, when no posts are known.
func (r *reader) asPlainMatrix(s *sheet) *shape {
	block := r.valueBlock(s, s.corner().index+1, false)
	if last := s.columns[len(s.columns)-1]; s.corner().heading != "" && s.corner().traits == 0 && r.holdsValues(s.corner()) &&
		last.has(ofName|ofApplicant) && !r.holdsValues(last) {
		block = r.valueBlock(s, 0, false) // the names come last
	}
	if r.catalogue.fixed() || len(block) == 0 || s.header.Line == 0 || len(s.hinted["choices"]) > 0 {
		return nil
	}
	block, question := r.completeRankings(s, block)
	sh := r.matrixShape(s, block)
	sh.question, sh.doubtful = question, len(block) < 2
	return sh
}

// completeRankings looks at the ends of a block whose rows are no rankings. A neighbour
// that would make them so is a post, whatever its heading. A column without which they
// would be so may be anything, such as an age, and would turn ranks into scores.
func (r *reader) completeRankings(s *sheet, block []*column) ([]*column, error) {
	isRanked := func(columns []*column) bool { across, _ := rankedWays(s, columns); return across }
	if len(block) < 2 || isRanked(block) {
		return block, nil
	}
	first, last := block[0], block[len(block)-1]
	before := s.free(func(c *column) bool { return c.index == first.index-1 && c != s.corner() && r.holdsValues(c) })
	after := s.free(func(c *column) bool { return c.index == last.index+1 && r.holdsValues(c) })
	for _, wider := range [][]*column{slices.Concat(before, block), slices.Concat(block, after), slices.Concat(before, block, after)} {
		if len(wider) > len(block) && isRanked(wider) {
			return wider, nil
		}
	}
	for i, rest := range [][]*column{block[1:], block[:len(block)-1]} {
		if odd := []*column{first, last}[i]; len(rest) > 1 && r.opts.Values == "" && r.opts.Scores.labels == nil && isRanked(rest) && !odd.mostly(func(cell string) bool {
			return readValue(cell).rank() <= len(block)
		}) {
			return block, s.undecided("the rows are rankings but for %v: say --column ignore=%s if it is no post, or --values scores", odd, odd.ref)
		}
	}
	return block, nil
}

// valueBlock returns the columns of values from an index on, less those at either end
// whose headings give them another meaning. A slip in a column must not lose it: that
// is for the reader of the cells to report. Where the columns are people, neither must
// a missing heading, nor a name such as Mark.
func (r *reader) valueBlock(s *sheet, from int, people bool) []*column {
	block := s.free(func(c *column) bool {
		hasSlips := c.traits == 0 && (r.opts.Layout != "" || c.share(r.isValue) > 0 && c.distinct() <= len(c.cells)/2+3 || people && 2*c.filled <= len(s.rows))
		isClass := c.share(isClassName) == 1 && !slices.ContainsFunc(c.cells, func(cell string) bool { return readValue(cell).rank() == 1 })
		return c.index >= from && !isClass && (c.heading != "" || people && c.filled > 0) && (r.holdsValues(c) || hasSlips)
	})
	isOther := func(c *column) bool {
		known := unknownWord(c) == "" || !people && c.traits&^(ofPost|ofChoice) != 0 && standsOut(s, c, block)
		labelled := c.has(ofPost|ofGroup|ofTeam|ofClass|ofHost|ofApplicant) && len(c.words) == 2 && (len(c.words[1]) == 1 || c.rank > 0) // "Group A"
		isPerson := people && !c.has(ofID|ofCounter) && (c.filled < len(s.rows) || isGivenName(c.heading) || len(c.cells) > 1 && isStrictRanking(c.cells)) && c.filled > 0
		limits := c.has(ofMin|ofMax) && (!people || c.has(ofPost|ofApplicant))
		return (c.traits&^(ofPost|ofChoice|ofMin|ofMax) != 0 || limits) && known && !labelled && !isPerson
	}
	for len(block) > 0 && isOther(block[0]) {
		block = block[1:]
	}
	for len(block) > 0 && isOther(block[len(block)-1]) {
		block = block[:len(block)-1]
	}
	if !slices.ContainsFunc(block, func(c *column) bool {
		return slices.ContainsFunc(c.cells, r.isValue) || c.filled > 0 && r.opts.Layout != ""
	}) {
		return nil
	}
	return block
}

// isClassName reports whether a cell is like 7a or 10B.
func isClassName(cell string) bool {
	n := len(cell) - 1
	return n > 0 && text.IsDigits(cell[:n]) && !text.IsDigits(cell[n:])
}

// standsOut reports whether a column is unlike the others of a block, as an age is among
// scores: everyone fills it, while the others are sparse or never reach its numbers.
func standsOut(s *sheet, c *column, block []*column) bool {
	const fewestRows = 5
	if c.filled < len(s.rows) || len(s.rows) < fewestRows || len(block) < 3 || c.share(isNumber) < 1 {
		return false
	}
	lowest := slices.MinFunc(c.cells, func(a, b string) int { return cmp.Compare(readValue(a).rank(), readValue(b).rank()) })
	sparse, reaching := 0, 0
	for _, other := range block[:min(len(block), columnSample)] {
		sparse += one(10*other.filled < 8*len(s.rows))
		reaching += one(slices.ContainsFunc(other.cells, func(cell string) bool { return readValue(cell).rank() >= readValue(lowest).rank() }))
	}
	return c.has(ofSize|ofMeasure|ofScore) && sparse > 0 || 2*sparse >= min(len(block), columnSample) || reaching == 1
}

// isStrictRanking reports whether the cells, blanks and zeros aside, run 1, 2, 3 in some order.
func isStrictRanking(cells []string) bool {
	var ranks []int
	for _, cell := range cells {
		if v := readValue(cell); !isNothing(cell) && (v.kind != aNumber || v.number.Digits != 0) {
			ranks = append(ranks, v.rank())
		}
	}
	ok, tied := isRanking(ranks, len(ranks))
	return ok && !tied || len(ranks) == 0
}

// rankedWays reports whether nearly all rows of a block are rankings, and nearly all columns.
func rankedWays(s *sheet, block []*column) (across, down bool) {
	var rows, columns [][]string
	for _, row := range s.rows[:min(len(s.rows), 200)] {
		var cells []string
		for _, c := range block[:min(len(block), sampleSize)] {
			cells = append(cells, c.of(row))
		}
		rows = append(rows, cells)
	}
	for _, c := range block {
		columns = append(columns, c.cells)
	}
	ranked := func(lists [][]string) bool {
		strict := 0
		for _, cells := range lists {
			strict += one(isStrictRanking(cells))
		}
		return 10*strict >= 8*len(lists)
	}
	return ranked(rows), ranked(columns)
}

func (r *reader) matrixShape(s *sheet, columns []*column) *shape {
	sh := &shape{layout: Matrix, columns: take(columns...)}
	question, _ := splitHeading(columns[0].heading)
	shared := len(questionsOf(columns)) == 1 && len(questionsOf(columns)[0]) == len(columns) &&
		(strings.HasSuffix(columns[0].heading, "]") || len(columns) > 1 && (traitsOf(words(question))&(ofChoice|ofScore|ofRank) != 0 || len(words(question)) > 2))
	for _, c := range columns {
		name := c.heading
		if _, label := splitHeading(c.heading); shared || label != "" && r.catalogue.fixed() && strings.HasSuffix(c.heading, "]") {
			name = label
		}
		if r.catalogue.fixed() {
			name = cmp.Or(r.catalogue.inHeading(c.heading), name)
		}
		sh.labels = append(sh.labels, name)
	}
	if shared {
		sh.values = valuesNamedBy(question)
	} else if beside := strings.Replace(columns[0].heading, sh.labels[0], "", 1); len(beside) > 2 { // "Kites (points)"
		sh.values = valuesNamedBy(beside)
	}
	s.takeCompanions(sh)
	across, down := rankedWays(s, columns)
	// Without any evidence, people are rows, unless there would be few of them for many posts.
	usual := aboutPerson(s.corner()) || across && !down || len(columns) <= len(s.rows) && !down || len(s.rows) <= 3
	sh.support = r.namesPosts(sh.labels) + strong.when(shared && !r.catalogue.fixed() || sh.beside != nil) + fair.when(shared && r.catalogue.fixed() &&
		strings.HasSuffix(columns[0].heading, "]")) -
		fair.when(down && !across) +
		fair.when(usual && !r.catalogue.fixed()) - strong.when(s.cornerSays() == Transposed) + grave.when(len(s.hinted["choices"]) > 0)
	return sh
}

// namesPosts returns how strongly the labels along one side of a matrix show it to be
// that of the posts. Numbers may match by chance, and say little unless they are all the posts.
func (r *reader) namesPosts(labels []string) merit {
	if !r.catalogue.fixed() {
		return 0
	}
	side := &column{cells: labels}
	known := merit(side.share(r.catalogue.isPost))
	if !side.mostly(isNumber) {
		return known * (strong + fair)
	}
	return fair.when(known == 1 && len(labels) >= len(r.catalogue.posts))
}
