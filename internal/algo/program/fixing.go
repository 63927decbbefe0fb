package program

// Var is what a branch confines: a column, or the sum of a row.
type Var int32

// Var returns the column as a variable.
func (c Col) Var() Var { return Var(c) }

// Var returns the row's sum as a variable.
func (r Row) Var() Var { return ^Var(r) }

// IsRow reports whether v is the sum of a row, and not a column.
func (v Var) IsRow() bool { return v < 0 }

// Row returns the row whose sum v is.
func (v Var) Row() Row { return Row(^v) }

// Col returns the column that v is.
func (v Var) Col() Col { return Col(v) }

// Fixing confines a variable to the range from Lo to Hi.
type Fixing struct {
	Var    Var
	Lo, Hi int32
}

// Apply makes a fixing, without propagating it. It reports false, and changes
// nothing, if that is of a column which has the other value.
func (a *Partial) Apply(f Fixing) bool {
	if f.Var.IsRow() {
		a.Confine(f.Var.Row(), int(f.Lo), int(f.Hi))
		return true
	}
	value := Out
	if f.Lo > 0 {
		value = In
	}
	a.Fix(f.Var.Col(), value)
	return a.Values[f.Var.Col()] == value
}

// Since returns fixings that lead from a mark to the present.
func (a *Partial) Since(m Mark) []Fixing {
	fixings := make([]Fixing, 0, len(a.trail)-m.trail+len(a.ranges)-m.ranges)
	for _, c := range a.trail[m.trail:] {
		value := int32(a.Values[c] - Out)
		fixings = append(fixings, Fixing{c.Var(), value, value})
	}
	for _, old := range a.ranges[m.ranges:] {
		now := &a.rows[old.row]
		fixings = append(fixings, Fixing{old.row.Var(), now.lo, now.hi})
	}
	return fixings
}
