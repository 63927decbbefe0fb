package layout

// What the marks mean: ranks, scores, or words that --scores gives a score.

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/decimal"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// A value is a cell of a matrix, or the rank or score of a row.
type value struct {
	kind   valueKind
	number decimal.Number
}

type valueKind int

const (
	aWord valueKind = iota
	aNumber
	anOrdinal
	aTick
)

// readValue reads "3", "0,5", "5 - very much", "2nd choice", "Wahl 2" or "x".
func readValue(cell string) value {
	if n, ok := number(cell); ok {
		return value{aNumber, n}
	}
	if isTick(cell) {
		return value{aTick, decimal.Number{Digits: 1}}
	}
	if len(cell) > 80 {
		return value{}
	}
	said := words(cell)
	rank, sure := ordinalOf(said)
	plain := !slices.ContainsFunc(said, func(w string) bool {
		return !text.IsDigits(w) && spelledOrdinal(w) == 0 && traitsOf([]string{w})&ofChoice == 0
	})
	remarked := len(said) > 0 && spelledOrdinal(said[0]) > 0 && strings.Contains(cell, "(")
	if sure && (plain || remarked) || len(said) == 1 && rank > 0 && cell[0] == '#' {
		return value{anOrdinal, decimal.Number{Digits: int64(rank)}}
	}
	lead, rest, _ := strings.Cut(cell, " ")
	if n, ok := number(strings.TrimRight(lead, ":")); ok && rest != "" && (strings.ContainsAny(rest[:1], "-=(") || strings.HasPrefix(rest, "–")) &&
		!strings.ContainsAny(rest, "0123456789") {
		return value{aNumber, n}
	}
	return value{}
}

// rank returns the value as a rank, or 0 if it cannot be one.
func (v value) rank() int {
	if v.kind == aWord || v.number.Places > 0 || v.number.Digits < 1 || v.number.Digits > bipartite.MaxRank {
		return 0
	}
	return int(v.number.Digits)
}

// isValue reports whether a cell could be a rank or a score.
func (r *reader) isValue(cell string) bool {
	_, labelled := r.opts.Scores.labels[fold(cell)]
	return labelled || readValue(cell).kind != aWord || isMaybe(cell) || isConflict(cell)
}

// isRanking reports whether numbers run from 1 and within the number of posts, with
// gaps only where they have no ties or the ties explain them.
func isRanking(ranks []int, posts int) (ok, tied bool) {
	ranks = slices.Sorted(slices.Values(ranks))
	gaps := false
	for i := 1; i < len(ranks); i++ {
		tied = tied || ranks[i] == ranks[i-1]
		gaps = gaps || ranks[i] > ranks[i-1]+1 && ranks[i] != i+1
	}
	return len(ranks) > 0 && ranks[0] == 1 && ranks[len(ranks)-1] <= posts && (!tied || !gaps), tied
}

// evidence is what the numbers of a table say about their meaning.
type evidence struct {
	lists, rankings, tied, beyond  int // applicants with any number, with a ranking, with a tie, with what is no rank
	zeros, ordinals, ticks, varied bool
	sentinel                       string // such as 99 or -1, if nothing else keeps the lists from being rankings
	fractions                      bool   // whether all numbers lie from 0 to 1, some of them between
}

func (r *reader) weigh(values [][]value, zeros bool) evidence {
	e, posts := evidence{zeros: zeros}, len(r.catalogue.posts)
	var firstSeen decimal.Number
	withoutSentinel, above := 0, false
	for _, list := range values {
		var ranks, rest []int
		for _, v := range list {
			firstSeen = cmp.Or(firstSeen, v.number)
			e.varied, e.ordinals, e.ticks = e.varied || v.number != firstSeen, e.ordinals || v.kind == anOrdinal, e.ticks || v.kind == aTick
			e.fractions, above = e.fractions || v.number.Places > 0, above || v.rank() > 1 || v.number.Places > 0 && len(fmt.Sprint(v.number.Digits)) > int(v.number.Places)
			if n := v.number; n.Places == 0 && (n.Digits == -1 || n.Digits > int64(posts) && strings.Trim(fmt.Sprint(n.Digits), "9") == "" && n.Digits > 9) {
				e.sentinel = fmt.Sprint(n.Digits)
			} else {
				rest = append(rest, v.rank())
			}
			ranks = append(ranks, v.rank())
		}
		if len(ranks) == 0 {
			continue
		}
		ok, tied := isRanking(ranks, posts)
		okWithout, _ := isRanking(rest, posts)
		e.lists, e.rankings, e.tied = e.lists+1, e.rankings+one(ok), e.tied+one(tied)
		e.beyond, withoutSentinel = e.beyond+one(slices.Min(ranks) < 1 || slices.Max(ranks) > posts), withoutSentinel+one(okWithout)
	}
	e.fractions = e.fractions && !above
	if 10*withoutSentinel < 8*e.lists {
		e.sentinel = ""
	}
	return e
}

func one(holds bool) int {
	if holds {
		return 1
	}
	return 0
}

// decide returns whether the numbers are ranks or scores, given what their heading says.
func (e evidence) decide(named Values) (Values, error) {
	mostlyRankings := 10*e.rankings >= 8*e.lists
	switch {
	case e.ordinals:
		return Ranks, nil
	case named == Points:
		return Points, nil
	case named == costs && !mostlyRankings:
		return "", errors.New("the numbers look like costs, of which the lowest is the best: say --values ranks to read them so, or --values scores if the highest is")
	case e.sentinel != "":
		return "", fmt.Errorf("the numbers look like ranks, but for %s: empty those cells or say --scores 1=3,2=2,3=1,%[1]s=none, or if they are scores say --values scores", e.sentinel)
	case named == Ranks || !e.varied && mostlyRankings:
		return Ranks, nil
	case e.fractions:
		return Points, nil
	case mostlyRankings && named != eitherWay && (2*e.tied <= e.lists || e.lists < 8 && !e.zeros):
		return Ranks, nil
	case named == eitherWay && e.varied && !e.zeros:
	case !mostlyRankings && (5*e.beyond >= e.lists || !e.varied || e.zeros && 2*e.rankings < e.lists):
		return Points, nil
	}
	return "", errors.New("the numbers may be ranks, with 1 the best (--values ranks), or scores, with the highest the best (--values scores): say which")
}

// interpret turns every person's marks into choices, and says what it took them to mean.
func (r *reader) interpret(header table.Row, sh *shape) (said string, err error) {
	scores, meaning := r.opts.Scores, cmp.Or(r.opts.Values, Ranks)
	hasCells := sh.value != nil || sh.labels != nil
	r.setRefusalsAside()
	bids := ""
	if hasCells && scores.labels == nil && r.opts.Values != Equal {
		bids = r.bidScale()
	}
	switch {
	case scores.labels != nil:
		r.applyLabels(sh, scores)
		return ", scored by --scores", r.finishChoices(header)
	case bids != "":
		err = scores.UnmarshalText([]byte(bids))
		r.applyLabels(sh, scores)
		return ", scored " + bids + " (--scores overrules)", cmp.Or(err, r.finishChoices(header))
	case hasCells:
		meaning, err = r.readCells(sh)
		if err != nil {
			return "", rowError(header, "%w", err)
		}
	case meaning == Points:
		return "", usagef("--values scores: %s holds no scores; give each rank one with --scores 5,3,1", header.Source)
	case sh.values == Equal:
		meaning = Equal
	}
	if meaning == Points && scores.byRank != nil {
		return "", usagef("--scores lists a score for each rank, but %s is read as scores", header.Source)
	}
	r.applyRanks(meaning)
	if hasCells || meaning == Equal {
		said = map[Values]string{Ranks: ", read as ranks (1 is best)", Points: ", read as scores (higher is better)", Equal: ", all equally good"}[meaning]
	}
	return said, r.finishChoices(header)
}

// setRefusalsAside takes out the marks that rule a post out, whatever their value.
func (r *reader) setRefusalsAside() {
	for _, p := range r.people {
		p.marks = slices.DeleteFunc(p.marks, func(m mark) bool {
			if m.refused {
				p.Forbidden = append(p.Forbidden, bipartite.PostID(m.post))
			}
			return m.refused
		})
	}
}

// bidScale returns the scores, as --scores would give them, of marks that are all yes,
// maybe, no or a conflict. It is empty for any others, and if nobody said maybe.
func (r *reader) bidScale() string {
	var yes, maybe []string
	seen := map[string]bool{}
	for _, p := range r.people {
		for _, m := range p.marks {
			if seen[m.cell] {
				continue
			}
			seen[m.cell] = true
			switch {
			case isTick(m.cell):
				yes = append(yes, fold(m.cell)+"=2")
			case isMaybe(m.cell):
				maybe = append(maybe, fold(m.cell)+"=1")
			case !isNothing(m.cell) && !isConflict(m.cell):
				return ""
			}
		}
	}
	if len(maybe) == 0 {
		return ""
	}
	slices.Sort(yes)
	slices.Sort(maybe)
	return strings.Join(slices.Compact(append(yes, maybe...)), ",")
}

// readCells gives each mark its rank or its score, and drops those that say nothing.
func (r *reader) readCells(sh *shape) (Values, error) {
	values, zeros := make([][]value, len(r.people)), false
	cache := map[string]value{}
	// Maybe is understood beside yes, and is not to blame while another word is not.
	hasSlip := slices.ContainsFunc(r.people, func(p *person) bool {
		return slices.ContainsFunc(p.marks, func(m mark) bool { return !isNothing(m.cell) && !r.isValue(m.cell) })
	})
	for i, p := range r.people {
		p.marks = slices.DeleteFunc(p.marks, func(m mark) bool {
			if isConflict(m.cell) {
				p.Forbidden = append(p.Forbidden, bipartite.PostID(m.post))
				return true
			}
			v, seen := cache[m.cell]
			if !seen {
				v = readValue(m.cell)
				cache[m.cell] = v
			}
			switch isZero := v.kind == aNumber && v.number.Digits == 0; {
			case isZero && sh.labels != nil:
				zeros = true
			case v.kind != aWord:
				values[i] = append(values[i], v)
				return false
			case m.cell == "":
				r.faults.add(m.row, "this choice has nothing under %v", sh.value)
			case isMaybe(m.cell) && hasSlip:
			case !isNothing(m.cell):
				r.faults.addOnce(m.row, "value "+fold(m.cell), func() string {
					return quote(m.cell) + " is neither a rank nor a score; give words their scores as in --scores yes=2,maybe=1,conflict=none"
				})
			}
			return true
		})
	}
	e, meaning := r.weigh(values, zeros), r.opts.Values
	if e.ticks && e.varied && meaning != Equal {
		return "", errors.New("the cells mix marks such as x or yes with numbers: say what each is worth, as in --scores 1=2,2=1,x=none")
	}
	if meaning == "" && r.opts.Scores.byRank != nil {
		meaning = Ranks
	} else if meaning == "" {
		var err error
		meaning, err = e.decide(valuesLabelledBy(cache, sh.values))
		if err != nil {
			return "", err
		}
	}
	if meaning == Ranks && !e.varied && e.ticks {
		meaning = Equal
	}
	r.settleCells(values, meaning, r.opts.Values == "" && sh.values == "" && !e.ordinals)
	return meaning, nil
}

func (r *reader) settleCells(values [][]value, meaning Values, guessed bool) {
	isFine := false // whether some score shows that points and commas are decimal
	for _, p := range r.people {
		isFine = isFine || slices.ContainsFunc(p.marks, func(m mark) bool { return strings.ContainsAny(m.cell, ".,") && !mayBeThousands(m.cell) })
	}
	for i, p := range r.people {
		for k, v := range values[i] {
			m := &p.marks[k]
			m.score = v.number
			switch {
			case meaning == Points && !isFine && mayBeThousands(m.cell) && strings.Contains(m.cell, ","):
				r.faults.addOnce(m.row, "thousands", func() string {
					return quote(m.cell) + " may have a decimal comma or count thousands: write it without the comma, or with a point"
				})
			case meaning == Ranks && (v.rank() == 0 || guessed && v.rank() > len(r.catalogue.posts)):
				r.faults.addOnce(m.row, "rank "+m.cell, func() string {
					return quote(m.cell) + " is no rank, which runs from 1 to the number of posts; if these are scores, say --values scores"
				})
			}
			if meaning == Ranks {
				m.rank = max(v.rank(), 1)
			}
		}
	}
}

// applyRanks gives each rank its score from --scores, if that lists any.
func (r *reader) applyRanks(meaning Values) {
	byRank := r.opts.Scores.byRank
	r.scored = meaning == Points || byRank != nil
	if rank := r.opts.Scores.firstRise(); rank > 0 {
		r.Notes.Notef("--scores makes rank %d worth more than a better rank; higher scores are better, so list them from the highest, as in 5,3,1", rank)
	}
	for _, p := range r.people {
		for k := range p.marks {
			m := &p.marks[k]
			if meaning == Equal {
				m.rank = 1
			}
			if byRank != nil && m.rank <= len(byRank) {
				m.score, m.refused = byRank[m.rank-1].number, byRank[m.rank-1].none
			} else if byRank != nil {
				r.faults.addOnce(m.row, "unscored", func() string {
					return fmt.Sprintf("this choice has rank %d, but --scores gives only %s; add more, or none for a rank to leave out", m.rank, text.Count(len(byRank), "score"))
				})
			}
		}
	}
}

// applyLabels gives each word, or each rank, the score that --scores names for it. Words
// rank by their scores.
func (r *reader) applyLabels(sh *shape, scores Scores) {
	r.scored = true
	for _, p := range r.people {
		kept := p.marks[:0]
		for _, m := range p.marks {
			s, ok := scores.labels[fold(m.cell)]
			if rank := cmp.Or(m.rank, readValue(m.cell).rank()); !ok && rank > 0 && !isTick(m.cell) {
				s, ok = scores.labels[strconv.Itoa(rank)]
			} else if ok && m.cell != "" {
				m.rank, r.RankNames = 0, scores.rankNames
			}
			if ok {
				m.rank, m.score, m.refused = cmp.Or(m.rank, s.rank), s.number, s.none
				kept = append(kept, m)
			} else if isConflict(m.cell) {
				p.Forbidden = append(p.Forbidden, bipartite.PostID(m.post))
			} else if label := cmp.Or(m.cell, strconv.Itoa(m.rank)); m.cell == "" && sh.value != nil {
				r.faults.add(m.row, "this choice has nothing under %v", sh.value)
			} else if !isNothing(label) {
				r.faults.addOnce(m.row, "label "+fold(label), func() string { return "--scores gives no score for " + quote(label) + suggestion(label, scores.names) })
			}
		}
		p.marks = kept
	}
}

// finishChoices scales the scores and keeps the best mark that a person gave each post.
func (r *reader) finishChoices(header table.Row) error {
	var all []*mark
	for _, p := range r.people {
		for k := range p.marks {
			all = append(all, &p.marks[k])
		}
	}
	scaling, err := decimal.Scale(len(all), func(i int) decimal.Number { return all[i].score }, func(i int, units int64) { all[i].score.Digits = units })
	if err != nil {
		return input.InFile(header.Source, err)
	}
	r.decimals = scaling.Places
	r.Notes.NoteRounding(header.Source+": ", scaling)
	var twice, differing tally
	held := make([]int, len(r.catalogue.posts)) // by post: its place in this person's choices, from 1
	for _, p := range r.people {
		for _, m := range p.marks {
			runs, again, differs := r.catalogue.runsIn(m.post, m.period), false, false
			for _, post := range runs {
				c := bipartite.Choice{Post: bipartite.PostID(post), Rank: min(m.rank, bipartite.MaxRank), Score: graph.Weight(m.score.Digits)}
				switch {
				case m.refused:
					p.Forbidden = append(p.Forbidden, c.Post)
				case held[post] == 0:
					p.Choices, p.lines = append(p.Choices, c), append(p.lines, m.row.Line)
					held[post] = len(p.Choices)
				default:
					old := &p.Choices[held[post]-1]
					differs = m.cell != "" && *old != c
					if c.Rank < old.Rank || c.Rank == old.Rank && c.Score > old.Score {
						*old = c
					}
					again = m.period == 0 || len(r.catalogue.runs[post].periods) == 1
				}
			}
			if len(runs) == 0 {
				name, _ := r.catalogue.name(m.post)
				complaint := fmt.Sprintf("%s is not offered in the period %s", quote(name), quote(r.catalogue.periods.names[m.period-1]))
				r.faults.addOnce(m.row, complaint, func() string { return complaint })
			} else if again && len(r.faults.list) == 0 {
				name, _ := r.catalogue.name(m.post)
				kind := &twice
				if differs {
					kind = &differing
				}
				kind.addf("%s listed %s (row %d)", p.Name, name, m.row.Line)
			}
		}
		for _, c := range p.Choices {
			held[c.Post] = 0
		}
	}
	r.tell(twice, header.Source+": a post listed twice counts once, at its best rank")
	r.warn(differing, header.Source+": a post has two values under one name, and the better counts (--column applicant=COLUMNS tells namesakes apart)")
	return nil
}
