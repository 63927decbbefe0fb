package graphio

import (
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// Instance is all that [ReadInstance] reads.
type Instance struct {
	Graph *graph.Graph
	// Tiebreaks has, for each name that was asked for, a weight for each edge.
	Tiebreaks [][]graph.Weight
	// Units has the unit of the graph's weights, and then that of each of Tiebreaks.
	Units []Unit
}

// Unit says how the numbers of a column or an attribute became whole weights.
type Unit struct {
	Tiebreak string  // the name that was asked for; empty for the graph's weights
	Decimals int     // as [graph.Graph.Decimals]
	Rounded  int     // how many numbers had more decimal places than that
	MaxError float64 // the most that rounding changed any of them
	// Coarse says that more was lost than the noise in the last digits of floats, so that
	// an optimum may not be one for the numbers in the file. A warning says so too.
	Coarse bool
}

func (r *reader) result() Instance {
	unit := func(name string, s decimal.Scaling) Unit {
		return Unit{name, s.Places, s.Rounded, s.MaxError, s.Coarse}
	}
	inst := Instance{Graph: r.Graph, Units: []Unit{unit("", r.Scaling)}}
	inst.Units[0].Decimals = r.Graph.Decimals
	for _, c := range r.Columns {
		inst.Tiebreaks, inst.Units = append(inst.Tiebreaks, c.Values), append(inst.Units, unit(c.Name, c.Scaling))
	}
	return inst
}
