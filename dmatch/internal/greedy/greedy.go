// Package greedy approximates maximum-weight many-to-one matching with lower
// quotas (WMLQ), by Algorithm 1 of Arulselvan, Cseh, Groß, Manlove and
// Matuschke, "Matchings with lower quotas: Algorithms and complexity".
//
// It opens the post that can take the most weight, gives it those applicants,
// and repeats. Each post's edges are sorted once, and its offer is a window on
// that list which only moves forward. Offers only fall, so the heap of posts is
// mended lazily. The cost is O(|E| log |E|).
package greedy

import (
	"cmp"
	"container/heap"
	"context"
	"math"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

// Result is the greedy solution, and what is known of its quality.
type Result struct {
	Edges  []graph.EdgeID // in increasing order
	Weight graph.Weight
	// Bound is at least the weight of any solution.
	Bound graph.Weight
	// Guarantee is the paper's factor: the optimum is at most Guarantee times
	// Weight. It is min(|P|, |A|, u_max+1), or √|A|+1 if that is less and all
	// weights are equal.
	Guarantee float64
}

// post is the state of one post. Its offer is the free applicants in list[:next].
type post struct {
	list         []graph.EdgeID // heaviest first, one edge for each applicant
	lower, upper int32          // lower is at least 1
	next, count  int32          // count is the number of applicants in the offer
	weight       graph.Weight   // of the offer
}

// bid is a copy of one of a post's edges, which spares the sort its cache misses.
type bid struct {
	weight graph.Weight
	id     graph.EdgeID
	from   graph.Vertex
}

type solver struct {
	g        *graph.Graph
	at       graph.Incidence
	roles    []role
	posts    []post
	postOf   []int32 // by edge: the index in posts, or unlisted
	offered  []bool  // by edge: it is in its post's offer
	taken    []bool  // by edge
	assigned []bool  // by vertex
}

// unlisted is the post of an edge that is in no list.
const unlisted = -1

// pollEvery is how many posts are handled between looks at the context.
const pollEvery = 1 << 10

// Solve runs the greedy algorithm on a valid graph, maximising. Ties go to the
// earlier post and the earlier edge. If g is not a WMLQ instance, the error
// names the cause and matches [errors.ErrUnsupported].
func Solve(ctx context.Context, g *graph.Graph) (Result, error) {
	if err := declineRepeats(g); err != nil {
		return Result{}, err
	}
	expansion := copies.Expand(g) // which leaves out the edges of capacity 0
	g = expansion.Graph
	s := solver{g: g, at: g.Incidence()}
	var err error
	s.roles, err = assignRoles(g, s.at)
	if err != nil {
		return Result{}, err
	}
	if err := s.listApplicants(ctx); err != nil {
		return Result{}, err
	}
	var result Result
	if err := s.openPosts(ctx, &result); err != nil {
		return Result{}, err
	}
	for id, taken := range s.taken {
		if taken {
			result.Edges = append(result.Edges, graph.EdgeID(id))
		}
	}
	result.Edges = expansion.Gather(result.Edges).Edges
	s.rate(&result)
	return result, nil
}

// listApplicants sorts each post's edges and makes its first offer.
func (s *solver) listApplicants(ctx context.Context) error {
	g := s.g
	s.postOf = slices.Repeat([]int32{unlisted}, len(g.Edges))
	s.offered = make([]bool, len(g.Edges))
	s.taken = make([]bool, len(g.Edges))
	s.assigned = make([]bool, g.Order())
	listedBy := make([]int32, g.Order()) // by applicant: the last post to list it, from 1
	lists := make([]graph.EdgeID, 0, len(g.Edges))
	var bids []bid
	for v := range graph.Vertex(g.Order()) {
		if s.roles[v] != isPost {
			continue
		}
		if len(s.posts)%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		index := int32(len(s.posts))
		bids = bids[:0]
		for _, id := range s.at.At(v) {
			e := g.Edges[id]
			bids = append(bids, bid{e.Weight, id, e.U ^ e.V ^ v})
		}
		slices.SortFunc(bids, func(a, b bid) int {
			if a.weight != b.weight {
				return cmp.Compare(b.weight, a.weight)
			}
			return int(a.id - b.id)
		})
		start := len(lists)
		for _, b := range bids {
			if s.roles[b.from] == isApplicant && listedBy[b.from] != index+1 {
				listedBy[b.from], s.postOf[b.id] = index+1, index
				lists = append(lists, b.id)
			}
		}
		lower, _ := g.Domains[v].Ceil(1)
		upper, _ := g.Domains[v].Floor(len(lists) - start)
		p := post{list: lists[start:], lower: int32(lower), upper: int32(upper)}
		s.refill(&p)
		s.posts = append(s.posts, p)
	}
	return nil
}

func (s *solver) applicant(id graph.EdgeID) graph.Vertex {
	e := s.g.Edges[id]
	if s.roles[e.U] == isApplicant {
		return e.U
	}
	return e.V
}

// refill extends p's offer with the best free applicants, up to its upper quota.
func (s *solver) refill(p *post) {
	for ; p.count < p.upper && int(p.next) < len(p.list); p.next++ {
		if id := p.list[p.next]; !s.assigned[s.applicant(id)] {
			s.offered[id] = true
			p.count++
			p.weight += s.g.Edges[id].Weight
		}
	}
}

func (s *solver) openPosts(ctx context.Context, result *Result) error {
	queue := make(offers, len(s.posts))
	for i, p := range s.posts {
		queue[i] = offer{p.weight, int32(i)}
	}
	heap.Init(&queue)
	for step := 0; len(queue) > 0; step++ {
		if step%pollEvery == 0 && ctx.Err() != nil {
			return ctx.Err()
		}
		switch p := &s.posts[queue[0].post]; {
		case p.count < p.lower:
			heap.Pop(&queue)
		case p.weight < queue[0].weight:
			queue[0].weight = p.weight
			heap.Fix(&queue, 0)
		default:
			heap.Pop(&queue)
			s.open(p, result)
		}
	}
	return nil
}

// open assigns p's offer, and withdraws those applicants from the other offers.
func (s *solver) open(p *post, result *Result) {
	result.Weight += p.weight
	for _, id := range p.list[:p.next] {
		if !s.offered[id] {
			continue
		}
		s.offered[id] = false
		s.taken[id] = true
		a := s.applicant(id)
		s.assigned[a] = true
		for _, rival := range s.at.At(a) {
			if s.offered[rival] {
				s.offered[rival] = false
				q := &s.posts[s.postOf[rival]]
				q.count--
				q.weight -= s.g.Edges[rival].Weight
				s.refill(q)
			}
		}
	}
}

// rate fills in the guarantee, and the better of two bounds: the one that it
// implies, and every applicant at their best post.
func (s *solver) rate(result *Result) {
	best := make([]graph.Weight, s.g.Order()) // by applicant
	least, most := graph.MaxWeight, graph.Weight(0)
	applicants, largestQuota := 0, 0
	for _, p := range s.posts {
		largestQuota = max(largestQuota, int(p.upper))
	}
	for id, e := range s.g.Edges {
		if s.postOf[id] != unlisted {
			a := s.applicant(graph.EdgeID(id))
			best[a], least, most = max(best[a], e.Weight), min(least, e.Weight), max(most, e.Weight)
		}
	}
	for v, r := range s.roles {
		if r == isApplicant {
			applicants++
			result.Bound += best[v]
		}
	}
	factor := max(1, min(len(s.posts), applicants, largestQuota+1))
	if result.Weight <= result.Bound/graph.Weight(factor) {
		result.Bound = result.Weight * graph.Weight(factor)
	}
	result.Guarantee = float64(factor)
	if least == most {
		result.Guarantee = min(result.Guarantee, math.Sqrt(float64(applicants))+1)
	}
}

// offer is a post's place in the heap. Its weight may be out of date, but is
// never too low.
type offer struct {
	weight graph.Weight
	post   int32
}

// offers is a heap with the heaviest offer first.
type offers []offer

func (h offers) Len() int      { return len(h) }
func (h offers) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *offers) Push(x any)   { *h = append(*h, x.(offer)) }

func (h offers) Less(i, j int) bool {
	return h[i].weight > h[j].weight || h[i].weight == h[j].weight && h[i].post < h[j].post
}

// Pop returns nothing, since callers read the top before they pop it.
func (h *offers) Pop() any {
	*h = (*h)[:len(*h)-1]
	return nil
}
