package decomp

import (
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/enum"
)

// Decomposition is a tree of bags. It is plain data, which
// [Decomposition.Validate] checks against a graph.
type Decomposition struct {
	Bags [][]graph.Vertex
	// Links are the edges of the tree, as indices into Bags.
	Links [][2]int
}

// Width returns one less than the size of the largest bag: -1 if all are empty.
func (d Decomposition) Width() int {
	size := 0
	for _, bag := range d.Bags {
		size = max(size, len(bag))
	}
	return size - 1
}

// Property is one of the conditions that a decomposition must meet.
type Property int

// The properties, in the order in which they are checked.
const (
	IsTree         Property = iota // the links join all bags, without a cycle
	HasVertexSets                  // a bag lists only vertices of the graph, each once
	IsCoherent                     // the bags that hold a vertex are connected
	CoversVertices                 // every vertex is in a bag
	CoversEdges                    // the ends of every edge share a bag
)

// String states the property.
func (p Property) String() string {
	return enum.Names[Property]{
		IsTree:         "the bags must form a tree",
		HasVertexSets:  "each bag must be a set of the graph's vertices",
		IsCoherent:     "the bags that hold a vertex must be connected",
		CoversVertices: "every vertex must be in a bag",
		CoversEdges:    "every edge must lie in a bag",
	}.Of(p)
}

// ViolationError says why a [Decomposition] is not valid. It matches
// [graph.ErrInvalid].
type ViolationError struct {
	Property Property
	detail   string
}

// Error names the property, and where it fails. It counts bags from 1, as a .td
// file does.
func (e *ViolationError) Error() string { return fmt.Sprintf("%v, but %s", e.Property, e.detail) }

// Is reports whether target is [graph.ErrInvalid].
func (e *ViolationError) Is(target error) bool { return target == graph.ErrInvalid }

func violation(p Property, format string, args ...any) error {
	return &ViolationError{p, fmt.Sprintf(format, args...)}
}

// Validate returns nil if d is a tree decomposition of g. Otherwise it returns
// the error of [graph.Graph.Validate], or a [*ViolationError]. It takes linear time.
func (d Decomposition) Validate(g *graph.Graph) error {
	if err := g.Validate(); err != nil {
		return err
	}
	_, err := d.eliminationOrder(g)
	return err
}

// Parents hangs the tree from bag 0, and returns each bag's parent: -1 for bag 0.
// It returns the error of [Decomposition.Validate] if d is not a decomposition of g.
func (d Decomposition) Parents(g *graph.Graph) ([]int, error) {
	t, err := d.validRoot(g)
	if err != nil {
		return nil, err
	}
	parents := slices.Repeat([]int{-1}, len(d.Bags))
	for place, bag := range t.order {
		for _, child := range t.children(place) {
			parents[child] = bag
		}
	}
	return parents, nil
}

func (d Decomposition) validRoot(g *graph.Graph) (rooted, error) {
	if err := d.Validate(g); err != nil {
		return rooted{}, err
	}
	return d.root()
}

// rooted is a tree that hangs from bag 0.
type rooted struct {
	order []int // breadth first, so that a bag's children are adjacent
	// By place in order, and one more: the place of its first child. Its children
	// end where those of the next begin.
	firstChild []int
}

func (t rooted) children(place int) []int { return t.order[t.firstChild[place]:t.firstChild[place+1]] }

// root checks that d is a tree, and roots it.
func (d Decomposition) root() (rooted, error) {
	n := len(d.Bags)
	tree := graph.New(n)
	for _, link := range d.Links {
		if uint(link[0]) >= uint(n) || uint(link[1]) >= uint(n) {
			return rooted{}, violation(IsTree, "a link joins the bags %d and %d, and there are %d", link[0]+1, link[1]+1, n)
		}
		tree.AddEdge(graph.Vertex(link[0]), graph.Vertex(link[1]), 0)
	}
	at, reachedBy := tree.Incidence(), slices.Repeat([]graph.EdgeID{-1}, n)
	t := rooted{order: make([]int, min(n, 1), n), firstChild: make([]int, 0, n+1)}
	for place := 0; place < len(t.order); place++ {
		bag := graph.Vertex(t.order[place])
		t.firstChild = append(t.firstChild, len(t.order))
		for _, id := range at.At(bag) {
			switch next := tree.Edges[id].Other(bag); {
			case id == reachedBy[bag]:
			case next == 0 || reachedBy[next] >= 0:
				return rooted{}, violation(IsTree, "the link between the bags %d and %d closes a cycle", bag+1, next+1)
			default:
				reachedBy[next], t.order = id, append(t.order, int(next))
			}
		}
	}
	if len(t.order) < n {
		return rooted{}, violation(IsTree, "no path leads from bag 1 to bag %d", slices.Index(reachedBy[1:], -1)+2)
	}
	t.firstChild = append(t.firstChild, n)
	return t, nil
}

func (d Decomposition) checkVertexSets(g *graph.Graph) error {
	listedBy := make([]int, g.Order()) // by vertex: the last bag to list it, from 1
	for i, bag := range d.Bags {
		for _, v := range bag {
			if uint(v) >= uint(g.Order()) {
				return violation(HasVertexSets, "bag %d lists vertex number %d, and there are %d", i+1, int(v)+1, g.Order())
			}
			if listedBy[v] == i+1 {
				return violation(HasVertexSets, "bag %d lists %q twice", i+1, g.Name(v))
			}
			listedBy[v] = i + 1
		}
	}
	return nil
}

// eliminationOrder validates d for a valid graph, and returns the vertices in an
// order whose width is at most d's: each goes when its topmost bag does.
func (d Decomposition) eliminationOrder(g *graph.Graph) ([]graph.Vertex, error) {
	t, err := d.root()
	if err == nil {
		err = d.checkVertexSets(g)
	}
	if err != nil {
		return nil, err
	}
	// Bags count from 1 here. An edge lies in a bag exactly if it lies in the
	// topmost bag of one of its ends.
	top, heldBy := make([]int, g.Order()), make([]int, g.Order())
	order, at, covered := make([]graph.Vertex, 0, g.Order()), g.Incidence(), make([]bool, len(g.Edges))
	for place, bag := range t.order {
		for _, v := range d.Bags[bag] {
			heldBy[v] = bag + 1
		}
		for _, v := range d.Bags[bag] {
			if place == 0 || top[v] == bag+1 {
				top[v], order = bag+1, append(order, v)
				for _, id := range at.At(v) {
					covered[id] = covered[id] || heldBy[g.Edges[id].Other(v)] == bag+1
				}
			}
		}
		for _, child := range t.children(place) {
			for _, v := range d.Bags[child] {
				if heldBy[v] == bag+1 {
					continue
				}
				if top[v] != 0 {
					return nil, violation(IsCoherent, "%q is in the bags %d and %d, and not in all between them", g.Name(v), top[v], child+1)
				}
				top[v] = child + 1
			}
		}
	}
	if v := slices.Index(top, 0); v >= 0 {
		return nil, violation(CoversVertices, "%q is in none", g.Name(graph.Vertex(v)))
	}
	if id := slices.Index(covered, false); id >= 0 {
		return nil, violation(CoversEdges, "none holds both %q and %q", g.Name(g.Edges[id].U), g.Name(g.Edges[id].V))
	}
	slices.Reverse(order)
	return order, nil
}
