package bipartite

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// A demand is a rule that placing nobody would break. Without its demands a problem
// is always feasible, so they are what a conflict consists of.
type demand struct {
	kind  demandKind
	index int // of the unit, or for mustReach and mustOpen of the group
	post  PostID
}

type demandKind int

const (
	mustPin   demandKind = iota // the unit has one of the posts in its pins that begin with the post
	mustPlace                   // the unit has its fewest places
	mustRun                     // the post is open
	mustReach                   // the group has its minimum
	mustOpen                    // the group has its fewest open posts
)

// terms say how strictly a model takes the rules. The zero value keeps them all.
type terms struct {
	only map[demand]bool // the demands to enforce, or nil for all
	bend bending
	firm map[demand]bool // the demands that never bend
	near [][]int         // by post, if set: sizes of its sections, from which it may cross no gap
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
	held, loads := pl.held(placements), pl.loads(placements)
	for u, unit := range pl.units {
		for _, pin := range unit.pins {
			if d := (demand{mustPin, u, pin[0]}); !overlap(pin, held[u]) && !slices.Contains(unmet[max(0, len(unmet)-len(unit.pins)):], d) {
				unmet = append(unmet, d)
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
		if pl.Groups[i].open(loads) < pl.Groups[i].MinOpen {
			unmet = append(unmet, demand{mustOpen, i, 0})
		}
	}
	return unmet
}

func overlap(a, b []PostID) bool {
	return slices.ContainsFunc(a, func(post PostID) bool { return slices.Contains(b, post) })
}

// require makes the degrees of the vertices sum to least or more, on behalf of
// the demands. If it is soft, what they lack can be bought.
func (m *model) require(least int, vertices []graph.Vertex, soft bool, demands ...demand) {
	switch {
	case least == 0:
	case len(vertices) == 1 && !soft:
		v := vertices[0]
		m.g.Domains[v] = m.g.Domains[v].Within(least, graph.Unbounded)
		m.vertexDemands[v] = append(m.vertexDemands[v], demands...)
	default:
		if soft {
			vertices = m.withSpare(vertices, least, -1)
		}
		m.groupDemands[len(m.g.Groups)] = demands
		m.addGroup(graph.Between(least, graph.Unbounded), vertices)
	}
}

// withSpare returns the vertices and a new one, which has count columns of its own,
// each of the given weight.
func (m *model) withSpare(vertices []graph.Vertex, count int, weight graph.Weight) []graph.Vertex {
	spare := m.addRow(anyDegree())
	for range count {
		m.prices = append(m.prices, price{m.addColumn(spare), weight})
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
	m.limit(post.capacity(), reach, m.vertices[id], true)
}

// limit makes the degrees of the vertices, which cannot pass reach, sum to most or less, on
// behalf of the demands. If it is soft, the room above is filled with columns of weight 1,
// one of which must go for each head too many.
func (m *model) limit(most, reach int, vertices []graph.Vertex, soft bool, demands ...demand) {
	switch {
	case most >= reach:
	case soft:
		m.addGroup(graph.Between(0, reach), m.withSpare(vertices, reach-most, 1))
	case len(vertices) == 1:
		v := vertices[0]
		m.g.Domains[v] = m.g.Domains[v].Within(0, most)
		m.vertexDemands[v] = append(m.vertexDemands[v], demands...)
	default:
		m.groupDemands[len(m.g.Groups)] = demands
		m.addGroup(graph.Between(0, most), vertices)
	}
}
