package bipartite

// Sharing a post's applicants among its sections, with teams intact. This is bin
// packing. It is tried largest first into the emptiest section, then evened out by
// moves and swaps between the fullest and the emptiest, which is exact when there
// are no teams. Where it fails the solver is asked again with that post split.

import (
	"cmp"
	"slices"
)

// numberSections gives each placement its section, and returns the posts for which
// that failed. Sections that the solver chose are kept if no better are found.
func (pl *plan) numberSections(placements []Placement) (failed []PostID) {
	parties := make([][][]*Placement, len(pl.Posts)) // by post, then unit
	for i := range placements {
		p := &placements[i]
		if i == 0 || p.Post != placements[i-1].Post || pl.unitOf[p.Applicant] != pl.unitOf[placements[i-1].Applicant] {
			parties[p.Post] = append(parties[p.Post], nil)
		}
		party := &parties[p.Post][len(parties[p.Post])-1]
		*party = append(*party, p)
	}
	for id, post := range pl.Posts {
		if len(parties[id]) > 0 && !pack(post, parties[id]) {
			failed = append(failed, PostID(id))
		}
	}
	return failed
}

// A section is the parties in it, each of them one unit's placements.
type section struct {
	size    int
	parties [][]*Placement
}

func (s *section) add(party []*Placement) {
	s.size, s.parties = s.size+len(party), append(s.parties, party)
}

func (s *section) remove(i int) []*Placement {
	party := s.parties[i]
	s.size, s.parties = s.size-len(party), slices.Delete(s.parties, i, i+1)
	return party
}

func pack(post Post, parties [][]*Placement) bool {
	slices.SortStableFunc(parties, func(a, b []*Placement) int { return len(b) - len(a) })
	total := 0
	for _, party := range parties {
		total += len(party)
	}
	most := min(post.sections(), total/post.least(), len(parties))
	for count := (total-1)/max(post.Max, 1) + 1; count <= most; count++ {
		if finish(post, deal(parties, count)) {
			return true
		}
	}
	var chosen []section
	for _, party := range parties {
		if party[0].Section == 0 {
			return false
		}
		chosen = append(chosen, make([]section, max(0, party[0].Section-len(chosen)))...)
		chosen[party[0].Section-1].add(party)
	}
	return finish(post, slices.DeleteFunc(chosen, func(s section) bool { return s.size == 0 }))
}

// deal gives each party in turn to the emptiest of count sections.
func deal(parties [][]*Placement, count int) []section {
	sections := make([]section, count)
	for level := 0; len(parties) > 0; level++ {
		for i := range sections {
			if sections[i].size == level && len(parties) > 0 {
				sections[i].add(parties[0])
				parties = parties[1:]
			}
		}
	}
	return sections
}

// finish evens the sections out, and numbers them if all are within the quota.
func finish(post Post, sections []section) bool {
	for {
		slices.SortStableFunc(sections, func(a, b section) int { return cmp.Compare(b.size, a.size) })
		if !level(&sections[0], &sections[len(sections)-1]) {
			break
		}
	}
	if sections[0].size > post.Max || sections[len(sections)-1].size < post.least() {
		return false
	}
	for i, s := range sections {
		for _, party := range s.parties {
			for _, p := range party {
				p.Section = i + 1
			}
		}
	}
	return true
}

// level brings two sections closer in size by a move or a swap, if there is one.
func level(full, empty *section) bool {
	gap := full.size - empty.size
	for i := 0; gap > 1 && i < len(full.parties); i++ {
		size := len(full.parties[i])
		j := slices.IndexFunc(empty.parties, func(other []*Placement) bool { return len(other) < size && size-len(other) < gap })
		if size >= gap && j < 0 {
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
