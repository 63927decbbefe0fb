package main

// The runs on one case, and their tally.

import (
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/switches"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// trial is a run without one method.
type trial struct {
	off string
	dmatch.Solution
}

// compare solves an instance as usual, and then without each method whose switch that
// has looked at. No other switch could change the run.
func compare(ctx context.Context, inst dmatch.Instance, s settings) (usual dmatch.Solution, _ []trial, err error) {
	var lock sync.Mutex
	asked := map[string]bool{}
	usual, err = dmatch.Solve(switches.With(ctx, func(name string) bool {
		lock.Lock()
		defer lock.Unlock()
		if s.off == nil || slices.Contains(s.off, name) {
			asked[name] = true
		}
		return true
	}), inst, s.opts)
	if err != nil {
		return usual, nil, err
	}
	var trials []trial
	for _, name := range slices.Sorted(maps.Keys(asked)) {
		sol, err := dmatch.Solve(switches.Without(ctx, name), inst, s.opts)
		if err != nil {
			return usual, nil, fmt.Errorf("without %s: %w", name, err)
		}
		if refutes(sol, usual) || refutes(usual, sol) {
			return usual, nil, fmt.Errorf("the answer without %s contradicts the usual one", name)
		}
		trials = append(trials, trial{name, sol})
	}
	return usual, trials, nil
}

// values returns what a solution attains in its objectives, or nil if there is none.
func values(s dmatch.Solution) []graph.Weight {
	switch {
	case !s.Found():
		return nil
	case s.Objective == dmatch.BySize:
		return []graph.Weight{graph.Weight(s.Size()), s.Weight}
	}
	return []graph.Weight{s.Weight}
}

func proved(s dmatch.Solution) bool {
	return s.Status == dmatch.Optimal || s.Status == dmatch.Infeasible
}

// refutes reports whether one run has a solution that the other has ruled out.
func refutes(a, b dmatch.Solution) bool {
	if proved(b) {
		return slices.Compare(values(a), values(b)) > 0
	}
	return a.Found() && values(a)[0] > b.Bound
}

// tally is what the lack of one method has changed.
type tally struct {
	cases, changed int
	// logWork sums the logarithms of the ratios of work, over the cases that either run proves.
	logWork       float64
	eitherProved  int
	worse, better int // of the solutions
	looser, finer int // of the bounds
}

// summary has a tally for each method.
type summary struct{ of map[string]*tally }

const rowHead = "| Case | Without | Status | Work | Ratio | Weight | Bound |\n|---|---|---|--:|--:|--:|--:|\n"

// add tallies a case, and returns its rows.
func (s *summary) add(name string, g *graph.Graph, usual dmatch.Solution, trials []trial) string {
	if s.of == nil {
		s.of = map[string]*tally{}
	}
	ratio := func(t trial) float64 { return float64(1+t.Counters.Work) / float64(1+usual.Counters.Work) }
	row := func(t trial) string {
		bound := g.FormatWeight(t.Bound)
		if t.Objective == dmatch.BySize {
			bound = text.Count(int(t.Bound), "edge")
		}
		return fmt.Sprintf("| %s | %s | %v | %.3f s | %.2f | %s | %s |\n", text.Printable(name), t.off, t.Status,
			time.Duration(t.Counters.Work).Seconds(), ratio(t), g.FormatWeight(t.Weight), bound)
	}
	rows := row(trial{Solution: usual})
	for _, t := range trials {
		if s.of[t.off] == nil {
			s.of[t.off] = new(tally)
		}
		if s.of[t.off].add(usual, t.Solution, ratio(t)) {
			rows += row(t)
		}
	}
	return rows
}

func (t *tally) add(usual, without dmatch.Solution, ratio float64) (changed bool) {
	t.cases++
	if proved(usual) || proved(without) {
		t.logWork += math.Log(ratio)
		t.eitherProved++
	}
	order := slices.Compare(values(without), values(usual))
	if order < 0 {
		t.worse++
	} else if order > 0 {
		t.better++
	}
	if without.Bound > usual.Bound {
		t.looser++
	} else if without.Bound < usual.Bound {
		t.finer++
	}
	changed = ratio != 1 || order != 0 || without.Bound != usual.Bound
	if changed {
		t.changed++
	}
	return changed
}

// table has a row for each method that was tried or asked for.
func (s *summary) table(asked []string) string {
	var b strings.Builder
	b.WriteString("| Without | Cases | Changed | Work to a proof | Solutions worse, better | Bounds worse, better |\n")
	b.WriteString("|---|--:|--:|--:|--:|--:|\n")
	for _, name := range slices.Sorted(maps.Keys(s.of)) {
		t, work := s.of[name], ""
		if t.eitherProved > 0 {
			work = fmt.Sprintf("%.2f", math.Exp(t.logWork/float64(t.eitherProved)))
		}
		fmt.Fprintf(&b, "| %s | %d | %d | %s | %d, %d | %d, %d |\n",
			name, t.cases, t.changed, work, t.worse, t.better, t.looser, t.finer)
	}
	for _, name := range asked {
		if s.of[name] == nil {
			fmt.Fprintf(&b, "\nNo run came to a method called %q.\n", name)
		}
	}
	return b.String()
}
