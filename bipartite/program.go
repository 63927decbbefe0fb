package bipartite

// A 0-1 program with coefficients above 0, as a degree-constrained graph.
//
// A row is a vertex, or a group of vertices, and its sum is their degree. A column that
// counts once in each of two vertices is an edge. Any other is a helper vertex with an edge
// for each time that it counts in a row, and a domain that takes all those edges or none.
// So the graph is as large as the coefficients' sum, and a plain allocation stays a
// bipartite graph.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

type columnID int32

// A program is a graph in the making. It has no edges until it is finished.
type program struct {
	g         *graph.Graph
	ends      [][]graph.Vertex // by column: each row, as often as the column counts in it
	firstEdge []graph.EdgeID   // by column and one more, once finished
	slacks    []slack
}

// An entry is a column's coefficient in a row.
type entry struct {
	column columnID
	times  int
}

// A slack is a column whose best value follows from the others: it is taken if they give
// the watched vertices a degree below some number.
type slack struct {
	column  columnID
	watched []graph.Vertex
	below   int
}

func anyDegree() graph.Domain { return graph.Between(0, graph.Unbounded) }

func (p *program) addRow(d graph.Domain, entries ...entry) graph.Vertex {
	row := p.g.AddVertex("", d)
	for _, e := range entries {
		p.enter(e, row)
	}
	return row
}

func (p *program) addGroup(d graph.Domain, members []graph.Vertex) {
	p.g.Groups = append(p.g.Groups, graph.Group{Domain: d, Members: members})
}

func (p *program) addColumn(ends ...graph.Vertex) columnID {
	p.ends = append(p.ends, ends)
	return columnID(len(p.ends) - 1)
}

func (p *program) addSlack(watched []graph.Vertex, below int, ends ...graph.Vertex) columnID {
	c := p.addColumn(ends...)
	p.slacks = append(p.slacks, slack{c, watched, below})
	return c
}

func (p *program) enter(e entry, row graph.Vertex) {
	for range e.times {
		p.ends[e.column] = append(p.ends[e.column], row)
	}
}

func sumOf(entries []entry) (total int) {
	for _, e := range entries {
		total += e.times
	}
	return total
}

// finish gives each column its edges.
func (p *program) finish() {
	p.firstEdge = make([]graph.EdgeID, 0, len(p.ends)+1)
	loose := map[graph.Vertex]graph.Vertex{} // by row: the far end of the columns that are in no other
	for _, ends := range p.ends {
		p.firstEdge = append(p.firstEdge, graph.EdgeID(len(p.g.Edges)))
		switch {
		case len(ends) == 1:
			if _, known := loose[ends[0]]; !known {
				loose[ends[0]] = p.addRow(anyDegree())
			}
			p.g.AddEdge(ends[0], loose[ends[0]], 0)
		case len(ends) == 2 && ends[0] != ends[1]:
			p.g.AddEdge(ends[0], ends[1], 0)
		default:
			helper := p.addRow(graph.Quota(len(ends), len(ends)))
			for _, end := range ends {
				p.g.AddEdge(helper, end, 0)
			}
		}
	}
	p.firstEdge = append(p.firstEdge, graph.EdgeID(len(p.g.Edges)))
}

// taken returns, by column, whether it is among the edges, which are in increasing order.
func (p *program) taken(edges []graph.EdgeID) []bool {
	taken := make([]bool, len(p.ends))
	for c := range taken {
		_, taken[c] = slices.BinarySearch(edges, p.firstEdge[c])
	}
	return taken
}

// edgesOf returns the edges of the columns, and of the slacks that go with them.
func (p *program) edgesOf(columns []columnID) (edges []graph.EdgeID) {
	degrees := make([]int, p.g.Order())
	for _, c := range columns {
		for _, end := range p.ends[c] {
			degrees[end]++
		}
	}
	for _, s := range p.slacks {
		degree := 0
		for _, v := range s.watched {
			degree += degrees[v]
		}
		if degree < s.below {
			columns = append(columns, s.column)
		}
	}
	for _, c := range columns {
		for e := p.firstEdge[c]; e < p.firstEdge[c+1]; e++ {
			edges = append(edges, e)
		}
	}
	return edges
}

// A ledger collects the entries of rows that are known by a key, in the order in which the
// keys first occur.
type ledger[Key comparable] struct {
	keys    []Key
	entries map[Key][]entry
}

func (l *ledger[Key]) add(key Key, entries ...entry) {
	if l.entries == nil {
		l.entries = map[Key][]entry{}
	}
	old, known := l.entries[key]
	if !known {
		l.keys = append(l.keys, key)
	}
	l.entries[key] = append(old, entries...)
}
