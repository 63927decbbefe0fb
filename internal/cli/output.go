package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/gfactor/gfactor/dot"
	"github.com/gfactor/gfactor/graph/graphio"
)

// Output is the flags that say where a result goes, and in what format. Embed
// it with the tag set:"formats=text, json", which completes the help.
type Output struct {
	Format string `help:"Format of the output: ${formats}. By default the ending of -o, else the first of these." placeholder:"NAME" short:"f" values:"${formats}"`
	Path   string `name:"output" short:"o" help:"Write to this file instead of standard output." placeholder:"FILE"`
}

// Prepare checks, before any work is done, that the output can be written and
// is none of the inputs, and settles its format. The formats are separated by
// ", ", and the first is the default.
func (o *Output) Prepare(formats string, inputs ...string) error {
	known := strings.Split(formats, ", ")
	o.Format = strings.ToLower(o.Format)
	if o.Format == "" {
		o.Format = formatOfEnding(o.Path)
		if o.Format == "" {
			o.Format = known[0]
		} else if !slices.Contains(known, o.Format) {
			return ExitUsage.Errorf("%s: this command does not write %s; choose one of %s with --format", o.Path, o.Format, formats)
		}
	}
	if !slices.Contains(known, o.Format) {
		return ExitUsage.Errorf("--format: %q is not one of %s", o.Format, formats)
	}
	if isStandard(o.Path) && (o.Format == "png" || o.Format == "xlsx") && IsTerminal(os.Stdout) {
		return ExitUsage.Errorf("%s is not for a terminal: name a file with -o", strings.ToUpper(o.Format))
	}
	if o.IsPicture() {
		if _, err := dot.FindGraphviz(); err != nil {
			return err
		}
	}
	if first := slices.Index(inputs, "-"); first >= 0 && slices.Contains(inputs[first+1:], "-") {
		return ExitUsage.Errorf("only one input can be standard input")
	}
	return CheckWritable(o.Path, inputs...)
}

// IsPicture reports whether the output needs Graphviz.
func (o Output) IsPicture() bool { return o.Format == string(dot.SVG) || o.Format == string(dot.PNG) }

// formatOfEnding returns the format that a file's name promises, if any.
func formatOfEnding(path string) string {
	switch ending := strings.ToLower(strings.TrimPrefix(filepath.Ext(path), ".")); ending {
	case "svg", "png", "html", "xlsx", "td":
		return ending
	case "pdf", "jpg", "jpeg", "gif", "webp", "ps", "eps", "xls", "ods", "doc", "docx", "gexf", "xml", "mps", "gz", "zip":
		return ending // no command writes these, and text under such a name would not open
	case "htm":
		return "html"
	case "edge":
		return string(graphio.DIMACS)
	}
	return string(graphio.FormatOf(path))
}

func isStandard(path string) bool { return path == "" || path == "-" }

// CheckWritable returns an error if path is one of the inputs or cannot be
// written, so that no long run ends with nowhere to put its answer.
func CheckWritable(path string, inputs ...string) error {
	if isStandard(path) {
		return nil
	}
	target, err := os.Stat(path)
	if errors.Is(err, fs.ErrNotExist) {
		return checkFolder(path)
	}
	if err != nil {
		return fileError(path, err)
	}
	if target.IsDir() {
		return fmt.Errorf("%s: is a folder", path)
	}
	for _, name := range inputs {
		if sameFile(path, name) {
			return ExitUsage.Errorf("%s: is an input, and will not be overwritten", path)
		}
	}
	switch {
	case !target.Mode().IsRegular() || isRedirection(target):
		return nil
	case target.Mode().Perm()&0o222 == 0:
		return fmt.Errorf("%s: is read-only, and will not be overwritten", path)
	}
	return checkFolder(path)
}

// CheckBeside is [CheckWritable] for a second output, which must differ from o.
// An empty path is no output.
func (o Output) CheckBeside(path string, inputs ...string) error {
	if path == "" {
		return nil
	}
	first, _ := filepath.Abs(o.Path) // without a working folder, writing fails anyway
	second, _ := filepath.Abs(path)
	if first == second || isStandard(path) && isStandard(o.Path) || sameFile(path, o.Path) {
		return ExitUsage.Errorf("%s: both outputs cannot go there", path)
	}
	return CheckWritable(path, inputs...)
}

// checkFolder returns an error unless a new file can be made beside path.
func checkFolder(path string) error {
	name := partialBeside(followLinks(path))
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err == nil {
		err = errors.Join(f.Close(), os.Remove(name))
	}
	return fileError(filepath.Dir(name), err)
}

// isRedirection reports whether a file is where standard output goes, as
// /dev/stdout may be. To replace it would lose what it holds and what follows.
func isRedirection(file fs.FileInfo) bool {
	stdout, err := os.Stdout.Stat()
	return err == nil && os.SameFile(file, stdout)
}

// followLinks returns the file that path leads to, or path if there is none.
func followLinks(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// partialBeside returns a new name for a file that is to become path.
func partialBeside(path string) string {
	return filepath.Join(filepath.Dir(path), fmt.Sprintf(".gfactor-%016x.partial", rand.Uint64()))
}

// sameFile reports whether an output is the same regular file as another name,
// which is standard input if it is "-".
func sameFile(output, name string) bool {
	target, err := os.Stat(output)
	if err != nil || !target.Mode().IsRegular() {
		return false
	}
	other, err := os.Stat(name)
	if name == "-" {
		other, err = os.Stdin.Stat()
	}
	return err == nil && os.SameFile(target, other)
}

// fileError words a failure of the system as "name: cause". Other errors, and
// nil, pass through.
func fileError(name string, err error) error {
	if pathErr, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: %w", name, pathErr.Err)
	}
	if linkErr, ok := errors.AsType[*os.LinkError](err); ok {
		return fmt.Errorf("%s: %w", name, linkErr.Err)
	}
	return err
}

// Write gives write a buffered writer to path, which is standard output if it
// is "" or "-". A file is replaced only once the new one is whole.
func (e *Env) Write(path string, write func(io.Writer) error) error {
	if isStandard(path) {
		return fileError("standard output", e.writeStandard(write))
	}
	old, err := os.Stat(path)
	switch {
	case err == nil && isRedirection(old):
		err = e.writeStandard(write)
	case err == nil && !old.Mode().IsRegular():
		err = writeDevice(path, write)
	default:
		err = e.replace(followLinks(path), old, write)
	}
	return fileError(path, err)
}

func (e *Env) writeStandard(write func(io.Writer) error) error {
	if e.toTerminal {
		return printable(e.Stdout, func(w io.Writer) error { return buffered(w, write) })
	}
	return buffered(e.Stdout, write)
}

func buffered(w io.Writer, write func(io.Writer) error) error {
	out := bufio.NewWriterSize(w, 32<<10)
	if err := write(out); err != nil {
		return err
	}
	return out.Flush()
}

// writeDevice writes to a device or a named pipe, which cannot be replaced.
func writeDevice(path string, write func(io.Writer) error) error {
	f, err := os.OpenFile(path, os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	if IsTerminal(f) {
		return errors.Join(printable(f, write), f.Close())
	}
	return errors.Join(buffered(f, write), f.Close())
}

// replace writes a file beside path, and renames it. It keeps the permissions
// of the old file, if there is one.
func (e *Env) replace(path string, old fs.FileInfo, write func(io.Writer) error) error {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	partial := partialBeside(path)
	e.mu.Lock()
	f, err := os.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	e.temporary = append(e.temporary, partial)
	e.mu.Unlock()
	if err != nil {
		return err
	}
	err = buffered(f, write)
	if err == nil && old != nil {
		_ = f.Chmod(mode) // undoes the umask, on file systems that have permissions
		err = f.Sync()    // a crash must not cost both the old contents and the new
	}
	err = errors.Join(err, f.Close())
	if err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial) // the first failure is the one to report
	}
	return err
}
