package dot

import (
	"cmp"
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
	var order []graph.EdgeID // chosen edges get the first pick
	for id := range graph.EdgeID(len(d.g.Edges)) {
		if !d.isHidden(id) {
			order = append(order, id)
		}
	}
	slices.SortStableFunc(order, func(a, b graph.EdgeID) int { return cmp.Compare(d.rank(a), d.rank(b)) })
	parallel := map[[2]graph.Vertex]int{}
	var taken []box
	for _, id := range order {
		u, v := d.g.Edges[id].U, d.g.Edges[id].V
		if d.right[u] {
			u, v = v, u
		}
		k := parallel[[2]graph.Vertex{u, v}]
		parallel[[2]graph.Vertex{u, v}]++
		bow := 20 * float64((k+1)/2*(1-k%2*2)) // 0, then up and down in turn
		from, to := point{d.at[u].x + d.width[0]/2, d.at[u].y}, point{d.at[v].x - d.width[1]/2, d.at[v].y}
		reach := 0.45 * (to.x - from.x)
		c := curve{control: [4]point{from, {from.x + reach, from.y + bow}, {to.x - reach, to.y + bow}, to}}
		if d.showsWeight(id) {
			taken = c.placeLabel(textWidth(d.g.FormatWeight(d.g.Edges[id].Weight), smallFont), d.chosen[id], taken)
		}
		d.curves[id] = c
	}
}

func (d *drawing) rank(id graph.EdgeID) int {
	if d.chosen[id] {
		return 0
	}
	return 1
}

// placeLabel puts a label of the given width at the first free place along c, if
// there is one: above a chosen edge, and on any other.
func (c *curve) placeLabel(width float64, chosen bool, taken []box) []box {
	first, lift := 0.27, 0.0
	if chosen {
		first, lift = (8+width/2)/(1.35*(c.control[3].x-c.control[0].x)), 8
	}
	for t := first; t < 0.8; t += 0.04 {
		p := c.at(t)
		p.y -= lift
		room := box{point{p.x - width/2 - 2, p.y - 6}, point{p.x + width/2 + 2, p.y + 6}}
		if !slices.ContainsFunc(taken, room.overlaps) {
			c.label, c.weighed = p, true
			return append(taken, room)
		}
	}
	return taken
}

func (a box) overlaps(b box) bool {
	return math.Max(a.from.x, b.from.x) < math.Min(a.to.x, b.to.x) && math.Max(a.from.y, b.from.y) < math.Min(a.to.y, b.to.y)
}
