// Package text deals with text as people keep it: it decodes files, splits them
// into records, suggests the name that was meant, and quotes users' text so that
// it stays text in a terminal, a spreadsheet or JSON.
package text

import (
	"bytes"
	"errors"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Encoding is the name of a character encoding.
type Encoding string

// The encodings that [Decode] tells apart.
const (
	UTF8        Encoding = "UTF-8"
	UTF16       Encoding = "UTF-16"
	UTF32       Encoding = "UTF-32"
	Windows1252 Encoding = "Windows-1252"
)

// BOM is the byte-order mark in UTF-8.
const BOM = "\uFEFF"

// Note says that the encoding was a guess, or is empty if it was not.
func (e Encoding) Note() string {
	if e != Windows1252 {
		return ""
	}
	return "the file is not UTF-8, and was read as Windows-1252; if names look wrong, save it as UTF-8"
}

// Decode returns data as UTF-8 without a byte-order mark, with "\n" for every
// line end. Bytes that are not Unicode are taken as Windows-1252. It fails on
// data that is not text. The result shares data's memory where it can, so the
// caller must not use data again.
func Decode(data []byte) (string, Encoding, error) {
	data, encoding, err := toUTF8(data)
	if err != nil {
		return "", "", err
	}
	for bytes.HasPrefix(data, []byte(BOM)) {
		data = data[len(BOM):]
	}
	if bytes.IndexByte(data, 0) >= 0 {
		return "", "", errors.New("this is not a text file")
	}
	data = unifyLineEnds(bytes.TrimSuffix(data, []byte("\x1a"))) // the end-of-file mark of DOS
	return unsafe.String(unsafe.SliceData(data), len(data)), encoding, nil
}

func toUTF8(data []byte) (decoded []byte, encoding Encoding, err error) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	var zeros [2]int // among the first bytes, at even and at odd places
	head := data[:min(len(data), 512)]
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	utf16 := func(order unicode.Endianness) ([]byte, Encoding, error) {
		decoded, err := unicode.UTF16(order, unicode.IgnoreBOM).NewDecoder().Bytes(data)
		return decoded, UTF16, err
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		decoded, err = utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder().Bytes(data)
		return decoded, UTF32, err
	case starts("\xfe\xff"):
		return utf16(unicode.BigEndian)
	case starts("\xff\xfe"), zeros[1] > max(4*zeros[0], len(head)/16):
		return utf16(unicode.LittleEndian)
	case zeros[0] > max(4*zeros[1], len(head)/16):
		return utf16(unicode.BigEndian)
	case utf8.Valid(data):
		return data, UTF8, nil
	}
	return repair(data), Windows1252, nil
}

// repair reads as Windows-1252 whatever is not UTF-8, so that a file pasted
// together from both comes out right. Two bytes of Windows-1252 can pass for UTF-8
// by chance, so a line that is not mostly UTF-8 is taken as Windows-1252 throughout.
func repair(data []byte) []byte {
	decoded := make([]byte, 0, len(data)+len(data)/16)
	for line := range bytes.Lines(bytes.TrimPrefix(data, []byte(BOM))) {
		if utf8.Valid(line) {
			decoded = append(decoded, line...)
			continue
		}
		mixed := isMostlyUTF8(line)
		for len(line) > 0 {
			r, size := utf8.DecodeRune(line)
			if size == 1 || !mixed {
				r, size = charmap.Windows1252.DecodeByte(line[0]), 1
			}
			decoded, line = utf8.AppendRune(decoded, r), line[size:]
		}
	}
	return decoded
}

// isMostlyUTF8 reports whether line has more characters of several bytes than
// bytes that are not UTF-8.
func isMostlyUTF8(line []byte) bool {
	balance := 0
	for len(line) > 0 {
		r, size := utf8.DecodeRune(line)
		line = line[size:]
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
	}
	return balance > 0
}

// unifyLineEnds turns "\r\n" and a lone "\r" into "\n", in place.
func unifyLineEnds(data []byte) []byte {
	done := bytes.IndexByte(data, '\r')
	if done < 0 {
		return data
	}
	for i := done; i < len(data); i++ {
		b := data[i]
		if b == '\r' {
			if i+1 < len(data) && data[i+1] == '\n' {
				continue
			}
			b = '\n'
		}
		data[done] = b
		done++
	}
	return data[:done]
}
