package exact

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestAgreesWithBigIntegers(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	number := func() int64 { return int64(rng.Uint64()) >> (1 + rng.IntN(63)) }
	for range 5000 {
		a, b, c, shift := number(), number(), number(), uint(rng.IntN(64))
		want := new(big.Int).Mul(big.NewInt(a), big.NewInt(b))
		want.Rsh(want.Add(want, big.NewInt(c)), shift)
		if want.BitLen() > 63 {
			want.SetInt64(int64(want.Sign()) * math.MaxInt64)
		}
		if got := (Int128{}).Plus(c).PlusProduct(a, b).Shifted(shift); got != want.Int64() {
			t.Fatalf("(%d·%d + %d) >> %d is %v, not %d", a, b, c, shift, want, got)
		}
		if d := Abs(b) + 1; FloorDiv(a, d) != new(big.Int).Div(big.NewInt(a), big.NewInt(d)).Int64() {
			t.Fatalf("⌊%d/%d⌋ is not %d", a, d, FloorDiv(a, d))
		}
		if GCD(a, b) != new(big.Int).GCD(nil, nil, big.NewInt(a), big.NewInt(b)).Int64() {
			t.Fatalf("gcd(%d, %d) is not %d", a, b, GCD(a, b))
		}
	}
}
