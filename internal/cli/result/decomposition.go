package result

import (
	"fmt"
	"io"
	"strconv"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// DecompositionFormats lists what [Decomposition.Write] writes, the default first.
const DecompositionFormats = "text, td, dot"

// Decomposition is what the search for a tree decomposition of a graph found.
type Decomposition struct {
	Graph *graph.Graph
	decomp.Result
}

// Verdict says in a line how good the width is.
func (d Decomposition) Verdict() string {
	if d.Optimal() {
		return fmt.Sprintf("Width %d, which is optimal.", d.Width())
	}
	return fmt.Sprintf("Width %d; the treewidth is at least %d.", d.Width(), d.LowerBound)
}

// Write writes the decomposition in one of [DecompositionFormats].
func (d Decomposition) Write(w io.Writer, format string) error {
	switch format {
	case "td":
		return decomp.WriteTD(w, d.Decomposition)
	case "dot":
		return dot.WriteDecomposition(w, d.Graph, d.Decomposition)
	}
	return d.writeText(w)
}

func (d Decomposition) writeText(out io.Writer) error {
	parents, err := d.Parents(d.Graph)
	if err != nil {
		return err
	}
	w := text.NewWriter(out)
	w.Line(d.Verdict()).Line()
	t := table{right: []bool{true, true, true}}
	t.add("Bag", "Parent", "Size")
	for i, parent := range parents {
		above := "-"
		if parent >= 0 {
			above = strconv.Itoa(parent + 1)
		}
		t.add(strconv.Itoa(i+1), above, strconv.Itoa(len(d.Bags[i])))
	}
	w.Line(t.line(0), "  Vertices")
	var names []string
	for i, bag := range d.Bags {
		names = names[:0]
		for _, v := range bag {
			names = append(names, shown(d.Graph, v))
		}
		if len(names) == 0 {
			w.Line(t.line(i + 1))
			continue
		}
		writeList(w, t.line(i+1)+"  ", names)
	}
	return w.Flush()
}
