package bipartite

// The lots. Each applicant, post and group has a ticket, a hash of the seed and its name.
// Each pair of an applicant and a post has a lot, a hash of their tickets, and the sum of
// the lots is the last objective. With random weights the optimum is nearly always unique
// (the isolation lemma of Mulmuley, Vazirani and Vazirani, 1987), so it does not matter how
// the solver gets there.
//
// Everything also enters the solver in the order of the tickets, and the solver sees no
// names. So even a draw that is not proved is blind to the order of the input.
//
// The manual gives these formulas. Changing them changes everyone's published draws.

import (
	"cmp"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// lotBits trades the chance of two equal sums against the room that other stages have
// beside the lots in one weight.
const lotBits = 24

// A lottery holds the tickets, by index.
type lottery struct{ applicants, posts, groups, mixes []uint64 }

func newLottery(p *Problem, seed uint64, clashes [][]clash) lottery {
	postNames := make([]string, len(p.Posts))
	for id, post := range p.Posts {
		postNames[id] = post.Name
		for _, c := range clashes[id][1:] {
			postNames[id] += "\n" + p.Periods[c.period-1].Name
		}
	}
	return lottery{
		applicants: tickets(p.Applicants, seed, func(a Applicant) string { return a.Name }),
		posts:      tickets(postNames, ^seed, func(name string) string { return name }),
		mixes:      tickets(p.Mixes, ^seed, func(m Mix) string { return m.Name }),
		groups:     tickets(p.Groups, ^seed, func(g Group) string { return g.Name }),
	}
}

// lot is the last stage: a number from 1 to 2^lotBits.
func (l lottery) lot(p Placement) graph.Weight {
	return 1 + graph.Weight(scramble(l.applicants[p.Applicant]^l.posts[p.Post])>>(64-lotBits))
}

// tickets draws one for each item. Equal names are told apart by how many came before.
func tickets[T any](items []T, seed uint64, nameOf func(T) string) []uint64 {
	drawn, earlier := make([]uint64, len(items)), make(map[string]uint64, len(items))
	for i, item := range items {
		name := nameOf(item)
		drawn[i] = scramble(scramble(seed) + earlier[name])
		for _, b := range []byte(name) {
			drawn[i] = scramble(drawn[i] + uint64(b))
		}
		earlier[name]++
	}
	return drawn
}

// inOrderOf returns the indices of the tickets, from the lowest ticket.
func inOrderOf[ID ~int](tickets []uint64) []ID {
	order := make([]ID, len(tickets))
	for i := range order {
		order[i] = ID(i)
	}
	slices.SortFunc(order, func(a, b ID) int { return cmp.Or(cmp.Compare(tickets[a], tickets[b]), cmp.Compare(a, b)) })
	return order
}

// scramble is one step of SplitMix64 (Steele, Lea and Flood, 2014).
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
