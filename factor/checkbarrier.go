package factor

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// checkBarrier confirms that there is no solution. With a price of 1 on all that
// is full and -1 on all that is short, the priced degrees and the edges' reduced
// gains of any solution sum to zero. The barrier holds if the most that they can
// sum to is negative, once each odd component has cost it a unit.
func (k *checker) checkBarrier(b *Barrier) error {
	if slices.ContainsFunc(k.vertices, graph.Domain.IsEmpty) || slices.ContainsFunc(k.groups, graph.Domain.IsEmpty) {
		return nil
	}
	prices, most, err := k.priceBarrier(b)
	if err != nil {
		return err
	}
	for id, e := range k.g.Edges {
		earned := wide{}.max(wide{}.minus(prices[e.U]).minus(prices[e.V]))
		most = most.plus(earned.times(k.copies(graph.EdgeID(id))))
	}
	if !most.less(widen(int64(len(k.oddComponents(prices))))) {
		return rejected("its barrier leaves room for a solution")
	}
	return nil
}

// priceBarrier returns the price of each vertex, and the most that the degrees
// of the vertices and groups can earn.
func (k *checker) priceBarrier(b *Barrier) (prices []wide, earned wide, err error) {
	vertices, okVertices := signs(len(k.vertices), b.Short, b.Full)
	groups, okGroups := signs(len(k.groups), b.ShortGroups, b.FullGroups)
	if !okVertices || !okGroups {
		return nil, wide{}, rejected("its barrier lists a vertex or group twice, or one that does not exist")
	}
	prices, earned = k.price(vertices, groups)
	for v, y := range vertices {
		earned = earned.plus(product(y, favoured(k.vertices[v], y)))
	}
	return prices, earned, nil
}

func signs[Index graph.Vertex | int](n int, short, full []Index) (prices []int64, ok bool) {
	prices = make([]int64, n)
	for i, list := range [...][]Index{short, full} {
		for _, v := range list {
			if v < 0 || int(v) >= n || prices[v] != 0 {
				return nil, false
			}
			prices[v] = int64(2*i - 1)
		}
	}
	return prices, true
}

// OddComponents returns the odd components that b leaves of g, in linear time and
// in the order of their lowest vertices, which come first. Parity forbids each to
// take all its edges to short vertices, as often as they may be used, and none to full ones. The error matches
// [ErrRejected] if b does not fit g, or [graph.ErrInvalid].
func (b *Barrier) OddComponents(g *graph.Graph) ([][]graph.Vertex, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	if b == nil {
		return nil, rejected("it has no barrier")
	}
	return b.oddComponents(g)
}

func (b *Barrier) oddComponents(g *graph.Graph) ([][]graph.Vertex, error) {
	k := newChecker(g)
	prices, _, err := k.priceBarrier(b)
	if err != nil {
		return nil, err
	}
	return k.oddComponents(prices), nil
}

// oddComponents returns those among the components of the unpriced vertices.
func (k *checker) oddComponents(prices []wide) (odd [][]graph.Vertex) {
	incidence, seen := k.g.Incidence(), make([]bool, len(prices))
	found := make([]graph.Vertex, 0, len(prices))
	for first := range graph.Vertex(len(prices)) {
		if seen[first] || prices[first] != (wide{}) {
			continue
		}
		from, ends, rigid := len(found), 0, true
		seen[first], found = true, append(found, first)
		for i := from; i < len(found); i++ {
			v := found[i]
			ends, rigid = ends+k.vertices[v].Min()%2, rigid && hasOneParity(k.vertices[v])
			for _, id := range incidence.At(v) {
				if u := k.g.Edges[id].Other(v); prices[u].less(wide{}) {
					ends += k.copies(id) % 2
				} else if prices[u] == (wide{}) && !seen[u] && k.copies(id) > 0 {
					seen[u], found = true, append(found, u)
				}
			}
		}
		if rigid && ends%2 == 1 {
			odd = append(odd, slices.Clip(found[from:]))
		}
	}
	return odd
}
