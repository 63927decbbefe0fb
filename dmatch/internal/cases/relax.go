package cases

// The relaxation of a case.
//
// Gaps are filled in, unless a domain goes in steps of two and no group is kept. Groups are
// kept, first come first served, as long as they are disjoint and each lies on one side of a
// bipartite component. That is what the factor engine takes.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
	"github.com/gfactor/gfactor/internal/algo/unionfind"
)

type relaxation struct {
	g       *graph.Graph
	root    []graph.Domain // by row, cut down to the sums that it can reach
	domains []graph.Domain // by row, in the present case
	kept    []int          // groups, in increasing order
}

func newRelaxation(g *graph.Graph) relaxation {
	reach := make([]int64, g.Order())
	for id, e := range g.Edges {
		count := int64(copies.Of(g, graph.EdgeID(id)))
		reach[e.U] += count
		reach[e.V] += count
	}
	r := relaxation{g: g, kept: keptGroups(g)}
	for v, d := range g.Domains {
		r.root = append(r.root, d.Within(0, degree(reach[v])))
	}
	for _, group := range g.Groups {
		var sum int64
		for _, v := range group.Members {
			sum += reach[v]
		}
		r.root = append(r.root, group.Domain.Within(0, degree(sum)))
	}
	return r
}

// degree cuts a sum down to an int. No domain holds the greatest that it returns.
func degree(sum int64) int { return int(min(sum, graph.Unbounded+1)) }

// KeepsGroups reports whether the relaxation of g has all its groups.
func KeepsGroups(g *graph.Graph) bool { return len(keptGroups(g)) == len(g.Groups) }

func keptGroups(g *graph.Graph) []int {
	if len(g.Groups) == 0 {
		return nil
	}
	colours := unionfind.NewColouring[graph.Vertex](g.Order())
	for _, e := range g.Edges {
		colours.Join(e.U, e.V, true)
	}
	kept, taken := []int{}, make([]bool, g.Order())
	for i, group := range g.Groups {
		sides := map[graph.Vertex]bool{} // by component
		misfit := func(v graph.Vertex) bool {
			root, side := colours.Find(v)
			first, seen := sides[root]
			sides[root] = side
			return taken[v] || colours.IsOdd(root) || (seen && side != first)
		}
		if slices.ContainsFunc(group.Members, misfit) {
			continue
		}
		kept = append(kept, i)
		for _, v := range group.Members {
			taken[v] = true
			colours.Join(group.Members[0], v, false)
		}
	}
	return kept
}

// enter makes n the present case.
func (r *relaxation) enter(n *node) {
	r.domains = append(r.domains[:0], r.root...)
	for ; n.parent != nil; n = n.parent {
		r.domains[n.row] = r.domains[n.row].Within(n.lo, n.hi)
	}
}

func filled(d graph.Domain) graph.Domain { return graph.Between(d.Min(), d.Max()) }

// relaxed returns the present case as an instance for the factor engine.
func (r *relaxation) relaxed() *graph.Graph {
	g := *r.g
	g.Domains, g.Groups = slices.Clone(r.domains[:g.Order()]), nil
	for v, d := range g.Domains {
		if len(r.kept) > 0 || !d.InStepsOfTwo() {
			g.Domains[v] = filled(d)
		}
	}
	for _, i := range r.kept {
		g.Groups = append(g.Groups, graph.Group{Domain: filled(r.domains[g.Order()+i]), Members: r.g.Groups[i].Members})
	}
	return &g
}

// span returns the least and the greatest sum of a group's members in the present case.
func (r *relaxation) span(group int) (least, most int64) {
	for _, v := range r.g.Groups[group].Members {
		least, most = least+int64(r.domains[v].Min()), most+int64(r.domains[v].Max())
	}
	return least, most
}

// unmetGroup returns a group that allows no sum within its span, if there is one.
func (r *relaxation) unmetGroup() (group int, found bool) {
	for i := range r.g.Groups {
		if least, most := r.span(i); r.domains[r.g.Order()+i].Within(degree(least), degree(most)).IsEmpty() {
			return i, true
		}
	}
	return 0, false
}
