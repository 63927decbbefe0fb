package layout

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/preflib"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// readPrefLib makes an applicant of each voter, numbered in the file's order.
func (r *reader) readPrefLib(f file) error {
	content, note, err := table.Decode(f.data, r.opts.Encoding)
	if err != nil {
		return input.InFile(f.name, err)
	}
	if note != "" {
		r.Notes.Notef("%s: %s", f.name, note)
	}
	votes, err := preflib.Read(content, r.opts.Limits)
	if err != nil {
		return input.InFile(f.name, err)
	}
	names, refusals := r.alternativeNames(votes), r.readCategories(f.name, votes.Categories)
	voters, numbers := newIndex(), newIndex()
	for _, ballot := range votes.Ballots {
		row := table.Row{Source: f.name, Line: ballot.Line}
		var marks []mark
		for _, vote := range ballot.Votes {
			if id, ok := r.post(row, names[vote.Alternative]); ok {
				m := mark{post: id, rank: vote.Rank, row: row}
				if votes.Categories != nil {
					m.cell, m.refused = votes.Categories[vote.Rank-1], refusals[vote.Rank-1]
				}
				marks = append(marks, m)
			}
		}
		for range ballot.Count {
			number := strconv.Itoa(len(r.people) + 1)
			p := &person{Applicant: bipartite.Applicant{Name: "Voter " + number, MinPlaces: noQuota}, rows: []table.Row{row}, marks: slices.Clone(marks)}
			r.people, r.Cells = append(r.people, p), append(r.Cells, []string{p.Name})
			voters.add(p.Name)
			numbers.add(number)
		}
	}
	r.Headings, r.applicants = []string{"Applicant"}, []*index{voters, numbers}
	meaning, err := r.interpret(table.Row{Source: f.name}, &shape{layout: List})
	r.Understood = slices.Insert(r.Understood, 0, fmt.Sprintf("%s: PrefLib, with %s as applicants%s", f.name, text.Count(len(r.people), "voter"), meaning))
	return err
}

// alternativeNames returns the names by which to look the alternatives up: their own, or
// their numbers if the table of posts knows more of those.
func (r *reader) alternativeNames(file *preflib.File) []string {
	var names, numbers []string
	lead := 0
	for _, a := range file.Alternatives {
		names, numbers = append(names, a.Name), append(numbers, strconv.Itoa(a.Number))
		lead += one(r.catalogue.isPost(a.Name)) - one(r.catalogue.isPost(strconv.Itoa(a.Number)))
	}
	if lead < 0 {
		names = numbers
	}
	if !r.catalogue.fixed() {
		for i, name := range names {
			if r.catalogue.isPost(name) { // two alternatives of one name are still two
				names[i] += " (" + numbers[i] + ")"
			}
			r.catalogue.obtain(names[i])
		}
	}
	r.catalogue.prefer(names)
	return names
}

// readCategories returns which categories refuse a post by their name, unless --scores
// says what they are worth.
func (r *reader) readCategories(file string, categories []string) (refusals []bool) {
	var refused tally
	for _, name := range categories {
		refuses := r.opts.Scores.labels == nil && r.opts.Scores.byRank == nil && (isNo(name) || traitsOf(words(name))&ofRefusal != 0 && !isNothing(name))
		refusals = append(refusals, refuses)
		if refuses {
			refused.addf("%s", quote(name))
		}
	}
	r.RankNames = categories
	r.tell(refused, file+": taken as unacceptable (--scores overrules)")
	return refusals
}
