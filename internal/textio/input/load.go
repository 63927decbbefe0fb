package input

import (
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/gfactor/gfactor/internal/textio/text"
)

// Loaded is a reader of text that has been through [Builder.Load]. It lets a package
// with a public function for reading fill another package's builder, which that
// package then finishes.
type Loaded struct {
	io.Reader
	Content string
	Builder *Builder
}

// Load returns the whole of r as decoded text, unpacked if it is in gzip. An
// empty file is an error.
func (b *Builder) Load(r io.Reader) (string, error) {
	data, err := ReadAll(r, b.Limits)
	if err != nil {
		return "", err
	}
	switch magic := string(data[:min(len(data), 4)]); {
	case strings.HasPrefix(magic, "\x1f\x8b"):
		data, err = gunzip(data, b.Limits)
		if err != nil {
			return "", At(0, fmt.Errorf("unpacking gzip: %w", err))
		}
	case magic == "PK\x03\x04" || magic == "\xd0\xcf\x11\xe0":
		return "", Errorf(0, "this is a workbook or an archive, not a text file: save the sheet as CSV, or unpack it")
	}
	content, encoding, err := text.Decode(data)
	if err == nil && strings.TrimSpace(content) == "" {
		err = errors.New("the file is empty")
	}
	b.Note(encoding.Note())
	return content, At(0, err)
}

// gunzip first only counts, so that what is too large never takes the memory.
func gunzip(packed []byte, limits Limits) ([]byte, error) {
	unpacked, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, err
	}
	size, err := io.Copy(io.Discard, io.LimitReader(unpacked, limits.Bytes+1))
	err = cmp.Or(err, unpacked.Reset(bytes.NewReader(packed)))
	if err != nil {
		return nil, err
	}
	return ReadAll(Sized(unpacked, size), limits)
}
