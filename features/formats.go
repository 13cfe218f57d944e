package features

// AsFormatOne returns the exchanger as a model file of format 1 understood it, so that the file
// predicts as it did, with warnings of what is now known to be wrong in that.
func (e *Exchanger) AsFormatOne() (*Exchanger, []string) {
	d := e.described().AsFirstReleased()
	var warnings []string
	if saturated := d.Streams[0].Saturated || d.Streams[1].Saturated; saturated && d.LearnsCleanU() {
		warnings = append(warnings, "this model file of format 1 has a learned clean U that does not allow for "+
			"the load on the boiling or condensing side, so a change of load reads as fouling. "+
			"Run foulcast train again")
	}
	return e.with(d), warnings
}
