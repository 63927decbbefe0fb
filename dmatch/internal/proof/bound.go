package proof

// The Lagrangian bound.
//
// A solution of the case has no negative surplus over the goal, so neither is any sum of
// those surpluses with multipliers that are not negative. That sum is split into terms:
// one for each priced row, each block, and each column in no block. Letting each term
// choose by itself can only raise it. If it is negative even then, there is no solution.
//
// A block is a row with parts, which are rows within it. Its best choice is a sort, then
// a knapsack if coefficients exceed 1, then one over its parts. A knapsack takes the
// greatest sum allowed for each such column, and for each sum of each part.

import (
	"cmp"
	"errors"
	"math"
	"math/bits"
	"slices"
)

const (
	// maxMass caps the sum of the magnitudes of all that the bound adds up.
	maxMass = 1 << 62
	// impossible is the value of a term that has no choice left.
	impossible = math.MinInt64
	// priced is the top of a row that is in no block.
	priced = -1
)

var errOverflow = errors.New("its multipliers are too large")

// item is a column in one block.
type item struct {
	entry
	value int64
	share int // the index of its multiplier, or -1 if it gets what is left of the column
}

// role is a row's place in the bound.
type role struct {
	top   int32 // the row of its block, or priced
	price int64
	parts []int32
	items []item // its columns, less those of its parts, by falling value
	term  int64  // at the last call of Bound, unless it is a part
}

type relaxation struct {
	roles       []role  // by row
	multipliers []int64 // of the objectives, the priced rows and the shares
	blocked     []bool  // by column
	rest        []int64 // by column: its value, less its prices and shares
	total       int64   // at the last call of Bound
	table, wide []int64 // scratch
}

// unblocked returns the relaxation that prices every row at 0.
func (p *program) unblocked() relaxation {
	return relaxation{
		roles:       slices.Repeat([]role{{top: priced}}, len(p.rows)),
		multipliers: make([]int64, len(p.objectives)+len(p.rows)),
		blocked:     make([]bool, len(p.columns)),
		rest:        make([]int64, len(p.columns)),
	}
}

func (p *program) setBlocks(tops []int64) error {
	if len(tops) != len(p.rows) {
		return errArguments
	}
	p.relaxation = p.unblocked()
	count := len(p.objectives)
	for i, top := range tops {
		switch {
		case top == priced:
			count++
		case !below(top, len(tops)) || tops[top] != top:
			return errArguments
		case top != int64(i):
			p.roles[top].parts = append(p.roles[top].parts, int32(i))
		}
		p.roles[i].top = int32(top)
	}
	coefs, home := make([]int32, len(p.columns)), make([]int32, len(p.columns))
	for i, top := range tops {
		if top != int64(i) {
			continue
		}
		for _, e := range p.rows[i].columns {
			coefs[e.index], home[e.index] = e.coef, int32(i)
		}
		for _, part := range p.roles[i].parts {
			for _, e := range p.rows[part].columns {
				if coefs[e.index] != e.coef || home[e.index] != int32(i) {
					return errors.New("a block's parts overlap, or do not lie within it")
				}
				home[e.index] = part
			}
		}
		for _, e := range p.rows[i].columns {
			it := item{entry: e, share: -1}
			if p.blocked[e.index] {
				it.share, count = count, count+1
			}
			p.blocked[e.index], coefs[e.index] = true, 0
			p.roles[home[e.index]].items = append(p.roles[home[e.index]].items, it)
		}
	}
	p.multipliers = make([]int64, count)
	return nil
}

// mass is a sum of magnitudes that stays above maxMass once it has passed it.
type mass uint64

func (m *mass) add(multiplier, times int64) {
	hi, lo := bits.Mul64(uint64(max(multiplier, -multiplier)), uint64(times))
	if hi != 0 || lo > maxMass {
		lo = maxMass + 1
	}
	*m = min(*m+mass(lo), maxMass+1)
}

// weigh returns each column's weights times the multipliers of the objectives, and the
// mass of that.
func (p *program) weigh(multipliers []int64) (values []int64, m mass) {
	values = make([]int64, len(p.columns))
	for j, o := range p.objectives {
		size := max(o.Total, -o.Total) + 1
		for c, w := range o.Weights {
			values[c] += multipliers[j] * w
			size += max(w, -w)
		}
		m.add(multipliers[j], size)
	}
	return values, m
}

// addPrices values the columns as it tests the mass. Whatever wraps around is not used.
func (p *program) addPrices(differences []int64) error {
	if len(differences) != len(p.multipliers) {
		return errArguments
	}
	for i, d := range differences {
		old := p.multipliers[i]
		p.multipliers[i] += d
		if p.multipliers[i] > old != (d > 0) {
			return errOverflow
		}
	}
	rest, m := p.weigh(p.multipliers)
	next := len(p.objectives)
	for i := range p.roles {
		r := &p.roles[i]
		if r.top == priced {
			r.price, next = p.multipliers[next], next+1
			var size int64
			for _, e := range p.rows[i].columns {
				rest[e.index] -= r.price * int64(e.coef)
				size += int64(e.coef)
			}
			m.add(r.price, 2*size)
		}
		for _, it := range r.items {
			if it.share >= 0 {
				rest[it.index] -= p.multipliers[it.share]
				m.add(p.multipliers[it.share], 2)
			}
		}
	}
	if m > maxMass {
		return errOverflow
	}
	for _, r := range p.roles {
		for k, it := range r.items {
			r.items[k].value = rest[it.index]
			if it.share >= 0 {
				r.items[k].value = p.multipliers[it.share]
			}
		}
		slices.SortFunc(r.items, func(a, b item) int { return cmp.Compare(b.value, a.value) })
	}
	p.rest = rest
	return nil
}

// demand returns the totals that the goal asks for, times the objectives' multipliers.
// It reports false if one is negative, or is of an objective that the goal leaves free.
func (c *Checker) demand(multipliers []int64) (sum int64, ok bool) {
	for j, o := range c.objectives {
		if multipliers[j] < 0 || multipliers[j] > 0 && j > c.stage {
			return 0, false
		}
		sum += multipliers[j] * o.Total
	}
	if c.strict {
		sum += multipliers[c.stage]
	}
	return sum, true
}

// Bound returns the bound of the present case, which has no solution if that is negative.
func (c *Checker) Bound() int64 {
	c.total = c.sumTerms()
	return c.total
}

func (c *Checker) sumTerms() int64 {
	demand, ok := c.demand(c.multipliers)
	switch {
	case c.contradictory:
		return impossible
	case !ok:
		return math.MaxInt64
	}
	total := -demand
	for i := range c.columns {
		total += c.columnTerm(i)
	}
	for i := range c.roles {
		if r := &c.roles[i]; r.top == priced || r.top == int32(i) {
			r.term = c.rowTerm(int32(i))
			total = plus(total, r.term)
		}
	}
	return total
}

func plus(a, b int64) int64 {
	if a == impossible || b == impossible {
		return impossible
	}
	return a + b
}

// Implies reports whether the bound is negative wherever a variable lies outside the
// range from lo to hi. It must follow [Checker.Bound], in a case without contradiction.
func (c *Checker) Implies(variable, lo, hi int) bool {
	return c.total != math.MaxInt64 && (c.total < 0 || c.excludes(variable, 0, lo-1) && c.excludes(variable, hi+1, math.MaxInt32))
}

// excludes confines a variable, without propagating, and sums again the terms that hold it.
func (p *program) excludes(variable, lo, hi int) bool {
	if lo > hi {
		return true
	}
	defer p.undo(len(p.trail))
	total := p.total - p.columnTerm(variable)
	p.confine(variable, lo, hi)
	total += p.columnTerm(variable)
	for _, i := range p.queue {
		r := &p.roles[i]
		if r.top == priced || r.top == i {
			total = plus(plus(total, -r.term), p.rowTerm(i))
		} else if variable >= len(p.columns) { // a part's column is in the top row too
			total = plus(total-p.roles[r.top].term, p.rowTerm(r.top))
		}
	}
	return p.contradictory || total < 0
}

// columnTerm is 0 for any variable but a column in no block.
func (p *program) columnTerm(variable int) int64 {
	switch {
	case variable >= len(p.columns) || p.blocked[variable]:
		return 0
	case p.columns[variable].value == free:
		return max(0, p.rest[variable])
	}
	return p.rest[variable] * int64(p.columns[variable].value)
}

// rowTerm returns the term of a priced row or of a block.
func (p *program) rowTerm(i int32) int64 {
	r, reach := &p.roles[i], p.rows[i].reach()
	if reach.IsEmpty() {
		return impossible
	}
	if r.top == priced {
		return max(r.price*int64(reach.Min()), r.price*int64(reach.Max()))
	}
	p.table = p.ownChoices(i, p.table)
	for _, part := range r.parts {
		p.wide = p.ownChoices(part, p.wide)
		p.forbid(part, p.wide)
		p.table = p.extended(i, p.table, len(p.wide)-1)
		for k := len(p.table) - 1; k >= 0; k-- {
			best := int64(impossible)
			for j, value := range p.wide[:min(k+1, len(p.wide))] {
				best = max(best, plus(p.table[k-j], value))
			}
			p.table[k] = best
		}
	}
	p.forbid(i, p.table)
	return slices.Max(p.table)
}

// ownChoices returns, in the memory of table, the best value of a row's items for each
// sum of those that are free.
func (p *program) ownChoices(i int32, table []int64) []int64 {
	items, room := p.roles[i].items, p.room(i)
	table = append(table[:0], 0)
	var taken int64
	for _, it := range items {
		if value := p.columns[it.index].value; value == 1 {
			taken += it.value
		} else if value == free && it.coef == 1 && len(table) <= room {
			table = append(table, table[len(table)-1]+it.value)
		}
	}
	for k := range table {
		table[k] += taken
	}
	if p.rows[i].widest == 1 {
		return table
	}
	for _, it := range items {
		if size := int(it.coef); size > 1 && p.columns[it.index].value == free {
			table = p.extended(i, table, size)
			for k := len(table) - 1; k >= size; k-- {
				table[k] = max(table[k], plus(table[k-size], it.value))
			}
		}
	}
	return table
}

// room returns the most that the free columns of a row may sum to.
func (p *program) room(i int32) int { return p.rows[i].domain.Max() - p.rows[i].taken }

// extended lengthens a table by so many sums, as far as its row has room.
func (p *program) extended(i int32, table []int64, more int) []int64 {
	for range min(more, p.room(i)+1-len(table)) {
		table = append(table, impossible)
	}
	return table
}

// forbid strikes out the sums that a row does not allow.
func (p *program) forbid(i int32, table []int64) {
	for k := range table {
		if !p.rows[i].domain.Contains(p.rows[i].taken + k) {
			table[k] = impossible
		}
	}
}
