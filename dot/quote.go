package dot

import (
	"net/url"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// longestString is well within the 16,384 bytes that Graphviz reads at once.
const longestString = 4000

// identifiers returns a different DOT ID for each name. Where one cannot be the
// name itself, the name must go into nameAttribute, and exact is false.
func identifiers(names []string, reservedPrefix string) (ids []string, exact []bool) {
	ids, exact = make([]string, len(names)), make([]bool, len(names))
	for i, name := range names {
		ids[i] = harmless(name)
		if reservedPrefix != "" && strings.HasPrefix(strings.ToLower(name), reservedPrefix) {
			ids[i] = "_" + ids[i]
		}
	}
	text.Distinct(ids)
	for i, id := range ids {
		ids[i], exact[i] = quote(id), id == names[i]
	}
	return ids, exact
}

// harmless returns name without what Graphviz cannot read back or would pass
// into SVG as markup: controls, backslashes, entities, and a leading %.
func harmless(name string) string {
	if len(name) > longestString {
		name = shorten(name, 40)
	}
	name = strings.ReplaceAll(displayable(name), `\`, "/")
	if strings.Contains(name, "&") {
		name = strings.ReplaceAll(name, ";", ",")
	}
	if strings.HasPrefix(name, "%") {
		name = "_" + name
	}
	return name
}

// displayable returns s without the characters that XML forbids.
func displayable(s string) string {
	return strings.Map(func(r rune) rune {
		if r == 0xFFFE || r == 0xFFFF || r == 0xFEFF {
			return '\uFFFD'
		}
		return r
	}, text.Printable(s))
}

// quote writes a harmless string as an ID, bare if it can be.
func quote(s string) string {
	isWord := s != "" && isLetter(s[0]) && wordLength(s) == len(s) && asKeyword(s) == ""
	if isWord || s != "" && numberLength(s, false) == len(s) {
		return s
	}
	return `"` + strings.ReplaceAll(s, `"`, `\"`) + `"`
}

// quoteLong quotes ASCII without quotes or backslashes, in as many parts as
// Graphviz needs.
func quoteLong(s string) string {
	var b strings.Builder
	for ; len(s) > longestString; s = s[longestString:] {
		b.WriteString(`"` + s[:longestString] + `" + `)
	}
	return b.String() + `"` + s + `"`
}

func encodedName(name string) string { return quoteLong(url.PathEscape(name)) }

// inHTML writes a user's text for an HTML label, in at most the given length.
func inHTML(s string, length int) string {
	var b strings.Builder
	for _, r := range shorten(displayable(s), length) {
		switch r {
		case '&':
			b.WriteString("&amp;")
		case '<':
			b.WriteString("&lt;")
		case '>':
			b.WriteString("&gt;")
		case ']': // the XML parser refuses "]]>"
			b.WriteString("&#93;")
		case '\\': // or \N would stand for the vertex's name
			b.WriteString(`\\`)
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}

// shorten cuts s to a number of characters, with an ellipsis if need be.
func shorten(s string, length int) string {
	count, cut := 0, 0
	for i := range s {
		count++
		if count == length {
			cut = i
		} else if count > length {
			return s[:cut] + "…"
		}
	}
	return s
}
