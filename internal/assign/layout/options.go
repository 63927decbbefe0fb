package layout

import (
	"fmt"
	"strconv"
	"unicode/utf8"

	"github.com/gfactor/gfactor/internal/assign/table"
)

// Format is the kind of a file of choices.
type Format string

// The formats. The zero value goes by the file's ending and content.
const (
	Table   Format = "table" // CSV, TSV or XLSX
	PrefLib Format = "preflib"
)

// UnmarshalText reads the name of a format, or a file's ending.
func (f *Format) UnmarshalText(text []byte) error {
	switch name := string(text); {
	case oneOf("|csv|tsv|xlsx|", name):
		*f = Table
	case oneOf("|preflib|soc|soi|toc|toi|cat|", name):
		*f = PrefLib
	default:
		return fmt.Errorf("%q is not one of csv, tsv, xlsx and preflib", text)
	}
	return nil
}

// Separator is what separates the cells of a text file, or 0 for a guess.
type Separator byte

// UnmarshalText reads one character, "tab" or "space".
func (s *Separator) UnmarshalText(text []byte) error {
	switch {
	case oneOf(`|tab|\t|`, string(text)):
		*s = '\t'
	case string(text) == "space":
		*s = ' '
	case len(text) == 1 && text[0] != '"' && text[0] != '\n' && text[0] < utf8.RuneSelf:
		*s = Separator(text[0])
	default:
		return fmt.Errorf("%q is not a separator: give one character, or tab", text)
	}
	return nil
}

// Layout is how a table of choices is arranged.
type Layout string

// The layouts. The zero value asks for a guess.
const (
	Rows       Layout = "rows"       // a row for each choice
	Columns    Layout = "columns"    // a column for each rank
	List       Layout = "list"       // the list in one cell
	Matrix     Layout = "matrix"     // a column for each post
	Transposed Layout = "transposed" // a row for each post, and a column for each applicant
)

// Values is what the numbers in a table of choices mean.
type Values string

// The meanings. The zero value asks for a guess.
const (
	Ranks  Values = "ranks"  // 1 is best
	Points Values = "scores" // higher is better
	Equal  Values = "equal"  // all choices are equally good, in any layout
)

// Repeats is which answer counts when an applicant gave several.
type Repeats string

// The rules. With the zero value, several answers are an error.
const (
	First Repeats = "first"
	Last  Repeats = "last"
)

// Hints overrule the guesses about one table.
type Hints struct {
	Sheets    []string // of a workbook; several are read as one table
	HeaderRow *int     // from 1, or 0 if there is none
	Columns   []string // each as ROLE=COLUMNS
}

// ChoiceHints overrule the guesses about a second table of choices.
type ChoiceHints struct {
	Hints
	Layout Layout
	Values Values
	Scores Scores
}

// Places is how many posts an applicant may get, or 0 if that is not said.
type Places int

// EachPeriod stands for as many places as there are periods.
const EachPeriod Places = -1

// UnmarshalText reads a count from 1, or "each-period".
func (p *Places) UnmarshalText(text []byte) error {
	if string(text) == "each-period" {
		*p = EachPeriod
		return nil
	}
	n, err := strconv.ParseInt(string(text), 10, 32)
	if err != nil || n < 1 {
		return fmt.Errorf("%q must be at least 1, or each-period", text)
	}
	*p = Places(n)
	return nil
}

// Options are the rules that are not in the tables, and what overrules a guess.
type Options struct {
	table.Options
	Choices, Posts, Groups Hints
	Format                 Format
	Layout                 Layout
	Values                 Values
	Repeats                Repeats
	Scores                 Scores
	// Min, Max and Sections apply to the posts that have none in a table, and Places
	// and MinPlaces to such applicants.
	Min, Max            *int
	Sections, MinPlaces int
	Places              Places
	// Pin and Forbid hold pairs written APPLICANT=POST; the others hold names.
	Pin, Forbid, Open, Close, MustPlace []string
	Fill                                bool
	// Apart holds lists of names, and Eligible the headings of columns that both tables have.
	Apart, Eligible []string
	// Priority names a column of the choices.
	Priority string
	// PostChoices overrules the guesses about the posts' own choices.
	PostChoices ChoiceHints
}
