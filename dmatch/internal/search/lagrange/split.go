package lagrange

// The split of a program into blocks and links.
//
// Rows that a single price cannot describe (a gap, a coefficient above 1) become
// blocks, unless their knapsacks would be too large. A group row joins the block
// of the rows that it spans. Interval rows become blocks as well where that costs
// no copies. All other rows are links. Every column is an item of each block that
// it meets, or else a loose item; a further link ties each copy to the first.

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	// maxTable caps the size of an item, and the sums that a knapsack of several
	// sizes or parts may reach. A row with gaps, which a link would lose, may reach
	// further if its knapsack takes no more than so many steps for each item.
	maxTable = 250
	// maxNestedUses is the most rows that a column of a nested row may meet.
	// Nesting costs the square of that, and only saves copies.
	maxNestedUses = 64
	noRow         = program.Row(-1)
)

type role int8

const (
	asLink role = iota
	asLeaf      // a block, or a part of one
	asTop       // the row over the parts of a block
)

// seat is a row's place in the split.
type seat struct {
	role role
	unit bool        // all its coefficients are 1
	top  program.Row // of a leaf, or noRow
	link linkID      // of a link
	next itemID      // where its next item goes; for a top, its next in no leaf
}

type splitter struct {
	*Relaxation
	seats  []seat                        // by row
	leaves map[program.Row][]program.Row // by top row
}

func (r *Relaxation) split() {
	s := splitter{r, make([]seat, r.p.Rows()), map[program.Row][]program.Row{}}
	s.chooseBlocks()
	s.addIntervalBlocks()
	s.makeLinks()
	s.makeBlocks()
	s.makeItems()
}

func (s *splitter) chooseBlocks() {
	p := s.p
	for row := range program.Row(p.Rows()) {
		d, terms := p.Domains[row], p.Terms(row)
		var wide, widest int64 // the coefficients above 1, and the largest
		for _, t := range terms {
			if t.Coef > 1 {
				wide, widest = wide+1, max(widest, int64(t.Coef))
			}
		}
		affordable := widest <= maxTable && wide*int64(d.Max()) <= maxTable*int64(len(terms))
		s.seats[row] = (seat{unit: wide == 0, top: noRow})
		if d.HasGaps() && affordable || wide > 0 && d.Max() <= maxTable {
			s.seats[row].role = asLeaf
		}
	}
	for row := range program.Row(p.Rows()) {
		if s.seats[row].role == asLeaf {
			s.nest(row)
		}
	}
}

// nest puts a leaf under a row that spans it, if that row has no leaf yet that
// shares a column with it.
func (s *splitter) nest(leaf program.Row) {
	terms := s.p.Terms(leaf)
	if len(terms) == 0 || slices.ContainsFunc(terms, func(t program.Term) bool { return len(s.p.Uses(t.Col)) > maxNestedUses }) {
		return
	}
	for _, u := range s.p.Uses(terms[0].Col) {
		top := u.Row
		if top == leaf || s.seats[top].top != noRow || s.p.Domains[top].Max() > maxTable {
			continue
		}
		misfit := func(t program.Term) bool {
			uses := s.p.Uses(t.Col)
			return !slices.Contains(uses, program.Use{Row: top, Coef: t.Coef}) || s.inLeafOf(top, uses)
		}
		if !slices.ContainsFunc(terms, misfit) {
			s.seats[top].role, s.seats[leaf].top = asTop, top
			s.leaves[top] = append(s.leaves[top], leaf)
			return
		}
	}
}

func (s *splitter) inLeafOf(top program.Row, uses []program.Use) bool {
	return len(uses) <= maxNestedUses && slices.ContainsFunc(uses, func(u program.Use) bool { return s.seats[u.Row].top == top })
}

// addIntervalBlocks makes blocks of rows that meet no other block, longest first.
func (s *splitter) addIntervalBlocks() {
	p := s.p
	held := make([]bool, p.Cols())
	hold := func(row program.Row) {
		for _, t := range p.Terms(row) {
			held[t.Col] = true
		}
	}
	inBlock := func(t program.Term) bool { return held[t.Col] }
	for row := range program.Row(p.Rows()) {
		if s.seats[row].role != asLink {
			hold(row)
		}
	}
	var rows []program.Row
	for row := range program.Row(p.Rows()) {
		if s.seats[row].role == asLink && s.seats[row].unit && !slices.ContainsFunc(p.Terms(row), inBlock) {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b program.Row) int { return cmp.Compare(len(p.Terms(b)), len(p.Terms(a))) })
	for _, row := range rows {
		if !slices.ContainsFunc(p.Terms(row), inBlock) {
			s.seats[row].role = asLeaf
			hold(row)
		}
	}
}

// makeLinks makes the idle link, then those of the rows, then those of the floors.
func (s *splitter) makeLinks() {
	s.linkRows = append(make([]program.Row, 0, 1+s.p.Rows()), noRow)
	for row := range s.seats {
		if s.seats[row].role == asLink {
			s.seats[row].link = linkID(len(s.linkRows))
			s.linkRows = append(s.linkRows, program.Row(row))
		}
	}
	endless := float32(math.Inf(1))
	s.links = make([]link, len(s.linkRows), len(s.linkRows)+len(s.p.Floors))
	s.links[idle] = link{lo: -endless, hi: endless}
	for _, f := range s.p.Floors {
		s.links = append(s.links, link{load: -float64(f.Least), hi: endless})
	}
	s.mass = make([]float64, len(s.links))
}

// makeBlocks lays out the blocks, and leaves room for their items.
func (s *splitter) makeBlocks() {
	p := s.p
	isBlock := func(at seat) bool { return at.role != asLink && at.top == noRow }
	count := 0
	for _, at := range s.seats {
		if isBlock(at) {
			count++
		}
	}
	s.blocks = make([]block, 0, count)
	for row := range program.Row(p.Rows()) {
		if !isBlock(s.seats[row]) {
			continue
		}
		b := block{row: row, first: s.firstLoose, end: s.firstLoose + itemID(len(p.Terms(row)))}
		next := b.first
		if s.seats[row].role == asTop || !s.seats[row].unit || !isQuota(p.Domains[row]) {
			b.mix = new(mixture)
			for _, leaf := range s.leaves[row] {
				b.mix.parts = append(b.mix.parts, part{leaf, len(p.Terms(leaf))})
				s.seats[leaf].next = next
				next += itemID(len(p.Terms(leaf)))
			}
			if b.first < next && next < b.end {
				b.mix.parts = append(b.mix.parts, part{noRow, int(b.end - next)})
			}
		}
		s.seats[row].next, s.firstLoose = next, b.end
		s.blocks = append(s.blocks, b)
	}
}

// isQuota reports whether d is an interval, with or without 0.
func isQuota(d graph.Domain) bool {
	return !d.HasGaps() || d.Min() == 0 && !d.Contains(1) && !d.Within(1, graph.Unbounded).HasGaps()
}

// holders appends the uses of a column through which it is an item.
func (s *splitter) holders(held []program.Use, uses []program.Use) []program.Use {
	for _, u := range uses {
		if role := s.seats[u.Row].role; role == asLeaf || role == asTop && !s.inLeafOf(u.Row, uses) {
			held = append(held, u)
		}
	}
	return held
}

func (s *splitter) makeItems() {
	p := s.p
	s.items = make([]item, s.firstLoose, int(s.firstLoose)+p.Cols()/64)
	s.entries = []entry{{}}
	var held []program.Use
	var links []entry
	for c := range program.Col(p.Cols()) {
		uses := p.Uses(c)
		held, links = s.holders(held[:0], uses), links[:0]
		it := item{col: c, weight: float64(p.Weights[c]), rigid: len(uses) > 2 && p.Merged(c)}
		s.weightMass += math.Abs(it.weight)
		for _, u := range uses {
			it.rigid = it.rigid || u.Coef > 1
			if s.seats[u.Row].role == asLink {
				links = append(links, newEntry(s.seats[u.Row].link, int64(u.Coef)))
			}
		}
		firstTie := linkID(len(s.links))
		for range len(held) - 1 {
			links = append(links, newEntry(linkID(len(s.links)), 1))
			s.links, s.mass = append(s.links, link{anchor: it.weight / float64(len(held))}), append(s.mass, 0)
		}
		for i, f := range p.Floors {
			if f.Weights[c] != 0 {
				links = append(links, newEntry(s.floorLink(i), int64(f.Weights[c])))
			}
		}
		if it.rigid && s.lures == nil {
			s.lures = make([]float32, p.Cols())
		}
		if len(held) == 0 {
			s.items = append(s.items, s.linked(it, links))
		}
		for i, u := range held {
			if i > 0 {
				it.weight, it.isCopy, links = 0, true, append(links[:0], newEntry(firstTie+linkID(i-1), -1))
			}
			it.size = uint8(u.Coef)
			s.items[s.seats[u.Row].next] = s.linked(it, links)
			s.seats[u.Row].next++
		}
	}
}

// linked returns the item with its links.
func (s *splitter) linked(it item, links []entry) item {
	for _, e := range links {
		s.mass[e.link] += float64(2 * math.Abs(e.coef))
	}
	if len(links) > 0 && math.Abs(links[0].coef) == 1 {
		it.link, it.sign, links = links[0].link, int8(links[0].exact), links[1:]
	}
	if len(links) > 0 {
		it.more = int32(len(s.entries))
		s.entries = append(append(s.entries, links...), entry{})
	}
	return it
}
