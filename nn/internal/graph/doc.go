// Package graph states a network and its loss, half the mean squared error, as
// a Gorgonia graph. It serves the gradient-descent trainers, and is the
// independent check on the derivatives in package kernel.
package graph
