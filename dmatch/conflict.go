package dmatch

import "github.com/gfactor/gfactor/graph"

// Conflict is a set of vertices and groups whose domains cannot all be met,
// even if every other vertex and group may have any degree.
type Conflict struct {
	// Vertices are in increasing order.
	Vertices []graph.Vertex
	// Groups are indices into [graph.Graph.Groups], in increasing order.
	Groups []int
	// Minimal reports that the conflict is known to vanish without any one of
	// its members.
	Minimal bool
}
