package factor

// The square blocks of a bipartite graph.
//
// The rows that the alternating forest does not reach have mates among such columns. A row leads
// to the mate of each of those columns that it has an edge to, and the blocks are the strong
// components of that digraph. A depth-first search finishes each after all that it leads to.
// It takes linear time, and keeps its own stack.
//
// Source: Tarjan, "Depth-first search and linear graph algorithms".

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// blockSearch is the state of that search.
type blockSearch struct {
	*alternatingForest
	// low, by row, is 0 before its visit and inBlock in the end. Meanwhile it is the lowest place
	// in open, from 1, that the row is known to lead to.
	low    []int32
	open   []graph.Vertex // the visited rows that are in no block yet
	path   []blockVisit
	blocks []Block
	store  []graph.Vertex // holds the rows and columns of all blocks
}

const inBlock = math.MaxInt32

type blockVisit struct {
	row         graph.Vertex
	place, next int32 // in open, from 1; and among the row's edges
}

// squareBlocks returns the blocks in upper triangular order.
func (f *alternatingForest) squareBlocks(rows []bool) []Block {
	s := blockSearch{alternatingForest: f, low: make([]int32, len(rows)), store: make([]graph.Vertex, 0, len(rows))}
	for v, isRow := range rows {
		if isRow && f.labels[v] == unreachedVertex && s.low[v] == 0 {
			s.enter(graph.Vertex(v))
		}
		for len(s.path) > 0 {
			s.step()
		}
	}
	slices.Reverse(s.blocks)
	return s.blocks
}

func (s *blockSearch) enter(row graph.Vertex) {
	s.open = append(s.open, row)
	s.low[row] = int32(len(s.open))
	s.path = append(s.path, blockVisit{row: row, place: s.low[row]})
}

// step enters the next new row that the last one on the path leads to, or else leaves that.
func (s *blockSearch) step() {
	at := &s.path[len(s.path)-1]
	for edges := s.incidence.At(at.row); int(at.next) < len(edges); at.next++ {
		id := edges[at.next]
		column := s.g.Edges[id].Other(at.row)
		if s.labels[column] != unreachedVertex || s.g.Capacity(id) == 0 {
			continue
		}
		row := s.mates[column]
		if s.low[row] == 0 {
			s.enter(row) // this edge is looked at again afterwards
			return
		}
		s.low[at.row] = min(s.low[at.row], s.low[row])
	}
	if s.low[at.row] == at.place {
		s.addBlock(s.open[at.place-1:])
		s.open = s.open[:at.place-1]
	}
	s.path = s.path[:len(s.path)-1]
}

func (s *blockSearch) addBlock(rows []graph.Vertex) {
	slices.Sort(rows)
	first := len(s.store)
	s.store = append(s.store, rows...)
	for _, row := range rows {
		s.low[row], s.store = inBlock, append(s.store, s.mates[row])
	}
	both := s.store[first:]
	s.blocks = append(s.blocks, Block{slices.Clip(both[:len(rows)]), slices.Clip(both[len(rows):])})
}
