//go:build !amd64 || purego

package dense

// Without assembly, the loops in rows.go take the whole row.

func relaxVectors(_, _, _, _ []float64, _ []int64, _ float64, _ int64) (done int) { return 0 }

func laneMinimaVectors(_, _ []float64, _ *[block]float64) (done int) { return 0 }

func skipVectors(_, _ []float64, _ float64) int { return 0 }
