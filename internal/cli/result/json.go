package result

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

const (
	// Version is that of the JSON result's format, unless some edge is used more than once.
	Version = 1
	// timesVersion adds "times", which a reader of the first would take for 1.
	timesVersion = 2
)

// WriteJSON writes the result as one object, with an edge on each line.
func (r Result) WriteJSON(out io.Writer) error {
	w := text.NewWriter(out)
	w.Text(string(r.appendJSONFields([]byte("{\n"))), "  ")
	r.writeJSONEdges(w, r.Solution, "  ")
	if r.Structure != nil {
		r.writeJSONStructure(w.Line(","))
	}
	if r.Next != nil {
		r.writeJSONNext(w.Line(","))
	}
	return w.Text("\n}\n").Flush()
}

// appendJSONFields appends the fields before the edges, each on a line of its own
// and followed by a comma.
func (r Result) appendJSONFields(buf []byte) []byte {
	g, s, c := r.Instance.Graph, r.Solution, r.Solution.Counters
	field := func(name, value string) { buf = append(buf, `  "`+name+`": `+value+",\n"...) }
	weight, bound, gap := "null", "null", "null"
	if s.Found() {
		weight, gap = g.FormatWeight(s.Weight), strconv.FormatFloat(s.Gap(), 'g', 6, 64)
	}
	if s.Status != dmatch.Infeasible && g != nil {
		bound = g.FormatWeight(s.Bound)
	}
	order := orderOf(r.Instance.Objectives)
	if order[0] != dmatch.ByWeight {
		bound, gap = "null", "null"
		if s.Status == dmatch.Optimal && slices.Contains(order, dmatch.ByWeight) {
			bound, gap = weight, "0"
		}
	}
	version := Version
	if r.hasTimes() {
		version = timesVersion
	}
	field("version", strconv.Itoa(version))
	field("status", strconv.Quote(s.Status.String()))
	field("weight", weight)
	field("bound", bound)
	field("gap", gap)
	if !isByWeight(order) {
		field("objective", strconv.Quote(listObjectives(order)))
	}
	if s.Found() {
		r.valuesJSON(s, field)
	}
	if s.Found() && order[0] != dmatch.ByWeight {
		field(order[0].String()+"_bound", valueJSON(g, s, order[0], s.Bound))
	}
	field("minimize", strconv.FormatBool(r.Instance.Minimize))
	field("algorithm", strconv.Quote(s.Algorithm.String()))
	if s.Guarantee > 0 {
		field("guarantee", strconv.FormatFloat(s.Guarantee, 'f', -1, 64))
	}
	if s.Conflict != nil {
		field("conflict", conflictJSON(g, s.Conflict))
	}
	if rounding := roundingJSON(r.Units); rounding != "" {
		field("rounding", rounding)
	}
	if len(r.Warnings) > 0 {
		field("warnings", stringsJSON(r.Warnings))
	}
	field("counters", fmt.Sprintf(`{"forced": %d, "impossible": %d, "components": %d, "width": %d, "nodes": %d}`,
		c.Forced, c.Impossible, c.Components, c.Width, c.Nodes))
	if r.Stats {
		field("methods", r.methodsJSON())
	}
	field("seconds", strconv.FormatFloat(r.Elapsed.Seconds(), 'f', 3, 64))
	return buf
}

func conflictJSON(g *graph.Graph, c *dmatch.Conflict) string {
	buf := append(text.AppendJSON([]byte(`{"reason": `), c.Describe(g)), `, "vertices": [`...)
	for i, v := range c.Vertices {
		buf = text.AppendJSON(append(buf, comma(i)...), g.Name(v))
	}
	buf = append(buf, `], "groups": [`...)
	for i, group := range c.Groups {
		buf = strconv.AppendInt(append(buf, comma(i)...), int64(group), 10)
	}
	return fmt.Sprintf(`%s], "minimal": %t}`, buf, c.Minimal)
}

func stringsJSON(items []string) string {
	buf := []byte("[")
	for i, item := range items {
		buf = text.AppendJSON(append(buf, comma(i)...), item)
	}
	return string(buf) + "]"
}

// comma returns what goes before item i of a list.
func comma(i int) string {
	if i == 0 {
		return ""
	}
	return ", "
}

// valuesJSON gives the fields of what a solution attains beside its weight.
func (r Result) valuesJSON(s dmatch.Solution, field func(name, value string)) {
	g, order := r.Instance.Graph, r.Instance.Objectives
	if !isByWeight(order) {
		field("size", strconv.FormatInt(s.Size(), 10))
	}
	if slices.Contains(order, dmatch.ByBottleneck) {
		field("bottleneck", valueJSON(g, s, dmatch.ByBottleneck, s.Worst))
	}
	var totals []byte
	for i, t := range r.tiebreakTotals(s) {
		totals = text.AppendJSON(append(totals, comma(i)+`{"name": `...), t.name)
		totals = append(totals, `, "total": `+t.total+"}"...)
	}
	if totals != nil {
		field("tiebreaks", "["+string(totals)+"]")
	}
}

// valueJSON writes a value of an objective. An empty solution has no bottleneck.
func valueJSON(g *graph.Graph, s dmatch.Solution, o dmatch.Objective, value graph.Weight) string {
	if o == dmatch.ByBottleneck && len(s.Edges) == 0 {
		return "null"
	}
	return FormatValue(g, o, value)
}

// writeJSONEdges writes the field "edges" of a solution, in a line that has the given indent.
func (r Result) writeJSONEdges(w *text.Writer, s dmatch.Solution, indent string) {
	g := r.Instance.Graph
	name := func(v graph.Vertex) { // as g.Name does, but without allocating
		if int(v) < len(g.Names) && g.Names[v] != "" {
			w.JSON(g.Names[v])
		} else {
			w.Text(`"`).Int(int(v) + 1).Text(`"`)
		}
	}
	w.Text(`"edges": [`)
	separator := ""
	for id, times := range choiceOf(s).All() {
		e := g.Edges[id]
		w.Line(separator).Text(indent, `  {"id": `).Int(int(id)).Text(`, "from": `)
		name(e.U)
		w.Text(`, "to": `)
		name(e.V)
		w.Text(`, "weight": `).Decimal(int64(e.Weight), g.Decimals)
		if times != 1 {
			w.Text(`, "times": `).Int(times)
		}
		w.Text("}")
		separator = ","
	}
	if len(s.Edges) > 0 {
		w.Text("\n", indent)
	}
	w.Text("]")
}
