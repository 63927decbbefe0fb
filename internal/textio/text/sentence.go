package text

import (
	"strconv"
	"strings"
)

// List joins items as "a, b and c". Of more than most, it names the first and
// counts the rest: "a, b and 5 more".
func List(items []string, most int) string {
	switch n := len(items); {
	case n < 2:
		return strings.Join(items, "")
	case n > most:
		return strings.Join(items[:most-1], ", ") + " and " + strconv.Itoa(n-most+1) + " more"
	default:
		return strings.Join(items[:n-1], ", ") + " and " + items[n-1]
	}
}

// Count returns "1 place" or "2 places", for a noun whose plural adds an s.
func Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
