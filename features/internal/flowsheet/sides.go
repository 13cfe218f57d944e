package flowsheet

import "slices"

// settleSides works out which of each unit's streams is the hot one. What is not certain is marked as a guess.
func (r *reader) settleSides() {
	for i := range r.Units {
		r.Units[i].Cold, r.Units[i].Hot = r.passes[i][0], r.passes[i][1]
		r.Units[i].SidesGuessed = !r.settleForCertain(i)
	}
	settled := make([]bool, len(r.Units))
	for i, u := range r.Units {
		settled[i] = !u.SidesGuessed
	}
	for progress := true; progress; {
		progress = false
		for i := range r.Units {
			if !settled[i] && r.guess(i, settled) {
				settled[i], progress = true, true
			}
		}
	}
}

// settleForCertain goes by the key hot, by the furnace's stream, which is heated throughout, or by inlets
// that reach the unit unchanged.
func (r *reader) settleForCertain(i int) bool {
	u := &r.Units[i]
	if s, ok := r.tables[u.Name]; ok && s.Has("hot") {
		hot := r.streamNamed(s, "hot")
		if hot != u.Hot && hot != u.Cold {
			s.Fail("hot", "%s lies on the paths of %q and %q. Name one of them",
				u.Name, r.Streams[u.Hot].Name, r.Streams[u.Cold].Name)
		}
		u.swapIf(hot == u.Cold)
		return true
	}
	if u.Cold == r.Furnace.Stream {
		return true
	}
	hot, cold := r.Streams[u.Hot], r.Streams[u.Cold]
	if hot.Inlet == 0 || cold.Inlet == 0 || hot.Path[0].Unit != i || cold.Path[0].Unit != i {
		return false
	}
	u.swapIf(cold.Inlet > hot.Inlet)
	return true
}

// guess takes a stream that is cooled elsewhere to be cooled here too, or else the one that starts hotter.
func (r *reader) guess(i int, settled []bool) bool {
	u := &r.Units[i]
	if hot, cold := r.leaning(u.Hot, settled), r.leaning(u.Cold, settled); hot != cold {
		u.swapIf(cold > hot)
		return true
	}
	hot, cold := r.Streams[u.Hot].Inlet, r.Streams[u.Cold].Inlet
	known := hot > 0 && cold > 0
	u.swapIf(known && cold > hot)
	return known
}

// leaning is 1 for a stream that the settled units only cool, -1 for one that they only heat, and otherwise 0.
func (r *reader) leaning(stream int, settled []bool) (sign int) {
	on := slices.DeleteFunc(UnitsOn(r.Streams[stream].Path), func(i int) bool { return !settled[i] })
	if slices.ContainsFunc(on, func(i int) bool { return r.Units[i].Hot == stream }) {
		sign++
	}
	if slices.ContainsFunc(on, func(i int) bool { return r.Units[i].Cold == stream }) {
		sign--
	}
	return sign
}

func (u *Unit) swapIf(wrong bool) {
	if wrong {
		u.Hot, u.Cold = u.Cold, u.Hot
	}
}
