package lagrange

// Keeping, copying and handing on the prices and the fractional solution.

import (
	"math"
	"unsafe"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// state is everything that sweeps change.
type state struct {
	blocks        []block
	items         []item
	duals         []dual
	prices        []float64 // by dualised row: dual.price, kept current
	integralities []float32 // by column; nil if none is rigid
	scalars
}

// scalars are the state's scalars.
type scalars struct {
	scale           float64 // the penalty that suits the weights
	penalty         float64
	integralityRate float64 // how fast a block that stays undecided is driven to decide
	value           float64 // the weight of the fractional solution
	moved           float64 // the sum of the squared steps in this sweep
	sweeps          int
	perturbed       bool // the items' weights are not quite the columns'
}

func (s *state) copyFrom(t *state) {
	s.items, s.duals = append(s.items[:0], t.items...), append(s.duals[:0], t.duals...)
	s.prices, s.scalars = append(s.prices[:0], t.prices...), t.scalars
	s.integralities = append(s.integralities[:0], t.integralities...)
	if s.blocks == nil {
		s.blocks = make([]block, len(t.blocks))
	}
	for i := range t.blocks {
		b := &s.blocks[i]
		own := b.mix
		*b = t.blocks[i]
		if b.mix == nil {
			continue
		}
		if own == nil {
			own = new(mixture)
		}
		atoms, support, overlap := own.atoms[:0], own.support[:0], own.overlap[:0]
		*own = *b.mix
		own.atoms, own.support, own.overlap = append(atoms, own.atoms...), append(support, own.support...), append(overlap, own.overlap...)
		b.mix = own
	}
}

// Snapshot is a saved state. The zero value is ready for Save, and a snapshot
// serves one relaxation and its clones.
type Snapshot struct{ state }

// Save copies the state into s.
func (r *Relaxation) Save(s *Snapshot) {
	s.copyFrom(&r.state)
	r.clock.Spend(r.Bytes() / copyBytesPerWork)
}

// Restore goes back to a saved state. Restrict must follow, unless the partial
// assignment is as it was.
func (r *Relaxation) Restore(s *Snapshot) {
	r.copyFrom(&s.state)
	r.clock.Spend(r.Bytes() / copyBytesPerWork)
}

// Bytes returns roughly the size of a snapshot.
func (r *Relaxation) Bytes() int64 {
	return int64(len(r.items))*int64(unsafe.Sizeof(item{})) +
		int64(len(r.duals))*int64(unsafe.Sizeof(dual{})) + int64(len(r.blocks))*int64(unsafe.Sizeof(block{}))
}

// Clone returns an independent copy of r and its assignment, on another clock.
func (r *Relaxation) Clone(c *clock.Clock) *Relaxation {
	clone := &Relaxation{shape: r.shape, partial: new(program.Partial).CopyFrom(r.partial)}
	clone.SetClock(c)
	clone.copyFrom(&r.state)
	clone.allocateScratch()
	c.Spend(r.Bytes() / cloneBytesPerWork)
	return clone
}

// Shares returns the fractional solution, by column.
func (r *Relaxation) Shares() []float32 {
	shares := make([]float32, r.p.Cols())
	for i := range r.items {
		if it := &r.items[i]; it.x != 0 && !it.isCopy {
			shares[it.col] = float32(it.x)
		}
	}
	r.clock.Spend(scanWork * int64(len(r.items)))
	return shares
}

// Prices returns a price for each row and then each objective constraint, such that a
// column's weight less its rows' prices is about 0 where it is fractional. A group's
// price is part of its members'.
func (r *Relaxation) Prices() []float64 {
	prices := make([]float64, r.p.Rows()+len(r.p.ObjectiveConstraints))
	for l := 1; l < len(r.dualRows); l++ {
		prices[r.dualRows[l]] = r.prices[l]
	}
	for i := range r.p.ObjectiveConstraints {
		prices[r.p.Rows()+i] = r.prices[r.objectiveDual(i)]
	}
	for i := range r.blocks {
		b := &r.blocks[i]
		if b.mix == nil {
			prices[b.row] = b.level * r.penalty * b.stiffness
			continue
		}
		b.eachRow(func(row program.Row, from, to int32) {
			if row != b.row || b.parts() == nil {
				prices[row] = r.margin(r.items[b.first:b.end][from:to])
			}
		})
	}
	return prices
}

// margin returns the reduced cost nearest 0 that parts the items in use from the rest.
func (r *Relaxation) margin(items []item) float64 {
	leastUsed, bestUnused := math.Inf(1), math.Inf(-1)
	for i := range items {
		it := &items[i]
		if r.partial.Values[it.col] != program.Free {
			continue
		}
		if v := r.reducedCost(it) / float64(it.size); it.x > 0.5 {
			leastUsed = min(leastUsed, v)
		} else {
			bestUnused = max(bestUnused, v)
		}
	}
	return min(leastUsed, max(bestUnused, 0))
}

// Inherit starts from the state of a relaxation whose program was reduced to r's.
func (r *Relaxation) Inherit(old *Relaxation, red *program.Reduction) {
	x := make([]float64, r.p.Cols())
	for i := range old.items {
		if c, free := red.Image(old.items[i].col); free {
			x[c] = old.items[i].x
		}
	}
	prices := old.Prices()
	for l := 1; l < len(r.dualRows); l++ {
		r.duals[l].multiplier = prices[red.Origin[r.dualRows[l]]]
	}
	for i := range r.p.ObjectiveConstraints {
		r.duals[r.objectiveDual(i)].multiplier = prices[old.p.Rows()+i]
	}
	for i := range r.blocks {
		if b := &r.blocks[i]; b.mix == nil {
			for j := b.first; j < b.free; j++ {
				r.move(&r.items[j], x[r.items[j].col])
				b.open = max(b.open, r.items[j].x)
			}
			if closer := r.closerOf(b); closer != nil {
				b.open = 1 - x[closer.col]
				r.move(closer, x[closer.col])
			}
		}
	}
	r.typical, r.scale = old.typical, old.scale
	r.setPenalty(old.penalty)
}
