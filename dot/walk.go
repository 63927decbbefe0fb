package dot

import (
	"strings"

	"github.com/awalterschulze/gographviz/ast"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// frame is a scope while it is open.
type frame struct {
	*scope
	rest                       ast.StmtList
	nodeDefaults, edgeDefaults *attributes // its own, over those of the frames below
	firstMention               int

	chain *ast.EdgeStmt // the statement whose ends are being read
	ends  []end
}

// end is one link of a chain such as a -- {b c} -- d: vertices, or a subgraph.
type end struct {
	vertices []graph.Vertex
	subgraph *scope
	line     int
}

// walk carries out the statements of one piece.
func (r *reader) walk(root *scope, statements ast.StmtList) (err error) {
	r.stack = append(r.stack, frame{scope: root, rest: statements, nodeDefaults: root.node, edgeDefaults: root.edge})
	for len(r.stack) > 0 && err == nil {
		switch f := &r.stack[len(r.stack)-1]; {
		case f.chain != nil && len(f.ends) == 0:
			err = r.readEnd(f, f.chain.Source)
		case f.chain != nil && len(f.ends) <= len(f.chain.EdgeRHS):
			err = r.readEnd(f, f.chain.EdgeRHS[len(f.ends)-1].Destination)
		case f.chain != nil:
			err = r.joinEnds(f)
			f.chain, f.ends = nil, f.ends[:0]
		case len(f.rest) > 0:
			statement := f.rest[0]
			f.rest = f.rest[1:]
			err = r.statement(f, statement)
		default:
			if f.scope != root && f.firstMention < len(r.mentions) {
				f.spans = append(f.spans, span{f.firstMention, len(r.mentions)})
			}
			r.stack = r.stack[:len(r.stack)-1]
		}
	}
	return err
}

func (r *reader) statement(f *frame, statement ast.Stmt) error {
	switch s := statement.(type) {
	case *ast.EdgeStmt:
		f.chain = s
	case *ast.NodeStmt:
		return r.vertexStatement(f, s)
	case *ast.SubGraph:
		r.enter(f, s)
	case ast.NodeAttrs:
		a := r.attributes(ast.AttrList(s), ofVertex)
		f.node, f.nodeDefaults = a.over(f.node), a.over(f.nodeDefaults)
	case ast.EdgeAttrs:
		a := r.attributes(ast.AttrList(s), ofEdge)
		f.edge, f.edgeDefaults = a.over(f.edge), a.over(f.edgeDefaults)
	case ast.GraphAttrs:
		r.describe(f.scope, r.attributes(ast.AttrList(s), ofGraph))
	case *ast.Attr:
		r.describe(f.scope, r.attributes(ast.AttrList{{s}}, ofGraph))
	}
	return nil
}

// enter opens a subgraph inside f. It may move f.
func (r *reader) enter(f *frame, subgraph *ast.SubGraph) {
	_, name := r.term(subgraph.ID)
	s := f.child(name)
	if f.chain != nil {
		f.ends = append(f.ends, end{subgraph: s, line: name.line})
	}
	r.stack = append(r.stack, frame{
		scope: s, rest: subgraph.StmtList, firstMention: len(r.mentions),
		nodeDefaults: s.node.over(f.nodeDefaults), edgeDefaults: s.edge.over(f.edgeDefaults),
	})
}

// describe gives a scope attributes of its own, which may make it a group.
func (r *reader) describe(s *scope, a *attributes) {
	if a != nil && s.own == nil && len(r.stack) > 1 {
		r.groups = append(r.groups, s)
	}
	if name, ok := a.decodedName(); ok {
		s.name = name
	}
	s.own = a.over(s.own)
}

func (r *reader) vertexStatement(f *frame, s *ast.NodeStmt) error {
	a := r.attributes(s.Attrs, ofVertex)
	if s.NodeID.ID == ignored {
		if a != nil {
			r.Warn(`as in Graphviz, attributes after a subgraph's "}" are ignored: write "a, b [upper=2]" for several vertices`)
		}
		return nil
	}
	vertices, _, err := r.vertices(f, s.NodeID.ID)
	for _, v := range vertices {
		r.quotaOf[v] = a.over(r.quotaOf[v])
		if name, ok := a.decodedName(); ok {
			r.renamed[v] = name
		}
	}
	return err
}

// vertices returns those of a list. New ones get the defaults that are in force.
func (r *reader) vertices(f *frame, id ast.ID) (list []graph.Vertex, line int, err error) {
	first, _ := r.term(id)
	for _, t := range r.pieces.terms[first:] {
		v, err := r.Vertex(t.text)
		if err != nil {
			return nil, 0, input.At(t.line, err)
		}
		if int(v) == len(r.quotaOf) {
			r.quotaOf = append(r.quotaOf, f.nodeDefaults)
		}
		list, line = append(list, v), t.line
		if !t.continued {
			break
		}
	}
	if len(r.stack) > 1 {
		r.mentions = append(r.mentions, list...)
	}
	return list, line, nil
}

func (r *reader) readEnd(f *frame, location ast.Location) error {
	if subgraph, ok := location.(*ast.SubGraph); ok {
		r.enter(f, subgraph)
		return nil
	}
	vertices, line, err := r.vertices(f, location.GetID())
	f.ends = append(f.ends, end{vertices: vertices, line: line})
	return err
}

// joinEnds makes the edges of a chain: all pairs from each end and the next.
func (r *reader) joinEnds(f *frame) error {
	own, key := r.attributes(f.chain.Attrs, ofEdge), ""
	if own != nil {
		key = own.key
	}
	for i := 1; i < len(f.ends); i++ {
		from, to := f.ends[i-1], f.ends[i]
		if from.isEmpty() || to.isEmpty() {
			continue
		}
		tails, heads := from.all(r.mentions), to.all(r.mentions)
		if err := r.count(int64(len(tails)) * int64(len(heads))); err != nil {
			return input.At(to.line, err)
		}
		if r.countOnly {
			continue
		}
		all := own.over(f.edgeDefaults)
		for _, u := range tails {
			for _, v := range heads {
				if err := r.join(edgeKey{u, v, key}, own, all); err != nil {
					return input.At(to.line, err)
				}
			}
		}
	}
	return nil
}

func (e end) isEmpty() bool { return e.subgraph != nil && len(e.subgraph.spans) == 0 }

func (e end) all(mentions []graph.Vertex) []graph.Vertex {
	if e.subgraph != nil {
		return e.subgraph.vertices(mentions)
	}
	return e.vertices
}

// edgeKey is what makes two statements mean one edge: the same ends and key, or
// in a strict graph the same ends.
type edgeKey struct {
	u, v graph.Vertex
	key  string
}

type mergedEdge struct {
	id    graph.EdgeID
	state *attributes
}

// join makes an edge with the attributes all, or gives own to the one that exists.
func (r *reader) join(e edgeKey, own, all *attributes) error {
	id, key := graph.EdgeID(len(r.Graph.Edges)), e
	if r.strict || e.key != "" {
		if !r.pieces.directed {
			key.u, key.v = min(e.u, e.v), max(e.u, e.v)
		}
		if r.strict {
			key.key = ""
		}
		if earlier, ok := r.merged[key]; ok {
			id, all = earlier.id, own.over(earlier.state)
		}
		r.merged[key] = mergedEdge{id, all}
	}
	if int(id) == len(r.Graph.Edges) {
		r.Graph.AddEdge(e.u, e.v, 0)
	}
	if err := r.setNumbers(id, all); err != nil {
		return input.Errorf(all.line, "the edge from %.60q to %.60q: %w", r.Graph.Name(e.u), r.Graph.Name(e.v), err)
	}
	return nil
}

// setNumbers gives an edge its weight and its further numbers. a may be nil.
func (r *reader) setNumbers(id graph.EdgeID, a *attributes) (err error) {
	weight := input.One
	if value := a.statedWeight(); value != "" {
		weight, err = input.ParseWeight(strings.TrimSpace(value))
		if err != nil {
			return err
		}
		r.weighted = true
	}
	r.SetWeight(id, weight)
	for i, c := range r.Columns {
		if err := c.Set(id, a.inColumn(i)); err != nil {
			return err
		}
	}
	return nil
}
