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
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/proof"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

// Check confirms, without solving, that the edges are an optimal solution of g or, if c
// claims [Infeasible], that g has no solution; the edges are then ignored. An error that
// says otherwise matches [ErrRejected]. docs/certificate-format.md gives the cost.
func (c *Certificate) Check(g *graph.Graph, edges []graph.EdgeID) error {
	return c.CheckInstance(Instance{Graph: g, Minimize: c.Minimize()}, edges)
}

// CheckInstance is [Certificate.Check] for an optimum in the instance's direction, and in
// all its objectives and tiebreaks. For a solution with Times, call [Solution.Check].
func (c *Certificate) CheckInstance(inst Instance, edges []graph.EdgeID) error {
	if err := inst.validate(); err != nil {
		return err
	}
	return c.check(inst, choice{Edges: edges})
}

// check is CheckInstance for a valid instance.
func (c *Certificate) check(inst Instance, chosen choice) error {
	switch status := c.Status(); {
	case status == Unknown:
		return rejectf("there is no certificate")
	case status == Infeasible:
		return c.checkParts(Instance{Graph: inst.Graph, Minimize: c.file.Minimize}, choice{})
	case status == Feasible:
		return rejectf("the certificate is of a bound, not of an optimum")
	case c.file.Minimize != inst.Minimize:
		return rejectf("the certificate is for the opposite direction")
	case !slices.Equal(c.Objectives(), inst.order()):
		return rejectf("the certificate is for the objectives %v, not %v", c.Objectives(), inst.order())
	case c.file.Tiebreaks != len(inst.Tiebreaks):
		return rejectf("the number of tiebreaks is %d in the certificate, but %d in the instance", c.file.Tiebreaks, len(inst.Tiebreaks))
	}
	if _, err := verify(inst.Graph, chosen); err != nil {
		return err
	}
	if err := c.checkParts(inst.summed(inst.order(), inst.Tiebreaks, inst.worstGain(chosen)), chosen); err != nil {
		return err
	}
	if !slices.Contains(inst.Objectives, ByBottleneck) || len(chosen.Edges) == 0 {
		return nil
	}
	if err := c.file.Bottleneck.check(inst, chosen); err != nil {
		return fmt.Errorf("the proof of the bottleneck: %w", err)
	}
	return nil
}

// check confirms that no solution that is best in the objectives before the bottleneck has a
// better worst edge than the chosen one.
func (b *bottleneckProof) check(inst Instance, chosen choice) error {
	if b == nil {
		return rejectf("there is none")
	}
	rival := choice{Edges: b.Edges, Times: b.Times}
	if _, err := verify(inst.Graph, rival); err != nil {
		return err
	}
	if inst.worstGain(rival) > inst.worstGain(chosen) {
		return rejectf("its solution has a better worst edge")
	}
	optimum := Certificate{certificateFile{Version: certificateVersion, Steps: b.Steps, Parts: b.Parts}}
	return optimum.checkParts(inst.bettering(chosen), rival)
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
	order := c.Objectives()
	if len(order) > 1 || order[0] == ByBottleneck {
		return rejectf("a bound is of the weight or of the size")
	}
	return c.checkParts(Instance{Graph: g, Minimize: c.file.Minimize}.summed(order, nil, 0), choice{})
}

// checkParts checks the steps and the parts for an instance whose objectives are sums.
func (c *Certificate) checkParts(inst Instance, chosen choice) error {
	pieces, forced, err := c.pieces(inst, chosen)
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
			bound += part.Bound + part.choice().Weigh(p.Graph)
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
func (c *Certificate) pieces(inst Instance, chosen choice) ([]piece, graph.Weight, error) {
	if parts := c.file.Parts; len(parts) == 1 && parts[0].Vertices == nil {
		return []piece{{inst, chosen}}, 0, nil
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
	pieces, err := r.cutOut(c.file.Parts, inst, chosen.Counts(inst.Graph), !c.file.Infeasible)
	return pieces, r.forced, err
}

// checkPart checks that a part's proof says of it what c says of the instance, and holds.
func (c *Certificate) checkPart(part *certifiedPart, p piece) error {
	status := c.Status()
	if !part.isCoherent(status) {
		return rejectf("its fields do not go together")
	}
	if part.Proof != nil {
		if status == Feasible {
			p.chosen = part.choice()
		}
		return c.checkProofs(part, p)
	}
	var gains []graph.Weight
	switch {
	case part.Bound < -graph.MaxTotalWeight || part.Bound > graph.MaxTotalWeight:
		return rejectf("its bound is out of range")
	case status == Feasible:
		gains = []graph.Weight{p.sign() * part.Bound}
	case status == Optimal:
		gains = p.gains(p.chosen)
	}
	if part.Cases != nil {
		return checkCases(p.Instance, part, gains)
	}
	if copies.Count(p.Graph)-int64(len(p.Graph.Edges)) > mostAddedCopies {
		return rejectf("its capacities are too large for a derivation")
	}
	g, objectives := derivable(p.Instance, gains)
	return proof.Check(g, objectives, part.Derivation)
}

// isCoherent reports whether p has just one kind of proof, and only the fields that go with it.
func (p *certifiedPart) isCoherent(claim Status) bool {
	hasSolution := p.Edges != nil || p.Times != nil
	switch {
	case p.Kept != nil && p.Cases == nil:
		return false
	case p.Proof != nil:
		return p.Derivation == nil && p.Cases == nil && p.Bound == 0 && (!hasSolution || claim == Feasible)
	case (p.Derivation == nil) == (p.Cases == nil):
		return false
	}
	return p.Ties == nil && !hasSolution && (p.Bound == 0 || claim == Feasible)
}

// mostAddedCopies caps the memory that checking a derivation takes beyond the instance's size.
const mostAddedCopies = 1 << 22

// derivable returns the columns and the objectives of a derivation that no solution passes
// some gains or, if they are nil, that there is none.
func derivable(inst Instance, gains []graph.Weight) (*graph.Graph, []proof.Objective) {
	g := &graph.Graph{Domains: inst.Graph.Domains, Groups: inst.Graph.Groups}
	objectives := make([]proof.Objective, len(gains))
	for j, gain := range gains {
		objectives[j].Total = int64(gain)
	}
	for id, e := range inst.Graph.Edges {
		for range copies.Of(inst.Graph, graph.EdgeID(id)) {
			g.Edges = append(g.Edges, e)
			for j := range objectives {
				weight := e.Weight
				if j > 0 {
					weight = inst.Tiebreaks[j-1][id]
				}
				objectives[j].Weights = append(objectives[j].Weights, int64(inst.sign()*weight))
			}
		}
	}
	if gains == nil { // every solution beats this total
		return g, []proof.Objective{{Weights: make([]int64, len(g.Edges)), Total: -1}}
	}
	return g, objectives
}

// checkProofs checks a part's proof, and its ties if it has any.
func (c *Certificate) checkProofs(part *certifiedPart, p piece) error {
	if part.Ties == nil {
		return c.checkProof(part.Proof, p)
	}
	tiebreaks := p.Tiebreaks
	if len(part.Ties) != len(tiebreaks) {
		return rejectf("it needs one proof for each tiebreak")
	}
	p.Tiebreaks = nil
	if err := c.checkProof(part.Proof, p); err != nil {
		return err
	}
	for j, tie := range part.Ties {
		weights := slices.Clone(tiebreaks[j])
		for id, e := range p.Graph.Edges {
			if tie.Scale < 1 || max(e.Weight, -e.Weight) > graph.MaxWeight/tie.Scale {
				return rejectf("the scale of tiebreak %d is out of range", j+1)
			}
			weights[id] += tie.Scale * e.Weight
		}
		p.Graph = reweighed(p.Graph, weights)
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
	return checkFactorProof(given, p.Instance, p.chosen)
}

// checkFactorProof confirms a barrier, or that the chosen edges are best in the weight and
// the tiebreaks.
func checkFactorProof(given *factor.Certificate, inst Instance, chosen choice) error {
	opts := factor.Options{Minimize: inst.Minimize}
	if given.Barrier != nil && chosen.Times == nil {
		return given.Check(inst.Graph, chosen.Edges, opts)
	}
	weight, err := verify(inst.Graph, chosen)
	if err != nil {
		return err
	}
	sol := factor.Solution{Edges: chosen.Edges, Times: chosen.Times, Weight: weight, Certificate: given}
	return sol.Check(inst.Graph, opts, inst.Tiebreaks...)
}
