package solver

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"time"
)

// process is what a program printed and took.
type process struct {
	output    []byte
	wall, cpu time.Duration
	bytes     int64
	// failure is set if the exit status was not 0, which some solvers use for
	// nothing worse than a time limit.
	failure error
}

// execute runs a program to its end. One that is still running at ctx's deadline
// is killed, and has no output. It fails if ctx is cancelled.
func execute(ctx context.Context, program string, args ...string) (process, error) {
	// A file spares the program the wait for a reader.
	out, err := os.CreateTemp("", "solver")
	if err != nil {
		return process{}, err
	}
	defer func() { _, _ = out.Close(), os.Remove(out.Name()) }()
	var stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.Stdout, cmd.Stderr, cmd.WaitDelay = out, &stderr, time.Second
	resetPeakMemory()
	start := time.Now()
	err = cmd.Run()
	state := cmd.ProcessState
	if state == nil || errors.Is(ctx.Err(), context.Canceled) {
		return process{}, errors.Join(err, ctx.Err())
	}
	p := process{wall: time.Since(start), cpu: state.UserTime() + state.SystemTime(), bytes: peakMemory(state)}
	if err != nil && ctx.Err() != nil {
		return p, nil
	}
	if err != nil {
		p.failure = fmt.Errorf("%s: %w: %s", program, err, bytes.TrimSpace(stderr.Bytes()))
	}
	p.output, err = os.ReadFile(out.Name())
	return p, err
}

// outcome parses the output of a solver. Unless parse states a time, the solver
// is charged that of the whole process.
func (p process) outcome(solver string, parse func(o *Outcome, output string) error) (Outcome, error) {
	o := unknown(solver)
	o.Time, o.CPU, o.Bytes = p.wall, p.cpu, p.bytes
	if p.output == nil {
		return o, nil
	}
	if err := parse(&o, string(p.output)); err != nil {
		return o, errors.Join(fmt.Errorf("%s: %w", solver, err), p.failure)
	}
	return o, nil
}

// charge lowers the time to what the solver's own clock says, but not below one
// tick of that clock.
func (o *Outcome) charge(seconds float64, tick time.Duration) {
	o.Time = min(o.Time, max(tick, time.Duration(seconds*float64(time.Second))))
}

func formatSeconds(d time.Duration) string { return strconv.FormatFloat(d.Seconds(), 'f', -1, 64) }
