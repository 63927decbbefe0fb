package search

import (
	"sync"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/program"
)

// report is the search's result so far, in the caller's terms. The caller may
// collect it at any moment, and is not called back after that.
type report struct {
	mu      sync.Mutex
	opts    Options
	weights []graph.Weight // by edge
	chosen  []bool         // by edge, if result.Found
	result  Result
	closed  bool
}

func newReport(p *program.Program, opts Options) *report {
	r := &report{opts: opts, weights: p.Weights}
	for _, w := range p.Weights {
		r.result.Bound += max(w, 0)
	}
	if opts.Start != nil {
		chosen := choose(p.Cols(), opts.Start)
		if weight, ok := p.Weigh(chosen); ok {
			r.chosen, r.result.Found, r.result.Weight = chosen, true, weight
		}
	}
	return r
}

// update applies a change, and passes it on if the weight or the bound moved.
func (r *report) update(change func(*Result)) {
	r.mu.Lock()
	defer r.mu.Unlock()
	before, now := r.result, &r.result
	change(now)
	if r.opts.Progress != nil && !r.closed && (now.Found != before.Found || now.Weight != before.Weight || now.Bound != before.Bound) {
		r.opts.Progress(now.Found, now.Weight, now.Bound)
	}
}

func (r *report) solution(chosen []bool) {
	r.update(func(res *Result) {
		r.chosen, res.Found, res.Weight = chosen, true, program.Total(r.weights, chosen)
	})
}

func (r *report) enough(weight, bound graph.Weight) bool {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.closed || r.opts.Enough != nil && r.opts.Enough(weight, bound)
}

func (r *report) close() Result {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.closed = true
	result := r.result
	for id, in := range r.chosen {
		if in {
			result.Edges = append(result.Edges, graph.EdgeID(id))
		}
	}
	return result
}
