package graphio

// GML, the Graph Modelling Language (Himsolt, 1997): keys, each followed by a number,
// a string, or a list of more keys in square brackets.

import (
	"errors"
	"fmt"
	"html"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/input"
)

type gmlKind int

const (
	gmlEnd  gmlKind = iota
	gmlWord         // a key or a number
	gmlString
	gmlOpen
	gmlClose
	gmlUnclosed // a string without its closing quote
)

type gmlToken struct {
	kind gmlKind
	text string
}

type gmlScanner struct {
	rest  string
	lines int // ended so far
}

func (s *gmlScanner) next() gmlToken {
	for s.rest != "" && (s.rest[0] <= ' ' || s.rest[0] == '#') {
		skip := 1
		switch s.rest[0] {
		case '\n':
			s.lines++
		case '#':
			comment, _, _ := strings.Cut(s.rest, "\n")
			skip = len(comment)
		}
		s.rest = s.rest[skip:]
	}
	kind, end := gmlWord, 1
	switch {
	case s.rest == "":
		return gmlToken{}
	case s.rest[0] == '"':
		text, rest, closed := strings.Cut(s.rest[1:], `"`)
		if !closed {
			return gmlToken{kind: gmlUnclosed}
		}
		s.rest, s.lines = rest, s.lines+strings.Count(text, "\n")
		return gmlToken{gmlString, text}
	case s.rest[0] == '[':
		kind = gmlOpen
	case s.rest[0] == ']':
		kind = gmlClose
	default:
		for end < len(s.rest) && s.rest[end] > ' ' && strings.IndexByte(`[]"`, s.rest[end]) < 0 {
			end++
		}
	}
	token := gmlToken{kind, s.rest[:end]}
	s.rest = s.rest[end:]
	return token
}

type gmlReader struct {
	*attributed
	gmlScanner
	path       []string    // the keys of the open lists
	attributes []attribute // of the open node or edge
	startLine  int         // of that
	graphs     int
}

func (r *reader) readGML(content string) error {
	g := &gmlReader{attributed: newAttributed(r), gmlScanner: gmlScanner{rest: content}}
	for key := g.next(); key.kind != gmlEnd; key = g.next() {
		if err := g.entry(key); err != nil {
			return input.At(g.lines+1, err)
		}
	}
	if len(g.path) > 0 {
		return input.Errorf(g.lines+1, "the file ends inside %.40q: is it cut short?", g.path[len(g.path)-1])
	} else if g.graphs == 0 {
		return errors.New(`there is no "graph [", with which GML starts`)
	}
	return g.finish(true)
}

// entry reads the value of a key, or the end of a list.
func (g *gmlReader) entry(key gmlToken) error {
	if key.kind == gmlClose && len(g.path) > 0 {
		return g.closeList()
	} else if key.kind != gmlWord || isNumber(key.text) && key.text[0] <= '9' {
		return fmt.Errorf("expected a key of GML, but found %.40q", key.text)
	}
	value := g.next()
	if value.kind == gmlString {
		value.text = html.UnescapeString(value.text)
	}
	switch depth := len(g.path); {
	case value.kind == gmlUnclosed:
		return errors.New("a quotation mark opens a string here, and none closes it")
	case value.kind == gmlOpen:
		return g.openList(key.text)
	case value.kind != gmlWord && value.kind != gmlString:
		return fmt.Errorf("the key %.40q has no value", key.text)
	case depth == 1 && key.text == "directed" && value.text == "1":
		g.Note(input.DirectedNote)
	case depth == 2:
		g.attributes = append(g.attributes, attribute{key.text, value.text})
	case depth == 3 && g.path[1] == "node" && g.path[2] == "graphics" && (key.text == "x" || key.text == "y"):
		g.attributes = append(g.attributes, screenCoordinate(key.text, value.text))
	}
	return nil
}

// screenCoordinate turns x, or a y that grows downwards, into an attribute.
func screenCoordinate(axis, value string) attribute {
	if axis == "y" {
		value = strings.TrimPrefix("-"+value, "--")
	}
	return attribute{axis, value}
}

func (g *gmlReader) openList(key string) error {
	g.path = append(g.path, key)
	if len(g.path) == 1 && key == "graph" {
		g.graphs++
	} else if len(g.path) == 2 {
		g.attributes, g.startLine = g.attributes[:0], g.lines+1
	}
	if g.graphs > 1 {
		return errSecondGraph
	}
	return input.Check("nesting", len(g.path), g.Limits.Nesting)
}

var errSecondGraph = errors.New("a second graph starts here, and gfactor reads one from each file")

func (g *gmlReader) closeList() (err error) {
	if len(g.path) == 2 && g.path[0] == "graph" {
		err = input.At(g.startLine, g.element(g.path[1]))
	}
	g.path = g.path[:len(g.path)-1]
	return err
}

func (g *gmlReader) element(kind string) error {
	switch kind {
	case "node":
		id := g.take("id")
		if id == "" {
			return errors.New("the node has no id")
		}
		return g.vertex(id, g.attributes)
	case "edge":
		from, to := g.take("source"), g.take("target")
		if from == "" || to == "" {
			return errors.New("the edge needs both a source and a target")
		}
		return g.edge(from, to, g.attributes)
	}
	return nil
}

// take removes an attribute of the open element, and returns its value or "".
func (g *gmlReader) take(name string) string {
	i := slices.IndexFunc(g.attributes, func(a attribute) bool { return a.name == name })
	if i < 0 {
		return ""
	}
	value := g.attributes[i].value
	g.attributes = slices.Delete(g.attributes, i, i+1)
	return value
}
