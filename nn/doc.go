// Package nn trains and evaluates small feed-forward networks: any number of
// tanh layers and one linear output.
//
// It does no scaling. Pass inputs and targets scaled to about [-1, 1].
//
// On one machine, the same data, [Config] and seed give the same weights bit
// for bit, whatever GOMAXPROCS is.
package nn
