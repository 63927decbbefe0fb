// Package repair keeps a problem in a live blossom engine while it changes.
//
// The engine knows only plain edges and ranges. Here an edge with a capacity becomes so
// many copies, and a group a vertex, as in [network.WithoutGroups]. A change costs the
// copies that it touches, so this suits small capacities.
package repair

import (
	"context"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/blossom"
	"github.com/gfactor/gfactor/factor/internal/estimate"
	"github.com/gfactor/gfactor/factor/internal/network"
	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/worklist"
)

// copyID is an edge of the engine.
type copyID = graph.EdgeID

const none = -1

// bundle is parallel edges of the engine.
type bundle struct {
	first copyID // or none
	count int32
	least int32 // further copies, which count as taken and are not in the engine
}

// member is a vertex in a group. It always has its highest degree in the engine, and makes
// up what it lacks by free edges to the group.
type member struct {
	group int32 // or none
	most  int32
	free  bundle
}

// Model is a problem in a live engine.
type Model struct {
	engine *blossom.Live
	gain   problem.Gain
	room   int // for vertices; the groups follow

	bundles []bundle // by edge
	amounts []int32  // by edge, in the last optimum
	size    int64    // their sum
	changed worklist.List[graph.EdgeID]

	next   []copyID       // by copy: the next in its bundle, or among the unused
	owner  []graph.EdgeID // by copy: its edge, or none
	unused copyID

	members []member // by vertex; nil without groups
	most    []int32  // by group: the sum over its members
}

// New solves p from the given duals, if there are any, and leaves room for more vertices.
// Edge e is taken least[e] times more than p says. It returns nil and no error if it finds
// that there is no solution before it has an engine to keep.
func New(ctx context.Context, p *problem.Problem, least []int32, start problem.Duals) (*Model, error) {
	const spareShare, spareVertices = 4, 8
	var owners []graph.EdgeID
	for id, copies := range p.Capacities {
		for range copies {
			owners = append(owners, graph.EdgeID(id))
		}
	}
	room := len(p.Ranges) + len(p.Ranges)/spareShare + spareVertices
	unit := p.Restrict(owners)
	unit.Capacities, unit.Ranges = nil, padded(p.Ranges, room)
	plain := network.WithoutGroups(unit)
	engine, _, err := blossom.Start(ctx, plain, func() (problem.Duals, error) {
		if start.Vertices == nil {
			guess, err := estimate.New(ctx, unit)
			if err != nil {
				return start, err
			}
			start = guess.Duals()
		}
		duals := append(padded(start.Vertices, room), padded(start.Groups, len(p.Groups))...)
		network.Trade(unit, duals)
		return problem.Duals{Vertices: duals}, nil
	})
	if engine == nil {
		return nil, err
	}
	m := newModel(engine, p.Gain, room, len(p.Edges), owners)
	for id, amount := range least {
		m.bundles[id].least = amount
	}
	m.placeGroups(unit, plain.Edges)
	return m, nil
}

// Adopt takes over the engine that has solved a problem of so many vertices and edges,
// without capacities or groups.
func Adopt(engine *blossom.Live, gain problem.Gain, vertices, edges int) *Model {
	owners := make([]graph.EdgeID, edges)
	for id := range owners {
		owners[id] = graph.EdgeID(id)
	}
	return newModel(engine, gain, vertices, edges, owners)
}

// padded returns a copy of list, cut or filled up with zeros to the given length.
func padded[T problem.Range | int64](list []T, length int) []T {
	longer := make([]T, length)
	copy(longer, list)
	return longer
}

func newModel(engine *blossom.Live, gain problem.Gain, room, edges int, owners []graph.EdgeID) *Model {
	engine.Index()
	m := &Model{
		engine: engine, gain: gain, room: room, owner: owners, next: make([]copyID, len(owners)), unused: none,
		bundles: slices.Repeat([]bundle{{first: none}}, edges), amounts: make([]int32, edges),
	}
	for c, id := range owners {
		m.link(&m.bundles[id], copyID(c))
	}
	for id := range graph.EdgeID(edges) {
		m.changed.Add(id)
	}
	return m
}

// placeGroups records the groups of p, whose free edges come last among those of the engine.
func (m *Model) placeGroups(p *problem.Problem, edges []graph.Edge) {
	if len(p.Groups) == 0 {
		return
	}
	m.members = slices.Repeat([]member{{group: none, free: bundle{first: none}}}, m.room)
	m.most = make([]int32, len(p.Groups))
	for i, group := range p.Groups {
		for _, v := range group.Members {
			m.members[v].group, m.members[v].most = int32(i), p.Ranges[v].Hi
			m.most[i] += p.Ranges[v].Hi
		}
	}
	for _, free := range edges[len(p.Edges):] {
		m.link(&m.members[free.U].free, m.newCopy(none))
	}
}

func (m *Model) link(b *bundle, c copyID) {
	m.next[c], b.first = b.first, c
	b.count++
}

func (m *Model) newCopy(owner graph.EdgeID) copyID {
	c := m.unused
	if c == none {
		m.next, m.owner = append(m.next, none), append(m.owner, owner)
		return copyID(len(m.next) - 1)
	}
	m.unused, m.owner[c] = m.next[c], owner
	return c
}

// resize gives a bundle so many copies of e in the engine, and least outside. Those that move
// between the two keep their state, which disturbs the engine least.
func (m *Model) resize(b *bundle, owner graph.EdgeID, e graph.Edge, gain int64, least, count int32) {
	for ; b.count > count; b.count-- {
		c, taken := b.first, b.least < least
		m.engine.Remove(c, taken)
		b.first, m.next[c], m.unused, m.owner[c] = m.next[c], m.unused, c, none
		if taken {
			b.least++
		}
	}
	for b.count < count {
		c, taken := m.newCopy(owner), b.least > least
		m.link(b, c)
		m.engine.Insert(c, e.U, e.V, gain, taken)
		if taken {
			b.least--
		}
	}
	b.least = least
}

// Room returns how many vertices the model can hold.
func (m *Model) Room() int { return m.room }

// SetEdge says that an edge, which may be new, is taken least times and up to free times
// more. If either number has changed, [Model.SetRange] must follow for both its ends.
func (m *Model) SetEdge(id graph.EdgeID, e graph.Edge, least, free int32) {
	for int(id) >= len(m.bundles) {
		m.bundles, m.amounts = append(m.bundles, bundle{first: none}), append(m.amounts, 0)
	}
	b, gain := &m.bundles[id], m.gain.Of(e)
	m.resize(b, id, e, gain, least, free)
	for c := b.first; c != none; c = m.next[c] {
		m.engine.SetGain(c, gain)
	}
	m.changed.Add(id)
}

// SetRange gives a vertex its range, beyond what its edges take at least. If it is in a
// group, [Model.SetGroup] must follow.
func (m *Model) SetRange(v graph.Vertex, r problem.Range) {
	if m.members != nil && m.members[v].group != none {
		at := &m.members[v]
		m.resize(&at.free, none, graph.Edge{U: v, V: graph.Vertex(m.room + int(at.group))}, 0, 0, r.Hi-r.Lo)
		m.most[at.group] += r.Hi - at.most
		at.most, r.Lo = r.Hi, r.Hi
	}
	m.engine.SetRange(v, r)
}

// SetGroup is [Model.SetRange] for a group.
func (m *Model) SetGroup(i int, r problem.Range) {
	m.engine.SetRange(graph.Vertex(m.room+i), problem.Range{Lo: m.most[i] - r.Hi, Hi: m.most[i] - r.Lo})
}

// Solve is [blossom.Live.Solve]. If it finds an optimum, it calls report for each edge whose
// amount may differ from that in the last one.
func (m *Model) Solve(ctx context.Context, report func(id graph.EdgeID, amount int32)) (feasible bool, err error) {
	feasible, err = m.engine.Solve(ctx)
	if !feasible {
		return false, err
	}
	flipped := m.engine.Flipped()
	for _, c := range flipped.Members() {
		if m.owner[c] != none {
			m.changed.Add(m.owner[c])
		}
	}
	flipped.Clear()
	for _, id := range m.changed.Members() {
		amount := m.bundles[id].least
		for c := m.bundles[id].first; c != none; c = m.next[c] {
			if m.engine.Taken(c) {
				amount++
			}
		}
		m.size += int64(amount - m.amounts[id])
		m.amounts[id] = amount
		report(id, amount)
	}
	m.changed.Clear()
	return true, nil
}

// Steps returns the arcs scanned and the events handled by the last solve.
func (m *Model) Steps() int { return m.engine.Steps() }

// Size returns the number of edges in the last optimum.
func (m *Model) Size() int64 { return m.size }

// Duals returns the vertices' present duals, as a start for another model. It returns none
// if there are groups.
func (m *Model) Duals() problem.Duals {
	if m.members != nil {
		return problem.Duals{}
	}
	return m.engine.VertexDuals()
}

// Barrier is [blossom.Live.Barrier]. There must be no groups.
func (m *Model) Barrier() (short, full, wrong []graph.Vertex) { return m.engine.Barrier() }

// Proof is [blossom.Live.Proof] for so many vertices. There must be no groups, and no edge
// with more than one copy.
func (m *Model) Proof(vertices int) *problem.Solution {
	s := m.engine.Proof()
	s.Duals.Vertices = s.Duals.Vertices[:vertices]
	if s.Innermost != nil {
		s.Innermost = s.Innermost[:vertices]
	}
	for i, tooth := range s.Teeth {
		s.Teeth[i].Edge = m.owner[tooth.Edge]
	}
	return s
}
