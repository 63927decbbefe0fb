package report

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/layout"
)

// week has two days, a trip over both, three classes, and someone who moves.
func week(t *testing.T) *Report {
	t.Helper()
	r := reportOn(t, "name,class,remark,choice 1,choice 2\nZoe,10a,secret,P2,P10\nÉva,9b,,P10,P2\nbob,9B,,P3,\ncyd,,,P4,\n",
		"post,title,min,max\nP10,Radio,1,2\nP2,Kites,1,2\nP3,Trip,1,2\nP4,Chess,2,2\n", layout.Options{Places: 2})
	r.Problem.Periods = []bipartite.Period{{Name: "Mon", Posts: []bipartite.PostID{1, 2}}, {Name: "Tue", Posts: []bipartite.PostID{0, 2, 3}}}
	r.Problem.Applicants[2].Previous = []bipartite.Place{{Post: bipartite.Gone}}
	r.Problem.Mixes = []bipartite.Mix{{Name: "Zoe and bob apart", Who: []bipartite.ApplicantID{0, 2}, Max: 1}}
	r.Notes.Warn("cyd is doubtful")
	if err := r.ListBy("Class"); err != nil {
		t.Fatal(err)
	}
	if err := r.Solve(t.Context(), []Question{{Applicant: 3}}); err != nil {
		t.Fatal(err)
	}
	return r
}

func published(t *testing.T, r *Report, format string, table Table) string {
	t.Helper()
	var out strings.Builder
	if err := r.Write(t.Context(), &out, format, table, false); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestAPublicListByClass(t *testing.T) {
	r := week(t)
	r.Public = true
	want := `Optimal: 3 of 4 applicants placed, in 3 of 4 posts; weight 8.
Warning: the organiser's copy has 1 warning about how the tables were read
Objectives: size, then keep, then weight. Lottery seed: 42.

P2 – Kites (Mon): 2 (takes up to 2)
  Éva
  Zoe

P3 – Trip (Mon + Tue): 1 (takes up to 2)
  bob

P10 – Radio (Tue): 2 (takes up to 2)
  Éva
  Zoe

class 9b
  Name  class  Mon         Tue
  bob   9b     P3 – Trip   P3 – Trip
  Éva   9b     P2 – Kites  P10 – Radio

class 10a
  Name  class  Mon         Tue
  Zoe   10a    P2 – Kites  P10 – Radio

No class
  Name  class  Mon         Tue
  cyd   -      not placed  -

Moved: 1
  bob: from a post that is no longer offered to P3 – Trip (Mon + Tue)

Not placed
  cyd

Not running
  P4 – Chess (Tue)
`
	if diff := cmp.Diff(want, published(t, r, "text", ByApplicant)); diff != "" {
		t.Error(diff)
	}
}

// cellsOf returns what a workbook's sheets are called, and all that they hold.
func cellsOf(t *testing.T, content string) (sheets []string, cells string) {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(content))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = book.Close() }()
	for _, name := range book.GetSheetList() {
		rows, _ := book.GetRows(name)
		cells += fmt.Sprint(rows)
	}
	return book.GetSheetList(), cells
}

// Two weeks that end alike look alike in public, whatever was chosen and why.
func TestNoPublicFormatGivesAwayRanksOrReasons(t *testing.T) {
	for _, out := range []struct {
		format string
		table  Table
	}{{"text", ""}, {"json", ""}, {"html", ""}, {"xlsx", ""}, {"dot", ""}, {"csv", ByApplicant}, {"csv", ByPost}, {"csv", Summary}} {
		var seen [2][2]string // by whether it is public, and by week
		for i := range 4 {
			r := week(t)
			if a := r.Problem.Applicants; i%2 == 1 {
				a[0].Choices, a[1].Choices, a[3].Choices = a[1].Choices, a[0].Choices, nil
				r.Cells[0][2], r.Problem.Mixes[0].Name, r.Notes[len(r.Notes)-1].Text = "another", "another", "another"
				if err := r.Solve(t.Context(), nil); err != nil {
					t.Fatal(err)
				}
			}
			r.Public = i >= 2
			said := published(t, r, out.format, out.table)
			if out.format == "xlsx" {
				_, said = cellsOf(t, said)
			}
			seen[i/2][i%2] = said
		}
		if diff := cmp.Diff(seen[1][0], seen[1][1]); diff != "" || seen[0][0] == seen[0][1] || strings.Contains(seen[1][0], "1st") {
			t.Errorf("%v: the organiser's copies differ: %t; the public ones:\n%s", out, seen[0][0] != seen[0][1], diff)
		}
	}
}

func TestResultsHavePeriodsTimetablesAndMoves(t *testing.T) {
	var got struct {
		Edges      []struct{ From, To, Period string }
		Timetables []jsonTimetable
		Moved      []jsonMove
	}
	r := week(t)
	if err := json.Unmarshal([]byte(published(t, r, "json", "")), &got); err != nil {
		t.Fatal(err)
	}
	if said := fmt.Sprint(got.Edges[4], got.Timetables[0], got.Moved); said != "{bob P3 Mon + Tue} {Zoe map[Mon:P2 Tue:P10]} [{bob ["+goneName+"] [P3]}]" {
		t.Error(said)
	}
	if rows := records(t, published(t, r, "csv", ByApplicant)); rows[0][7] != "Period" || rows[1][7] != "Mon" {
		t.Errorf("by applicant: %q", rows)
	}
	if rows := records(t, published(t, r, "csv", Timetable)); !slices.Equal(rows[4], []string{"Zoe", "10a", "P2 – Kites", "P10 – Radio"}) {
		t.Errorf("timetable: %q", rows)
	}
}

func TestEachClassHasASheetWhateverItIsCalled(t *testing.T) {
	r := week(t)
	r.classOf = []string{"9/a", "9:a", "'" + strings.Repeat("long", 9) + "'", ""}
	sheets, _ := cellsOf(t, published(t, r, "xlsx", ""))
	want := []string{"By applicant", "By post", "Timetable", "Summary", "nglonglonglonglonglonglonglong-", "class 9-a", "class 9-a (2)", "No class"}
	if diff := cmp.Diff(want, sheets); diff != "" {
		t.Error(diff)
	}
	if err := r.ListBy("form"); err == nil || !strings.Contains(err.Error(), `"class"`) {
		t.Errorf("got %v", err)
	}
}

func TestEachClassPrintsOnAPageOfItsOwn(t *testing.T) {
	r := week(t)
	r.Public = true
	page, printed := filepath.Join(t.TempDir(), "report.html"), filepath.Join(t.TempDir(), "report.pdf")
	html := published(t, r, "html", "")
	if first := strings.Index(html, "<h2>"); !strings.HasPrefix(html[first:], "<h2>Find your name") {
		t.Errorf("the page begins with %.30s", html[first:])
	}
	if err := os.WriteFile(page, []byte(html), 0o600); err != nil {
		t.Fatal(err)
	}
	browse(t, "--no-pdf-header-footer", "--print-to-pdf="+printed, page)
	pdf, err := os.ReadFile(printed)
	if pages := strings.Count(string(pdf), "/Type /Page\n"); err != nil || pages != 1+3+1 {
		t.Errorf("%d pages, %v", pages, err)
	}
}
