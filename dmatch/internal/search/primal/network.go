package primal

// Programs that are flows.
//
// A program with unit coefficients and interval domains is a flow if its rows
// fall into two sides, within each of which any two rows are disjoint or nested.
// Flow runs from the ground down through the left rows, along a column, and up
// through the right rows to the ground. Rows that cross must be on opposite sides,
// so the sides are a 2-colouring, found in time linear in the coefficients times
// the rows of a column.

import (
	"math"

	"github.com/gfactor/gfactor/dmatch/internal/search/clock"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/algo/flow"
	"github.com/gfactor/gfactor/internal/algo/program"
)

type side int8

const (
	unplaced side = iota
	left
	right
)

func (s side) opposite() side { return left + right - s }

// network is a program as arcs: first its rows', then its columns'. Row r is the
// node r+1.
type network struct {
	clock *clock.Clock
	p     *program.Program
	sides []side // by row
	arcs  []flow.Arc
}

func asNetwork(c *clock.Clock, p *program.Program) (*network, bool) {
	n := &network{clock: c, p: p, sides: make([]side, p.Rows())}
	if !n.colour() {
		return nil, false
	}
	n.arcs = make([]flow.Arc, 0, p.Rows()+p.Cols()+1)
	for row := range program.Row(p.Rows()) {
		d := p.Domains[row]
		a := flow.Arc{From: n.above(p.Terms(row)[0].Col, n.sides[row], row), To: flow.Node(row + 1), Lo: int32(d.Min()), Hi: int32(d.Max())}
		if n.sides[row] == right {
			a.From, a.To = a.To, a.From
		}
		n.arcs = append(n.arcs, a)
	}
	// A column in no row would be a loop at the ground, so it goes to a spare node.
	spare := flow.Node(p.Rows() + 1)
	for c := range program.Col(p.Cols()) {
		a := flow.Arc{From: n.above(c, left, -1), To: n.above(c, right, -1), Hi: 1}
		if a.From == a.To {
			a.To = spare
		}
		n.arcs = append(n.arcs, a)
	}
	n.arcs = append(n.arcs, flow.Arc{From: spare, To: flow.Ground, Hi: int32(p.Cols())})
	return n, true
}

func (n *network) colour() bool {
	p := n.p
	shared := make([]int32, p.Rows()) // by row: its columns in common with the row at hand
	var stack []program.Row
	for start := range program.Row(p.Rows()) {
		if n.sides[start] == unplaced {
			n.sides[start], stack = right, append(stack, start)
		}
		for len(stack) > 0 {
			row := stack[len(stack)-1]
			stack = stack[:len(stack)-1]
			terms := p.Terms(row)
			if p.Domains[row].HasGaps() || len(terms) == 0 {
				return false
			}
			for _, t := range terms {
				for _, u := range p.Uses(t.Col) {
					shared[u.Row]++
				}
			}
			for _, t := range terms {
				for _, u := range p.Uses(t.Col) {
					common := int(shared[u.Row])
					shared[u.Row] = 0
					crosses := common > 0 && common < len(terms) && common < len(p.Terms(u.Row))
					if u.Coef != 1 || crosses && n.sides[u.Row] == n.sides[row] {
						return false
					}
					if crosses && n.sides[u.Row] == unplaced {
						n.sides[u.Row], stack = n.sides[row].opposite(), append(stack, u.Row)
					}
				}
			}
		}
	}
	return true
}

// above returns the node of the smallest row on one side that holds a column and
// is larger than the given row, which may be -1.
func (n *network) above(c program.Col, s side, row program.Row) flow.Node {
	rank := func(r program.Row) int64 { return int64(len(n.p.Terms(r)))<<32 | int64(r) }
	floor, least, node := int64(-1), int64(math.MaxInt64), flow.Ground
	if row >= 0 {
		floor = rank(row)
	}
	for _, u := range n.p.Uses(c) {
		if n.sides[u.Row] != s {
			continue
		}
		if k := rank(u.Row); floor < k && k < least {
			least, node = k, flow.Node(u.Row+1)
		}
	}
	return node
}

// flowFor returns the flow problem whose columns gain the given weights.
func (n *network) flowFor(weights []graph.Weight, start []int64) *flow.Network {
	for c, w := range weights {
		n.arcs[n.p.Rows()+c].Gain = int64(w)
	}
	return flow.New(n.p.Rows()+2, n.arcs, start)
}

// bill charges what building and solving a flow has cost.
func (n *network) bill(f *flow.Network) {
	n.clock.Spend(flowStepWork*f.Work + arcWork*int64(len(n.arcs)))
}

// solve meets the objective constraints by maximising each in turn, and then maximises
// the weight. That is exact if no solution exceeds a constraint while meeting the
// earlier ones, as when they are the optima of earlier objectives.
func (n *network) solve(prices []float64) []bool {
	p := n.p
	maximise := func(weights []graph.Weight, start []int64) *flow.Network {
		f := n.flowFor(weights, start)
		outcome := f.Solve(n.clock.Context())
		n.bill(f)
		if outcome != flow.Optimal {
			return nil
		}
		return f
	}
	for _, held := range p.ObjectiveConstraints {
		f := maximise(held.Weights, nil)
		if f == nil || f.Gain() < int64(held.Least) {
			return nil
		}
		for id := range n.arcs {
			if a := &n.arcs[id]; a.Gain+f.Price(a.To) != f.Price(a.From) {
				a.Lo = f.Flow(flow.ArcID(id))
				a.Hi = a.Lo
			}
		}
	}
	f := maximise(p.Weights, n.startPrices(prices))
	if f == nil {
		return nil
	}
	chosen := make([]bool, p.Cols())
	for c := range chosen {
		chosen[c] = f.Flow(flow.ArcID(p.Rows()+c)) > 0
	}
	return chosen
}

// overdrawn returns rows whose lower bounds, once dropped, leave a feasible flow
// if any do. Where it has a choice, it takes the row of the highest rank, and
// never one of negative rank.
func (n *network) overdrawn(prices []float64, rank func(program.Row) int) (rows []program.Row) {
	f := n.flowFor(n.p.Weights, n.startPrices(prices))
	for f.Solve(n.clock.Context()) == flow.Infeasible {
		stuck, surplus := f.Stuck()
		culprit, highest := program.Row(-1), -1
		for _, v := range stuck {
			row := program.Row(v - 1)
			if int(row) < n.p.Rows() && n.arcs[row].Lo > 0 && (n.sides[row] == left) == surplus && rank(row) > highest {
				culprit, highest = row, rank(row)
			}
		}
		if culprit < 0 {
			break
		}
		rows, n.arcs[culprit].Lo = append(rows, culprit), 0
		f.SetBounds(flow.ArcID(culprit), 0, 0)
	}
	n.bill(f)
	return rows
}

// startPrices turns the rows' prices into the nodes', or returns nil if they are
// of no use.
func (n *network) startPrices(prices []float64) []int64 {
	p := n.p
	start, mass := make([]int64, p.Rows()+2), 0.0
	for row := range program.Row(p.Rows()) {
		sum := prices[row]
		if parent := n.arcs[row].From + n.arcs[row].To - flow.Node(row+1); parent != flow.Ground {
			sum += prices[parent-1]
		}
		if n.sides[row] == right {
			sum = -sum
		}
		start[row+1] = int64(math.Round(sum))
		mass += float64(2 * math.Abs(sum) * float64(len(p.Terms(row))))
	}
	if len(p.ObjectiveConstraints) > 0 || !(mass < float64(graph.MaxTotalWeight)/2) {
		return nil
	}
	return start
}
