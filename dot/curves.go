package dot

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// curve is an edge as a chain of cubic Bézier curves, and the place of its weight if
// it shows one.
type curve struct {
	control []point // the start, and three for each link
	label   point
	weighed bool
}

// at returns a point of c, which runs from 0 to 1.
func (c curve) at(t float64) (p point) {
	links := len(c.control) / 3
	link := min(int(t*float64(links)), links-1)
	t = t*float64(links) - float64(link)
	s := 1 - t
	for i, share := range [4]float64{s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t} {
		p = p.plus(c.control[3*link+i], share)
	}
	return p
}

// crosses reports whether the lines between the control points pass through b.
func (c curve) crosses(b box) bool {
	for i, p := range c.control[1:] {
		if b.cuts(c.control[i], p) {
			return true
		}
	}
	return false
}

// bow returns 0, -1, 1, -2, 2 and so on for the numbers from 0.
func bow(k int) float64 { return float64((k + 1) / 2 * (1 - k%2*2)) }

// route bends the edges between the columns, and finds room for their weights. Of very
// many edges, only the chosen ones are bent.
func (d *drawing) route() {
	d.curves = map[graph.EdgeID]curve{}
	parallel := map[[2]graph.Vertex]int{}
	for id, e := range d.g.Edges {
		if d.isHidden(graph.EdgeID(id)) || !d.chosen[id] && d.shown > mostCurved {
			continue
		}
		u, v := e.U, e.V
		if d.right[u] {
			u, v = v, u
		}
		k := parallel[[2]graph.Vertex{u, v}]
		parallel[[2]graph.Vertex{u, v}]++
		lift := 24 * bow(k)
		from, to := point{d.at[u].x + d.width[0]/2, d.at[u].y}, point{d.at[v].x - d.width[1]/2, d.at[v].y}
		reach := 0.45 * (to.x - from.x)
		d.curves[graph.EdgeID(id)] = curve{control: []point{from, {from.x + reach, from.y + lift}, {to.x - reach, to.y + lift}, to}}
	}
	var taken []box
	for id := range d.g.Edges {
		if c, id := d.curves[graph.EdgeID(id)], graph.EdgeID(id); !d.isHidden(id) && d.showsWeight(id) {
			width := d.edgeLabelWidth(id)
			c.label, c.weighed = d.labelPlace(id, width, taken)
			if c.weighed {
				d.curves[id], taken = c, append(taken, around(c.label, width))
			}
		}
	}
}

// labelPlace finds room for an edge's weight. That of an applicant's only chosen
// edge stands beside the applicant. Any other goes above its edge, where the other
// edges are farthest away.
func (d *drawing) labelPlace(id graph.EdgeID, width float64, taken []box) (best point, found bool) {
	const lift, ample = 7, 14
	c, e := d.curves[id], d.g.Edges[id]
	if d.right[e.U] {
		e.U = e.V
	}
	if d.chosen[id] && d.degree[e.U] == d.times[id] && !d.standsOnLine(id) {
		return point{c.control[0].x + 7 + width/2, c.control[0].y - lift - 1}, true
	}
	if d.shown > mostWeighed {
		return point{}, false
	}
	bestRoom := -1.0
	for t := 0.16; t < 0.86; t += 0.02 {
		p, room := c.at(t), float64(ample)
		ahead := c.at(t + 0.01)
		dx, dy := ahead.x-p.x, ahead.y-p.y
		length := math.Hypot(dx, dy)
		if !d.standsOnLine(id) {
			p = point{p.x + (lift+width/2-3)*dy/length, p.y - lift*dx/length}
		} else if p.x-width/2 < c.control[0].x || p.x+width/2 > c.control[3].x {
			continue
		}
		for other, o := range d.curves {
			for s := 0.0; s <= 1 && other != id; s += 0.02 {
				q := o.at(s)
				room = min(room, math.Hypot(max(0, math.Abs(q.x-p.x)-width/2), q.y-p.y))
			}
		}
		if room > bestRoom && !slices.ContainsFunc(taken, around(p, width).overlaps) {
			best, bestRoom, found = p, room, true
		}
	}
	return best, found
}

// standsOnLine reports whether an edge's label interrupts it. Between columns, only one
// with a capacity does, which is too wide to stand beside a slanting edge.
func (d *drawing) standsOnLine(id graph.EdgeID) bool {
	return d.columns == nil || (d.g.Capacity(id) != 1 && d.shown <= mostWeighed)
}

func around(p point, width float64) box {
	return box{point{p.x - width/2 - 2, p.y - 6}, point{p.x + width/2 + 2, p.y + 6}}
}
