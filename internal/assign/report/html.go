package report

import (
	_ "embed"
	"fmt"
	"html/template"
	"io"
	"strings"
	"unicode"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/dmatch"
)

var (
	//go:embed page.html
	pageTemplate string
	//go:embed page.css
	pageStyle string
)

// A page is what the template shows. It names applicants, but shows none of their
// other columns except the one that they are listed by, since it is meant to be sent round.
type page struct {
	Title, Status, Badge, Proof string
	Style                       template.CSS
	Found                       bool
	Warnings, Conflict          []string
	Figures                     []figure
	Bars                        []pageBar
	Posts, Groups               []gauge
	Rosters                     []pageRoster
	Index                       pageList
	Classes                     []pageList
	Unplaced, Closed, Moved     []entry
	HasPrevious                 bool
	Answers                     []explanation
	Aims, Rules                 []string
	Seed                        uint64
	DrawCaveat                  string
}

type figure struct{ Value, Of, Label string }

type pageBar struct {
	bar
	Share string
	Width float64
}

// A gauge shows how full a post or a group is. Its lengths are percentages.
type gauge struct {
	Label, Quota, State  string
	Anchor               string
	Load, Listed, TopFor int
	Fill, Least, Most    float64
}

type pageRoster struct {
	Anchor, Label, Section string
	Members                []entry
}

// A pageList shows where some applicants go, in the columns of a timetable.
type pageList struct {
	Anchor, Title, ClassHeading string
	Headings                    []string
	Lines                       []pageLine
}

// A pageLine is one applicant in a list. Letter is set on the first line of each initial.
type pageLine struct {
	Name, Class, Letter string
	Unplaced            bool
	Slots               [][]entry
}

// An entry is a name with what there is to say about it.
type entry struct{ Name, Text, Tag, Kind, Anchor string }

// writeHTML writes one page that needs no other file and runs no script.
func (r *Report) writeHTML(w io.Writer) error {
	t, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	p := page{
		Title: r.Title, Status: r.Solution.Status.String(), Proof: r.proof(), Style: template.CSS(pageStyle), Found: r.Solution.Found(),
		Warnings: r.Notes.Warnings(),
		Aims:     r.aims(), Rules: r.rules(), Seed: r.Options.Seed, DrawCaveat: r.drawCaveat(), Answers: r.explanations(),
		Badge: map[dmatch.Status]string{
			dmatch.Optimal: "Proved optimal", dmatch.Feasible: "Feasible, not proved optimal", dmatch.Infeasible: "Infeasible", dmatch.Unknown: "No allocation found",
		}[r.Solution.Status],
	}
	if c := r.Solution.Conflict; c != nil {
		p.Conflict = conflictLines(c)
	}
	if p.Found {
		r.addAllocation(&p)
	}
	return t.Execute(w, p)
}

func (r *Report) addAllocation(p *page) {
	rosters, t := r.rosters(), r.timetable()
	p.Index, p.Rosters, p.HasPrevious = t.index(), r.pageRosters(r.inOrder(rosters)), r.features().previous
	for i, c := range r.classes() {
		list := t.pageList(c.members)
		list.Anchor, list.Title = fmt.Sprint("list-", i+1), c.title
		p.Classes = append(p.Classes, list)
	}
	p.Moved = mapped(r.moved(), func(id bipartite.ApplicantID) entry { return entry{Name: r.name(id), Text: r.moveText(id)} })
	p.Closed = mapped(r.closed(), func(c bipartite.Closed) entry { return entry{Name: r.label(c.Post), Text: c.Reason} })
	if !r.Public {
		p.Figures, p.Bars, p.Posts, p.Groups = r.figures(), r.pageBars(), r.postGauges(r.inOrder(rosters)), r.groupGauges(rosters)
		p.Unplaced = mapped(r.unplaced(), func(u bipartite.Unplaced) entry { return entry{Name: r.name(u.Applicant), Text: u.Reason} })
	}
}

func percent(part, whole int) float64 { return float64(1000*min(part, whole)/max(whole, 1)) / 10 }

// share writes a part as a percentage that is 0 or 100 only if that is exact.
func share(part, whole int) string {
	rounded := (200*part/max(whole, 1) + 1) / 2
	if part > 0 && rounded == 0 {
		return "<1%"
	} else if part < whole {
		rounded = min(rounded, 99)
	}
	return fmt.Sprintf("%d%%", rounded)
}

func (r *Report) figures() []figure {
	applicants, posts, res := len(r.Problem.Applicants), len(r.Problem.Posts), r.Solution
	figures := []figure{{fmt.Sprint(applicants - len(res.Unplaced)), fmt.Sprint("of ", applicants), "applicants placed"}}
	if len(res.Profile) > 0 {
		lucky := map[bipartite.ApplicantID]bool{}
		for _, p := range res.Placements {
			if p.Rank == 1 {
				lucky[p.Applicant] = true
			}
		}
		figures = append(figures, figure{share(len(lucky), applicants), "", r.topName()})
	}
	return append(figures, figure{fmt.Sprint(posts - len(res.Closed)), fmt.Sprint("of ", posts), "posts run"}, figure{r.weight(res.Weight), "", "total weight"})
}

func (r *Report) topName() string {
	if len(r.RankNames) > 0 {
		return "got a “" + r.RankNames[0] + "”"
	}
	return "got a first choice"
}

func (r *Report) pageBars() []pageBar {
	bars, most := r.bars(), 1
	for _, b := range bars {
		most = max(most, b.Count)
	}
	return mapped(bars, func(b bar) pageBar {
		return pageBar{b, share(b.Count, len(r.Solution.Placements)+len(r.Solution.Unplaced)), percent(b.Count, most)}
	})
}

// A fill is a number of applicants against its bounds.
type fill struct{ load, least, most int }

// gauges draws fills on one scale, which an outlying maximum does not set.
func gauges(fills []fill) []gauge {
	fullest, scale := 1, 1
	for _, f := range fills {
		fullest = max(fullest, f.load)
	}
	for _, f := range fills {
		scale = max(scale, f.load)
		if f.most <= 3*fullest {
			scale = max(scale, f.most)
		}
	}
	return mapped(fills, func(f fill) gauge {
		g := gauge{Load: f.load, Fill: percent(f.load, scale), Most: percent(f.most, scale)}
		if f.least > 1 {
			g.Least = percent(f.least, scale)
		}
		return g
	})
}

func anchor(post bipartite.PostID, section int) string {
	return fmt.Sprintf("post-%d-%d", post+1, section)
}

func (r *Report) postGauges(rosters []roster) []gauge {
	fills := mapped(rosters, func(ro roster) fill {
		running := max(len(ro.sections), 1)
		return fill{ro.load, running * min(ro.Min, 1<<20), running * min(ro.Max, 1<<20)}
	})
	all := gauges(fills)
	for i, ro := range rosters {
		g := &all[i]
		g.Label, g.Quota, g.Listed, g.TopFor, g.Anchor = r.label(ro.id), quota(ro.Post), ro.listed, ro.topFor, anchor(ro.id, 1)
		if len(ro.sections) > 1 {
			g.Quota = fmt.Sprintf("%d sections of %s", len(ro.sections), bounds(ro.Min, ro.Max, 1))
		}
		if ro.load == 0 {
			g.State, g.Anchor, g.Quota = "closed", "", bounds(ro.Min, ro.Max, 1)
		} else if ro.load == fills[i].most && len(ro.sections) == max(ro.Sections, 1) {
			g.State = "full"
		}
	}
	return all
}

func (r *Report) groupGauges(rosters []roster) []gauge {
	all := gauges(mapped(r.Problem.Groups, func(g bipartite.Group) fill { return fill{groupLoad(g, rosters), g.Min, g.Max} }))
	for i, group := range r.Problem.Groups {
		all[i].Label, all[i].Quota = group.Name, groupQuota(group, rosters)
		if all[i].Load == group.Max && group.Max > 0 {
			all[i].State = "full"
		}
	}
	return all
}

// member returns a placement under its applicant's name, tagged with its rank.
func (r *Report) member(p bipartite.Placement) entry {
	e := entry{Name: r.name(p.Applicant)}
	switch {
	case p.Basis != bipartite.Listed:
		e.Tag, e.Kind = p.Basis.String(), "unlisted"
	case p.Rank > 0 && r.RankNames != nil:
		e.Tag, e.Kind = r.rankName(p.Rank), fmt.Sprint("rank", min(p.Rank, 3))
	case p.Rank > 0:
		e.Tag, e.Kind = ordinal(p.Rank), fmt.Sprint("rank", min(p.Rank, 3))
	}
	return e
}

func (r *Report) pageRosters(rosters []roster) (all []pageRoster) {
	for _, ro := range rosters {
		for i, section := range ro.sections {
			card := pageRoster{Anchor: anchor(ro.id, i+1), Label: r.title(ro.id), Section: r.when[ro.id], Members: mapped(section, func(p bipartite.Placement) entry {
				e := r.member(p)
				e.Text = strings.TrimSpace(strings.Join(append(r.nameCells(p.Applicant)[1:], r.Problem.Applicants[p.Applicant].Team), " "))
				return e
			})}
			if len(ro.sections) > 1 {
				card.Section = strings.TrimPrefix(fmt.Sprint(card.Section, ", section ", i+1), ", ")
			}
			all = append(all, card)
		}
	}
	return all
}

func (t timetable) pageList(applicants []bipartite.ApplicantID) pageList {
	return pageList{Headings: t.headings, Lines: mapped(applicants, func(id bipartite.ApplicantID) pageLine {
		_, unplaced := t.unplacedReason(id)
		return pageLine{Name: t.name(id), Unplaced: unplaced, Slots: mapped(t.slots(id), func(slot []bipartite.Placement) []entry {
			return mapped(slot, func(p bipartite.Placement) entry {
				e := t.member(p)
				e.Text, e.Anchor = t.place(p), anchor(p.Post, p.Section)
				return e
			})
		})}
	})}
}

// longIndex is the number of names from which the index has a link to each initial.
const longIndex = 60

// index lists everyone in alphabetical order.
func (t timetable) index() pageList {
	everyone := t.alphabetical()
	list, seen := t.pageList(everyone), map[rune]bool{}
	list.ClassHeading = t.classHeading
	for i, id := range everyone {
		line := &list.Lines[i]
		if t.classOf != nil {
			line.Class = t.classOf[id]
		}
		initial := []rune(sortKey(line.Name))[0]
		// Scripts without case have too many initials for a line of links.
		if len(everyone) >= longIndex && unicode.IsLower(initial) && !seen[initial] {
			line.Letter, seen[initial] = string(unicode.ToUpper(initial)), true
		}
	}
	return list
}
