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
			if name := heading[from+1 : to]; len(name) >= max(len(best), 3) && !isNumber(name) && lookUp(c.keys, name) != unknown {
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
func (r *reader) asNamedMatrix(s *sheet) (*shape, error) {
	if given := s.hinted["choices"]; len(given) > 0 {
		named := func(c *column) bool { return r.catalogue.fixed() && r.catalogue.inHeading(c.heading) != "" }
		if r.opts.Layout == Matrix || !slices.ContainsFunc(given, func(c *column) bool { return !r.holdsValues(c) || c.sure }) && (!r.catalogue.fixed() || slices.ContainsFunc(given, named)) {
			return r.matrixShape(given), nil
		}
		return nil, nil
	}
	if !r.catalogue.fixed() {
		return r.asGrid(s)
	}
	found := s.free(func(c *column) bool {
		name := r.catalogue.inHeading(c.heading)
		whole := name != "" && name == c.heading
		return name != "" && (c.index > 0 || whole && r.holdsValues(c) && !isNumber(name)) && !r.holdsPosts(c) && (whole || !c.has(ofRemark) && (r.holdsValues(c) || c.distinct() <= 8))
	})
	if len(found) < min(2, len(r.catalogue.posts)) && (len(found) == 0 || r.opts.Layout != Matrix && len(s.free(r.holdsPosts)) > 0) {
		return nil, nil
	}
	if r.opts.Layout == "" {
		if ranked := r.mayBeRanks(s, found); ranked && len(found) < len(r.catalogue.posts) {
			return nil, nil
		} else if ranked {
			return nil, s.ranksOrPosts(found)
		}
		if side := r.sideOfPosts(s); side != nil && (s.cornerSays() == Transposed || side.filled > len(found) && s.cornerSays() == "") {
			return nil, nil
		} else if side != nil && side.filled == len(found) && s.cornerSays() == "" && len(s.columns) == len(found)+1 {
			return nil, s.rowsOrColumns()
		}
	}
	return r.matrixShape(r.withNeighbours(s, found)), nil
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
		return c.filled > 0 && r.holdsValues(c) && !aboutPerson(c) && !c.has(ofMeasure|ofTotal|ofSize|ofAmount|ofMust|ofOutcome|ofMin|ofMax|ofGroup|ofRemark)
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

// mayBeRanks reports whether numbered columns may be the first, second and further
// choices, with the numbers of posts in them.
func (r *reader) mayBeRanks(s *sheet, columns []*column) bool {
	for i, c := range columns {
		isPost := func(cell string) bool { return r.catalogue.isPost(cell) || !r.catalogue.fixed() && isWhole(cell) }
		if c.rank != i+1 || c.filled > 0 && c.share(isPost) < 0.9 || len(c.words) > 2 && !c.sure {
			return false
		}
	}
	rows, unlike := s.rows[:min(len(s.rows), sampleSize)], 0
	for _, row := range rows {
		seen, ended := map[string]bool{}, false
		for _, c := range columns[:min(len(columns), 50)] {
			cell := fold(c.of(row))
			if !isNothing(cell) && (ended || seen[cell]) {
				unlike++
				break
			}
			seen[cell], ended = true, isNothing(cell)
		}
	}
	return 5*unlike < len(rows)
}

func (s *sheet) ranksOrPosts(columns []*column) error {
	return s.undecided("%s may be ranks with a post in each cell (--layout columns), or posts with a rank or score in each cell (--layout matrix): say which", describe(columns))
}

func (s *sheet) rowsOrColumns() error {
	return s.undecided("the applicants may be the rows (--layout matrix) or the columns (--layout transposed): say which")
}

// cornerSays returns the layout that the first heading speaks for, as "Student \ Project" does.
func (s *sheet) cornerSays() Layout {
	for _, word := range s.columns[0].words {
		if t := traitsOf([]string{word}); t&ofPost != 0 {
			return Transposed
		} else if t&(ofApplicant|ofAccount|ofEmail|ofGivenName|ofFamilyName) != 0 {
			return Matrix
		}
	}
	return ""
}

// asGrid looks for columns of values under one question, when no posts are known.
func (r *reader) asGrid(s *sheet) (*shape, error) {
	grids := slices.DeleteFunc(questionsOf(s.free(func(*column) bool { return true })), func(grid []*column) bool {
		return len(grid) < 2 || !slices.ContainsFunc(grid, func(c *column) bool { return c.filled > 0 }) || slices.ContainsFunc(grid, func(c *column) bool {
			_, label := splitHeading(c.heading)
			rank, sure := ordinalOf(words(label))
			namesRank := sure && len(words(label)) <= 2 && traitsOf(words(label))&ofPost == 0 || rank > 0 && text.IsDigits(label) && c.has(ofChoice)
			return namesRank || !r.holdsValues(c) && (!strings.HasSuffix(c.heading, "]") || c.distinct() > 8 || c.rank > 0)
		})
	})
	if len(grids) > 1 {
		grids = slices.DeleteFunc(grids, func(grid []*column) bool { return !grid[0].has(ofChoice | ofPost) })
		if len(grids) != 1 {
			return nil, s.undecided("there are several grids of answers: name the columns of the choices, as in --column choices=C-H")
		}
	}
	if len(grids) == 0 || len(s.free(func(c *column) bool { return c.sure && c.has(ofChoice) && !slices.Contains(grids[0], c) })) > 0 && r.opts.Layout == "" {
		return nil, nil
	}
	if question, _ := splitHeading(grids[0][0].heading); !strings.HasSuffix(grids[0][0].heading, "]") && traitsOf(words(question))&(ofChoice|ofScore|ofRank) == 0 && len(words(question)) < 3 {
		return nil, nil // "Art: Clay" and "Art: Paint" are names
	}
	return r.matrixShape(grids[0]), nil
}

// asPlainMatrix takes a block of values as a matrix, when no posts are known.
func (r *reader) asPlainMatrix(s *sheet) (*shape, error) {
	block := r.valueBlock(s, s.corner().index+1, false)
	if last := s.columns[len(s.columns)-1]; s.corner().heading != "" && s.corner().traits == 0 && r.holdsValues(s.corner()) && last.has(ofName|ofApplicant) && !r.holdsValues(last) {
		block = r.valueBlock(s, 0, false) // the names come last
	}
	if r.catalogue.fixed() || len(block) == 0 || s.header.Line == 0 {
		return nil, nil
	}
	block, err := r.completeRankings(s, block)
	if err != nil {
		return nil, err
	}
	if r.opts.Layout == "" {
		if r.mayBeRanks(s, block) {
			return nil, s.ranksOrPosts(block)
		}
		if across, down := rankedWays(s, block); !aboutPerson(s.columns[0]) && across == down && len(block) > len(s.rows) && len(s.rows) > 3 {
			return nil, s.rowsOrColumns()
		}
	}
	sh := r.matrixShape(block)
	sh.doubtful = len(block) < 2
	return sh, nil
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
			return nil, s.undecided("the rows are rankings but for %v: say --column ignore=%s if it is no post, or --values scores", odd, columnLetters(odd.index))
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
		hasSlips := c.traits == 0 && (r.opts.Layout != "" || slices.ContainsFunc(c.cells, r.isValue) && c.distinct() <= len(c.cells)/2+3 || people && 2*c.filled <= len(s.rows))
		return c.index >= from && (c.heading != "" || people && c.filled > 0) && (r.holdsValues(c) || hasSlips)
	})
	isOther := func(c *column) bool {
		known := !slices.ContainsFunc(c.words, func(w string) bool { return len(w) > 3 && traitsOf([]string{w}) == 0 })
		labelled := c.has(ofPost|ofGroup|ofTeam|ofClass|ofHost|ofApplicant) && len(c.words) == 2 && (len(c.words[1]) == 1 || c.rank > 0) // "Group A"
		isPerson := people && !c.has(ofID|ofCounter) && (c.filled < len(s.rows) || len(c.cells) > 1 && isStrictRanking(c.cells)) && c.filled > 0
		return c.traits&^(ofPost|ofChoice|ofMin|ofMax) != 0 && known && !labelled && !isPerson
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

func (r *reader) matrixShape(columns []*column) *shape {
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
	}
	return sh
}
