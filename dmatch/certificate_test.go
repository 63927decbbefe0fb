package dmatch

import (
	"encoding/json"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

func reread(t *testing.T, c *Certificate) *Certificate {
	t.Helper()
	var back Certificate
	data, err := json.Marshal(*c) // a value, which has the fewer methods
	if err == nil {
		err = json.Unmarshal(data, &back)
	}
	if err != nil {
		t.Fatal(err)
	}
	return &back
}

// corrupt changes one thing in a certificate, or in the instance it is for.
func corrupt(rng *rand.Rand, f *certificateFile, g *graph.Graph) {
	var part *certifiedPart
	if len(f.Parts) > 0 {
		part = &f.Parts[rng.IntN(len(f.Parts))]
	}
	switch choice := rng.IntN(10); {
	case choice == 0:
		f.Minimize = !f.Minimize
	case choice == 1:
		f.Infeasible = !f.Infeasible
	case choice == 2:
		f.Steps = append(f.Steps, rng.IntN(g.Order()+3)-1)
	case choice == 3 && len(f.Steps) > 0:
		f.Steps = without(f.Steps, rng.IntN(len(f.Steps)))
	case choice == 4 && part != nil:
		f.Parts = without(f.Parts, rng.IntN(len(f.Parts)))
	case choice == 5 && part != nil && part.Vertices != nil:
		part.Vertices[rng.IntN(len(part.Vertices))] = graph.Vertex(rng.IntN(g.Order()+2) - 1)
	case choice == 6 && part != nil:
		part.Groups = append(part.Groups, rng.IntN(3)-1)
	case choice == 7:
		g.Edges[rng.IntN(len(g.Edges))].Weight = graph.Weight(rng.IntN(60) - 30)
	default:
		g.Domains[rng.IntN(g.Order())] = brute.RandomDomain(rng, 4)
	}
}

func TestCertificatesProveWhatIsTrueAndNothingElse(t *testing.T) {
	rng := rand.New(rand.NewPCG(10, 10))
	split, refuted, rejected := 0, 0, 0
	for range 4000 {
		inst := Instance{Graph: brute.Random(rng, 9), Minimize: rng.IntN(2) == 0}
		sol := mustSolve(t.Context(), t, inst, Options{Certificate: true})
		if sol.Certificate == nil {
			t.Fatalf("%+v\nhas no certificate", *inst.Graph)
		}
		c := reread(t, sol.Certificate)
		if err := c.Check(inst.Graph, sol.Edges); err != nil || c.Status() != sol.Status || c.Minimize() != inst.Minimize {
			t.Fatalf("%+v\nwith %+v: %v", *inst.Graph, c.file, err)
		}
		if len(c.file.Steps) > 0 && len(c.file.Parts) > 0 {
			split++
		}
		if sol.Status == Infeasible {
			refuted++
		}
		for range 4 {
			c, g := reread(t, sol.Certificate), *inst.Graph
			g.Edges, g.Domains = slices.Clone(g.Edges), slices.Clone(g.Domains)
			corrupt(rng, &c.file, &g)
			if err := c.Check(&g, sol.Edges); errors.Is(err, ErrRejected) {
				rejected++
				continue
			} else if err != nil {
				t.Fatal(err)
			}
			s := randomSample(rng, &g, 0, c.Minimize())
			if (s.best == nil) != (c.Status() == Infeasible) || s.best != nil && !slices.Equal(s.best, s.gains(sol.Edges)) {
				t.Fatalf("%+v\nattains %v, but %+v passes with %v", g, s.best, c.file, sol.Edges)
			}
		}
	}
	if split < 100 || refuted < 100 || rejected < 1000 {
		t.Errorf("only %d through simplification, %d of infeasibility, %d rejected", split, refuted, rejected)
	}
}

func TestACertificateSpansManyParts(t *testing.T) {
	rng := rand.New(rand.NewPCG(11, 11))
	s := union(rng, 3000, 0, func() *graph.Graph {
		for {
			g := brute.Random(rng, 8)
			if _, err := Solve(t.Context(), Instance{Graph: g}, Options{Algorithm: Factor}); err == nil {
				return g
			}
		}
	})
	sol := mustSolve(t.Context(), t, s.Instance, Options{Certificate: true})
	s.checkSettled(t, sol)
	if sol.Certificate == nil || len(sol.Certificate.file.Parts) < 2 {
		t.Fatalf("by %v: %+v", sol.Algorithm, sol.Certificate)
	}
	if err := reread(t, sol.Certificate).Check(s.Graph, sol.Edges); err != nil {
		t.Error(err)
	}
	s.Minimize = !s.Minimize
	if err := sol.Certificate.Check(s.Graph, mustSolve(t.Context(), t, s.Instance, Options{}).Edges); !errors.Is(err, ErrRejected) {
		t.Errorf("for the worst solution: %v", err)
	}
}

func TestAMissingCertificateIsRejected(t *testing.T) {
	if err := (*Certificate)(nil).Check(graph.New(1), nil); !errors.Is(err, ErrRejected) {
		t.Error(err)
	}
}

func TestOtherFilesAreNoCertificates(t *testing.T) {
	for data, want := range map[string]string{
		`{"version": 4, "steps": "new"}`:                                            "version 4",
		`{"version": 2, "steps": [], "parts": [], "objectives": ["size"]}`:          "fields of version 3",
		`{"version": 1, "edges": []}`:                                               "not a certificate",
		`{"version": 1, "steps": [], "parts": [], "minimise": true}`:                `unknown field "minimise"`,
		`{"version": 1, "steps": [], "parts": [{"proof": {"version": 9}}]}`:         "version 9",
		`{"version": 1, "steps": [], "parts": [], "bound": 3}`:                      "fields of version 2",
		`{"version": 2, "steps": [], "parts": [{"derivation": [["guess"]]}]}`:       "no rule",
		`{"version": 2, "steps": [], "parts": [{"derivation": [null]}]}`:            "must be an array",
		`{"version": 2, "steps": [], "parts": [{"derivation": [["prices", 1.5]]}]}`: "no integer",
		`{"version": 2, "steps": [], "parts": [{"derivation": [["prices", [1]]]}]}`: "no integer",
		`{}`: "not a certificate",
	} {
		if err := json.Unmarshal([]byte(data), new(Certificate)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", data, err)
		}
	}
}

func TestVerifyAgreesWithBruteForce(t *testing.T) {
	rng := rand.New(rand.NewPCG(12, 12))
	for range 20_000 {
		g := brute.Random(rng, 8)
		var edges []graph.EdgeID
		for range rng.IntN(4) {
			edges = append(edges, graph.EdgeID(rng.IntN(len(g.Edges))))
		}
		want, feasible := brute.Weigh(g, edges)
		if got, err := Verify(g, edges); feasible && (err != nil || got != want) || !feasible && !errors.Is(err, ErrRejected) {
			t.Fatalf("%+v\nwith %v: %d, %v", *g, edges, got, err)
		}
	}
	for _, id := range []graph.EdgeID{-1, 1} {
		if _, err := Verify(star(graph.AtMostOne(), 1), []graph.EdgeID{id}); !errors.Is(err, ErrRejected) {
			t.Errorf("edge %d: %v", id, err)
		}
	}
}

func TestARejectionMatchesInBothPackages(t *testing.T) {
	err := (*Certificate)(nil).Check(graph.New(1), nil)
	if !errors.Is(err, ErrRejected) || !errors.Is(err, factor.ErrRejected) {
		t.Errorf("got %v", err)
	}
}
