package factor

// The checker trusts nothing and shares nothing with the engines. It evaluates
// the Lagrangian bound that the duals give, which is valid whatever they are and
// whatever the domains, and compares it with the solution. Sums are kept in 128
// bits. It takes O((n+m) log n) time, the logarithm being for the odd sets.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Check returns nil if c proves that edges is an optimal solution of g for the
// objective in opts. If c holds a barrier, edges must be empty, and nil means
// that g has no solution. Otherwise the error says what is wrong, and matches
// [ErrRejected] unless g or opts is itself invalid.
//
// Each of the edges is used once. For a solution with Times, call [Solution.Check].
func (c *Certificate) Check(g *graph.Graph, edges []graph.EdgeID, opts Options) error {
	return c.check(g, Solution{Edges: edges}, opts, nil)
}

// Check returns nil if s is a solution of g that weighs s.Weight, and its certificate
// proves it optimal for the objective in opts, and then for each of the tiebreaks of
// [SolveInOrder]. The errors are those of [Certificate.Check].
func (s Solution) Check(g *graph.Graph, opts Options, tiebreaks ...[]graph.Weight) error {
	if err := s.Certificate.check(g, s, opts, tiebreaks); err != nil {
		return err
	}
	if total := s.weigh(g); total != s.Weight {
		return rejected("the solution weighs %s, not %s", g.FormatWeight(total), g.FormatWeight(s.Weight))
	}
	return nil
}

// check confirms the edges and times of s.
func (c *Certificate) check(g *graph.Graph, s Solution, opts Options, tiebreaks [][]graph.Weight) error {
	if err := validate(g, opts, tiebreaks); err != nil {
		return err
	}
	if c == nil {
		return rejected("there is none")
	}
	k := newChecker(g)
	if c.Barrier != nil {
		if len(s.Edges) > 0 || len(s.Times) > 0 {
			return rejected("it denies that there is a solution, but one is given")
		}
		return k.checkBarrier(c.Barrier)
	}
	if err := k.checkSolution(s); err != nil {
		return err
	}
	first, scale := c.Size, int64(0)
	if opts.Objective == ByWeight {
		first, scale = c.Weight, opts.sign()
	}
	switch {
	case opts.Objective != ByWeight && (first == nil || first.Bonus != 1):
		return rejected("it has no bound on the size")
	case first == nil:
		return rejected("it has no bound on the weight")
	case opts.Objective == ByWeight && first.Bonus != 0:
		return rejected("it bounds the weight only among solutions of one size")
	case len(tiebreaks) > 0 || len(first.Ties) > 0:
		if opts.Objective == BySizeThenWeight {
			tiebreaks = slices.Insert(slices.Clip(tiebreaks), 0, weightsOf(g))
		}
		return k.checkTies(first, scale, s, opts.sign(), tiebreaks)
	}
	if err := k.checkDual(first, scale, s, withinAUnit); err != nil || opts.Objective != BySizeThenWeight {
		return err
	}
	if c.Weight == nil {
		return rejected("it has no bound on the weight")
	}
	return k.checkDual(c.Weight, opts.sign(), s, withinAUnit)
}

func weightsOf(g *graph.Graph) []graph.Weight {
	weights := make([]graph.Weight, len(g.Edges))
	for id, e := range g.Edges {
		weights[id] = e.Weight
	}
	return weights
}

// leeway is how far a doubled bound may lie above twice the solution's gain.
type leeway int64

const (
	exactly     leeway = 0
	withinAUnit leeway = 1 // gains are whole, so this still proves an optimum
)

// checker holds the domains of a graph, cut down to the degrees within reach.
type checker struct {
	g                *graph.Graph
	vertices, groups []graph.Domain
	capacitated      bool
}

func newChecker(g *graph.Graph) *checker {
	k := &checker{g, make([]graph.Domain, g.Order()), make([]graph.Domain, len(g.Groups)), g.HasCapacities()}
	degrees := make([]int64, g.Order())
	for id, e := range g.Edges {
		copies := int64(k.copies(graph.EdgeID(id)))
		degrees[e.U] += copies
		degrees[e.V] += copies
	}
	for v, d := range g.Domains {
		k.vertices[v] = d.Within(0, capped(degrees[v]))
	}
	for i, group := range g.Groups {
		k.groups[i] = group.Domain.Within(0, capped(groupDegree(group, degrees)))
	}
	return k
}

// copies returns how many parallel edges an edge stands for: its capacity, which is cut
// down to what is usable if it is above 1, but not below 1.
func (k *checker) copies(id graph.EdgeID) int {
	if !k.capacitated {
		return 1
	}
	return min(k.g.Capacity(id), max(1, k.g.Usable(id)))
}

// capped returns a degree as an int, or one above all domains if it is larger.
func capped(degree int64) int { return int(min(degree, graph.Unbounded+1)) }

func groupDegree(group graph.Group, degrees []int64) (sum int64) {
	for _, v := range group.Members {
		sum += degrees[v]
	}
	return sum
}

// hasOneParity reports whether the degrees in d are all even or all odd.
func hasOneParity(d graph.Domain) bool {
	if d.InStepsOfTwo() {
		return true
	}
	for in := range d.Intervals() {
		if in.Lo != in.Hi || (in.Lo-d.Min())%2 != 0 {
			return false
		}
	}
	return true
}

func (k *checker) checkSolution(s Solution) error {
	g := k.g
	if s.Times != nil && len(s.Times) != len(s.Edges) {
		return rejected("the solution has %d times for %d edges", len(s.Times), len(s.Edges))
	}
	degrees, seen := make([]int64, g.Order()), make([]bool, len(g.Edges))
	for i, id := range s.Edges {
		if id < 0 || int(id) >= len(g.Edges) || seen[id] {
			return rejected("edge %d of the solution does not exist, or is listed twice", id)
		}
		times := s.times(i)
		if times < 1 || times > g.Capacity(id) {
			return rejected("the solution uses edge %d %d times, and its capacity is %d", id, times, g.Capacity(id))
		}
		seen[id] = true
		degrees[g.Edges[id].U] += int64(times)
		degrees[g.Edges[id].V] += int64(times)
	}
	for v, d := range g.Domains {
		if !d.Contains(capped(degrees[v])) {
			return rejected("the solution gives vertex %q the degree %d, outside %v", g.Name(graph.Vertex(v)), degrees[v], d)
		}
	}
	for i, group := range g.Groups {
		if sum := groupDegree(group, degrees); !group.Domain.Contains(capped(sum)) {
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

// checkDual confirms that no solution gains more than s does, when each
// edge gains scale times its weight, plus the bonus.
func (k *checker) checkDual(d *Dual, scale int64, s Solution, allowed leeway) error {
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
	if k.capacitated && slices.ContainsFunc(prices, func(price wide) bool { return !price.fits64() }) {
		return rejected("the duals of a vertex and its groups together pass 64 bits")
	}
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
		reduced, copies := doubled(e).minus(prices[e.U]).minus(prices[e.V]), k.copies(graph.EdgeID(id))
		ends := [2]int32{sets.innermost(e.U), sets.innermost(e.V)}
		if ends[0] == ends[1] {
			if (wide{}).less(reduced) {
				bound = bound.plus(reduced.times(copies))
			}
			continue
		}
		var leaves [2]wide // by end: the duals of the sets that hold only that one
		var marked [2]int
		common := sets.smallestAround(ends[0], ends[1])
		for i, set := range ends {
			leaves[i] = widen(sets.around(set) - sets.around(common))
			if teeth != nil {
				marked[i] = int(teeth[id][i])
			}
			sets.count(set, marked[i])
			sets.count(common, marked[i])
		}
		bound = bound.plus(mostEarned(reduced, copies, leaves, marked))
	}
	if err := sets.checkOdd(); err != nil {
		return err
	}
	for _, set := range d.OddSets {
		bound = bound.minus(widen(set.Dual))
	}
	for i, id := range s.Edges {
		bound = bound.minus(doubled(g.Edges[id]).times(s.times(i)))
	}
	if widen(int64(allowed)).less(bound) {
		return rejected("its bound leaves room for a better solution")
	}
	return nil
}

// mostEarned returns what the copies of an edge can earn if each is taken or left out on
// its own. The first marked[0] copies are teeth at U, and the last marked[1] at V.
func mostEarned(reduced wide, copies int, leaves [2]wide, marked [2]int) (sum wide) {
	for _, kind := range kindsOfCopies(copies, marked) {
		if kind.count == 0 {
			continue
		}
		ifTaken, ifLeftOut := reduced, wide{}
		for i, away := range kind.away {
			if away > 0 {
				ifTaken = ifTaken.plus(leaves[i])
			} else {
				ifLeftOut = ifLeftOut.plus(leaves[i])
			}
		}
		sum = sum.plus(ifTaken.max(ifLeftOut).times(kind.count))
	}
	return sum
}

// markTeeth returns, for each edge, how many of its copies are marked at U and at V. It
// returns nil if there are no teeth.
func (k *checker) markTeeth(teeth []Tooth) ([][2]int32, error) {
	if len(teeth) == 0 {
		return nil, nil
	}
	marks := make([][2]int32, len(k.g.Edges))
	for _, t := range teeth {
		var end int
		switch {
		case t.Edge < 0 || int(t.Edge) >= len(marks):
			return nil, rejected("a tooth names edge %d, which does not exist", t.Edge)
		case k.g.Edges[t.Edge].U == t.Vertex:
			end = 0
		case k.g.Edges[t.Edge].V == t.Vertex:
			end = 1
		default:
			return nil, rejected("a tooth names vertex %d, which is not an end of edge %d", t.Vertex, t.Edge)
		}
		copies := k.copies(t.Edge)
		if t.Times < 0 || t.Times > copies {
			return nil, rejected("a tooth marks %d copies of edge %d, which has %d", t.Times, t.Edge, copies)
		}
		marks[t.Edge][end] = max(marks[t.Edge][end], int32(cmp.Or(t.Times, copies)))
	}
	return marks, nil
}
