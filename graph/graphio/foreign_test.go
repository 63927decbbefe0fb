package graphio

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

const graphML = `<graphml xmlns="http://graphml.graphdrawing.org/xmlns">`

// foreign are files as other programs write them, read with the domain 0-2. want is
// the graph, or empty for a refusal. says is part of the error or of a note; if it is
// empty, there is no warning.
var foreign = []struct{ content, want, says string }{
	// Formats that are read.
	{"% bip unweighted\n% 2 2 2\n1 2 \n2 1 \n", "left 1-right 2:1 left 2-right 1:1", ""},
	{"%bip posweighted\n1\t1\t4\t1200\n", "left 1-right 1:4", ""},
	{"% sym unweighted\n1 1\n1 2\n2 2\n", "1-1:1 1-2:1 2-2:1", ""},
	{"% sym dynamic\n1 2 +1 7\n", "", "changes"},
	{"Creator \"x\"\n# c\ngraph\n[ node [ id 1 label \"a&amp;\" graphics [ x 1 y 2 ] ] edge [ source 1 target 2 value 3 ] node [ id 2 ] ]", "a&-2:3", `"value" is read as the weight`},
	{"graph [ node [ id 1 label \"x\" ] node [ id 2 label \"x\" ] edge [ source 1 target 2 km 3 ] ]", "1-2:1", "warning: g: every edge weighs 1"},
	{"graph [ directed 1 node [ id 1 ] edge [ source 1 target 2 ] ]", "1-2:1", `warning: g: an edge ends at "2"`},
	{"graph [ node [ id 1 capacity 3 ] ]", "1", `warning: g: the attribute "capacity"`},
	{"graph [\n node [ id 1 ]\n node [ id 1 ]\n]", "", `g:3: the vertex "1" is listed twice`},
	{"graph [\n node [ id 1 ]\n", "", "cut short"},
	{"graph [ " + strings.Repeat("a [ ", 1001), "", "levels of nesting"},
	{graphML + `<key id="k" for="edge" attr.name="weight"><default>2</default></key><graph><edge source="a" target="b"/><node id="a"/><node id="b"/>` +
		`<edge source="b" target="c"><data key="k"> 5 </data></edge><node id="c"/></graph></graphml>`, "a-b:2 b-c:5", ""},
	{graphML + `<key id="d" for="node" yfiles.type="nodegraphics"/><graph><node id="n0"><data key="d"><y:ShapeNode><y:Geometry x="1" y="2"/>` +
		`<y:NodeLabel>Lab</y:NodeLabel></y:ShapeNode></data></node></graph></graphml>`, "Lab", ""},
	{`<!DOCTYPE graphml [<!ENTITY a "aaaa"><!ENTITY b SYSTEM "other.txt">]>` + graphML + `<graph><node id="&a;&b;"/></graph></graphml>`, "", "entity"},
	{graphML + `<graph><data key="gfactor_groups">[{"upper": 3, "members": ["Lab"]}]</data><node id="n0"><data key="id">Lab</data></node></graph></graphml>`, "Lab (Lab){0-3}", ""},
	{graphML + "<graph>\n<hyperedge/></graph></graphml>", "", "g:2: a hyperedge"},
	{graphML + "<graph/>\n<graph/></graphml>", "", "g:2: a second graph"},
	{graphML + strings.Repeat("<a>", 1001), "", "levels of nesting"},
	{"p asn 3 2\nn 1\na 1 2 5\na 1 3 2\n", "1-2:5 1-3:2 1{1}", "warning: g: the weights of an assignment problem are costs"},
	{"%MatrixMarket matrix coordinate unsigned-integer symmetric \n2 2 1\n2 1 4\n", "2-1:4", ""},
	{"a b {'cost': np.float64(2.5), 'n': 'x y'}\nb c {'cost': 9}\n", "a-b:2.5 b-c:9", `"cost" is read as the weight`},
	{"a b {'km': 2}\n", "a-b:1", "warning: g: every edge weighs 1"},
	{"a b {'cost': 2}\nb c {'cost': 1, 'weight': 7}\n", "a-b:1 b-c:7", "ignored: cost"},
	{`{"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 1, "target": 0, "value": 4}]}`, "b-a:4", "places in the list"},
	{`{"nodes": [{"id": 1}, {"id": 2}, {"id": 3}], "links": [{"source": 1, "target": 2}, {"source": 0, "target": 1}]}`, "2-3:1 1-2:1", "places in the list"},
	{`{"nodes": [{"key": "a"}, {"key": "b"}], "edges": [{"source": "a", "target": "b", "attributes": {"weight": 4}}]}`, "a-b:4", ""},
	{`{"nodes": [{}, {}], "links": [{"source": 1, "target": 0}]}`, "1-0:1", ""},
	{`{"nodes": [{"id": [0, 1]}, {"id": [0, 2]}], "links": [{"source": [0, 1], "target": [0, 2]}]}`, "[0,1]-[0,2]:1", ""},
	{"3 2\n1 2 5\n2 3 6\n", "1-2:5 2-3:6", "numbers of vertices and edges"},
	{"3 3 2\n1 2\n2 3\n", "1-2:1 2-3:1", "numbers of vertices and edges"},

	// Headers.
	{"\"V1\",\"V2\"\nann,bob\n", "ann-bob:1", "header"},
	{"Protein A\tProtein B\np53\tmdm2\n", "p53-mdm2:1", "header"},
	{"0,1,2\nann,bob,3\n", "ann-bob:3", "header"},
	{"\"\",\"V1\",\"V2\"\n\"1\",\"ann\",\"bob\"\n\"2\",\"bob\",\"cyd\"\n", "ann-bob:1 bob-cyd:1", "header"},
	{"\"V1\" \"V2\"\n\"1\" \"ann\" \"bob\"\n\"2\" \"bob\" \"cyd\"\n", "ann-bob:1 bob-cyd:1", "header"},
	{",0,1,2\n0,ann,bob,3\n1,bob,cyd,4\n", "ann-bob:3 bob-cyd:4", "header"},
	{",from,to,weight\n0,1,2,3\n1,2,3,4\n2,3,4,5\n", "1-2:3 2-3:4 3-4:5", ""},
	{"id,home,away,w\n1,7,8,3\n2,7,9,4\n", "7-8:3 7-9:4", "header"},
	{"A,B\nann,bob\n", "ann-bob:1", "header"},
	{"v1,v2,5\nann,bob,3\n", "v1-v2:5 ann-bob:3", ""},
	{"v1,v2\nv3,v4\n", "v1-v2:1 v3-v4:1", ""},
	{"Mentor,Mentee\nann,bob\nbob,cyd\ncyd,ann\n", "Mentor-Mentee:1 ann-bob:1 bob-cyd:1 cyd-ann:1", "warning: g: line 1 is read as an edge"},
	{"Name,Choice\nann,Lab\n", "Name-Choice:1 ann-Lab:1", "warning: g: line 1 is read as an edge"},
	{"Graphs\na,b\n", "a-b:1", "title"},
	{"ann,Lab\nbob,lab\n", "ann-Lab:1 bob-lab:1", `warning: g: "Lab" and "lab" look alike`},
	{"from,to,km,toll\na,b,3,4\n", "a-b:1", "warning: g: every edge weighs 1"},

	// Matrices.
	{",P,Q\nann,4,\nbob,inf,2.5\n", "ann-P:4 bob-Q:2.5", "2 rows to 2 columns"},
	{"Costs\n\nName;P;Q;R\nann;4,5;1;-\n", "ann-P:4.5 ann-Q:1 R", "1 row to 3 columns"},
	{"P Q\nann 4 1\nbob 2 3\n", "ann-P:4 ann-Q:1 bob-P:2 bob-Q:3", "matrix"},
	{",a,b,c\na,0,2,0\nb,2,0,3\nc,0,3,0\n", "a-b:2 b-c:3", "0 is read as no edge"},
	{",a,b,c\na,,0,\nb,0,,3\nc,,3,\n", "a-b:0 b-c:3", "adjacency"},
	{",u,v,w\nu,,,\nv,2,,\nw,1,3,\n", "v-u:2 w-u:1 w-v:3", "adjacency"},
	{"a,b,c\n0,1,0\n1,0,1\n0,1,0\n", "a-b:1 b-c:1", "adjacency"},
	{"0 1 0\n1 0 1\n0 1 0\n", "1-2:1 2-3:1", "adjacency"},
	{",a,b\na,1,2\nb,3,4\n", "", "--bipartite"},
	{",A,B,C\na,0,2,0\nb,2,0,3\nc,0,3,0\n", "", "make the labels agree"},
	{"Name,Sweep,Cook,Wash\nann,4,,3\nbob,2,6,5\n", "ann-Sweep:4 ann-Wash:3 bob-Sweep:2 bob-Cook:6 bob-Wash:5", "matrix"},
	{",P,Q\nann,1,0\nbob,0,1\n", "ann-P:1 ann-Q:0 bob-P:0 bob-Q:1", "warning: g: every entry is 0 or 1"},
	{",P,Q,Total\nann,1,2,3\n", "ann-P:1 ann-Q:2 ann-Total:3", `warning: g: the last column, "Total"`},
	{",P,Q,R\nann,1,2,3\nbob,4,x,6\n", "", "g:3: entry 2"},
	{",P,Q\nann,1,2\nann,4,5\n", "", `two rows of the matrix are called "ann"`},
	{"4 1 3 7\n2 6 5 1\n7 8 2 2\n", "", "--input-format matrix"},
	{"3\n4 1 3\n2 6 5\n7 8 2\n", "", "--input-format matrix"},
	{"1 50 57\n2 25 18\n3 34 75\n4 9 9\n", "1-50:57 2-25:18 3-34:75 4-9:9", "warning: g: no two of these edges meet"},
	{"0.5 1.5 2\n2.5 0.5 1\n", "", "--input-format matrix"},
	{"Name,Sweep,Cook\nann,1,5\nbob,2,4\n", "", "--input-format matrix"},
	{",0,1,2\n0,4,1,3\n1,2,6,5\n", "", "--input-format matrix"},

	// Doubts about the graph that was read.
	{"student,project,score\n1,2,5\n2,1,5\n", "", "--bipartite"},
	{"user_id,item_id\n10,20\n20,30\n", "", "--bipartite"},
	{"Pupil,Course\nArt,Art\n", "Art-Art:1", "warning: g: \"Art\" stands in both columns"},
	{"Arzt,Klinik\n1,2\n2,3\n3,1\n", "1-2:1 2-3:1 3-1:1", `warning: g: "1" stands in both columns`},
	{"0 0\n0 1\n1 1\n", "0-0:1 0-1:1 1-1:1", "warning: g: both columns count from 0"},
	{"1 2\n2 3\n3 1\n", "1-2:1 2-3:1 3-1:1", "both columns count from 1"},
	{"from,to\n1,2\n2,3\n3,1\n", "1-2:1 2-3:1 3-1:1", ""},
	{"p edge 2 2\ne 1 2\ne 2 1\n", "1-2:1 2-1:1", "warning: g: the edge between \"2\" and \"1\" is listed twice"},
	{"digraph { a -> b -> a }", "a-b:1 b-a:1", "warning: g: the edge between"},
	{"a,b,1\nb,c,2\nc,d,3\na,b,1\n", "a-b:1 b-c:2 c-d:3 a-b:1", "warning: g: the edge between"},
	{"a,b,1\nb,a,2\n", "a-b:1 b-a:2", "warning: g: most edges are listed twice"},
	{matrix + "coordinate real general\n2 2 2\n1 2 5\n2 1 5\n", "r1-c2:5 r2-c1:5", "warning: g: the matrix is \"general\""},
	{matrix + "array real symmetric\n2 2\n0\n2\n0\n", "1-1:0 2-1:2 2-2:0", "warning: g: a 0 on the diagonal"},
	{"graph { a -- b [cost=2] }", "a-b:1", "warning: g: every edge weighs 1"},

	// Formats that are only named.
	{"*Network x\n*Vertices 2\n1 \"a\"\n2 \"b\"\n*Arcs\n1 2\n", "", "Pajek"},
	{"% c\n5 3\n2\n1 3\n2\n5\n4\n", "", "METIS"},
	{"4 2 1\n2 7\n1 7 3 5\n2 5\n\n", "", "METIS"},
	{"5 2\n2\n1 3\n2\n", "", "METIS"},
	{"3 3\n2 3\n1 3\n1 2\n", "", "METIS"},
	{"NAME : x\nTYPE : TSP\nNODE_COORD_SECTION\n1 0 0\n", "", "TSPLIB"},
	{"IheA@GUAo\n", "", "graph6"},
	{":Fa@x^\n", "", "sparse6"},
	{"c x\np max 2 1\nn 1 s\nn 2 t\na 1 2 5\n", "", "maximum flow"},
	{"p cnf 2 1\n1 -2 0\n", "", "satisfiability"},
	{"<?xml version=\"1.0\"?>\n<gexf version=\"1.2\"></gexf>", "", "GEXF"},
	{"<network>\n<link a b/>\n</network>\n", "", "XML"},
	{"LEDA.GRAPH\nvoid\n", "", "LEDA"},
	{"dl n=3\nformat = edgelist1\ndata:\n1 2\n", "", "UCINET"},
	{"# a\nb 4\nc 2\n# b\nc 1\n", "", "LGL"},
	{"1 ann\n2 bob\n#\n1 2\n", "", "Trivial Graph Format"},
	{"0 1 2\n1 2 3\n2\n3\n", "", "adjacency list"},
	{"a: b\nb: c\n", "", "adjacency list"},
	{"e 1 2\ne 2 3\n", "", "DIMACS"},
	{"s td 1 2 2\nb 1 1 2\n", "", "--td"},
	{"[[1, 2], [2, 3]]", "", "expected an instance"},
	{"(0, 0) (1, 0) {}\n(0, 0) (0, 1) {}\n", "", "none of the formats"},
	{"1 -- 2\n2 -- 3\n", "", "none of the formats"},
	{"4 3\n1 2\n2 3\n3 4\n", "", "numbers of vertices and edges"},
}

func readForeign(content string, opts ReadOptions) (described, said string) {
	opts.Domain, opts.WarnOfCosts = new(graph.Between(0, 2)), true
	g, notes, err := readText("g", content, opts)
	if err != nil {
		return "", err.Error()
	}
	for v, d := range g.Domains {
		if d == *opts.Domain {
			g.Domains[v] = graph.AtMostOne()
		}
	}
	return strings.ReplaceAll(describe(g), "{0-1}", ""), strings.Join(notes, "\n")
}

func TestFilesOfOtherPrograms(t *testing.T) {
	for _, f := range foreign {
		for _, content := range []string{f.content, "\uFEFF" + strings.ReplaceAll(f.content, "\n", "\r\n")} {
			got, said := readForeign(content, ReadOptions{})
			if got != f.want || !strings.Contains(said, f.says) || strings.Contains(said, "warning") != strings.HasPrefix(f.says, "warning") {
				t.Errorf("%.200q:\ngot  %s, and %s\nwant %s, and %s", content, got, said, f.want, f.says)
				break
			}
		}
	}
}

// TestAdviceWorks gives each flag that a message suggests. That must settle the
// matter: the same message does not come again, and the flag is not refused.
func TestAdviceWorks(t *testing.T) {
	advice, followed := regexp.MustCompile(`--(input-format|weight) \w+|--no-bipartite --simple|--(no-)?(bipartite|simple)`), 0
	for _, f := range foreign {
		_, said := readForeign(f.content, ReadOptions{})
		for message := range strings.SplitSeq(said, "\n") {
			for _, flag := range advice.FindAllString(message, -1) {
				var opts ReadOptions
				switch name, value, _ := strings.Cut(flag, " "); name {
				case "--input-format":
					opts.Format = Format(value)
				case "--weight":
					opts.Weight = strings.Replace(value, "names", noWeight, 1)
				case "--simple", "--no-simple":
					opts.Simple = new(name == "--simple")
				default:
					opts.Bipartite, opts.Simple = new(name == "--bipartite"), new(value == "--simple")
				}
				got, again := readForeign(f.content, opts)
				followed++
				if got == "" && !strings.Contains(message, "after all") || strings.Contains(again, message) {
					t.Errorf("%q with %s: %s", f.content, flag, again)
				}
			}
		}
	}
	if followed < 40 {
		t.Errorf("only %d flags were suggested", followed)
	}
}

func TestOptions(t *testing.T) {
	yes, no := new(true), new(false)
	for _, c := range []struct {
		content string
		opts    ReadOptions
		want    string
	}{
		{"student,project\n1,2\n2,1\n", ReadOptions{Bipartite: yes}, "student 1-project 2:1 student 2-project 1:1"},
		{"student,project\nann,Lab\n", ReadOptions{Bipartite: yes}, "ann-Lab:1"},
		{"p edge 2 2\ne 1 1\ne 2 1\n", ReadOptions{Bipartite: yes}, "left 1-right 1:1 left 2-right 1:1"},
		{matrix + "coordinate real symmetric\n2 2 1\n2 1 0.5\n", ReadOptions{Bipartite: yes}, "row 2-column 1:0.5 row 1-column 2:0.5"},
		{matrix + "coordinate real general\n2 2 2\n2 1 5\n1 2 5\n", ReadOptions{Bipartite: no, Simple: yes}, "2-1:5"},
		{",a,b\nb,1,2\na,3,4\n", ReadOptions{Bipartite: no}, "b-a:1 b-b:2 a-a:3 a-b:4"},
		{",a,b\na,1,2\nb,3,4\n", ReadOptions{Bipartite: yes}, "row a-column a:1 row a-column b:2 row b-column a:3 row b-column b:4"},
		{"4 1\n2 6\n", ReadOptions{Format: Matrix}, "r1-c1:4 r1-c2:1 r2-c1:2 r2-c2:6"},
		{"a a 2\na b 1.0\nb a 1\na a 2\n", ReadOptions{Simple: yes}, "a-a:2 a-b:1"},
		{"a b 1\nb a 2\n", ReadOptions{Simple: yes}, `g: --simple: the edge between "a" and "b" is listed with the weights 1 and 2`},
		{"from,to,weight,Toll (EUR)\na,b,3,4\n", ReadOptions{Weight: "toll (eur)"}, "a-b:4"},
		{"graph { a -- b [weight=3, km=4] }", ReadOptions{Weight: "km"}, "a-b:4"},
		{"p edge 2 1\ne 1 2 0.5\n", ReadOptions{Weight: "none"}, "1-2:1"},
		{`{"edges": [{"from": 1, "to": 2, "toll": 3}]}`, ReadOptions{Weight: "tol"}, `g: --weight "tol": no edge has this attribute; did you mean "toll"?`},
		{"student,project\n1,1\n", ReadOptions{Bipartite: yes, Quotas: tables("project,max\n1,3\n", "vertex,domain\nstudent 1,1\n")}, "student 1-project 1:1 student 1{1} project 1{0-3}"},
		{"1,1\n", ReadOptions{Bipartite: yes, Quotas: tables("vertex,max\n1,3\n")}, `q:2: "1" could be "left 1" or "right 1": write one of them, or head the names "left" or "right"`},
		{"a,b\n", ReadOptions{Quotas: tables("vertex,max\na,3\n", "vertex,max\na,4\n")}, `q:2: the vertex "a" has another quota on line 2 of q`},
		{`graph [ node [ id 1 label "Lab" ] ]`, ReadOptions{Quotas: tables("vertex,max\nLab,3\n")}, "Lab{0-3}"},
	} {
		g, _, err := readText("g", c.content, c.opts)
		got := fmt.Sprint(err)
		if err == nil {
			got = strings.ReplaceAll(describe(g), "{0-1}", "")
		}
		if got != c.want {
			t.Errorf("%q: got %s, want %s", c.content, got, c.want)
		}
	}
}

func tables(contents ...string) (list []Table) {
	for _, content := range contents {
		list = append(list, Table{"q", strings.NewReader(content)})
	}
	return list
}

func TestFilesOfNetworkXAndIgraph(t *testing.T) {
	paths, _ := filepath.Glob("testdata/*.[gj]*")
	for _, path := range paths {
		g, notes, err := ReadFile(path, ReadOptions{})
		if err != nil || notes != nil {
			t.Fatal(path, notes, err)
		}
		want := []string{`"Gym" 0,2`, `"Lab" 0,2-3`, `"R&D" 0-1`, `"Zoë" 1`,
			`0 "Lab" "Zoë" 4`, `1 "Lab" "R&D" 2.5`, `2 "Zoë" "Gym" 0.00001`, `3 "R&D" "Gym" 6`}
		if strings.Contains(path, "igraph") {
			want[6], want[7] = `2 "R&D" "Gym" 6`, `3 "Zoë" "Gym" 0.00001`
		} else if g.Positions[1] != (graph.Point{X: 1, Y: 0.5}) {
			t.Errorf("%s: the positions are %v", path, g.Positions)
		}
		if got := unordered(g, true); !slices.Equal(got, want) {
			t.Errorf("%s: got %q", path, got)
		}
	}
	if len(paths) != 5 {
		t.Errorf("the files are %v", paths)
	}
}

// TestTablesAreReadOrRefused writes random edge lists and cost matrices with the usual
// clutter. Each must come back whole, or be refused: never as another graph.
func TestTablesAreReadOrRefused(t *testing.T) {
	const trials = 2000
	rng, refused := rand.New(rand.NewPCG(7, 8)), 0
	pick := func(options ...string) string { return options[rng.IntN(len(options))] }
	for range trials {
		rows, columns := 3+rng.IntN(25), 3+rng.IntN(6)
		rowName, columnName := pick("p%d", "Ann %d", "10%d"), pick("T%d", "Room %d", "20%d")
		header := strings.Split(pick("from,to,weight", "Student,Project,Score", "V1,V2,V3", "Arzt,Klinik,Punkte", ""), ",")
		asMatrix, indexed := rng.IntN(2) == 0, rng.IntN(4) == 0 && len(header) > 1
		if asMatrix {
			header = []string{pick("", "Name", `who\what`)}
			for k := range columns {
				header = append(header, fmt.Sprintf(columnName, k))
			}
		} else if indexed {
			header = append([]string{""}, header...)
		}
		table, want := [][]string{header}, []string(nil)
		for i := range rows {
			line := []string{fmt.Sprintf(rowName, i)}
			for k := range columns {
				edge := []string{line[0], fmt.Sprintf(columnName, k), fmt.Sprint(2+rng.IntN(90)) + pick("", "", ".5")}
				if k != i%columns && rng.IntN(3) == 0 {
					line = append(line, pick("", "inf"))
					continue
				}
				line, want = append(line, edge[2]), append(want, edge[0]+"-"+edge[1]+":"+edge[2])
				if !asMatrix && indexed {
					table = append(table, append([]string{fmt.Sprint(len(table))}, edge...))
				} else if !asMatrix {
					table = append(table, edge)
				}
			}
			if asMatrix {
				table = append(table, line)
			}
		}
		content, separator := pick("", "", "Results\n\n", "# made up\n"), pick(",", ";", "\t")
		for _, line := range table {
			content += strings.Join(line, separator) + "\n"
		}
		g, _, err := readText("g", content, ReadOptions{})
		if errors.Is(err, graph.ErrInvalid) && strings.Contains(err.Error(), "--") {
			refused++
		} else if err != nil || !strings.HasPrefix(describe(g)+" ", strings.Join(want, " ")+" ") || len(g.Edges) != len(want) {
			t.Fatalf("%s\nis read as %v, %v", content, g, err)
		}
	}
	t.Logf("%d of %d were refused", refused, trials)
	if refused > trials/10 {
		t.Fail()
	}
}

func fuzzFormat(f *testing.F, format Format, mark string) {
	for _, c := range foreign {
		if strings.Contains(c.content, mark) {
			f.Add(c.content, uint8(0))
		}
	}
	f.Fuzz(func(t *testing.T, content string, flags uint8) {
		choices := [...]*bool{nil, new(true), new(false), nil}
		opts := ReadOptions{Format: format, Bipartite: choices[flags&3], Simple: choices[flags>>2&3], Limits: Limits{Bytes: 1e5, Vertices: 300, Edges: 300}}
		g, _, err := readText("g", content, opts)
		if err == nil {
			checkRoundTrips(t, g)
		} else if !errors.Is(err, graph.ErrInvalid) || strings.Contains(err.Error(), "internal error") {
			t.Fatal(err)
		}
	})
}

func FuzzSniff(f *testing.F)   { fuzzFormat(f, "", "") }
func FuzzGML(f *testing.F)     { fuzzFormat(f, GML, "node [") }
func FuzzGraphML(f *testing.F) { fuzzFormat(f, GraphML, graphML) }
func FuzzMatrix(f *testing.F)  { fuzzFormat(f, Matrix, ",P") }
