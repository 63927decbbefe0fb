package dot

// gographviz parses a smaller language than Graphviz, keeps no line numbers, and
// needs 500 bytes an edge. So the file is rewritten for it, a piece at a time:
//
//   - Each word becomes its index in a table, which keeps its text and line.
//   - Ports and separators go, and the vertices of a list "a, b" become one word.
//   - Every subgraph gets a name. A piece that ends inside subgraphs closes them,
//     and the next opens them again, which in DOT carries on where they left off.
//
// A piece is as short as it can be, mostly one statement. Since its words are
// numbered from 0, a large file has few different pieces, and each is parsed once.

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/awalterschulze/gographviz"
	"github.com/awalterschulze/gographviz/ast"

	"github.com/gfactor/gfactor/internal/textio/input"
)

// mostKnownBytes bounds the pieces whose syntax trees are kept.
const mostKnownBytes = 256 << 10

// ignored stands before an attribute list that belongs to no vertex or edge.
const ignored ast.ID = "_"

// term is a word of the file, as the syntax tree refers to it.
type term struct {
	text      string
	line      int
	continued bool // the next term is in the same list of vertices
	anonymous int  // for a subgraph without a name, its serial number from 1
}

// opening is a subgraph that is open.
type opening struct {
	name   term
	inEdge bool // it follows an edge operator
}

// splitter turns the tokens of a graph's body into pieces.
type splitter struct {
	lexer
	directed   bool
	maxNesting int64
	leastBytes int // in a piece: tests vary it, to show that the cuts change nothing

	previous, ahead token
	open            []opening
	inEdges         int  // how many of the open subgraphs are inEdge
	endsEdge        bool // the last subgraph to close was inEdge
	inList          bool // between [ and ]
	anonymous       int
	done            bool

	source  []byte // of the piece
	terms   []term
	written []placedToken

	known      map[string]ast.StmtList // by source
	knownBytes int
}

func (s *splitter) advance() token {
	t := s.ahead
	s.ahead = s.next(s.inList && t.kind == '=')
	return t
}

// header reads up to the graph's opening brace.
func (s *splitter) header() (strict bool, err error) {
	s.advance()
	t := s.advance()
	strict = t.kind == keyword && t.text == "strict"
	if strict {
		t = s.advance()
	}
	s.directed = t.text == "digraph"
	if t.kind != keyword || !s.directed && t.text != "graph" {
		return false, s.unexpected(t, `"graph {"`)
	}
	t = s.advance()
	if t.kind == word {
		t = s.advance()
	}
	s.previous = t
	if t.kind != '{' {
		return false, s.unexpected(t, `"{"`)
	}
	return strict, nil
}

// piece returns the next statements. Their IDs are indices into s.terms.
func (s *splitter) piece() (ast.StmtList, error) {
	s.source, s.terms, s.written = append(s.source[:0], "graph{"...), s.terms[:0], s.written[:0]
	for _, b := range s.open {
		s.writeOpening(b.name)
	}
	var fault error
	for full := 2*len(s.source) - len("graph{") + s.leastBytes; fault == nil && !s.done && (len(s.source) <= full || !s.canCut()); {
		fault = s.rewrite(s.advance())
	}
	end := len(s.source)
	s.source = append(s.source, strings.Repeat("}", len(s.open)+1)...)
	if statements, ok := s.known[string(s.source)]; ok {
		return statements, fault
	}
	tree, err := gographviz.Parse(s.source)
	if err != nil {
		if offset := errorOffset(err); offset < end || fault == nil {
			return nil, s.syntaxError(offset) // it comes before any fault
		}
	}
	if fault != nil {
		return nil, fault
	}
	s.knownBytes += len(s.source)
	if s.known == nil || s.knownBytes > mostKnownBytes {
		s.known, s.knownBytes = map[string]ast.StmtList{}, len(s.source)
	}
	s.known[string(s.source)] = tree.StmtList
	return tree.StmtList, nil
}

// canCut reports whether one statement has ended and another begins.
func (s *splitter) canCut() bool {
	before := s.previous.kind
	return !s.inList && s.inEdges == 0 && (s.ahead.kind == word || s.ahead.kind == keyword || s.ahead.kind == '{') &&
		(before == word || before == ']' || before == '}' || before == ';')
}

// rewrite writes t, and the tokens that belong to it, into the piece.
func (s *splitter) rewrite(t token) error {
	previous := s.previous
	s.previous = t
	if s.inList && (t.kind == ',' || t.kind == ';') && previous.kind == word {
		return nil
	}
	s.written = append(s.written, placedToken{t, len(s.source)})
	switch {
	case t.kind == word && s.inList && previous.kind != '=' && s.ahead.kind != '=' && numberLength(t.text, false) > 0:
		return input.Errorf(t.line, `syntax error: %.40q belongs to no attribute; a value that is not one word or number needs quotes, as in domain="0,3-5"`, t.text)
	case t.kind == word:
		s.writeTerm(term{text: t.text, line: t.line})
		if !s.inList && previous.kind != '=' && s.ahead.kind != '=' {
			return s.vertexList()
		}
		return nil
	case s.inList && t.kind != '=' && t.kind != ']':
		return s.unexpected(t, expectedAfter(previous, `an attribute or "]"`))
	case t.kind == '{' || t.kind == keyword && t.text == "subgraph":
		return s.openSubgraph(t, previous.kind == edgeOp)
	case t.kind == keyword && s.ahead.kind == word: // Graphviz reads "node name = [...]" as "node [...]"
		if name := s.advance(); s.advance().kind != '=' {
			return s.unexpected(name, expectedAfter(t, "a statement"))
		}
	case t.kind == '}':
		return s.closeSubgraph()
	case t.kind == '[' && previous.kind == '}' && !s.endsEdge:
		s.source = append(s.source, ignored...)
	case t.kind == edgeOp && s.directed != (t.text == "->"):
		return input.Errorf(t.line, "syntax error: a graph joins vertices with --, and a digraph with ->")
	case t.kind == endOfFile || t.kind == malformed || t.kind == ':':
		return s.unexpected(t, expectedAfter(previous, `a statement or "}"`))
	}
	if t.kind == '[' || t.kind == ']' {
		s.inList = t.kind == '['
	}
	s.source = append(append(s.source, t.text...), ' ')
	return nil
}

func (s *splitter) writeTerm(t term) {
	s.source = append(strconv.AppendInt(s.source, int64(len(s.terms)), 10), ' ')
	s.terms = append(s.terms, t)
}

// vertexList takes the ports and the further vertices that follow a vertex.
func (s *splitter) vertexList() error {
	for s.ahead.kind == ':' || s.ahead.kind == ',' {
		mark, t := s.advance(), s.advance()
		if t.kind != word {
			return s.unexpected(t, fmt.Sprintf("a name after %q", mark.text))
		}
		if mark.kind == ',' {
			s.terms[len(s.terms)-1].continued = true
			s.terms = append(s.terms, term{text: t.text, line: t.line})
		}
	}
	return nil
}

func (s *splitter) openSubgraph(t token, inEdge bool) error {
	s.anonymous++
	b := opening{term{line: t.line, anonymous: s.anonymous}, inEdge}
	if t.kind == keyword {
		t = s.advance()
		if t.kind == word {
			b.name.text, b.name.anonymous = t.text, 0
			t = s.advance()
		}
		s.previous = t
		if t.kind != '{' {
			return s.unexpected(t, `the subgraph's "{"`)
		}
	}
	if err := input.Check("nesting", len(s.open)+1, s.maxNesting); err != nil {
		return input.At(t.line, err)
	}
	s.open = append(s.open, b)
	if inEdge {
		s.inEdges++
	}
	s.writeOpening(b.name)
	return nil
}

func (s *splitter) writeOpening(name term) {
	s.source = append(s.source, "subgraph "...)
	s.writeTerm(name)
	s.source = append(s.source, '{')
}

func (s *splitter) closeSubgraph() error {
	if len(s.open) == 0 {
		s.done = true
		return s.trailer()
	}
	s.endsEdge = s.open[len(s.open)-1].inEdge
	if s.endsEdge {
		s.inEdges--
	}
	s.open, s.source = s.open[:len(s.open)-1], append(s.source, '}')
	return nil
}

// trailer looks at what follows the graph.
func (s *splitter) trailer() error {
	if s.ahead.kind == ';' {
		s.advance()
	}
	switch t := s.ahead; {
	case t.kind == keyword && (t.text == "graph" || t.text == "digraph" || t.text == "strict"):
		s.note(fmt.Sprintf("only the first graph is read; another starts on line %d", t.line))
	case t.kind != endOfFile:
		return s.unexpected(t, `nothing after the graph's closing "}"`)
	}
	return nil
}
