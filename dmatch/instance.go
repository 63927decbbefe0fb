package dmatch

import "github.com/gfactor/gfactor/graph"

// Instance is a graph with its degree constraints, and what to optimise.
type Instance struct {
	Graph *graph.Graph
	// Minimize asks for the lightest solution instead of the heaviest.
	Minimize bool
	// Tiebreaks are further objectives, each with one weight for each edge.
	// Among the solutions that are best so far, each in turn is optimised
	// exactly, in the same direction as the graph's own weights.
	Tiebreaks [][]graph.Weight
}
