package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/decimal"
)

// Scores say what each rank is worth, as in "5,3,1", or each word, as in
// "yes=2,maybe=1,conflict=none". The zero value says nothing.
type Scores struct {
	byRank    []score
	labels    map[string]score // by folded word
	names     []string         // the words as given
	rankNames []string         // the words of each different score, from the highest
}

type score struct {
	number decimal.Number
	none   bool // the post is unacceptable
	rank   int  // of a word
}

func (s score) float() float64 { return float64(s.number.Digits) / math.Pow10(int(s.number.Places)) }

// UnmarshalText reads the value of --scores. With semicolons between them, words may hold
// commas, and numbers may have decimal commas.
func (s *Scores) UnmarshalText(text []byte) error {
	*s = Scores{}
	separator := ","
	if strings.Contains(string(text), ";") {
		separator = ";"
	}
	for part := range strings.SplitSeq(string(text), separator) {
		cut := strings.LastIndexByte(part, '=')
		name, worth := tidy(part[:max(cut, 0)]), strings.TrimSpace(part[cut+1:])
		n, ok := number(worth)
		this := score{number: n, none: fold(worth) == "none"}
		switch _, twice := s.labels[fold(name)]; {
		case !ok && !this.none:
			return fmt.Errorf("%s is not a score: write them like 5,3,1 or yes=2,maybe=1,conflict=none", quote(worth))
		case twice:
			return fmt.Errorf("%s has two scores", quote(name))
		case cut < 0:
			s.byRank = append(s.byRank, this)
		default:
			if s.labels == nil {
				s.labels = map[string]score{}
			}
			s.labels[fold(name)], s.names = this, append(s.names, name)
		}
	}
	if s.byRank != nil && s.labels != nil {
		return fmt.Errorf("%s mixes the two forms: write 5,3,1 or yes=2,maybe=1,conflict=none", quote(string(text)))
	}
	s.rankLabels()
	return nil
}

func (s *Scores) rankLabels() {
	worth := func(name string) float64 { return s.labels[fold(name)].float() }
	names := slices.DeleteFunc(slices.Clone(s.names), func(name string) bool { return s.labels[fold(name)].none })
	slices.SortStableFunc(names, func(a, b string) int { return cmp.Compare(worth(b), worth(a)) })
	for i, name := range names {
		if i > 0 && worth(name) == worth(names[i-1]) {
			s.rankNames[len(s.rankNames)-1] += " or " + name
		} else {
			s.rankNames = append(s.rankNames, name)
		}
		this := s.labels[fold(name)]
		this.rank = len(s.rankNames)
		s.labels[fold(name)] = this
	}
	if !slices.ContainsFunc(names, func(name string) bool { return readValue(name).rank() == 0 || isTick(name) }) {
		s.rankNames = nil // they are ranks already
	}
}

// firstRise returns the first rank that is worth more than a better one, or 0.
func (s *Scores) firstRise() int {
	least := math.Inf(1)
	for i, this := range s.byRank {
		if this.none {
			continue
		}
		if this.float() > least {
			return i + 1
		}
		least = this.float()
	}
	return 0
}
