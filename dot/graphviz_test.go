package dot

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/outside"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// runGraphviz runs one of Graphviz's programs, or skips the test without it.
func runGraphviz(t *testing.T, stdin, program string, args ...string) (stdout, stderr string) {
	t.Helper()
	outside.Program(t, program)
	var out, complaints strings.Builder
	command := exec.Command(program, args...)
	command.Stdin, command.Stdout, command.Stderr = strings.NewReader(stdin), &out, &complaints
	if err := command.Run(); err != nil {
		t.Fatalf("%s: %v: %s", program, err, complaints.String())
	}
	return out.String(), complaints.String()
}

// listing has Graphviz print what it read: fields end in "~~", items in "@@".
const listing = `
BEG_G { printf("$$") }
N { printf("%s~~%s~~%s@@", $.name, aget($, "upper"), aget($, "required")) }
E { printf("%s~~%s~~%s~~%s@@", $.tail.name, $.head.name, aget($, "utility"), aget($, "weight")) }`

// asGraphvizReads lists each source's vertices in order, and then its edges sorted.
func asGraphvizReads(t *testing.T, sources []string) (listings [][]string) {
	out, complaints := runGraphviz(t, strings.Join(sources, "\n"), "gvpr", "-q", listing)
	for _, items := range strings.Split(out, "$$")[1:] {
		var vertices, edges []string
		for item := range strings.SplitSeq(items, "@@") {
			switch f := strings.Split(item, "~~"); len(f) {
			case 3:
				upper, _ := strconv.Atoi(cmp.Or(f[1], "1"))
				least := strings.Count(f[2], "true")
				vertices = append(vertices, fmt.Sprintf("%q %v", f[0], graph.Between(least, upper)))
			case 4:
				edges = append(edges, fmt.Sprintf("%q -- %q %s", f[0], f[1], cmp.Or(f[2], f[3], "1")))
			}
		}
		slices.Sort(edges)
		listings = append(listings, append(vertices, edges...))
	}
	if len(listings) != len(sources) {
		t.Fatalf("Graphviz refuses\n%s\n%s", sources[len(listings)], complaints)
	}
	return listings
}

func readInPieces(source string, pieceBytes int, limits input.Limits) (*graph.Graph, error) {
	b := input.NewBuilder(limits, nil)
	r := newReader(b, source, "")
	r.pieces.leastBytes = pieceBytes
	err := r.readWhole()
	return b.Graph, err
}

func asWeRead(g *graph.Graph) (listing []string) {
	for v, d := range g.Domains {
		listing = append(listing, fmt.Sprintf("%q %v", g.Name(graph.Vertex(v)), d))
	}
	for _, e := range g.Edges {
		listing = append(listing, fmt.Sprintf("%q -- %q %s", g.Name(e.U), g.Name(e.V), g.FormatWeight(e.Weight)))
	}
	slices.Sort(listing[g.Order():])
	return listing
}

// tricky are sources that gographviz alone would refuse or misread.
var tricky = []string{
	`graph { "a"--b; a:p:n--<b>; "a":"x y"--c }`,
	`graph { a--{b c}--{d e}--f }`,
	`graph { {c b a}--x; {a a}--y; a,a--z }`,
	`graph { subgraph s { node[upper=2]; p; q[upper=3] } {q} r; subgraph s { t } }`,
	`graph { subgraph s {} node[upper=4] subgraph s {a} { subgraph s { node[upper=2] } } subgraph s {b} }`,
	`graph { subgraph s {a} x -- subgraph s {b} -- subgraph s {c} }`,
	`graph { node[upper=3] a node[upper=""] b a[upper=""] }`,
	`strict graph { a--b[weight=2] b--a[weight=7] a--a a--a edge[weight=9] a--b }`,
	`strict graph { a--b[utility=2] a--b[weight=7] c--d[utility=2,weight=3] c--d[utility=""] }`,
	`strict digraph { a->b[weight=2] b->a[weight=7] a->b }`,
	`graph { a--b[key=k,weight=2] b--a[key=k,weight=3] a--b[key=j] a--b edge[key=k] a--b }`,
	`sTrIcT GrApH "G" { NoDe[upper=2] a; eDgE[weight=3] SubGraph { a--b } }`,
	`graph { "P"+"1" + /* c */ "x" -- P1x [weight="1"+"2"; label=<<b>日本</b>>;] [] }`,
	`graph { a,b:p,c [upper=2] {d e} [upper=3] {} -- f {} }`,
	"graph { 7b -- 1.2.3 -- -.5 -- -4. x=1e3 }",
	"# 1 \"file\"\ngraph { a # b\n c // d\n /* e\n */ f }",
	"graph { \"a\\\nb\" -- \"c\\\\\" -- \"d\\\"e\" -- \"f\\ng\" -- \"h\ni\" -- <j<k<l>>m> }",
	`graph { node [upper=2] edge [weight=2] graph [upper=9] a -- b [upper=7] c [weight=4] }`,
	`graph { a -- { edge[weight=5] b -- c } -- d; { edge[weight=6] } e -- f }`,
	`graph { "node" -- "edge" -- nodes -- _ -- true -- Zoë -- "\uFFFD" -- 0 -- 00 -- 0.0 }`,
	`graph { node macro = [upper=2] a }`,
}

func TestReadAgreesWithGraphviz(t *testing.T) {
	sources := slices.Clone(tricky)
	rng := rand.New(rand.NewPCG(1, 2))
	for range 1500 {
		sources = append(sources, randomSource(rng))
	}
	for i, want := range asGraphvizReads(t, sources) {
		for _, pieceBytes := range []int{0, 30, 1e6} {
			g, err := readInPieces(sources[i], pieceBytes, input.Limits{})
			if got := asWeRead(g); err != nil || !slices.Equal(got, want) {
				t.Fatalf("%s\nin pieces of %d: error %v\n got %s\nwant %s", sources[i], pieceBytes, err, got, want)
			}
		}
	}
}

// sourceMaker writes random DOT over few names, so that they meet often.
type sourceMaker struct {
	*rand.Rand
	op     string
	strict bool
}

func randomSource(rng *rand.Rand) string {
	m := sourceMaker{rng, " -- ", rng.IntN(4) == 0}
	head := m.pick("graph", "Graph G", "digraph", `graph "x y"`)
	if head == "digraph" {
		m.op = "->"
	}
	if m.strict {
		head = "strict " + head
	}
	return head + m.body(0)
}

func (m sourceMaker) pick(choices ...string) string { return choices[m.IntN(len(choices))] }

func (m sourceMaker) body(depth int) string {
	s := "{"
	for range m.IntN(8 - 2*depth) {
		switch m.IntN(7) {
		case 0:
			s += m.pick("node", "NODE", "edge", "Edge") + m.attributes()
		case 1:
			s += m.pick("rank=same", "graph[label=x]")
		default:
			s += m.end(depth)
			for range m.IntN(3) {
				s += m.op + m.end(depth)
			}
			s += m.pick("", m.attributes(), m.attributes()+m.attributes())
		}
		s += m.pick(" ", ";", "\n", " /* ; */ ", " // {\n")
	}
	return s + "}"
}

func (m sourceMaker) end(depth int) string {
	if depth < 3 && m.IntN(3) == 0 {
		return m.pick("", "subgraph", "subgraph s", `subgraph "s"`, "subgraph t") + m.body(depth+1)
	}
	vertex := func() string {
		return m.pick("a", `"a"`, "<a>", "b", "c", "d", "e", "ab", `"a"+"b"`, "7", `"x y"`, "é") + m.pick("", "", "", ":p", ":p:n")
	}
	return vertex() + m.pick("", "", "", ","+vertex())
}

func (m sourceMaker) attributes() string {
	s := "["
	for range m.IntN(4) {
		attribute := m.pick("upper=2", "upper=3", `upper=""`, "required=true", "required=false", "weight=-2", `"weight"="0.5"`,
			`weight=""`, "utility=7", `utility=""`, "key=k", "key=j", "color=red")
		if !m.strict || !strings.HasPrefix(attribute, "key") { // Graphviz lets a key break strictness, and we do not
			s += attribute + m.pick(" ", ",", ";")
		}
	}
	return s + "]"
}
