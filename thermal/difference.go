package thermal

import (
	"errors"
	"math"

	"github.com/foulcast/foulcast/thermal/internal/tabulated"
)

// ErrCross reports terminal temperatures that the arrangement cannot reach
// with any area.
var ErrCross = errors.New("temperature cross: this flow arrangement cannot reach these outlet temperatures")

// Terminals holds the inlet and outlet temperatures of both streams, in K.
type Terminals struct{ HotIn, HotOut, ColdIn, ColdOut float64 }

// LMTD returns the logarithmic mean of two end temperature differences:
//
//	LMTD = (dt1 − dt2) / ln(dt1/dt2)
//
// It keeps full precision as the two become equal. If either is zero or
// negative it returns NaN and [ErrCross].
func LMTD(dt1, dt2 float64) (float64, error) {
	if dt1 <= 0 || dt2 <= 0 {
		return math.NaN(), ErrCross
	}
	if dt1 == dt2 {
		return dt1, nil
	}
	gap := math.Abs(dt1 - dt2)
	return gap / tabulated.Log1p(gap/min(dt1, dt2)), nil
}

// MeanDifference returns the LMTD and its correction factor F, so that
// Q = U·A·F·LMTD. F is 1 for a single tube pass, and when the hot stream does
// not cool or the cold one does not warm.
//
// The error is [ErrCross] when an end difference is not positive (both results
// are NaN) or when the duty needs more shells (only f is NaN).
func (a Arrangement) MeanDifference(t Terminals) (lmtd, f float64, err error) {
	dt1, dt2 := t.HotIn-t.ColdOut, t.HotOut-t.ColdIn
	if a.Cocurrent && !a.multipass() {
		dt1, dt2 = t.HotIn-t.ColdIn, t.HotOut-t.ColdOut
	}
	if lmtd, err = LMTD(dt1, dt2); err != nil {
		return lmtd, math.NaN(), err
	}
	fall, rise := t.HotIn-t.HotOut, t.ColdOut-t.ColdIn
	if !a.multipass() || fall <= 0 || rise <= 0 {
		return lmtd, 1, nil
	}

	// Every shell has the same F, and the end differences of successive shells
	// form a geometric series. Underwood's mean difference for the shell at the
	// cold end then gives F with no division by R − 1.
	n := a.shells()
	share := 1 / n // of the duty, in that shell
	if n > 1 && dt1 != dt2 {
		logRatio := (dt1 - dt2) / lmtd
		share = math.Expm1(logRatio/n) / math.Expm1(logRatio)
	}
	span := math.Hypot(fall, rise)
	x := share * span / (2*dt2 + share*(dt1-dt2))
	if x >= 1 {
		return lmtd, math.NaN(), ErrCross
	}
	twiceAtanh := tabulated.Log1p(2 * x / (1 - x))
	return lmtd, min(1, span/(n*lmtd*twiceAtanh)), nil
}
