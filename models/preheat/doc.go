// Package preheat joins exchangers into a train that feeds a furnace. It says what each one's fouling
// costs at the furnace, and finds the cheapest cleanings.
//
// This package is the front: it turns a plant's description and its fitted units into plain values.
// Under internal, network solves the temperatures, and planner costs and searches schedules.
package preheat
