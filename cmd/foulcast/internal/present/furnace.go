package present

import (
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/preheat"
)

// A FurnaceBrief words an exchanger's loss at the furnace. It is empty if that is not known.
type FurnaceBrief struct{ Duty, PerDay string }

// FurnaceBriefOf words a standing's loss at the furnace.
func FurnaceBriefOf(s plant.Standing, units tabular.System) FurnaceBrief {
	if s.Furnace == nil {
		return FurnaceBrief{}
	}
	return FurnaceBrief{units.Show(tabular.Power, s.Furnace.Duty), Money(s.Furnace.PerDay, s.Furnace.Currency)}
}

// Saving is what a schedule saves against never cleaning.
func Saving(a *preheat.Answer) float64 { return total(a.Never) - total(a.Plan) }

// withFurnace ends a fleet's table with the loss at the furnace, where the plant is a train.
func withFurnace(
	t tabular.Table, standings []plant.Standing, names []string, cells func(*plant.FurnaceLoss) []tabular.Cell,
) tabular.Table {
	if !slices.ContainsFunc(standings, func(s plant.Standing) bool { return s.BesideTrain }) {
		return t
	}
	row := func(i int, row []tabular.Cell) []tabular.Cell {
		if loss := standings[i].Furnace; loss != nil {
			return append(t.Row(i, row), cells(loss)...)
		}
		return append(t.Row(i, row), slices.Repeat([]tabular.Cell{none}, len(names))...)
	}
	return tabular.Table{Columns: slices.Concat(t.Columns, tabular.Columns(names...)), Rows: t.Rows, Row: row}
}

var (
	furnaceColumns      = []string{"furnace_loss_w", "furnace_loss_per_day", "furnace_currency"}
	briefFurnaceColumns = []string{"at furnace_w", "fuel a day"}
)

func furnaceCells(l *plant.FurnaceLoss) []tabular.Cell {
	return []tabular.Cell{tabular.Num(l.Duty), tabular.Num(l.PerDay), tabular.Str(l.Currency)}
}

func briefFurnaceCells(l *plant.FurnaceLoss) []tabular.Cell {
	return []tabular.Cell{tabular.Num(l.Duty), tabular.Str(Money(l.PerDay, l.Currency))}
}
