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

// postName names a post with its periods.
func (pl *plan) postName(id PostID) string {
	if pl.when[id] == "" {
		return pl.Problem.postName(id)
	}
	return pl.Problem.postName(id) + " (" + pl.when[id] + ")"
}

// pinName names the post of a pin, or its course if any of several runs will do.
func (pl *plan) pinName(d demand) string {
	if len(pl.pinned(d)) > 1 {
		return pl.Posts[d.post].Course
	}
	return pl.postName(d.post)
}

// pinned returns the posts that can meet a pin.
func (pl *plan) pinned(d demand) (posts []PostID) {
	for _, pin := range pl.units[d.index].pins {
		if pin[0] == d.post && (posts == nil || len(pin) < len(posts)) {
			posts = pin
		}
	}
	return posts
}

// isCourse reports whether a group only says that one of a course's runs must open.
func (p *Problem) isCourse(g Group) bool {
	return g.MinOpen == 1 && g.Name != "" && len(g.Posts) > 0 && !slices.ContainsFunc(g.Posts, func(post PostID) bool { return p.Posts[post].Course != g.Name })
}

func (p *Problem) periodName(i int) string { return nameOr(p.Periods[i].Name, "period", i) }

func (p *Problem) mixName(i int) string {
	if p.Mixes[i].Name == "" {
		return nameOr("", "rule", i)
	}
	return `the rule "` + p.Mixes[i].Name + `"`
}

// quota says what a mix asks for, as the end of a sentence about it.
func (m Mix) quota() string {
	switch {
	case m.Min == 0:
		return fmt.Sprintf("allows at most %d", m.Max)
	case m.Max >= Unlimited:
		return fmt.Sprintf("needs at least %d", m.Min)
	case m.Min == m.Max:
		return fmt.Sprintf("needs exactly %d", m.Min)
	}
	return fmt.Sprintf("needs %d to %d", m.Min, m.Max)
}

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
