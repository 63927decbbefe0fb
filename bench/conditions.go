package main

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

// conditions says on what, with what and how the figures were measured.
func (t *track) conditions(ctx context.Context) string {
	// Systems without these files are described without them.
	cpus, _ := os.ReadFile("/proc/cpuinfo")
	memory, _ := os.ReadFile("/proc/meminfo")
	solvers := []string{"gfactor " + version(ctx, `gfactor (\S+)`, t.gfactor, "--version")}
	if len(t.flags) > 0 {
		solvers[0] += " with `" + strings.Join(t.flags, " ") + "`"
	}
	for _, m := range t.mip {
		solvers = append(solvers, m.name+" "+version(ctx, `(?i)version:? (\d\S*)`, m.program, m.versionFlag))
	}
	if t.lemon != "" {
		solvers = append(solvers, "LEMON "+version(ctx, `(\d\S*)`, t.lemon, "version"))
	}
	return fmt.Sprintf("Machine: %s, %s/%s.\nSolvers: %s; %v for each on each case.\n%s",
		hardware(string(cpus), string(memory), runtime.NumCPU()), runtime.GOOS, runtime.GOARCH, strings.Join(solvers, ", "), t.limit, method)
}

const method = `gfactor is timed as a whole process, and a peer in its solver alone. Memory is the peak of the process.
The speed-up is over the first peer to prove the answer; with > or <, the other side had not proved it when it stopped.`

// hardware describes a machine from the contents of /proc/cpuinfo and /proc/meminfo.
func hardware(cpus, memory string, cores int) string {
	s := fmt.Sprintf("%d × %s", cores, cmp.Or(find(`model name\s*: (.+)`, cpus), "unknown processor"))
	if kilobytes, err := strconv.ParseFloat(find(`MemTotal:\s*(\d+)`, memory), 64); err == nil {
		s += ", " + significant(kilobytes/(1<<20)) + " GB"
	}
	return s
}

func version(ctx context.Context, pattern, program, flag string) string {
	output, _ := exec.CommandContext(ctx, program, flag).Output() // whatever it printed will do
	return cmp.Or(find(pattern, string(output)), "(version unknown)")
}

// find returns the first group of a pattern's first match, or "".
func find(pattern, s string) string {
	if match := regexp.MustCompile(pattern).FindStringSubmatch(s); match != nil {
		return match[1]
	}
	return ""
}
