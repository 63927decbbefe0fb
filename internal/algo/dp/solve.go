// Package dp solves a 0-1 program exactly by dynamic programming over a tree
// decomposition of its rows.
//
// It is the algorithm for bounded treewidth of Arulselvan, Cseh, Groß, Manlove
// and Matuschke, "Matchings with lower quotas: Algorithms and complexity", with
// one column decided at a time. A table covers a set of columns. It has an axis
// for each row that those meet but do not exhaust, and holds for each combination
// of states the best weight that satisfies the exhausted rows.
//
// Tables are dropped once used, so the solution is traced through tags. An
// entry's tag has a bit for each column lately decided, and is carried in the low
// bits of the entry, so that adding and comparing entries tends it for free. When
// tags run out of bits they are saved, and each entry's index becomes its tag.
// All that is kept is a few bytes an entry, of one table in a few dozen.
package dp

import (
	"context"
	"encoding/binary"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/parallel"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// Solution is a best choice of columns, if there is any.
type Solution struct {
	Feasible bool
	Weight   graph.Weight
	Chosen   []bool // by column
}

// task is a range of steps that makes one table: from nothing, or else from the
// tables of two other tasks, which its first step joins.
type task struct {
	firstStep, endStep, firstSave int
	inputs                        []*task
	done                          chan struct{}
	result                        table
}

// maxTasks is about how many tasks the work is cut into, if the tree allows.
const maxTasks = 64

// Solve fills the tables and traces the solution. It fails only if ctx ends.
func (p *Plan) Solve(ctx context.Context) (Solution, error) {
	if p.instance == nil {
		return Solution{}, ctx.Err()
	}
	l := p.layout
	saved := make([]byte, l.saves[len(l.saves)-1])
	tasks, workers := p.split()
	queue := make(chan *task, len(tasks))
	for _, t := range tasks {
		queue <- t
	}
	close(queue)
	work := func() {
		m := newMachine(ctx, p, saved)
		for t := range queue {
			m.perform(t)
		}
	}
	var running parallel.Group
	for range workers - 1 {
		running.Go(work)
	}
	running.Do(work)
	running.Wait()
	if err := ctx.Err(); err != nil {
		return Solution{}, err
	}
	last := tasks[len(tasks)-1].result
	best := last.entries[0]
	if best < leastFeasible {
		return Solution{}, nil
	}
	tag := uint64(best) & (1<<l.tagBits - 1)
	if last.tags != nil {
		tag = last.tags[0]
	}
	return Solution{true, graph.Weight(best >> l.tagBits), p.trace(tag, saved)}, nil
}

// split cuts the steps at the largest forks, and says how many workers fit in the
// memory. Tasks that need no input come first, and each other after its inputs.
func (p *Plan) split() (tasks []*task, workers int) {
	l := p.layout
	tasks = []*task{{}}
	joins := map[int]bool{}
	spare := p.options.Bytes - l.Bytes
	for _, f := range l.forks {
		if f.upperWork*maxTasks >= l.Work {
			tasks = append(tasks, &task{firstStep: f.upperStep, firstSave: f.upperSave}, &task{firstStep: f.joinStep, firstSave: f.joinSave})
			joins[f.joinStep] = true
			spare -= float64(f.entries * l.entryBytes())
		}
	}
	workers = int(min(float64(min(p.options.Threads, len(joins)+1)), 1+spare/l.workerBytes()))
	if workers <= 1 {
		tasks, workers = tasks[:1], 1
	}
	slices.SortFunc(tasks, func(a, b *task) int { return a.firstStep - b.firstStep })
	var stack []*task
	for i, t := range tasks {
		t.done, t.endStep = make(chan struct{}), len(l.steps)
		if i+1 < len(tasks) {
			t.endStep = tasks[i+1].firstStep
		}
		if joins[t.firstStep] {
			t.inputs, stack = slices.Clone(stack[len(stack)-2:]), stack[:len(stack)-2]
		}
		stack = append(stack, t)
	}
	slices.SortStableFunc(tasks, func(a, b *task) int { return len(a.inputs) - len(b.inputs) })
	return tasks, workers
}

// perform leaves the task without a result if the context has ended, or after a
// panic here or in an input.
func (m *machine) perform(t *task) {
	defer close(t.done)
	m.stack = m.stack[:1]
	for _, input := range t.inputs {
		<-input.done
		if input.result.entries == nil {
			return
		}
		m.replace(0, input.result)
		input.result = table{}
	}
	m.nextSave = t.firstSave
	if m.execute(m.layout.steps[t.firstStep:t.endStep]) {
		t.result = m.pop()
	}
}

// marked returns the value of a column, 0 or 1, that sets its bit in a tag and is tried
// last. Between entries of equal weight, that decides which is kept.
func (p *Plan) marked(c program.Col) int {
	if p.options.TieSeed == 0 {
		return 1
	}
	var random rand.PCG
	random.Seed(p.options.TieSeed, uint64(c))
	return int(random.Uint64() >> 63)
}

// trace undoes the steps, with the tag of one entry in place of each table.
func (p *Plan) trace(tag uint64, saved []byte) []bool {
	l := p.layout
	chosen, save := make([]bool, p.instance.Cols()), len(l.saves)-1
	restore := func(tag uint64, size uint8) uint64 {
		if size == 0 {
			return tag
		}
		save--
		return binary.LittleEndian.Uint64(saved[l.saves[save]+int(tag)*int(size):]) & (1<<(8*size) - 1)
	}
	stack := []uint64{tag}
	for _, s := range slices.Backward(l.steps) {
		top := len(stack) - 1
		lower, upper := stack[top]&(1<<s.shift-1), stack[top]>>s.shift
		switch s.op {
		case start:
			stack = stack[:top]
			continue
		case decide:
			chosen[s.col] = upper == uint64(p.marked(s.col))
		case join:
			stack = append(stack, restore(upper, s.saveUpper))
		}
		stack[top] = restore(lower, s.saveLower)
	}
	return chosen
}
