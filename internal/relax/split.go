package relax

// The split of a program into blocks and links.
//
// Rows that a single price cannot describe (a gap, a coefficient above 1) become
// blocks. A group row joins the block of the rows that it spans. Interval rows
// become blocks as well where that costs no copies, and are links otherwise.
// Every column is an item of each block that it meets, or else of the loose
// block; a further link ties each copy to the first.

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/program"
)

const (
	// maxTable caps the sums that a knapsack of several sizes or parts may reach.
	maxTable = 160
	noRow    = program.Row(-1)
)

type role int8

const (
	asLink role = iota
	asLeaf      // a block, or a part of one
	asTop       // the row over the parts of a block
)

// splitter holds what is known of each row and column while blocks are chosen.
type splitter struct {
	*Relaxation
	roles  []role                        // by row
	leaves map[program.Row][]program.Row // by top row
	nested []bool                        // by row: it is a leaf under a top row
	copies []int32                       // by column: the blocks that hold it
	rowTie []linkID                      // by row: its link, if it is one
	// By column: the link that ties its next copy to the first, or 0 before
	// the first is made.
	nextTie []linkID
}

func (r *Relaxation) split() {
	p := r.p
	s := splitter{
		Relaxation: r,
		roles:      make([]role, p.Rows()),
		leaves:     map[program.Row][]program.Row{},
		nested:     make([]bool, p.Rows()),
		copies:     make([]int32, p.Cols()),
		rowTie:     make([]linkID, p.Rows()),
		nextTie:    make([]linkID, p.Cols()),
	}
	s.chooseBlocks()
	s.makeLinks()
	s.makeBlocks()
}

func isUnit(terms []program.Term) bool {
	return !slices.ContainsFunc(terms, func(t program.Term) bool { return t.Coef != 1 })
}

func (s *splitter) chooseBlocks() {
	p := s.p
	var intervals []program.Row
	for row := range program.Row(p.Rows()) {
		d, unit := p.Domains[row], isUnit(p.Terms(row))
		if unit && d.HasGaps() || !unit && d.Max() <= maxTable {
			s.roles[row] = asLeaf
		} else if unit {
			intervals = append(intervals, row)
		}
	}
	for row := range program.Row(p.Rows()) {
		if s.roles[row] == asLeaf {
			s.nest(row)
		}
	}
	for row := range program.Row(p.Rows()) {
		if s.roles[row] != asLink && !s.nested[row] {
			s.hold(row)
		}
	}
	intervals = slices.DeleteFunc(intervals, func(row program.Row) bool { return !s.isUnheld(row) })
	slices.SortStableFunc(intervals, func(a, b program.Row) int {
		return cmp.Compare(len(p.Terms(b)), len(p.Terms(a)))
	})
	for _, row := range intervals {
		if s.isUnheld(row) {
			s.roles[row] = asLeaf
			s.hold(row)
		}
	}
}

func (s *splitter) hold(row program.Row) {
	for _, t := range s.p.Terms(row) {
		s.copies[t.Col]++
	}
}

func (s *splitter) isUnheld(row program.Row) bool {
	return !slices.ContainsFunc(s.p.Terms(row), func(t program.Term) bool { return s.copies[t.Col] > 0 })
}

// nest puts a leaf under a row that spans it, if that row has no leaf yet that
// shares a column with it.
func (s *splitter) nest(leaf program.Row) {
	terms := s.p.Terms(leaf)
	if len(terms) == 0 {
		return
	}
	for _, u := range s.p.Uses(terms[0].Col) {
		top := u.Row
		if top == leaf || s.nested[top] || s.p.Domains[top].Max() > maxTable {
			continue
		}
		fits := func(t program.Term) bool {
			uses := s.p.Uses(t.Col)
			return slices.Contains(uses, program.Use{Row: top, Coef: t.Coef}) &&
				!slices.ContainsFunc(uses, func(u program.Use) bool { return s.nested[u.Row] && slices.Contains(s.leaves[top], u.Row) })
		}
		if !slices.ContainsFunc(terms, func(t program.Term) bool { return !fits(t) }) {
			s.roles[top], s.nested[leaf] = asTop, true
			s.leaves[top] = append(s.leaves[top], leaf)
			return
		}
	}
}

// makeLinks makes the idle link, then those of the rows, then those of the floors.
func (s *splitter) makeLinks() {
	s.links = append(make([]link, 0, 1+s.p.Rows()), link{lo: math.Inf(-1), hi: math.Inf(1)})
	s.linkRows = []program.Row{noRow}
	for row := range s.p.Domains {
		if s.roles[row] == asLink {
			s.rowTie[row] = linkID(len(s.links))
			s.links = append(s.links, link{})
			s.linkRows = append(s.linkRows, program.Row(row))
		}
	}
	for _, f := range s.p.Floors {
		s.links = append(s.links, link{lo: float64(f.Least), hi: math.Inf(1)})
	}
}

func (s *splitter) makeBlocks() {
	p := s.p
	total := 0
	for _, n := range s.copies {
		total += max(int(n), 1)
	}
	s.items = make([]item, 0, total)
	placed := make([]program.Row, p.Cols()) // by column: 1 + the last top row in one of whose leaves it was found
	for row := range program.Row(p.Rows()) {
		if s.roles[row] == asLink || s.nested[row] {
			continue
		}
		b := block{row: row, first: itemID(len(s.items))}
		for _, leaf := range s.leaves[row] {
			b.parts = append(b.parts, part{leaf, len(p.Terms(leaf))})
			for _, t := range p.Terms(leaf) {
				placed[t.Col] = row + 1
				s.addItem(t)
			}
		}
		before := len(s.items)
		for _, t := range p.Terms(row) {
			if placed[t.Col] != row+1 {
				s.addItem(t)
			}
		}
		if b.parts != nil && len(s.items) > before {
			b.parts = append(b.parts, part{noRow, len(s.items) - before})
		}
		b.end = itemID(len(s.items))
		for _, it := range s.items[b.first:] {
			b.widest, b.hasRigid = max(b.widest, int32(it.size)), b.hasRigid || it.rigid
		}
		if b.parts != nil || !isUnit(p.Terms(row)) || !isQuota(p.Domains[row]) {
			b.mix = &mixture{}
		}
		s.blocks = append(s.blocks, b)
	}
	s.firstLoose = itemID(len(s.items))
	for c, n := range s.copies {
		if n == 0 {
			s.addItem(program.Term{Col: program.Col(c), Coef: 1})
		}
	}
}

// isQuota reports whether d is an interval, with or without 0.
func isQuota(d graph.Domain) bool {
	return !d.HasGaps() || d.Min() == 0 && !d.Contains(1) && !d.Within(1, graph.Unbounded).HasGaps()
}

// addItem adds a copy of a column. The first copy carries the links of the rows
// and floors.
func (s *splitter) addItem(t program.Term) {
	c := t.Col
	it := item{col: c, size: uint8(t.Coef), more: int32(len(s.entries)), weight: float64(s.p.Weights[c])}
	uses := s.p.Uses(c)
	it.rigid = len(uses) > 2 && s.p.Merged(c) || slices.ContainsFunc(uses, func(u program.Use) bool { return u.Coef > 1 })
	add := func(l linkID, coef float64) {
		if it.link == idle && math.Abs(coef) == 1 {
			it.link, it.sign = l, int8(coef)
		} else {
			s.entries = append(s.entries, entry{l, coef, int64(coef)})
		}
	}
	if tie := s.nextTie[c]; tie != idle {
		it.weight, it.isCopy = 0, true
		add(tie, -1)
		s.nextTie[c]++
	} else {
		for _, u := range uses {
			if l := s.rowTie[u.Row]; l != idle {
				add(l, float64(u.Coef))
			}
		}
		if s.copies[c] > 1 {
			s.nextTie[c] = linkID(len(s.links))
		}
		for range s.copies[c] - 1 {
			add(linkID(len(s.links)), 1)
			s.links = append(s.links, link{anchor: it.weight / float64(s.copies[c])})
		}
		for i, f := range s.p.Floors {
			if f.Weights[c] != 0 {
				s.entries = append(s.entries, entry{s.floorLink(i), float64(f.Weights[c]), int64(f.Weights[c])})
			}
		}
	}
	it.moreEnd = int32(len(s.entries))
	s.items = append(s.items, it)
}
