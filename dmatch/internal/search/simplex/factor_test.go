package simplex

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// dense is a square matrix by columns, against which a factor is checked.
type dense [][]float64

// randomColumn returns a sparse column in which one row outweighs the others, so that
// columns with different such rows are independent.
func randomColumn(rng *rand.Rand, rows, heavy, entries int) []float64 {
	col := make([]float64, rows)
	for range rng.IntN(entries + 1) {
		col[rng.IntN(rows)] = float64(rng.IntN(5) - 2)
	}
	col[heavy] = float64(2*entries+1) * float64(1-2*rng.IntN(2))
	return col
}

func eliminate(m dense, rows int) *eliminator {
	e := new(eliminator)
	e.cols.reset()
	for _, col := range m {
		for row, value := range col {
			if value != 0 {
				e.cols.add(int32(row), value)
			}
		}
		e.cols.endLine()
	}
	e.run(rows)
	return e
}

// tracked is a factor, and the matrix that it stands for.
type tracked struct {
	factor
	matrix dense
	home   []int32 // by row
	rowAt  []int32 // by position
	pos    []int32 // by column
}

func newTracked(m dense) *tracked {
	e := eliminate(m, len(m))
	f := &tracked{matrix: m, home: e.rowPos, rowAt: e.rowAt, pos: e.colPos}
	e.export(&f.factor)
	return f
}

func (f *tracked) putByRow(values []float64) {
	for row, value := range values {
		if value != 0 {
			f.put(f.home[row], value)
		}
	}
}

// replaceColumn updates the factor as an iteration does.
func (f *tracked) replaceColumn(c int, col []float64) {
	at := f.pos[c]
	f.put(at, 1)
	f.solveTransposed(nil, f.rowAt)
	f.putByRow(col)
	column := f.solveEntering(nil)
	f.matrix[c], f.pos[c], f.rowAt = col, int32(f.size()), append(f.rowAt, -1)
	f.replace(at, column[slices.IndexFunc(column, func(e Entry) bool { return e.Index == at })].Value)
}

// addRow borders the matrix with a row and its slack.
func (f *tracked) addRow(rng *rand.Rand) {
	n, at := len(f.matrix), int32(f.size())
	for c := range n {
		value := float64(btoi(rng.IntN(n) < 2)) / 64 // small, so that the heavy rows stay so
		f.matrix[c] = append(slices.Clip(f.matrix[c]), value)
		f.put(f.pos[c], value)
	}
	f.border()
	f.matrix = append(f.matrix, append(make([]float64, n), -1))
	f.home, f.pos, f.rowAt = append(f.home, at), append(f.pos, at), append(f.rowAt, int32(n))
}

// check fails unless both solves invert the matrix on a random vector.
func (f *tracked) check(t *testing.T, seed uint64, rng *rand.Rand) {
	t.Helper()
	n := len(f.matrix)
	b := randomColumn(rng, n, rng.IntN(n), 3)
	x, y := make([]float64, f.size()), make([]float64, n)
	f.putByRow(b)
	for _, e := range f.solve(nil) {
		x[e.Index] = e.Value
	}
	for c, value := range b {
		f.put(f.pos[c], value)
	}
	for _, e := range f.solveTransposed(nil, f.rowAt) {
		y[f.rowAt[e.Index]] = e.Value
	}
	for i, want := range b {
		product, transposed := 0.0, 0.0
		for k := range n {
			product += f.matrix[k][i] * x[f.pos[k]]
			transposed += f.matrix[i][k] * y[k]
		}
		if !(math.Abs(product-want) < 1e-8 && math.Abs(transposed-want) < 1e-8) {
			t.Fatalf("%d: after %d updates, entry %d is %v and transposed %v, not %v", seed, f.etas.count(), i, product, transposed, want)
		}
	}
}

func TestFactorInvertsThroughUpdatesAndUndoing(t *testing.T) {
	for seed, rng := range seeds(200) {
		n, entries := 1+rng.IntN(100), 1+rng.IntN(6)
		heavy, m := rng.Perm(n), make(dense, n)
		for c := range m {
			m[c] = randomColumn(rng, n, heavy[c], entries)
		}
		f := newTracked(m)
		update := func() {
			for range 10 {
				f.dense = rng.IntN(2) == 0
				if c := rng.IntN(n); rng.IntN(4) > 0 {
					f.replaceColumn(c, randomColumn(rng, len(f.matrix), heavy[c], entries))
				} else {
					f.addRow(rng)
				}
				f.check(t, seed, rng)
			}
		}
		f.check(t, seed, rng)
		update()
		matrix, pos, inverse := slices.Clone(f.matrix), slices.Clone(f.pos), slices.Clone(f.inverse)
		update()
		f.truncate(len(inverse))
		f.matrix, f.pos, f.inverse, f.home, f.rowAt = matrix, pos, inverse, f.home[:len(pos)], f.rowAt[:len(inverse)]
		f.check(t, seed, rng)
		update()
	}
}

func TestEliminationFindsTheRank(t *testing.T) {
	for seed, rng := range seeds(300) {
		rows := 2 + rng.IntN(30)
		rank := 1 + rng.IntN(rows)
		var m dense
		for _, heavy := range rng.Perm(rows)[:rank] {
			m = append(m, randomColumn(rng, rows, heavy, 3))
		}
		for range rng.IntN(6) {
			a, b, sum := m[rng.IntN(rank)], m[rng.IntN(rank)], make([]float64, rows)
			for row := range sum {
				sum[row] = a[row] - b[row]
			}
			m = append(m, sum)
		}
		if got := len(eliminate(m, rows).pivots); got != rank {
			t.Fatalf("%d: %d pivots in a matrix of rank %d", seed, got, rank)
		}
	}
}
