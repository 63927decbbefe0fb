package dot

import (
	"bytes"
	"context"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

// allocation is the shipped example and a solution that closes Astronomy.
func allocation(t *testing.T) (*graph.Graph, *Solution) {
	source, err := os.ReadFile("../testdata/projects.dot")
	if err != nil {
		t.Fatal(err)
	}
	g, _ := mustRead(t, string(source))
	return g, &Solution{Edges: []graph.EdgeID{1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 15, 18}}
}

func written(t *testing.T, g *graph.Graph, opts Options) string {
	t.Helper()
	var source strings.Builder
	if err := Write(&source, g, opts); err != nil {
		t.Fatal(err)
	}
	return source.String()
}

func TestDrawingShowsTheSolution(t *testing.T) {
	g, solution := allocation(t)
	out, _ := runGraphviz(t, written(t, g, Options{Solution: solution}), "dot", "-Tjson0")
	var picture struct {
		Label   string
		Objects []struct{ Name, Pos, Label, Style string }
		Edges   []struct{ Color, Penwidth string }
	}
	if err := json.Unmarshal([]byte(out), &picture); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(picture.Label, "Weight 33") {
		t.Errorf("the caption is %s", picture.Label)
	}
	columns := map[string]int{}
	for _, o := range picture.Objects {
		x, _, _ := strings.Cut(o.Pos, ",")
		columns[x]++
		if closed := o.Name == "Astronomy"; strings.Contains(o.Style, "dashed") != closed {
			t.Errorf("%s has the style %q", o.Name, o.Style)
		}
		if o.Name == "Robotics" && !strings.Contains(o.Label, "4 ∈ {0, 3–4}") {
			t.Errorf("Robotics has the label %s", o.Label)
		}
	}
	if len(columns) != 2 {
		t.Errorf("the vertices stand at %v", columns)
	}
	strong := slices.DeleteFunc(picture.Edges, func(e struct{ Color, Penwidth string }) bool { return `"`+e.Color+`"` != blue || e.Penwidth == "" })
	if len(strong) != len(solution.Edges) {
		t.Errorf("%d edges stand out, want %d", len(strong), len(solution.Edges))
	}
}

func TestChosenOnly(t *testing.T) {
	g, solution := allocation(t)
	opts := Options{Solution: solution, ChosenOnly: true}
	fromText, _ := runGraphviz(t, written(t, g, opts), "dot", "-Tsvg")
	var rendered strings.Builder
	if err := Render(t.Context(), &rendered, g, SVG, opts); err != nil {
		t.Fatal(err)
	}
	for _, svg := range []string{fromText, rendered.String()} {
		if strokes := strings.Count(svg, `<path fill="none"`); strokes != len(solution.Edges) {
			t.Errorf("%d edges are drawn, want %d", strokes, len(solution.Edges))
		}
	}
}

func TestNamesStayTextInSVG(t *testing.T) {
	names := []string{`say "hi"`, `C:\temp\`, `\N\G`, "R&D <x>", "&nbsp;", "<script>", "]]>", "node", "7b", "%1", "a--b", "日本",
		"\x1b[2J", "x\ny", "\uFFFF", "\xff", " ", "twin", "twin", strings.Repeat("long ", 5000)}
	for _, odd := range []bool{false, true} { // in columns, and laid out freely
		g := graph.New(len(names))
		g.Names = names
		for v := range graph.Vertex(len(names)) {
			g.AddEdge(v, (v+1)%graph.Vertex(len(names)), 2e9)
			g.Groups = append(g.Groups, graph.Group{Name: names[v], Domain: graph.Between(0, 9), Members: []graph.Vertex{v}})
		}
		if odd {
			g.AddEdge(0, 2, 1)
		}
		svg, complaints := runGraphviz(t, written(t, g, Options{Solution: &Solution{Edges: []graph.EdgeID{0}, Caption: `<b>\G`}}), "dot", "-Tsvg")
		var texts []string
		for decoder := xml.NewDecoder(strings.NewReader(svg)); ; {
			token, err := decoder.Token()
			if errors.Is(err, io.EOF) {
				break
			} else if err != nil {
				t.Fatal(err)
			} else if data, ok := token.(xml.CharData); ok {
				texts = append(texts, string(data))
			}
		}
		for _, want := range append(names[:12:12], `<b>\G`) {
			if !slices.Contains(texts, want) {
				t.Errorf("the picture lacks %q", want)
			}
		}
		if nodes := strings.Count(svg, `class="node"`); nodes != len(names) || strings.Contains(complaints, "Error") {
			t.Errorf("%d vertices are drawn; %s", nodes, complaints)
		}
	}
}

// ladder returns a path of n vertices with a chord over every so many, and a
// matching in it.
func ladder(n, chord int) (*graph.Graph, *Solution) {
	g, matching := graph.New(n), &Solution{}
	for v := range graph.Vertex(n - 1) {
		if id := g.AddEdge(v, v+1, graph.Weight(v%3)); v%2 == 0 {
			matching.Edges = append(matching.Edges, id)
		}
		if int(v)+chord < n {
			g.AddEdge(v, v+graph.Vertex(chord), 1)
		}
	}
	return g, matching
}

// stars returns n applicants who each have an edge to three posts, and a solution.
func stars(n int) (*graph.Graph, *Solution) {
	g, solution, posts := graph.New(n), &Solution{}, n/4
	for range posts {
		g.AddVertex("", graph.Quota(2, 4))
	}
	for v := range n {
		solution.Edges = append(solution.Edges, graph.EdgeID(len(g.Edges)))
		for k := range 3 {
			g.AddEdge(graph.Vertex(v), graph.Vertex(n+v*(1+6*k)%posts), 1)
		}
	}
	return g, solution
}

func TestEverySizeGetsALayoutThatFinishes(t *testing.T) {
	for _, c := range []struct {
		n, chord        int // no chord means stars
		columns, hiding bool
	}{
		{20, 2, false, false}, {400, 2, false, false}, {4000, 60, false, false},
		{20, 3, true, false}, {4000, 61, false, false},
		{100, 0, true, false}, {2400, 0, true, true}, {8000, 0, true, true},
	} {
		g, solution := ladder(c.n, c.chord)
		if c.chord == 0 {
			g, solution = stars(c.n)
		}
		d, err := newDrawing(g, Options{Solution: solution}, "")
		if err != nil || (d.columns != nil) != c.columns || d.hiding != c.hiding {
			t.Fatalf("%+v: columns %v, hiding %v, error %v", c, d.columns != nil, d.hiding, err)
		}
		places := map[point]bool{}
		for _, p := range d.at {
			places[p] = true
			if math.IsNaN(p.x+p.y) || p.x < 0 || p.y < 0 || p.x > d.size.x+1 || p.y > d.size.y+1 {
				t.Fatalf("%+v: a vertex lies at %v, outside %v", c, p, d.size)
			}
		}
		if len(places) < len(d.at)*9/10 {
			t.Errorf("%+v: %d vertices share %d places", c, len(d.at), len(places))
		}
		if c.n <= 100 || c.n < 5000 && !testing.Short() {
			svg, complaints := runGraphviz(t, written(t, g, Options{Solution: solution}), "dot", "-Tsvg")
			if nodes := strings.Count(svg, `class="node"`); nodes != g.Order() {
				t.Errorf("%+v: %d vertices are drawn; %s", c, nodes, complaints)
			}
		}
	}
}

func TestRender(t *testing.T) {
	g, solution := allocation(t)
	runGraphviz(t, "", "dot", "-V")
	for _, opts := range []Options{{}, {Plain: true}, {Solution: solution}, {Solution: &Solution{Missing: true, Conflict: []graph.Vertex{0, 5}}}} {
		for _, g := range []*graph.Graph{g, {}} {
			if g.Order() == 0 && opts.Solution != nil {
				opts.Solution = &Solution{}
			}
			var picture bytes.Buffer
			if err := Render(t.Context(), &picture, g, PNG, opts); err != nil {
				t.Fatal(err)
			}
			if size, err := png.DecodeConfig(&picture); err != nil || g.Order() > 0 && size.Width < 500 {
				t.Errorf("%+v: %+v, %v", opts, size, err)
			}
		}
	}
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if err := Render(ended, io.Discard, g, SVG, Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("after cancelling: %v", err)
	}
}

func TestRenderWithoutGraphviz(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if err := Render(t.Context(), io.Discard, graph.New(1), SVG, Options{}); !errors.Is(err, ErrNoGraphviz) {
		t.Error(err)
	}
}

func TestMalformedSolutions(t *testing.T) {
	g, _ := allocation(t)
	for _, s := range []Solution{{Edges: []graph.EdgeID{99}}, {Edges: []graph.EdgeID{1, 1}}, {Conflict: []graph.Vertex{-1}}} {
		if err := Write(io.Discard, g, Options{Solution: &s}); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("%+v: error %v", s, err)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, n := range []int{30_000, 300_000} {
		free, matching := ladder(n, 100)
		bipartite, allocation := stars(n)
		for g, solution := range map[*graph.Graph]*Solution{free: matching, bipartite: allocation} {
			b.Run(fmt.Sprintf("columns=%v/%d", g == bipartite, n), func(b *testing.B) {
				for b.Loop() {
					if err := Write(io.Discard, g, Options{Solution: solution}); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
