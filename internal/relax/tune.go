package relax

import (
	"os"
	"strconv"
)

var tuned = load()

func load() map[string]float64 {
	tuned := map[string]float64{}
	for _, kv := range os.Environ() {
		if len(kv) > 2 && kv[:2] == "T_" {
			for i := range kv {
				if kv[i] == '=' {
					tuned[kv[2:i]], _ = strconv.ParseFloat(kv[i+1:], 64)
					break
				}
			}
		}
	}
	return tuned
}

// T is temporary.
func T(name string, def float64) float64 {
	if v, ok := tuned[name]; ok {
		return v
	}
	return def
}
