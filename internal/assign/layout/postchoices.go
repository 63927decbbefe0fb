package layout

// The posts' own choices. They are read as any table of choices is, with the sides
// swapped: the applicants are its catalogue, and the posts are who answered.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// swapped returns the traits of a heading in a table in which the posts choose.
func (t trait) swapped() trait {
	own := t &^ (ofPost | ofApplicant | ofHost)
	if t&(ofPost|ofHost) != 0 {
		own |= ofApplicant
	}
	if t&ofApplicant != 0 {
		own |= ofPost
	}
	return own
}

func (s *sheet) swapSides() {
	s.swapped = true
	for _, c := range s.columns {
		if c.traits == ofName && c.index > 0 && s.columns[0].has(ofApplicant) {
			c.traits = ofApplicant // a name beside the post's is an applicant's
		}
		c.traits = c.traits.swapped()
		if rank := memberNumber(&column{words: c.words}); rank > 0 {
			c.rank, c.sure = rank, true
		}
	}
	for _, role := range strings.Fields("members team places min-places must pin avoid partner") {
		s.hinted[role] = nil
	}
}

// Roles and flags are written for the applicants' choices. These put them as they are for
// the posts' choices.
var (
	swapRoles = strings.NewReplacer("applicant=", "post=", "post=", "applicant=")
	swapFlags = strings.NewReplacer("--column applicant=", "--post-choices-column post=", "--column post=", "--post-choices-column applicant=",
		"--column", "--post-choices-column", "--layout", "--post-choices-layout", "--values", "--post-choices-values",
		"--scores", "--post-choices-scores", "--header-row", "--post-choices-header-row", "--sheet", "--post-choices-sheet")
)

// otherSide returns a reader for which the applicants are what is chosen.
func (r *reader) otherSide() *reader {
	hints := r.opts.PostChoices
	hints.Columns = slices.Clone(hints.Columns)
	for i, hint := range hints.Columns {
		role, columns, _ := strings.Cut(hint, "=")
		hints.Columns[i] = swapRoles.Replace(role+"=") + columns
	}
	other := &reader{files: r.files, swapped: true, opts: Options{
		Options: r.opts.Options, Choices: hints.Hints, Layout: hints.Layout, Values: hints.Values, Scores: hints.Scores, Repeats: r.opts.Repeats,
	}}
	c := newCatalogue()
	c.source, c.noun, c.keys, c.posts = r.files.Choices, "applicant", slices.Clone(r.applicants), make([]bipartite.Post, len(r.people))
	for _, p := range r.people {
		c.longest = max(c.longest, strings.Count(p.Name, " ")+1)
	}
	other.catalogue, other.hasMaxColumn = c, true
	return other
}

// readPostChoices gives the problem the posts' preferences.
func (r *reader) readPostChoices() error {
	if r.files.PostChoices == "" {
		return nil
	}
	book, err := r.open(r.files.PostChoices)
	if err != nil {
		return err
	}
	other := r.otherSide()
	err = other.readChoices(r.files.PostChoices, book)
	if err == nil {
		r.addPreferences(other)
	}
	for _, note := range other.Notes {
		note.Text = swapFlags.Replace(note.Text)
		r.Notes = append(r.Notes, note)
	}
	err = errors.Join(other.faults.err(), err)
	if err != nil {
		return errors.New(swapFlags.Replace(err.Error()))
	}
	return nil
}

// addPreferences takes what the other side chose. A lecturer chooses for all their posts.
func (r *reader) addPreferences(other *reader) {
	longest := 0
	for _, p := range other.people {
		for _, c := range p.Choices {
			longest = max(longest, c.Rank)
		}
	}
	chosenFor := map[bipartite.PostID]int{}
	for _, p := range other.people {
		posts, err := r.postsOf(p.Name, other.identity.code(p.rows[0]))
		if err != nil {
			other.faults.add(p.rows[0], "%v", err)
		}
		for _, post := range posts {
			if line, twice := chosenFor[post]; twice {
				other.faults.add(p.rows[0], "%s already has its choices in row %d", quote(r.Problem.Posts[post].Name), line)
				continue
			}
			chosenFor[post] = p.rows[0].Line
			for _, c := range p.Choices {
				if !other.scored {
					c.Score = graph.Weight(longest + 1 - c.Rank)
				}
				r.Problem.Preferences = append(r.Problem.Preferences, bipartite.Preference{Post: post, Applicant: bipartite.ApplicantID(c.Post), Score: c.Score})
			}
			for _, id := range p.Forbidden {
				if a := &r.Problem.Applicants[id]; !slices.Contains(a.Forbidden, post) {
					a.Forbidden = append(a.Forbidden, post)
				}
			}
		}
	}
	r.Problem.PreferenceDecimals = other.decimals
	meaning := "ranks (1 is best)"
	if other.scored {
		meaning = "scores (higher is better)"
	}
	s := other.choiceSheet
	r.Understood = append(r.Understood, fmt.Sprintf("%s: the choices of %s in %v, read as %s%s", s.source, text.Count(len(chosenFor), "post"), other.identity, meaning, s.unused()))
}

// postsOf returns the posts that have a code or a name, or that a lecturer of that name has.
func (r *reader) postsOf(name, code string) ([]bipartite.PostID, error) {
	if runs, err := r.runs(code); err == nil {
		return runs, nil
	}
	runs, err := r.runs(name)
	if err == nil || r.postSheet == nil {
		return runs, err
	}
	for _, c := range r.postSheet.columns {
		if !c.has(ofHost | ofGroup) {
			continue
		}
		for post, row := range r.catalogue.rows {
			if slices.ContainsFunc(members(c.of(row)), func(host string) bool { return fold(host) == fold(name) }) {
				runs = append(runs, bipartite.PostID(post))
			}
		}
	}
	if len(runs) == 0 {
		return nil, err
	}
	return r.renumber(runs), nil
}
