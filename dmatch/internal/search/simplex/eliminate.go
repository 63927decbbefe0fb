package simplex

import "math"

// This file factors a basis. Most of a near-network basis peels off as column
// and row singletons, in linear time. What is left, the nucleus, is eliminated
// by Markowitz's rule with threshold pivoting (Suhl and Suhl, 1990), at a cost
// that grows with its fill. Lines that get no pivot are dependent.

const (
	pivotShare  = 0.1  // a pivot is at least this share of its column's largest entry
	leastPivot  = 1e-9 // a column without such an entry is dependent
	searchLines = 4    // how many lines are searched for a pivot once one is known
)

// eliminator orders the pivots of a matrix that need be neither square nor regular.
type eliminator struct {
	cols, rows   lines   // the matrix; the caller fills cols
	rowAt, colAt []int32 // by position
	pivots       []float64
	rowPos       []int32 // by row: its position, or -1
	colPos       []int32 // by column, likewise
	lower, upper lines   // by position: L's column, by row; U's row, by column

	rowCount, colCount []int32
	stack              []int32

	// The nucleus: values by column and the pattern by row, carved from arenas.
	liveCols           [][]Entry
	liveRows           [][]int32
	entryArena         []Entry
	indexArena         []int32
	rowQueue, colQueue buckets
	multiplier         []float64 // by row: its entry in the current column of L
	seen               []int32   // by row: the stamp of the last column to hold it
	ops                int64
}

func (e *eliminator) run(rows int) {
	cols := e.cols.count()
	e.rows.transpose(&e.cols, rows)
	e.rowAt, e.colAt, e.pivots = e.rowAt[:0], e.colAt[:0], e.pivots[:0]
	e.rowPos, e.colPos = filled(e.rowPos, rows, -1), filled(e.colPos, cols, -1)
	e.rowCount, e.colCount = resized(e.rowCount, rows), resized(e.colCount, cols)
	e.lower.reset()
	e.upper.reset()
	e.ops = int64(12*len(e.cols.entries) + 30*rows)
	e.peelColumns()
	e.peelRows()
	if len(e.pivots) < min(rows, cols) {
		e.eliminateNucleus()
	}
}

// record ends the pivot whose entries of L and U have been added.
func (e *eliminator) record(row, col int32, pivot float64) {
	e.rowPos[row], e.colPos[col] = int32(len(e.pivots)), int32(len(e.pivots))
	e.rowAt, e.colAt, e.pivots = append(e.rowAt, row), append(e.colAt, col), append(e.pivots, pivot)
	e.lower.endLine()
	e.upper.endLine()
}

// firstOpen returns the first entry of a line that has no position yet.
func firstOpen(line []Entry, pos []int32) Entry {
	for _, a := range line {
		if pos[a.Index] < 0 {
			return a
		}
	}
	return Entry{}
}

// singletons sets the lines' counts, and returns those of one entry and no position.
func (e *eliminator) singletons(l *lines, count, pos []int32) []int32 {
	queue := e.stack[:0]
	for i := range count {
		count[i] = l.start[i+1] - l.start[i]
		if count[i] == 1 && pos[i] < 0 {
			queue = append(queue, int32(i))
		}
	}
	return queue
}

func (e *eliminator) peelColumns() {
	count, queue := e.colCount, e.singletons(&e.cols, e.colCount, e.colPos)
	for i := 0; i < len(queue); i++ {
		c := queue[i]
		pivot := firstOpen(e.cols.line(c), e.rowPos)
		if math.Abs(pivot.Value) < leastPivot {
			continue
		}
		for _, a := range e.rows.line(pivot.Index) {
			if a.Index != c {
				e.upper.add(a.Index, a.Value)
				count[a.Index]--
				if count[a.Index] == 1 {
					queue = append(queue, a.Index)
				}
			}
		}
		e.record(pivot.Index, c, pivot.Value)
	}
	e.stack = queue
}

func (e *eliminator) peelRows() {
	count, queue := e.rowCount, e.singletons(&e.rows, e.rowCount, e.rowPos)
	for i := 0; i < len(queue); i++ {
		r := queue[i]
		pivot := firstOpen(e.rows.line(r), e.colPos)
		if math.Abs(pivot.Value) < leastPivot {
			continue
		}
		for _, a := range e.cols.line(pivot.Index) {
			if a.Index != r && e.rowPos[a.Index] < 0 {
				e.lower.add(a.Index, a.Value/pivot.Value)
				count[a.Index]--
				if count[a.Index] == 1 {
					queue = append(queue, a.Index)
				}
			}
		}
		e.record(r, pivot.Index, pivot.Value)
	}
	e.stack = queue
}

// carve returns an empty slice with room for n elements from an arena.
func carve[T any](arena *[]T, n int) []T {
	if len(*arena)+n > cap(*arena) {
		*arena = make([]T, 0, 2*cap(*arena)+n+256)
	}
	at := len(*arena)
	*arena = (*arena)[:at+n]
	return (*arena)[at : at : at+n]
}

// push appends to a slice that was carved from arena.
func push[T any](arena *[]T, s []T, value T) []T {
	if len(s) == cap(s) {
		s = append(carve(arena, 2*len(s)+2), s...)
	}
	return append(s, value)
}

func (e *eliminator) loadNucleus() {
	rows, cols := len(e.rowPos), len(e.colPos)
	e.liveRows, e.liveCols = resized(e.liveRows, rows), resized(e.liveCols, cols)
	e.entryArena, e.indexArena = e.entryArena[:0], e.indexArena[:0]
	e.multiplier, e.seen = zeroed(e.multiplier, rows), zeroed(e.seen, rows)
	e.rowQueue.reset(rows)
	e.colQueue.reset(cols)
	for r, at := range e.rowPos {
		if at < 0 {
			e.liveRows[r] = carve(&e.indexArena, int(e.rowCount[r])+3)
			e.rowQueue.insert(int32(r), int(e.rowCount[r]))
		}
	}
	for c, at := range e.colPos {
		if at >= 0 {
			continue
		}
		col := carve(&e.entryArena, int(e.colCount[c])+3)
		for _, a := range e.cols.line(int32(c)) {
			if e.rowPos[a.Index] < 0 {
				col = append(col, a)
				e.liveRows[a.Index] = append(e.liveRows[a.Index], int32(c))
			}
		}
		e.liveCols[c] = col
		e.colQueue.insert(int32(c), len(col))
	}
}

func (e *eliminator) eliminateNucleus() {
	e.loadNucleus()
	for stamp := int32(1); ; {
		row, col := e.choosePivot()
		if row < 0 {
			return
		}
		e.rowQueue.remove(row)
		e.colQueue.remove(col)
		pivot := takeEntry(&e.liveCols[col], row)
		first := len(e.lower.entries)
		for _, a := range e.liveCols[col] {
			e.multiplier[a.Index] = a.Value / pivot
			e.lower.add(a.Index, a.Value/pivot)
			takeIndex(&e.liveRows[a.Index], col)
		}
		below := e.lower.entries[first:]
		for _, c := range e.liveRows[row] {
			if c != col {
				e.updateColumn(c, row, below, stamp)
				stamp++
			}
		}
		for _, a := range below {
			e.multiplier[a.Index] = 0
			e.rowQueue.move(a.Index, len(e.liveRows[a.Index]))
		}
		e.record(row, col, pivot)
		e.ops += pivotWork
	}
}

// updateColumn eliminates the pivot row's entry from column c.
func (e *eliminator) updateColumn(c, row int32, below []Entry, stamp int32) {
	u := takeEntry(&e.liveCols[c], row)
	col := e.liveCols[c]
	if math.Abs(u) > tiny {
		e.upper.add(c, u)
		for i, a := range col {
			col[i].Value -= float64(u * e.multiplier[a.Index])
			e.seen[a.Index] = stamp
		}
		for _, a := range below {
			if e.seen[a.Index] != stamp {
				col = push(&e.entryArena, col, Entry{a.Index, -u * a.Value})
				e.liveRows[a.Index] = push(&e.indexArena, e.liveRows[a.Index], c)
			}
		}
	}
	e.liveCols[c] = col
	e.colQueue.move(c, len(col))
	e.ops += int64(columnWork + copyWork*len(col) + copyWork*len(below))
}

// choosePivot returns a stable entry that makes little fill, or -1, -1.
func (e *eliminator) choosePivot() (row, col int32) {
	row, col = -1, -1
	best, searched := math.MaxInt, 0
	consider := func(c, only int32) {
		line, largest := e.liveCols[c], 0.0
		for _, a := range line {
			if v := math.Abs(a.Value); v > largest {
				largest = v
			}
		}
		for _, a := range line {
			if v := math.Abs(a.Value); (only < 0 || a.Index == only) && v >= pivotShare*largest && v >= leastPivot {
				if fill := (len(line) - 1) * (len(e.liveRows[a.Index]) - 1); fill < best {
					row, col, best = a.Index, c, fill
				}
			}
		}
	}
	for count := 1; count <= maxBucket; count++ {
		for c := e.colQueue.first[count]; c >= 0; c = e.colQueue.next[c] {
			consider(c, -1)
			searched++
			if row >= 0 && (searched >= searchLines || best <= (count-1)*(count-1)) {
				return row, col
			}
		}
		for r := e.rowQueue.first[count]; r >= 0; r = e.rowQueue.next[r] {
			for _, c := range e.liveRows[r] {
				consider(c, r)
			}
			searched++
			if row >= 0 && (searched >= searchLines || best <= count*(count-1)) {
				return row, col
			}
		}
	}
	return row, col
}

func takeEntry(line *[]Entry, index int32) float64 {
	s, i := *line, 0
	for s[i].Index != index {
		i++
	}
	value := s[i].Value
	s[i], *line = s[len(s)-1], s[:len(s)-1]
	return value
}

func takeIndex(line *[]int32, index int32) {
	s, i := *line, 0
	for s[i] != index {
		i++
	}
	s[i], *line = s[len(s)-1], s[:len(s)-1]
}

// export makes f the factors of a square matrix in which every line got a pivot,
// with room for updates.
func (e *eliminator) export(f *factor) {
	n := len(e.pivots)
	f.base, f.room, f.dense = n, max(leastRoom, n/roomDivisor), false
	f.inverse = resized(f.inverse, n)
	f.hasL = zeroed(f.hasL, (n+63)>>6)
	for at, pivot := range e.pivots {
		f.inverse[at] = 1 / pivot
		if e.lower.start[at] < e.lower.start[at+1] {
			f.hasL[at>>6] |= 1 << (at & 63)
		}
	}
	e.lower.renumber(e.rowPos)
	e.upper.renumber(e.colPos)
	f.lCols, e.lower = e.lower, f.lCols
	f.uRows, e.upper = e.upper, f.uRows
	f.lRows.transpose(&f.lCols, n)
	f.uCols.transpose(&f.uRows, n)
	f.etas.reset()
	f.uLinks.reset(n + f.room)
	f.etaLinks.reset(n + f.room)
	f.x, f.nonzero = zeroed(f.x, n+f.room), zeroed(f.nonzero, (n+f.room+63)>>6)
	f.ops += e.ops
}

func (l *lines) renumber(to []int32) {
	for i, e := range l.entries {
		l.entries[i].Index = to[e.Index]
	}
}
