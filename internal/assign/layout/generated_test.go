package layout

// Random allocations, written in every layout with the clutter that real tables have,
// must come back as the same problem or be refused.

import (
	"cmp"
	"encoding/csv"
	"flag"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

var generatedTables = flag.Int("tables", 1000, "how many random tables to read")

// An invention is an allocation, and how it is to be written.
type invention struct {
	*rand.Rand
	layout           Layout
	posts            []string
	given, family    []string
	lists            [][]int // by applicant: posts, from the best
	scores           [][]int // parallel to lists, or nil
	places           []int   // by applicant, or nil
	headless, listed bool    // whether it lacks headings, and has a table of posts
}

func (v *invention) pick(options ...string) string { return options[v.IntN(len(options))] }

func invent(seed uint64) *invention {
	v := &invention{Rand: rand.New(rand.NewPCG(seed, 10))}
	v.layout = []Layout{Rows, Columns, List, Matrix, Transposed}[seed%5]
	v.listed, v.headless = seed/5%2 == 0, v.IntN(7) == 0
	names := strings.Split("Kites,Masks,Radio,Yoga,Team sports,First aid,Chess club,Film,Time travel,Robotics,Art class,Drama,Judo,Poetry 2,Baking", ",")
	v.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	style := v.pick("", "", "", "%d", "P%d", "Project %d", "10%d")
	for i := range 3 + v.IntN(10) {
		if style != "" {
			names[i] = fmt.Sprintf(style, i+1)
		}
		v.posts = append(v.posts, names[i])
	}
	given := strings.Fields("Ann Bob Cyd Dev Eve Fay Gus Hal Ida Jo Kim Lou Max Mark Nia Oz Pia Quin Rae Sol Tom Uma Val Wes Xia Yan Zoe Abe Bea Cal")
	family := strings.Fields("Ash Bay Cox Day Elm Fox Gray Hill Ives Jay King Lee Moss Nash Orr Page")
	length, ragged, scored := 2+v.IntN(min(4, len(v.posts)-1)), v.IntN(3) == 0, v.layout != Columns && v.layout != List && v.IntN(3) == 0
	for _, i := range v.Perm(len(given))[:5+v.IntN(25)] {
		v.given, v.family = append(v.given, given[i]), append(v.family, v.pick(family...))
		n := length
		if ragged {
			n = 1 + v.IntN(length)
		}
		v.lists = append(v.lists, v.Perm(len(v.posts))[:n])
		if scored {
			points := v.Perm(40)[:n]
			for k := range points {
				points[k]++
			}
			slices.SortFunc(points, func(a, b int) int { return b - a })
			v.scores = append(v.scores, points)
		}
	}
	return v
}

// value returns the rank or score that an applicant gave a post, or "".
func (v *invention) value(applicant, post int) string {
	switch k := slices.Index(v.lists[applicant], post); {
	case k < 0:
		return ""
	case v.scores != nil:
		return strconv.Itoa(v.scores[applicant][k])
	default:
		return strconv.Itoa(k + 1)
	}
}

// A field is a column with a cell for each applicant.
type field struct {
	heading string
	cells   []string
}

func (v *invention) field(heading string, cell func(applicant int) string) field {
	f := field{heading: heading}
	for i := range v.lists {
		f.cells = append(f.cells, cell(i))
	}
	return f
}

// about returns the columns about the applicants, to stand before and after the choices.
// Without headings there are no small numbers among them: nobody could tell those from choices.
func (v *invention) about() (before, after []field) {
	if v.IntN(3) == 0 {
		before = append(before, v.field(v.pick("ID", "Student ID", "Matrikelnummer", "member #"), func(i int) string { return fmt.Sprint(5000 + 37*i%101) }))
	}
	if v.IntN(3) == 0 {
		before = append(before, v.field(v.pick("First name", "Vorname"), func(i int) string { return v.given[i] }), v.field("Surname", func(i int) string { return v.family[i] }))
	} else {
		before = append(before, v.field(v.pick("Name", "Student", "Your name", "Camper", "Reviewer"), func(i int) string { return v.given[i] + " " + v.family[i] }))
	}
	between := func(low, high int) func(int) string {
		return func(int) string { return strconv.Itoa(low + v.IntN(high-low+1)) }
	}
	clutter := []field{
		v.field("Email", func(i int) string { return strings.ToLower(v.given[i]) + "@example.org" }),
		v.field(v.pick("Class", "House"), func(int) string { return v.pick("7a", "7b", "8a") }),
		v.field("Comments", func(int) string { return v.pick("", "", "", "thanks", "I came late, sorry") }),
	}
	if !v.headless {
		clutter = append(clutter, v.field(v.pick("Age", "Alter"), between(9, 17)), v.field("Year", between(1, 4)),
			v.field(v.pick("score", "Points", "GPA", "Test score"), between(1, 30)), v.field("Shoe size", between(35, 44)))
	}
	for _, f := range clutter {
		switch v.IntN(8) {
		case 0:
			before = append(before, f)
		case 1:
			after = append(after, f)
		}
	}
	if !v.headless && v.IntN(5) == 0 {
		for range v.lists {
			v.places = append(v.places, 1+v.IntN(2))
		}
		before = append(before, v.field(v.pick("Max papers", "Places", "Max projects"), func(i int) string { return strconv.Itoa(v.places[i]) }))
	}
	return before, after
}

// choices returns the columns of a layout with a row for each applicant.
func (v *invention) choices() (fields []field) {
	switch v.layout {
	case Columns:
		heading := v.pick("Choice %d", "%d. Wunsch", "Morning_%d", "pref%d", "Your top 5 [Rank %d]", "%d", "Option #%d")
		for k := range len(slices.MaxFunc(v.lists, func(a, b []int) int { return len(a) - len(b) })) {
			fields = append(fields, v.field(fmt.Sprintf(heading, k+1), func(i int) string {
				if k >= len(v.lists[i]) {
					return ""
				}
				return v.posts[v.lists[i][k]]
			}))
		}
	case List:
		separator := v.pick(";", ", ", " > ", "; ")
		fields = append(fields, v.field(v.pick("Preferences", "Rank these 3 workshops", "Your top 5", "Choices 2026", "Workshops"), func(i int) string {
			var names []string
			for _, post := range v.lists[i] {
				names = append(names, v.posts[post])
			}
			return strings.Join(names, separator)
		}))
	default:
		heading := v.pick("%s", "%s", "Your 2026 wishes [%s]")
		for post, name := range v.posts {
			fields = append(fields, v.field(fmt.Sprintf(heading, name), func(i int) string { return v.value(i, post) }))
		}
	}
	return fields
}

// table returns the rows of the choices, with the headings first.
func (v *invention) table() (rows [][]string) {
	if v.layout == Transposed {
		corner := v.pick("", "Project", "Workshop")
		if v.scores != nil && !v.listed {
			corner = "Project" // or nothing would tell the two sides apart
		}
		rows = [][]string{append([]string{corner}, v.given...)}
		for post, name := range v.posts {
			rows = append(rows, append([]string{name}, v.field("", func(i int) string { return v.value(i, post) }).cells...))
		}
		return rows
	}
	before, after := v.about()
	line := func(fields []field, applicant int) (cells []string) {
		for _, f := range fields {
			if applicant < 0 {
				cells = append(cells, f.heading)
			} else {
				cells = append(cells, f.cells[applicant])
			}
		}
		return cells
	}
	if v.layout != Rows {
		fields := slices.Concat(before, v.choices(), after)
		for i := -1; i < len(v.lists); i++ {
			rows = append(rows, line(fields, i))
		}
		return rows
	}
	headings := []string{v.pick("Project", "Paper", "Topic 2026", "Activity"), v.pick("Rank", "Priority", "Preference")}
	if v.scores != nil {
		headings[1] = v.pick("Bid", "Weight", "Rating")
	}
	rows = append(rows, slices.Concat(line(before, -1), headings, line(after, -1)))
	for i, list := range v.lists {
		for _, post := range list {
			rows = append(rows, slices.Concat(line(before, i), []string{v.posts[post], v.value(i, post)}, line(after, i)))
		}
	}
	return rows
}

func (v *invention) files() (choices, posts string) {
	rows := v.table()
	if v.headless {
		rows = rows[1:]
	}
	var out strings.Builder
	w := csv.NewWriter(&out)
	w.Comma = rune(v.pick(",", ";", "\t")[0])
	_ = w.WriteAll(rows) // to memory
	if v.listed {
		posts = v.pick("Project,Max\n", "Name,Capacity\n") + strings.Join(v.posts, ",4\n") + ",4\n"
	}
	return out.String(), posts
}

// differs says how a problem differs from the invention, or is empty.
func (v *invention) differs(in *Input) string {
	p := in.Problem
	if len(p.Applicants) != len(v.lists) || p.Scored != (v.scores != nil) {
		return fmt.Sprintf("%d applicants, scored %v", len(p.Applicants), p.Scored)
	}
	for i, a := range p.Applicants {
		var got, want []string
		for _, c := range a.Choices {
			got = append(got, fmt.Sprint(p.Posts[c.Post].Name, "=", cmp.Or(int(c.Score), c.Rank)))
		}
		for _, post := range v.lists[i] {
			want = append(want, v.posts[post]+"="+v.value(i, post))
		}
		slices.Sort(got)
		slices.Sort(want)
		places := 1
		if v.places != nil {
			places = v.places[i]
		}
		if !slices.Equal(got, want) || a.Places != places || a.Team != "" || len(a.Forbidden)+len(a.Pinned)+a.MinPlaces > 0 {
			return fmt.Sprintf("%+v has %v, not %v with %d places", a, got, want, places)
		}
	}
	return ""
}

// advised matches the flags that a refusal gives in full.
var advised = regexp.MustCompile(`--layout [a-z]+( --column choices=[A-Z0-9,-]*[A-Z0-9])?|--posts-column name=[A-Z]+ --posts-column section=[A-Z]+|--values [a-z]+|--separator '.'|--header-row \d+|--(posts-|groups-|post-choices-)?column [a-z-]+=[A-Z]{1,2}([,-][A-Z]{1,2})*\b`)

// following returns the sample once for each piece of advice in a refusal, with its flags.
func (s sample) following(t testing.TB, refusal error) (all []sample) {
	for _, advice := range advised.FindAllString(refusal.Error(), -1) {
		next := s
		next.name += " " + advice
		for _, hints := range []*Hints{&next.opts.Choices, &next.opts.Posts, &next.opts.Groups} {
			hints.Columns = slices.Clone(hints.Columns)
		}
		for flag := range strings.SplitSeq(advice[2:], " --") {
			next.setFlag(t, flag)
		}
		all = append(all, next)
	}
	return all
}

// isMended reports whether some course of advice leads to the invention.
func (v *invention) isMended(t *testing.T, s sample, refusal error, steps int) bool {
	return steps > 0 && slices.ContainsFunc(s.following(t, refusal), func(next sample) bool {
		in, err := next.read()
		return err == nil && v.differs(in) == "" || err != nil && v.isMended(t, next, err, steps-1)
	})
}

func TestRandomTablesAreReadRightlyOrRefused(t *testing.T) {
	type counts struct{ tables, refused, mended int }
	byPosts := map[bool]*counts{true: {}, false: {}}
	for seed := range uint64(*generatedTables) {
		v := invent(seed)
		if v.layout == Matrix || v.layout == Transposed && !v.listed {
			v.headless = false // nothing would say which the posts are
		}
		s := sample{name: fmt.Sprint("seed ", seed)}
		s.choices, s.posts = v.files()
		in, err := s.read()
		start := strings.Join(strings.SplitN(s.choices, "\n", 4)[:3], "\n")
		n := byPosts[v.listed]
		n.tables++
		if err != nil {
			mended := v.isMended(t, s, err, 3)
			n.refused, n.mended = n.refused+1, n.mended+one(mended)
			t.Logf("seed %d (%s, posts %v, mended %v) is refused: %.200s\n%s", seed, v.layout, v.listed, mended, err, start)
		} else if difference := v.differs(in); difference != "" {
			t.Errorf("seed %d (%s, posts %v) is misread: %s\n%s\n%s", seed, v.layout, v.listed, in.Understood[0], difference, start)
		}
	}
	t.Logf("with a table of posts: %+v; without: %+v", *byPosts[true], *byPosts[false])
	if n := byPosts[true]; 10*n.refused >= n.tables {
		t.Errorf("%d of %d tables are refused, though the posts are listed", n.refused, n.tables)
	}
}

func TestAdviceEndsTheRefusal(t *testing.T) {
	followed := 0
	for _, s := range samples(t) {
		_, refusal := s.read()
		if refusal == nil {
			continue
		}
		for _, next := range s.following(t, refusal) {
			followed++
			if _, err := next.read(); err != nil && err.Error() == refusal.Error() {
				t.Errorf("%s: still %v", next.name, err)
			}
		}
	}
	if followed < 30 {
		t.Errorf("only %d pieces of advice were found", followed)
	}
}
