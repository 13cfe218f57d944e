package features_test

import (
	"testing"
	"time"

	"github.com/foulcast/foulcast/features"
)

func TestCondense(t *testing.T) {
	table := steady(3000, func(hour int) float64 { return 1e-6 * float64(hour%1500) })
	stop(table, 1500, 1540)
	set(table, tco, 700, 701, 500)
	short, err := deriveTable(t, simple, table).Condense(600)
	if err != nil {
		t.Fatal(err)
	}
	// Hours 696 to 701 are one slice, whose spike must not be in its mean.
	near(t, "Rf", short.Rf[696/6], 1e-6*698.2, 0.01)
	if short.Len() != 500 || short.Interval() != 6*time.Hour || len(short.Cleanings) != 1 || short.Status[1510/6] != features.Offline {
		t.Errorf("%d readings, one every %v, with cleanings %v", short.Len(), short.Interval(), short.Cleanings)
	}
}
