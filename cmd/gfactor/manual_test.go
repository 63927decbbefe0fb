package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/graph/graphio"
	"github.com/gfactor/gfactor/internal/cli"
	"github.com/gfactor/gfactor/internal/testkit/outside"
)

const root = "../.."

func pages(t *testing.T) []string {
	paths, err := filepath.Glob(root + "/docs/*.md")
	if err != nil {
		t.Fatal(err)
	}
	return append(paths, root+"/README.md")
}

func readFile(t *testing.T, path string) string {
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(content), "\r\n", "\n")
}

// blocks returns the fenced blocks of one language.
func blocks(page, language string) (found []string) {
	for _, match := range regexp.MustCompile("(?ms)^```"+language+"\n(.*?)^```$").FindAllStringSubmatch(page, -1) {
		found = append(found, match[1])
	}
	return found
}

// TestManual runs the console blocks of each page in order, in a folder that holds
// a copy of testdata, and compares what they print with what the page shows.
func TestManual(t *testing.T) {
	if testing.Short() {
		t.Skip("needs more than a short run")
	}
	outside.Program(t, "bash")
	for _, path := range pages(t) {
		t.Run(strings.TrimSuffix(filepath.Base(path), ".md"), func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			if err := os.CopyFS(filepath.Join(dir, "testdata"), os.DirFS(root+"/testdata")); err != nil {
				t.Fatal(err)
			}
			for _, block := range blocks(readFile(t, path), "console") {
				t.Run("", func(t *testing.T) { runBlock(t, dir, block) })
			}
		})
	}
}

var (
	prompted = regexp.MustCompile(`(?m)^\$ ((?:.*\\\n)*.*)\n`)
	needs    = map[string]*regexp.Regexp{"dot": regexp.MustCompile(`svg|png`), "cbc": regexp.MustCompile(`\bcbc\b`)}
	timing   = regexp.MustCompile(`"seconds": ?[\d.e-]+|[\d.]+ ?(ms|s|seconds)\b`)
)

// runBlock runs a block's commands in one shell, so that "echo $?" works.
func runBlock(t *testing.T, dir, block string) {
	const mark = "-- next command --\n"
	commands, shown := prompted.FindAllStringSubmatch(block, -1), prompted.Split(block, -1)
	if len(commands) == 0 || shown[0] != "" {
		t.Fatalf("the block does not start with a command:\n%s", block)
	}
	var script strings.Builder
	for _, command := range commands {
		for program, use := range needs {
			if use.MatchString(command[1]) {
				outside.Program(t, program)
			}
		}
		line := strings.ReplaceAll(command[1], "go run ./cmd/gfactor", "gfactor")
		script.WriteString("status=$?; printf %s '" + mark + "'; (exit $status)\n" + line + "\n")
	}
	shell := exec.CommandContext(t.Context(), "bash", "-c", script.String()+"true")
	shell.Dir = dir
	output, err := shell.CombinedOutput()
	printed := strings.Split(string(output), mark)
	if err != nil || len(printed) != len(shown) {
		t.Fatalf("%s\n%v: %s", block, err, output)
	}
	for i, command := range commands {
		if !matches(lines(shown[i+1]), lines(printed[i+1])) {
			t.Errorf("$ %s\nprints:\n%s\nbut the page shows:\n%s", command[1], printed[i+1], shown[i+1])
		}
	}
}

// lines splits output, without its timings and the blanks at the ends of lines.
func lines(output string) (split []string) {
	for line := range strings.Lines(strings.TrimRight(timing.ReplaceAllString(output, "TIME"), "\r\n")) {
		split = append(split, strings.TrimRight(line, " \r\n"))
	}
	return split
}

// matches reports whether printed is shown, where a line "..." stands for any lines.
func matches(shown, printed []string) bool {
	switch {
	case len(shown) == 0:
		return len(printed) == 0
	case strings.TrimSpace(shown[0]) != "...":
		return len(printed) > 0 && shown[0] == printed[0] && matches(shown[1:], printed[1:])
	}
	for skipped := range len(printed) + 1 {
		if matches(shown[1:], printed[skipped:]) {
			return true
		}
	}
	return false
}

func TestMatchesTellsOutputsApart(t *testing.T) {
	for _, c := range []struct {
		shown, printed string
		want           bool
	}{
		{"a\n...\nd\n", "a\nb\nc\nd\n", true},
		{"took 0.5s\n", "took 12 ms\n", true},
		{"a\n...\nd\n", "a\nd\ne\n", false},
		{"weight 5\n", "weight 6\n", false},
		{"", "a note\n", false},
	} {
		if got := matches(lines(c.shown), lines(c.printed)); got != c.want {
			t.Errorf("%q against %q: %t", c.shown, c.printed, got)
		}
	}
}

// The example is compiled, and its output checked, by its own package's tests.
func TestTheReadmesGoIsARunnableExample(t *testing.T) {
	snippets := blocks(readFile(t, root+"/README.md"), "go")
	example := strings.ReplaceAll(readFile(t, root+"/dmatch/example_test.go"), "\n\t", "\n")
	if len(snippets) != 1 || !strings.Contains(example, snippets[0]) {
		t.Errorf("the README's Go is not in dmatch/example_test.go: %q", snippets)
	}
}

func TestLinksInTheManualLeadSomewhere(t *testing.T) {
	link := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`)
	for _, path := range pages(t) {
		for _, match := range link.FindAllStringSubmatch(readFile(t, path), -1) {
			target := filepath.Join(filepath.Dir(path), cmp.Or(match[1], filepath.Base(path)))
			if _, err := os.Stat(target); err != nil {
				t.Errorf("%s: %v", path, err)
			} else if match[2] != "" && !slices.Contains(anchors(readFile(t, target)), match[2]) {
				t.Errorf("%s: %s has no heading #%s", path, target, match[2])
			}
		}
	}
}

// anchors returns the names by which a page's headings are linked to.
func anchors(page string) (names []string) {
	punctuation := regexp.MustCompile(`[^\pL\pN -]`)
	for _, heading := range regexp.MustCompile(`(?m)^#+ (.*)`).FindAllStringSubmatch(page, -1) {
		names = append(names, strings.ReplaceAll(strings.ToLower(punctuation.ReplaceAllString(heading[1], "")), " ", "-"))
	}
	return names
}

func TestTheManualNamesEveryFlag(t *testing.T) {
	var manual strings.Builder
	for _, path := range pages(t) {
		manual.WriteString(readFile(t, path))
	}
	named := regexp.MustCompile(`--[a-z-]+`).FindAllString(manual.String(), -1)
	whole, err := newParser(cli.NewEnv(), &globalFlags{}, commands())
	if err != nil {
		t.Fatal(err)
	}
	for _, command := range whole.Model.Children {
		for _, flag := range slices.Concat(command.AllFlags(true)...) {
			if !slices.Contains(named, "--"+flag.Name) {
				t.Errorf("no page names %s --%s", command.Name, flag.Name)
			}
		}
	}
}

func TestTheInstancesInTheManualAreReadWithoutANote(t *testing.T) {
	page := readFile(t, root+"/docs/formats.md")
	for _, language := range []string{"dot", "json", "text"} {
		g, notes, err := graphio.Read(strings.NewReader(blocks(page, language)[0]), language, graphio.ReadOptions{})
		if err != nil || notes != nil || len(g.Groups) != 1 || g.Groups[0].Name != "Dr Lee" {
			t.Errorf("%s: %+v, %v, %v", language, g, notes, err)
		}
	}
}
