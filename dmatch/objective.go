package dmatch

// What the objectives mean, and how they become sums of weights, which are all that the
// engines and the proofs know.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/enum"
)

// Objective is one way in which a solution can be better than another.
type Objective int

// The objectives.
const (
	// ByWeight prefers the heavier solution, or the lighter when minimising.
	ByWeight Objective = iota
	// BySize prefers more edges, each counted as often as it is used, even when minimising.
	BySize
	// ByBottleneck prefers the solution whose lightest edge is heavier or, when minimising,
	// whose heaviest edge is lighter. No solution is better in this than the empty one.
	ByBottleneck
)

var objectiveNames = enum.Names[Objective]{"weight", "size", "bottleneck"}

// String returns "weight", "size" or "bottleneck".
func (o Objective) String() string { return objectiveNames.Of(o) }

// MarshalText writes o as [Objective.String] does.
func (o Objective) MarshalText() ([]byte, error) { return []byte(o.String()), nil }

// UnmarshalText reads what [Objective.String] writes.
func (o *Objective) UnmarshalText(text []byte) error { return objectiveNames.Parse(text, o) }

// noEdge is the worst gain of the empty solution, which is better than that of any edge.
const noEdge = graph.MaxWeight + 1

// order returns the objectives, of which there is at least one.
func (inst Instance) order() []Objective {
	if len(inst.Objectives) == 0 {
		return []Objective{ByWeight}
	}
	return inst.Objectives
}

// isByWeight reports whether the weight is the only objective, tiebreaks aside.
func (inst Instance) isByWeight() bool { return slices.Equal(inst.order(), []Objective{ByWeight}) }

func (inst Instance) withoutBottleneck() []Objective {
	return slices.DeleteFunc(slices.Clone(inst.order()), func(o Objective) bool { return o == ByBottleneck })
}

// worstGain returns the least gain of a chosen edge, or noEdge.
func (inst Instance) worstGain(c choice) graph.Weight {
	worst, sign := noEdge, inst.sign()
	for _, id := range c.Edges {
		worst = min(worst, sign*inst.Graph.Edges[id].Weight)
	}
	return worst
}

// worstWeight returns what [Solution.Worst] holds.
func (inst Instance) worstWeight(c choice) graph.Weight {
	if len(c.Edges) == 0 {
		return 0
	}
	return inst.sign() * inst.worstGain(c)
}

// gains returns what a solution attains in each objective and then each tiebreak. More is
// better, so that [slices.Compare] ranks solutions.
func (inst Instance) gains(c choice) (gains []graph.Weight) {
	for _, o := range inst.order() {
		switch o {
		case ByWeight:
			gains = append(gains, inst.sign()*c.Weigh(inst.Graph))
		case BySize:
			gains = append(gains, graph.Weight(c.Size()))
		case ByBottleneck:
			gains = append(gains, inst.worstGain(c))
		}
	}
	for _, weights := range inst.Tiebreaks {
		gains = append(gains, inst.sign()*c.Total(weights))
	}
	return gains
}

// summed returns the instance whose weights and tiebreaks are some objectives of inst, and then
// some tiebreaks. The bottleneck becomes a loss of 1 for each use of an edge that gains less
// than floor. Without any objective the weights are 0. The result maximises, unless the
// weight stays first.
func (inst Instance) summed(order []Objective, tiebreaks [][]graph.Weight, floor graph.Weight) Instance {
	g, sums := inst.Graph, Instance{Graph: inst.Graph}
	keepsWeights := len(order) > 0 && order[0] == ByWeight
	if keepsWeights {
		sums.Minimize, order = inst.Minimize, order[1:]
	}
	for _, o := range order {
		weights := make([]graph.Weight, len(g.Edges))
		for id, e := range g.Edges {
			weights[id] = sums.sign() * o.gainOf(inst.sign()*e.Weight, floor)
		}
		sums.Tiebreaks = append(sums.Tiebreaks, weights)
	}
	for _, weights := range tiebreaks {
		if sums.Minimize != inst.Minimize {
			weights = slices.Clone(weights)
			for id := range weights {
				weights[id] = -weights[id]
			}
		}
		sums.Tiebreaks = append(sums.Tiebreaks, weights)
	}
	if keepsWeights {
		return sums
	}
	if len(sums.Tiebreaks) == 0 {
		sums.Tiebreaks = [][]graph.Weight{make([]graph.Weight, len(g.Edges))}
	}
	sums.Graph, sums.Tiebreaks = reweighed(g, sums.Tiebreaks[0]), sums.Tiebreaks[1:]
	sums.Graph.Decimals = 0
	return sums
}

// gainOf returns what one use of an edge adds to the sum that stands for o.
func (o Objective) gainOf(gain, floor graph.Weight) graph.Weight {
	switch {
	case o == ByWeight:
		return gain
	case o == BySize:
		return 1
	case gain < floor:
		return -1
	}
	return 0
}

// bettering returns the sums up to the bottleneck, in which only a better worst edge than the
// chosen one avoids a loss.
func (inst Instance) bettering(chosen choice) Instance {
	last := slices.Index(inst.Objectives, ByBottleneck)
	return inst.summed(inst.Objectives[:last+1], nil, inst.worstGain(chosen)+1)
}
