// Package cli holds what the gfactor commands share: the common flags, input
// files, notes and the live line on standard error, output files that appear
// whole or not at all, and exit statuses.
package cli

import (
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Env is the surroundings of one run of a command.
type Env struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	// Quiet drops notes and the live line, but not warnings or errors.
	Quiet bool
	// Started is when the process began. Time limits count from it.
	Started time.Time

	live       bool // Stderr can show the live line
	toTerminal bool // Stdout is one

	mu        sync.Mutex     // guards what follows, and writes to Stderr
	lineWidth int            // of the live line, while it is on the terminal
	stop      func()         // what the next interrupt stops, if not the process
	warnings  []string       // all that have been given
	units     []graphio.Unit // of the instance that was read
	temporary []string       // files to remove if the process is interrupted
}

// NewEnv returns the surroundings of this process.
func NewEnv() *Env {
	live := IsTerminal(os.Stderr) && os.Getenv("TERM") != "dumb"
	return &Env{Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Started: time.Now(), live: live, toTerminal: IsTerminal(os.Stdout)}
}

// Note tells the user something on standard error, unless Quiet is set.
func (e *Env) Note(message string) {
	if !e.Quiet {
		e.tell("note: " + text.Printable(message))
	}
}

// Notef is Note with a format.
func (e *Env) Notef(format string, args ...any) { e.Note(fmt.Sprintf(format, args...)) }

// Warn tells of a doubt or a loss that would change the answer. Quiet does not hide
// it, and [Env.Warnings] keeps it for the written result.
func (e *Env) Warn(message string) {
	message = text.Printable(message)
	e.tell("warning: " + message)
	e.mu.Lock()
	defer e.mu.Unlock()
	e.warnings = append(e.warnings, message)
}

// Warnings returns the warnings so far.
func (e *Env) Warnings() []string {
	e.mu.Lock()
	defer e.mu.Unlock()
	return slices.Clone(e.warnings)
}

// Show passes each of notes to [Env.Note] or [Env.Warn].
func (e *Env) Show(notes input.Notes) {
	for _, note := range notes {
		if note.Warning {
			e.Warn(note.Text)
		} else {
			e.Note(note.Text)
		}
	}
}

func (e *Env) tell(message string) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.eraseLine()
	for line := range strings.SplitSeq(message, "\n") {
		_, _ = fmt.Fprintln(e.Stderr, text.Printable(line)) // there is nowhere left to report a failure
	}
}

// Exit is an exit status. As an error it ends a command without a message, for
// when the output has said it all.
type Exit int

// The exit statuses, beside 0 for an answer.
const (
	ExitFailure    Exit = 1 // bad input, or a failure to read or write
	ExitUsage      Exit = 2
	ExitInfeasible Exit = 3 // or rejected by verify
	ExitNoAnswer   Exit = 4 // within the limits
)

func (x Exit) Error() string { return fmt.Sprintf("exit status %d", int(x)) }

// Errorf returns an error that ends the command with a message and the status x.
func (x Exit) Errorf(format string, args ...any) error {
	return &exitError{x, fmt.Errorf(format, args...)}
}

type exitError struct {
	status Exit
	error
}

func (e *exitError) Unwrap() error { return e.error }

// ExitFor returns how a command ends once it has written a result of this status.
func ExitFor(status dmatch.Status) error {
	switch status {
	case dmatch.Infeasible:
		return ExitInfeasible
	case dmatch.Unknown:
		return ExitNoAnswer
	}
	return nil
}

// Finish reports a command's error, if it has one, and returns the exit status.
func (e *Env) Finish(err error) int {
	if err == nil {
		return 0
	}
	if silent, ok := errors.AsType[Exit](err); ok {
		return int(silent)
	}
	message := err.Error()
	if limit, ok := errors.AsType[*input.LimitError](err); ok {
		message += fmt.Sprintf("; raise it with --limits %s=N", limit.Name)
	}
	if _, ok := errors.AsType[*decomp.TooWideError](err); ok {
		message += "; raise --memory-limit, or leave the choice to --algorithm auto"
	}
	e.tell(message)
	if withStatus, ok := errors.AsType[*exitError](err); ok {
		return int(withStatus.status)
	}
	if errors.Is(err, dmatch.ErrRejected) {
		return int(ExitInfeasible)
	}
	return int(ExitFailure)
}
