package layout

import (
	"regexp"
	"strconv"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"

	"github.com/gfactor/gfactor/internal/textio/decimal"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// tidy returns a name with single spaces, in composed Unicode, and with 1 for 1.0.
func tidy(s string) string {
	if isPlain(s) {
		return s
	}
	if whole, zeros, found := strings.Cut(s, "."); found && text.IsDigits(whole) && zeros != "" && strings.Trim(zeros, "0") == "" {
		return whole
	}
	if strings.ContainsFunc(s, unicode.IsSpace) {
		s = strings.Join(strings.Fields(s), " ")
	}
	return norm.NFC.String(s)
}

// isPlain reports whether s is ASCII without a point, and with single spaces only within
// it. Most cells are, and need no tidying.
func isPlain(s string) bool {
	for i := range len(s) {
		if b := s[i]; b < ' ' || b == '.' || b >= utf8.RuneSelf || b == ' ' && (i == 0 || i == len(s)-1 || s[i-1] == ' ') {
			return false
		}
	}
	return true
}

// fold returns what is left of a name without its differences in case, spacing,
// Unicode form and typographic quotes and dashes. Leading zeros stay.
func fold(s string) string {
	if isPlain(s) {
		return strings.ToLower(s)
	}
	if strings.ContainsFunc(s, func(r rune) bool { return r >= utf8.RuneSelf }) {
		s = cases.Fold().String(norm.NFKC.String(strings.Map(plainRune, s)))
	}
	return strings.ToLower(tidy(s))
}

func plainRune(r rune) rune {
	switch {
	case strings.ContainsRune("‘’‚´`", r):
		return '\''
	case strings.ContainsRune("“”„", r):
		return '"'
	case strings.ContainsRune("‐‑‒–—−", r):
		return '-'
	case unicode.Is(unicode.Cf, r) || r == '\ufe0f':
		return -1
	}
	return r
}

// bare returns the folded letters and digits of s, a space between their runs.
func bare(s string) string {
	return strings.Join(strings.FieldsFunc(fold(s), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mark) && r != '+' && r != '#'
	}), " ")
}

// longestHeading is how many bytes of a cell are searched for words.
const longestHeading = 600

var ligatures = strings.NewReplacer("ß", "ss", "œ", "oe")

// words splits a heading into words in lower case without accents. "firstName",
// "choice_2" and "pref3" are two words each, and "2nd" is one.
func words(s string) (all []string) {
	var word []rune
	flush := func() {
		if len(word) > 0 {
			all, word = append(all, ligatures.Replace(string(word))), word[:0]
		}
	}
	var last rune
	for _, r := range norm.NFKD.String(s[:min(len(s), longestHeading)]) {
		switch {
		case unicode.Is(unicode.Mark, r):
			continue
		case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			flush()
		case unicode.IsLower(last) && unicode.IsUpper(r) || unicode.IsLetter(last) && unicode.IsDigit(r):
			flush()
			fallthrough
		default:
			word = append(word, unicode.ToLower(r))
		}
		last = r
	}
	flush()
	return all
}

// grouped matches the numbers whose thousands cannot be taken for decimals or for a list.
var grouped = lazyRegexp(`^-?\d{1,3}(?:(?:,\d{3})+\.|(?:\.\d{3})+,|(?: \d{3})+[.,]|(?:'\d{3})+[.,])\d+$`)

// number reads a number as a spreadsheet in any of the four languages writes it.
func number(cell string) (decimal.Number, bool) {
	cell = strings.TrimSpace(strings.TrimSuffix(cell, "%"))
	if cell == "" || len(cell) > 40 || unicode.IsLetter(rune(cell[0])) && cell[0] < utf8.RuneSelf {
		return decimal.Number{}, false
	}
	cell = fold(cell)
	if len(cell) > 6 && grouped().MatchString(cell) {
		cell = strings.ReplaceAll(cell, cell[strings.IndexAny(cell, ".,' "):][:1], "")
	}
	n, err := decimal.Parse(strings.Replace(cell, ",", ".", 1))
	for n.Places > 0 && n.Digits%10 == 0 {
		n.Digits, n.Places = n.Digits/10, n.Places-1
	}
	return n, err == nil
}

func isNumber(cell string) bool { _, ok := number(cell); return ok }

// whole reads a count: "4", "4.0" or "4,0".
func whole(cell string) (int, bool) {
	n, ok := number(cell)
	return int(min(n.Digits, 1<<31-2)), ok && n.Places == 0 && n.Digits >= 0 && !mayBeThousands(cell)
}

func isWhole(cell string) bool { _, ok := whole(cell); return ok }

// mayBeThousands reports whether a number looks like 1,000 or 12.500.
func mayBeThousands(cell string) bool {
	i := strings.IndexAny(cell, ".,")
	return i >= 1 && i <= 3 && cell[0] != '0' && len(cell) == i+4 && text.IsDigits(cell[:i]) && text.IsDigits(cell[i+1:])
}

// columnLetters names a column as a spreadsheet does: A, B, ..., AA.
func columnLetters(index int) (letters string) {
	for n := index + 1; n > 0; n = (n - 1) / 26 {
		letters = string(rune('A'+(n-1)%26)) + letters
	}
	return letters
}

// quote returns a cell or heading as a message shows it, shortened if it is long.
func quote(s string) string {
	const longest = 60
	if runes := []rune(s); len(runes) > longest {
		s = string(runes[:longest/2]) + "…" + string(runes[len(runes)-longest/3:])
	}
	return strconv.Quote(s)
}

// lazyRegexp compiles a regular expression on first use, so that the commands that
// read no table do not wait for it.
func lazyRegexp(expr string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(expr) })
}
