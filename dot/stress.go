package dot

// Stress minimisation by stochastic gradient descent (Zheng, Pawar and Goodman, "Graph
// drawing by stochastic gradient descent", 2018). Each term asks two vertices to lie as
// far apart as they are in the graph. A small component has a term for every pair, and
// a larger one for its edges and from a fixed number of pivots, so the cost is linear.

import (
	"math"
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
)

const (
	mostForStress   = 20000 // vertices; larger graphs keep their projection
	mostForAllPairs = 300   // vertices of a component
	stressPivots    = 60
	stressRounds    = 30
	lastStep        = 0.05 // the share of its error that an edge's term mends in the last round
)

type stressTerm struct {
	u, v             graph.Vertex
	distance, weight float32
	oneWay           bool // u is a pivot, and stays
}

// relax improves the places of a component, and leaves them in units of one edge.
func (s *spreader) relax(component []graph.Vertex, rng *rand.Rand) {
	terms := s.stressTerms(component, rng)
	var longest float32 = 1
	for _, t := range terms {
		longest = max(longest, t.distance)
	}
	s.fit(component, point{}, float64(longest))
	for _, v := range component { // the projection gives twins one place
		s.at[v] = s.at[v].plus(point{rng.Float64(), rng.Float64()}, 0.1)
	}
	rng.Shuffle(len(terms), func(i, k int) { terms[i], terms[k] = terms[k], terms[i] })
	firstStep := float64(longest * longest)
	for round := range stressRounds {
		step := firstStep * math.Pow(lastStep/firstStep, float64(round)/(stressRounds-1))
		for _, t := range terms {
			apart := s.at[t.v].plus(s.at[t.u], -1)
			length := math.Sqrt(apart.x*apart.x+apart.y*apart.y) + 1e-9
			move := min(1, step*float64(t.weight)) * (length - float64(t.distance)) / (2 * length)
			s.at[t.v] = s.at[t.v].plus(apart, -move)
			if !t.oneWay {
				s.at[t.u] = s.at[t.u].plus(apart, move)
			}
		}
	}
}

func (s *spreader) stressTerms(component []graph.Vertex, rng *rand.Rand) (terms []stressTerm) {
	allPairs := len(component) <= mostForAllPairs
	sources := rng.Perm(len(component))
	if !allPairs {
		sources = sources[:stressPivots]
		for _, u := range component {
			for _, id := range s.incidence.At(u) {
				if e := s.g.Edges[id]; e.U == u && e.V != u {
					terms = append(terms, stressTerm{u: u, v: e.V, distance: 1, weight: 1})
				}
			}
		}
	}
	var queue []graph.Vertex
	for _, i := range sources {
		u := component[i]
		for _, v := range component {
			s.distance[v] = 0
		}
		queue = s.search(u, queue)
		for _, v := range queue[1:] {
			d := float32(s.distance[v] - 1)
			if !allPairs { // a far pivot stands for all the vertices around it
				terms = append(terms, stressTerm{u, v, d, min(d, float32(len(component))/stressPivots) / (d * d), true})
			} else if u < v {
				terms = append(terms, stressTerm{u, v, d, 1 / (d * d), false})
			}
		}
	}
	return terms
}
