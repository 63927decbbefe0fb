package cli

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/result"
)

const (
	liveDelay    = time.Second
	liveInterval = 200 * time.Millisecond
	eraseToEnd   = "\x1b[K"
)

// IsTerminal reports whether a stream of the environment is a terminal.
func IsTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// showLiveLine shows the latest report on a terminal, from a second after the
// process began until hide is called. Without a terminal, report is nil.
func (e *Env) showLiveLine(decimals int) (report func(dmatch.Progress), hide func()) {
	if e.Quiet || !IsTerminal(e.Stderr) || os.Getenv("TERM") == "dumb" {
		return nil, func() {}
	}
	var (
		latest *dmatch.Progress
		timer  *time.Timer
		hidden bool
	)
	e.mu.Lock()
	defer e.mu.Unlock()
	timer = time.AfterFunc(time.Until(e.Started.Add(liveDelay)), func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		if !hidden {
			_, _ = fmt.Fprint(e.Stderr, "\r", liveLine(time.Since(e.Started), latest, decimals), eraseToEnd)
			e.lineShown = true
			timer.Reset(liveInterval)
		}
	})
	report = func(p dmatch.Progress) {
		e.mu.Lock()
		defer e.mu.Unlock()
		latest = &p
	}
	return report, func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		hidden = true
		timer.Stop()
		e.eraseLine()
	}
}

// eraseLine removes the live line. The caller holds e.mu.
func (e *Env) eraseLine() {
	if e.lineShown {
		_, _ = fmt.Fprint(e.Stderr, "\r", eraseToEnd)
		e.lineShown = false
	}
}

func liveLine(elapsed time.Duration, p *dmatch.Progress, decimals int) string {
	scale := graph.Graph{Decimals: decimals}
	best, bound, gap := "-", "-", "-"
	if p != nil {
		bound = scale.FormatWeight(p.Bound)
		if p.Found {
			best, gap = scale.FormatWeight(p.Weight), result.Percent(p.Gap())
		}
	}
	return fmt.Sprintf("%.1fs  best %s  bound %s  gap %s", elapsed.Seconds(), best, bound, gap)
}
