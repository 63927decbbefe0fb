package generate

import (
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/portable"
)

// In every allocation the posts are the first vertices, and each edge is written
// from the applicant to the post.
func allocations() []Family {
	return []Family{
		{Name: "projects", make: projects, edges: linear(6),
			Summary: "students rank 6 projects, which close or take about 4 to 6"},
		{Name: "everyone", make: everyone, edges: linear(8),
			Summary: "all must be placed, at a cost of the rank squared"},
		{Name: "courses", make: courses, edges: linear(5),
			Summary: "few large seminars with high minimums, scored 1 to 100"},
		{Name: "fixed", make: fixed, edges: linear(5),
			Summary: "every post has one exact size"},
		{Name: "unit", make: unit, edges: linear(2),
			Summary: "two choices each and unit weights: place the most"},
		{Name: "sections", make: sections, edges: linear(6),
			Summary: "a topic runs up to three times, for 5 or 6 each"},
		{Name: "lecturers", make: lecturers, edges: linear(6),
			Summary: "projects, with a common quota on every four"},
		{Name: "friends", make: friends, edges: linear(12),
			Summary: "projects, with teams of two and three who stay together"},
		{Name: "reviewers", make: reviewers, edges: linear(12),
			Summary: "3 reviews a paper, and none or 6 to 8 a reviewer"},
		{Name: "packing", make: packing, edges: linear(10),
			Summary: "set packing: a post needs all of its 3 to 5 applicants"},
		{Name: "pairs", Kind: Polynomial, make: pairs, edges: linear(6),
			Summary: "an allocation with upper quotas of at most 2"},
		{Name: "capacity", Kind: Polynomial, make: capacity, edges: linear(8),
			Summary: "an allocation without lower quotas: a flow problem"},
	}
}

// market is an allocation under construction.
type market struct {
	*graph.Graph
	rng        *rand.Rand
	popularity []float64 // by post: the running total of the chances of being chosen
	list       []graph.Vertex
}

// newMarket makes at least one post. A few are far more popular than the rest.
func newMarket(rng *rand.Rand, posts int, domain func() graph.Domain) *market {
	m := &market{Graph: vertices(max(posts, 1), domain), rng: rng}
	total := 0.0
	for p := range m.Domains {
		total += portable.Pow(float64(p+5), -0.6)
		m.popularity = append(m.popularity, total)
	}
	return m
}

// choose draws k distinct posts, or all if there are fewer. The result is valid
// until the next call.
func (m *market) choose(k int) []graph.Vertex {
	m.list = m.list[:0]
	for len(m.list) < min(k, len(m.popularity)) {
		p, _ := slices.BinarySearch(m.popularity, m.rng.Float64()*m.popularity[len(m.popularity)-1])
		if !slices.Contains(m.list, graph.Vertex(p)) {
			m.list = append(m.list, graph.Vertex(p))
		}
	}
	return m.list
}

// apply adds n applicants, each with a ranked list. Ranks count from 0.
func (m *market) apply(n int, domain graph.Domain, choices int, weight func(rank int) int) *graph.Graph {
	m.Edges = slices.Grow(m.Edges, n*choices)
	for range n {
		a := m.AddVertex("", domain)
		for rank, p := range m.choose(choices) {
			m.AddEdge(a, p, graph.Weight(weight(rank)))
		}
	}
	return m.Graph
}

// rank adds n applicants who take one post at most, and weigh their lists from
// choices down to 1.
func (m *market) rank(n, choices int) *graph.Graph {
	return m.apply(n, graph.AtMostOne(), choices, func(rank int) int { return choices - rank })
}

// score adds n applicants who weigh their choices at random, from 1 to most.
func (m *market) score(n int, domain graph.Domain, choices, most int) *graph.Graph {
	return m.apply(n, domain, choices, func(int) int { return between(m.rng, 1, most) })
}

func projectMarket(rng *rand.Rand, posts int) *market {
	return newMarket(rng, posts, func() graph.Domain {
		lower := between(rng, 3, 5)
		return graph.Quota(lower, lower+between(rng, 1, 3))
	})
}

func projects(rng *rand.Rand, p Params) *graph.Graph {
	return projectMarket(rng, p.Size/4).rank(p.Size, 6)
}

func everyone(rng *rand.Rand, p Params) *graph.Graph {
	return projectMarket(rng, p.Size/4).apply(p.Size, graph.Exactly(1), 8, func(rank int) int { return -rank * rank })
}

func courses(rng *rand.Rand, p Params) *graph.Graph {
	return newMarket(rng, p.Size/14, func() graph.Domain {
		return graph.Quota(between(rng, 15, 22), between(rng, 24, 32))
	}).score(p.Size, graph.AtMostOne(), 5, 100)
}

func fixed(rng *rand.Rand, p Params) *graph.Graph {
	return newMarket(rng, p.Size/3, oneOf(rng, graph.Quota(3, 3), graph.Quota(4, 4), graph.Quota(5, 5))).rank(p.Size, 5)
}

func unit(rng *rand.Rand, p Params) *graph.Graph {
	return projectMarket(rng, p.Size/2).apply(p.Size, graph.AtMostOne(), 2, func(int) int { return 1 })
}

func sections(rng *rand.Rand, p Params) *graph.Graph {
	runs := []graph.Interval{{}, {Lo: 5, Hi: 6}, {Lo: 10, Hi: 12}, {Lo: 15, Hi: 18}}
	return newMarket(rng, p.Size/8, func() graph.Domain {
		return graph.NewDomain(runs[:between(rng, 2, 4)]...)
	}).rank(p.Size, 6)
}

func lecturers(rng *rand.Rand, p Params) *graph.Graph {
	g := projects(rng, p)
	for members := range slices.Chunk(shuffled(rng, g.Order()-p.Size), 4) {
		g.Groups = append(g.Groups, graph.Group{Domain: graph.Between(0, between(rng, 14, 20)), Members: members})
	}
	return g
}

// friends joins a team to each post through a vertex that takes all of its
// edges or none: one to the team, and one to the post for each member.
func friends(rng *rand.Rand, p Params) *graph.Graph {
	m := projectMarket(rng, p.Size/4)
	sizes := [...]int{1, 1, 1, 1, 2, 2, 3}
	for left := p.Size; left > 0; {
		size := sizes[rng.IntN(len(sizes))]
		left -= size
		if size == 1 {
			m.rank(1, 6)
			continue
		}
		team := m.AddVertex("", graph.AtMostOne())
		for rank, post := range m.choose(6) {
			together := m.AddVertex("", graph.Quota(size+1, size+1))
			m.AddEdge(team, together, graph.Weight(size*(6-rank)))
			for range size {
				m.AddEdge(together, post, 0)
			}
		}
	}
	return m.Graph
}

func reviewers(rng *rand.Rand, p Params) *graph.Graph {
	return newMarket(rng, p.Size*2/3, always(graph.Quota(6, 8))).score(p.Size, graph.Exactly(3), 12, 100)
}

// packing has two posts for each applicant, so that each is wanted by about eight.
func packing(rng *rand.Rand, p Params) *graph.Graph {
	posts, weight := 2*p.Size, upTo(rng, 100)
	g, applicants := graph.New(posts+p.Size), shuffled(rng, p.Size)
	for post := range graph.Vertex(posts) {
		size := min(between(rng, 3, 5), p.Size)
		g.Domains[post] = graph.Quota(size, size)
		for i := range size {
			j := between(rng, i, p.Size-1)
			applicants[i], applicants[j] = applicants[j], applicants[i]
			g.AddEdge(graph.Vertex(posts)+applicants[i], post, weight())
		}
	}
	return g
}

func pairs(rng *rand.Rand, p Params) *graph.Graph {
	quota := oneOf(rng, graph.Quota(2, 2), graph.Quota(2, 2), graph.Quota(1, 2), graph.AtMostOne())
	return newMarket(rng, p.Size*2/3, quota).score(p.Size, graph.AtMostOne(), 6, 100)
}

func capacity(rng *rand.Rand, p Params) *graph.Graph {
	return newMarket(rng, p.Size/50, func() graph.Domain {
		return graph.Between(0, between(rng, 10, 100))
	}).score(p.Size, graph.AtMostOne(), 8, 1000)
}
