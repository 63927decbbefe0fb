package cli

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/gfactor/gfactor/dmatch"
)

// screen returns what was sent to the terminal, and forgets it.
func screen(env *Env) string {
	env.mu.Lock()
	defer env.mu.Unlock()
	written := env.Stderr.(*strings.Builder)
	defer written.Reset()
	return written.String()
}

func TestTheLiveLineComesAfterASecondAndMakesWayForNotes(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		env := &Env{Stderr: &strings.Builder{}, Started: time.Now(), live: true}
		_, opts, done := Solving{}.Begin(env, 0, 1)
		want := func(after time.Duration, want string) {
			t.Helper()
			time.Sleep(after)
			if got := screen(env); got != want {
				t.Errorf("got %q, want %q", got, want)
			}
		}
		want(900*time.Millisecond, "")
		want(liveInterval, "\r1.0s  best -  bound -  gap -")
		opts.Progress(dmatch.Progress{Found: true, Weight: 995, Bound: 1000})
		want(liveInterval, "\r1.2s  best 99.5  bound 100  gap 0.5%")
		erased := "\r" + strings.Repeat(" ", len("1.2s  best 99.5  bound 100  gap 0.5%")) + "\r"
		env.Note("a\x1bb")
		want(liveInterval, erased+"note: a\\x1bb\n\r1.4s  best 99.5  bound 100  gap 0.5%")
		done()
		want(time.Second, erased)
	})
}

func TestLimitsCountFromTheStartOfTheProcess(t *testing.T) {
	env := &Env{Started: time.Now().Add(-time.Minute)}
	for _, c := range []struct {
		limit  *Duration
		ended  bool
		search time.Duration
	}{{nil, false, defaultSearchLimit}, {new(Duration(0)), false, 0}, {new(Duration(time.Second)), true, 0}, {new(Duration(time.Hour)), false, 0}} {
		ctx, opts, done := Solving{TimeLimit: c.limit}.Begin(env, 0, 0)
		if ended := ctx.Err() != nil; ended != c.ended || opts.SearchLimit != c.search || opts.Progress != nil {
			t.Errorf("%v: ended %t, with %+v", c.limit, ended, opts)
		}
		done()
	}
}
