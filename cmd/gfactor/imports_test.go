package main

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/gfactor/gfactor/"

// layers lists the public packages, each of which may depend only on later layers.
var layers = [][]string{{"cmd/gfactor"}, {"graph/graphio"}, {"dot"}, {"bipartite"}, {"dmatch"}, {"factor", "decomp"}, {"graph"}}

// listed returns, for each package of the module, one of the lists of "go list".
func listed(t *testing.T, field string) map[string][]string {
	output, err := exec.CommandContext(t.Context(), "go", "list", "-f", `{{.ImportPath}} {{join .`+field+` " "}}`, module+"...").Output()
	if err != nil {
		t.Fatal(err)
	}
	lists := map[string][]string{}
	for line := range strings.Lines(strings.ReplaceAll(string(output), module, "")) {
		fields := strings.Fields(line)
		lists[fields[0]] = fields[1:]
	}
	return lists
}

func TestImportsPointDown(t *testing.T) {
	deps := listed(t, "Deps")
	if !slices.Contains(deps["dmatch"], "graph") {
		t.Fatalf("dmatch depends on %v", deps["dmatch"])
	}
	for i, layer := range layers {
		for _, name := range layer {
			for _, above := range slices.Concat(layers[:i+1]...) {
				if slices.Contains(deps[name], above) {
					t.Errorf("%s depends on %s", name, above)
				}
			}
		}
	}
	for _, name := range slices.Concat(layers[3:]...) {
		for _, dep := range deps[name] {
			if strings.Contains(dep, "/kong") || strings.Contains(dep, "/excelize") || strings.Contains(dep, "/gographviz") {
				t.Errorf("%s pulls in %s", name, dep)
			}
		}
	}
}

// folders orders all the code. A package belongs to the longest of these that holds it,
// and may import only from there and from later lines.
var folders = [][]string{
	{"cmd", "bench"},
	{"internal/cli"},
	{"internal/assign/report"},
	{"internal/assign/layout", "internal/cli/result"},
	{"internal/assign", "graph/graphio"},
	{"dot"},
	{"bipartite"},
	{"dmatch"},
	{"dmatch/internal/search", "dmatch/internal/prover"},
	{"dmatch/internal/search/primal"},
	{"dmatch/internal/search/cuts", "dmatch/internal/search/lagrange"},
	{"dmatch/internal/search/tree"},
	{"dmatch/internal/search/simplex", "dmatch/internal/search/clock", "dmatch/internal/proof", "dmatch/internal"},
	{"factor", "decomp"},
	{"internal/generate", "internal/testkit"},
	{"internal/algo", "internal/textio/input"},
	{"graph"},
	{"internal/textio", "internal/algo/parallel"},
}

func folderOf(t *testing.T, name string) (folder string, line int) {
	for i, names := range folders {
		for _, f := range names {
			if strings.HasPrefix(name+"/", f+"/") && len(f) > len(folder) {
				folder, line = f, i
			}
		}
	}
	if folder == "" {
		t.Errorf("%s has no place in the order of the folders", name)
	}
	return folder, line
}

func TestInternalImportsPointDown(t *testing.T) {
	all := listed(t, "Imports")
	for name, imports := range all {
		folder, line := folderOf(t, name)
		for _, imported := range imports {
			if _, ours := all[imported]; !ours {
				continue
			}
			if other, otherLine := folderOf(t, imported); other != folder && otherLine <= line {
				t.Errorf("%s imports %s", name, imported)
			}
		}
	}
}

func TestTheCheckerOfDerivationsSharesNoCodeWithTheEngines(t *testing.T) {
	all := listed(t, "Imports")
	ours := slices.DeleteFunc(all["dmatch/internal/proof"], func(name string) bool { return all[name] == nil })
	if !slices.Equal(ours, []string{"graph"}) {
		t.Errorf("it imports %v", ours)
	}
}

func TestOnlyDotImportsGographviz(t *testing.T) {
	for name, imports := range listed(t, "Imports") {
		if does := strings.Contains(strings.Join(imports, " "), "/gographviz"); does != (name == "dot") {
			t.Errorf("%s imports gographviz: %t", name, does)
		}
	}
}
