package cli

import (
	"bytes"
	"context"
	"encoding/json"
	"io"
	"path/filepath"
	"time"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/result"
)

// readingGrace is how far reading may overrun a time limit before it is given
// up. It lets even the shortest limit get an answer to a small instance.
const readingGrace = 150 * time.Millisecond

// ReadInTime is [Input.Read] under the time limit. It returns no graph and no
// error if the time runs out.
func (s Solving) ReadInTime(env *Env, in Input) (*graph.Graph, error) {
	if s.TimeLimit == nil || *s.TimeLimit == 0 {
		return in.Read(env, int(s.Threads))
	}
	var g *graph.Graph
	read := make(chan error, 1)
	go func() {
		var err error
		g, err = in.Read(env, int(s.Threads))
		read <- err
	}()
	select {
	case err := <-read:
		return g, err
	case <-time.After(time.Until(env.Started.Add(time.Duration(*s.TimeLimit)).Add(readingGrace))):
		return nil, nil
	}
}

// ReadDecomposition reads a tree decomposition of g, or none if path is empty.
func (l Limits) ReadDecomposition(env *Env, path string, g *graph.Graph) (d *decomp.Decomposition, err error) {
	if path == "" {
		return nil, nil
	}
	err = l.Parse(env, path, func(data []byte) error {
		read, err := decomp.ReadTD(bytes.NewReader(data))
		if err != nil {
			return err
		}
		d = &read
		return d.Validate(g)
	})
	return d, err
}

// ReadClaim reads a solution.
func (l Limits) ReadClaim(env *Env, path string) (claim *result.Claim, err error) {
	err = l.Parse(env, path, func(data []byte) error {
		claim, err = result.ParseClaim(data)
		return err
	})
	return claim, err
}

// ReadCertificate reads a certificate, or none if path is empty.
func (l Limits) ReadCertificate(env *Env, path string) (*dmatch.Certificate, error) {
	if path == "" {
		return nil, nil
	}
	var c dmatch.Certificate
	return &c, l.Parse(env, path, func(data []byte) error { return result.ParseJSON(data, &c) })
}

// CheckBeside is [CheckWritable] for a second output, which must differ from o.
// An empty path is no output.
func (o Output) CheckBeside(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	first, _ := filepath.Abs(o.Path) // without a working folder, writing fails anyway
	second, _ := filepath.Abs(path)
	if first == second || isStandard(path) && isStandard(o.Path) || sameFile(path, o.Path) {
		return ExitUsage.Errorf("%s: both outputs cannot go there", path)
	}
	return CheckWritable(path, inputs...)
}

// WriteResult writes a result where and how o says, and its certificate, if a
// path is given for that. It returns how the command ends.
func (o Output) WriteResult(env *Env, res result.Result, certificatePath string) error {
	res.Elapsed = time.Since(env.Started)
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
	if certificatePath != "" {
		if err := env.writeCertificate(certificatePath, res.Solution); err != nil {
			return err
		}
	}
	return ExitFor(res.Solution.Status)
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

func (e *Env) writeCertificate(path string, sol dmatch.Solution) error {
	if sol.Certificate == nil {
		why := "the algorithm " + sol.Algorithm.String() + " gives no certificate; only factor does"
		if sol.Algorithm <= dmatch.Factor {
			why = "the run stopped before there was a proof to make a certificate of"
		}
		e.tell(path + ": not written: " + why)
		return nil
	}
	return e.Write(path, func(w io.Writer) error { return json.NewEncoder(w).Encode(sol.Certificate) })
}
