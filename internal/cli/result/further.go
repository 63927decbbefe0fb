package result

// The runners-up and the structure of the optima, in JSON and in text.

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Next is the solutions that follow the best one, in an order that is proved.
type Next struct {
	Solutions []dmatch.Solution
	// Stopped says that the run ended before it had as many as were asked for, or all.
	Stopped bool
	// Exhausted says that there are no more.
	Exhausted bool
}

// Caveats say, each in a sentence, what a stopped run has left open beside the solution.
func (r Result) Caveats() (caveats []string) {
	for _, caveat := range []string{r.structureCaveat(), r.nextCaveat()} {
		if caveat != "" {
			caveats = append(caveats, caveat)
		}
	}
	return caveats
}

func (r Result) nextCaveat() string {
	if r.Next == nil || !r.Next.Stopped {
		return ""
	}
	if r.Solution.Status != dmatch.Optimal {
		return "The run stopped before the best solution was proved, so no others are ranked."
	}
	return fmt.Sprintf("The run stopped after %s, and there may be more.",
		text.Count(1+len(r.Next.Solutions), "solution"))
}

func (r Result) structureCaveat() string {
	st := r.Structure
	if st == nil || len(st.UndecidedEdges)+len(st.UndecidedVertices) == 0 {
		return ""
	}
	return fmt.Sprintf("The run stopped with the structure undecided for %d of the edges and %d of the vertices.",
		len(st.UndecidedEdges), len(st.UndecidedVertices))
}

func (r Result) writeJSONNext(w *text.Writer) {
	if r.Next.Stopped {
		w.Line(`  "next_stopped": true,`)
	}
	w.Text(`  "next": [`)
	separator := ""
	for _, s := range r.Next.Solutions {
		field := func(name, value string) { w.Text(`"`, name, `": `, value, ", ") }
		w.Line(separator).Text("    {")
		field("weight", r.Instance.Graph.FormatWeight(s.Weight))
		r.valuesJSON(s, field)
		r.writeJSONEdges(w, s, "    ")
		w.Text("}")
		separator = ","
	}
	if len(r.Next.Solutions) > 0 {
		w.Text("\n  ")
	}
	w.Text("]")
}

func (r Result) writeJSONStructure(w *text.Writer) {
	st, separator := r.Structure, ""
	list := func(name string, count int, item func(i int)) {
		w.Line(separator).Text(`    "`, name, `": [`)
		for i := range count {
			w.Text(comma(i))
			item(i)
		}
		w.Text("]")
		separator = ","
	}
	edges := func(name string, ids []graph.EdgeID) { list(name, len(ids), func(i int) { w.Int(int(ids[i])) }) }
	vertices := func(name string, all []graph.Vertex) {
		list(name, len(all), func(i int) { w.JSON(r.Instance.Graph.Name(all[i])) })
	}
	w.Text(`  "structure": {`)
	edges("every", st.Every)
	edges("some", st.Some)
	vertices("avoidable", st.Avoidable)
	if r.structureCaveat() != "" {
		edges("undecided_edges", st.UndecidedEdges)
		vertices("undecided_vertices", st.UndecidedVertices)
	}
	w.Text("\n  }")
}

func (r Result) writeNext(w *text.Writer) {
	if r.Next == nil {
		return
	}
	for i, s := range r.Next.Solutions {
		values := append([]string{r.summary(s)}, describeTotals(r.tiebreakTotals(s))...)
		w.Line().Line("Solution ", strconv.Itoa(i+2), ": ", strings.Join(values, ", "), ".")
		writeEdges(w, r.Instance.Graph, s)
	}
	if r.Next.Stopped {
		w.Line().Line(r.nextCaveat())
	} else if r.Next.Exhausted {
		w.Line().Line("There is no other solution.")
	}
}

func (r Result) writeStructure(w *text.Writer) {
	g, st := r.Instance.Graph, r.Structure
	if st == nil {
		return
	}
	list := func(label string, items []string) {
		if items == nil {
			w.Line(label, ": none")
		}
		writeNames(w, label, items)
	}
	edges := func(ids []graph.EdgeID) (items []string) {
		for _, id := range ids {
			items = append(items, shown(g, g.Edges[id].U)+" -- "+shown(g, g.Edges[id].V))
		}
		return items
	}
	vertices := func(all []graph.Vertex) (items []string) {
		for _, v := range all {
			items = append(items, shown(g, v))
		}
		return items
	}
	w.Line()
	if caveat := r.structureCaveat(); caveat != "" {
		w.Line(caveat)
		list = func(label string, items []string) { writeNames(w, label, items) } // "none" would not be proved
	}
	list("In every optimum", edges(st.Every))
	list("In some optima", edges(st.Some))
	list("Left out by some optimum", vertices(st.Avoidable))
	writeNames(w, "Undecided edges", edges(st.UndecidedEdges))
	writeNames(w, "Undecided vertices", vertices(st.UndecidedVertices))
}
