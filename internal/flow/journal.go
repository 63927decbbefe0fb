package flow

import "slices"

// journal holds the former values of all that has changed since Begin.
type journal struct {
	recording bool
	oldBound  int64
	oldNodes  []oldNode
	oldRooms  []oldRoom
	oldLos    []oldLo
}

type oldNode struct {
	at Node
	node
}

type oldRoom struct {
	at   halfID
	room [2]int32
}

type oldLo struct {
	at ArcID
	lo int32
}

// Begin starts a trial that Rollback can take back. The flow must be optimal.
// Beginning again accepts the changes so far.
func (n *Network) Begin() {
	n.journal = journal{true, n.bound, n.oldNodes[:0], n.oldRooms[:0], n.oldLos[:0]}
}

// Rollback restores the bounds, flow and prices as they were at Begin, in time
// proportional to the changes, and begins anew.
func (n *Network) Rollback() {
	n.recording = false
	for _, old := range slices.Backward(n.oldNodes) {
		n.nodes[old.at] = old.node
	}
	for _, old := range slices.Backward(n.oldRooms) {
		n.setRoom(old.at, old.room)
	}
	for _, old := range slices.Backward(n.oldLos) {
		n.lo[old.at] = old.lo
	}
	n.bound, n.uneven = n.oldBound, n.uneven[:0]
	n.Begin()
}
