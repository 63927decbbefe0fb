package dot

import (
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// curve is an edge between the columns: a Bézier curve from left to right, and
// the place of its weight if it shows one.
type curve struct {
	control [4]point
	label   point
	weighed bool
}

func (c curve) at(t float64) (p point) {
	s := 1 - t
	for i, share := range [4]float64{s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t} {
		p = point{p.x + share*c.control[i].x, p.y + share*c.control[i].y}
	}
	return p
}

// route bends the edges that are shown, and finds room for their weights.
func (d *drawing) route() {
	if d.shown > mostCurved {
		return
	}
	d.curves = make(map[graph.EdgeID]curve, d.shown)
	parallel := map[[2]graph.Vertex]int{}
	for id, e := range d.g.Edges {
		if d.isHidden(graph.EdgeID(id)) {
			continue
		}
		u, v := e.U, e.V
		if d.right[u] {
			u, v = v, u
		}
		k := parallel[[2]graph.Vertex{u, v}]
		parallel[[2]graph.Vertex{u, v}]++
		bow := 24 * float64((k+1)/2*(1-k%2*2)) // 0, then up and down in turn
		from, to := point{d.at[u].x + d.width[0]/2, d.at[u].y}, point{d.at[v].x - d.width[1]/2, d.at[v].y}
		reach := 0.45 * (to.x - from.x)
		d.curves[graph.EdgeID(id)] = curve{control: [4]point{from, {from.x + reach, from.y + bow}, {to.x - reach, to.y + bow}, to}}
	}
	var taken []box
	for id, e := range d.g.Edges {
		if c, id := d.curves[graph.EdgeID(id)], graph.EdgeID(id); !d.isHidden(id) && d.showsWeight(id) {
			width := textWidth(d.g.FormatWeight(e.Weight), smallFont)
			if c.label, c.weighed = d.labelPlace(id, width, taken); c.weighed {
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
	if d.chosen[id] && d.degree[e.U] == 1 {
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
		p = point{p.x + (lift+width/2-3)*dy/length, p.y - lift*dx/length}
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

func around(p point, width float64) box {
	return box{point{p.x - width/2 - 2, p.y - 6}, point{p.x + width/2 + 2, p.y + 6}}
}

func (a box) overlaps(b box) bool {
	return max(a.from.x, b.from.x) < min(a.to.x, b.to.x) && max(a.from.y, b.from.y) < min(a.to.y, b.to.y)
}
