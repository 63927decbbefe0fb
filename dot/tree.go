package dot

import (
	"io"
	"math"
	"slices"
	"strconv"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// mostRanked is the most bags that are drawn in ranks. Graphviz's dot is too slow
// for more, and they go on rings around the root.
const mostRanked = 1000

// WriteDecomposition draws a tree decomposition of g as a tree of bags that hangs
// from bag 0. The widest bags stand out, and in each bag the vertices that its
// parent lacks are bold. It returns the error of [decomp.Decomposition.Validate]
// if d is not a decomposition of g.
func WriteDecomposition(w io.Writer, g *graph.Graph, d decomp.Decomposition) error {
	parents, err := d.Parents(g)
	if err != nil {
		return err
	}
	engine, width := "dot, rankdir=LR, nodesep=0.12, ranksep=0.35", d.Width()
	if len(d.Bags) > mostRanked {
		engine = "twopi, root=1, ranksep=1.5"
	}
	out := text.NewWriter(w)
	out.Line("graph {")
	out.Line("\tgraph [layout=", engine, ", bgcolor=white, pad=0.25, fontname=", font, ", fontcolor=", ink, ",")
	out.Line("\t\tlabelloc=b, label=\"\\nWidth ", strconv.Itoa(width), ", in ", text.Count(len(d.Bags), "bag"), `"]`)
	out.Line("\tnode [shape=box, style=\"rounded,filled\", height=0.3, color=", blue, ", fillcolor=", paleBlue, ",")
	out.Line("\t\tfontname=", font, ", fontsize=", strconv.Itoa(nameFont), ", fontcolor=", ink, "]")
	out.Line("\tedge [color=", slate, "]")
	heldBy := make([]int, g.Order())   // by vertex: the latest parent to hold it, from 1
	order := make([]int, len(parents)) // siblings together, so that each parent is read once
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return parents[i] - parents[j] })
	for place, i := range order {
		parent := parents[i]
		if place > 0 && parent != parents[order[place-1]] {
			for _, v := range d.Bags[parent] {
				heldBy[v] = parent + 1
			}
		}
		out.Text("\t").Int(i + 1).Text(" [label=")
		writeBag(out, g, d.Bags[i], func(v graph.Vertex) bool { return parent < 0 || heldBy[v] != parent+1 })
		if len(d.Bags[i]) == width+1 {
			out.Text(", color=", orange, ", fillcolor=", paleOrange, ", penwidth=2")
		}
		out.Line("]")
		if parent >= 0 {
			out.Text("\t").Int(parent + 1).Text(" -- ").Int(i + 1).Line()
		}
	}
	return out.Line("}").Flush()
}

// writeBag writes a label that lists the vertices in a block of rows.
func writeBag(out *text.Writer, g *graph.Graph, bag []graph.Vertex, isNew func(graph.Vertex) bool) {
	if len(bag) == 0 {
		out.Text(`""`)
		return
	}
	perRow := max(4, int(math.Sqrt(float64(len(bag)))))
	out.Text("<")
	for i, v := range bag {
		if i > 0 && i%perRow == 0 {
			out.Text(",<br/>")
		} else if i > 0 {
			out.Text(", ")
		}
		if name := inHTML(g.Name(v), longestName); isNew(v) {
			out.Text("<b>", name, "</b>")
		} else {
			out.Text(name)
		}
	}
	out.Text(">")
}
