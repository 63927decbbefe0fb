package trial

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/mat"
)

// MatrixKinds names the kinds of cost matrix that [Matrix] makes.
var MatrixKinds = []string{"uniform", "machol-wien", "product", "plane", "squared", "space", "ties", "skewed", "gated"}

// Matrix returns costs of the named kind. Those of "machol-wien", "product" and
// "ties" are whole numbers.
func Matrix(kind string, rows, columns int, seed uint64) *mat.Dense {
	rng := rand.New(rand.NewPCG(seed, 0))
	dimensions := 2
	if kind == "space" {
		dimensions = 256
	}
	points := make([][]float64, rows+columns)
	for i := range points {
		for range dimensions {
			points[i] = append(points[i], rng.Float64())
		}
	}
	squared := func(i, j int) (sum float64) {
		for k, x := range points[i] {
			d := x - points[rows+j][k]
			sum += float64(d * d)
		}
		return sum
	}
	distance := func(i, j int) float64 { return math.Sqrt(squared(i, j)) }
	value := func(i int) float64 { return math.Ceil(points[i][0] * float64(rows)) }
	cost := map[string]func(i, j int) float64{
		"uniform":     func(int, int) float64 { return rng.Float64() },
		"machol-wien": func(i, j int) float64 { return float64((i + 1) * (j + 1)) },
		"product":     func(i, j int) float64 { return value(i) * value(rows+j) },
		"plane":       distance,
		"squared":     squared,
		"space":       distance,
		"ties":        func(int, int) float64 { return float64(rng.IntN(10)) },
		"skewed":      func(int, int) float64 { return math.Ldexp(1+rng.Float64(), rng.IntN(60)) },
		"gated": func(i, j int) float64 { // a huge cost in place of a forbidden pair
			if d := distance(i, j); d < 0.4 {
				return d
			}
			return 1e18
		},
	}[kind]
	m := mat.NewDense(rows, columns, nil)
	m.Apply(func(i, j int, _ float64) float64 { return cost(i, j) }, m)
	return m
}
