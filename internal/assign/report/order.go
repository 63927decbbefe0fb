package report

// The order in which people look for names.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/gfactor/gfactor/bipartite"
)

// sortKey orders names without regard to case and accents, and numbers in them by size.
func sortKey(name string) string {
	var key, digits []rune
	for _, c := range norm.NFD.String(strings.ToLower(name)) + " " {
		if c >= '0' && c <= '9' {
			digits = append(digits, c)
		} else if !unicode.Is(unicode.Mark, c) {
			if len(digits) > 0 {
				digits = []rune(strings.TrimLeft(string(digits), "0"))
				key, digits = append(append(key, '0', rune(len(digits))), digits...), digits[:0]
			}
			key = append(key, c)
		}
	}
	return string(key)
}

// naturalOrder returns the numbers below count in the order of their names.
func naturalOrder[ID ~int](count int, name func(ID) string) []ID {
	ids, keys := make([]ID, count), make([]string, count)
	for id := range ID(count) {
		ids[id], keys[id] = id, sortKey(name(id))
	}
	slices.SortStableFunc(ids, func(a, b ID) int { return cmp.Compare(keys[a], keys[b]) })
	return ids
}

func (r *Report) alphabetical() []bipartite.ApplicantID {
	return naturalOrder(len(r.Problem.Applicants), r.name)
}

// postOrder returns the posts by name, and the runs of one post by their first periods.
func (r *Report) postOrder() []bipartite.PostID {
	periods := r.periodsByPost()
	return naturalOrder(len(r.Problem.Posts), func(id bipartite.PostID) string {
		return r.Problem.Posts[id].Name + "\x00" + strconv.Itoa(periods[id][0])
	})
}

// inOrder returns the rosters, which are by post, in the order of the posts' names.
func (r *Report) inOrder(rosters []roster) []roster {
	return mapped(r.postOrder(), func(id bipartite.PostID) roster { return rosters[id] })
}

// closed returns the posts that do not run, in the order of their names.
func (r *Report) closed() (closed []bipartite.Closed) {
	for _, id := range r.postOrder() {
		if reason, isClosed := r.closedReason(id); isClosed {
			closed = append(closed, bipartite.Closed{Post: id, Reason: reason})
		}
	}
	return closed
}

// byName returns the items in the order of their applicants' names.
func byName[T any](r *Report, items []T, applicant func(T) bipartite.ApplicantID) []T {
	order := naturalOrder(len(items), func(i int) string { return r.name(applicant(items[i])) })
	return mapped(order, func(i int) T { return items[i] })
}

func (r *Report) unplaced() []bipartite.Unplaced {
	return byName(r, r.Solution.Unplaced, func(u bipartite.Unplaced) bipartite.ApplicantID { return u.Applicant })
}

func (r *Report) moved() []bipartite.ApplicantID {
	return byName(r, r.Solution.Moved, func(id bipartite.ApplicantID) bipartite.ApplicantID { return id })
}
