package strong_test

import (
	"math/rand/v2"
	"testing"

	"github.com/gfactor/gfactor/internal/algo/strong"
)

func TestComponentsAgreeWithTheTransitiveClosure(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		n := 1 + rng.IntN(12)
		start, heads, reach := []int32{0}, []int32{}, make([]uint, n)
		for v := range n {
			reach[v] = 1 << v
			for range rng.IntN(4) {
				head := rng.IntN(n)
				heads, reach[v] = append(heads, int32(head)), reach[v]|1<<head
			}
			start = append(start, int32(len(heads)))
		}
		for via := range n {
			for v := range n {
				reach[v] |= reach[via] * (reach[v] >> via & 1)
			}
		}
		component, count := strong.Components(start, heads)
		for i := range n * n {
			u, v := i/n, i%n
			forth, back := reach[u]>>v&1 == 1, reach[v]>>u&1 == 1
			if (forth && back) != (component[u] == component[v]) || (forth && component[u] < component[v]) || component[u] >= count {
				t.Fatalf("%v, %v gives %v", start, heads, component)
			}
		}
	}
}
