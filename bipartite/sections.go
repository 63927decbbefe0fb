package bipartite

// Sharing a post's applicants among its sections, with teams intact and mixes kept. This is
// bin packing. Those whom a mix names go where there are fewest of their kind, and the others
// largest first into the emptiest section. Moves and swaps of the others between the fullest
// and the emptiest then even the sizes out, which is exact without teams and mixes. Where it
// fails the solver is asked again with that post split.

import (
	"cmp"
	"slices"
)

// A party is one unit's placements in a post.
type party struct {
	placements []*Placement
	shares     []share
}

func (p party) size() int { return len(p.placements) }

// A section is the parties in it.
type section struct {
	number  int // that it had before, or 0
	size    int
	shares  []share
	parties []party
}

func (s *section) add(p party) {
	s.size, s.parties = s.size+p.size(), append(s.parties, p)
	for _, more := range p.shares {
		s.shares = addShare(s.shares, more)
	}
}

// remove takes out a party that no mix names.
func (s *section) remove(i int) party {
	p := s.parties[i]
	s.size, s.parties = s.size-p.size(), slices.Delete(s.parties, i, i+1)
	return p
}

// numberSections gives each placement its section, and returns the posts for which
// that failed. Sections that the solver chose are kept if no better are found.
func (pl *plan) numberSections(placements []Placement) (failed []PostID) {
	parties := make([][]party, len(pl.Posts)) // by post, then unit
	for i := range placements {
		p, u := &placements[i], pl.unitOf[placements[i].Applicant]
		if i == 0 || p.Post != placements[i-1].Post || u != pl.unitOf[placements[i-1].Applicant] {
			parties[p.Post] = append(parties[p.Post], party{shares: pl.mixes.shares(pl.units[u].members, p.Post)})
		}
		last := &parties[p.Post][len(parties[p.Post])-1]
		last.placements = append(last.placements, p)
	}
	for id := range PostID(len(pl.Posts)) {
		if len(parties[id]) > 0 && !(packer{pl, pl.Posts[id], pl.mixes.minimumsAt(id)}).pack(parties[id]) {
			failed = append(failed, id)
		}
	}
	return failed
}

// A packer packs one post.
type packer struct {
	*plan
	post     Post
	minimums []int // the mixes that have one
}

func (k packer) pack(parties []party) bool {
	slices.SortStableFunc(parties, func(a, b party) int { return b.size() - a.size() })
	total := 0
	for _, p := range parties {
		total += p.size()
	}
	fewest, most := (total-1)/max(k.post.Max, 1)+1, min(k.post.sections(), total/k.post.least(), len(parties))
	if before, newcomers := seated(parties, k.previousSection); len(before) > 0 && len(before) <= most {
		if k.finish(deal(before, newcomers, max(fewest, len(before))), true) {
			return true
		}
	}
	for count := fewest; count <= most; count++ {
		if k.finish(deal(nil, parties, count), false) {
			return true
		}
	}
	chosen, others := seated(parties, func(p party) int { return p.placements[0].Section })
	for i := range chosen {
		chosen[i].number = 0
	}
	return len(others) == 0 && k.finish(chosen, false)
}

// previousSection returns the section of this post that a member had before, or 0.
func (k packer) previousSection(p party) int {
	for _, at := range p.placements {
		for _, old := range k.Applicants[at.Applicant].Previous {
			if old.Post == at.Post && old.Section > 0 {
				return old.Section
			}
		}
	}
	return 0
}

// seated returns the sections of the parties that have a number above 0, and the other parties.
func seated(parties []party, numberOf func(party) int) (sections []section, others []party) {
	index := map[int]int{}
	for _, p := range parties {
		number := numberOf(p)
		if number == 0 {
			others = append(others, p)
			continue
		}
		if _, known := index[number]; !known {
			index[number], sections = len(sections), append(sections, section{number: number})
		}
		sections[index[number]].add(p)
	}
	return sections, others
}

// deal adds empty sections until there are count, and shares the parties among them.
func deal(sections []section, parties []party, count int) []section {
	sections = append(sections, make([]section, count-len(sections))...)
	var plain []party
	for _, p := range parties {
		if len(p.shares) == 0 {
			plain = append(plain, p)
			continue
		}
		best := 0
		for i, s := range sections {
			if cmp.Or(s.alike(p)-sections[best].alike(p), s.size-sections[best].size) < 0 {
				best = i
			}
		}
		sections[best].add(p)
	}
	for level := 0; len(plain) > 0; level++ {
		for i := range sections {
			if sections[i].size == level && len(plain) > 0 {
				sections[i].add(plain[0])
				plain = plain[1:]
			}
		}
	}
	return sections
}

// alike counts those in the section who share a mix with the party.
func (s section) alike(p party) (count int) {
	for _, own := range p.shares {
		count += countIn(s.shares, own.mix)
	}
	return count
}

// finish evens the sections out, and numbers them if all keep the rules. If it is sparing,
// it moves no more people than the quota needs.
func (k packer) finish(sections []section, sparing bool) bool {
	fullest, emptiest := &sections[0], &sections[len(sections)-1]
	withinQuota := func() bool { return fullest.size <= k.post.Max && emptiest.size >= k.post.least() }
	for moved := true; moved; {
		slices.SortStableFunc(sections, func(a, b section) int { return cmp.Compare(b.size, a.size) })
		moved = (!sparing || !withinQuota()) && level(fullest, emptiest)
	}
	if !withinQuota() || len(sections) > k.post.sections() || slices.ContainsFunc(sections, k.breaksMix) {
		return false
	}
	slices.SortStableFunc(sections, func(a, b section) int { return cmp.Compare(uint(a.number-1), uint(b.number-1)) })
	for i, s := range sections {
		for _, party := range s.parties {
			for _, p := range party.placements {
				p.Section = i + 1
			}
		}
	}
	return true
}

func (k packer) breaksMix(s section) bool {
	return slices.ContainsFunc(s.shares, func(has share) bool { return has.count > k.Mixes[has.mix].Max }) ||
		slices.ContainsFunc(k.minimums, func(mix int) bool { return countIn(s.shares, mix) < k.Mixes[mix].Min })
}

// level brings two sections closer in size by a move or a swap, if there is one.
func level(full, empty *section) bool {
	gap := full.size - empty.size
	for i := 0; gap > 1 && i < len(full.parties); i++ {
		size := full.parties[i].size()
		j := slices.IndexFunc(empty.parties, func(other party) bool {
			return len(other.shares) == 0 && other.size() < size && size-other.size() < gap
		})
		if len(full.parties[i].shares) > 0 || size >= gap && j < 0 {
			continue
		}
		empty.add(full.remove(i))
		if size >= gap {
			full.add(empty.remove(j))
		}
		return true
	}
	return false
}
