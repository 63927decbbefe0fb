package graphio

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/brute"
)

var readable = []Format{DOT, JSON, GraphML, DIMACS, PACE, MatrixMarket, CSV, TSV, Columns}

var awkwardNames = []string{
	"", "a", "a", "a (2)", "1", "2", "007", "-5", "1e3", "7b", "node", "from", "to", "Zoë", "日本", " x ", "a b", "a,b", "a;b", "a|b", "a\tb", "a\nb",
	`"`, `say "hi"`, `C:\temp\`, `\\`, `\"`, "=1+2", "'=1", "'", "@x", "#1", "# x", "%1", "%41", "{", "<b>", "&amp;", "cluster_1", "sep=;", "\x1b[2J", "\uFEFF", "\u00a0",
}

func randomInstance(rng *rand.Rand) *graph.Graph {
	g := brute.Random(rng, 1+rng.IntN(12))
	if rng.IntN(4) > 0 {
		for range g.Order() {
			g.Names = append(g.Names, awkwardNames[rng.IntN(len(awkwardNames))])
		}
	}
	if rng.IntN(8) == 0 {
		g.Domains[0] = graph.Domain{}
		g.Groups = append(g.Groups, graph.Group{Domain: graph.Exactly(0)})
	}
	for i := range g.Groups {
		g.Groups[i].Name = awkwardNames[rng.IntN(len(awkwardNames))]
	}
	g.Decimals = []int{0, 0, 1, 3, 30}[rng.IntN(5)]
	inSteps := func(d *graph.Domain) {
		if rng.IntN(6) == 0 {
			parity := []graph.Domain{graph.Odd(), graph.Even()}[rng.IntN(2)]
			*d = parity.Within(rng.IntN(3), []int{6, 5000, graph.Unbounded}[rng.IntN(3)])
		}
	}
	for v := range g.Domains {
		inSteps(&g.Domains[v])
	}
	for i := range g.Groups {
		inSteps(&g.Groups[i].Domain)
	}
	return g
}

// withCapacities gives the edges some of the capacities, as far as g stays valid.
func withCapacities(rng *rand.Rand, g *graph.Graph, capacities ...int) *graph.Graph {
	for _, id := range g.EdgeIDs() {
		g.SetCapacity(id, capacities[rng.IntN(len(capacities))])
		if g.Validate() != nil {
			g.SetCapacity(id, 1)
		}
	}
	return g
}

func writeText(t testing.TB, g *graph.Graph, format Format) (content string, notes []string) {
	t.Helper()
	var b strings.Builder
	written, err := Write(&b, g, format, WriteOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return b.String(), texts(slices.DeleteFunc(written, func(n Note) bool { return n.Warning }))
}

// same reports whether two graphs agree in everything, the order included.
func same(a, b *graph.Graph) bool {
	return slices.Equal(a.Domains, b.Domains) && describe(a) == describe(b) &&
		slices.EqualFunc(a.Edges, b.Edges, func(x, y graph.Edge) bool { return x.U == y.U && x.V == y.V }) &&
		slices.EqualFunc(a.Groups, b.Groups, func(x, y graph.Group) bool { return slices.Equal(x.Members, y.Members) })
}

// unordered describes a graph apart from the order of its vertices, and of each
// edge's ends if need be.
func unordered(g *graph.Graph, undirected bool) (parts []string) {
	copied := *g
	copied.Edges = slices.Clone(g.Edges)
	for i, e := range g.Edges {
		if undirected {
			copied.Edges[i].U, copied.Edges[i].V = min(e.U, e.V), max(e.U, e.V)
		}
		parts = append(parts, fmt.Sprintf("%d %q %q %s", i, g.Name(copied.Edges[i].U), g.Name(copied.Edges[i].V), g.FormatWeight(e.Weight)))
		if capacity := g.Capacity(graph.EdgeID(i)); capacity != 1 {
			parts[i] += fmt.Sprint(" up to ", capacity)
		}
	}
	for v, d := range g.Domains {
		parts = append(parts, fmt.Sprintf("%q %v", g.Name(graph.Vertex(v)), d))
	}
	for i, group := range g.Groups {
		parts = append(parts, fmt.Sprintf("group %d %q %v", i, group.Name, group.Domain))
		for k, v := range group.Members {
			parts = append(parts, fmt.Sprintf("group %d member %d %q", i, k, g.Name(v)))
		}
	}
	slices.Sort(parts)
	return parts
}

// checkRoundTrips requires of every format that g reads back the same, unless a
// note says that something was lost.
func checkRoundTrips(t *testing.T, g *graph.Graph) {
	t.Helper()
	for _, format := range readable {
		if g.HasCapacities() && (format == PACE || format == MatrixMarket) {
			if _, err := Write(io.Discard, g, format, WriteOptions{}); !errors.Is(err, errors.ErrUnsupported) {
				t.Fatalf("%s takes capacities: %v", format, err)
			}
			continue
		}
		content, notes := writeText(t, g, format)
		back, _, err := readText("g", content, ReadOptions{})
		if err != nil {
			t.Fatalf("%s: %v\n%s", format, err, content)
		}
		var kept bool
		switch format {
		case DOT, JSON, DIMACS:
			kept = same(g, back) && notes == nil
		case GraphML:
			kept = same(g, back) == (notes == nil)
		case PACE, MatrixMarket:
			kept = slices.Equal(unordered(g, true), unordered(back, true)) == (notes == nil)
		default:
			kept = slices.Equal(unordered(g, false), unordered(back, false)) == (notes == nil)
			quotas, notes := writeText(t, g, Quotas)
			back, _, err = readWithQuotas(content, quotas)
			if err != nil || notes == nil && !slices.Equal(unordered(g, false), unordered(back, false)) {
				t.Fatalf("%s with quotas: %v\n%s\n%s", format, err, content, quotas)
			}
		}
		if !kept {
			t.Fatalf("%s, with the notes %q:\n%s\nwas %s\nis  %s", format, notes, content, describe(g), describe(back))
		}
	}
	for _, opts := range []dot.Options{{}, {Solution: &dot.Solution{Edges: g.EdgeIDs()[:len(g.Edges)/2]}, ChosenOnly: true}} {
		var drawing strings.Builder
		err := dot.Write(&drawing, g, opts)
		back, notes, readErr := readText("g", drawing.String(), ReadOptions{Simple: new(false)})
		err = cmp.Or(err, readErr)
		if err != nil || len(notes) != min(len(lookalikeNote(back.Names)), 1) || !same(g, back) {
			t.Fatalf("the drawing of %s: %v, %q\n%s", describe(g), err, notes, drawing.String())
		}
	}
}

func TestRoundTrips(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	checkRoundTrips(t, &graph.Graph{})
	for range 300 {
		checkRoundTrips(t, randomInstance(rng))
		checkRoundTrips(t, withCapacities(rng, randomInstance(rng), 0, 1, 2, 1000, graph.Unbounded))
	}
}

// FuzzRead reads anything in any format. What is accepted must survive every format.
func FuzzRead(f *testing.F) {
	for _, s := range samples {
		f.Add(s.content, uint8(len(readable)))
	}
	for _, fault := range faults {
		f.Add(fault.content, uint8(slices.Index(readable, FormatOf(fault.name))))
	}
	f.Add("p edge 2 2\nu 2 inf\ne 1 2\ne 2 2\nu 1 0\ng odd 3-9 1 2\n", uint8(len(readable)))
	f.Add(`{"version": 2, "edges": [{"from": "a", "to": "b", "capacity": 3}]}`, uint8(len(readable)))
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		opts := ReadOptions{Limits: Limits{Bytes: 1e5, Vertices: 300, Edges: 300}}
		if int(choice) < len(readable) {
			opts.Format = readable[choice]
		}
		g, _, err := readText("g", content, opts)
		if err == nil {
			checkRoundTrips(t, g)
		} else if !errors.Is(err, graph.ErrInvalid) {
			t.Fatal(err)
		}
	})
}

// FuzzNumbered checks the fast path against the general one, which a blank at the
// start of each line forces.
func FuzzNumbered(f *testing.F) {
	f.Add("e 1 2 3\ne 9 1 -123456789012\r\ne 2 2\n")
	f.Add("e 1 2 3\ne 1 3 4\ne 2 3 5\ne 000002 4\ne 000003 4\ne 2 5\n")
	f.Add("d 1 0,2\nd 2 0,2\nd 3 1\nd 4 0,2\r\nd 5 1\nd 1 1")
	f.Add("e 1 2 1000000000001\ne 01 2 -\ne 1 2 3.5")
	f.Fuzz(func(t *testing.T, lines string) {
		if strings.Contains(lines, namePrefix) {
			return
		}
		read := func(lines string) (*graph.Graph, error) {
			content := "p edge 9 " + strconv.Itoa(9*longRun+strings.Count(lines, "e")) + "\n" + strings.Repeat("e 1 1\n", 9*longRun) + lines
			r := newReader(ReadOptions{Threads: 1})
			return r.Graph, cmp.Or(r.readNumbered(strings.NewReader(content), 1000+int64(len(content))), r.Finish())
		}
		fast, fastErr := read(lines)
		slow, slowErr := read(" " + strings.NewReplacer("\ne", "\n e", "\nd", "\n d").Replace(lines))
		if (fastErr == nil) != (slowErr == nil) || fastErr == nil && !reflect.DeepEqual(fast, slow) {
			t.Fatal(fast, fastErr, slow, slowErr)
		}
	})
}

func FuzzQuotas(f *testing.F) {
	for _, s := range quotaSamples {
		f.Add(s.content)
	}
	f.Fuzz(func(t *testing.T, quotas string) {
		if g, _, err := readWithQuotas("from,to\nann,Lab\nann,Gym\n", quotas); err == nil {
			checkRoundTrips(t, g)
		}
	})
}

type fullDisk struct{}

func (fullDisk) Write([]byte) (int, error) { return 0, io.ErrShortWrite }

func TestWritersReportAFullDisk(t *testing.T) {
	for _, format := range append(slices.Clone(readable), Quotas, LP) {
		if _, err := Write(fullDisk{}, graph.New(2), format, WriteOptions{}); !errors.Is(err, io.ErrShortWrite) {
			t.Errorf("%s: error %v", format, err)
		}
	}
}

// BenchmarkFormats shows whether time and memory are linear: compare the two sizes.
func BenchmarkFormats(b *testing.B) {
	for _, format := range append(slices.Clone(readable), LP) {
		for _, m := range []int{100_000, 1_000_000} {
			rng, g := rand.New(rand.NewPCG(1, 1)), &graph.Graph{}
			for v := range m / 5 {
				g.AddVertex("v"+strconv.Itoa(v), graph.Quota(1+v%2, 1+v%2*3))
			}
			for i := range m {
				g.AddEdge(graph.Vertex(i/5), graph.Vertex(rng.IntN(m/5)), graph.Weight(rng.IntN(1e6)))
			}
			content, _ := writeText(b, g, format)
			measure := func(verb string, run func() error) {
				b.Run(fmt.Sprintf("%s/%s/%d", verb, format, m), func(b *testing.B) {
					b.ReportAllocs()
					for b.Loop() {
						if err := run(); err != nil {
							b.Fatal(err)
						}
					}
				})
			}
			measure("write", func() error { _, err := Write(io.Discard, g, format, WriteOptions{}); return err })
			if format != LP {
				measure("read", func() error { _, _, err := readText("g", content, ReadOptions{}); return err })
			}
		}
	}
}
