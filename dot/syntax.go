package dot

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/input"
)

// placedToken is a token and where it went in the piece, for syntax errors.
type placedToken struct {
	token
	offset int
}

func (s *splitter) unexpected(t token, expected string) error {
	what := fmt.Sprintf("%.40q", t.text)
	switch t.kind {
	case malformed:
		return s.err
	case endOfFile:
		what = "the end of the file"
	case keyword:
		what = "the keyword " + t.text + ", which needs quotes to be a name"
	}
	return input.Errorf(t.line, "syntax error: expected %s, but found %s", expected, what)
}

// errorOffset finds the place of a gographviz error, which only its text shows.
func errorOffset(err error) (offset int) {
	_, text, _ := strings.Cut(err.Error(), "offset=")
	offset, _ = strconv.Atoi(text[:numberLength(text, false)]) // or else the piece's start
	return offset
}

func (s *splitter) syntaxError(offset int) error {
	after, _ := slices.BinarySearchFunc(s.written, offset+1, func(t placedToken, offset int) int { return t.offset - offset })
	var previous token
	if after >= 2 {
		previous = s.written[after-2].token
	}
	return s.unexpected(s.written[max(after-1, 0)].token, expectedAfter(previous, "a statement or the rest of one"))
}

func expectedAfter(t token, otherwise string) string {
	switch {
	case t.kind == edgeOp:
		return "a vertex after " + t.text
	case t.kind == '=':
		return `a value after "="`
	case t.kind == keyword && (t.text == "node" || t.text == "edge" || t.text == "graph"):
		return `"[" after the keyword ` + t.text + " (which needs quotes to be a name)"
	}
	return otherwise
}
