package prover

// The relaxation's prices as the checker's multipliers.
//
// They are rounded to multiples of one over a scale, which is the objective's own
// multiplier. A finer scale loses less of the bound, and takes more digits.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// pricing is the order of a frame's multipliers, and their values in the checker.
type pricing struct {
	priced []program.Row
	shares [][]share // by column
	masses []float64 // by multiplier: no less than the checker counts for each unit of it
	sent   []int64
	scale  float64
}

// share is the multiplier of a column in a block after its first.
type share struct {
	top   program.Row
	index int
}

// sendBlocks gives the checker the relaxation's split.
func (p *prover) sendBlocks() {
	prog := p.partial.P
	tops := slices.Repeat([]int64{-1}, prog.Rows())
	p.relax.EachBlockRow(func(row, top program.Row) { tops[row] = int64(top) })
	p.take(proof.Blocks, tops...)

	pr := &pricing{shares: make([][]share, prog.Cols())}
	roundings := 1.0 // how far the bound moves if each multiplier does by 1
	for j, o := range p.objectives {
		pr.masses = append(pr.masses, mass(o))
		if j < p.stage {
			roundings += pr.masses[j]
		}
	}
	for r, top := range tops {
		if top < 0 {
			size := 0.0
			for _, t := range prog.Terms(program.Row(r)) {
				size += float64(t.Coef)
			}
			pr.priced, pr.masses = append(pr.priced, program.Row(r)), append(pr.masses, size+size)
			roundings += float64(prog.Domains[r].Max())
		}
	}
	blocked := make([]bool, prog.Cols())
	for r, top := range tops {
		if top != int64(r) {
			continue
		}
		for _, t := range prog.Terms(program.Row(r)) {
			if blocked[t.Col] {
				pr.shares[t.Col] = append(pr.shares[t.Col], share{program.Row(r), len(pr.masses)})
				pr.masses = append(pr.masses, 2)
				roundings++
			}
			blocked[t.Col] = true
		}
	}
	pr.sent, pr.scale = make([]int64, len(pr.masses)), math.Ceil(scalePerRounding*roundings)
	p.pricing = pr
}

// mass returns about what the checker counts for each unit of an objective's multiplier.
func mass(o program.ObjectiveConstraint) float64 {
	sum := math.Abs(float64(o.Least)) + 1
	for _, w := range o.Weights {
		sum += math.Abs(float64(w))
	}
	return sum
}

// sendPrices gives the checker the relaxation's prices, and returns its bound.
func (p *prover) sendPrices() int64 {
	if p.pricing == nil {
		p.sendBlocks()
	}
	pr, prices := p.pricing, p.relax.Prices()
	wanted := make([]float64, len(pr.sent))
	for j, price := range prices[p.partial.P.Rows():] {
		wanted[j] = max(0, -price)
	}
	wanted[p.stage] = 1
	for i, r := range pr.priced {
		wanted[len(p.objectives)+i] = prices[r]
	}
	p.relax.EachItem(func(top program.Row, c program.Col, reducedCost float64) {
		for _, s := range pr.shares[c] {
			if s.top == top {
				wanted[s.index] = reducedCost
			}
		}
	})
	total := 0.0
	for i, x := range wanted {
		total += float64(math.Abs(x) * pr.masses[i])
	}
	scale := min(pr.scale, math.Floor(maxMass/total))
	if !(scale >= 1) { // the prices are huge, or no numbers
		clear(wanted)
		wanted[p.stage], scale = 1, 1
	}
	differences := make([]int64, len(wanted))
	for i, x := range wanted {
		rounded := int64(math.Round(x * scale))
		differences[i], pr.sent[i] = rounded-pr.sent[i], rounded
	}
	if slices.ContainsFunc(differences, func(d int64) bool { return d != 0 }) {
		p.take(proof.Prices, differences...)
	}
	if p.err != nil {
		return 0
	}
	return p.checker.Bound()
}
