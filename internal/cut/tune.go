package cut

var par = [64]float64{0: 0.01, 2: 1, 3: 4, 4: 15, 5: 0.25, 6: 20000, 7: 0.3, 8: 0.5, 10: 1, 11: 1, 12: 1, 13: 100, 14: 0.2, 15: 0.9, 16: 0.5, 17: 30, 19: 100, 20: 1, 21: 0.05, 24: 0.25, 25: 0.2, 26: 20000, 27: 4, 28: 1, 29: 500, 30: 0.3, 31: 1, 32: 0.001, 35: 100, 36: 20000, 37: 0.25}

var tracer func(t *task, w *worker, what string)

func (t *task) trace(w *worker, what string) {
	if tracer != nil {
		tracer(t, w, what)
	}
}
