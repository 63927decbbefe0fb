package factor_test

import (
	"bytes"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"runtime"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/gfactor/gfactor/factor"
	"github.com/gfactor/gfactor/factor/internal/trial"
	"github.com/gfactor/gfactor/graph"
)

func signOf(opts factor.AssignOptions) float64 {
	if opts.Maximize {
		return -1
	}
	return 1
}

// exactly returns x with room to add any float64 to it without rounding.
func exactly(x float64) *big.Float { return big.NewFloat(x).SetPrec(2200) }

// cheapest tries every assignment, and returns the least total of sign times the costs.
func cheapest(costs mat.Matrix, sign float64) *big.Float {
	rows, columns := costs.Dims()
	if rows > columns {
		return cheapest(costs.T(), sign)
	}
	best := map[int]*big.Float{0: exactly(0)} // by set of columns
	for i := range rows {
		next := map[int]*big.Float{}
		for set, before := range best {
			for j := range columns {
				total := exactly(sign * costs.At(i, j))
				total.Add(total, before)
				if old := next[set|1<<j]; set>>j&1 == 0 && (old == nil || total.Cmp(old) < 0) {
					next[set|1<<j] = total
				}
			}
		}
		best = next
	}
	least := exactly(math.Inf(1))
	for _, total := range best {
		if total.Cmp(least) < 0 {
			least = total
		}
	}
	return least
}

// confirmAssignment checks every promise that a makes by itself. It returns the
// exact total of sign times the costs.
func confirmAssignment(t testing.TB, costs mat.Matrix, sign float64, a factor.Assignment) *big.Float {
	t.Helper()
	rows, columns := costs.Dims()
	total, pairs, rounded, bound, magnitude := exactly(0), 0, 0.0, 0.0, 0.0
	for i, j := range a.ColumnOf {
		if j >= 0 && a.RowOf[j] == i {
			total.Add(total, exactly(sign*costs.At(i, j)))
			pairs, rounded = pairs+1, rounded+costs.At(i, j)
		}
		for j, dual := range a.ColumnDuals {
			if sign*(a.RowDuals[i]+dual) > sign*costs.At(i, j) {
				t.Fatalf("the duals %v and %v pass the entry %v", a.RowDuals[i], dual, costs.At(i, j))
			}
		}
	}
	for longer, duals := range map[int][]float64{rows - columns: a.RowDuals, columns - rows: a.ColumnDuals} {
		for _, dual := range duals {
			if longer > 0 && sign*dual > 0 {
				t.Fatalf("the longer side has the dual %v", dual)
			}
		}
	}
	for _, dual := range append(a.RowDuals, a.ColumnDuals...) {
		bound, magnitude = bound+dual, magnitude+math.Abs(dual)
	}
	tolerance := 1e-12 * magnitude
	if pairs != min(rows, columns) || rounded != a.Cost || total.IsInf() || a.Gap > tolerance || math.Abs(bound-a.Cost) > tolerance {
		t.Fatalf("%d pairs in %d×%d cost %v, not %v; the duals sum to %v, and the gap is %v", pairs, rows, columns, rounded, a.Cost, bound, a.Gap)
	}
	return total
}

// confirmBarrier checks the barrier of err on the graph of the pairs that are allowed.
func confirmBarrier(t *testing.T, costs mat.Matrix, err error) {
	t.Helper()
	none, ok := errors.AsType[*factor.InfeasibleError](err)
	if !ok {
		t.Fatalf("got %v, want no assignment", err)
	}
	rows, columns := costs.Dims()
	g := graph.New(rows + columns)
	for v := range g.Domains {
		if v < rows == (rows <= columns) {
			g.Domains[v] = graph.Exactly(1)
		}
	}
	for k := range rows * columns {
		if i, j := k/columns, k%columns; !math.IsInf(costs.At(i, j), 0) {
			g.AddEdge(graph.Vertex(i), graph.Vertex(rows+j), 0)
		}
	}
	if err := none.Certificate.Check(g, nil, factor.Options{}); err != nil {
		t.Fatal(err)
	}
}

// forbid puts an infinity in about the given share of the entries.
func forbid(rng *rand.Rand, costs *mat.Dense, share, sign float64) {
	costs.Apply(func(_, _ int, cost float64) float64 {
		if rng.Float64() < share {
			return math.Inf(int(sign))
		}
		return cost
	}, costs)
}

func TestAssignAgreesWithBruteForce(t *testing.T) {
	rng, infeasible := rand.New(rand.NewPCG(1, 1)), 0
	for range trial.Rounds(3000) {
		kind := trial.MatrixKinds[rng.IntN(len(trial.MatrixKinds))]
		opts := factor.AssignOptions{Maximize: rng.IntN(3) == 0}
		sign, rows, columns := signOf(opts), 1+rng.IntN(6), 1+rng.IntN(6)
		whole := trial.Matrix(kind, rows+1, columns+1, rng.Uint64())
		forbid(rng, whole, float64(rng.IntN(3))/3, sign)
		costs := whole.Slice(1, rows+1, 1, columns+1)
		if rng.IntN(3) == 0 {
			costs = costs.T()
		}
		before, want := mat.DenseCopyOf(costs), cheapest(costs, sign)
		a, err := factor.Assign(t.Context(), costs, opts)
		if !mat.Equal(costs, before) {
			t.Fatal("the costs were changed")
		}
		if want.IsInf() {
			confirmBarrier(t, costs, err)
			infeasible++
			continue
		}
		if err != nil {
			t.Fatalf("%v\n%v", err, mat.Formatted(costs))
		}
		excess := confirmAssignment(t, costs, sign, a)
		excess.Sub(excess, want)
		if excess.Cmp(exactly(a.Gap)) > 0 {
			t.Fatalf("%v is %v from the optimum, but claims %v\n%v", a.ColumnOf, excess, a.Gap, mat.Formatted(costs))
		}
	}
	if infeasible < trial.Rounds(100) {
		t.Errorf("only %d barriers", infeasible)
	}
}

// At these sizes the searches grow long, and the prices are scaled.
func TestAssignProvesLargerMatrices(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for range trial.Rounds(400) {
		kind := trial.MatrixKinds[rng.IntN(len(trial.MatrixKinds))]
		opts := factor.AssignOptions{Maximize: rng.IntN(3) == 0}
		n := 20 + rng.IntN(100)
		side := func() int { return n + []int{0, 0, 0, 1, 5, n}[rng.IntN(6)] }
		costs := trial.Matrix(kind, side(), side(), rng.Uint64())
		forbid(rng, costs, []float64{0, 0, 0.5, 0.95}[rng.IntN(4)], signOf(opts))
		a, err := factor.Assign(t.Context(), costs, opts)
		if err != nil {
			confirmBarrier(t, costs, err)
			continue
		}
		confirmAssignment(t, costs, signOf(opts), a)
		if strings.Contains("machol-wien product ties", kind) && a.Gap != 0 {
			t.Fatalf("%s: whole costs leave a gap of %v", kind, a.Gap)
		}
	}
}

func TestAssignNamesABadEntry(t *testing.T) {
	for _, opts := range []factor.AssignOptions{{}, {Maximize: true}} {
		for _, bad := range []float64{math.NaN(), -signOf(opts) * math.Inf(1), math.MaxFloat64, -1e300} {
			for _, costs := range []*mat.Dense{mat.NewDense(20, 30, nil), mat.NewDense(30, 20, nil)} {
				for _, at := range []struct {
					i, j int
					text string
				}{{19, 18, "(19, 18)"}, {3, 5, "(3, 5)"}, {0, 0, "(0, 0)"}} {
					costs.Set(at.i, at.j, bad)
					_, err := factor.Assign(t.Context(), costs, opts)
					if !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), at.text) {
						t.Errorf("%v at %s: %v", bad, at.text, err)
					}
				}
			}
		}
	}
	for _, costs := range []mat.Matrix{nil, (*mat.Dense)(nil)} {
		if _, err := factor.Assign(t.Context(), costs, factor.AssignOptions{}); !errors.Is(err, graph.ErrInvalid) {
			t.Errorf("a nil matrix: %v", err)
		}
	}
	a, err := factor.Assign(t.Context(), new(mat.Dense), factor.AssignOptions{})
	if err != nil || len(a.ColumnOf)+len(a.RowOf) > 0 {
		t.Errorf("an empty matrix: %v, %v", a, err)
	}
}

func TestAssignCopiesTheMatrixAtMostOnce(t *testing.T) {
	const n, bytesPerLine = 400, 1000
	costs := trial.Matrix("plane", n, n, 1)
	for copies, opts := range []factor.AssignOptions{{}, {Maximize: true}} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := factor.Assign(t.Context(), costs, opts)
		runtime.ReadMemStats(&after)
		if used := int(after.TotalAlloc - before.TotalAlloc); err != nil || used > copies*8*n*n+bytesPerLine*n {
			t.Errorf("%+v: %d bytes, %v", opts, used, err)
		}
	}
}

func TestCancellingStopsAssign(t *testing.T) {
	costs := trial.Matrix("machol-wien", 60, 60, 1)
	for looks := int64(0); ; looks += 7 {
		ctx := &countdown{Context: t.Context()}
		ctx.left.Store(looks)
		_, err := factor.Assign(ctx, costs, factor.AssignOptions{})
		if err == nil && ctx.left.Load() >= 0 && looks > 0 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("cancelled after %d looks: %v", looks, err)
		}
	}
}

// BenchmarkAssign also times scipy on each matrix, if GFACTOR_PYTHON names an
// interpreter that has it.
func BenchmarkAssign(b *testing.B) {
	const n = 2000
	for _, kind := range trial.MatrixKinds {
		b.Run(kind, func(b *testing.B) {
			costs := trial.Matrix(kind, n, n, 1)
			var a factor.Assignment
			for b.Loop() {
				var err error
				a, err = factor.Assign(b.Context(), costs, factor.AssignOptions{})
				if err != nil {
					b.Fatal(err)
				}
			}
			if python := os.Getenv("GFACTOR_PYTHON"); python != "" {
				cost, seconds := scipy(b, python, costs)
				if math.Abs(cost-a.Cost) > 1e-9*cost {
					b.Errorf("the cost is %v, but scipy's is %v", a.Cost, cost)
				}
				b.ReportMetric(1e9*seconds, "scipy-ns/op")
			}
		})
	}
}

// scipy returns the least cost of a square matrix, and the CPU time that finding it took.
func scipy(b *testing.B, python string, costs *mat.Dense) (cost, seconds float64) {
	const script = `
import math, sys, time, numpy, scipy.optimize
costs = numpy.frombuffer(sys.stdin.buffer.read())
costs = costs.reshape(math.isqrt(costs.size), -1).copy()
start = time.process_time()
pairs = scipy.optimize.linear_sum_assignment(costs)
print(time.process_time() - start, costs[pairs].sum())`
	data, err := binary.Append(nil, binary.NativeEndian, costs.RawMatrix().Data)
	if err != nil {
		b.Fatal(err)
	}
	cmd := exec.CommandContext(b.Context(), python, "-c", script)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(data), os.Stderr
	out, err := cmd.Output()
	if err == nil {
		_, err = fmt.Sscan(string(out), &seconds, &cost)
	}
	if err != nil {
		b.Fatal(err)
	}
	return cost, seconds
}
