package dot

import (
	"iter"
	"math"

	"github.com/gfactor/gfactor/graph"
)

// obstacles finds the vertices near a point or a line, by a uniform grid.
type obstacles struct {
	at, half []point // by vertex: its centre, and half its width and height
	bounds   box
	side     float64 // of a cell
	columns  int
	cells    [][]graph.Vertex
	seen     []int // by vertex: the last query that gave it
	queries  int
	work     int // vertices looked at
}

// index files each vertex under every cell from which it is within reach. It must be
// called again once they have moved.
func (o *obstacles) index(reach float64) {
	o.bounds = boundsOf(o.at)
	size, n := o.bounds.size(), float64(len(o.at)+1)
	o.side = max(reach, math.Sqrt(size.x*size.y/n), max(size.x, size.y)/n)
	o.columns = int(size.x/o.side) + 1
	o.cells = append(o.cells[:0], make([][]graph.Vertex, o.columns*(int(size.y/o.side)+1))...)
	o.seen, o.queries = make([]int, len(o.at)), 0
	reach += o.side / 4 // a line is sampled twice in each cell
	for v, p := range o.at {
		extent := o.half[v].plus(point{reach, reach}, 1)
		left, top := o.cell(p.plus(extent, -1))
		right, bottom := o.cell(p.plus(extent, 1))
		for y := top; y <= bottom; y++ {
			for x := left; x <= right; x++ {
				o.cells[y*o.columns+x] = append(o.cells[y*o.columns+x], graph.Vertex(v))
			}
		}
	}
}

func (o *obstacles) cell(p point) (x, y int) {
	p = p.plus(o.bounds.from, -1)
	return min(max(0, int(p.x/o.side)), o.columns-1), min(max(0, int(p.y/o.side)), len(o.cells)/o.columns-1)
}

// near yields once each vertex that is within reach of the line from p to q, and some
// others, roughly from p on.
func (o *obstacles) near(p, q point) iter.Seq[graph.Vertex] {
	return func(yield func(graph.Vertex) bool) {
		o.queries++
		steps := math.Ceil(2 * p.distance(q) / o.side)
		for step := 0.0; step <= steps; step++ {
			x, y := o.cell(p.towards(q, step/max(steps, 1)))
			o.work += 1 + len(o.cells[y*o.columns+x])
			for _, v := range o.cells[y*o.columns+x] {
				if o.seen[v] != o.queries {
					o.seen[v] = o.queries
					if !yield(v) {
						return
					}
				}
			}
		}
	}
}

// box returns the outline of v, with a margin.
func (o *obstacles) box(v graph.Vertex, margin float64) box {
	half := o.half[v].plus(point{margin, margin}, 1)
	return box{o.at[v].plus(half, -1), o.at[v].plus(half, 1)}
}
