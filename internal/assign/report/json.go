package report

import (
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"slices"
	"unicode/utf8"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/cli/result"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// jsonResult has the fields of every result, and those of an allocation.
type jsonResult struct {
	Version    int                   `json:"version"`
	Status     dmatch.Status         `json:"status"`
	Weight     *json.Number          `json:"weight"`
	Bound      *json.Number          `json:"bound"`
	Algorithm  dmatch.Algorithm      `json:"algorithm"`
	Seconds    float64               `json:"seconds"`
	Warnings   []string              `json:"warnings,omitempty"`
	Seed       uint64                `json:"seed"`
	Draw       bipartite.Draw        `json:"draw"`
	Objectives []bipartite.Objective `json:"objectives"`
	Values     []jsonValue           `json:"values,omitempty"`
	Profile    []int                 `json:"profile"`
	Unassigned []string              `json:"unassigned"`
	Closed     []string              `json:"closed"`
	Filled     []string              `json:"filled"`
	Moved      []jsonMove            `json:"moved,omitzero"`
	Reasons    jsonReasons           `json:"reasons"`
	Conflict   *jsonConflict         `json:"conflict,omitempty"`
	Why        []jsonAnswer          `json:"why,omitempty"`
	Timetables []jsonTimetable       `json:"timetables,omitempty"`
	Edges      []jsonEdge            `json:"edges"`
}

type jsonValue struct {
	Objective bipartite.Objective `json:"objective"`
	Value     json.Number         `json:"value"`
}

type jsonTimetable struct {
	Applicant string            `json:"applicant"`
	Posts     map[string]string `json:"posts"` // by period
}

type jsonReasons struct {
	Unassigned map[string]string `json:"unassigned"`
	Closed     map[string]string `json:"closed"`
}

type jsonConflict struct {
	Description string   `json:"description"`
	Mends       []string `json:"mends"`
}

type jsonEdge struct {
	ID      *int        `json:"id"`
	From    string      `json:"from"`
	To      string      `json:"to"`
	Period  string      `json:"period,omitempty"`
	Weight  json.Number `json:"weight,omitempty"`
	Rank    *int        `json:"rank"`
	Section int         `json:"section"`
	Basis   string      `json:"basis,omitempty"`
}

type jsonAnswer struct {
	Applicant    string            `json:"applicant,omitempty"`
	Post         string            `json:"post,omitempty"`
	Alternatives []jsonAlternative `json:"alternatives"`
}

type jsonAlternative struct {
	Post     string        `json:"post"`
	Rank     int           `json:"rank,omitempty"`
	Status   dmatch.Status `json:"status"`
	Places   int           `json:"places"`
	Weight   *json.Number  `json:"weight"`
	Profile  []int         `json:"profile"`
	Conflict *jsonConflict `json:"conflict,omitempty"`
	Moves    []jsonMove    `json:"moves"`
}

type jsonMove struct {
	Applicant string   `json:"applicant"`
	From      []string `json:"from"`
	To        []string `json:"to"`
}

// mapped returns f of each item, in a slice that JSON writes as [] when it is empty.
func mapped[In, Out any](items []In, f func(In) Out) []Out {
	out := make([]Out, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

// writeJSON writes the allocation as one object.
func (r *Report) writeJSON(w io.Writer) error {
	res := r.Solution
	out := jsonResult{
		Version: result.Version, Status: res.Status, Weight: r.jsonWeight(res.Weight, res.Found()), Bound: r.jsonWeight(res.Bound, res.Status != dmatch.Infeasible),
		Algorithm: res.Algorithm, Seconds: math.Round(r.Elapsed.Seconds()*1e3) / 1e3, Seed: r.Options.Seed, Draw: res.Draw, Objectives: res.Objectives,
		Profile: append([]int{}, res.Profile...), Filled: []string{}, Reasons: jsonReasons{map[string]string{}, map[string]string{}},
		Warnings: r.Notes.Warnings(),
		Conflict: jsonConflictOf(res.Conflict), Why: mapped(r.Answers, r.jsonAnswer), Edges: mapped(res.Placements, r.jsonEdge),
	}
	out.Unassigned = mapped(res.Unplaced, func(u bipartite.Unplaced) string {
		out.Reasons.Unassigned[r.name(u.Applicant)] = u.Reason
		return r.name(u.Applicant)
	})
	out.Closed = mapped(res.Closed, func(c bipartite.Closed) string {
		out.Reasons.Closed[r.runName(c.Post)] = c.Reason
		return r.runName(c.Post)
	})
	for _, o := range res.Objectives {
		if _, known := res.Values[o]; known {
			out.Values = append(out.Values, jsonValue{o, json.Number(r.value(o, res))})
		}
	}
	if r.features().periods && res.Found() {
		out.Timetables = r.jsonTimetables()
	}
	if r.Public {
		out.Reasons = jsonReasons{map[string]string{}, map[string]string{}}
	}
	if r.features().previous {
		out.Moved = mapped(res.Moved, r.jsonMoved)
	}
	for _, p := range res.Placements {
		if p.Basis == bipartite.Filled {
			out.Filled = append(out.Filled, r.name(p.Applicant))
		}
	}
	out.Filled = slices.Compact(out.Filled)
	var encoded bytes.Buffer
	encoder := json.NewEncoder(&encoded)
	encoder.SetIndent("", "  ")
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(out); err != nil {
		return err
	}
	_, err := w.Write(escapeControls(encoded.Bytes()))
	return err
}

// escapeControls escapes the characters that package json lets through, though they can
// drive a terminal. None is ASCII below DEL, so all stand within strings.
func escapeControls(encoded []byte) []byte {
	const del = 0x7f
	escaped := make([]byte, 0, len(encoded))
	for _, c := range string(encoded) {
		if c >= del && text.Printable(string(c)) != string(c) {
			escaped = fmt.Appendf(escaped, `\u%04x`, c)
		} else {
			escaped = utf8.AppendRune(escaped, c)
		}
	}
	return escaped
}

func (r *Report) jsonWeight(w graph.Weight, known bool) *json.Number {
	if !known {
		return nil
	}
	return new(json.Number(r.weight(w)))
}

func jsonConflictOf(c *bipartite.Conflict) *jsonConflict {
	if c == nil {
		return nil
	}
	return &jsonConflict{c.Description, mapped(c.Mends, func(m bipartite.Mend) string { return m.Description })}
}

func (r *Report) jsonEdge(p bipartite.Placement) jsonEdge {
	e := jsonEdge{From: r.name(p.Applicant), To: r.postName(p), Period: r.when[p.Post], Section: p.Section}
	if !r.Public {
		e.Weight, e.Basis = json.Number(r.weight(p.Weight)), p.Basis.String()
	}
	if i := slices.IndexFunc(r.Problem.Applicants[p.Applicant].Choices, func(c bipartite.Choice) bool { return c.Post == p.Post }); i >= 0 {
		e.ID, e.Rank = &r.ChoiceIDs[p.Applicant][i], &p.Rank
	}
	return e
}

func (r *Report) postName(p bipartite.Placement) string { return r.Problem.Posts[p.Post].Name }

func (r *Report) jsonTimetables() (all []jsonTimetable) {
	t := r.timetable()
	for id := range bipartite.ApplicantID(len(r.Problem.Applicants)) {
		posts := map[string]string{}
		for period, slot := range t.slots(id)[:len(r.Problem.Periods)] {
			if len(slot) > 0 {
				posts[t.headings[period]] = r.postName(slot[0])
			}
		}
		all = append(all, jsonTimetable{r.name(id), posts})
	}
	return all
}

func (r *Report) jsonMoved(id bipartite.ApplicantID) jsonMove {
	m := r.moveOf(id)
	name := func(post bipartite.PostID) string {
		if post == bipartite.Gone {
			return goneName
		}
		return r.runName(post)
	}
	return jsonMove{r.name(id), mapped(m.from, name), mapped(m.to, name)}
}

func (r *Report) jsonAnswer(a Answer) jsonAnswer {
	runName := func(p bipartite.Placement) string { return r.runName(p.Post) }
	out := jsonAnswer{Alternatives: mapped(a.Alternatives, func(alt bipartite.Alternative) jsonAlternative {
		res := alt.Solution
		return jsonAlternative{
			Post: r.runName(alt.Post), Rank: alt.Rank, Status: res.Status, Places: len(res.Placements),
			Weight: r.jsonWeight(res.Weight, res.Found()), Profile: append([]int{}, res.Profile...), Conflict: jsonConflictOf(res.Conflict),
			Moves: mapped(alt.Moves, func(m bipartite.Move) jsonMove {
				return jsonMove{r.name(m.Applicant), mapped(m.From, runName), mapped(m.To, runName)}
			}),
		}
	})}
	if a.AboutPost {
		out.Post = r.runName(a.Post)
	} else {
		out.Applicant = r.name(a.Applicant)
	}
	return out
}
