// Package input holds what every reader of a file shares: errors that name the
// place, limits on size, and a builder that turns names and decimal weights into
// a graph.
package input

import (
	"errors"
	"fmt"
	"io/fs"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// Error is a fault in the content of a file. It reads "file:line: cause", and
// matches [graph.ErrInvalid].
type Error struct {
	File string // may be empty
	Line int    // from 1, or 0 if the fault has no one line
	Err  error
}

// Errorf returns an [Error] at a line of a file that [InFile] will name.
func Errorf(line int, format string, args ...any) error {
	return &Error{Line: line, Err: fmt.Errorf(format, args...)}
}

// At returns err as an [Error] at a line, unless it is nil or is one already.
func At(line int, err error) error {
	if _, placed := err.(*Error); placed || err == nil { //nolint:errorlint // a wrapped one has words around it that must stay
		return err
	}
	return &Error{Line: line, Err: err}
}

// InFile returns err with the name of the file in front, or nil if err is nil.
func InFile(name string, err error) error {
	if err == nil {
		return nil
	}
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", text.Printable(name), e.Err)
	}
	if e, ok := err.(*Error); ok { //nolint:errorlint // as in At
		return &Error{name, e.Line, e.Err}
	}
	return &Error{File: name, Err: err}
}

func (e *Error) Error() string {
	message := fmt.Sprint(e.Err)
	switch {
	case e.File != "" && e.Line > 0:
		message = fmt.Sprintf("%s:%d: %s", e.File, e.Line, message)
	case e.File != "":
		message = e.File + ": " + message
	case e.Line > 0:
		message = fmt.Sprintf("line %d: %s", e.Line, message)
	}
	return text.Printable(message)
}

// Unwrap returns the cause.
func (e *Error) Unwrap() error { return e.Err }

// Is reports whether target is [graph.ErrInvalid].
func (e *Error) Is(target error) bool { return target == graph.ErrInvalid }
