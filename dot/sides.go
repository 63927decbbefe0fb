package dot

import (
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

// sides splits a bipartite graph into applicants on the left and posts on the
// right. It declines a large graph whose sides play no different roles, such as a
// grid, which only looks like itself in a free layout.
func sides(g *graph.Graph, incidence graph.Incidence) (right []bool, ok bool) {
	colouring := unionfind.NewColouring[graph.Vertex](g.Order())
	for _, e := range g.Edges {
		if !colouring.Join(e.U, e.V, true) {
			return nil, false
		}
	}
	right = make([]bool, g.Order())
	hasRoles := false
	for component, opposite := range colouring.Components() {
		for i, v := range component {
			right[v] = opposite[i]
		}
		hasRoles = orient(g, incidence, component, right) || hasRoles
	}
	return right, len(g.Edges) > 0 && (hasRoles || g.Order() <= mostLabelled)
}

// orient turns a component so that the side with the larger domains is on the
// right, or else the side that its edges name second. It reports whether the sides
// differ in their domains, or all edges run the same way.
func orient(g *graph.Graph, incidence graph.Incidence, component []graph.Vertex, right []bool) (hasRoles bool) {
	if v := component[0]; len(component) == 1 {
		right[v] = g.Domains[v].Max() > 1
		return false
	}
	var count, room, tails [2]float64 // left, right
	for _, v := range component {
		side := 0
		if right[v] {
			side = 1
		}
		count[side]++
		room[side] += float64(min(g.Domains[v].Max(), g.Order()))
		for _, id := range incidence.At(v) {
			if g.Edges[id].U == v {
				tails[side]++
			}
		}
	}
	leftRoom, rightRoom := room[0]/count[0], room[1]/count[1]
	if leftRoom > rightRoom || leftRoom == rightRoom && tails[1] > tails[0] {
		for _, v := range component {
			right[v] = !right[v]
		}
	}
	return max(leftRoom, rightRoom) > 1.2*min(leftRoom, rightRoom) || min(tails[0], tails[1]) == 0
}
