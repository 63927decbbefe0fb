package factor

import (
	"errors"
	"fmt"
	"strings"

	"github.com/gfactor/gfactor/factor/internal/problem"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

var (
	// ErrInfeasible is matched by every [*InfeasibleError].
	ErrInfeasible = errors.New("no set of edges gives every vertex an allowed degree")
	// ErrOverflow reports that a dual would not fit in 64 bits. It takes weights
	// near [graph.MaxWeight] along an alternating path of about a million edges.
	ErrOverflow = problem.ErrOverflow
	// ErrRejected is matched by every error that says why a certificate proves nothing.
	ErrRejected = errors.New("rejected")
)

// InfeasibleError reports that a graph has no solution.
type InfeasibleError struct {
	// Certificate holds the [Barrier] that proves it.
	Certificate *Certificate
	needy       string // in words
}

// Error names a few of the vertices or groups that cannot all be satisfied.
func (e *InfeasibleError) Error() string {
	if e == nil || e.needy == "" {
		return ErrInfeasible.Error()
	}
	return fmt.Sprintf("%v: too few are left for %s", ErrInfeasible, e.needy)
}

// Unwrap returns [ErrInfeasible].
func (e *InfeasibleError) Unwrap() error { return ErrInfeasible }

func infeasible(g *graph.Graph, b *Barrier) error {
	odd, err := b.oddComponents(g)
	if err != nil {
		return err
	}
	var names []string
	for _, v := range b.Short[:min(shown, len(b.Short))] {
		names = append(names, fmt.Sprintf("%q", g.Name(v)))
	}
	for _, i := range b.ShortGroups[:min(shown-len(names), len(b.ShortGroups))] {
		names = append(names, groupName(g, i))
	}
	for _, component := range odd[:min(shown-len(names), len(odd))] {
		names = append(names, fmt.Sprintf("the odd component of %q", g.Name(component[0])))
	}
	return &InfeasibleError{&Certificate{Barrier: b}, someOf(names, len(b.Short)+len(b.ShortGroups)+len(odd))}
}

// shown is how many names a message lists.
const shown = 5

// someOf lists the first names of so many things, and counts the rest.
func someOf(names []string, total int) string {
	names = names[:min(shown, len(names))]
	list := strings.Join(names, ", ")
	if rest := total - len(names); rest > 0 {
		list += fmt.Sprintf(" and %d more", rest)
	}
	return list
}

// groupName returns how messages refer to a group: like a vertex, by its name or
// its number from 1.
func groupName(g *graph.Graph, i int) string {
	if name := g.Groups[i].Name; name != "" {
		return fmt.Sprintf("group %q", name)
	}
	return fmt.Sprintf("group %d", i+1)
}

func unsupported(format string, args ...any) error {
	return errkind.Errorf(errors.ErrUnsupported, "the factor engine does not apply: "+format, args...)
}

func rejected(format string, args ...any) error {
	return errkind.Errorf(ErrRejected, "the certificate is rejected: "+format, args...)
}
