package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/google/go-cmp/cmp"
	"github.com/xuri/excelize/v2"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/internal/assign/layout"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// reportOn solves the tables and answers the questions.
func reportOn(t testing.TB, choices, posts string, opts layout.Options, why ...string) *Report {
	t.Helper()
	contents := map[string]string{"c.csv": choices, "p.csv": posts}
	in, err := layout.Read(layout.Files{Choices: "c.csv", Posts: "p.csv", Open: func(name string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader(contents[name])), nil
	}}, opts)
	if err != nil {
		t.Fatal(err)
	}
	r := &Report{Input: in, Title: "Project week", Options: bipartite.Options{Seed: 42}}
	questions, err := Questions(in, why)
	if err := errors.Join(err, r.Solve(t.Context(), questions)); err != nil {
		t.Fatal(err)
	}
	return r
}

// The sample has one best allocation, with two sections, a team, someone left out and a closed post.
const (
	sampleChoices = "name,id,team,choice 1,choice 2\nann,007,Owls,Lab,\nbob,7,Owls,Lab,\ncyd,8,,Lab,\ndan,9,,Chess,Lab\neve,10,,Chess,\n"
	samplePosts   = "post,min,max,sections\nLab,2,2,2\nChess,3,4,1\n"
)

func sample(t testing.TB, why ...string) *Report {
	return reportOn(t, sampleChoices, samplePosts, layout.Options{}, why...)
}

var writers = map[string]func(*Report, io.Writer) error{
	"text": (*Report).writeText, "json": (*Report).writeJSON, "html": (*Report).writeHTML, "xlsx": (*Report).writeXLSX,
	"applicants": func(r *Report, w io.Writer) error { return r.writeCSV(w, ByApplicant, ',', false) },
	"posts":      func(r *Report, w io.Writer) error { return r.writeCSV(w, ByPost, ',', false) },
	"summary":    func(r *Report, w io.Writer) error { return r.writeCSV(w, Summary, ',', false) },
	"dot": func(r *Report, w io.Writer) error {
		g, opts := r.drawing()
		return dot.Write(w, g, opts)
	},
}

func written(t testing.TB, r *Report, format string) string {
	t.Helper()
	var out strings.Builder
	if err := writers[format](r, &out); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func records(t *testing.T, content string) [][]string {
	t.Helper()
	r := csv.NewReader(strings.NewReader(content))
	r.FieldsPerRecord = -1
	all, err := r.ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func workbook(t *testing.T, r *Report) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(written(t, r, "xlsx")))
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = book.Close() })
	return book
}

func TestText(t *testing.T) {
	r := reportOn(t, "name,team,choice 1,choice 2\nann,Owls,Lab,\nbob,Owls,,\ncyd,,Chess,Lab\ndan,,Chess,\n", "post,min,max\nLab,2,3\nChess,3,4\n", layout.Options{})
	want := `Optimal: 3 of 4 applicants placed, in 1 of 2 posts; weight 3.
Objectives: size, then weight. Lottery seed: 42.

  1st choice     1  #
  2nd choice     1  #
  with the team  1  #
  not placed     1  #

Lab: 3 (takes 2 to 3)
  ann  1st choice  [Owls]
  bob  with the team  [Owls]
  cyd  2nd choice

Not placed
  dan: Chess does not run (it needs 3)

Not running
  Chess: it needs 3, but only 2 listed it
`
	if diff := cmp.Diff(want, written(t, r, "text")); diff != "" {
		t.Error(diff)
	}
}

func TestTablesKeepTheApplicantsOwnColumns(t *testing.T) {
	r := sample(t)
	rows := records(t, written(t, r, "applicants"))
	owls, others := rows[1][6], rows[3][6]
	want := [][]string{
		{"name", "id", "team", "choice 1", "choice 2", "Assigned post", "Section", "Rank", "Weight", "Note"},
		{"ann", "007", "Owls", "Lab", "", "Lab", owls, "1", "2", ""},
		{"bob", "7", "Owls", "Lab", "", "Lab", owls, "1", "2", ""},
		{"cyd", "8", "", "Lab", "", "Lab", others, "1", "2", ""},
		{"dan", "9", "", "Chess", "Lab", "Lab", others, "2", "1", ""},
		{"eve", "10", "", "Chess", "", "", "", "", "", "not placed: Chess does not run (it needs 3)"},
	}
	if diff := cmp.Diff(want, rows); diff != "" || owls == others {
		t.Errorf("sections %s and %s\n%s", owls, others, diff)
	}
	if byPost := records(t, written(t, r, "posts")); len(byPost) != len(want) || !slices.IsSortedFunc(byPost[1:5], func(a, b []string) int { return strings.Compare(a[1], b[1]) }) {
		t.Errorf("by post: %q", byPost)
	}
}

func TestTheWorkbookHoldsTheTablesAndPrintsOnePageWide(t *testing.T) {
	r := sample(t, "dan")
	book := workbook(t, r)
	if got := book.GetSheetList(); !slices.Equal(got, []string{"By applicant", "By post", "Summary"}) {
		t.Fatalf("sheets %q", got)
	}
	flat := func(rows [][]string) []string {
		return slices.DeleteFunc(slices.Concat(rows...), func(cell string) bool { return cell == "" })
	}
	for i, table := range []string{"applicants", "posts", "summary"} {
		name := book.GetSheetName(i)
		rows, errRows := book.GetRows(name)
		props, errProps := book.GetSheetProps(name)
		if err := errors.Join(errRows, errProps); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(flat(records(t, written(t, r, table))), flat(rows)); diff != "" || props.FitToPage == nil || !*props.FitToPage {
			t.Errorf("%s: fits the page: %v\n%s", name, props.FitToPage, diff)
		}
	}
}

func TestJSON(t *testing.T) {
	type edge struct {
		ID       *int
		From, To string
		Basis    string
	}
	var got struct {
		Status                     string
		Seed                       int
		Profile                    []int
		Unassigned, Closed, Filled []string
		Edges                      []edge
	}
	r := reportOn(t, "student,project,rank\nann,Q,2\nann,P,1\nbob,,\n", "post,min,max\nP,2,2\nQ,3,3\n", layout.Options{Fill: true})
	if err := json.Unmarshal([]byte(written(t, r, "json")), &got); err != nil {
		t.Fatal(err)
	}
	want := got
	want.Status, want.Seed, want.Profile, want.Unassigned, want.Closed, want.Filled = "optimal", 42, []int{1}, []string{}, []string{"Q"}, []string{"bob"}
	want.Edges = []edge{{new(1), "ann", "P", "listed"}, {nil, "bob", "P", "filled"}}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestAnswers(t *testing.T) {
	r := reportOn(t, "name,choice 1,choice 2\nann,P,Q\nbob,P,\ncyd,R,Q\n", "post,min,max\nP,1,1\nQ,1,2\nR,2,2\n", layout.Options{}, "ann", "bob", "R", "Q")
	want := []string{
		"ann has Q (2nd choice).",
		"  Giving ann P (1st choice) would lower the number placed from 3 to 2 and lower the weight from 4 to 3.",
		"    ann would move from Q (2nd choice) to P (1st choice)",
		"    bob would lose P (1st choice)",
		"",
		"bob has P (1st choice), and listed nothing better.",
		"",
		"R does not run: it needs 2, but only 1 listed it.",
		"  Running R is impossible: R takes exactly 2, and only cyd can go there. To make it possible, lower the minimum of R from 2 to 1.",
		"",
		"Q runs, with 2 applicants.",
	}
	if diff := cmp.Diff(want, r.answerLines()); diff != "" {
		t.Error(diff)
	}
	if notices := r.Notices("csv", false); !slices.Contains(notices, want[1]) || !strings.Contains(notices[0], "seed: 42") {
		t.Errorf("beside CSV: %q", notices)
	}
}

func TestUnevenPlacesArePointedOut(t *testing.T) {
	const choices, posts = "name,project,score\nann,P,9\nann,Q,9\nbob,P,1\n", "post,max\nP,1\nQ,1\n"
	for least, want := range []int{1, 0} {
		if notices := reportOn(t, choices, posts, layout.Options{Places: 2, MinPlaces: least}).Notices("text", false); len(notices) != want {
			t.Errorf("with at least %d each: %q", least, notices)
		}
	}
}

func TestEveryFormatReportsAConflict(t *testing.T) {
	r := reportOn(t, sampleChoices, samplePosts, layout.Options{Open: []string{"Chess"}})
	const mend = "lower the minimum of Chess from 3 to 2"
	for format := range writers {
		said := written(t, r, format)
		switch format {
		case "xlsx":
			rows, _ := workbook(t, r).GetRows("Summary")
			said = fmt.Sprint(rows)
		case "dot":
			said = fmt.Sprint(r.Notices(format, false))
		}
		if !strings.Contains(said, mend) {
			t.Errorf("%s lacks the mend:\n%s", format, said)
		}
	}
}

type fullDisk struct{}

var errFull = errors.New("the disk is full")

func (fullDisk) Write([]byte) (int, error) { return 0, errFull }

func TestEveryFormatReportsAFailedWrite(t *testing.T) {
	for format, write := range writers {
		if err := write(sample(t), fullDisk{}); !errors.Is(err, errFull) {
			t.Errorf("%s: got %v", format, err)
		}
	}
}

// awkward are names that some program might take for more than text.
var awkward = []string{"=1+2", "+SUM(A1)", "@cmd", "-2+3", "<script>alert(1)</script>", `"><img src=x>`, "a\x1b[31mb", "x\u202ey", `q"x\`, "a -- b; }", "{{.Seed}}", "&amp;"}

// awkwardReport uses each awkward name for an applicant, a team, a post and a comment,
// and the first for a heading and the title.
func awkwardReport(t testing.TB) *Report {
	var choices, posts bytes.Buffer
	c, p := csv.NewWriter(&choices), csv.NewWriter(&posts)
	err := errors.Join(c.Write([]string{"name", "team", "choice 1", awkward[0]}), p.Write([]string{"post", "min", "max"}))
	for i, name := range awkward {
		err = errors.Join(err, c.Write([]string{name, name, name, name + "!"}), p.Write([]string{name, fmt.Sprint(1 + i%2), "2"}))
	}
	c.Flush()
	p.Flush()
	if err != nil {
		t.Fatal(err)
	}
	r := reportOn(t, choices.String(), posts.String(), layout.Options{Choices: layout.Hints{Columns: []string{"ignore=D"}}}, awkward...)
	r.Title = awkward[4]
	return r
}

func TestTextStaysTextInATerminalAndInJSON(t *testing.T) {
	r := awkwardReport(t)
	answers, data := written(t, r, "text"), written(t, r, "json")
	r.Answers = nil
	for _, out := range []string{answers, data, written(t, r, "text")} {
		if i := strings.IndexFunc(out, func(c rune) bool { return c != '\n' && unicode.In(c, unicode.Cc, unicode.Bidi_Control) }); i >= 0 {
			t.Errorf("a control character in %q", out[max(0, i-20):min(len(out), i+20)])
		}
	}
	var result struct{ Unassigned []string }
	if err := json.Unmarshal([]byte(data), &result); err != nil || !slices.Contains(result.Unassigned, awkward[7]) {
		t.Errorf("got %q, %v", result.Unassigned, err)
	}
}

func TestTextStaysTextInCSV(t *testing.T) {
	r := awkwardReport(t)
	for _, table := range []string{"applicants", "posts", "summary"} {
		var names []string
		for _, cell := range slices.Concat(records(t, written(t, r, table))...) {
			names = append(names, text.Unguard(cell))
			if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
				t.Errorf("%s: %q would be a formula", table, cell)
			}
		}
		for _, name := range awkward {
			if !slices.Contains(names, name) {
				t.Errorf("%s lacks %q", table, name)
			}
		}
	}
}

func TestTextStaysTextInAWorkbook(t *testing.T) {
	book := workbook(t, awkwardReport(t))
	for i, name := range awkward {
		cell := fmt.Sprint("A", i+2)
		value, errValue := book.GetCellValue("By applicant", cell)
		formula, errFormula := book.GetCellFormula("By applicant", cell)
		if want := strings.ReplaceAll(name, "\x1b", "\ufffd"); value != name && value != want || formula != "" || errors.Join(errValue, errFormula) != nil {
			t.Errorf("%q became %q, with the formula %q", name, value, formula)
		}
	}
}

func TestTextStaysTextInDOT(t *testing.T) {
	r := awkwardReport(t)
	g, _, err := dot.Read(strings.NewReader(written(t, r, "dot")), dot.ReadOptions{})
	if err != nil || g.Order() != 2*len(awkward) || len(g.Edges) != len(awkward) {
		t.Fatalf("got %+v, %v", g, err)
	}
}

// BenchmarkWrite shows that ten times the applicants take ten times as long.
func BenchmarkWrite(b *testing.B) {
	for _, count := range []int{5_000, 50_000} {
		choices, posts := []byte("name,choice 1,choice 2\n"), []byte("post,max\n")
		for i := range count {
			choices = fmt.Appendf(choices, "s%d,P%d,P%d\n", i, i/10, (i/10+1)%(count/10))
			if i%10 == 0 {
				posts = fmt.Appendf(posts, "P%d,9\n", i/10)
			}
		}
		r := reportOn(b, string(choices), string(posts), layout.Options{})
		for _, format := range []string{"text", "json", "applicants", "xlsx", "html", "dot"} {
			b.Run(fmt.Sprint(format, "/", count), func(b *testing.B) {
				for b.Loop() {
					if err := writers[format](r, io.Discard); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}

func TestWarningsStandInTheReport(t *testing.T) {
	r := sample(t)
	r.Notes.Warn("a column was left aside")
	for _, format := range []string{"text", "json", "html", "summary"} {
		if !strings.Contains(written(t, r, format), "a column was left aside") {
			t.Errorf("%s lacks the warning", format)
		}
	}
}
