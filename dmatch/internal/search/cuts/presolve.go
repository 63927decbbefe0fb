package cuts

import (
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/internal/algo/exact"
)

// This file shrinks a model once columns are fixed. Each pass rewrites every row
// in the columns that remain, and may fix columns, identify two, drop the row or
// tighten it. Passes repeat while they pay; each is linear in the coefficients.
//
// Some optimal solution always survives, though not every solution does. That is why this
// is not [program.Reduction], which keeps them all for the objectives still to come.

// merger records that a row went into a parallel one.
type merger struct {
	from source
	into int32
}

type presolver struct {
	from     *model
	image    []literal // a forest: a root is its own image
	rows     []row
	origin   []source // by row
	merged   []merger
	sum      []int64 // by column; all 0 between uses
	changes  int
	conflict bool
	clock    *clock.Clock
}

// presolve reduces a model under some fixings, with rows, which it overwrites, in
// place of its own. It returns nil if it finds that there is no solution, and makes
// fewer passes if the clock halts.
func presolve(clock *clock.Clock, m *model, rows []row, fixed []literal) *reduction {
	p := presolver{clock: clock, from: m, rows: rows, image: make([]literal, m.cols()), sum: make([]int64, m.cols()), origin: make([]source, len(rows))}
	for c := range p.image {
		p.image[c] = positive(int32(c))
	}
	for _, l := range fixed {
		p.identify(l, always)
	}
	size := 0
	for i := range rows {
		p.origin[i] = source{int32(i), 1}
		size += len(rows[i].terms)
	}
	arena := make([]term, 0, size)
	for pass := 1; ; pass++ {
		p.changes = 0
		p.rewriteAll(arena, true)
		if !p.conflict {
			p.fixDually()
		}
		if p.conflict || pass == maxPasses || rowsPerChange*p.changes <= len(p.rows) || !clock.Running() {
			break
		}
	}
	if p.changes > 0 && !p.conflict {
		p.rewriteAll(arena, false)
	}
	if p.conflict {
		return nil
	}
	return p.finish()
}

// find returns the constant or root that stands for l.
func (p *presolver) find(l literal) literal {
	for !l.constant() {
		next := l.through(p.image)
		if next == l {
			break
		}
		p.image[l.col()] = p.image[l.col()].through(p.image)
		l = next
	}
	return l
}

func (p *presolver) identify(a, b literal) {
	a, b = p.find(a), p.find(b)
	if a < b {
		a, b = b, a
	}
	switch a {
	case b:
	case b.not():
		p.conflict = true
	default:
		p.image[a.col()] = b ^ a&1
		p.changes++
	}
}

// rewriteAll rewrites the rows into arena, where they may already lie in order.
func (p *presolver) rewriteAll(arena []term, infer bool) {
	kept := 0
	for i := range p.rows {
		r, origin := p.rows[i], p.origin[i]
		p.clock.Spend(int64(rewriteRowWork + updateWork*len(r.terms)))
		r = p.substitute(&r, arena[len(arena):])
		if divisor := r.divide(); divisor > 1 {
			origin.scale /= float64(divisor)
		}
		if r.lo > r.hi {
			p.conflict = true
			return
		}
		if r.lo == r.least && r.hi == r.most {
			continue
		}
		r.tighten()
		if infer {
			p.infer(&r)
		}
		arena = arena[:len(arena)+len(r.terms)]
		p.rows[kept], p.origin[kept] = r, origin
		kept++
	}
	p.rows, p.origin = p.rows[:kept], p.origin[:kept]
}

// substitute returns r in terms of the roots, in out's memory, which may overlap
// r's if it starts no later.
func (p *presolver) substitute(r *row, out []term) row {
	constant := int64(0)
	for _, t := range r.terms {
		l := p.image[t.index]
		if l != positive(t.index) {
			l = p.find(l)
		}
		if l.negated() {
			constant += t.coef
			t.coef = -t.coef
		}
		if !l.constant() {
			p.sum[l.col()] += t.coef
			out = append(out, term{index: l.col()})
		}
	}
	kept := 0
	for _, t := range out {
		if coef := p.sum[t.index]; coef != 0 {
			out[kept], p.sum[t.index] = term{t.index, coef}, 0
			kept++
		}
	}
	return newRow(out[:kept:kept], r.lo-constant, r.hi-constant, r.kind)
}

// infer fixes the columns that r forces, and identifies the two of an equation.
func (p *presolver) infer(r *row) {
	if up, down := r.hi-r.least, r.most-r.lo; r.largest > min(up, down) {
		for _, t := range r.terms {
			if exact.Abs(t.coef) > up {
				p.identify(literalOf(t.index, t.coef < 0), always)
			}
			if exact.Abs(t.coef) > down {
				p.identify(literalOf(t.index, t.coef > 0), always)
			}
		}
	} else if len(r.terms) == 2 && r.lo > r.least && r.hi < r.most {
		a, b := r.terms[0], r.terms[1]
		p.identify(literalOf(a.index, a.coef > 0), literalOf(b.index, b.coef < 0))
	}
}

// fixDually fixes each column that neither its weight nor a constraint holds back.
func (p *presolver) fixDually() {
	const rising, falling = 1, 2
	locks := make([]uint8, len(p.image))
	for i := range p.rows {
		r := &p.rows[i]
		if r.kind != constraint {
			break
		}
		var sides uint8
		if r.hi < r.most {
			sides |= rising
		}
		if r.lo > r.least {
			sides |= falling
		}
		for _, t := range r.terms {
			switch l := p.find(positive(t.index)); {
			case l.constant():
			case l.negated() == (t.coef < 0):
				locks[l.col()] |= sides
			default:
				locks[l.col()] |= sides>>1 | sides&1<<1
			}
		}
		p.clock.Spend(int64(passWork * len(r.terms)))
	}
	for c, w := range p.from.weights {
		switch l := p.find(positive(int32(c))); {
		case l.constant():
		case l.negated():
			p.sum[l.col()] -= w
		default:
			p.sum[l.col()] += w
		}
	}
	for c, w := range p.sum {
		switch l := positive(int32(c)); {
		case p.image[c] != l:
		case w >= 0 && locks[c]&rising == 0:
			p.identify(l, always)
		case w <= 0 && locks[c]&falling == 0:
			p.identify(l, never)
		}
	}
	clear(p.sum)
	p.clock.Spend(int64(dualFixingWork * len(p.sum)))
}

// finish numbers the roots and builds their model.
func (p *presolver) finish() *reduction {
	r := &reduction{model: &model{}, image: p.image}
	cols := int32(0)
	for c, l := range r.image { // a column's image comes no later than itself
		if l == positive(int32(c)) {
			r.image[c] = positive(cols)
			cols++
		} else {
			r.image[c] = l.through(r.image)
		}
	}
	r.carryColumns(p.from, int(cols))
	p.mergeParallel()
	for i := range p.rows {
		terms := p.rows[i].terms
		for k, t := range terms {
			terms[k].index = r.image[t.index].col()
		}
		if p.rows[i].kind == constraint {
			r.constraints++
		}
	}
	r.rows, r.rowImage = p.rows, make([]source, len(p.from.rows))
	for i, from := range p.origin {
		r.rowImage[from.row] = source{int32(i), from.scale}
	}
	for _, m := range p.merged {
		r.rowImage[m.from.row] = source{m.into, m.from.scale}
	}
	r.index()
	p.clock.Spend(int64(indexWork*len(r.uses) + mergeRowWork*len(r.rows)))
	return r
}

// mergeParallel sorts each row's terms, and merges the rows that have the same ones.
func (p *presolver) mergeParallel() {
	slots := 4
	for slots < 2*len(p.rows) {
		slots *= 2
	}
	table, kept := make([]int32, slots), 0 // 1 + a kept row
	for i, r := range p.rows {
		sortByMagnitude(r.terms)
		at := int(r.hash()>>32) & (slots - 1)
		for table[at] != 0 && !slices.Equal(p.rows[table[at]-1].terms, r.terms) {
			at = (at + 1) & (slots - 1)
		}
		if table[at] != 0 {
			if twin := &p.rows[table[at]-1]; max(twin.lo, r.lo) <= min(twin.hi, r.hi) {
				twin.lo, twin.hi = max(twin.lo, r.lo), min(twin.hi, r.hi)
				p.merged = append(p.merged, merger{p.origin[i], table[at] - 1})
				continue
			}
		}
		p.rows[kept], p.origin[kept] = r, p.origin[i]
		kept++
		table[at] = int32(kept)
	}
	p.rows, p.origin = p.rows[:kept], p.origin[:kept]
}
