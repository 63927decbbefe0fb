package graphio

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph"
)

// readNamed reads content with flags such as "capacity=room tiebreak=km simple". It
// describes the graph, and after a bar each tiebreak.
func readNamed(content, flags string) (inst Instance, description string, notes []string, err error) {
	opts := ReadOptions{Limits: Limits{Bytes: 1e6, Vertices: 1e4, Edges: 1e4}}
	var tiebreaks []string
	for flag := range strings.FieldsSeq(flags) {
		switch name, value, _ := strings.Cut(flag, "="); name {
		case "capacity":
			opts.Capacity = value
		case "tiebreak":
			tiebreaks = append(tiebreaks, value)
		case "weight":
			opts.Weight = value
		case "simple":
			opts.Simple = new(true)
		case "bipartite":
			opts.Bipartite = new(true)
		case "quotas":
			opts.Quotas = []Table{{"q", strings.NewReader(strings.ReplaceAll(value, "/", "\n"))}}
		}
	}
	inst, written, err := ReadInstance(strings.NewReader(content), "g", opts, tiebreaks...)
	if err != nil {
		return inst, "", nil, err
	}
	description = describe(inst.Graph)
	for i, weights := range inst.Tiebreaks {
		description += " |"
		for _, w := range weights {
			description += " " + (&graph.Graph{Decimals: inst.Units[i+1].Decimals}).FormatWeight(w)
		}
	}
	return inst, description, texts(written), nil
}

const (
	both     = "capacity=room tiebreak=km"
	twoEdges = "a-b:2*4 b-c:3*inf | 0.5 -7"
)

// namedSamples each give one warning that holds warning, or none if that is empty.
var namedSamples = []struct{ content, flags, want, warning string }{
	{"from,to,weight,room,km\na,b,2,4,0.5\nb,c,3,inf,-7\n", both, twoEdges, ""},
	{"Routes\n\nKM;Room;to;from;cost\n0,5;4,0;b;a;2\n-7;1e18;c;b;3\n", both, twoEdges, ""},
	{"from to weight room km\n1 a b 2 4 0.5\n2 b c 3 Inf -7\n", both, twoEdges, ""},
	{"a b {'room': 4, 'weight': 2, 'km': 0.5}\nb c {'km': -7, 'weight': 3, 'room': inf}\n", both, twoEdges, ""},
	{"graph { edge [room=4, km=-7]; a--b [weight=2, km=0.5]; { edge [room=inf]; b--c [weight=3] } }", both, twoEdges, ""},
	{"strict graph { a--b [room=9, km=0.5]; b--c [weight=3, room=inf, km=-7]; b--a [room=4, weight=2] }", both, twoEdges, ""},
	{`{"links": [{"source": "a", "target": "b", "weight": 2, "room": 4, "km": 0.5},
		{"source": "b", "target": "c", "data": {"weight": 3, "room": Infinity, "km": "-7"}}]}`, both, twoEdges, ""},
	{`graph [ node [ id "a" ] node [ id "b" ] node [ id "c" ] edge [ source "a" target "b" weight 2 room 4 km 0.5 ]
		edge [ source "b" target "c" weight 3 room +INF km -7 ] ]`, both, twoEdges, ""},
	{`<graphml><key id="r" for="edge" attr.name="room"><default>4</default></key><graph><node id="a"/><node id="b"/><node id="c"/>
		<edge source="a" target="b"><data key="weight">2</data><data key="km">0.5</data></edge>
		<edge source="b" target="c"><data key="weight">3</data><data key="r">INF</data><data key="km">-7</data></edge>
		</graph></graphml>`, both, twoEdges, ""},

	// A named column is neither an end nor the weight, unless it is named as the weight too.
	{"student,lab,room\nann,x,2\n", "capacity=room", "ann-x:1*2", ""},
	{"room,mill,outlet\n2,a,b\n3,a,c\n", "capacity=room", "a-b:1*2 a-c:1*3", ""},
	{"from,to,km,price\na,b,5,2\n", "tiebreak=km", "a-b:2 | 5", ""},
	{"from,to,score,cost\na,b,5,2\n", "tiebreak=score", "a-b:2 | 5", ""},
	{`{"edges": [{"from": "a", "to": "b", "score": 5, "cost": 2}]}`, "tiebreak=score", "a-b:2 | 5", ""},
	{"from,to,cost\na,b,5\n", "tiebreak=cost", "a-b:1 | 5", "say --weight cost"},
	{"graph { a--b [weight=5] }", "capacity=weight", "a-b:1*5", "say --weight weight"},
	{"from,to,n\na,b,5\n", "weight=n capacity=n tiebreak=n tiebreak=n", "a-b:5*5 | 5 | 5", ""},
	{"graph { a--b [n=5] }", "weight=n capacity=n tiebreak=n", "a-b:5*5 | 5", ""},
	{`{"edges": [{"from": "a", "to": "b", "n": 5}]}`, "weight=n capacity=n tiebreak=n", "a-b:5*5 | 5", ""},
	{"price,outlet,mill,room\n3,a,b,2\n4,a,c,2\n", "capacity=room", "3-a:1*2 4-a:1*2", "is read as a header"},

	// One table has one decimal mark.
	{"from;to;weight;room;km\na;b;3,5;12.000;1.250\n", both, "a-b:3.5*12000 | 1250", ""},
	{"from,to,weight,room\na,b,3.5,\"12,000\"\n", "capacity=room", "a-b:3.5*12000", ""},

	{"from,to,room\na,b,0\nb,c,\nc,d,NA\ne\n", "capacity=room", "a-b:1*0 b-c:1 c-d:1 e{0-1}", `2 of 3 edges, first on that from "b" to "c"`},
	{`graph { edge [km=2]; a--b; b--c [km=""] }`, "tiebreak=km", "a-b:1 b-c:1 | 2 0", "read as 0"},
	{"from,to,room,km\n", both, " |", ""},

	{"from,to,room,km\na,b,2,1\nb,a,2,1\nb,c,3,4\n", both + " simple", "a-b:1*2 b-c:1*3 | 1 4", ""},
	{"from,to,room,km\n1,1,2,5\n1,2,3,6\n", both + " bipartite", "from 1-to 1:1*2 from 1-to 2:1*3 | 5 6", ""},

	// A capacity that is not asked for is not used.
	{"from,to,weight,Capacity\na,b,2,4\n", "", "a-b:2", "say --capacity Capacity"},
	{"from,to,capacity\na,b,4\n", "", "a-b:4", "say --capacity capacity"},
	{"graph { a--b [weight=2, capacity=4] }", "", "a-b:2", "say --capacity capacity"},
	{"graph { a--b [w=2, capacity=4] }", "weight=w", "a-b:2", "say --capacity capacity"},
	{`{"version": 1, "edges": [{"from": "a", "to": "b", "weight": 2, "capacity": 4}]}`, "", "a-b:2", "say --capacity capacity"},
	{"from,to,weight,capacity\na,b,2,4\n", "capacity=none", "a-b:2", ""},
	{"from,to,weight,capacity\na,b,2,4\n", "weight=capacity", "a-b:4", ""},
	{"From,To,Weight,GFACTOR_CAPACITY\na,b,2,4\n", "", "a-b:2*4", ""},
	{"from,to,weight,gfactor_capacity\na,b,2,4\n", "capacity=none", "a-b:2", ""},
	{"from,to,weight,gfactor_capacity,km\na,b,2,4,1\n", "tiebreak=km", "a-b:2*4 | 1", ""},
	{"p edge 2 1\ne 1 2\nu 1 5\n", "capacity=none", "1-2:1", ""},
	{"p edge 2 1\nu 1 5\ne 1 2\nd 1 even 2-4\ng odd 3-5 1 2\n", "", "1-2:1*5 1{2,4} (1+2){3,5}", ""},
	{"a,b\n", "quotas=vertex,domain/a,Odd/b,EVEN", "a-b:1 a{odd} b{even}", ""},

	// Each tiebreak has a unit of its own, and a billion uses leave a weight fewer places.
	{"from,to,weight,km\na,b,1e12,0.12\nb,c,1,1e-9\n", "tiebreak=km", "a-b:1000000000000 b-c:1 | 0.12 0.000000001", ""},
	{"from,to,km\na,b,0.12\nb,c,1e12\n", "tiebreak=km", "a-b:1 b-c:1 | 0 1000000000000", `--tiebreak "km": 1 weight was rounded`},
	{"from,to,weight,room\na,b,1000000.12345,inf\n", "capacity=room", "a-b:1000000.12345*inf", ""},
	{"from,to,weight,room,km\na,b,1000000.123456,inf,1000000.123456\n", both + " quotas=vertex,upper/a,1e9/b,1e9",
		"a-b:1000000.123*inf a{0-1000000000} b{0-1000000000} | 1000000.123", ""},
}

func TestNamedColumnsInEveryFormat(t *testing.T) {
	for _, s := range namedSamples {
		_, got, notes, err := readNamed(s.content, s.flags)
		warnings := slices.DeleteFunc(notes, func(note string) bool { return !strings.HasPrefix(note, "warning: ") })
		warned := len(warnings) == min(1, len(s.warning)) && strings.Contains(strings.Join(warnings, ""), s.warning)
		if err != nil || got != s.want || !warned {
			t.Errorf("%q with %s:\ngot  %s, %q, %v\nwant %s, %q", s.content, s.flags, got, warnings, err, s.want, s.warning)
		}
	}
}

var namedFaults = []struct{ content, flags, says string }{
	{"from,to,rooms\na,b,1\n", "capacity=room", `g:1: --capacity "room": there is no such column beside the two of the vertices; did you mean "rooms"?`},
	{"from,to,room\na,b,1\n", both, `g:1: --tiebreak "km": there is no such column`},
	{"from,to,room,room\na,b,1,2\n", "capacity=room", "g:1: " + `--capacity "room": 2 columns have this name`},
	{"from,to,weight\n1,2,3\n", "capacity=to", `--capacity "to": this column holds the vertices`},
	{"a,b,1\nb,c,2\n", "capacity=1", "needs a header"},
	{"a,b,1\nb,c,2\n", "tiebreak=km", "no such column"},
	{",x,y,z\nA,1,2,3\nB,4,5,6\n", "capacity=z", "matrix"},
	{"p edge 2 1\ne 1 2\n", "capacity=room", "no named columns"},
	{matrix + "coordinate pattern symmetric\n2 2 1\n2 1\n", "tiebreak=km", "no named columns"},
	{"graph { a--b [Room=2] }", "capacity=room", `no edge has a number under this name; did you mean "Room"?`},
	{`{"edges": [["a", "b", 1]]}`, "tiebreak=km", "no edge has a number"},
	{"graph { a--b [gfactor_capacity=2] }", "capacity=room", "without the flag"},
	{"from,to,room\na,b,1\nb,c,-1\n", "capacity=room", `g:3: the capacity "-1" is not a whole number of 0 or more`},
	{"from,to,room\na,b,-inf\n", "capacity=room", `g:2: the capacity "-inf"`},
	{"from,to,room\na,b,-\n", "capacity=room", "write 0 or inf"},
	{"from;to;room\na;b;1.000\n", "capacity=room", "could be 1 or 1000"},
	{"from;to;weight;km\na;b;1.5;2,5\n", "tiebreak=km", "another decimal mark"},
	{"from,to,room\na,b,1,2\n", "capacity=room", "g:2: the row has 4 cells"},
	{"graph {\na--b [room=2.5] }", "capacity=room", `g:2: the edge from "a" to "b": the capacity "2.5"`},
	{"{\"edges\": [\n{\"from\": 1, \"to\": 2, \"km\": \"far\"}]}", "tiebreak=km", `g:2: --tiebreak "km": the value "far" is not a number`},
	{"from,to,km\na,b,inf\n", "tiebreak=km", `g:2: --tiebreak "km": the value "inf"`},
	{"from,to,room\na,b,2\nb,a,3\n", "capacity=room simple", "the capacities 2 and 3"},
	{"from,to,km\na,b,2\nb,a,0.5\n", "tiebreak=km simple", `2 and 0.5 under "km"`},
	{"graph { node [lower=1]; a--b [room=inf] }", "capacity=room", "give it an upper limit"},
	{"graph { node [upper=1000000000]; a--b [room=inf, weight=1000000000000] }", "capacity=room", "times the capacities"},
	{"graph { node [upper=1000000000]; a--b [room=inf, km=1000000000000] }", both, `--tiebreak "km": the weights times`},
	{"p edge 2 1\ne 1 2\nu 2 5\n", "", `g:3: there is no edge "2"`},
	{"p edge 2 1\ne 1 2\nu 1 5\nu 1 6\n", "", "g:4: the edge 1 is given the capacity 6, but has 5"},
}

func TestFaultsInNamedColumns(t *testing.T) {
	for _, f := range namedFaults {
		if _, _, _, err := readNamed(f.content, f.flags); !errors.Is(err, graph.ErrInvalid) || !strings.Contains(err.Error(), f.says) {
			t.Errorf("%q with %s: error %v, want %s", f.content, f.flags, err, f.says)
		}
	}
}

// FuzzNamedColumns requires of whatever is accepted a number for each edge, and that it
// survives every format.
func FuzzNamedColumns(f *testing.F) {
	for _, s := range namedSamples {
		f.Add(s.content, s.flags)
	}
	for _, s := range namedFaults {
		f.Add(s.content, s.flags)
	}
	f.Fuzz(func(t *testing.T, content, flags string) {
		inst, _, _, err := readNamed(content, flags)
		if err != nil {
			if !errors.Is(err, graph.ErrInvalid) {
				t.Fatal(err)
			}
			return
		}
		if slices.ContainsFunc(inst.Tiebreaks, func(w []graph.Weight) bool { return len(w) != len(inst.Graph.Edges) }) {
			t.Fatalf("%d edges have the tiebreaks %v", len(inst.Graph.Edges), inst.Tiebreaks)
		}
		checkRoundTrips(t, inst.Graph)
	})
}

func TestCapacitiesSurviveReadingInBlocks(t *testing.T) {
	rng, g := rand.New(rand.NewPCG(3, 4)), graph.New(1000)
	for range 100_000 {
		g.SetCapacity(g.AddEdge(graph.Vertex(rng.IntN(1000)), graph.Vertex(rng.IntN(1000)), 1), rng.IntN(4))
	}
	content, _ := writeText(t, g, DIMACS)
	for _, threads := range []int{1, 4} {
		if back, _, err := readText("g", content, ReadOptions{Threads: threads}); err != nil || !same(g, back) {
			t.Errorf("%d threads read another graph: %v", threads, err)
		}
	}
}

func TestVersion2OpensAndIsWrittenOnlyIfNeeded(t *testing.T) {
	const want = "mill-shop:2.5*600 mill-depot:2*inf shop-depot:-1 mill{0-900} shop{odd} depot{even 2-5000}"
	g, notes, err := ReadFile("../../testdata/instance-v2.json", ReadOptions{})
	if err != nil || describe(g) != want || notes != nil {
		t.Fatal(g, notes, err)
	}
	for content, version := range map[string]int{
		`graph { a [domain="0,2,4"]; a--b [gfactor_capacity=1] }`: 1,
		`graph { a--b [gfactor_capacity=0] }`:                     2,
		`graph { a [domain=odd] }`:                                2,
		`graph { subgraph { domain=even; a } }`:                   2,
	} {
		g, _, err := readText("g", content, ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if written, _ := writeText(t, g, JSON); !strings.Contains(written, fmt.Sprintf(`"version": %d,`, version)) {
			t.Errorf("%s is not of version %d:\n%s", content, version, written)
		}
	}
}

func TestCoarseRoundingIsAWarningInEveryFormat(t *testing.T) {
	for _, form := range []string{
		"a,b,%s\nb,c,%s\n", ",x,y\nA,%s,%s\nB,1,1\n", "a b {'weight': %s}\nb c {'weight': %s}\n",
		`graph { a--b [weight="%s"]; b--c [weight="%s"] }`, `{"edges": [[1, 2, %s], [2, 3, %s]]}`,
		"p edge 3 2\ne 1 2 %s\ne 2 3 %s\n", matrix + "coordinate real symmetric\n3 3 2\n2 1 %s\n3 2 %s\n",
		"graph [ node [ id 1 ] edge [ source 1 target 1 weight %s ] edge [ source 1 target 1 weight %s ] ]",
		`<graphml><graph><node id="a"/><edge source="a" target="a"><data key="weight">%s</data></edge>
			<edge source="a" target="a"><data key="weight">%s</data></edge></graph></graphml>`,
	} {
		for weights, coarse := range map[[2]string]bool{{"0.12", "1e12"}: true, {"0.30000000000000004", "2"}: false} {
			for _, flags := range []string{"", "bipartite"} {
				inst, _, notes, err := readNamed(fmt.Sprintf(form, weights[0], weights[1]), flags)
				i := slices.IndexFunc(notes, func(note string) bool { return strings.Contains(note, "rounded") })
				if err != nil || i < 0 || strings.HasPrefix(notes[i], "warning: ") != coarse ||
					inst.Units[0].Coarse != coarse || inst.Units[0].Rounded != 1 {
					t.Errorf("%q with %v: %+v, %q, %v", form, weights, inst.Units, notes, err)
				}
			}
		}
	}
}
