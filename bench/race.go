package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"github.com/gfactor/gfactor/bench/internal/solver"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
)

// track is the solvers that are installed, and a folder for their files.
type track struct {
	settings
	folder string
	mip    []mipSolver
	lemon  string // the program, if it could be built
}

type mipSolver struct {
	name, program, versionFlag string
	solve                      func(ctx context.Context, model string, limit time.Duration) (solver.Outcome, error)
}

var mipSolvers = []mipSolver{
	{"CBC", "cbc", "-quit", func(ctx context.Context, model string, limit time.Duration) (solver.Outcome, error) {
		return solver.CBC(ctx, model, limit)
	}},
	{"HiGHS", "highs", "--version", solver.HiGHS},
	{"SCIP", "scip", "--version", solver.SCIP},
}

// newTrack builds and finds the solvers, and notes each peer that is missing.
func newTrack(ctx context.Context, s settings, folder string, notes io.Writer) (t *track, err error) {
	t = &track{settings: s, folder: folder}
	if t.gfactor == "" {
		t.gfactor = filepath.Join(folder, "gfactor")
		if runtime.GOOS == "windows" {
			t.gfactor += ".exe"
		}
		err = command(ctx, "go", "build", "-o", t.gfactor, "github.com/gfactor/gfactor/cmd/gfactor")
	}
	err = cmp.Or(err, command(ctx, t.gfactor, "--version"))
	if err != nil {
		return nil, err
	}
	leaveOut := func(peer string, cause error) { _, _ = fmt.Fprintf(notes, "bench: %s is left out: %v\n", peer, cause) }
	for _, m := range mipSolvers {
		if !slices.Contains(s.peers, m.program) {
			continue
		}
		if _, err := exec.LookPath(m.program); err != nil {
			leaveOut(m.name, err)
		} else {
			t.mip = append(t.mip, m)
		}
	}
	if slices.Contains(s.peers, "lemon") {
		t.lemon, err = solver.BuildLEMON(ctx, folder)
		if errors.Is(err, solver.ErrNoLEMON) {
			leaveOut("LEMON", err)
		} else if err != nil {
			return t, err
		}
	}
	return t, ctx.Err()
}

func command(ctx context.Context, program string, args ...string) error {
	if output, err := exec.CommandContext(ctx, program, args...).CombinedOutput(); err != nil {
		return fmt.Errorf("%s %s: %w\n%s", program, args[0], err, output)
	}
	return nil
}

func (t *track) peerNames() (names []string) {
	for _, m := range t.mip {
		names = append(names, m.name)
	}
	if t.lemon != "" {
		names = append(names, "LEMON")
	}
	return names
}

// result is how one race went.
type result struct {
	name            string
	vertices, edges int
	// outcomes holds those that stand, once the race is judged.
	outcomes []solver.Outcome
	// disqualified names the solvers that failed or claimed something false, and
	// faults says how.
	disqualified []string
	faults       []error
}

func (r *result) disqualify(name string, fault error) {
	r.disqualified, r.faults = append(r.disqualified, name), append(r.faults, fault)
}

// race runs gfactor, and then LEMON if that applies, or else the MIP solvers.
// No instance is held meanwhile, since that would count towards their memory.
func (t *track) race(ctx context.Context, c instance) (result, error) {
	r := result{name: c.name}
	file, model := filepath.Join(t.folder, "instance.dimacs"), filepath.Join(t.folder, "instance.lp")
	if err := command(ctx, t.gfactor, slices.Concat(c.command, []string{"-o", file})...); err != nil {
		return r, err
	}
	g, _, err := graphio.ReadFile(file, graphio.ReadOptions{})
	if err != nil {
		return r, err
	}
	method := solver.MethodFor(g)
	t.enter(ctx, &r, "gfactor", func(ctx context.Context) (solver.Outcome, error) {
		return solver.Gfactor(ctx, t.gfactor, file, t.limit, t.flags...)
	})
	if t.lemon != "" && method != solver.NoMethod {
		t.enter(ctx, &r, "LEMON", func(ctx context.Context) (solver.Outcome, error) {
			return solver.LEMON(ctx, t.lemon, method, file)
		})
	} else if len(t.mip) > 0 {
		if err := command(ctx, t.gfactor, "convert", file, "-o", model); err != nil {
			return r, err
		}
		for _, m := range t.mip {
			t.enter(ctx, &r, m.name, func(ctx context.Context) (solver.Outcome, error) { return m.solve(ctx, model, t.limit) })
		}
	}
	g, _, err = graphio.ReadFile(file, graphio.ReadOptions{})
	if err == nil {
		r.judge(g)
	}
	return r, cmp.Or(ctx.Err(), err)
}

// enter adds a solver's outcome to r: its median one, if it is quick enough to repeat.
func (t *track) enter(ctx context.Context, r *result, name string, solve func(context.Context) (solver.Outcome, error)) {
	var runs []solver.Outcome
	for len(runs) == 0 || len(runs) < t.runs && runs[0].Proved() && runs[0].Time < time.Second {
		// A solver that is far past its own limit is stopped, and has found nothing.
		ctx, cancel := context.WithTimeout(ctx, t.limit*3/2+5*time.Second)
		o, err := solve(ctx)
		cancel()
		if err != nil {
			r.disqualify(name, err)
			return
		}
		runs = append(runs, o)
	}
	slices.SortFunc(runs, func(a, b solver.Outcome) int { return cmp.Compare(a.Time, b.Time) })
	r.outcomes = append(r.outcomes, runs[len(runs)/2])
}

// judge verifies each solution, and holds it against every other solver's bound.
func (r *result) judge(g *graph.Graph) {
	r.vertices, r.edges = g.Order(), len(g.Edges)
	var verified []solver.Outcome
	for _, o := range r.outcomes {
		if err := o.Verify(g); err != nil {
			r.disqualify(o.Solver, err)
		} else {
			verified = append(verified, o)
		}
	}
	r.outcomes = nil
	for _, o := range verified {
		var fault error
		for _, witness := range verified {
			fault = cmp.Or(fault, witness.Refutes(o))
		}
		if fault != nil {
			r.disqualify(o.Solver, fault)
		} else {
			r.outcomes = append(r.outcomes, o)
		}
	}
}
