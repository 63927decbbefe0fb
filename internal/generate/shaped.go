package generate

// Families with a shape that random lists lack: geometry, groups that overlap, few large
// posts, and costs of opening.

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

func shaped() []Family {
	return []Family{
		{Name: "carpool", make: carpool, edges: linear(8),
			Summary: "riders and the 8 nearest cars, which go only when nearly full"},
		{Name: "facility", make: facility, edges: linear(20),
			Summary: "all go to one of the 20 nearest sites, which need 30 to 45"},
		{Name: "sites", make: sites, edges: linear(2 * siteCount),
			Summary: "all go to one of 20 sites, each with a cost of opening"},
		{Name: "committee", make: committee, edges: linear(4),
			Summary: "Monroe's rule: each of 3 winners of 9 takes a third of the voters"},
		{Name: "rooms", make: rooms, edges: linear(6),
			Summary: "lecturers, with a second common quota on every six projects"},
		{Name: "local", make: local, edges: linear(5),
			Summary: "quotas on points in the plane, each joined to its 5 nearest"},
		{Name: "anydomain", make: anyDomain, edges: linear(4),
			Summary: "a random graph whose vertices allow 0 and three degrees up to 8"},
	}
}

const siteCount = 20

// applyNearby adds n applicants to a graph of posts. All lie at random in a square with one
// applicant for each unit of area, and an applicant takes the nearest posts of its own cell
// and those round it.
func applyNearby(rng *rand.Rand, g *graph.Graph, n int, domain graph.Domain, choices int, weight func(distance float64) int) *graph.Graph {
	posts, side := g.Order(), math.Sqrt(float64(n))
	cells := max(1, int(math.Sqrt(float64(posts)/float64(choices))))
	place := func() (at point, cell [2]int) {
		at = point{float64(side * rng.Float64()), float64(side * rng.Float64())}
		return at, [2]int{int(at.x / side * float64(cells)), int(at.y / side * float64(cells))}
	}
	type site struct {
		post     graph.Vertex
		at       point
		distance float64
	}
	inCell := map[[2]int][]site{}
	for post := range graph.Vertex(posts) {
		at, cell := place()
		inCell[cell] = append(inCell[cell], site{post: post, at: at})
	}
	var near []site
	for range n {
		home, cell := place()
		near = near[:0]
		for i := range 9 {
			for _, s := range inCell[[2]int{cell[0] + i%3 - 1, cell[1] + i/3 - 1}] {
				dx, dy := s.at.x-home.x, s.at.y-home.y
				s.distance = math.Sqrt(float64(dx*dx) + float64(dy*dy))
				near = append(near, s)
			}
		}
		slices.SortStableFunc(near, func(a, b site) int { return cmp.Compare(a.distance, b.distance) })
		applicant := g.AddVertex("", domain)
		for _, s := range near[:min(choices, len(near))] {
			g.AddEdge(applicant, s.post, graph.Weight(weight(s.distance)))
		}
	}
	return g
}

func carpool(rng *rand.Rand, p Params) *graph.Graph {
	cars := vertices(max(1, p.Size/2), oneOf(rng, graph.Quota(3, 4), graph.Quota(4, 4), graph.Quota(5, 7)))
	return applyNearby(rng, cars, p.Size, graph.AtMostOne(), 8, func(distance float64) int { return max(1, 1000-int(150*distance)) })
}

func cost(distance float64) int { return -int(400 * distance) }

func facility(rng *rand.Rand, p Params) *graph.Graph {
	return applyNearby(rng, vertices(max(1, p.Size/10), always(graph.Quota(30, 45))), p.Size, graph.Exactly(1), 20, cost)
}

// sites puts a slot between each client and site. The site's own vertex takes all its slots
// or none, and gains the cost of opening when it takes them.
func sites(rng *rand.Rand, p Params) *graph.Graph {
	g := applyNearby(rng, vertices(siteCount, always(graph.Quota(p.Size, p.Size))), p.Size, graph.Exactly(1), siteCount, cost)
	priced := make([]bool, siteCount)
	for id := range len(g.Edges) {
		site, slot, saving := g.Edges[id].V, g.AddVertex("", graph.AtMostOne()), 0
		if !priced[site] {
			priced[site], saving = true, between(rng, 10, 30)*p.Size*int(math.Sqrt(float64(p.Size))+1)/4
		}
		g.Edges[id].V = slot
		g.AddEdge(slot, site, graph.Weight(saving))
	}
	return g
}

func committee(rng *rand.Rand, p Params) *graph.Graph {
	share := max(1, p.Size/3)
	m := newMarket(rng, 9, always(graph.Quota(share, share)))
	for range p.Size {
		m.apply(1, graph.AtMostOne(), between(rng, 1, 7), func(rank int) int { return 9 - rank })
	}
	return m.Graph
}

func rooms(rng *rand.Rand, p Params) *graph.Graph {
	g := lecturers(rng, p)
	for members := range slices.Chunk(shuffled(rng, g.Order()-p.Size), 6) {
		g.Groups = append(g.Groups, graph.Group{Domain: graph.Between(0, between(rng, 20, 28)), Members: members})
	}
	return g
}

func local(rng *rand.Rand, p Params) *graph.Graph {
	g := vertices(p.Size, oneOf(rng, graph.AtMostOne(), graph.Quota(3, 3), graph.Quota(3, 4), graph.Quota(4, 5)))
	return joinNearest(rng, g, 5, func(length graph.Weight) graph.Weight { return max(1, 1000-length/10) })
}

func anyDomain(rng *rand.Rand, p Params) *graph.Graph {
	g := vertices(p.Size, func() graph.Domain {
		degrees := []graph.Interval{{}}
		for _, k := range rng.Perm(8)[:3] {
			degrees = append(degrees, graph.Interval{Lo: k + 1, Hi: k + 1})
		}
		return graph.NewDomain(degrees...)
	})
	return scatter(rng, g, 4*p.Size, func() graph.Weight { return graph.Weight(between(rng, -50, 100)) })
}
