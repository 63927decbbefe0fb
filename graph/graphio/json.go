package graphio

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// What a JSON instance says that it is. Every later release must read these versions.
const (
	jsonFormat  = "gfactor-instance"
	jsonVersion = 1
	// jsonVersion2 adds the capacities of edges, and the domains "odd" and "even". It is
	// written only for an instance that has any.
	jsonVersion2 = 2
	jsonCapacity = "capacity"
)

type jsonReader struct {
	cursor
	*attributed
	attributes []attribute // of the vertex or edge in hand
	nodeLink   bool        // the vertices are called "nodes", and so are all listed
	listed     int         // vertices so far
	byPlace    bool        // edges give places in the list of vertices
}

func (r *reader) readJSON(content string) error {
	j := &jsonReader{cursor: cursor{text: content, maxNesting: r.Limits.Nesting}, attributed: newAttributed(r)}
	starts, err := j.outline()
	if err != nil {
		return err
	}
	for _, part := range []struct {
		key  string
		read func() error
	}{{"vertices", j.listedVertex}, {"edges", j.listedEdge}, {"groups", j.group}} {
		start, ok := starts[part.key]
		if !ok {
			continue
		}
		if part.key == "edges" && j.listed > 0 {
			j.at = start
			j.byPlace = j.linksByPlace()
		}
		if part.key == "edges" {
			rest := content[start:]
			j.Graph.Edges = make([]graph.Edge, 0, min(int64(strings.Count(rest, "{")+strings.Count(rest, "[")), int64(len(rest)/16), r.Limits.Edges))
		}
		j.at = start
		if err := j.list("a list of "+part.key, part.read); err != nil {
			return err
		}
	}
	return j.finish(j.nodeLink && j.listed > 0)
}

// linksByPlace reports whether the edges give places in the list of vertices, as D3
// and NetworkX 1 write them. They do if all their ends can be places, and some are
// not the ID of a vertex; outside the node-link form, all.
func (r *jsonReader) linksByPlace() bool {
	stop, unknown := errors.New("the ends are no places"), false
	err := r.list("a list of edges", func() error {
		from, to, err := r.edgeFields()
		for _, end := range [2]string{from, to} {
			_, known := r.Find(end)
			if _, isPlace := r.place(end); !isPlace || known && !r.nodeLink {
				return stop
			}
			unknown = unknown || !known
		}
		return err
	})
	if err == nil && unknown {
		r.Note("the ends of the edges are read as places in the list of vertices, from 0")
	}
	return err == nil && unknown
}

func (r *jsonReader) place(end string) (graph.Vertex, bool) {
	place, err := strconv.ParseUint(end, 10, 31)
	return graph.Vertex(place), err == nil && int(place) < r.listed
}

// outline checks the whole text and what it claims to be, and returns where its
// three lists start, so that they can be read in order.
func (r *jsonReader) outline() (starts map[string]int, err error) {
	starts = map[string]int{}
	err = r.object(`an instance such as {"edges": [...]}`, func(key string) error {
		r.nodeLink = r.nodeLink || key == "nodes"
		key = cmp.Or(map[string]string{"nodes": "vertices", "links": "edges"}[key], key)
		switch key {
		case "adjacency", "elements":
			return errors.New("this is the adjacency form of NetworkX or the form of Cytoscape, which gfactor does not read: save the graph as node-link JSON or GraphML")
		case "vertices", "edges", "groups":
			if _, twice := starts[key]; twice {
				return fmt.Errorf("there are two lists of %s", key)
			}
			starts[key] = r.at
		case "format", "version", "directed", "status":
			value, err := r.scalar()
			return cmp.Or(err, r.claim(key, value))
		case "multigraph", "graph": // as NetworkX writes
		default:
			r.ignore(key)
		}
		return r.skip()
	})
	if _, hasEdges := starts["edges"]; err == nil && r.peek() != 0 {
		err = r.expected("nothing after the instance")
	} else if err == nil && !hasEdges {
		err = errors.New(`there is no list of "edges"`)
	}
	return starts, err
}

func (r *jsonReader) claim(key, value string) error {
	switch version, _ := strconv.ParseFloat(value, 64); {
	case key == "status":
		return errors.New("this is a solution, not an instance")
	case key == "format" && value != jsonFormat:
		return fmt.Errorf("the format is %.40q, not %q", value, jsonFormat)
	case key == "version" && version > jsonVersion2:
		return fmt.Errorf("the instance is of version %.20s, and this gfactor reads up to version %d: it needs a newer one",
			value, jsonVersion2)
	case key == "version" && version == jsonVersion2:
		r.Offer(jsonCapacity)
	case key == "version" && version != jsonVersion:
		return fmt.Errorf("there is no version %.20q", value)
	case key == "directed" && value == "true":
		r.Note(input.DirectedNote)
	}
	return nil
}

// store reads a scalar into field, or skips a value for which there is none.
func (r *jsonReader) store(key string, field *string) (err error) {
	if field == nil {
		r.ignore(key)
		return r.skip()
	}
	*field, err = r.scalar()
	return err
}

// value reads a value of any kind. A list is given as it stands, which makes it the
// name of a vertex that NetworkX knows by a tuple.
func (r *jsonReader) value() (string, error) {
	if next := r.peek(); next != '[' && next != '{' {
		return r.scalar()
	}
	start := r.at
	err := r.skip()
	return strings.Join(strings.Fields(r.text[start:r.at]), ""), err
}

// fields is object, but takes those of an inner "attributes" or "data" as its own.
func (r *jsonReader) fields(what string, field func(key string) error) error {
	return r.object(what, func(key string) error {
		if (key == "attributes" || key == "data") && r.peek() == '{' {
			return r.object(what, field)
		}
		return field(key)
	})
}

func (r *jsonReader) listedVertex() (err error) {
	var id, name string
	r.attributes = r.attributes[:0]
	if r.peek() != '{' {
		name, err = r.scalar()
	} else {
		err = r.fields("a vertex", func(key string) error {
			value, err := r.value()
			switch key {
			case "id", "key":
				if key == "id" || id == "" && r.nodeLink {
					id = value
				}
				return err
			case "name":
				name = value
			case "pos":
				value = strings.Trim(value, "[]")
			}
			r.attributes = append(r.attributes, attribute{key, value})
			return err
		})
	}
	if r.nodeLink && id == "" {
		if _, twice := r.Find(name); name == "" || twice {
			id = strconv.Itoa(r.listed)
		}
	}
	id = cmp.Or(id, name)
	if err != nil || id == "" {
		return cmp.Or(err, errors.New(`the vertex has no "name"`))
	}
	r.listed++
	return r.vertex(id, r.attributes)
}

func (r *jsonReader) listedEdge() error {
	from, to, err := r.edgeFields()
	if err != nil || from == "" || to == "" {
		return cmp.Or(err, errors.New(`the edge needs both "from" and "to"`))
	}
	if !r.byPlace {
		return r.edge(from, to, r.attributes)
	}
	u, _ := r.place(from)
	v, _ := r.place(to)
	return r.join(u, v, r.attributes)
}

// edgeFields reads an edge's ends, and its other fields into attributes.
func (r *jsonReader) edgeFields() (from, to string, err error) {
	r.attributes = r.attributes[:0]
	field := func(key string) error {
		value, err := r.value()
		switch key {
		case "from", "source":
			from = value
		case "to", "target":
			to = value
		default:
			r.attributes = append(r.attributes, attribute{key, value})
		}
		return err
	}
	if r.peek() != '[' {
		err = r.fields(`an edge such as {"from": "a", "to": "b"}`, field)
		return from, to, err
	}
	keys := []string{"from", "to", "weight"}
	err = r.list("an edge", func() error {
		if len(keys) == 0 {
			return errors.New("an edge has two vertices and a weight, and no more")
		}
		key := keys[0]
		keys = keys[1:]
		return field(key)
	})
	return from, to, err
}

func (r *jsonReader) group() error {
	var group graph.Group
	var quota input.Quota
	err := r.object("a group", func(key string) error {
		switch key {
		case "name":
			return r.store(key, &group.Name)
		case "members":
			return r.list("a list of vertices", func() error {
				name, err := r.scalar()
				if err != nil {
					return err
				}
				return addMember(r.Builder, &group, name)
			})
		}
		return r.store(key, quota.Field(key))
	})
	if err != nil {
		return err
	}
	return addGroup(r.Builder, group, quota)
}

func writeJSON(w *text.Writer, g *graph.Graph) {
	ids, _ := distinctNames(g)
	list := func(key string, count int, element func(i int)) {
		w.Line(",").Text(`  "`, key, `": [`)
		for i := range count {
			if i > 0 {
				w.Text(",")
			}
			w.Line().Text("    {")
			element(i)
			w.Text("}")
		}
		if count > 0 {
			w.Line().Text("  ")
		}
		w.Text("]")
	}
	capacitated, version := g.HasCapacities(), jsonVersion
	if capacitated || slices.ContainsFunc(g.Domains, isSpelled) ||
		slices.ContainsFunc(g.Groups, func(group graph.Group) bool { return isSpelled(group.Domain) }) {
		version = jsonVersion2
	}
	w.Line("{").Line(`  "format": "`, jsonFormat, `",`).Text(`  "version": `).Int(version)
	list("vertices", g.Order(), func(v int) {
		name := g.Name(graph.Vertex(v))
		if ids[v] != name {
			w.Text(`"id": `).JSON(ids[v]).Text(", ")
		}
		w.Text(`"name": `).JSON(name).Text(`, "domain": "`, g.Domains[v].String(), `"`)
		if x, y, ok := position(g, v); ok {
			w.Text(`, "x": `, x, `, "y": `, y)
		}
	})
	list("edges", len(g.Edges), func(i int) {
		e := g.Edges[i]
		w.Text(`"from": `).JSON(ids[e.U]).Text(`, "to": `).JSON(ids[e.V]).Text(`, "weight": `).Decimal(int64(e.Weight), g.Decimals)
		switch capacity := g.Capacity(graph.EdgeID(i)); {
		case capacity == graph.Unbounded:
			w.Text(`, "`, jsonCapacity, `": "inf"`)
		case capacitated:
			w.Text(`, "`, jsonCapacity, `": `).Int(capacity)
		}
	})
	list("groups", len(g.Groups), func(i int) { writeGroup(w, g.Groups[i], ids) })
	w.Line().Line("}")
}

// isSpelled reports whether a domain is written with the word odd or even.
func isSpelled(d graph.Domain) bool { return d.InStepsOfTwo() && !text.IsDigits(d.String()[:1]) }

// writeGroup writes the fields of a group, whose members go by ids.
func writeGroup(w *text.Writer, group graph.Group, ids []string) {
	if group.Name != "" {
		w.Text(`"name": `).JSON(group.Name).Text(", ")
	}
	w.Text(`"domain": "`, group.Domain.String(), `", "members": [`)
	for k, v := range group.Members {
		if k > 0 {
			w.Text(", ")
		}
		w.JSON(ids[v])
	}
	w.Text("]")
}
