// Bench races gfactor against whichever of CBC, HiGHS, SCIP and LEMON are installed,
// checks that their answers agree, and prints a table in Markdown.
//
// Usage, from anywhere in the module:
//
//	go run ./bench [flags] [SUITE | FAMILY-SIZE-SEED | FILE]...
//
// Run it with -h for the flags and the suites. It ends with status 1 if a solver
// fails or an answer is false, and 2 for wrong usage.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"slices"
	"strings"
	"time"
)

// settings is what the command line asks for.
type settings struct {
	cases   []instance
	gfactor string   // the program; empty to build it
	flags   []string // for gfactor solve
	peers   []string // in lower case
	limit   time.Duration
	runs    int
}

var peerNames = []string{"cbc", "highs", "scip", "lemon"}

func main() {
	s, err := parseArgs(os.Args[1:], os.Stderr)
	if errors.Is(err, flag.ErrHelp) {
		return
	} else if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(2)
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err = run(ctx, s, os.Stdout, os.Stderr)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

// parseArgs takes flags before, between and after the names of cases.
func parseArgs(args []string, help io.Writer) (s settings, err error) {
	set := flag.NewFlagSet("bench", flag.ContinueOnError)
	set.StringVar(&s.gfactor, "gfactor", "", "the `program` to race; by default it is built from this module")
	flags := set.String("flags", "", "further `flags` for gfactor solve, such as '--threads 1'")
	peers := set.String("peers", strings.Join(peerNames, ","), "the `list` of peers to use if they are installed; '' for none")
	set.DurationVar(&s.limit, "limit", 10*time.Second, "the time for each solver on each case")
	set.IntVar(&s.runs, "runs", 3, "report the median of so many runs, where the first takes under a second")
	set.SetOutput(io.Discard)
	var names []string
	for err = set.Parse(args); err == nil && set.NArg() > 0; err = set.Parse(set.Args()[1:]) {
		names = append(names, set.Arg(0))
	}
	if errors.Is(err, flag.ErrHelp) {
		_, _ = fmt.Fprint(help, "Usage: go run ./bench [flags] [SUITE | FAMILY-SIZE-SEED | FILE]...\n\n", describeSuites(), "\nFlags:\n")
		set.SetOutput(help)
		set.PrintDefaults()
	}
	if err != nil {
		return s, err
	}
	if s.limit <= 0 || s.runs < 1 {
		return s, errors.New("-limit and -runs must be positive")
	}
	s.flags, s.peers = strings.Fields(*flags), strings.Fields(strings.ReplaceAll(strings.ToLower(*peers), ",", " "))
	for _, peer := range s.peers {
		if !slices.Contains(peerNames, peer) {
			return s, fmt.Errorf("there is no peer %q; choose among %s", peer, strings.Join(peerNames, ", "))
		}
	}
	s.cases, err = resolve(names)
	return s, err
}

// run prints each row as soon as its race is over.
func run(ctx context.Context, s settings, out, notes io.Writer) error {
	folder, err := os.MkdirTemp("", "bench")
	if err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	t, err := newTrack(ctx, s, folder, notes)
	if err != nil {
		return err
	}
	table := table{peers: t.peerNames()}
	if _, err := io.WriteString(out, table.head()); err != nil {
		return err
	}
	var faults []error
	for _, c := range s.cases {
		r, err := t.race(ctx, c)
		if err != nil {
			return errors.Join(append(faults, fmt.Errorf("%s: %w", c.name, err))...)
		}
		for _, fault := range r.faults {
			faults = append(faults, fmt.Errorf("%s: %w", c.name, fault))
		}
		if _, err := io.WriteString(out, table.add(r)); err != nil {
			return err
		}
	}
	_, err = fmt.Fprintf(out, "\n%s\n\n%s\n", table.summary(), t.conditions(ctx))
	return errors.Join(append(faults, err)...)
}
