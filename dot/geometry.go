package dot

import "math"

// point is a place in the drawing, in points, with y growing downwards.
type point struct{ x, y float64 }

func (p point) distance(q point) float64 { return math.Hypot(p.x-q.x, p.y-q.y) }

// plus returns p plus a multiple of q.
func (p point) plus(q point, times float64) point { return point{p.x + times*q.x, p.y + times*q.y} }

// towards returns the point that lies a share of the way from p to q.
func (p point) towards(q point, share float64) point { return p.plus(q.plus(p, -1), share) }

// normal returns a vector of length 1 across the line from p to q.
func (p point) normal(q point) point {
	length := p.distance(q) + 1e-9
	return point{(p.y - q.y) / length, (q.x - p.x) / length}
}

// box is a rectangle, from its least coordinates to its greatest.
type box struct{ from, to point }

func boundsOf(points []point) (b box) {
	for i, p := range points {
		if i == 0 {
			b = box{p, p}
		}
		b = box{point{min(b.from.x, p.x), min(b.from.y, p.y)}, point{max(b.to.x, p.x), max(b.to.y, p.y)}}
	}
	return b
}

func (b box) size() point { return b.to.plus(b.from, -1) }

func (b box) overlaps(other box) bool {
	return max(b.from.x, other.from.x) < min(b.to.x, other.to.x) && max(b.from.y, other.from.y) < min(b.to.y, other.to.y)
}

// cuts reports whether the line from p to q passes through b.
func (b box) cuts(p, q point) bool {
	if max(p.x, q.x) <= b.from.x || min(p.x, q.x) >= b.to.x || max(p.y, q.y) <= b.from.y || min(p.y, q.y) >= b.to.y {
		return false
	}
	depth, _ := b.depth(p, q)
	return depth >= 0
}

// depth returns how far b must move to clear the endless line through p and q, and
// in which direction.
func (b box) depth(p, q point) (float64, point) {
	n, centre, size := p.normal(q), b.from.towards(b.to, 0.5), b.size()
	offset := n.x*(centre.x-p.x) + n.y*(centre.y-p.y)
	if offset < 0 {
		n, offset = point{-n.x, -n.y}, -offset
	}
	return (math.Abs(n.x)*size.x+math.Abs(n.y)*size.y)/2 - offset, n
}
