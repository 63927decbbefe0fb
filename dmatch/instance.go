package dmatch

import (
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// Instance is a graph with its degree constraints, and what to optimise.
type Instance struct {
	Graph *graph.Graph
	// Minimize asks for the lightest solution instead of the heaviest.
	Minimize bool
	// Tiebreaks are further objectives, which follow Objectives, each with one weight for each edge.
	// Among the solutions that are best so far, each in turn is optimised
	// exactly, in the same direction as the graph's own weights. They obey the
	// same limits as those.
	Tiebreaks [][]graph.Weight
	// Objectives say what makes a solution better, the most important first and each at
	// most once. None stands for [ByWeight] alone.
	Objectives []Objective
}

func (inst Instance) validate() error {
	if err := inst.Graph.Validate(); err != nil {
		return err
	}
	for i, o := range inst.Objectives {
		if !objectiveNames.Has(o) {
			return unsupportedf("there is no objective %d", int(o))
		}
		if slices.Contains(inst.Objectives[:i], o) {
			return unsupportedf("the objective %v is given twice", o)
		}
	}
	for i, weights := range inst.Tiebreaks {
		if len(weights) != len(inst.Graph.Edges) {
			return fmt.Errorf("%w: tiebreak %d has %d weights for %d edges", graph.ErrInvalid, i, len(weights), len(inst.Graph.Edges))
		}
		if err := reweighed(inst.Graph, weights).Validate(); err != nil {
			return fmt.Errorf("tiebreak %d: %w", i, err)
		}
	}
	return nil
}

// sign turns a weight into a gain, of which more is better, and back.
func (inst Instance) sign() graph.Weight {
	if inst.Minimize {
		return -1
	}
	return 1
}
