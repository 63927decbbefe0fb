package graph

import (
	"errors"

	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// The limits on weights, which keep every sum that a solver forms within an int64.
const (
	// MaxWeight is the largest magnitude of an edge's weight.
	MaxWeight Weight = 1e12
	// MaxTotalWeight is the largest sum of the magnitudes of all weights, each counted
	// as often as its edge is [Graph.Usable], and at least once.
	MaxTotalWeight Weight = 2e18
)

// MaxSize is the largest number of vertices, and of edges.
const MaxSize = 1<<29 - 1

// ErrInvalid is matched, through [errors.Is], by every error that reports a
// malformed graph, domain or weight.
var ErrInvalid = errors.New("invalid graph")

func invalidf(format string, args ...any) error { return errkind.Errorf(ErrInvalid, format, args...) }

// Validate returns an error that names the first malformed edge or group, or
// nil if there is none. An empty domain is not malformed, only infeasible.
func (g *Graph) Validate() error {
	switch {
	case g == nil:
		return invalidf("the graph is nil")
	case len(g.Domains) > MaxSize || len(g.Edges) > MaxSize:
		return invalidf("the graph passes the limit of %d vertices or edges", MaxSize)
	case len(g.Names) > len(g.Domains):
		return invalidf("the graph has %d names for %d vertices", len(g.Names), len(g.Domains))
	case g.Decimals < 0:
		return invalidf("the graph's weights have %d decimal places", g.Decimals)
	}
	if err := g.validateEdges(); err != nil {
		return err
	}
	if err := g.validateGroups(); err != nil {
		return err
	}
	return g.validateCapacities()
}

func (g *Graph) hasEdge(id EdgeID) bool { return g != nil && uint(id) < uint(len(g.Edges)) }

func (g *Graph) has(v Vertex) bool { return uint(v) < uint(g.Order()) }

func (g *Graph) validateEdges() error {
	var total Weight
	for id, e := range g.Edges {
		if !g.has(e.U) || !g.has(e.V) {
			return invalidf("edge %d joins the indices %d and %d, but there are %d vertices", id, e.U, e.V, g.Order())
		}
		if e.Weight > MaxWeight || e.Weight < -MaxWeight {
			return invalidf("edge %d (%q to %q): the weight %d passes the limit of 10^12", id, g.Name(e.U), g.Name(e.V), e.Weight)
		}
		total += max(e.Weight, -e.Weight)
		if total > MaxTotalWeight {
			return invalidf("edge %d: the weights together pass the limit of 2*10^18", id)
		}
	}
	return nil
}

func (g *Graph) validateGroups() error {
	if len(g.Groups) == 0 {
		return nil
	}
	listedBy := make([]int32, g.Order()) // by vertex: the last group to list it, from 1
	for i, group := range g.Groups {
		for _, v := range group.Members {
			if !g.has(v) {
				return invalidf("group %d lists the index %d, but there are %d vertices", i, v, g.Order())
			}
			if listedBy[v] == int32(i+1) {
				return invalidf("group %d lists the vertex %q twice", i, g.Name(v))
			}
			listedBy[v] = int32(i + 1)
		}
	}
	return nil
}
