package layout

// Matrices with a row for each post and a column for each applicant.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// sideOfPosts returns an early column that names each of several known posts once.
func (r *reader) sideOfPosts(s *sheet) *column {
	return first(s.free(func(c *column) bool {
		return c.index < 3 && c.distinct() == len(c.cells) && c.filled == len(s.rows) && c.share(r.catalogue.isPost) >= 0.6 && (c.index == 0 || !c.mostly(isNumber))
	}))
}

// asTransposed looks for posts down the side, and an applicant in each further column.
func (r *reader) asTransposed(s *sheet) *shape {
	side := cmp.Or(first(s.hinted["post"]), r.sideOfPosts(s))
	if side == nil && (!r.catalogue.fixed() || r.opts.Layout == Transposed) {
		side = s.corner()
	}
	if side == nil || s.header.Line == 0 && r.opts.Layout == "" && r.namesPosts(side.cells) < fair {
		return nil
	}
	block := r.valueBlock(s, side.index+1, true)
	if given := s.hinted["applicant"]; given != nil {
		block = given
	}
	if len(block) == 0 || r.opts.Layout == "" && (side.distinct() < len(side.cells) || len(s.hinted["rank"])+len(s.hinted["score"])+len(s.hinted["choices"]) > 0) {
		return nil
	}
	sh := &shape{layout: Transposed, columns: take(append([]*column{side}, block...)...)}
	across, down := rankedWays(s, block)
	aboutRows := s.free(func(c *column) bool { return aboutPerson(c) && !r.holdsValues(c) || c.has(ofChoice|ofRank|ofScore) })
	sh.support = r.namesPosts(side.cells) - fair.when(across && !down) + strong.when(down && !across && side.heading == "") +
		strong.when(s.cornerSays() == Transposed) - strong.when(s.cornerSays() == Matrix) - grave.when(len(aboutRows) > 0) -
		fair.when(aboutPerson(side) && !r.catalogue.fixed())
	if r.opts.Layout == "" && !slices.ContainsFunc(block, func(c *column) bool { return !c.has(ofMin | ofMax | ofSize | ofSections) }) {
		sh.question = s.postsAsChoices()
	}
	return sh
}

func (s *sheet) postsAsChoices() error {
	return s.errorf("this looks like a table of posts: name the table of choices first, and this one after --posts")
}

// transpose turns a table so that it has a row for each applicant.
func (r *reader) transpose(s *sheet, found *shape) (*sheet, *shape, error) {
	if err := input.Check("unpacked", 16*int64(len(s.rows))*int64(len(found.columns)), r.opts.Limits.OrDefault().Unpacked); err != nil {
		return nil, nil, input.InFile(s.source, err)
	}
	turned := &sheet{source: s.source, notes: s.notes, hinted: map[string][]*column{}}
	if rest := s.unused(); rest != "" {
		turned.notes = append(turned.notes, s.source+":"+rest[1:])
	}
	for i, c := range found.columns {
		row := table.Row{Source: s.source, Line: s.header.Line, Cells: []string{c.heading}}
		if s.header.Line == 0 {
			row.Line, row.Cells[0] = s.rows[0].Line, fmt.Sprint("Applicant ", i)
		}
		for _, old := range s.rows {
			row.Cells = append(row.Cells, c.of(old))
		}
		turned.rows = append(turned.rows, row)
	}
	turned.header, turned.rows = turned.rows[0], turned.rows[1:]
	turned.header.Cells[0] = "Applicant"
	if err := turned.index(); err != nil {
		return nil, nil, err
	}
	sh := &shape{layout: Transposed, columns: take(turned.columns[1:]...), lines: []int{s.header.Line}, values: found.values}
	for i, c := range sh.columns {
		sh.labels, sh.lines = append(sh.labels, c.heading), append(sh.lines, s.rows[i].Line)
	}
	return turned, sh, nil
}
