package dot

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

func mustRead(t testing.TB, source string) (*graph.Graph, []string) {
	t.Helper()
	g, notes, err := Read(strings.NewReader(source), ReadOptions{})
	if err != nil {
		t.Fatalf("%.200s: %v", source, err)
	}
	return g, notes
}

func TestDomains(t *testing.T) {
	for statements, want := range map[string]string{
		`v`:                                 "0-1",
		`v[lower=3,upper=4]`:                "0,3-4",
		`v[lower=3]`:                        "0,3-",
		`v[upper=2]`:                        "0-2",
		`v[upper=99999999999999999999]`:     "0-",
		`v[lower=2.0,upper=1e1]`:            "0,2-10",
		`v[required=true]`:                  "1",
		`v[required]`:                       "1",
		`v[upper=0,required=True]`:          "none",
		`v[domain="0,2,5-6",required=yes]`:  "2,5-6",
		`v[lower=5] v[upper=2] v[lower=2]`:  "0,2",
		`node[domain=1] v[upper=3]`:         "0-3",
		`node[lower=2,upper=3] v[domain=4]`: "4",
		`node[upper=3] {node[domain=1] node[lower=2] v}`: "0,2-",
	} {
		if g, _ := mustRead(t, "graph{"+statements+"}"); g.Domains[0].String() != want {
			t.Errorf("%s: the domain is %v, want %s", statements, g.Domains[0], want)
		}
	}
	g, _, err := Read(strings.NewReader("graph{a b[upper=1] c[required=true]}"), ReadOptions{Domain: new(graph.Between(0, 3))})
	if err != nil || fmt.Sprint(g.Domains) != "[0-3 0-1 1-3]" {
		t.Errorf("with a default domain: %v, %v", g, err)
	}
}

func TestGroups(t *testing.T) {
	g, _ := mustRead(t, `graph { a b c subgraph "Dr Lee" { upper=7; c {a} c } { graph[domain="2,4"] b } subgraph "Dr Lee" { d } {e} }`)
	want := []graph.Group{
		{Name: "Dr Lee", Domain: graph.Between(0, 7), Members: []graph.Vertex{2, 0, 3}},
		{Domain: graph.NewDomain(graph.Interval{Lo: 2, Hi: 2}, graph.Interval{Lo: 4, Hi: 4}), Members: []graph.Vertex{1}},
	}
	if !reflect.DeepEqual(g.Groups, want) {
		t.Errorf("got %v, want %v", g.Groups, want)
	}
}

func TestExponentsInWeights(t *testing.T) {
	if g, _ := mustRead(t, `graph { a--b[weight=1e3] a--b[weight=5E-1] a--b[utility=-2.5e+1] }`); fmt.Sprint(g.Edges, g.Decimals) != "[{0 1 10000} {0 1 5} {0 1 -250}] 1" {
		t.Error(g.Edges, g.Decimals)
	}
}

func TestNotes(t *testing.T) {
	for source, want := range map[string]string{
		`digraph { a->b }`:                         "directed",
		`graph { a[uper=2] }`:                      "did you mean upper?",
		`graph { a[max=2] }`:                       "did you mean upper?",
		`graph { a--b[Weight=2] }`:                 "did you mean weight?",
		`graph { a--b[w=2] }`:                      "say --weight w",
		`graph { a--P[upper=2] }`:                  "belongs on a vertex",
		`graph { {P Q}[upper=2] }`:                 `after a subgraph's "}"`,
		`graph { upper=2; a }`:                     "on the graph itself",
		`graph { a--b[label=5] }`:                  "say --weight label",
		`graph { 7b }`:                             "read as two",
		`graph { a } graph { b }`:                  "only the first graph",
		"graph { Zo\xeb }":                         "Windows-1252",
		`graph { a--b[weight=0.3333333333333333]}`: "rounded",
		`graph { a[layer=x,height=2,width=1,color=red,label=7] a--b[len=2,minlen=2] }`: "",
	} {
		if _, notes := mustRead(t, source); len(notes) != min(len(want), 1) || !strings.Contains(strings.Join(notes, ""), want) {
			t.Errorf("%s: the notes are %q, want %q", source, notes, want)
		}
	}
}

var faulty = map[string]string{
	"graph {\n a -- b\n c -- [weight=2]\n}":   `line 3: syntax error: expected a vertex after --, but found "["`,
	"graph {\n a -- }":                        `line 2: syntax error: expected a vertex after --`,
	"graph { a -- ":                           "found the end of the file",
	"graph {\n/*\n*/ \"a\nb\" -- node }":      "line 4: syntax error: expected a vertex after --, but found the keyword node",
	"graph {\n node -- a }":                   `line 2: syntax error: expected "[" after the keyword node`,
	"graph {\n a [upper=] }":                  `line 2: syntax error: expected a value`,
	"graph {\n a [upper=2 }":                  `line 2: syntax error: expected an attribute or "]"`,
	"graph {\n a [domain=0,2] }":              `line 2: syntax error: "2" belongs to no attribute`,
	"graph { a [domain=0-2, color=red] }":     `"-2" belongs to no attribute`,
	"graph { a -- b [weight=1,5] }":           `"5" belongs to no attribute`,
	"graph {\n a -> b }":                      "line 2: syntax error: a graph joins vertices with --",
	"graph {\n Mary-Jo }":                     `line 2: syntax error: unexpected "-"`,
	"graph {\n \"a -- b\n}":                   "line 2: syntax error: a quotation mark",
	"graph { <a }":                            "no > closes it",
	`graph { "a" + b }`:                       "+ needs a quoted string",
	"graph { a } }":                           "expected nothing after",
	"a -- b":                                  `expected "graph {"`,
	" \n":                                     "empty",
	"graph {\n Lab[lower=5,upper=2] }":        `line 2: the vertex "Lab": the lower quota 5 is above the upper quota 2`,
	"graph { a[upper=-1] }":                   "not a whole number",
	"graph { a[upper=1,domain=2] }":           "both",
	"graph { a[required=maybe] }":             `"maybe"`,
	"graph { subgraph s {\n domain=x } }":     `line 2: the subgraph "s"`,
	"graph { edge[weight=NaN]\n\n a -- b }":   `line 1: the edge from "a" to "b": the weight "NaN" is not a number`,
	"graph {\n a -- b [utility=1e13] }":       "line 2: the edge from \"a\" to \"b\": the weight 1e13 passes the limit",
	"graph{" + strings.Repeat("{", 2000) + "": "limit of 1000 levels of nesting",
}

func TestFaultsNameTheirLineAndCause(t *testing.T) {
	for source, want := range faulty {
		_, _, err := Read(strings.NewReader(source), ReadOptions{})
		if _, ok := errors.AsType[*ParseError](err); !ok || !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%.80q: error %v, want %s", source, err, want)
		}
	}
	broken := errors.New("broken disk")
	if _, _, err := Read(iotest.ErrReader(broken), ReadOptions{}); !errors.Is(err, broken) {
		t.Errorf("a reader's error became %v", err)
	}
}

func TestLimits(t *testing.T) {
	const source = "graph { {{a b}} -- {c d} }"
	for opts, want := range map[ReadOptions]string{
		{MaxBytes: 25}: "25 bytes", {MaxVertices: 3}: "3 vertices", {MaxEdges: 3}: "3 edges", {MaxNesting: 1}: "1 levels",
	} {
		if _, _, err := Read(strings.NewReader(source), opts); !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), "limit of "+want) {
			t.Errorf("%+v: error %v", opts, err)
		}
	}
	if _, _, err := Read(strings.NewReader(source), ReadOptions{MaxBytes: 26, MaxVertices: 4, MaxEdges: 4, MaxNesting: 2}); err != nil {
		t.Errorf("at the limits: %v", err)
	}
}

func TestManyProductsAreRefusedBeforeAnyIsMade(t *testing.T) {
	var source strings.Builder
	source.WriteString("graph { subgraph s {")
	for v := range 2000 {
		fmt.Fprint(&source, " ", v)
	}
	source.WriteString("}" + strings.Repeat(" subgraph s {} -- subgraph s {}", 30) + "}") // 4 million edges each
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	_, _, err := Read(strings.NewReader(source.String()), ReadOptions{})
	runtime.ReadMemStats(&after)
	if used := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), "limit") || used > 20<<20 {
		t.Errorf("error %v, after taking %d bytes", err, used)
	}
}

// FuzzRead checks that the cuts between pieces never change what is read.
func FuzzRead(f *testing.F) {
	for _, source := range tricky {
		f.Add(source)
	}
	for source := range faulty {
		f.Add(source)
	}
	f.Fuzz(func(t *testing.T, source string) {
		limits := input.Limits{Edges: 5000, Nesting: 20}
		whole, wholeErr := readInPieces(source, len(source)*100, limits)
		cut, cutErr := readInPieces(source, 0, limits)
		if (wholeErr == nil) != (cutErr == nil) || wholeErr == nil && (!reflect.DeepEqual(whole, cut) || whole.Validate() != nil) {
			t.Fatalf("whole: %v, %v\nin pieces: %v, %v", whole, wholeErr, cut, cutErr)
		}
	})
}
