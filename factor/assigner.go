package factor

import (
	"context"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor/internal/dense"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/textio/errkind"
)

// Assigner is [Assign] for a matrix that changes. It keeps a copy of the matrix, with
// its memory, solution and duals. A solve then costs about one search for each row or
// column whose change has unsettled the solution, and allocates nothing once the
// Assigner has seen matrices of that size and kind. While huge costs that blur the
// small ones must be chosen, each solve starts afresh.
//
// A method that is given a bad argument returns an error that matches
// [graph.ErrInvalid], and changes nothing. No error, infeasibility or cancellation
// leaves the Assigner unusable. The zero value has an empty matrix. An Assigner must not
// be copied, or used by two goroutines at once.
type Assigner struct {
	view   view
	solver dense.Solver
	result Assignment

	// All of these are in the kernel's terms.
	given      dense.Matrix // as loaded and changed, under the limit
	incoming   dense.Matrix // the next one, until it has been checked
	restricted dense.Matrix // given, under the rules
	active     dense.Matrix // what the solver reads: given, restricted or the caller's own

	hasRules bool
	rules    []pairRule // by entry
	forced   []int      // by row: how many of its pairs are forced
}

// pairRule is what the caller has last said of a pair.
type pairRule int8

const (
	pairReleased pairRule = iota
	pairForbidden
	pairForced
)

// NewAssigner returns an Assigner that has loaded costs, and has not yet solved them.
func NewAssigner(costs mat.Matrix, opts AssignOptions) (*Assigner, error) {
	a := new(Assigner)
	if err := a.Load(costs, opts); err != nil {
		return nil, err
	}
	return a, nil
}

// Load replaces the matrix by a copy of costs, of any shape, and replaces the options.
// It releases every pair. The next solve starts from the last one if that still suits
// most rows and columns of the same numbers, and otherwise afresh.
func (a *Assigner) Load(costs mat.Matrix, opts AssignOptions) (err error) {
	defer parallel.Recover(&err)
	if a == nil {
		return errNilAssigner
	}
	var v view
	if err := v.set(costs, &opts); err != nil {
		return err
	}
	v.copyCosts(&a.incoming, costs)
	if err := v.copyPrices(a.incoming.Outside, opts.Prices); err != nil {
		return err
	}
	if err := a.incoming.Check(); err != nil {
		return v.explain(&a.incoming, err)
	}
	if v.limited {
		for k, cost := range a.incoming.Costs {
			a.incoming.Costs[k] = v.gated(cost)
		}
	}
	a.given, a.incoming = a.incoming, a.given
	a.view, a.active, a.hasRules = v, a.given, false
	a.solver.Replace(&a.active)
	return nil
}

// borrow is Load for a single solve from cold. It reads costs in place if it can, and
// leaves the check of the entries to the solve. A limit that is also the price needs no
// gate, since no row takes a pair that costs more than staying out.
func (a *Assigner) borrow(costs mat.Matrix, opts AssignOptions) error {
	v := &a.view
	if err := v.set(costs, &opts); err != nil {
		return err
	}
	// With one price for all rows, charging it for each unused column instead changes every
	// total alike. That spares each surplus row a search that ends at the limit.
	v.transposed = v.rows > v.columns && opts.Prices == nil
	d, across := v.stored(costs)
	switch {
	case v.limited && opts.Prices != nil:
		if err := a.Load(costs, opts); err != nil {
			return err
		}
	case d != nil && !across && !v.maximize:
		raw, m := d.RawMatrix(), &a.active
		m.Rows, m.Columns, m.Stride, m.Costs, m.Outside = raw.Rows, raw.Cols, raw.Stride, raw.Data, nil
		if v.partial {
			a.given.Outside = dense.Resized(a.given.Outside, raw.Rows)
			m.Outside = a.given.Outside
		}
	default:
		v.copyCosts(&a.given, costs)
		a.active = a.given
	}
	a.solver.Reset(&a.active)
	return v.copyPrices(a.active.Outside, opts.Prices)
}

// Solve returns what [Assign] would for the matrix as it now is, though of equally good
// assignments it may choose another. The duals, Gap and any barrier are for the pairs
// that are now allowed. A forced pair allows its row no other column and no staying
// unassigned or, if it is the columns that must all be assigned, its column no other row.
//
// The slices of the result are the Assigner's own, and its next Solve overwrites them.
func (a *Assigner) Solve(ctx context.Context) (_ Assignment, err error) {
	defer parallel.Recover(&err)
	if a == nil {
		return Assignment{}, errNilAssigner
	}
	if a.solver.Matrix == nil {
		a.solver.Reset(&a.active)
	}
	s, err := a.solver.Solve(ctx)
	return a.report(&a.result, s, err)
}

// report puts an outcome of the kernel in the caller's terms, in the memory of into.
func (a *Assigner) report(into *Assignment, s *dense.Solution, err error) (Assignment, error) {
	if err != nil {
		err = a.view.explain(&a.active, err)
	}
	if s == nil {
		return Assignment{}, err
	}
	a.view.write(into, s)
	return *into, err
}

// SetCost changes the entry (row, column). A pair that is forbidden or forced stays so.
func (a *Assigner) SetCost(row, column int, cost float64) error {
	if err := a.checkPair(row, column); err != nil {
		return err
	}
	if !dense.IsCost(a.view.signed(cost)) {
		return a.view.badEntry(row, column, cost)
	}
	if i, j := a.view.place(row, column); a.store(i, j, cost) {
		a.solver.ChangeRow(i)
	}
	return nil
}

// SetRow is [Assigner.SetCost] for each entry of a row.
func (a *Assigner) SetRow(row int, costs []float64) error { return a.setLine(row, costs, false) }

// SetColumn is [Assigner.SetCost] for each entry of a column.
func (a *Assigner) SetColumn(column int, costs []float64) error {
	return a.setLine(column, costs, true)
}

func (a *Assigner) setLine(line int, costs []float64, isColumn bool) error {
	if a == nil {
		return errNilAssigner
	}
	side, lines, length := "row", a.view.rows, a.view.columns
	pair := func(k int) (row, column int) { return line, k }
	if isColumn {
		side, lines, length = "column", length, lines
		pair = func(k int) (row, column int) { return k, line }
	}
	if err := checkLine(side, line, lines); err != nil {
		return err
	}
	if len(costs) != length {
		return errkind.Errorf(graph.ErrInvalid, "%s %d has %d entries, not %d", side, line, length, len(costs))
	}
	for k, cost := range costs {
		if !dense.IsCost(a.view.signed(cost)) {
			row, column := pair(k)
			return a.view.badEntry(row, column, cost)
		}
	}
	changed := false
	for k, cost := range costs {
		i, j := a.view.place(pair(k))
		changed = a.store(i, j, cost) || changed
	}
	switch {
	case changed && isColumn == a.view.transposed:
		a.solver.ChangeRow(line)
	case changed:
		a.solver.ChangeColumn(line)
	}
	return nil
}

// SetPrice changes what a row adds to the total by staying unassigned. The options
// must have had a limit or prices. The limit stays as it is.
func (a *Assigner) SetPrice(row int, price float64) error {
	if a == nil {
		return errNilAssigner
	}
	if err := checkLine("row", row, a.view.rows); err != nil {
		return err
	}
	if !a.view.partial {
		return errkind.Errorf(graph.ErrInvalid, "row %d has no price: the options have neither Limit nor Prices", row)
	}
	if !dense.IsCost(a.view.signed(price)) {
		return a.view.badPrice(row, price)
	}
	a.given.Outside[row] = a.view.signed(price)
	if a.hasRules {
		a.restrict(row)
	}
	a.solver.ChangeRow(row)
	return nil
}

// Forbid keeps a pair out of the assignment, until it is forced or released.
func (a *Assigner) Forbid(row, column int) error { return a.setRule(row, column, pairForbidden) }

// Force puts a pair in the assignment, until it is forbidden or released. There is no
// assignment while two forced pairs share a row or a column, or while the entry of one
// is infinite or beyond the limit.
func (a *Assigner) Force(row, column int) error { return a.setRule(row, column, pairForced) }

// Release undoes [Assigner.Forbid] or [Assigner.Force] for a pair.
func (a *Assigner) Release(row, column int) error { return a.setRule(row, column, pairReleased) }

func (a *Assigner) setRule(row, column int, rule pairRule) error {
	if err := a.checkPair(row, column); err != nil {
		return err
	}
	if !a.hasRules {
		a.startRules()
	}
	i, j := a.view.place(row, column)
	old := &a.rules[i*a.given.Columns+j]
	if *old == pairForced {
		a.forced[i]--
	}
	if rule == pairForced {
		a.forced[i]++
	}
	*old = rule
	a.restrict(i)
	a.solver.ChangeRow(i)
	return nil
}

// startRules gives the solver a matrix of its own, so that the given costs can come back.
func (a *Assigner) startRules() {
	a.restricted.Resize(a.given.Rows, a.given.Columns, a.view.partial)
	copy(a.restricted.Costs, a.given.Costs)
	copy(a.restricted.Outside, a.given.Outside)
	a.rules, a.forced = dense.Resized(a.rules, len(a.given.Costs)), dense.Resized(a.forced, a.given.Rows)
	clear(a.rules)
	clear(a.forced)
	a.active, a.hasRules = a.restricted, true
}

// restrict applies the rules to the kernel's row i. Every such row is assigned or
// priced, so a pair is forced by forbidding all else in its row.
func (a *Assigner) restrict(i int) {
	for j := range a.given.Columns {
		a.restricted.Row(i)[j] = a.allowed(i, j)
	}
	if a.view.partial {
		a.restricted.Outside[i] = a.given.Outside[i]
		if a.forced[i] > 0 {
			a.restricted.Outside[i] = math.Inf(1)
		}
	}
}

// allowed returns the kernel's entry (i, j) under the rules.
func (a *Assigner) allowed(i, j int) float64 {
	rule, otherForced := a.rules[i*a.given.Columns+j], a.forced[i]
	if rule == pairForced {
		otherForced--
	}
	if rule == pairForbidden || otherForced > 0 {
		return math.Inf(1)
	}
	return a.given.At(i, j)
}

// store makes a cost of the caller's the kernel's entry (i, j), and reports whether the
// solver will see a change.
func (a *Assigner) store(i, j int, cost float64) (changed bool) {
	old := a.active.At(i, j)
	a.given.Row(i)[j] = a.view.gated(a.view.signed(cost))
	if a.hasRules {
		a.restricted.Row(i)[j] = a.allowed(i, j)
	}
	return a.active.At(i, j) != old
}

var errNilAssigner = errkind.Errorf(graph.ErrInvalid, "the assigner is nil")

func (a *Assigner) checkPair(row, column int) error {
	if a == nil {
		return errNilAssigner
	}
	if err := checkLine("row", row, a.view.rows); err != nil {
		return err
	}
	return checkLine("column", column, a.view.columns)
}

func checkLine(side string, line, lines int) error {
	if line < 0 || line >= lines {
		return errkind.Errorf(graph.ErrInvalid, "there is no %s %d, since the matrix has %d", side, line, lines)
	}
	return nil
}
