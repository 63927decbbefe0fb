package dot

// Edges that go round vertices. A shortest path among rectangles bends only at their
// corners, so an A* search over those finds it. A corner is looked at only once its
// vertex has stood in the way.

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

const (
	mostRouted      = 80 // edges, for those that are not chosen to go round vertices too
	mostInTheWay    = 12 // vertices whose corners are tried from one point
	mostCorners     = 600
	mostRoutingWork = 40e6 // vertices looked at
)

type router struct {
	*obstacles
	margin float64 // that a line keeps from a vertex; corners lie at twice that
	edge   graph.Edge
}

// routeAround gives the edges of a free layout their curves, where a straight line will
// not do or they show a weight. The vertices are gap apart.
func (d *drawing) routeAround(o *obstacles, gap float64) {
	r := router{obstacles: o, margin: gap / 6}
	o.index(gap)
	o.work = 0
	d.curves = map[graph.EdgeID]curve{}
	parallel := map[[2]graph.Vertex]int{}
	var weighed []graph.EdgeID
	for _, chosen := range []bool{true, false} {
		for id := range graph.EdgeID(len(d.g.Edges)) {
			if d.chosen[id] != chosen || d.isHidden(id) || !chosen && (!d.labelled[0] || d.shown > mostCurved) {
				continue
			}
			r.edge = d.g.Edges[id]
			pair := [2]graph.Vertex{min(r.edge.U, r.edge.V), max(r.edge.U, r.edge.V)}
			path := d.plainPath(pair, parallel[pair], gap)
			parallel[pair]++
			if (chosen || d.shown <= mostRouted) && pair[0] != pair[1] {
				var free bool
				path, free = r.through(path)
				if chosen && !free {
					d.covered++
				}
			}
			d.curves[id] = curve{control: rounded(path, 4*r.margin)}
			if d.showsWeight(id) {
				weighed = append(weighed, id)
			}
		}
	}
	var taken []box
	for _, id := range weighed {
		taken = d.placeWeight(o, id, taken)
	}
}

// plainPath returns the corners of an edge that has so many parallel ones before it.
func (d *drawing) plainPath(ends [2]graph.Vertex, before int, gap float64) []point {
	p, q := d.at[ends[0]], d.at[ends[1]]
	switch {
	case ends[0] == ends[1]:
		size := point{d.half[ends[0]].x + 0.8*gap, 0.4 * gap}.plus(point{-0.2 * gap, 0.2 * gap}, 1-1/float64(before+1))
		return []point{p.plus(point{0, -size.y}, 0.2), p.plus(point{size.x, -size.y}, 1), p.plus(size, 1), p.plus(point{0, size.y}, 0.2)}
	case before > 0:
		return []point{p, p.towards(q, 0.5).plus(p.normal(q), 0.8*gap*bow(before)), q}
	}
	return []point{p, q}
}

// through returns a path by way of the given points that meets no other vertex, or else
// the given one.
func (r *router) through(points []point) (path []point, free bool) {
	path = points[:1:1]
	for i, goal := range points[1:] {
		if _, inside := r.blocker(goal, goal); inside && i+2 < len(points) {
			continue
		}
		leg := r.shortest(path[len(path)-1], goal)
		if leg == nil {
			return points, false
		}
		path = append(path, leg[1:]...)
	}
	return path, true
}

// blocker returns a vertex in the way from p to q. One that touches an end of the edge
// cannot be avoided, and does not count.
func (r *router) blocker(p, q point) (graph.Vertex, bool) {
	from, to := r.at[r.edge.U], r.at[r.edge.V]
	for v := range r.near(p, q) {
		if b := r.box(v, r.margin); b.cuts(p, q) && !b.cuts(from, from) && !b.cuts(to, to) {
			return v, true
		}
	}
	return 0, false
}

// shortest returns the corners of a short free path, or nil if it finds none.
func (r *router) shortest(start, goal point) []point {
	type step struct {
		at       point
		previous *step
		length   float64
		estimate float64
	}
	open, done := []*step{{at: start}}, map[point]bool{}
	for len(open) > 0 && len(done) < mostCorners && r.work < mostRoutingWork {
		best := slices.MinFunc(open, func(a, b *step) int { return cmp.Compare(a.estimate, b.estimate) })
		r.work += len(open)
		if best.at == goal && best.previous != nil {
			var path []point
			for s := best; s != nil; s = s.previous {
				path = append(path, s.at)
			}
			slices.Reverse(path)
			return path
		}
		done[best.at] = true
		open = slices.DeleteFunc(open, func(s *step) bool { return s.at == best.at })
		for _, p := range r.visible(best.at, goal) {
			if length := best.length + best.at.distance(p); !done[p] || p == goal {
				open = append(open, &step{p, best, length, length + p.distance(goal)})
			}
		}
	}
	return nil
}

// visible returns the goal if it can be seen from p, or else the corners that can of the
// vertices in the way.
func (r *router) visible(p, goal point) (seen []point) {
	var inTheWay []graph.Vertex
	for targets := []point{goal}; len(targets) > 0; targets = targets[1:] {
		v, blocked := r.blocker(p, targets[0])
		if !blocked {
			seen = append(seen, targets[0])
		} else if len(inTheWay) < mostInTheWay && !slices.Contains(inTheWay, v) {
			b := r.box(v, 2*r.margin)
			inTheWay, targets = append(inTheWay, v), append(targets, b.from, b.to, point{b.from.x, b.to.y}, point{b.to.x, b.from.y})
		}
	}
	return seen
}

// rounded returns the control points of a path whose corners are rounded off.
func rounded(path []point, radius float64) []point {
	control := path[:1:1]
	lineTo := func(q point) {
		p := control[len(control)-1]
		control = append(control, p.towards(q, 1.0/3), p.towards(q, 2.0/3), q)
	}
	for i := 1; i+1 < len(path); i++ {
		corner := path[i]
		in := corner.towards(path[i-1], min(0.5, radius/corner.distance(path[i-1])))
		out := corner.towards(path[i+1], min(0.5, radius/corner.distance(path[i+1])))
		lineTo(in)
		control = append(control, in.towards(corner, 2.0/3), out.towards(corner, 2.0/3), out)
	}
	lineTo(path[len(path)-1])
	return control
}

// placeWeight puts a weight on its edge, clear of the vertices and of the weights that are
// taken, and returns those with it. Of the places that the fewest chosen edges cross, it
// takes the nearest to the middle.
func (d *drawing) placeWeight(o *obstacles, id graph.EdgeID, taken []box) []box {
	const places = 24
	c, e := d.curves[id], d.g.Edges[id]
	width, fewest := d.edgeLabelWidth(id), math.MaxInt
	for k := 0; k < places && fewest > 0; k++ {
		p := c.at(0.5 + bow(k)/(places+1))
		label := around(p, width)
		free := !slices.ContainsFunc(taken, label.overlaps)
		for v := range o.near(label.from, label.to) {
			free = free && (!o.box(v, 2).overlaps(label) || v == e.U && v == e.V && k == 0)
		}
		crossings := 0
		for other, path := range d.curves {
			if other != id && (d.chosen[other] || !d.solved) && path.crosses(label) {
				crossings++
			}
		}
		if free && crossings < fewest {
			c.label, c.weighed, fewest = p, true, crossings
		}
	}
	if !c.weighed {
		return taken
	}
	d.curves[id] = c
	return append(taken, around(c.label, width))
}
