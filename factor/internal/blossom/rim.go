package blossom

import "math/bits"

// leastRim is the capacity of the smallest rims. The others have it times a power of two.
const leastRim = 4

// rimPool holds the memory of rims that are no longer in use, so that blossoms can
// come and go without allocating.
type rimPool struct {
	free  [32][][]nodeID // by the bit length of the capacity
	fresh []nodeID       // most blossoms are small, and their rims share an allocation
}

// take returns an empty rim of the given capacity.
func (p *rimPool) take(capacity int) []nodeID {
	const rimsAtOnce = 64
	free := &p.free[bits.Len(uint(capacity))]
	if last := len(*free) - 1; last >= 0 {
		rim := (*free)[last]
		*free = (*free)[:last]
		return rim
	}
	if capacity > leastRim {
		return make([]nodeID, 0, capacity)
	}
	if len(p.fresh) == 0 {
		p.fresh = make([]nodeID, leastRim*rimsAtOnce)
	}
	rim := p.fresh[:0:leastRim]
	p.fresh = p.fresh[leastRim:]
	return rim
}

func (p *rimPool) give(rim []nodeID) {
	if cap(rim) > 0 {
		free := &p.free[bits.Len(uint(cap(rim)))]
		*free = append(*free, rim[:0])
	}
}

func (e *engine) joinRim(b *blossom, v nodeID) {
	if len(b.rim) == cap(b.rim) {
		e.growRim(b)
	}
	e.members[v].place = int32(len(b.rim))
	b.rim = append(b.rim, v)
}

func (e *engine) growRim(b *blossom) {
	longer := append(e.rims.take(max(leastRim, 2*cap(b.rim))), b.rim...)
	e.rims.give(b.rim)
	b.rim = longer
}

func (e *engine) leaveRim(b *blossom, v nodeID) {
	place, last := e.members[v].place, b.rim[len(b.rim)-1]
	b.rim[place], e.members[last].place = last, place
	b.rim, e.members[v].place = b.rim[:len(b.rim)-1], -1
}

// dropRim empties a rim, which keeps its memory only if that is little.
func (e *engine) dropRim(b *blossom) {
	b.rim = b.rim[:0]
	if cap(b.rim) > leastRim {
		e.rims.give(b.rim)
		b.rim = nil
	}
}
