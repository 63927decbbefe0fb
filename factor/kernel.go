package factor

import (
	"context"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/graph"
)

// kernel is a solver for some edges of an instance, while the others stay as they are in
// an optimum. Its weights are the gains.
type kernel struct {
	*Solver
	face     *face.Face
	ids      []graph.EdgeID                // by its own edge: the instance's
	vertices map[graph.Vertex]graph.Vertex // by the instance's vertex: its own
	best     graph.Weight                  // the gain of its edges in that optimum
}

// newKernel returns a kernel that has been solved once. Beside that, it takes time in
// proportion to the edges that it is given, and to the groups' members.
func newKernel(ctx context.Context, f *face.Face, ids []graph.EdgeID, threads int) (*kernel, error) {
	k := &kernel{face: f, ids: ids, vertices: map[graph.Vertex]graph.Vertex{}}
	var g graph.Graph
	var rows []int     // by its own vertex: the instance's
	var within []int32 // by its own vertex: its degree in the kernel, in the optimum
	own := func(v graph.Vertex, amount int32) graph.Vertex {
		u, known := k.vertices[v]
		if !known {
			u = graph.Vertex(len(rows))
			k.vertices[v], rows, within = u, append(rows, int(v)), append(within, 0)
		}
		within[u] += amount
		return u
	}
	for _, id := range ids {
		e, amount := f.Edges[id], f.Amounts[id]
		gain := graph.Weight(f.Gain.Of(e))
		g.SetCapacity(g.AddEdge(own(e.U, amount), own(e.V, amount), gain), int(f.Copies(id)))
		k.best += gain * graph.Weight(amount)
	}
	left := func(row int, within int32) graph.Domain {
		return f.Range(row).Domain().Minus(int(f.Degrees[row] - within))
	}
	for u, row := range rows {
		g.Domains = append(g.Domains, left(row, within[u]))
	}
	for i, whole := range f.Groups {
		group, sum := graph.Group{}, int32(0)
		for _, v := range whole.Members {
			if u, known := k.vertices[v]; known {
				group.Members, sum = append(group.Members, u), sum+within[u]
			}
		}
		if group.Members != nil {
			group.Domain = left(len(f.Ranges)+i, sum)
			g.Groups = append(g.Groups, group)
		}
	}
	k.Solver = newSolver(g, Options{Threads: threads})
	for own, id := range ids {
		k.setAmount(graph.EdgeID(own), f.Amounts[id])
	}
	_, err := k.solve(ctx)
	return k, err
}

// optimal returns the amount of one of the kernel's edges in the optimum that it was made from.
func (k *kernel) optimal(own graph.EdgeID) int32 { return k.face.Amounts[k.ids[own]] }

// differences returns the edges in which the last solution differs from that optimum.
func (k *kernel) differences() []graph.EdgeID {
	k.moved.Keep(func(own graph.EdgeID) bool { return k.amounts[own] != k.optimal(own) })
	return k.moved.Members()
}

// toward returns the amounts of a span that lie in the given way from one of them.
func (s span) toward(way face.Ways, amount int32) span {
	if way == face.Rise {
		return span{amount + 1, s.most}
	}
	return span{s.least, amount - 1}
}

// mobileEdges returns the edges that have a way to move.
func mobileEdges(moves face.Moves) (ids []graph.EdgeID) {
	for id, ways := range moves.Edges {
		if ways != 0 {
			ids = append(ids, graph.EdgeID(id))
		}
	}
	return ids
}

// loss solves the kernel as it is now confined, and returns how much less than the
// optimum that gains, if there is a solution.
func (k *kernel) loss(ctx context.Context) (loss int64, feasible bool, err error) {
	feasible, err = k.solve(ctx)
	// The sums may wrap round, but their difference is right as long as it fits.
	loss = int64(k.best - k.weight)
	if feasible && loss < 0 {
		return 0, false, ErrOverflow
	}
	return loss, feasible, err
}

// probe is loss with one more edge confined. The solution stays in k.amounts.
func (k *kernel) probe(ctx context.Context, id graph.EdgeID, to span) (loss int64, feasible bool, err error) {
	was := k.limits[id]
	k.confine(id, to)
	loss, feasible, err = k.loss(ctx)
	k.confine(id, was)
	return loss, feasible, err
}
