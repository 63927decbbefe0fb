package layout

// Cells that hold a number of people: "4", "3-5", "up to 6" or "unlimited".

import (
	"fmt"
	"strings"

	"github.com/gfactor/gfactor/bipartite"
	"github.com/gfactor/gfactor/internal/assign/table"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// The words that may stand before a minimum and before a maximum, as [words] gives them.
const (
	atLeast = "|at least|min|minimum|from|mindestens|mind|ab|au moins|al menos|minimo|desde|"
	atMost  = "|up to|at most|max|maximum|bis|bis zu|hochstens|maximal|jusqu a|au plus|hasta|maximo|"
)

// bounded reads a count that follows one of some phrases, as in "up to 6 students".
func bounded(phrases, cell string) (n int, ok bool) {
	i := strings.IndexAny(cell, "0123456789")
	if i <= 0 || !oneOf(phrases, strings.Join(words(cell[:i]), " ")) {
		return 0, false
	}
	least, n, ok := parseQuota(cell[i:])
	return n, ok && least == noQuota
}

func isQuotaCell(cell string) bool { _, _, ok := parseSize(cell); return ok }

func isMinimum(cell string) bool { _, ok := bounded(atLeast, cell); return ok }

// parseSize is [parseQuota] for a column of maximums, which may also say "up to 6".
func parseSize(cell string) (least, most int, ok bool) {
	most, ok = bounded(atMost, cell)
	if ok {
		return noQuota, most, true
	}
	return parseQuota(cell)
}

// parseQuota reads "4", "3-5", "3 or 4", "4 students" or "unlimited". Only a range has a least.
func parseQuota(cell string) (least, most int, ok bool) {
	if n, ok := whole(cell); ok {
		return noQuota, n, true
	}
	if oneOf("|unlimited|no limit|no max|no maximum|no cap|any|inf|infinity|∞|*|unbegrenzt|beliebig|illimité|ilimitado|sin límite|", cell) {
		return noQuota, bipartite.Unlimited, true
	}
	said := words(cell)
	if n := len(said); n > 1 && traitsOf(said[n-1:])&(ofApplicant|ofSize) != 0 {
		said = said[:n-1]
	}
	if len(said) == 3 && (oneOf("|to|bis|a|", said[1]) || oneOf("|or|oder|ou|o|", said[1]) && follows(said[0], said[2])) {
		said = []string{said[0], said[2]}
	} else if len(said) == 2 && !strings.Contains(fold(cell), "-") && !strings.Contains(cell, "..") {
		return 0, 0, false
	}
	if len(said) == 0 || len(said) > 2 || !text.IsDigits(cell[:1]) || !text.IsDigits(said[0]) || !text.IsDigits(said[len(said)-1]) {
		return 0, 0, false
	}
	least = noQuota
	if len(said) == 2 {
		least, _ = whole(said[0])
	}
	most, ok = whole(said[len(said)-1])
	return least, most, ok
}

// follows reports whether b is the count after a, so that "a or b" is a range.
func follows(a, b string) bool {
	x, _ := whole(a)
	y, _ := whole(b)
	return y == x+1
}

// quota reads a row's minimum and maximum, each of which may be noQuota.
func (r *reader) quota(q quotaColumns, row table.Row, name string) (least, most int) {
	least, most = r.minimum(row, q.min), noQuota
	if cell := q.max.of(row); !isBlankCount(cell) || isNumber(cell) {
		from, to, ok := parseSize(cell)
		if !ok {
			r.notACount(row, q.max)
			return least, bipartite.Unlimited // not noQuota, which would be noted as missing
		}
		least, most = max(least, from), to
	}
	if most != noQuota && least > most && most > 0 {
		r.faults.add(row, "the minimum of %s, %d, is above its maximum, %d", quote(name), least, most)
	}
	return least, most
}

func (r *reader) minimum(row table.Row, c *column) int {
	if n, ok := bounded(atLeast, c.of(row)); ok {
		return n
	}
	if oneOf("|no min|no minimum|", c.of(row)) {
		return 0
	}
	n := r.count(row, c, noQuota)
	if n == bipartite.Unlimited {
		r.notACount(row, c)
		return noQuota
	}
	return n
}

// count reads a whole number from a column that may be nil, or a cell that may be empty.
func (r *reader) count(row table.Row, c *column, otherwise int) int {
	cell := c.of(row)
	if least, n, ok := parseQuota(cell); ok && least == noQuota {
		return n
	}
	if !isBlankCount(cell) {
		r.notACount(row, c)
	}
	return otherwise
}

// isBlankCount reports whether a cell gives no count on purpose. #N/A is a lookup that failed.
func isBlankCount(cell string) bool { return isNothing(cell) && !strings.HasPrefix(cell, "#") }

func (r *reader) notACount(row table.Row, c *column) {
	cell, advice := c.of(row), ""
	if mayBeThousands(cell) {
		advice = "; write it without a point or comma"
	}
	r.faults.addOnce(row, "count "+cell, func() string { return fmt.Sprintf("%s under %v is not a whole number%s", quote(cell), c, advice) })
}
