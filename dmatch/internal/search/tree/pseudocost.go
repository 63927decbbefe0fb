package tree

// Pseudocosts: the mean loss of bound that each branch has caused, for each unit of
// share that it moved. They only steer the branching.
//
// Source: Bénichou and others, 1971.

import "github.com/gfactor/gfactor/internal/algo/program"

// mean is a running mean.
type mean struct{ sum, count float64 }

func (m mean) plus(other mean) mean { return mean{m.sum + other.sum, m.count + other.count} }

// Pseudocosts outlast a tree, so that a later one on a reduction of the same problem
// starts with them. The zero value is empty.
type Pseudocosts struct {
	of      map[program.Var][2]mean // by name, and then side
	overall mean
}

func (p *Pseudocosts) add(name program.Var, m [2]mean) {
	if p.of == nil {
		p.of = map[program.Var][2]mean{}
	}
	old := p.of[name]
	p.of[name] = [2]mean{old[Down].plus(m[Down]), old[Up].plus(m[Up])}
}

// absorb moves all that another table holds into p.
func (p *Pseudocosts) absorb(other *Pseudocosts) {
	for name, m := range other.of {
		p.add(name, m)
	}
	p.overall, other.overall = p.overall.plus(other.overall), mean{}
	clear(other.of)
}

// distance returns the share that a branch moves.
func (c Candidate) distance(s Side) float64 {
	if s == Up {
		return max(1-c.Share, leastDistance)
	}
	return max(c.Share, leastDistance)
}

// Observe records the loss of a branch, unless only failed arithmetic can explain it.
func (b *Brancher) Observe(c Candidate, s Side, loss float64) {
	const implausible = 1e19
	rate := max(loss, 0) * b.Unit / c.distance(s)
	if !(rate < implausible) {
		return
	}
	var m [2]mean
	m[s] = mean{rate, 1}
	b.learnt.add(b.Name(c.Var), m)
	b.learnt.overall = b.learnt.overall.plus(m[s])
}

// meanRate returns the mean over all branches, which is one unit before the first.
func (b *Brancher) meanRate() float64 {
	all := b.Shared.overall.plus(b.learnt.overall)
	if all.count == 0 {
		return 1
	}
	return all.sum / all.count / b.Unit
}

// predict returns a candidate with the losses that its pseudocosts suggest.
func (b *Brancher) predict(c Candidate, meanRate float64) rated {
	name := b.Name(c.Var)
	shared, own := b.Shared.of[name], b.learnt.of[name]
	r := rated{Candidate: c, seen: min(shared[Down].count+own[Down].count, shared[Up].count+own[Up].count)}
	for _, s := range [2]Side{Down, Up} {
		m, rate := shared[s].plus(own[s]), meanRate
		if m.count > 0 {
			rate = m.sum / m.count / b.Unit
		}
		r.loss[s] = rate * c.distance(s)
	}
	r.rate(meanRate)
	return r
}
