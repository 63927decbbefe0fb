package layout

// Telling the sheets of a workbook apart by what they hold.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// mostSheets is how many sheets are compared with each other.
const mostSheets = 50

func sheetNames(sheets []table.Sheet) string {
	var names []string
	for _, s := range sheets {
		names = append(names, quote(s.Name))
	}
	return text.List(names, 12)
}

func visible(book []table.Sheet) []table.Sheet {
	return slices.DeleteFunc(slices.Clone(book), func(s table.Sheet) bool { return s.Hidden || len(s.Rows) == 0 })
}

func without(book, taken []table.Sheet) []table.Sheet {
	return slices.DeleteFunc(slices.Clone(book), func(s table.Sheet) bool {
		return slices.ContainsFunc(taken, func(t table.Sheet) bool { return t.Source == s.Source })
	})
}

// namedSheets returns the sheets that a flag names.
func namedSheets(file string, book []table.Sheet, k kind, names []string) (found []table.Sheet, err error) {
	for _, name := range names {
		i := slices.IndexFunc(book, func(s table.Sheet) bool { return fold(s.Name) == fold(name) })
		switch {
		case i >= 0:
			found = append(found, book[i])
		case len(book) == 0 || book[0].Name == "":
			return nil, usagef("%s: %s is not a workbook", k.flag("sheet"), text.Printable(file))
		default:
			return nil, input.InFile(file, fmt.Errorf("%s: there is no sheet %s; there are %s", k.flag("sheet"), quote(name), sheetNames(book)))
		}
	}
	return found, nil
}

// stack reads sheets with the same headings as one table.
func stack(parts []table.Sheet, k kind, hints Hints, isData func([]table.Row) (bool, error)) (*sheet, error) {
	if len(parts) == 1 {
		return newSheet(parts[0], k, hints, isData)
	}
	all := &sheet{}
	var sources []string
	for i, part := range parts {
		s, err := newSheet(part, k, Hints{HeaderRow: hints.HeaderRow}, isData)
		if err != nil {
			return nil, err
		}
		if i == 0 {
			all.header = s.header
		} else if !slices.EqualFunc(s.header.Cells, all.header.Cells, func(a, b string) bool { return fold(a) == fold(b) }) {
			return nil, s.errorf("the headings differ from those of %s", parts[0].Source)
		}
		all.rows, all.notes, sources = append(all.rows, s.rows...), append(all.notes, s.notes...), append(sources, s.source)
	}
	all.source = strings.Join(sources, ", ")
	if err := all.index(); err != nil {
		return nil, err
	}
	return all, all.applyHints(k, hints.Columns)
}

// quotaLike returns the sheet as one of posts or groups, if its headings say so: they
// name a quota or only posts, and neither applicants nor their choices.
func quotaLike(raw table.Sheet) *sheet {
	s, err := newSheet(upright(raw), postsKind, Hints{}, quotasStart)
	if err != nil {
		return nil
	}
	some := func(test func(*column) bool) bool { return slices.ContainsFunc(s.columns, test) }
	hasQuota := some(func(c *column) bool { return c.has(ofMin|ofMax|ofSize) && aboutSize(c) && c.mostly(isQuotaCell) })
	hasPeople := some(func(c *column) bool {
		return c.has(ofApplicant|ofAccount) && !c.has(ofMin|ofMax|ofSize|ofAmount|ofHost) && !c.mostly(isQuotaCell) || c.has(ofChoice) && (c.sure ||
			strings.HasSuffix(c.heading, "]"))
	})
	namesPosts := s.corner().has(ofPost) && !some(func(c *column) bool {
		return (c.traits == 0 || c.has(ofChoice|ofScore) && !c.has(ofPost)) && c.mostly(isNumber)
	})
	if hasPeople || !hasQuota && !namesPosts {
		return nil
	}
	return s
}

// sortQuotaSheets splits the sheets that look like quotas into posts and groups. Groups
// are those that another sheet refers to, or that are headed by a lecturer or a room
// while another is not.
func sortQuotaSheets(book []table.Sheet) (posts, groups []table.Sheet) {
	var raws []table.Sheet
	var sheets []*sheet
	for _, raw := range visible(book) {
		if s := quotaLike(raw); s != nil && len(sheets) < mostSheets {
			raws, sheets = append(raws, raw), append(sheets, s)
		}
	}
	hosts := func(s *sheet) bool {
		c := s.corner()
		return c.has(ofHost|ofGroup) && !c.has(ofPost)
	}
	for i, s := range sheets {
		if slices.ContainsFunc(sheets, func(other *sheet) bool {
			return other != s && !hosts(other) && (other.linkTo(s) != nil && s.linkTo(other) == nil || hosts(s) && (other.linkTo(s) != nil || s.listsPosts()))
		}) {
			groups = append(groups, raws[i])
		} else if !hosts(s) || !slices.ContainsFunc(sheets, func(other *sheet) bool { return !hosts(other) }) {
			posts = append(posts, raws[i])
		}
	}
	return posts, groups
}

// namedElsewhere returns the sheets that are posts whatever their headings: a name and
// one or two counts in each row, where another sheet has some of the names as choices.
func namedElsewhere(book []table.Sheet) (posts []table.Sheet) {
	book = book[:min(len(book), mostSheets)]
	for i, raw := range book {
		s, err := newSheet(raw, postsKind, Hints{}, quotasStart)
		if err != nil || len(s.columns) < 2 || len(s.columns) > 3 || s.columns[0].mostly(isNumber) ||
			slices.ContainsFunc(s.columns[1:], func(c *column) bool { return c.filled < len(s.rows) || c.share(isQuotaCell) < 1 }) {
			continue
		}
		names := newIndex(s.columns[0].cells...)
		chooses := func(row table.Row) bool {
			return slices.ContainsFunc(row.Cells[1:], func(cell string) bool { return names.find(cell) >= 0 })
		}
		if slices.ContainsFunc(slices.Delete(slices.Clone(book), i, i+1), func(other table.Sheet) bool {
			return slices.ContainsFunc(other.Rows[:min(len(other.Rows), bodySample)], chooses)
		}) {
			posts = append(posts, raw)
		}
	}
	return posts
}

func (s *sheet) listsPosts() bool {
	return slices.ContainsFunc(s.columns, func(c *column) bool { return c.has(ofPost) && !c.has(ofMin|ofMax|ofSize) })
}

// findQuotaSheets returns the tables of posts and groups, from their own files or from
// the workbook of choices, and the sheets of that workbook that are left.
func (r *reader) findQuotaSheets(file string, book []table.Sheet) (posts *sheet, groups []*sheet, rest []table.Sheet, err error) {
	files, home := r.files, book
	if files.Posts != "" {
		file = files.Posts
		home, err = r.open(file)
		if err != nil {
			return nil, nil, nil, err
		}
	} else if choices, err := namedSheets(file, book, choicesKind, r.opts.Choices.Sheets); err == nil {
		home = without(book, choices)
	}
	var postSheets, groupSheets []table.Sheet
	if files.Posts != "" && len(visible(home)) == 1 {
		postSheets = visible(home)
	} else if files.Posts != "" || len(visible(book)) > 1 {
		postSheets, groupSheets = sortQuotaSheets(home)
		if len(postSheets) == 0 {
			postSheets = namedElsewhere(visible(home))
		}
	}
	for _, named := range []struct {
		sheets *[]table.Sheet
		kind   kind
		names  []string
	}{{&postSheets, postsKind, r.opts.Posts.Sheets}, {&groupSheets, groupsKind, r.opts.Groups.Sheets}} {
		if len(named.names) == 1 && fold(named.names[0]) == "none" || named.kind == groupsKind && len(files.Groups) > 0 {
			*named.sheets = nil
		} else if len(named.names) > 0 {
			*named.sheets, err = namedSheets(file, home, named.kind, named.names)
			if err != nil {
				return nil, nil, nil, err
			}
		}
	}
	if len(r.opts.Posts.Sheets) == 0 {
		postSheets = without(postSheets, groupSheets)
		if len(postSheets) > 1 || len(postSheets) == 0 && files.Posts != "" {
			if len(postSheets) == 0 {
				postSheets = visible(home)
			}
			return nil, nil, nil, input.InFile(file, fmt.Errorf("it is not clear which of the sheets %s holds the posts: name it with --posts-sheet", sheetNames(postSheets)))
		}
	}
	groupSheets = without(groupSheets, postSheets)
	rest = without(book, slices.Concat(postSheets, groupSheets))
	if len(postSheets) == 1 && len(r.opts.Posts.Columns) == 0 {
		postSheets[0] = upright(postSheets[0])
	}
	if len(postSheets) > 0 {
		posts, err = stack(postSheets, postsKind, r.opts.Posts, quotasStart)
		if err != nil {
			return nil, nil, nil, err
		}
	}
	groups, err = r.groupTables(files.Groups, groupSheets)
	return posts, groups, rest, err
}

func (r *reader) groupTables(files []string, raws []table.Sheet) (tables []*sheet, err error) {
	for _, f := range files {
		book, err := r.open(f)
		if err != nil {
			return nil, err
		}
		found := visible(book)
		if len(r.opts.Groups.Sheets) > 0 {
			found, err = namedSheets(f, book, groupsKind, r.opts.Groups.Sheets)
		} else if len(found) != 1 {
			_, found = sortQuotaSheets(book)
			if len(found) == 0 {
				err = input.InFile(f, fmt.Errorf("it is not clear which of the sheets %s holds the groups: name it with --groups-sheet", sheetNames(book)))
			}
		}
		if err != nil {
			return nil, err
		}
		raws = append(raws, found...)
	}
	for _, raw := range raws {
		s, err := newSheet(raw, groupsKind, r.opts.Groups, quotasStart)
		if err != nil {
			return nil, err
		}
		tables = append(tables, s)
	}
	return tables, nil
}

// findChoices returns the one sheet that holds choices, in its best reading.
func (r *reader) findChoices(file string, book []table.Sheet) (*reading, error) {
	try := func(parts ...table.Sheet) (*reading, error) {
		s, err := stack(parts, choicesKind, r.opts.Choices, r.catalogue.choicesStart)
		if err != nil {
			return nil, err
		}
		if err := r.prepare(s); err != nil {
			return nil, err
		}
		return r.bestReading(s)
	}
	if names := r.opts.Choices.Sheets; len(names) > 0 {
		parts, err := namedSheets(file, book, choicesKind, names)
		if err != nil {
			return nil, err
		}
		return try(parts...)
	}
	candidates := visible(book)
	if len(candidates) == 0 {
		return nil, input.InFile(file, errors.New("found no sheet with choices: name it with --sheet"))
	}
	chosen := []table.Sheet{slices.MaxFunc(candidates, func(a, b table.Sheet) int { return len(a.Rows) - len(b.Rows) })}
	if len(candidates) > 1 {
		holding := slices.DeleteFunc(slices.Clone(candidates), func(raw table.Sheet) bool {
			rd, err := try(raw)
			return err != nil && !errors.Is(err, errTwoReadings) || err == nil && (rd.shape.doubtful || rd.isSenseless())
		})
		if len(holding) > 1 {
			return nil, input.InFile(file, fmt.Errorf("the sheets %s all hold choices: name one with --sheet, or repeat --sheet to read several", sheetNames(holding)))
		} else if len(holding) == 1 {
			chosen = holding
		}
		r.unread = without(candidates, chosen)
		r.Notes.Notef("%s: not read: %s (--sheet, --posts-sheet and --groups-sheet overrule)", file, sheetNames(r.unread))
	}
	return try(chosen...)
}
