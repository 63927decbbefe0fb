// Package closers makes small random programs whose rows have closing columns, which no
// graph gives without a gadget too large for brute force.
package closers

import (
	"math/rand/v2"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Random returns a program of at most 11 columns: three applicants, two or three posts with
// closing columns, and a limit on those. Now and then one column closes two posts.
func Random(rng *rand.Rand) *program.Program {
	const applicants, edges = 3, 8
	posts, shared := 2+rng.IntN(2), rng.IntN(5) == 0
	var domains []graph.Domain
	for range applicants {
		domains = append(domains, graph.Between(rng.IntN(5)/4, 1+rng.IntN(2)))
	}
	sizes := make([]int32, posts)
	for e := range edges {
		sizes[e%posts]++
	}
	for _, n := range sizes {
		lo := rng.IntN(int(n) + 1)
		open := graph.Interval{Lo: lo, Hi: lo + rng.IntN(int(n)+1-lo)}
		domains = append(domains, graph.NewDomain(open, graph.Interval{Lo: int(n) + 1, Hi: int(n) + 1}))
	}
	b := program.NewBuilder(append(domains, graph.Between(rng.IntN(2), 1+rng.IntN(posts))), edges+posts)
	for e := range edges {
		b.Use(program.Row(rng.IntN(applicants)), 1)
		b.Use(program.Row(applicants+e%posts), 1)
		b.EndCol(graph.Weight(rng.IntN(20) - 5))
	}
	for post, n := range sizes {
		b.Use(program.Row(applicants+post), n+1)
		if post > 0 || !shared {
			b.Use(program.Row(applicants+posts), 1)
			b.EndCol(graph.Weight(rng.IntN(20) - 5))
		}
	}
	return b.Program()
}
