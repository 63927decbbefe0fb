package simplex

// A solve is judged by its own certificate: values that meet every row and weigh as
// much as the prices' bound, or a ray whose bound is negative.

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

const (
	tolerance = 1e-5
	plenty    = 100_000 // iterations
)

var noCutoff = math.Inf(-1)

func never() bool { return false }

// seeds yields so many seeded generators, or a fifth of them in a short run.
func seeds(count uint64) iter.Seq2[uint64, *rand.Rand] {
	if testing.Short() {
		count = (count + 4) / 5
	}
	return func(yield func(uint64, *rand.Rand) bool) {
		for seed := range count {
			if !yield(seed, rand.New(rand.NewPCG(seed, 2))) {
				return
			}
		}
	}
}

// randomProblem returns sparse rows around a hidden point, some of them equations and
// some lazy. One problem in five has a row moved, which may make it infeasible.
func randomProblem(rng *rand.Rand, rows, cols int) *Problem {
	cost, point := make([]float64, cols), make([]float64, cols)
	ties, lazyShare, moved := rng.IntN(3) == 0, rng.Float64(), rng.IntN(5*rows)
	for c := range cost {
		cost[c], point[c] = 10*rng.NormFloat64(), float64(rng.IntN(3))/2
		if ties {
			cost[c] = float64(rng.IntN(2))
		}
	}
	p := new(Problem)
	p.Reset(cost, rows, 0)
	for row := range rows {
		sum := 0.0
		for c := rng.IntN(cols/2 + 1); c < cols; c += 1 + rng.IntN(cols/2+1) {
			value := []float64{1, 1, 1, -1, 2, -3}[rng.IntN(6)]
			p.Add(int32(c), value)
			sum += value * point[c]
		}
		if row == moved {
			sum += 3
		}
		p.EndRow(sum-float64(rng.IntN(3)), sum+float64(rng.IntN(2))/2, rng.Float64() < lazyShare)
	}
	p.Seal()
	return p
}

func attached(p *Problem, basis []Place) *Solver {
	s := new(Solver)
	s.Attach(p)
	s.Load(basis)
	return s
}

// bound returns the Lagrangian bound on some costs, or none, at the given prices.
func (s *Solver) bound(cost []float64, prices []Entry) (total float64) {
	reduced := make([]float64, s.cols)
	copy(reduced, cost)
	for _, y := range prices {
		total += max(y.Value*s.p.lo[y.Index], y.Value*s.p.hi[y.Index])
		for _, a := range s.p.rows.line(y.Index) {
			reduced[a.Index] -= y.Value * a.Value
		}
	}
	for c, d := range reduced {
		total += max(d*s.lo[c], d*s.hi[c])
	}
	return total
}

// certify solves to the end, and fails unless the outcome is proved.
func certify(t *testing.T, seed uint64, s *Solver) Status {
	t.Helper()
	status := s.Solve(noCutoff, plenty, never)
	if status == Infeasible && s.bound(nil, s.Ray(nil)) < 0 {
		return status
	}
	if status != Optimal {
		t.Fatalf("%d: status %d without a proof", seed, status)
	}
	within := func(v, lo, hi float64) bool { return v >= lo-tolerance && v <= hi+tolerance }
	x, value := s.Values(), 0.0
	for c, v := range x {
		value += v * s.p.cost[c]
		if !within(v, s.lo[c], s.hi[c]) {
			t.Fatalf("%d: column %d is %v", seed, c, v)
		}
	}
	for row := range int32(len(s.p.lo)) {
		sum := 0.0
		for _, a := range s.p.rows.line(row) {
			sum += a.Value * x[a.Index]
		}
		if !within(sum, s.p.lo[row], s.p.hi[row]) {
			t.Fatalf("%d: row %d is %v", seed, row, sum)
		}
	}
	if bound := s.bound(s.p.cost, s.Duals(nil)); !within(bound, value, value) || !within(s.Objective(), value, value) {
		t.Fatalf("%d: value %v, bound %v, objective %v", seed, value, bound, s.Objective())
	}
	return status
}

func TestSolvesFromAnyBasisAndAfterFixings(t *testing.T) {
	seen := map[Status]int{}
	for seed, rng := range seeds(1000) {
		rows, cols := 1+rng.IntN(120), 1+rng.IntN(120)
		basis := make([]Place, rng.IntN(2)*rng.IntN(rows+cols+5))
		for v := range basis {
			basis[v] = Place(rng.IntN(256) >> rng.IntN(8))
		}
		s := attached(randomProblem(rng, rows, cols), basis)
		for range 6 {
			status := certify(t, seed, s)
			seen[status]++
			if status == Infeasible {
				break
			}
			c, value := rng.Int32N(int32(cols)), float64(rng.IntN(2))
			if rng.IntN(2) == 0 && s.lo[c] < s.hi[c] {
				s.Fix(c, value)
			} else {
				s.SetBounds(c, 0, value)
				s.Load(s.Save(nil))
			}
		}
	}
	if seen[Optimal] == 0 || seen[Infeasible] == 0 {
		t.Errorf("the outcomes are one-sided: %v", seen)
	}
}

func TestEveryEarlyEndLeavesABound(t *testing.T) {
	for seed, rng := range seeds(200) {
		p := randomProblem(rng, 60, 80)
		whole := attached(p, nil)
		if certify(t, seed, whole) != Optimal {
			continue
		}
		best, s := whole.Objective(), attached(p, nil)
		s.Solve(noCutoff, plenty, func() bool { return true })
		if s.iterations > 0 {
			t.Fatalf("%d: a halted solve made %d iterations", seed, s.iterations)
		}
		for status := Unfinished; status == Unfinished; {
			before := s.iterations
			status = s.Solve(best+1, 3, never)
			if bound := s.bound(p.cost, s.Duals(nil)); math.Abs(bound-s.Objective()) > tolerance || s.iterations > before+3 {
				t.Fatalf("%d: bound %v and objective %v after %d iterations", seed, bound, s.Objective(), s.iterations-before)
			}
			if status != Unfinished && (status != CutOff || s.Objective() >= best+1) {
				t.Fatalf("%d: status %d at %v, with the optimum at %v", seed, status, s.Objective(), best)
			}
		}
	}
}

func TestUndoingAProbeRestoresTheSolution(t *testing.T) {
	for seed, rng := range seeds(200) {
		s := attached(randomProblem(rng, 80, 100), nil)
		if certify(t, seed, s) != Optimal {
			continue
		}
		s.BeginProbes()
		values, objective := slices.Clone(s.Values()), s.Objective()
		for _, c := range rng.Perm(100)[:10] {
			s.Fix(int32(c), 1-math.Round(values[c]))
			if rng.IntN(2) == 0 {
				certify(t, seed, s)
			}
			s.Undo()
			if !slices.Equal(s.Values(), values) || s.Objective() != objective {
				t.Fatalf("%d: probing column %d changed the solution", seed, c)
			}
		}
		s.EndProbes()
		s.Fix(0, 1-math.Round(values[0]))
		certify(t, seed, s)
	}
}

func TestCrashIsNoWorseThanItsPrices(t *testing.T) {
	for seed, rng := range seeds(300) {
		p := randomProblem(rng, 50, 80)
		whole := attached(p, nil)
		if certify(t, seed, whole) != Optimal {
			continue
		}
		prices := whole.Duals(nil)
		for i := range prices {
			prices[i].Value += float64(seed%3) * rng.NormFloat64() / 10
		}
		var s Solver
		s.Attach(p)
		s.Crash(nil, prices, never)
		if s.Objective() > s.bound(p.cost, prices)+tolerance {
			t.Fatalf("%d: the basis gives %v, and the prices %v", seed, s.Objective(), s.bound(p.cost, prices))
		}
		certify(t, seed, &s)
		s.Crash(nil, prices, func() bool { return rng.IntN(10) == 0 })
		certify(t, seed, &s)
	}
}

func TestInverseRowSinglesOutItsColumn(t *testing.T) {
	for seed, rng := range seeds(100) {
		p := randomProblem(rng, 40, 60)
		s := attached(p, nil)
		certify(t, seed, s)
		for v := range s.cols {
			if !s.IsBasic(v) {
				continue
			}
			sums := make([]float64, s.cols)
			for _, y := range s.InverseRow(v, nil) {
				for _, a := range p.rows.line(y.Index) {
					sums[a.Index] += y.Value * a.Value
				}
			}
			for c := range s.cols {
				if s.IsBasic(c) && math.Abs(sums[c]-float64(btoi(c == v))) > tolerance || !(s.Norm(v) > 0) {
					t.Fatalf("%d: the row of %d, of norm %v, has %v at %d", seed, v, s.Norm(v), sums[c], c)
				}
			}
		}
	}
}

func TestUsedSolverActsAsNew(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	large := func() *Problem {
		p := randomProblem(rng, 3*searchWindow, 3*searchWindow)
		clear(p.lazy)
		return p
	}
	used := attached(large(), nil)
	used.Solve(noCutoff, 5, never)
	p, before := large(), used.Work()
	used.Attach(p)
	used.Load(nil)
	fresh := attached(p, nil)
	used.Solve(noCutoff, 50, never)
	fresh.Solve(noCutoff, 50, never)
	if !slices.Equal(used.Save(nil), fresh.Save(nil)) || used.Work()-before != fresh.Work() {
		t.Error("an earlier problem swayed the pivots")
	}
}

// Nothing can be asked of the answers here, but every call must return, and the
// solver must be sound again on the next problem.
func TestSurvivesHopelessNumbers(t *testing.T) {
	var s Solver
	for seed, rng := range seeds(500) {
		wild := func() float64 {
			if rng.IntN(100) == 0 {
				return []float64{math.NaN(), math.Inf(1), math.MaxFloat64}[rng.IntN(3)]
			}
			return rng.NormFloat64() * math.Pow(10, float64(rng.IntN(31)-15))
		}
		p := randomProblem(rng, 30, 30)
		for range rng.IntN(60) {
			p.rows.entries[rng.IntN(len(p.rows.entries))].Value = wild()
			p.cost[rng.IntN(30)] = wild()
		}
		p.Seal()
		s.Attach(p)
		s.Crash(slices.Repeat([]Place{Basic}, rng.IntN(60)), []Entry{{0, wild()}, {1, wild()}}, never)
		for c := range int32(5) {
			s.Solve(noCutoff, 200, never)
			s.Duals(nil)
			s.BeginProbes()
			s.Fix(c, 1)
			s.Solve(noCutoff, 20, never)
			s.Undo()
			s.EndProbes()
			s.Fix(c, 0)
		}
		s.Attach(randomProblem(rng, 10, 10))
		s.Load(nil)
		certify(t, seed, &s)
	}
}

func BenchmarkSolve(b *testing.B) {
	p := randomProblem(rand.New(rand.NewPCG(1, 2)), 2000, 4000)
	var s Solver
	for b.Loop() {
		s.Attach(p)
		s.Load(nil)
		s.Solve(noCutoff, plenty, never)
	}
	b.ReportMetric(float64(s.iterations)/float64(b.N), "iterations/op")
}
