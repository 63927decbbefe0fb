// Package worklist holds a set of indices that is listed and emptied at the cost of
// its members, not of their range.
package worklist

// List is a set of indices, in the order in which they were added. The zero value is empty.
type List[Index ~int32] struct {
	members []Index
	has     []bool // by index
}

// Add puts i, which is not negative, on the list unless it is there.
func (l *List[Index]) Add(i Index) {
	if int(i) >= len(l.has) {
		l.has = append(l.has, make([]bool, int(i)+1-len(l.has))...)
	}
	if !l.has[i] {
		l.has[i], l.members = true, append(l.members, i)
	}
}

// Has reports whether i is on the list.
func (l *List[Index]) Has(i Index) bool { return int(i) < len(l.has) && l.has[i] }

// Len returns the number of members.
func (l *List[Index]) Len() int { return len(l.members) }

// Members returns the members so far. The caller may reorder them.
func (l *List[Index]) Members() []Index { return l.members }

// Keep drops the members that are not wanted.
func (l *List[Index]) Keep(wanted func(Index) bool) {
	kept := l.members[:0]
	for _, i := range l.members {
		l.has[i] = wanted(i)
		if l.has[i] {
			kept = append(kept, i)
		}
	}
	l.members = kept
}

// Clear drops all members.
func (l *List[Index]) Clear() {
	for _, i := range l.members {
		l.has[i] = false
	}
	l.members = l.members[:0]
}
