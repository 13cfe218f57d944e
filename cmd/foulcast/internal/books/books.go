package books

import (
	"slices"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
	"github.com/foulcast/foulcast/models/preheat"
)

// Readings is the workbook of derive.
func Readings(h *features.History) tabular.Workbook {
	chart, thinned := historyChart(h)
	b := tabular.Workbook{
		Table:       present.Derived(h),
		Summary:     []string{present.Summary(h)},
		Assumptions: present.HistoryAssumptions(h.Exchanger),
		Chart:       chart,
	}
	if thinned {
		b.Assumptions = append(b.Assumptions,
			"The chart has only the lowest and the highest reading in each slice of time. The results have them all.")
	}
	return b
}

// Forecast is the workbook of forecast. The exchanger is nil for a plain table.
func Forecast(e *features.Exchanger, a *forecast.Analysis, o *forecast.Outlook) tabular.Workbook {
	b := tabular.Workbook{
		Table:       present.Curves(o),
		Summary:     slices.Concat(present.Answer(o, tabular.SI), present.DateRecordOf(a, o, o.Planned).Brief()),
		Assumptions: present.ForecastAssumptions(),
		Chart:       forecastChart(o),
	}
	if e != nil {
		b.Chart.Title = e.Name + ": forecast"
		b.Assumptions = slices.Concat(present.HistoryAssumptions(e), b.Assumptions)
	}
	return b
}

// Fleet is the workbook of fleet.
func Fleet(standings []plant.Standing) tabular.Workbook {
	b := tabular.Workbook{
		Table:       present.Fleet(standings),
		Summary:     present.FleetSpells(standings, tabular.SI),
		Assumptions: present.ForecastAssumptions(),
	}
	for _, s := range standings {
		if s.Problem != "" {
			b.Warnings = append(b.Warnings, s.Folder+": "+s.Problem)
		}
	}
	return b
}

// Schedule is the workbook of schedule.
func Schedule(a *preheat.Answer) tabular.Workbook {
	return tabular.Workbook{
		Table:    present.Schedule(a),
		Summary:  slices.Concat(present.ScheduleLines(a), present.LossLines(a.Losses, tabular.SI)),
		Warnings: slices.Clone(a.Notes),
		Assumptions: []string{
			"Day 0 is the last reading, if there are readings. " +
				"The cost is the extra fuel, the cleanings and any lost throughput.",
		},
	}
}
