package bipartite

// A reference that shares nothing with the solver: it tries every allocation, and
// checks each against the rules as the documentation words them.

import (
	"cmp"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// An allocation has a bit for each post of each applicant.
type allocation []uint

func (al allocation) has(a int, post PostID) bool { return al[a]>>post&1 == 1 }

func allocationOf(p *Problem, r Solution) allocation {
	al := make(allocation, len(p.Applicants))
	for _, at := range r.Placements {
		al[at.Applicant] |= 1 << at.Post
	}
	return al
}

func mates(p *Problem, a int) (team []int) {
	for b, other := range p.Applicants {
		if b == a || other.Team != "" && other.Team == p.Applicants[a].Team {
			team = append(team, b)
		}
	}
	return team
}

// worth returns the rank and weight of a post for an applicant, or zeros.
func worth(p *Problem, a int, post PostID) (rank, weight int) {
	i := slices.IndexFunc(p.Applicants[a].Choices, func(c Choice) bool { return c.Post == post })
	if i < 0 {
		return 0, 0
	}
	c := p.Applicants[a].Choices[i]
	if p.Scored {
		above := map[graph.Weight]bool{}
		for _, other := range p.Applicants[a].Choices {
			if other.Score > c.Score {
				above[other.Score] = true
			}
		}
		return cmp.Or(c.Rank, len(above)+1), int(c.Score)
	}
	longest := 0
	for _, b := range p.Applicants {
		for _, c := range b.Choices {
			longest = max(longest, c.Rank)
		}
	}
	return c.Rank, longest + 1 - c.Rank
}

// needsNoFill reports whether the applicant's team may go to the post without Fill.
func needsNoFill(p *Problem, a int, post PostID) bool {
	some, all := false, true
	for _, b := range mates(p, a) {
		rank, _ := worth(p, b, post)
		if slices.Contains(p.Applicants[b].Pinned, post) {
			return true
		}
		some, all = some || rank > 0, all && (rank > 0 || len(p.Applicants[b].Choices) == 0)
	}
	return some && all
}

func packs(post Post, parties, sections []int) bool {
	if len(parties) == 0 {
		return !slices.ContainsFunc(sections, func(n int) bool { return n > 0 && (n < post.Min || n > post.Max) })
	}
	for i := range sections {
		sections[i] += parties[0]
		ok := packs(post, parties[1:], sections)
		if sections[i] -= parties[0]; ok {
			return true
		}
	}
	return false
}

func suitsApplicant(p *Problem, a int, mask uint) bool {
	who := p.Applicants[a]
	for post := range PostID(len(p.Posts)) {
		in := mask>>post&1 == 1
		if in && (slices.Contains(who.Forbidden, post) || !p.Fill && !needsNoFill(p, a, post)) || !in && slices.Contains(who.Pinned, post) {
			return false
		}
	}
	return bits.OnesCount(mask) >= who.MinPlaces && bits.OnesCount(mask) <= max(who.Places, 1)
}

func suitsPosts(p *Problem, al allocation) bool {
	loads := make([]int, len(p.Posts))
	for id, post := range p.Posts {
		var parties []int
		for a := range al {
			if team := mates(p, a); al.has(a, PostID(id)) && team[0] == a {
				parties, loads[id] = append(parties, len(team)), loads[id]+len(team)
			}
		}
		if post.Closed && loads[id] > 0 || post.Required && loads[id] == 0 || !packs(post, parties, make([]int, max(post.Sections, 1))) {
			return false
		}
	}
	return !slices.ContainsFunc(p.Groups, func(g Group) bool {
		sum := 0
		for _, post := range g.Posts {
			sum += loads[post]
		}
		return sum < g.Min || sum > g.Max
	})
}

func everyAllocation(p *Problem) (all []allocation) {
	al := make(allocation, len(p.Applicants))
	var place func(a int)
	place = func(a int) {
		if a == len(al) {
			if suitsPosts(p, al) {
				all = append(all, slices.Clone(al))
			}
			return
		}
		first := mates(p, a)[0]
		for mask := range uint(1) << len(p.Posts) {
			if (first == a || mask == al[first]) && suitsApplicant(p, a, mask) {
				al[a] = mask
				place(a + 1)
			}
		}
	}
	place(0)
	return all
}

// merit is larger for a better allocation. Its last entry counts the filled places.
func merit(p *Problem, objectives []Objective, al allocation) (m []int) {
	var size, weight, worst, filled int
	var counts [64]int
	for a := range al {
		for post := range PostID(len(p.Posts)) {
			if rank, w := worth(p, a, post); al.has(a, post) && (rank > 0 || needsNoFill(p, a, post)) {
				size, weight, worst = size+1, weight+w, max(worst, rank)
				counts[rank]++
			} else if al.has(a, post) {
				filled++
			}
		}
	}
	for _, o := range objectives {
		switch o {
		case Size:
			m = append(m, size)
		case Weight:
			m = append(m, weight)
		case Minimax:
			m = append(m, -worst)
		case Greedy:
			m = append(m, counts[1:]...)
		case Generous:
			for _, n := range slices.Backward(counts[2:]) {
				m = append(m, -n)
			}
		}
	}
	return append(m, filled)
}

// bestOf returns the allocations of the greatest merit.
func bestOf(p *Problem, objectives []Objective, all []allocation) (best []allocation, top []int) {
	for _, al := range all {
		switch m := merit(p, objectives, al); slices.Compare(m, top) {
		case 1:
			best, top = []allocation{al}, m
		case 0:
			best = append(best, al)
		}
	}
	return best, top
}

func randomProblem(rng *rand.Rand) *Problem {
	sometimes := func(oneIn int) bool { return rng.IntN(oneIn) == 0 }
	p := &Problem{Scored: sometimes(3)}
	demanding, teams, spread := sometimes(3), sometimes(2), 1+5*rng.IntN(2)
	for i := range 1 + rng.IntN(3) {
		least := rng.IntN(4)
		p.Posts = append(p.Posts, Post{
			Name: fmt.Sprint("P", i), Min: least, Max: least + rng.IntN(3), Sections: rng.IntN(3),
			Required: demanding && sometimes(5), Closed: sometimes(15),
		})
	}
	some := func(n int) (posts []PostID) {
		for _, post := range rng.Perm(len(p.Posts))[:min(n, len(p.Posts))] {
			posts = append(posts, PostID(post))
		}
		return posts
	}
	for i := range rng.IntN(3) {
		g := Group{Name: fmt.Sprint("G", i), Max: 1 + rng.IntN(5), Posts: some(2)}
		if demanding && sometimes(4) {
			g.Min = 1 + rng.IntN(g.Max)
		}
		p.Groups = append(p.Groups, g)
	}
	teamPlaces := 1 + rng.IntN(5)/4
	for i := range 1 + rng.IntN(6) {
		a := Applicant{Name: fmt.Sprint("a", i), Places: rng.IntN(2) + rng.IntN(8)/7}
		if teams && !sometimes(4) {
			a.Team, a.Places = fmt.Sprint("t", rng.IntN(3)), teamPlaces
		}
		for _, post := range some(rng.IntN(5)) {
			c := Choice{Post: post, Rank: 1 + rng.IntN(3*spread), Score: graph.Weight(rng.IntN(7) - 1)}
			if p.Scored && spread == 1 {
				c.Rank = 0
			}
			a.Choices = append(a.Choices, c)
		}
		if demanding && sometimes(3) {
			a.MinPlaces = 1 + rng.IntN(max(a.Places, 1))
		}
		if demanding && sometimes(6) {
			a.Pinned = some(1 + rng.IntN(5)/4)
		}
		if sometimes(8) {
			a.Forbidden = some(1)
		}
		p.Applicants = append(p.Applicants, a)
	}
	return p
}

func randomObjectives(rng *rand.Rand) (objectives []Objective) {
	for _, o := range rng.Perm(5)[:rng.IntN(4)] {
		objectives = append(objectives, Objective(o))
	}
	return objectives
}

// nobodyLoses reports whether everyone placed in base is as well off in al.
func nobodyLoses(p *Problem, base, al allocation) bool {
	for a, mask := range base {
		if mask&^al[a] == 0 {
			continue
		}
		from, to := PostID(bits.TrailingZeros(mask)), PostID(bits.TrailingZeros(al[a]))
		if p.Applicants[a].Places > 1 || al[a] == 0 || !needsNoFill(p, a, to) {
			return false
		}
		oldRank, oldWeight := worth(p, a, from)
		if rank, weight := worth(p, a, to); oldRank > 0 && (rank == 0 || rank > oldRank || weight < oldWeight) {
			return false
		}
	}
	return true
}

// ticket and lots follow the manual's account of the lottery, for names that differ.
func ticket(seed uint64, name string) uint64 {
	t := splitMix(splitMix(seed))
	for _, b := range []byte(name) {
		t = splitMix(t + uint64(b))
	}
	return t
}

func splitMix(x uint64) uint64 {
	z := x + 0x9e3779b97f4a7c15
	z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9
	z = (z ^ (z >> 27)) * 0x94d049bb133111eb
	return z ^ (z >> 31)
}

func lots(p *Problem, seed uint64, al allocation) (sum uint64) {
	for a, who := range p.Applicants {
		for id, post := range p.Posts {
			if al.has(a, PostID(id)) {
				sum += 1 + splitMix(ticket(seed, who.Name)^ticket(^seed, post.Name))>>40
			}
		}
	}
	return sum
}

// defined returns the allocations that Solve has to choose from, and the one that it must give.
func defined(p *Problem, objectives []Objective, seed uint64) (all []allocation, winner allocation) {
	all = everyAllocation(p)
	if p.Fill {
		without := *p
		without.Fill = false
		_, base := defined(&without, objectives, seed)
		all = slices.DeleteFunc(all, func(al allocation) bool { return !nobodyLoses(p, base, al) })
	}
	if best, _ := bestOf(p, objectives, all); len(best) > 0 {
		winner = slices.MaxFunc(best, func(a, b allocation) int { return cmp.Compare(lots(p, seed, a), lots(p, seed, b)) })
	}
	return all, winner
}
