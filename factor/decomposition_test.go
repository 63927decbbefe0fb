package factor_test

import (
	"context"
	"errors"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

// vertexSet is a set of the vertices of a small graph.
type vertexSet uint

func setOfVertices(lists ...[]graph.Vertex) (set vertexSet) {
	for _, v := range slices.Concat(lists...) {
		set |= 1 << v
	}
	return set
}

// matchingTable knows the largest matching within every set of vertices.
type matchingTable struct {
	all        vertexSet
	neighbours []vertexSet
	largest    []int
}

func tabulateMatchings(g *graph.Graph) matchingTable {
	m := matchingTable{1<<g.Order() - 1, make([]vertexSet, g.Order()), make([]int, 1<<g.Order())}
	for id, e := range g.Edges {
		if g.Capacity(graph.EdgeID(id)) > 0 && e.U != e.V {
			m.neighbours[e.U] |= 1 << e.V
			m.neighbours[e.V] |= 1 << e.U
		}
	}
	for set := vertexSet(1); set <= m.all; set++ {
		u, rest := bits.TrailingZeros(uint(set)), set&(set-1)
		m.largest[set] = m.largest[rest]
		for others := rest & m.neighbours[u]; others != 0; others &= others - 1 {
			m.largest[set] = max(m.largest[set], 1+m.largest[rest&^(others&-others)])
		}
	}
	return m
}

// missable returns the vertices that some largest matching misses.
func (m matchingTable) missable() (set vertexSet) {
	for v := range m.neighbours {
		if m.largest[m.all&^(1<<v)] == m.largest[m.all] {
			set |= 1 << v
		}
	}
	return set
}

func (m matchingTable) around(set vertexSet) (near vertexSet) {
	for v, others := range m.neighbours {
		if set>>v&1 == 1 {
			near |= others
		}
	}
	return near
}

// isConnected reports whether a set is connected by the edges that pass a test.
func (m matchingTable) isConnected(set vertexSet, counts func(ends vertexSet) bool) bool {
	reached := set & -set
	for range m.neighbours {
		for u, others := range m.neighbours {
			for v := range m.neighbours {
				if reached>>u&1 == 1 && (others&set)>>v&1 == 1 && counts(1<<u|1<<v) {
					reached |= 1 << v
				}
			}
		}
	}
	return reached == set
}

func (m matchingTable) isLargest(g *graph.Graph, matching []graph.EdgeID) bool {
	var ends vertexSet
	for _, id := range matching {
		if g.Capacity(id) > 0 {
			ends |= 1<<g.Edges[id].U | 1<<g.Edges[id].V
		}
	}
	return len(matching) == m.largest[m.all] && bits.OnesCount(uint(ends)) == 2*len(matching)
}

// withSomeAbsent gives a few edges the capacity 0, and a few a large one.
func withSomeAbsent(rng *rand.Rand, g *graph.Graph) *graph.Graph {
	for range rng.IntN(4) {
		g.SetCapacity(graph.EdgeID(rng.IntN(len(g.Edges)+1)), 5*rng.IntN(2))
	}
	return g
}

func TestGallaiEdmondsMeetsItsDefinition(t *testing.T) {
	rng := rand.New(rand.NewPCG(16, 1))
	for range trial.Rounds(4000) {
		n := 1 + rng.IntN(12)
		g := withSomeAbsent(rng, trial.Random(rng, n, rng.IntN(3*n)))
		parts, err := factor.GallaiEdmonds(t.Context(), g)
		m := tabulateMatchings(g)
		d := m.missable()
		right := err == nil && m.isLargest(g, parts.Matching) && setOfVertices(parts.Deficient...) == d
		right = right && setOfVertices(parts.Adjacent) == m.around(d)&^d
		right = right && setOfVertices(parts.Covered) == m.all&^d&^m.around(d)
		for _, component := range parts.Deficient {
			set := setOfVertices(component)
			right = right && m.around(set)&d&^set == 0 && m.isConnected(set, func(vertexSet) bool { return true })
		}
		if !right {
			t.Fatalf("got %+v, %v\n%s", parts, err, trial.Brief(g))
		}
	}
}

func TestBipartiteDecompositionsMeetTheirDefinitions(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 1))
	for range trial.Rounds(4000) {
		n, side := 2+rng.IntN(11), rng.IntN(2)
		g := withSomeAbsent(rng, trial.RandomFlow(rng, n, rng.IntN(3*n)))
		parts, err := factor.DulmageMendelsohn(t.Context(), g, func(v graph.Vertex) bool { return int(v)%2 == side })
		m := tabulateMatchings(g)
		d, rows, mates := m.missable(), m.all&(0x5555<<side), g.Mates(parts.Matching)
		right := err == nil && m.isLargest(g, parts.Matching)
		right = right && setOfVertices(parts.Wide.Columns) == d&^rows && setOfVertices(parts.Wide.Rows) == m.around(d&^rows)
		right = right && setOfVertices(parts.Tall.Rows) == d&rows && setOfVertices(parts.Tall.Columns) == m.around(d&rows)
		var earlier vertexSet
		for _, block := range slices.Concat([]factor.Block{parts.Wide}, parts.Square, []factor.Block{parts.Tall}) {
			set := setOfVertices(block.Rows, block.Columns)
			right = right && setOfVertices(block.Rows) == set&rows && (set|m.around(set&rows))&earlier == 0
			earlier |= set
		}
		isInSome := func(ends vertexSet) bool { return m.largest[m.all&^ends] == m.largest[m.all]-1 }
		for _, block := range parts.Square {
			isMate := func(row, column graph.Vertex) bool { return mates[row] == column }
			right = right && slices.EqualFunc(block.Rows, block.Columns, isMate)
			right = right && m.isConnected(setOfVertices(block.Rows, block.Columns), isInSome)
		}
		if !right || earlier != m.all {
			t.Fatalf("side %d: got %+v, %v\n%s", side, parts, err, trial.Brief(g))
		}

		cover, matching, err := factor.VertexCover(t.Context(), g)
		left := m.all &^ setOfVertices(cover)
		if err != nil || !m.isLargest(g, matching) || len(cover) != len(matching) || m.around(left)&left != 0 {
			t.Fatalf("got %v, %v, %v\n%s", cover, matching, err, trial.Brief(g))
		}
	}
}

func TestDecompositionsSayWhatIsWrong(t *testing.T) {
	_, _, err := factor.VertexCover(t.Context(), triangle())
	if !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), "odd cycle") {
		t.Errorf("a triangle gives %v", err)
	}
	pair := graph.New(3)
	pair.AddEdge(2, 1, 0)
	_, err = factor.DulmageMendelsohn(t.Context(), pair, func(graph.Vertex) bool { return true })
	if !errors.Is(err, errors.ErrUnsupported) || !strings.Contains(err.Error(), `edge 0 ("3" to "2")`) {
		t.Errorf("two rows give %v", err)
	}
	parts, err := factor.DulmageMendelsohn(t.Context(), pair, nil)
	if err != nil || setOfVertices(parts.Tall.Rows, parts.Square[0].Rows) != 0b011 {
		t.Errorf("the lowest vertices are not the rows of %+v, %v", parts, err)
	}
	if _, err := factor.GallaiEdmonds(t.Context(), nil); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("nil gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := factor.GallaiEdmonds(ctx, pair); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
}

func BenchmarkDecompositions(b *testing.B) {
	for _, shape := range []string{"thin", "bipartite", "grid"} {
		g := trial.Family(shape+"/equal/matching", 300_000, 1)
		run := func(name string, call func() error) {
			b.Run(shape+"/"+name, func(b *testing.B) {
				for b.Loop() {
					if err := call(); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
		run("Solve", func() error {
			_, err := factor.Solve(b.Context(), g, factor.Options{Objective: factor.BySize})
			return err
		})
		run("GallaiEdmonds", func() error { _, err := factor.GallaiEdmonds(b.Context(), g); return err })
		if _, _, err := factor.VertexCover(b.Context(), g); !errors.Is(err, errors.ErrUnsupported) {
			run("DulmageMendelsohn", func() error { _, err := factor.DulmageMendelsohn(b.Context(), g, nil); return err })
			run("VertexCover", func() error { _, _, err := factor.VertexCover(b.Context(), g); return err })
		}
	}
}
