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

// What a JSON instance says that it is. Every later version must read this one.
const (
	jsonFormat  = "gfactor-instance"
	jsonVersion = 1
)

type jsonReader struct {
	cursor
	*input.Builder
	ignored []string // fields that mean nothing to us
}

func readJSON(b *input.Builder, content string) error {
	r := &jsonReader{cursor: cursor{text: content, maxNesting: b.Limits.Nesting}, Builder: b}
	starts, err := r.outline()
	if err != nil {
		return err
	}
	for _, part := range []struct {
		key  string
		read func() error
	}{{"vertices", r.vertex}, {"edges", r.edge}, {"groups", r.group}} {
		if start, ok := starts[part.key]; ok {
			r.at = start
			if err := r.list("a list of "+part.key, part.read); err != nil {
				return err
			}
		}
	}
	if len(r.ignored) > 0 {
		b.Note("these fields are ignored: " + strings.Join(r.ignored, ", "))
	}
	return nil
}

// outline checks the whole text and what it claims to be, and returns where its
// three lists start, so that they can be read in order.
func (r *jsonReader) outline() (starts map[string]int, err error) {
	starts = map[string]int{}
	err = r.object(`an instance such as {"edges": [...]}`, func(key string) error {
		switch key = cmp.Or(map[string]string{"nodes": "vertices", "links": "edges"}[key], key); key {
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
	case key == "version" && version > jsonVersion:
		return fmt.Errorf("the instance is of version %.20s, and this gfactor reads up to version %d: it needs a newer one", value, jsonVersion)
	case key == "version" && version != jsonVersion:
		return fmt.Errorf("there is no version %.20q", value)
	case key == "directed" && value == "true":
		r.Note(input.DirectedNote)
	}
	return nil
}

func (r *jsonReader) ignore(key string) {
	const most = 10
	if len(r.ignored) < most && !slices.Contains(r.ignored, key) {
		r.ignored = append(r.ignored, key)
	}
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

func (r *jsonReader) vertex() (err error) {
	var id, name string
	var quota input.Quota
	if r.peek() != '{' {
		name, err = r.scalar()
	} else {
		err = r.object("a vertex", func(key string) error {
			switch key {
			case "id":
				return r.store(key, &id)
			case "name":
				return r.store(key, &name)
			}
			return r.store(key, quota.Field(key))
		})
	}
	if id = cmp.Or(id, name); err != nil || id == "" {
		return cmp.Or(err, errors.New(`the vertex has no "name"`))
	}
	if _, twice := r.Find(id); twice {
		return fmt.Errorf("the vertex %.60q is listed twice", id)
	}
	v, err := r.Vertex(id)
	if err != nil {
		return err
	}
	if name != "" && name != id {
		r.Graph.Names[v] = strings.Clone(name)
	}
	if r.Graph.Domains[v], err = quota.Resolve(r.Default); err != nil {
		return fmt.Errorf("the vertex %.60q: %w", id, err)
	}
	return nil
}

func (r *jsonReader) edge() (err error) {
	var from, to, weight string
	if r.peek() == '[' {
		fields := []*string{&from, &to, &weight}
		err = r.list("an edge", func() error {
			if len(fields) == 0 {
				return errors.New("an edge has two vertices and a weight, and no more")
			}
			field := fields[0]
			if fields = fields[1:]; field == &weight {
				return r.weight(field)
			}
			return r.store("", field)
		})
	} else {
		err = r.object(`an edge such as {"from": "a", "to": "b"}`, func(key string) error {
			switch key {
			case "from", "source":
				return r.store(key, &from)
			case "to", "target":
				return r.store(key, &to)
			case "weight":
				return r.weight(&weight)
			case "id", "key":
				return r.skip()
			}
			return r.store(key, nil)
		})
	}
	if err != nil || from == "" || to == "" {
		return cmp.Or(err, errors.New(`the edge needs both "from" and "to"`))
	}
	return addNamedEdge(r.Builder, from, to, weight)
}

// weight reads a weight that is stated. Programs write null for a value that went
// missing, so that is not taken as 1.
func (r *jsonReader) weight(field *string) (err error) {
	if *field, err = r.scalar(); err == nil && *field == "" {
		err = errors.New("the weight is null or empty: give a number, or leave it out for 1")
	}
	return err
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
	w.Line("{").Line(`  "format": "`, jsonFormat, `",`).Text(`  "version": `).Int(jsonVersion)
	list("vertices", g.Order(), func(v int) {
		name := g.Name(graph.Vertex(v))
		if ids[v] != name {
			w.Text(`"id": `).JSON(ids[v]).Text(", ")
		}
		w.Text(`"name": `).JSON(name).Text(`, "domain": "`, g.Domains[v].String(), `"`)
	})
	list("edges", len(g.Edges), func(i int) {
		e := g.Edges[i]
		w.Text(`"from": `).JSON(ids[e.U]).Text(`, "to": `).JSON(ids[e.V]).Text(`, "weight": `).Decimal(int64(e.Weight), g.Decimals)
	})
	list("groups", len(g.Groups), func(i int) {
		group := g.Groups[i]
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
	})
	w.Line().Line("}")
}
