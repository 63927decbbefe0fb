package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/gfactor/gfactor/dmatch/internal/search/simplex"
)

// This file runs the rounds of separation. Each gathers cuts that the relaxation's
// values violate, and puts the best in the model in place of those long idle, for
// work of a few hundred times the model's size at most.
//
// A cut holds for every solution that keeps the root's fixings. Those are never
// undone, and every reduction of the model makes them too.

// violatedCut is a violated cut.
type violatedCut struct {
	row
	efficacy float64 // the distance from the values to the cut
	norm     float64
}

// separator finds cuts for a solved worker.
type separator struct {
	*worker
	x      []float64 // by column
	sums   []float64 // by row: its value at x
	found  []violatedCut
	known  map[uint64]bool // the hashes of found
	coefs  []int64         // by column: the sum being built; all 0 between uses
	listed []bool          // by column: is it in support?

	support []int32
}

// addCuts adds rounds of cuts while they pay.
func (t *task) addCuts(w *worker) { t.addCutsFor(w, 0) }

// addCutsFor goes on for so much work even if the rounds gain little.
func (t *task) addCutsFor(w *worker, work int64) {
	until := t.clock.Now + work
	s, typical := newSeparator(w), max(w.meanReducedCost(), 1)
	for stalls := 0; !w.worthShrinking(); {
		before := w.lp.Objective()
		if !s.round() {
			break
		}
		if !t.solveRoot(w) {
			return
		}
		gap := max(before-float64(t.cutoff), 0) + leastGap
		if before-w.lp.Objective() >= leastGain*min(gap, typical) || t.clock.Now < until {
			continue
		}
		if stalls++; stalls > maxStalls || gap > nearGap || t.solo {
			break
		}
	}
	if slices.ContainsFunc(t.rows[t.constraints:], func(r row) bool { return r.kind == cut }) {
		w.replaceCuts(nil)
	}
}

func newSeparator(w *worker) *separator {
	return &separator{worker: w, known: map[uint64]bool{}, coefs: make([]int64, w.m.cols()), listed: make([]bool, w.m.cols())}
}

// round adds cuts to the model and reloads the relaxation. It reports whether it found any.
func (s *separator) round() bool {
	s.survey()
	s.separateRounding()
	s.separateCliques()
	s.separateParity()
	s.separateTableau()
	if len(s.found) == 0 || !s.running() {
		return false
	}
	s.replaceCuts(s.best())
	return true
}

// survey starts a round at the relaxation's current values.
func (s *separator) survey() {
	s.x, s.sums, s.found = s.lp.Values(), s.sums[:0], s.found[:0]
	clear(s.known)
	for i := range s.m.rows {
		s.sums = append(s.sums, s.m.rows[i].at(s.x))
	}
	s.work += int64(readWork * s.m.size)
}

// add puts a multiple of a column in the sum being built.
func (s *separator) add(col int32, coef int64) {
	s.coefs[col] += coef
	if !s.listed[col] {
		s.listed[col] = true
		s.support = append(s.support, col)
	}
}

func (s *separator) discard() {
	for _, c := range s.support {
		s.coefs[c], s.listed[c] = 0, false
	}
	s.support = s.support[:0]
}

// propose offers the cut that the sum is at most hi, and starts a new sum.
func (s *separator) propose(hi int64) {
	defer s.discard()
	s.work += int64(proposeWork * len(s.support))
	count, value := 0, 0.0
	for _, c := range s.support {
		if !s.isFree(c) {
			hi -= s.coefs[c] * int64(s.value[c])
			s.coefs[c] = 0
		} else if s.coefs[c] != 0 {
			count++
			value += float64(float64(s.coefs[c]) * s.x[c])
		}
	}
	if count == 0 || count > baseCutLength+int(cutLengthShare*float64(s.m.cols())) || value < float64(hi)+leastViolation {
		return
	}
	terms := make([]term, 0, count)
	slices.Sort(s.support)
	for _, c := range s.support {
		if s.coefs[c] != 0 {
			terms = append(terms, term{c, s.coefs[c]})
		}
	}
	s.work += int64(newCutWork * count)
	o := violatedCut{row: newRow(terms, -infinity, hi, cut)}
	o.hi = max(o.hi, o.least) // a weaker cut, whose bounds stay in order
	if o.hi == o.most {
		return
	}
	o.tighten()
	o.divide()
	for _, t := range terms {
		o.norm += float64(float64(t.coef) * float64(t.coef))
	}
	o.norm = math.Sqrt(o.norm)
	o.efficacy = (o.at(s.x) - float64(o.hi)) / o.norm
	if hash := o.hash(); o.efficacy > leastEfficacy && !s.known[hash] {
		s.known[hash] = true
		s.found = append(s.found, o)
	}
}

// best returns the deepest cuts that are not nearly parallel, up to a total size.
func (s *separator) best() (cuts []row) {
	slices.SortStableFunc(s.found, func(a, b violatedCut) int { return cmp.Compare(b.efficacy, a.efficacy) })
	type use struct {
		cut, next int32 // next is 1 + an index in uses, or 0
		value     float64
	}
	var uses []use
	var cosines []float64 // by cut taken; all 0 between offerings
	var met []int32       // covers the nonzero cosines
	first := s.coefs      // by column: 1 + an index in uses, or 0
	for _, o := range s.found {
		met = met[:0]
		for _, t := range o.terms {
			for k := int32(first[t.index]); k > 0; k = uses[k-1].next {
				cosines[uses[k-1].cut] += float64(uses[k-1].value * float64(t.coef))
				met = append(met, uses[k-1].cut)
			}
		}
		overlap := 0.0
		for _, other := range met {
			overlap, cosines[other] = max(overlap, cosines[other]), 0
		}
		s.work += int64(testWork * len(met))
		if overlap > maxOverlap*o.norm {
			continue
		}
		for _, t := range o.terms {
			uses = append(uses, use{int32(len(cuts)), int32(first[t.index]), float64(t.coef) / o.norm})
			first[t.index] = int64(len(uses))
		}
		cuts, cosines = append(cuts, o.row), append(cosines, 0)
		if float64(len(uses)) > roundShare*float64(len(s.m.uses)) {
			break
		}
	}
	clear(first)
	return cuts
}

// replaceCuts drops the cuts that have been slack for too long, and adds new ones.
// Given none, it drops all that are slack.
func (w *worker) replaceCuts(cuts []row) {
	m := w.m
	w.basis = w.lp.Save(w.basis)
	places, kept := w.basis[m.cols():], 0
	for i, r := range m.rows {
		r.idle++
		if places[i] < simplex.LeftOut || r.kind != cut {
			r.idle = 0
		}
		if r.idle <= maxIdleRounds && (r.idle == 0 || cuts != nil) {
			m.rows[kept], places[kept] = r, places[i]
			kept++
		}
	}
	m.rows = append(m.rows[:kept], cuts...)
	m.relax()
	w.work += int64(updateWork*m.size + reloadRowWork*len(m.rows))
	w.lp.Attach(&m.relaxation)
	w.load(w.basis[:m.cols()+kept])
}
