package simplex

// Par is temporary.
var Par = [16]float64{0: 200, 1: 1e9, 2: 1}
