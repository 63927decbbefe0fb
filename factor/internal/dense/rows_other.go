//go:build !amd64 || purego

package dense

// Without assembly, the loops in rows.go take the whole row.

func relaxVectors(_, _, _ []float64, _ []int64, _ float64, _ int64) (done int, least float64) {
	return 0, infinity
}

func skipVectors([]float64, float64) int { return 0 }
