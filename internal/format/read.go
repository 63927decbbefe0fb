package format

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"

	"github.com/gfactor/gfactor/graph"
	"github.com/gfactor/gfactor/internal/input"
	"github.com/gfactor/gfactor/internal/text"
)

// ReadOptions say how to read an instance. The zero value is useful.
type ReadOptions struct {
	Format  Format        // if empty, from the file's ending, else from its content
	Domain  *graph.Domain // of vertices that state none; nil stands for 0-1
	Quotas  string        // the path of a table of domains, which overrule the file's own
	Limits  input.Limits
	Threads int       // 0 for all cores
	Stdin   io.Reader // what the path "-" reads; nil stands for os.Stdin
}

// ReadFile reads the instance in a file, or in standard input if path is "-".
// Notes and errors begin with the name of the file that they are about.
func ReadFile(path string, opts ReadOptions) (g *graph.Graph, notes []string, err error) {
	err = opts.open(path, func(r io.Reader, name string) error {
		g, notes, err = Read(r, name, opts)
		return err
	})
	return g, notes, err
}

// Read is [ReadFile] for the content r of a file with the given name.
func Read(r io.Reader, name string, opts ReadOptions) (*graph.Graph, []string, error) {
	b := input.NewBuilder(opts.Limits, opts.Domain)
	var notes []string
	finish := func(name string, err error) error {
		for _, note := range b.Notes {
			notes = append(notes, text.Printable(name+": "+note))
		}
		b.Notes = nil
		return input.InFile(name, err)
	}
	format := cmp.Or(opts.Format, FromPath(strings.TrimSuffix(name, ".gz")))
	err := read(b, r, format, cmp.Or(max(opts.Threads, 0), runtime.GOMAXPROCS(0)))
	if err == nil {
		err = b.Finish()
	}
	if err = finish(name, err); err == nil && opts.Quotas != "" {
		err = opts.open(opts.Quotas, func(r io.Reader, name string) error { return finish(name, readQuotas(b, r)) })
	}
	if err != nil {
		return nil, nil, err
	}
	return b.Graph, notes, nil
}

func (opts ReadOptions) open(path string, use func(r io.Reader, name string) error) error {
	if path == "-" {
		return use(cmp.Or(opts.Stdin, io.Reader(os.Stdin)), "standard input")
	}
	f, err := os.Open(path)
	if err != nil {
		return input.InFile(path, err)
	}
	defer func() { _ = f.Close() }() // it was only read
	return use(f, path)
}

// read streams a plain file of numbered vertices, and loads anything else whole.
func read(b *input.Builder, r io.Reader, format Format, threads int) error {
	size, known := input.Size(r)
	if err := input.Check("bytes", size, b.Limits.Bytes); err != nil {
		return err
	}
	if known {
		buffered := bufio.NewReader(r)
		head, _ := buffered.Peek(buffered.Size()) // an error comes again with the next read
		if found := sniff(string(head)); found.numbered() && (format == "" || format.numbered()) && isPlain(head) {
			return readNumbered(b, buffered, size, threads, found)
		}
		r = input.Sized(buffered, size)
	}
	content, err := load(b, r)
	if err != nil {
		return err
	}
	if strings.TrimSpace(content) == "" {
		return errors.New("the file is empty")
	}
	if format == "" {
		format = sniff(content)
	}
	switch {
	case format.numbered():
		return readNumbered(b, strings.NewReader(content), int64(len(content)), threads, format)
	}
	return fmt.Errorf("gfactor writes the format %s, but does not read an instance from it", format)
}

// numbered reports whether the format knows its vertices by number.
func (f Format) numbered() bool { return f == DIMACS || f == PACE || f == MatrixMarket }

// isPlain reports whether a file that starts with head needs no decoding.
func isPlain(head []byte) bool {
	return !strings.ContainsFunc(string(head), func(r rune) bool { return r == 0 || r == '\uFEFF' })
}

// load returns the whole of r as decoded text, unpacked if it is in gzip.
func load(b *input.Builder, r io.Reader) (string, error) {
	data, err := input.ReadAll(r, b.Limits)
	if err != nil {
		return "", err
	}
	switch magic := string(data[:min(len(data), 4)]); {
	case strings.HasPrefix(magic, "\x1f\x8b"):
		if data, err = gunzip(data, b.Limits); err != nil {
			return "", fmt.Errorf("unpacking gzip: %w", err)
		}
	case magic == "PK\x03\x04" || magic == "\xd0\xcf\x11\xe0":
		return "", errors.New("this is a workbook or an archive, not a text file: save the sheet as CSV, or unpack it")
	}
	content, encoding, err := text.Decode(data)
	b.Note(encoding.Note())
	return content, err
}

// gunzip first only counts, so that what is too large never takes the memory.
func gunzip(packed []byte, limits input.Limits) ([]byte, error) {
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(io.Discard, io.LimitReader(unpacked, limits.Bytes+1))
	if err = cmp.Or(err, unpacked.Reset(bytes.NewReader(packed))); err != nil {
		return nil, err
	}
	return input.ReadAll(input.Sized(unpacked, size), limits)
}

func readQuotas(b *input.Builder, r io.Reader) error { return errors.ErrUnsupported }
