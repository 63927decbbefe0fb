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
	vertices, okVertices := signs(len(k.vertices), b.Short, b.Full)
	groups, okGroups := signs(len(k.groups), b.ShortGroups, b.FullGroups)
	if !okVertices || !okGroups {
		return rejected("its barrier lists a vertex or group twice, or one that does not exist")
	}
	prices, most := k.price(vertices, groups)
	for v, y := range vertices {
		most = most.plus(product(y, favoured(k.vertices[v], y)))
	}
	for _, e := range k.g.Edges {
		most = most.plus(wide{}.max(wide{}.minus(prices[e.U]).minus(prices[e.V])))
	}
	if !most.less(widen(k.countOddComponents(prices))) {
		return rejected("its barrier leaves room for a solution")
	}
	return nil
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

// countOddComponents counts the components of unpriced vertices that parity
// forbids to take all their edges to short vertices and none to full ones.
func (k *checker) countOddComponents(prices []wide) (count int64) {
	incidence, seen := k.g.Incidence(), make([]bool, len(prices))
	var stack []graph.Vertex
	for first := range graph.Vertex(len(prices)) {
		if seen[first] || prices[first] != (wide{}) {
			continue
		}
		seen[first], stack = true, append(stack, first)
		ends, rigid := 0, true
		for len(stack) > 0 {
			v := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			ends, rigid = ends+k.vertices[v].Min(), rigid && hasOneParity(k.vertices[v])
			for _, id := range incidence.At(v) {
				if u := k.g.Edges[id].Other(v); prices[u].less(wide{}) {
					ends++
				} else if prices[u] == (wide{}) && !seen[u] {
					seen[u], stack = true, append(stack, u)
				}
			}
		}
		if rigid && ends%2 == 1 {
			count++
		}
	}
	return count
}
