package graphio

// GraphML. encoding/xml knows the five predefined entities and refuses any other, so
// a file can neither fetch nor expand anything.

import (
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

const (
	// groupsAttribute holds a graph's groups as they stand in JSON. GraphML's own
	// nested graphs cannot overlap, and few programs read them.
	groupsAttribute = "gfactor_groups"
	// mostDefaults bounds the work for each node and edge.
	mostDefaults = 100
)

// xmlElement is an element that is open.
type xmlElement struct {
	xml.StartElement
	line       int
	attributes []attribute // from the data inside it
}

func (e *xmlElement) get(name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

type graphMLReader struct {
	*attributed
	open     []xmlElement
	content  []byte                 // the text since the last tag
	keys     map[string]string      // the name of each key's attribute
	defaults map[string][]attribute // for "node" and for "edge"
	groups   string
	graphs   int
}

func (r *reader) readGraphML(content string) error {
	g := &graphMLReader{attributed: newAttributed(r), keys: map[string]string{}, defaults: map[string][]attribute{}}
	decoder := xml.NewDecoder(strings.NewReader(content))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	for {
		line, _ := decoder.InputPos()
		token, err := decoder.Token()
		switch token := token.(type) {
		case xml.StartElement:
			err = g.start(token, line)
		case xml.CharData:
			g.content = append(g.content, token...)
		case xml.EndElement:
			line = g.open[len(g.open)-1].line
			err = g.end()
		}
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return input.Errorf(syntax.Line, "this is not well-formed XML: %.200s", syntax.Msg)
		} else if errors.Is(err, io.EOF) {
			return g.finishGraph()
		} else if err != nil {
			return input.At(line, err)
		}
	}
}

func (g *graphMLReader) start(start xml.StartElement, line int) error {
	g.open, g.content = append(g.open, xmlElement{StartElement: start, line: line}), g.content[:0]
	switch e, name := &g.open[len(g.open)-1], start.Name.Local; {
	case len(g.open) == 1 && name != "graphml":
		return fmt.Errorf("expected <graphml>, but found <%.40s>", name)
	case name == "key":
		g.keys[e.get("id")] = e.get("attr.name")
		if e.get("yfiles.type") == "" {
			g.keys[e.get("id")] = cmp.Or(e.get("attr.name"), e.get("id"))
		}
	case name == "hyperedge":
		return errors.New("a hyperedge is no edge between two vertices")
	case name == "graph" && len(g.open) > 2:
		g.Note("the nodes of nested graphs are read as the graph's own")
	case name == "graph" && g.graphs > 0:
		return errSecondGraph
	case name == "graph":
		g.graphs++
	}
	if e := &g.open[len(g.open)-1]; e.get("edgedefault") == "directed" || e.get("directed") == "true" {
		g.Note(input.DirectedNote)
	}
	return input.Check("nesting", len(g.open), g.Limits.Nesting)
}

func (g *graphMLReader) end() error {
	e := g.open[len(g.open)-1]
	g.open = g.open[:len(g.open)-1]
	if len(g.open) == 0 {
		return nil
	}
	parent := &g.open[len(g.open)-1]
	switch name, within := e.Name.Local, parent.Name.Local; {
	case name == "default" && within == "key":
		return g.addDefault(parent.get("for"), g.attribute(parent.get("id")))
	case name == "data":
		parent.attributes = append(parent.attributes, e.attributes...)
		if a := g.attribute(e.get("key")); a.name == groupsAttribute {
			g.groups = a.value
		} else if a.name != "" {
			parent.attributes = append(parent.attributes, a)
		}
	case name == "node" && within == "graph":
		if e.get("id") == "" {
			return errors.New("the node has no id")
		}
		return g.vertex(e.get("id"), g.withDefaults(e))
	case name == "edge" && within == "graph":
		if e.get("source") == "" || e.get("target") == "" {
			return errors.New("the edge needs both a source and a target")
		}
		return g.edge(e.get("source"), e.get("target"), g.withDefaults(e))
	case name == "Geometry": // this and the rest are yEd's
		parent.attributes = append(parent.attributes, screenCoordinate("x", e.get("x")), screenCoordinate("y", e.get("y")))
	case name == "NodeLabel":
		parent.attributes = append(append(parent.attributes, e.attributes...), attribute{"label", strings.TrimSpace(string(g.content))})
	case within == "data":
		parent.attributes = append(parent.attributes, e.attributes...)
	}
	return nil
}

// attribute returns the text that has just ended as the value of a key.
func (g *graphMLReader) attribute(key string) attribute {
	name, declared := g.keys[key]
	if !declared {
		name = key
	}
	if name == "name" {
		return attribute{name, string(g.content)}
	}
	return attribute{name, strings.TrimSpace(string(g.content))}
}

func (g *graphMLReader) addDefault(owner string, a attribute) error {
	for _, kind := range []string{"node", "edge"} {
		if a.name != "" && a.value != "" && (owner == kind || owner == "all" || owner == "") {
			g.defaults[kind] = append(g.defaults[kind], a)
		}
		if len(g.defaults[kind]) > mostDefaults {
			return fmt.Errorf("more than %d keys have a default", mostDefaults)
		}
	}
	return nil
}

func (g *graphMLReader) withDefaults(e xmlElement) []attribute {
	for _, d := range g.defaults[e.Name.Local] {
		if !slices.ContainsFunc(e.attributes, func(a attribute) bool { return a.name == d.name }) {
			e.attributes = append(e.attributes, d)
		}
	}
	return e.attributes
}

func (g *graphMLReader) finishGraph() error {
	if g.graphs == 0 {
		return errors.New("there is no <graph>")
	}
	if err := g.finish(true); err != nil || g.groups == "" {
		return err
	}
	g.LearnNames() // another program may have given the nodes new IDs
	groups := &jsonReader{cursor: cursor{text: g.groups, maxNesting: g.Limits.Nesting}, attributed: g.attributed}
	if err := groups.list("a list of groups", groups.group); err != nil {
		return fmt.Errorf("%s: %w", groupsAttribute, err)
	}
	return nil
}

func writeGraphML(w *text.Writer, g *graph.Graph) (notes []string) {
	ids, _ := distinctNames(g)
	names := make([]string, g.Order())
	for v := range names {
		names[v] = g.Name(graph.Vertex(v))
	}
	if slices.ContainsFunc(names, func(name string) bool { return xmlSafe(name) != name }) {
		notes = append(notes, "XML cannot hold the control characters in some names, so they are written as escapes")
		for v, name := range names {
			names[v] = xmlSafe(name)
		}
		copy(ids, names)
		text.Distinct(ids)
	}
	w.Line(`<?xml version="1.0" encoding="UTF-8"?>`).Line(`<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`)
	key := func(owner, name, kind string) {
		w.Line(`  <key id="`, name, `" for="`, owner, `" attr.name="`, name, `" attr.type="`, kind, `"/>`)
	}
	data := func(key, value string) {
		if value != "" {
			w.Text(`<data key="`, key, `">`, xmlEscaped(value), "</data>")
		}
	}
	if !slices.Equal(ids, names) {
		key("node", "name", "string")
	}
	key("node", "lower", "long")
	key("node", "upper", "long")
	key("node", "domain", "string")
	if len(g.Positions) > 0 {
		key("node", "x", "double")
		key("node", "y", "double")
	}
	key("edge", "weight", "double")
	capacitated := g.HasCapacities()
	if capacitated {
		key("edge", input.OwnCapacity, "long")
	}
	if len(g.Groups) > 0 || capacitated {
		key("graph", groupsAttribute, "string")
	}
	w.Line(`  <graph edgedefault="undirected">`)
	if len(g.Groups) > 0 || capacitated {
		data(groupsAttribute, groupsAsJSON(g, ids))
		w.Line()
	}
	named := !slices.Equal(ids, names)
	for v, d := range g.Domains {
		ids[v] = xmlEscaped(ids[v])
		w.Text(`    <node id="`, ids[v], `">`)
		if named {
			data("name", names[v])
		}
		quota := input.QuotaOf(d)
		data("lower", quota.Lower)
		data("upper", quota.Upper)
		data("domain", quota.Domain)
		if x, y, ok := position(g, v); ok {
			data("x", x)
			data("y", y)
		}
		w.Line("</node>")
	}
	for id, e := range g.Edges {
		w.Text(`    <edge source="`, ids[e.U], `" target="`, ids[e.V], `"><data key="weight">`)
		w.Decimal(int64(e.Weight), g.Decimals).Text("</data>")
		if capacitated {
			data(input.OwnCapacity, strconv.Itoa(g.Capacity(graph.EdgeID(id))))
		}
		w.Line("</edge>")
	}
	w.Line("  </graph>").Line("</graphml>")
	return notes
}

func groupsAsJSON(g *graph.Graph, ids []string) string {
	var list strings.Builder
	w, separator := text.NewWriter(&list), "[{"
	for _, group := range g.Groups {
		writeGroup(w.Text(separator), group, ids)
		separator = "}, {"
	}
	if g.HasCapacities() {
		w.Text(separator, `"domain": "`, input.CapacityGuard, `"`)
	}
	_ = w.Text("}]").Flush() // a strings.Builder does not fail
	return strings.NewReplacer("\ufffe", `\ufffe`, "\uffff", `\uffff`).Replace(list.String())
}

// xmlSafe writes the characters that XML does not allow as escapes.
func xmlSafe(s string) string {
	if !strings.ContainsFunc(s, func(r rune) bool { return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0xfffe || r == 0xffff }) {
		return s
	}
	return strings.Trim(strconv.Quote(s), `"`)
}

func xmlEscaped(s string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(s)) // a strings.Builder does not fail
	return escaped.String()
}
