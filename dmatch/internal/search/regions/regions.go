// Package regions bounds a large program by parts, so that work adds over them.
//
// The rows are divided into regions. A column that meets several has a copy in each, and
// its weight is split among the copies. Any solution then gives each region a solution, and
// their weights sum to its own, so the regions' bounds sum to a bound. If the weights are
// split as a relaxation's prices suggest, that is no worse than the relaxation's, and better
// by every gap that branch and cut closes inside a region.
//
// A pass takes time linear in the program, and solves its regions side by side. It pays
// where few columns cross, as on graphs with geometry or communities.
//
// Source: Lagrangian decomposition; Guignard and Kim, 1987.
package regions

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/dmatch/internal/search/cuts"
	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/exact"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// The tuned constants.
const (
	// regionEffort is the work that a region may take for each coefficient: enough for the
	// cuts at its root, and a small tree.
	regionEffort = 8000
	// batch is how many regions are solved between two looks at the clock.
	batch = 8
	// leastTypical is the typical difference of weights up to which they are scaled, so that
	// splitting one into whole parts loses little. Scaled weights make a proof slower.
	leastTypical = 32
	// partitionWork is billed for each coefficient.
	partitionWork = 60
)

type regionID int32

const unassigned regionID = -1

// copyOf is one column in one region.
type copyOf struct {
	col    program.Col
	region regionID
}

// Partition is a division of a program's rows.
type Partition struct {
	p        *program.Program
	regionOf []regionID      // by row
	cols     [][]program.Col // by region: the columns that meet it
	// Crossing is the share of the columns that meet several regions.
	Crossing float64

	scale graph.Weight
	parts map[copyOf]graph.Weight // the scaled weights of the crossing columns' copies
}

// Grow divides the rows among some random centres, each to the nearest.
func Grow(c *clock.Clock, rng *rand.Rand, p *program.Program, count int) *Partition {
	c.Spend(partitionWork * int64(p.Size()))
	d := &Partition{p: p, regionOf: slices.Repeat([]regionID{unassigned}, p.Rows()), cols: make([][]program.Col, count)}
	var queue []program.Row
	claim := func(r program.Row, id regionID) {
		if d.regionOf[r] == unassigned {
			d.regionOf[r], queue = id, append(queue, r)
		}
	}
	for id := 0; id < count && p.Rows() > 0; id++ {
		claim(program.Row(rng.IntN(p.Rows())), regionID(id))
	}
	crossed := make([]bool, p.Cols()) // by column: its rows are claimed
	for next, unreached := 0, program.Row(0); next < p.Rows(); next++ {
		for ; next == len(queue); unreached++ {
			claim(unreached, regionID(int(unreached)%count))
		}
		for _, t := range p.Terms(queue[next]) {
			for i := 0; !crossed[t.Col] && i < len(p.Uses(t.Col)); i++ {
				claim(p.Uses(t.Col)[i].Row, d.regionOf[queue[next]])
			}
			crossed[t.Col] = true
		}
	}
	for col := range program.Col(p.Cols()) {
		ids := d.regionsOf(col)
		for _, id := range ids {
			d.cols[id] = append(d.cols[id], col)
		}
		if len(ids) > 1 {
			d.Crossing += 1 / float64(p.Cols())
		}
	}
	return d
}

// regionsOf returns the regions that a column meets. One in no row goes to the first.
func (d *Partition) regionsOf(c program.Col) []regionID {
	ids := make([]regionID, 0, len(d.p.Uses(c))+1)
	for _, u := range d.p.Uses(c) {
		ids = append(ids, d.regionOf[u.Row])
	}
	if len(ids) == 0 {
		return append(ids, 0)
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

// Split divides the crossing columns' weights as a relaxation does among their rows. The
// first copy takes what is left, so the parts sum to the whole whatever the prices are.
func (d *Partition) Split(shares iter.Seq[lagrange.WeightShare], typical float64) {
	wanted, mass := map[copyOf]float64{}, 0.0
	for s := range shares {
		differs := func(u program.Use) bool { return d.regionOf[u.Row] != d.regionOf[s.Row] }
		if slices.ContainsFunc(d.p.Uses(s.Col), differs) {
			wanted[copyOf{s.Col, d.regionOf[s.Row]}] += s.Weight
			mass += float64(2 * (math.Abs(s.Weight) + 1))
		}
	}
	for _, w := range d.p.Weights {
		mass += math.Abs(float64(w))
	}
	d.scale, d.parts = graph.Weight(math.Ceil(leastTypical/typical)), map[copyOf]graph.Weight{}
	if !(mass*float64(d.scale) < float64(graph.MaxTotalWeight)/2) {
		d.scale, wanted = 1, nil
	}
	for c := range program.Col(d.p.Cols()) {
		ids, rest := d.regionsOf(c), d.scale*d.p.Weights[c]
		for _, id := range ids[1:] {
			part := graph.Weight(math.Round(float64(d.scale) * wanted[copyOf{c, id}]))
			d.parts[copyOf{c, id}], rest = part, rest-part
			d.parts[copyOf{c, ids[0]}] = rest
		}
	}
}

// Solve returns a bound, and by column the share of its copies that the regions' best
// solutions take. It needs a solution, and a program without objective constraints. It
// reports false if the clock halts first.
func (d *Partition) Solve(c *clock.Clock, team *parallel.Team, best []bool, prices []float64) (bound graph.Weight, shares []float32, ok bool) {
	extractor, total := program.NewExtractor(d.p), graph.Weight(0)
	shares = make([]float32, d.p.Cols())
	for first := 0; first < len(d.cols); first += batch {
		if !c.Running() {
			return 0, nil, false
		}
		var regions []*region
		for id := first; id < min(first+batch, len(d.cols)); id++ {
			regions = append(regions, d.extract(extractor, regionID(id), best, prices))
		}
		slices.SortStableFunc(regions, func(a, b *region) int { return b.p.Size() - a.p.Size() })
		team.Each(len(regions), func(i int) { regions[i].solve(c.Fork()) })
		for _, r := range regions {
			c.Join(r.clock)
			total += r.bound
			for i, col := range r.cols {
				if r.best[i] {
					shares[col] += 1 / float32(len(d.regionsOf(col)))
				}
			}
		}
	}
	return graph.Weight(exact.FloorDiv(int64(total), int64(d.scale))), shares, true
}

// region is a program of its own.
type region struct {
	p      *program.Program
	cols   []program.Col
	prices []float64
	best   []bool
	bound  graph.Weight
	clock  *clock.Clock
}

func (d *Partition) extract(e *program.Extractor, id regionID, best []bool, prices []float64) *region {
	p, rows := e.Extract(d.cols[id], func(r program.Row) bool { return d.regionOf[r] == id })
	r := &region{p: p, cols: d.cols[id]}
	for i, c := range r.cols {
		p.Weights[i] *= d.scale
		if part, crosses := d.parts[copyOf{c, id}]; crosses {
			p.Weights[i] = part
		}
		r.best = append(r.best, best[c])
	}
	for _, row := range rows {
		r.prices = append(r.prices, float64(d.scale)*prices[row])
	}
	return r
}

func (r *region) solve(c *clock.Clock) {
	cutoff := program.Total(r.p.Weights, r.best) + 1
	res := cuts.Solve(c, r.p, cuts.Options{
		Cutoff: func() graph.Weight { return cutoff }, Prices: r.prices, Solo: true, Work: regionEffort * int64(r.p.Size()+1),
	})
	r.clock, r.bound = c, res.Bound
	if res.Found {
		r.best = res.Chosen
	}
}
