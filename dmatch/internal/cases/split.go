package cases

// The choice of a split.
//
// A sum in a gap has to move down or up, and each row learns what a unit of that has cost
// so far: the pseudocosts of Benichou and others. The split whose halves are expected to lose
// most, as a product, is taken. Floating point only guides that choice.

import (
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// mean is a running average.
type mean struct{ sum, count float64 }

// pseudocosts are the losses for each unit that a sum had to move, downwards and upwards.
type pseudocosts struct {
	byRow [][2]mean
	all   mean
}

func (p *pseudocosts) learn(n *node, gain graph.Weight) {
	if n.distance == 0 {
		return
	}
	perUnit := float64(n.bound[0]-gain) / float64(n.distance)
	for _, m := range []*mean{&p.byRow[n.row][min(1, n.lo)], &p.all} {
		m.sum, m.count = m.sum+perUnit, m.count+1
	}
}

// expect returns the likely loss if a row's sum moves so far down (0) or up (1). It is positive.
func (p *pseudocosts) expect(row, side, distance int) float64 {
	const least = 1e-6
	m := p.byRow[row][side]
	if m.count == 0 {
		m = p.all
	}
	return max(least, m.sum/max(1, m.count)) * float64(distance)
}

// split divides a case into that where a row's sum is at most so much, and the rest.
type split struct {
	row, most int
	upFirst   bool
	// distances are how far the sum must move in either half, or 0 unless it lies in a gap.
	distances [2]int
}

// chooseSplit counts the rows that some degrees break. It splits on a gap or, if no sum lies
// in one, on a member of the group that is furthest from its range.
func (r *relaxation) chooseSplit(degrees []int, costs *pseudocosts) (best split, misfits int) {
	dearest, furthest := 0.0, int64(0)
	for row, d := range r.domains {
		sum := r.sum(row, degrees)
		if d.Contains(degree(sum)) {
			continue
		}
		misfits++
		below, hasBelow := d.Floor(degree(sum))
		above, hasAbove := d.Ceil(degree(sum))
		if hasBelow && hasAbove {
			distances := [2]int{int(sum) - below, above - int(sum)}
			if down, up := costs.expect(row, 0, distances[0]), costs.expect(row, 1, distances[1]); down*up > dearest {
				best, dearest = split{row, below, up <= down, distances}, down*up
			}
		} else if distance := max(sum-int64(d.Max()), int64(d.Min())-sum); dearest == 0 && distance > furthest {
			best, furthest = r.splitMember(row-r.g.Order(), degrees, hasAbove), distance
		}
	}
	return best, misfits
}

func (r *relaxation) sum(row int, degrees []int) (sum int64) {
	if row < r.g.Order() {
		return int64(degrees[row])
	}
	for _, v := range r.g.Groups[row-r.g.Order()].Members {
		sum += int64(degrees[v])
	}
	return sum
}

// splitMember splits on the member that has the most room to mend a group's sum, which is
// too low or too high. It cuts off the degrees that the group rules out, whatever the other
// members do, and otherwise halves that room.
func (r *relaxation) splitMember(group int, degrees []int, tooLow bool) split {
	room := func(v graph.Vertex) int {
		if tooLow {
			return r.domains[v].Max() - degrees[v]
		}
		return degrees[v] - r.domains[v].Min()
	}
	v := slices.MaxFunc(r.g.Groups[group].Members, func(a, b graph.Vertex) int { return room(a) - room(b) })
	least, most := r.span(group)
	own, allowed := r.domains[v], r.domains[r.g.Order()+group]
	if tooLow {
		needed := int64(allowed.Min()) - (most - int64(own.Max()))
		if needed > int64(degrees[v]) {
			return split{row: int(v), most: int(needed) - 1, upFirst: true}
		}
		return split{row: int(v), most: degrees[v] + (room(v)-1)/2, upFirst: true}
	}
	if spare := int64(allowed.Max()) - (least - int64(own.Min())); spare < int64(degrees[v]) {
		return split{row: int(v), most: int(spare)}
	}
	return split{row: int(v), most: degrees[v] - (room(v)+1)/2}
}
