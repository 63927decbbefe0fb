// Package layout turns the tables that organisers keep into a [bipartite.Problem].
//
// It finds the sheets, the header and the columns by their headings, in English,
// German, French and Spanish, and by their content. Every guess is reported in
// [Input.Understood] or [Input.Notes], and can be overruled through [Options]. It
// compares the readings that a table allows, and checks that the problem makes sense. Where
// two readings are close or none is good it stops, and names the flag of "gfactor assign" that
// decides. Faults in the rows are all reported together.
//
// A column is judged by a bounded sample, and the rows are read once for each reading that could win, so time
// and memory are linear in the tables.
package layout

import (
	"cmp"
	"errors"
	"io"
	"slices"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/preflib"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// Files name the tables of one problem. Choices may be a workbook that holds them all.
type Files struct {
	Choices, Posts string
	Groups         []string
	// Mix may be "none", for no sheet of the workbook either.
	Mix, PostChoices, Previous string
	// Open opens a file by its name. The name "-" is passed on like any other.
	Open func(name string) (io.ReadCloser, error)
}

// Input is a problem, with what else its tables held.
type Input struct {
	Problem *bipartite.Problem
	// Headings are those of the applicants' own columns, and Cells has a row of them for
	// each applicant, which may end early.
	Headings []string
	Cells    [][]string
	// Titles has for each post its longer name, or is empty if it has only one.
	Titles []string
	// RankNames are the words, such as yes and maybe, that the ranks stand for, if any.
	RankNames []string
	// ChoiceIDs has, for each choice of each applicant, its place in the table, from 0.
	ChoiceIDs [][]int
	// Understood has a line on how each table was read.
	Understood []string
	// Notes has the rest. Its warnings are doubts that would change the answer.
	Notes input.Notes

	catalogue  *catalogue
	applicants []*index
	postIDs    []bipartite.PostID // by index in the catalogue; -1 for what proved no post
}

// A reader gathers an Input.
type reader struct {
	Input
	files                  Files
	opts                   Options
	faults                 faults
	groups                 []bipartite.Group
	mixes                  []bipartite.Mix
	mixSheet               *mixSheet
	postSheet, choiceSheet *sheet
	identity               identity
	shortNames             map[string]int // the applicants by parts of their names, once needed
	swapped                bool           // whether it reads the posts' choices of applicants
	choiceBook             []table.Sheet  // the sheets in the file of choices
	unread                 []table.Sheet  // those of them that play no part
	hasMaxColumn           bool
	people                 []*person
	doubts                 []doubt
	scored                 bool
	decimals               int
}

// note adds plain notes.
func (r *reader) note(notes ...string) {
	for _, note := range notes {
		r.Notes.Note(note)
	}
}

// Read returns the problem in the files. With an error it still returns what it
// understood so far, without a problem.
func Read(files Files, opts Options) (*Input, error) {
	r := &reader{files: files, opts: opts}
	r.catalogue = newCatalogue()
	err := r.read()
	if err == nil {
		r.assemble()
		r.checkSheets()
		r.readEligibility()
		r.readMixes()
		r.readPriorities()
		err = r.faults.err()
	} else if len(r.faults.list) > 0 {
		err = errors.Join(r.faults.err(), err)
	}
	if err == nil {
		err = errors.Join(r.applyRules(), r.readPostChoices(), r.readPrevious())
	}
	if err == nil {
		err = r.Problem.Validate()
	}
	if err != nil {
		r.pointOutSwap()
		r.Problem = nil
	}
	return &r.Input, err
}

func (r *reader) read() error {
	if r.opts.Min != nil && r.opts.Max != nil && *r.opts.Min > *r.opts.Max {
		return usagef("--min %d is above --max %d", *r.opts.Min, *r.opts.Max)
	}
	f, err := r.load(r.files.Choices)
	if err != nil {
		return err
	}
	isPrefLib := r.opts.Format == PrefLib || r.opts.Format == "" && preflib.Detect(f.name, f.data)
	var book []table.Sheet
	if !isPrefLib {
		book, err = r.sheetsOf(f)
		if err != nil {
			return err
		}
		book = sideBySide(book)
		r.choiceBook = book
	}
	book, err = r.findMixes(book)
	if err != nil {
		return err
	}
	posts, groups, book, err := r.findQuotaSheets(f.name, book)
	if err != nil {
		return err
	}
	if posts != nil {
		r.note(posts.notes...)
		if err := r.readPosts(posts, groups); err != nil {
			return err
		}
	}
	if err := r.checkFlags(isPrefLib); err != nil {
		return err
	}
	if isPrefLib {
		err = r.readPrefLib(f)
	} else {
		err = r.readChoices(f.name, book)
	}
	for _, s := range groups {
		r.note(s.notes...)
		if posts == nil && err == nil {
			err = r.readGroupTable(s, nil)
		}
	}
	choices := 0
	for _, p := range r.people {
		choices += len(p.marks)
	}
	limits := r.opts.Limits.OrDefault()
	return cmp.Or(err, input.InFile(f.name, cmp.Or(
		input.Check("vertices", len(r.people)+len(r.catalogue.posts), limits.Vertices), input.Check("edges", choices, limits.Edges))))
}

// checkFlags refuses flags that need what the tables lack.
func (r *reader) checkFlags(isPrefLib bool) error {
	switch {
	case r.opts.Places == EachPeriod && len(r.catalogue.periods.names) == 0:
		return usagef("--places each-period needs a table of posts with a column called Period, or --posts-column period=COLUMN")
	case len(r.opts.Eligible) > 0 && r.postSheet == nil:
		return usagef("--eligible needs a table of posts with that column: give one with --posts FILE")
	case isPrefLib && (len(r.opts.Eligible) > 0 || r.opts.Priority != ""):
		return usagef("--eligible and --priority name a column of the choices, and a PrefLib file has none")
	}
	return nil
}

// pointOutSwap notes, after an error, that the file of choices has quotas and that of
// the posts has none.
func (r *reader) pointOutSwap() {
	if book := visible(r.choiceBook); r.files.Posts != "" && !r.hasMaxColumn && len(book) == 1 && quotaLike(book[0]) != nil {
		r.Notes.Notef("%s looks like a table of posts: name the choices first, and the posts after --posts", book[0].Source)
	}
}

// A file is a name, as messages show it, and content.
type file struct {
	name string
	data []byte
}

func (r *reader) load(name string) (file, error) {
	f := file{name: name}
	if name == "-" {
		f.name = "standard input"
	}
	source, err := r.files.Open(name)
	if err == nil {
		f.data, err = input.ReadAll(source, r.opts.Limits)
		err = cmp.Or(err, source.Close())
	}
	return f, input.InFile(f.name, err)
}

func (r *reader) sheetsOf(f file) ([]table.Sheet, error) {
	sheets, notes, err := table.Read(f.name, f.data, r.opts.Options)
	r.note(notes...)
	if err == nil && !slices.ContainsFunc(sheets, func(s table.Sheet) bool { return len(s.Rows) > 0 }) {
		err = input.InFile(f.name, errors.New("the file is empty"))
	}
	return sheets, err
}

func (r *reader) open(name string) ([]table.Sheet, error) {
	f, err := r.load(name)
	if err != nil {
		return nil, err
	}
	return r.sheetsOf(f)
}
