package network

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// SolveByTrees is [Solve] by the blossom engine, which grows all its trees at
// once. A bipartite graph gives it no blossoms, so its duals are those of a flow.
func SolveByTrees(ctx context.Context, p *problem.Problem, sides []Side, start problem.Duals) (*problem.Solution, error) {
	s, err := blossom.Solve(ctx, WithoutGroups(p), func() (problem.Duals, error) {
		duals := slices.Concat(start.Vertices, start.Groups)
		Trade(p, duals)
		return problem.Duals{Vertices: duals}, nil
	})
	if err != nil {
		return nil, err
	}
	duals, n := s.Duals.Vertices, len(p.Ranges)
	if s.Infeasible {
		keepOneDirection(p, sides, duals)
	}
	Trade(p, duals)
	s.Duals = problem.Duals{Vertices: duals[:n], Groups: duals[n:]}
	s.Relaxed = s.Duals
	own, _ := slices.BinarySearch(s.Edges, graph.EdgeID(len(p.Edges)))
	s.Edges = s.Edges[:own]
	return s, nil
}

// WithoutGroups makes each group a vertex on the other side. A member must then
// reach its highest degree, and makes up what it lacks by free edges to its group.
func WithoutGroups(p *problem.Problem) *problem.Problem {
	if len(p.Groups) == 0 {
		return p
	}
	plain := &problem.Problem{Ranges: slices.Clone(p.Ranges), Edges: slices.Clone(p.Edges), Gain: problem.Gain{Scale: 1}}
	for id, e := range p.Edges {
		plain.Edges[id].Weight = graph.Weight(p.Gain.Of(e))
	}
	for _, group := range p.Groups {
		free, most := graph.Edge{V: graph.Vertex(len(plain.Ranges))}, int32(0)
		for _, free.U = range group.Members {
			r := &plain.Ranges[free.U]
			for most += r.Hi; r.Lo < r.Hi; r.Lo++ {
				plain.Edges = append(plain.Edges, free)
			}
		}
		plain.Ranges = append(plain.Ranges, problem.Range{Lo: most - group.Range.Hi, Hi: most - group.Range.Lo})
	}
	return plain
}

// Trade turns the duals of the vertices and then the groups of p into those of
// the vertices of [WithoutGroups], or back.
func Trade(p *problem.Problem, duals []int64) {
	for i, group := range p.Groups {
		own := &duals[len(p.Ranges)+i]
		for _, v := range group.Members {
			duals[v] += *own
		}
		*own = -*own
	}
}

// keepOneDirection cuts down a barrier of [WithoutGroups] to the trees that cannot
// send their flow, or to those that cannot fetch it. Either are a Hall violator.
func keepOneDirection(p *problem.Problem, sides []Side, duals []int64) {
	sides = slices.Clone(sides)
	for _, group := range p.Groups {
		sides = append(sides, -sideOf(group, sides))
	}
	kept := int64(0)
	for v, side := range sides {
		if direction := duals[v] * int64(side); kept == 0 {
			kept = direction
		} else if direction != kept {
			duals[v] = 0
		}
	}
}
