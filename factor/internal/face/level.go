package face

// This file finds the strands of one level that may lie on a closed alternating trail.
//
// A trail leaves each node on the other side from where it came in. So it is a closed walk
// in the double cover, which has a port for each side of a node, and a strand can move only
// if its arcs lie within a strongly connected component. The converse fails where a walk
// uses a strand twice. One such walk is common: up a strand that can move both ways, and
// straight down again. It is caught as a bridge with nothing beyond it that could absorb a unit.

import (
	"slices"

	"github.com/gfactor/gfactor/internal/algo/strong"
)

// strand is a link as its level sees it, or a connection to the hub.
type strand struct {
	units [2]unit // the hub goes by the name of the ground
	sides [2]bool // on which it meets them when it rises
	ways  Ways
	link  int32 // or noLink
}

const noLink = -1

// node is a unit's number within its level. The hub is 0.
type node int32

// port is twice a node, plus the side by which a trail leaves it.
type port int32

// move is twice a strand's index, plus 1 if it falls.
type move int32

func (m move) way() Ways { return Rise << (m & 1) }

// level is the double cover of some strands.
type level struct {
	strands []strand
	ends    [][2]node // by strand
	units   []unit    // by node
	// grounded says that the hub is the ground, which has one port for both its sides.
	grounded bool

	start     []int32 // by port, and one more: where its arcs begin
	heads     []port  // by arc
	moves     []move  // by arc
	component []int32 // by port
}

// newLevel numbers the units of the strands. numbers, by unit, is 0 for all of them.
func newLevel(strands []strand, numbers []node, grounded bool) *level {
	l := &level{strands: strands, ends: make([][2]node, len(strands)), units: []unit{ground}, grounded: grounded}
	for i, s := range strands {
		for end, u := range s.units {
			if u == ground {
				continue
			}
			if numbers[u] == 0 {
				numbers[u], l.units = node(len(l.units)), append(l.units, u)
			}
			l.ends[i][end] = numbers[u]
		}
	}
	return l
}

// tail returns the port from which a move can be made at one end of its strand.
func (l *level) tail(m move, end int) port {
	x := l.ends[m/2][end]
	if x == 0 && l.grounded {
		return 0
	}
	return port(2*x) + (port(bit(l.strands[m/2].sides[end])) ^ port(m&1))
}

// opposite returns the other port of a node.
func (l *level) opposite(p port) port {
	if p == 0 && l.grounded {
		return 0
	}
	return p ^ 1
}

// allMoves yields those that the strands can make.
func (l *level) allMoves(yield func(move) bool) {
	for m := range move(2 * len(l.strands)) {
		if l.strands[m/2].ways&m.way() != 0 && !yield(m) {
			return
		}
	}
}

// connect lays out the arcs, two for each move.
func (l *level) connect() {
	next := make([]int32, 2*len(l.units)+2)
	for m := range l.allMoves {
		next[l.tail(m, 0)+2]++
		next[l.tail(m, 1)+2]++
	}
	for p := 2; p < len(next); p++ {
		next[p] += next[p-1]
	}
	arcs := next[len(next)-1]
	l.heads, l.moves = make([]port, arcs), make([]move, arcs)
	for m := range l.allMoves {
		for end := range 2 {
			at := &next[l.tail(m, end)+1]
			l.heads[*at], l.moves[*at] = l.opposite(l.tail(m, 1-end)), m
			*at++
		}
	}
	l.start = next[:len(next)-1]
}

// prune takes from the strands the ways that lie on no trail, as far as it can tell.
func (l *level) prune() {
	l.connect()
	l.component, _ = strong.Components(l.start, l.heads)
	for m := range l.allMoves {
		if l.component[l.tail(m, 0)] != l.component[l.opposite(l.tail(m, 1))] {
			l.strands[m/2].ways &^= m.way()
		}
	}
	if slices.ContainsFunc(l.strands, func(s strand) bool { return s.ways == Rise|Fall }) {
		l.pruneBridges()
	}
}

// pruneBridges stops each strand that is the only one to reach a part without the ground or
// an odd cycle. What enters such a part must leave it again. It searches depth first, over
// the arcs from both ports of a node.
func (l *level) pruneBridges() {
	type visit struct {
		node node
		next int32 // its next arc
		via  move  // from its parent; none for a root
	}
	type state struct {
		order, low int32 // the first is 0 until it is visited
		colour     bool  // a strand that is on no odd cycle adds at one end what it takes at the other
		odd        bool  // whether there is an odd cycle below
	}
	states, visited := make([]state, len(l.units)), int32(0)
	var path []visit
	enter := func(x node, via move, colour bool) {
		visited++
		states[x], path = state{visited, visited, colour, false}, append(path, visit{x, l.start[2*x], via})
	}
	for root := range node(len(l.units)) {
		if states[root].order == 0 {
			enter(root, -2, false)
		}
		for len(path) > 0 {
			at := &path[len(path)-1]
			own := &states[at.node]
			if at.next == l.start[2*at.node+2] {
				via := at.via
				path = path[:len(path)-1]
				if len(path) == 0 {
					break
				}
				up := &states[path[len(path)-1].node]
				up.low, up.odd = min(up.low, own.low), up.odd || own.odd
				if own.low == own.order && !own.odd {
					l.strands[via/2].ways = 0
				}
				continue
			}
			m, far := l.moves[at.next], node(l.heads[at.next]/2)
			at.next++
			s := l.strands[m/2]
			colour := own.colour != (s.sides[0] == s.sides[1])
			switch other := states[far]; {
			case s.ways == 0 || m/2 == at.via/2:
			case other.order == 0:
				enter(far, m, colour)
			default:
				own.low, own.odd = min(own.low, other.order), own.odd || other.colour != colour
			}
		}
	}
}
