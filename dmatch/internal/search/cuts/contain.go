package cuts

// This file finds the constraints that lie within others, among those that count columns.
// If the inner one must reach the outer one's upper bound, the outer one's other columns
// are 0. If the outer one's upper bound says all that the inner one does, that is dropped.
// Both keep every solution. In a set partitioning, each saves the basis a row.
//
// The constraints around one are narrowed down column by column, and seldom last long.
//
// Source: Garfinkel and Nemhauser, 1969.

import "slices"

// counts reports whether every coefficient of r is 1.
func (r *row) counts() bool { return r.largest == 1 && r.least == 0 }

// containments returns the model's rows with the needless ones emptied, the columns that
// must be 0, and about how many constraints that saves.
func (m *model) containments() (rows []row, fixed []literal, saved int) {
	rows = slices.Clone(m.rows)
	byUses := func(a, b term) int { return len(m.usesOf(a.index)) - len(m.usesOf(b.index)) }
	byIndex := func(a, b term) int { return int(a.index - b.index) }
	var outer []term
	inside := make([]int32, m.cols()) // by column: 1 + the last inner constraint that had it
	for i := range int32(m.constraints) {
		inner := &rows[i]
		if !inner.counts() {
			continue
		}
		rarest := slices.MinFunc(inner.terms, byUses)
		if len(m.usesOf(rarest.index)) > maxOuterRows {
			continue
		}
		outer = slices.DeleteFunc(append(outer[:0], m.usesOf(rarest.index)...), func(u term) bool {
			r := &rows[u.index]
			decides := r.hi <= inner.lo || (r.hi <= inner.hi && inner.lo == 0)
			return len(r.terms) <= len(inner.terms) || !r.counts() || !decides
		})
		for k := 0; k < len(inner.terms) && len(outer) > 0; k++ {
			col := inner.terms[k].index
			inside[col] = i + 1
			outer = slices.DeleteFunc(outer, func(u term) bool {
				_, has := slices.BinarySearchFunc(m.usesOf(col), u, byIndex)
				return !has
			})
		}
		if len(outer) == 0 {
			continue
		}
		saved++
		if inner.lo == 0 {
			*inner = row{kind: constraint}
			continue
		}
		for _, t := range rows[outer[0].index].terms {
			if inside[t.index] != i+1 {
				fixed = append(fixed, literalOf(t.index, false))
			}
		}
	}
	return rows, fixed, saved
}
