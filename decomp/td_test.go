package decomp_test

import (
	"bytes"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/decomp"
	"github.com/gfactor/gfactor/graph"
)

// kite is a triangle a, b, c with a tail from c to d.
func kite() *graph.Graph {
	g := graph.New(4)
	g.Names = []string{"a", "b", "c", "d"}
	g.Edges = []graph.Edge{{U: 0, V: 1}, {U: 1, V: 2}, {U: 2, V: 0}, {U: 2, V: 3}}
	return g
}

var violations = map[string]struct {
	property decomp.Property
	says     string
}{
	"s td 2 3 4\nb 1 1 2 3\nb 2 3 4\n":                  {decomp.IsTree, "from bag 1 to bag 2"},
	"s td 2 3 4\nb 1 1 2 3\nb 2 3 4\n1 2\n2 1\n":        {decomp.IsTree, "cycle"},
	"s td 2 3 4\nb 1 1 2 3\nb 2 3 4\n1 2\n2 2\n":        {decomp.IsTree, "cycle"},
	"s td 2 3 5\nb 1 1 2 3\nb 2 3 4 5\n1 2\n":           {decomp.HasVertexSets, "bag 2 lists vertex number 5"},
	"s td 2 3 4\nb 1 1 2 3\nb 2 3 4 4\n1 2\n":           {decomp.HasVertexSets, `"d" twice`},
	"s td 3 3 4\nb 1 1 2 3\nb 2\nb 3 3 4\n1 2\n2 3\n":   {decomp.IsCoherent, `"c" is in the bags 1 and 3`},
	"s td 3 3 4\nb 1 1\nb 2 1 2 3\nb 3 3 4\n1 2\n1 3\n": {decomp.IsCoherent, `"c" is in the bags 2 and 3`},
	"s td 1 3 4\nb 1 1 2 3\n":                           {decomp.CoversVertices, `"d"`},
	"s td 0 0 0\n":                                      {decomp.CoversVertices, `"a"`},
	"s td 3 2 4\nb 1 1 2\nb 2 2 3\nb 3 3 4\n1 2\n2 3\n": {decomp.CoversEdges, `"c" and "a"`},
}

func TestValidateNamesTheProperty(t *testing.T) {
	for file, want := range violations {
		d, err := decomp.ReadTD(strings.NewReader(file))
		if err != nil {
			t.Fatalf("%q: %v", file, err)
		}
		err = d.Validate(kite())
		got, ok := errors.AsType[*decomp.ViolationError](err)
		if !ok || !errors.Is(err, graph.ErrInvalid) || got.Property != want.property || !strings.Contains(err.Error(), want.says) {
			t.Errorf("%q: got %v, want %v", file, err, want)
		}
	}
	stray := decomp.Decomposition{Bags: [][]graph.Vertex{{0, 1, 2, 3}}, Links: [][2]int{{0, -4}}}
	if err := stray.Validate(kite()); !errors.Is(err, graph.ErrInvalid) {
		t.Errorf("a link to no bag gave %v", err)
	}
}

func TestReadTDTakesCommentsAndAnyOrder(t *testing.T) {
	got, err := decomp.ReadTD(strings.NewReader("\ufeffc made elsewhere\r\ns td 2 3 4\r\n\r\n2\t1\r\nb 2 4 3\r\nc\r\nb 1 1 2 3"))
	want := decomp.Decomposition{Bags: [][]graph.Vertex{{0, 1, 2}, {3, 2}}, Links: [][2]int{{1, 0}}}
	if err != nil || !reflect.DeepEqual(got, want) || got.Validate(kite()) != nil {
		t.Errorf("got %+v, %v", got, err)
	}
}

var malformed = map[string]string{
	"":                           "must begin with",
	"p tw 4 4\n":                 "line 1: a .td file must begin with",
	"s td 1 x 4\n":               `line 1: the count "x"`,
	"s td 500000000 1 1\n":       "line 1: the header promises",
	"s td 2 1 4\nb 2 1\nc\n":     "bag 1 is missing",
	"s td 1 1 4\nb 1 1\nb 1 2\n": "line 3: bag 1 is listed twice",
	"s td 1 1 4\nb 1 1 2\n":      "line 2: bag 1 has 2 vertices",
	"s td 1 1 4\nb 1 0\n":        `line 2: the vertex "0"`,
	"s td 1 1 4\nb 2 1\n":        `line 2: the bag "2"`,
	"s td 1 1 4\nb 1 1\n1 2\n":   `line 3: the bag "2"`,
	"s td 1 1 4\nb 1 1\n1 1 1\n": "line 3: expected",
}

func TestReadTDNamesTheLine(t *testing.T) {
	for file, want := range malformed {
		if _, err := decomp.ReadTD(strings.NewReader(file)); !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", file, err, want)
		}
	}
}

func FuzzReadTD(f *testing.F) {
	for file := range violations {
		f.Add(file)
	}
	for file := range malformed {
		f.Add(file)
	}
	f.Add("s td 2 3 4\nb 1 1 2 3\nb 2 3 4\n1 2\n")
	f.Fuzz(func(t *testing.T, file string) {
		d, err := decomp.ReadTD(strings.NewReader(file))
		if err != nil {
			return
		}
		var written bytes.Buffer
		if err := decomp.WriteTD(&written, d); err != nil {
			t.Fatal(err)
		}
		if again, err := decomp.ReadTD(&written); err != nil || !reflect.DeepEqual(again, d) {
			t.Fatalf("%+v was read back as %+v, %v", d, again, err)
		}
		if nice, err := d.Nice(kite()); err == nil && (d.Width() < 2 || nice.Decomposition().Validate(kite()) != nil) {
			t.Fatalf("%+v passed as valid, and became %+v", d, nice)
		}
	})
}
