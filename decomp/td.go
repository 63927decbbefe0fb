package decomp

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// WriteTD writes a decomposition in the .td format of the PACE challenge, which
// counts bags and vertices from 1.
func WriteTD(w io.Writer, d Decomposition) error {
	vertices := 0
	for _, bag := range d.Bags {
		for _, v := range bag {
			vertices = max(vertices, int(v)+1)
		}
	}
	out := text.NewWriter(w)
	out.Text("s td ").Int(len(d.Bags)).Text(" ").Int(d.Width() + 1).Text(" ").Int(vertices).Line()
	for i, bag := range d.Bags {
		out.Text("b ").Int(i + 1)
		for _, v := range bag {
			out.Text(" ").Int(int(v) + 1)
		}
		out.Line()
	}
	for _, link := range d.Links {
		out.Int(link[0] + 1).Text(" ").Int(link[1] + 1).Line()
	}
	return out.Flush()
}

// ReadTD reads a decomposition in the .td format of the PACE challenge. It checks
// the file against its own header, and leaves the rest to [Decomposition.Validate].
// An error in the content names its line, and matches [graph.ErrInvalid].
func ReadTD(r io.Reader) (Decomposition, error) {
	raw, err := input.ReadAll(r, input.Limits{}.OrDefault())
	if err != nil {
		return Decomposition{}, err
	}
	content, _, err := text.Decode(raw)
	if err != nil {
		return Decomposition{}, input.At(0, err)
	}
	reader, number := tdReader{lines: strings.Count(content, "\n") + 1}, 0
	for line := range strings.Lines(content) {
		number++
		if err := reader.line(strings.Fields(line)); err != nil {
			return Decomposition{}, input.At(number, err)
		}
	}
	if reader.Bags == nil {
		return Decomposition{}, input.At(0, errNoHeader)
	}
	for i, bag := range reader.Bags {
		if bag == nil {
			return Decomposition{}, input.Errorf(0, "the header promises %d bags, but bag %d is missing", len(reader.Bags), i+1)
		}
	}
	return reader.Decomposition, nil
}

var errNoHeader = errors.New("a .td file must begin with the line: s td BAGS LARGEST-BAG VERTICES")

// tdReader has nil Bags until it has read the header, and then nil for each bag
// that is still to come.
type tdReader struct {
	Decomposition
	lines, largest, vertices int
}

func (r *tdReader) line(fields []string) error {
	switch {
	case len(fields) == 0 || fields[0][0] == 'c':
		return nil
	case r.Bags == nil:
		return r.header(fields)
	case fields[0] == "b" && len(fields) > 1:
		return r.bag(fields[1], fields[2:])
	case len(fields) != 2:
		return errors.New("expected a bag (b NUMBER VERTEX...) or a link between two bags")
	}
	a, errA := parseNumber("bag", fields[0], 1, len(r.Bags))
	b, errB := parseNumber("bag", fields[1], 1, len(r.Bags))
	r.Links = append(r.Links, [2]int{a - 1, b - 1})
	if errA != nil {
		return errA
	}
	return errB
}

func (r *tdReader) header(fields []string) error {
	if len(fields) != 5 || fields[0] != "s" || fields[1] != "td" {
		return errNoHeader
	}
	var bags int
	for i, count := range [...]*int{&bags, &r.largest, &r.vertices} {
		var err error
		*count, err = parseNumber("count", fields[2+i], 0, graph.MaxSize)
		if err != nil {
			return err
		}
	}
	if bags > r.lines {
		return fmt.Errorf("the header promises %d bags, but the file has only %d lines", bags, r.lines)
	}
	r.Bags = make([][]graph.Vertex, bags)
	return nil
}

func (r *tdReader) bag(name string, members []string) error {
	i, err := parseNumber("bag", name, 1, len(r.Bags))
	switch {
	case err != nil:
		return err
	case r.Bags[i-1] != nil:
		return fmt.Errorf("bag %d is listed twice", i)
	case len(members) > r.largest:
		return fmt.Errorf("bag %d has %d vertices, but the header allows %d", i, len(members), r.largest)
	}
	bag := make([]graph.Vertex, len(members))
	for j, member := range members {
		v, err := parseNumber("vertex", member, 1, r.vertices)
		if err != nil {
			return err
		}
		bag[j] = graph.Vertex(v - 1)
	}
	r.Bags[i-1] = bag
	return nil
}

func parseNumber(what, field string, least, most int) (int, error) {
	n, err := strconv.Atoi(field)
	if err != nil || n < least || n > most {
		return 0, fmt.Errorf("the %s %.40q is not a number from %d to %d", what, field, least, most)
	}
	return n, nil
}
