// Package enum turns the constants of the public packages into text, and back.
package enum

import (
	"fmt"
	"slices"
	"strings"
)

// Names holds the names of the values 0, 1, 2 and so on of T, in lower case.
type Names[T ~int] []string

// Has reports whether v is one of the named values.
func (n Names[T]) Has(v T) bool { return v >= 0 && int(v) < len(n) }

// Of returns the name of v, or "invalid(7)" for a value without one.
func (n Names[T]) Of(v T) string {
	if !n.Has(v) {
		return fmt.Sprintf("invalid(%d)", int(v))
	}
	return n[v]
}

// Parse sets into to the value with a name, whatever its case and the blanks around it.
func (n Names[T]) Parse(name []byte, into *T) error {
	i := slices.Index(n, strings.ToLower(strings.TrimSpace(string(name))))
	if i < 0 {
		return fmt.Errorf("%q is not one of %s", name, strings.Join(n, ", "))
	}
	*into = T(i)
	return nil
}
