package factor

// The decompositions of Gallai and Edmonds and of Dulmage and Mendelsohn, and König's cover.
//
// Each is one solve for a largest matching, and then the alternating forest of that matching
// (decomposition_forest.go). Its outer vertices are those that some largest matching misses,
// and its inner ones are their other neighbours. In a bipartite graph, the strong components
// of what it does not reach are the square blocks (decomposition_blocks.go).
//
// Source: Lovász and Plummer, Matching Theory, chapters 3 and 4.

import (
	"context"
	"errors"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// GallaiEdmondsParts divides the vertices of a graph by what its largest matchings do with
// them. The parts are the same for all of those matchings. Each list is in increasing order.
type GallaiEdmondsParts struct {
	// Deficient holds the vertices that some largest matching misses, the set D, by connected
	// component and in the order of their lowest vertices. Without any one of its vertices,
	// a component has a perfect matching.
	Deficient [][]graph.Vertex
	// Adjacent holds their other neighbours, the set A. Every largest matching matches them
	// into distinct components, and misses len(Deficient) - len(Adjacent) vertices.
	Adjacent []graph.Vertex
	// Covered holds the rest, the set C. Every largest matching matches them to each other.
	Covered []graph.Vertex
	// Matching is one largest matching.
	Matching []graph.EdgeID
}

// GallaiEdmonds returns the Gallai–Edmonds decomposition of g, for about the cost of one solve.
//
// It is about plain matchings, so weights, domains and groups play no part. An edge of capacity 0
// is absent, any other counts once, and loops are never matched. The error matches
// [graph.ErrInvalid] or that of ctx.
func GallaiEdmonds(ctx context.Context, g *graph.Graph) (GallaiEdmondsParts, error) {
	if err := g.Validate(); err != nil {
		return GallaiEdmondsParts{}, err
	}
	f, err := growAlternatingForest(ctx, g)
	if err != nil {
		return GallaiEdmondsParts{}, err
	}
	parts := GallaiEdmondsParts{Matching: f.matching}
	component := make([]int32, g.Order()) // by base: its place in Deficient, from 1
	for v := range graph.Vertex(g.Order()) {
		switch f.labels[v] {
		case outerVertex:
			at := &component[f.baseOf(v)]
			if *at == 0 {
				parts.Deficient = append(parts.Deficient, nil)
				*at = int32(len(parts.Deficient))
			}
			parts.Deficient[*at-1] = append(parts.Deficient[*at-1], v)
		case innerVertex:
			parts.Adjacent = append(parts.Adjacent, v)
		default:
			parts.Covered = append(parts.Covered, v)
		}
	}
	return parts, nil
}

// Block is some rows and columns of a bipartite graph.
type Block struct{ Rows, Columns []graph.Vertex }

// DulmageMendelsohnParts puts a bipartite graph into block upper triangular form. In the order
// Wide, Square, Tall, no edge joins a row to a column of an earlier block.
type DulmageMendelsohnParts struct {
	// Wide is the underdetermined part: the columns that some largest matching misses, and
	// their rows. Both are in increasing order.
	Wide Block
	// Square is the rest, in the smallest blocks that the form allows. Each edge within one is
	// in some largest matching. Rows are in increasing order, and each has its mate in Matching
	// at the same place among the columns.
	Square []Block
	// Tall is the overdetermined part: the rows that some largest matching misses, and their
	// columns. Both are in increasing order.
	Tall Block
	// Matching is one largest matching. Its size is the structural rank.
	Matching []graph.EdgeID
}

// DulmageMendelsohn returns the Dulmage–Mendelsohn decomposition of a bipartite graph, for about
// the cost of one solve. isRow says which vertices are the rows. If it is nil, they are the side
// of each component that holds its lowest vertex.
//
// It reads g as [GallaiEdmonds] does. If an edge, such as a loop, does not join a row to a column,
// the error names it and matches [errors.ErrUnsupported].
func DulmageMendelsohn(
	ctx context.Context, g *graph.Graph, isRow func(graph.Vertex) bool,
) (DulmageMendelsohnParts, error) {
	f, rows, err := growBipartiteForest(ctx, g, isRow)
	if err != nil {
		return DulmageMendelsohnParts{}, err
	}
	parts := DulmageMendelsohnParts{Square: f.squareBlocks(rows), Matching: f.matching}
	for v := range graph.Vertex(g.Order()) {
		if f.labels[v] == unreachedVertex {
			continue
		}
		block := &parts.Wide
		if rows[v] == (f.labels[v] == outerVertex) {
			block = &parts.Tall
		}
		if rows[v] {
			block.Rows = append(block.Rows, v)
		} else {
			block.Columns = append(block.Columns, v)
		}
	}
	return parts, nil
}

// VertexCover returns a smallest set of vertices that meets every edge of a bipartite graph, and
// a matching of the same size, which proves it by König's theorem. Both are in increasing order.
// It costs about one solve, and reads g and fails as [DulmageMendelsohn] does.
func VertexCover(ctx context.Context, g *graph.Graph) (cover []graph.Vertex, matching []graph.EdgeID, err error) {
	f, rows, err := growBipartiteForest(ctx, g, nil)
	if err != nil {
		return nil, nil, err
	}
	cover = make([]graph.Vertex, 0, len(f.matching))
	for v, label := range f.labels {
		if label == innerVertex || (label == unreachedVertex && rows[v]) {
			cover = append(cover, graph.Vertex(v))
		}
	}
	return cover, f.matching, nil
}

// growBipartiteForest returns the forest of a bipartite graph, and for each vertex whether it is a row.
func growBipartiteForest(
	ctx context.Context, g *graph.Graph, isRow func(graph.Vertex) bool,
) (*alternatingForest, []bool, error) {
	if err := g.Validate(); err != nil {
		return nil, nil, err
	}
	fault := "does not join a row to a column"
	if isRow == nil {
		isRow, fault = sideOfLowest(g), "closes an odd cycle, so the graph is not bipartite"
	}
	rows := make([]bool, g.Order())
	for v := range rows {
		rows[v] = isRow(graph.Vertex(v))
	}
	for id, e := range g.Edges {
		if rows[e.U] == rows[e.V] && g.Capacity(graph.EdgeID(id)) > 0 {
			return nil, nil, errkind.Errorf(errors.ErrUnsupported, "edge %d (%q to %q) %s", id, g.Name(e.U), g.Name(e.V), fault)
		}
	}
	f, err := growAlternatingForest(ctx, g)
	return f, rows, err
}

// sideOfLowest colours a spanning forest of g, and tells whether a vertex has the colour of the
// lowest one in its component.
func sideOfLowest(g *graph.Graph) func(graph.Vertex) bool {
	colours := unionfind.NewColouring[graph.Vertex](g.Order())
	for id, e := range g.Edges {
		if g.Capacity(graph.EdgeID(id)) > 0 {
			colours.Join(e.U, e.V, true)
		}
	}
	lowestDiffers := make([]bool, g.Order()) // by root
	for v := graph.Vertex(g.Order()) - 1; v >= 0; v-- {
		root, differs := colours.Find(v)
		lowestDiffers[root] = differs
	}
	return func(v graph.Vertex) bool {
		root, differs := colours.Find(v)
		return differs == lowestDiffers[root]
	}
}
