package text

import (
	"errors"
	"iter"
	"strings"
)

// Blanks is the separator that stands for any run of spaces and tabs.
const Blanks = ' '

// Record is one row of a table.
type Record struct {
	Line   int      // where it starts, from 1
	Fields []string // without their quotes, and without the blanks outside them
	Quoted bool     // the first field has quotes
	stray  int      // how many fields begin with a quote that does not enclose them
}

var errOpenQuote = errors.New("a quotation mark opens a cell here, and none closes it")

// Records yields the rows of decoded text whose fields are split by separator
// and may be quoted as in CSV. It skips empty lines and a first line such as
// "sep=;". Each record's Fields slice is reused for the next: clone it to keep it.
// An error ends the sequence, and comes with the line on which it arose.
func Records(s string, separator byte) iter.Seq2[Record, error] {
	return func(yield func(Record, error) bool) {
		sc := scanner{rest: s, separator: separator, line: 1}
		if _, rest, ok := declaredSeparator(s); ok {
			sc.rest, sc.line = rest, 2
		}
		var r Record
		for sc.rest != "" {
			sc.skipBlanks()
			if sc.endLine() {
				continue
			}
			r = Record{Line: sc.line, Fields: r.Fields[:0], Quoted: sc.rest[0] == '"'}
			if err := sc.record(&r); !yield(r, err) || err != nil {
				return
			}
		}
	}
}

type scanner struct {
	rest      string
	separator byte
	line      int
}

func (sc *scanner) record(r *Record) error {
	for {
		field, err := sc.field(r)
		if err != nil {
			r.Line = sc.line
			return err
		}
		r.Fields = append(r.Fields, field)
		sc.skipBlanks()
		if sc.endLine() {
			return nil
		}
		if sc.separator != Blanks {
			sc.rest = sc.rest[1:]
			sc.skipBlanks()
		}
	}
}

func (sc *scanner) field(r *Record) (string, error) {
	if strings.HasPrefix(sc.rest, `"`) {
		end := closingQuote(sc.rest)
		if end < 0 {
			return "", errOpenQuote
		}
		after := *sc
		after.rest = sc.rest[end+1:]
		if sc.separator != Blanks {
			after.skipBlanks()
		}
		field := sc.rest[1:end]
		lines := strings.Count(field, "\n")
		if after.rest == "" || sc.ends(after.rest[0]) {
			sc.rest, sc.line = after.rest, sc.line+lines
			return strings.ReplaceAll(field, `""`, `"`), nil
		} else if lines > 0 {
			return "", errOpenQuote
		}
		r.stray++ // as in: "Big" Data
	}
	rest, end := sc.rest, 0
	for highest := max(sc.separator, '\n'); end < len(rest) && (rest[end] > highest || !sc.ends(rest[end])); {
		end++
	}
	field := rest[:end]
	sc.rest = rest[end:]
	return strings.TrimSpace(field), nil
}

// closingQuote returns the index of the quote that closes the one at s[0], or -1.
func closingQuote(s string) int {
	for i := 1; ; i += 2 {
		next := strings.IndexByte(s[i:], '"')
		if next < 0 {
			return -1
		}
		i += next
		if i+1 == len(s) || s[i+1] != '"' {
			return i
		}
	}
}

func (sc *scanner) ends(b byte) bool {
	return b == sc.separator || b == '\n' || b == '\t' && sc.separator == Blanks
}

func (sc *scanner) skipBlanks() {
	for sc.rest != "" && (sc.rest[0] == ' ' || sc.rest[0] == '\t' && sc.separator != '\t') {
		sc.rest = sc.rest[1:]
	}
}

// endLine reports whether the line is over, and if so moves to the next.
func (sc *scanner) endLine() bool {
	if sc.rest != "" && sc.rest[0] == '\n' {
		sc.rest, sc.line = sc.rest[1:], sc.line+1
		return true
	}
	return sc.rest == ""
}

func declaredSeparator(s string) (separator byte, rest string, ok bool) {
	line, rest, _ := strings.Cut(s, "\n")
	line = strings.Trim(line, `"`)
	if len(line) == 5 && strings.EqualFold(line[:4], "sep=") {
		return line[4], rest, true
	}
	return 0, "", false
}

// Separator returns the one of tab, semicolon, comma and bar that splits the
// first rows of s best: the most rows, and then the most evenly. If none splits
// any row, it returns a comma and false.
func Separator(s string) (separator byte, found bool) {
	if declared, _, ok := declaredSeparator(s); ok {
		return declared, true
	}
	const sampleRows = 100
	separator, best := ',', 0
	for _, candidate := range []byte("\t;,|") {
		rows, split, even := 0, 0, 0
		widths := map[int]int{}
		for r, err := range Records(s, candidate) {
			rows++
			if err != nil || rows > sampleRows {
				break
			}
			if len(r.Fields) > 1 && r.stray == 0 {
				split++
				widths[len(r.Fields)]++
				even = max(even, widths[len(r.Fields)])
			}
		}
		if score := split*(sampleRows+1) + even; score > best {
			separator, best = candidate, score
		}
	}
	return separator, best > 0
}
