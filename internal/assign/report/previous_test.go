package report

import (
	"io"
	"os"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/layout"
)

// Every form of a result must give back each place, whatever the layout of the choices.
func TestAResultIsReadBackAsThePrevious(t *testing.T) {
	inline := map[string]string{
		"namesakes":   "Name,Class,Period,Choice 1\nAnn,7a,x,Kites\nAnn,7b,y,Masks\n=Bob,7a,z,Kites\n",
		"members":     "Member 1,Member 2,Choice 1\nAnn,Bob,Kites\nCyd,,Masks\n",
		"no headings": "Ann,Kites,Masks\nBob,Masks,Kites\n",
	}
	open := func(name string) (io.ReadCloser, error) {
		if content, ok := inline[name]; ok {
			return io.NopCloser(strings.NewReader(content)), nil
		}
		return os.Open("../../../testdata/allocating/" + name)
	}
	for _, files := range []layout.Files{
		{Choices: "pupils.csv", Posts: "week.csv"}, {Choices: "exports/easychair.csv"}, {Choices: "exports/hotcrp.csv"}, {Choices: "exports/moodle.csv"},
		{Choices: "exports/google-forms.csv"}, {Choices: "layouts/transposed.csv"}, {Choices: "namesakes"}, {Choices: "members"}, {Choices: "no headings"},
	} {
		files.Open = open
		opts := layout.Options{Places: 2, Max: new(2), Sections: 2}
		in, err := layout.Read(files, opts)
		if err != nil {
			t.Fatal(err)
		}
		r := &Report{Input: in}
		if err := r.Solve(t.Context(), nil); err != nil {
			t.Fatal(err)
		}
		for _, r.Public = range []bool{false, true} {
			for _, format := range []string{"json", "xlsx", "applicants", "posts"} {
				inline["old"], files.Previous = written(t, r, format), "old"
				again, err := layout.Read(files, opts)
				if err != nil {
					t.Errorf("%s as %s: %v", files.Choices, format, err)
					continue
				}
				places := map[bipartite.Placement]bool{}
				for id, a := range again.Problem.Applicants {
					for _, old := range a.Previous {
						places[bipartite.Placement{Applicant: bipartite.ApplicantID(id), Post: old.Post, Section: old.Section}] = true
					}
				}
				for _, p := range r.Solution.Placements {
					if !places[bipartite.Placement{Applicant: p.Applicant, Post: p.Post, Section: p.Section}] || len(places) != len(r.Solution.Placements) {
						t.Errorf("%s as %s, public %v: %+v is not among %v", files.Choices, format, r.Public, p, places)
						break
					}
				}
			}
		}
	}
}
