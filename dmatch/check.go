package dmatch

// The checker of certificates. It shares no code with the simplification.
//
// It replays the steps, each of which must leave a row's free edges no choice,
// so that every solution agrees with them. It then cuts out the listed parts,
// which no free edge and no listed group may leave. A group that no part lists
// is ignored, which can only add solutions. So if the parts hold every free edge,
// their optima and their bounds add up; and if one part has no solution, the
// instance has none. The factor engine's checker takes a part's proof, and package
// proof its derivation.

import (
	"fmt"
	"math"

	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
)

// Check confirms, without solving, that the edges are an optimal solution of g or, if c
// claims [Infeasible], that g has no solution; the edges are then ignored. An error that
// says otherwise matches [ErrRejected]. docs/certificate-format.md gives the cost.
func (c *Certificate) Check(g *graph.Graph, edges []graph.EdgeID) error {
	return c.CheckInstance(Instance{Graph: g, Minimize: c.Minimize()}, edges)
}

// CheckInstance is [Certificate.Check] for an optimum in the instance's direction, and in
// all its tiebreaks.
func (c *Certificate) CheckInstance(inst Instance, edges []graph.EdgeID) error {
	if err := inst.validate(); err != nil {
		return err
	}
	switch status := c.Status(); {
	case status == Unknown:
		return rejectf("there is no certificate")
	case status == Infeasible:
		return c.checkParts(Instance{Graph: inst.Graph}, nil)
	case status == Feasible:
		return rejectf("the certificate is of a bound, not of an optimum")
	case c.file.Minimize != inst.Minimize:
		return rejectf("the certificate is for the opposite direction")
	case c.file.Tiebreaks != len(inst.Tiebreaks):
		return rejectf("the number of tiebreaks is %d in the certificate, but %d in the instance", c.file.Tiebreaks, len(inst.Tiebreaks))
	}
	if _, err := verify(inst.Graph, edges); err != nil {
		return err
	}
	return c.checkParts(inst, edges)
}

// CheckBound confirms, without solving, that no solution of g is beyond
// [Certificate.Bound]. An error that says otherwise matches [ErrRejected].
func (c *Certificate) CheckBound(g *graph.Graph) error {
	if err := g.Validate(); err != nil {
		return err
	}
	if c.Status() != Feasible {
		return rejectf("there is no certificate of a bound")
	}
	return c.checkParts(Instance{Graph: g, Minimize: c.file.Minimize}, nil)
}

func (c *Certificate) checkParts(inst Instance, edges []graph.EdgeID) error {
	pieces, forced, err := c.pieces(inst, edges)
	if err != nil {
		return err
	}
	bound := forced
	for i, p := range pieces {
		part := &c.file.Parts[i]
		if err := c.checkPart(part, p); err != nil {
			return rejectf("part %d of the certificate: %w", i+1, err)
		}
		if c.Status() == Feasible {
			bound += part.Bound + weigh(&p.Graph, part.Edges)
		}
		if bound < -2*graph.MaxTotalWeight || bound > 2*graph.MaxTotalWeight {
			return rejectf("the bounds of the certificate's parts are out of range")
		}
	}
	if claimed, ok := c.Bound(); ok && claimed != bound {
		return rejectf("the certificate claims the bound %s, but its parts add up to %s", inst.Graph.FormatWeight(claimed), inst.Graph.FormatWeight(bound))
	}
	return nil
}

// pieces replays the steps, and returns the parts and the weight of the forced edges.
func (c *Certificate) pieces(inst Instance, edges []graph.EdgeID) ([]piece, graph.Weight, error) {
	if parts := c.file.Parts; len(parts) == 1 && parts[0].Vertices == nil {
		return []piece{{*inst.Graph, inst.Tiebreaks, edges}}, 0, nil
	}
	r := newReplay(inst.Graph)
	for i, row := range c.file.Steps {
		if err := r.step(row); err != nil {
			return nil, 0, fmt.Errorf("step %d of the certificate: %w", i+1, err)
		}
	}
	if c.file.Infeasible && len(c.file.Parts) == 0 {
		return nil, 0, r.checkStuck()
	}
	pieces, err := r.cutOut(c.file.Parts, inst.Tiebreaks, byEdge(inst.Graph, edges), !c.file.Infeasible)
	return pieces, r.forced, err
}

// checkPart checks that a part's proof says of it what c says of the instance, and holds.
func (c *Certificate) checkPart(part *certifiedPart, p piece) error {
	status, hasProof := c.Status(), part.Proof != nil
	hasDerivation, hasCases := part.Derivation != nil, part.Cases != nil
	if hasProof == (hasDerivation || hasCases) || hasCases && (hasDerivation || len(p.tiebreaks) > 0) || part.Ties != nil && !hasProof ||
		part.Edges != nil && (status != Feasible || !hasProof) || part.Bound != 0 && (status != Feasible || hasProof) {
		return rejectf("its fields do not go together")
	}
	if hasProof {
		if status == Feasible {
			p.chosen = part.Edges
		}
		return c.checkProofs(part, p)
	}
	sign := Instance{Minimize: c.file.Minimize}.sign()
	objectives := objectivesOf(&p.Graph, p.tiebreaks, sign, p.chosen)
	switch {
	case status == Infeasible && hasCases:
		objectives[0].Total = math.MinInt64
	case status == Infeasible:
		objectives[0] = anySolution(&p.Graph)
	case part.Bound < -graph.MaxTotalWeight || part.Bound > graph.MaxTotalWeight:
		return rejectf("its bound is out of range")
	case status == Feasible:
		objectives[0].Total = int64(sign * part.Bound)
	}
	if hasCases {
		return checkCases(&p.Graph, part.Cases, c.file.Minimize, graph.Weight(objectives[0].Total))
	}
	return proof.Check(&p.Graph, objectives, part.Derivation)
}

// anySolution returns an objective whose total every solution beats.
func anySolution(g *graph.Graph) proof.Objective {
	return proof.Objective{Weights: make([]int64, len(g.Edges)), Total: -1}
}

// objectivesOf returns the weights and the tiebreaks as gains, with the chosen edges' totals.
func objectivesOf(g *graph.Graph, tiebreaks [][]graph.Weight, sign graph.Weight, chosen []graph.EdgeID) []proof.Objective {
	objectives := make([]proof.Objective, 1+len(tiebreaks))
	for j := range objectives {
		o := &objectives[j]
		for id, e := range g.Edges {
			if j > 0 {
				e.Weight = tiebreaks[j-1][id]
			}
			o.Weights = append(o.Weights, int64(sign*e.Weight))
		}
		for _, id := range chosen {
			o.Total += o.Weights[id]
		}
	}
	return objectives
}

// checkProofs checks a part's proof for its weights, and then those for its tiebreaks.
func (c *Certificate) checkProofs(part *certifiedPart, p piece) error {
	if len(part.Ties) != len(p.tiebreaks) {
		return rejectf("it needs one proof for each tiebreak")
	}
	if err := c.checkProof(part.Proof, p); err != nil {
		return err
	}
	for j, tie := range part.Ties {
		before := p.Edges
		p.Edges = make([]graph.Edge, len(before))
		for id, e := range before {
			if tie.Scale < 1 || max(e.Weight, -e.Weight) > graph.MaxWeight/tie.Scale {
				return rejectf("the scale of tiebreak %d is out of range", j+1)
			}
			p.Edges[id] = graph.Edge{U: e.U, V: e.V, Weight: tie.Scale*e.Weight + p.tiebreaks[j][id]}
		}
		if err := c.checkProof(tie.Proof, p); err != nil {
			return fmt.Errorf("tiebreak %d: %w", j+1, err)
		}
	}
	return nil
}

func (c *Certificate) checkProof(given *factor.Certificate, p piece) error {
	if given == nil || (given.Barrier != nil) != c.file.Infeasible {
		return rejectf("the proof is not of what the certificate claims")
	}
	return given.Check(&p.Graph, p.chosen, factor.Options{Minimize: c.file.Minimize})
}

// replay is an instance with the edges that the steps so far have fixed.
type replay struct {
	g           *graph.Graph
	incidence   graph.Incidence
	fixed       []bool // by edge
	taken, free []int  // by vertex: edge ends that are forced, and not fixed
	stepped     []bool // by row
	forced      graph.Weight
}

func newReplay(g *graph.Graph) *replay {
	n := g.Order()
	r := &replay{g, g.Incidence(), make([]bool, len(g.Edges)), make([]int, n), make([]int, n), make([]bool, n+len(g.Groups)), 0}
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
			if all {
				r.forced += r.g.Edges[id].Weight
			}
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
	tiebreaks [][]graph.Weight
	chosen    []graph.EdgeID
}

// cutOut builds the parts. If cover is set, they must hold every free edge.
func (r *replay) cutOut(parts []certifiedPart, tiebreaks [][]graph.Weight, chosen []bool, cover bool) ([]piece, error) {
	g := r.g
	pieces := make([]piece, len(parts))
	partOf := make([]int, g.Order()) // from 1
	local := make([]graph.Vertex, g.Order())
	used := make([]bool, len(g.Groups))
	for i, part := range parts {
		pieces[i].Decimals, pieces[i].tiebreaks = g.Decimals, make([][]graph.Weight, len(tiebreaks))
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
		for j, weights := range tiebreaks {
			p.tiebreaks[j] = append(p.tiebreaks[j], weights[id])
		}
		if chosen[id] {
			p.chosen = append(p.chosen, inPart)
		}
	}
	return pieces, nil
}
