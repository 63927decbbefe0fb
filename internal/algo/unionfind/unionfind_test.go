package unionfind

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestForestAgreesWithRelabelling(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 300 {
		n := 1 + rng.Int32N(12)
		f, least := New[int32](int(n)), make([]int32, n)
		for i := range least {
			least[i] = int32(i)
		}
		for range rng.IntN(12) {
			a, b := rng.Int32N(n), rng.Int32N(n)
			f.Union(a, b)
			kept, lost := min(least[a], least[b]), max(least[a], least[b])
			for i := range least {
				if least[i] == lost {
					least[i] = kept
				}
			}
			if i := rng.Int32N(n); f.Find(i) != least[i] {
				t.Fatalf("the root of %d is %d, want %d", i, f.Find(i), least[i])
			}
		}
		if !slices.Equal(f.Roots(), least) {
			t.Fatalf("the roots are %v, want %v", f, least)
		}
	}
}

func TestColouringFailsOnlyWhenNoColoursFit(t *testing.T) {
	const n = 7
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		c, fitting := NewColouring[int32](n), make([]int, 1<<n)
		for colours := range fitting {
			fitting[colours] = colours
		}
		for len(fitting) > 0 {
			a, b, differ := rng.Int32N(n), rng.Int32N(n), rng.IntN(2)
			fitting = slices.DeleteFunc(fitting, func(colours int) bool { return (colours>>a^colours>>b)&1 != differ })
			joined := c.Join(a, b, differ == 1)
			if root, _ := c.Find(a); joined != (len(fitting) > 0) || c.IsOdd(root) == joined {
				t.Fatalf("joined: %v, odd: %v, with %d colourings left", joined, c.IsOdd(root), len(fitting))
			}
			colours := 0
			for i := range int32(n) {
				if _, differs := c.Find(i); differs {
					colours |= 1 << i
				}
			}
			if joined && !slices.Contains(fitting, colours) {
				t.Fatalf("the colours %b do not fit", colours)
			}
		}
	}
}
