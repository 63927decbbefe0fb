package bipartite

import (
	"cmp"
	"maps"
	"slices"

	"github.com/gfactor/gfactor/graph"
)

// A plan is a problem in the solver's terms: units that move as one, each with the
// options open to it, all in the lottery's order. Plans are not changed once made;
// those derived from one share what they can.
type plan struct {
	*Problem
	choices     [][]Choice // by applicant, from the best, with Rank and Score settled
	units       []unit
	unitOf      []int    // by applicant
	postOrder   []PostID // the lottery's
	postLot     []int    // by post: its place in postOrder
	groupOrder  []int
	lots        lottery
	courses     []PostID  // by post: the first of its course
	clashes     [][]clash // by post
	when        []string  // by post
	mixes       mixIndex
	preferences map[seat]graph.Weight
	// poolSeats is the most places that the pooled units can take in one post.
	poolSeats int
}

// A unit is a team, or an applicant without one.
type unit struct {
	members           []ApplicantID
	minPlaces, places int
	options           []option // in the posts' lottery order
	// pins are sets of posts, in the lottery's order. The unit must have one of each.
	pins [][]PostID
	// pooled units may also take any post, through a pool that they all share.
	pooled bool
}

// An option is a post for a whole unit.
type option struct {
	post       PostID
	placements []Placement // one for each member
	forbidden  bool        // kept only because the unit is pinned to it
}

// A seat is an applicant in a post.
type seat struct {
	applicant ApplicantID
	post      PostID
}

func (p Placement) seat() seat { return seat{p.Applicant, p.Post} }

func seatsOf(placements []Placement) map[seat]Placement {
	seats := make(map[seat]Placement, len(placements))
	for _, p := range placements {
		seats[p.seat()] = p
	}
	return seats
}

// newPlan offers each unit the posts that it listed or is pinned to.
func newPlan(p *Problem, seed uint64) *plan {
	courses := p.firstRuns()
	clashes := p.clashesByPost(courses)
	lots := newLottery(p, seed, clashes)
	pl := &plan{
		Problem: p, choices: settleChoices(p), lots: lots,
		unitOf: make([]int, len(p.Applicants)), postLot: make([]int, len(p.Posts)),
		postOrder: inOrderOf[PostID](lots.posts), groupOrder: inOrderOf[int](lots.groups),
		courses: courses, clashes: clashes, when: p.When(), mixes: newMixIndex(p.Mixes, inOrderOf[int](lots.mixes)),
		preferences: make(map[seat]graph.Weight, len(p.Preferences)),
	}
	for _, pref := range p.Preferences {
		pl.preferences[seat{pref.Applicant, pref.Post}] = pref.Score
	}
	for lot, post := range pl.postOrder {
		pl.postLot[post] = lot
	}
	teams := map[string]int{}
	for _, id := range inOrderOf[ApplicantID](lots.applicants) {
		a := p.Applicants[id]
		u, known := teams[a.Team]
		if !known {
			u = len(pl.units)
			pl.units = append(pl.units, unit{places: a.places()})
			if a.Team != "" {
				teams[a.Team] = u
			}
		}
		pl.unitOf[id] = u
		pl.units[u].members = append(pl.units[u].members, id)
		pl.units[u].minPlaces = max(pl.units[u].minPlaces, a.MinPlaces)
		for _, pin := range pl.byCourse(a.Pinned) {
			pl.units[u].pin(pin)
		}
	}
	wishes := newWishes(pl)
	for u := range pl.units {
		pl.units[u].options = wishes.options(pl.units[u].members, nil)
	}
	return pl
}

func (pl *plan) inLotteryOrder(posts []PostID) []PostID {
	return slices.SortedFunc(slices.Values(posts), func(a, b PostID) int { return pl.postLot[a] - pl.postLot[b] })
}

// byCourse divides posts into the runs of one course each, all in the lottery's order.
func (pl *plan) byCourse(posts []PostID) (sets [][]PostID) {
	index := map[PostID]int{}
	for _, post := range pl.inLotteryOrder(posts) {
		i, known := index[pl.courses[post]]
		if !known {
			i, index[pl.courses[post]], sets = len(sets), len(sets), append(sets, nil)
		}
		sets[i] = append(sets[i], post)
	}
	return sets
}

// pin makes the unit have one of the posts.
func (u *unit) pin(posts []PostID) {
	if !slices.ContainsFunc(u.pins, func(old []PostID) bool { return slices.Equal(old, posts) }) {
		u.pins = append(slices.Clip(u.pins), posts)
	}
}

// longestList returns the worst rank that anyone gives.
func (p *Problem) longestList() (longest int) {
	for _, a := range p.Applicants {
		for _, c := range a.Choices {
			longest = max(longest, c.Rank)
		}
	}
	return longest
}

func (p *Problem) weightOf(c Choice, longest int) graph.Weight {
	if p.Scored {
		return c.Score
	}
	return graph.Weight(longest + 1 - c.Rank)
}

// settleChoices derives the missing ranks from scores, or the scores from ranks.
func settleChoices(p *Problem) [][]Choice {
	longest := p.longestList()
	all := make([][]Choice, len(p.Applicants))
	for id, a := range p.Applicants {
		choices := slices.Clone(a.Choices)
		slices.SortStableFunc(choices, func(a, b Choice) int { return cmp.Compare(b.Score, a.Score) })
		level := 0
		for i := range choices {
			c := &choices[i]
			if i == 0 || c.Score != choices[i-1].Score {
				level++
			}
			c.Rank = cmp.Or(c.Rank, min(level, MaxRank))
			c.Score = p.weightOf(*c, longest)
		}
		slices.SortStableFunc(choices, func(a, b Choice) int { return cmp.Compare(a.Rank, b.Rank) })
		all[id] = choices
	}
	return all
}

// wishes works out the options of one unit after another, in time linear in
// their lists and in what it returns.
type wishes struct {
	pl      *plan
	byPost  []wish
	touched []PostID
}

// A wish is what the members of one unit say about one post.
type wish struct {
	touched, pinned, forbidden, fill bool
	listedBy                         int
	option                           *option
}

func newWishes(pl *plan) *wishes { return &wishes{pl: pl, byPost: make([]wish, len(pl.Posts))} }

func (w *wishes) about(post PostID) *wish {
	if !w.byPost[post].touched {
		w.byPost[post].touched, w.touched = true, append(w.touched, post)
	}
	return &w.byPost[post]
}

// options returns the posts that the members are pinned to or all accept, and those to
// fill them into that are not forbidden.
func (w *wishes) options(members []ApplicantID, fill []PostID) []option {
	listers := w.gather(members)
	for _, post := range fill {
		w.about(post).fill = true
	}
	posts := w.touched
	slices.SortFunc(posts, func(a, b PostID) int { return w.pl.postLot[a] - w.pl.postLot[b] })
	options := make([]option, 0, len(posts))
	for _, post := range posts {
		wish, basis := w.about(post), Filled
		if wish.listedBy == listers && listers > 0 {
			basis = WithTeam
		} else if wish.pinned {
			basis = Pinned
		}
		if _, barred := w.pl.mixes.barring(members, post); barred {
			wish.forbidden = true
		}
		if !wish.pinned && (wish.forbidden || basis == Filled && !wish.fill) {
			continue
		}
		options = append(options, option{post, make([]Placement, len(members)), wish.forbidden})
		wish.option = &options[len(options)-1]
		for i, id := range members {
			wish.option.placements[i] = Placement{Applicant: id, Post: post, Basis: basis}
		}
	}
	for i, id := range members {
		for _, c := range w.pl.choices[id] {
			if o := w.byPost[c.Post].option; o != nil {
				o.placements[i] = Placement{Applicant: id, Post: c.Post, Rank: c.Rank, Weight: c.Score}
			}
		}
	}
	for _, post := range w.touched {
		w.byPost[post] = wish{}
	}
	w.touched = w.touched[:0]
	return options
}

// gather records the members' wishes, and returns how many made any choice.
func (w *wishes) gather(members []ApplicantID) (listers int) {
	for _, id := range members {
		a := w.pl.Applicants[id]
		listers += min(len(a.Choices), 1)
		for _, c := range a.Choices {
			w.about(c.Post).listedBy++
		}
		for _, post := range a.Pinned {
			w.about(post).pinned = true
		}
		for _, post := range a.Forbidden {
			w.about(post).forbidden = true
		}
	}
	return listers
}

// derive returns a plan whose units can be changed without harm to pl.
func (pl *plan) derive() *plan {
	derived := *pl
	derived.units = slices.Clone(pl.units)
	return &derived
}

// keep drops the options that are not wanted.
func (u *unit) keep(wanted func(option) bool) {
	u.options = slices.DeleteFunc(slices.Clone(u.options), func(o option) bool { return !wanted(o) })
}

func (u *unit) option(post PostID) (option, bool) {
	if i := slices.IndexFunc(u.options, func(o option) bool { return o.post == post }); i >= 0 {
		return u.options[i], true
	}
	return option{}, false
}

// upTo returns the plan without the options that give anyone a worse rank.
func (pl *plan) upTo(rank int) *plan {
	limited := pl.derive()
	for u := range limited.units {
		limited.units[u].keep(func(o option) bool { return worstRank(o.placements) <= rank })
	}
	return limited
}

// ranks returns the ranks that can be given, from the best.
func (pl *plan) ranks() []int {
	occurs := map[int]bool{}
	for _, u := range pl.units {
		for _, o := range u.options {
			for _, p := range o.placements {
				occurs[p.Rank] = true
			}
		}
	}
	delete(occurs, 0)
	return slices.Sorted(maps.Keys(occurs))
}

// weightBound returns the weight if everyone got their heaviest choices.
func (pl *plan) weightBound() (bound graph.Weight) {
	var weights []graph.Weight
	for id, choices := range pl.choices {
		weights = weights[:0]
		for _, c := range choices {
			weights = append(weights, max(0, c.Score))
		}
		slices.Sort(weights)
		for _, w := range weights[max(0, len(weights)-pl.Applicants[id].places()):] {
			bound += w
		}
	}
	return bound
}

// loads counts the applicants in each post.
func (p *Problem) loads(placements []Placement) []int {
	loads := make([]int, len(p.Posts))
	for _, placement := range placements {
		loads[placement.Post]++
	}
	return loads
}

func (g Group) load(loads []int) (total int) {
	for _, post := range g.Posts {
		total += loads[post]
	}
	return total
}

// open counts the group's posts that run.
func (g Group) open(loads []int) (count int) {
	for _, post := range g.Posts {
		count += min(loads[post], 1)
	}
	return count
}

// held returns the posts of each unit.
func (pl *plan) held(placements []Placement) [][]PostID {
	held := make([][]PostID, len(pl.units))
	for _, p := range placements {
		if u := pl.unitOf[p.Applicant]; pl.units[u].members[0] == p.Applicant {
			held[u] = append(held[u], p.Post)
		}
	}
	return held
}
