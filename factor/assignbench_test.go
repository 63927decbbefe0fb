package factor_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
)

// textbook is the Hungarian method with potentials, as a programmer might write it in
// place of a dependency. It returns the least total of sign times the costs, which have
// no more rows than columns.
func textbook(costs *mat.Dense, sign float64) (total float64) {
	rows, columns := costs.Dims()
	data, start := costs.RawMatrix().Data, columns // a further column, where each row begins
	rowDual, columnDual, slack := make([]float64, rows), make([]float64, columns+1), make([]float64, columns+1)
	owner, previous, inTree := slices.Repeat([]int{-1}, columns+1), make([]int, columns), make([]bool, columns+1)
	for root := range rows {
		for j := range slack {
			slack[j], inTree[j] = math.Inf(1), false
		}
		column := start
		for owner[start] = root; owner[column] >= 0; {
			inTree[column] = true
			i, delta, nearest := owner[column], math.Inf(1), 0
			for j, cost := range data[i*columns:][:columns] {
				if inTree[j] {
					continue
				}
				if reduced := sign*cost - rowDual[i] - columnDual[j]; reduced < slack[j] {
					slack[j], previous[j] = reduced, column
				}
				if slack[j] < delta {
					delta, nearest = slack[j], j
				}
			}
			for j, in := range inTree {
				if in {
					rowDual[owner[j]] += delta
					columnDual[j] -= delta
				} else {
					slack[j] -= delta
				}
			}
			column = nearest
		}
		for ; column != start; column = previous[column] {
			owner[column] = owner[previous[column]]
		}
	}
	for j, i := range owner[:columns] {
		if i >= 0 {
			total += sign * data[i*columns+j]
		}
	}
	return total
}

// trackingCosts returns the distances from objects to where they, and some others, are seen next.
func trackingCosts(rng *rand.Rand, rows, columns int) *mat.Dense {
	objects := make([][2]float64, max(rows, columns))
	for k := range objects {
		objects[k] = [2]float64{rng.Float64(), rng.Float64()}
	}
	costs := mat.NewDense(rows, columns, nil)
	for j, k := range rng.Perm(len(objects))[:columns] {
		x, y := objects[k][0]+0.02*rng.NormFloat64(), objects[k][1]+0.02*rng.NormFloat64()
		for i := range rows {
			costs.Set(i, j, math.Hypot(objects[i][0]-x, objects[i][1]-y))
		}
	}
	return costs
}

// BenchmarkAssignSmall times Assign and the textbook method in turns, on 64 matrices.
// Its speed-up compares the fastest turn of each.
func BenchmarkAssignSmall(b *testing.B) {
	for _, c := range []struct {
		name, kind    string
		taller, wider int // by so many halves
		opts          factor.AssignOptions
	}{
		{name: "uniform", kind: "uniform"},
		{name: "tracking"},
		{name: "ties", kind: "ties"},
		{name: "maximize", kind: "uniform", opts: factor.AssignOptions{Maximize: true}},
		{name: "wide", kind: "uniform", wider: 1},
		{name: "wide-tracking", wider: 1},
		{name: "tall-tracking", taller: 1},
	} {
		for _, n := range []int{10, 25, 50, 100} {
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				rng, rows, columns := rand.New(rand.NewPCG(1, 1)), n+c.taller*n/2, n+c.wider*n/2
				var given, upright [64]*mat.Dense
				for k := range given {
					given[k] = trackingCosts(rng, rows, columns)
					if c.kind != "" {
						given[k] = trial.Matrix(c.kind, rows, columns, rng.Uint64())
					}
					upright[k] = given[k]
					if rows > columns {
						upright[k] = mat.DenseCopyOf(given[k].T())
					}
				}
				raceTextbook(b, given[:], upright[:], c.opts)
			})
		}
	}
}

func raceTextbook(b *testing.B, given, upright []*mat.Dense, opts factor.AssignOptions) {
	ctx, ours, theirs := b.Context(), math.Inf(1), math.Inf(1)
	for b.Loop() {
		start, difference := time.Now(), 0.0
		for _, costs := range given {
			a, err := factor.Assign(ctx, costs, opts)
			if err != nil {
				b.Fatal(err)
			}
			difference += signOf(opts) * a.Cost
		}
		middle := time.Now()
		for _, costs := range upright {
			difference -= textbook(costs, signOf(opts))
		}
		ours, theirs = min(ours, float64(middle.Sub(start))), min(theirs, float64(time.Since(middle)))
		if math.Abs(difference) > 1e-9 {
			b.Fatalf("the costs differ by %v", difference)
		}
	}
	b.ReportMetric(ours/float64(len(given)), "ns/op")
	b.ReportMetric(theirs/float64(len(given)), "textbook-ns/op")
	b.ReportMetric(theirs/ours, "speed-up")
}

// BenchmarkRankAssignments lists the 1,000 best assignments.
func BenchmarkRankAssignments(b *testing.B) {
	for _, c := range []struct {
		name  string
		costs *mat.Dense
		opts  factor.AssignOptions
	}{
		{name: "uniform-100", costs: trial.Matrix("uniform", 100, 100, 1)},
		{name: "uniform-1000", costs: trial.Matrix("uniform", 1000, 1000, 1)},
		{name: "wide-100", costs: trial.Matrix("uniform", 100, 150, 1)},
		{name: "ties-100", costs: trial.Matrix("ties", 100, 100, 1)},
		{name: "plane-100", costs: trial.Matrix("plane", 100, 100, 1)},
		{name: "machol-wien-100", costs: trial.Matrix("machol-wien", 100, 100, 1)},
		{"tracking-100", trackingCosts(rand.New(rand.NewPCG(1, 1)), 100, 100), factor.AssignOptions{Limit: 0.05}},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				count := 0
				for _, err := range factor.RankAssignments(b.Context(), c.costs, c.opts) {
					if err != nil {
						b.Fatal(err)
					}
					if count++; count == 1000 {
						break
					}
				}
			}
		})
	}
}

// BenchmarkAssigner solves a uniform matrix after each kind of change, and from cold.
func BenchmarkAssigner(b *testing.B) {
	for _, n := range []int{100, 2000} {
		rng, costs, line := rand.New(rand.NewPCG(1, 1)), trial.Matrix("uniform", n, n, 1), make([]float64, n)
		fresh := func() []float64 {
			for k := range line {
				line[k] = rng.Float64()
			}
			return line
		}
		var a factor.Assigner
		var last factor.Assignment
		for _, c := range []struct {
			name   string
			change func(k int) error
		}{
			{"entry", func(k int) error { return a.SetCost(k, rng.IntN(n), rng.Float64()) }},
			{"chosen-entry", func(k int) error { return a.SetCost(k, last.ColumnOf[k], rng.Float64()) }},
			{"row", func(k int) error { return a.SetRow(k, fresh()) }},
			{"column", func(k int) error { return a.SetColumn(k, fresh()) }},
			{"load", func(k int) error {
				costs.SetRow(k, fresh())
				return a.Load(costs, factor.AssignOptions{})
			}},
		} {
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				solve := func(err error) {
					if err == nil {
						last, err = a.Solve(b.Context())
					}
					if err != nil {
						b.Fatal(err)
					}
				}
				solve(a.Load(costs, factor.AssignOptions{}))
				solve(a.Load(costs, factor.AssignOptions{}))
				b.ReportAllocs()
				for b.Loop() {
					solve(c.change(rng.IntN(n)))
				}
			})
		}
		b.Run(fmt.Sprint("cold/", n), func(b *testing.B) {
			for b.Loop() {
				if _, err := factor.Assign(b.Context(), costs, factor.AssignOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
