package present

import (
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/models/forecast"
)

// Fitted says when the models were fitted, and on which readings. The outlook may be nil.
func Fitted(f plant.Fit, o *forecast.Outlook) string {
	text := "Models fitted " + f.At.Format("2006-01-02 15:04 UTC")
	switch {
	case o == nil:
	case o.Elapsed:
		text += ", on readings up to " + When(o, f.UpTo)
	default:
		text += ", on readings up to " + f.UpTo.Format("2006-01-02 15:04 UTC")
	}
	switch {
	case f.Due:
		text += "; newer readings have updated the forecast, and a refit is to follow"
	case f.Behind:
		text += "; newer readings have updated the forecast"
	}
	return text
}

// A FittedJSON is a forecast with the age of its models.
type FittedJSON struct {
	OutlookJSON
	At   time.Time    `json:"fitted_at"`
	UpTo tabular.Cell `json:"fitted_up_to"`
}

// WithFit adds the age of its models to the document of an outlook.
func WithFit(d OutlookJSON, f plant.Fit, o *forecast.Outlook) FittedJSON {
	return FittedJSON{d, f.At, moment(o, f.UpTo)}
}

func fittedUpTo(s plant.Standing) tabular.Cell {
	if s.Outlook == nil {
		return none
	}
	return moment(s.Outlook, s.Fit.UpTo)
}
