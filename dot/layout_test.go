package dot

import (
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

// shape is a vertex or an edge as Graphviz painted it.
type shape struct {
	names  []string // one for a vertex, two for an edge
	chosen bool
	xy     [][2]float64 // the control points of its outline
	text   bool
}

// painted returns the vertices of an SVG picture, and its edges in the order of painting.
func painted(svg string) (vertices, edges []shape) {
	group := regexp.MustCompile(`(?s)class="(node|edge)">\s*<title>(.*?)</title>(.*?)</g>`)
	outline := regexp.MustCompile(` d="(.*?)"|cx="(.*?)" cy="(.*?)" rx="(.*?)"`)
	float := func(s string) float64 { x, _ := strconv.ParseFloat(s, 64); return x }
	for _, m := range group.FindAllStringSubmatch(svg, -1) {
		s := shape{names: strings.Split(m[2], "&#45;&#45;"), chosen: strings.Contains(m[3], `stroke="#0072b2"`), text: strings.Contains(m[3], "<text")}
		o := outline.FindStringSubmatch(m[3])
		for pair := range strings.FieldsFuncSeq(o[1], func(r rune) bool { return r == ' ' || r == 'M' || r == 'C' }) {
			x, y, _ := strings.Cut(pair, ",")
			s.xy = append(s.xy, [2]float64{float(x), float(y)})
		}
		if x, y, r := float(o[2]), float(o[3]), float(o[4]); s.xy == nil {
			s.xy = [][2]float64{{x - r, y - r}, {x + r, y + r}}
		}
		if m[1] == "node" {
			vertices = append(vertices, s)
		} else {
			edges = append(edges, s)
		}
	}
	return vertices, edges
}

func (s shape) extent(axis int) (low, high float64) {
	low, high = math.Inf(1), math.Inf(-1)
	for _, p := range s.xy {
		low, high = min(low, p[axis]), max(high, p[axis])
	}
	return low, high
}

// passesUnder samples the Bézier curves of an edge.
func (s shape) passesUnder(vertex shape) bool {
	left, right := vertex.extent(0)
	top, bottom := vertex.extent(1)
	if low, high := s.extent(0); high < left || low > right {
		return false
	}
	for c := s.xy; len(c) > 3; c = c[3:] {
		for t, step := 0.0, 1/(1+math.Hypot(c[3][0]-c[0][0], c[3][1]-c[0][1])); t <= 1; t += step {
			at := func(i int) float64 {
				return (1-t)*(1-t)*((1-t)*c[0][i]+3*t*c[1][i]) + t*t*(3*(1-t)*c[2][i]+t*c[3][i])
			}
			if left < at(0) && at(0) < right && top < at(1) && at(1) < bottom {
				return true
			}
		}
	}
	return false
}

func rendered(t *testing.T, g *graph.Graph, solution *Solution) (vertices, edges []shape) {
	t.Helper()
	runGraphviz(t, "", "dot", "-V")
	var svg strings.Builder
	if err := Render(t.Context(), &svg, g, SVG, Options{Solution: solution}); err != nil {
		t.Fatal(err)
	}
	return painted(svg.String())
}

// tangle returns a random multigraph with loops, and a random share of its edges.
func tangle(rng *rand.Rand, n, m, oneIn int) (*graph.Graph, *Solution) {
	g, solution := &graph.Graph{}, &Solution{}
	for v := range n {
		g.AddVertex(fmt.Sprint(strings.Repeat("W", rng.IntN(9)), v), graph.Between(0, 9))
	}
	for range m {
		id := g.AddEdge(graph.Vertex(rng.IntN(n)), graph.Vertex(rng.IntN(n)), graph.Weight(rng.IntN(20)))
		if rng.IntN(oneIn) == 0 {
			solution.Edges = append(solution.Edges, id)
		}
	}
	return g, solution
}

func TestChosenEdgesAreOnTopAndPassUnderNoVertex(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		n, m, oneIn int
		placed      string
	}{
		{6, 30, 2, ""}, {20, 150, 2, ""}, {77, 254, 8, ""}, {150, 500, 3, ""}, {400, 900, 5, ""},
		{12, 30, 2, "in a row"}, {64, 200, 3, "on a grid"}, {90, 200, 3, "at random"}, {400, 500, 5, "on a grid"}, {80, 0, 0, "in columns"},
	} {
		g, solution := tangle(rng, c.n, c.m, c.oneIn)
		g.Positions = map[graph.Vertex]graph.Point{}
		for v := range graph.Vertex(c.n) {
			switch side := graph.Vertex(math.Sqrt(float64(c.n))); c.placed {
			case "in a row":
				g.Positions[v] = graph.Point{X: float64(v)}
			case "on a grid":
				g.Positions[v] = graph.Point{X: float64(v % side), Y: float64(v / side)}
			case "at random":
				g.Positions[v] = graph.Point{X: rng.Float64(), Y: rng.Float64()}
			}
		}
		if c.placed == "in columns" {
			g, solution = stars(c.n)
		}
		vertices, edges := rendered(t, g, solution)
		first := slices.IndexFunc(edges, func(e shape) bool { return e.chosen })
		if len(vertices) != g.Order() || len(edges) != len(g.Edges) || len(edges)-first != len(solution.Edges) {
			t.Fatalf("%+v: %d vertices and %d edges are painted, and the first chosen one is number %d", c, len(vertices), len(edges), first)
		}
		for _, e := range edges[first:] {
			for _, v := range vertices {
				if !slices.Contains(e.names, v.names[0]) && e.passesUnder(v) {
					t.Errorf("%+v: the edge %v passes under %s", c, e.names, v.names[0])
				}
			}
		}
	}
}

func TestPositionsAreKept(t *testing.T) {
	g, _ := mustRead(t, `graph { a [pos="0,0!"]; b [pos="2,0"]; c [pos="2,1,7"]; d [pos="-1e0,1"]; a -- b -- c -- d -- e }`)
	vertices, _ := rendered(t, g, &Solution{Edges: []graph.EdgeID{0}})
	centre := func(v, axis int) float64 {
		low, high := vertices[v].extent(axis)
		return (low + high) / 2
	}
	unit := (centre(1, 0) - centre(0, 0)) / 2
	for v, p := range g.Positions {
		x, y := centre(int(v), 0)-centre(0, 0), centre(0, 1)-centre(int(v), 1)
		if unit < 20 || math.Hypot(x-unit*p.X, y-unit*p.Y) > 1 {
			t.Errorf("%s stands at %v, %v, in units of %v", g.Name(v), x, y, unit)
		}
	}
	if back, _ := mustRead(t, written(t, g, Options{Plain: true})); len(back.Positions) != 4 || back.Positions[3] != (graph.Point{X: -1, Y: 1}) {
		t.Errorf("the positions come back as %v", back.Positions)
	}
	g.Positions = nil
	if back, _ := mustRead(t, written(t, g, Options{})); back.Positions != nil {
		t.Errorf("a layout comes back as the positions %v", back.Positions)
	}
}

func TestPostsKeepTheirLabels(t *testing.T) {
	g, solution := stars(800)
	solution.Edges = append(solution.Edges, 1) // with two places, the posts cannot stand in panels
	vertices, _ := rendered(t, g, solution)
	for _, v := range vertices {
		if number, _ := strconv.Atoi(v.names[0]); v.text != (number > 800) {
			t.Fatalf("%s has a label: %t", v.names[0], v.text)
		}
	}
}
