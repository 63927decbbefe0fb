package transport

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"testing"
	"time"

	"github.com/gfactor/gfactor/bench/internal/solver"
	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/outside"
)

func buildLEMON(t testing.TB) string {
	program, err := solver.BuildLEMON(t.Context(), t.TempDir())
	if errors.Is(err, solver.ErrNoLEMON) {
		outside.Missing(t, "LEMON")
	} else if err != nil {
		t.Fatal(err)
	}
	return program
}

// write saves g in the form that [solver.Transport] reads, and returns the path.
func write(t testing.TB, g *graph.Graph) string {
	text := fmt.Appendf(nil, "p edge %d %d\n", g.Order(), len(g.Edges))
	for v, d := range g.Domains {
		text = fmt.Appendf(text, "d %d %d-%d\n", v+1, d.Min(), d.Max())
	}
	for id, e := range g.Edges {
		text = fmt.Appendf(text, "e %d %d %d %d\n", e.U+1, e.V+1, e.Weight, g.Capacity(graph.EdgeID(id)))
	}
	path := filepath.Join(t.TempDir(), "instance")
	if err := os.WriteFile(path, text, 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// race solves g both ways, confirms that the answers agree, and returns the times.
func race(t testing.TB, program string, g *graph.Graph, file string) (ours, theirs time.Duration) {
	runtime.GC()
	start := time.Now()
	s, err := factor.Solve(t.Context(), g, factor.Options{})
	ours = time.Since(start)
	if err == nil {
		err = s.Check(g, factor.Options{})
	}
	peer, errPeer := solver.LEMON(t.Context(), program, solver.Transport, file)
	if err := errors.Join(err, errPeer); err != nil {
		t.Fatal(err)
	}
	if peer.Weight != float64(s.Weight) {
		t.Fatalf("gfactor has %d, and LEMON %.0f", s.Weight, peer.Weight)
	}
	return ours, peer.Time
}

func TestLEMONAgrees(t *testing.T) {
	if testing.Short() {
		t.Skip("this compiles a C++ program")
	}
	program := buildLEMON(t)
	for _, shape := range shapes {
		for _, name := range names(shape) {
			g := instance(name, map[string]int{"dense": 100, "sparse": 1000}[shape], 1)
			t.Run(name, func(t *testing.T) { race(t, program, g, write(t, g)) })
		}
	}
}

func BenchmarkTransport(b *testing.B) {
	program := buildLEMON(b)
	for _, shape := range shapes {
		for _, name := range names(shape) {
			b.Run(name, func(b *testing.B) {
				g := instance(name, map[string]int{"dense": 500, "sparse": 20_000}[shape], 1)
				file, ours, theirs := write(b, g), time.Duration(math.MaxInt64), time.Duration(math.MaxInt64)
				for b.Loop() {
					one, other := race(b, program, g, file)
					ours, theirs = min(ours, one), min(theirs, other)
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(1000*ours.Seconds(), "gfactor-ms")
				b.ReportMetric(1000*theirs.Seconds(), "lemon-ms")
				b.ReportMetric(theirs.Seconds()/ours.Seconds(), "speed-up")
			})
		}
	}
}
