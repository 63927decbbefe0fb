package lagrange

// Projection onto the hull of any block, as a mixture of its solutions.
//
// The mixture is kept between sweeps. A step may ask the oracle for one more
// solution, and then shifts weight from the worst solution to the best a few
// times, each time as far as is optimal.
//
// Source: the pairwise Frank-Wolfe method; Lacoste-Julien and Jaggi, 2015.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/program"
)

// atom is one solution of a block.
type atom struct {
	items []int32 // within the block, in increasing order
	share float64
	value float64
	mode  uint64 // a hash of the intervals that its rows are in, and of its larger items
}

type mixture struct {
	parts          []part
	atoms          []atom
	support        []int32 // the items in any atom
	overlap        []int32 // by pair of atoms: the items in common
	patience, wait int8    // sweeps between calls of the oracle, and until the next
}

func (r *Relaxation) stepMixture(b *block, full bool) {
	m, items := b.mix, r.items[b.first:b.end]
	z, step := r.targets[:len(items)], 1/(r.penalty*b.stiffness)
	m.wait--
	if full || m.wait < 0 {
		for i := range items {
			z[i] = float64(step * r.reducedCost(&items[i]))
		}
		if r.extend(b, z) {
			m.patience = 0
		} else {
			m.patience = min(maxWait, 2*m.patience+1)
		}
		m.wait = m.patience
	} else if len(m.atoms) > 1 {
		for _, i := range m.support {
			z[i] = float64(step * r.reducedCost(&items[i]))
		}
	} else {
		return
	}
	if len(m.atoms) == 0 {
		return
	}
	for i := range m.atoms {
		a := &m.atoms[i]
		a.value = 0
		for _, j := range a.items {
			a.value += z[j]
		}
		r.clock.Spend(atomWork + atomItemWork*int64(len(a.items)))
	}
	if r.integralityRate > 0 {
		integrality := r.integrality(&b.integrality, m.modeShare(m.atoms[0].mode))
		for i := range m.atoms {
			m.atoms[i].value += float64(step * integrality * m.modeShare(m.atoms[i].mode) / 2)
		}
	}
	for range maxShifts {
		r.clock.Spend(shiftWork + shiftAtomWork*int64(len(m.atoms)))
		if !m.shift() {
			break
		}
	}
	r.followMixture(b)
}

// followMixture moves the items to the mixture's shares.
func (r *Relaxation) followMixture(b *block) {
	m, items := b.mix, r.items[b.first:b.end]
	x := r.targets[:len(items)]
	for _, i := range m.support {
		x[i] = 0
	}
	for _, a := range m.atoms {
		for _, i := range a.items {
			x[i] += a.share
		}
	}
	for _, i := range m.support {
		if math.Abs(x[i]-items[i].x) > tiny {
			r.move(&items[i], x[i])
		}
	}
	r.clock.Spend(itemStepWork * int64(len(m.support)))
}

// extend adds the best solution at the values z, and reports whether it is new.
func (r *Relaxation) extend(b *block, z []float64) bool {
	m, items, o := b.mix, r.items[b.first:b.end], &r.oracle
	values := r.exact.values[:0]
	for _, v := range z {
		if math.IsNaN(v) {
			v = 0 // the oracle's sums must not wrap
		}
		values = append(values, int64(min(1e4, max(-1e4, v))*(1<<30)))
	}
	best, sum := o.solve(r.partial, b, items, values, 0)
	if best == none {
		return false
	}
	for _, a := range m.atoms {
		value := int64(0)
		for _, i := range a.items {
			value += values[i]
		}
		if value >= best {
			return false
		}
	}
	chosen := o.choice(make([]int32, 0, sum), sum)
	if o.fixed != 0 || len(o.offers) < len(items) {
		for i := range items {
			if r.partial.Values[items[i].col] == program.In {
				chosen = append(chosen, int32(i))
			}
		}
	}
	slices.Sort(chosen)
	fresh := atom{items: chosen}
	r.setMode(b, &fresh)
	if len(m.atoms) == 0 {
		fresh.share = 1
	}
	m.drop(func(a *atom) bool { return a.share == 0 })
	r.add(b, fresh)
	return true
}

// drop removes some atoms, and reports whether there were any.
func (m *mixture) drop(unwanted func(*atom) bool) bool {
	kept, n := make([]int, 0, 64), len(m.atoms)
	for i := range m.atoms {
		if !unwanted(&m.atoms[i]) {
			kept = append(kept, i)
		}
	}
	if len(kept) == n {
		return false
	}
	for to, i := range kept {
		m.atoms[to] = m.atoms[i]
		for k, j := range kept {
			m.overlap[to*len(kept)+k] = m.overlap[i*n+j]
		}
	}
	m.atoms, m.overlap = m.atoms[:len(kept)], m.overlap[:len(kept)*len(kept)]
	return true
}

// add appends an atom, and brings the overlaps and the support up to date.
func (r *Relaxation) add(b *block, fresh atom) {
	m, items, n := b.mix, r.items[b.first:b.end], len(b.mix.atoms)
	const inFresh, inAny = 1, 2
	marks := r.marks[:len(items)]
	clear(marks)
	for _, j := range fresh.items {
		marks[j] = inFresh
	}
	m.atoms = append(m.atoms, fresh)
	m.overlap = slices.Grow(m.overlap, 2*n+1)[:(n+1)*(n+1)]
	for i := n - 1; i > 0; i-- {
		copy(m.overlap[i*(n+1):], m.overlap[i*n:(i+1)*n])
	}
	for i := range m.atoms {
		common := int32(0)
		for _, j := range m.atoms[i].items {
			common += int32(marks[j] & inFresh)
			marks[j] |= inAny
		}
		m.overlap[i*(n+1)+n], m.overlap[n*(n+1)+i] = common, common
	}
	m.support = m.support[:0]
	for j, mark := range marks {
		if mark != 0 || items[j].x != 0 {
			m.support = append(m.support, int32(j))
		}
	}
	r.clock.Spend(newAtomWork + atomItemWork*int64(len(items)+len(m.atoms)*len(fresh.items)))
}

// shift moves weight from the worst atom in use to the best, and reports
// whether any was worth moving.
func (m *mixture) shift() bool {
	best, worst := 0, -1
	for i := range m.atoms {
		a := &m.atoms[i]
		if a.value > m.atoms[best].value {
			best = i
		}
		if a.share > 0 && (worst < 0 || a.value < m.atoms[worst].value) {
			worst = i
		}
	}
	to, from := &m.atoms[best], &m.atoms[worst]
	if gain := to.value - from.value; gain < tiny || math.IsNaN(gain) {
		return false
	}
	withTo, withFrom := m.overlap[best*len(m.atoms):], m.overlap[worst*len(m.atoms):]
	distance := float64(withTo[best] + withFrom[worst] - 2*withTo[worst])
	amount := min(from.share, (to.value-from.value)/distance)
	to.share += amount
	from.share -= amount
	for i := range m.atoms {
		m.atoms[i].value -= float64(amount * float64(withTo[i]-withFrom[i]))
	}
	return true
}

// sum returns the total size of the atom's items in a range.
func (a *atom) sum(items []item, from, to int32) (sum int) {
	for _, i := range a.items {
		if from <= i && i < to {
			sum += int(items[i].size)
		}
	}
	return sum
}

func (r *Relaxation) setMode(b *block, a *atom) {
	items := r.items[b.first:b.end]
	mix := func(n int) { a.mode = (a.mode ^ uint64(n+1)) * 0x9e3779b97f4a7c15 }
	b.eachRow(func(row program.Row, from, to int32) {
		mix(intervalAround(r.p.Domains[row], a.sum(items, from, to)).Lo)
	})
	for _, i := range a.items {
		if items[i].rigid {
			mix(int(i))
		}
	}
}

func (m *mixture) modeShare(mode uint64) (share float64) {
	for i := range m.atoms {
		if m.atoms[i].mode == mode {
			share += m.atoms[i].share
		}
	}
	return share
}

// shareAbove returns the share of the atoms whose sums exceed cut.
func (m *mixture) shareAbove(sums []int, cut int) (share float64) {
	for i, sum := range sums {
		if sum > cut {
			share += m.atoms[i].share
		}
	}
	return share
}
