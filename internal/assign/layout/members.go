package layout

// Teams that sign up together: one row, with a column or several for each member.

import (
	"maps"
	"slices"
	"strconv"

	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// largestTeam bounds the members of a row, each of whom gets a copy of it.
const largestTeam = 30

// memberNumber returns the 2 of "Member 2", "Name of student 2" or "Second member", or 0.
func memberNumber(c *column) int {
	if c.has(ofChoice | ofPost | ofRelative | ofHost | ofRemark | ofMeasure | ofClass) {
		return 0
	}
	for i, word := range c.words {
		if traitsOf([]string{word})&ofApplicant == 0 && !oneOf("|mitglied|teammitglied|gruppenmitglied|membre|miembro|integrante|", word) {
			continue
		}
		if i+1 < len(c.words) && text.IsDigits(c.words[i+1]) {
			n, _ := strconv.Atoi(c.words[i+1])
			return n
		}
		for _, before := range c.words[max(0, i-2):i] {
			if n := spelledOrdinal(before); n > 0 && !c.has(ofGivenName) {
				return n
			}
		}
	}
	return 0
}

// findMembers returns, for each member of a row, the columns of their name.
func (s *sheet) findMembers() (members [][]*column) {
	if given, ok := s.hinted["members"]; ok || s.hinted["applicant"] != nil {
		return slices.Collect(slices.Chunk(given, 1))
	}
	byNumber := map[int][]*column{}
	for _, c := range s.free(func(c *column) bool { return memberNumber(c) > 0 && !c.mostly(isTick) }) {
		byNumber[memberNumber(c)] = append(byNumber[memberNumber(c)], c)
	}
	if byNumber[2] == nil {
		return nil
	}
	if byNumber[1] == nil { // "Your name", "Member 2"
		byNumber[1] = s.free(func(c *column) bool {
			return memberNumber(c) == 0 && c.filled > 0 && c.has(ofName|ofGivenName|ofFamilyName) && !c.has(ofTeam|ofGroup|ofPost|ofHost|ofRelative)
		})
	}
	for _, number := range slices.Sorted(maps.Keys(byNumber)) {
		all := byNumber[number]
		if len(all) == 0 {
			return nil
		}
		names := slices.DeleteFunc(slices.Clone(all), func(c *column) bool { return !c.has(ofName | ofGivenName | ofFamilyName) })
		if len(names) == 0 {
			names = all[:1]
		}
		members = append(members, names)
	}
	return members
}

// spreadMembers gives each member of a row a copy of it, with their name and their
// team's in two new columns. It says where the names were, or nothing if rows have no members.
func (s *sheet) spreadMembers(sh *shape) (said string, err error) {
	members := s.findMembers()
	if len(members) == 0 || sh.layout == Transposed {
		return "", nil
	}
	if len(members) > largestTeam {
		return "", s.errorf("a row may have %d members, not %d: give each a row, and a column called team", largestTeam, len(members))
	}
	said = describe(take(slices.Concat(members...)...))
	names, teams := &column{index: len(s.columns), heading: "Applicant", ref: letters(members[0])}, &column{index: len(s.columns) + 1, heading: "Team"}
	ownName := s.one("team", func(c *column) bool { return c.has(ofTeam|ofGroup) && memberNumber(c) == 0 && !c.has(ofSize|ofAmount) })
	if ownName != nil {
		teams.heading = ownName.heading
	}
	var rows []table.Row
	for _, row := range s.rows {
		var people []string
		for _, columns := range members {
			if name := (identity{names: columns}).name(row); !isNothing(name) {
				people = append(people, name)
			}
		}
		team := ""
		if len(people) > 1 {
			team = people[0] + " & co"
		} else if len(people) == 0 {
			rows = append(rows, row) // to be reported as nobody's
		}
		if !isNothing(ownName.of(row)) {
			team = ownName.of(row)
		}
		for _, name := range people {
			cells := slices.Concat(row.Cells, make([]string, names.index-len(row.Cells)), []string{name, team})
			rows = append(rows, table.Row{Source: row.Source, Line: row.Line, Cells: cells})
		}
	}
	s.rows, s.columns = rows, append(s.columns, take(names, teams)...)
	s.hinted["applicant"], s.hinted["team"] = []*column{names}, []*column{teams}
	sh.replaced = append(slices.Concat(sh.replaced, slices.Concat(members...)), ownName)
	return said, nil
}
