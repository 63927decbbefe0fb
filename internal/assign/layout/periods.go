package layout

// Periods: when each post runs, and which period a list of choices is for.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// weekdays holds the names of each day, as [words] gives them.
var weekdays = []string{
	"|monday|mon|mo|montag|lundi|lun|lunes|", "|tuesday|tue|tues|tu|dienstag|di|mardi|martes|", "|wednesday|wed|we|mittwoch|mi|mercredi|mer|miercoles|",
	"|thursday|thu|thur|thurs|th|donnerstag|do|jeudi|jeu|jueves|", "|friday|fri|fr|freitag|vendredi|ven|viernes|",
	"|saturday|sat|sa|samstag|samedi|sabado|", "|sunday|sun|su|sonntag|so|dimanche|domingo|",
}

// weekday returns the day that a word names, from 1, or 0.
func weekday(word string) int {
	return 1 + slices.IndexFunc(weekdays, func(names string) bool { return oneOf(names, word) })
}

// namesPeriods reports whether a heading says no more than Period, Day or Time slot.
func namesPeriods(c *column) bool {
	return c.has(ofPeriod) && c.traits&^(ofTime|ofPost) == 0 && !slices.ContainsFunc(c.words, func(word string) bool {
		return allTraitsOf([]string{word})&(ofPeriod|ofPost) == 0 && !oneOf("|of|the|week|", word)
	})
}

// duration matches a cell that says how long something takes, and not when.
var duration = lazyRegexp(`^[\d.,]+ ?(min|mins|minutes|minuten|hours?|hrs?|std|stunden|days?|tage)\.?$`)

// periodColumns takes the columns that together say when a post runs, such as Day and
// Time. Slots that all differ may be the posts themselves.
func (s *sheet) periodColumns() []*column {
	return s.all("period", func(c *column) bool {
		others := s.free(func(other *column) bool {
			return other != c && !namesPeriods(other) && (mayNamePosts(other) || other.filled > 0 && other.traits == 0 && !other.mostly(isQuotaCell))
		})
		isName := c.has(ofPost) && c.distinct() == c.filled && !slices.ContainsFunc(others, func(other *column) bool {
			return other.has(ofPost) && !other.has(ofID) || other.has(ofTitle|ofName) && other.distinct() < other.filled
		})
		isCount := slices.Contains(c.words, "days") && c.mostly(isNumber)
		return namesPeriods(c) && len(others) > 0 && !isName && !isCount && !c.mostly(func(cell string) bool { return duration().MatchString(fold(cell)) })
	})
}

// fillsAll reports whether a cell says that a post takes up every period.
func fillsAll(cell string) bool {
	return oneOf("|all|both|all day|full day|whole day|all week|whole week|alle|beide|ganztägig|ganztags|tous|toute la journée|todos|todo el día|", cell)
}

// A periodReader splits the cells of one column into periods.
type periodReader struct {
	*column
	single *index // the names that stand alone, or beside a plus
}

func splitAtPlus(cell string) []string {
	return slices.DeleteFunc(strings.Split(cell, "+"), func(part string) bool { return isNothing(tidy(part)) && tidy(part) != "0" })
}

func (p *periodReader) isKnown(name string) bool {
	return p.single.find(name) != unknown || weekday(name) > 0
}

// periodsIn returns the names of the periods that a row's cell fills.
func (r *reader) periodsIn(row table.Row, p periodReader) (names []string) {
	cell := p.of(row)
	if fillsAll(cell) {
		return slices.DeleteFunc(slices.Clone(p.single.names), func(name string) bool { return len(p.parts(name)) > 1 })
	}
	for _, part := range splitAtPlus(cell) {
		if parts := p.parts(part); len(parts) > 1 {
			r.faults.addOnce(row, "period "+cell, func() string {
				return quote(cell) + " may be one run that fills several periods (join them all with +) or a run in each (give each a row); " +
					"--posts-column period=none leaves periods out"
			})
		}
		names = append(names, tidy(part))
	}
	return names
}

// parts splits a name that is a list or a range of other periods, as "Mon, Tue" is.
func (p *periodReader) parts(name string) []string {
	parts := strings.FieldsFunc(conjunctions.Replace(fold(name)), func(r rune) bool { return strings.ContainsRune(",;/&-", r) })
	if slices.ContainsFunc(parts, func(part string) bool { return !p.isKnown(part) }) {
		return []string{name}
	}
	return parts
}

// readPeriods returns, for each row of a table of posts, its periods in the catalogue.
func (r *reader) readPeriods(s *sheet, columns []*column) (byRow [][]int) {
	names := make([][]string, len(s.rows))
	for _, c := range columns {
		p := periodReader{c, newIndex()}
		for _, row := range s.rows {
			for _, name := range splitAtPlus(c.of(row)) {
				if p.single.find(name) == unknown && !fillsAll(name) {
					p.single.add(name)
				}
			}
		}
		for i, row := range s.rows {
			names[i] = combine(names[i], r.periodsIn(row, p))
			if len(names[i]) > mostPeriods {
				r.faults.add(row, "a post may fill at most %d periods", mostPeriods)
				names[i] = nil
			}
		}
	}
	var all []string
	spelling := map[string]string{}
	for _, name := range slices.Concat(names...) {
		if key := periodKey(name); spelling[key] == "" {
			spelling[key], all = name, append(all, name)
		}
	}
	r.catalogue.periods = newIndex(inOrderOfTime(all)...)
	for _, own := range names {
		var periods []int
		for _, name := range own {
			periods = append(periods, r.catalogue.periods.find(spelling[periodKey(name)]))
		}
		slices.Sort(periods)
		byRow = append(byRow, slices.Compact(periods))
	}
	r.checkOverlaps(s)
	return byRow
}

// periodKey is equal for the spellings of one period, such as "Mon. 9:00" and "Monday 09:00".
func periodKey(name string) string {
	said := words(name)
	for i, word := range said {
		if day := weekday(word); day > 0 {
			said[i] = weekdays[day-1]
		} else if text.IsDigits(word) {
			said[i] = "0" + strings.TrimLeft(word, "0")
		}
	}
	return cmp.Or(strings.Join(said, " "), fold(name))
}

// mostPeriods bounds those of one row, which multiply with each column.
const mostPeriods = 1000

// combine returns each day with each time.
func combine(days, times []string) (all []string) {
	if len(days) == 0 || len(times) == 0 {
		return slices.Concat(days, times)
	}
	for _, day := range days {
		for _, time := range times[:min(len(times), mostPeriods+1)] {
			all = append(all, day+" "+time)
		}
	}
	return all
}

// inOrderOfTime sorts periods by their weekdays, and by their numbers if those are all that
// differs otherwise. The rest keep the order of the table.
func inOrderOfTime(names []string) []string {
	type key struct{ day, number int }
	keys, forms := map[string]key{}, map[string]bool{}
	for _, name := range names {
		var k key
		form := ""
		for _, word := range words(name) {
			if n, err := strconv.Atoi(word); err == nil {
				k.number = cmp.Or(k.number, n)
			} else if day := weekday(word); day > 0 {
				k.day = day
			} else {
				form += word + " "
			}
		}
		keys[name], forms[form] = k, true
	}
	return slices.SortedStableFunc(slices.Values(names), func(a, b string) int {
		return cmp.Or(keys[a].day-keys[b].day, one(len(forms) == 1)*cmp.Compare(keys[a].number, keys[b].number))
	})
}

// timeSpan matches a period such as "Mon 9:00-10:30".
var timeSpan = lazyRegexp(`^(.*?)(\d\d?)[:.h](\d\d) ?- ?(\d\d?)[:.h](\d\d)$`)

// checkOverlaps warns of periods that differ in name but overlap in time.
func (r *reader) checkOverlaps(s *sheet) {
	type span struct {
		name, day string
		from, to  int
	}
	minutes := func(hour, minute string) int {
		h, _ := whole(hour)
		m, _ := whole(minute)
		return 60*h + m
	}
	var spans []span
	for _, name := range r.catalogue.periods.names {
		if m := timeSpan().FindStringSubmatch(fold(name)); m != nil {
			spans = append(spans, span{name, m[1], minutes(m[2], m[3]), minutes(m[4], m[5])})
		}
	}
	slices.SortStableFunc(spans, func(a, b span) int { return cmp.Or(cmp.Compare(a.day, b.day), a.from-b.from) })
	for i := 1; i < len(spans); i++ {
		if a, b := spans[i-1], spans[i]; a.day == b.day && b.from < a.to {
			r.Notes.Warnf("%s: the periods %s and %s overlap, but count as different; join the periods that a post fills with +", s.source, quote(a.name), quote(b.name))
			return
		}
	}
}

// periodIn returns the period, from 1, that the words of a heading name, and the other
// words. A period that is only a number needs a word such as "period" before it.
func (c *catalogue) periodIn(said []string) (period int, rest []string) {
	same := func(a, b string) bool { return a == b || weekday(a) > 0 && weekday(a) == weekday(b) && len(a) > 2 }
	longest := 0
	for i, name := range c.periods.names[:min(len(c.periods.names), mostPeriods)] {
		own := words(name)
		for at := 0; len(own) > longest && at+len(own) <= len(said); at++ {
			announced := at > 0 && allTraitsOf(said[at-1:at])&ofPeriod != 0
			if slices.EqualFunc(said[at:at+len(own)], own, same) && (announced || !text.IsDigits(own[0]) && len(name) > 1 || len(own) > 1) {
				period, longest = i+1, len(own)
				rest = slices.Concat(said[:at-one(announced)], said[at+len(own):])
			}
		}
	}
	return period, rest
}

// findPeriods notes which period the choices in each column are for, or takes the column
// that says so for each row.
func (r *reader) findPeriods(s *sheet) {
	c := r.catalogue
	if _, given := s.hinted["period"]; given || len(c.periods.names) == 0 {
		return
	}
	byRow := s.free(namesPeriods)
	if len(byRow) > 0 && 2*len(slices.DeleteFunc(slices.Clone(s.rows), func(row table.Row) bool { return c.periodOf(byRow, row) <= 0 })) > len(s.rows) {
		s.hinted["period"] = take(byRow...)
		return
	}
	for _, col := range s.columns {
		heading := col.heading
		if label := c.inHeading(heading); label != "" && !isNumber(label) {
			heading = strings.Replace(heading, label, "", 1) // "Morning yoga" is a post
		}
		period, rest := c.periodIn(words(heading))
		if period == 0 {
			continue
		}
		col.period, col.words, col.traits = period, rest, traitsOf(rest)
		col.rank, col.sure = ordinalOf(rest)
		if col.traits&^(ofPost|ofChoice|ofRank) == 0 && (col.filled == 0 || col.mostly(c.isList)) && heading == col.heading {
			col.traits, col.sure = col.traits|ofChoice, col.rank > 0
		}
	}
}

// periodOf returns the period, from 1, that some columns of a row name. It is 0 if they
// are empty, and negative if there is no such period.
func (c *catalogue) periodOf(columns []*column, row table.Row) int {
	name := identity{names: columns}.name(row)
	if name == "" {
		return 0
	}
	if id := c.periods.find(name); id >= 0 {
		return id + 1
	}
	for _, part := range splitAtPlus(name) { // a run over several periods is in each
		if period, rest := c.periodIn(append([]string{"period"}, words(part)...)); period > 0 && len(rest) == 0 {
			return period
		}
	}
	return unknown
}

// byPeriod splits columns into the lists of each period, each in its order.
func byPeriod(columns []*column) (lists [][]*column) {
	at := map[int]int{}
	for _, c := range columns {
		if _, seen := at[c.period]; !seen {
			at[c.period], lists = len(lists), append(lists, nil)
		}
		lists[at[c.period]] = append(lists[at[c.period]], c)
	}
	return lists
}

// assemblePeriods gives the problem its periods.
func (r *reader) assemblePeriods() {
	c := r.catalogue
	for _, name := range c.periods.names {
		r.Problem.Periods = append(r.Problem.Periods, bipartite.Period{Name: name})
	}
	var timeless tally
	for post, run := range c.runs {
		id := r.postIDs[post]
		if id < 0 {
			continue
		}
		for _, i := range run.periods {
			r.Problem.Periods[i].Posts = append(r.Problem.Periods[i].Posts, id)
		}
		if len(run.periods) == 0 && len(c.periods.names) > 0 {
			timeless.addf("%s", r.Problem.Posts[id].Name)
		}
	}
	r.tell(timeless, c.source+": without a period, and so at the same time as no other")
	if len(c.periods.names) > 1 && r.opts.Places == 0 && !slices.ContainsFunc(r.people, func(p *person) bool { return p.Places > 0 }) {
		r.Notes.Note("everyone gets one place in all; --places each-period allows one in each period")
	}
}
