package factor

// The square blocks of a bipartite graph.
//
// The rows that the alternating forest does not reach have mates among such columns. A row leads
// to the mate of each of those columns that it has an edge to, and the blocks are the strong
// components of that digraph. It takes linear time.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/strong"
)

// squareBlocks returns the blocks in upper triangular order.
func (f *alternatingForest) squareBlocks(isRow []bool) []Block {
	var rows []graph.Vertex
	place := make([]int32, len(isRow)) // by vertex: its index in rows
	for v := range graph.Vertex(len(isRow)) {
		if isRow[v] && f.labels[v] == unreachedVertex {
			place[v], rows = int32(len(rows)), append(rows, v)
		}
	}
	start, heads := []int32{0}, []int32{}
	for _, row := range rows {
		for _, id := range f.incidence.At(row) {
			if column := f.g.Edges[id].Other(row); f.labels[column] == unreachedVertex && f.g.Capacity(id) > 0 {
				heads = append(heads, place[f.mates[column]])
			}
		}
		start = append(start, int32(len(heads)))
	}
	component, count := strong.Components(start, heads)
	if count == 0 {
		return nil
	}
	blocks := make([]Block, count)
	for i, row := range rows {
		b := &blocks[component[i]]
		b.Rows, b.Columns = append(b.Rows, row), append(b.Columns, f.mates[row])
	}
	slices.Reverse(blocks)
	return blocks
}
