package flowsheet

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

func (r *reader) readFurnace() {
	if !r.root.Has("furnace") {
		r.root.Fail("furnace", "the plant needs a [furnace] table with its stream, efficiency and fuel_price")
	}
	s := r.root.Section("furnace",
		"stream", "efficiency", "fuel_price", "max_duty", "outlet", "co2", "throughput_price")
	require(s, "stream", strconv.Quote(r.Streams[0].Name))
	require(s, "efficiency", `"85 %"`)
	require(s, "fuel_price", `"30 EUR/MWh"`)
	var fuel description.Costs
	price := tomlfile.Typed[string](s, "fuel_price", `a price and its unit in quotes, as in "30 EUR/MWh"`)
	if err := fuel.SetEnergyPrice(price); err != nil {
		s.Fail("fuel_price", "%v", err)
	}
	r.Furnace = Furnace{
		Stream: r.streamNamed(s, "stream"), Efficiency: readEfficiency(s),
		FuelPrice: fuel.EnergyPrice, Currency: fuel.Currency, CO2: readCO2(s),
		MaxDuty: s.Positive("max_duty", units.Power), Outlet: s.Positive("outlet", units.Temperature),
		ThroughputPrice: readThroughputPrice(s, fuel.Currency),
	}
	if s.Has("max_duty") && !s.Has("outlet") {
		s.Fail("max_duty", `the furnace's duty follows from the temperature that it heats to. Add outlet = "360 degC"`)
	}
	if s.Has("throughput_price") && !s.Has("max_duty") {
		s.Fail("throughput_price", `throughput is lost only beyond the furnace's greatest duty. Add max_duty = "60 MW"`)
	}
	if s.Err() == nil && s.Has("outlet") && r.Furnace.Outlet <= r.Streams[r.Furnace.Stream].Inlet {
		s.Fail("outlet", "is not above the inlet of stream %q. Check both, and their units", s.Text("stream"))
	}
}

func readEfficiency(s tomlfile.Section) float64 {
	share, bare := s.Signed("efficiency")
	if !bare {
		share = s.Positive("efficiency", units.Fraction)
	}
	if share <= 0 || share > 1 {
		s.Fail("efficiency", `should be more than 0 and at most 100 %%, written as in "85 %%"`)
	}
	return share
}

var perPattern = regexp.MustCompile(`^(.+)(?:/|\sper\s)([^/]+)$`)

// cutPer splits text at its last "/" or "per".
func cutPer(text string) (above, below string) {
	parts := perPattern.FindStringSubmatch(text)
	if parts == nil {
		return "", ""
	}
	return strings.TrimSpace(parts[1]), strings.TrimSpace(parts[2])
}

// asFlow lets a mass be read by the units of a mass flow.
const asFlow = "/s"

var gasName = strings.NewReplacer("CO2e", "", "CO2", "", "CO₂", "")

func readCO2(s tomlfile.Section) float64 {
	if !s.Has("co2") {
		return 0
	}
	const want = `a mass for a unit of fuel, in quotes, as in "56 kg/GJ" or "0.2 t/MWh"`
	above, below := cutPer(gasName.Replace(tomlfile.Typed[string](s, "co2", want)))
	mass, _, massErr := units.Quantity(above+asFlow, units.MassFlow)
	energy, energyErr := units.Parse(below, units.Energy)
	if massErr != nil || energyErr != nil || mass < 0 {
		s.Fail("co2", "should be %s", want)
	}
	return mass / energy.Scale
}

// amountPattern captures a currency sign, the amount and a currency name.
var amountPattern = regexp.MustCompile(`^([^\d.\s-]*)\s*(\d*\.?\d+(?:[eE][-+]?\d+)?)\s*([^\d\s,.]*)$`)

func readThroughputPrice(s tomlfile.Section, currency string) float64 {
	const key, want = "throughput_price", `the margin on a mass of the stream, in quotes, as in "25 EUR/t"`
	if !s.Has(key) {
		return 0
	}
	above, below := cutPer(tomlfile.Typed[string](s, key, want))
	parts := amountPattern.FindStringSubmatch(above)
	mass, err := units.Parse(below+asFlow, units.MassFlow)
	if parts == nil || err != nil {
		s.Fail(key, "should be %s", want)
		return 0
	}
	amount, err := strconv.ParseFloat(parts[2], 64)
	if err != nil || amount == 0 {
		s.Fail(key, "should be more than zero. Without this key, max_duty may never be exceeded")
	}
	if own := parts[1] + parts[3]; own != "" && currency != "" && !strings.EqualFold(own, currency) {
		s.Fail(key, "is in %s, but fuel_price in %s. Write both in one currency", own, currency)
	}
	return amount / mass.Scale
}
