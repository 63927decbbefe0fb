package graphio

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/errkind"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// WriteOptions say how to write an instance.
type WriteOptions struct {
	Minimize bool // the direction of an LP file's objective; no other format has one
}

// Write writes an instance. The notes say what of it the format cannot hold. For a
// format that is not written, and for capacities in [PACE] or [MatrixMarket], the error
// matches [errors.ErrUnsupported].
func Write(out io.Writer, g *graph.Graph, format Format, opts WriteOptions) (notes []Note, err error) {
	if err := g.Validate(); err != nil {
		return nil, err
	}
	if (format == PACE || format == MatrixMarket) && g.HasCapacities() {
		return nil, errkind.Errorf(errors.ErrUnsupported,
			"the format %s cannot hold capacities: write dot, json, graphml, dimacs or csv, or say --capacity none",
			format)
	}
	var lost []string
	w := text.NewWriter(out)
	switch format {
	case DOT:
		return nil, dot.Write(out, g, dot.Options{Plain: true})
	case JSON:
		writeJSON(w, g)
	case GraphML:
		lost = writeGraphML(w, g)
	case DIMACS:
		writeDIMACS(w, g)
	case PACE:
		lost = writePACE(w, g)
	case MatrixMarket:
		lost = writeMatrix(w, g)
	case CSV:
		lost = writeEdgeList(w, g, ",")
	case TSV:
		lost = writeEdgeList(w, g, "\t")
	case Columns:
		lost = writeEdgeList(w, g, " ")
	case Quotas:
		lost = writeQuotas(w, g)
	case LP:
		writeLP(w, g, opts.Minimize)
	default:
		return nil, errkind.Errorf(errors.ErrUnsupported, "gfactor does not write the format %.40q", format)
	}
	for _, loss := range lost {
		notes = append(notes, Note{Text: loss})
	}
	if format == MatrixMarket {
		for range repeats(g) {
			notes = append(notes, Note{"parallel edges are written as repeated entries, which scipy and Matlab add up", true})
			break
		}
	}
	return notes, w.Flush()
}

// parts is a set of things that a format may have no place for.
type parts int

const (
	names parts = 1 << iota
	weights
	domains
	groups
)

// lostBy lists those of the parts that g has, or returns "".
func lostBy(g *graph.Graph, missing parts) string {
	var lost []string
	for v := range g.Names {
		if missing&names != 0 && hasName(g, v) {
			lost = append(lost, "names")
			break
		}
	}
	if missing&weights != 0 && slices.ContainsFunc(g.Edges, func(e graph.Edge) bool { return g.Float(e.Weight) != 1 }) {
		lost = append(lost, "weights")
	}
	if missing&domains != 0 && slices.ContainsFunc(g.Domains, func(d graph.Domain) bool { return d != graph.AtMostOne() }) {
		lost = append(lost, "domains")
	}
	if missing&groups != 0 && len(g.Groups) > 0 {
		lost = append(lost, "groups")
	}
	if last := len(lost) - 1; last > 0 {
		return strings.Join(lost[:last], ", ") + " and " + lost[last]
	}
	return strings.Join(lost, "")
}

// hasName reports whether v goes by anything but its number.
func hasName(g *graph.Graph, v int) bool {
	return v < len(g.Names) && g.Names[v] != "" && g.Names[v] != strconv.Itoa(v+1)
}

// position returns the coordinates of v as text, if it has any.
func position(g *graph.Graph, v int) (x, y string, ok bool) {
	p, ok := g.Position(graph.Vertex(v))
	if !ok {
		return "", "", false
	}
	return strconv.FormatFloat(p.X, 'g', -1, 64), strconv.FormatFloat(p.Y, 'g', -1, 64), true
}

func lossNotes(g *graph.Graph, format string, missing parts) []string {
	if lost := lostBy(g, missing); lost != "" {
		return []string{format + " cannot hold the " + lost + ", which are left out; dot, json, graphml and dimacs keep everything"}
	}
	return nil
}

func writeDIMACS(w *text.Writer, g *graph.Graph) {
	w.Text("p edge ").Int(g.Order()).Text(" ").Int(len(g.Edges)).Line()
	for v, name := range g.Names {
		if hasName(g, v) {
			w.Text(namePrefix, "vertex ").Int(v + 1).Text(" ").JSON(name).Line()
		}
	}
	for v, d := range g.Domains {
		if d != graph.AtMostOne() {
			w.Text("d ").Int(v+1).Line(" ", d.String())
		}
	}
	for i, group := range g.Groups {
		w.Text("g ", strings.ReplaceAll(group.Domain.String(), " ", "")) // a blank would end the domain
		for _, v := range group.Members {
			w.Text(" ").Int(int(v) + 1)
		}
		w.Line()
		if group.Name != "" {
			w.Text(namePrefix, "group ").Int(i + 1).Text(" ").JSON(group.Name).Line()
		}
	}
	for _, e := range g.Edges {
		w.Text("e ").Int(int(e.U)+1).Text(" ").Int(int(e.V)+1).Text(" ").Decimal(int64(e.Weight), g.Decimals).Line()
	}
	for id := range g.Capacities {
		if capacity := g.Capacity(graph.EdgeID(id)); capacity != 1 {
			w.Text("u ").Int(id+1).Line(" ", input.FormatCapacity(capacity))
		}
	}
}

func writePACE(w *text.Writer, g *graph.Graph) (notes []string) {
	w.Text("p tw ").Int(g.Order()).Text(" ").Int(len(g.Edges)).Line()
	for _, e := range g.Edges {
		w.Int(int(e.U) + 1).Text(" ").Int(int(e.V) + 1).Line()
	}
	return lossNotes(g, "a PACE graph", names|weights|domains|groups)
}

// writeMatrix writes the lower triangle, in which parallel edges repeat an entry.
func writeMatrix(w *text.Writer, g *graph.Graph) (notes []string) {
	field := "integer"
	if g.Decimals > 0 {
		field = "real"
	}
	w.Line("%%MatrixMarket matrix coordinate ", field, " symmetric")
	w.Int(g.Order()).Text(" ").Int(g.Order()).Text(" ").Int(len(g.Edges)).Line()
	for _, e := range g.Edges {
		w.Int(int(max(e.U, e.V))+1).Text(" ").Int(int(min(e.U, e.V))+1).Text(" ").Decimal(int64(e.Weight), g.Decimals).Line()
	}
	return lossNotes(g, "a matrix", names|domains|groups)
}
