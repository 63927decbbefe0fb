package layout

// Posts that have several rows in their table: one for each period in which they are
// offered, or for each section. Every row is a post of the problem, called a run. The name
// that the rows share stands for them all, and has a number beyond those of the posts.

import (
	"fmt"
	"maps"
	"slices"
)

// A run is what tells a row from others of its name.
type run struct {
	periods []int  // indices into the catalogue's periods
	section string // as in a column called Section or Team
}

// runsOf returns the posts that a name's number stands for.
func (c *catalogue) runsOf(id int) []int {
	if id < len(c.posts) {
		return []int{id}
	}
	return c.shared[id-len(c.posts)]
}

// runsIn is runsOf for one period, counted from 1, or for any if that is 0.
func (c *catalogue) runsIn(id, period int) []int {
	if period == 0 {
		return c.runsOf(id)
	}
	return slices.DeleteFunc(slices.Clone(c.runsOf(id)), func(post int) bool {
		return len(c.runs[post].periods) > 0 && !slices.Contains(c.runs[post].periods, period-1)
	})
}

// shareNames lets each name that several rows have stand for them all, if their periods or
// sections tell those rows apart. joins has the names that each row has by [catalogue.join].
func (c *catalogue) shareNames(joins [][]string) {
	numbers := map[string]int{}
	share := func(rows map[string][]int, ids map[string]int) {
		for _, name := range slices.Sorted(maps.Keys(rows)) {
			posts, kinds := rows[name], map[string]bool{}
			for _, post := range posts {
				kinds[fmt.Sprint(c.runs[post])] = true
			}
			if len(posts) == 1 || len(kinds) < len(posts) {
				continue
			}
			set := fmt.Sprint(posts)
			if numbers[set] == 0 {
				numbers[set], c.shared = len(c.posts)+len(c.shared), append(c.shared, posts)
			}
			ids[name] = numbers[set]
		}
	}
	for _, key := range c.keys {
		folded := map[string][]int{}
		for post, name := range key.names {
			if name != "" {
				folded[fold(name)] = append(folded[fold(name)], post)
			}
		}
		share(folded, key.folded)
		for _, name := range key.names {
			if id := key.folded[fold(name)]; id >= len(c.posts) {
				key.exact[name] = id
			}
		}
	}
	joined := map[string][]int{}
	for post, names := range joins {
		for _, name := range names {
			joined[name] = slices.Compact(append(joined[name], post))
		}
	}
	share(joined, c.joined)
}

// course returns what a post has in common with its other runs, or "" if it has none. Rows
// that the choices call by names of their own are still runs if they have one title.
func (c *catalogue) course(id int) string {
	for i, key := range c.keys {
		found := key.find(key.names[id])
		if found < len(c.posts) {
			continue
		}
		differs := func(other *index) bool {
			return !other.isCode && slices.ContainsFunc(c.runsOf(found), func(post int) bool { return fold(other.names[post]) != fold(other.names[id]) })
		}
		if i == 0 || len(c.runs[id].periods) > 0 && !slices.ContainsFunc(c.keys, differs) {
			return key.names[c.runsOf(found)[0]]
		}
	}
	return ""
}

// sectionColumn takes the column that tells apart the rows of one name, as "Team" does
// with a, b and c. It returns nil if no name needs that.
func (s *sheet) sectionColumn(periods []*column) *column {
	return s.one("section", func(c *column) bool {
		labels := len(c.words) <= 2 && (c.has(ofTeam|ofGroup) || slices.ContainsFunc(c.words, func(w string) bool { return oneOf("|section|seccion|instance|run|", w) }))
		return labels && !c.has(ofMin|ofMax|ofSize|ofAmount) && slices.ContainsFunc(s.free(mayNamePosts), func(name *column) bool {
			return name != c && !s.isKey(append([]*column{name}, periods...)) && s.isKey(append([]*column{name, c}, periods...))
		})
	})
}

// isKey reports whether no two rows agree in all of some columns.
func (s *sheet) isKey(columns []*column) bool {
	seen := map[string]bool{}
	for _, row := range s.rows {
		seen[keyIn(columns, row)] = true
	}
	return len(seen) == len(s.rows)
}
