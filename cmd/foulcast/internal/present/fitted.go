package present

import (
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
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
