package layout

// What headings and labels say about which way their numbers run.

import (
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// eitherWay stands for a scale whose direction is not stated, or not understood. Its
// numbers are never taken for ranks just because they look like them.
const eitherWay Values = "either way"

// costs stands for numbers of which the lowest is the best, such as distances.
const costs Values = "costs"

// scaleEnd matches a number and what is said of it: "5 = best", "1 (low)", "1 being first".
var scaleEnd = lazyRegexp(`(\d+) ?(?:[=(:-]|(?:being|is|for|means|ist|für|pour|étant|est|para|es|la|le|el|the|am)\b) ?([^\d]{2,40})`)

const (
	liking = "|best|most|top|first|highest|high|favourite|favorite|preferred|love|very|extremely|liebsten|beste|besten|höchste|sehr|erste|erstwunsch|" +
		"plus|préféré|préférée|meilleur|premier|très|beaucoup|más|mejor|favorito|favorita|preferido|preferida|primera|mucho|muy|"
	disliking = "|least|worst|last|lowest|low|not|no|dislike|hate|wenigsten|nicht|kein|ungern|niedrigste|letzte|moins|pas|dernier|pire|menos|peor|nada|última|poco|"
)

// directionIn returns Ranks if a text calls 1 good or a higher number bad, Points if it
// says the reverse, eitherWay if it says both, and otherwise nothing.
func directionIn(text string) (direction Values) {
	for _, end := range scaleEnd().FindAllStringSubmatch(fold(text), -1) {
		said := strings.Fields(bare(end[2]))
		bad := slices.ContainsFunc(said, func(w string) bool { return oneOf(disliking, w) })
		if !bad && !slices.ContainsFunc(said, func(w string) bool { return oneOf(liking, w) }) || end[1] == "0" {
			continue // 0 may stand for "no" on either kind of scale
		}
		this := Ranks
		if bad == (end[1] == "1") {
			this = Points
		}
		if direction != "" && direction != this {
			return eitherWay
		}
		direction = this
	}
	return direction
}

// valuesNamedBy returns what a heading says about its numbers, if anything.
func valuesNamedBy(heading string) Values {
	if direction := directionIn(heading); direction != "" {
		return direction
	}
	said := words(heading)
	switch t := traitsOf(said); {
	case slices.ContainsFunc(said, func(w string) bool {
		return oneOf("|cost|costs|penalty|distance|regret|dissatisfaction|kosten|entfernung|cout|penalite|coste|distancia|", w)
	}):
		return costs
	case t&ofScore != 0 && t&ofRank == 0 && slices.ContainsFunc(said, text.IsDigits):
		return eitherWay
	case t&ofScore != 0 && t&ofRank == 0:
		return Points
	case t&ofRank != 0 && t&ofScore == 0 && !slices.ContainsFunc(said, func(w string) bool { return strings.HasPrefix(w, "prio") }):
		return Ranks
	}
	return ""
}

// valuesLabelledBy returns what cells such as "5 - very much" say about the numbers,
// given what their heading says.
func valuesLabelledBy(cells map[string]value, heading Values) Values {
	var labels []string
	for cell, v := range cells {
		if v.kind == aNumber && !isNumber(cell) {
			labels = append(labels, cell)
		}
	}
	slices.Sort(labels)
	if direction := directionIn(strings.Join(labels, " ")); direction != "" {
		return direction
	}
	if len(labels) > 0 && heading == "" {
		return eitherWay
	}
	return heading
}
