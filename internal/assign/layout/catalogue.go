package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// What a lookup gives instead of an index.
const (
	unknown   = -1
	ambiguous = -2
)

// An index finds things by a name: as it is written, or else folded.
type index struct {
	names         []string // by thing; empty where it has none
	exact, folded map[string]int
	isCode        bool // whether the names are IDs
}

func newIndex(names ...string) *index {
	x := &index{exact: map[string]int{}, folded: map[string]int{}}
	for _, name := range names {
		x.add(name)
	}
	return x
}

func (x *index) add(name string) int {
	id := len(x.names)
	x.names = append(x.names, tidy(name))
	if name != "" {
		enter(x.exact, tidy(name), id)
		enter(x.folded, fold(name), id)
	}
	return id
}

func enter(ids map[string]int, key string, id int) {
	if other, taken := ids[key]; taken && other != id {
		id = ambiguous
	}
	ids[key] = id
}

func (x *index) find(name string) int {
	if id, ok := x.exact[tidy(name)]; ok {
		return id
	}
	if id, ok := x.folded[fold(name)]; ok {
		return id
	}
	return unknown
}

// lookUp tries the indices in turn. A name that one finds ambiguous may be clear to the next.
func lookUp(indices []*index, name string) int {
	result := unknown
	for _, x := range indices {
		id := x.find(name)
		if id >= 0 {
			return id
		}
		result = min(result, id)
	}
	return result
}

func allNames(indices []*index) (names []string) {
	for _, x := range indices {
		names = append(names, x.names...)
	}
	return slices.DeleteFunc(names, func(name string) bool { return name == "" })
}

// A catalogue is the posts and their names. Without a table of posts it is open,
// and grows by each new name that the choices hold.
type catalogue struct {
	source  string // of the table, or empty
	posts   []bipartite.Post
	noun    string         // what its entries are called in messages
	runs    []run          // by post, if there is a table
	shared  [][]int        // the posts of each name that stands for several
	periods *index         // in order
	rows    []table.Row    // by post, if there is a table
	keys    []*index       // a column of names each, the one that the choices use first
	joined  map[string]int // bare names made of two cells, as in "7 - Robotics"
	longest int            // the most words in a bare name
	found   map[string]int // the lookups so far
	spelled map[string]int // how often each spelling occurs, in an open catalogue
	titles  map[int]string // by post of an open catalogue, where the choices give one
}

func newCatalogue() *catalogue {
	return &catalogue{noun: "post", periods: newIndex(), keys: []*index{newIndex()}, joined: map[string]int{}, found: map[string]int{}, spelled: map[string]int{}, titles: map[int]string{}}
}

// clone returns a copy that the choices can be read into.
func (c *catalogue) clone() *catalogue {
	if !c.fixed() {
		return newCatalogue()
	}
	own := *c
	own.posts, own.keys, own.found = slices.Clone(c.posts), slices.Clone(c.keys), map[string]int{}
	return &own
}

func (c *catalogue) fixed() bool { return c.source != "" }

func (c *catalogue) find(name string) int {
	if !c.fixed() {
		return c.keys[0].find(name)
	}
	id, seen := c.found[name]
	if !seen {
		id = lookUp(c.keys, name)
		if id < 0 {
			if other, ok := c.joined[bare(name)]; ok {
				id = other
			}
		}
		c.found[name] = id
	}
	return id
}

func (c *catalogue) isPost(name string) bool { return c.find(name) != unknown }

// obtain is find that adds to an open catalogue. There a post goes by its most common
// spelling, whatever the order of the rows.
func (c *catalogue) obtain(name string) int {
	id := c.find(name)
	if c.fixed() {
		return id
	}
	if id == unknown {
		id, c.posts = c.keys[0].add(name), append(c.posts, bipartite.Post{Max: noQuota, Min: noQuota})
	}
	name = tidy(name)
	c.spelled[name]++
	if known := &c.keys[0].names[id]; c.spelled[name] > c.spelled[*known] || c.spelled[name] == c.spelled[*known] && name < *known {
		*known = name
	}
	return id
}

// join lets a post be named by one of its names together with another of its cells.
// It returns the names so made.
func (c *catalogue) join(id int, names, cells []string) (joined []string) {
	for _, name := range names {
		c.longest = max(c.longest, strings.Count(bare(name), " ")+1)
		for _, cell := range cells {
			if a, b := bare(name), bare(cell); a != "" && b != "" && a != b && len(b) < 200 && (!text.IsDigits(a) || !text.IsDigits(b)) {
				enter(c.joined, a+" "+b, id)
				enter(c.joined, b+" "+a, id)
				joined = append(joined, a+" "+b, b+" "+a)
			}
		}
	}
	return joined
}

// prefer puts first the column of names that these names match best.
func (c *catalogue) prefer(names []string) {
	hits := map[*index]int{}
	for _, key := range c.keys {
		for _, name := range names {
			if key.find(name) >= 0 {
				hits[key]++
			}
		}
	}
	slices.SortStableFunc(c.keys, func(a, b *index) int { return hits[b] - hits[a] })
	clear(c.found)
}

// name returns what a post is called: its name in the first column that tells it apart.
// Its title is its next name that is no mere number.
func (c *catalogue) name(id int) (name, title string) {
	id, section := c.runsOf(id)[0], ""
	for _, key := range c.keys {
		other := key.names[id]
		if name != "" || other == "" {
			continue
		}
		if found := key.find(other); found == id || !c.fixed() {
			name = other
		} else if found >= len(c.posts) {
			name, section = key.names[c.runsOf(found)[0]], c.runs[id].section
		}
	}
	for _, key := range c.keys {
		other := key.names[id]
		isTitle := len(other) > len(name)/2 || c.keys[0].isCode && !key.isCode
		if fold(other) != fold(name) && !isNumber(other) && len(other) > len(title) && isTitle {
			title = other
		}
	}
	if section != "" {
		name += " (" + section + ")"
	}
	return name, cmp.Or(title, c.titles[id])
}

// post returns the post that a cell names, or records a fault.
func (r *reader) post(row table.Row, name string) (id int, ok bool) {
	c := r.catalogue
	id = c.obtain(name)
	if id < 0 {
		r.faults.addOnce(row, "post "+fold(name), func() string { return c.complaint(name) + r.postSheet.whereElse(name) })
	}
	return id, id >= 0
}

// complaint says why a name gives no post.
func (c *catalogue) complaint(name string) string {
	if c.find(name) == ambiguous {
		return "more than one " + c.noun + " in " + c.source + " is called " + quote(name)
	}
	where := ""
	if c.fixed() {
		where = " in " + c.source
	}
	return "there is no " + c.noun + " " + quote(name) + where + suggestion(name, allNames(c.keys))
}
