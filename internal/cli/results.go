package cli

import (
	"context"
	"encoding/json"
	"io"
	"time"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/cli/result"
)

// WriteResult writes a result where and how o says, and its certificate, if a
// path is given for that. It returns how the command ends.
func (o Output) WriteResult(env *Env, res result.Result, certificatePath string) error {
	res.Elapsed, res.Warnings, res.Units = time.Since(env.Started), env.Warnings(), env.readUnits()
	if res.ChosenOnly && o.Format != "dot" && !o.IsPicture() {
		env.Note("--chosen-only is ignored: it is for drawings")
	}
	statesVerdict := o.Format == "text" || o.Format == "json"
	if res.Instance.Graph == nil && !statesVerdict {
		return ExitNoAnswer.Errorf("%s", res.Verdict())
	}
	err := o.WriteInterruptibly(env, func(ctx context.Context, w io.Writer) error { return res.Write(ctx, w, o.Format) })
	if err != nil {
		return err
	}
	if !res.Solution.Found() && (o.Format != "text" || !isStandard(o.Path)) {
		env.tell(res.Verdict())
	} else if !env.Quiet && (!isStandard(o.Path) || !statesVerdict && res.Solution.Status != dmatch.Optimal) {
		env.tell(res.Verdict())
	}
	if o.Format != "text" || !isStandard(o.Path) {
		for _, caveat := range res.Caveats() {
			env.tell(caveat)
		}
	}
	if certificatePath != "" {
		if err := env.writeCertificate(certificatePath, res.Instance.Graph, res.Solution); err != nil {
			return err
		}
	}
	return ExitFor(res.Solution.Status)
}

// WriteInstance writes an instance where and how o says, and notes what of it the
// format cannot hold. Only an LP file heeds minimize.
func (o Output) WriteInstance(env *Env, g *graph.Graph, minimize bool) error {
	return o.WriteInterruptibly(env, func(ctx context.Context, w io.Writer) error {
		if o.IsPicture() {
			return dot.Render(ctx, w, g, dot.Format(o.Format), dot.Options{})
		}
		if minimize && o.Format != string(graphio.LP) {
			env.Note("--minimize is ignored: only an LP file holds a direction")
		}
		notes, err := graphio.Write(w, g, graphio.Format(o.Format), graphio.WriteOptions{Minimize: minimize})
		env.showNotes(notes)
		return err
	})
}

// WriteInterruptibly is [Env.Write] to o. For a picture, Ctrl-C ends the context,
// so that Graphviz does not outlive the command.
func (o Output) WriteInterruptibly(env *Env, write func(context.Context, io.Writer) error) error {
	ctx := context.Background()
	if o.IsPicture() {
		var done func()
		ctx, done = env.Interruptible(ctx)
		defer done()
	}
	err := env.Write(o.Path, func(w io.Writer) error { return write(ctx, w) })
	if err != nil && ctx.Err() != nil {
		return exitInterrupted
	}
	return err
}

// writeCertificate writes the certificate of a solution of g, or tells why there is none.
func (e *Env) writeCertificate(path string, g *graph.Graph, sol dmatch.Solution) error {
	if sol.Certificate == nil {
		e.tell(path + notCertified)
		return nil
	}
	if bound, ok := sol.Certificate.Bound(); ok {
		e.Note(path + ": proves the bound " + result.FormatValue(g, sol.Objective, bound) + ", not an optimum")
	}
	return e.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(sol.Certificate) })
}
