package dot

import (
	"errors"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

func TestDrawingsShowCapacitiesAndParities(t *testing.T) {
	const source = `graph { a [domain=odd] b [domain="even 2-"] c [domain="even 0-20"]
		a--b [weight=5, room=4] b--c [weight=2, room=inf] %s }`
	for _, closing := range []string{"", "a--c [room=1]"} { // in columns, and freely
		g, _, err := Read(strings.NewReader(strings.Replace(source, "%s", closing, 1)), ReadOptions{Capacity: "room"})
		if err != nil {
			t.Fatal(err)
		}
		var drawn strings.Builder
		if err := Write(&drawn, g, Options{Solution: &Solution{Edges: []graph.EdgeID{0}, Times: []int{3}}}); err != nil {
			t.Fatal(err)
		}
		for _, want := range []string{"5 (3 of 4)", "2 (≤ ∞)", "3 ∈ {odd}", "3 ∉ {2, 4, …}", "0 ∈ {0, 2, …, 20}", "Weight 15"} {
			if !strings.Contains(drawn.String(), want) {
				t.Errorf("%q is not in\n%s", want, drawn.String())
			}
		}
		back, notes, err := Read(strings.NewReader(drawn.String()), ReadOptions{})
		if err != nil || notes != nil || !slices.Equal(back.Capacities, g.Capacities) || back.Groups != nil {
			t.Errorf("it reads back as %+v, %q, %v", back, notes, err)
		}
		for _, times := range [][]int{{0}, {5}, {1, 1}} {
			err := Write(io.Discard, g, Options{Solution: &Solution{Edges: []graph.EdgeID{0}, Times: times}})
			if !errors.Is(err, graph.ErrInvalid) {
				t.Errorf("the times %v give the error %v", times, err)
			}
		}
	}
}
