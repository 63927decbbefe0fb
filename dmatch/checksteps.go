package dmatch

// The checker's replay of the steps, and the parts that they leave.

import (
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

// replay is an instance with the edges that the steps so far have fixed.
type replay struct {
	g           *graph.Graph
	incidence   graph.Incidence
	fixed       []bool  // by edge
	taken, free []int64 // by vertex: the capacities of the edge ends that are forced, and not fixed
	stepped     []bool  // by row
	forced      graph.Weight
}

// newReplay starts with the edges of capacity 0 left out.
func newReplay(g *graph.Graph) *replay {
	n := g.Order()
	r := &replay{
		g: g, incidence: g.Incidence(), fixed: make([]bool, len(g.Edges)),
		taken: make([]int64, n), free: make([]int64, n), stepped: make([]bool, n+len(g.Groups)),
	}
	for id, e := range g.Edges {
		capacity := int64(g.Capacity(graph.EdgeID(id)))
		r.fixed[id] = capacity == 0
		r.free[e.U] += capacity
		r.free[e.V] += capacity
	}
	return r
}

// left returns a row's vertices, the sums that it allows their free edges, and
// the greatest sum that those can reach.
func (r *replay) left(row int) (members []graph.Vertex, allowed graph.Domain, free int64) {
	if row < r.g.Order() {
		members, allowed = []graph.Vertex{graph.Vertex(row)}, r.g.Domains[row]
	} else {
		group := r.g.Groups[row-r.g.Order()]
		members, allowed = group.Members, group.Domain
	}
	var taken int64
	for _, v := range members {
		taken, free = taken+r.taken[v], free+r.free[v]
	}
	return members, allowed.Within(capped(taken), capped(taken+free)).Minus(capped(taken)), free
}

// step fixes the free edges of a row that allows only none of them, or only all.
func (r *replay) step(row int) error {
	if row < 0 || row >= len(r.stepped) || r.stepped[row] {
		return rejectf("row %d does not exist, or comes twice", row)
	}
	r.stepped[row] = true
	members, allowed, free := r.left(row)
	all := !allowed.IsEmpty() && allowed == graph.Exactly(capped(free))
	if !all && allowed != graph.Exactly(0) {
		return rejectf("row %d allows its free edges the sums %v, so it decides nothing", row, allowed)
	}
	for _, v := range members {
		if r.free[v] == 0 {
			continue
		}
		for _, id := range r.incidence.At(v) {
			if r.fixed[id] {
				continue
			}
			r.fixed[id] = true
			capacity := int64(r.g.Capacity(id))
			if all {
				r.forced += graph.Weight(capacity) * r.g.Edges[id].Weight
			}
			for _, end := range [2]graph.Vertex{r.g.Edges[id].U, r.g.Edges[id].V} {
				r.free[end] -= capacity
				if all {
					r.taken[end] += capacity
				}
			}
		}
	}
	return nil
}

// checkStuck confirms that some row can no longer be met.
func (r *replay) checkStuck() error {
	for row := range r.stepped {
		if _, allowed, _ := r.left(row); allowed.IsEmpty() {
			return nil
		}
	}
	return rejectf("the certificate's steps end in no contradiction")
}

// piece is a part as an instance of its own, with its share of the solution.
type piece struct {
	Instance
	chosen choice
}

// cutOut builds the parts. If cover is set, they must hold every free edge.
func (r *replay) cutOut(parts []certifiedPart, inst Instance, chosen copies.Counts, cover bool) ([]piece, error) {
	g := r.g
	pieces := make([]piece, len(parts))
	partOf := make([]int, g.Order()) // from 1
	local := make([]graph.Vertex, g.Order())
	used := make([]bool, len(g.Groups))
	for i, part := range parts {
		own := &graph.Graph{Decimals: g.Decimals}
		pieces[i].Graph, pieces[i].Minimize = own, inst.Minimize
		pieces[i].Tiebreaks = make([][]graph.Weight, len(inst.Tiebreaks))
		for _, v := range part.Vertices {
			if v < 0 || int(v) >= g.Order() || partOf[v] != 0 {
				return nil, rejectf("the certificate's vertex %d does not exist, or comes twice", v)
			}
			_, allowed, _ := r.left(int(v))
			partOf[v], local[v] = i+1, own.AddVertex(g.Name(v), allowed)
		}
		for _, index := range part.Groups {
			if index < 0 || index >= len(g.Groups) || used[index] {
				return nil, rejectf("the certificate's group %d does not exist, or comes twice", index)
			}
			used[index] = true
			members, allowed, _ := r.left(g.Order() + index)
			group := graph.Group{Name: g.Groups[index].Name, Domain: allowed}
			for _, v := range members {
				if r.free[v] == 0 {
					continue
				}
				if partOf[v] != i+1 {
					return nil, rejectf("%s leaves its part of the certificate", groupName(g, index))
				}
				group.Members = append(group.Members, local[v])
			}
			own.Groups = append(own.Groups, group)
		}
	}
	for id, e := range g.Edges {
		if r.fixed[id] || !cover && partOf[e.U] == 0 && partOf[e.V] == 0 {
			continue
		}
		if partOf[e.U] != partOf[e.V] || partOf[e.U] == 0 {
			return nil, rejectf("edge %d (%q to %q) lies in no one part of the certificate", id, g.Name(e.U), g.Name(e.V))
		}
		p := &pieces[partOf[e.U]-1]
		inPart := p.Graph.AddEdge(local[e.U], local[e.V], e.Weight)
		p.Graph.SetCapacity(inPart, g.Capacity(graph.EdgeID(id)))
		for j, weights := range inst.Tiebreaks {
			p.Tiebreaks[j] = append(p.Tiebreaks[j], weights[id])
		}
		p.chosen.Add(inPart, int(chosen[id]))
	}
	return pieces, nil
}
