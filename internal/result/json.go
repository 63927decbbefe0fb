package result

import (
	"io"
	"math"
	"strconv"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/decimal"
	"github.com/gfactor/gfactor/internal/text"
)

// Version is that of the JSON result's format.
const Version = 1

// WriteJSON writes the result as one object, with an edge on each line.
func (r Result) WriteJSON(w io.Writer) error {
	buf := r.AppendJSONFields([]byte("{\n"))
	return r.WriteJSONEdges(w, buf, "\n}\n")
}

// AppendJSONFields appends every field but the edges, each on a line of its own
// and followed by a comma.
func (r Result) AppendJSONFields(buf []byte) []byte {
	g, s := r.Instance.Graph, r.Solution
	field := func(name, value string) {
		buf = append(append(append(append(append(buf, `  "`...), name...), `": `...), value...), ",\n"...)
	}
	weight, bound, gap := "null", "null", "null"
	if s.Found() {
		weight, gap = g.FormatWeight(s.Weight), strconv.FormatFloat(s.Gap(), 'g', 6, 64)
	}
	if s.Status != dmatch.Infeasible {
		bound = g.FormatWeight(s.Bound)
	}
	field("version", strconv.Itoa(Version))
	field("status", strconv.Quote(s.Status.String()))
	field("weight", weight)
	field("bound", bound)
	field("gap", gap)
	field("minimize", strconv.FormatBool(r.Instance.Minimize))
	field("algorithm", strconv.Quote(s.Algorithm.String()))
	field("seconds", strconv.FormatFloat(math.Round(r.Elapsed.Seconds()*1e3)/1e3, 'f', -1, 64))
	return buf
}

// WriteJSONEdges writes head, the field "edges", and tail.
func (r Result) WriteJSONEdges(w io.Writer, head []byte, tail string) error {
	g, edges := r.Instance.Graph, r.Solution.Edges
	if len(edges) > 0 {
		tail = "\n  ]" + tail
	} else {
		tail = "]" + tail
	}
	return writeRows(w, append(head, `  "edges": [`...), len(edges), tail, func(buf []byte, i int) []byte {
		if i > 0 {
			buf = append(buf, ',')
		}
		e := g.Edges[edges[i]]
		buf = strconv.AppendInt(append(buf, "\n    {\"id\": "...), int64(edges[i]), 10)
		buf = appendJSONName(append(buf, `, "from": `...), g, e.U)
		buf = appendJSONName(append(buf, `, "to": `...), g, e.V)
		buf = decimal.Append(append(buf, `, "weight": `...), int64(e.Weight), g.Decimals)
		return append(buf, '}')
	})
}

// appendJSONName appends g.Name(v) as a JSON string, without allocating.
func appendJSONName(buf []byte, g *graph.Graph, v graph.Vertex) []byte {
	if int(v) < len(g.Names) && g.Names[v] != "" {
		return text.AppendJSON(buf, g.Names[v])
	}
	return append(strconv.AppendInt(append(buf, '"'), int64(v)+1, 10), '"')
}
