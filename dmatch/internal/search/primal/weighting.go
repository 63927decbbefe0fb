package primal

// Local search with row weighting, for programs whose relaxation says little of where the
// good solutions lie, such as packings.
//
// The choice always outweighs the best solution known, and so breaks some rows. A step
// mends one of them by a flip, wins the weight back by the flips that break least, and
// makes each row that is still broken count for more. That drives the search out of any
// place where it stays. A flip costs the lengths of its column's rows.
//
// Source: the edge weighting of Cai, Su, Luo and Sattar's NuMVC (2013), here for any domains.

import (
	"math/rand/v2"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Weighting is a local search under way. It does not heed objective constraints.
type Weighting struct {
	choice
	clock *clock.Clock
	rng   *rand.Rand

	distance  [][]int32 // by row and sum: how far that lies from the domain
	penalty   []int64   // by row: what a unit of its distance counts
	harm      []int64   // by column: what its flip would add to the penalised distances
	flippedAt []int64   // by column: the step of its last flip
	steps     int64
	broken    []program.Row // covers the rows that are not met
	listed    []bool        // by row: is it in broken?
}

// NewWeighting returns a search that starts from any choice of columns.
func NewWeighting(c *clock.Clock, rng *rand.Rand, p *program.Program, start []bool) *Weighting {
	s := &Weighting{
		choice: emptyChoice(p), clock: c, rng: rng, steps: tabuSteps,
		distance: make([][]int32, p.Rows()), penalty: make([]int64, p.Rows()), listed: make([]bool, p.Rows()),
		harm: make([]int64, p.Cols()), flippedAt: make([]int64, p.Cols()),
	}
	for col, in := range start {
		if in {
			s.flip(program.Col(col))
		}
	}
	for r := range program.Row(p.Rows()) {
		s.distance[r], s.penalty[r] = distances(p, r), 1
		s.charge(r, 1)
	}
	c.Spend(roundWork * int64(p.Size()))
	return s
}

// distances returns how far each possible sum of a row lies from its domain.
func distances(p *program.Program, r program.Row) []int32 {
	most := int32(0)
	for _, t := range p.Terms(r) {
		most += t.Coef
	}
	distance, last := make([]int32, most+1), most
	for sum := range distance {
		last++
		if p.Domains[r].Contains(sum) {
			last = 0
		}
		distance[sum] = last
	}
	for sum := most - 1; sum >= 0; sum-- {
		distance[sum] = min(distance[sum], distance[sum+1]+1)
	}
	return distance
}

// Seek returns a solution that reaches a weight, or nil if the clock's alarm comes first.
func (s *Weighting) Seek(weight graph.Weight) []bool {
	for s.clock.Now < s.clock.Alarm && s.clock.Context().Err() == nil {
		s.steps++
		if s.weight < weight {
			s.gain()
			continue
		}
		if s.penalise(); len(s.broken) == 0 {
			return append([]bool{}, s.chosen...)
		}
		s.mend(s.broken[s.rng.IntN(len(s.broken))])
	}
	return nil
}

// charge adds a multiple of a row's part to its columns' harms, and lists it if it is broken.
func (s *Weighting) charge(r program.Row, scale int64) {
	distance, sum, terms := s.distance[r], s.sums[r], s.p.Terms(r)
	for _, t := range terms {
		if s.chosen[t.Col] {
			t.Coef = -t.Coef
		}
		s.harm[t.Col] += scale * int64(distance[sum+t.Coef]-distance[sum])
	}
	if distance[sum] > 0 && !s.listed[r] {
		s.listed[r], s.broken = true, append(s.broken, r)
	}
	s.clock.Spend(harmWork * int64(2+len(terms)))
}

// move flips a column.
func (s *Weighting) move(c program.Col) {
	for _, u := range s.p.Uses(c) {
		s.charge(u.Row, -s.penalty[u.Row])
	}
	s.flip(c)
	s.flippedAt[c] = s.steps
	for _, u := range s.p.Uses(c) {
		s.charge(u.Row, s.penalty[u.Row])
	}
}

// penalise raises the penalties of the broken rows, and leaves only those listed.
func (s *Weighting) penalise() {
	kept := s.broken[:0]
	for _, r := range s.broken {
		if s.listed[r] = s.distance[r][s.sums[r]] > 0; s.listed[r] {
			kept = append(kept, r)
			s.penalty[r]++
			s.charge(r, 1)
		}
	}
	s.broken = kept
}

// profit returns what a column's flip adds to the weight.
func (s *Weighting) profit(c program.Col) graph.Weight {
	if s.chosen[c] {
		return -s.p.Weights[c]
	}
	return s.p.Weights[c]
}

// gain makes the flip that does least harm for the weight that it adds, among a window
// of the columns.
func (s *Weighting) gain() {
	best := pick{col: -1}
	c, count := program.Col(s.rng.IntN(s.p.Cols())), min(s.p.Cols(), gainWindow)
	for range count {
		if profit := s.profit(c); profit > 0 {
			s.consider(&best, c, float64(s.harm[c])/float64(profit))
		}
		if c++; int(c) == s.p.Cols() {
			c = 0
		}
	}
	s.clock.Spend(harmWork * int64(count))
	if best.col >= 0 {
		s.move(best.col)
	}
}

// mend makes the flip in a broken row that does most good for the weight that it costs.
func (s *Weighting) mend(r program.Row) {
	best := pick{col: -1}
	distance, sum := s.distance[r], s.sums[r]
	for _, t := range s.p.Terms(r) {
		if s.chosen[t.Col] {
			t.Coef = -t.Coef
		}
		if distance[sum+t.Coef] < distance[sum] {
			s.consider(&best, t.Col, float64(s.harm[t.Col])/float64(max(1, -s.profit(t.Col))))
		}
	}
	if best.col >= 0 {
		s.move(best.col)
	}
}

// pick is the best flip seen so far, if its column is not negative.
type pick struct {
	col  program.Col
	cost float64
}

// consider takes the cheaper flip, or else the one made longer ago. A flip of the last few
// steps is not taken back.
func (s *Weighting) consider(best *pick, c program.Col, cost float64) {
	if (best.col >= 0 && cost > best.cost) || s.steps-s.flippedAt[c] < tabuSteps {
		return
	}
	if best.col < 0 || cost < best.cost || s.flippedAt[c] < s.flippedAt[best.col] {
		*best = pick{c, cost}
	}
}
