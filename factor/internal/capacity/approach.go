package capacity

// This file moves the windows to a solution that lies far from the fractional one.
//
// Rounding the fractional amounts leaves each degree wrong by at most one. Many of those flaws
// may have to be mended along the same long path, and windows wide enough for all at once would
// be large. Instead each vertex may miss its range by one at a penalty, and an engine mends what
// narrow windows allow, by the least change. The windows follow, until no flaw is left or none
// can be mended. That is at most n rounds, each in linear memory. Only speed depends on it.

import (
	"cmp"
	"context"
	"math"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// approach centres the windows on amounts that leave as few degrees wrong as it can.
func (w *windows) approach(ctx context.Context, unit Engine) error {
	for before := math.MaxInt; before > 0; {
		if err := ctx.Err(); err != nil {
			return err
		}
		part, ids := w.open(clearance)
		w.makeElastic(part, ids)
		s, err := unit(part, problem.Duals{Vertices: make([]int64, len(part.Ranges))})
		if err != nil || s.Infeasible {
			return err
		}
		flaws := len(w.Ranges)
		for len(s.Edges) > 0 && int(s.Edges[len(s.Edges)-1]) >= len(ids) {
			flaws -= cmp.Compare(part.Edges[s.Edges[len(s.Edges)-1]].Weight, 0)
			s.Edges = s.Edges[:len(s.Edges)-1]
		}
		w.centre(w.amounts(s, ids))
		if flaws >= before {
			break
		}
		before = flaws
	}
	return nil
}

// makeElastic turns the problem of the windows into one in which each step from a centre costs 1,
// and each wrong degree more than any trail. Every vertex needs one edge more, and gets two to a
// new vertex: one that it should take, and one that it should not.
func (w *windows) makeElastic(part *problem.Problem, ids []graph.EdgeID) {
	var amount int64 // of the edge, without this copy and those above it
	for i, id := range ids {
		if i == 0 || ids[i-1] != id {
			amount = int64(w.of[id].lo)
		}
		part.Edges[i].Weight = graph.Weight(cmp.Compare(int64(w.of[id].halves), 2*amount+1))
		amount++
	}
	spare := graph.Vertex(len(part.Ranges))
	penalty := 4 * graph.Weight(spare+1)
	for v := range spare {
		part.Ranges[v].Lo++
		part.Ranges[v].Hi++
		part.Edges = append(part.Edges,
			graph.Edge{U: v, V: spare, Weight: penalty}, graph.Edge{U: v, V: spare, Weight: -penalty})
	}
	part.Ranges = append(part.Ranges, problem.Range{Lo: -overhang, Hi: 2 * int32(spare)})
	part.Gain = problem.Gain{Scale: 1}
}
