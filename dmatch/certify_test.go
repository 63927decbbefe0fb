package dmatch

import (
	"context"
	"encoding/json"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/dmatch/internal/prover"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

// checkClaim checks whatever a certificate claims.
func checkClaim(c *Certificate, inst Instance, chosen choice) error {
	if c.Status() == Feasible {
		return c.CheckBound(inst.Graph)
	}
	inst.Minimize = c.Minimize()
	if err := inst.validate(); err != nil {
		return err
	}
	return c.check(inst, chosen)
}

// isTrue holds what a certificate claims against brute force.
func isTrue(c *Certificate, inst Instance, chosen choice) bool {
	inst.Minimize = c.Minimize()
	bound, isBound := c.Bound()
	if isBound {
		inst.Objectives = c.Objectives()
	}
	o := newOracle(inst)
	switch {
	case c.Status() == Infeasible || len(o.solutions) == 0:
		return len(o.solutions) == 0 && c.Status() != Optimal
	case isBound:
		return o.respects(bound)
	}
	return o.isOptimum(brute.Uses(inst.Graph, chosen.Edges, chosen.Times))
}

func encode(t testing.TB, c *Certificate) []byte {
	t.Helper()
	data, err := json.Marshal(c)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// teamsAndQuotas returns a small instance that prices alone seldom settle.
func teamsAndQuotas(rng *rand.Rand) *graph.Graph {
	g := graph.New(6 + rng.IntN(3))
	for v := range g.Domains {
		k := 2 + rng.IntN(2)
		g.Domains[v] = []graph.Domain{graph.AtMostOne(), graph.Quota(k, k), graph.Quota(k, k+1), graph.Exactly(k - 1), graph.Between(0, 2)}[rng.IntN(5)]
	}
	for range 12 {
		ends := rng.Perm(g.Order())
		g.AddEdge(graph.Vertex(ends[0]), graph.Vertex(ends[1]), graph.Weight(rng.IntN(12)))
	}
	if rng.IntN(2) == 0 {
		g.Groups = []graph.Group{{Domain: graph.Between(0, 3+rng.IntN(3)), Members: []graph.Vertex{0, 1, 2}}}
	}
	return g
}

// everyCertificate returns what Solve gives, and what it would for a larger instance: a
// derivation without elimination, cases, and a bound.
func everyCertificate(t testing.TB, inst Instance) (sol Solution, all []*Certificate) {
	t.Helper()
	sol, err := Solve(t.Context(), inst, Options{Certificate: true, Threads: 1})
	if err != nil || sol.Certificate.Status() != sol.Status {
		t.Fatalf("%+v\nis %v with %+v: %v", *inst.Graph, sol.Status, sol.Certificate, err)
	}
	all = []*Certificate{sol.Certificate}
	cl := claim{Instance: inst.summed(inst.order(), inst.Tiebreaks, inst.worstGain(sol.choice())), threads: 1}
	if sol.Found() {
		cl.gains = cl.Instance.gains(sol.choice())
	} else {
		cl.Tiebreaks = nil
	}
	add := func(part certifiedPart) {
		file := sol.Certificate.file
		file.Parts = []certifiedPart{part}
		file.Version = file.neededVersion()
		all = append(all, &Certificate{file})
	}
	g, objectives := derivable(cl.Instance, cl.gains)
	steps, err := prover.Prove(t.Context(), g, objectives, prover.Options{Memory: 1 << 30, NoElimination: true})
	if err != nil {
		t.Fatalf("%+v\nwith %v: %v", *g, objectives, err)
	}
	add(certifiedPart{Derivation: steps})
	s, _ := newSolver(inst, Options{})
	var byCases certifiedPart
	if err := s.proveByCases(t.Context(), cl, 0, &byCases); err != nil {
		t.Fatalf("%+v\nby cases: %v", *inst.Graph, err)
	}
	add(byCases)
	if part, ok := withTies(t, cl.Instance); ok {
		add(part)
	}
	early, err := Solve(t.Context(), inst, Options{Certificate: true, Algorithm: Search, WorkLimit: 1, Threads: 1})
	if err != nil {
		t.Fatal(err)
	}
	if early.Certificate.Status() == Feasible {
		all = append(all, early.Certificate)
	}
	return sol, all
}

// withTies returns a part as version 2 had it, with a proof for each tiebreak, if they fold.
func withTies(t testing.TB, inst Instance) (part certifiedPart, ok bool) {
	t.Helper()
	g, opts := inst.Graph, factor.Options{Minimize: inst.Minimize}
	best, err := factor.Solve(t.Context(), g, opts)
	part.Proof = best.Certificate
	for _, weights := range inst.Tiebreaks {
		scale := roughBound(reweighed(g, weights), 1) + roughBound(reweighed(g, weights), -1) + 1
		g = foldIn(g, weights)
		if g == nil || err != nil {
			return part, false
		}
		best, err = factor.Solve(t.Context(), g, opts)
		part.Ties = append(part.Ties, tieProof{scale, best.Certificate})
	}
	return part, err == nil && part.Ties != nil
}

var (
	numberPattern = regexp.MustCompile(`-?\d+`)
	stepPattern   = regexp.MustCompile(`\["\w+"[^\]]*\],|,\["\w+"[^\]]*\]|\{"split":[^}]*\},`)
)

// mutate changes the certificate, the instance or the solution.
func mutate(rng *rand.Rand, data []byte, inst Instance, chosen choice) ([]byte, Instance, choice) {
	g := *inst.Graph
	g.Edges, g.Domains, inst.Graph = slices.Clone(g.Edges), slices.Clone(g.Domains), &g
	replace := func(pattern *regexp.Regexp, by func(string) string) {
		if found := pattern.FindAllIndex(data, -1); found != nil {
			at := found[rng.IntN(len(found))]
			data = slices.Concat(data[:at[0]], []byte(by(string(data[at[0]:at[1]]))), data[at[1]:])
		}
	}
	for again := true; again; again = rng.IntN(2) == 0 {
		switch id := rng.IntN(len(g.Edges)); rng.IntN(9) {
		case 0, 1:
			replace(numberPattern, func(old string) string {
				x, _ := strconv.ParseInt(old, 10, 64)
				return strconv.FormatInt([]int64{x + 1, x - 1, -x, 0, 2 * x, x + 1, 1 << 61, math.MinInt64}[rng.IntN(8)], 10)
			})
		case 2:
			replace(stepPattern, func(old string) string { return strings.Repeat(old, 2*rng.IntN(2)) })
		case 3, 4:
			g.Edges[id].Weight = min(max(g.Edges[id].Weight+graph.Weight(rng.IntN(9)-4), -graph.MaxWeight), graph.MaxWeight)
		case 5:
			g.Domains[g.Edges[id].U] = brute.RandomDomain(rng, 4)
		case 6:
			if last := len(inst.Tiebreaks) - 1; last >= 0 {
				inst.Tiebreaks = append(inst.Tiebreaks[:last:last], slices.Clone(inst.Tiebreaks[last]))
				inst.Tiebreaks[last][id] += graph.Weight(rng.IntN(9) - 4)
			}
		case 7:
			g.Capacities = slices.Clone(g.Capacities)
			g.SetCapacity(graph.EdgeID(id), rng.IntN(4))
		default:
			var fewer choice
			for id, times := range chosen.All() {
				fewer.Add(id, times-rng.IntN(3)/2)
			}
			chosen = fewer
		}
	}
	return data, inst, chosen
}

func TestBothCheckersAcceptEveryCertificateAndNothingFalse(t *testing.T) {
	rng, seen := rand.New(rand.NewPCG(13, 13)), map[string]int{}
	wanted := []string{"branch", "blocks", "prices", "fix", "divide", "eliminate", "split", "ties", "bound",
		"barrier", "oddSets",
		"times", "kept", "unmet", "objectives", "bottleneck", "teeth", "scale", "penalty"}
	for round := range 800 {
		g := brute.Random(rng, 9)
		if round%2 == 0 {
			g = teamsAndQuotas(rng)
		}
		inst := randomSample(rng, g, rng.IntN(2)*rng.IntN(3), rng.IntN(4) == 0).Instance
		if round >= 450 {
			inst = randomQuestion(rng)
			g = inst.Graph
		}
		sol, all := everyCertificate(t, inst)
		for _, c := range all {
			data := encode(t, c)
			if err := checkClaim(reread(t, c), inst, sol.choice()); err != nil ||
				!refAccepts(data, inst, sol.choice()) || !isTrue(c, inst, sol.choice()) {
				t.Fatalf("%+v\nwith %v and %s: %v", *g, inst.Tiebreaks, data, err)
			}
			for _, word := range wanted {
				seen[word] += min(1, strings.Count(string(data), `"`+word+`"`))
			}
			for range 12 {
				data, inst, edges := mutate(rng, data, inst, sol.choice())
				var c Certificate
				if json.Unmarshal(data, &c) != nil {
					continue
				}
				err := checkClaim(&c, inst, edges)
				if err != nil && !errors.Is(err, ErrRejected) || (err == nil) != refAccepts(data, inst, edges) || err == nil && !isTrue(&c, inst, edges) {
					t.Fatalf("%+v\nwith %v, %v and %s: %v", *inst.Graph, inst.Tiebreaks, edges, data, err)
				}
				seen[strconv.FormatBool(err == nil)]++
			}
		}
	}
	for _, word := range append(wanted, "true", "false") {
		if seen[word] < 5 {
			t.Errorf("too few of %s: %v", word, seen)
		}
	}
}

// seated returns people who must each take one of a few tables for exactly three.
func seated(rng *rand.Rand, people int) *graph.Graph {
	g := &graph.Graph{Domains: slices.Repeat([]graph.Domain{graph.Quota(3, 3)}, people/2)}
	for range people {
		v := g.AddVertex("", graph.Exactly(1))
		for _, table := range rng.Perm(people / 2)[:8] {
			g.AddEdge(v, graph.Vertex(table), 1)
		}
	}
	return g
}

// triangles returns many odd cycles in one wide component, with a hub that has a gap.
func triangles(rng *rand.Rand, count int) *graph.Graph {
	g := graph.New(3 * count)
	for v := range graph.Vertex(3 * count) {
		g.AddEdge(v, v/3*3+(v+1)%3, 100)
		for range 3 {
			g.AddEdge(v, graph.Vertex(rng.IntN(3*count)), graph.Weight(1+rng.IntN(20)))
		}
	}
	hub := g.AddVertex("", graph.Quota(3, 4))
	for v, w := range []graph.Weight{500, 500, -600, -600} {
		g.AddEdge(hub, graph.Vertex(3*v), w)
	}
	return g
}

func TestWhatPricesCannotSeeIsStillCertified(t *testing.T) {
	rng := rand.New(rand.NewPCG(14, 14))
	for word, g := range map[string]*graph.Graph{"divide": seated(rng, 100), "split": triangles(rng, 60)} {
		sol := mustSolve(t.Context(), t, Instance{Graph: g}, Options{Certificate: true, WorkLimit: 20e9})
		if err := sol.Certificate.Check(g, sol.Edges); err != nil || !strings.Contains(string(encode(t, sol.Certificate)), word) {
			t.Errorf("%s: %v, and %v", word, sol.Status, err)
		}
	}
}

func TestAnEndedRunCertifiesABoundAndNoOptimum(t *testing.T) {
	g := triangles(rand.New(rand.NewPCG(15, 15)), 30)
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	sol := mustSolve(ctx, t, Instance{Graph: g}, Options{Certificate: true})
	best := mustSolve(t.Context(), t, Instance{Graph: g}, Options{})
	if bound, ok := sol.Certificate.Bound(); !ok || bound < best.Weight || sol.Certificate.CheckBound(g) != nil {
		t.Errorf("the bound %d for the optimum %d: %v", bound, best.Weight, sol.Certificate.CheckBound(g))
	}
	if err := sol.Certificate.Check(g, best.Edges); !errors.Is(err, ErrRejected) {
		t.Errorf("taken for an optimum: %v", err)
	}
}

func TestCertifyProvesJustTheOptimalSolutions(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 16))
	for range 300 {
		s := randomSample(rng, teamsAndQuotas(rng), rng.IntN(2), false)
		edges := mustSolve(t.Context(), t, Instance{Graph: s.Graph, Minimize: rng.IntN(3) == 0}, Options{}).Edges
		c, err := Certify(t.Context(), s.Instance, edges, Options{})
		optimal := s.best != nil && slices.Equal(s.best, s.gains(edges))
		if optimal && c.CheckInstance(s.Instance, edges) != nil || !optimal && !errors.Is(err, ErrRejected) {
			t.Fatalf("%+v\nwith %v, optimal %t: %v", *s.Graph, edges, optimal, err)
		}
	}
}

func FuzzCertificate(f *testing.F) {
	instance := func(seed uint8) Instance {
		rng := rand.New(rand.NewPCG(uint64(seed), 17))
		return randomSample(rng, teamsAndQuotas(rng), int(seed%2), false).Instance
	}
	for seed := range uint8(12) {
		_, all := everyCertificate(f, instance(seed))
		for _, c := range all {
			f.Add(encode(f, c), seed, uint8(0))
		}
	}
	kept, err := os.ReadFile("../testdata/certificate-v2.json")
	if err != nil {
		f.Fatal(err)
	}
	f.Add(kept, uint8(0), uint8(0))
	f.Fuzz(func(t *testing.T, data []byte, seed, bonus uint8) {
		var c Certificate
		if json.Unmarshal(data, &c) != nil {
			return
		}
		inst := instance(seed)
		edges := mustSolve(t.Context(), t, inst, Options{Threads: 1}).choice()
		inst.Graph.Edges[bonus%12].Weight += graph.Weight(bonus / 12)
		if err := checkClaim(&c, inst, edges); err == nil && !isTrue(&c, inst, edges) || err != nil && !errors.Is(err, ErrRejected) {
			t.Errorf("%+v\nwith %v: %v", *inst.Graph, edges, err)
		}
	})
}
