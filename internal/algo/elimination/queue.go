package elimination

// queue is a binary heap of vertices whose keys can change.
type queue struct {
	heap  []vertex
	place []int32 // by vertex: its index in heap, or -1
	key   []int64 // by vertex
}

func newQueue(n int) *queue {
	return &queue{heap: make([]vertex, 0, n), place: filled[int32](n, -1), key: make([]int64, n)}
}

// set inserts v, or changes its key.
func (q *queue) set(v vertex, key int64) {
	at := int(q.place[v])
	if at < 0 {
		at, q.heap = len(q.heap), append(q.heap, v)
	}
	q.key[v] = key
	q.settle(v, at)
}

// pop removes a vertex of the least key.
func (q *queue) pop() vertex {
	first, last := q.heap[0], q.heap[len(q.heap)-1]
	q.heap = q.heap[:len(q.heap)-1]
	if first != last {
		q.settle(last, 0)
	}
	q.place[first] = -1
	return first
}

// settle moves a hole up or down from at until v fits in it.
func (q *queue) settle(v vertex, at int) {
	move := func(from int) {
		q.heap[at] = q.heap[from]
		q.place[q.heap[at]], at = int32(at), from
	}
	for at > 0 && q.key[q.heap[(at-1)/2]] > q.key[v] {
		move((at - 1) / 2)
	}
	for child := 2*at + 1; child < len(q.heap); child = 2*at + 1 {
		if child+1 < len(q.heap) && q.key[q.heap[child+1]] < q.key[q.heap[child]] {
			child++
		}
		if q.key[q.heap[child]] >= q.key[v] {
			break
		}
		move(child)
	}
	q.heap[at], q.place[v] = v, int32(at)
}
