package bipartite

// A plan as a degree-constrained graph, of a size linear in its options.
//
//   - A unit is a vertex whose degree counts its places, and a post is one whose
//     degree counts its applicants. An applicant's option is an edge between them.
//   - An option of a team of s goes through a helper vertex with the domain
//     {0, s+1}: one edge to the team, and s to the post. A pin takes away the 0.
//   - Sections are the union of the quota's multiples. That is exact unless teams
//     fail to pack, and then the post is split into a vertex for each section.
//   - The pool has an edge for each seat that it may take in each post, and shares
//     a common quota with the pooled units: together they take one place a head.

import (
	"slices"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

// A model is the graph of a plan, and the way back from its edges.
type model struct {
	*plan
	terms
	g        *graph.Graph
	reach    []int            // by post: the most applicants who could come
	vertices [][]graph.Vertex // by post: one, or one for each section
	routes   []route
	pool     []poolEdge
	sink     graph.Vertex // the far end of the edges that bend a rule
	// The demands that each vertex's and each group's domain stands for.
	vertexDemands map[graph.Vertex][]demand
	groupDemands  map[int][]demand
}

// A route is the edges that give a unit one option, in one vertex of the post.
type route struct {
	*option
	section    int // from 1, or 0 if the post is not split
	first, end graph.EdgeID
}

// A poolEdge is a seat in a post for one of the pooled units.
type poolEdge struct {
	post    PostID
	section int
	edge    graph.EdgeID
}

// newModel builds the graph, with a vertex for each section of the split posts.
func newModel(pl *plan, t terms, split map[PostID]bool) *model {
	m := &model{
		plan: pl, terms: t, g: &graph.Graph{}, reach: make([]int, len(pl.Posts)), vertices: make([][]graph.Vertex, len(pl.Posts)),
		vertexDemands: map[graph.Vertex][]demand{}, groupDemands: map[int][]demand{},
	}
	for _, u := range pl.units {
		for _, o := range u.options {
			m.reach[o.post] += len(u.members)
		}
	}
	if t.bend != bendNothing {
		m.sink = m.addVertex(anyDegree())
	}
	for _, post := range pl.postOrder {
		m.reach[post] += pl.poolSeats
		m.addPost(post, split[post] && t.bend != bendQuotas)
	}
	var pooled, needy []graph.Vertex
	var needs []demand
	for u, unit := range pl.units {
		v := m.addUnit(u)
		if unit.pooled {
			pooled = append(pooled, v)
			if d := (demand{mustPlace, u, 0}); unit.minPlaces > 0 && m.enforces(d) {
				needy, needs = append(needy, v), append(needs, d)
			}
		}
	}
	if len(pooled) > 0 {
		pool := m.addPool()
		m.addGroup(graph.Between(0, len(pooled)), append(pooled, pool))
		m.require(len(needy), append(needy, pool), m.bend == bendDemands, needs...)
	}
	for _, i := range pl.groupOrder {
		m.addCommonQuota(i)
	}
	return m
}

func anyDegree() graph.Domain { return graph.Between(0, graph.Unbounded) }

// intervalAround returns the degrees of d that no gap separates from k.
func intervalAround(d graph.Domain, k int) graph.Domain {
	for in := range d.Intervals() {
		if k <= in.Hi {
			return graph.NewDomain(in)
		}
	}
	return d
}

func (m *model) addVertex(d graph.Domain) graph.Vertex { return m.g.AddVertex("", d) }

func (m *model) addGroup(d graph.Domain, members []graph.Vertex) {
	m.g.Groups = append(m.g.Groups, graph.Group{Domain: d, Members: members})
}

func (m *model) addPost(id PostID, split bool) {
	post := m.Posts[id]
	post.Required = false // a demand, which may have to give way
	domain, count := post.Sizes(m.reach[id]), 1
	switch {
	case m.bend == bendQuotas:
		domain = anyDegree()
	case m.near != nil && !split:
		domain = intervalAround(domain, m.near[id])
	case split && !post.Closed:
		domain, count = graph.Quota(post.least(), post.Max), max(1, min(post.sections(), m.reach[id]/post.least()))
	}
	for range count {
		m.vertices[id] = append(m.vertices[id], m.addVertex(domain))
	}
	if m.bend == bendQuotas {
		m.bendQuota(id)
	}
	if d := (demand{mustRun, 0, id}); m.Posts[id].Required && m.enforces(d) {
		m.require(1, m.vertices[id][:1], m.bends(d), d)
	}
}

func (m *model) addUnit(u int) graph.Vertex {
	unit := &m.units[u]
	v := m.addVertex(graph.Between(0, unit.places))
	for i := range unit.options {
		m.addOption(u, v, &unit.options[i])
	}
	if d := (demand{mustPlace, u, 0}); !unit.pooled && m.enforces(d) {
		least := min(unit.minPlaces, len(unit.options)+1)
		m.require(least, []graph.Vertex{v}, false, d)
		for i := 0; m.bend == bendDemands && i < least; i++ {
			m.g.AddEdge(v, m.sink, -1)
		}
	}
	return v
}

func (m *model) addOption(u int, v graph.Vertex, o *option) {
	size, targets := len(o.placements), m.vertices[o.post]
	if o.forbidden || size > m.Posts[o.post].Max && m.bend != bendQuotas {
		targets = nil
	}
	pin := demand{mustPin, u, o.post}
	pinned := o.pinned && m.enforces(pin)
	oneOfSeveral := len(targets) > 1 && m.units[u].places > 1
	var helpers []graph.Vertex
	for i, target := range targets {
		r := route{option: o, section: sectionAt(i, targets), first: graph.EdgeID(len(m.g.Edges))}
		from := v
		if size > 1 || pinned || oneOfSeveral {
			from = m.addVertex(graph.Quota(size+1, size+1))
			helpers = append(helpers, from)
			m.g.AddEdge(v, from, 0)
		}
		for range size {
			m.g.AddEdge(from, target, 0)
		}
		r.end = graph.EdgeID(len(m.g.Edges))
		m.routes = append(m.routes, r)
	}
	if oneOfSeveral {
		m.addGroup(graph.Between(0, size+1), helpers)
	}
	if pinned {
		m.require(1, helpers, m.bends(pin), pin)
	}
}

func sectionAt(i int, vertices []graph.Vertex) int {
	if len(vertices) == 1 {
		return 0
	}
	return i + 1
}

func (m *model) addPool() graph.Vertex {
	pool := m.addVertex(anyDegree())
	for _, post := range m.postOrder {
		for i, v := range m.vertices[post] {
			for range min(m.poolSeats, m.g.Domains[v].Max()) {
				m.pool = append(m.pool, poolEdge{post, sectionAt(i, m.vertices[post]), m.g.AddEdge(pool, v, 0)})
			}
		}
	}
	return pool
}

func (m *model) addCommonQuota(i int) {
	group := m.Groups[i]
	var members []graph.Vertex
	reach := 0
	for _, post := range group.Posts {
		members, reach = append(members, m.vertices[post]...), reach+m.reach[post]
	}
	slices.Sort(members)
	if m.bend == bendQuotas {
		m.bendMaximum(group.Max, reach, members)
	} else if group.Max < reach {
		m.addGroup(graph.Between(0, group.Max), members)
	}
	if d := (demand{mustReach, i, 0}); m.enforces(d) {
		m.require(min(group.Min, reach+1), members, m.bend != bendNothing, d)
	}
}

// instance weighs the edges by the stages. Without any stage, they keep the
// weights that bending gave them.
func (m *model) instance(stages []stage) dmatch.Instance {
	inst := dmatch.Instance{Graph: m.g}
	for i, s := range stages {
		weights := make([]graph.Weight, len(m.g.Edges))
		for _, r := range m.routes {
			// A team's weight lies on its edges to the post, one member's on each.
			for k, p := range r.placements {
				weights[int(r.end)-1-k] = s(p)
			}
		}
		for _, e := range m.pool {
			weights[e.edge] = s(Placement{Applicant: anyone, Post: e.post, Basis: Filled})
		}
		if i > 0 {
			inst.Tiebreaks = append(inst.Tiebreaks, weights)
			continue
		}
		for e, w := range weights {
			m.g.Edges[e].Weight = w
		}
	}
	return inst
}

// anyone stands for whichever pooled applicant will take a seat.
const anyone ApplicantID = -1

// placements reads a solution. Seats of the pool go to the pooled units that
// have no place.
func (m *model) placements(edges []graph.EdgeID) []Placement {
	placements := []Placement{}
	chosen := make([]bool, len(m.g.Edges))
	for _, e := range edges {
		chosen[e] = true
	}
	placed := make([]bool, len(m.units))
	for _, r := range m.routes {
		if chosen[r.first] {
			for _, p := range r.placements {
				p.Section, placed[m.unitOf[p.Applicant]] = r.section, true
				placements = append(placements, p)
			}
		}
	}
	seats := slices.DeleteFunc(slices.Clone(m.pool), func(e poolEdge) bool { return !chosen[e.edge] })
	return append(placements, m.sharePool(seats, placed)...)
}

// edges is the reverse of placements, as far as the model allows.
func (m *model) edges(placements []Placement) (edges []graph.EdgeID) {
	if len(placements) == 0 {
		return nil
	}
	seats := seatsOf(placements)
	for _, r := range m.routes {
		if p, held := seats[r.placements[0].seat()]; held && (r.section == 0 || r.section == p.Section) {
			delete(seats, p.seat())
			for e := r.first; e < r.end; e++ {
				edges = append(edges, e)
			}
		}
	}
	filled := map[poolEdge]int{}
	for _, p := range seats {
		if m.units[m.unitOf[p.Applicant]].pooled {
			filled[poolEdge{post: p.Post, section: sectionAt(p.Section-1, m.vertices[p.Post])}]++
		}
	}
	for _, e := range m.pool {
		if key := (poolEdge{post: e.post, section: e.section}); filled[key] > 0 {
			filled[key]--
			edges = append(edges, e.edge)
		}
	}
	return edges
}
