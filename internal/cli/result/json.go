package result

import (
	"fmt"
	"io"
	"strconv"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Version is that of the JSON result's format.
const Version = 1

// WriteJSON writes the result as one object, with an edge on each line.
func (r Result) WriteJSON(w io.Writer) error {
	return r.WriteJSONEdges(w, r.AppendJSONFields([]byte("{\n")), "\n}\n")
}

// AppendJSONFields appends every field but the edges, each on a line of its own
// and followed by a comma.
func (r Result) AppendJSONFields(buf []byte) []byte {
	g, s, c := r.Instance.Graph, r.Solution, r.Solution.Counters
	field := func(name, value string) { buf = append(buf, `  "`+name+`": `+value+",\n"...) }
	weight, bound, gap := "null", "null", "null"
	if s.Found() {
		weight, gap = g.FormatWeight(s.Weight), strconv.FormatFloat(s.Gap(), 'g', 6, 64)
	}
	if s.Status != dmatch.Infeasible && g != nil {
		bound = g.FormatWeight(s.Bound)
	}
	if r.Objective != factor.ByWeight {
		bound, gap = "null", "null"
		if s.Status == dmatch.Optimal && r.Objective == factor.BySizeThenWeight {
			bound, gap = weight, "0"
		}
	}
	field("version", strconv.Itoa(Version))
	field("status", strconv.Quote(s.Status.String()))
	field("weight", weight)
	field("bound", bound)
	field("gap", gap)
	if r.Objective != factor.ByWeight {
		field("objective", strconv.Quote(r.Objective.String()))
		if s.Found() {
			field("size", strconv.Itoa(len(s.Edges)))
			field("size_bound", strconv.Itoa(int(s.Bound)))
		}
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

// WriteJSONEdges writes head, the field "edges", and tail.
func (r Result) WriteJSONEdges(out io.Writer, head []byte, tail string) error {
	g, w := r.Instance.Graph, text.NewWriter(out)
	name := func(v graph.Vertex) { // as g.Name does, but without allocating
		if int(v) < len(g.Names) && g.Names[v] != "" {
			w.JSON(g.Names[v])
		} else {
			w.Text(`"`).Int(int(v) + 1).Text(`"`)
		}
	}
	w.Text(string(head), `  "edges": [`)
	separator := ""
	for _, id := range r.Solution.Edges {
		e := g.Edges[id]
		w.Line(separator).Text(`    {"id": `).Int(int(id)).Text(`, "from": `)
		name(e.U)
		w.Text(`, "to": `)
		name(e.V)
		w.Text(`, "weight": `).Decimal(int64(e.Weight), g.Decimals).Text("}")
		separator = ","
	}
	if len(r.Solution.Edges) > 0 {
		w.Text("\n  ")
	}
	return w.Text("]", tail).Flush()
}
