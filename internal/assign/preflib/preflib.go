// Package preflib reads the preference files of PrefLib (preflib.org/format):
// orders, strict or with ties and complete or not (.soc, .soi, .toc, .toi), and
// categories (.cat). It also reads the layout that orders had before 2022.
package preflib

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/input"
)

// File is the content of one file.
type File struct {
	Alternatives []Alternative
	Categories   []string // from the best; nil for orders
	Ballots      []Ballot
}

// Alternative is one of the things voted on.
type Alternative struct {
	Number int // as the file writes it
	Name   string
}

// Ballot is what Count voters said.
type Ballot struct {
	Line, Count int
	Votes       []Vote
}

// Vote puts an alternative, by its index in [File.Alternatives], at a rank or in
// a category, counted from 1.
type Vote struct{ Alternative, Rank int }

// Detect reports whether a file is PrefLib's, by its ending or its first bytes.
func Detect(name string, data []byte) bool {
	if slices.Contains([]string{".soc", ".soi", ".toc", ".toi", ".cat"}, strings.ToLower(filepath.Ext(name))) {
		return true
	}
	start := strings.ReplaceAll(string(data[:min(len(data), 8192)]), "\x00", "") // UTF-16 too
	return strings.Contains(start, "# NUMBER ALTERNATIVES") || strings.Contains(start, "# ALTERNATIVE NAME")
}

type reader struct {
	File
	limits               input.Limits
	index                map[int]int // of each alternative's number
	named                bool        // whether the header lists the alternatives
	alternatives, voters int         // as the header states them, or -1
	counted, votes       int64
}

// Read parses decoded text. The limits apply to the voters and their votes once
// each ballot is repeated by its count.
func Read(content string, limits input.Limits) (*File, error) {
	r := reader{limits: limits.OrDefault(), index: map[int]int{}, alternatives: -1, voters: -1}
	step := r.modernLine
	first, _, _ := strings.Cut(strings.TrimSpace(content), "\n")
	if _, err := number(first); err == nil {
		step = r.oldLine
	}
	line := 0
	for s := range strings.Lines(content) {
		line++
		s = strings.TrimSpace(s)
		if s != "" {
			if err := step(line, s); err != nil {
				return nil, input.At(line, err)
			}
		}
	}
	if r.voters >= 0 && int64(r.voters) != r.counted {
		return nil, input.Errorf(0, "the header promises %d voters, but there are %d", r.voters, r.counted)
	}
	if len(r.Ballots) == 0 {
		return nil, input.Errorf(0, "there are no preferences in this file")
	}
	return &r.File, nil
}

func (r *reader) modernLine(line int, s string) (err error) {
	key, value, found := strings.Cut(s, ":")
	if s[0] != '#' {
		if !found {
			return errors.New(`a line of preferences must look like "1: 3,{1,2},4"`)
		}
		return r.ballot(line, key, value)
	}
	key, value = strings.Join(strings.Fields(strings.ToUpper(key[1:])), " "), strings.TrimSpace(value)
	if n, ok := strings.CutPrefix(key, "ALTERNATIVE NAME "); ok {
		return r.alternative(n, value)
	}
	if n, ok := strings.CutPrefix(key, "CATEGORY NAME "); ok {
		if n != strconv.Itoa(len(r.Categories)+1) {
			return errors.New("the categories must be numbered 1, 2, 3 and so on")
		}
		r.Categories = append(r.Categories, value)
	} else if key == "NUMBER VOTERS" {
		r.voters, err = number(value)
	} else if key == "NUMBER ALTERNATIVES" {
		r.alternatives, err = number(value)
	}
	return err
}

// oldLine reads, in turn: the number of alternatives, their names, the number
// of voters, and the ballots.
func (r *reader) oldLine(line int, s string) (err error) {
	switch first, rest, _ := strings.Cut(s, ","); {
	case r.alternatives < 0:
		r.alternatives, err = number(s)
	case len(r.Alternatives) < r.alternatives:
		err = r.alternative(first, strings.TrimSpace(rest))
	case r.voters < 0:
		r.voters, err = number(first)
	default:
		err = r.ballot(line, first, rest)
	}
	return err
}

func (r *reader) alternative(digits, name string) error {
	n, err := number(digits)
	if _, seen := r.index[n]; seen && err == nil {
		return fmt.Errorf("alternative %d is named twice", n)
	}
	r.named = true
	r.add(n, name)
	return err
}

func (r *reader) add(n int, name string) {
	r.index[n] = len(r.Alternatives)
	r.Alternatives = append(r.Alternatives, Alternative{n, cmp.Or(name, strconv.Itoa(n))})
}

func (r *reader) ballot(line int, count, order string) (err error) {
	b := Ballot{Line: line}
	b.Count, err = number(count)
	if err != nil {
		return err
	}
	for rank := 1; strings.TrimSpace(order) != ""; rank++ {
		var tied string
		tied, order, err = nextTie(order)
		if err != nil {
			return err
		}
		if r.Categories != nil && rank > len(r.Categories) {
			return fmt.Errorf("there are more than the %d categories that the header names", len(r.Categories))
		}
		for item := range strings.FieldsFuncSeq(tied, func(c rune) bool { return c == ',' || c == ' ' }) {
			n, err := number(item)
			if err != nil {
				return err
			}
			if _, known := r.index[n]; !known {
				if r.named || r.alternatives >= 0 && n > r.alternatives {
					return fmt.Errorf("there is no alternative %d", n)
				}
				r.add(n, "")
			}
			b.Votes = append(b.Votes, Vote{r.index[n], rank})
		}
	}
	r.Ballots = append(r.Ballots, b)
	r.counted += int64(b.Count)
	r.votes += int64(b.Count) * int64(len(b.Votes))
	return cmp.Or(input.Check("vertices", r.counted*voterCost, r.limits.Vertices), input.Check("edges", r.votes, r.limits.Edges))
}

// voterCost is how many vertices a voter counts for. One short line can ask for
// any number of them, and each takes far more memory than a vertex of a graph.
const voterCost = 20

// nextTie cuts one alternative, or several in braces, off the front of an order.
func nextTie(order string) (tied, rest string, err error) {
	inner, braced := strings.CutPrefix(strings.TrimSpace(order), "{")
	if !braced {
		tied, rest, _ = strings.Cut(inner, ",")
		_, err = number(tied)
		return tied, rest, err
	}
	tied, rest, closed := strings.Cut(inner, "}")
	if !closed {
		return "", "", errors.New("a brace opens here, and none closes it")
	}
	return tied, strings.TrimPrefix(strings.TrimSpace(rest), ","), nil
}

func number(s string) (int, error) {
	n, err := strconv.ParseUint(strings.TrimSpace(s), 10, 31)
	if err != nil {
		return 0, fmt.Errorf("%.40q is not a whole number below 2^31", strings.TrimSpace(s))
	}
	return int(n), nil
}
