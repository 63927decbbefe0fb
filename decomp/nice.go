package decomp

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/enum"
)

// Kind is the part that a bag plays in a nice decomposition.
type Kind int

// The kinds of bag.
const (
	Leaf      Kind = iota // no child, and one vertex
	Introduce             // one child, and one vertex more than that
	Forget                // one child, and one vertex fewer than that
	Join                  // two children with the same vertices as itself
)

var kindNames = enum.Names[Kind]{Leaf: "leaf", Introduce: "introduce", Forget: "forget", Join: "join"}

// String returns the kind's name in lower case.
func (k Kind) String() string { return kindNames.Of(k) }

// NiceBag is a node of a nice decomposition.
type NiceBag struct {
	Kind Kind
	// Vertex is a leaf's one vertex, or the one introduced or forgotten. A join has -1.
	Vertex   graph.Vertex
	Vertices []graph.Vertex // in increasing order
	Children []int          // indices of earlier bags
}

// Nice is a nice tree decomposition, the form in which dynamic programs are
// usually stated. Each bag comes after its children, so one loop evaluates them
// all. The last is the root, and is empty.
type Nice []NiceBag

// Decomposition returns the same tree as plain bags and links. The bags are shared.
func (n Nice) Decomposition() Decomposition {
	var d Decomposition
	for i, bag := range n {
		d.Bags = append(d.Bags, bag.Vertices)
		for _, child := range bag.Children {
			d.Links = append(d.Links, [2]int{i, child})
		}
	}
	return d
}

// Nice returns a nice decomposition of the same width, with O(width) bags for each
// of d's. It returns the error of [Decomposition.Validate] if d is not one of g.
func (d Decomposition) Nice(g *graph.Graph) (Nice, error) {
	t, err := d.validRoot(g)
	if err != nil || len(d.Bags) == 0 {
		return nil, err
	}
	var n Nice
	top := make([]int, len(d.Bags)) // by bag of d: its nice equal, or -1 if no vertex is in or below it
	for place, bag := range slices.Backward(t.order) {
		vertices, joined := slices.Sorted(slices.Values(d.Bags[bag])), -1
		for _, child := range t.children(place) {
			if top[child] < 0 {
				continue
			}
			if next := n.morph(top[child], vertices); joined < 0 {
				joined = next
			} else {
				joined = n.add(NiceBag{Join, -1, slices.Clone(vertices), []int{joined, next}})
			}
		}
		if joined < 0 && len(vertices) > 0 {
			joined = n.morph(n.add(NiceBag{Leaf, vertices[0], []graph.Vertex{vertices[0]}, nil}), vertices)
		}
		top[bag] = joined
	}
	if top[0] >= 0 {
		n.morph(top[0], nil)
	}
	return n, nil
}

func (n *Nice) add(bag NiceBag) int {
	*n = append(*n, bag)
	return len(*n) - 1
}

// morph forgets and then introduces vertices above a bag until they are the
// wanted ones, and returns the bag that has those.
func (n *Nice) morph(bag int, wanted []graph.Vertex) int {
	for _, v := range (*n)[bag].Vertices {
		if _, stays := slices.BinarySearch(wanted, v); !stays {
			rest := slices.DeleteFunc(slices.Clone((*n)[bag].Vertices), func(w graph.Vertex) bool { return w == v })
			bag = n.add(NiceBag{Forget, v, rest, []int{bag}})
		}
	}
	for _, v := range wanted {
		have := (*n)[bag].Vertices
		if at, found := slices.BinarySearch(have, v); !found {
			bag = n.add(NiceBag{Introduce, v, slices.Concat(have[:at], []graph.Vertex{v}, have[at:]), []int{bag}})
		}
	}
	return bag
}
