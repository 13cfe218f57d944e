package forecast

import (
	"fmt"
	"math"
	"time"

	"github.com/foulcast/foulcast/models/risk"
)

// A Risk is the forecast of Zubair's growth law, fitted to the past cycles.
type Risk struct {
	risk.Growth
	// Level is the chance that the limit is reached before Date.
	Level float64
	Date  time.Time
	// Rf follows the outlook's Times.
	Rf []float64
}

func (a *Analysis) risk(level float64, hasLimit bool, o *Outlook) {
	if level == 0 {
		return
	}
	if !hasLimit {
		o.Notes = append(o.Notes, "there is no date at a risk level without a limit")
		return
	}
	var cycles []risk.Cycle
	for _, steps := range a.past.cycles {
		var c risk.Cycle
		for _, s := range steps {
			c.Days, c.Rf = append(c.Days, s.age/24), append(c.Rf, s.rf)
		}
		cycles = append(cycles, c)
	}
	growth, err := risk.Fit(cycles, o.Limit)
	if err == nil {
		err = growth.Check(level)
	}
	if err != nil {
		o.Notes = append(o.Notes, fmt.Sprintf("there is no date at a risk level: %v", err))
		return
	}
	// The cycle goes on from the age at which this law would have today's Rf.
	o.Risk = &Risk{Growth: growth, Level: level, Date: o.Now}
	age := growth.Days(max(0, o.Rf), level)
	if left := growth.Days(o.Limit, level) - age; left > MostDays {
		o.Risk.Date = time.Time{}
	} else if left > 0 {
		o.Risk.Date = at(a.past.now + int64(left*float64(day)))
	}
	for _, t := range o.Times {
		rf := o.Rf
		if ahead := t.Sub(o.Now).Hours() / 24; ahead < 0 {
			rf = math.NaN()
		} else if !math.IsInf(age, 0) {
			rf = growth.Rf(age+ahead, level)
		}
		o.Risk.Rf = append(o.Risk.Rf, rf)
	}
}
