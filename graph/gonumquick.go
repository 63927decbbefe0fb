package graph

// This file holds the short cuts of FromGonum. Each gives exactly what the general way
// gives, or declines.

import (
	"math"
	"slices"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// probesPerEdge is how many pairs of nodes can be asked for their weight in the time that
// it takes to list one edge.
const probesPerEdge = 3

// simpleGraph is one of gonum's own weighted simple graphs.
type simpleGraph interface {
	gonum.Weighted
	WeightedEdges() gonum.WeightedEdges
}

// copySimple copies the edges of a simpleGraph, and reports whether src is one. A type
// that embeds such a graph may give other answers, and so does not count.
func (a *Adapter) copySimple(src gonum.Graph) bool {
	switch src.(type) {
	case *simple.WeightedUndirectedGraph, *simple.WeightedDirectedGraph:
		g := src.(simpleGraph)
		return a.copyDense(g) || a.copyListed(g)
	}
	return false
}

// copyDense asks for the weight of every pair, unless some node has few neighbours.
func (a *Adapter) copyDense(src simpleGraph) bool {
	ids, count := make([]int64, len(a.nodes)), 0
	for v, node := range a.nodes {
		ids[v] = node.ID()
		degree := src.From(ids[v]).Len()
		if probesPerEdge*degree < len(ids) {
			return false
		}
		count += degree
	}
	if !a.directed {
		count /= 2
	}
	edges, given := slices.Grow(a.Graph.Edges, count), slices.Grow(a.given, count)
	for u, from := range ids {
		first := u + 1
		if a.directed {
			first = 0
		}
		for v := first; v < len(ids); v++ {
			if weight, ok := src.Weight(from, ids[v]); ok && u != v {
				edges, given = append(edges, Edge{U: Vertex(u), V: Vertex(v)}), append(given, weight)
			}
		}
	}
	a.Graph.Edges, a.given = edges, given
	return true
}

// copyListed sorts the graph's own list of its edges.
func (a *Adapter) copyListed(src simpleGraph) bool {
	listed := src.WeightedEdges()
	arcs := make([]arc, 0, listed.Len())
	for listed.Next() {
		e := listed.WeightedEdge()
		u, hasU := a.Vertex(e.From().ID())
		v, hasV := a.Vertex(e.To().ID())
		if !hasU || !hasV {
			return false
		}
		if !a.directed {
			u, v = min(u, v), max(u, v)
		}
		arcs = append(arcs, arc{[2]Vertex{u, v}, e.Weight()})
	}
	byHead := make([]arc, len(arcs))
	sortByEnd(byHead, arcs, 1, len(a.nodes))
	sortByEnd(arcs, byHead, 0, len(a.nodes))
	edges, given := slices.Grow(a.Graph.Edges, len(arcs)), slices.Grow(a.given, len(arcs))
	for _, e := range arcs {
		edges, given = append(edges, Edge{U: e.ends[0], V: e.ends[1]}), append(given, e.weight)
	}
	a.Graph.Edges, a.given = edges, given
	return true
}

// arc is an edge of a gonum graph, before its weight is scaled.
type arc struct {
	ends   [2]Vertex
	weight float64
}

// sortByEnd is a stable counting sort of arcs among so many vertices.
func sortByEnd(sorted, arcs []arc, end, order int) {
	next := make([]int, order+1)
	for i := range arcs {
		next[arcs[i].ends[end]+1]++
	}
	for v := range order {
		next[v+1] += next[v]
	}
	for i := range arcs {
		at := &next[arcs[i].ends[end]]
		sorted[*at] = arcs[i]
		*at++
	}
}

const (
	// exactPowers is the highest power of ten that a float64 holds exactly.
	exactPowers = 22
	// productError is more than a value times a power of ten, in floats, differs from the
	// same for its shortest decimal, if the product is at most MaxWeight.
	productError = 1e-3
)

// scaleQuickly is [ScaleWeights] by multiplying floats. It works out a value's decimal
// digits only where the product leaves a doubt.
func scaleQuickly(values []float64) (_ Scaled, ok bool) {
	largest := 0.0
	for _, value := range values {
		largest = max(largest, math.Abs(value))
	}
	top, err := decimal.FromFloat(largest)
	if err != nil || len(values) > decimal.MaxTotal/decimal.MaxUnits {
		return Scaled{}, false
	}
	// A decimal of 13 digits that gives a float back is that float's shortest decimal.
	places, power := 0, 1.0
	for _, value := range values {
		for math.RoundToEven(value*power)/power != value {
			if _, _, fits := top.Units(places + 1); !fits {
				return roundQuickly(values, places)
			}
			if places, power = places+1, 10*power; places > exactPowers {
				return Scaled{}, false
			}
		}
	}
	s := Scaled{Weights: make([]Weight, len(values)), Decimals: places}
	for i, value := range values {
		s.Weights[i] = Weight(math.RoundToEven(value * power))
	}
	return s, true
}

// roundQuickly is scaleQuickly for values that need more than the most places that fit.
func roundQuickly(values []float64, places int) (_ Scaled, ok bool) {
	s := Scaled{Weights: make([]Weight, len(values)), Decimals: places}
	power, worst := math.Pow10(places), 0.0
	for i, value := range values {
		product := float64(value * power)
		nearest := math.RoundToEven(product)
		s.Weights[i] = Weight(nearest)
		// A value in doubt may round the other way, or have the greatest error.
		if off := math.Abs(product - nearest); off >= worst-2*productError {
			number, _ := decimal.FromFloat(value) // no larger than one that was read
			units, change, _ := number.Units(places)
			s.Weights[i], s.MaxError, worst = Weight(units), max(s.MaxError, change), max(worst, off)
		}
	}
	// If every weight ends in 0, the general way takes a larger unit.
	return s, slices.ContainsFunc(s.Weights, func(w Weight) bool { return w%10 != 0 })
}
