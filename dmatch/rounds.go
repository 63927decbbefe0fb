package dmatch

// Sharing the search among components.
//
// A lone component has the search to itself. Several take turns in rounds: each
// gets work in proportion to its size, and starts from its best solution so far.
// The work grows fourfold each round, so every component soon has a solution and
// a bound, and the restarts cost a constant factor. Work is counted, not timed,
// so the outcome of a run that ends by itself depends on neither the clock nor
// the number of threads.

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/gfactor/gfactor/dmatch/internal/search"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/copies"
)

const (
	firstEffort  = 10e3 // the search's work, in about nanoseconds, for each edge in the first round
	effortGrowth = 4
	// tryShare is the share of the DP's predicted work that the search may try first.
	tryShare = 0.5
	// leastMemory is the least share of the memory limit that a search gets.
	leastMemory = 16 << 20
	unlimited   = 0
)

// turn is one call of the search.
type turn struct {
	*task
	work   int64
	memory int64
	enough func(gain, bound graph.Weight) bool // nil unless a gap is allowed
}

// search runs rounds on the open tasks until they are done or the time is up.
func (s *solver) search(ctx context.Context, open []*task) error {
	searchCtx := ctx
	if deadline, ok := searchDeadline(ctx, s.opts, s.started); ok {
		var cancel context.CancelFunc
		searchCtx, cancel = context.WithDeadline(ctx, deadline)
		defer cancel()
	}
	for effort := float64(firstEffort); ; effort *= effortGrowth {
		open = slices.DeleteFunc(open, func(t *task) bool { return t.proved || searchCtx.Err() != nil && t.plan == nil })
		turns, last := s.round(open, effort)
		if s.opts.WorkLimit > 0 && s.ration(turns) {
			last = true
		}
		if ctx.Err() != nil || s.infeasible() {
			return nil
		}
		err := inParallel(s.opts.Threads, len(turns), func(i int) int { return turns[i].size() }, func(i, threads int) error {
			return s.take(ctx, searchCtx, turns[i], threads)
		})
		if err != nil || last {
			return err
		}
	}
}

// round returns the next turns, and whether they are the last.
func (s *solver) round(open []*task, effort float64) (turns []turn, last bool) {
	total, gap := s.total(), s.opts.Gap
	if gap > 0 && total.found && total.gap() <= gap {
		return nil, true
	}
	size := 0
	for _, t := range open {
		size += t.size()
	}
	// The final bound lies between the gain and the bound of now, so this much
	// slack in all is sure to be within the gap.
	slack := gap * float64(max(1, total.gain, -total.bound))
	for _, t := range open {
		share := float64(t.size()) / float64(size)
		next := turn{task: t, work: int64(min(effort*float64(t.size()), 1<<62))}
		next.memory = max(int64(share*float64(s.opts.MemoryLimit)), min(leastMemory, s.opts.MemoryLimit))
		if gap > 0 && total.found {
			next.enough = func(gain, bound graph.Weight) bool { return float64(bound-gain) <= share*slack }
		} else if gap > 0 {
			next.enough = func(gain, bound graph.Weight) bool { return score{true, gain, bound}.gap() <= gap }
		}
		if next.enough == nil || !t.found || !next.enough(t.gain, t.bound) {
			turns = append(turns, next)
		}
	}
	if s.probe || len(turns) == 0 {
		return turns, true
	}
	if len(turns) > 1 {
		return deferLargest(turns), false
	}
	alone := &turns[0]
	alone.work, alone.memory = unlimited, s.opts.MemoryLimit
	if otherGain, otherBound := total.gain-alone.gain, total.bound-alone.bound; gap > 0 {
		alone.enough = func(gain, bound graph.Weight) bool {
			return score{true, otherGain + gain, otherBound + bound}.gap() <= gap
		}
	}
	// Until all had solutions, the others stopped at gaps of their own. Where
	// their gains cancel, those can add up to more than the total's allows.
	return turns, total.found
}

// ration cuts the turns down to the work that is left, and reports whether they use
// it up. The DP follows such a turn only if its cost is within it too.
func (s *solver) ration(turns []turn) (last bool) {
	left, wanted, size := float64(s.opts.WorkLimit-s.counters().Work), 0.0, 0
	for _, t := range turns {
		wanted += float64(t.work)
		size += t.size()
		if t.work == unlimited {
			wanted = math.Inf(1)
		}
	}
	if wanted < left {
		return false
	}
	for i := range turns {
		t := &turns[i]
		t.work = max(1, int64(min(left*float64(t.size())/float64(size), 1<<62)))
		if t.cost.Work > float64(t.work) {
			t.plan = nil
		}
	}
	return true
}

// deferLargest lets the largest task sit out while the others' turns cost less
// than its first would. They often finish meanwhile, which spares it a restart.
func deferLargest(turns []turn) []turn {
	largest, work := 0, 0.0
	for i, t := range turns {
		work += float64(t.work)
		if t.size() > turns[largest].size() {
			largest = i
		}
	}
	if work-float64(turns[largest].work) < firstEffort*float64(turns[largest].size()) {
		return slices.Delete(turns, largest, largest+1)
	}
	return turns
}

// take runs a turn. If the task has a plan, and the search has had all that it
// may try, the DP follows.
func (s *solver) take(ctx, searchCtx context.Context, t turn, threads int) error {
	thenDP := false
	if try := 1 + int64(tryShare*t.cost.Work); t.plan != nil && (t.work == unlimited || t.work >= try) {
		t.work, thenDP = try, true
	}
	if searchCtx.Err() == nil && t.byCases {
		if err := s.runCases(searchCtx, t, threads); err != nil {
			return err
		}
	} else if searchCtx.Err() == nil {
		s.runSearch(searchCtx, t, threads)
	}
	done := t.proved || t.found && t.enough != nil && t.enough(t.gain, t.bound)
	if !done && t.plan != nil && (thenDP || searchCtx.Err() != nil) {
		if err := s.runDP(ctx, t.task); err != nil {
			return err
		}
	}
	s.meter.update(t.task, t.score)
	return nil
}

func (s *solver) runSearch(ctx context.Context, t turn, threads int) {
	// The search breaks ties by the order of its columns.
	columns := copies.Shuffle(t.Graph, s.opts.tieSeed())
	opts := search.Options{
		Minimize: s.inst.Minimize, Tiebreaks: columns.Spread(s.inst.tiebreaksOf(t.Part, s.sign)),
		Threads: threads, Seed: s.opts.Seed, MemoryLimit: t.memory, MaxWork: t.work, Enough: t.enough,
		KnownBound: &t.bound,
	}
	if t.found {
		opts.Start = columns.Scatter(t.chosen)
	}
	if s.opts.Progress != nil {
		opts.Progress = func(found bool, gain, bound graph.Weight) { s.meter.update(t.task, score{found, gain, bound}) }
	}
	res := search.Solve(ctx, columns.Graph, opts)
	t.nodes += res.Nodes
	t.spent += res.Work
	t.methods.Add(res.Methods...)
	t.bound, t.proved = min(t.bound, res.Bound), res.Proved
	if res.Found && (!t.found || res.Weight >= t.gain) {
		t.found, t.chosen, t.gain = true, columns.Gather(res.Edges), res.Weight
	}
}

// meter adds up the scores of tasks that run side by side, for Options.Progress.
type meter struct {
	mu      sync.Mutex
	report  func(score) // nil if nobody listens
	total   score
	missing int // tasks without a solution
}

func (m *meter) begin(s *solver) {
	if s.opts.Progress == nil {
		return
	}
	m.total = s.total()
	for _, t := range s.tasks {
		t.reported = t.score
		if !t.found {
			m.missing++
		}
	}
	m.report = func(total score) {
		p := Progress{Found: total.found, Bound: s.sign * total.bound}
		if p.Found {
			p.Weight = s.sign * total.gain
		}
		s.opts.Progress(p)
	}
	m.report(m.total)
}

// update takes whatever is better in a task's new score.
func (m *meter) update(t *task, now score) {
	if m.report == nil {
		return
	}
	m.mu.Lock()
	defer m.mu.Unlock()
	was := t.reported
	now.bound = min(now.bound, was.bound)
	if !now.found || was.found && now.gain < was.gain {
		now.found, now.gain = was.found, was.gain
	}
	if now == was {
		return
	}
	if now.found != was.found {
		m.missing--
	}
	t.reported = now
	m.total = score{m.missing == 0, m.total.gain + now.gain - was.gain, m.total.bound + now.bound - was.bound}
	m.report(m.total)
}
