package bipartite

// A plan as a program, of a size linear in its options. A column gives a unit an option.
//
//   - A unit's row counts its places, unless its periods already bound them, and a post's row counts its applicants.
//   - A unit with several places has a row for each period and each course, which takes
//     one column at most. A pin is a row that takes one at least.
//   - Sections are the union of the quota's multiples. That is exact unless teams or mixes
//     fail to pack, and then the post is split into a row for each section.
//   - A mix is a row for each section, in which a column counts the members that it names.
//   - A mix's minimum, and a limit on open posts, need to know whether a post runs. A slack
//     column says that it is closed.
//   - The pool has a column for each seat that it may take in each post, and shares a
//     group with the pooled units: together they take one place a head.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// A model is the program of a plan, and the way back from its columns.
type model struct {
	*plan
	terms
	program
	reach    []int            // by post: the most applicants who could come
	vertices [][]graph.Vertex // by post: one, or one for each section
	routes   []route
	pool     []poolSeat
	closed   map[[2]graph.Vertex]columnID // by the first and the last of the vertices that it closes
	prices   []price                      // of the columns that bend a rule
	// The demands that each vertex's and each group's domain stands for.
	vertexDemands map[graph.Vertex][]demand
	groupDemands  map[int][]demand
}

// A route is the column that gives a unit one option, in one vertex of the post.
type route struct {
	*option
	unit    int
	section int // from 1, or 0 if the post is not split
	column  columnID
}

// A poolSeat is a seat in a post for one of the pooled units.
type poolSeat struct {
	post    PostID
	section int
	column  columnID
}

// newModel builds the program, with a vertex for each section of the split posts.
func newModel(pl *plan, t terms, split map[PostID]bool) *model {
	m := &model{
		plan: pl, terms: t, program: program{g: &graph.Graph{}},
		reach: make([]int, len(pl.Posts)), vertices: make([][]graph.Vertex, len(pl.Posts)), closed: map[[2]graph.Vertex]columnID{},
		vertexDemands: map[graph.Vertex][]demand{}, groupDemands: map[int][]demand{},
	}
	for _, u := range pl.units {
		for _, o := range u.options {
			m.reach[o.post] += len(u.members)
		}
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
		m.addOpenQuota(i)
	}
	m.addMixes()
	return m
}

// intervalAround returns the degrees of d that no gap separates from k.
func intervalAround(d graph.Domain, k int) graph.Domain {
	for in := range d.Intervals() {
		if k <= in.Hi {
			return graph.NewDomain(in)
		}
	}
	return d
}

// loadAt returns the degree of one of a post's count vertices, given its sections' sizes.
func loadAt(sizes []int, vertex, count int) (load int) {
	for i, size := range sizes {
		if count == 1 || i == vertex {
			load += size
		}
	}
	return load
}

// sizes returns the loads that a post can have. That it is required is left out: that is a
// demand, which may have to give way.
func (m *model) sizes(id PostID) graph.Domain {
	post := m.Posts[id]
	post.Required = false
	return post.Sizes(m.reach[id])
}

// mostSections returns how many sections of a post could run, or else 1.
func (m *model) mostSections(id PostID) int {
	return max(1, min(m.Posts[id].sections(), m.reach[id]/m.Posts[id].least()))
}

func (m *model) addPost(id PostID, split bool) {
	post, domain, count := m.Posts[id], m.sizes(id), 1
	switch {
	case m.bend == bendQuotas:
		domain = anyDegree()
	case split && !post.Closed:
		domain, count = graph.Quota(post.least(), post.Max), m.mostSections(id)
	}
	for i := range count {
		allowed := domain
		if m.near != nil {
			allowed = intervalAround(domain, loadAt(m.near[id], i, count))
		}
		m.vertices[id] = append(m.vertices[id], m.addRow(allowed))
	}
	if m.bend == bendQuotas {
		m.bendQuota(id)
	}
	if d := (demand{mustRun, 0, id}); post.Required && m.enforces(d) {
		m.require(1, m.vertices[id][:1], m.bends(d), d)
	}
}

func (m *model) addUnit(u int) graph.Vertex {
	unit, first := &m.units[u], len(m.routes)
	for i := range unit.options {
		m.addOption(u, &unit.options[i])
	}
	routes, v := m.routes[first:], m.addRow(graph.Between(0, unit.places))
	if unit.places == 1 || unit.minPlaces > 0 || unit.places < m.mostTaken(unit.options) {
		for _, r := range routes {
			m.enter(entry{r.column, 1}, v)
		}
	}
	if unit.places > 1 {
		m.addClashes(routes)
	}
	for _, pin := range unit.pins {
		if d := (demand{mustPin, u, pin[0]}); m.enforces(d) {
			m.require(1, []graph.Vertex{m.addRow(anyDegree(), entriesAt(routes, pin)...)}, m.bends(d), d)
		}
	}
	if d := (demand{mustPlace, u, 0}); !unit.pooled && m.enforces(d) {
		m.require(min(unit.minPlaces, len(unit.options)+1), []graph.Vertex{v}, m.bend == bendDemands, d)
	}
	return v
}

func (m *model) addOption(u int, o *option) {
	size, targets := len(o.placements), m.vertices[o.post]
	if o.forbidden || size > m.Posts[o.post].Max && m.bend != bendQuotas {
		return
	}
	for i, target := range targets {
		column := m.addColumn(make([]graph.Vertex, 0, size+1)...)
		m.enter(entry{column, size}, target)
		m.routes = append(m.routes, route{o, u, sectionAt(i, targets), column})
	}
}

func sectionAt(i int, vertices []graph.Vertex) int {
	if len(vertices) == 1 {
		return 0
	}
	return i + 1
}

// entriesAt returns an entry of 1 for each of the routes that leads to one of the posts.
func entriesAt(routes []route, posts []PostID) (entries []entry) {
	for _, r := range routes {
		if slices.Contains(posts, r.post) {
			entries = append(entries, entry{r.column, 1})
		}
	}
	return entries
}

// addClashes lets a unit take one of its routes in each period and each course.
func (m *model) addClashes(routes []route) {
	var rows ledger[clash]
	for _, r := range routes {
		for _, c := range m.clashes[r.post] {
			rows.add(c, entry{r.column, 1})
		}
	}
	for _, c := range rows.keys {
		if len(rows.entries[c]) > 1 {
			m.addRow(graph.Between(0, 1), rows.entries[c]...)
		}
	}
}

func (m *model) addPool() graph.Vertex {
	pool := m.addRow(anyDegree())
	for _, post := range m.postOrder {
		for i, v := range m.vertices[post] {
			for range min(m.poolSeats, m.g.Domains[v].Max()) {
				m.pool = append(m.pool, poolSeat{post, sectionAt(i, m.vertices[post]), m.addColumn(pool, v)})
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
	m.limit(group.Max, reach, members, m.bend == bendQuotas)
	if d := (demand{mustReach, i, 0}); m.enforces(d) {
		m.require(min(group.Min, reach+1), members, m.bend != bendNothing, d)
	}
}

// addOpenQuota bounds the posts of a group that run, by counting those that are closed.
func (m *model) addOpenQuota(i int) {
	group, count := m.Groups[i], len(m.Groups[i].Posts)
	countClosed := func() []graph.Vertex {
		row := m.addRow(anyDegree())
		for _, post := range m.inLotteryOrder(group.Posts) {
			m.enter(entry{m.closing(post, m.vertices[post]), 1}, row)
		}
		return []graph.Vertex{row}
	}
	if group.MaxOpen > 0 && group.MaxOpen < count {
		m.require(count-group.MaxOpen, countClosed(), m.bend == bendQuotas)
	}
	if d := (demand{mustOpen, i, 0}); group.MinOpen > 0 && m.enforces(d) {
		m.limit(max(0, count-group.MinOpen), count, countClosed(), m.bend != bendNothing, d)
		m.require(int(countIf(group.MinOpen > count)), nil, m.bend != bendNothing, d)
	}
}

// closing returns the column that is taken exactly if some vertices of a post have nobody.
// It fills their row by itself, and the row must not be empty.
func (m *model) closing(post PostID, vertices []graph.Vertex) columnID {
	key := [2]graph.Vertex{vertices[0], vertices[len(vertices)-1]}
	if column, known := m.closed[key]; known {
		return column
	}
	full := 1 + max(0, min(m.reach[post], product(len(vertices), m.g.Domains[vertices[len(vertices)-1]].Max())))
	m.closed[key] = m.addSlack(vertices, 1)
	filler := m.addRow(anyDegree(), entry{m.closed[key], full})
	m.addGroup(graph.Between(1, full), append(slices.Clip(vertices), filler))
	return m.closed[key]
}

// addMixes adds a row for each mix in each vertex of a post where it can bind.
func (m *model) addMixes() {
	type place struct {
		mix     int
		post    PostID
		section int
	}
	var rows ledger[place]
	for _, post := range m.postOrder {
		for _, mix := range m.mixes.minimumsAt(post) {
			for i := range m.vertices[post] {
				rows.add(place{mix, post, sectionAt(i, m.vertices[post])})
			}
		}
	}
	for _, r := range m.routes {
		for _, s := range m.mixes.shares(m.units[r.unit].members, r.post) {
			rows.add(place{s.mix, r.post, r.section}, entry{r.column, s.count})
		}
	}
	for _, at := range rows.keys {
		mix, entries := m.Mixes[at.mix], rows.entries[at]
		reach := sumOf(entries)
		least, most := min(mix.Min, reach+1), mix.Max
		if at.section == 0 {
			most = product(most, m.mostSections(at.post))
		}
		if least > 0 {
			i := max(at.section, 1) - 1
			entries = append(entries, entry{m.closing(at.post, m.vertices[at.post][i:i+1]), least})
		}
		if least > 0 || most < reach {
			row := []graph.Vertex{m.addRow(anyDegree(), entries...)}
			m.require(least, row, m.bend == bendQuotas)
			m.limit(most, reach, row, m.bend == bendQuotas)
		}
	}
}

// anyone stands for whichever pooled applicant will take a seat.
const anyone ApplicantID = -1

func (s poolSeat) placement() Placement {
	return Placement{Applicant: anyone, Post: s.post, Basis: Filled}
}

// placements reads a solution. Seats of the pool go to the pooled units that
// have no place.
func (m *model) placements(edges []graph.EdgeID) []Placement {
	placements, taken, placed := []Placement{}, m.taken(edges), make([]bool, len(m.units))
	for _, r := range m.routes {
		if taken[r.column] {
			for _, p := range r.placements {
				p.Section, placed[r.unit] = r.section, true
				placements = append(placements, p)
			}
		}
	}
	seats := slices.DeleteFunc(slices.Clone(m.pool), func(s poolSeat) bool { return !taken[s.column] })
	return append(placements, m.sharePool(seats, placed)...)
}

// edges is the reverse of placements, as far as the model allows.
func (m *model) edges(placements []Placement) []graph.EdgeID {
	if placements == nil {
		return nil
	}
	var columns []columnID
	seats := seatsOf(placements)
	for _, r := range m.routes {
		if p, held := seats[r.placements[0].seat()]; held && (r.section == 0 || r.section == p.Section) {
			delete(seats, p.seat())
			columns = append(columns, r.column)
		}
	}
	filled := map[poolSeat]int{}
	for _, p := range seats {
		if m.units[m.unitOf[p.Applicant]].pooled {
			filled[poolSeat{post: p.Post, section: sectionAt(p.Section-1, m.vertices[p.Post])}]++
		}
	}
	for _, s := range m.pool {
		if key := (poolSeat{post: s.post, section: s.section}); filled[key] > 0 {
			filled[key]--
			columns = append(columns, s.column)
		}
	}
	return m.edgesOf(columns)
}
