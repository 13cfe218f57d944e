// Package simulated makes historian exports of plants that do not exist, by
// running a fouling law through foulcast's own rating code and adding the
// noise, stops and faults of real instruments. They serve the demo and the
// tests, where the true Rf is known. Nothing here is measured.
package simulated
