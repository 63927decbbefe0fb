package primal

// Large neighbourhood search.
//
// A neighbourhood is the columns of a ball of rows. All other columns keep their
// values, and branch and cut solves what is left. Each pass covers the rows with new
// balls. A ball costs nothing outside itself, so a pass is linear in the program.
//
// The balls of a batch are solved side by side, against the same solution. Their
// changes are then applied in order, each only if it still leaves a solution, so the
// outcome does not depend on the threads. Balls grow while they are solved within a
// fixed effort and yield nothing, and shrink when they are not solved.
//
// Source: Shaw, 1998.

import (
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/portable"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Neighbourhoods improves one solution, batch by batch.
type Neighbourhoods struct {
	choice
	// Losses, if set, say by column what taking it costs a bound. Balls then leave out the
	// dear columns, and reach much further on a graph without locality.
	Losses []float32

	clock     *clock.Clock
	team      *parallel.Team
	rng       *rand.Rand
	extractor *program.Extractor
	columns   float64 // in the next ball
	maxLoss   float32 // of a column in it

	centres []program.Row // what is left of this pass
	covered []bool        // by row: it was inside a ball of this pass
	inBall  []bool        // by column; all false between uses
	reached []bool        // by row; likewise
}

// NewNeighbourhoods prepares a search, which Adopt must give a solution.
func NewNeighbourhoods(c *clock.Clock, team *parallel.Team, rng *rand.Rand, p *program.Program) *Neighbourhoods {
	return &Neighbourhoods{
		choice: emptyChoice(p), clock: c, team: team, rng: rng, extractor: program.NewExtractor(p), columns: firstColumns,
		covered: make([]bool, p.Rows()), inBall: make([]bool, p.Cols()), reached: make([]bool, p.Rows()),
	}
}

// Adopt goes on from a solution.
func (n *Neighbourhoods) Adopt(chosen []bool) {
	for c, in := range chosen {
		if in != n.chosen[c] {
			n.flip(program.Col(c))
		}
	}
	n.clock.Spend(int64(len(chosen)))
}

// Weight returns the weight of the present solution.
func (n *Neighbourhoods) Weight() graph.Weight { return n.weight }

// Solution returns a copy of the present solution.
func (n *Neighbourhoods) Solution() []bool { return slices.Clone(n.chosen) }

// ball is one neighbourhood.
type ball struct {
	cols   []program.Col
	rows   []program.Row
	was    []bool // by index in cols
	sub    *program.Program
	cutoff graph.Weight
	clock  *clock.Clock
	result cuts.Result
}

// Step solves one batch.
func (n *Neighbourhoods) Step() {
	n.columns = min(n.columns, float64(n.p.Cols()))
	n.drawMaxLoss()
	balls := make([]ball, n.batch(int(n.columns)))
	for i := range balls {
		balls[i] = n.extract(n.nextBall())
	}
	n.solve(balls)
	change := 0.0
	for i := range balls {
		b := &balls[i]
		switch improved := n.apply(b); {
		case !b.result.Proved:
			change -= ballShrinkage
		case !improved && 2*len(b.cols) >= int(n.columns):
			change += ballGrowth
		}
	}
	n.columns = max(n.columns*(1+change/float64(len(balls))), leastColumns)
}

// drawMaxLoss admits a few times as many columns as the solution has, judged by a sample.
func (n *Neighbourhoods) drawMaxLoss() {
	if n.Losses == nil {
		return
	}
	var sample [lossSample]float32
	for i := range sample {
		sample[i] = n.Losses[n.rng.IntN(len(n.Losses))]
	}
	slices.Sort(sample[:])
	breadth := leastBreadth * portable.Pow(mostBreadth/leastBreadth, n.rng.Float64())
	n.maxLoss = sample[min(int(lossSample*breadth*float64(n.count)/float64(len(n.Losses))), lossSample-1)]
}

// batch returns how many balls of a size are solved side by side.
func (n *Neighbourhoods) batch(size int) int {
	return min(max(n.p.Cols()/size/batchSparsity, minBatch), maxBatch)
}

func (n *Neighbourhoods) solve(balls []ball) {
	n.team.Each(len(balls), func(i int) {
		b := &balls[i]
		b.result = cuts.Solve(b.clock, b.sub, cuts.Options{
			Cutoff: func() graph.Weight { return b.cutoff }, Solo: true, Work: leastBallWork + ballEffort*int64(b.sub.Size()),
		})
	})
	for _, b := range balls {
		n.clock.Spend(b.clock.Now + ballWork + extractWork*int64(b.sub.Size()))
	}
}

// nextBall returns the columns of a ball. It passes over a few centres that have next to
// none, such as posts that are far from opening.
func (n *Neighbourhoods) nextBall() (cols []program.Col) {
	for i := 0; i < maxCentres && 2*len(cols) < int(n.columns); i++ {
		if more := n.grow(n.nextCentre(), int(n.columns)); len(more) > len(cols) {
			cols = more
		}
	}
	return cols
}

// nextCentre returns a row that this pass has not covered, and starts a pass if need be.
func (n *Neighbourhoods) nextCentre() program.Row {
	for {
		if len(n.centres) == 0 {
			clear(n.covered)
			for r := range program.Row(n.p.Rows()) {
				n.centres = append(n.centres, r)
			}
		}
		at, last := n.rng.IntN(len(n.centres)), len(n.centres)-1
		centre := n.centres[at]
		n.centres[at], n.centres = n.centres[last], n.centres[:last]
		if !n.covered[centre] {
			return centre
		}
	}
}

// grow returns the columns of the rows around a centre, in nearly breadth-first order.
// A long row gives a random stretch of its columns, so that it leaves room for others.
func (n *Neighbourhoods) grow(centre program.Row, size int) (cols []program.Col) {
	rows := []program.Row{centre}
	n.reached[centre] = true
	for next := 0; next < len(rows) && len(cols) < size; next++ {
		pick := next + n.rng.IntN(min(len(rows)-next, frontierWindow))
		rows[next], rows[pick] = rows[pick], rows[next]
		n.covered[rows[next]] = true
		terms := n.p.Terms(rows[next])
		first, limit := n.rng.IntN(max(1, len(terms))), len(cols)+max(leastColumns, size/rowShareOfBall)
		for i := 0; i < len(terms) && len(cols) < limit; i++ {
			c := terms[(first+i)%len(terms)].Col
			if n.inBall[c] || n.Losses != nil && n.Losses[c] > n.maxLoss && !n.chosen[c] {
				continue
			}
			n.inBall[c], cols = true, append(cols, c)
			for _, u := range n.p.Uses(c) {
				if !n.reached[u.Row] {
					n.reached[u.Row], rows = true, append(rows, u.Row)
				}
			}
		}
		n.clock.Spend(int64(len(terms)))
	}
	for _, r := range rows {
		n.reached[r] = false
	}
	for _, c := range cols {
		n.inBall[c] = false
	}
	return cols
}

// extract returns the ball of some columns, with what the others leave of each row.
func (n *Neighbourhoods) extract(cols []program.Col) ball {
	b := ball{cols: cols, was: make([]bool, len(cols)), clock: n.clock.Fork()}
	for i, c := range cols {
		b.was[i] = n.chosen[c]
	}
	b.sub, b.rows = n.extractor.Extract(cols)
	b.cutoff = program.Total(b.sub.Weights, b.was) + 1
	for i, r := range b.rows {
		b.sub.Domains[i] = b.sub.Domains[i].Minus(int(n.sums[r]) - b.sub.Sum(program.Row(i), b.was))
	}
	for i := range b.sub.ObjectiveConstraints {
		held := &b.sub.ObjectiveConstraints[i]
		held.Least -= n.totals[i] - program.Total(held.Weights, b.was)
	}
	return b
}

// changes returns the columns that a ball's solution flips, and no earlier ball has.
func (n *Neighbourhoods) changes(b *ball) (changed []program.Col) {
	for i, in := range b.result.Chosen {
		if in != b.was[i] && in != n.chosen[b.cols[i]] {
			changed = append(changed, b.cols[i])
		}
	}
	return changed
}

// apply makes a ball's changes, unless earlier balls of its batch are in their way.
func (n *Neighbourhoods) apply(b *ball) bool {
	changed, before := n.changes(b), n.weight
	n.flipAll(changed)
	if n.weight > before && n.meetsAround(changed) {
		return true
	}
	n.flipAll(changed)
	return false
}
