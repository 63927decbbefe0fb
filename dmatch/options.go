package dmatch

import (
	"time"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/enum"
)

// Options tunes [Solve]. The zero value proves the optimum on all cores.
type Options struct {
	// Algorithm forces one engine. Where it does not apply, Solve returns an
	// error that names the cause and matches [errors.ErrUnsupported].
	Algorithm Algorithm
	// Gap lets the search stop once [Solution.Gap] is at most this: 0.01 is 1%.
	Gap float64
	// SearchLimit stops the search this long after Solve was called, while the
	// other engines, whose cost is known, run on. 0 means no limit. To stop
	// every engine, give the context a deadline.
	SearchLimit time.Duration
	// WorkLimit stops the search after about so much work, in the units of
	// [Counters.Work]. Unlike a limit on time, it gives the same result on every
	// run. 0 means no limit.
	WorkLimit int64
	// MemoryLimit caps the DP's tables and the search's tree, in bytes. 0 means
	// 2 GiB.
	MemoryLimit int64
	// Threads is the number of cores to use, or 0 for all. The result does not
	// depend on it.
	Threads int
	// Seed varies the engines' random choices, and so which optimum is found.
	Seed uint64
	// FixedTies keeps Seed from drawing among equally good solutions, for a caller that
	// holds its own lottery. It then only steers the search and the DP's planning.
	FixedTies bool
	// Start is a known solution, or nil. The result is never worse than it.
	// Edges that are no solution are ignored.
	Start []graph.EdgeID
	// StartTimes says how often each of Start is used, as [Solution.Times] does.
	StartTimes []int
	// Decomposition is a tree decomposition of the graph for the DP to use, or
	// nil. It implies the algorithm [Treewidth].
	Decomposition *decomp.Decomposition
	// Certificate asks for [Solution.Certificate], which a pass of its own makes after
	// the engines. That may take SearchLimit and WorkLimit once more, and the search
	// leaves it the last fifth of the time to the context's deadline.
	Certificate bool
	// Progress, if set, is called when the best weight or the bound improves,
	// and once at the end. Calls may come from any goroutine, but never two at once.
	Progress func(Progress)
}

// tieSeed returns what draws among equally good solutions, or 0 for no draw.
func (o Options) tieSeed() uint64 {
	if o.FixedTies {
		return 0
	}
	return o.Seed
}

// Progress is the state of a running [Solve]. Its numbers are of the first objective.
type Progress struct {
	// Found reports whether there is a solution yet, and so a Weight.
	Found         bool
	Weight, Bound graph.Weight
}

// Gap returns what [Solution.Gap] would, if the run ended now.
func (p Progress) Gap() float64 { return score{p.Found, p.Weight, p.Bound}.gap() }

// Algorithm names an engine.
type Algorithm int

// The engines, the exact ones from the cheapest to the most general.
const (
	// Auto picks an exact engine for each component by predicted cost.
	Auto Algorithm = iota
	// Factor is the polynomial blossom, f-factor and flow engine. It needs each
	// domain to be an interval, or to go in steps of two.
	Factor
	// Treewidth is dynamic programming over a tree decomposition.
	Treewidth
	// Search is branch and bound, which applies to every instance.
	Search
	// Greedy is an approximation for applicants and posts with lower quotas.
	Greedy
)

var algorithmNames = enum.Names[Algorithm]{"auto", "factor", "treewidth", "search", "greedy"}

// String returns the name of a in lower case.
func (a Algorithm) String() string { return algorithmNames.Of(a) }

// MarshalText writes a as [Algorithm.String] does.
func (a Algorithm) MarshalText() ([]byte, error) { return []byte(a.String()), nil }

// UnmarshalText reads what [Algorithm.String] writes.
func (a *Algorithm) UnmarshalText(text []byte) error { return algorithmNames.Parse(text, a) }
