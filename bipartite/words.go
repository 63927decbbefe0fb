package bipartite

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// named is how many names a sentence lists before it counts the rest.
const named = 8

func nameOr(name, kind string, index int) string {
	if name == "" {
		return kind + " " + strconv.Itoa(index+1)
	}
	return name
}

func (p *Problem) applicantName(id ApplicantID) string {
	return nameOr(p.Applicants[id].Name, "applicant", int(id))
}

func (p *Problem) postName(id PostID) string { return nameOr(p.Posts[id].Name, "post", int(id)) }

func (p *Problem) groupName(i int) string { return nameOr(p.Groups[i].Name, "group", i) }

func (pl *plan) unitName(u int) string {
	members := pl.units[u].members
	if len(members) > 1 {
		return fmt.Sprintf("team %s (%s)", pl.Applicants[members[0]].Team, pl.applicantNames(members))
	}
	return pl.applicantName(members[0])
}

// applicantNames lists the applicants in the problem's order.
func (p *Problem) applicantNames(ids []ApplicantID) string {
	var names []string
	for _, id := range slices.Sorted(slices.Values(ids)) {
		names = append(names, p.applicantName(id))
	}
	return text.List(names, named)
}

// quota says what a post takes, as the end of a sentence about it.
func (p Post) quota() string {
	var size string
	switch {
	case p.Closed:
		return "is kept closed"
	case p.Max == 0:
		return "takes nobody"
	case p.Max >= Unlimited:
		size = fmt.Sprintf("needs at least %d", p.least())
	case p.least() == 1:
		size = fmt.Sprintf("takes at most %d", p.Max)
	case p.Min == p.Max:
		size = fmt.Sprintf("takes exactly %d", p.Max)
	default:
		size = fmt.Sprintf("takes %d to %d", p.Min, p.Max)
	}
	if p.sections() > 1 {
		size += fmt.Sprintf(" in each of up to %d sections", p.Sections)
	}
	return size
}
