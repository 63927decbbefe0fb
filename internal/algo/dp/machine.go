package dp

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/gfactor/gfactor/internal/algo/elimination"
)

// machine runs steps on one core. Its stack of tables lies in one arena: a result
// is made above its operands and then moved down over them.
type machine struct {
	*Plan
	merger
	kernel
	saved    []byte // shared by all machines, each of which writes its own saves
	nextSave int

	arena operand
	stack []frame // one more than the tables: the last says where the next would begin
	open  shape   // the axes of all tables on the stack

	strides      []int
	sumsA, sumsB []int32
	lone         [2]int64 // the table of a column
	loneTags     [2]uint64
}

// frame says where a table's entries and axes begin.
type frame struct{ entries, axes int }

// table is a table that is not on a stack, or a view of one that is.
type table struct {
	operand
	shape shape
}

// savePadding lets every tag be written and read as a whole word.
const savePadding = 8

func newMachine(ctx context.Context, p *Plan, saved []byte) *machine {
	m := &machine{Plan: p, merger: merger{rows: p.instance.rows}, saved: saved, stack: []frame{{}}}
	m.meter = elimination.NewMeter(ctx, elimination.Unlimited)
	m.arena.entries = make([]int64, int(p.layout.arena))
	if p.layout.tagBits == 0 {
		m.arena.tags = make([]uint64, int(p.layout.arena))
	}
	return m
}

func (o operand) slice(from, to int) operand {
	o.entries = o.entries[from:to]
	if o.tags != nil {
		o.tags = o.tags[from:to]
	}
	return o
}

// peek returns the table that lies depth below the top.
func (m *machine) peek(depth int) table {
	from, to := m.stack[len(m.stack)-2-depth], m.stack[len(m.stack)-1-depth]
	return table{m.arena.slice(from.entries, to.entries), m.open[from.axes:to.axes]}
}

// replace pops so many tables, and pushes a copy of t.
func (m *machine) replace(tables int, t table) {
	m.stack = m.stack[:len(m.stack)-tables]
	at := m.stack[len(m.stack)-1]
	to := m.arena.slice(at.entries, at.entries+len(t.entries))
	copy(to.entries, t.entries)
	copy(to.tags, t.tags)
	m.open = append(m.open[:at.axes], t.shape...)
	m.stack = append(m.stack, frame{at.entries + len(t.entries), len(m.open)})
}

// pop returns a copy of the top table.
func (m *machine) pop() table {
	t := m.peek(0)
	m.stack = m.stack[:len(m.stack)-1]
	return table{operand{slices.Clone(t.entries), slices.Clone(t.tags)}, slices.Clone(t.shape)}
}

// execute reports whether it got through the steps before the context ended.
func (m *machine) execute(steps []step) bool {
	var entry [1]int64
	var tag [1]uint64
	for _, s := range steps {
		switch s.op {
		case start:
			m.replace(0, table{operand: operand{entry[:], tag[:]}})
		case decide:
			m.decide(s)
		case join:
			m.join(s)
		}
		if !m.meter.Spend(stepWork) {
			return false
		}
	}
	return true
}

func (m *machine) decide(s step) {
	a := m.peek(0)
	m.save(a.operand, s.saveLower)
	bits, marked := m.layout.tagBits, m.marked(s.col)
	m.lone, m.loneTags = [2]int64{0, int64(m.instance.Weights[s.col]) << bits}, [2]uint64{}
	m.loneTags[marked] = 1 << s.shift
	if bits > 0 {
		m.lone[marked] |= 1 << s.shift
	}
	column, forbidden := m.columnShape(m.instance.Uses(s.col))
	stride := m.prepare(a, table{operand{m.lone[:], m.loneTags[:]}, column})
	shared := m.axes
	for turn := range 2 {
		taken := turn ^ 1 ^ marked
		if forbidden[taken] {
			continue
		}
		m.axes = shared
		m.listMoves(a.shape, column, stride, func(x axis) []int32 {
			m.sumsB = append(m.sumsB[:0], x.seen*int32(taken))
			return m.sumsB
		})
		m.multiply(move{b: taken})
	}
	m.replace(1, table{m.c, m.result})
}

func (m *machine) join(s step) {
	a, b := m.peek(1), m.peek(0)
	m.save(a.operand, s.saveLower)
	m.save(b.operand, s.saveUpper)
	for i := range b.tags {
		b.tags[i] <<= s.shift
	}
	if mask := int64(1)<<m.layout.tagBits - 1; mask != 0 {
		for i, entry := range b.entries {
			b.entries[i] = entry&^mask | entry&mask<<s.shift
		}
	}
	if len(b.entries) > len(a.entries) {
		a, b = b, a
	}
	stride := m.prepare(a, b)
	m.listMoves(a.shape, b.shape, stride, func(x axis) []int32 { return x.representatives(&m.sumsB) })
	m.multiply(move{})
	m.replace(2, table{m.c, m.result})
}

// prepare makes an empty result above the stack, and gives the kernel the axes
// that a alone has. It returns the stride in the result of the next axis.
func (m *machine) prepare(a, b table) (stride int) {
	m.merge(a.shape, b.shape)
	m.strides, stride = m.strides[:0], 1
	for _, x := range a.shape {
		m.strides = append(m.strides, stride)
		stride *= int(x.size)
	}
	m.run, m.axes, stride = append(m.run[:0], 0), 0, 1
	for _, i := range m.private {
		size := int(a.shape[i].size)
		if stride*size <= maxRun {
			m.extendRun(size, m.strides[i])
		} else {
			list := m.newList()
			for state := range size {
				*list = append(*list, move{a: state * m.strides[i], c: state * stride})
			}
		}
		stride *= size
	}
	top := m.stack[len(m.stack)-1].entries
	m.a, m.b, m.c = a.operand, b.operand, m.arena.slice(top, top+int(m.result.entries()))
	fill(m.c.entries, impossible)
	clear(m.c.tags)
	return stride
}

func fill(entries []int64, value int64) {
	const seed = 16 // beyond this, copying is faster than storing
	for i := range entries[:min(seed, len(entries))] {
		entries[i] = value
	}
	for done := seed; done < len(entries); done *= 2 {
		copy(entries[done:], entries[:done])
	}
}

// listMoves gives the kernel the axes of b. It takes their sums from a function.
func (m *machine) listMoves(a, b shape, strideC int, sumsOf func(axis) []int32) {
	strideB := 1
	for j, meeting := range m.meetings {
		sumsA, strideA := []int32{0}, 0
		if i := meeting.inA; i >= 0 {
			sumsA, strideA = a[i].representatives(&m.sumsA), m.strides[i]
		}
		list, sumsB := m.newList(), sumsOf(b[j])
		moves := *list
		for stateB, y := range sumsB {
			for stateA, x := range sumsA {
				if state := meeting.result.state(x + y); state >= 0 {
					moves = append(moves, move{stateA * strideA, stateB * strideB, state * strideC})
				}
			}
		}
		*list = moves
		strideB *= len(sumsB)
		strideC *= int(meeting.result.size) // which is 1 if the row is now closed
	}
}

// save writes out the tags of t in so many bytes each, if any, and makes each
// entry's index its new tag.
func (m *machine) save(t operand, size uint8) {
	if size == 0 {
		return
	}
	to := m.saved[m.layout.saves[m.nextSave]:m.layout.saves[m.nextSave+1]]
	m.nextSave++
	for i, tag := range t.tags {
		binary.LittleEndian.PutUint64(to[i*int(size):], tag)
		t.tags[i] = uint64(i)
	}
	if mask := int64(1)<<m.layout.tagBits - 1; mask != 0 {
		for i, entry := range t.entries {
			binary.LittleEndian.PutUint64(to[i*int(size):], uint64(entry&mask))
			t.entries[i] = entry&^mask | int64(i)
		}
	}
}
