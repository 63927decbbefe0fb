package flow

// heap is a binary min-heap of tentative distances. Outdated entries stay in it,
// and are skipped when they surface.
type heap []entry

type entry struct {
	distance int64
	node     Node
}

func (h *heap) push(e entry) {
	s := append(*h, e)
	i := len(s) - 1
	for i > 0 && s[(i-1)/2].distance > e.distance {
		s[i] = s[(i-1)/2]
		i = (i - 1) / 2
	}
	s[i], *h = e, s
}

func (h *heap) pop() entry {
	s := *h
	top, e := s[0], s[len(s)-1]
	*h = s[:len(s)-1]
	i := 0
	for child := 1; child < len(s)-1; child = 2*i + 1 {
		if s[child+1].distance < s[child].distance {
			child++
		}
		if s[child].distance >= e.distance {
			break
		}
		s[i], i = s[child], child
	}
	s[i] = e
	return top
}
