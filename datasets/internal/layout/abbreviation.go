package layout

import (
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// zoneNames is the state of settling a file's abbreviations of zones.
type zoneNames struct {
	// name and day are those of the last row, whose offset serves until either changes.
	name        string
	day, offset int64
	told        map[string]bool
	locations   map[string]*time.Location
}

// applyZoneName moves a stamp to UTC by the abbreviation in its cells.
func (r *reader) applyZoneName(s cell.Stamp, c *timeColumn, cells [][]byte) (cell.Stamp, error) {
	name := cell.ZoneName(at(cells, c.column))
	if name == nil {
		name = cell.ZoneName(at(cells, c.clock))
	}
	// The order of day and month may still be open.
	walls := make([]int64, 0, cell.Orders)
	for order := range cell.Orders {
		if ms, ok := cell.Millis(s, order); ok {
			walls = append(walls, ms)
		}
	}
	z := &r.zoneNames
	if day := walls[0] / cell.Day; string(name) != z.name || day != z.day {
		if z.told == nil {
			z.told, z.locations = map[string]bool{}, map[string]*time.Location{}
		}
		z.name, z.day = string(name), day
		var err error
		if z.offset, err = r.offsetOfName(walls); err != nil {
			return 0, err
		}
	}
	if z.offset == localClock {
		return cell.Local(s), nil
	}
	return cell.AtOffset(s, z.offset), nil
}

// localClock stands for the offset of a name that says nothing, so that the time is read as if it had none.
const localClock = cell.Day

// offsetOfName settles the current abbreviation on a day. walls are the ways to read its time.
func (r *reader) offsetOfName(walls []int64) (int64, error) {
	z, given := &r.zoneNames, r.opts.Location
	known := cell.Abbreviated(z.name)
	var offsets []int64
	var choices []string
	for _, m := range known.Meanings {
		offsets, choices = append(offsets, z.offsetOf(m, walls[0])), append(choices, m.Zone)
	}
	advice := "--timezone " + strings.Join(choices, " or --timezone ")
	own := -1
	if given != nil {
		kept := func(offset int64) bool {
			in := zone{location: given}
			return slices.ContainsFunc(walls, func(wall int64) bool { return in.offsetAt(wall-offset) == offset })
		}
		// A logger may keep standard time all year: the name is then the zone's own, though out of season.
		own = slices.IndexFunc(known.Meanings, func(m cell.Meaning) bool {
			return z.offsetOf(cell.Meaning{Zone: m.Zone}, walls[0]) == standardOffset(given, walls[0])
		})
		if own < 0 {
			own = slices.IndexFunc(offsets, kept)
		}
		if own >= 0 && kept(offsets[own]) {
			return offsets[own], nil
		}
	}
	offset := int64(localClock)
	if offsets != nil {
		offset = offsets[max(0, own)]
	}
	if z.told[z.name] {
		return offset, nil
	}
	z.told[z.name] = true
	marked := fmt.Sprintf("times are marked %s", z.name)
	taken := "they are read as UTC" + offsetText(offset)
	switch {
	case offsets == nil && given == nil:
		return offset, r.ask("timezone", nil,
			marked+", which is not a known zone. Give --timezone, as in --timezone Europe/Berlin",
			"they are read as UTC")
	case offsets == nil:
		r.notef("%s, which is not a known zone, so they are read as the clock time of %s", marked, given)
	case known.Open && own < 0:
		if given != nil {
			marked += fmt.Sprintf(", which %s does not use and", given)
		} else {
			marked += ","
		}
		cause := fmt.Sprintf("%s which stands for several zones. Give %s", marked, advice)
		return offset, r.ask("timezone", choices, cause, taken)
	case given != nil:
		r.notef("%s, which is not the time that %s keeps on their date. The mark wins, and %s", marked, given, taken)
	case len(offsets) > 1:
		r.notef("%s, which stands for several zones, and %s. To settle it, give %s", marked, taken, advice)
	}
	return offset, nil
}

func (z *zoneNames) offsetOf(m cell.Meaning, wall int64) int64 {
	if z.locations[m.Zone] == nil {
		z.locations[m.Zone], _ = time.LoadLocation(m.Zone) // The database is embedded.
	}
	offset := standardOffset(z.locations[m.Zone], wall)
	if m.Summer {
		offset += cell.Hour
	}
	return offset
}

// standardOffset is a zone's offset without summer time, in the year around a time.
func standardOffset(location *time.Location, ms int64) int64 {
	const season = 91 * cell.Day
	z := zone{location: location}
	now := z.offsetAt(ms)
	// Summer time has a lower offset both before and after it, which a lasting change has not.
	before := min(z.offsetAt(ms-season), z.offsetAt(ms-2*season), z.offsetAt(ms-3*season))
	after := min(z.offsetAt(ms+season), z.offsetAt(ms+2*season), z.offsetAt(ms+3*season))
	if time.UnixMilli(ms).In(location).IsDST() {
		return min(now, before, after)
	}
	return min(now, max(before, after))
}

func offsetText(ms int64) string {
	return time.Time{}.In(time.FixedZone("", int(ms/cell.Second))).Format("-07:00")
}
