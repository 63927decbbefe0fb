package dp

import "github.com/gfactor/gfactor/internal/algo/program"

// axis is one dimension of a table: a row of which some columns are decided in
// the table, and some are not.
type axis struct {
	row    program.Row
	seen   int32 // the sum of the decided columns' coefficients
	*layer       // nil on the axis of a lone column
}

// shape lists a table's axes, from the one whose states are adjacent in memory
// to the one whose states lie farthest apart.
type shape []axis

// entries is a float because planning meets tables that could never be made.
func (s shape) entries() float64 {
	product := 1.0
	for _, x := range s {
		product *= float64(x.size)
	}
	return product
}

// meeting is what becomes of an axis of b when two tables a and b are merged.
type meeting struct {
	inA    int // the index of the same row in a, or -1
	result *layer
}

// merger works out the shape of the merge of two tables. Planning and solving
// share it, so that what is predicted is what happens.
type merger struct {
	rows []row

	result   shape     // the axes that a alone has, in order, then those of b that stay open
	private  []int     // for each of the former: its index in a
	meetings []meeting // by axis of b
	column   shape
}

func (m *merger) merge(a, b shape) {
	result, private, meetings := m.result[:0], m.private[:0], m.meetings[:0]
	for range b {
		meetings = append(meetings, meeting{inA: -1})
	}
nextAxis:
	for i, x := range a {
		for j := range b {
			if b[j].row == x.row {
				meetings[j].inA = i
				continue nextAxis
			}
		}
		result, private = append(result, x), append(private, i)
	}
	for j, x := range b {
		if i := meetings[j].inA; i >= 0 {
			x.seen += a[i].seen
		}
		r := m.rows[x.row]
		x.layer = r.layer(x.seen)
		meetings[j].result = x.layer
		if x.seen < r.total {
			result = append(result, x)
		}
	}
	m.result, m.private, m.meetings = result, private, meetings
}

// columnShape returns the axes of a column, and whether loose rows forbid
// leaving it and taking it. The shape is valid until the next call.
func (m *merger) columnShape(uses []program.Use) (s shape, forbidden [2]bool) {
	s = m.column[:0]
	for _, u := range uses {
		if r := m.rows[u.Row]; r.loose {
			forbidden = [2]bool{forbidden[0] || r.forbids[0], forbidden[1] || r.forbids[1]}
		} else {
			s = append(s, axis{row: u.Row, seen: u.Coef})
		}
	}
	m.column = s
	return s, forbidden
}
