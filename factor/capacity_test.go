package factor_test

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// randomCapacitated returns a general graph, a flow with groups, or one beside the other.
func randomCapacitated(rng *rand.Rand, n, m, most int) *graph.Graph {
	switch rng.IntN(5) {
	case 0:
		return trial.WithCapacities(rng, trial.RandomFlow(rng, n+1, m), most, false)
	case 1:
		g := trial.WithCapacities(rng, trial.RandomFlow(rng, n/2+2, m/2), most/2+1, false)
		other, shift := trial.WithCapacities(rng, trial.Random(rng, n/2+1, m/2), most/2+1, true), graph.Vertex(g.Order())
		g.Domains = append(g.Domains, other.Domains...)
		for id, e := range other.Edges {
			g.SetCapacity(g.AddEdge(e.U+shift, e.V+shift, e.Weight/2), other.Capacity(graph.EdgeID(id)))
		}
		g.SetCapacity(g.AddEdge(0, shift, 1), 0)
		return g
	}
	return trial.WithCapacities(rng, trial.Random(rng, n, m), most, true)
}

// scoreOf returns the score of a solution, whose form it confirms.
func scoreOf(t *testing.T, r factor.Solution, opts factor.Options) []graph.Weight {
	t.Helper()
	if !slices.IsSorted(r.Edges) || (r.Times != nil && slices.Max(r.Times) == 1) {
		t.Fatalf("the edges are %v, and the times %v", r.Edges, r.Times)
	}
	size := len(r.Edges)
	for _, times := range r.Times {
		size += times - 1
	}
	return score(size, r.Weight, opts)
}

func TestCapacitiesAgreeWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 1))
	for range trial.Rounds(6000) {
		g, opts := randomCapacitated(rng, 1+rng.IntN(5), rng.IntN(7), 1+rng.IntN(4)), randomOptions(rng)
		plain := trial.Expanded(g)
		if len(plain.Edges) > 13 {
			continue
		}
		r, feasible := prove(t, g, opts)
		want := optimum(plain, opts)
		if feasible != (want != nil) || (feasible && !slices.Equal(scoreOf(t, r, opts), want)) {
			t.Fatalf("%+v: got %+v, want %v\n%s", opts, r, want, trial.Brief(g))
		}
	}
}

func TestCapacitiesAgreeWithParallelEdges(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 1))
	for range trial.Rounds(3000) {
		n := 1 + rng.IntN(30)
		g, opts := randomCapacitated(rng, n, rng.IntN(3*n), 1+rng.IntN(25)), randomOptions(rng)
		r, feasible := prove(t, g, opts)
		want, possible := prove(t, trial.Expanded(g), opts)
		if feasible != possible || !slices.Equal(scoreOf(t, r, opts), scoreOf(t, want, opts)) {
			t.Fatalf("%+v: got %+v, want %+v\n%s", opts, r, want, trial.Brief(g))
		}
	}
}

func TestHugeCapacitiesAreProved(t *testing.T) {
	rng, feasible := rand.New(rand.NewPCG(13, 1)), map[bool]int{}
	for range trial.Rounds(2000) {
		n := 1 + rng.IntN(60)
		g := randomCapacitated(rng, n, rng.IntN(5*n), []int{1e3, 1e6, 1e9}[rng.IntN(3)])
		_, ok := prove(t, g, randomOptions(rng))
		feasible[ok]++
	}
	if feasible[true] == 0 || feasible[false] == 0 {
		t.Errorf("feasible: %v", feasible)
	}
}

// A certificate that passes for a solution which is not optimal would be the worst fault.
func TestNoCertificateProvesAWorseSolutionWithCapacities(t *testing.T) {
	rng, tried := rand.New(rand.NewPCG(14, 1)), 0
	for range trial.Rounds(3000) {
		g := trial.WithCapacities(rng, trial.Random(rng, 2+rng.IntN(5), 2+rng.IntN(8)), 1+rng.IntN(6), true)
		for id := range g.Edges {
			g.Edges[id].Weight %= 4
		}
		best, feasible := prove(t, g, factor.Options{})
		// The optimum under lower capacities, or its barrier, is often nearly right.
		tighter, id := *g, graph.EdgeID(rng.IntN(len(g.Edges)))
		tighter.Capacities = slices.Clone(g.Capacities)
		tighter.SetCapacity(id, max(0, g.Capacity(id)-1-rng.IntN(2)))
		worse, possible := prove(t, &tighter, factor.Options{})
		if !feasible || (possible && worse.Weight == best.Weight) {
			continue
		}
		for _, worse.Certificate = range []*factor.Certificate{worse.Certificate, best.Certificate} {
			tried++
			if err := worse.Check(g, factor.Options{}); !errors.Is(err, factor.ErrRejected) {
				t.Fatalf("%+v passes with %v\n%s", worse, err, trial.Brief(g))
			}
		}
	}
	if tried == 0 {
		t.Error("no solution was worse")
	}
}

func TestMalformedTimesAreRejected(t *testing.T) {
	g := &graph.Graph{Domains: []graph.Domain{graph.Between(0, 9), graph.Between(0, 9)}}
	g.SetCapacity(g.AddEdge(0, 1, 2), 5)
	for want, spoil := range map[string]func(*factor.Solution){
		"2 times for 1 edges": func(s *factor.Solution) { s.Times = []int{2, 3} },
		"its capacity is 5":   func(s *factor.Solution) { s.Times[0] = 6 },
		"uses edge 0 0 times": func(s *factor.Solution) { s.Times[0] = 0 },
		"weighs 10, not 11":   func(s *factor.Solution) { s.Weight++ },
		"room for a better":   func(s *factor.Solution) { s.Times, s.Weight = nil, 2 },
		"marks 6 copies":      func(s *factor.Solution) { s.Certificate.Weight.Teeth = []factor.Tooth{{Times: 6}} },
		"marks -1 copies":     func(s *factor.Solution) { s.Certificate.Weight.Teeth = []factor.Tooth{{Times: -1}} },
		"there is none":       func(s *factor.Solution) { s.Certificate = nil },
	} {
		s, _ := prove(t, g, factor.Options{})
		spoil(&s)
		if err := s.Check(g, factor.Options{}); !errors.Is(err, factor.ErrRejected) || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestOnlyTheTimesOfTeethNeedVersionTwo(t *testing.T) {
	for times, version := range []string{`"version":1`, `"version":2`} {
		written := factor.Certificate{Weight: &factor.Dual{Teeth: []factor.Tooth{{Times: times}}}}
		data, err := json.Marshal(written)
		if err != nil || !strings.Contains(string(data), version) {
			t.Fatalf("%s, %v", data, err)
		}
		if read := parse(t, string(data)); read.Weight.Teeth[0].Times != times {
			t.Errorf("%s is read as %+v", data, read.Weight)
		}
	}
	err := json.Unmarshal([]byte(`{"version":1,"size":{"teeth":[{"times":1}]}}`), new(factor.Certificate))
	if err == nil || !strings.Contains(err.Error(), "needs version 2") {
		t.Errorf("got %v", err)
	}
}
