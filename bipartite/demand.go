package bipartite

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// A demand is a rule that placing nobody would break. Without its demands a problem
// is always feasible, so they are what a conflict consists of.
type demand struct {
	kind  demandKind
	index int // of the unit, or for mustReach of the group
	post  PostID
}

type demandKind int

const (
	mustPin   demandKind = iota // the unit is in the post
	mustPlace                   // the unit has its fewest places
	mustRun                     // the post is open
	mustReach                   // the group has its minimum
)

// terms say how strictly a model takes the rules. The zero value keeps them all.
type terms struct {
	only map[demand]bool // the demands to enforce, or nil for all
	bend bending
	firm map[demand]bool // the demands that never bend
	near []int           // by post, if set: a load from which it may cross no gap
}

// bending is the kind of rule that may be broken, at a weight of -1 a head.
type bending int

const (
	bendNothing bending = iota
	bendDemands
	bendQuotas
)

func (t terms) enforces(d demand) bool { return t.only == nil || t.only[d] }

// bends reports whether a demand may be broken, at a price.
func (t terms) bends(d demand) bool { return t.bend == bendDemands && !t.firm[d] }

// unmet returns the demands that the placements break. With none, that is all of them.
func (pl *plan) unmet(placements []Placement) (unmet []demand) {
	seats, held, loads := seatsOf(placements), pl.held(placements), pl.loads(placements)
	for u, unit := range pl.units {
		for _, o := range unit.options {
			if _, there := seats[o.placements[0].seat()]; o.pinned && !there {
				unmet = append(unmet, demand{mustPin, u, o.post})
			}
		}
		if len(held[u]) < unit.minPlaces {
			unmet = append(unmet, demand{mustPlace, u, 0})
		}
	}
	for _, post := range pl.postOrder {
		if pl.Posts[post].Required && loads[post] == 0 {
			unmet = append(unmet, demand{mustRun, 0, post})
		}
	}
	for _, i := range pl.groupOrder {
		if pl.Groups[i].load(loads) < pl.Groups[i].Min {
			unmet = append(unmet, demand{mustReach, i, 0})
		}
	}
	return unmet
}

// require makes the degrees of the vertices sum to least or more, on behalf of
// the demands. If it is soft, what they lack can be bought.
func (m *model) require(least int, vertices []graph.Vertex, soft bool, demands ...demand) {
	switch {
	case least == 0:
	case len(vertices) == 1 && !soft:
		v := vertices[0]
		m.g.Domains[v] = m.g.Domains[v].Within(least, graph.Unbounded)
		m.vertexDemands[v] = demands
	default:
		if soft {
			vertices = m.withSpare(vertices, least, -1)
		}
		m.groupDemands[len(m.g.Groups)] = demands
		m.addGroup(graph.Between(least, graph.Unbounded), vertices)
	}
}

// withSpare returns the vertices and a new one, which has count edges of the given
// weight that lead nowhere.
func (m *model) withSpare(vertices []graph.Vertex, count int, weight graph.Weight) []graph.Vertex {
	spare := m.addVertex(anyDegree())
	for range count {
		m.g.AddEdge(spare, m.sink, weight)
	}
	return append(vertices[:len(vertices):len(vertices)], spare)
}

// bendQuota lets a post buy the applicants that it lacks, and room for more.
func (m *model) bendQuota(id PostID) {
	post, reach := m.Posts[id], m.reach[id]
	if least := min(post.least(), reach+1); least > 1 {
		intervals := slices.Collect(Post{Min: least, Max: post.Max, Sections: post.Sections}.Sizes(reach + least).Intervals())
		intervals[len(intervals)-1].Hi = graph.Unbounded
		m.addGroup(graph.NewDomain(intervals...), m.withSpare(m.vertices[id], least-1, -1))
	}
	m.bendMaximum(post.capacity(), reach, m.vertices[id])
}

// bendMaximum fills the room above a maximum with edges of weight 1, one of which
// must go for each applicant too many.
func (m *model) bendMaximum(most, reach int, vertices []graph.Vertex) {
	if most < reach {
		m.addGroup(graph.Between(0, reach), m.withSpare(vertices, reach-most, 1))
	}
}
