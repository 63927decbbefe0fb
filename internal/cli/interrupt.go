package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
)

// exitBySignal plus the signal's number is how shells report a killed process.
const exitBySignal = 128

const exitInterrupted = exitBySignal + Exit(syscall.SIGINT)

// CatchSignals makes Ctrl-C and SIGTERM end the process without leaving partial
// files, except that the first to come during [Env.Interruptible] work only
// stops that work.
func (e *Env) CatchSignals() {
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		for s := range signals {
			e.mu.Lock()
			if e.stop == nil {
				e.eraseLine()
				for _, name := range e.temporary {
					_ = os.Remove(name) // the process is ending either way
				}
				number, _ := s.(syscall.Signal)
				os.Exit(exitBySignal + int(number))
			}
			e.stop()
			e.stop = nil
			e.mu.Unlock()
		}
	}()
}

// Interruptible returns a context that the next Ctrl-C cancels, for work that
// has a best answer so far. Call done when that work is over.
func (e *Env) Interruptible(parent context.Context) (ctx context.Context, done func()) {
	ctx, cancel := context.WithCancel(parent)
	e.onInterrupt(cancel)
	return ctx, func() {
		e.onInterrupt(nil)
		cancel()
	}
}

func (e *Env) onInterrupt(stop func()) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.stop = stop
}
