package dmatch

// The second checker's rules for derivations. It finds a block's term and an elimination's
// by trying every way, so it suits small programs only.

import (
	"encoding/json"
	"math/big"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

type refProgram struct {
	coefs       [][]int      // by row, then column
	gains       [][]*big.Int // by objective, then column
	totals      []*big.Int
	tops        []int
	multipliers []*big.Int
}

// refState is a case. Its domains are by variable, so a free column has 0 and 1.
type refState struct {
	*refProgram
	domains [][]int
	stage   int
	strict  bool
}

func (p *refProgram) columns() int { return len(p.gains[0]) }

// setBlocks also makes the multipliers.
func (p *refProgram) setBlocks(tops []int) {
	need(len(tops) == len(p.coefs))
	p.tops = tops
	count := len(p.totals)
	for r, top := range tops {
		if top == -1 {
			count++
			continue
		}
		need(tops[top] == top)
		for c, coef := range p.coefs[r] {
			need(coef == 0 || p.coefs[top][c] == coef)
			for other := range r {
				need(coef == 0 || r == top || other == top || tops[other] != top || p.coefs[other][c] == 0)
			}
		}
	}
	for c := range p.columns() {
		count += max(0, len(p.holders(c))-1)
	}
	p.multipliers = slices.Repeat([]*big.Int{num(0)}, count)
}

func (p *refProgram) holders(c int) (tops []int) {
	for r, top := range p.tops {
		if top == r && p.coefs[r][c] > 0 {
			tops = append(tops, r)
		}
	}
	return tops
}

func (s refState) begin(p *refProgram, rows [][]int) refState {
	p.setBlocks(slices.Repeat([]int{-1}, len(rows)))
	s.refProgram, s.domains = p, append(slices.Repeat([][]int{{0, 1}}, p.columns()), rows...)
	return s
}

func (s refState) confined(variable, lo, hi int) refState {
	s.domains = slices.Clone(s.domains)
	s.domains[variable] = between(s.domains[variable], lo, hi, 0)
	return s
}

func (s refState) isFree(c int) bool { return len(s.domains[c]) == 2 }
func (s refState) isOne(c int) bool  { return slices.Equal(s.domains[c], []int{1}) }

func (s refState) row(r int) (taken, open int, reach []int) {
	for c, coef := range s.coefs[r] {
		if s.isFree(c) {
			open += coef
		} else if s.isOne(c) {
			taken += coef
		}
	}
	return taken, open, between(s.domains[s.columns()+r], taken, taken+open, 0)
}

func (s refState) contradictory() bool {
	for r := range s.coefs {
		if _, _, reach := s.row(r); reach == nil {
			return true
		}
	}
	return slices.ContainsFunc(s.domains, func(d []int) bool { return len(d) == 0 })
}

func (s refState) propagated() refState {
	if s.contradictory() {
		return s
	}
	for r := range s.coefs {
		taken, open, reach := s.row(r)
		for c, coef := range s.coefs[r] {
			switch {
			case !s.isFree(c):
			case coef > slices.Max(reach)-taken:
				return s.confined(c, 0, 0).propagated()
			case coef > taken+open-reach[0]:
				return s.confined(c, 1, 1).propagated()
			}
		}
	}
	return s
}

// best returns the greatest sum of values over the ways to set the columns from c on that
// have one, within the domains of some rows.
func (s refState) best(rows []int, values []*big.Int, c int) (best *big.Int) {
	for _, r := range rows {
		if _, _, reach := s.row(r); reach == nil {
			return nil
		}
	}
	switch {
	case c == len(values):
		return num(0)
	case values[c] == nil:
		return s.best(rows, values, c+1)
	}
	for _, x := range s.domains[c] {
		if rest := s.confined(c, x, x).best(rows, values, c+1); rest != nil {
			best = greater(best, add(rest, mul(num(x), values[c])))
		}
	}
	return best
}

// weighted returns each column's gains times the objectives' multipliers, and the demand,
// which is nil if they are not allowed.
func (s refState) weighted(lambda []*big.Int) (values []*big.Int, demand *big.Int) {
	values, demand = slices.Repeat([]*big.Int{num(0)}, s.columns()), num(0)
	for j, total := range s.totals {
		if lambda[j].Sign() < 0 || j > s.stage && lambda[j].Sign() > 0 {
			return nil, nil
		}
		for c, gain := range s.gains[j] {
			values[c] = add(values[c], mul(lambda[j], gain))
		}
		demand = add(demand, mul(lambda[j], total))
	}
	if s.strict {
		demand = add(demand, lambda[s.stage])
	}
	return values, demand
}

func (s refState) boundIsNegative() bool {
	rest, demand := s.weighted(s.multipliers)
	if s.contradictory() || demand == nil {
		return s.contradictory()
	}
	sum, next := sub(num(0), demand), s.multipliers[len(s.totals):]
	for r, top := range s.tops {
		if top == -1 {
			_, _, reach := s.row(r)
			sum = add(sum, greater(mul(next[0], num(reach[0])), mul(next[0], num(slices.Max(reach)))))
			for c, coef := range s.coefs[r] {
				rest[c] = sub(rest[c], mul(next[0], num(coef)))
			}
			next = next[1:]
		}
	}
	values := make([][]*big.Int, len(s.tops))
	for r := range values {
		values[r] = make([]*big.Int, s.columns())
		for c := range rest {
			if slices.Index(s.holders(c), r) > 0 {
				values[r][c], rest[c], next = next[0], sub(rest[c], next[0]), next[1:]
			}
		}
	}
	for c, value := range rest {
		if tops := s.holders(c); tops != nil {
			values[tops[0]][c] = value
		} else if s.isOne(c) || s.isFree(c) && value.Sign() > 0 {
			sum = add(sum, value)
		}
	}
	for top := range s.tops {
		term := s.best(slices.DeleteFunc(span(0, len(s.tops)-1), func(r int) bool { return s.tops[r] != top }), values[top], 0)
		if term == nil {
			return true
		}
		sum = add(sum, term)
	}
	return sum.Sign() < 0
}

func (s refState) reduced() refState {
	first := span(0, s.columns()-1) // by column: the first of those that it is tied to
	var kept []int
	var domains [][]int
	for r, coefs := range s.coefs {
		taken, open, reach := s.row(r)
		switch rest := between(reach, taken, taken+open, taken); {
		case slices.Equal(rest, span(0, open)):
		case slices.Equal(rest, []int{0, open}):
			var tied []int
			for c, coef := range coefs {
				if coef > 0 && s.isFree(c) {
					tied = append(tied, first[c])
				}
			}
			for c := range first {
				if slices.Contains(tied, first[c]) {
					first[c] = slices.Min(tied)
				}
			}
		default:
			kept, domains = append(kept, r), append(domains, rest)
		}
	}
	p := &refProgram{coefs: make([][]int, len(kept)), gains: make([][]*big.Int, len(s.gains)), totals: slices.Clone(s.totals)}
	place := map[int]int{}
	for c := range first {
		if s.isFree(c) && first[c] == c {
			place[c] = len(place)
		}
	}
	for i, r := range kept {
		p.coefs[i] = make([]int, len(place))
		for c, coef := range s.coefs[r] {
			if s.isFree(c) {
				p.coefs[i][place[first[c]]] += coef
			}
		}
	}
	for j, gains := range s.gains {
		p.gains[j] = slices.Repeat([]*big.Int{num(0)}, len(place))
		for c, gain := range gains {
			if s.isFree(c) {
				p.gains[j][place[first[c]]] = add(p.gains[j][place[first[c]]], gain)
			} else if s.isOne(c) {
				p.totals[j] = sub(p.totals[j], gain)
			}
		}
	}
	return s.begin(p, domains)
}

func (s refState) needRemainder(d int, multipliers []int) {
	need(d >= 2 && d <= graph.Unbounded && len(multipliers) == len(s.coefs))
	sum, coefs := 0, make([]int, s.columns())
	for r, u := range multipliers {
		need(0 <= u && u < d)
		taken, _, reach := s.row(r)
		for _, k := range reach {
			need(u == 0 || !slices.Contains(reach, k+1) && u*(k-reach[0])%d == 0)
		}
		sum += u * (reach[0] - taken)
		for c, coef := range s.coefs[r] {
			coefs[c] += u * coef
		}
	}
	for c, coef := range coefs {
		need(!s.isFree(c) || coef%d == 0)
	}
	need(sum%d != 0)
}

// needMass takes all the multipliers, or those of the objectives alone.
func (s refState) needMass(multipliers []*big.Int) {
	var sizes []*big.Int
	for j, total := range s.totals {
		size := add(num(1), new(big.Int).Abs(total))
		for _, gain := range s.gains[j] {
			size = add(size, new(big.Int).Abs(gain))
		}
		sizes = append(sizes, size)
	}
	for r, top := range s.tops {
		size := 0
		for _, coef := range s.coefs[r] {
			size += 2 * coef
		}
		if top == -1 {
			sizes = append(sizes, num(size))
		}
	}
	mass := num(0)
	for i, m := range multipliers {
		need(m.IsInt64())
		mass = add(mass, mul(new(big.Int).Abs(m), append(sizes, num(2))[min(i, len(sizes))]))
	}
	need(mass.Cmp(num(int64(1<<62))) <= 0)
}

func (in *refInstance) checkDerivation(steps [][]json.RawMessage, gains [][]*big.Int, totals []*big.Int) {
	p := &refProgram{gains: gains, totals: totals, coefs: make([][]int, len(in.domains))}
	for r := range p.coefs {
		for e := range in.ends {
			p.coefs[r] = append(p.coefs[r], in.count(r, []int{e}))
		}
	}
	stack := []refState{refState{}.begin(p, in.domains)}
	for _, step := range steps {
		var rule string
		need(json.Unmarshal(step[0], &rule) == nil)
		args := make([]*big.Int, len(step)-1)
		for i := range args {
			need(json.Unmarshal(step[i+1], &args[i]) == nil && args[i].IsInt64())
		}
		stack = append(stack[:len(stack)-1], stack[len(stack)-1].propagated().after(rule, args)...)
	}
	need(len(stack) == 0)
}

// after returns the cases that a step leaves in place of s, the next one last.
func (s refState) after(rule string, numbers []*big.Int) []refState {
	var args []int
	for _, x := range numbers {
		args = append(args, int(x.Int64()))
	}
	const all = graph.Unbounded + 1
	need(rule == "close" || !s.contradictory())
	switch rule {
	case "branch":
		need(len(args) == 2 && 0 <= args[1] && args[1] < graph.Unbounded)
		return []refState{s.confined(args[0], args[1]+1, all), s.confined(args[0], 0, args[1])}
	case "improve":
		need(args == nil && !s.strict)
		tied := s
		tied.stage, s.strict = s.stage+1, true
		if tied.stage < len(s.totals) {
			return []refState{tied, s}
		}
	case "blocks":
		s.setBlocks(args)
	case "prices":
		need(len(args) == len(s.multipliers))
		for i, x := range numbers {
			s.multipliers[i] = add(s.multipliers[i], x)
		}
		s.needMass(s.multipliers)
	case "fix":
		before := s
		for f := range slices.Chunk(args, 3) {
			_, demand := s.weighted(s.multipliers)
			need(demand != nil && f[1] >= 0 && f[1] < graph.Unbounded && f[2] >= 0 && f[2] < all)
			need(before.confined(f[0], 0, f[1]-1).boundIsNegative() && before.confined(f[0], f[2]+1, all).boundIsNegative())
			s = s.confined(f[0], f[1], f[2])
		}
	case "reduce":
		need(args == nil)
		s = s.reduced()
	case "close":
		need(args == nil && s.boundIsNegative())
		return nil
	case "divide":
		s.needRemainder(args[0], args[1:])
		return nil
	default:
		rows := span(0, len(s.coefs)-1)
		need(rule == "eliminate" && slices.Equal(slices.Sorted(slices.Values(args[len(s.totals):])), rows))
		s.needMass(numbers[:len(s.totals)])
		values, demand := s.weighted(numbers)
		need(demand != nil)
		best := s.best(rows, values, 0)
		need(best == nil || best.Cmp(demand) < 0)
		return nil
	}
	return []refState{s}
}
