package blossom

// wait is an arc of one tree whose slack stands still while another tree lives.
type wait struct {
	arc   arcID
	owner treeID
}

// tree is what must be undone when an alternating tree ends.
type tree struct {
	nodes []nodeID // all that it ever held
	waits []wait   // other trees' arcs into it
	room  int      // the capacity of both lists, as the forest last counted it
}

// forest names the living trees, and reuses the memory of dead ones.
type forest struct {
	slots []int32 // by tree: its index in trees, or -1 once it is gone
	trees []tree
	free  []int32 // indices in trees
	alive int
	// spareRoom is how much longer the lists may grow before long ones are given up.
	spareRoom int
}

// forgetTrees frees the names of the trees, which must all be gone.
func (f *forest) forgetTrees() { f.slots = append(f.slots[:0], 0) }

func (f *forest) isAlive(t treeID) bool { return f.slots[t] >= 0 }

func (f *forest) tree(t treeID) *tree { return &f.trees[f.slots[t]] }

func (f *forest) newTree() treeID {
	slot := int32(len(f.trees))
	if last := len(f.free) - 1; last >= 0 {
		slot, f.free = f.free[last], f.free[:last]
	} else {
		f.trees = append(f.trees, tree{})
	}
	f.slots = append(f.slots, slot)
	f.alive++
	return treeID(len(f.slots) - 1)
}

// remove ends t, and returns its lists, which last until the next new tree.
func (f *forest) remove(t treeID) tree {
	kept := f.tree(t)
	gone := *kept
	*kept = tree{gone.nodes[:0], gone.waits[:0], cap(gone.nodes) + cap(gone.waits)}
	f.spareRoom -= kept.room - gone.room
	const longList = 1024
	// Long lists that lingered in many slots would add up to more than the graph.
	f.alive--
	if f.alive > 0 && kept.room > longList && f.spareRoom < 0 {
		f.spareRoom += kept.room
		*kept = tree{}
	}
	f.free = append(f.free, f.slots[t])
	f.slots[t] = -1
	return gone
}
