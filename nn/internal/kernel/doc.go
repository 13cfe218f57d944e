// Package kernel holds the arithmetic in which networks spend their time: the
// forward pass and the normal equations.
//
// Sizes and weights are laid out as in nn.Network, and x is row-major. Callers
// check the lengths. Every function is safe for concurrent use, and no result
// may depend on GOMAXPROCS or on where a slice lies in memory.
package kernel
