package layout

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// readTables reads the choices c.csv with, unless they are empty, p.csv and g.csv.
func readTables(choices, posts, groups string, opts Options) (*Input, error) {
	return sample{choices: choices, posts: posts, groups: groups, opts: opts}.read()
}

func (s sample) read() (*Input, error) {
	contents := map[string]string{"c.csv": s.choices, "p.csv": s.posts, "g.csv": s.groups, "m.csv": s.mix, "t.csv": s.theirs, "old": s.previous}
	files := Files{Choices: "c.csv", Open: func(name string) (io.ReadCloser, error) {
		if content, ok := contents[name]; ok {
			return io.NopCloser(bytes.NewReader([]byte(content))), nil
		}
		return nil, fs.ErrNotExist
	}}
	for name, file := range map[string]*string{"p.csv": &files.Posts, "m.csv": &files.Mix, "t.csv": &files.PostChoices, "old": &files.Previous} {
		if contents[name] != "" {
			*file = name
		}
	}
	if s.groups != "" {
		files.Groups = []string{"g.csv"}
	}
	return Read(files, s.opts)
}

// wishes writes the applicants as "ann:R1,P2 bob:C1", with the initial of each post's
// title or name, and its rank or "=" and its score.
func wishes(in *Input) string {
	p := in.Problem
	initial := func(id bipartite.PostID) string {
		name := p.Posts[id].Name
		if title := in.Titles[id]; title != "" && strings.ContainsAny(name, "0123456789") {
			name = title
		}
		return strings.ToUpper(string([]rune(name)[:1]))
	}
	var all []string
	for _, a := range p.Applicants {
		choices := slices.Clone(a.Choices)
		slices.SortFunc(choices, func(x, y bipartite.Choice) int {
			return cmp.Or(x.Rank-y.Rank, cmp.Compare(y.Score, x.Score), cmp.Compare(initial(x.Post), initial(y.Post)))
		})
		var list []string
		for _, c := range choices {
			if p.Scored {
				list = append(list, initial(c.Post)+"="+string(decimal.Append(nil, int64(c.Score), p.Decimals)))
			} else {
				list = append(list, fmt.Sprint(initial(c.Post), c.Rank))
			}
		}
		for _, post := range a.Forbidden {
			list = append(list, "-"+initial(post))
		}
		for _, post := range a.Pinned {
			list = append(list, "+"+initial(post))
		}
		if a.Team != "" {
			list = append(list, "@"+a.Team)
		}
		if a.Places != 1 || a.MinPlaces != 0 {
			list = append(list, fmt.Sprintf("%d..%d", a.MinPlaces, a.Places))
		}
		all = append(all, a.Name+":"+strings.Join(list, ","))
	}
	return strings.Join(all, " ")
}

// quotas writes the posts as "Robotics:3-4x2", and then the groups.
func quotas(in *Input) string {
	span := func(least, most int) string {
		return strings.TrimSuffix(fmt.Sprintf("%d-%d", least, most), fmt.Sprint(bipartite.Unlimited))
	}
	var all []string
	for _, p := range in.Problem.Posts {
		all = append(all, p.Name+":"+span(p.Min, p.Max)+strings.Repeat(fmt.Sprint("x", p.Sections), one(p.Sections > 1))+
			strings.Repeat("!", one(p.Required))+strings.Repeat("(closed)", one(p.Closed)))
	}
	for _, g := range in.Problem.Groups {
		all = append(all, fmt.Sprint(g.Name, ":", span(g.Min, g.Max), g.Posts))
	}
	return strings.Join(all, " ")
}

// rules writes what has to do with periods, mixes, priorities, the posts' choices and an
// earlier result. Posts are numbers here, since runs share their names.
func rules(in *Input) string {
	p := in.Problem
	var all []string
	add := func(when bool, format string, args ...any) {
		if when {
			all = append(all, fmt.Sprintf(format, args...))
		}
	}
	for _, period := range p.Periods {
		add(true, "%s%v", period.Name, period.Posts)
	}
	for id, post := range p.Posts {
		add(post.Course != "", "%d~%s", id, post.Course)
	}
	for _, g := range p.Groups {
		add(g.MinOpen+g.MaxOpen > 0, "%s opens %d-%d of %v", g.Name, g.MinOpen, g.MaxOpen, g.Posts)
	}
	for _, m := range p.Mixes {
		add(true, "%d-%s of %v in %v", m.Min, strings.TrimSuffix(fmt.Sprint(m.Max), fmt.Sprint(bipartite.Unlimited)), m.Who, m.Posts)
	}
	for _, pref := range p.Preferences {
		add(true, "%d likes %d=%d", pref.Post, pref.Applicant, pref.Score)
	}
	for _, a := range p.Applicants {
		var choices []struct{ post, rank int }
		for _, c := range a.Choices {
			choices = append(choices, struct{ post, rank int }{int(c.Post), c.Rank})
		}
		add(len(p.Periods) > 0, "%s:%v", a.Name, choices)
		add(a.Priority != 0, "%s*%s", a.Name, decimal.Append(nil, int64(a.Priority), p.PriorityDecimals))
		add(a.Previous != nil, "%s was %v", a.Name, a.Previous)
	}
	return strings.Join(all, " ")
}

// A sample is a case of testdata/*.txt: lines that start with a keyword, and the lines
// of the tables after "choices:", "posts:", "groups:", "mix:", "theirs:" and "previous:".
type sample struct {
	name                   string
	choices, posts, groups string
	mix, theirs, previous  string
	opts                   Options
	want                   map[string][]string
}

// The tables of posts that most samples share.
var sharedPosts = map[string]string{
	"named":    "project,min,max\nRobotics,1,4\nPoetry,1,3\nChess,1,2\nDrama,1,2\n",
	"numbered": "id,title,min,max\n1,Robotics,1,4\n2,Poetry,1,3\n3,Chess,1,2\n4,Drama,1,2\n",
	"none":     "",
}

func (s *sample) setFlag(t testing.TB, flag string) {
	name, value, _ := strings.Cut(flag, " ")
	n, _ := whole(value)
	o := &s.opts
	lists := map[string]*[]string{
		"column": &o.Choices.Columns, "posts-column": &o.Posts.Columns, "groups-column": &o.Groups.Columns,
		"pin": &o.Pin, "forbid": &o.Forbid, "open": &o.Open, "close": &o.Close, "must-place": &o.MustPlace,
		"apart": &o.Apart, "eligible": &o.Eligible, "post-choices-column": &o.PostChoices.Columns,
	}
	set := map[string]func(){
		"layout": func() { o.Layout = Layout(value) }, "values": func() { o.Values = Values(value) }, "repeats": func() { o.Repeats = Repeats(value) },
		"min": func() { o.Min = &n }, "max": func() { o.Max = &n }, "places": func() { _ = o.Places.UnmarshalText([]byte(value)) }, "min-places": func() { o.MinPlaces = n },
		"priority": func() { o.Priority = value }, "post-choices-values": func() { o.PostChoices.Values = Values(value) },
		"separator":  func() { o.Separator = value[1] },
		"header-row": func() { o.Choices.HeaderRow = &n },
	}
	switch {
	case lists[name] != nil:
		*lists[name] = append(*lists[name], value)
	case set[name] != nil:
		set[name]()
	case name != "scores" || o.Scores.UnmarshalText([]byte(value)) != nil:
		t.Fatalf("%s: bad flag %q", s.name, flag)
	}
}

// samples reads the cases. One that lists several shared tables of posts is run with each.
func samples(t testing.TB) (all []sample) {
	paths, _ := filepath.Glob("testdata/*.txt")
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, block := range strings.Split("\n"+strings.ReplaceAll(string(data), "\r\n", "\n"), "\n== ")[1:] {
			name, body, _ := strings.Cut(block, "\n")
			s, with := sample{name: name, want: map[string][]string{}}, []string{""}
			table := &s.choices
			for line := range strings.Lines(body) {
				switch keyword, rest, _ := strings.Cut(strings.TrimSuffix(line, "\n"), " "); keyword {
				case "posts:":
					table = &s.posts
				case "groups:":
					table = &s.groups
				case "mix:":
					table = &s.mix
				case "theirs:":
					table = &s.theirs
				case "previous:":
					table = &s.previous
				case "with:":
					with = strings.Fields(rest)
				case "flag:":
					s.setFlag(t, rest)
				case "wishes:", "quotas:", "rules:", "error:", "note:", "warning:":
					s.want[keyword] = append(s.want[keyword], rest)
				default:
					*table += line
				}
			}
			for _, posts := range with {
				variant := s
				variant.name, variant.posts = strings.TrimSpace(name+" "+posts), cmp.Or(s.posts, sharedPosts[posts])
				all = append(all, variant)
			}
		}
	}
	return all
}

func (s sample) check(t *testing.T, in *Input, err error) {
	said := strings.Join(slices.Concat(in.Understood, in.Notes.Texts()), "\n")
	if len(s.want["error:"]) > 0 != (err != nil) {
		t.Fatalf("error: %v\n%s", err, said)
	}
	if warnings := in.Notes.Warnings(); err == nil && len(warnings) > 0 && s.want["warning:"] == nil {
		t.Errorf("unexpected warnings: %q", warnings)
	}
	for keyword, wants := range s.want {
		for _, want := range wants {
			switch keyword {
			case "error:":
				if !strings.Contains(err.Error(), want) {
					t.Errorf("the error lacks %q:\n%v", want, err)
				}
			case "warning:":
				if !strings.Contains(strings.Join(in.Notes.Warnings(), "\n"), want) {
					t.Errorf("the warnings lack %q:\n%s", want, said)
				}
			case "note:":
				if !strings.Contains(said, want) {
					t.Errorf("the notes lack %q:\n%s", want, said)
				}
			default:
				if got := map[string]func(*Input) string{"wishes:": wishes, "quotas:": quotas, "rules:": rules}[keyword](in); got != want {
					t.Errorf("\n got %s\nwant %s\n%s", got, want, said)
				}
			}
		}
	}
}

func TestSamples(t *testing.T) {
	for _, s := range samples(t) {
		t.Run(s.name, func(t *testing.T) {
			if len(s.want) == 0 {
				t.Fatal("the sample expects nothing")
			}
			in, err := s.read()
			s.check(t, in, err)
		})
	}
}

func TestMisusedOptionsAreUsageErrors(t *testing.T) {
	for _, opts := range []Options{
		{Min: new(3), Max: new(2)}, {Pin: []string{"ann"}}, {Choices: Hints{Columns: []string{"colour=A"}}},
		{Choices: Hints{Sheets: []string{"One"}}}, {Values: Points}, {Places: EachPeriod}, {Eligible: []string{"name"}}, {Apart: []string{"ann"}},
	} {
		_, err := readTables("name,choice 1\nann,P\n", "", "", opts)
		if _, ok := errors.AsType[*UsageError](err); !ok {
			t.Errorf("%+v: got %v", opts, err)
		}
	}
}

func TestScoresRefuseWhatTheyCannotMean(t *testing.T) {
	for _, text := range []string{"", "5,x", "yes=2,1", "a=1,A=2", "1e99"} {
		if err := new(Scores).UnmarshalText([]byte(text)); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func FuzzRead(f *testing.F) {
	for i, s := range samples(f) {
		f.Add(s.choices, s.posts, s.groups, s.mix, s.theirs, s.previous, "", "", uint8(i%2*i))
	}
	f.Add("a,b,c\n1,2,3\n", "", "", "", "", "", "choices=B-C", "2=1,3=none", uint8(0))
	f.Fuzz(func(t *testing.T, choices, posts, groups, mix, theirs, previous, column, scores string, flags uint8) {
		opts := Options{
			Layout: []Layout{"", Rows, Columns, List, Matrix, Transposed}[flags%6], Values: []Values{"", Ranks, Points, Equal}[flags/6%4],
			Repeats: []Repeats{"", First, Last}[flags/24%3],
		}
		opts.Limits.Vertices, opts.Limits.Edges = 1e5, 1e5
		if column != "" {
			hints := []*Hints{&opts.Choices, &opts.Posts, &opts.Groups}[flags/72%3]
			hints.Columns = strings.Split(column, " ")
		}
		if opts.Scores.UnmarshalText([]byte(scores)) != nil {
			opts.Scores = Scores{}
		}
		if flags%7 == 1 {
			opts.Places, opts.Eligible, opts.Priority = EachPeriod, []string{"B"}, "C"
		}
		in, err := sample{choices: choices, posts: posts, groups: groups, mix: mix, theirs: theirs, previous: previous, opts: opts}.read()
		if err != nil {
			return
		}
		if p := in.Problem; p.Validate() != nil || len(in.Cells) != len(p.Applicants) || len(in.Titles) != len(p.Posts) || len(in.ChoiceIDs) != len(p.Applicants) ||
			slices.ContainsFunc(in.Cells, func(cells []string) bool { return len(cells) > len(in.Headings) }) {
			t.Errorf("the parts do not fit: %+v", in)
		}
	})
}

// BenchmarkRead shows that ten times the rows take ten times as long.
func BenchmarkRead(b *testing.B) {
	for _, rows := range []int{5_000, 50_000} {
		var choices, posts strings.Builder
		choices.WriteString("name,choice 1,choice 2,choice 3\n")
		posts.WriteString("project,min,max\n")
		for i := range rows {
			fmt.Fprintf(&choices, "s%d,P%d,P%d,P%d\n", i, i, (i+1)%rows, (i+7)%rows)
			fmt.Fprintf(&posts, "P%d,3,5\n", i)
		}
		b.Run(fmt.Sprint(rows), func(b *testing.B) {
			for b.Loop() {
				if _, err := readTables(choices.String(), posts.String(), "", Options{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}

func TestAnUnreadableMaximumIsNotCalledMissing(t *testing.T) {
	for _, opts := range []Options{{}, {Max: new(3)}} {
		in, err := readTables("name,choice 1\nann,A\n", "project,max\nA,lots\nB,2\n", "", opts)
		if err == nil || len(in.Notes) > 0 {
			t.Errorf("error %v, notes %q", err, in.Notes.Texts())
		}
	}
}

func TestExportsNeedNoFlags(t *testing.T) {
	for file, want := range map[string]string{
		"hotcrp":          "Ann Ash:F=2,S=1,-O Bob Bay:S=1,O=-5,-F Cyd Cox:O=3,F=0,-S",
		"easychair":       "Kim Lee (4):2=2,2=1,-2 Kim Lee (7):2=2 Bo Ray:2=2,2=1",
		"moodle":          "Ann Ash:K1,M2 Bob Bay:M1,R2 Cyd Cox:R1,K2",
		"microsoft-forms": "Ann Ash:K1,M2,R3 Bob Bay:K1,R2,M3 Cyd Cox:M1,K2,R3",
		"google-forms":    "Ann Ash:K1,M2 Bob Bay:K1,F2 Cyd Cox:M1,F2,K3",
	} {
		data, err := os.ReadFile("../../../testdata/allocating/exports/" + file + ".csv")
		if err != nil {
			t.Fatal(err)
		}
		t.Run(file, func(t *testing.T) {
			in, err := readTables(string(data), "", "", Options{})
			sample{want: map[string][]string{"wishes:": {want}}}.check(t, in, err)
		})
	}
}
