package bipartite

// A reference that shares nothing with the solver: it tries every allocation, and
// checks each against the rules as the documentation words them.

import (
	"cmp"
	"fmt"
	"math/bits"
	"math/rand/v2"
	"slices"
	"strings"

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

// sameCourse reports whether two posts are one, or runs of one course.
func sameCourse(p *Problem, a, b PostID) bool {
	return a == b || p.Posts[a].Course != "" && p.Posts[a].Course == p.Posts[b].Course
}

// suitsSection reports whether a section of a post may run with these applicants.
func suitsSection(p *Problem, post PostID, people []int) bool {
	for _, mix := range p.Mixes {
		count := 0
		for _, who := range mix.Who {
			if slices.Contains(people, int(who)) {
				count++
			}
		}
		if (mix.Posts == nil || slices.Contains(mix.Posts, post)) && (count < mix.Min || count > mix.Max) {
			return false
		}
	}
	return len(people) >= p.Posts[post].Min && len(people) <= p.Posts[post].Max
}

func packs(p *Problem, post PostID, parties, sections [][]int) bool {
	if len(parties) == 0 {
		return !slices.ContainsFunc(sections, func(people []int) bool { return len(people) > 0 && !suitsSection(p, post, people) })
	}
	for i, before := range sections {
		sections[i] = slices.Concat(before, parties[0])
		ok := packs(p, post, parties[1:], sections)
		sections[i] = before
		if ok {
			return true
		}
	}
	return false
}

func suitsApplicant(p *Problem, a int, mask uint) bool {
	who := p.Applicants[a]
	for post := range PostID(len(p.Posts)) {
		in := mask>>post&1 == 1
		if in && (slices.Contains(who.Forbidden, post) || !p.Fill && !needsNoFill(p, a, post)) {
			return false
		}
		runs, pinMet := 0, false
		for other := range PostID(len(p.Posts)) {
			if mask>>other&1 == 1 && sameCourse(p, post, other) {
				runs, pinMet = runs+1, pinMet || slices.Contains(who.Pinned, other)
			}
		}
		if runs > 1 || slices.Contains(who.Pinned, post) && !pinMet {
			return false
		}
	}
	for _, period := range p.Periods {
		during := uint(0)
		for _, post := range period.Posts {
			during |= 1 << post
		}
		if bits.OnesCount(mask&during) > 1 {
			return false
		}
	}
	return bits.OnesCount(mask) >= who.MinPlaces && bits.OnesCount(mask) <= max(who.Places, 1)
}

func suitsPosts(p *Problem, al allocation) bool {
	loads := make([]int, len(p.Posts))
	for id, post := range p.Posts {
		var parties [][]int
		for a := range al {
			if team := mates(p, a); al.has(a, PostID(id)) && team[0] == a {
				parties, loads[id] = append(parties, team), loads[id]+len(team)
			}
		}
		if post.Closed && loads[id] > 0 || post.Required && loads[id] == 0 || !packs(p, PostID(id), parties, make([][]int, max(post.Sections, 1))) {
			return false
		}
	}
	return !slices.ContainsFunc(p.Groups, func(g Group) bool {
		people, open := 0, 0
		for _, post := range g.Posts {
			people, open = people+loads[post], open+min(loads[post], 1)
		}
		return people < g.Min || people > g.Max || open < g.MinOpen || g.MaxOpen > 0 && open > g.MaxOpen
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

// figures are what the objectives see of an allocation.
type figures struct {
	size, weight, worst, filled, priority, posts, moved, kept int
	counts                                                    [64]int
	// The sums of squares, without the filled places and with them.
	even, evenLoad [2]int
}

func figuresOf(p *Problem, al allocation) (f figures) {
	var sizes [2][64]int
	for a, who := range p.Applicants {
		listed := 0
		for post := range PostID(len(p.Posts)) {
			if !al.has(a, post) {
				continue
			}
			sizes[1][post]++
			rank, w := worth(p, a, post)
			if rank == 0 && !needsNoFill(p, a, post) {
				f.filled++
				continue
			}
			f.weight, f.worst, f.priority = f.weight+w, max(f.worst, rank), f.priority+w*int(who.Priority)
			listed++
			sizes[0][post]++
			f.counts[rank]++
			for _, pref := range p.Preferences {
				if pref.Post == post && int(pref.Applicant) == a {
					f.posts += int(pref.Score)
				}
			}
		}
		lost := 0
		for _, old := range who.Previous {
			if old.Post == Gone || !al.has(a, old.Post) {
				lost++
			}
		}
		f.size, f.moved, f.kept = f.size+listed, f.moved+min(lost, 1), f.kept+len(who.Previous)-lost
		f.evenLoad[0] += listed * listed
		f.evenLoad[1] += bits.OnesCount(al[a]) * bits.OnesCount(al[a])
	}
	for post := range p.Posts {
		f.even[0] += sizes[0][post] * sizes[0][post]
		f.even[1] += sizes[1][post] * sizes[1][post]
	}
	return f
}

// merit is larger for a better allocation. It ends with what comes after the objectives.
func merit(p *Problem, objectives []Objective, al allocation) (m []int) {
	f := figuresOf(p, al)
	after := []int{f.filled}
	for _, o := range objectives {
		switch o {
		case Size:
			m = append(m, f.size)
		case Weight:
			m = append(m, f.weight)
		case Minimax:
			m = append(m, -f.worst)
		case Greedy:
			m = append(m, f.counts[1:]...)
		case Generous:
			for _, n := range slices.Backward(f.counts[2:]) {
				m = append(m, -n)
			}
		case Even:
			m, after = append(m, -f.even[0]), append(after, -f.even[1])
		case EvenLoad:
			m, after = append(m, -f.evenLoad[0]), append(after, -f.evenLoad[1])
		case Priority:
			m = append(m, f.priority)
		case Posts:
			m = append(m, f.posts)
		case Keep:
			m = append(m, -f.moved)
		}
	}
	return append(append(m, after...), f.kept)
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
	for i := range 1 + rng.IntN(4) {
		least := rng.IntN(4) / (1 + i%2)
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
	teamPlaces := 1 + rng.IntN(5)/3
	for i := range 1 + rng.IntN(6-len(p.Posts)/4*2) {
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
	addRandomRules(rng, p, some)
	return p
}

// addRandomRules adds each of the further rules and data to one problem in three.
func addRandomRules(rng *rand.Rand, p *Problem, some func(int) []PostID) {
	sometimes := func() bool { return rng.IntN(3) == 0 }
	if sometimes() {
		places := 2 + rng.IntN(2)
		for i := range 1 + rng.IntN(3) {
			p.Periods = append(p.Periods, Period{Name: fmt.Sprint("D", i), Posts: some(1 + rng.IntN(2))})
		}
		for i := range p.Posts {
			p.Posts[i].Course = []string{"", "c", "c", "d"}[rng.IntN(4)]
		}
		for i := range p.Applicants[:min(4, len(p.Applicants))] {
			for _, mate := range mates(p, i) {
				p.Applicants[mate].Places = places
			}
			if len(p.Applicants[i].Pinned) > 0 {
				p.Applicants[i].Pinned = some(1 + rng.IntN(3))
			}
		}
	}
	if sometimes() {
		g := Group{Name: "open", Max: Unlimited, Posts: some(2 + rng.IntN(2)), MaxOpen: rng.IntN(3)}
		g.MinOpen = rng.IntN(2) * rng.IntN(1+cmp.Or(g.MaxOpen, 3))
		p.Groups = append(p.Groups, g)
	}
	for i := 0; sometimes(); i++ {
		mix := Mix{Name: fmt.Sprint("M", i), Min: rng.IntN(5) / 2 * rng.IntN(2), Posts: some(rng.IntN(3))}
		mix.Max = mix.Min + []int{0, 1, 1, Unlimited - mix.Min}[rng.IntN(4)]
		for _, a := range rng.Perm(len(p.Applicants))[:min(1+rng.IntN(4), len(p.Applicants))] {
			mix.Who = append(mix.Who, ApplicantID(a))
		}
		p.Mixes = append(p.Mixes, mix)
	}
	priorities, preferences, previous := sometimes(), sometimes(), sometimes()
	for i := range p.Applicants {
		a := &p.Applicants[i]
		if priorities {
			a.Priority = graph.Weight(rng.IntN(5) - 1)
		}
		for _, post := range some(rng.IntN(3)) {
			if preferences {
				p.Preferences = append(p.Preferences, Preference{post, ApplicantID(i), graph.Weight(rng.IntN(5) - 1)})
			}
		}
		for _, post := range some(rng.IntN(2 + a.Places)) {
			if rng.IntN(10) == 0 {
				post = Gone
			}
			if previous {
				a.Previous = append(a.Previous, Place{post, rng.IntN(4)})
			}
		}
	}
}

func randomObjectives(rng *rand.Rand) (objectives []Objective) {
	for _, o := range rng.Perm(10)[:rng.IntN(5)] {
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
				names := []string{post.Name}
				for _, period := range p.Periods {
					if slices.Contains(period.Posts, PostID(id)) {
						names = append(names, period.Name)
					}
				}
				slices.Sort(names[1:])
				sum += 1 + splitMix(ticket(seed, who.Name)^ticket(^seed, strings.Join(names, "\n")))>>40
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
