package dp

import (
	"math"
	"math/bits"

	"github.com/gfactor/gfactor/internal/algo/elimination"
)

// Cost is the prediction for a plan.
type Cost struct {
	Width int     // one less than the most rows that any step involves
	Work  float64 // in about nanoseconds of one core
	Bytes float64 // on one core
}

// What the parts of a step cost, in units of work.
const (
	stepWork  = 90  // to set it up
	entryWork = 0.4 // to clear and to move an entry of the result
	runWork   = 0.6 // to try a pair of entries, within a run
	moveWork  = 2.0 // to begin a run
	byteWork  = 1.0 // to get a byte of fresh memory from the system
	wideWork  = 2.0 // the factor on all of it when tags are kept apart
)

// layout is a schedule with all that a dry run has found out about it.
type layout struct {
	Cost
	steps []step
	// tagBits is how many low bits of an entry hold its tag. If it is 0 the
	// weights leave too few, and the tags are kept in words of their own.
	tagBits  uint8
	saves    []int   // where each saved table begins, and where the last ends
	arena    float64 // the most entries on the stack at once
	pairs    float64 // the most moves along one axis
	forks    []fork
	walked   int     // the steps that the dry run got through
	lastWork float64 // of the last of those
}

// fork is a join whose upper operand is worth a task of its own.
type fork struct {
	upperStep, upperSave int // where the upper operand's steps and saves begin
	joinStep, joinSave   int
	upperWork, entries   float64 // the entries of both operands
}

const minForkWork = 100e3

// sketch is a table on the stack of a dry run.
type sketch struct {
	axes                 int // where they begin in dryRun.axes
	entries, below, work float64
	tagBits              int // in use
	firstStep, firstSave int
}

// dryRun walks a schedule with shapes for tables.
type dryRun struct {
	*layout
	merger
	stack    []sketch
	axes     shape
	capacity int     // of a tag, in bits
	saved    float64 // bytes
	cramped  bool    // a tag did not fit
}

// predict lays out the tags of a schedule and finds its cost. It gives up,
// with the cost so far, once the work or the bytes pass the limits or the
// meter runs out.
func (in *instance) predict(steps []step, limits Limits, meter *elimination.Meter) (l *layout, complete bool) {
	for tagBits := in.spareBits; ; tagBits = 0 {
		d := dryRun{layout: &layout{steps: steps, tagBits: tagBits, saves: []int{0}}, merger: merger{rows: in.rows}, capacity: int(tagBits)}
		if tagBits == 0 {
			d.capacity = 64
		}
		complete = d.walk(in, limits, meter)
		if !d.cramped || tagBits == 0 {
			return d.layout, complete
		}
	}
}

func (d *dryRun) walk(in *instance, limits Limits, meter *elimination.Meter) bool {
	for i := range d.steps {
		s := &d.steps[i]
		s.saveLower, s.saveUpper = 0, 0
		switch s.op {
		case start:
			d.start(i)
		case decide:
			column, _ := d.columnShape(in.Uses(s.col))
			d.decide(s, column)
		case join:
			d.join(s, i)
		}
		bytes := d.saved + d.workerBytes()
		d.Work += float64(byteWork * (bytes - d.Bytes))
		d.Bytes, d.walked = bytes, i+1
		if !limits.allow(d.Cost) || d.cramped && d.tagBits > 0 || !meter.Spend(30+4*len(d.result)) {
			return false
		}
	}
	return true
}

func (l *layout) entryBytes() float64 {
	if l.tagBits == 0 {
		return 16
	}
	return 8
}

// workerBytes is the memory that each core needs for itself.
func (l *layout) workerBytes() float64 {
	return float64(l.arena*l.entryBytes()) + float64(l.pairs*moveBytes)
}

func (d *dryRun) start(index int) {
	t := sketch{axes: len(d.axes), entries: 1, firstStep: index, firstSave: len(d.saves) - 1}
	if n := len(d.stack); n > 0 {
		t.below = d.stack[n-1].below + d.stack[n-1].entries
	}
	d.stack, d.arena = append(d.stack, t), max(d.arena, t.below+1)
}

func (d *dryRun) decide(s *step, column shape) {
	t := &d.stack[len(d.stack)-1]
	if t.tagBits >= d.capacity {
		s.saveLower = d.save(t)
	}
	s.shift = uint8(t.tagBits)
	t.tagBits++
	d.merge(d.axes[t.axes:], column)
	d.replace(t, t.entries, 2*t.entries)
}

func (d *dryRun) join(s *step, index int) {
	lower, upper := &d.stack[len(d.stack)-2], &d.stack[len(d.stack)-1]
	if upper.work >= minForkWork {
		d.forks = append(d.forks, fork{upper.firstStep, upper.firstSave, index, len(d.saves) - 1, upper.work, lower.entries + upper.entries})
	}
	if lower.tagBits+upper.tagBits > d.capacity {
		lowerSuffices := indexBits(lower.entries)+upper.tagBits <= d.capacity
		upperSuffices := lower.tagBits+indexBits(upper.entries) <= d.capacity
		if upperSuffices && (!lowerSuffices || upper.entries < lower.entries) {
			s.saveUpper = d.save(upper)
		} else {
			s.saveLower = d.save(lower)
			if !lowerSuffices {
				s.saveUpper = d.save(upper)
			}
		}
	}
	s.shift = uint8(lower.tagBits)
	lower.tagBits += upper.tagBits
	lower.work += upper.work

	a, b := d.axes[lower.axes:upper.axes], d.axes[upper.axes:]
	if upper.entries > lower.entries {
		a, b = b, a
	}
	d.merge(a, b)
	moves := d.result[:len(d.private)].entries()
	for j, m := range d.meetings {
		pairs := float64(b[j].size)
		if m.inA >= 0 {
			pairs = countPairs(a[m.inA].layer, b[j].layer, m.result)
		}
		moves, d.pairs = moves*pairs, max(d.pairs, pairs)
	}
	d.replace(lower, lower.entries+upper.entries, moves)
	d.stack = d.stack[:len(d.stack)-1]
}

// countPairs counts the pairs of states that together have one. For large
// domains it counts all pairs, as it costs to go through them.
func countPairs(a, b, result *layer) float64 {
	if result.sums == nil {
		return float64(a.size) * float64(b.size)
	}
	pairs := 0
	for _, x := range a.sums {
		for _, y := range b.sums {
			if int(x+y) < len(result.states) && result.states[x+y] >= 0 {
				pairs++
			}
		}
	}
	return float64(pairs)
}

// replace puts the result of the latest merge in the place of t, and accounts for
// the step, which has so many entries in its operands and tries so many pairs.
func (d *dryRun) replace(t *sketch, operands, tries float64) {
	t.entries = d.result.entries()
	d.axes = append(d.axes[:t.axes], d.result...)
	d.arena = max(d.arena, t.below+operands+t.entries)
	d.Width = max(d.Width, len(d.private)+len(d.meetings)-1)
	d.cramped = d.cramped || t.tagBits > d.capacity

	runLength := min(d.result[:len(d.private)].entries(), maxRun)
	d.lastWork = float64(entryWork*t.entries) + float64(tries*(runWork+moveWork/runLength))
	if d.tagBits == 0 {
		d.lastWork *= wideWork
	}
	d.lastWork += stepWork
	t.work += d.lastWork
	d.Work += d.lastWork
}

// save accounts for saving the tags of t, and returns the bytes for each.
func (d *dryRun) save(t *sketch) uint8 {
	const leastGain = 8 // bits; with less to spare, saves would follow too closely
	size := min(8, max(1, (t.tagBits+7)/8))
	d.saved += float64(t.entries*float64(size)) + savePadding
	d.saves = append(d.saves, int(min(d.saved, math.MaxInt/2)))
	t.tagBits = indexBits(t.entries)
	if t.tagBits+leastGain > d.capacity {
		d.cramped, t.tagBits = true, 0 // so that a hopeless plan can still be costed
	}
	return uint8(size)
}

// indexBits returns the bits that it takes to number so many entries.
func indexBits(entries float64) int { return bits.Len64(uint64(min(entries, 1<<62)) - 1) }
