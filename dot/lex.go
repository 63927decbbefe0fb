package dot

import (
	"strings"

	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// kind is a token's class. A token of one character is its own kind.
type kind byte

const (
	endOfFile kind = iota
	word           // any ID: bare, a number, quoted or HTML
	keyword        // with its text in lower case
	edgeOp         // -- or ->
	malformed      // the lexer's err says why
)

type token struct {
	kind kind
	line int
	text string // without quotes and escapes
}

// lexer splits DOT into the tokens that Graphviz sees, which are not always
// those that gographviz would.
type lexer struct {
	rest string
	line int
	note func(string)
	err  error
}

// next returns the next token. Only in an attribute's value may a number have an
// exponent: elsewhere Graphviz reads 1e3 as 1 and e3.
func (l *lexer) next(isValue bool) token {
	l.skipSpace()
	t := token{line: l.line}
	if l.err != nil {
		t.kind = malformed
		return t
	} else if l.rest == "" {
		return t
	}
	switch c := l.rest[0]; {
	case c == '"' || c == '<':
		t.kind, t.text = word, l.concatenation()
		if l.err != nil {
			t.kind = malformed
		}
	case isLetter(c):
		t.kind, t.text = word, l.take(wordLength(l.rest))
		if known := asKeyword(t.text); known != "" {
			t.kind, t.text = keyword, known
		}
	case strings.HasPrefix(l.rest, "--") || strings.HasPrefix(l.rest, "->"):
		t.kind, t.text = edgeOp, l.take(2)
	case numberLength(l.rest, false) > 0:
		t.kind, t.text = word, l.take(numberLength(l.rest, isValue))
		if l.rest != "" && (isLetter(l.rest[0]) || l.rest[0] == '.') {
			l.note("as in Graphviz, a bare name that starts with a digit, such as 7b, is read as two: put it in quotes")
		}
	case strings.IndexByte("{}[]=;,:", c) >= 0:
		t.kind, t.text = kind(c), l.take(1)
	default:
		t.kind, l.err = malformed, input.Errorf(l.line, "syntax error: unexpected %q; a name that holds it needs quotes", l.rest[:1])
	}
	return t
}

// take moves past n bytes, in which no line ends.
func (l *lexer) take(n int) string {
	taken := l.rest[:n]
	l.rest = l.rest[n:]
	return taken
}

func (l *lexer) takeLines(n int) string {
	l.line += strings.Count(l.rest[:n], "\n")
	return l.take(n)
}

func (l *lexer) skipSpace() {
	for l.rest != "" {
		switch c := l.rest[0]; {
		case c == '\n':
			l.line++
			l.take(1)
		case c == ' ' || c == '\t' || c == '\f':
			l.take(1)
		case strings.HasPrefix(l.rest, text.BOM) && wordLength(l.rest) == len(text.BOM):
			l.take(len(text.BOM))
		case c == '#' || strings.HasPrefix(l.rest, "//"):
			comment, _, _ := strings.Cut(l.rest, "\n")
			l.take(len(comment))
		case strings.HasPrefix(l.rest, "/*"):
			if end := strings.Index(l.rest[2:], "*/"); end >= 0 {
				l.takeLines(end + 4)
			} else {
				l.rest = "" // Graphviz lets the last comment stay open
			}
		default:
			return
		}
	}
}

// concatenation reads quoted or HTML strings with + between them.
func (l *lexer) concatenation() string {
	first := l.quoted()
	var rest []string
	for l.skipSpace(); l.err == nil && strings.HasPrefix(l.rest, "+"); l.skipSpace() {
		l.take(1)
		l.skipSpace()
		if l.rest == "" || l.rest[0] != '"' && l.rest[0] != '<' {
			l.err = input.Errorf(l.line, "syntax error: + needs a quoted string on both sides")
			break
		}
		rest = append(rest, l.quoted())
	}
	return first + strings.Join(rest, "")
}

func (l *lexer) quoted() string {
	if l.rest[0] == '<' {
		return l.html()
	}
	var unescaped []byte
	start := 1
	for i := 1; i < len(l.rest); i++ {
		if l.rest[i] == '"' {
			return string(unescaped) + l.takeLines(i + 1)[start:i]
		}
		if l.rest[i] != '\\' || i+1 == len(l.rest) {
			continue
		}
		i++
		switch l.rest[i] { // any other escape stays as it is, \\ too
		case '"':
			unescaped, start = append(unescaped, l.rest[start:i-1]...), i
		case '\n':
			unescaped, start = append(unescaped, l.rest[start:i-1]...), i+1
		}
	}
	l.err = input.Errorf(l.line, `syntax error: a quotation mark opens a string here, and none closes it`)
	return ""
}

func (l *lexer) html() string {
	depth := 0
	for i := range len(l.rest) {
		switch l.rest[i] {
		case '<':
			depth++
		case '>':
			depth--
			if depth == 0 {
				return l.takeLines(i + 1)[1:i]
			}
		}
	}
	l.err = input.Errorf(l.line, "syntax error: < opens an HTML string here, and no > closes it")
	return ""
}

func isLetter(c byte) bool { return (c|0x20)-'a' < 26 || c == '_' || c >= 0x80 }

func isDigit(c byte) bool { return c-'0' < 10 }

func wordLength(s string) (n int) {
	for n < len(s) && (isLetter(s[n]) || isDigit(s[n])) {
		n++
	}
	return n
}

// asKeyword returns the keyword that s spells in any case, or "".
func asKeyword(s string) string {
	for _, known := range [...]string{"node", "edge", "graph", "digraph", "subgraph", "strict"} {
		if len(s) == len(known) && strings.EqualFold(s, known) {
			return known
		}
	}
	return ""
}

// numberLength returns the length of the number that starts s, or 0.
func numberLength(s string, withExponent bool) int {
	n := 0
	skip := func(one string) bool {
		found := n < len(s) && strings.IndexByte(one, s[n]) >= 0
		if found {
			n++
		}
		return found
	}
	digits := func() bool {
		start := n
		for n < len(s) && isDigit(s[n]) {
			n++
		}
		return n > start
	}
	skip("-")
	whole := digits()
	if fraction := skip(".") && digits(); !whole && !fraction {
		return 0
	}
	if mantissa := n; withExponent && skip("eE") {
		skip("+-")
		if !digits() {
			return mantissa
		}
	}
	return n
}
