package dmatch

// The second checker's capacities, objectives, cases and criteria in order.

import (
	"math/big"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// listUses lists each edge as often as it is used.
func listUses(edges, times []int) (uses []int) {
	need(times == nil || len(times) == len(edges))
	for i, e := range edges {
		count := 1
		if times != nil {
			count = times[i]
		}
		need(!slices.Contains(edges[:i], e) && count >= 1 && count < 1000)
		uses = append(uses, slices.Repeat([]int{e}, count)...)
	}
	return uses
}

func (in *refInstance) allUses() (uses []int) {
	for e, room := range in.room {
		uses = append(uses, slices.Repeat([]int{e}, room)...)
	}
	return uses
}

func top(domain []int) int { return slices.Max(append([]int{-1}, domain...)) }

func (in *refInstance) copies(e int) int {
	most := min(in.tops[in.ends[e][0]], in.tops[in.ends[e][1]])
	if in.ends[e][0] == in.ends[e][1] {
		most /= 2
	}
	return min(in.room[e], max(1, most))
}

// expanded has an edge for each copy, and its domains cut down to what those reach.
func (in *refInstance) expanded() *refInstance {
	out := &refInstance{n: in.n, members: in.members, tops: in.tops, gains: make([][]*big.Int, len(in.gains))}
	for e := range in.ends {
		for range in.copies(e) {
			out.ends, out.room = append(out.ends, in.ends[e]), append(out.room, 1)
			for j := range in.gains {
				out.gains[j] = append(out.gains[j], in.gains[j][e])
			}
		}
	}
	for row, domain := range in.domains {
		out.domains = append(out.domains, between(domain, 0, out.count(row, out.allUses()), 0))
	}
	return out
}

func (in *refInstance) worst(edges []int) *big.Int {
	worst := num(int64(2e12))
	for _, e := range edges {
		if in.gains[0][e].Cmp(worst) < 0 {
			worst = in.gains[0][e]
		}
	}
	return worst
}

// summed has the gains of some objectives, and then some more.
func (in *refInstance) summed(order []string, more [][]*big.Int, floor *big.Int) *refInstance {
	out := *in
	out.gains = make([][]*big.Int, len(order))
	for j, name := range order {
		for _, gain := range in.gains[0] {
			switch name {
			case "size":
				gain = num(1)
			case "bottleneck":
				gain = num(min(0, gain.Cmp(floor)))
			}
			out.gains[j] = append(out.gains[j], gain)
		}
	}
	out.gains = append(out.gains, more...)
	return &out
}

// checkCases takes one subtree off the list.
func (in *refInstance) checkCases(list []refCase, kept *[]int, most []*big.Int, infeasible bool) []refCase {
	c, other := list[0], *in
	list, other.domains = list[1:], slices.Clone(in.domains)
	need(c.Proof != nil || c.Edges == nil && c.Times == nil)
	if c.Split != nil {
		row, k := c.Split[0], c.Split[1]
		need(len(c.Split) == 2 && c.Proof == nil && c.Unmet == nil && k >= 0 && k < graph.Unbounded)
		other.domains[row] = between(in.domains[row], 0, k, 0)
		list = other.checkCases(list, kept, most, infeasible)
		other.domains[row] = between(in.domains[row], k+1, graph.Unbounded, 0)
		return other.checkCases(list, kept, most, infeasible)
	}
	if c.Unmet != nil {
		need(c.Proof == nil && *c.Unmet >= 0 && in.isUnmet(in.n+*c.Unmet))
		return list
	}
	edges := listUses(c.Edges, c.Times)
	if in.relaxed(kept).checkProof(c.Proof, in.gains, edges) {
		return list
	}
	var totals []*big.Int
	for j := range most {
		totals = append(totals, in.total(j, edges))
	}
	need(!infeasible && slices.CompareFunc(totals, most, (*big.Int).Cmp) <= 0)
	return list
}

func (in *refInstance) isUnmet(row int) bool {
	least, most := 0, 0
	for _, v := range in.members[row] {
		if len(in.domains[v]) == 0 {
			return true
		}
		least, most = least+in.domains[v][0], most+top(in.domains[v])
	}
	return between(in.domains[row], least, most, 0) == nil
}

func (in *refInstance) relaxed(kept *[]int) *refInstance {
	out := *in
	out.domains, out.members, out.tops = nil, nil, nil
	for row, d := range in.domains {
		if row >= in.n && kept != nil && !slices.Contains(*kept, row-in.n) {
			continue
		}
		byTwos := oneParity(d) && len(d) > 0 && top(d)-d[0] == 2*(len(d)-1)
		if len(d) > 0 && (!byTwos || row >= in.n || kept != nil && len(*kept) > 0) {
			d = span(d[0], top(d))
		}
		out.domains, out.members, out.tops = append(out.domains, d), append(out.members, in.members[row]),
			append(out.tops, top(d))
	}
	return &out
}

// isTooth reports whether a dual marks a copy of an edge at its end 0 or 1.
func (in *refInstance) isTooth(d *refDual, e, which, end int) bool {
	return slices.ContainsFunc(d.Teeth, func(t refTooth) bool {
		return t.Edge == e && t.Vertex == in.ends[e][end] &&
			(t.Times == 0 || end == 0 && which < t.Times || end == 1 && which >= in.copies(e)-t.Times)
	})
}

// excess returns how far a dual's bound lies above twice the gain of a solution.
func (in *refInstance) excess(d *refDual, gains []*big.Int, edges []int) *big.Int {
	need(d.Bonus == 0 && len(d.Vertices) == in.n && len(d.Groups) == len(in.domains)-in.n)
	for _, t := range d.Teeth {
		need(slices.Contains(in.ends[t.Edge][:], t.Vertex) && 0 <= t.Times && t.Times <= in.copies(t.Edge))
	}
	weighed, byCopy, next := *in, *d, 0
	weighed.gains, byCopy.Teeth = [][]*big.Int{gains}, nil
	for e, ends := range in.ends {
		for which := range in.copies(e) {
			for end, v := range ends {
				if in.isTooth(d, e, which, end) {
					byCopy.Teeth = append(byCopy.Teeth, refTooth{next, v, 0})
				}
			}
			next++
		}
	}
	for v := range in.n {
		need(in.price(d, v).IsInt64() || !slices.ContainsFunc(in.room, func(room int) bool { return room != 1 }))
	}
	all := weighed.expanded()
	return sub(all.dualBound(&byCopy, all.gains[0]), mul(num(2), weighed.total(0, edges)))
}

// checkInOrder checks a dual for the first gains, and its ties for the others.
func (in *refInstance) checkInOrder(first *refDual, gains [][]*big.Int, edges []int) {
	need(len(first.Ties) == len(gains)-1)
	left := tightEdges{in, edges, span(0, len(in.ends)-1), make([]int, len(in.ends))}
	d, now := first, gains[0]
	for j, tie := range first.Ties {
		need(left.excess(d, now, left.chosen).Sign() <= 0)
		left = left.narrow(d, now)
		d, now = tie.Dual, nil
		need(d.Ties == nil)
		for e, origin := range left.origin {
			lost := mul(num(tie.Penalty), num(left.departures[e]))
			need(tie.Penalty >= 0 && tie.Penalty <= 1<<60 && lost.CmpAbs(num(int64(1<<60))) <= 0)
			now = append(now, sub(gains[j+1][origin], lost))
		}
	}
	need(left.excess(d, now, left.chosen).Cmp(num(2)) < 0)
}

// tightEdges is the instance that the bounds so far leave, and the solution's share of it.
type tightEdges struct {
	*refInstance
	chosen             []int
	origin, departures []int // by edge
}

// setsAround returns the odd sets that hold v.
func setsAround(d *refDual, v int) (sets []int) {
	if len(d.Innermost) == 0 {
		return nil
	}
	for s := d.Innermost[v]; s != -1; s = d.OddSets[s].Parent {
		sets = append(sets, s)
	}
	return sets
}

func (t tightEdges) narrow(d *refDual, gains []*big.Int) tightEdges {
	out := tightEdges{refInstance: &refInstance{n: t.n, members: t.members, domains: t.expanded().domains}}
	perUnit := make([]int, t.n)
	for row, y := range slices.Concat(d.Vertices, d.Groups) {
		domain, slope := out.domains[row], num(y)
		if away := 1 - 2*max(0, num(y).Sign()); row < t.n && !oneParity(domain) {
			for _, s := range setsAround(d, row) {
				slope = add(slope, mul(num(away), num(d.OddSets[s].Dual)))
				perUnit[row] += away * num(d.OddSets[s].Dual).Sign()
			}
		}
		out.domains[row] = [][]int{domain[:1], domain, domain[len(domain)-1:]}[1+slope.Sign()]
	}
	var settled []int
	for e, ends := range t.ends {
		uses := len(slices.DeleteFunc(slices.Clone(t.chosen), func(other int) bool { return other != e }))
		var tight []int // by copy that stays: its edge in what is left
		var before [2]bool
		for which := range t.copies(e) {
			gain := sub(add(gains[e], gains[e]), add(t.price(d, ends[0]), t.price(d, ends[1])))
			departures := t.departures[e] + perUnit[ends[0]] + perUnit[ends[1]]
			kind := [2]bool{t.isTooth(d, e, which, 0), ends[0] != ends[1] && t.isTooth(d, e, which, 1)}
			for end, v := range ends {
				away := map[bool]int{false: 1, true: -1}[kind[end]]
				for _, s := range setsAround(d, v) {
					if !slices.Contains(setsAround(d, ends[1-end]), s) {
						gain = add(gain, mul(num(away), num(d.OddSets[s].Dual)))
						departures += away * num(d.OddSets[s].Dual).Sign()
					}
				}
			}
			if gain.Sign() > 0 {
				settled, uses = append(settled, e), uses-1
			}
			if gain.Sign() == 0 && (which == 0 || kind != before) {
				out.ends, out.room = append(out.ends, ends), append(out.room, 0)
				out.origin, out.departures = append(out.origin, t.origin[e]), append(out.departures, departures)
			}
			if gain.Sign() == 0 {
				out.room[len(out.room)-1]++
				tight = append(tight, len(out.room)-1)
			}
			before = kind
		}
		out.chosen = append(out.chosen, tight[:uses]...)
	}
	for row, domain := range out.domains {
		taken := t.count(row, settled)
		out.domains[row] = between(domain, taken, top(domain), taken)
		out.tops = append(out.tops, top(out.domains[row]))
	}
	return out
}
