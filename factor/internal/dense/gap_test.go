package dense

import "testing"

func TestTheGapCoversAPoorAssignment(t *testing.T) {
	const tiny = 0x1p-60 // lost when it is added to 1
	for _, c := range []struct {
		name          string
		costs, prices []float64
		want          float64
	}{
		{"optimal", []float64{1, 2, 3}, []float64{0, 0, 0}, 0},
		{"a cheaper column", []float64{3, 2, 1}, []float64{0, 0, 0}, 2},
		{"a price on an unused column", []float64{3, 1, 5}, []float64{0, 2, 0}, 2},
		{"a difference that the sums round away", []float64{tiny, 0, 5}, []float64{1, 1, 0}, 1 + 0x1p-52},
	} {
		var s Solver
		s.Reset(&Matrix{Rows: 1, Columns: 3, Stride: 3, Costs: c.costs})
		s.columnOf[0], s.held[0] = 0, c.costs[0]
		copy(s.rowOf, []int{0, spare, spare})
		copy(s.prices, c.prices)
		if err := s.certify(t.Context()); err != nil || s.answer.Gap != c.want {
			t.Errorf("%s: got %+v, %v; want a gap of %v", c.name, s.answer, err, c.want)
		}
	}
}
