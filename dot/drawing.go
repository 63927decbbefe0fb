package dot

import (
	"fmt"
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// What a drawing can hold and still be read, or be laid out in a few seconds.
const (
	mostLabelled          = 150  // vertices, in a free layout
	mostLabelledInColumns = 700  // vertices
	mostLabelledInPanels  = 7000 // vertices
	mostForSfdp           = 3000 // vertices
	mostEdgesForGraphviz  = 10000
	mostShown             = 200000 // edges, unless they are chosen
	mostInk               = 4e6    // points: the length of those
	mostCurved            = 7000   // edges
	mostWeighed           = 40     // edges, for all of them to show their weight
)

// point is a place in the drawing, in points, with y growing downwards.
type point struct{ x, y float64 }

func (p point) distance(q point) float64 { return math.Hypot(p.x-q.x, p.y-q.y) }

// drawing is a graph, a solution, and all that has been decided on how they look.
type drawing struct {
	Options
	g          *graph.Graph
	keepHidden bool // write hidden edges too, so that the text reads back whole
	weighted   bool // not every edge weighs 1

	solved     bool
	chosen     []bool // by edge
	degree     []int  // by vertex, in chosen edges
	inConflict []bool // by vertex
	hiding     bool   // the edges that are not chosen
	shown      int    // edges

	engine   string
	labelled bool    // vertices show their names
	at       []point // by vertex, unless the engine places them
	size     point   // of all that at holds
	*columns         // nil in any other layout
	pens     pens
	boxes    map[int]box
}

// box is the frame around a group.
type box struct{ from, to point }

func newDrawing(g *graph.Graph, opts Options, keepHidden bool) (*drawing, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	d := &drawing{Options: opts, g: g, keepHidden: keepHidden}
	d.weighted = slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return e.Weight != 1 || g.Decimals > 0 })
	if opts.Plain {
		return d, nil
	}
	if err := d.mark(); err != nil {
		return nil, err
	}
	d.layOut()
	d.pens = d.choosePens()
	return d, nil
}

// mark indexes the solution.
func (d *drawing) mark() error {
	g := d.g
	d.chosen, d.degree, d.inConflict = make([]bool, len(g.Edges)), make([]int, g.Order()), make([]bool, g.Order())
	if d.shown = len(g.Edges); d.Solution == nil {
		return nil
	}
	for _, v := range d.Solution.Conflict {
		if uint(v) >= uint(g.Order()) {
			return fmt.Errorf("%w: the conflict lists the index %d, but there are %d vertices", graph.ErrInvalid, v, g.Order())
		}
		d.inConflict[v] = true
	}
	if d.solved = !d.Solution.Missing; !d.solved {
		return nil
	}
	for _, id := range d.Solution.Edges {
		if uint(id) >= uint(len(g.Edges)) || d.chosen[id] {
			return fmt.Errorf("%w: edge %d is chosen twice, or is not among the graph's %d", graph.ErrInvalid, id, len(g.Edges))
		}
		d.chosen[id] = true
		d.degree[g.Edges[id].U]++
		d.degree[g.Edges[id].V]++
	}
	if d.ChosenOnly {
		d.hide()
	}
	return nil
}

func (d *drawing) isHidden(id graph.EdgeID) bool { return d.hiding && !d.chosen[id] }

func (d *drawing) isClosed(v graph.Vertex) bool { return d.solved && d.degree[v] == 0 }

// hide leaves only the chosen edges in sight, if there is a solution.
func (d *drawing) hide() {
	if d.solved {
		d.hiding, d.shown = true, len(d.Solution.Edges)
	}
}

// layOut picks an engine. With "nop2", Graphviz takes our places as they are.
func (d *drawing) layOut() {
	n, incidence := d.g.Order(), d.g.Incidence()
	laidOut := d.shown
	if d.keepHidden {
		laidOut = len(d.g.Edges)
	}
	d.engine, d.labelled = "nop2", n <= mostLabelled
	switch right, ok := sides(d.g, incidence); {
	case ok:
		d.standInColumns(right, incidence)
		if d.isSwamped() {
			d.hide()
			d.standInColumns(right, incidence)
		}
	case n <= mostLabelled && laidOut <= mostEdgesForGraphviz:
		d.engine = "neato"
	case n <= mostForSfdp && laidOut <= mostEdgesForGraphviz && !d.hiding:
		d.engine = "sfdp"
	default:
		d.spreadOut()
		if d.isSwamped() {
			d.hide()
		}
	}
}

// spreadOut places the vertices by the edges that are shown.
func (d *drawing) spreadOut() {
	shown, chosen := d.g, &graph.Graph{Domains: d.g.Domains}
	for id, e := range d.g.Edges {
		if d.chosen[id] {
			chosen.Edges = append(chosen.Edges, e)
		}
	}
	if d.hiding {
		shown = chosen
	}
	d.labelled = false
	d.at, d.size = spread(shown, chosen.Edges)
}

// ink returns the lengths of the chosen edges and of the others in sight, or 0
// where Graphviz places the vertices.
func (d *drawing) ink() (chosen, others float64) {
	for id, e := range d.g.Edges {
		if d.at == nil || d.isHidden(graph.EdgeID(id)) {
			continue
		}
		if length := d.at[e.U].distance(d.at[e.V]); d.chosen[id] {
			chosen += length
		} else {
			others += length
		}
	}
	return chosen, others
}

// isSwamped reports whether the edges that are not chosen would be a mere haze,
// and slow to draw.
func (d *drawing) isSwamped() bool {
	_, others := d.ink()
	return d.solved && !d.hiding && (others > mostInk || d.shown > mostShown)
}
