package cli

import (
	"context"
	"errors"
	"io"
	"os"
	"time"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/layout"
	"github.com/gfactor/gfactor/internal/assign/report"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// ReadTables reads an allocation's tables, and notes how they were understood.
func (e *Env) ReadTables(files layout.Files, opts layout.Options) (*layout.Input, error) {
	files.Open = func(name string) (io.ReadCloser, error) {
		if name == "-" {
			return io.NopCloser(e.Stdin), nil
		}
		return os.Open(name)
	}
	in, err := layout.Read(files, opts)
	for _, line := range in.Understood {
		e.Note(line)
	}
	e.Show(in.Notes)
	if _, misused := errors.AsType[*layout.UsageError](err); misused {
		err = ExitUsage.Errorf("%w", err)
	}
	return in, err
}

// Allocate solves the problem of rep as the flags say, and asks why about some names.
// Of the options in rep it keeps only whether to certify.
func (s Solving) Allocate(env *Env, rep *report.Report, objectives []bipartite.Objective, why []string) error {
	questions, err := report.Questions(rep.Input, why)
	if err != nil {
		return err
	}
	decimals := 0 // of the first objective, which the live line shows
	if len(objectives) > 0 && objectives[0] == bipartite.Weight {
		decimals = rep.Problem.Decimals
	}
	const edgesPerRow = 100 // a row of a report takes as long to write as so many edges
	ctx, opts, done := s.Begin(env, edgesPerRow*len(rep.Problem.Applicants), decimals)
	defer done()
	rep.Options = bipartite.Options{
		Objectives: objectives, Seed: opts.Seed, Gap: opts.Gap, SearchLimit: opts.SearchLimit,
		MemoryLimit: opts.MemoryLimit, Threads: opts.Threads, Progress: opts.Progress, Certificate: rep.Options.Certificate,
	}
	err = rep.Solve(ctx, questions)
	rep.Elapsed = time.Since(env.Started)
	return err
}

// WriteReport writes an allocation where and how o says, and returns how the command
// ends. That there is none is told even to a quiet run.
func (o Output) WriteReport(env *Env, rep *report.Report, table report.Table) error {
	if table != report.ByApplicant && o.Format != "csv" && o.Format != "tsv" {
		env.Note("--table is ignored: it is for CSV and TSV")
	}
	toFile := !isStandard(o.Path)
	err := o.WriteInterruptibly(env, func(ctx context.Context, w io.Writer) error { return rep.Write(ctx, w, o.Format, table, toFile) })
	if err != nil {
		return err
	}
	say := env.Note
	if !rep.Solution.Found() {
		say = env.tell
	}
	for _, line := range rep.Notices(o.Format, toFile) {
		say(text.Printable(line))
	}
	return ExitFor(rep.Solution.Status)
}
