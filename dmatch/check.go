package dmatch

// The checker of certificates. It shares no code with the simplification.
//
// It replays the steps, each of which must leave a row's free edges no choice,
// so that every solution agrees with them. It then cuts out the listed parts,
// which no free edge and no listed group may leave. A group that no part lists
// is ignored, which can only add solutions. So if the parts hold every free edge
// and the factor engine's checker accepts each, the solution is optimal; and if
// it accepts that one part has no solution, the instance has none.

import (
	"fmt"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// Check confirms, in near-linear time and without solving, that the edges are an
// optimal solution of g or, if c claims [Infeasible], that g has no solution; the
// edges are then ignored. An error that says otherwise matches [ErrRejected].
func (c *Certificate) Check(g *graph.Graph, edges []graph.EdgeID) error {
	if err := g.Validate(); err != nil {
		return err
	}
	if c.Status() == Unknown {
		return rejectf("there is no certificate")
	}
	if c.file.Infeasible {
		edges = nil
	} else if _, err := verify(g, edges); err != nil {
		return err
	}
	if parts := c.file.Parts; len(parts) == 1 && parts[0].Vertices == nil {
		return c.checkProof(parts[0].Proof, g, edges)
	}
	r := newReplay(g)
	for i, row := range c.file.Steps {
		if err := r.step(row); err != nil {
			return fmt.Errorf("step %d of the certificate: %w", i+1, err)
		}
	}
	if c.file.Infeasible && len(c.file.Parts) == 0 {
		return r.checkStuck()
	}
	pieces, err := r.cutOut(c.file.Parts, byEdge(g, edges), !c.file.Infeasible)
	if err != nil {
		return err
	}
	for i, piece := range pieces {
		if err := c.checkProof(c.file.Parts[i].Proof, &piece.Graph, piece.chosen); err != nil {
			return fmt.Errorf("part %d of the certificate: %w", i+1, err)
		}
	}
	return nil
}

// checkProof checks that a proof says of g what c says of the instance, and holds.
func (c *Certificate) checkProof(proof *factor.Certificate, g *graph.Graph, edges []graph.EdgeID) error {
	if proof == nil || (proof.Barrier != nil) != c.file.Infeasible {
		return rejectf("the proof is not of what the certificate claims")
	}
	if err := proof.Check(g, edges, factor.Options{Minimize: c.file.Minimize}); err != nil {
		return rejectf("%w", err)
	}
	return nil
}

// replay is an instance with the edges that the steps so far have fixed.
type replay struct {
	g           *graph.Graph
	incidence   graph.Incidence
	fixed       []bool // by edge
	taken, free []int  // by vertex: edge ends that are forced, and not fixed
	stepped     []bool // by row
}

func newReplay(g *graph.Graph) *replay {
	n := g.Order()
	r := &replay{g, g.Incidence(), make([]bool, len(g.Edges)), make([]int, n), make([]int, n), make([]bool, n+len(g.Groups))}
	for v := range r.free {
		r.free[v] = len(r.incidence.At(graph.Vertex(v)))
	}
	return r
}

// left returns a row's vertices, the sums that it allows their free edges, and
// the greatest sum that those can reach.
func (r *replay) left(row int) (members []graph.Vertex, allowed graph.Domain, free int) {
	if row < r.g.Order() {
		members, allowed = []graph.Vertex{graph.Vertex(row)}, r.g.Domains[row]
	} else {
		group := r.g.Groups[row-r.g.Order()]
		members, allowed = group.Members, group.Domain
	}
	taken := 0
	for _, v := range members {
		taken, free = taken+r.taken[v], free+r.free[v]
	}
	return members, allowed.Within(taken, taken+free).Minus(taken), free
}

// step fixes the free edges of a row that allows only none of them, or only all.
func (r *replay) step(row int) error {
	if row < 0 || row >= len(r.stepped) || r.stepped[row] {
		return rejectf("row %d does not exist, or comes twice", row)
	}
	r.stepped[row] = true
	members, allowed, free := r.left(row)
	all := allowed == graph.Exactly(free)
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
			for _, end := range [2]graph.Vertex{r.g.Edges[id].U, r.g.Edges[id].V} {
				r.free[end]--
				if all {
					r.taken[end]++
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
	graph.Graph
	chosen []graph.EdgeID
}

// cutOut builds the parts. If cover is set, they must hold every free edge.
func (r *replay) cutOut(parts []certifiedPart, chosen []bool, cover bool) ([]piece, error) {
	g := r.g
	pieces := make([]piece, len(parts))
	partOf := make([]int, g.Order()) // from 1
	local := make([]graph.Vertex, g.Order())
	used := make([]bool, len(g.Groups))
	for i, part := range parts {
		for _, v := range part.Vertices {
			if v < 0 || int(v) >= g.Order() || partOf[v] != 0 {
				return nil, rejectf("the certificate's vertex %d does not exist, or comes twice", v)
			}
			_, allowed, _ := r.left(int(v))
			partOf[v], local[v] = i+1, pieces[i].AddVertex(g.Name(v), allowed)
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
			pieces[i].Groups = append(pieces[i].Groups, group)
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
		inPart := p.AddEdge(local[e.U], local[e.V], e.Weight)
		if chosen[id] {
			p.chosen = append(p.chosen, inPart)
		}
	}
	for i := range pieces {
		pieces[i].Decimals = g.Decimals
	}
	return pieces, nil
}
