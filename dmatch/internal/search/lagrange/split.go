package lagrange

// The split of a program into blocks and dualised rows.
//
// Rows that a single price cannot describe (a gap, a coefficient above 1) become
// blocks, unless their knapsacks would be too large. A group row joins the block
// of the rows that it spans. Interval rows become blocks as well where that costs
// no copies. All other rows are dualised rows. Every column is an item of each block that
// it meets, or else a loose item; a further dualised row ties each copy to the first.

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	noRow = program.Row(-1)
	noCol = program.Col(-1)
)

type role int8

const (
	asDual role = iota
	asLeaf      // a block, or a part of one
	asTop       // the row over the parts of a block
)

// placement is a row's place in the split.
type placement struct {
	closer program.Col // its closing column, or noCol
	unit   bool        // all its coefficients are 1
	top    program.Row // of a leaf, or noRow
	dual   dualID      // of a dualised row
	next   itemID      // where its next item goes; for a top, its next in no leaf
	last   itemID      // where its closing item goes
}

type splitter struct {
	*Relaxation
	roles      []role                        // by row; apart from the placements, so that it stays in the cache
	placements []placement                   // by row
	leaves     map[program.Row][]program.Row // by top row
}

func (r *Relaxation) split() {
	s := splitter{r, make([]role, r.p.Rows()), make([]placement, r.p.Rows()), map[program.Row][]program.Row{}}
	s.chooseBlocks()
	s.addIntervalBlocks()
	s.makeDuals()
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
		s.placements[row] = placement{unit: wide == 0, top: noRow, closer: noCol}
		if closer, _, ok := p.Closer(row); wide == 1 && ok {
			s.roles[row], s.placements[row] = asLeaf, placement{unit: true, top: noRow, closer: closer.Col}
		}
		if d.HasGaps() && affordable || wide > 0 && d.Max() <= maxTable {
			s.roles[row] = asLeaf
		}
	}
	for row := range program.Row(p.Rows()) {
		if s.roles[row] == asLeaf && s.placements[row].closer == noCol {
			s.nest(row)
		}
	}
}

// nest puts a leaf under a row that spans it, if that row has no leaf yet that
// shares a column with it.
func (s *splitter) nest(leaf program.Row) {
	terms := s.p.Terms(leaf)
	if s.partial.Open(leaf) == 0 || len(s.p.Uses(terms[0].Col)) > maxNestedUses {
		return
	}
	for _, u := range s.p.Uses(terms[0].Col) {
		top := u.Row
		if top == leaf || s.placements[top].top != noRow || s.placements[top].closer != noCol || s.p.Domains[top].Max() > maxTable {
			continue
		}
		misfit := func(t program.Term) bool {
			uses := s.p.Uses(t.Col)
			spanned := len(uses) <= maxNestedUses && slices.Contains(uses, program.Use{Row: top, Coef: t.Coef})
			return !spanned || s.inLeafOf(top, uses)
		}
		if !slices.ContainsFunc(terms, misfit) {
			s.roles[top], s.placements[leaf].top = asTop, top
			s.leaves[top] = append(s.leaves[top], leaf)
			return
		}
	}
}

func (s *splitter) inLeafOf(top program.Row, uses []program.Use) bool {
	return len(uses) <= maxNestedUses && slices.ContainsFunc(uses, func(u program.Use) bool { return s.placements[u.Row].top == top })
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
		if s.roles[row] != asDual {
			hold(row)
		}
	}
	var rows []program.Row
	for row := range program.Row(p.Rows()) {
		if s.roles[row] == asDual && s.placements[row].unit && !slices.ContainsFunc(p.Terms(row), inBlock) {
			rows = append(rows, row)
		}
	}
	slices.SortStableFunc(rows, func(a, b program.Row) int { return cmp.Compare(len(p.Terms(b)), len(p.Terms(a))) })
	for _, row := range rows {
		if !slices.ContainsFunc(p.Terms(row), inBlock) {
			s.roles[row] = asLeaf
			hold(row)
		}
	}
}

// makeDuals makes noDual, then those of the rows, then those of the objective constraints.
func (s *splitter) makeDuals() {
	s.dualRows = append(make([]program.Row, 0, 1+s.p.Rows()), noRow)
	for row := range s.placements {
		if s.roles[row] == asDual {
			s.placements[row].dual = dualID(len(s.dualRows))
			s.dualRows = append(s.dualRows, program.Row(row))
		}
	}
	endless := float32(math.Inf(1))
	s.duals = make([]dual, len(s.dualRows), len(s.dualRows)+len(s.p.ObjectiveConstraints))
	s.duals[noDual] = dual{lo: -endless, hi: endless}
	for _, f := range s.p.ObjectiveConstraints {
		s.duals = append(s.duals, dual{load: -float64(f.Least), hi: endless})
	}
	s.mass = make([]float64, len(s.duals))
}

// makeBlocks lays out the blocks, and leaves room for their items.
func (s *splitter) makeBlocks() {
	p := s.p
	isBlock := func(row program.Row) bool { return s.roles[row] != asDual && s.placements[row].top == noRow }
	count := 0
	for row := range program.Row(p.Rows()) {
		if isBlock(row) {
			count++
		}
	}
	s.blocks = make([]block, 0, count)
	for row := range program.Row(p.Rows()) {
		if !isBlock(row) {
			continue
		}
		b := block{row: row, first: s.firstLoose, end: s.firstLoose + itemID(len(p.Terms(row)))}
		next := b.first
		s.firstLoose = b.end
		if s.placements[row].closer != noCol {
			b.hasCloser, b.end = true, b.end-1
		} else if s.roles[row] == asTop || !s.placements[row].unit || !isQuota(p.Domains[row]) {
			b.mix = new(mixture)
			for _, leaf := range s.leaves[row] {
				b.mix.parts = append(b.mix.parts, part{leaf, len(p.Terms(leaf))})
				s.placements[leaf].next = next
				next += itemID(len(p.Terms(leaf)))
			}
			if b.first < next && next < b.end {
				b.mix.parts = append(b.mix.parts, part{noRow, int(b.end - next)})
			}
		}
		s.placements[row].next, s.placements[row].last = next, s.firstLoose-1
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
		if role := s.roles[u.Row]; role == asLeaf || role == asTop && !s.inLeafOf(u.Row, uses) {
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
	var duals []entry
	batch := make([]arrival, 0, min(placedAtOnce, s.firstLoose))
	for c := range program.Col(p.Cols()) {
		uses := p.Uses(c)
		held, duals = s.holders(held[:0], uses), duals[:0]
		weight, rigid, closes := float64(p.Weights[c]), len(uses) > 2 && p.Merged(c), false
		s.weightMass += math.Abs(weight)
		for _, u := range uses {
			if u.Coef > 1 {
				rigid, closes = true, closes || s.placements[u.Row].closer == c
			}
			if s.roles[u.Row] == asDual {
				duals = append(duals, newEntry(s.placements[u.Row].dual, int64(u.Coef)))
			}
		}
		rigid = rigid && !closes // its row is branched on instead
		s.coupled = s.coupled || len(duals) > 1
		firstTie := dualID(len(s.duals))
		for range len(held) - 1 {
			duals = append(duals, newEntry(dualID(len(s.duals)), 1))
			s.duals, s.mass = append(s.duals, dual{multiplier: weight / float64(len(held))}), append(s.mass, 0)
		}
		for i, f := range p.ObjectiveConstraints {
			if f.Weights[c] != 0 {
				duals = append(duals, newEntry(s.objectiveDual(i), int64(f.Weights[c])))
			}
		}
		if rigid && s.integralities == nil {
			s.integralities = make([]float32, p.Cols())
		}
		if len(held) == 0 {
			s.items = append(s.items, item{col: c, weight: weight, rigid: rigid})
			s.link(&s.items[len(s.items)-1], duals)
		}
		for i, u := range held {
			var it *item
			if closes && s.placements[u.Row].closer == c {
				it = &s.items[s.placements[u.Row].last]
			} else {
				batch = append(batch, arrival{row: u.Row})
				it = &batch[len(batch)-1].item
				it.size = uint8(u.Coef)
			}
			if i > 0 {
				weight, duals = 0, append(duals[:0], newEntry(firstTie+dualID(i-1), -1))
			}
			it.col, it.weight, it.rigid, it.isCopy = c, weight, rigid, i > 0
			s.link(it, duals)
		}
		if len(batch) >= placedAtOnce {
			s.place(batch)
			batch = batch[:0]
		}
	}
	s.place(batch)
}

// arrival is an item on its way to the next place of a row.
type arrival struct {
	item
	row program.Row
}

// place writes a batch of items. Here the cache misses overlap; among the work on each
// column they would be waited for one by one.
func (s *splitter) place(batch []arrival) {
	for i := range batch {
		at := &s.placements[batch[i].row]
		s.items[at.next] = batch[i].item
		at.next++
	}
}

// link gives an item its dualised rows.
func (s *splitter) link(it *item, duals []entry) {
	for i := range duals {
		s.mass[duals[i].dual] += float64(2 * math.Abs(duals[i].coef))
	}
	if len(duals) > 0 && math.Abs(duals[0].coef) == 1 {
		it.dual, it.sign, duals = duals[0].dual, int8(duals[0].exact), duals[1:]
	}
	if len(duals) > 0 {
		it.more = int32(len(s.entries))
		s.entries = append(append(s.entries, duals...), entry{})
	} else if l := &s.duals[it.dual]; int(it.dual) < len(s.dualRows) && it.weight > l.multiplier {
		l.multiplier = it.weight // for startPrices
	}
}
