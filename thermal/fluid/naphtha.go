package fluid

const zeroCelsius = 273.15

// NaphthaCp returns the specific heat of liquid naphtha in J/(kg·K): Cp1 of
// Al-Haj Ibrahim (2012), who used it at mean temperatures of 70 to 86 °C.
func NaphthaCp(kelvin float64) float64 {
	return 2068.7 + 4.5*(kelvin-zeroCelsius)
}

// RecycleGasCp returns the specific heat in J/(kg·K) of hydrogen mixed with light
// hydrocarbons: Cp2 of Al-Haj Ibrahim (2012). The purity is mol% hydrogen and the
// molecular weight, in g/mol, is that of the whole gas.
//
// The paper prints hydrogen's heat capacity per mole where it needs it per
// kilogram. Dividing by 2.016 reproduces the paper's own table.
func RecycleGasCp(kelvin, purityPercent, molecularWeight float64) float64 {
	const hydrogenWeight = 2.016
	t := kelvin - zeroCelsius
	massFraction := hydrogenWeight * purityPercent / (100 * molecularWeight)
	hydrogen := 4190 * (6.8 + 0.0006*t) / hydrogenWeight
	hydrocarbons := 1560.6 + 4.28*t
	return massFraction*hydrogen + (1-massFraction)*hydrocarbons
}

// NaphthaHydrogenCp returns the mass-weighted specific heat of naphtha and recycle
// gas in J/(kg·K), with no allowance for vaporisation. The two mass flows may be
// in any one unit. With no gas flow it is that of the naphtha.
func NaphthaHydrogenCp(kelvin, liquidFlow, gasFlow, purityPercent, molecularWeight float64) float64 {
	liquid := NaphthaCp(kelvin)
	if gasFlow == 0 {
		return liquid
	}
	gas := RecycleGasCp(kelvin, purityPercent, molecularWeight)
	return (liquidFlow*liquid + gasFlow*gas) / (liquidFlow + gasFlow)
}
