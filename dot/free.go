package dot

// The layout of a graph that does not stand in columns. Its vertices keep the positions
// that they have, or are spread out by their distances. They are then nudged apart and
// off the chosen edges, and an edge that would still pass under one goes round it.

import (
	"math"

	"github.com/gfactor/gfactor/graph"
)

// Sizes in points.
const (
	labelGap  = 26 // between labelled vertices: room for an edge to pass
	edgeRoom  = 60 // between labelled neighbours: room for a weight
	loopWidth = 26
	// A drawing with given positions grows until its labels fit, up to this many
	// points times the square root of their number.
	mostRoom = 230
)

const (
	clearingRounds   = 120 // in which vertices are pushed off the chosen edges
	separatingRounds = 400
	roundsPerGrowth  = 20
	growth           = 1.04
	mostNudgingWork  = 30e6 // vertices looked at
)

// hasPositions reports whether most vertices have a position, and not all the same.
func hasPositions(g *graph.Graph) bool {
	var given []point
	for v := range g.Positions {
		if p, ok := g.Position(v); ok && uint(v) < uint(g.Order()) {
			given = append(given, point{p.X, p.Y})
		}
	}
	size := boundsOf(given).size()
	extent := max(size.x, size.y)
	return 2*len(given) > g.Order() && extent > 1e-100 && extent < 1e100
}

func (d *drawing) layOutFreely(incidence graph.Incidence) {
	n := d.g.Order()
	d.labelled = [2]bool{n <= mostLabelled, n <= mostLabelled}
	d.half = make([]point, n)
	widths := 0.0
	for v := range d.half {
		if d.labelled[0] {
			d.half[v] = point{d.labelWidth(graph.Vertex(v)) / 2, tallHeight / 2}
			widths += 2 * d.half[v].x
		}
	}
	if d.placed {
		d.keepPositions(incidence)
	} else {
		d.spreadOut(widths / float64(max(n, 1)))
	}
	if d.isSwamped() {
		d.hide()
		if !d.placed {
			d.spreadOut(widths / float64(n))
		}
	}
	gap := float64(labelGap)
	if !d.labelled[0] {
		dot := d.choosePens().dot
		gap = 1.5 * dot
		for v := range d.half {
			d.half[v] = point{dot / 2, dot / 2}
		}
	}
	if n > mostForStress {
		return
	}
	o := &obstacles{at: d.at, half: append([]point(nil), d.half...)}
	for _, e := range d.g.Edges {
		if e.U == e.V && d.labelled[0] {
			o.half[e.U].x = d.half[e.U].x + loopWidth
		}
	}
	if d.labelled[0] || !d.placed {
		d.nudge(o, gap)
	}
	d.frame()
	d.routeAround(o, gap)
}

// spreadOut places the vertices by the edges that are shown. width is that of a label.
func (d *drawing) spreadOut(width float64) {
	shown, chosen := d.g, &graph.Graph{Domains: d.g.Domains}
	for id, e := range d.g.Edges {
		if d.chosen[id] {
			chosen.Edges = append(chosen.Edges, e)
		}
	}
	if d.hiding {
		shown = chosen
	}
	if d.labelled[0] {
		d.at, d.size = spread(shown, nil, width+labelGap, width+edgeRoom)
		return
	}
	root := math.Sqrt(float64(d.g.Order()))
	d.at, d.size = spread(shown, chosen.Edges, min(max(spacing, 900/root), widest/root), 0)
}

// keepPositions takes the graph's positions, at their own scale if that suits. A vertex
// without one stands among its neighbours.
func (d *drawing) keepPositions(incidence graph.Incidence) {
	d.at = make([]point, d.g.Order())
	var known []point
	for v := range d.at {
		if p, ok := d.g.Position(graph.Vertex(v)); ok {
			d.at[v] = point{p.X, -p.Y}
			known = append(known, d.at[v])
		}
	}
	bounds := boundsOf(known)
	extent, root := max(bounds.size().x, bounds.size().y), math.Sqrt(float64(len(d.at)))
	for v := range graph.Vertex(len(d.at)) {
		if _, ok := d.g.Position(v); ok {
			continue
		}
		d.at[v] = bounds.to.plus(point{0, 1}, extent/root)
		placed := 0.0
		for _, id := range incidence.At(v) {
			if p, ok := d.g.Position(d.g.Edges[id].Other(v)); ok {
				placed++
				d.at[v] = d.at[v].towards(point{p.X, -p.Y}, 1/placed)
			}
		}
		d.at[v] = d.at[v].plus(point{math.Cos(float64(v)), math.Sin(float64(v))}, extent/root/3)
	}
	least, most := min(spacing*root+600, widest)/extent, widest/extent
	if d.labelled[0] {
		most = mostRoom * max(root, 3) / extent
		least = min(d.roomyScale(), most)
	}
	scale := least
	if least <= 1 && 1 <= most {
		scale = 1
	}
	for v, p := range d.at {
		d.at[v] = point{scale * p.x, scale * p.y}
	}
	d.frame()
}

// roomyScale returns the least scale at which the labels leave room between them.
func (d *drawing) roomyScale() (scale float64) {
	for v, p := range d.at {
		for u, q := range d.at[:v] {
			if p != q {
				need := d.half[u].plus(d.half[v], 1).plus(point{labelGap, labelGap}, 1.5)
				scale = max(scale, min(need.x/math.Abs(p.x-q.x), need.y/math.Abs(p.y-q.y)))
			}
		}
	}
	return scale
}

// frame moves the vertices to start at 0, and keeps where Graphviz is to see them.
func (d *drawing) frame() {
	bounds := boundsOf(d.at)
	for v, p := range d.at {
		d.at[v] = p.plus(bounds.from, -1)
	}
	d.origin, d.size = d.origin.plus(bounds.from, 1), bounds.size()
}

// nudge moves vertices until they are gap apart, and unless their positions were given,
// off the chosen edges. Where that is slow to settle, the whole drawing grows.
func (d *drawing) nudge(o *obstacles, gap float64) {
	largest := boundsOf(o.half).to
	for round := 1; round <= separatingRounds && o.work < mostNudgingWork; round++ {
		o.index(max(largest.x, largest.y) + gap)
		moved := separate(o, gap)
		if round <= clearingRounds && !d.placed && o.work < mostNudgingWork/2 {
			moved = d.clearChosen(o, gap/3) || moved
		}
		if !moved {
			return
		}
		if round%roundsPerGrowth == 0 {
			for v, p := range o.at {
				o.at[v] = point{growth * p.x, growth * p.y}
			}
		}
	}
}

// separate pushes apart each pair that is nearer than gap, and reports whether there was one.
func separate(o *obstacles, gap float64) (moved bool) {
	for v := range graph.Vertex(len(o.at)) {
		for u := range o.near(o.at[v], o.at[v]) {
			if u >= v || !o.box(u, gap).overlaps(o.box(v, 0)) {
				continue
			}
			apart := o.at[v].plus(o.at[u], -1)
			if apart == (point{}) {
				apart = point{math.Cos(float64(v)), math.Sin(float64(v))}
			}
			need := o.half[u].plus(o.half[v], 1).plus(point{gap, gap}, 1.1)
			stretch := min(need.x/math.Abs(apart.x), need.y/math.Abs(apart.y)) - 1
			o.at[u], o.at[v], moved = o.at[u].plus(apart, -stretch/2), o.at[v].plus(apart, stretch/2), true
		}
	}
	return moved
}

// clearChosen pushes each vertex off the chosen edges that it does not join, and reports
// whether there was one.
func (d *drawing) clearChosen(o *obstacles, margin float64) (moved bool) {
	for id, e := range d.g.Edges {
		if !d.chosen[id] || e.U == e.V {
			continue
		}
		p, q := o.at[e.U], o.at[e.V]
		for v := range o.near(p, q) {
			if v != e.U && v != e.V && o.box(v, margin).cuts(p, q) {
				depth, away := o.box(v, 1.5*margin).depth(p, q)
				o.at[v], moved = o.at[v].plus(away, 0.7*depth), true
				o.at[e.U], o.at[e.V] = o.at[e.U].plus(away, -0.2*depth), o.at[e.V].plus(away, -0.2*depth)
			}
		}
	}
	return moved
}
