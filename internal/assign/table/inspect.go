package table

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/gfactor/gfactor/internal/textio/input"
)

// span is a cell merged over several rows.
type span struct{ column, top, bottom int }

// cellBytes is what a cell counts towards the unpacked size, even an empty one
// before the last of its row: a few bytes of XML can ask for 16,384 of those.
const cellBytes = 32

// features is what excelize's rows do not tell about a sheet.
type features struct {
	merged   []span
	formulas map[place]bool // false for one whose value is stored as a text, which may be empty
}

// inspect goes through a workbook before excelize does. It returns the features of
// each sheet by its relationship ID. It refuses a
// workbook that is too large once unpacked, and one with a broken sheet, of which
// excelize would return the first rows without an error.
func inspect(data []byte, limits input.Limits) (map[string]features, error) {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return nil, damaged(err)
	}
	var size int64
	var links *zip.File
	parts := map[string]*zip.File{}
	for _, part := range archive.File {
		size += int64(min(part.UncompressedSize64, uint64(limits.Unpacked)+1))
		if err := input.Check("unpacked", size, limits.Unpacked); err != nil {
			return nil, err
		}
		name := strings.ReplaceAll(part.Name, `\`, "/")
		parts[name] = part
		if strings.HasSuffix(name, "_rels/workbook.xml.rels") {
			links = part
		}
	}
	if links == nil {
		return nil, errors.New("this is not an XLSX workbook: save it as .xlsx or .csv")
	}
	targets := map[string]string{}
	err = eachElement(links, func(e xml.StartElement) error {
		if strings.HasSuffix(attribute(e, "Type"), "/worksheet") {
			targets[attribute(e, "Id")] = attribute(e, "Target")
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	sheets := map[string]features{}
	folder := path.Dir(path.Dir(strings.ReplaceAll(links.Name, `\`, "/")))
	scan := sheetScan{limit: limits.Unpacked}
	for _, id := range slices.Sorted(maps.Keys(targets)) {
		name, absolute := strings.CutPrefix(strings.ReplaceAll(targets[id], `\`, "/"), "/")
		if !absolute {
			name = path.Join(folder, name)
		}
		if parts[name] == nil {
			return nil, damaged(fmt.Errorf("%s is missing", name))
		}
		scan.features, scan.at = features{formulas: map[place]bool{}}, place{}
		if err := eachElement(parts[name], scan.visit); err != nil {
			return nil, err
		}
		sheets[id] = scan.features
		delete(parts, name)
	}
	return sheets, nil
}

// sheetScan counts the cells of sheets and collects their features.
type sheetScan struct {
	cells, limit int64
	at           place // of the latest cell
	isText       bool  // that cell's value is a formula's text
	features
}

func (s *sheetScan) visit(e xml.StartElement) error {
	switch e.Name.Local {
	case "row":
		row, _ := strconv.Atoi(attribute(e, "r"))
		s.at = place{row: cmp.Or(row, s.at.row+1)}
	case "c":
		column, _, _ := excelize.CellNameToCoordinates(attribute(e, "r"))
		column = max(column, s.at.column+1)
		s.cells += int64(column - s.at.column)
		s.at.column, s.isText = column, attribute(e, "t") == "str"
	case "f":
		s.formulas[s.at] = true
	case "v":
		if s.isText && s.formulas[s.at] {
			s.formulas[s.at] = false
		}
	case "mergeCell":
		from, to, _ := strings.Cut(attribute(e, "ref"), ":")
		column, top, errFrom := excelize.CellNameToCoordinates(from)
		_, bottom, errTo := excelize.CellNameToCoordinates(to)
		if errFrom == nil && errTo == nil && bottom > top {
			s.cells += int64(bottom-top) * int64(column)
			s.merged = append(s.merged, span{column - 1, top, bottom})
		}
	}
	return input.Check("unpacked", s.cells*cellBytes, s.limit)
}

func eachElement(part *zip.File, visit func(xml.StartElement) error) error {
	r, err := part.Open()
	if err != nil {
		return damaged(err)
	}
	defer func() { _ = r.Close() }() // it was only read
	decoder := xml.NewDecoder(r)
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil }
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return damaged(fmt.Errorf("%s: %w", part.Name, err))
		}
		if e, ok := token.(xml.StartElement); ok {
			if err := visit(e); err != nil {
				return err
			}
		}
	}
}

func attribute(e xml.StartElement, name string) string {
	for _, a := range e.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}
