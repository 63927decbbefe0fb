package cut

var par = [64]float64{0: 0.01, 2: 2, 3: 4, 4: 30, 5: 0.25, 6: 20000, 7: 0.3, 8: 0.5, 10: 1, 11: 1, 12: 1, 13: 100, 14: 0.2, 15: 0.9, 16: 0.5, 17: 50, 19: 200, 20: 3, 21: 0.02, 22: 0.02}

var tracer func(t *task, w *worker, what string)

func (t *task) trace(w *worker, what string) {
	if tracer != nil {
		tracer(t, w, what)
	}
}
