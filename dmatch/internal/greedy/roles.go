package greedy

import (
	"errors"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// role is a vertex's part in a WMLQ instance.
type role uint8

const (
	isIdle      role = iota // it can take no edge
	isUndecided             // it has not been given a side yet
	isPost
	isApplicant
)

// decline says why an instance is not WMLQ.
func decline(format string, args ...any) error {
	return errkind.Errorf(errors.ErrUnsupported, "the greedy algorithm guarantees nothing here: "+format, args...)
}

// declineRepeats refuses an edge that may be used more than once: neither end is an applicant.
func declineRepeats(g *graph.Graph) error {
	for id, e := range g.Edges[:len(g.Capacities)] {
		if copies.Of(g, graph.EdgeID(id)) > 1 {
			return decline("the edge from %q to %q may be used several times", g.Name(e.U), g.Name(e.V))
		}
	}
	return nil
}

// assignRoles splits the vertices into applicants and posts, or says why that
// cannot be done.
func assignRoles(g *graph.Graph, at graph.Incidence) ([]role, error) {
	if len(g.Groups) > 0 {
		return nil, decline("the instance has groups")
	}
	for _, e := range g.Edges {
		if e.Weight < 0 {
			return nil, decline("the edge from %q to %q has a negative weight, or a positive one that is to be minimised", g.Name(e.U), g.Name(e.V))
		}
	}
	roles := make([]role, g.Order())
	for v := range graph.Vertex(g.Order()) {
		switch d := g.Domains[v].Within(0, len(at.At(v))); {
		case !d.Contains(0):
			return nil, decline("%q may not be left without edges", g.Name(v))
		case d.Within(1, graph.Unbounded).HasGaps():
			return nil, decline("the domain %v of %q is not one lower and one upper quota", g.Domains[v], g.Name(v))
		case d.Max() > 0:
			roles[v] = isUndecided
		}
	}
	colouring := unionfind.NewColouring[graph.Vertex](g.Order())
	for _, e := range g.Edges {
		if roles[e.U] == isIdle || roles[e.V] == isIdle {
			continue
		}
		if !colouring.Join(e.U, e.V, true) {
			return nil, decline("the edge from %q to %q closes an odd cycle, so the graph is not bipartite", g.Name(e.U), g.Name(e.V))
		}
	}
	for component, opposite := range colouring.Components() {
		if roles[component[0]] == isIdle {
			continue
		}
		for i, v := range component {
			roles[v] = isPost
			if opposite[i] {
				roles[v] = isApplicant
			}
		}
		if err := orient(g, at, roles, component); err != nil {
			return nil, err
		}
	}
	return roles, nil
}

func (r role) opposite() role { return isPost + isApplicant - r }

// orient swaps the sides of a coloured component if need be, so that the posts
// are the side with quotas, or else the smaller side.
func orient(g *graph.Graph, at graph.Incidence, roles []role, component []graph.Vertex) error {
	var size [isApplicant + 1]int
	var withQuota [isApplicant + 1][]graph.Vertex // the first such vertex, if any
	for i, v := range component {
		size[roles[v]]++
		if most, _ := g.Domains[v].Floor(len(at.At(v))); most > 1 && withQuota[roles[v]] == nil {
			withQuota[roles[v]] = component[i : i+1]
		}
	}
	post, applicant := withQuota[isPost], withQuota[isApplicant]
	if post != nil && applicant != nil {
		return decline("%q and %q are on opposite sides, and both may take several edges", g.Name(post[0]), g.Name(applicant[0]))
	}
	if applicant != nil || post == nil && size[isPost] > size[isApplicant] {
		for _, v := range component {
			roles[v] = roles[v].opposite()
		}
	}
	return nil
}
