package factor_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor"
)

// A tracker pairs its tracks with the points that each frame shows. A track with no point
// within the limit waits, and a point that no track takes starts a new one.
func ExampleAssigner_tracker() {
	type point struct{ x, y float64 }
	tracks := []point{{0, 0}, {10, 0}}
	frames := [][]point{
		{{9, 1}, {1, 0}},
		{{2, 1}, {20, 20}},
		{{21, 19}, {8, 2}, {3, 1}},
	}
	var assigner factor.Assigner
	var costs mat.Dense
	for _, seen := range frames {
		costs.Reset()
		costs.ReuseAs(len(tracks), len(seen))
		for i, track := range tracks {
			for j, p := range seen {
				costs.Set(i, j, math.Hypot(track.x-p.x, track.y-p.y))
			}
		}
		if err := assigner.Load(&costs, factor.AssignOptions{Limit: 3}); err != nil {
			log.Fatal(err)
		}
		a, err := assigner.Solve(context.Background())
		if err != nil {
			log.Fatal(err)
		}
		for j, i := range a.RowOf {
			if i >= 0 {
				tracks[i] = seen[j]
			} else {
				tracks = append(tracks, seen[j])
			}
		}
		fmt.Println(a.ColumnOf, tracks)
	}
	// Output:
	// [1 0] [{1 0} {9 1}]
	// [0 -1] [{2 1} {9 1} {20 20}]
	// [2 1 0] [{3 1} {8 2} {21 19}]
}

func ExampleAssigner() {
	minutes := mat.NewDense(3, 3, []float64{ // from each van to each job
		4, 9, 7,
		6, 3, 8,
		5, 6, 9,
	})
	assigner, err := factor.NewAssigner(minutes, factor.AssignOptions{})
	after := func(what string, err error) {
		if err != nil {
			log.Fatal(err)
		}
		if a, err := assigner.Solve(context.Background()); err != nil {
			fmt.Printf("%s: %v\n", what, err)
		} else {
			fmt.Printf("%s: %v in %v minutes\n", what, a.ColumnOf, a.Cost)
		}
	}
	after("at first", err)
	after("a road is shut", assigner.SetCost(0, 2, 20))
	after("van 1 is promised", assigner.Force(1, 0))
	after("and so is van 2", assigner.Force(2, 0))
	after("but not after all", assigner.Release(1, 0))
	// Output:
	// at first: [2 1 0] in 15 minutes
	// a road is shut: [0 1 2] in 16 minutes
	// van 1 is promised: [1 0 2] in 24 minutes
	// and so is van 2: no set of edges gives every vertex an allowed degree: too few are left for row 1, row 2
	// but not after all: [1 2 0] in 22 minutes
}

func ExampleAssign_unassigned() {
	costs := mat.NewDense(2, 2, []float64{
		1, 4,
		4, 9,
	})
	for _, opts := range []factor.AssignOptions{
		{Limit: 5}, // one pair and one price of 5 cost less than two pairs of 4
		{Limit: 5, Prices: mat.NewVecDense(2, []float64{1e9, 1e9})}, // as many pairs as the limit allows
		{Prices: mat.NewVecDense(2, []float64{2, math.Inf(1)})},     // the second row needs a column
	} {
		a, err := factor.Assign(context.Background(), costs, opts)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(a.ColumnOf, a.Cost, a.Penalty)
	}
	// Output:
	// [0 -1] 1 5
	// [1 0] 8 0
	// [-1 0] 4 2
}

func ExampleRankAssignments() {
	costs := mat.NewDense(3, 3, []float64{
		1, 2, 9,
		4, 6, math.Inf(1),
		7, 5, 3,
	})
	for a, err := range factor.RankAssignments(context.Background(), costs, factor.AssignOptions{}) {
		if err != nil {
			log.Fatal(err)
		}
		if a.Gap > 10 {
			break
		}
		fmt.Println(a.ColumnOf, "costs", a.Cost)
	}
	// Output:
	// [1 0 2] costs 9
	// [0 1 2] costs 10
	// [2 0 1] costs 18
}
