package report

import (
	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph"
)

// drawing returns the applicants and posts as a graph with an edge for each choice, and
// for each place that was none, and the options that mark the allocation in it. The
// graph has the quotas, but not the teams and pins.
func (r *Report) drawing() (*graph.Graph, dot.Options) {
	p := r.Problem
	g := &graph.Graph{Decimals: p.Decimals}
	taken := map[string]bool{}
	for _, a := range p.Applicants {
		taken[a.Name] = true
		g.AddVertex(a.Name, graph.Between(a.MinPlaces, max(a.Places, 1)))
	}
	vertex := func(post bipartite.PostID) graph.Vertex { return graph.Vertex(len(p.Applicants) + int(post)) }
	for id, post := range p.Posts {
		name := r.label(bipartite.PostID(id))
		if taken[name] {
			name = "post " + name
		}
		g.AddVertex(name, post.Sizes(len(p.Applicants)))
	}
	for _, group := range p.Groups {
		g.Groups = append(g.Groups, graph.Group{Name: group.Name, Domain: graph.Between(group.Min, group.Max), Members: mapped(group.Posts, vertex)})
	}
	solution, longest := &dot.Solution{Caption: r.headline(), Missing: !r.Solution.Found()}, r.longestList()
	edgeTo := map[bipartite.PostID]graph.EdgeID{}
	for id, a := range p.Applicants {
		clear(edgeTo)
		for _, c := range a.Choices {
			if !p.Scored {
				c.Score = graph.Weight(longest + 1 - c.Rank)
			}
			edgeTo[c.Post] = g.AddEdge(graph.Vertex(id), vertex(c.Post), c.Score)
		}
		for _, at := range r.placementsOf(bipartite.ApplicantID(id)) {
			if _, listed := edgeTo[at.Post]; !listed {
				edgeTo[at.Post] = g.AddEdge(graph.Vertex(id), vertex(at.Post), 0)
			}
			solution.Edges = append(solution.Edges, edgeTo[at.Post])
		}
	}
	return g, dot.Options{Solution: solution}
}
