package factor

// The checker trusts nothing and shares nothing with the engines. It evaluates
// the Lagrangian bound that the duals give, which is valid whatever they are and
// whatever the domains, and compares it with the solution. Sums are kept in 128
// bits. It takes O((n+m) log n) time, the logarithm being for the odd sets.

import "github.com/gfactor/gfactor/graph"

// Check returns nil if c proves that edges is an optimal solution of g for the
// objective in opts. If c holds a barrier, edges must be empty, and nil means
// that g has no solution. Otherwise the error says what is wrong, and matches
// [ErrRejected] unless g or opts is itself invalid.
func (c *Certificate) Check(g *graph.Graph, edges []graph.EdgeID, opts Options) error {
	if err := g.Validate(); err != nil {
		return err
	}
	if err := opts.validate(); err != nil {
		return err
	}
	if c == nil {
		return rejected("there is none")
	}
	k := newChecker(g)
	if c.Barrier != nil {
		if len(edges) > 0 {
			return rejected("it denies that there is a solution, but one is given")
		}
		return k.checkBarrier(c.Barrier)
	}
	if err := k.checkSolution(edges); err != nil {
		return err
	}
	if opts.Objective != ByWeight {
		if c.Size == nil || c.Size.Bonus != 1 {
			return rejected("it has no bound on the size")
		}
		if err := k.checkDual(c.Size, 0, edges); err != nil {
			return err
		}
	}
	switch {
	case opts.Objective == BySize:
		return nil
	case c.Weight == nil:
		return rejected("it has no bound on the weight")
	case opts.Objective == ByWeight && c.Weight.Bonus != 0:
		return rejected("it bounds the weight only among solutions of one size")
	}
	return k.checkDual(c.Weight, opts.sign(), edges)
}

// checker holds the domains of a graph, cut down to the degrees within reach.
type checker struct {
	g                *graph.Graph
	vertices, groups []graph.Domain
}

func newChecker(g *graph.Graph) *checker {
	k := &checker{g, make([]graph.Domain, g.Order()), make([]graph.Domain, len(g.Groups))}
	degrees := make([]int, g.Order())
	for _, e := range g.Edges {
		degrees[e.U]++
		degrees[e.V]++
	}
	for v, d := range g.Domains {
		k.vertices[v] = d.Within(0, degrees[v])
	}
	for i, group := range g.Groups {
		k.groups[i] = group.Domain.Within(0, groupDegree(group, degrees))
	}
	return k
}

func groupDegree(group graph.Group, degrees []int) (sum int) {
	for _, v := range group.Members {
		sum += degrees[v]
	}
	return sum
}

// hasOneParity reports whether the degrees in d are all even or all odd.
func hasOneParity(d graph.Domain) bool {
	for in := range d.Intervals() {
		if in.Lo != in.Hi || (in.Lo-d.Min())%2 != 0 {
			return false
		}
	}
	return true
}

func (k *checker) checkSolution(edges []graph.EdgeID) error {
	g := k.g
	degrees, seen := make([]int, g.Order()), make([]bool, len(g.Edges))
	for _, id := range edges {
		if id < 0 || int(id) >= len(g.Edges) || seen[id] {
			return rejected("edge %d of the solution does not exist, or is listed twice", id)
		}
		seen[id] = true
		degrees[g.Edges[id].U]++
		degrees[g.Edges[id].V]++
	}
	for v, d := range g.Domains {
		if !d.Contains(degrees[v]) {
			return rejected("the solution gives vertex %q the degree %d, outside %v", g.Name(graph.Vertex(v)), degrees[v], d)
		}
	}
	for i, group := range g.Groups {
		if sum := groupDegree(group, degrees); !group.Domain.Contains(sum) {
			return rejected("the solution gives %s the degree %d, outside %v", groupName(g, i), sum, group.Domain)
		}
	}
	return nil
}

// price adds the groups' duals to those of their members. It also returns the
// most that the groups' degrees can earn.
func (k *checker) price(vertices, groups []int64) (prices []wide, earned wide) {
	prices = make([]wide, len(vertices))
	for v, y := range vertices {
		prices[v] = widen(y)
	}
	for i, y := range groups {
		earned = earned.plus(product(y, favoured(k.groups[i], y)))
		for _, v := range k.g.Groups[i].Members {
			prices[v] = prices[v].plus(widen(y))
		}
	}
	return prices, earned
}

// favoured returns the degree in d that earns the most at the price y.
func favoured(d graph.Domain, y int64) int {
	if y > 0 {
		return d.Max()
	}
	return d.Min()
}

// checkDual confirms that no solution gains more than edges does, when each
// edge gains scale times its weight, plus the bonus.
func (k *checker) checkDual(d *Dual, scale int64, edges []graph.EdgeID) error {
	g := k.g
	if len(d.Vertices) != g.Order() || len(d.Groups) != len(g.Groups) {
		return rejected("it is for %d vertices and %d groups, not %d and %d", len(d.Vertices), len(d.Groups), g.Order(), len(g.Groups))
	}
	sets, err := newNesting(d)
	if err != nil {
		return err
	}
	teeth, err := k.markTeeth(d.Teeth)
	if err != nil {
		return err
	}
	prices, bound := k.price(d.Vertices, d.Groups)
	for v, y := range d.Vertices {
		domain, set := k.vertices[v], sets.innermost(graph.Vertex(v))
		rest := favoured(domain, y)
		sets.count(set, rest)
		earned := product(y, rest)
		if !hasOneParity(domain) { // each step away from rest counts for the sets around v
			other := domain.Min() + domain.Max() - rest
			earned = earned.max(product(y, other).plus(product(sets.around(set), domain.Max()-domain.Min())))
		}
		bound = bound.plus(earned)
	}
	doubled := func(e graph.Edge) wide { return widen(2 * scale * int64(e.Weight)).plus(product(d.Bonus, 2)) }
	for id, e := range g.Edges {
		earned := [2]wide{{}, doubled(e).minus(prices[e.U]).minus(prices[e.V])} // if left out, and if taken
		ends := [2]int32{sets.innermost(e.U), sets.innermost(e.V)}
		if ends[0] != ends[1] {
			common := sets.smallestAround(ends[0], ends[1])
			for i, set := range ends {
				tooth := int(teeth[id] >> i & 1)
				earned[1-tooth] = earned[1-tooth].plus(widen(sets.around(set) - sets.around(common)))
				sets.count(set, tooth)
				sets.count(common, tooth)
			}
		}
		bound = bound.plus(earned[0].max(earned[1]))
	}
	if err := sets.checkOdd(); err != nil {
		return err
	}
	for _, set := range d.OddSets {
		bound = bound.minus(widen(set.Dual))
	}
	for _, id := range edges {
		bound = bound.minus(doubled(g.Edges[id]))
	}
	if !bound.less(widen(2)) {
		return rejected("its bound leaves room for a better solution")
	}
	return nil
}

// markTeeth returns, for each edge, bit 0 if its end at U is marked and bit 1 for V.
func (k *checker) markTeeth(teeth []Tooth) ([]uint8, error) {
	marks := make([]uint8, len(k.g.Edges))
	for _, t := range teeth {
		switch {
		case t.Edge < 0 || int(t.Edge) >= len(marks):
			return nil, rejected("a tooth names edge %d, which does not exist", t.Edge)
		case k.g.Edges[t.Edge].U == t.Vertex:
			marks[t.Edge] |= 1
		case k.g.Edges[t.Edge].V == t.Vertex:
			marks[t.Edge] |= 2
		default:
			return nil, rejected("a tooth names vertex %d, which is not an end of edge %d", t.Vertex, t.Edge)
		}
	}
	return marks, nil
}
