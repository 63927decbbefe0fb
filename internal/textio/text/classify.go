package text

import "strings"

// IsDigits reports whether s is one or more ASCII digits.
func IsDigits(s string) bool { return s != "" && strings.Trim(s, "0123456789") == "" }

// HasPrefixFold reports whether s starts with an ASCII prefix, in any case.
func HasPrefixFold(s, prefix string) bool {
	return len(s) >= len(prefix) && strings.EqualFold(s[:len(prefix)], prefix)
}

// IsMarkup reports whether a file's content is XML or HTML, which could otherwise pass
// for rows of cells.
func IsMarkup(content string) bool {
	content = strings.TrimLeft(content, " \t\n")
	for _, start := range [...]string{"<?xml", "<!doctype", "<html", "<table", "<graphml", "<gexf"} {
		if HasPrefixFold(content, start) {
			return true
		}
	}
	return false
}
