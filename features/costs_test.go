package features_test

import (
	"testing"

	"github.com/foulcast/foulcast/features"
)

func TestEnergyPrices(t *testing.T) {
	for text, want := range map[string]features.Costs{
		"36 EUR/MWh": {EnergyPrice: 1e-8, Currency: "EUR"}, "$10.55056 per MMBtu": {EnergyPrice: 1e-8, Currency: "$"},
		"10/GJ": {EnergyPrice: 1e-8}, "0.036 € per kWh": {EnergyPrice: 1e-8, Currency: "€"}, "10 per GJ": {EnergyPrice: 1e-8},
	} {
		var got features.Costs
		if err := got.SetEnergyPrice(text); err != nil || got.Currency != want.Currency {
			t.Errorf("%q: %+v, %v", text, got, err)
		}
		near(t, text, got.EnergyPrice, want.EnergyPrice, 1e-6)
	}
	for _, text := range []string{"35", "35 EUR", "3,5 EUR/MWh", "-3/GJ", "35 EUR/MW"} {
		if err := new(features.Costs).SetEnergyPrice(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
