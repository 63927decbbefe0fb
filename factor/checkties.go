package factor

// This file checks the bounds on tiebreaks.
//
// A bound that is met exactly is met in each of its terms, by every solution that ties.
// Such a solution takes all the copies that earn more if taken and none that earn less,
// has the one degree that earns the most wherever there is one, and departs from each odd
// set with a dual just once. The checker cuts the instance down accordingly. All these
// solutions have as many departures, so a penalty on them, whatever it is, keeps their order.

import (
	"fmt"

	"github.com/gfactor/gfactor/graph"
)

// maxTieGain keeps the doubled gains of a tiebreak, with its penalties, within 64 bits.
const maxTieGain = 1 << 60

// tied is an instance that holds every solution that ties so far with the given one.
type tied struct {
	*checker
	solution   Solution
	origin     []graph.EdgeID // by edge: that of the whole instance
	departures []int64        // by edge
}

// checkTies confirms that first bounds the gains that scale gives, exactly, and that its
// ties bound the later criteria, which are in the direction of sign.
func (k *checker) checkTies(first *Dual, scale int64, s Solution, sign int64, later [][]graph.Weight) error {
	if len(first.Ties) != len(later) {
		return rejected("it bounds %d further criteria, not %d", len(first.Ties), len(later))
	}
	t := &tied{k, s, make([]graph.EdgeID, len(k.g.Edges)), make([]int64, len(k.g.Edges))}
	for id := range t.origin {
		t.origin[id] = graph.EdgeID(id)
	}
	d := first
	for i, tie := range first.Ties {
		if err := t.checkDual(d, scale, t.solution, exactly); err != nil {
			return fmt.Errorf("criterion %d: %w", i+1, err)
		}
		t = t.narrow(d, scale)
		d, scale = tie.Dual, 1
		if d == nil || d.Bonus != 0 || d.Ties != nil {
			return rejected("the bound on criterion %d is missing, or has a bonus or ties of its own", i+2)
		}
		if !t.reweigh(later[i], sign, tie.Penalty) {
			return rejected("the penalty of criterion %d is out of range", i+2)
		}
	}
	if err := t.checkDual(d, scale, t.solution, withinAUnit); err != nil {
		return fmt.Errorf("criterion %d: %w", len(later)+1, err)
	}
	return nil
}

// reweigh gives the edges their gains in a criterion, and reports whether they are in range.
func (t *tied) reweigh(weights []graph.Weight, sign, penalty int64) bool {
	for id, departures := range t.departures {
		if penalty < 0 || penalty > maxTieGain/max(1, departures, -departures) {
			return false
		}
		t.g.Edges[id].Weight = graph.Weight(sign*int64(weights[t.origin[id]]) - penalty*departures)
	}
	return true
}

// narrow returns the instance that is left by d, which is known to be met exactly.
func (t *tied) narrow(d *Dual, scale int64) *tied {
	sets, _ := newNesting(d)
	teeth, _ := t.markTeeth(d.Teeth)
	prices, _ := t.price(d.Vertices, d.Groups)
	priced := make([]int64, len(d.OddSets)+1) // like sets: how many of it and its ancestors have a dual
	for i, set := range d.OddSets {
		priced[i+1] = priced[set.Parent+1] + min(1, set.Dual)
	}
	domains, perUnit := t.narrowDomains(d, sets, priced)
	amounts, settled := make([]int, len(t.g.Edges)), make([]int64, t.g.Order())
	for i, id := range t.solution.Edges {
		amounts[id] = t.solution.times(i)
	}
	g, next := &graph.Graph{Domains: domains}, &tied{solution: Solution{Times: []int{}}}
	for id, e := range t.g.Edges {
		ends := [2]int32{sets.innermost(e.U), sets.innermost(e.V)}
		common := sets.smallestAround(ends[0], ends[1])
		var marked [2]int
		if teeth != nil {
			marked = [2]int{int(teeth[id][0]), int(teeth[id][1])}
		}
		reduced := widen(2 * scale * int64(e.Weight)).plus(product(d.Bonus, 2)).minus(prices[e.U]).minus(prices[e.V])
		first := graph.EdgeID(len(g.Edges))
		for _, kind := range kindsOfCopies(t.copies(graph.EdgeID(id)), marked) {
			gain, departures := reduced, t.departures[id]+perUnit[e.U]+perUnit[e.V]
			for i, set := range ends {
				gain = gain.plus(widen(kind.away[i] * (sets.around(set) - sets.around(common))))
				departures += kind.away[i] * (priced[set] - priced[common])
			}
			if kind.count > 0 && gain == (wide{}) {
				g.SetCapacity(g.AddEdge(e.U, e.V, 0), kind.count)
				next.origin, next.departures = append(next.origin, t.origin[id]), append(next.departures, departures)
			} else if (wide{}).less(gain) {
				amounts[id] -= kind.count
				settled[e.U] += int64(kind.count)
				settled[e.V] += int64(kind.count)
			}
		}
		for kept := first; amounts[id] > 0; kept++ {
			times := min(amounts[id], g.Capacity(kept))
			next.solution.Edges, next.solution.Times = append(next.solution.Edges, kept), append(next.solution.Times, times)
			amounts[id] -= times
		}
	}
	for v, taken := range settled {
		domains[v] = domains[v].Minus(int(taken))
	}
	for i, group := range t.g.Groups {
		group.Domain = mostEarning(t.groups[i], widen(d.Groups[i])).Minus(int(groupDegree(group, settled)))
		g.Groups = append(g.Groups, group)
	}
	next.checker = newChecker(g)
	return next
}

// narrowDomains returns, for each vertex, the degrees that earn the most, and the departures
// that a unit of degree adds.
func (t *tied) narrowDomains(d *Dual, sets nesting, priced []int64) (domains []graph.Domain, perUnit []int64) {
	domains, perUnit = make([]graph.Domain, len(t.vertices)), make([]int64, len(t.vertices))
	for v, domain := range t.vertices {
		set, away := sets.innermost(graph.Vertex(v)), int64(1)
		if hasOneParity(domain) {
			away = 0
		} else if d.Vertices[v] > 0 {
			away = -1
		}
		domains[v] = mostEarning(domain, widen(d.Vertices[v]).plus(widen(away*sets.around(set))))
		perUnit[v] = away * priced[set]
	}
	return domains, perUnit
}

// mostEarning returns the degrees of d that earn the most if each unit earns slope.
func mostEarning(d graph.Domain, slope wide) graph.Domain {
	switch {
	case slope == wide{}:
		return d
	case slope.less(wide{}):
		return graph.Exactly(d.Min())
	}
	return graph.Exactly(d.Max())
}

// kindOfCopy is the copies of an edge that are teeth at the same ends.
type kindOfCopy struct {
	count int
	away  [2]int64 // by end: -1 for a tooth, which departs if left out, and otherwise 1
}

// kindsOfCopies returns the kinds in the order of the copies. At most three have any.
func kindsOfCopies(copies int, marked [2]int) [4]kindOfCopy {
	both := max(0, marked[0]-(copies-marked[1]))
	return [4]kindOfCopy{
		{marked[0] - both, [2]int64{-1, 1}},
		{both, [2]int64{-1, -1}},
		{copies - marked[0] - (marked[1] - both), [2]int64{1, 1}},
		{marked[1] - both, [2]int64{1, -1}},
	}
}
