// Methods shows what each method of the search is worth. It solves each case once as
// usual, and once more without each method that the first run came to. Work is counted and
// not timed, so the figures are the same on every machine, however busy.
//
// Usage, from anywhere in the module:
//
//	go run ./bench/methods [flags] [FAMILY-SIZE-SEED | FILE]...
//
// It ends with status 1 if two answers contradict each other, and 2 for wrong usage.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/generate"
)

const defaultCases = `
	projects-1000-1 everyone-1000-1 courses-500-1 fixed-500-1 unit-2000-1 sections-500-1 lecturers-200-1 friends-500-1
	reviewers-500-1 general-1000-1 nearly-1000-1 carpool-300-1 facility-300-1 sites-300-1 committee-1000-1 rooms-200-1
	local-1000-1 anydomain-500-1 mesh-200-1 social-200-1 mesh-gaps-500-1 social-gaps-500-1 cubic-100-1
	packing-100-1`

// settings is what the command line asks for.
type settings struct {
	cases      []string
	off        []string // nil for every method
	objectives []dmatch.Objective
	opts       dmatch.Options
}

func main() {
	s, err := parseArgs(os.Args[1:], os.Stderr)
	if errors.Is(err, flag.ErrHelp) {
		return
	} else if err != nil {
		os.Exit(2) // the flags have said why
	}
	if err := run(context.Background(), s, os.Stdout); err != nil {
		fmt.Fprintln(os.Stderr, "methods:", err)
		os.Exit(1)
	}
}

func parseArgs(args []string, help io.Writer) (settings, error) {
	s := settings{opts: dmatch.Options{Algorithm: dmatch.Search}}
	set := flag.NewFlagSet("go run ./bench/methods [flags] [FAMILY-SIZE-SEED | FILE]...", flag.ContinueOnError)
	set.SetOutput(help)
	set.Func("off", "the `list` of methods to do without, one at a time; by default all", func(list string) error {
		s.off = strings.Split(list, ",")
		return nil
	})
	work := set.Duration("work", 2*time.Second, "the counted work at which a run stops; 0 for never")
	largest := set.Bool("largest", false, "put size before weight, which makes two stages")
	set.Uint64Var(&s.opts.Seed, "seed", 0, "the seed of the search")
	set.IntVar(&s.opts.Threads, "threads", 0, "the cores to use, which changes no figure; 0 for all")
	err := set.Parse(args)
	s.cases, s.opts.WorkLimit = set.Args(), work.Nanoseconds()
	if len(s.cases) == 0 {
		s.cases = strings.Fields(defaultCases)
	}
	if *largest {
		s.objectives = []dmatch.Objective{dmatch.BySize, dmatch.ByWeight}
	}
	return s, err
}

// run prints a row for each run that differs from the usual one, and then a summary.
func run(ctx context.Context, s settings, out io.Writer) error {
	var sum summary
	if _, err := io.WriteString(out, rowHead); err != nil {
		return err
	}
	for _, name := range s.cases {
		g, err := load(name)
		if err != nil {
			return err
		}
		usual, trials, err := compare(ctx, dmatch.Instance{Graph: g, Objectives: s.objectives}, s)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if _, err := io.WriteString(out, sum.add(filepath.Base(name), g, usual, trials)); err != nil {
			return err
		}
	}
	_, err := fmt.Fprint(out, "\n", sum.table(s.off))
	return err
}

var generated = regexp.MustCompile(`^([a-z-]+)-(\d{1,9})-(\d{1,9})$`)

// load generates or reads a case.
func load(name string) (*graph.Graph, error) {
	parts := generated.FindStringSubmatch(name)
	if parts == nil {
		g, _, err := graphio.ReadFile(name, graphio.ReadOptions{})
		return g, err
	}
	size, _ := strconv.Atoi(parts[2])
	seed, _ := strconv.ParseUint(parts[3], 10, 64)
	return generate.Make(parts[1], generate.Params{Size: size, Seed: seed})
}
