package face

// This file finds where a solution that loses little can differ from the optimum.
//
// A link is a piece of an edge, or the slack of a degree: an edge to the ground, or a loop
// for steps of two. It may rise or fall only if that alone loses no more than is allowed.
// The difference of two solutions is a sum of closed alternating trails, so a link that
// lies on none stays as it is (level.go).
//
// An odd set is hard if a second departure would lose too much. A trail then passes it as
// it passes a vertex of degree one: it undoes the one departure and makes another. So the
// graph is examined level by level from the outside in, with the hard sets shrunk. Inside a
// set, a hub stands for all that lies outside, by the links that can move there.

import (
	"math"
	"math/bits"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// Ways is a set of the directions in which an amount or a degree can move.
type Ways uint8

// The directions.
const (
	Rise Ways = 1 << iota
	Fall
)

// Moves gives ways by edge and by vertex.
type Moves struct{ Edges, Vertices []Ways }

// unit names a vertex, then a group, then an odd set. The ground is none of these.
type unit int32

const ground unit = -1

// link is something that can move by a unit, between two ends.
type link struct {
	ends  [2]unit
	owner int32 // an edge, or the complement of a vertex or group
	ways  Ways
	// When the link rises, adds says by end whether the vertex gains an edge, and undoes
	// whether that undoes a departure from the sets that the link leaves there.
	adds, undoes [2]bool
}

// Unlimited is a loss that rules out nothing.
const Unlimited = math.MaxInt64

// Possible returns the moves that may lead to a solution that loses no more than loss. The
// others do not.
func (f *Face) Possible(loss int64) Moves {
	possible, _ := f.examine(loss, false)
	return possible
}

// Ties returns the moves that may lead to another optimum, and some that are sure to.
func (f *Face) Ties() (possible, sure Moves) { return f.examine(0, true) }

// NextLoss returns a loss above the given one that lets about so many more links move, or
// [Unlimited] if there are not so many.
func (f *Face) NextLoss(loss int64, count int) int64 {
	const fineBits = 3 // of a loss, beside its length, that tell its class
	classOf := func(x uint64) int {
		dropped := max(0, bits.Len64(x)-fineBits)
		return dropped<<fineBits | int(x>>dropped)
	}
	var classes [64 << fineBits]struct {
		links int
		most  int64
	}
	add := func(doubled int64) {
		if cost := (max(doubled, -doubled) + 1) / 2; cost > loss {
			class := &classes[classOf(uint64(cost))]
			class.links, class.most = class.links+1, max(class.most, cost)
		}
	}
	for _, p := range f.pieces {
		add(p.reduced)
	}
	for _, slope := range f.slopes {
		add(slope)
	}
	for _, class := range classes {
		count -= class.links
		if count <= 0 {
			return class.most
		}
	}
	return Unlimited
}

// links returns those that can move on their own account.
func (f *Face) links(loss int64) (links []link) {
	allowed := 2 * min(loss, Unlimited/2)
	add := func(l link, gain int64, belowTop, aboveBottom bool) {
		if belowTop && -gain <= allowed {
			l.ways |= Rise
		}
		if aboveBottom && gain <= allowed {
			l.ways |= Fall
		}
		if l.ways != 0 {
			links = append(links, l)
		}
	}
	for _, p := range f.pieces {
		if max(p.reduced, -p.reduced) <= allowed {
			e := f.Edges[p.edge]
			l := link{ends: [2]unit{unit(e.U), unit(e.V)}, owner: int32(p.edge), adds: [2]bool{true, true}, undoes: p.tooth}
			add(l, p.reduced, p.taken < p.copies, p.taken > 0)
		}
	}
	feeders := slices.Repeat([]unit{ground}, len(f.Degrees))
	for i, group := range f.Groups {
		for _, v := range group.Members {
			feeders[v] = unit(len(f.Ranges) + i)
		}
	}
	for row, degree := range f.Degrees {
		r, l := f.Range(row), link{ends: [2]unit{unit(row), feeders[row]}, owner: ^int32(row), adds: [2]bool{false, true}}
		if r.ByTwos {
			l.ends[1], l.adds[1] = unit(row), false
		}
		l.undoes[0] = row < len(f.Ranges) && f.awayFromRest(graph.Vertex(row)) < 0
		add(l, f.slopes[row], degree < r.Hi, degree > r.Lo)
	}
	return links
}

// nest is the forest of the hard sets.
type nest struct {
	*Face
	depths  *problem.Laminar
	firstID unit     // that of set 0
	parents []unit   // by unit: the smallest hard set round it, or the ground
	byDepth [][]unit // the hard sets, in preorder
}

func (f *Face) newNest(loss int64) *nest {
	n := &nest{Face: f, depths: f.counting(loss), firstID: unit(len(f.Degrees))}
	n.parents = slices.Repeat([]unit{ground}, len(f.Degrees)+len(f.best.Sets))
	hardest := []unit{ground} // by set, from 1: itself if it is hard, or else its parent
	depth := []int{0}
	for i, set := range f.best.Sets {
		id, up := n.firstID+unit(i), set.Parent+1
		n.parents[id] = hardest[up]
		if set.Dual <= loss {
			hardest, depth = append(hardest, hardest[up]), append(depth, depth[up])
			continue
		}
		if depth[up] == len(n.byDepth) {
			n.byDepth = append(n.byDepth, nil)
		}
		n.byDepth[depth[up]] = append(n.byDepth[depth[up]], id)
		hardest, depth = append(hardest, id), append(depth, depth[up]+1)
	}
	for v, set := range f.best.Innermost {
		n.parents[v] = hardest[set+1]
	}
	return n
}

func (n *nest) depth(u unit) int {
	if u == ground || n.parents[u] == ground {
		return 0
	}
	return int(n.depths.Around(graph.Vertex(u)))
}

// within returns the unit that holds the end u and lies inside so many hard sets.
func (n *nest) within(u unit, depth int) unit {
	if n.depth(u) == depth {
		return u
	}
	sets := n.byDepth[depth]
	i, found := slices.BinarySearch(sets, n.parents[u])
	if !found {
		i--
	}
	return sets[i]
}

// cross returns the units that a link joins in the smallest hard set round both its ends.
func (n *nest) cross(l link) [2]unit {
	u, v, common := l.ends[0], l.ends[1], 0
	if n.depth(u) > 0 && n.depth(v) > 0 {
		common = (n.depth(u) + n.depth(v) - int(n.depths.Between(graph.Vertex(u), graph.Vertex(v)))) / 2
	}
	return [2]unit{n.within(u, common), n.within(v, common)}
}

// side returns the side of a unit on which a link meets it when it rises.
func (n *nest) side(u unit, l link, end int) bool {
	if u >= n.firstID {
		return l.undoes[end]
	}
	return l.adds[end]
}

// examine goes through the levels.
func (f *Face) examine(loss int64, prove bool) (possible, sure Moves) {
	n, links := f.newNest(loss), f.links(loss)
	levels := make([][]strand, 1+len(f.best.Sets)) // the outermost, and then by set
	levelOf := func(u unit) *[]strand {
		if n.parents[u] == ground {
			return &levels[0]
		}
		return &levels[1+n.parents[u]-n.firstID]
	}
	for i, l := range links {
		units := n.cross(l)
		strands := levelOf(units[0])
		*strands = append(*strands, strand{units, [2]bool{n.side(units[0], l, 0), n.side(units[1], l, 1)}, l.ways, int32(i)})
	}
	hubbed := make([]uint8, len(n.parents)) // by unit: the kinds of strand that join it to its level's hub
	// enter joins the units round an end of a link that can move to their hubs, up to the unit top.
	enter := func(l link, end int, top unit, falls bool) {
		for u := l.ends[end]; u != top; u = n.parents[u] {
			sides := [2]bool{n.side(u, l, end) != falls, l.undoes[end] != falls}
			kind := uint8(1) << (bit(sides[0]) + 2*bit(sides[1]))
			if hubbed[u]&kind != 0 {
				return
			}
			hubbed[u] |= kind
			*levelOf(u) = append(*levelOf(u), strand{[2]unit{u, ground}, sides, Rise, noLink})
		}
	}
	possible, sure = f.noMoves(), f.noMoves()
	numbers := make([]node, len(n.parents))
	for i := range levels {
		if len(levels[i]) == 0 {
			continue
		}
		at := newLevel(levels[i], numbers, i == 0)
		at.prune()
		if prove && i == 0 {
			for k, ways := range at.prove(n.firstID) {
				sure.add(links[at.strands[k].link].owner, ways)
			}
		}
		for _, s := range at.strands {
			if s.link == noLink {
				continue
			}
			possible.add(links[s.link].owner, s.ways)
			for way := range s.ways.Each {
				enter(links[s.link], 0, s.units[0], way == Fall)
				enter(links[s.link], 1, s.units[1], way == Fall)
			}
		}
	}
	return possible, sure
}

func (f *Face) noMoves() Moves { return Moves{make([]Ways, len(f.Edges)), make([]Ways, len(f.Ranges))} }

// add records the ways of a link's owner, unless that is a group.
func (m Moves) add(owner int32, ways Ways) {
	if owner >= 0 {
		m.Edges[owner] |= ways
	} else if int(^owner) < len(m.Vertices) {
		m.Vertices[^owner] |= ways
	}
}

// Each yields the ways in w.
func (w Ways) Each(yield func(Ways) bool) {
	if w&Rise != 0 && !yield(Rise) {
		return
	}
	if w&Fall != 0 {
		yield(Fall)
	}
}

func bit(b bool) int32 {
	if b {
		return 1
	}
	return 0
}
