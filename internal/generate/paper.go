package generate

import (
	"cmp"
	"errors"
	"fmt"
	"math/rand/v2"
	"strconv"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// In the reductions, vertex v of the input becomes post v and keeps its name.
// The input's domains and groups play no part.
func constructions() []Family {
	return []Family{
		{Name: "cubic", Kind: Construction, reduce: cubic, edges: linear(3),
			Summary: "independent set in a cubic graph, as MLQ(2,3)"},
		{Name: "inapproximable", Kind: Construction, reduce: inapproximable, edges: quadratic(1),
			Summary: "independent set, as MLQ that defies approximation"},
		{Name: "gmlq", Kind: Construction, reduce: gmlq, edges: quadratic(1), K: "the size of the set (2/5 of the vertices)",
			Summary: "is there an independent set of size k? as GMLQ"},
		{Name: "outdegree", Kind: Construction, reduce: outdegree, edges: linear(21), K: "the bound on the outdegree (the mean, rounded up)",
			Summary: "minimum maximum outdegree, as MLQ"},
		{Name: "tight-posts", Kind: Construction, make: tightPosts, edges: quadratic(2),
			Summary: "greedy finds 1/|P| of the optimum"},
		{Name: "tight-applicants", Kind: Construction, make: tightApplicants, edges: quadratic(1),
			Summary: "greedy finds little more than 1/|A| of the optimum"},
	}
}

// postsFor returns a graph with one post for each vertex of a loopless graph.
func postsFor(from *graph.Graph, quota graph.Domain, edges float64) (*graph.Graph, error) {
	for _, e := range from.Edges {
		if e.U == e.V {
			return nil, fmt.Errorf("the construction takes no loops, but %q has one", from.Name(e.U))
		}
	}
	if err := checkEdges(edges); err != nil {
		return nil, err
	}
	return vertices(from.Order(), always(quota)), nil
}

// nameAfter gives the first vertices of g the names that they have in from, and
// numbers the further applicants and posts.
func nameAfter(g, from *graph.Graph) {
	g.Names = make([]string, g.Order())
	count := map[string]int{}
	for v := range graph.Vertex(g.Order()) {
		if int(v) < from.Order() {
			g.Names[v] = from.Name(v)
			continue
		}
		prefix := "p"
		if g.Domains[v] == graph.AtMostOne() {
			prefix = "a"
		}
		count[prefix]++
		g.Names[v] = prefix + strconv.Itoa(count[prefix])
	}
	text.Distinct(g.Names)
}

// addApplicant adds an applicant with an edge of weight 1 to each post.
func addApplicant(g *graph.Graph, posts ...graph.Vertex) {
	a := g.AddVertex("", graph.AtMostOne())
	for _, p := range posts {
		g.AddEdge(a, p, 1)
	}
}

// independentSet makes posts that need all of their size applicants. Adjacent
// posts share one, so the open posts are an independent set.
func independentSet(from *graph.Graph, size int) (*graph.Graph, error) {
	g, err := postsFor(from, graph.Quota(size, size), float64(size)*float64(from.Order()))
	if err != nil {
		return nil, err
	}
	degree, seen := make([]int, from.Order()), pairSet{}
	for _, e := range from.Edges {
		if seen.add(e.U, e.V) {
			addApplicant(g, e.U, e.V)
			degree[e.U]++
			degree[e.V]++
		}
	}
	for v := range graph.Vertex(from.Order()) {
		if degree[v] > size {
			return nil, fmt.Errorf("the construction takes degrees up to %d, but %q has %d neighbours", size, from.Name(v), degree[v])
		}
		for range size - degree[v] {
			addApplicant(g, v)
		}
	}
	return g, nil
}

// cubic has 3 times the independence number as its optimum. Beyond the paper, a
// vertex with under three neighbours gets applicants of its own.
func cubic(from *graph.Graph, _ int) (*graph.Graph, error) { return independentSet(from, 3) }

// inapproximable has n times the independence number as its optimum.
func inapproximable(from *graph.Graph, _ int) (*graph.Graph, error) {
	return independentSet(from, from.Order())
}

// gmlq has the optimum k(n+1) if there is an independent set of size k, else 0.
func gmlq(from *graph.Graph, k int) (*graph.Graph, error) {
	g, err := inapproximable(from, 0)
	if err != nil {
		return nil, err
	}
	n := from.Order()
	k = cmp.Or(k, max(1, 2*n/5))
	dummy := g.AddVertex("", graph.Quota(k, k))
	for p := range graph.Vertex(n) {
		g.Domains[p] = graph.Quota(n+1, n+1)
		g.AddEdge(dummy, p, 1)
	}
	return g, nil
}

// outdegree can place all of its applicants, 2w+1 for each edge of weight w,
// exactly if the edges can be oriented so that at most r weight leaves any vertex.
func outdegree(from *graph.Graph, r int) (*graph.Graph, error) {
	if from.Decimals > 0 {
		return nil, errors.New("the construction takes whole weights, but the graph's have decimal places")
	}
	var total graph.Weight
	for _, e := range from.Edges {
		if e.Weight < 0 {
			return nil, fmt.Errorf("the construction takes no negative weights, but the edge from %q to %q has one", from.Name(e.U), from.Name(e.V))
		}
		total += e.Weight
	}
	n := graph.Weight(max(1, from.Order()))
	r = cmp.Or(r, int(min((total+n-1)/n, graph.Unbounded)))
	g, err := postsFor(from, graph.Between(0, r), float64(4*float64(total))+float64(2*float64(len(from.Edges))))
	if err != nil {
		return nil, err
	}
	for _, e := range from.Edges {
		var heads [2]graph.Vertex // the post that is open if the edge points at U, and at V
		for i, end := range [2]graph.Vertex{e.U, e.V} {
			heads[i] = g.AddVertex("", graph.Quota(int(e.Weight)+1, int(e.Weight)+1))
			for range e.Weight {
				addApplicant(g, end, heads[i])
			}
		}
		addApplicant(g, heads[:]...)
	}
	return g, nil
}

// tightPosts has k+1 posts of size k. Greedy, taking the earliest among equals,
// fills post 0 with one applicant from each of the others, and so closes them.
func tightPosts(_ *rand.Rand, p Params) *graph.Graph {
	k := p.Size
	g := vertices(k+1, always(graph.Quota(k, k)))
	for range k {
		for post := range graph.Vertex(k) {
			addApplicant(g, post+1, 0)
		}
	}
	for range k {
		addApplicant(g, 0)
	}
	return g
}

// tightApplicants has k posts and k applicants, each worth 1 at a post of their
// own and a millionth elsewhere. Greedy sends them all to the first post.
func tightApplicants(_ *rand.Rand, p Params) *graph.Graph {
	g := vertices(p.Size, always(graph.Between(0, p.Size)))
	g.Decimals = 6
	for own := range graph.Vertex(p.Size) {
		a := g.AddVertex("", graph.AtMostOne())
		for post := range graph.Vertex(p.Size) {
			g.AddEdge(a, post, 1)
		}
		g.Edges[len(g.Edges)-p.Size+int(own)].Weight = 1e6
	}
	return g
}
