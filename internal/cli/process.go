package cli

import (
	"os"
	"runtime"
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

// firstCollection is how large the heap grows before it is first collected.
const firstCollection = 256 << 20

// DelayGC puts off the first garbage collection, which most runs then never
// need, unless the user has tuned the collector. It affects the whole process,
// so only main calls it.
func DelayGC() {
	if os.Getenv("GOGC") != "" || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	const defaultFirst = 4 << 20 // the runtime's, which it scales by the percentage
	usual := debug.SetGCPercent(100 * firstCollection / defaultFirst)
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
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
