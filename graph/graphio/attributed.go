package graphio

// JSON, GraphML, GML and NetworkX's edge lists all give vertices and edges named
// attributes. Their parsers pass those on, and this file gives them their meaning.

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

type attribute struct{ name, value string }

// mostIgnored is how many unknown attributes a note lists.
const mostIgnored = 10

// attributed builds a graph from vertices and edges with attributes.
type attributed struct {
	*reader
	declared []bool   // by vertex
	labels   []string // by vertex, up to the last that has one
	ignored  []string

	edges    int
	weight   string // the name of the attribute that is the weight so far
	weighted int    // edges that have it
	numeric  string // another attribute of edges that holds a number
}

func newAttributed(r *reader) *attributed { return &attributed{reader: r} }

func (a *attributed) ignore(name string) {
	if len(a.ignored) < mostIgnored && !slices.Contains(a.ignored, name) {
		a.ignored = append(a.ignored, strings.Clone(name))
	}
}

// vertex declares the vertex that edges know by id.
func (a *attributed) vertex(id string, attributes []attribute) error {
	v, err := a.Vertex(id)
	if err != nil {
		return err
	}
	g := a.Graph
	a.declared = append(a.declared, make([]bool, g.Order()-len(a.declared))...)
	if a.declared[v] {
		return fmt.Errorf("the vertex %.60q is listed twice", id)
	}
	a.declared[v] = true
	var quota input.Quota
	var x, y string
	for _, at := range attributes {
		switch name := strings.ToLower(at.name); {
		case at.value == "":
		case quota.Field(name) != nil:
			*quota.Field(name) = at.value
		case name == "name":
			g.Names[v] = strings.Clone(at.value)
		case (name == "label" || name == "id") && a.format != JSON: // igraph keeps an earlier file's IDs so
			a.labels = append(a.labels, make([]string, g.Order()-len(a.labels))...)
			a.labels[v] = strings.Clone(at.value)
		case name == "pos" && strings.Contains(at.value, ","):
			x, y, _ = strings.Cut(at.value, ",")
		case among(name, xHeadings) || name == "pos" && x == "": // GML repeats the key of a list
			x = at.value
		case among(name, yHeadings) || name == "pos":
			y = cmp.Or(y, at.value)
		case among(name, lowerHeadings+" "+upperHeadings+" quota") && isNumber(at.value):
			a.Warnf("the attribute %.40q is ignored: the quotas of a vertex are called lower and upper", at.name)
		default:
			a.ignore(at.name)
		}
	}
	a.SetPosition(v, x, y)
	g.Domains[v], err = quota.Resolve(a.Default)
	if err != nil {
		return fmt.Errorf("the vertex %.60q: %w", g.Name(v), err)
	}
	return nil
}

// edge adds an edge between the vertices with two IDs, and those if they are new.
func (a *attributed) edge(from, to string, attributes []attribute) error {
	u, v, err := a.Ends(from, to)
	if err != nil {
		return err
	}
	return a.join(u, v, attributes)
}

// join adds an edge. Its weight is the attribute that was asked for, or else the one
// with the surest name that any edge has.
func (a *attributed) join(u, v graph.Vertex, attributes []attribute) error {
	for _, at := range attributes {
		if at.name != a.weight && a.outranks(at) {
			a.choose(at.name)
		}
	}
	weight := ""
	for _, at := range attributes {
		switch {
		case at.name == a.weight && at.value == "":
			return fmt.Errorf("the %.40s is null or empty: give a number, or leave it out for 1", at.name)
		case at.name == a.weight:
			weight = at.value
			a.weighted++
		case at.name == "id" || at.name == "key" || a.Claims(at.name):
		default:
			a.Unclaimed(at.name)
			a.ignore(at.name)
			if a.weight == "" && a.numeric == "" && isNumber(at.value) && !among(at.name, labelHeadings) {
				a.numeric = strings.Clone(at.name)
			}
		}
	}
	a.edges++
	if err := addEdge(a.Builder, u, v, weight); err != nil {
		return err
	}
	for _, c := range a.Columns {
		if i := slices.IndexFunc(attributes, func(at attribute) bool { return at.name == c.Name }); i >= 0 {
			if err := c.Set(graph.EdgeID(len(a.Graph.Edges)-1), attributes[i].value); err != nil {
				return err
			}
		}
	}
	return nil
}

func (a *attributed) outranks(at attribute) bool {
	const surest = "weight " + weightHeadings
	if a.opts.Weight != "" {
		return at.name == a.opts.Weight
	}
	if a.weight == "weight" || a.Claims(at.name) {
		return false
	}
	return rank(at.name, surest) < rank(a.weight, surest) && (at.name == "weight" || isNumber(at.value))
}

// choose makes an attribute the weight. No earlier edge had it, so those weigh 1.
func (a *attributed) choose(name string) {
	if a.weight != "" {
		a.ignore(a.weight)
		for id := range graph.EdgeID(len(a.Graph.Edges)) {
			a.SetWeight(id, input.One)
		}
	}
	a.weight, a.weighted = strings.Clone(name), 0
}

// finishEdges tells what was taken for the weight, and what was left out.
func (a *attributed) finishEdges() error {
	switch want := a.opts.Weight; {
	case want == noWeight:
	case want != "" && a.weight == "":
		return fmt.Errorf("--weight %.40q: no edge has this attribute%s", want, suggestion(want, a.ignored))
	case a.weight == "" && a.numeric != "":
		a.Warn(unusedWeight(a.numeric))
	case a.weight == "":
		a.Unweighted(isWeightName)
	case a.weight != "" && a.weight != "weight" && a.weighted < a.edges:
		a.Warnf("%.40q is read as the weight, but only %d of %d edges have it, and the others weigh 1", a.weight, a.weighted, a.edges)
	case a.weight != "" && a.weight != "weight" && want == "":
		a.Notef("%.40q is read as the weight; --weight names another attribute, or none", a.weight)
	}
	if len(a.ignored) > 0 {
		a.Notef("these attributes are ignored: %.200s", strings.Join(a.ignored, ", "))
	}
	return nil
}

// finish is finishEdges for a format that lists its vertices. It names them by their
// labels, if those tell them apart and their IDs are mere numbers.
func (a *attributed) finish(listsAll bool) error {
	g := a.Graph
	if v := slices.Index(append(a.declared, false), false); listsAll && v < g.Order() {
		a.Warnf("an edge ends at %.60q, which is not listed among the vertices, and is added", g.Names[v])
	}
	isSerial := func(id string) bool { return strings.Trim(id, "n:0123456789") == "" }
	given := slices.DeleteFunc(slices.Sorted(slices.Values(a.labels)), func(label string) bool { return label == "" })
	if len(slices.Compact(given)) == len(given) && count(g.Names, isSerial) == g.Order() {
		for v, label := range a.labels {
			g.Names[v] = cmp.Or(label, g.Names[v])
		}
	} else if len(given) > 0 {
		a.ignore("label")
	}
	return a.finishEdges()
}
