package dot

import (
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// What a drawing can hold and still be read, or be laid out in a few seconds.
const (
	mostLabelledInColumns = 2500 // vertices
	mostLabelled          = 300  // vertices, in any other layout
	mostForNeato          = 300  // vertices
	mostForSfdp           = 3000 // vertices
	mostEdgesForSfdp      = 20000
	mostCurved            = 3000 // edges
	mostWeighed           = 40   // edges, for all of them to show their weight
)

// point is a place in the drawing, in points, with y growing downwards.
type point struct{ x, y float64 }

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
	shown      int    // edges

	engine   string
	labelled bool    // vertices show their names
	at       []point // by vertex, unless the engine places them
	size     point   // of all that at holds
	*columns         // nil in any other layout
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
		d.shown = len(d.Solution.Edges)
	}
	return nil
}

func (d *drawing) isHidden(id graph.EdgeID) bool { return d.solved && d.ChosenOnly && !d.chosen[id] }

func (d *drawing) isClosed(v graph.Vertex) bool { return d.solved && d.degree[v] == 0 }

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
		d.labelled = n <= mostLabelledInColumns
		d.standInColumns(right, incidence)
	case n <= mostForNeato && laidOut <= mostEdgesForSfdp:
		d.engine = "neato"
	case n <= mostForSfdp && laidOut <= mostEdgesForSfdp:
		d.engine = "sfdp"
	default:
		d.labelled = false
		d.at, d.size = spread(d.g, incidence)
	}
}
