package forecast

import (
	"context"
	"slices"
)

// A law says how Rf grows. Its exported fields are what a model file keeps of it.
type law interface {
	// fit returns a skip if the past does not hold what the law needs.
	fit(ctx context.Context, p *past) error
	// grow returns the change of Rf over so many hours from a state.
	grow(s *state, hours float64) float64
	// rated reports whether grow looks at the state's surface, which takes a rating of the exchanger.
	rated() bool
	constants() []Constant
	// check tells whether what a file held is whole, for so many drivers.
	check(drivers int) error
}

// A kind is an entry in the list of laws.
type kind struct {
	name  string
	blank func() law
	// suffix tells its column in a prediction from that of the estimator of the same name.
	suffix string
}

const persistenceName = "persistence"

// kinds lists the laws, the simplest first. A new one needs a file and a line here.
var kinds = []kind{
	persistence.kind(),
	linear.kind(),
	power.kind(),
	falling.kind(),
	kernSeaton.kind(),
	ebertPanchal.kind(),
	polley.kind(),
	{name: "hybrid", blank: func() law { return &hybrid{} }, suffix: "_forecast"},
	{name: "ann", blank: func() law { return &rateNetwork{} }, suffix: "_forecast"},
}

func kindNamed(name string) (kind, bool) {
	i := slices.IndexFunc(kinds, func(k kind) bool { return k.name == name })
	if i < 0 {
		return kind{}, false
	}
	return kinds[i], true
}

// A skip is the reason why a law cannot be fitted.
type skip string

func (s skip) Error() string { return string(s) }

// A Constant is one number of a fitted law.
type Constant struct {
	Name  string  `json:"name"`
	Value float64 `json:"value"`
	// Sigma is the standard uncertainty, or 0 if the Status gives none.
	Sigma float64 `json:"sigma"`
	Unit  string  `json:"unit"`
	// Status is "fitted"; "unidentified" where the data hardly constrain it; or
	// "assumed" where they say nothing and a usual value stands in.
	Status string `json:"status"`
}
