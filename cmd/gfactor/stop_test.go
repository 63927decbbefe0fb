//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// hard returns an instance that no engine proves within minutes: a largest
// independent set of a cubic graph on thousands of vertices.
func hard(t *testing.T) string {
	path := filepath.Join(t.TempDir(), "hard.dimacs")
	if output, err := exec.CommandContext(t.Context(), "gfactor", "generate", "cubic", "-n", "4000", "-o", path).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return path
}

func wantFeasible(t *testing.T, output []byte, err error) {
	var answer struct {
		Status        string
		Weight, Bound int
		Edges         []struct{}
	}
	if err != nil || json.Unmarshal(output, &answer) != nil {
		t.Fatalf("%v: %.200s", err, output)
	}
	if answer.Status != "feasible" || answer.Weight == 0 || answer.Weight != len(answer.Edges) || answer.Bound <= answer.Weight {
		t.Errorf("%s with %d edges, weight %d and bound %d", answer.Status, len(answer.Edges), answer.Weight, answer.Bound)
	}
}

func TestATimeLimitGivesTheBestSoFar(t *testing.T) {
	t.Parallel()
	output, err := exec.CommandContext(t.Context(), "gfactor", "solve", hard(t), "-f", "json", "-t", "2s", "--threads", "1").Output()
	wantFeasible(t, output, err)
}

func TestCtrlCGivesTheBestSoFar(t *testing.T) {
	t.Parallel()
	path := hard(t)
	// Nothing shows when the solve has begun, so a signal that came too soon is sent later.
	for wait := 300 * time.Millisecond; ; wait *= 2 {
		var output bytes.Buffer
		solve := exec.CommandContext(t.Context(), "gfactor", "solve", path, "-f", "json", "-t", "0", "--threads", "1")
		solve.Stdout = &output
		if err := solve.Start(); err != nil {
			t.Fatal(err)
		}
		time.Sleep(wait)
		if err := solve.Process.Signal(os.Interrupt); err != nil {
			t.Fatal(err)
		}
		if err := solve.Wait(); err == nil || wait > 10*time.Second {
			wantFeasible(t, output.Bytes(), err)
			return
		}
	}
}

// stalled starts a solve of an input that never ends, and returns once it is reading.
func stalled(t *testing.T, output io.Writer, flags ...string) *exec.Cmd {
	solve := exec.CommandContext(t.Context(), "gfactor", append([]string{"solve", "-"}, flags...)...)
	solve.Stdout = output
	input, err := solve.StdinPipe()
	if err == nil {
		err = solve.Start()
	}
	if err != nil {
		t.Fatal(err)
	}
	// This is more than a pipe holds. It fails only if the command has ended already.
	_, _ = io.WriteString(input, strings.Repeat("a b\n", 1<<18))
	return solve
}

func TestATimeLimitHoldsWhileReading(t *testing.T) {
	var output strings.Builder
	solve := stalled(t, &output, "-t", "0.1", "-f", "json")
	if err := solve.Wait(); solve.ProcessState.ExitCode() != 4 || !strings.Contains(output.String(), `"status": "unknown"`) {
		t.Errorf("%v: %s", err, output.String())
	}
}

func TestCtrlCWhileReadingLeavesNothingBehind(t *testing.T) {
	dir := t.TempDir()
	solve := stalled(t, nil, "-o", filepath.Join(dir, "result.json"))
	if err := solve.Process.Signal(os.Interrupt); err != nil {
		t.Fatal(err)
	}
	err := solve.Wait()
	if left, _ := os.ReadDir(dir); solve.ProcessState.ExitCode() != 130 || len(left) > 0 {
		t.Errorf("%v, leaving %v", err, left)
	}
}
