package main

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strconv"
	"strings"
	"testing"

	"github.com/gfactor/gfactor/internal/testkit/outside"
	"github.com/rogpeppe/go-internal/testscript"
)

// noRaceDelay spares each run the second that the race detector waits at exit.
const noRaceDelay = "atexit_sleep_ms=0"

// TestMain puts this test binary on the PATH as gfactor.
func TestMain(m *testing.M) {
	if err := os.Setenv("GORACE", noRaceDelay); err != nil {
		panic(err)
	}
	testscript.Main(m, map[string]func(){"gfactor": main})
}

// TestScripts runs the scripts in testdata/script. Beside testscript's own commands
// they have "exits STATUS PROGRAM ARGS...", which is exec with a given exit status.
func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:                 "testdata/script",
		RequireExplicitExec: true,
		// [missing:dot] holds if that program is not installed, which with CI=true is a failure.
		Condition: func(condition string) (bool, error) {
			program, ok := strings.CutPrefix(condition, "missing:")
			if !ok {
				return false, fmt.Errorf("there is no condition %q", condition)
			}
			_, err := exec.LookPath(program)
			if outside.Required() {
				return false, err
			}
			return err != nil, nil
		},
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", noRaceDelay)
			return os.CopyFS(env.WorkDir+"/testdata", os.DirFS("../../testdata"))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

func exits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits status program [args...]")
	}
	err, status := ts.Exec(args[1], args[2:]...), 0
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		status = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}
