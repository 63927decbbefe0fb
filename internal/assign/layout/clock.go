package layout

// Timestamps, which say which of two answers came later.

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// timeColumn returns the column that says when each answer was given, or nil.
func (s *sheet) timeColumn() *column {
	if s.time == nil {
		times := s.hinted["time"]
		if _, given := s.hinted["time"]; !given {
			times = s.free(func(c *column) bool {
				return c.mostly(func(cell string) bool {
					parts := timeParts(cell)
					return len(parts) > 4 || len(parts) > 0 && c.has(ofTime)
				}) &&
					!slices.ContainsFunc(c.words, func(w string) bool { return oneOf("|birth|born|geburtsdatum|naissance|nacimiento|", w) })
			})
		}
		s.time = &times
	}
	return first(*s.time)
}

const longestTime = 60 // bytes

// months holds the starts of each month's names.
var months = []string{"jan ene", "feb fev", "mar", "apr avr abr", "may mai", "jun juin", "jul juil", "aug aou ago", "sep", "oct okt", "nov", "dec dez dic"}

// spelledDate matches "1 September 2026, 9:14" and "September 1, 2026 9:14", after any weekday.
var spelledDate = lazyRegexp(`(?:(\d\d?)\.? (?:de )?(\pL+)\.?|(\pL+)\.? (\d\d?),) (?:de )?(\d{4})(.*)`)

// inFigures rewrites a date that names its month, as Moodle's do, with the year first.
func inFigures(cell string) string {
	if !strings.Contains(cell, " 20") {
		return cell
	}
	if m := spelledDate().FindStringSubmatch(tidy(cell)); m != nil {
		name := strings.Join(words(m[2]+m[3]), "")
		for i, starts := range months {
			if slices.ContainsFunc(strings.Fields(starts), func(start string) bool { return strings.HasPrefix(name, start) }) {
				return m[5] + "-" + strconv.Itoa(i+1) + "-" + m[1] + m[4] + m[6]
			}
		}
	}
	return cell
}

// timeParts returns the numbers of a date, followed by those of its time on a 24-hour
// clock. It is nil for anything else.
func timeParts(cell string) (parts []int) {
	if len(cell) > longestTime {
		return nil
	}
	cell = inFigures(cell)
	if !strings.ContainsAny(cell, "/-.") || !text.IsDigits(cell[:1]) {
		return nil
	}
	for digits := range strings.FieldsFuncSeq(cell, func(r rune) bool { return !unicode.IsDigit(r) }) {
		n, _ := strconv.Atoi(digits)
		parts = append(parts, n)
	}
	if len(parts) < 3 || len(parts) > 3 && !strings.Contains(cell, ":") {
		return nil
	}
	if said := strings.NewReplacer(".", "", " ", "").Replace(fold(cell)); len(parts) > 3 && strings.Contains(said, "pm") {
		parts[3] = parts[3]%12 + 12
	} else if len(parts) > 3 && strings.Contains(said, "am") {
		parts[3] %= 12
	}
	return parts
}

// A clock is the readings of a column's dates that fit all of them: for each, where the
// year, month and day stand.
type clock [][3]int

func newClock(times *column) (c clock) {
	if times == nil {
		return nil
	}
	for _, order := range [][3]int{{0, 1, 2}, {2, 1, 0}, {2, 0, 1}} {
		if !slices.ContainsFunc(times.cells, func(cell string) bool {
			p := timeParts(cell)
			return p != nil && (p[order[1]] > 12 || p[order[2]] > 31 || order[0] == 0 && p[0] < 100)
		}) {
			c = append(c, order)
		}
	}
	return c
}

// compare orders two times, and is 0 unless every reading agrees.
func (c clock) compare(a, b string) (result int) {
	x, y := timeParts(a), timeParts(b)
	for i, order := range c {
		if x == nil || y == nil {
			return 0
		}
		key := func(p []int) []int { return append([]int{p[order[0]], p[order[1]], p[order[2]]}, p[3:]...) }
		this := slices.Compare(key(x), key(y))
		if i > 0 && this != result {
			return 0
		}
		result = this
	}
	return result
}
