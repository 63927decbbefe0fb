package dot

import (
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// What a drawing can hold and still be read, or be laid out in a few seconds.
const (
	mostLabelled          = 150    // vertices, in a free layout
	mostLabelledInColumns = 700    // vertices
	mostLabelledInPanels  = 7000   // vertices, and in any columns posts
	mostShown             = 200000 // edges, unless they are chosen
	mostInk               = 4e6    // points: the length of those
	mostCurved            = 7000   // edges
	mostWeighed           = 40     // edges, for all of them to show their weight
)

// drawing is a graph, a solution, and all that has been decided on how they look.
type drawing struct {
	Options
	g           *graph.Graph
	format      Format // of the picture that the text is for; empty if it must read back whole
	weighted    bool   // not every edge weighs 1
	capacitated bool   // not every edge has the capacity 1

	solved     bool
	chosen     []bool // by edge
	times      []int  // by edge: how often it is used
	degree     []int  // by vertex, in chosen edges, each as often as it is used
	mostTimes  int    // of any edge
	inConflict []bool // by vertex
	hiding     bool   // the edges that are not chosen
	shown      int    // edges

	placed   bool    // the graph's own positions are kept
	labelled [2]bool // vertices show their names: on the left, and on the right of columns
	at, half []point // by vertex: its centre, and in a free layout half its size
	origin   point   // what Graphviz is to take for the first corner of at
	size     point   // of all that at holds
	curves   map[graph.EdgeID]curve
	covered  int // chosen edges that found no way round other vertices
	*columns     // nil in any other layout
	pens     pens
	boxes    map[int]box
}

func newDrawing(g *graph.Graph, opts Options, format Format) (*drawing, error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	d := &drawing{Options: opts, g: g, format: format}
	d.weighted = slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return e.Weight != 1 || g.Decimals > 0 })
	d.capacitated = g.HasCapacities()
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
	d.times, d.shown = make([]int, len(g.Edges)), len(g.Edges)
	if d.Solution == nil {
		return nil
	}
	for _, v := range d.Solution.Conflict {
		if uint(v) >= uint(g.Order()) {
			return fmt.Errorf("%w: the conflict lists the index %d, but there are %d vertices", graph.ErrInvalid, v, g.Order())
		}
		d.inConflict[v] = true
	}
	d.solved = !d.Solution.Missing
	if !d.solved {
		return nil
	}
	times := d.Solution.Times
	if times == nil {
		times = slices.Repeat([]int{1}, len(d.Solution.Edges))
	} else if len(times) != len(d.Solution.Edges) {
		return fmt.Errorf("%w: the solution has %d times for %d edges",
			graph.ErrInvalid, len(times), len(d.Solution.Edges))
	}
	for i, id := range d.Solution.Edges {
		if uint(id) >= uint(len(g.Edges)) || d.chosen[id] {
			return fmt.Errorf("%w: edge %d is chosen twice, or is not among the graph's %d", graph.ErrInvalid, id, len(g.Edges))
		}
		if times[i] < 1 || times[i] > max(1, g.Capacity(id)) {
			return fmt.Errorf("%w: edge %d is used %d times, and its capacity is %d",
				graph.ErrInvalid, id, times[i], g.Capacity(id))
		}
		d.chosen[id], d.times[id] = true, times[i]
		d.mostTimes = max(d.mostTimes, times[i])
		d.degree[g.Edges[id].U] += times[i]
		d.degree[g.Edges[id].V] += times[i]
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

// layOut places every vertex, so that Graphviz has only to paint.
func (d *drawing) layOut() {
	incidence := d.g.Incidence()
	d.placed = hasPositions(d.g)
	right, bipartite := sides(d.g, incidence)
	if d.placed || !bipartite {
		d.layOutFreely(incidence)
		return
	}
	d.standInColumns(right, incidence)
	if d.isSwamped() {
		d.hide()
		d.standInColumns(right, incidence)
	}
}

func (d *drawing) isLabelled(v graph.Vertex) bool { return d.labelled[d.side(v)] }

// ink returns the lengths of the chosen edges and of the others in sight.
func (d *drawing) ink() (chosen, others float64) {
	for id, e := range d.g.Edges {
		if d.isHidden(graph.EdgeID(id)) {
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
