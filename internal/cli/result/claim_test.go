package result

import (
	"bytes"
	"errors"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// pair has two parallel edges from Zoë to a lab that takes two, and one from "=b".
func pair() *graph.Graph {
	g := &graph.Graph{Decimals: 1}
	lab, zoe, b := g.AddVertex("Lab", graph.Quota(2, 2)), g.AddVertex("Zoë", graph.AtMostOne()), g.AddVertex("=b", graph.AtMostOne())
	g.AddEdge(zoe, lab, 15)
	g.AddEdge(zoe, lab, 20)
	g.AddEdge(b, lab, 10)
	return g
}

var claims = []struct {
	content, want string
	rejected      bool // as opposed to accepted or unreadable
}{
	{`{"edges": [{"id": 0}, {"id": 2}], "weight": 2.50}`, "feasible: 2 edges of weight 2.5", false},
	{`{"edges": [{"from": "Lab", "to": "Zoe\u0308", "weight": 2}, {"id": 2}]}`, "feasible: 2 edges of weight 3", false},
	{"Result;\n\nID;From;To;Weight\n0.0;Zoë;Lab;1,5\n;;;\n;'=b;Lab;\n", "feasible: 2 edges of weight 2.5", false},
	{"id\n", "feasible: 0 edges", false},
	{`{"edges": [{"id": 0}, {"id": 2}], "weight": 3}`, "claims the weight 3, but its edges weigh 2.5", true},
	{`{"edges": [{"id": 0, "weight": 2}, {"id": 2}]}`, "weighs 1.5, not 2", true},
	{`{"edges": [{"id": 0, "from": "=b", "to": "Lab"}]}`, `edge 0 joins "Zoë" and "Lab"`, true},
	{`{"edges": [{"id": 2}, {"id": 2}]}`, "listed twice", true},
	{`{"edges": [{"id": 2}]}`, `"Lab" has degree 1`, true},
	{`{"edges": [{"id": -1}]}`, "there is no edge -1", true},
	{"from,to\n=b,Lab\n=b,Lab\n", "or not that many", true},
	{`{"status": "infeasible", "edges": []}`, "holds no solution", true},
	{`{"edges": [{"from": "Lab"}]}`, "edge 1 of the solution needs", false},
	{"{\n\"edges\": [}", "line 2: ", false},
	{"id,from\n1,Zoë\n", "line 2: the row needs", false},
	{"id\nTotal\n", `line 2: the id "Total"`, false},
	{"a,b\n", "not a solution", false},
}

func check(g *graph.Graph, content []byte) (string, error) {
	claim, err := ParseClaim(content)
	if err != nil {
		return err.Error(), err
	}
	finding, err := claim.Verify(dmatch.Instance{Graph: g}, nil)
	if err != nil {
		return err.Error(), err
	}
	var line strings.Builder
	err = finding.Write(&line, "text")
	return line.String(), err
}

func TestClaims(t *testing.T) {
	for _, c := range claims {
		if got, err := check(pair(), []byte(c.content)); !strings.Contains(got, c.want) || errors.Is(err, dmatch.ErrRejected) != c.rejected {
			t.Errorf("%s: got %q, want %q", c.content, got, c.want)
		}
	}
}

func TestEveryWrittenSolutionIsAccepted(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	awkward := []string{"", "a", "a", "=1+1", "'x", "-5", " b ", "c,d", "e;f", `"g"`, "h\ni", "日本", "id"}
	for range 300 {
		g := brute.Random(rng, 8)
		g.Names, g.Decimals = nil, rng.IntN(3)
		for range g.Order() {
			g.Names = append(g.Names, awkward[rng.IntN(len(awkward))])
		}
		res := solved(t, dmatch.Instance{Graph: g})
		if !res.Solution.Found() {
			continue
		}
		for _, format := range []string{"json", "csv"} {
			content := written(t, res, format)
			if got, err := check(g, []byte(content)); err != nil || !strings.Contains(got, " of weight "+g.FormatWeight(res.Solution.Weight)+";") {
				t.Fatalf("%s\n%s", content, got)
			}
		}
	}
}

// The only solutions of pair weigh 0, 2.5 and 3.
func FuzzClaim(f *testing.F) {
	for _, c := range claims {
		f.Add([]byte(c.content))
	}
	f.Fuzz(func(t *testing.T, content []byte) {
		got, err := check(pair(), bytes.Clone(content))
		if err == nil && !strings.Contains(got, "0 edges of weight 0;") && !strings.Contains(got, "2 edges of weight 2.5;") && !strings.Contains(got, "2 edges of weight 3;") {
			t.Error(got)
		}
	})
}
