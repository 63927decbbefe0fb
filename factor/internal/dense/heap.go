package dense

// deferred is work that can wait: the rest of a row, or the children of a node.
type deferred struct {
	due   float64 // the work can find nothing below this
	index int
}

// dueHeap is a binary heap with the earliest work first.
type dueHeap []deferred

func (h *dueHeap) push(d deferred) {
	work := append(*h, d)
	i := len(work) - 1
	for ; i > 0 && work[(i-1)/2].due > d.due; i = (i - 1) / 2 {
		work[i] = work[(i-1)/2]
	}
	work[i], *h = d, work
}

func (h *dueHeap) pop() deferred {
	work, n := *h, len(*h)-1
	first := work[0]
	if *h = work[:n]; n > 0 {
		h.replaceFirst(work[n])
	}
	return first
}

// replaceFirst is pop and then push.
func (h *dueHeap) replaceFirst(d deferred) {
	work, i := *h, 0
	for child := 1; child < len(work); child = 2*i + 1 {
		if child+1 < len(work) && work[child+1].due < work[child].due {
			child++
		}
		if work[child].due >= d.due {
			break
		}
		work[i], i = work[child], child
	}
	work[i] = d
}
