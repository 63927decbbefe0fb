package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// UsageError is a fault in the options, rather than in a file.
type UsageError struct{ error }

func usagef(format string, args ...any) error { return &UsageError{fmt.Errorf(format, args...)} }

func rowError(row table.Row, format string, args ...any) *input.Error {
	return &input.Error{File: row.Source, Line: row.Line, Err: fmt.Errorf(format, args...)}
}

// mostFaults is how many different faults are worded. The rest are counted.
const mostFaults = 200

// faults collects what is wrong with the tables, to report it all in one go.
type faults struct {
	list   []*fault
	byKey  map[string]*fault
	others int
}

type fault struct {
	err   *input.Error
	again []int // the other rows that have it
}

func (f *faults) add(row table.Row, format string, args ...any) {
	f.addOnce(row, "", func() string { return fmt.Sprintf(format, args...) })
}

// addOnce words a fault the first time that its key occurs in a table, and only
// adds the row after that. An empty key is always new.
func (f *faults) addOnce(row table.Row, key string, word func() string) {
	if known := f.byKey[row.Source+"\x00"+key]; known != nil && key != "" {
		if n := len(known.again); row.Line != known.err.Line && (n == 0 || known.again[n-1] != row.Line) {
			known.again = append(known.again, row.Line)
		}
		return
	}
	if len(f.list) == mostFaults {
		f.others++
		return
	}
	if f.byKey == nil {
		f.byKey = map[string]*fault{}
	}
	f.list = append(f.list, &fault{err: rowError(row, "%s", word())})
	f.byKey[row.Source+"\x00"+key] = f.list[len(f.list)-1]
}

// clone returns a copy to which faults can be added. They are about another table.
func (f *faults) clone() faults { return faults{list: slices.Clone(f.list), others: f.others} }

// without returns the faults of the other tables.
func (f *faults) without(source string) faults {
	return faults{list: slices.DeleteFunc(slices.Clone(f.list), func(f *fault) bool { return f.err.File == source })}
}

// err returns the faults by table and row, one to a line, or nil if there are none.
func (f *faults) err() error {
	order := map[string]int{}
	for i, fault := range slices.Backward(f.list) {
		order[fault.err.File] = i
	}
	slices.SortStableFunc(f.list, func(a, b *fault) int { return cmp.Or(order[a.err.File]-order[b.err.File], a.err.Line-b.err.Line) })
	var all []error
	for _, fault := range f.list {
		err := *fault.err
		if len(fault.again) > 0 {
			err.Err = fmt.Errorf("%w (also in %s)", err.Err, rowList(fault.again))
		}
		all = append(all, &err)
	}
	if f.others > 0 {
		all = append(all, fmt.Errorf("and %s", text.Count(f.others, "more fault")))
	}
	return errors.Join(all...)
}

func rowList(lines []int) string {
	var numbers []string
	for _, line := range lines {
		numbers = append(numbers, strconv.Itoa(line))
	}
	if len(lines) == 1 {
		return "row " + numbers[0]
	}
	return "rows " + text.List(numbers, 12)
}

// mostReworded is how many known names are split into words for one suggestion.
const mostReworded = 10_000

// suggestion returns the end of a message about an unknown name.
func suggestion(name string, known []string) string {
	nearest, ok := text.Nearest(name, known)
	if said := words(name); !ok && len(said) > 0 { // perhaps without its accents, or in another order
		i := slices.IndexFunc(known[:min(len(known), mostReworded)], func(full string) bool {
			all := words(full)
			return !slices.ContainsFunc(said, func(w string) bool { return !slices.Contains(all, w) })
		})
		ok = i >= 0
		if ok {
			nearest = known[i]
		}
	}
	if !ok {
		return ""
	}
	return "; did you mean " + quote(nearest) + "?"
}

// mostNamed is how many cases a note names. The rest are counted.
const mostNamed = 20

// A tally gathers the cases of one note.
type tally struct{ cases []string }

func (t *tally) addf(format string, args ...any) {
	t.cases = append(t.cases, fmt.Sprintf(format, args...))
}

// tell adds a note that starts with lead and names the cases, if there are any.
func (r *reader) tell(t tally, lead string) {
	if len(t.cases) > 0 {
		r.Notes.Notef("%s: %s", lead, text.List(t.cases, mostNamed))
	}
}

// warn is tell for a warning.
func (r *reader) warn(t tally, lead string) {
	if len(t.cases) > 0 {
		r.Notes.Warnf("%s: %s", lead, text.List(t.cases, mostNamed))
	}
}
