package cli

import (
	"os"
	"runtime/debug"
	"runtime/pprof"
)

// Version returns the version of the module that this binary was built from.
func Version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}

// StartProfile writes a CPU profile to the file that GFACTOR_CPUPROFILE names,
// if it is set, until stop is called.
func (e *Env) StartProfile() (stop func()) {
	path := os.Getenv("GFACTOR_CPUPROFILE")
	if path == "" {
		return func() {}
	}
	f, err := os.Create(path)
	if err == nil {
		err = pprof.StartCPUProfile(f)
	}
	if err != nil {
		e.Notef("no profile: %v", err)
		return func() {}
	}
	return func() {
		pprof.StopCPUProfile()
		if err := f.Close(); err != nil {
			e.Notef("no profile: %v", err)
		}
	}
}
