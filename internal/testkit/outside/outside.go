// Package outside is for tests that need a program which is not part of the project.
// On a developer's machine they skip without it. With CI=true they fail, so that a
// passing run has left nothing out.
package outside

import (
	"os"
	"os/exec"
	"testing"
)

// Required reports whether every outside program must be there.
func Required() bool { return os.Getenv("CI") == "true" }

// Missing ends a test for want of something.
func Missing(t testing.TB, what string) {
	t.Helper()
	if Required() {
		t.Fatalf("%s is not installed, and CI skips nothing", what)
	}
	t.Skipf("%s is not installed", what)
}

// Program returns the path of the first of some programs that is installed, or else
// ends the test.
func Program(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	Missing(t, names[0])
	return ""
}
