package layout

import (
	"fmt"
	"math"

	"github.com/foulcast/foulcast/datasets/internal/cell"
	"github.com/foulcast/foulcast/datasets/internal/grid"
)

var markNames = [...]string{cell.Point: "point", cell.Comma: "comma"}

// decimalMark settles the file's mark from all its numbers.
func (r *reader) decimalMark() (cell.Mark, error) {
	points, commas := r.marks[cell.Point].count, r.marks[cell.Comma].count
	maybePoint, maybeComma := r.marks[cell.MaybePoint], r.marks[cell.MaybeComma]
	switch d := r.Grid.Delimiter; {
	case r.opts.Decimal == "point":
		return cell.Point, nil
	case r.opts.Decimal == "comma":
		return cell.Comma, nil
	case commas > points && (d != ',' || commas > maybePoint.count):
		return cell.Comma, nil
	case points > 0 || commas > 0:
		return cell.Point, nil
	case maybePoint.count == 0 && maybeComma.count == 0:
		return cell.NoMark, nil
	case maybePoint.count > 0 && (d == ',' || r.Grid.Format != grid.Text):
		return cell.Point, nil
	case maybeComma.count == 0 && (d != ';' || !r.mixesWithWhole(cell.MaybePoint)):
		return cell.Point, nil
	case maybePoint.count == 0 && d == ';' && !r.mixesWithWhole(cell.MaybeComma):
		return cell.Comma, nil
	}
	example := maybeComma
	if example.count == 0 {
		example = maybePoint
	}
	cause := fmt.Sprintf("%q (%s) could have a decimal mark or a thousands separator, "+
		"and no other number tells which. Give --decimal point or --decimal comma, "+
		`or decimal = "point" or "comma" under [reading] in a description`, example.text, r.Grid.Place(example.line))
	return cell.Point, r.ask("decimal", []string{"point", "comma"}, cause, "the decimal mark is taken to be a point")
}

// mixesWithWhole reports whether a column has numbers like 1.002 beside ones like 987.
func (r *reader) mixesWithWhole(mark cell.Mark) bool {
	for c := range r.stored {
		if c.marks[mark] > 0 && c.marks[cell.NoMark] > 0 {
			return true
		}
	}
	return false
}

func (r *reader) settleDecimals() error {
	mark, err := r.decimalMark()
	if err != nil || mark == cell.NoMark {
		return err
	}
	r.Decimal = markNames[mark]
	other := cell.Point + cell.Comma - mark
	// Workbooks and JSON store numbers with a point, whatever their text cells have.
	native := other == cell.Point && r.Grid.Format != grid.Text
	if stray := r.marks[other]; stray.count > 0 && !native {
		r.notef("%q (%s) is read with a decimal %s, though the file's mark is a %s (%d in all)",
			stray.text, r.Grid.Place(stray.line), markNames[other], r.Decimal, stray.count)
	}
	grouped, scaled := other+cell.MaybePoint-cell.Point, false
	for c := range r.stored {
		// A column that has the other mark throughout was pasted in from elsewhere.
		if native || c.marks[grouped] == 0 || c.marks[other] > c.marks[mark] && r.opts.Decimal == "" {
			continue
		}
		scaled = true
		for row, v := range c.Values {
			if c.marked[grouped].has(row) {
				c.Values[row] = math.Round(v * 1000)
			}
		}
	}
	if first := r.marks[grouped]; scaled && r.opts.Decimal == "" {
		r.notef("in %q (%s) and numbers like it, the %s is read as a thousands separator. "+
			"If it is not, give --decimal %[3]s", first.text, r.Grid.Place(first.line), markNames[other])
	}
	return nil
}
