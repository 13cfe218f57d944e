package units

import (
	"regexp"
	"strings"
)

// Exact definitions. The calorie and Btu are the International Table ones.
const (
	minute     = 60.0
	hour       = 3600.0
	day        = 86400.0
	year       = 365.25 * day
	inch       = 0.0254
	foot       = 0.3048
	pound      = 0.45359237
	gallon     = 231 * inch * inch * inch
	barrel     = 42 * gallon
	calorie    = 4.1868
	btu        = 1055.05585262
	rankine    = 5.0 / 9
	gravity    = 9.80665
	psi        = pound * gravity / (inch * inch)
	atmosphere = 101325.0
)

// factor is a symbol that combines with others. Its kind is one letter:
// Area, Energy, K for degree, Length, Mass, N for amount, Pressure, Time, Volume, Watts.
type factor struct {
	kind          byte
	scale, offset float64 // the offset applies only to a degree on its own
}

var factors = bySpelling(map[string]factor{
	"k degk kelvin": {'K', 1, 0},
	"c degc oc celsius degcelsius centigrade": {'K', 1, 273.15},
	"f degf of fahrenheit degfahrenheit":      {'K', rankine, 459.67 * rankine},
	"r degr rankine degrankine":               {'K', rankine, 0},

	"g":                    {'M', 1e-3, 0},
	"kg kgs":               {'M', 1, 0},
	"t te mt tonne tonnes": {'M', 1e3, 0},
	"lb lbs lbm":           {'M', pound, 0},
	"klb klbs klbm":        {'M', 1e3 * pound, 0},
	"mmlb":                 {'M', 1e6 * pound, 0},

	"s sec secs second seconds": {'T', 1, 0},
	"min mins minute minutes":   {'T', minute, 0},
	"h hr hrs hour hours":       {'T', hour, 0},
	"d day days":                {'T', day, 0},

	"m meter meters metre metres": {'L', 1, 0},
	"cm":                          {'L', 1e-2, 0},
	"mm":                          {'L', 1e-3, 0},
	"um micron microns":           {'L', 1e-6, 0},
	"in inch inches":              {'L', inch, 0},
	"ft foot feet":                {'L', foot, 0},

	"m2 sqm":   {'A', 1, 0},
	"cm2":      {'A', 1e-4, 0},
	"mm2":      {'A', 1e-6, 0},
	"in2 sqin": {'A', inch * inch, 0},
	"ft2 sqft": {'A', foot * foot, 0},

	"m3 cum kl":                              {'V', 1, 0},
	"l lt ltr liter liters litre litres dm3": {'V', 1e-3, 0},
	"cm3 cc":                                 {'V', 1e-6, 0},
	"ft3 cuft":                               {'V', foot * foot * foot, 0},
	"gal usgal":                              {'V', gallon, 0},
	"bbl bbls barrel barrels":                {'V', barrel, 0},
	"kbbl":                                   {'V', 1e3 * barrel, 0},

	"j":           {'E', 1, 0},
	"kj":          {'E', 1e3, 0},
	"mj":          {'E', 1e6, 0},
	"gj":          {'E', 1e9, 0},
	"cal":         {'E', calorie, 0},
	"kcal":        {'E', 1e3 * calorie, 0},
	"mcal":        {'E', 1e6 * calorie, 0},
	"gcal mmkcal": {'E', 1e9 * calorie, 0},
	"btu":         {'E', btu, 0},
	"kbtu":        {'E', 1e3 * btu, 0},
	"mmbtu":       {'E', 1e6 * btu, 0},

	"w watt watts": {'W', 1, 0},
	"kw":           {'W', 1e3, 0},
	"gw":           {'W', 1e9, 0},

	"pa":  {'P', 1, 0},
	"kpa": {'P', 1e3, 0},

	"mol mole gmol": {'N', 1, 0},
	"kmol kgmol":    {'N', 1e3, 0},
	"lbmol":         {'N', 1e3 * pound, 0},
})

// shapes names the products of factors: the kinds above and below the slash,
// each in alphabetical order.
var shapes = bySpelling(map[string]Dimension{
	"K/":                Temperature,
	"M/T":               MassFlow,
	"V/T":               VolumeFlow,
	"E/KM":              SpecificHeat,
	"M/V":               Density,
	"PT/ M/LT":          Viscosity,
	"A/T":               KinematicViscosity,
	"W/KL E/KLT EL/AKT": Conductivity,
	"L/":                Length,
	"A/":                Area,
	"W/AK E/AKT":        Coefficient,
	"AK/W AKT/E":        Resistance,
	"W/ E/T":            Power,
	"E/ TW/":            Energy,
	"L/T":               Velocity,
	"P/":                Pressure,
	"T/":                Time,
	"E/N":               MolarEnergy,
})

// named holds the units that are read whole, with their spaces removed. The
// prefix m is here wherever only the rest of the unit tells milli from mega.
var named = bySpelling(map[string]Unit{
	"kgh kgph": {MassFlow, 1 / hour, 0},
	"tph mtph": {MassFlow, 1e3 / hour, 0},
	"tpd mtpd": {MassFlow, 1e3 / day, 0},
	"pph":      {MassFlow, pound / hour, 0},
	"kpph":     {MassFlow, 1e3 * pound / hour, 0},

	"ml/min":        {VolumeFlow, 1e-6 / minute, 0},
	"lps":           {VolumeFlow, 1e-3, 0},
	"lpm":           {VolumeFlow, 1e-3 / minute, 0},
	"lph":           {VolumeFlow, 1e-3 / hour, 0},
	"gpm usgpm":     {VolumeFlow, gallon / minute, 0},
	"gph":           {VolumeFlow, gallon / hour, 0},
	"cfm":           {VolumeFlow, foot * foot * foot / minute, 0},
	"bph":           {VolumeFlow, barrel / hour, 0},
	"bpd bpsd b/d":  {VolumeFlow, barrel / day, 0},
	"kbpd kbd kb/d": {VolumeFlow, 1e3 * barrel / day, 0},

	"g/ml": {Density, 1e3, 0},

	"cp cps centipoise mpas mpasec": {Viscosity, 1e-3, 0},
	"p poise":                       {Viscosity, 0.1, 0},
	"upas":                          {Viscosity, 1e-6, 0},
	"ns/m2":                         {Viscosity, 1, 0},
	"mns/m2":                        {Viscosity, 1e-3, 0},
	"cst centistoke centistokes":    {KinematicViscosity, 1e-6, 0},
	"st stokes":                     {KinematicViscosity, 1e-4, 0},

	"mw/mk":    {Conductivity, 1e-3, 0},
	"mw":       {Power, 1e6, 0},
	"btuh":     {Power, btu / hour, 0},
	"mmbtuh":   {Power, 1e6 * btu / hour, 0},
	"mwh mwhr": {Energy, 1e6 * hour, 0},
	"fps":      {Velocity, foot, 0},

	"n/m2":                   {Pressure, 1, 0},
	"mbar":                   {Pressure, 100, 0},
	"kpaa":                   {Pressure, 1e3, 0},
	"kpag":                   {Pressure, 1e3, atmosphere},
	"bar bara":               {Pressure, 1e5, 0},
	"barg":                   {Pressure, 1e5, atmosphere},
	"mpa mpaa":               {Pressure, 1e6, 0},
	"mpag":                   {Pressure, 1e6, atmosphere},
	"atm":                    {Pressure, atmosphere, 0},
	"psi psia psid lbf/in2":  {Pressure, psi, 0},
	"psig":                   {Pressure, psi, atmosphere},
	"psf lbf/ft2":            {Pressure, psi / 144, 0},
	"kg/cm2 kgf/cm2 kg/cm2a": {Pressure, 1e4 * gravity, 0},
	"kg/cm2g kgf/cm2g":       {Pressure, 1e4 * gravity, atmosphere},
	"mmh2o":                  {Pressure, gravity, 0},
	"inh2o":                  {Pressure, 1e3 * inch * gravity, 0},
	"inhg":                   {Pressure, 13.5951 * gravity * 1e3 * inch, 0},
	"hpa":                    {Pressure, 100, 0},
	"mmhg":                   {Pressure, 13.5951 * gravity, 0},

	"wk week weeks":   {Time, 7 * day, 0},
	"month months":    {Time, year / 12, 0},
	"y yr year years": {Time, year, 0},

	"% pct percent mol% mole% %mol wt% %wt mass% vol% %vol": {Fraction, 1e-2, 0},
	"g/kg psu":                    {Fraction, 1e-3, 0},
	"ppm ppmw ppmv":               {Fraction, 1e-6, 0},
	"frac fraction mol/mol kg/kg": {Fraction, 1, 0},

	// Chemists quote activation energies in thermochemical calories.
	"cal/mol":  {MolarEnergy, 4.184, 0},
	"kcal/mol": {MolarEnergy, 4184, 0},
})

// doubtful lists the spellings that are refused on purpose, as patterns on the
// text with its spaces removed.
var doubtful = []struct {
	pattern *regexp.Regexp
	advice  string
}{
	{regexp.MustCompile(`^mlb`), "M is a thousand or a million; write klb or MMlb, as in klb/h"},
	{regexp.MustCompile(`^(mbtu|mbh$)`), "M is a thousand or a million; write kBtu or MMBtu, as in MMBtu/h"},
	{regexp.MustCompile(`^mb(bl|p[sc]?d|/?d)`), "M is a thousand or a million; write kbpd or bbl/d"},
	{regexp.MustCompile(`^mkcal`), "M is a thousand or a million; write Mcal or Gcal, as in Gcal/h"},
	{regexp.MustCompile(`^tons?(/|$)`), "a ton is metric, short or long; " +
		"write t for 1000 kg, as in t/h, or convert to lb"},
	{regexp.MustCompile(`^mscf`), "M is a thousand or a million; write kscf or MMscf, as in MMSCFD"},
	{regexp.MustCompile(`^(k?[ns]m3|(k|mm)?scf)`), "a standard volume depends on its reference state, " +
		"and serves only as a stream's flow; write Sm3/h, Nm3/h, scfm or MMSCFD there"},
	{regexp.MustCompile(`vac(uum)?$|hgv$`), "a vacuum is written both as an absolute pressure and as a depth " +
		`below the atmosphere; write the unit with "abs" or "below atm", as in "inHg abs" or "inHg below atm"`},
	{regexp.MustCompile(`^deg$`), "the scale is missing; write degC or degF"},
}

// bySpelling gives each of the space-separated spellings in a key its own entry.
func bySpelling[T any](groups map[string]T) map[string]T {
	table := make(map[string]T)
	for spellings, value := range groups {
		for spelling := range strings.FieldsSeq(spellings) {
			table[spelling] = value
		}
	}
	return table
}
