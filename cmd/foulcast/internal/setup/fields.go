package setup

import (
	"slices"
	"strings"

	"github.com/foulcast/foulcast/thermal/fluid"
)

// A shape says how a field is written in the description.
type shape int

const (
	text shape = iota
	number
	// An amount is a number with its unit.
	amount
	// A quantity is a tag, a formula or a constant, with its unit.
	quantity
	// A phase is no key itself, but decides which of a stream's keys apply.
	phase
)

// The phases of a stream.
const (
	sensible, saturated = "sensible", "saturated"
	// zoned is steam that enters superheated, or leaves as a cooled drain.
	zoned = "zoned"
)

// A Choice is one option of a list.
type Choice struct{ Value, Label string }

// A field is one key of the description as the form shows it.
type field struct {
	key, label, hint string
	shape            shape
	// choices are its values or, for an amount or a quantity, its units.
	choices []Choice
	// none names the empty choice of a quantity, and needed says what to do where it will not serve.
	none, needed string
	// ask is the question, for an option that a file may leave open.
	ask string
	// phases are those in which a stream's field applies. Empty means all.
	phases []string
}

// choices reads "value=label" or "value", parted by "|".
func choices(list string) (all []Choice) {
	readable := strings.NewReplacer("deg", "°", "m2", "m²", "m3", "m³", "ft2", "ft²", "ft3", "ft³")
	for item := range strings.SplitSeq(list, "|") {
		value, label, labelled := strings.Cut(item, "=")
		if !labelled {
			label = readable.Replace(value)
		}
		all = append(all, Choice{value, label})
	}
	return all
}

const (
	temperatureUnits = "degC|degF|K"
	flowUnits        = "t/h|kg/h|kg/s|t/d|lb/h|klb/h|m3/h|m3/s|l/min|l/s|gpm|bbl/d|kbpd|BPSD|Sm3/h|Nm3/h"
	pressureUnits    = "bara|barg|kPa abs|kPag|MPa abs|MPa gauge|mbar|psia|psig|inHg abs|inHg below atm|" +
		"mmHg abs|mmHg below atm|kg/cm2 abs|kg/cm2 gauge"
)

const sheetKey = "reading.sheet"

var readingFields = []field{
	{
		key: "timezone", label: "Time zone", hint: "Such as Europe/Berlin. Empty means UTC.",
		ask: "In which time zone are the times?",
	},
	{
		key: "reading.date_order", label: "Dates", ask: "Does the day or the month come first?",
		choices: choices("=Work it out|dmy=Day first: 31/12/2024|" +
			"mdy=Month first: 12/31/2024|ymd=Year first: 2024/12/31"),
	},
	{
		key: "reading.decimal", label: "Decimal mark", ask: "Which is the decimal mark?",
		choices: choices("=Work it out|point=A point: 1,234.5|comma=A comma: 1.234,5"),
	},
	{key: "reading.header_row", label: "Row with the tags' names", shape: number, hint: "Counted from 1."},
	{key: "reading.time_column", label: "Column with the time", hint: "Its name or number."},
	{key: "reading.time_format", label: "How times are written", hint: "Such as dd/MM/yyyy HH:mm."},
	{
		key: "reading.time_unit", label: "Unit of times that are numbers",
		choices: choices("=Work it out|s=Seconds|ms=Milliseconds|min=Minutes|h=Hours|d=Days|excel=Excel's dates"),
	},
	{key: "reading.start", label: "Start of a log without dates", hint: "Such as 2024-03-05 14:30."},
	{
		key: "reading.layout", label: "Layout",
		choices: choices("=Work it out|wide=A column for each tag|long=A row for each value|pairs=A time for each tag"),
	},
	{
		key: "reading.delimiter", label: "Between the cells",
		choices: choices("=Work it out|comma=Comma|semicolon=Semicolon|tab=Tab|pipe=Bar|space=Space"),
	},
	{key: "reading.encoding", label: "Character set", hint: "Such as windows-1251."},
	{
		key: "reading.good_quality", label: "Quality codes that mean good", hint: "Such as 192,216.",
		ask: "Which quality code means a good reading?",
	},
	{key: sheetKey, label: "Sheet to read"},
}

func streamFields(side string) []field {
	phases := "sensible=Liquid or gas|saturated=Condenses|zoned=Condenses, with superheat or a cooled drain"
	if side == "cold" {
		phases = "sensible=Liquid or gas|saturated=Boils"
	}
	fluids := "=Another fluid|water=Water or steam|seawater=Seawater|air=Air|petroleum=Petroleum|" +
		"ethylene-glycol=Ethylene glycol|propylene-glycol=Propylene glycol|" + strings.Join(fluid.Refrigerants(), "|")
	const unmeasured = "Choose a tag, or give a constant. The heat balance can stand in for only one outlet or flow."
	flowing, ends := []string{sensible}, []string{sensible, zoned}
	if side == "cold" {
		ends = flowing
	}
	all := []field{
		{key: "phase", label: "stream", shape: phase, choices: choices(phases)},
		{key: "fluid", label: "fluid", choices: choices(fluids), needed: "Choose the fluid."},
		{key: "api", label: "API gravity", shape: number, phases: flowing, needed: "Give the oil's API gravity."},
		{
			key: "by_mass", label: "glycol by mass", shape: amount, choices: choices("%"), phases: flowing,
			needed: "Give the share of glycol.",
		},
		{
			key: "inlet", label: "inlet", shape: quantity, choices: choices(temperatureUnits), phases: ends,
			none: "Not measured", needed: "Choose the tag of this temperature, or give a constant.",
		},
		{
			key: "outlet", label: "outlet", shape: quantity, choices: choices(temperatureUnits), phases: ends,
			none: "Not measured", needed: unmeasured,
		},
		{
			key: "flow", label: "flow", shape: quantity, choices: choices(flowUnits), phases: flowing,
			none: "Not measured", needed: "Choose a tag, give a constant, or choose “Steady” if it has no meter.",
		},
		{
			key: "saturation", label: "saturation", shape: quantity, hint: "Its temperature, or its pressure.",
			choices: choices(temperatureUnits + "|" + pressureUnits), phases: []string{saturated, zoned},
			none: "Choose…", needed: "Choose the tag of its temperature or pressure, or give a constant.",
		},
		{
			key: "cp", label: "cp", shape: quantity, choices: choices("kJ/kgK|J/kgK|kcal/kg C|Btu/lb-F"),
			phases: flowing, none: "From the fluid", needed: "Give the specific heat, or choose a fluid.",
		},
		{
			key: "density", label: "density", shape: quantity, choices: choices("kg/m3|g/cm3|lb/ft3"),
			phases: flowing, none: "From the fluid",
		},
	}
	for i := range all {
		all[i].key = side + "." + all[i].key
		all[i].label = capital(side) + " " + all[i].label
	}
	return all
}

var otherFields = []field{
	{key: "name", label: "Name"},
	{
		key: "geometry.kind", label: "Kind",
		choices: choices("=Shell and tube|air-cooler=Air cooler|cross-flow=Cross-flow|plate=Plate"),
	},
	{
		key: "geometry.area", label: "Area", shape: amount, choices: choices("m2|ft2"),
		hint: "From the nameplate. Rf scales with it.", needed: "Give the area from the nameplate.",
	},
	{
		key: "geometry.u_clean", label: "Clean U, if known", shape: amount,
		choices: choices("W/m2K|kcal/hm2C=kcal/(h·m²·°C)|Btu/h ft2 F=Btu/(h·ft²·°F)"),
		hint:    "If empty, it is learned from the history.",
	},
	{key: "hot.side", label: "The hot stream is", choices: choices("=Not known|shell=In the shell|tube=In the tubes")},
	{key: "geometry.tube_passes", label: "Tube passes", shape: number, hint: "1, or an even number."},
	{key: "geometry.shells", label: "Shells in series", shape: number, hint: "If empty, one."},
	{key: "geometry.rows", label: "Rows of tubes", shape: number, needed: "Give the number of rows that are crossed."},
	{
		key: "geometry.mixed", label: "The stream that mixes",
		choices: choices("=It is a bank of tubes|neither=Neither|hot=Hot|cold=Cold"),
	},
	{
		key: "limit", label: "Clean it at", shape: amount,
		choices: choices("%=% loss of U|m2K/kW=m²K/kW of Rf|m2K/W=m²K/W of Rf|h ft2 F/Btu=h·ft²·°F/Btu of Rf|" +
			"MW=MW, the least duty|kW=kW, the least duty|MMBtu/h=MMBtu/h, the least duty|K=K of approach"),
	},
	{key: "costs.energy_price", label: "Price of the lost heat", hint: "Such as 35 EUR/MWh or $9 per MMBtu."},
	{key: "costs.cleaning", label: "Cost of one cleaning", shape: number, hint: "In the same currency."},
	{key: "costs.downtime", label: "Time out of service", shape: amount, choices: choices("d=days|h=hours")},
	{key: "costs.back_pressure", label: "Output that a turbine loses", hint: "For a condenser, such as 1.5 MW/kPa."},
	{key: "costs.compressor_power", label: "Power that a compressor adds", hint: "For a chiller, such as 2.5 %/K."},
}

var fields = slices.Concat(otherFields, streamFields("hot"), streamFields("cold"), readingFields)

// fieldOf returns the zero field for a key that the form does not have.
func fieldOf(key string) field {
	if i := slices.IndexFunc(fields, func(f field) bool { return f.key == key }); i >= 0 {
		return fields[i]
	}
	return field{}
}

func (f field) appliesIn(phase string) bool {
	return f.phases == nil || slices.Contains(f.phases, phase)
}

// kindLabels name the kinds that a draft can be asked for.
var kindLabels = map[string]string{
	"shell-and-tube": "Shell and tube, or kettle", "condenser": "Steam condenser",
	"chiller-condenser": "Chiller condenser", "evaporator": "Chiller evaporator", "steam-heater": "Steam heater",
	"air-cooler": "Air cooler", "cross-flow": "Cross-flow", "plate": "Plate",
}
