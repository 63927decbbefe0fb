// Package face reads from one optimum and its duals what all the good solutions share.
//
// The duals split what any solution loses against the optimum into terms that are not
// negative: one for each copy of an edge that is on the wrong side of its reduced gain,
// one for each unit by which a priced degree is off its best end, and the dual of each odd
// set for every departure from rest but the one that parity demands. This is complementary
// slackness. The optimal face is where all terms are zero (narrow.go), and a solution that
// loses little can differ only where they are small (mobile.go).
//
// Everything here takes linear time, times a logarithm where there are odd sets.
package face

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
)

// Face is an optimum with its duals. The problem's ranges are within reach.
type Face struct {
	Optimum
	best   *problem.Solution
	pieces []piece // in the order of the edges
	// slopes, indexed like Degrees, is the doubled gain of a unit of degree.
	slopes []int64
}

// piece is the copies of an edge that are teeth at the same ends. An edge has at most three.
type piece struct {
	reduced       int64 // the doubled gain of taking a copy
	edge          graph.EdgeID
	copies, taken int32
	tooth         [2]bool // at U and at V
}

// New returns the face of best, which is an optimum of p.
func New(p *problem.Problem, best *problem.Solution) *Face {
	n := len(p.Ranges)
	f := &Face{
		Optimum: Optimum{p, make([]int32, len(p.Edges)), make([]int32, n+len(p.Groups))},
		best:    best, pieces: make([]piece, 0, len(p.Edges)),
		slopes: slices.Concat(best.Duals.Vertices, best.Duals.Groups),
	}
	best.AddAmounts(f.Amounts)
	for _, id := range best.Edges {
		f.Degrees[p.Edges[id].U] += f.Amounts[id]
		f.Degrees[p.Edges[id].V] += f.Amounts[id]
	}
	prices := slices.Clone(best.Duals.Vertices)
	for i, group := range p.Groups {
		for _, v := range group.Members {
			f.Degrees[n+i] += f.Degrees[v]
			prices[v] += best.Duals.Groups[i]
		}
	}
	sets := problem.NewLaminar(best.Sets, best.Innermost)
	for v := range graph.Vertex(n) {
		f.slopes[v] += f.awayFromRest(v) * sets.Around(v)
	}
	marks := f.markTeeth()
	for id, e := range p.Edges {
		var marked [2]int32
		if marks != nil {
			marked = marks[id]
		}
		f.addPieces(graph.EdgeID(id), 2*p.Gain.Of(e)-prices[e.U]-prices[e.V], marked, apart(sets, e))
	}
	return f
}

// awayFromRest returns how many departures a further unit of degree at v adds to each set
// round it: 1, -1, or 0 if its degrees have one parity.
func (f *Face) awayFromRest(v graph.Vertex) int64 {
	switch r := f.Ranges[v]; {
	case r.ByTwos || r.Lo == r.Hi:
		return 0
	case f.best.Duals.Vertices[v] > 0:
		return -1
	}
	return 1
}

// apart returns the duals of the sets that hold only the U of an edge, and only its V.
func apart(sets *problem.Laminar, e graph.Edge) [2]int64 {
	atU := (sets.Between(e.U, e.V) + sets.Around(e.U) - sets.Around(e.V)) / 2
	return [2]int64{atU, atU - sets.Around(e.U) + sets.Around(e.V)}
}

// departures returns what taking a copy adds to the sets that it leaves, which count so
// much at either end.
func (p piece) departures(ends [2]int64) (sum int64) {
	for i, count := range ends {
		if p.tooth[i] {
			count = -count
		}
		sum += count
	}
	return sum
}

// markTeeth returns, by edge, how many copies are teeth at U and at V, or nil if none is.
func (f *Face) markTeeth() (marks [][2]int32) {
	if len(f.best.Teeth) > 0 {
		marks = make([][2]int32, len(f.Edges))
	}
	for _, tooth := range f.best.Teeth {
		end := 0
		if f.Edges[tooth.Edge].U != tooth.Vertex {
			end = 1
		}
		marks[tooth.Edge][end] = cmp.Or(int32(tooth.Times), f.Copies(tooth.Edge))
	}
	return marks
}

// addPieces cuts an edge where the teeth at U end and where those at V begin, and shares
// its amount among the pieces.
func (f *Face) addPieces(id graph.EdgeID, reduced int64, marked [2]int32, ends [2]int64) {
	copies, first := f.Copies(id), len(f.pieces)
	untilU, fromV := marked[0], copies-marked[1]
	start, left := int32(0), f.Amounts[id]
	for _, end := range [...]int32{min(untilU, fromV), max(untilU, fromV), copies} {
		if end == start {
			continue
		}
		p := piece{edge: id, copies: end - start, tooth: [2]bool{start < untilU, start >= fromV}}
		p.reduced = reduced + p.departures(ends)
		if p.reduced > 0 {
			p.taken, left = p.copies, left-p.copies
		}
		f.pieces, start = append(f.pieces, p), end
	}
	for i := first; i < len(f.pieces) && left > 0; i++ {
		if p := &f.pieces[i]; p.reduced == 0 {
			p.taken = min(left, p.copies)
			left -= p.taken
		}
	}
}

// counting returns the odd sets with a dual of 1 where it was above least, and otherwise of 0.
func (f *Face) counting(least int64) *problem.Laminar {
	sets := slices.Clone(f.best.Sets)
	for i, set := range sets {
		sets[i].Dual = 0
		if set.Dual > least {
			sets[i].Dual = 1
		}
	}
	return problem.NewLaminar(sets, f.best.Innermost)
}
