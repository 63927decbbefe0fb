package cuts

// This file keeps pseudocosts: the mean loss of bound seen for each literal, from
// which the next is predicted in constant time. They only steer the branching.

// prior is the weight of a pretended observation of a loss of 1, so that there is
// always a mean.
const prior = 1e-3

// pseudocost is what making a literal true has cost the bound, for each unit moved.
type pseudocost struct{ sum, count float64 }

func (p *pseudocost) absorb(other pseudocost, divisor int64) {
	p.sum += other.sum / float64(divisor)
	p.count += other.count
}

func (p pseudocost) times(factor int64) pseudocost {
	return pseudocost{p.sum * float64(factor), p.count}
}

// lesson is one observed cost.
type lesson struct {
	literal literal
	cost    float64
}

// history holds the pseudocosts.
type history struct {
	costs   []pseudocost // by literal
	overall pseudocost
	fresh   []lesson // not yet shared with other workers
}

func (h *history) reset(costs []pseudocost) {
	h.costs, h.overall, h.fresh = append(h.costs[:0], costs...), pseudocost{prior, prior}, h.fresh[:0]
	for _, p := range costs {
		h.overall.absorb(p, 1)
	}
}

func (h *history) learn(l lesson) {
	h.costs[l.literal].absorb(pseudocost{l.cost, 1}, 1)
	h.overall.absorb(pseudocost{l.cost, 1}, 1)
}

// observe records that moving a literal by distance, to true, lowered the bound by loss.
// A loss that only failed arithmetic can explain is ignored.
func (h *history) observe(l literal, distance, loss float64) {
	if distance > integralTolerance && loss > -1 && loss < far {
		h.fresh = append(h.fresh, lesson{l, max(loss, 0) / distance})
		h.learn(h.fresh[len(h.fresh)-1])
	}
}

func (h *history) predict(l literal, distance float64) float64 {
	p := h.costs[l]
	if p.count == 0 {
		p = h.overall
	}
	return distance * p.sum / p.count
}
