package layout

// The layouts whose cells are posts: a column for each rank, or one column of lists.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/assign/table"
)

// asCells looks for columns whose cells are posts: one for each rank, or one of lists.
func (r *reader) asCells(s *sheet) *shape {
	if given := s.hinted["choices"]; len(given) > 0 {
		return r.cellShape(given, nil)
	}
	known := r.catalogue
	named := s.free(func(c *column) bool {
		if asideFromChoices(c) && !r.holdsPosts(c) || c.has(ofOutcome|ofPin) && !c.has(ofChoice) || c.has(ofRefusal) && !c.sure && c.has(ofPost) ||
			aboutPerson(c) || isLimit(c) || c.has(ofPartner) && !r.holdsPosts(c) {
			return false
		}
		onlyOrdinal := c.rank > 0 && len(c.words) == 1 && (c.sure || known.fixed() && c.mostly(known.isPost) || !c.mostly(r.isValue) || r.opts.Layout == Columns)
		return onlyOrdinal || c.has(ofChoice) || c.has(ofPost) && (c.sure || c.filled > 0 && !c.has(ofScore) && (!c.mostly(r.isValue) || c.mostly(known.isPost)))
	})
	named = r.dropImpostors(named)
	if !known.fixed() {
		known = newCatalogue()
		for _, c := range named {
			for _, cell := range c.cells {
				known.obtain(cell)
			}
		}
	}
	matching := s.free(func(c *column) bool {
		byChance := c.mostly(isNumber) && (len(named) > 0 && c.heading != "" || c.traits != 0 || c.index == 0 || !r.catalogue.fixed() && c.heading != "")
		isPersonal := aboutPerson(c) && (len(c.words) <= 3 || c.has(ofName|ofApplicant|ofTeam|ofClass) || !r.holdsPosts(c))
		return !slices.Contains(named, c) && !isPersonal && !asideFromChoices(c) && !byChance && !c.has(ofHost|ofRelative) && c.mostly(known.isList)
	})
	if wishes := slices.DeleteFunc(slices.Clone(matching), func(c *column) bool { return c.has(ofRefusal) }); len(named)+len(wishes) > 0 {
		matching = wishes
	}
	found := slices.SortedFunc(slices.Values(slices.Concat(named, matching)), func(a, b *column) int { return a.index - b.index })
	if len(found) == 0 {
		return nil
	}
	found = r.withOverflow(s, found)
	question := s.checkWishes(found, named, matching)
	var ranks []int
	lists := byPeriod(found)
	for _, list := range lists {
		own, err := s.rankColumns(list)
		ranks, question = append(ranks, own...), cmp.Or(question, err)
	}
	sh := r.cellShape(slices.Concat(lists...), ranks)
	sh.question = question
	return sh
}

// withOverflow adds the columns without a heading that follow the last one, where a
// long list has run on.
func (r *reader) withOverflow(s *sheet, columns []*column) []*column {
	for _, c := range s.columns[columns[len(columns)-1].index+1:] {
		if c.used || c.heading != "" || c.filled == 0 || columns[len(columns)-1].heading != "" || c.mostly(isAddress) ||
			r.catalogue.fixed() && len(c.cells) > 1 && c.share(r.catalogue.isList) == 0 {
			break
		}
		columns = append(columns, c)
	}
	return columns
}

// checkWishes stops at a column of posts that may well be no wish. All were found, some
// by being named as choices and the others by their cells alone.
func (s *sheet) checkWishes(all, named, others []*column) error {
	for _, c := range all {
		if slices.ContainsFunc(c.words, func(w string) bool { return oneOf("|least|wenigsten|moins|menos|", w) }) && !c.sure && c.filled > 0 {
			return s.undecided("%v may hold a last choice (--column choices=%s) or a post to rule out (--column forbid=%s): say which", c, letters(all), c.ref)
		}
	}
	extra := slices.DeleteFunc(slices.Clone(others), func(c *column) bool { return c.heading == "" })
	if slices.ContainsFunc(named, func(c *column) bool { return c.rank == 1 && c.has(ofChoice) }) {
		extra = append(extra, slices.DeleteFunc(slices.Clone(named), func(c *column) bool { return c.rank > 0 || c.has(ofChoice) })...)
	}
	if len(extra) > 0 && slices.ContainsFunc(named, func(c *column) bool { return c.rank == 1 }) {
		return s.undecided("%s holds posts too: say --column choices=%s if it is a choice, or --column ignore=%s", listColumns(extra), letters(all), letters(extra))
	}
	return nil
}

// dropImpostors removes the columns that speak of choices but hold no posts, such as
// "How sure is your first choice?", if others do hold some.
func (r *reader) dropImpostors(named []*column) []*column {
	holds := func(c *column) bool { return c.share(r.catalogue.isList) > 0.1 }
	if !r.catalogue.fixed() {
		numbered := slices.ContainsFunc(named, func(c *column) bool { return c.sure && !c.has(ofHost) })
		words := slices.ContainsFunc(named, func(c *column) bool { return c.filled > 0 && !c.mostly(r.isValue) })
		someChoice := slices.ContainsFunc(named, func(c *column) bool { return c.has(ofChoice) })
		hasFirst := slices.ContainsFunc(named, func(c *column) bool { return c.sure && c.rank == 1 })
		chosen := newCatalogue()
		for _, c := range named {
			for i := 0; c.sure && i < len(c.cells); i++ {
				chosen.obtain(c.cells[i])
			}
		}
		holds = func(c *column) bool {
			isSpare := slices.ContainsFunc(c.words, func(w string) bool { return oneOf("|backup|reserve|alternative|", w) || strings.HasPrefix(w, "ersatz") })
			fits := !hasFirst || isSpare || c.share(chosen.isPost) > 0 // unlike a preference for a seat or a meal
			plainChoice := c.has(ofChoice) && (len(c.words) <= 2 || c.has(ofPost)) && !c.has(ofHost) && fits
			return (c.sure || plainChoice || !numbered && (c.has(ofChoice) || !someChoice)) && (!words || !c.mostly(r.isValue))
		}
	}
	genuine := slices.DeleteFunc(slices.Clone(named), func(c *column) bool { return !holds(c) })
	if len(genuine) == 0 {
		return named
	}
	return slices.DeleteFunc(slices.Clone(named), func(c *column) bool {
		numbersItself := c.sure && (r.catalogue.fixed() || c.filled == 0) && !slices.ContainsFunc(genuine, func(other *column) bool { return other.rank == c.rank })
		return !holds(c) && !numbersItself
	})
}

// rankColumns returns the rank of each column: the one in its heading, else its place.
// Columns may share a rank if no row fills both, as in a form with branches.
func (s *sheet) rankColumns(columns []*column) (ranks []int, err error) {
	if columns[0].sure && columns[0].rank == 0 { // a program counted them from 0
		for _, c := range columns {
			c.rank++
		}
	}
	byRank, inOrder := map[int][]*column{}, true
	for i, c := range columns {
		byRank[c.rank] = append(byRank[c.rank], c)
		inOrder = inOrder && (!c.sure || c.rank == i+1 || len(byRank[c.rank]) == 1 && (i == 0 || c.rank > columns[i-1].rank) && columns[0].sure == (columns[0].rank > 0))
		ranks = append(ranks, c.rank)
	}
	usable := slices.Min(ranks) == 1 && slices.Max(ranks) == len(byRank)
	for _, twins := range byRank {
		usable = usable && (len(twins) == 1 || twins[0].sure && !slices.ContainsFunc(s.rows, func(row table.Row) bool {
			return len(slices.DeleteFunc(slices.Clone(twins), func(c *column) bool { return isNothing(c.of(row)) })) > 1
		}))
	}
	switch {
	case usable:
		return ranks, nil
	case inOrder:
		return inOrderOf(columns), nil
	}
	return inOrderOf(columns), s.undecided("the order of the choices in %s is not clear: list those to use, from the best, as in --column choices=%s "+
		"(a list for each period needs a column Period in the table of posts)", listColumns(columns), letters(columns))
}

// inOrderOf returns the ranks of columns that stand in order, within each period.
func inOrderOf(columns []*column) (ranks []int) {
	count := map[int]int{}
	for _, c := range columns {
		count[c.period]++
		ranks = append(ranks, count[c.period])
	}
	return ranks
}

// cellShape takes columns of posts. Without ranks, they are in order.
func (r *reader) cellShape(columns []*column, ranks []int) *shape {
	sh := &shape{layout: Columns, columns: take(columns...), ranks: ranks}
	if ranks == nil {
		sh.ranks = inOrderOf(columns)
	}
	if len(columns) > 1 && len(byPeriod(columns)) == len(columns) && r.opts.Layout != Columns &&
		slices.ContainsFunc(columns, func(c *column) bool { return c.share(r.catalogue.isLongList) > 0 }) {
		sh.layout = List
	}
	if c := columns[0]; len(columns) == 1 && r.opts.Layout != Columns {
		if !r.catalogue.fixed() {
			sh.separator = listSeparator(c)
		}
		if r.opts.Layout == List && sh.separator == "" && !r.catalogue.fixed() {
			sh.separator = listSeparator(&column{words: []string{"list"}, cells: c.cells})
		}
		if sh.separator != "" || r.catalogue.fixed() && (c.share(r.catalogue.isLongList) > 0 || r.opts.Layout == List) {
			sh.layout = List
		}
	}
	some := func(test func(*column) bool) bool { return slices.ContainsFunc(columns, test) }
	namesRank := some(func(c *column) bool { return c.has(ofChoice) || c.sure && (!c.has(ofPost) || !c.mostly(r.isValue)) })
	mayNameRank := some(func(c *column) bool { return c.has(ofPost) || c.rank == 1 })
	sh.support = max(strong.when(namesRank), fair.when(mayNameRank)) + fair.when(some(r.holdsPosts))
	return sh
}

// asUnnamedCells takes, where neither headings nor posts are known, the columns that
// share their cells or are numbered alike, or the only one beside the applicant's.
func (r *reader) asUnnamedCells(s *sheet) *shape {
	corner := s.corner()
	rest := s.free(func(c *column) bool {
		return c.index > corner.index && c.filled > 0 && c.traits == 0 && !c.mostly(isAddress)
	})
	if r.catalogue.fixed() || len(s.hinted["choices"]) > 0 {
		return nil
	}
	if ranked := s.free(func(c *column) bool {
		return c.index > corner.index && !asideFromChoices(c) && (endsEachPart(c) || c.has(ofRank) && listSeparator(c) != "")
	}); len(ranked) == 1 {
		return r.cellShape(ranked, nil)
	}
	if len(rest) == 0 {
		return nil
	}
	numbered := slices.DeleteFunc(slices.Clone(rest), func(c *column) bool { return c.rank == 0 })
	overlapping := sharingCells(rest)
	lists := slices.DeleteFunc(slices.Clone(rest[:min(len(rest), columnSample)]), func(c *column) bool { return listSeparator(c) == "" })
	var question error
	switch {
	case len(numbered) > 1:
		rest = numbered
	case len(overlapping) > 1 && (s.header.Line == 0 || r.opts.Layout != ""):
		from, to := slices.Index(rest, overlapping[0]), slices.Index(rest, overlapping[len(overlapping)-1])+1
		if to < len(rest) && rest[to].filled < len(s.rows) && rest[to].filled <= rest[to-1].filled && r.opts.Layout == "" {
			question = s.undecided("%v may hold further choices (--column choices=%s) or not (--column choices=%s): say which", rest[to], letters(rest[from:to+1]), letters(rest[from:to]))
		}
		rest = rest[from:to]
	case len(lists) == 1:
		rest = lists
	case s.header.Line > 0 && r.opts.Layout == "" && (len(rest) > 1 || !slices.ContainsFunc(s.columns, aboutPerson)):
		return nil
	}
	sh := r.cellShape(rest, nil)
	sh.doubtful, sh.question = true, question
	return sh
}

// sharingCells returns the columns that have cells in common with another, as those of
// choices have and a surname or a class has not.
func sharingCells(columns []*column) []*column {
	const several = -1
	home := map[string]int{}
	for _, c := range columns {
		for _, cell := range c.cells {
			if other, seen := home[fold(cell)]; !seen {
				home[fold(cell)] = c.index
			} else if other != c.index {
				home[fold(cell)] = several
			}
		}
	}
	shared := slices.DeleteFunc(slices.Clone(columns), func(c *column) bool {
		return c.share(func(cell string) bool { return !isNothing(cell) && home[fold(cell)] == several }) == 0
	})
	// Numbers that meet by chance are no choices beside names that do.
	names := slices.DeleteFunc(slices.Clone(shared), func(c *column) bool { return c.mostly(isNumber) })
	if len(names) > 1 {
		return names
	}
	return shared
}
