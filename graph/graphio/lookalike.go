package graphio

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

const (
	// mostTypedNames is the most names that are checked for slips. A larger file
	// comes from a program.
	mostTypedNames = 50_000
	// Names shorter than leastWord, such as a and A, often differ in case on purpose.
	leastWord = 3
)

// lookalikeNote points out names that differ only in case, blanks, closing
// punctuation or their Unicode form. Such names stay different vertices, as they
// do in Graphviz. It returns "" if there are none.
func lookalikeNote(names []string) string {
	if len(names) > mostTypedNames {
		return ""
	}
	note, pairs := "", 0
	first := make(map[string]string, len(names))
	for _, name := range names {
		key := norm.NFKC.String(name)
		if utf8.RuneCountInString(key) >= leastWord {
			key = strings.ToLower(key)
		}
		key = strings.Join(strings.FieldsFunc(strings.TrimRight(key, ".,; "), unicode.IsSpace), " ")
		if other, known := first[key]; !known {
			first[key] = name
		} else if other != name && key != "" {
			pairs++
			if pairs == 1 {
				note = lookalikes(other, name)
			}
		}
	}
	if pairs > 1 {
		note += fmt.Sprintf(" (%d more names are like that)", pairs-1)
	}
	return note
}

func lookalikes(a, b string) string {
	if norm.NFC.String(a) == norm.NFC.String(b) {
		return fmt.Sprintf("%+.60q and %+.60q look alike, but are different vertices", a, b)
	}
	return fmt.Sprintf("%.60q and %.60q look alike, but are different vertices", a, b)
}
