package elimination

// The safe reductions of Bodlaender, Koster and van den Eijkhof. A vertex whose
// neighbours are a clique can be eliminated at no loss. So can one whose
// neighbours but one are a clique, if its degree is at most a lower bound on the
// treewidth; this covers their islet, twig, series and triangle rules. What
// remains is a minor, and the treewidth is the greater of its own and the bound.

// kernel is what the reductions leave of a graph.
type kernel struct {
	*Graph
	original []vertex // by vertex of the kernel
	removed  []vertex // in order of elimination
	lower    int      // on the treewidth, and at least the width of removed
}

// maxCheckedDegree keeps hubs from being examined again and again.
const maxCheckedDegree = 64

// reduce applies the rules to g until none applies or the meter runs out.
func reduce(g *Graph, lower int, meter *Meter) kernel {
	d := newDynamic(g, meter)
	if d == nil {
		return kernel{Graph: g, original: Trivial(g).Vertices, lower: lower}
	}
	k := kernel{lower: lower}
	var pending []vertex
	isPending := make([]bool, g.Order())
	push := func(v vertex) {
		if !isPending[v] && !d.gone[v] {
			isPending[v], pending = true, append(pending, v)
		}
	}
	// A new edge can make vertices reducible that the removed one did not touch.
	for before := -1; before < len(k.removed) && meter.Spend(g.Order()); {
		before = len(k.removed)
		for v := range vertex(g.Order()) {
			push(v)
		}
		for ; len(pending) > 0 && meter.Spend(20); pending = pending[1:] {
			v := pending[0]
			isPending[v] = false
			degree := int(d.degree[v])
			if degree > max(k.lower, maxCheckedDegree) {
				continue
			}
			if into, ok := d.oddOneOut(v, meter); ok && (into == none || degree <= k.lower) {
				k.removed, k.lower = append(k.removed, v), max(k.lower, degree)
				for _, w := range d.contract(v, into) {
					push(w)
				}
			}
		}
	}
	k.Graph, k.original = d.remainder()
	return k
}

// oddOneOut finds a neighbour of v without which the others are a clique. It is
// none if all of them are.
func (d *dynamic) oddOneOut(v vertex, meter *Meter) (odd vertex, ok bool) {
	neighbours := d.neighbours(v)
	suspects, missing := [2]vertex{none, none}, false // every missing edge so far has both as ends
	for i, a := range neighbours {
		meter.Spend(d.lookup * i)
		for _, b := range neighbours[:i] {
			if d.adjacent(a, b) {
				continue
			}
			if !missing {
				suspects, missing = [2]vertex{a, b}, true
			}
			for j, s := range suspects {
				if s != a && s != b {
					suspects[j] = none
				}
			}
			if suspects == [2]vertex{none, none} {
				return none, false
			}
		}
	}
	return max(suspects[0], suspects[1]), true
}

// lift turns an ordering of the kernel into one of the graph. If the kernel's
// width is below the bound, the result's width is the bound.
func (k kernel) lift(o Ordering) Ordering {
	lifted := Ordering{append(make([]vertex, 0, len(k.removed)+len(o.Vertices)), k.removed...), o.Core, max(o.Width, k.lower)}
	for _, v := range o.Vertices {
		lifted.Vertices = append(lifted.Vertices, k.original[v])
	}
	return lifted
}
