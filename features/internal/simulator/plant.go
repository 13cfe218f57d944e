package simulator

import (
	"errors"
	"math"
	"math/rand/v2"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// A Plant says what to simulate. The same Plant always gives the same export.
type Plant struct {
	Kind string
	Seed uint64
	// Days of history, and PlanDays of planned operation after them.
	Days, PlanDays int
	// Interval between readings; zero means an hour.
	Interval time.Duration
	// Faults adds spikes, frozen values and gaps to the noise.
	Faults bool

	// built, if set, turns the description into that of the exchanger as it really is.
	built func(description string) string
	// residue, if set, draws the share of the deposit that a cleaning leaves.
	residue func() float64
	// bursts add to the rate of fouling.
	bursts []Burst
}

// An Export is a simulated plant's files, with the truth behind them.
type Export struct {
	Description   string
	History, Plan *datasets.Table
	// Truth has an entry for each row of History and then of Plan.
	Truth []Truth
	// Miscalibration is set if one instrument was made to read wrongly.
	Miscalibration *Miscalibration
	// Bursts are the spells of fast fouling, if that is the trouble.
	Bursts []Burst
	// Story says what trouble was drawn.
	Story string
}

// Truth is what really held at one reading.
type Truth struct {
	Rf     float64
	Cycle  int
	Status features.Status
}

// The columns, in order: the four that operation sets, the two outlets, and a blend's quality.
var tags = []string{"TI-201", "FI-201", "TI-203", "FI-202", "TI-202", "TI-204", "AI-205"}

var start = time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC)

const (
	zeroCelsius = 273.15
	quality     = 6
)

// Generate runs the simulation.
func (p Plant) Generate() (*Export, error) {
	s, ok := services[p.Kind]
	if !ok || p.Days < 1 || p.PlanDays < 0 || p.Interval < 0 {
		return nil, errors.New("a simulated plant needs a known kind and at least one day")
	}
	if p.Interval == 0 {
		p.Interval = time.Hour
	}
	actual := preamble + s.description + s.hidden
	if p.built != nil {
		actual = p.built(actual)
	}
	exchanger, err := features.Parse(actual, "simulated")
	if err != nil {
		return nil, err
	}
	rng := rand.New(rand.NewPCG(p.Seed, 0))
	perDay := float64(24*time.Hour) / float64(p.Interval)
	past, rows := int(float64(p.Days)*perDay), int(float64(p.Days+p.PlanDays)*perDay)
	table := &datasets.Table{Source: "simulated history"}
	for k, tag := range tags {
		if k != quality || p.Kind == blend {
			table.Columns = append(table.Columns, datasets.Column{Name: tag, Values: make([]float64, rows)})
		}
	}
	export := &Export{Description: preamble + s.description + costs, Truth: make([]Truth, rows)}
	op := newOperation(s, rng, float64(p.Days))
	severity, rf := 0.8+0.4*rng.Float64(), 0.0
	// A blend's response to its quality ranges from nearly straight to a threshold.
	steepness, midpoint := op.between(1, 5), op.between(1.7, 2.8)
	var offsets [quality + 1]float64
	for k := range offsets {
		offsets[k] = rng.NormFloat64()
	}
	point := exchanger.Nominal()
	for row := range rows {
		table.Times = append(table.Times, start.Add(time.Duration(row)*p.Interval).UnixMilli())
		running, cleaned := op.advance(float64(row)/perDay, 1/perDay)
		if cleaned {
			rf *= p.leftByCleaning()
		}
		truth := Truth{Rf: rf, Cycle: op.cycle, Status: features.Offline}
		values := [...]float64{55, 0, 38, 0, 52, 39, op.quality}
		if running {
			set := op.values()
			point.Hot.Inlet, point.Hot.Flow = set[0]+zeroCelsius, set[1]/3.6
			point.Cold.Inlet, point.Cold.Flow = set[2]+zeroCelsius, set[3]/3.6
			r := exchanger.Rate(point, rf)
			copy(values[:], set[:])
			values[4], values[5], truth.Status = r.Hot.Outlet-zeroCelsius, r.Cold.Outlet-zeroCelsius, features.OK
			scale := 1.0
			if p.Kind == blend {
				scale = 0.3 + 1.7/(1+math.Exp(steepness*(midpoint-op.quality)))
			}
			rate := s.rate(r.Surface, rf, severity*math.Exp(op.unexplained), scale)
			rf = max(0, rf+p.Interval.Hours()*(rate+burstRate(p.bursts, table.Time(row))))
		}
		export.Truth[row] = truth
		for k := range table.Columns {
			if row < past {
				values[k] = measured(values[k], k, offsets[k], rng)
			}
			table.Columns[k].Values[row] = logged(values[k])
		}
	}
	export.History, export.Plan = table.Slice(0, past), table.Slice(past, rows)
	export.Plan.Source = "simulated plan"
	export.Plan.Columns = append(export.Plan.Columns[:4:4], export.Plan.Columns[quality:]...)
	if p.Faults {
		addFaults(export, perDay, rng)
	}
	return export, nil
}

func (p Plant) leftByCleaning() float64 {
	if p.residue == nil {
		return 0
	}
	return p.residue()
}

func isFlow(column int) bool { return column == 1 || column == 3 }

// logged rounds a value as the historian stores it.
func logged(v float64) float64 { return math.Round(100*v) / 100 }

// measured adds noise, and a calibration error of offset standard deviations.
func measured(v float64, column int, offset float64, rng *rand.Rand) float64 {
	switch {
	case column == quality:
		return v + 0.01*rng.NormFloat64()
	case isFlow(column):
		return math.Abs(v*(1+0.005*offset) + (0.008*v+0.1)*rng.NormFloat64())
	}
	return v + 0.12*offset + 0.2*rng.NormFloat64()
}

func addFaults(x *Export, perDay float64, rng *rand.Rand) {
	rows := x.History.Len()
	for row := 1; row < rows; row++ {
		column := rng.IntN(quality)
		values := x.History.Columns[column].Values
		switch draw := rng.Float64(); {
		case x.Truth[row].Status != features.OK || x.Truth[row-1].Status != features.OK:
		case draw < 0.005:
			values[row], x.Truth[row].Status = math.NaN(), features.Missing
		case draw < 0.008:
			jump := (20 + 20*rng.Float64()) * float64(1-2*rng.IntN(2))
			if isFlow(column) {
				jump *= values[row] / 100
			}
			values[row], x.Truth[row].Status = logged(values[row]+jump), features.Spike
		case draw < 0.008+0.006/perDay:
			for end := min(rows, row+int(1.5*perDay)); row < end && x.Truth[row].Status == features.OK; row++ {
				values[row], x.Truth[row].Status = values[row-1], features.Frozen
			}
		}
	}
}
