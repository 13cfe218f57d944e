package fluid

import (
	"math"

	"github.com/foulcast/foulcast/thermal"
)

// The temperatures, in K, between which [Water] holds: 0 and 350 °C.
const (
	WaterMin = 273.15
	WaterMax = 623.15
)

// Water returns the properties of saturated liquid water, within 1% of the IAPWS
// formulations. The temperature is clamped to WaterMin..WaterMax.
func Water(kelvin float64) thermal.Properties {
	if math.IsNaN(kelvin) {
		return thermal.Properties{Cp: kelvin, Density: kelvin, Viscosity: kelvin, Conductivity: kelvin}
	}
	position := (min(max(kelvin, WaterMin), WaterMax) - WaterMin) / waterStep
	i := min(int(position), len(waterTable)-2)
	a, b, w := &waterTable[i], &waterTable[i+1], position-float64(i)
	// The reciprocals of cp and viscosity are much straighter than the values.
	return thermal.Properties{
		Cp:           1 / ((1-w)/a.cp + w/b.cp),
		Density:      (1-w)*a.density + w*b.density,
		Viscosity:    1 / ((1-w)/a.viscosity + w/b.viscosity),
		Conductivity: (1-w)*a.conductivity + w*b.conductivity,
	}
}

const waterStep = 10 // K

// waterTable is IAPWS-95 with the IAPWS viscosity (2008) and conductivity (2011),
// evaluated on the saturation line by the Python package iapws.
var waterTable = [...]struct{ cp, density, viscosity, conductivity float64 }{
	{4219.9, 999.79, 1791.4e-6, 0.5556},  // 0 °C
	{4195.5, 999.65, 1306e-6, 0.5787},    // 10 °C
	{4184.4, 998.16, 1001.6e-6, 0.5980},  // 20 °C
	{4180.1, 995.61, 797.22e-6, 0.6143},  // 30 °C
	{4179.6, 992.18, 652.72e-6, 0.6284},  // 40 °C
	{4181.5, 988.00, 546.5e-6, 0.6406},   // 50 °C
	{4185.1, 983.16, 466.02e-6, 0.6510},  // 60 °C
	{4190.2, 977.73, 403.53e-6, 0.6597},  // 70 °C
	{4196.9, 971.77, 354.04e-6, 0.6670},  // 80 °C
	{4205.3, 965.30, 314.17e-6, 0.6728},  // 90 °C
	{4215.7, 958.35, 281.58e-6, 0.6772},  // 100 °C
	{4228.3, 950.95, 254.61e-6, 0.6803},  // 110 °C
	{4243.5, 943.11, 232.03e-6, 0.6822},  // 120 °C
	{4261.5, 934.83, 212.94e-6, 0.6830},  // 130 °C
	{4282.6, 926.13, 196.64e-6, 0.6825},  // 140 °C
	{4307.1, 917.01, 182.61e-6, 0.6810},  // 150 °C
	{4335.4, 907.45, 170.43e-6, 0.6787},  // 160 °C
	{4367.8, 897.45, 159.77e-6, 0.6755},  // 170 °C
	{4405.0, 887.00, 150.38e-6, 0.6713},  // 180 °C
	{4447.4, 876.08, 142.04e-6, 0.6661},  // 190 °C
	{4495.8, 864.66, 134.58e-6, 0.6600},  // 200 °C
	{4551.2, 852.72, 127.87e-6, 0.6531},  // 210 °C
	{4614.6, 840.22, 121.77e-6, 0.6453},  // 220 °C
	{4687.6, 827.12, 116.19e-6, 0.6366},  // 230 °C
	{4771.9, 813.37, 111.06e-6, 0.6272},  // 240 °C
	{4870.1, 798.89, 106.28e-6, 0.6169},  // 250 °C
	{4985.6, 783.63, 101.81e-6, 0.6058},  // 260 °C
	{5123.0, 767.46, 97.585e-6, 0.5938},  // 270 °C
	{5288.9, 750.28, 93.55e-6, 0.5810},   // 280 °C
	{5493.1, 731.91, 89.657e-6, 0.5673},  // 290 °C
	{5750.4, 712.14, 85.855e-6, 0.5526},  // 300 °C
	{6084.8, 690.67, 82.094e-6, 0.5369},  // 310 °C
	{6537.3, 667.09, 78.31e-6, 0.5200},   // 320 °C
	{7186.3, 640.77, 74.428e-6, 0.5018},  // 330 °C
	{8208.0, 610.67, 70.331e-6, 0.4819},  // 340 °C
	{10116.0, 574.71, 65.803e-6, 0.4605}, // 350 °C
}
