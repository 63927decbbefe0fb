package graphio

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/textio/input"
)

// describe writes a graph on one line: its edges, the domains other than 0-1, its
// vertices without edges, and its groups.
func describe(g *graph.Graph) string {
	var parts []string
	for id, e := range g.Edges {
		parts = append(parts, g.Name(e.U)+"-"+g.Name(e.V)+":"+g.FormatWeight(e.Weight))
		if capacity := g.Capacity(graph.EdgeID(id)); capacity != 1 {
			parts[id] += "*" + input.FormatCapacity(capacity)
		}
	}
	incidence := g.Incidence()
	for v := range graph.Vertex(g.Order()) {
		if d := g.Domains[v]; d != graph.AtMostOne() || len(incidence.At(v)) == 0 {
			parts = append(parts, fmt.Sprintf("%s{%v}", g.Name(v), d))
		}
	}
	for _, group := range g.Groups {
		var members []string
		for _, v := range group.Members {
			members = append(members, g.Name(v))
		}
		parts = append(parts, fmt.Sprintf("%s(%s){%v}", group.Name, strings.Join(members, "+"), group.Domain))
	}
	return strings.Join(parts, " ")
}

// readText reads content as a file of known size, so that it may be streamed.
func readText(name, content string, opts ReadOptions) (*graph.Graph, []string, error) {
	g, notes, err := Read(input.Sized(strings.NewReader(content), int64(len(content))), name, opts)
	return g, texts(notes), err
}

// texts returns the notes' texts, with "warning: " before each that is one.
func texts(notes []Note) (list []string) {
	for _, note := range notes {
		if note.Warning {
			note.Text = "warning: " + note.Text
		}
		list = append(list, note.Text)
	}
	return list
}

const matrix = "%%MatrixMarket matrix "

// samples are read by their content alone. Each must give one note that holds
// note, or none if that is empty.
var samples = []struct{ content, want, note string }{
	{"c hi\np edge 4 3\nd 1 0,2\ng 0-3 1 2\ne 3 1 5\ne 4 1 -123456789012\n\n  e\t2  2 \n", "3-1:5 4-1:-123456789012 2-2:1 1{0,2} (1+2){0-3}", ""},
	{"p col 2 2\ne 1 2 1.5\ne 2 1 +1e3\nd 2 0, 2 - 4", "1-2:1.5 2-1:1000 2{0,2-4}", ""},
	{"p edge 2 1\nc gfactor vertex 2 \"Zoë\"\nc gfactor is fine\ng 1 2\nc gfactor group 1 \"G\"\ne 1 2", "1-Zoë:1 G(Zoë){1}", ""},
	{"p sp 2 1\na 1 2 7\n", "1-2:7", "directed"},
	{"p edge 2 1\nn 1 9\ne 1 2\n", "1-2:1", "n lines"},
	{"c pace\np tw 3 2\n1 2\nc more\n2 3\n", "1-2:1 2-3:1", ""},
	{matrix + "coordinate real symmetric\n% note\n3 3 2\n2 1 1.5\n3 3 -2.5E+00\n", "2-1:1.5 3-3:-2.5", ""},
	{matrix + "coordinate pattern general\n1 2 2\n1 1\n1 2\n", "r1-c1:1 r1-c2:1", ""},
	{matrix + "array integer general\n2 2\n1\n2\n3\n4\n", "r1-c1:1 r2-c1:2 r1-c2:3 r2-c2:4", "different vertices"},
	{matrix + "array real symmetric\n2 2\n1\n2\n3\n", "1-1:1 2-1:2 2-2:3", ""},
	{"/* c */ graph { Zoë -- b [weight=2] }", "Zoë-b:2", ""},
	{`{"edges": [["a", "b"], [1, 2, "0.5"]], "groups": null}`, "a-b:1 1-2:0.5", ""},
	{`{"links": [{"source": 1, "target": 0, "weight": 2, "key": 0}], "nodes": [{"id": 0, "upper": 2}, 1], "graph": {"a": [{}, []]}}`, "1-0:2 0{0-2}", ""},
	{`{"edges": [{"from": "\u00e9\"", "to": "b", "colour": "red"}]}`, `é"-b:1`, "ignored: colour"},
	{"from,to,weight\nZoë,\"b, c\",1\n\n007,7,2\n", "Zoë-b, c:1 007-7:2", ""},
	{"Weight;Target;Source\n1,5;b;a\n1.000;c;a\n;;\n", "a-b:1.5 a-c:1000", ""},
	{"from,to,weight\na,b,\"1,234.5\"\na,c,\"2,000\"\na,d,−1", "a-b:1234.5 a-c:2000 a-d:-1", ""},
	{"sep=|\nu|v\na,1|b\n", "a,1-b:1", ""},
	{"Edges 2026,,\n,,\nfrom,to,weight\na,b,1\n", "a-b:1", "title"},
	{",from,to,weight\n0,a,b,2\n", "a-b:2", ""},
	{"Source,Target,Type,Id\na,b,Undirected,0\n", "a-b:1", "ignored: Type, Id"},
	{"from,to,km\na,b,4\n", "a-b:4", `"km" is read as the weight`},
	{"student,project,rank\na,b,1\n", "a-b:1", `"rank" is read as the weight`},
	{"Kunde,Lager,Gewicht\na,b,4\n", "a-b:4", "read as a header"},
	{"student,project\nann,Lab\n", "ann-Lab:1", ""},
	{"u,v\nv,w\n", "u-v:1 v-w:1", ""},
	{"a,b,1\n#1,b,2\n", "a-b:1 #1-b:2", ""},
	{"graph,tree,1\np,edge,2\n", "graph-tree:1 p-edge:2", ""},
	{"# Nodes: 3, \"edges\n# From\tTo\n1\t2\n2\t3\n", "1-2:1 2-3:1", ""},
	{"a  b 1,5\n#skip\n\"c d\" b 2\n", "a-b:1.5 c d-b:2", ""},
	{"a b 1\nLee,Ann b 2\n", "a-b:1 Lee,Ann-b:2", ""},
	{"1 2 3 1200\n1 3 3 1201\n1 4 3 1202\n1 5 3 1203\n1 6 3 1204\n", "1-2:3 1-3:3 1-4:3 1-5:3 1-6:3", "others are ignored"},
	{"a b {'weight': 2.5, 'c': 1}\nb c {}\nc d {'c': 1, 'x': 2, 'weight': 4}\n", "a-b:2.5 b-c:1 c-d:4", "ignored: c, x"},
	{"from,to\na,b\nc,\n", "a-b:1 c{0-1}", "one name"},
	{"from,to\n1,1\n", "1-1:1", "loop"},
	{"from,to,weight\n'=1+2,'x,1\n", "=1+2-'x:1", ""},
	{"from,to,weight\n", "", ""},
	{"from,to\na,Lab\nA,LAB.\n", "a-Lab:1 A-LAB.:1", `"Lab" and "LAB." look alike`},
	{"graph { Zo\u00eb -- Zoe\u0308 }", "Zo\u00eb-Zoe\u0308:1", `"Zo\u00eb" and "Zoe\u0308" look alike`},
	{"a,b,1234.5678901234567\nb,c,6.666666666666667e-05\n", "a-b:1234.56789012 b-c:0.00006667", "the largest error is 3.5e-09"},
}

func inUTF16(s string, bigEndian bool) string {
	var encoded []byte
	for _, unit := range utf16.Encode([]rune(s)) {
		if bigEndian {
			unit = unit<<8 | unit>>8
		}
		encoded = append(encoded, byte(unit), byte(unit>>8))
	}
	return string(encoded)
}

func gzipped(s string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write([]byte(s)); err != nil || w.Close() != nil {
		panic("a buffer cannot fail")
	}
	return packed.String()
}

func TestSamplesHoweverTheyAreSaved(t *testing.T) {
	for _, s := range samples {
		crlf := strings.ReplaceAll(s.content, "\n", "\r\n")
		for way, content := range map[string]string{
			"plain": s.content, "crlf": crlf, "cr": strings.ReplaceAll(s.content, "\n", "\r"), "bom": "\uFEFF" + s.content, "gzip": gzipped(crlf),
			"utf-16": inUTF16("\uFEFF"+crlf, false), "utf-16 unmarked": inUTF16(s.content, false), "utf-16be": inUTF16("\uFEFF"+s.content, true),
		} {
			g, notes, err := readText("g", content, ReadOptions{})
			if err != nil || describe(g) != s.want {
				t.Errorf("%q, %s: error %v", s.content, way, err)
				if err == nil {
					t.Errorf("got %s, want %s", describe(g), s.want)
				}
			} else if len(notes) != min(len(s.note), 1) || !strings.Contains(strings.Join(notes, ""), s.note) {
				t.Errorf("%q, %s: the notes are %q, want %q", s.content, way, notes, s.note)
			}
		}
	}
}

var faults = []struct{ name, content, want string }{
	{"g.dimacs", "p edge 4 3\ne 1 2 5\n", "g.dimacs:2: the file ends after 1 of the 3 edges"},
	{"g.dimacs", "p edge 4 90000000\ne 1 2 5\n", "g.dimacs:1: the header promises 90000000 edges"},
	{"g.dimacs", "p edge 2 1\ne 1 2\nc\ne 1 2\n", "g.dimacs:4: there are more edges than the 1"},
	{"g.dimacs", "p edge 2 1\ne 1 7 5\n", `g.dimacs:2: there is no vertex "7"`},
	{"g.dimacs", "p edge 2 1\ne 0 1 5\n", `g.dimacs:2: there is no vertex "0"`},
	{"g.dimacs", "p edge 2 1\ne 1 2 1000000000001\n", "g.dimacs:2: the weight 1000000000001 passes the limit"},
	{"g.dimacs", "p edge 2 1\ne 1 2 5 6\n", "g.dimacs:2: an edge needs"},
	{"g.dimacs", "p edge 2 0\nd 1 1\nd 1 2\n", "g.dimacs:3: the vertex 1 is given the domain 2, but has 1"},
	{"g.dimacs", "p edge 2 0\nd 1 5-2\n", "g.dimacs:2: domain"},
	{"g.dimacs", "p edge 2 0\ng 1 2 2\n", `g.dimacs:2: the group lists the vertex "2" twice`},
	{"g.dimacs", "p edge 2 0\nx\n", "g.dimacs:2: a line starts with"},
	{"g.dimacs", "e 1 2\n", "g.dimacs:1: expected a problem line"},
	{"g.dimacs", "p foo 1 2\n", `"foo" is not an undirected graph`},
	{"g.dimacs", "p edge 2000000000 2000000000\n", "g.dimacs:1: the input passes the limit of 100000000 vertices"},
	{"g.dimacs", "p edge 2 99999999999999999999\n", "limit of 100000000 edges"},
	{"g.dimacs", "", "g.dimacs: the file is empty"},
	{"g.mtx", matrix + "coordinate complex general\n", `g.mtx:1: "complex"`},
	{"g.mtx", matrix + "coordinate real symmetric\n2 3 0\n", "g.mtx:2: a symmetric matrix cannot"},
	{"g.mtx", matrix + "coordinate real symmetric\n2 2 1\n2 1\n", "g.mtx:3: an edge needs"},
	{"g.mtx", matrix + "array real general\n90000 90000\n", "limit"},
	{"g.dot", "graph {\n a -- }", "g.dot:2: syntax error"},
	{"g.json", "{\"edges\": [\n[1, 2],\n]}", `g.json:3: expected a string or a number, but found "]}"`},
	{"g.json", "{\"edges\": [\n[1, 2, NaN]]}", `g.json:2: the weight "NaN" is not a number`},
	{"g.json", "{\"edges\": [\n{\"from\": 1}]}", `g.json:2: the edge needs both`},
	{"g.json", `{"edges": [[1, 2, null]]}`, "g.json:1: the weight is null"},
	{"g.json", `{"edges": [{"from": 1, "to": 2, "weight": ""}]}`, "g.json:1: the weight is null or empty"},
	{"g.json", `{"version": 3, "edges": []}`, "needs a newer one"},
	{"g.json", `{"status": "optimal", "edges": []}`, "a solution, not an instance"},
	{"g.json", `{"vertices": ["a", "a"], "edges": []}`, "listed twice"},
	{"g.json", `{"edges": [["Robotics", 1]], "groups": [{"members": ["Robotcs"]}]}`, `did you mean "Robotics"?`},
	{"g.json", `{"edges": []} x`, "expected nothing after"},
	{"g.json", `{}`, `no list of "edges"`},
	{"g.json", `{"x": ` + strings.Repeat("[", 5000), "levels of nesting"},
	{"g.csv", "from,to,weight\na,b,1\nb,c,NaN\n", `g.csv:3: the weight "NaN" is not a number`},
	{"g.csv", "Name,First,Second,Third\nann,Lab,Gym,Art\n", "use gfactor assign"},
	{"g.csv", "a,b,NaN\nb,c,1\n", `g.csv:1: the weight "NaN"`},
	{"g.csv", "from,to,weight\n\"a\n\nb\",c,1\nb,c,\n", "g.csv:5: the edge from \"b\" to \"c\" has no weight"},
	{"g.csv", "from,to,weight\na,b,1,5\n", "g.csv:2: the row has 4 cells"},
	{"g.csv", "from,to,weight\nTotal,,15\n", "g.csv:2: the edge needs a vertex at both ends"},
	{"g.csv", "from;to;weight\na;b;1,234\n", "g.csv:2: the weight 1,234 could be 1.234 or 1234"},
	{"g.csv", "from;to;weight\na;b;1,5\na;c;2.5\n", "g.csv:3: the weight 2.5 has another decimal mark than 1,5 on line 2"},
	{"g.csv", "from,to\na,b\n\"c,d\ne,f\n", "g.csv:3: a quotation mark"},
	{"g.csv", "from,to,weight\na,b,\x1b[2J\n", `"\x1b[2J"`},
	{"g", "hello\n", "g:1: this is in none of the formats"},
	{"g", "\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR\x00\x00", "not a text file"},
	{"g.xlsx", "PK\x03\x04", "save the sheet as CSV"},
	{"g.gz", gzipped("p edge 1 0\n")[:20], "gzip"},
	{"g.lp", "Maximize\n", "does not read"},
}

func TestFaultsNameTheirPlaceAndCause(t *testing.T) {
	for _, f := range faults {
		if _, _, err := readText(f.name, f.content, ReadOptions{}); !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), f.want) {
			t.Errorf("%.80q: error %v, want %s", f.content, err, f.want)
		}
	}
	if _, _, err := ReadFile(filepath.Join(t.TempDir(), "absent.csv"), ReadOptions{}); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("an absent file: %v", err)
	}
}

func TestNamesInDIMACSMayBeWindows1252(t *testing.T) {
	g, notes, err := readText("g", "p edge 1 0\nc gfactor vertex 1 \"Zo\xeb\"\n", ReadOptions{})
	if err != nil || g.Name(0) != "Zoë" || len(notes) != 1 {
		t.Fatal(g, notes, err)
	}
}

func TestEveryFormatKeepsTheLimits(t *testing.T) {
	g := graph.New(3)
	g.AddEdge(0, 1, 1)
	g.AddEdge(1, 2, 1)
	for _, format := range readable {
		content, _ := writeText(t, g, format)
		size := int64(len(content))
		for limits, want := range map[Limits]string{
			{Bytes: size - 1}: "bytes", {Vertices: 2}: "vertices", {Edges: 1}: "edges", {Bytes: size, Vertices: 3, Edges: 2}: "",
		} {
			_, _, err := Read(strings.NewReader(content), "g", ReadOptions{Limits: limits})
			if e, ok := errors.AsType[*input.LimitError](err); ok && e.Name != want || !ok && (want != "" || err != nil) {
				t.Errorf("%s within %+v: error %v", format, limits, err)
			}
		}
	}
	_, _, err := readText("g", gzipped(strings.Repeat("a b\n", 1e5)), ReadOptions{Limits: Limits{Bytes: 1e4}})
	if _, ok := errors.AsType[*input.LimitError](err); !ok {
		t.Errorf("a small file that unpacks to a large one: %v", err)
	}
}

func TestVersion1StillOpens(t *testing.T) {
	const want = "Zoë-Lab:2.5 Ann-Lab:-0.25 Ann-Gym:1 Ann-Gym:3 Lab{0,2-3} Gym{0,2} Zoë{1} Dr Lee(Lab+Gym){0-3}"
	g, notes, err := ReadFile("../../testdata/instance-v1.json", ReadOptions{})
	if err != nil || describe(g) != want || g.Order() != 5 || notes != nil {
		t.Fatal(g, notes, err)
	}
}

func TestDefaultDomain(t *testing.T) {
	for _, content := range []string{"p edge 2 1\nd 1 0-1\ne 1 2\n", `{"vertices": [{"id": 1, "upper": 1}], "edges": [[1, 2]]}`, "graph {1 [upper=1] 1--2}"} {
		if g, _, err := readText("g", content, ReadOptions{Domain: new(graph.Exactly(2))}); err != nil || describe(g) != "1-2:1 2{2}" {
			t.Errorf("%s: %v, %v", content, g, err)
		}
	}
}

func readWithQuotas(instance, quotas string) (*graph.Graph, []string, error) {
	return readText("g", instance, ReadOptions{Quotas: []Table{{"standard input", strings.NewReader(quotas)}}, Limits: Limits{Vertices: 1e4}})
}

var quotaSamples = []struct{ content, want, says string }{
	{"vertex,lower,upper\nLab,3,4\nGym,,2\nann,2,\n", "ann{0,2-} Lab{0,3-4} Gym{0-2}", ""},
	{"Quotas\n\nMax.;Project;Min.\n4,0;Lab;3\n", "Lab{0,3-4}", ""},
	{"name domain required\nLab 0,2,4 yes\nGym 2-\n", "Lab{2,4} Gym{2-}", ""},
	{"vertex,required\nann,TRUE\nLab,\n", "ann{1}", ""},
	{"name,upper,members\nLee,3,Lab; Gym\n,1,ann\n", "Lee(Lab+Gym){0-3} (ann){0-1}", ""},
	{"Lab,2,3\n", "Lab{0,2-3}", "no header"},
	{"vertex,max,room\nLab,2,B1\n", "Lab{0-2}", "ignored: room"},
	{"vertex,lower,upper\nLob,2,3\n", "Lob{0,2-3}", `"Lob" on line 2 is not in the graph, and is added without edges; did you mean "Lab"?`},
	{"vertex,lower,upper\nLab,5,2\n", "error", `standard input:2: the vertex "Lab": the lower quota 5 is above the upper quota 2`},
	{"vertex,upper\nLab,2\nLab,3\n", "error", ":3: the vertex \"Lab\" has another quota on line 2"},
	{"vertex,upper\nLab,1.000\n", "error", "could be 1 or 1000"},
	{"vertex,domain\nLab,0,2\n", "error", "needs quotes"},
	{"Lab,2\n", "error", "needs a header"},
}

func TestQuotas(t *testing.T) {
	for _, s := range quotaSamples {
		g, notes, err := readWithQuotas("from,to\nann,Lab\nann,Gym\n", s.content)
		got, says := "error", fmt.Sprint(err)
		if err == nil {
			got, says = strings.TrimPrefix(describe(g), "ann-Lab:1 ann-Gym:1 "), strings.Join(notes, "")
		}
		if got != s.want || !strings.Contains(says, s.says) || s.says == "" && says != "" {
			t.Errorf("%q: got %s and %q, want %s and %q", s.content, got, says, s.want, s.says)
		}
	}
}
