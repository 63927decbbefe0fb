package dot

import (
	"io"
	"strconv"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Options say what [Write] and [Render] draw. The zero value draws the instance.
type Options struct {
	// Solution, if there is one, stands out from the rest of the graph.
	Solution *Solution
	// ChosenOnly hides the edges that are not in Solution.
	ChosenOnly bool
	// Plain writes the instance alone, with no layout, labels or colours.
	Plain bool
}

// Solution is the outcome of a solver, as a drawing shows it.
type Solution struct {
	Edges []graph.EdgeID
	// Times says how often each of Edges is used. Nil stands for once each.
	Times []int
	// Caption is the first line under the drawing, such as "Optimal: weight 26".
	// If it is empty, the line gives the weight.
	Caption string
	// Missing says that no solution was found, so that Edges means nothing.
	Missing bool
	// Conflict lists vertices to mark as the reason why none exists.
	Conflict []graph.Vertex
}

// Write draws g in DOT, in time linear in its size but for sorting. The text holds
// its own layout, so "dot -Tsvg" renders any of it, and [Read] reads it back
// as the same instance, hidden edges included.
//
// Chosen edges are thick and blue, and vertices without any are grey. Each vertex
// shows its degree against its domain, and each edge with a capacity how often it is used,
// by its label and its width. The vertices stand at their
// [graph.Graph.Positions], or else a bipartite graph in two columns. A chosen edge goes
// round the vertices that it does not join, or else the caption says how many do not.
// As a graph grows, first its weights and then its labels are left out, and those of
// posts last.
//
// A malformed graph or solution is an error that matches [graph.ErrInvalid].
func Write(w io.Writer, g *graph.Graph, opts Options) error {
	d, err := newDrawing(g, opts, "")
	if err != nil {
		return err
	}
	return d.write(w)
}

// statement writes the attribute list of one statement as it is added to.
type statement struct {
	*text.Writer
	started bool
}

// set starts an attribute, whose value the caller writes.
func (s *statement) set(name string) *text.Writer {
	if s.started {
		return s.Text(", ", name, "=")
	}
	s.started = true
	return s.Text(" [", name, "=")
}

func (s *statement) end() {
	if s.started {
		s.Text("]")
	}
	s.started = false
	s.Line()
}

func (s *statement) setDomain(d graph.Domain) {
	q := input.QuotaOf(d)
	if q.Lower != "" {
		s.set("lower").Text(q.Lower)
	}
	if q.Upper != "" {
		s.set("upper").Text(q.Upper)
	}
	if q.Domain != "" {
		s.set("domain").Text(quoteLong(q.Domain))
	}
}

// Graphviz paints edges in the order of their first ends, whatever the order of the
// text. SVG has layers to overrule that. In a bitmap, the chosen edges are given an
// invisible last vertex as their first end, and their curves say where they go.
const lastVertex = `"gfactor: the last vertex"`

func (d *drawing) write(w io.Writer) error {
	s := &statement{Writer: text.NewWriter(w)}
	s.Line("graph {")
	if !d.Plain {
		d.styleGraph(s)
	}
	ids := d.writeVertices(s)
	d.writeGroups(s, ids)
	if d.capacitated {
		s.Line("\tsubgraph { domain=", quote(input.CapacityGuard), " }")
	}
	if d.format == PNG && d.solved && !d.hiding {
		s.Line("\t", lastVertex, ` [style=invis, shape=point, width=0, label="", pos="`, d.place(point{}), `"]`)
	}
	for id, e := range d.g.Edges {
		if d.isHidden(graph.EdgeID(id)) && d.format != "" {
			continue
		}
		from, to := ids[e.U], ids[e.V]
		if _, curved := d.curves[graph.EdgeID(id)]; curved && d.format == PNG && d.chosen[id] && !d.hiding {
			from = lastVertex
		}
		s.Text("\t", from, " -- ", to)
		if d.weighted {
			s.set("utility").Text(quote(d.g.FormatWeight(e.Weight)))
		}
		if d.capacitated {
			s.set(input.OwnCapacity).Text(input.FormatCapacity(d.g.Capacity(graph.EdgeID(id))))
		}
		if !d.Plain {
			d.styleEdge(s, graph.EdgeID(id))
		}
		s.end()
	}
	return s.Line("}").Flush()
}

func (d *drawing) writeVertices(s *statement) (ids []string) {
	names := make([]string, d.g.Order())
	for v := range names {
		names[v] = d.g.Name(graph.Vertex(v))
	}
	ids, exact := identifiers(names, "")
	for v, domain := range d.g.Domains {
		s.Text("\t", ids[v])
		if !exact[v] {
			s.set(nameAttribute).Text(encodedName(names[v]))
		}
		if domain != graph.AtMostOne() {
			s.setDomain(domain)
		}
		if !d.Plain {
			d.styleVertex(s, graph.Vertex(v))
		} else if p, ok := d.g.Position(graph.Vertex(v)); ok {
			s.set("pos").Text(`"`, strconv.FormatFloat(p.X, 'g', -1, 64), ",", strconv.FormatFloat(p.Y, 'g', -1, 64), `"`)
		}
		s.end()
	}
	return ids
}

func (d *drawing) writeGroups(s *statement, vertexIDs []string) {
	names := make([]string, len(d.g.Groups))
	for i, group := range d.g.Groups {
		names[i] = group.Name
	}
	ids, exact := identifiers(names, "cluster") // Graphviz would draw those as boxes
	for i, group := range d.g.Groups {
		box, boxed := d.boxes[i]
		switch {
		case boxed:
			s.Line("\tsubgraph cluster_", strconv.Itoa(i+1), " {")
		case group.Name == "":
			s.Line("\tsubgraph {")
		default:
			s.Line("\tsubgraph ", ids[i], " {")
		}
		s.Text("\t\tgraph")
		if boxed || group.Name != "" && !exact[i] {
			s.set(nameAttribute).Text(encodedName(group.Name))
		}
		s.setDomain(group.Domain)
		if boxed {
			d.styleBox(s, i, box)
		}
		s.end()
		for _, v := range group.Members {
			s.Line("\t\t", vertexIDs[v])
		}
		s.Line("\t}")
	}
}
