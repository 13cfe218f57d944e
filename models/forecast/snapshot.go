package forecast

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"

	"github.com/foulcast/foulcast/models/forecast/internal/backtest"
)

type snapshot struct {
	// Hydraulic is nil if the pressure drop had no forecast.
	Rf, Hydraulic *backtest.Saved
}

// Snapshot returns the fitted laws and the backtest of [Analyse], for [Resume].
// It is meant for a cache: only the same build of the program can read it.
func (a *Analysis) Snapshot() ([]byte, error) {
	var s snapshot
	var err error
	if s.Rf, err = a.result.Save(); err == nil && a.hydraulic != nil {
		s.Hydraulic, err = a.hydraulic.Save()
	}
	if err != nil {
		return nil, err
	}
	var b bytes.Buffer
	err = gob.NewEncoder(&b).Encode(s)
	return b.Bytes(), err
}

// Resume returns the analysis of a snapshot without fitting or backtesting again. The record must be the one that
// was analysed, which gives the same results, or that one with later readings, from which the laws then go on.
// strayed says that those readings have left the 90% band that was forecast, so that it is time to [Analyse] again.
func Resume(ctx context.Context, r *Record, saved []byte) (a *Analysis, strayed bool, err error) {
	var s snapshot
	if err := gob.NewDecoder(bytes.NewReader(saved)).Decode(&s); err != nil {
		return nil, false, fmt.Errorf("the snapshot is damaged, or is another build's: %w", err)
	}
	result, err := s.Rf.Resume(ctx, r.record)
	if err != nil {
		return nil, false, err
	}
	a, strayed = newAnalysis(r, result), s.Rf.Strayed(result)
	ratios := r.record.Hydraulic()
	if ratios == nil || s.Hydraulic == nil {
		return a, strayed, a.analyseHydraulic(ctx, r)
	}
	if a.hydraulic, a.noHydraulic = s.Hydraulic.Resume(ctx, ratios); a.hydraulic != nil {
		strayed = strayed || s.Hydraulic.Strayed(a.hydraulic)
	}
	return a, strayed, ctx.Err()
}
