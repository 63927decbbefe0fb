package elimination

import (
	"math/bits"
	"math/rand/v2"
	"sync/atomic"

	"github.com/gfactor/gfactor/internal/algo/parallel"
)

// The search runs in rounds. A round is a fixed list of jobs, each with a seed and
// a ration of effort of its own, and their results are compared in that order. So
// the outcome does not depend on how many cores share the jobs.

type search struct {
	kernel
	best    Ordering // of the kernel
	rng     *rand.Rand
	meter   *Meter
	threads int
}

const (
	jobsPerRound     = 8
	maxWindows       = 256  // in one round
	maxAnnealedWidth = 4000 // beyond it, even listing the bags costs too much
)

// Search returns an ordering that is at least as narrow as start, and a lower
// bound on the treewidth that is at least the known one. It ends when the two meet
// or the meter runs out.
func Search(g *Graph, start Ordering, known int, seed uint64, threads int, meter *Meter) (best Ordering, lower int) {
	s := search{rng: rand.New(rand.NewPCG(seed, 0)), meter: meter, threads: threads}
	ration := min(meter.Left()/8, 1e8+1000*int64(g.Size())) // for a step that might take long
	best, lower = start, known
	steps := []func(*Meter){
		func(m *Meter) { best = narrower(best, Sweep(g, best.Width-1, m)) },
		func(m *Meter) { lower = max(lower, contractionBound(g, 0, s.rng, m)) },
		func(m *Meter) { s.kernel = reduce(g, lower, m) },
		func(m *Meter) { s.best = MinDegree(s.Graph, s.Order(), m) },
		func(m *Meter) { s.best = narrower(s.best, Sweep(s.Graph, s.best.Width-1, m)) },
		func(m *Meter) { s.lower = max(s.lower, contractionBound(s.Graph, 0, s.rng, m)) },
	}
	for _, step := range steps {
		if best.Width <= lower || !meter.Spend(0) {
			return best, lower
		}
		meter.within(ration, step)
	}
	for round := 0; min(best.Width, s.best.Width) > s.lower && meter.Spend(0); round++ {
		if round == 0 || bits.OnesCount(uint(round)) == 1 && round >= 4 { // ever more rarely
			s.restart(ration)
			meter.within(ration, s.raiseBound)
		} else if s.best.Width <= maxAnnealedWidth {
			s.improve(round)
		} else {
			break
		}
	}
	return narrower(best, s.lift(s.best)), s.lower
}

// narrower prefers a.
func narrower(a, b Ordering) Ordering {
	if b.Width < a.Width {
		return b
	}
	return a
}

// each runs the jobs of one round, and shares the limit on effort among them.
func (s *search) each(jobs int, limit int64, job func(i int, source *rand.PCG, meter *Meter)) {
	seed, ration := s.rng.Uint64(), min(limit, s.meter.Left())/int64(jobs)
	var spent atomic.Int64
	parallel.Each(s.threads, jobs, func(i int) {
		meter := NewMeter(s.meter.ctx, ration)
		job(i, rand.NewPCG(seed, uint64(i)), meter)
		spent.Add(meter.spent + 1)
	})
	s.meter.charge(spent.Load())
}

// restart runs minimum fill with several seeds, or with two if the graph is large.
func (s *search) restart(ration int64) {
	found := make([]Ordering, jobsPerRound)
	if s.Order() > maxMatrixOrder {
		found = found[:2]
	}
	s.each(len(found), 4*ration, func(i int, source *rand.PCG, meter *Meter) {
		found[i] = MinFill(s.Graph, rand.New(source), s.best.Width-1, meter)
	})
	for _, o := range found {
		s.best = narrower(s.best, o)
	}
}

func (s *search) raiseBound(meter *Meter) {
	for s.lower < s.best.Width && contractionBound(s.Graph, s.lower, s.rng, meter) > s.lower {
		s.lower++
	}
}

// improve anneals windows on the widest parts of the best ordering, or all of it.
func (s *search) improve(round int) {
	n := s.Order()
	f := newForest(s.Graph, s.best.Vertices, n)
	s.meter.Spend(4 * (s.Size() + len(f.neighbours)))
	size := max(48, 2*f.width) << (round % 4)
	windows := [][]vertex{f.order}
	if size < n {
		windows = f.windows(f.widest(s.rng), size, maxWindows, s.rng)
	}
	if len(windows) == 0 {
		return
	}
	type outcome struct {
		score
		order []vertex
	}
	outcomes := make([]outcome, max(len(windows), jobsPerRound))
	s.each(len(outcomes), Unlimited, func(i int, source *rand.PCG, meter *Meter) {
		rng, start, window := rand.New(source), f, windows[i%len(windows)]
		if !meter.Spend(0) {
			return
		}
		if len(window) == n && i%2 == 1 { // else all runs would lie in one valley
			window = MinFill(s.Graph, rng, n, meter).Vertices
			start = newForest(s.Graph, window, n)
		}
		a := newAnnealer(s.Graph, start, window, nil)
		a.run(randomCooling(rng, round), int32(s.lower), source, meter)
		outcomes[i] = outcome{a.best, a.bestOrder(window)}
	})
	for w := range windows {
		best := outcomes[w]
		for i := w + len(windows); i < len(outcomes); i += len(windows) {
			if o := outcomes[i]; o.order != nil && (best.order == nil || !best.beats(o.score)) {
				best = o
			}
		}
		if best.order != nil {
			windows[w] = best.order
		}
	}
	order := f.reordered(windows)
	s.best = narrower(Ordering{Vertices: order, Width: newForest(s.Graph, order, n).width}, s.best)
}

// randomCooling varies the runs, since no one course suits all graphs. They grow
// longer as the rounds go by.
func randomCooling(rng *rand.Rand, round int) cooling {
	pick := func(choices ...float64) float64 { return choices[rng.IntN(len(choices))] }
	return cooling{growth: pick(1.4, 2, 2, 3), from: pick(1, 3, 3, 10), to: 0.2, sweeps: 200 + 20*min(round, 1000)}
}
