package result

// What each method has cost and brought.

import (
	"fmt"
	"strconv"
	"time"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// gain writes a method's gain in the first objective.
func (r Result) gain(value graph.Weight) string {
	return FormatValue(r.Instance.Graph, r.Solution.Objective, value)
}

// writeMethods writes a table of the methods, if that is asked for.
func (r Result) writeMethods(w *text.Writer) {
	if !r.Stats {
		return
	}
	w.Line()
	if len(r.Solution.Methods) == 0 {
		w.Line("No engine has run.")
		return
	}
	t := table{right: []bool{false, true, true, true, true}}
	t.add("Method", "Work", "Solutions", "Gain", "Gain in bound")
	for _, m := range r.Solution.Methods {
		work := "-"
		if m.Work > 0 {
			work = fmt.Sprintf("%.1f ms", float64(m.Work)/float64(time.Millisecond))
		}
		t.add(m.Name, work, strconv.Itoa(m.Solutions), r.gain(m.WeightGain), r.gain(m.BoundGain))
	}
	for i := range len(r.Solution.Methods) + 1 {
		w.Line(t.line(i))
	}
}

// methodsJSON returns an array with a method on each line.
func (r Result) methodsJSON() string {
	buf, separator := []byte("["), ""
	for _, m := range r.Solution.Methods {
		buf = text.AppendJSON(append(buf, separator+"\n    "+`{"name": `...), m.Name)
		buf = fmt.Appendf(buf, `, "work": %d, "solutions": %d, "gain": %s, "bound_gain": %s}`,
			m.Work, m.Solutions, r.gain(m.WeightGain), r.gain(m.BoundGain))
		separator = ","
	}
	if separator != "" {
		buf = append(buf, "\n  "...)
	}
	return string(buf) + "]"
}
