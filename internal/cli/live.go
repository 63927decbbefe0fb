package cli

import (
	"fmt"
	"os"
	"time"

	"golang.org/x/term"

	"github.com/gfactor/gfactor/dmatch"
	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/cli/result"
)

const (
	liveDelay    = time.Second
	liveInterval = 200 * time.Millisecond
)

// IsTerminal reports whether a stream of the environment is a terminal.
func IsTerminal(stream any) bool {
	f, ok := stream.(*os.File)
	return ok && term.IsTerminal(int(f.Fd()))
}

// showLiveLine shows the time and a text on a terminal, from a second after the
// process began until hide is called. The text is first, and then what the latest
// function passed to show returns. Without a terminal, show is nil.
func (e *Env) showLiveLine(first string) (show func(text func() string), hide func()) {
	if e.Quiet || !e.live {
		return nil, func() {}
	}
	var (
		latest = func() string { return first }
		timer  *time.Timer
		hidden bool
	)
	e.mu.Lock()
	defer e.mu.Unlock()
	timer = time.AfterFunc(time.Until(e.Started.Add(liveDelay)), func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		if !hidden {
			line := fmt.Sprintf("%.1fs  %s", time.Since(e.Started).Seconds(), latest())
			e.lineWidth = max(e.lineWidth, len(line))
			_, _ = fmt.Fprintf(e.Stderr, "\r%-*s", e.lineWidth, line)
			timer.Reset(liveInterval)
		}
	})
	show = func(text func() string) {
		e.mu.Lock()
		defer e.mu.Unlock()
		latest = text
	}
	return show, func() {
		e.mu.Lock()
		defer e.mu.Unlock()
		hidden = true
		timer.Stop()
		e.eraseLine()
	}
}

// eraseLine removes the live line, with blanks, which every terminal knows. The
// caller holds e.mu.
func (e *Env) eraseLine() {
	if e.lineWidth > 0 {
		_, _ = fmt.Fprintf(e.Stderr, "\r%*s\r", e.lineWidth, "")
		e.lineWidth = 0
	}
}

func progressText(p dmatch.Progress, decimals int) string {
	scale := graph.Graph{Decimals: decimals}
	best, gap := "-", "-"
	if p.Found {
		best, gap = scale.FormatWeight(p.Weight), result.Percent(p.Gap())
	}
	return fmt.Sprintf("best %s  bound %s  gap %s", best, scale.FormatWeight(p.Bound), gap)
}
