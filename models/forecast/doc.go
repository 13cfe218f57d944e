// Package forecast fits fouling laws to an exchanger's history, ranks them by a
// rolling-origin backtest, and turns the best into a date to clean.
//
// A forecaster sees the past, and future inlets, flows and drivers. It never
// sees a future outlet, nor anything computed from one.
package forecast
