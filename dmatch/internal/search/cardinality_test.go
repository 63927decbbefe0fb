package search

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// A site's opening cost is a vertex that takes a slot of each client or none, and gains
// that cost when it does. The reference tries every set of sites.
func TestOpeningCostsAgreeWithEnumeration(t *testing.T) {
	for seed := range 40 * seeds(5) {
		rng := rand.New(rand.NewPCG(seed, 5))
		clients, sites := 8+rng.IntN(20), 2+rng.IntN(7)
		g := &graph.Graph{Domains: slices.Repeat([]graph.Domain{graph.Exactly(1)}, clients)}
		costs, distances := make([]graph.Weight, sites), make([][]graph.Weight, clients)
		for site := range costs {
			costs[site] = graph.Weight(rng.IntN(150))
			closed := g.AddVertex("", graph.Quota(clients, clients))
			for client := range distances {
				slot, distance := g.AddVertex("", graph.AtMostOne()), graph.Weight(rng.IntN(50))
				distances[client] = append(distances[client], distance)
				g.AddEdge(graph.Vertex(client), slot, -distance)
				g.AddEdge(closed, slot, 0)
			}
			g.Edges[len(g.Edges)-1].Weight = costs[site]
		}
		want := graph.Weight(math.MinInt64)
		for open := 1; open < 1<<sites; open++ {
			var total graph.Weight
			for site, cost := range costs {
				total += cost * graph.Weight(1-open>>site&1)
			}
			for _, row := range distances {
				nearest := graph.Weight(math.MaxInt64)
				for site, distance := range row {
					if open>>site&1 == 1 {
						nearest = min(nearest, distance)
					}
				}
				total -= nearest
			}
			want = max(want, total)
		}
		red, _ := program.Reduce(program.FromGraph(g))
		if stars := program.GatherStars(red.Program); stars == nil || stars.Program.Rows() != clients+sites {
			t.Fatalf("seed %d: the stars were not gathered", seed)
		}
		res := Solve(t.Context(), g, Options{})
		totals(t, g, nil, res)
		if !res.Proved || res.Weight != want {
			t.Fatalf("seed %d: got %d (proved: %v), want %d", seed, res.Weight, res.Proved, want)
		}
	}
}

// The reference is a table over the posts' loads, with both objectives in one number.
func TestFewLargePostsAgreeWithATable(t *testing.T) {
	const posts, base = 4, 1000
	limited := 0
	for seed := range 40 * seeds(5) {
		rng := rand.New(rand.NewPCG(seed, 6))
		least := 4 + rng.IntN(3)
		most := least + rng.IntN(3)
		g := &graph.Graph{Domains: slices.Repeat([]graph.Domain{graph.Quota(least, most)}, posts)}
		var second []graph.Weight
		table := map[[posts]int]graph.Weight{{}: 0}
		for range 2*least + 1 + rng.IntN(least) {
			applicant, next := g.AddVertex("", graph.AtMostOne()), map[[posts]int]graph.Weight{}
			for _, post := range rng.Perm(posts)[:1+rng.IntN(posts)] {
				w, tie := graph.Weight(1+rng.IntN(4)), graph.Weight(rng.IntN(9))
				g.AddEdge(applicant, graph.Vertex(post), w)
				second = append(second, tie)
				for loads, total := range table {
					next[loads] = max(next[loads], total)
					loads[post]++
					if loads[post] <= most {
						next[loads] = max(next[loads], total+w*base+tie)
					}
				}
			}
			table = next
		}
		var want graph.Weight
		for loads, total := range table {
			if !slices.ContainsFunc(loads[:], func(load int) bool { return 0 < load && load < least }) {
				want = max(want, total)
			}
		}
		opts := Options{Tiebreaks: [][]graph.Weight{second}}
		if seed%2 == 0 {
			opts.Start = []graph.EdgeID{}
		}
		res := Solve(t.Context(), g, opts)
		if got := totals(t, g, opts.Tiebreaks, res); !res.Proved || got[0]*base+got[1] != want {
			t.Fatalf("seed %d: got %v (proved: %v), want %d", seed, got, res.Proved, want)
		}

		p := program.FromGraph(g)
		red, _ := program.Reduce(p)
		s := newStage(newRun(t.Context(), p, Options{}), red, nil, true)
		s.await(s.start("warm-up", (*method).warmUp))
		if s.limitOpenPosts() {
			limited++
		}
		s.stopMethods()
	}
	if limited == 0 {
		t.Error("the number of open posts was never limited")
	}
}
