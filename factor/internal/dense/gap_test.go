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
		s, err := certify(t.Context(), Matrix{1, 3, 3, c.costs}, []int{0}, c.prices)
		if err != nil || s.Gap != c.want {
			t.Errorf("%s: got %+v, %v; want a gap of %v", c.name, s, err, c.want)
		}
	}
}
