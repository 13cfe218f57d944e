package limit

import "fmt"

// Sizes, in bytes.
const (
	// File bounds a text file, and what a gzip file unpacks to.
	File = 8 << 30
	// JSON and Workbook files are held in memory whole.
	JSON             = 512 << 20
	Workbook         = 256 << 20
	UnpackedWorkbook = 1 << 30
	Line             = 4 << 20
	// Past FreelyUnpacked, an archive may grow to PackingRatio times its size.
	FreelyUnpacked = 32 << 20
	PackingRatio   = 200
)

// Counts.
const (
	Columns   = 20_000
	JSONDepth = 32
	// QuotedLines is the most lines in one cell; more means a stray quote.
	QuotedLines = 20
	Cells       = 150_000_000
	// Past FreeCells, a table may have Padding cells for each that its files fill.
	FreeCells = 10_000_000
	Padding   = 100
)

// Table refuses a table of so many cells, made from so many filled ones.
func Table(cells, filled int) error {
	switch {
	case cells > Cells:
		return fmt.Errorf("the table would have more than %d cells. Export fewer tags or a shorter period", Cells)
	case cells > FreeCells && cells/Padding > filled:
		return fmt.Errorf("the table would have more than %d cells, nearly all of them empty. "+
			"Export only the tags that belong together", FreeCells)
	}
	return nil
}

// Unpacked refuses an archive that grows out of all proportion.
func Unpacked(unpacked, packed int64) error {
	if unpacked > FreelyUnpacked && unpacked/PackingRatio > packed {
		return fmt.Errorf("it unpacks to more than %d times its size, which no export does. "+
			"If it is one, give it as plain CSV", PackingRatio)
	}
	return nil
}

// Projected refuses a gzip file that is on course to pass File, once a fair sample of it has been unpacked.
// The format records a size only up to 4 GiB. packed is the part of size that has been read.
func Projected(unpacked, packed, size int64) error {
	const sample = File / 16
	if unpacked < sample {
		return nil
	}
	if whole := float64(unpacked) / float64(packed) * float64(size); whole > File {
		return fmt.Errorf("going by its start it unpacks to %.1f GiB, which is larger than %d MiB. "+
			"Export fewer tags or a shorter period; if it is smaller, unpack it first", whole/(1<<30), File>>20)
	}
	return nil
}

// Size is the refusal of something larger than its bound.
func Size(what string, bound int64) error {
	return fmt.Errorf("%s is larger than %d MiB. Export fewer tags or a shorter period", what, bound>>20)
}

// ErrColumns is the refusal of too many columns or tags.
var ErrColumns = fmt.Errorf("there are more than %d columns or tags. Export only the tags you need", Columns)
