package dot

// A graph without positions is first laid out by pivot MDS (Brandes and
// Pich, "Eigensolver methods for progressive multidimensional scaling of large
// data", 2006): breadth-first distances from a few far-apart pivots, projected on
// the two directions in which they vary most. It costs O(pivots × edges +
// pivots² × vertices). Components are then relaxed by their stress, and set on
// shelves, the largest first.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

const (
	mostPivots = 16
	spacing    = 22   // points between neighbours, on a graph that is like a grid
	widest     = 2400 // points
)

type spreader struct {
	g         *graph.Graph
	incidence graph.Incidence
	distance  []int32 // by vertex, from the latest search's start, counted from 1
	at        []point
}

// spread returns a place for each vertex, with the ends of the chosen edges close
// together, and the size of the whole. Each vertex gets about a square of the side unit,
// or more if its edges would be shorter than edge.
func spread(g *graph.Graph, chosen []graph.Edge, unit, edge float64) (at []point, size point) {
	s := spreader{g, g.Incidence(), make([]int32, g.Order()), make([]point, g.Order())}
	var components [][]graph.Vertex
	for v := range graph.Vertex(g.Order()) {
		if s.distance[v] == 0 {
			components = append(components, s.search(v, nil))
		}
	}
	slices.SortStableFunc(components, func(a, b []graph.Vertex) int { return cmp.Compare(len(b), len(a)) })
	rng, apart := rand.New(rand.NewPCG(1, 1)), max(unit/2, 0.8*edge)
	shelfWidth := 1.3 * max(unit, edge) * math.Sqrt(float64(g.Order()))
	var corner point
	for _, component := range components {
		side := unit * math.Sqrt(float64(len(component)))
		s.project(component)
		if g.Order() <= mostForStress && len(g.Edges) <= mostShown && len(component) > 2 {
			s.relax(component, rng)
			natural := s.bounds(component).size()
			side = max(side, edge*max(natural.x, natural.y))
		}
		if corner.x > 0 && corner.x+side > max(shelfWidth, size.x) {
			corner = point{0, size.y + apart}
		}
		extent := s.fit(component, corner, side)
		size = point{max(size.x, corner.x+extent.x), max(size.y, corner.y+extent.y)}
		corner.x += extent.x + apart
	}
	s.tighten(chosen, unit)
	return s.at, size
}

// tighten draws the ends of each edge towards each other, to the given length.
// In a graph without geometry, the edges would else cross the whole picture.
func (s *spreader) tighten(edges []graph.Edge, length float64) {
	const rounds = 6
	for range rounds {
		for _, e := range edges {
			u, v := &s.at[e.U], &s.at[e.V]
			if apart := u.distance(*v); apart > length {
				share := 0.3 * (1 - length/apart)
				dx, dy := share*(v.x-u.x), share*(v.y-u.y)
				*u, *v = point{u.x + dx, u.y + dy}, point{v.x - dx, v.y - dy}
			}
		}
	}
}

// search finds the distances from start among the vertices whose distance is 0,
// and appends those vertices to queue[:0], the nearest first.
func (s *spreader) search(start graph.Vertex, queue []graph.Vertex) []graph.Vertex {
	s.distance[start], queue = 1, append(queue[:0], start)
	for i := 0; i < len(queue); i++ {
		for _, id := range s.incidence.At(queue[i]) {
			if v := s.g.Edges[id].Other(queue[i]); s.distance[v] == 0 {
				s.distance[v], queue = s.distance[queue[i]]+1, append(queue, v)
			}
		}
	}
	return queue
}

// pivotColumns returns the squared distances from each pivot, doubly centred.
func (s *spreader) pivotColumns(component []graph.Vertex) [][]float64 {
	columns := make([][]float64, min(mostPivots, len(component)))
	nearest := slices.Repeat([]int32{math.MaxInt32}, len(component)) // to any pivot so far
	rowMeans := make([]float64, len(component))
	var queue []graph.Vertex
	pivot := len(component) - 1
	for p := range columns {
		for _, v := range component {
			s.distance[v] = 0
		}
		queue = s.search(component[pivot], queue)
		column, mean := make([]float64, len(component)), 0.0
		for i, v := range component {
			column[i] = float64(s.distance[v]-1) * float64(s.distance[v]-1)
			mean += column[i] / float64(len(component))
			nearest[i] = min(nearest[i], s.distance[v])
		}
		for i := range column {
			column[i] -= mean
			rowMeans[i] += column[i] / float64(len(columns))
		}
		columns[p], pivot = column, slices.Index(nearest, slices.Max(nearest))
	}
	for _, column := range columns {
		addScaled(column, -1, rowMeans)
	}
	return columns
}

// project places a component, at any scale.
func (s *spreader) project(component []graph.Vertex) {
	columns := s.pivotColumns(component)
	gram := make([][]float64, len(columns))
	for p := range gram {
		for q := range columns {
			gram[p] = append(gram[p], innerProduct(columns[p], columns[q]))
		}
	}
	var coordinates [2][]float64
	for axis := range coordinates {
		direction, value := takeEigenvector(gram, axis)
		coordinates[axis] = make([]float64, len(component))
		for p, column := range columns {
			addScaled(coordinates[axis], direction[p]/math.Pow(value+1e-9, 0.25), column)
		}
	}
	for i, v := range component {
		s.at[v] = point{coordinates[0][i], coordinates[1][i]}
	}
}

// takeEigenvector finds the leading eigenvector of a symmetric matrix by power
// iteration, and removes it from the matrix.
func takeEigenvector(matrix [][]float64, seed int) (vector []float64, value float64) {
	vector, next := make([]float64, len(matrix)), make([]float64, len(matrix))
	for i := range vector {
		vector[i] = math.Sin(float64((i + 1) * (seed + 2)))
	}
	for range 2 * len(matrix) {
		for i, row := range matrix {
			next[i] = innerProduct(row, vector)
		}
		value = math.Sqrt(innerProduct(next, next))
		clear(vector)
		addScaled(vector, 1/(value+1e-9), next)
	}
	for i, row := range matrix {
		addScaled(row, -value*vector[i], vector)
	}
	return vector, value
}

func (s *spreader) bounds(component []graph.Vertex) box {
	places := make([]point, len(component))
	for i, v := range component {
		places[i] = s.at[v]
	}
	return boundsOf(places)
}

// fit moves a component into the square of the given side below and to the right
// of corner, and returns its extent.
func (s *spreader) fit(component []graph.Vertex, corner point, side float64) (extent point) {
	bounds := s.bounds(component)
	low, high := bounds.from, bounds.to
	scale := side / max(high.x-low.x, high.y-low.y, 1e-9)
	for _, v := range component {
		s.at[v] = point{corner.x + scale*(s.at[v].x-low.x), corner.y + scale*(s.at[v].y-low.y)}
	}
	return point{scale * (high.x - low.x), scale * (high.y - low.y)}
}

func innerProduct(a, b []float64) (sum float64) {
	for i := range a {
		sum += a[i] * b[i]
	}
	return sum
}

func addScaled(to []float64, factor float64, from []float64) {
	for i := range to {
		to[i] += factor * from[i]
	}
}
