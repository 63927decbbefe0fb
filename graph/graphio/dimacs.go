package graphio

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
	"github.com/gfactor/gfactor/internal/textio/text"
)

// namePrefix starts the comments that hold names, so that other programs can
// still read the file: c gfactor vertex 3 "Ann", or c gfactor group 1 "Dr Lee".
const namePrefix = "c gfactor "

// isComment reports whether a line without its leading blanks says nothing.
func isComment(line string) bool { return line == "" || strings.IndexByte("cC%#", line[0]) >= 0 }

func knownProblem(name string) bool {
	switch strings.ToLower(name) {
	case "edge", "edges", "col", "mat", "sp", "asn", "tw", "td", "tdp", "ds", "cep":
		return true
	}
	return false
}

// otherProblem says what a DIMACS problem that is not read is about, or returns "".
func otherProblem(name string) string {
	switch strings.ToLower(name) {
	case "min":
		return "a minimum-cost flow problem"
	case "max":
		return "a maximum flow problem"
	case "cnf", "wcnf":
		return "a satisfiability problem"
	case "geom":
		return "a set of points"
	case "hs", "htd":
		return "a hypergraph"
	case "ocr":
		return "a crossing problem"
	}
	return ""
}

// problemLine reads one line of a DIMACS or PACE header.
func (f *numbered) problemLine(line string) (done bool, err error) {
	if isComment(line) {
		return false, nil
	}
	fields := strings.Fields(line)
	if len(fields) > 1 && otherProblem(fields[1]) != "" {
		return false, fmt.Errorf(`"p %s" is %s, which gfactor does not solve: expected "p edge", "p asn" or "p tw"`, fields[1], otherProblem(fields[1]))
	}
	if len(fields) != 4 || !strings.EqualFold(fields[0], "p") {
		return false, fmt.Errorf(`expected a problem line such as "p edge 4 3", with the numbers of vertices and edges, not %.60q`, line)
	}
	switch problem := strings.ToLower(fields[1]); {
	case !knownProblem(problem):
		return false, fmt.Errorf(`the problem %.40q is not an undirected graph: expected "p edge" or "p tw"`, fields[1])
	case strings.Contains(" tw td tdp ds cep ", " "+problem+" "):
		f.syntax = PACE
	default:
		f.syntax, f.assignment = DIMACS, problem == "asn"
	}
	f.order, err = parseCount(fields[2], "vertices", f.Limits.Vertices)
	if err != nil {
		return false, err
	}
	f.rows, f.columns = uint64(f.order), uint64(f.order)
	f.edges, err = parseCount(fields[3], "edges", f.Limits.Edges)
	return true, err
}

// dimacsLine reads a line after the header that is not a comment.
func (b *batch) dimacsLine(line []byte, fields [][]byte) error {
	if len(fields[0]) == 1 {
		switch fields[0][0] | 0x20 {
		case 'a':
			b.directed = true
			return b.parseEdge(fields[1:])
		case 'e':
			return b.parseEdge(fields[1:])
		case 'd':
			return b.domainLine(fields[1:])
		case 'g', 'n', 'u':
			b.deferred = append(b.deferred, deferredLine{b.lines, line})
			return nil
		case 'p':
			return errors.New("there is a second problem line")
		}
	}
	return fmt.Errorf("a line starts with e (edge), d (domain), g (group), u (capacity) or c (comment), not with %.40q",
		fields[0])
}

func (b *batch) domainLine(fields [][]byte) error {
	const maxKnown = 1000
	if len(fields) < 2 {
		return errors.New(`a domain needs a vertex and its degrees, as in "d 7 0,3-5"`)
	}
	v, err := parseVertex(fields[0], b.rows)
	if err != nil {
		return err
	}
	degrees := fields[1]
	if len(fields) > 2 {
		degrees = bytes.Join(fields[1:], []byte(" "))
	}
	d, ok := b.known[string(degrees)]
	if !ok {
		d, err = graph.ParseDomain(string(degrees))
		if err != nil {
			return err
		}
		if b.known == nil || len(b.known) > maxKnown {
			b.known = map[string]graph.Domain{}
		}
		b.known[string(degrees)] = d
	}
	b.domains = append(b.domains, domainLine{b.lines, v, d})
	return nil
}

// deferredLine reads a group, a capacity, a name, or a vertex that must be assigned.
func (f *numbered) deferredLine(line []byte) error {
	if rest, ok := bytes.CutPrefix(line, []byte(namePrefix)); ok {
		return f.nameLine(rest)
	}
	fields := bytes.FieldsFunc(line, func(r rune) bool { return r <= ' ' })
	if fields[0][0]|0x20 == 'u' {
		return f.capacityLine(fields[1:])
	}
	if fields[0][0]|0x20 == 'n' && f.assignment && len(fields) == 2 {
		v, err := parseVertex(fields[1], f.rows)
		if err != nil {
			return err
		}
		return f.setDomain(v, graph.Exactly(1))
	} else if fields[0][0]|0x20 == 'n' {
		f.Note("the n lines are ignored: vertices have no weights")
		return nil
	}
	if len(fields) < 2 {
		return errors.New(`a group needs a domain and its vertices, as in "g 0-7 1 2 3"`)
	}
	if len(fields) > 2 && bytes.ContainsRune(fields[2], '-') && fields[1][0] > '9' { // as in "g odd 3-9 1 2"
		fields = slices.Replace(fields, 1, 3, slices.Concat(fields[1], fields[2]))
	}
	d, err := graph.ParseDomain(string(fields[1]))
	if err != nil {
		return err
	}
	group := graph.Group{Domain: d, Members: make([]graph.Vertex, len(fields)-2)}
	for i, field := range fields[2:] {
		group.Members[i], err = parseVertex(field, f.rows)
		if err != nil {
			return err
		}
	}
	return f.AddGroup(group)
}

// capacityLine reads the number of an edge, from 1, and its capacity.
func (f *numbered) capacityLine(fields [][]byte) error {
	if len(fields) != 2 {
		return errors.New(`a capacity needs the number of an edge and how often it may be used, as in "u 7 20"`)
	}
	number, err := parseVertex(fields[0], uint64(f.edges))
	if err != nil {
		return fmt.Errorf("there is no edge %.40q: the header allows the numbers 1 to %d", fields[0], f.edges)
	}
	capacity, err := input.ParseCapacity(string(fields[1]))
	if err != nil {
		return err
	}
	id := graph.EdgeID(number)
	if earlier := f.Graph.Capacity(id); earlier != 1 && earlier != capacity {
		return fmt.Errorf("the edge %d is given the capacity %s, but has %s already",
			id+1, fields[1], input.FormatCapacity(earlier))
	}
	f.Graph.SetCapacity(id, capacity)
	return nil
}

// finishAssignment says what "p asn" means beyond the graph.
func (f *numbered) finishAssignment() {
	if !slices.ContainsFunc(f.stated, func(bits uint64) bool { return bits != 0 }) {
		f.Warn(`this assignment problem has no n lines, so no vertex must be assigned; for a perfect matching, say --domain 1`)
	}
	if f.opts.WarnOfCosts {
		f.Warn(`the weights of an assignment problem are costs, but their greatest total is sought; say --minimize, or --maximize`)
	}
}

// nameLine reads what follows namePrefix, and takes it for an ordinary comment
// unless it has the form of a name.
func (f *numbered) nameLine(line []byte) error {
	kind, line, _ := bytes.Cut(line, []byte(" "))
	number, quoted, _ := bytes.Cut(line, []byte(" "))
	var name string
	decoded, encoding, err := text.Decode(quoted)
	if err != nil || !text.IsDigits(string(number)) || json.Unmarshal([]byte(decoded), &name) != nil {
		return nil
	}
	f.Note(encoding.Note())
	switch g := f.Graph; string(kind) {
	case "vertex":
		v, err := parseVertex(number, f.rows)
		if err != nil {
			return err
		}
		if g.Names == nil {
			g.Names = make([]string, f.order)
		}
		g.Names[v] = name
	case "group":
		i, err := parseVertex(number, uint64(len(g.Groups)))
		if err != nil {
			return fmt.Errorf("the group %.40s is named before its g line", number)
		}
		g.Groups[i].Name = name
	}
	return nil
}
