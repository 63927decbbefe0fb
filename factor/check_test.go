package factor_test

import (
	"encoding/json"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

func reread(t *testing.T, c *factor.Certificate) *factor.Certificate {
	t.Helper()
	data, err := json.Marshal(c)
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, string(data))
}

func parse(t *testing.T, text string) *factor.Certificate {
	t.Helper()
	c := new(factor.Certificate)
	if err := json.Unmarshal([]byte(text), c); err != nil {
		t.Fatal(err)
	}
	return c
}

// subsets returns every set of the edges of g.
func subsets(g *graph.Graph) [][]graph.EdgeID {
	all := make([][]graph.EdgeID, 1<<len(g.Edges))
	for set := 1; set < len(all); set++ {
		last := bits.Len(uint(set)) - 1
		all[set] = append(slices.Clip(all[set^1<<last]), graph.EdgeID(last))
	}
	return all
}

// checkAllClaims holds c against every solution of g and against the claim that
// there is none. It fails if a false claim passes, and counts the true ones that do.
func checkAllClaims(t *testing.T, c *factor.Certificate, g *graph.Graph, opts factor.Options) (accepted, optima int) {
	t.Helper()
	want := optimum(g, opts)
	for _, edges := range subsets(g) {
		weight, feasible := brute.Weigh(g, edges)
		if !feasible && len(edges) > 1 {
			continue
		}
		right := feasible && slices.Equal(score(len(edges), weight, opts), want)
		if c.Barrier != nil {
			right = want == nil && len(edges) == 0
		}
		if right {
			optima++
		}
		switch err := c.Check(g, edges, opts); {
		case err == nil && right:
			accepted++
		case !errors.Is(err, factor.ErrRejected):
			text, _ := json.Marshal(c)
			t.Fatalf("%s\nwith %v and %+v: %v\n%s", text, edges, opts, err, trial.Brief(g))
		}
	}
	return accepted, optima
}

func smallGraph(rng *rand.Rand) *graph.Graph {
	if rng.IntN(4) == 0 {
		return trial.RandomFlow(rng, 2+rng.IntN(5), 3+rng.IntN(5))
	}
	return trial.Random(rng, 3+rng.IntN(4), 4+rng.IntN(5))
}

func TestACertificateProvesEveryOptimumAndNothingElse(t *testing.T) {
	rng := rand.New(rand.NewPCG(9, 9))
	for range trial.Rounds(1500) {
		g, opts := smallGraph(rng), randomOptions(rng)
		r, _ := prove(t, g, opts)
		if accepted, optima := checkAllClaims(t, reread(t, r.Certificate), g, opts); accepted != optima {
			t.Fatalf("it proves %d of %d optima\n%s", accepted, optima, trial.Brief(g))
		}
	}
}

// corruptNumber moves x a little, or to where sums would wrap around.
func corruptNumber(rng *rand.Rand, x *int64) {
	*x = []int64{*x - 1, *x + 1, *x - 2, *x + 2, 0, -*x, *x + math.MinInt64, *x + 1<<62, math.MaxInt64, math.MinInt64}[rng.IntN(10)]
}

func corruptDual(rng *rand.Rand, d *factor.Dual, g *graph.Graph) {
	v, set := rng.IntN(g.Order()), rng.IntN(len(d.OddSets)+1)
	switch choice := rng.IntN(9); {
	case choice == 0:
		corruptNumber(rng, &d.Bonus)
	case choice == 1 && len(d.Groups) > 0:
		corruptNumber(rng, &d.Groups[rng.IntN(len(d.Groups))])
	case choice == 2 && set < len(d.OddSets):
		corruptNumber(rng, &d.OddSets[set].Dual)
	case choice == 3 && set < len(d.OddSets):
		d.OddSets[set].Parent = int32(rng.IntN(set+3) - 2)
	case choice == 4 && d.Innermost != nil:
		d.Innermost[v] = int32(rng.IntN(len(d.OddSets)+3) - 2)
	case choice == 5:
		if d.Innermost == nil {
			d.Innermost = slices.Repeat([]int32{-1}, g.Order())
		}
		for range rng.IntN(4) {
			d.Innermost[rng.IntN(g.Order())] = int32(len(d.OddSets))
		}
		d.OddSets = append(d.OddSets, factor.OddSet{Parent: int32(set - 1), Dual: 1 << rng.IntN(45)})
	case choice == 6:
		d.Teeth = append(d.Teeth[rng.IntN(len(d.Teeth)+1):], factor.Tooth{Edge: graph.EdgeID(rng.IntN(len(g.Edges)+2) - 1), Vertex: graph.Vertex(v)})
	default:
		corruptNumber(rng, &d.Vertices[v])
	}
}

// corrupt changes one thing in a certificate, or in the question that it answers.
func corrupt(rng *rand.Rand, c *factor.Certificate, g *graph.Graph, opts *factor.Options) {
	switch choice := rng.IntN(12); {
	case choice == 0:
		*opts = randomOptions(rng)
	case choice == 1:
		g.Domains[rng.IntN(g.Order())] = brute.RandomDomain(rng, 4)
	case choice == 2:
		g.Edges[rng.IntN(len(g.Edges))].Weight = trial.RandomWeights(rng)()
	case choice == 3:
		g.Edges[rng.IntN(len(g.Edges))].U = graph.Vertex(rng.IntN(g.Order()))
	case choice < 6 && c.Size != nil:
		corruptDual(rng, c.Size, g)
	case choice < 11 && c.Weight != nil:
		corruptDual(rng, c.Weight, g)
	default:
		if c.Barrier == nil {
			c.Barrier = new(factor.Barrier)
		}
		b := c.Barrier
		vertices, groups := []*[]graph.Vertex{&b.Short, &b.Full}[rng.IntN(2)], []*[]int{&b.ShortGroups, &b.FullGroups}[rng.IntN(2)]
		*vertices = append(*vertices, graph.Vertex(rng.IntN(g.Order()+2)-1))
		if len(g.Groups) > 0 && rng.IntN(2) == 0 {
			*groups = append(*groups, rng.IntN(len(g.Groups)+1))
		}
	}
}

func TestCorruptedCertificatesProveNothingFalse(t *testing.T) {
	rng, spoilt, rounds := rand.New(rand.NewPCG(10, 10)), 0, trial.Rounds(8000)
	for range rounds {
		g, opts := smallGraph(rng), randomOptions(rng)
		r, _ := prove(t, g, opts)
		for range 1 + rng.IntN(3) {
			corrupt(rng, r.Certificate, g, &opts)
		}
		if accepted, _ := checkAllClaims(t, r.Certificate, g, opts); accepted == 0 {
			spoilt++
		}
	}
	if spoilt < rounds/2 {
		t.Errorf("only %d of %d certificates were spoilt", spoilt, rounds)
	}
}

// triangle has the heaviest matching {2}, which only an odd set proves.
func triangle() *graph.Graph {
	g := graph.New(3)
	g.AddEdge(0, 1, 4)
	g.AddEdge(1, 2, 5)
	g.AddEdge(2, 0, 6)
	return g
}

func TestEachFaultIsNamed(t *testing.T) {
	const huge, sets = "9223372036854775807", `"vertices":[9,7,11],"innermost":[0,0,0],"oddSets":`
	for _, c := range []struct {
		name, fields string
		edges        []graph.EdgeID
		want         string
	}{
		{"worse solution", `"weight":{` + sets + `[{"parent":-1,"dual":7}]}`, []graph.EdgeID{1}, "room for a better"},
		{"no solution", `"weight":{"vertices":[0,0,0]}`, []graph.EdgeID{1, 2}, `vertex "3" the degree 2`},
		{"repeated edge", `"weight":{"vertices":[0,0,0]}`, []graph.EdgeID{2, 2}, "listed twice"},
		{"unknown edge", `"weight":{"vertices":[0,0,0]}`, []graph.EdgeID{3}, "does not exist"},
		{"no bound", `"size":{"bonus":1,"vertices":[1,1,1]}`, nil, "no bound on the weight"},
		{"bonus", `"weight":{"bonus":-9,"vertices":[0,0,0]}`, nil, "only among solutions of one size"},
		{"another graph", `"weight":{"vertices":[0,0]}`, nil, "is for 2 vertices"},
		{"few placed", `"weight":{"vertices":[0,0,0],"innermost":[-1]}`, nil, "places 1 of 3"},
		{"even set", `"weight":{"vertices":[9,9,9],"innermost":[0,0,-1],"oddSets":[{"parent":-1,"dual":99}]}`, nil, "not odd"},
		{"empty set", `"weight":{"vertices":[9,9,9],"oddSets":[{"parent":-1,"dual":99}]}`, nil, "not odd"},
		{"own parent", `"weight":{` + sets + `[{"parent":0,"dual":7}]}`, nil, "does not come before"},
		{"negative set", `"weight":{` + sets + `[{"parent":-1,"dual":-1}]}`, nil, "negative or too large"},
		{"sets that wrap around", `"weight":{` + sets + `[{"parent":-1,"dual":` + huge + `},{"parent":0,"dual":1}]}`, nil, "too large"},
		{"duals that wrap around to 0", `"weight":{"vertices":[` + huge + `,` + huge + `,2]}`, nil, "room for a better"},
		{"slacks that wrap around", `"weight":{"vertices":[-` + huge + `,-` + huge + `,-` + huge + `]}`, nil, "room for a better"},
		{"stray tooth", `"weight":{"vertices":[0,0,0],"teeth":[{"edge":0,"vertex":2}]}`, nil, "not an end"},
		{"false barrier", `"barrier":{"short":[0]}`, nil, "room for a solution"},
		{"short and full", `"barrier":{"short":[0],"full":[0]}`, nil, "twice"},
		{"barrier and solution", `"barrier":{}`, []graph.EdgeID{2}, "one is given"},
	} {
		err := parse(t, `{"version":1,`+c.fields+`}`).Check(triangle(), c.edges, factor.Options{})
		if !errors.Is(err, factor.ErrRejected) || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: %v", c.name, err)
		}
	}
	if err := (*factor.Certificate)(nil).Check(triangle(), nil, factor.Options{}); !errors.Is(err, factor.ErrRejected) {
		t.Errorf("without a certificate: %v", err)
	}
}

func TestOnlyKnownVersionsAndFieldsAreRead(t *testing.T) {
	for text, want := range map[string]string{
		`{"version":3,"proof":[]}`: "version 3",
		`{}`:                       "version 0",
		`{"version":1,"proof":[]}`: "unknown field",
		`{"version":1,"weight":{"vertices":[0.5]}}`: "reading a certificate",
	} {
		if err := json.Unmarshal([]byte(text), new(factor.Certificate)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", text, err)
		}
	}
}

// prism is two triangles and three rungs. Its lightest 2-factor needs teeth.
func prism() *graph.Graph {
	g := graph.New(6)
	for v := range graph.Vertex(3) {
		g.Domains[v], g.Domains[v+3] = graph.Exactly(2), graph.Exactly(2)
		g.AddEdge(v, (v+1)%3, 5)
		g.AddEdge(v+3, (v+1)%3+3, 5)
		g.AddEdge(v, v+3, 1)
	}
	return g
}

func TestAStoredCertificateStillProves(t *testing.T) {
	data, err := os.ReadFile("testdata/prism-v1.json")
	if err != nil {
		t.Fatal(err)
	}
	opts := factor.Options{Objective: factor.BySizeThenWeight, Minimize: true}
	if accepted, _ := checkAllClaims(t, parse(t, string(data)), prism(), opts); accepted != 3 {
		t.Errorf("it proves %d of the 3 shortest tours", accepted)
	}
}

// FuzzCheck reads any text as a certificate, which must then prove nothing false.
func FuzzCheck(f *testing.F) {
	f.Add(`{"version":1,"weight":{"vertices":[9,7,11],"innermost":[0,0,0],"oddSets":[{"parent":-1,"dual":7}]}}`)
	f.Add(`{"version":1,"weight":{"vertices":[1,1,1,1,1,1],"teeth":[{"edge":2,"vertex":0}]}}`)
	f.Add(`{"version":1,"barrier":{"short":[0],"full":[1]}}`)
	f.Fuzz(func(t *testing.T, text string) {
		if c := new(factor.Certificate); json.Unmarshal([]byte(text), c) == nil {
			checkAllClaims(t, c, triangle(), factor.Options{})
			checkAllClaims(t, c, prism(), factor.Options{Minimize: true})
		}
	})
}
