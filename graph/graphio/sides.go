package graphio

// Edge lists whose two columns name different vertices, as student 1 and project 1.

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// roles says at which ends of its edges a vertex stands.
type roles uint8

const (
	asFirst roles = 1 << iota
	asSecond
	asBoth = asFirst | asSecond
)

func rolesOf(g *graph.Graph) []roles {
	of := make([]roles, g.Order())
	for _, e := range g.Edges {
		of[e.U] |= asFirst
		of[e.V] |= asSecond
	}
	return of
}

// splitSides makes two vertices of each that stands at both ends of edges. Both keep
// its domain and its groups.
func (r *reader) splitSides() error {
	g, of := r.Graph, rolesOf(r.Graph)
	if !slices.Contains(of, asBoth) {
		return nil
	}
	names := make([]string, g.Order())
	for v := range names {
		names[v] = g.Name(graph.Vertex(v))
	}
	g.Names = names
	second := make([]graph.Vertex, g.Order())
	for v := range graph.Vertex(len(second)) {
		second[v] = v
		if of[v] == asBoth {
			second[v] = g.AddVertex(names[v], g.Domains[v])
		}
	}
	for id, e := range g.Edges {
		g.Edges[id].V = second[e.V]
	}
	for i, group := range g.Groups {
		for _, v := range group.Members {
			if second[v] != v {
				g.Groups[i].Members = append(g.Groups[i].Members, second[v])
			}
		}
	}
	g.Positions = nil
	r.prefixNames(func(v int) bool { return v >= len(of) || of[v] == asSecond })
	return input.Check("vertices", g.Order(), r.Limits.Vertices)
}

// prefixNames puts the name of its side before the name of each vertex.
func (r *reader) prefixNames(isSecond func(v int) bool) {
	if r.sides[0] == "" || r.sides[1] == "" || r.sides[0] == r.sides[1] {
		r.sides = [2]string{"left", "right"}
	}
	for v, name := range r.Graph.Names {
		side := r.sides[0]
		if isSecond(v) {
			side = r.sides[1]
		}
		r.Graph.Names[v] = side + " " + name
	}
	r.prefixed = true
	r.ForgetNames()
}

// checkSides asks whether a name that stands in both columns of an edge list is one
// vertex, as it was read.
func (r *reader) checkSides() error {
	g, of := r.Graph, rolesOf(r.Graph)
	shared := slices.Index(of, asBoth)
	if r.opts.Bipartite != nil || shared < 0 {
		return nil
	}
	loops := count(g.Edges, func(e graph.Edge) bool { return e.U == e.V })
	first, second := numberingOf(g, of, asFirst), numberingOf(g, of, asSecond)
	counted := first.dense() && second.dense() && first.least == second.least
	kinds := [2]string{kindOf(r.sides[0]), kindOf(r.sides[1])}
	twoKinds := among(kinds[0], takerHeadings) && among(kinds[1], takenHeadings) || among(kinds[1], takerHeadings) && among(kinds[0], takenHeadings)
	oneKind := stem(r.sides[0]) == stem(r.sides[1]) || among(r.sides[0], fromHeadings) && among(r.sides[1], toHeadings) && !twoKinds && !among(r.sides[0], "left")
	headed := r.sides[0] != ""

	const advice = "say --bipartite if the columns name different vertices, or --no-bipartite if a name is the same vertex in either"
	switch both := fmt.Sprintf("%.60q stands in both columns", g.Names[shared]); {
	case twoKinds && first.count > 0:
		return fmt.Errorf("%s, %.40q and %.40q: %s", both, r.sides[0], r.sides[1], advice)
	case twoKinds || headed && !oneKind && first.count > 0 && second.count > 0:
		r.Warnf("%s, and is read as one vertex; %s", both, advice)
	case counted && (loops > 0 || max(first.count, second.count) >= 2*min(first.count, second.count)):
		r.Warnf("both columns count from %d, and a number is read as one vertex; %s", first.least, advice)
	case counted && !headed && !seemsRepeated(g.Edges, 0, func(graph.Edge) bool { return true }):
		r.Notef("both columns count from %d, and a number is read as one vertex; %s", first.least, advice)
	case loops > 0:
		r.Notef("an edge with the same name at both ends is read as a loop (%d in all); %s", loops, advice)
	}
	return nil
}

// kindOf returns "student" for such headings as "Students" and "student_id".
func kindOf(cell string) string {
	kind := heading(cell)
	for _, suffix := range []string{"id", "no", "nr", "number", "index", "s"} {
		kind = strings.TrimSuffix(kind, suffix)
	}
	return kind
}

// numbering describes the whole numbers in one column. It is zero if there are other names.
type numbering struct{ count, least, greatest int }

func numberingOf(g *graph.Graph, of []roles, column roles) (n numbering) {
	for v, name := range g.Names {
		if of[v]&column == 0 {
			continue
		}
		number, err := strconv.Atoi(name)
		if err != nil {
			return numbering{}
		}
		if n.count == 0 {
			n.least, n.greatest = number, number
		}
		n = numbering{n.count + 1, min(n.least, number), max(n.greatest, number)}
	}
	return n
}

// dense reports whether the column counts up from 0 or 1, and skips at most a fifth.
func (n numbering) dense() bool {
	return n.count > 1 && (n.least == 0 || n.least == 1) && n.greatest-n.least < n.count+n.count/4
}
