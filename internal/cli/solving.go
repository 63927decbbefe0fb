package cli

import (
	"context"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/gfactor/gfactor/dmatch"
)

// defaultSearchLimit stops the search when no time limit is given.
const defaultSearchLimit = 60 * time.Second

// writingPerEdge is kept back from a time limit for each edge of the input, to
// check and write the answer.
const writingPerEdge = 60 * time.Nanosecond

// Solving is the flags of every command that solves.
type Solving struct {
	TimeLimit *Duration `help:"Stop after this long (90, 1.5s, 10m) with the best solution so far; 0 means never. Without it, the search alone stops after 60s." placeholder:"TIME" short:"t"`
	Gap       Share     `help:"Stop once the solution is within this share of the bound (0.001, 0.1%)." placeholder:"SHARE"`
	Resources
}

// Resources is the flags that every engine heeds.
type Resources struct {
	Threads     uint16 `help:"Cores to use; all by default. The result is the same for any number." placeholder:"N"`
	Seed        uint64 `help:"Seed of the random choices." placeholder:"N"`
	MemoryLimit Bytes  `help:"Memory for the DP's tables and the search's tree (500MB, 8GB); 2GB by default." placeholder:"SIZE"`
}

// Options returns what the flags ask for.
func (r Resources) Options() dmatch.Options {
	return dmatch.Options{Threads: int(r.Threads), Seed: r.Seed, MemoryLimit: int64(r.MemoryLimit)}
}

// Begin returns the context and the options that the flags ask for, and starts
// the live line. The context ends at Ctrl-C, or early enough before the time
// limit to write the answer to an instance of so many edges. The live line shows
// weights with so many decimals. Call done before writing the result.
func (s Solving) Begin(env *Env, edges, decimals int) (ctx context.Context, opts dmatch.Options, done func()) {
	opts = s.Options()
	opts.Gap = float64(s.Gap)
	ctx, release := env.Interruptible(context.Background())
	cancel := func() {}
	if s.TimeLimit == nil {
		opts.SearchLimit = defaultSearchLimit
	} else if limit := time.Duration(*s.TimeLimit); limit > 0 {
		ctx, cancel = context.WithDeadline(ctx, env.Started.Add(limit-time.Duration(edges)*writingPerEdge))
	}
	show, hide := env.showLiveLine("best -  bound -  gap -")
	if show != nil {
		opts.Progress = func(p dmatch.Progress) { show(func() string { return progressText(p, decimals) }) }
	}
	return ctx, opts, func() {
		hide()
		cancel()
		release()
	}
}

// Duration is a time as a flag: a number of seconds, or with units as in 1m30s.
type Duration time.Duration

// UnmarshalText reads the flag's value.
func (d *Duration) UnmarshalText(text []byte) error {
	parsed, err := time.ParseDuration(string(text))
	if err != nil {
		parsed, err = time.ParseDuration(string(text) + "s")
	}
	if err != nil || parsed < 0 {
		return fmt.Errorf("%q is not a time; write it like 90, 1.5s or 10m", text)
	}
	*d = Duration(parsed)
	return nil
}

// Share is a fraction as a flag: 0.01 or 1%.
type Share float64

// UnmarshalText reads the flag's value.
func (s *Share) UnmarshalText(text []byte) error {
	number, percent := strings.CutSuffix(string(text), "%")
	x, err := strconv.ParseFloat(number, 64)
	if err != nil || x < 0 || math.IsNaN(x) || math.IsInf(x, 0) || x > 1 && !percent { // 5 is likely meant as 5%
		return fmt.Errorf("%q is not a share; write it like 0.001 or 0.1%%", text)
	}
	if percent {
		x /= 100
	}
	*s = Share(x)
	return nil
}

// Bytes is an amount of memory as a flag: 500MB, 1.5G. Units are powers of 1024.
type Bytes int64

// UnmarshalText reads the flag's value.
func (b *Bytes) UnmarshalText(text []byte) error {
	upper := strings.ToUpper(string(text))
	number := strings.TrimRight(upper, "KMGTIB ")
	unit := strings.TrimSuffix(strings.TrimSuffix(strings.TrimSpace(upper[len(number):]), "B"), "I")
	x, err := strconv.ParseFloat(number, 64)
	if unit != "" {
		x = math.Ldexp(x, 10*(1+strings.Index("KMGT", unit)))
	}
	if err != nil || len(unit) > 1 || !strings.Contains("KMGT", unit) || !(x >= 1 && x < 1<<62) {
		return fmt.Errorf("%q is not a size; write it like 500MB or 8GB", text)
	}
	*b = Bytes(x)
	return nil
}
