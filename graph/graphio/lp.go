package graphio

// The integer program has a binary x for each edge, and is tight: each vertex's
// rows describe the convex hull of its own choices under a lower and an upper
// quota. A domain with gaps gets a binary for each interval above 0, at most one of
// which is on, and each of the vertex's edges is bounded by their sum. Domains are
// first cut down to the degrees that the edges can reach. The file is linear in the
// size of the instance.
//
// An edge with a capacity has a general integer in place of its binary. A domain in
// steps of two has one general integer that counts the steps, however many there are.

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
	g           *graph.Graph
	capacitated bool
	binaries    []term
	integers    []term // the factor of each is its upper bound
	rows        int
}

// most returns the upper bound of an edge's variable.
func (w *lpWriter) most(id graph.EdgeID) int {
	if w.capacitated {
		return w.g.Usable(id)
	}
	return 1
}

// reach returns the degree that the edges at a vertex give it together.
func (w *lpWriter) reach(at []graph.EdgeID) (degree int64) {
	for _, id := range at {
		degree += int64(w.most(id))
	}
	return degree
}

// upTo returns the degrees of d that are within reach.
func upTo(d graph.Domain, reach int64) graph.Domain {
	return d.Within(0, int(min(reach, graph.Unbounded)))
}

func writeLP(out *text.Writer, g *graph.Graph, minimize bool) {
	w := &lpWriter{Writer: out, g: g, capacitated: g.HasCapacities()}
	w.Line(`\ xK is 1 if edge K, counted from 0, is chosen. vN_L is 1 if the degree of vertex N,`)
	w.Line(`\ counted from 1, lies in its interval that starts at L; gN_L is the same for a group.`)
	if w.capacitated {
		w.Line(`\ Where edge K has a capacity, xK is how often it is used.`)
	}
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
	w.declare()
}

// declare ends the file with the bounds and the kinds of the variables.
func (w *lpWriter) declare() {
	for id := range graph.EdgeID(len(w.g.Edges)) {
		if w.most(id) != 1 {
			w.integers = append(w.integers, term{w.most(id), "x", int(id)})
		}
	}
	if len(w.integers) > 0 {
		w.Line("Bounds")
		for _, t := range w.integers {
			w.Text(" 0 <= ", t.prefix).Int(t.index).Text(" <= ").Int(t.factor).Line()
		}
		w.Line("General")
		for _, t := range w.integers {
			w.Text(" ", t.prefix).Int(t.index).Line()
		}
	}
	w.Line("Binary")
	for id := range graph.EdgeID(len(w.g.Edges)) {
		if w.most(id) == 1 {
			w.Text(" x").Int(int(id)).Line()
		}
	}
	for _, t := range w.binaries {
		w.Text(" ", t.prefix).Int(t.index).Line()
	}
	w.Line("End")
}

func (w *lpWriter) constrainAll(g *graph.Graph) {
	incidence := g.Incidence()
	var edges []term
	reach := make([]int64, g.Order())
	for v, d := range g.Domains {
		at := incidence.At(graph.Vertex(v))
		edges = edgeTerms(edges[:0], at)
		reach[v] = w.reach(at)
		w.constrain("v"+strconv.Itoa(v+1), edges, edges, upTo(d, reach[v]))
		if w.capacitated { // or a group might seem to reach further than a domain can say
			reach[v] = min(reach[v], int64(max(0, d.Max())))
		}
	}
	// A vertex in many groups enters them through a variable for its degree.
	const mostRepeats = 3
	repeats := make([]int, g.Order())
	for i, group := range g.Groups {
		var ids []graph.EdgeID
		var degrees []term
		var most int64
		for _, v := range group.Members {
			at, degree := incidence.At(v), term{1, "degree", int(v) + 1}
			most += reach[v]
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
		w.constrain("g"+strconv.Itoa(i+1), slices.Concat(edges, degrees), edges, upTo(group.Domain, most))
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
	case d.InStepsOfTwo() && d.Max() > d.Min()+2: // a single step is tighter as a choice of intervals
		steps := term{(d.Max() - d.Min()) / 2, name + "_steps", 2}
		w.integers = append(w.integers, steps)
		w.row(append(slices.Clone(sum), steps.times(-2)), "=", d.Min())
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
		w.row([]term{x.times(1), open.times(-min(w.most(graph.EdgeID(x.index)), d.Max()))}, "<=", 0)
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
