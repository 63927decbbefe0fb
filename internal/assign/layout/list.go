package layout

// Lists in one cell: "A, B, C", "A;B;C;", "A > B = C", "7 (8 9) 3", "1. A 2. B" on
// lines of their own, and ['A', 'B']. A name may itself hold the separator.

import (
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/text"
)

var separators = []string{";", "\n", "|", ">", ",", "/", " "}

// longestJoin is how many parts of a list may make up one name.
const longestJoin = 8

// An item is a name in a list, with its rank.
type item struct {
	name string
	rank int
}

// list splits a cell by whichever separator leaves the fewest unknown names.
func (c *catalogue) list(cell string) []item {
	if c.isPost(cell) {
		return []item{{cell, 1}}
	}
	best, bestKnown := []item{{cell, 1}}, 0.0
	for _, separator := range separators {
		if !strings.Contains(cell, separator) && separator != "," {
			continue
		}
		items := c.split(cell, separator)
		if known := c.knownShare(items); known == 1 {
			return items
		} else if separator != " " && separator != "/" && known > bestKnown {
			best, bestKnown = items, known
		}
	}
	return best
}

func (c *catalogue) knownShare(items []item) float64 {
	known := 0
	for _, it := range items {
		if c.isPost(it.name) {
			known++
		}
	}
	return float64(known) / float64(max(len(items), 1))
}

// isList reports whether a cell names one post or more, slips aside.
func (c *catalogue) isList(cell string) bool { return c.knownShare(c.list(cell)) >= 0.5 }

func (c *catalogue) isLongList(cell string) bool { return len(c.list(cell)) > 1 && c.isList(cell) }

// split reads a list with a known separator.
func (c *catalogue) split(cell, separator string) (items []item) {
	if strings.HasPrefix(cell, "[") && strings.IndexByte(cell, ']') == len(cell)-1 {
		cell = cell[1 : len(cell)-1]
	}
	parts := strings.Split(cell, separator)
	rank, tied := 0, false
	for len(parts) > 0 {
		count := 1
		for n := min(len(parts), longestJoin); c.fixed() && n > 1 && count == 1; n-- {
			if name, _, _ := c.peel(strings.Join(parts[:n], separator)); c.isPost(name) && !c.allPosts(parts[:n]) {
				count = n
			}
		}
		name, opens, closes := c.peel(strings.Join(parts[:count], separator))
		parts = parts[count:]
		if name == "=" {
			rank--
		} else if name != "" {
			if !tied {
				rank++
			}
			for _, one := range c.equals(name, separator) {
				if c.isPost(one) || !isNothing(one) {
					items = append(items, item{one, max(rank, 1)})
				}
			}
			tied = (tied || opens) && !closes
		}
	}
	return items
}

// allPosts reports whether the parts are different posts each, and so no single name.
func (c *catalogue) allPosts(parts []string) bool {
	ids := map[int]bool{}
	for _, part := range parts {
		ids[c.find(strings.TrimSpace(part))] = true
	}
	return !ids[unknown] && len(ids) == len(parts) && lookUp(c.keys, strings.Join(parts, ",")) == unknown
}

// peel takes the brackets of a tie, quotes and a number such as "2." off a name.
func (c *catalogue) peel(part string) (name string, opens, closes bool) {
	name = strings.TrimSpace(part)
	if name == "" || c.isPost(name) {
		return name, false, false
	}
	open := strings.Count(name, "(") + strings.Count(name, "{") - strings.Count(name, ")") - strings.Count(name, "}")
	alone := open == 0 && strings.IndexAny(name, ")}") == len(name)-1
	opens = (open > 0 || alone) && strings.ContainsAny(name[:1], "({")
	if opens {
		name = name[1:]
	}
	closes = (open < 0 || opens && alone) && strings.ContainsAny(name[len(name)-1:], ")}")
	if closes {
		name = name[:len(name)-1]
	}
	name = strings.TrimSpace(name)
	if n := len(name); n > 2 && name[0] == name[n-1] && strings.ContainsAny(name[:1], `'"`) {
		name = name[1 : n-1]
	}
	if rest := strings.TrimLeft(name, "0123456789"); rest != name && len(rest) > 2 && strings.ContainsAny(rest[:1], ".):") && rest[1] == ' ' && !c.isPost(name) &&
		(rest[0] != ')' || !text.IsDigits(rest[2:])) { // in "1 (2 3) 4" the bracket ends a tie
		name = strings.TrimSpace(rest[2:])
	}
	return name, opens, closes
}

// equals splits "A = B", and "A, B" within a list that uses > between its ranks.
func (c *catalogue) equals(name, separator string) []string {
	if c.isPost(name) {
		return []string{name}
	}
	names := strings.FieldsFunc(name, func(r rune) bool { return r == '=' || r == ',' && separator == ">" })
	for i := range names {
		names[i] = strings.TrimSpace(names[i])
	}
	return names
}

// endsEachPart reports whether a column's cells are like "A;B;", as Microsoft Forms writes lists.
func endsEachPart(c *column) bool {
	return c.share(func(cell string) bool { return strings.HasSuffix(cell, ";") }) == 1
}

// listSeparator returns the separator of a column of lists when no posts are known, or
// "" if it holds single names. Unless the heading speaks of a list, the same name must
// occur in different lists.
func listSeparator(c *column) string {
	isList := slices.ContainsFunc(c.words, func(w string) bool {
		return oneOf("|list|liste|lista|choices|preferences|prefs|priorities|ranking|wishes|wunsche|wahlen|voeux|opciones|preferencias|", w)
	})
	if endsEachPart(c) {
		return ";"
	}
	for _, separator := range separators {
		home, recurs, split := map[string]string{}, false, 0
		for _, cell := range c.cells {
			parts := strings.Split(cell, separator)
			if (separator == " " || separator == "/") && slices.ContainsFunc(parts, func(p string) bool {
				return len(p) > 3 && !text.IsDigits(p) || text.IsDigits(p) != text.IsDigits(parts[0])
			}) {
				split = 0
				break
			}
			split += min(len(parts)-1, 1)
			for _, part := range parts {
				part = fold(part)
				recurs = recurs || part != "" && home[part] != "" && home[part] != fold(cell)
				home[part] = fold(cell)
			}
		}
		if split > 0 && (isList || recurs && (c.rank != 1 || separator != ",")) {
			return separator
		}
	}
	return ""
}

// mayBeTicks reports whether a column of lists may come from boxes to tick: its heading
// says so, or many different lists all keep to one order of the posts.
func (r *reader) mayBeTicks(c *column) bool {
	const convincing = 12 // lists that agree by chance once in thousands of tables
	if !c.has(ofRank) && slices.ContainsFunc(c.words, func(w string) bool {
		return oneOf("|tick|check|apply|ankreuzen|mehrfachauswahl|mehrfachnennungen|cochez|marca|marque|", w)
	}) {
		return slices.ContainsFunc(r.people, func(p *person) bool { return len(p.Choices) > 1 })
	}
	seen, follows := map[string]bool{}, map[[2]int]bool{}
	inTableOrder, confirmed := r.catalogue.fixed(), 0
	for _, p := range r.people {
		cell := fold(c.of(p.rows[0]))
		if len(p.marks) < 2 || seen[cell] {
			continue
		}
		seen[cell] = true
		for i, m := range p.marks[1:] {
			before := p.marks[i].post
			if follows[[2]int{m.post, before}] {
				return false
			}
			confirmed += one(follows[[2]int{before, m.post}])
			follows[[2]int{before, m.post}], inTableOrder = true, inTableOrder && before < m.post
		}
	}
	return len(seen) >= convincing && (inTableOrder || confirmed >= convincing)
}
