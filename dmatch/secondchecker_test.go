package dmatch

// A second checker of certificates, written from docs/certificate-format.md alone. It is
// as literal as can be, computes in math/big, and rejects by panicking, as an index out of
// range does by itself.

import (
	"encoding/json"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

type refFile struct {
	Infeasible, Minimize bool
	Bound                *big.Int
	Tiebreaks            int
	Steps                []int
	Parts                []refPart
	Objectives           []string
	Bottleneck           *struct {
		Edges, Times, Steps []int
		Parts               []refPart
	}
}

type refPart struct {
	Vertices, Groups, Edges, Times []int
	Kept                           *[]int
	Proof                          *refProof
	Bound                          int64
	Derivation                     [][]json.RawMessage
	Ties                           []struct {
		Scale int64
		Proof *refProof
	}
	Cases []refCase
}

type refCase struct {
	Split, Edges, Times []int
	Unmet               *int
	Proof               *refProof
}

type refProof struct {
	Barrier *struct{ Short, Full, ShortGroups, FullGroups []int }
	Weight  *refDual
}

type refDual struct {
	Bonus            int64
	Vertices, Groups []int64
	Innermost        []int
	OddSets          []refOddSet
	Teeth            []refTooth
	Ties             []struct {
		Penalty int64
		Dual    *refDual
	}
}

type refOddSet struct {
	Parent int
	Dual   int64
}

type refTooth struct{ Edge, Vertex, Times int }

// refInstance has a row for each vertex and then each group. A domain lists its members in
// order. A list of edges has each as often as it is used.
type refInstance struct {
	n       int
	ends    [][2]int
	members [][]int // by row
	domains [][]int // by row
	gains   [][]*big.Int
	room    []int // by edge: its capacity
	tops    []int // by vertex: its greatest degree, even if that is out of reach
}

func need(holds bool) {
	if !holds {
		panic("rejected")
	}
}

func num[I ~int | ~int64](x I) *big.Int { return big.NewInt(int64(x)) }
func add(a, b *big.Int) *big.Int        { return new(big.Int).Add(a, b) }
func sub(a, b *big.Int) *big.Int        { return new(big.Int).Sub(a, b) }
func mul(a, b *big.Int) *big.Int        { return new(big.Int).Mul(a, b) }

// greater takes nil for minus infinity.
func greater(a, b *big.Int) *big.Int {
	if a == nil || b != nil && b.Cmp(a) > 0 {
		return b
	}
	return a
}

// between returns the members of a domain from lo to hi, less shift.
func between(domain []int, lo, hi, shift int) (rest []int) {
	for _, k := range domain {
		if lo <= k && k <= hi {
			rest = append(rest, k-shift)
		}
	}
	return rest
}

func span(lo, hi int) (all []int) {
	for k := lo; k <= hi; k++ {
		all = append(all, k)
	}
	return all
}

// count returns the ends that some edges have in a row.
func (in *refInstance) count(row int, edges []int) (sum int) {
	for _, e := range edges {
		for _, v := range in.ends[e] {
			if slices.Contains(in.members[row], v) {
				sum++
			}
		}
	}
	return sum
}

func (in *refInstance) total(objective int, edges []int) *big.Int {
	sum := num(0)
	for _, e := range edges {
		sum = add(sum, in.gains[objective][e])
	}
	return sum
}

func (in *refInstance) needSolution(edges []int) {
	left := slices.Clone(in.room)
	for _, e := range edges {
		left[e]--
		need(left[e] >= 0)
	}
	for row, domain := range in.domains {
		need(slices.Contains(domain, in.count(row, edges)))
	}
}

func newRefInstance(inst Instance, sign *big.Int) *refInstance {
	g := inst.Graph
	in := &refInstance{n: g.Order(), gains: make([][]*big.Int, 1+len(inst.Tiebreaks))}
	for id, e := range g.Edges {
		in.ends, in.gains[0] = append(in.ends, [2]int{int(e.U), int(e.V)}), append(in.gains[0], mul(sign, num(e.Weight)))
		in.room = append(in.room, g.Capacity(graph.EdgeID(id)))
		for j, weights := range inst.Tiebreaks {
			in.gains[j+1] = append(in.gains[j+1], mul(sign, num(weights[id])))
		}
	}
	addRow := func(d graph.Domain, members ...graph.Vertex) {
		var list []int
		for _, v := range members {
			list = append(list, int(v))
		}
		in.members = append(in.members, list)
		reach := span(0, in.count(len(in.domains), in.allUses()))
		in.domains = append(in.domains, slices.DeleteFunc(reach, func(k int) bool { return !d.Contains(k) }))
	}
	for v, d := range g.Domains {
		addRow(d, graph.Vertex(v))
		in.tops = append(in.tops, d.Max())
	}
	for _, group := range g.Groups {
		addRow(group.Domain, group.Members...)
	}
	return in
}

// refAccepts reports whether a certificate proves its own claim.
func refAccepts(data []byte, inst Instance, solution choice) (accepted bool) {
	defer func() { _ = recover() }()
	var f refFile
	need(json.Unmarshal(data, &f) == nil)
	sign := num(1)
	if f.Minimize {
		sign = num(-1)
	}
	optimum := !f.Infeasible && f.Bound == nil
	if !optimum {
		inst.Tiebreaks, solution = nil, choice{}
	}
	in := newRefInstance(inst, sign)
	var edges []int
	for _, id := range solution.Edges {
		edges = append(edges, int(id))
	}
	chosen, order := listUses(edges, solution.Times), f.Objectives
	if len(order) == 0 || f.Infeasible {
		order = []string{"weight"}
	}
	if !optimum {
		need(len(order) == 1 && order[0] != "bottleneck")
		if order[0] == "size" {
			sign = num(1)
		}
		return in.summed(order, nil, nil).acceptsParts(f, nil, sign)
	}
	need(f.Tiebreaks == len(inst.Tiebreaks) && fmt.Sprint(order) == fmt.Sprint(inst.order()))
	in.needSolution(chosen)
	worst := in.worst(chosen)
	if last := slices.Index(order, "bottleneck"); last >= 0 && len(chosen) > 0 {
		b := f.Bottleneck
		rival := listUses(b.Edges, b.Times)
		in.needSolution(rival)
		need(in.worst(rival).Cmp(worst) <= 0)
		need(in.summed(order[:last+1], nil, add(worst, num(1))).acceptsParts(refFile{Steps: b.Steps, Parts: b.Parts},
			rival, sign))
	}
	return in.summed(order, in.gains[1:], worst).acceptsParts(f, chosen, sign)
}

func (in *refInstance) acceptsParts(f refFile, chosen []int, sign *big.Int) bool {
	optimum := !f.Infeasible && f.Bound == nil
	whole := len(f.Parts) == 1 && f.Parts[0].Vertices == nil
	if whole {
		f.Steps = nil
	}
	free, taken := in.replay(f.Steps)
	left := func(row int) []int {
		return between(in.domains[row], in.count(row, taken), in.count(row, taken)+in.count(row, free), in.count(row, taken))
	}
	if f.Infeasible && len(f.Parts) == 0 {
		return slices.ContainsFunc(span(0, len(in.domains)-1), func(row int) bool { return left(row) == nil })
	}
	sum, covered, used := in.total(0, taken), 0, map[int]bool{}
	for _, part := range f.Parts {
		piece, share := in, chosen
		if !whole {
			piece, share = in.cutOut(part, free, chosen, left, used)
		}
		sum, covered = add(sum, piece.checkPart(f, part, share, sign)), covered+len(piece.allUses())
	}
	return f.Infeasible || covered == len(free) && (optimum || mul(sign, sum).Cmp(f.Bound) == 0)
}

func (in *refInstance) replay(steps []int) (free, taken []int) {
	free = in.allUses()
	for i, row := range steps {
		have, open := in.count(row, taken), in.count(row, free)
		rest := between(in.domains[row], have, have+open, have)
		need(!slices.Contains(steps[:i], row) && len(rest) == 1 && (rest[0] == 0 || rest[0] == open))
		free = slices.DeleteFunc(free, func(e int) bool {
			meets := in.count(row, []int{e}) > 0
			if meets && rest[0] > 0 {
				taken = append(taken, e)
			}
			return meets
		})
	}
	return free, taken
}

func (in *refInstance) cutOut(part refPart, free, chosen []int, left func(int) []int, used map[int]bool) (piece *refInstance, share []int) {
	piece = &refInstance{n: len(part.Vertices), gains: make([][]*big.Int, len(in.gains))}
	for i, v := range part.Vertices {
		need(v < in.n && !used[v])
		used[v], piece.members, piece.domains = true, append(piece.members, []int{i}), append(piece.domains, left(v))
		piece.tops = append(piece.tops, top(left(v)))
	}
	for _, group := range part.Groups {
		need(group >= 0 && !used[in.n+group])
		var members []int
		for _, v := range in.members[in.n+group] {
			if in.count(v, free) > 0 {
				need(slices.Contains(part.Vertices, v))
				members = append(members, slices.Index(part.Vertices, v))
			}
		}
		used[in.n+group], piece.members, piece.domains = true, append(piece.members, members), append(piece.domains, left(in.n+group))
	}
	for _, e := range slices.Compact(slices.Clone(free)) {
		u, v := slices.Index(part.Vertices, in.ends[e][0]), slices.Index(part.Vertices, in.ends[e][1])
		need(u < 0 == (v < 0))
		if u < 0 {
			continue
		}
		for _, used := range chosen {
			if used == e {
				share = append(share, len(piece.ends))
			}
		}
		piece.ends, piece.room = append(piece.ends, [2]int{u, v}), append(piece.room, in.room[e])
		for j := range in.gains {
			piece.gains[j] = append(piece.gains[j], in.gains[j][e])
		}
	}
	return piece, share
}

// checkPart returns the gain that the part adds to a bound.
func (in *refInstance) checkPart(f refFile, part refPart, share []int, sign *big.Int) *big.Int {
	isBound := !f.Infeasible && f.Bound != nil
	need(part.Bound == 0 || isBound && part.Proof == nil)
	need(part.Edges == nil && part.Times == nil || isBound && part.Proof != nil)
	need(part.Kept == nil || part.Cases != nil)
	if part.Proof != nil {
		need(part.Cases == nil && part.Derivation == nil)
		share = append(share, listUses(part.Edges, part.Times)...)
		gains, atOnce := in.gains[0], in.gains
		if part.Ties != nil {
			need(len(part.Ties) == len(in.gains)-1)
			atOnce = atOnce[:1]
		}
		need(in.checkProof(part.Proof, atOnce, share) == f.Infeasible)
		for j, tie := range part.Ties {
			gains = slices.Clone(gains)
			for e := range gains {
				scaled := mul(num(tie.Scale), gains[e])
				gains[e] = add(scaled, in.gains[j+1][e])
				need(tie.Scale >= 1 && scaled.CmpAbs(num(graph.MaxWeight)) <= 0 && gains[e].CmpAbs(num(graph.MaxWeight)) <= 0)
			}
			need(!in.checkProof(tie.Proof, [][]*big.Int{gains}, share))
		}
		return in.total(0, share)
	}
	need(part.Ties == nil && (part.Cases == nil) != (part.Derivation == nil))
	var totals []*big.Int
	for j := range in.gains {
		totals = append(totals, in.total(j, share))
	}
	if isBound {
		totals[0] = mul(sign, num(part.Bound))
	}
	if part.Cases != nil {
		if kept := part.Kept; kept != nil {
			groups := span(0, len(in.domains)-in.n-1)
			need(slices.Equal(*kept, slices.DeleteFunc(groups, func(i int) bool { return !slices.Contains(*kept, i) })))
		}
		root := *in
		root.domains = in.expanded().domains
		need(len(root.checkCases(part.Cases, part.Kept, totals, f.Infeasible)) == 0)
		return totals[0]
	}
	in = in.expanded()
	gains := in.gains
	if f.Infeasible {
		gains, totals = [][]*big.Int{slices.Repeat([]*big.Int{num(0)}, len(in.ends))}, []*big.Int{num(-1)}
	}
	in.checkDerivation(part.Derivation, gains, totals)
	return totals[0]
}

func oneParity(domain []int) bool {
	return !slices.ContainsFunc(domain, func(k int) bool { return (k-domain[0])%2 != 0 })
}

// checkProof reports whether the proof is a barrier.
func (in *refInstance) checkProof(proof *refProof, gains [][]*big.Int, edges []int) bool {
	if proof.Barrier == nil {
		in.needSolution(edges)
		in.checkInOrder(proof.Weight, gains, edges)
		return false
	}
	in = in.expanded()
	need(len(edges) == 0)
	if slices.ContainsFunc(in.domains, func(d []int) bool { return len(d) == 0 }) {
		return true
	}
	b := proof.Barrier
	d := &refDual{Vertices: make([]int64, in.n), Groups: make([]int64, len(in.domains)-in.n), Innermost: slices.Repeat([]int{-1}, in.n)}
	for i, list := range [][]int{b.Short, b.Full, b.ShortGroups, b.FullGroups} {
		for _, at := range list {
			y := &[][]int64{d.Vertices, d.Groups}[i/2][at]
			need(*y == 0)
			*y = int64(i%2*2 - 1)
		}
	}
	in.addOddComponents(d)
	need(in.dualBound(d, slices.Repeat([]*big.Int{num(0)}, len(in.ends))).Sign() < 0)
	return true
}

func (in *refInstance) price(d *refDual, v int) *big.Int {
	p := num(d.Vertices[v])
	for i, y := range d.Groups {
		if slices.Contains(in.members[in.n+i], v) {
			p = add(p, num(y))
		}
	}
	return p
}

func (in *refInstance) addOddComponents(d *refDual) {
	seen := map[int]bool{}
	for first := range in.n {
		if seen[first] || in.price(d, first).Sign() != 0 {
			continue
		}
		seen[first] = true
		component, sum, rigid := []int{first}, 0, true
		var teeth []refTooth
		for i := 0; i < len(component); i++ {
			v := component[i]
			sum, rigid = sum+in.domains[v][0], rigid && oneParity(in.domains[v])
			for e, ends := range in.ends {
				switch other := ends[0] + ends[1] - v; {
				case ends[0] != v && ends[1] != v:
				case in.price(d, other).Sign() < 0:
					teeth = append(teeth, refTooth{e, v, 0})
				case in.price(d, other).Sign() == 0 && !seen[other]:
					seen[other], component = true, append(component, other)
				}
			}
		}
		if rigid && (sum+len(teeth))%2 == 1 {
			for _, v := range component {
				d.Innermost[v] = len(d.OddSets)
			}
			d.OddSets, d.Teeth = append(d.OddSets, refOddSet{-1, 1}), append(d.Teeth, teeth...)
		}
	}
}

func (in *refInstance) dualBound(d *refDual, gains []*big.Int) *big.Int {
	need(len(d.Innermost) == in.n || len(d.Innermost)+len(d.OddSets) == 0)
	for s, set := range d.OddSets {
		need(set.Dual >= 0 && -1 <= set.Parent && set.Parent < s)
	}
	for _, tooth := range d.Teeth {
		need(slices.Contains(in.ends[tooth.Edge][:], tooth.Vertex))
	}
	setsOf := func(v int) []int { return setsAround(d, v) }
	sum, parity := num(0), make([]int, len(d.OddSets))
	for row, y := range slices.Concat(d.Vertices, d.Groups) {
		domain, z := in.domains[row], num(0)
		rest := domain[0]
		if y > 0 {
			rest = domain[len(domain)-1]
		}
		if row < in.n {
			for _, s := range setsOf(row) {
				parity[s], z = parity[s]+rest, add(z, num(d.OddSets[s].Dual))
			}
		}
		best := mul(num(y), num(rest))
		for _, k := range domain {
			if !oneParity(domain) {
				best = greater(best, add(mul(num(y), num(k)), mul(num(max(k-rest, rest-k)), z)))
			}
		}
		sum = add(sum, best)
	}
	for e, ends := range in.ends {
		with, without := sub(add(gains[e], gains[e]), add(in.price(d, ends[0]), in.price(d, ends[1]))), num(0)
		for i, v := range ends {
			for _, s := range setsOf(v) {
				switch {
				case slices.Contains(setsOf(ends[1-i]), s):
				case slices.Contains(d.Teeth, refTooth{e, v, 0}):
					parity[s], without = parity[s]+1, add(without, num(d.OddSets[s].Dual))
				default:
					with = add(with, num(d.OddSets[s].Dual))
				}
			}
		}
		sum = add(sum, greater(with, without))
	}
	for s, set := range d.OddSets {
		need(parity[s]%2 == 1)
		sum = sub(sum, num(set.Dual))
	}
	return sum
}
