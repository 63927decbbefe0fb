package graphio

// The integer program has a binary x for each edge, and is tight: each vertex's
// rows describe the convex hull of its own choices under a lower and an upper
// quota. A domain with gaps gets a binary for each interval above 0, at most one of
// which is on, and each of the vertex's edges is bounded by their sum. Domains are
// first cut down to the degrees that the edges can reach. The file is linear in the
// size of the instance.

import (
	"slices"
	"strconv"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// term is a variable times a whole number.
type term struct {
	factor int
	prefix string
	index  int
}

func (t term) times(factor int) term { return term{factor, t.prefix, t.index} }

// zero stands in a row that has no other variable.
var zero = term{1, "zero", 0}

type lpWriter struct {
	*text.Writer
	binaries []term // besides the edges
	rows     int
}

func writeLP(out *text.Writer, g *graph.Graph, minimize bool) {
	w := &lpWriter{Writer: out}
	w.Line(`\ xK is 1 if edge K, counted from 0, is chosen. vN_L is 1 if the degree of vertex N,`)
	w.Line(`\ counted from 1, lies in its interval that starts at L; gN_L is the same for a group.`)
	for v, name := range g.Names {
		if hasName(g, v) {
			w.Text(`\ vertex `).Int(v + 1).Text(" is ").JSON(name[:min(len(name), 30)]).Line()
		}
	}
	if minimize {
		w.Line("Minimize")
	} else {
		w.Line("Maximize")
	}
	w.Text(" weight:")
	for id, e := range g.Edges {
		w.sign(e.Weight < 0, id).Decimal(int64(max(e.Weight, -e.Weight)), g.Decimals).Text(" x").Int(id)
	}
	w.Line(" + 0 zero0").Line("Subject To")
	w.row([]term{zero}, "=", 0)
	w.constrainAll(g)
	w.Line("Binary")
	for id := range g.Edges {
		w.Text(" x").Int(id).Line()
	}
	for _, t := range w.binaries {
		w.Text(" ", t.prefix).Int(t.index).Line()
	}
	w.Line("End")
}

func (w *lpWriter) constrainAll(g *graph.Graph) {
	incidence := g.Incidence()
	var edges []term
	for v, d := range g.Domains {
		at := incidence.At(graph.Vertex(v))
		edges = edgeTerms(edges[:0], at)
		w.constrain("v"+strconv.Itoa(v+1), edges, edges, d.Within(0, len(at)))
	}
	// A vertex in many groups enters them through a variable for its degree.
	const mostRepeats = 3
	repeats := make([]int, g.Order())
	for i, group := range g.Groups {
		var ids []graph.EdgeID
		var degrees []term
		most := 0
		for _, v := range group.Members {
			at, degree := incidence.At(v), term{1, "degree", int(v) + 1}
			most += len(at)
			repeats[v]++
			if repeats[v] <= mostRepeats {
				ids = append(ids, at...)
				continue
			} else if repeats[v] == mostRepeats+1 {
				w.row(append(edgeTerms(nil, at), degree.times(-1)), "=", 0)
			}
			degrees = append(degrees, degree)
		}
		slices.Sort(ids)
		edges = edgeTerms(edges[:0], ids)
		w.constrain("g"+strconv.Itoa(i+1), slices.Concat(edges, degrees), edges, group.Domain.Within(0, most))
	}
}

// edgeTerms appends a term for each of the sorted edges, which counts its repeats.
func edgeTerms(terms []term, ids []graph.EdgeID) []term {
	for i, id := range ids {
		if i > 0 && ids[i-1] == id {
			terms[len(terms)-1].factor++
		} else {
			terms = append(terms, term{1, "x", int(id)})
		}
	}
	return terms
}

// constrain keeps sum within d. Each of edges is 0 if the sum is.
func (w *lpWriter) constrain(name string, sum, edges []term, d graph.Domain) {
	switch {
	case d.IsEmpty():
		w.row(nil, "=", 1)
	case d.HasGaps():
		w.chooseInterval(name, sum, edges, d)
	case len(sum) == 0:
	case d.Min() == d.Max():
		w.row(sum, "=", d.Min())
	default:
		w.row(sum, "<=", d.Max())
		if d.Min() > 0 {
			w.row(sum, ">=", d.Min())
		}
	}
}

func (w *lpWriter) chooseInterval(name string, sum, edges []term, d graph.Domain) {
	atLeast, atMost := slices.Clone(sum), slices.Clone(sum)
	var choices []term
	for in := range d.Intervals() {
		if in.Hi > 0 {
			y := term{1, name + "_", in.Lo}
			choices, atLeast, atMost = append(choices, y), append(atLeast, y.times(-in.Lo)), append(atMost, y.times(-in.Hi))
		}
	}
	w.binaries = append(w.binaries, choices...)
	w.row(atLeast, ">=", 0)
	w.row(atMost, "<=", 0)
	if canClose := d.Min() == 0 && !d.Contains(1); !canClose {
		w.row(choices, "=", 1)
		return
	}
	open := choices[0]
	if len(choices) > 1 {
		open = term{1, name + "_open", 1}
		w.binaries = append(w.binaries, open)
		w.row(append(choices, open.times(-1)), "=", 0)
	}
	for _, x := range edges {
		w.row([]term{x.times(1), open.times(-1)}, "<=", 0)
	}
}

func (w *lpWriter) row(terms []term, relation string, bound int) {
	if len(terms) == 0 {
		terms = []term{zero}
	}
	w.Text(" c").Int(w.rows).Text(":")
	w.rows++
	for i, t := range terms {
		w.sign(t.factor < 0, i)
		if t.factor != 1 && t.factor != -1 {
			w.Int(max(t.factor, -t.factor)).Text(" ")
		}
		w.Text(t.prefix).Int(t.index)
	}
	w.Text(" ", relation, " ").Int(bound).Line()
}

// sign starts term i of a sum, on a new line where some readers' limit is near.
func (w *lpWriter) sign(negative bool, i int) *text.Writer {
	if i%6 == 0 && i > 0 {
		w.Line().Text("  ")
	}
	if negative {
		return w.Text(" - ")
	}
	return w.Text(" + ")
}
