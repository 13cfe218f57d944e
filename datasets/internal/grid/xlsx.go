package grid

import (
	"archive/zip"
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"regexp"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/datasets/internal/frame"
	"github.com/foulcast/foulcast/datasets/internal/limit"
)

// A book is what the sheets of a workbook share. Its parts are read here because
// the streaming readers of the libraries do not give a cell's type and number format.
type book struct {
	parts   map[string]*zip.File
	sheets  []*Sheet
	strings []string
	styles  []style
	dayZero float64
}

func damagedWorkbook(cause error) error {
	return fmt.Errorf("this is not a valid xlsx workbook (%w). "+
		"Open it and save as xlsx or CSV; if it is a zip archive, unpack it", cause)
}

// unpack lists an archive's parts. Package zip holds each to the size that it declares.
func unpack(raw []byte) (*book, error) {
	archive, err := zip.NewReader(bytes.NewReader(raw), int64(len(raw)))
	if err != nil {
		return nil, damagedWorkbook(err)
	}
	b := &book{parts: map[string]*zip.File{}}
	var total uint64
	for _, f := range archive.File {
		if total += min(f.UncompressedSize64, limit.UnpackedWorkbook+1); total > limit.UnpackedWorkbook {
			return nil, limit.Size("the unpacked workbook", limit.UnpackedWorkbook)
		}
		b.parts[partKey(f.Name)] = f
	}
	return b, limit.Unpacked(int64(total), int64(len(raw)))
}

func partKey(name string) string {
	return path.Join("/", strings.ToLower(strings.ReplaceAll(name, `\`, "/")))
}

// open returns a part's content. It lies in memory, so there is nothing to close.
func (b *book) open(name string) (io.Reader, error) {
	f := b.parts[partKey(name)]
	if f == nil {
		return nil, fmt.Errorf("it has no part %s", name)
	}
	return f.Open()
}

func (b *book) decoder(name string) (*xml.Decoder, error) {
	r, err := b.open(name)
	if err != nil {
		return nil, err
	}
	d := xml.NewDecoder(r)
	d.CharsetReader = func(label string, r io.Reader) (io.Reader, error) {
		e, err := Encoding(label)
		if err != nil {
			return nil, err
		}
		return e.NewDecoder().Reader(r), nil
	}
	return d, nil
}

func (b *book) decode(name string, into any) error {
	d, err := b.decoder(name)
	if err != nil {
		return err
	}
	return d.Decode(into)
}

// links returns the parts that one part refers to, by id and by the last word of their type.
func (b *book) links(from string) (map[string]string, error) {
	var list struct {
		Relationship []struct {
			ID     string `xml:"Id,attr"`
			Type   string `xml:",attr"`
			Target string `xml:",attr"`
		}
	}
	dir, name := path.Split(from)
	err := b.decode(dir+"_rels/"+name+".rels", &list)
	links := map[string]string{}
	for _, link := range list.Relationship {
		if !path.IsAbs(link.Target) {
			link.Target = path.Join(dir, link.Target)
		}
		links[link.ID], links[path.Base(link.Type)] = link.Target, link.Target
	}
	return links, err
}

// load reads all but the sheets' cells.
func (b *book) load() error {
	links, err := b.loadIndex()
	if err != nil {
		return err
	}
	return errors.Join(b.loadStyles(links["styles"]), b.loadStrings(links["sharedStrings"]))
}

// loadIndex lists the sheets, and returns the workbook's links to its parts.
func (b *book) loadIndex() (map[string]string, error) {
	main := "xl/workbook.xml"
	if root, err := b.links(""); err == nil && root["officeDocument"] != "" {
		main = root["officeDocument"]
	}
	var index struct {
		Properties struct {
			Date1904 bool `xml:"date1904,attr"`
		} `xml:"workbookPr"`
		Sheets []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
		Names []definedName `xml:"definedNames>definedName"`
	}
	if err := b.decode(main, &index); err != nil {
		return nil, err
	}
	links, err := b.links(main)
	if err != nil {
		return nil, err
	}
	if index.Properties.Date1904 {
		b.dayZero = daysTo1904
	}
	for _, s := range index.Sheets {
		hidden := s.State != "" && s.State != "visible"
		b.sheets = append(b.sheets, &Sheet{Name: s.Name, Hidden: hidden, book: b, part: links[s.ID]})
	}
	b.markResults(index.Names)
	return links, nil
}

func (b *book) loadStyles(part string) error {
	if b.parts[partKey(part)] == nil {
		return nil
	}
	type format struct {
		ID   int    `xml:"numFmtId,attr"`
		Code string `xml:"formatCode,attr"`
	}
	var list struct {
		Custom []format `xml:"numFmts>numFmt"`
		Cells  []format `xml:"cellXfs>xf"`
	}
	err := b.decode(part, &list)
	custom := map[int]style{}
	for _, f := range list.Custom {
		custom[f.ID] = styleOf(f.Code)
	}
	for _, f := range list.Cells {
		s, ok := custom[f.ID]
		if !ok {
			s = builtinStyle(f.ID)
		}
		b.styles = append(b.styles, s)
	}
	return err
}

func (b *book) loadStrings(part string) error {
	if b.parts[partKey(part)] == nil {
		return nil
	}
	d, err := b.decoder(part)
	var all frame.Buffer[string]
	var text []byte
	for err == nil {
		var token xml.Token
		token, err = d.RawToken()
		if start, ok := token.(xml.StartElement); ok && start.Name.Local == "si" {
			text, _, err = content(d, text[:0])
			all.Add(string(text))
		}
	}
	if b.strings = all.Take(); errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// content appends the value of the cell or shared string that has just begun, and says if it has a formula.
func content(d *xml.Decoder, to []byte) (text []byte, formula bool, err error) {
	from, run, inValue, phonetic := len(to), len(to), false, false
	for depth := 1; depth > 0; {
		token, err := d.RawToken()
		if err != nil {
			return nil, false, cutShort(err)
		}
		switch t := token.(type) {
		case xml.StartElement:
			depth++
			name := t.Name.Local
			// A Japanese text's reading aid follows it, and is no part of it.
			formula, phonetic = formula || name == "f", phonetic || name == "rPh"
			if inValue = name == "v" || name == "t" && !phonetic; name == "is" {
				to, run = to[:from], from
			}
		case xml.EndElement:
			// A character's code never spans two runs of text.
			if bytes.Contains(to[run:], []byte("_x")) {
				to = append(to[:run], escaped.ReplaceAllFunc(to[run:], unescape)...)
			}
			depth, run, inValue = depth-1, len(to), false
		case xml.CharData:
			if inValue {
				to = append(to, t...)
			}
		}
	}
	return to, formula, nil
}

func cutShort(err error) error {
	if errors.Is(err, io.EOF) {
		return io.ErrUnexpectedEOF
	}
	return err
}

// escaped matches a character that XML cannot hold, such as _x000D_.
var escaped = regexp.MustCompile(`_x[0-9A-Fa-f]{4}_`)

func unescape(code []byte) []byte {
	n, _ := strconv.ParseUint(string(code[2:6]), 16, 16)
	return []byte(string(rune(n)))
}
