package dot

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// scope is the graph or a subgraph, over all the places where it is opened.
type scope struct {
	name      string
	anonymous int
	named     map[string]*scope // the subgraphs directly inside
	last      *scope            // the latest anonymous one, which a new piece may reopen

	own        *attributes
	node, edge *attributes // the defaults set here

	spans  []span         // of reader.mentions: its vertices, with those of its subgraphs
	sorted []graph.Vertex // the vertices of the first inSort spans, once each
	inSort int
}

type span struct{ start, end int }

// child returns the subgraph that name opens inside s.
func (s *scope) child(name term) *scope {
	if name.anonymous > 0 {
		if s.last == nil || s.last.anonymous != name.anonymous {
			s.last = &scope{anonymous: name.anonymous}
		}
		return s.last
	}
	if s.named == nil {
		s.named = map[string]*scope{}
	}
	if s.named[name.text] == nil {
		s.named[name.text] = &scope{name: name.text}
	}
	return s.named[name.text]
}

// vertices returns those of s in the order of their creation, in which Graphviz
// joins them.
func (s *scope) vertices(mentions []graph.Vertex) []graph.Vertex {
	if s.inSort < len(s.spans) {
		s.sorted = slices.Clone(s.sorted) // an earlier result may be in use
		for _, span := range s.spans[s.inSort:] {
			s.sorted = append(s.sorted, mentions[span.start:span.end]...)
		}
		slices.Sort(s.sorted)
		s.sorted, s.inSort = slices.Compact(s.sorted), len(s.spans)
	}
	return s.sorted
}
