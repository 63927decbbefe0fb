package result

import (
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/width"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

const (
	lineWidth = 80
	// widestColumn keeps one very long name from padding every line.
	widestColumn = 40
)

// writeText writes the verdict, the solution, and what else was asked for.
func (r Result) writeText(out io.Writer) error {
	s, w := r.Solution, text.NewWriter(out)
	w.Line(r.Verdict())
	for _, warning := range r.Warnings {
		w.Line("Warning: ", warning)
	}
	if s.Found() {
		r.writeSolution(w)
		r.writeStructure(w)
		r.writeNext(w)
	}
	r.writeMethods(w)
	return w.Flush()
}

// writeSolution writes rosters or a list of edges, then the vertices that have none.
func (r Result) writeSolution(w *text.Writer) {
	g, s := r.Instance.Graph, r.Solution
	w.Int(len(s.Edges)).Text(" of ", text.Count(len(g.Edges), "edge"))
	if s.Status == dmatch.Feasible && s.Guarantee == 0 {
		w.Line(" chosen: the best that was found before the run stopped.")
	} else {
		w.Line(" chosen, by ", engineName(s.Algorithm), ".")
	}
	if s.Guarantee > 0 {
		w.Line(fmt.Sprintf("Its guarantee here: the optimum is at most %.4g times this weight.", s.Guarantee))
	}
	if totals := r.tiebreakTotals(s); totals != nil {
		writeList(w, "Tiebreaks: ", describeTotals(totals))
	}
	degree := choiceOf(s).Degrees(g)
	if isAllocation(g, s.Edges) {
		writeRosters(w, g, s.Edges, degree)
	} else {
		writeEdges(w, g, s)
	}
	var closed, unmatched []string
	for v, d := range g.Domains {
		if degree[v] == 0 && d.Max() > 1 {
			closed = append(closed, shown(g, graph.Vertex(v)))
		} else if degree[v] == 0 {
			unmatched = append(unmatched, shown(g, graph.Vertex(v)))
		}
	}
	if closed != nil || unmatched != nil {
		w.Line()
	}
	writeNames(w, "Closed", closed)
	writeNames(w, "Unmatched", unmatched)
}

func engineName(a dmatch.Algorithm) string {
	switch a {
	case dmatch.Factor:
		return "the factor engine"
	case dmatch.Treewidth:
		return "the treewidth DP"
	case dmatch.Greedy:
		return "the greedy algorithm"
	}
	return "the search"
}

// shown returns the name of v for a terminal.
func shown(g *graph.Graph, v graph.Vertex) string { return text.Printable(g.Name(v)) }

// postOf returns the end of e that may have more edges.
func postOf(g *graph.Graph, e graph.Edge) graph.Vertex {
	if g.Domains[e.U].Max() > g.Domains[e.V].Max() {
		return e.U
	}
	return e.V
}

// isAllocation reports whether each of the edges has an end that takes no other,
// and some post takes several.
func isAllocation(g *graph.Graph, edges []graph.EdgeID) bool {
	several := false
	for _, id := range edges {
		e := g.Edges[id]
		post := postOf(g, e)
		if g.Domains[e.Other(post)].Max() > 1 {
			return false
		}
		several = several || g.Domains[post].Max() > 1
	}
	return several
}

// writeRosters writes a line for each open post, with its members.
func writeRosters(w *text.Writer, g *graph.Graph, edges []graph.EdgeID, degree []int) {
	members := make([][]string, g.Order())
	weight := make([]graph.Weight, g.Order())
	for _, id := range edges {
		e := g.Edges[id]
		post := postOf(g, e)
		members[post], weight[post] = append(members[post], shown(g, e.Other(post))), weight[post]+e.Weight
	}
	t := table{right: []bool{false, true, false, true}}
	t.add("Vertex", "Degree", "Allowed", "Weight")
	lists := [][]string{{"With"}}
	for v, list := range members {
		if list != nil {
			t.add(shown(g, graph.Vertex(v)), strconv.Itoa(degree[v]), g.Domains[v].String(), g.FormatWeight(weight[v]))
			lists = append(lists, list)
		}
	}
	w.Line()
	for i, list := range lists {
		writeList(w, t.line(i)+"  ", list)
	}
}

// writeEdges writes a table of a solution's edges, with their times unless all are 1.
func writeEdges(w *text.Writer, g *graph.Graph, s dmatch.Solution) {
	if len(s.Edges) == 0 {
		return
	}
	heading := []string{"From", "To", "Weight", "Times"}
	if s.Times == nil {
		heading = heading[:3]
	}
	t := table{right: []bool{false, false, true, true}, cells: make([]string, 0, len(heading)*(len(s.Edges)+1))}
	t.add(heading...)
	for id, times := range choiceOf(s).All() {
		e := g.Edges[id]
		row := [...]string{shown(g, e.U), shown(g, e.V), g.FormatWeight(e.Weight), strconv.Itoa(times)}
		t.add(row[:len(heading)]...)
	}
	w.Line()
	for i := range len(s.Edges) + 1 {
		w.Line(t.line(i))
	}
}

func writeNames(w *text.Writer, label string, names []string) {
	if names != nil {
		writeList(w, fmt.Sprintf("%s (%d): ", label, len(names)), names)
	}
}

// writeList writes items between commas after a head, in lines that hang from it.
func writeList(w *text.Writer, head string, items []string) { writeJoined(w, head, items, ",") }

// writeJoined is writeList with any mark, or none, before the space between items.
func writeJoined(w *text.Writer, head string, items []string, mark string) {
	indent := min(columnsOf(head), lineWidth*2/3)
	column := columnsOf(head) + columnsOf(items[0])
	w.Text(head, items[0])
	for _, item := range items[1:] {
		column += len(mark) + len(" ") + columnsOf(item)
		if column >= lineWidth {
			w.Line(mark).Text(strings.Repeat(" ", indent), item)
			column = indent + columnsOf(item)
		} else {
			w.Text(mark, " ", item)
		}
	}
	w.Line()
}

// table aligns cells in columns.
type table struct {
	right  []bool   // by column: aligned to the right
	cells  []string // row after row
	widths []int
}

func (t *table) add(row ...string) {
	if t.widths == nil {
		t.widths = make([]int, len(row))
	}
	for i, cell := range row {
		t.widths[i] = max(t.widths[i], min(columnsOf(cell), widestColumn))
	}
	t.cells = append(t.cells, row...)
}

func (t *table) line(row int) string {
	var b strings.Builder
	for i, cell := range t.cells[row*len(t.widths):][:len(t.widths)] {
		if i > 0 {
			b.WriteString("  ")
		}
		first, second := cell, strings.Repeat(" ", max(0, t.widths[i]-columnsOf(cell)))
		if t.right[i] {
			first, second = second, first
		}
		b.WriteString(first)
		b.WriteString(second)
	}
	return b.String()
}

// columnsOf returns how wide s is on a terminal.
func columnsOf(s string) (columns int) {
	for _, r := range s {
		if r <= unicode.MaxLatin1 {
			columns++
		} else if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			columns += 2
		} else if !unicode.In(r, unicode.Mn, unicode.Cf) {
			columns++
		}
	}
	return columns
}
