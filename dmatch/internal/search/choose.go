package search

// Choosing the question to branch on.
//
// A question's pseudocosts are the losses that its two answers have caused so
// far, for each unit of share moved. The question with the greatest product of
// expected losses is asked. A promising one without a history is first tried
// both ways for a few sweeps.
//
// Source: reliability branching; Achterberg, Koch and Martin, 2005.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/lagrange"
	"github.com/gfactor/gfactor/internal/algo/program"
)

const (
	// undecided is the least share on each side of a question worth asking.
	undecided    = 0.02
	maxProbes    = 8
	probeStrides = 2
)

// subject is a row of the stage's program, or after the rows a column.
type subject int32

// history is a running mean.
type history struct{ sum, count float64 }

// pseudocosts are kept for the stage's program, so that they outlast a round.
type pseudocosts struct {
	of  map[subject][2]history // by answer: down, up
	all [2]history
}

// lesson is one observed loss for each unit of share.
type lesson struct {
	subject subject
	answer  int
	rate    float64
}

func (h *history) add(rate float64) { h.sum, h.count = h.sum+rate, h.count+1 }

func (c *pseudocosts) learn(lessons []lesson) {
	for _, l := range lessons {
		h := c.of[l.subject]
		h[l.answer].add(l.rate)
		c.of[l.subject] = h
		c.all[l.answer].add(l.rate)
	}
}

// costIndex gives the subjects of a core's rows and columns.
type costIndex struct {
	rows []program.Row
	cols []subject
}

func newCostIndex(p *program.Program, core *program.Reduction) costIndex {
	index := costIndex{core.Origin, make([]subject, core.Program.Cols())}
	for original := range program.Col(p.Cols()) {
		if c, free := core.Image(original); free {
			index.cols[c] = subject(p.Rows() + int(original))
		}
	}
	return index
}

func (x costIndex) subject(q lagrange.Question) subject {
	if q.Row < 0 {
		return x.cols[q.Col]
	}
	return subject(x.rows[q.Row])
}

// distances returns the share that each answer moves.
func distances(q lagrange.Question) [2]float64 { return [2]float64{q.Up, 1 - q.Up} }

func (w *walker) note(q lagrange.Question, up bool, loss float64) {
	answer := 0
	if up {
		answer = 1
	}
	if moved := distances(q)[answer]; moved > undecided && loss < 1e30 {
		w.lessons = append(w.lessons, lesson{w.index.subject(q), answer, max(loss, 0) / moved})
	}
}

// candidate is a question with the losses expected of its answers.
type candidate struct {
	question lagrange.Question
	loss     [2]float64
	known    bool
}

func (c candidate) score() float64 { return max(c.loss[0], 1e-3) * max(c.loss[1], 1e-3) }

func (w *walker) expect(q lagrange.Question) candidate {
	s := w.index.subject(q)
	own := w.costs.of[s]
	for _, l := range w.lessons {
		if l.subject == s {
			own[l.answer].add(l.rate)
		}
	}
	c := candidate{question: q, known: own[0].count > 0 && own[1].count > 0}
	for answer, h := range own {
		if h.count == 0 {
			h = history{w.costs.all[answer].sum + 1, w.costs.all[answer].count + 1}
		}
		c.loss[answer] = distances(q)[answer] * h.sum / h.count
	}
	return c
}

// choose returns a question and the answer to try first. If every column is
// fixed, it keeps that solution and reports false.
func (w *walker) choose(saved *lagrange.Snapshot, v verdict) (q lagrange.Question, up, ok bool) {
	questions := w.ask(undecided)
	// Once its gaps are decided, a network has no use for questions on columns.
	if len(questions) == 0 && w.odd {
		questions = w.relax.Columns(questions, undecided)
	}
	if len(questions) == 0 {
		return w.chooseAny()
	}
	candidates := make([]candidate, len(questions))
	for i, q := range questions {
		candidates[i] = w.expect(q)
	}
	byScore := func(a, b candidate) int { return cmp.Compare(b.score(), a.score()) }
	slices.SortStableFunc(candidates, byScore)
	candidates = candidates[:min(len(candidates), maxProbes)]
	for i := range candidates {
		if c := &candidates[i]; !c.known && saved != nil && !v.isTie(w.least) && len(candidates) > 1 {
			w.probe(c, saved, v)
		}
	}
	best := slices.MinFunc(candidates, byScore)
	return best.question, best.loss[1] <= best.loss[0], true
}

// probe measures a candidate's losses.
func (w *walker) probe(c *candidate, saved *lagrange.Snapshot, v verdict) {
	mark := w.partial.Mark()
	for answer, up := range [2]bool{false, true} {
		c.loss[answer] = 2 * max(1, v.estimate-float64(w.least))
		if w.decide(c.question, up) {
			for range probeStrides {
				c.loss[answer] = v.estimate - w.relax.Improve().Estimate
			}
		}
		w.note(c.question, up, c.loss[answer])
		w.partial.Undo(mark)
		w.relax.Restore(saved)
	}
}

// chooseAny is for a relaxation that looks whole, yet does not close its node.
func (w *walker) chooseAny() (q lagrange.Question, up, ok bool) {
	questions := w.ask(everyQuestion)
	if len(questions) == 0 {
		questions = w.relax.Columns(questions, everyQuestion)
	}
	w.questions = questions
	if len(questions) > 0 {
		q = slices.MaxFunc(questions, func(a, b lagrange.Question) int { return cmp.Compare(a.Up*(1-a.Up), b.Up*(1-b.Up)) })
		return q, q.Up > 0.5, true
	}
	// Only the assignment may close a node: a share that is NaN raises no question.
	if c := slices.Index(w.partial.Values, program.Free); c >= 0 {
		return lagrange.Question{Row: -1, Col: program.Col(c)}, false, true
	}
	chosen := make([]bool, len(w.partial.Values))
	for c, value := range w.partial.Values {
		chosen[c] = value == program.In
	}
	w.keep(chosen)
	return q, false, false
}
