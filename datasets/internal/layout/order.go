package layout

import (
	"github.com/foulcast/foulcast/datasets/internal/cell"
)

// evidence is what a file's dates say for one order.
type evidence struct {
	// against is a date that does not exist in this order.
	against string
	// midnights counts the steps to the next day within hours, and days those within a day.
	midnights, days int
}

var orderNames = [...]string{cell.DMY: "day first", cell.MDY: "month first", cell.YMD: "year first"}

// weigh also returns a date whose day and month differ, if there is one.
func weigh(tracks [][]cell.Stamp) (all [cell.Orders]evidence, example string) {
	for _, stamps := range tracks {
		var last cell.Stamp
		for _, s := range stamps {
			if !cell.Unordered(s) {
				continue
			}
			if last == 0 || !cell.SameDate(s, last) {
				if example == "" && !cell.Symmetric(s) {
					example = cell.Date(s)
				}
				for order := range cell.Orders {
					all[order].add(order, last, s)
				}
			}
			last = s
		}
	}
	return all, example
}

func (e *evidence) add(order cell.Order, last, s cell.Stamp) {
	now, ok := cell.Millis(s, order)
	if !ok && e.against == "" {
		e.against = cell.Date(s)
	}
	if before, _ := cell.Millis(last, order); ok && last != 0 {
		step := max(now-before, before-now)
		if step <= cell.Day {
			e.days++
		}
		if step <= cell.Day/2 {
			e.midnights++
		}
	}
}

func (r *reader) dateOrder(tracks [][]cell.Stamp) (cell.Order, error) {
	all, example := weigh(tracks)
	dmy, mdy, ymd := all[cell.DMY], all[cell.MDY], all[cell.YMD]
	for order := range cell.Orders {
		switch against := all[order].against; {
		case order.String() == r.opts.DateOrder && against != "":
			return 0, r.errorf("%s is not a date when read %s. Check --date-order", against, orderNames[order])
		case order.String() == r.opts.DateOrder, r.opts.DateOrder == "" && order.String() == r.witness && against == "":
			return order, nil
		}
	}
	assume := func(order cell.Order) (cell.Order, error) {
		r.notef("dates are read %s, the only order in which the readings run on from day to day. "+
			"If that is wrong, give --date-order", orderNames[order])
		return order, nil
	}
	switch {
	case ymd.against == "" && ymd.days > max(dmy.days, mdy.days):
		return assume(cell.YMD)
	case dmy.against != "" && mdy.against != "":
		return 0, r.errorf("%s is not a date when read day first, and %s is not when read month first. "+
			"Write all dates in one order, or give --date-order ymd if the year is first", dmy.against, mdy.against)
	case dmy.against != "":
		return cell.MDY, nil
	case mdy.against != "" || example == "":
		return cell.DMY, nil
	case mdy.midnights > 0 && dmy.midnights == 0:
		return assume(cell.MDY)
	case r.dotted:
		return cell.DMY, nil
	case dmy.midnights > 0 && mdy.midnights == 0:
		return assume(cell.DMY)
	}
	cause := example + " could be day first or month first, and no other date tells which. " +
		`Give --date-order dmy or --date-order mdy, or date_order = "dmy" or "mdy" under [reading] in a description`
	return cell.DMY, r.ask("date-order", []string{"dmy", "mdy"}, cause, "it is read day first")
}

func (r *reader) settleDates(tracks [][]cell.Stamp) error {
	if !r.seenDate {
		r.repairSwap(tracks, cell.YMD)
		return nil
	}
	order, err := r.dateOrder(tracks)
	if err != nil {
		return err
	}
	r.repairSwap(tracks, order)
	r.DateOrder = order.String()
	for _, stamps := range tracks {
		for i, s := range stamps {
			stamps[i] = order.Settle(s)
		}
	}
	return nil
}
