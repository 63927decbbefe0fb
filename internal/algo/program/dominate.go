package program

// Columns that no heaviest solution takes.
//
// A row that holds at most one column may have a stand-in: a column that meets no other row,
// as the ride that a traveller takes alone. Whenever a column of that row is taken, the
// stand-in is not, and could replace it there. A row that allows any sum up to its greatest
// needs no replacement. A column is dominated if it can be replaced in all its rows at a gain.
// So is one that has a heavier twin: a column with the same coefficients, where some row has
// no room for both.
//
// The gain is strict, so every optimum stays, for the objectives still to come. If none are,
// one of two equal twins goes too. It takes linear time.

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// leastDominated is the share of the columns below which dropping them is not worth a copy.
const leastDominated = 0.05

// DropDominated returns p without its dominated columns, or nil if those are few or p has no
// solution. It keeps the columns of a known solution, which may be nil. For the last
// objective it keeps some optimum, and otherwise all.
func DropDominated(p *Program, known []bool, last bool) *Reduction {
	if len(p.ObjectiveConstraints) > 0 {
		return nil
	}
	dominated := slices.DeleteFunc(append(p.replaceable(), p.lesserTwins(last)...), func(c Col) bool {
		return known != nil && known[c]
	})
	if float64(len(dominated)) <= leastDominated*float64(p.Cols()) {
		return nil
	}
	a := NewPartial(p)
	for _, c := range dominated {
		a.Fix(c, Out)
	}
	red, _ := a.Reduce()
	return red
}

// replaceable lists the columns that are lighter than their replacements.
func (p *Program) replaceable() (cols []Col) {
	const irreplaceable = math.MinInt64
	replacement := make([]graph.Weight, p.Rows()) // its weight, by row
	for r, d := range p.Domains {
		if d.Min() > 0 || d.HasGaps() {
			replacement[r] = irreplaceable
		}
	}
	for c, w := range p.Weights {
		if uses := p.Uses(Col(c)); len(uses) == 1 && uses[0].Coef == 1 && p.Domains[uses[0].Row].Max() == 1 {
			replacement[uses[0].Row] = max(replacement[uses[0].Row], w)
		}
	}
	for c, w := range p.Weights {
		total := graph.Weight(0)
		for _, u := range p.Uses(Col(c)) {
			if replacement[u.Row] == irreplaceable {
				total = irreplaceable
				break
			}
			total += replacement[u.Row]
		}
		if total > w {
			cols = append(cols, Col(c))
		}
	}
	return cols
}

// lesserTwins lists the columns that have a heavier twin or, with ties, an equal one that
// stays. Only merged columns are looked at, since others have twins only as parallel edges.
func (p *Program) lesserTwins(ties bool) (cols []Col) {
	if p.merged == nil {
		return nil
	}
	heaviest := map[uint64]Col{} // by the hash of its coefficients
	var sorted [2][]Use
	sortedUses := func(i int, c Col) []Use {
		sorted[i] = append(sorted[i][:0], p.Uses(c)...)
		slices.SortFunc(sorted[i], func(a, b Use) int { return int(a.Row - b.Row) })
		return sorted[i]
	}
	for c := range Col(p.Cols()) {
		exclusive := func(u Use) bool { return p.Domains[u.Row].Max() < 2*int(u.Coef) }
		if !p.merged[c] || !slices.ContainsFunc(p.Uses(c), exclusive) {
			continue
		}
		uses, hash := sortedUses(0, c), uint64(0)
		for _, u := range uses {
			hash = (hash ^ hash>>29 + uint64(u.Row)<<20 + uint64(u.Coef)) * 0x9e3779b97f4a7c15
		}
		switch twin, met := heaviest[hash]; {
		case !met || !slices.Equal(uses, sortedUses(1, twin)):
			heaviest[hash] = c
		case p.Weights[c] > p.Weights[twin]:
			cols, heaviest[hash] = append(cols, twin), c
		case p.Weights[c] < p.Weights[twin] || ties:
			cols = append(cols, c)
		}
	}
	return cols
}
