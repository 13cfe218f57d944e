// Package simulate runs a threshold fouling model with given constants through
// an exchanger over time, by the procedure of Polley and Gonzales-Garcia: one
// fouling resistance for each tube pass, growing at the pass's mean conditions.
// The full integration over space and time is there to check it.
package simulate
