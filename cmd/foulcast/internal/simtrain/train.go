// Package simtrain makes the files of a small preheat train that does not exist, for the demo and for tests.
// It rates the units by equations of its own, so the train's solver is not checked against itself.
package simtrain

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"time"
)

const plantFile = `# A simulated train: no plant stands behind these numbers.
name = "simulated preheat train"

[furnace]
stream = "crude"
efficiency = "85 %"
fuel_price = "30 EUR/MWh"

[cleaning]
cost = 25000
downtime = "5 d"
at_once = 1

[[stream]]
name = "crude"
path = ["E-1", "E-2", { drop = "5 K" }, { split = [["E-3"], ["E-4"]], shares = [0.55, 0.45] }]

[[stream]]
name = "residue"
path = ["E-3", "E-1"]

[[stream]]
name = "kerosene"
path = ["E-2"]

[[stream]]
name = "gas oil"
path = ["E-4"]
`

// These repeat what plantFile says, in K and as a share of the crude.
const (
	desalterDrop = 5
	firstBranch  = 0.55
)

// Heat capacities, in J/(kg·K).
const (
	crudeCp = 2250
	hotCp   = 2550
)

// A stream has its temperature in °C and its flow in kg/s.
type stream struct{ temperature, flow float64 }

type unit struct {
	name string
	// cleanU holds at the usual flows, hotFlow and coldFlow.
	area, cleanU, hotFlow, coldFlow float64
	// rate is Rf's growth in a day when clean, and settling the days in which that slows by 1/e.
	rate, settling float64
	cleanings      []int
	// lacks is the tag of a thermometer that was never fitted.
	lacks string
}

var units = [...]unit{
	{"E-1", 260, 420, 48, 90, 5e-6, 700, []int{120, 250}, "TCO"},
	{"E-2", 220, 480, 36, 90, 4e-6, 600, []int{150, 300}, "TCI"},
	{"E-3", 300, 400, 48, 49.5, 8e-6, 900, []int{100, 220}, ""},
	{"E-4", 240, 450, 34, 40.5, 5e-6, 700, []int{135, 270}, ""},
}

// The streams that enter the train, as they usually run: crude, residue, kerosene and gas oil.
var usual = [...]stream{{35, 90}, {335, 48}, {205, 36}, {300, 34}}

// An instrument is one of the six about a unit, in the order of a [reading].
type instrument struct{ side, key, tag, unit string }

var instruments = [...]instrument{
	{"hot", "inlet", "THI", "degC"}, {"hot", "outlet", "THO", "degC"}, {"hot", "flow", "FH", "kg/s"},
	{"cold", "inlet", "TCI", "degC"}, {"cold", "outlet", "TCO", "degC"}, {"cold", "flow", "FC", "kg/s"},
}

type reading struct{ hotIn, hotOut, coldIn, coldOut stream }

func (r reading) values() [len(instruments)]float64 {
	return [...]float64{
		r.hotIn.temperature, r.hotOut.temperature, r.hotIn.flow,
		r.coldIn.temperature, r.coldOut.temperature, r.coldIn.flow,
	}
}

// pass rates a counter-current unit, whose two films are equal at the usual flows.
func (u unit) pass(hot, cold stream, rf float64) reading {
	films := (math.Pow(u.hotFlow/hot.flow, 0.6) + math.Pow(u.coldFlow/cold.flow, 0.8)) / (2 * u.cleanU)
	hotRate, coldRate := hot.flow*hotCp, cold.flow*crudeCp
	decay := math.Exp(-u.area / (films + rf) * (1/hotRate - 1/coldRate))
	duty := (hot.temperature - cold.temperature) * (1 - decay) / (1/hotRate - decay/coldRate)
	r := reading{hot, hot, cold, cold}
	r.hotOut.temperature -= duty / hotRate
	r.coldOut.temperature += duty / coldRate
	return r
}

// solve goes round the train until the residue, which returns to the first unit, has settled.
func solve(feeds [len(usual)]stream, rf [len(units)]float64) (r [len(units)]reading) {
	const rounds = 25
	crude, residue, kerosene, gasOil := feeds[0], feeds[1], feeds[2], feeds[3]
	r[2].hotOut = residue
	for range rounds {
		r[0] = units[0].pass(r[2].hotOut, crude, rf[0])
		r[1] = units[1].pass(kerosene, r[0].coldOut, rf[1])
		desalted := r[1].coldOut.temperature - desalterDrop
		r[2] = units[2].pass(residue, stream{desalted, firstBranch * crude.flow}, rf[2])
		r[3] = units[3].pass(gasOil, stream{desalted, (1 - firstBranch) * crude.flow}, rf[3])
	}
	return r
}

// Files returns the plant's folder by file name, with so many days of readings. It is the same each time.
func Files(days int) map[string][]byte {
	files := map[string][]byte{"plant.toml": []byte(plantFile), "simulated-history.csv": history(days)}
	for _, u := range units {
		files[filepath.Join(u.name, "exchanger.toml")] = u.description()
	}
	return files
}

func (u unit) description() []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, "# A simulated exchanger: no plant stands behind these numbers.\nname = %q\n", u.name)
	fmt.Fprint(&b, "timezone = \"UTC\"\nlimit = \"0.0015 m2K/W\"\n")
	heads := map[string]string{
		"hot":  fmt.Sprintf("side = \"shell\"\ncp = \"%d J/kgK\"", hotCp),
		"cold": fmt.Sprintf("side = \"tube\"\ncp = \"%d J/kgK\"", crudeCp),
	}
	for _, in := range instruments {
		if in.key == "inlet" {
			fmt.Fprintf(&b, "\n[%s]\n%s\n", in.side, heads[in.side])
		}
		if in.tag != u.lacks {
			fmt.Fprintf(&b, "%s = { column = \"%s.%s\", unit = %q }\n", in.key, u.name, in.tag, in.unit)
		}
	}
	fmt.Fprintf(&b, "\n[geometry]\narea = \"%g m2\"\n", u.area)
	return b.Bytes()
}

func history(days int) []byte {
	const (
		perDay       = 1
		campaignDays = 9
		// The campaigns' spread and the instruments' noise, in K and as shares of a flow.
		temperatureSwing, flowSwing = 3, 0.04
		temperatureNoise, flowNoise = 0.1, 0.002
	)
	rng := rand.New(rand.NewPCG(1, 0))
	var b bytes.Buffer
	b.WriteString("Timestamp")
	for _, u := range units {
		for _, in := range instruments {
			if in.tag != u.lacks {
				fmt.Fprintf(&b, ",%s.%s", u.name, in.tag)
			}
		}
	}
	at, feeds := time.Date(2024, 1, 1, 0, 0, 0, 0, time.UTC), usual
	var rf [len(units)]float64
	for row := range days * perDay {
		if row%(campaignDays*perDay) == 0 {
			for i, s := range usual {
				feeds[i].temperature = s.temperature + temperatureSwing*rng.NormFloat64()
				feeds[i].flow = s.flow * (1 + flowSwing*rng.NormFloat64())
			}
		}
		b.WriteString(at.Format("\n2006-01-02 15:04"))
		for i, r := range solve(feeds, rf) {
			u := units[i]
			for k, v := range r.values() {
				noise := temperatureNoise
				if instruments[k].key == "flow" {
					noise = flowNoise * v
				}
				if instruments[k].tag != u.lacks {
					fmt.Fprintf(&b, ",%.2f", v+noise*rng.NormFloat64())
				}
			}
			rf[i] += (u.rate - rf[i]/u.settling) / perDay
			if row%perDay == 0 && slices.Contains(u.cleanings, row/perDay) {
				rf[i] = 0
			}
		}
		at = at.Add(24 * time.Hour / perDay)
	}
	return append(b.Bytes(), '\n')
}
