package layout

// What a limit counts. "Max projects" and "Max hours" are no numbers of people, and
// "Max distance" and "Shoe size" are no numbers of places.

import (
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// The words, as [words] gives them, that name no unit in the heading of a limit.
const (
	fillers = "|of|the|per|each|for|to|in|a|an|at|no|nr|n|how|do|does|you|your|can|will|would|want|wanted|like|take|need|needed|allowed|available|" +
		"bound|desired|requested|ideal|pro|der|an|zahl|de|d|du|par|por|"
	countable = "|projects|topics|courses|papers|theses|reviews|submissions|workshops|activities|sessions|modules|seminars|shifts|posts|" +
		"projekte|themen|kurse|projets|sujets|ateliers|proyectos|temas|talleres|"
)

// unknownWord returns the first word of a heading that has no known meaning, or "".
func unknownWord(c *column) string {
	for _, word := range c.words {
		if traitsOf([]string{word}) == 0 && !text.IsDigits(word) && spelledOrdinal(word) == 0 && !oneOf(fillers, word) {
			return word
		}
	}
	return ""
}

// countsPosts reports whether the heading of a limit is about a number of posts, as
// "Max projects" is, and "Max per project" and "Project capacity" are not.
func countsPosts(c *column) bool {
	return !c.has(ofApplicant) && c.has(ofMin|ofMax|ofAmount|ofSize) && slices.ContainsFunc(c.words, func(word string) bool { return oneOf(countable, word) }) &&
		!slices.ContainsFunc(c.words, func(word string) bool { return oneOf("|places|seats|size|", word) })
}

// isLimit reports whether a column holds counts under a heading such as "Max papers".
func isLimit(c *column) bool {
	return c.has(ofMin|ofMax) && !c.has(ofChoice) && c.mostly(isWhole) || countsPosts(c)
}

// countsPlaces reports whether a heading in a table of choices can be about how many
// posts an applicant gets.
func countsPlaces(c *column) bool { return c.has(ofPost) || unknownWord(c) == "" }

// checkLimits warns of limits that were taken though their headings name another unit,
// and of those that were not taken at all.
func (r *reader) checkLimits(s *sheet, k kind, taken ...*column) {
	for _, c := range taken {
		if c == nil || s.isHinted(c) || c.has(ofApplicant) || !c.has(ofMin|ofMax|ofSize) {
			continue
		}
		if countsPosts(c) || unknownWord(c) != "" && (!c.has(ofSize) || strings.HasSuffix(c.heading, ")")) {
			role := "max"
			if c.has(ofMin) {
				role = "min"
			}
			r.Notes.Warnf("%s: %v is taken as a number of people, though it may count something else: confirm it with %s %s=%s, or say %[3]s ignore=%[5]s",
				s.source, c, k.flag("column"), role, c.ref)
		}
	}
	for _, c := range s.free(func(c *column) bool {
		return c.has(ofMax) && (s.hinted["max"] == nil || !aboutSize(c)) && c.share(isQuotaCell) > 0.8
	}) {
		r.Notes.Warnf("%s: the limit in %v is not applied (%s ignore=%s says that it need not be)", s.source, c, k.flag("column"), c.ref)
	}
}
