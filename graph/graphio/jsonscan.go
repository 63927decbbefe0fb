package graphio

import (
	"encoding/json"
	"fmt"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/input"
)

// cursor walks through JSON text. Unlike encoding/json it can tell the line of any
// value, keeps numbers as they are written, and allocates nothing for plain ones.
type cursor struct {
	text       string
	at         int
	maxNesting int64
}

// fault places err on the line that holds the given offset.
func (c *cursor) fault(offset int, err error) error {
	if err == nil {
		return nil
	}
	return input.At(1+strings.Count(c.text[:offset], "\n"), err)
}

// peek returns the next byte that is not blank, or 0 at the end.
func (c *cursor) peek() byte {
	for ; c.at < len(c.text); c.at++ {
		if b := c.text[c.at]; b != ' ' && b != '\n' && b != '\t' {
			return b
		}
	}
	return 0
}

func (c *cursor) accept(b byte) bool {
	found := c.peek() == b
	if found {
		c.at++
	}
	return found
}

func (c *cursor) expected(what string) error {
	found := "the end of the file"
	if c.peek() != 0 {
		line, _, _ := strings.Cut(c.text[c.at:], "\n")
		found = fmt.Sprintf("%.20q", line)
	}
	return c.fault(c.at, fmt.Errorf("expected %s, but found %s", what, found))
}

// list calls element for each value in an array, which it must read. null is empty.
func (c *cursor) list(what string, element func() error) error {
	if c.peek() == 'n' && strings.HasPrefix(c.text[c.at:], "null") {
		c.at += len("null")
		return nil
	}
	return c.sequence('[', ']', what, element)
}

// object calls field for each key in an object, whose value it must read.
func (c *cursor) object(what string, field func(key string) error) error {
	return c.sequence('{', '}', what, func() error {
		key, err := c.key()
		if err != nil {
			return err
		}
		return field(key)
	})
}

func (c *cursor) sequence(opening, closing byte, what string, element func() error) error {
	if !c.accept(opening) {
		return c.expected(what)
	}
	for first := true; !c.accept(closing); first = false {
		if !first && !c.accept(',') {
			return c.expected(`a comma or "` + string(closing) + `"`)
		}
		c.peek()
		start := c.at
		if err := element(); err != nil {
			return c.fault(start, err)
		}
	}
	return nil
}

func (c *cursor) key() (string, error) {
	if c.peek() != '"' {
		return "", c.expected("a field's name in quotes")
	}
	key, err := c.quoted()
	if err == nil && !c.accept(':') {
		err = c.expected("a colon")
	}
	return key, err
}

// scalar returns the text of a string, number, true or false, and "" for null.
func (c *cursor) scalar() (string, error) {
	if c.peek() == '"' {
		return c.quoted()
	}
	end := c.at
	for end < len(c.text) && (c.text[end]-'0' < 10 || (c.text[end]|0x20)-'a' < 26 || strings.IndexByte("+-.", c.text[end]) >= 0) {
		end++
	}
	word := c.text[c.at:end]
	switch {
	case word == "null":
		word = ""
	case word == "true", word == "false", word == "NaN", word == "Infinity": // the last two are Python's
	case word == "" || word[0] != '-' && word[0]-'0' > 9:
		return "", c.expected("a string or a number")
	}
	c.at = end
	return word, nil
}

func (c *cursor) quoted() (string, error) {
	start, escaped := c.at, false
	for i := start + 1; i < len(c.text) && c.text[i] != '\n'; i++ {
		switch c.text[i] {
		case '\\':
			escaped, i = true, i+1
		case '"':
			c.at = i + 1
			if escaped {
				return c.unescape(start)
			}
			return c.text[start+1 : i], nil
		}
	}
	return "", c.expected("a string that ends on its line")
}

func (c *cursor) unescape(start int) (s string, err error) {
	err = json.Unmarshal([]byte(c.text[start:c.at]), &s)
	return s, c.fault(start, err)
}

// skip moves past a value of any kind, and checks its syntax.
func (c *cursor) skip() error {
	var closings []byte
	for {
		opened := c.peek() == '[' || c.peek() == '{'
		if opened {
			closings = append(closings, c.text[c.at]+2) // in ASCII, each closes two places on
			c.at++
			if err := input.Check("nesting", len(closings), c.maxNesting); err != nil {
				return c.fault(c.at, err)
			}
		} else if _, err := c.scalar(); err != nil {
			return err
		}
		for len(closings) > 0 && c.accept(closings[len(closings)-1]) {
			closings, opened = closings[:len(closings)-1], false
		}
		if len(closings) == 0 {
			return nil
		}
		closing := closings[len(closings)-1]
		if !opened && !c.accept(',') {
			return c.expected(`a comma or "` + string(closing) + `"`)
		}
		if closing == '}' {
			if _, err := c.key(); err != nil {
				return err
			}
		}
	}
}
