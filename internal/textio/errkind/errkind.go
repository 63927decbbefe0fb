// Package errkind makes errors that belong to a kind without quoting it, so that a
// message can name the cause alone while [errors.Is] still finds the kind.
package errkind

import "fmt"

// Errorf is [fmt.Errorf] with a result that also matches kind.
func Errorf(kind error, format string, args ...any) error {
	return &kindError{kind, fmt.Errorf(format, args...)}
}

type kindError struct{ kind, cause error }

func (e *kindError) Error() string { return e.cause.Error() }

func (e *kindError) Unwrap() []error { return []error{e.kind, e.cause} }
