package text

import "strings"

// Nearest returns the candidate that name is most likely a slip for, if any is
// close enough to suggest. Case is ignored, and the first of equals wins.
func Nearest(name string, candidates []string) (nearest string, ok bool) {
	const longest = 200 // characters compared, which keeps the cost linear
	fold := func(s string) []rune {
		runes := []rune(strings.ToLower(s))
		return runes[:min(len(runes), longest)]
	}
	typed := fold(name)
	best := max(1, (len(typed)+1)/3) + 1
	rows := make([]int, 3*(len(typed)+1))
	for _, candidate := range candidates {
		if known := fold(candidate); max(len(known)-len(typed), len(typed)-len(known)) < best {
			if d := distance(known, typed, rows); d < best && d < max(len(known), len(typed)) {
				nearest, best, ok = candidate, d, true
			}
		}
	}
	if ok || len(typed) < 3 {
		return nearest, ok
	}
	for _, candidate := range candidates { // perhaps one is short for the other
		known, typed := strings.ToLower(candidate), string(typed)
		if strings.Contains(known, typed) || len(known) >= 3 && strings.Contains(typed, known) {
			return candidate, true
		}
	}
	return "", false
}

// distance counts the insertions, deletions, changes and swaps of neighbours that
// turn a into b. rows has room for three rows of the table.
func distance(a, b []rune, rows []int) int {
	n := len(b) + 1
	older, last, row := rows[:n], rows[n:2*n], rows[2*n:]
	for j := range last {
		last[j] = j
	}
	for i := range a {
		row[0] = i + 1
		for j := range b {
			d := last[j]
			if a[i] != b[j] {
				d = 1 + min(d, last[j+1], row[j])
				if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
					d = min(d, older[j-1]+1)
				}
			}
			row[j+1] = d
		}
		older, last, row = last, row, older
	}
	return last[len(b)]
}
