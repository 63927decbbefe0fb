package result

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
)

func solved(t *testing.T, inst dmatch.Instance) Result {
	sol, err := dmatch.Solve(t.Context(), inst, dmatch.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return Result{Instance: inst, Solution: sol}
}

func written(t *testing.T, res Result, format string) string {
	var out strings.Builder
	if err := res.Write(t.Context(), &out, format); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTextAlignsWideNamesAndDisarmsEscapes(t *testing.T) {
	g := graph.New(5)
	g.Names = []string{"日本語", "b", "\x1b[2J", "d", "e"}
	g.AddEdge(0, 1, 12)
	g.AddEdge(2, 3, 7)
	const want = `Optimal: weight 19, the greatest possible.
2 of 2 edges chosen, by the factor engine.

From     To  Weight
日本語   b       12
\x1b[2J  d        7

Unmatched (1): e
`
	if got := written(t, solved(t, dmatch.Instance{Graph: g}), "text"); got != want {
		t.Error(got)
	}
}

func TestCSVRunsNoFormula(t *testing.T) {
	if got := written(t, solved(t, dmatch.Instance{Graph: pair()}), "csv"); got != "id,from,to,weight\n1,Zoë,Lab,2\n2,'=b,Lab,1\n" {
		t.Error(got)
	}
}

func TestUnfinishedRunsSayWhatIsKnown(t *testing.T) {
	for _, c := range []struct {
		res           Result
		verdict       string
		weight, bound any
	}{
		{
			Result{Instance: dmatch.Instance{Graph: pair()}, Solution: dmatch.Solution{Status: dmatch.Feasible, Edges: []graph.EdgeID{0, 2}, Weight: 25, Bound: 30}},
			"Feasible: weight 2.5; no solution weighs more than 3 (gap 17%).\n2 of 3 edges chosen: the best that was found before the run stopped.", 2.5, 3.0,
		},
		{
			Result{Instance: dmatch.Instance{Graph: pair(), Minimize: true}, Solution: dmatch.Solution{Bound: -5}},
			"Unknown: stopped before any solution was found; none weighs less than -0.5.", nil, -0.5,
		},
		{Result{}, "Unknown: the time ran out while the instance was being read and prepared.", nil, nil},
	} {
		if got := written(t, c.res, "text"); !strings.HasPrefix(got, c.verdict+"\n") {
			t.Error(got)
		}
		var fields map[string]any
		if err := json.Unmarshal([]byte(written(t, c.res, "json")), &fields); err != nil || fields["weight"] != c.weight || fields["bound"] != c.bound {
			t.Error(fields, err)
		}
	}
}

func TestPercent(t *testing.T) {
	for share, want := range map[float64]string{0: "0%", 1: "100%", 0.1: "10%", 0.0126: "1.3%", 0.01: "1%", 2.5e-9: "0.00000025%"} {
		if got := Percent(share); got != want {
			t.Errorf("%g: got %s, want %s", share, got, want)
		}
	}
}

func TestDescribe(t *testing.T) {
	path, triangle := [][2]graph.Vertex{{0, 1}, {1, 2}}, [][2]graph.Vertex{{0, 1}, {1, 2}, {2, 0}}
	for _, c := range []struct {
		domains string
		edges   [][2]graph.Vertex
		want    string
	}{
		{"", nil, "Components  0, bipartite\nClass       matching:"},
		{"0-1 0-1 0-1 0-1", triangle, "Components  2, not bipartite\nWeights     0 to 2\nDegrees     0 to 2\nDomains     {0-1} on 4\nClass       matching:"},
		{"0-1 0-1", [][2]graph.Vertex{{0, 1}, {1, 0}, {0, 1}, {1, 1}, {1, 1}}, "5, with 2 loops and 2 parallel"},
		{"1 1 1", triangle, "perfect matching:"},
		{"1 2 1", path, "f-factor: each vertex has one exact degree\nTreewidth   1\nSimplified  2 edges forced"},
		{"0-1 0-2 0-1", path, "b-matching:"},
		{"0-1 1-2 0-1", path, "(g,f)-factor:"},
		{"0,2 0-1 0-3", path, " WMLQ:"},
		{"0,2 0-2 0-1", path, "GWMLQ:"},
		{"0,2 0-1 0-1", triangle, "GWMLQ:"},
		{"0-1 0,2,5 0-1", path, "D-matching:"},
	} {
		g := &graph.Graph{}
		for field := range strings.FieldsSeq(c.domains) {
			d, err := graph.ParseDomain(field)
			if err != nil {
				t.Fatal(err)
			}
			g.AddVertex("", d)
		}
		for i, e := range c.edges {
			g.AddEdge(e[0], e[1], graph.Weight(i))
		}
		var out strings.Builder
		info, err := Describe(t.Context(), g, dmatch.Options{})
		if err != nil || info.Write(&out, "text") != nil || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s: %v\n%s", c.domains, err, out.String())
		}
	}
}
