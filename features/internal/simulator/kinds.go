package simulator

import (
	"math"

	"github.com/foulcast/foulcast/features"
)

// The names of the services, which are the kinds of package simulated.
const (
	crude = "crude"
	blend = "blend"
	water = "water"
)

const preamble = "# A simulated exchanger: no plant stands behind these numbers.\ntimezone = \"UTC\"\n"

const instrumentsHot = `
[hot]
side = "shell"
inlet = { column = "TI-201", unit = "degC" }
outlet = { column = "TI-202", unit = "degC" }
flow = { column = "FI-201", unit = "t/h" }
`

const instrumentsCold = `
[cold]
side = "tube"
inlet = { column = "TI-203", unit = "degC" }
outlet = { column = "TI-204", unit = "degC" }
flow = { column = "FI-202", unit = "t/h" }
`

const preheater = instrumentsHot + `cp = { unit = "kJ/kgK", degC = [190, 330], values = [2.48, 3.02] }
density = { unit = "kg/m3", degC = [190, 330], values = [845, 750] }
viscosity = { unit = "cP", degC = [190, 330], values = [2.1, 0.66] }
conductivity = "0.1 W/mK"
` + instrumentsCold + `cp = { unit = "kJ/kgK", degC = [150, 280], values = [2.42, 2.9] }
density = { unit = "kg/m3", degC = [150, 280], values = [778, 676] }
viscosity = { unit = "cP", degC = [150, 280], values = [1.25, 0.44] }
conductivity = { unit = "W/mK", degC = [150, 280], values = [0.115, 0.099] }

[geometry]
tube_passes = 4
tubes = 620
tube_od = "25.4 mm"
tube_id = "19.86 mm"
tube_length = "4.88 m"
pitch = "31.75 mm"
layout = "square"
shell_id = "990 mm"
baffle_spacing = "400 mm"
`

const cooler = instrumentsHot + `cp = { unit = "kJ/kgK", degC = [30, 140], values = [1.92, 2.35] }
density = "810 kg/m3"
viscosity = { unit = "cP", degC = [30, 140], values = [3.6, 0.8] }
conductivity = "0.128 W/mK"
` + instrumentsCold + `fluid = "water"

[geometry]
tube_passes = 2
area = "175.2 m2"
`

const costs = `
[costs]
energy_price = "30 EUR/MWh"
cleaning = 25000
downtime = "3 d"
`

const coolerDatasheet = `tubes = 480
tube_od = "19.05 mm"
tube_id = "15.75 mm"
tube_length = "6.1 m"
pitch = "23.81 mm"
layout = "triangular"
shell_id = "635 mm"
baffle_spacing = "450 mm"
`

// A service holds what sets one kind apart. hidden completes the description
// for the simulation alone.
type service struct {
	description, hidden string
	// The ranges of operation: hot inlet, hot flow, cold inlet, cold flow, in °C and t/h.
	low, high [4]float64
	// rate is dRf/dt in m²K/(W·h). severity varies from plant to plant, around 1.
	rate func(s features.Surface, rf, severity, quality float64) float64
}

func threshold(s features.Surface, _, severity, quality float64) float64 {
	film := s.Bulk + 0.55*(s.Temperature-s.Bulk)
	transport := 190 * severity * quality * math.Pow(s.Reynolds, -0.66) * math.Pow(s.Prandtl, -0.33)
	arrhenius := math.Exp(-48e3 / (8.314462618 * film))
	return transport*arrhenius - 4e-8*s.Shear
}

func asymptotic(s features.Surface, rf, severity, _ float64) float64 {
	return 1.1e-6*severity*math.Exp(-3000*(1/s.Temperature-1/320.0)) - rf/900*math.Pow(s.Flow/60, 1.8)
}

var services = map[string]service{
	crude: {
		description: "name = \"simulated crude preheater\"\nlimit = \"0.0008 m2K/W\"\n" + preheater,
		low:         [4]float64{265, 190, 180, 150}, high: [4]float64{300, 260, 205, 250}, rate: threshold,
	},
	blend: {
		description: "name = \"simulated crude preheater\"\nlimit = \"0.0008 m2K/W\"\n" +
			"drivers = [\"AI-205\"]\n" + preheater,
		low: [4]float64{265, 190, 180, 150}, high: [4]float64{300, 260, 205, 250}, rate: threshold,
	},
	water: {
		description: "name = \"simulated oil cooler\"\nlimit = \"0.0008 m2K/W\"\n" + cooler, hidden: coolerDatasheet,
		low: [4]float64{90, 120, 17, 160}, high: [4]float64{120, 180, 30, 280}, rate: asymptotic,
	},
}
