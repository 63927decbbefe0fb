package graphio

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

func TestDigits(t *testing.T) {
	for count := range 10 {
		for after := range 256 {
			if after >= '0' && after <= '9' {
				continue
			}
			digits := "907856341"[:count]
			want, _ := strconv.ParseUint("0"+digits[:min(count, 8)], 10, 64)
			var w window
			copy(w[:], "x"+digits+string([]byte{byte(after)})+"99999999")
			if got, end := w.digits(1); got != want || int(end) != 1+min(count, 8) {
				t.Fatalf("%s before byte %d reads as %d, up to %d", digits, after, got, end)
			}
		}
	}
}

// manyBlocks returns the lines of a DIMACS file of every kind of line, and its graph.
func manyBlocks() (lines []string, g *graph.Graph) {
	const n, m = 5000, 60000
	rng := rand.New(rand.NewPCG(3, 4))
	lines, g = []string{fmt.Sprintf("p edge %d %d", n, m)}, graph.New(n)
	g.Decimals = 1
	for i := range m {
		u, v, w := rng.IntN(n), rng.IntN(n), 10*rng.Int64N(1<<rng.IntN(36))*int64(1-2*rng.IntN(2))
		if i%9000 == 8999 {
			w += 5
		}
		g.AddEdge(graph.Vertex(u), graph.Vertex(v), graph.Weight(w))
		lines = append(lines, fmt.Sprintf("e %d %d %s", u+1, v+1, g.FormatWeight(graph.Weight(w))))
		switch {
		case i == m/2:
			lines = append(lines, "c "+strings.Repeat("longer than a block ", blockSize/8))
		case i%7000 == 0:
			g.Groups = append(g.Groups, graph.Group{Domain: graph.Exactly(i), Members: []graph.Vertex{graph.Vertex(u)}})
			lines = append(lines, fmt.Sprintf("g %d %d", i, u+1), "")
		case i%20 == 0:
			g.Domains[i/20] = graph.Quota(2, i)
			lines = append(lines, fmt.Sprintf("d %d 0,2-%d", i/20+1, i))
		}
	}
	return lines, g
}

func TestThreadsChangeNothing(t *testing.T) {
	lines, want := manyBlocks()
	for _, threads := range []int{1, 2, 5} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			if g, _, err := readText("g", strings.Join(lines, end), ReadOptions{Threads: threads}); err != nil || !reflect.DeepEqual(g, want) {
				t.Fatalf("%d threads, lines ending in %q: another graph; error %v", threads, end, err)
			}
		}
	}
	lines[40000], lines[41000], lines[55000] = "e 1 2 x", "e 0 0", "?"
	for _, threads := range []int{1, 2, 5} {
		if _, _, err := readText("g", strings.Join(lines, "\r\n"), ReadOptions{Threads: threads}); err == nil || !strings.HasPrefix(err.Error(), "g:40001: ") {
			t.Errorf("%d threads: the first fault is reported as %v", threads, err)
		}
	}
}

func TestPlainLinesAllocateNothing(t *testing.T) {
	content := "p edge 9 100000\n" + strings.Repeat("d 7 0,2-3\ne 1 2 34\n", 100000)
	if count := testing.AllocsPerRun(1, func() {
		if _, _, err := readText("g", content, ReadOptions{Threads: 1}); err != nil {
			t.Fatal(err)
		}
	}); count > 100 {
		t.Errorf("%v allocations", count)
	}
}
