package dot_test

import (
	"bytes"
	"errors"
	"os/exec"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/testkit/outside"
)

func TestDecompositionKeepsNamesAsText(t *testing.T) {
	g := graph.New(3)
	g.Names = []string{`<b>R&D</b>`, `say "hi" \N`, "node"}
	g.Edges = []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}}
	d := decomp.Decomposition{Bags: [][]graph.Vertex{{0, 1}, {}, {1, 2}}, Links: [][2]int{{2, 0}, {1, 2}}}
	var source bytes.Buffer
	if err := dot.WriteDecomposition(&source, g, d); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{"1 -- 3", "3 -- 2", "Width 1, in 3 bags", `[label=<say "hi" \\N, <b>node</b>>`} {
		if !strings.Contains(source.String(), want) {
			t.Errorf("%q is missing from\n%s", want, &source)
		}
	}
	d.Links = nil
	if err := dot.WriteDecomposition(&source, g, d); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("drawing bags that are no tree gave %v", err)
	}

	program, err := dot.FindGraphviz()
	if err != nil {
		outside.Missing(t, "Graphviz")
	}
	command := exec.Command(program, "-Tsvg")
	command.Stdin = &source
	if svg, err := command.CombinedOutput(); err != nil || !bytes.Contains(svg, []byte("&lt;b&gt;R&amp;D&lt;/b&gt;")) {
		t.Errorf("Graphviz gave %v and\n%s", err, svg)
	}
}
