// Package generate makes instances: seeded random families for tests and
// benchmarks, and the constructions of Arulselvan, Cseh, Groß, Manlove and
// Matuschke, "Matchings with lower quotas: Algorithms and complexity".
//
// The same family and parameters always give the same instance.
package generate

import (
	"fmt"
	"hash/fnv"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/graph"
)

// Kind says what makes a family worth solving.
type Kind int

// The kinds of family.
const (
	Hard         Kind = iota // NP-hard, and far too wide for tree decompositions
	Narrow                   // NP-hard, but of small treewidth
	Polynomial               // a matching, factor or flow problem
	Construction             // from one of the paper's proofs
)

// MaxEdges is the most edges that an instance is made with.
const MaxEdges = 100_000_000

// Params picks one instance of a family.
type Params struct {
	// Size is the number of applicants in an allocation, else of vertices. For a
	// reduction it is the order of the random graph that stands in for From.
	Size int
	Seed uint64
	// K is the family's own parameter, if it has one. 0 picks a default.
	K int
	// From is the input of a reduction, and must be valid.
	From *graph.Graph
}

// Family is a distribution of instances, or a reduction.
type Family struct {
	Name    string
	Kind    Kind
	Summary string
	// K says what [Params.K] means to this family, or is empty if nothing.
	K string

	// Exactly one of make and reduce is set.
	make   func(rng *rand.Rand, p Params) *graph.Graph
	reduce func(from *graph.Graph, k int) (*graph.Graph, error)
	// edges is roughly the most edges that make gives.
	edges func(p Params) float64
}

// IsReduction reports whether the family can be made from a given graph.
func (f Family) IsReduction() bool { return f.reduce != nil }

// Families lists every family.
func Families() []Family {
	return slices.Concat(allocations(), randomGraphs(), shaped(), meshesAndNetworks(), constructions())
}

// Catalogue describes the families by kind, for a help text.
func Catalogue() string {
	var b strings.Builder
	for kind, heading := range [...]string{
		Hard: "NP-hard and wide", Narrow: "NP-hard and narrow", Polynomial: "Polynomial", Construction: "The paper's constructions",
	} {
		fmt.Fprintf(&b, "\n%s:\n\n", heading)
		for _, f := range Families() {
			if f.Kind != Kind(kind) {
				continue
			}
			fmt.Fprintf(&b, "  %-17s %s\n", f.Name, f.Summary)
			if f.K != "" {
				fmt.Fprintf(&b, "  %-17s -k: %s\n", "", f.K)
			}
		}
	}
	return b.String()[1:]
}

// ParamsError says that a family is unknown, or does not take the parameters.
// Any other error of [Make] is about [Params.From].
type ParamsError string

func (e ParamsError) Error() string { return string(e) }

func badParams(format string, args ...any) error { return ParamsError(fmt.Sprintf(format, args...)) }

func find(name string) (Family, error) {
	var names []string
	for _, f := range Families() {
		if f.Name == name {
			return f, nil
		}
		names = append(names, f.Name)
	}
	return Family{}, badParams("there is no family %q; choose one of %s", name, strings.Join(names, ", "))
}

// Make returns the instance of the named family that p picks.
func Make(name string, p Params) (*graph.Graph, error) {
	f, err := find(name)
	switch {
	case err != nil:
		return nil, err
	case p.From != nil && !f.IsReduction():
		return nil, badParams("%s is not made from a given graph", name)
	case p.K != 0 && f.K == "":
		return nil, badParams("%s has no parameter k", name)
	case p.K < 0:
		return nil, badParams("%s: k is %d, but must be positive", name, p.K)
	case p.From != nil:
		g, err := f.reduce(p.From, p.K)
		if err == nil && len(p.From.Names) > 0 {
			nameAfter(g, p.From)
		}
		return g, err
	case p.Size < 1:
		return nil, badParams("%s: the size is %d, but must be positive", name, p.Size)
	}
	if err := checkEdges(f.edges(p)); err != nil {
		return nil, badParams("%v", err)
	}
	stream := fnv.New64a()
	_, _ = stream.Write([]byte(name)) // a hash never fails
	rng := rand.New(rand.NewPCG(p.Seed, stream.Sum64()+uint64(p.Size)))
	if f.IsReduction() {
		return f.reduce(cubicGraph(rng, p.Size), p.K)
	}
	return f.make(rng, p), nil
}

// Must is [Make] for tests, and panics on an error.
func Must(name string, size int, seed uint64) *graph.Graph {
	g, err := Make(name, Params{Size: size, Seed: seed})
	if err != nil {
		panic(err)
	}
	return g
}

func checkEdges(edges float64) error {
	if edges > MaxEdges {
		return fmt.Errorf("the instance would have about %.3g edges, past the limit of %d", edges, MaxEdges)
	}
	return nil
}

func linear(perUnit float64) func(Params) float64 {
	return func(p Params) float64 { return perUnit * float64(p.Size) }
}

func quadratic(perPair float64) func(Params) float64 {
	return func(p Params) float64 { return perPair * float64(p.Size) * float64(p.Size) }
}

// between draws from lo to hi, both included.
func between(rng *rand.Rand, lo, hi int) int { return lo + rng.IntN(hi-lo+1) }

// upTo returns a source of weights from 1 to most.
func upTo(rng *rand.Rand, most int) func() graph.Weight {
	return func() graph.Weight { return graph.Weight(between(rng, 1, most)) }
}

// oneOf returns a source that draws evenly from the domains.
func oneOf(rng *rand.Rand, domains ...graph.Domain) func() graph.Domain {
	return func() graph.Domain { return domains[rng.IntN(len(domains))] }
}

func always(d graph.Domain) func() graph.Domain { return func() graph.Domain { return d } }

// vertices returns a graph of n vertices without edges.
func vertices(n int, domain func() graph.Domain) *graph.Graph {
	g := &graph.Graph{Domains: make([]graph.Domain, n)}
	for v := range g.Domains {
		g.Domains[v] = domain()
	}
	return g
}
