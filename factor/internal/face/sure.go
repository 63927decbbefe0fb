package face

// This file shows that moves lead to other optima, without solving.
//
// Where the strands have no odd cycle, they are a flow network, and every cycle of the
// double cover is a trail. Elsewhere, two breadth-first trees join a port to both ends of
// each move, and a closed walk that repeats no strand is a trail. That settles most moves
// of a graph with short paths. No trail that passes an odd set is trusted.

import "github.com/gfactor/gfactor/internal/algo/unionfind"

const (
	// proofRounds is how many pairs of trees are tried in each component.
	proofRounds = 4
	// longestPath is the most strands that a walk may take from a tree.
	longestPath = 32
)

// prove returns, by strand, ways that lie on a trail. The level is the outermost, and is
// pruned. The units from firstSet on are odd sets.
func (l *level) prove(firstSet unit) []Ways {
	sure := l.proveNetworks(firstSet)
	w := &walker{level: l, firstSet: firstSet, usedBy: make([]int32, len(l.strands))}
	for round := range proofRounds {
		w.steps = [2][]step{make([]step, len(l.component)), make([]step, len(l.component))}
		planted := make([]bool, len(l.component)) // by component
		count := 2 * len(l.strands)
		for i := range count {
			m := move((i + round*count/proofRounds) % count)
			if (l.strands[m/2].ways&^sure[m/2])&m.way() == 0 {
				continue
			}
			if root := l.tail(m, 0); !planted[l.component[root]] && l.units[root/2] < firstSet {
				planted[l.component[root]] = true
				w.grow(0, root)
				w.grow(1, l.opposite(root))
			}
			if w.closes(m, 0) || w.closes(m, 1) {
				for _, taken := range w.walk {
					sure[taken/2] |= taken.way()
				}
			}
		}
	}
	return sure
}

// proveNetworks returns the ways of the strands that move one way in a flow network.
func (l *level) proveNetworks(firstSet unit) []Ways {
	colours := unionfind.NewColouring[node](len(l.units))
	for i, s := range l.strands {
		if x, y := l.ends[i][0], l.ends[i][1]; s.ways != 0 && y != 0 {
			colours.Join(x, y, s.sides[0] == s.sides[1])
		}
	}
	for x, u := range l.units {
		if u >= firstSet {
			colours.Join(node(x), node(x), true)
		}
	}
	sure := make([]Ways, len(l.strands))
	for i, s := range l.strands {
		if root, _ := colours.Find(l.ends[i][0]); s.ways != Rise|Fall && !colours.IsOdd(root) {
			sure[i] = s.ways
		}
	}
	return sure
}

// step is how a tree reaches a port.
type step struct {
	root, from port
	via        move
	depth      int32 // 1 for the root, and 0 if the tree does not reach the port
}

// walker holds two forests. A tree of the second, read backwards, leads to the root of one
// of the first.
type walker struct {
	*level
	firstSet unit
	steps    [2][]step // by port
	queue    []port
	walk     []move
	walks    int32
	usedBy   []int32 // by strand: the last walk to take it
}

// grow adds to a forest the tree from root, within its component.
func (w *walker) grow(forest int, root port) {
	steps := w.steps[forest]
	steps[root], w.queue = step{root: root, depth: 1}, append(w.queue[:0], root)
	for i := 0; i < len(w.queue) && steps[w.queue[i]].depth <= longestPath; i++ {
		p := w.queue[i]
		for a := w.start[p]; a < w.start[p+1]; a++ {
			head, m := w.heads[a], w.moves[a]
			isOpen := steps[head].depth == 0 && w.component[head] == w.component[root] && w.units[head/2] < w.firstSet
			if isOpen && w.strands[m/2].ways&m.way() != 0 {
				steps[head], w.queue = step{root, p, m, steps[p].depth + 1}, append(w.queue, head)
			}
		}
	}
}

// closes reports whether m is on a trail that the first forest leads to the given end of
// its strand, and leaves that trail in w.walk.
func (w *walker) closes(m move, end int) bool {
	tails := [2]port{w.tail(m, end), w.tail(m, 1-end)}
	out, back := w.steps[0][tails[0]], w.steps[1][tails[1]]
	if out.depth == 0 || back.depth == 0 || back.root != w.opposite(out.root) {
		return false
	}
	w.walks++
	w.walk, w.usedBy[m/2] = append(w.walk[:0], m), w.walks
	for forest, p := range tails {
		for s := w.steps[forest][p]; s.depth > 1; s = w.steps[forest][s.from] {
			if w.usedBy[s.via/2] == w.walks {
				return false
			}
			w.walk, w.usedBy[s.via/2] = append(w.walk, s.via), w.walks
		}
	}
	return true
}
