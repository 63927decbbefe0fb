package factor

// This file finds the part of an instance in which the solutions up to some loss differ.
//
// The duals give a first answer, which is too large where the losses of single edges add
// up. Each edge and degree of that part is then moved by a solve, unless a solution found
// before has moved it. What moves only at a greater loss is left out.

import (
	"cmp"
	"context"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/face"
	"github.com/gfactor/gfactor/graph"
)

// round looks for what moves at a loss of at most most.
type round struct {
	*kernel
	most int64
	// probed counts the edges, and then the vertices, that have been looked at.
	probed int
	// regrets is indexed by edge: the least loss of a solution found that moves it, or unmoved.
	regrets []int64
	moves   []face.Ways // by vertex: those of the solutions found
	shifts  []int32     // scratch, by vertex; all 0
}

const unmoved = -1

func newRound(ctx context.Context, f *face.Face, most int64, threads int) (*round, error) {
	possible := f.Possible(most)
	part := f.Restrict(mobileEdges(possible), possible.Vertices).Contract()
	k, err := newKernel(ctx, part, threads)
	return &round{
		kernel: k, most: most, regrets: slices.Repeat([]int64{unmoved}, len(part.Edges)),
		moves: make([]face.Ways, len(part.Ranges)), shifts: make([]int32, len(part.Ranges)),
	}, err
}

func (r *round) isOver() bool { return r.probed == len(r.regrets)+len(r.moves) }

// advance probes until the round is over, or it has found so many solutions that lose no
// more than least.
func (r *round) advance(ctx context.Context, least int64, count int) error {
	note := func(loss int64, found bool, err error) error {
		if found {
			r.note(loss)
		}
		if found && loss <= least {
			count--
		}
		return err
	}
	for ; count > 0 && !r.isOver(); r.probed++ {
		var err error
		for _, way := range [...]face.Ways{face.Rise, face.Fall} {
			if id := graph.EdgeID(r.probed); int(id) < len(r.regrets) {
				amount, all := r.part.Amounts[id], span{0, copiesOf(&r.g, id)}
				if r.regrets[id] == unmoved && all.ways(amount)&way != 0 {
					err = cmp.Or(err, note(r.probeEdge(ctx, id, all, all.toward(way, amount), budget{0, r.most})))
				}
				continue
			}
			v := graph.Vertex(r.probed - len(r.regrets))
			if degree, all := r.part.Degrees[v], r.degrees(v); (all.ways(degree)&^r.moves[v])&way != 0 {
				err = cmp.Or(err, note(r.probeVertex(ctx, v, all.toward(way, degree), budget{0, r.most})))
			}
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// note records what the kernel's solution moves.
func (r *round) note(loss int64) {
	differences := r.differences()
	for _, id := range differences {
		if r.regrets[id] == unmoved || loss < r.regrets[id] {
			r.regrets[id] = loss
		}
		e, change := r.part.Edges[id], r.amounts[id]-r.part.Amounts[id]
		r.shifts[e.U] += change
		r.shifts[e.V] += change
	}
	for _, id := range differences {
		for _, v := range [...]graph.Vertex{r.part.Edges[id].U, r.part.Edges[id].V} {
			r.moves[v] |= span{r.shifts[v], r.shifts[v]}.ways(0)
			r.shifts[v] = 0
		}
	}
}

// found returns the part that the solutions found so far move, with the edges of least regret first.
func (r *round) found() *face.Part {
	var ids []graph.EdgeID
	for id, regret := range r.regrets {
		if regret != unmoved {
			ids = append(ids, graph.EdgeID(id))
		}
	}
	slices.SortStableFunc(ids, func(a, b graph.EdgeID) int { return cmp.Compare(r.regrets[a], r.regrets[b]) })
	part := r.part.Restrict(ids, r.moves)
	part.Rename(r.part)
	return part.Contract()
}
