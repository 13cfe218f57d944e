// Package kernel holds the arithmetic in which networks spend their time: the
// forward pass, the normal equations and their solution.
//
// Sizes and weights are laid out as in nn.Network, and x is row-major. Callers
// check the lengths. Every function is safe for concurrent use, and no result
// may depend on GOMAXPROCS or on where a slice lies in memory. A row's output
// does not depend on the other rows either.
//
// Rows are taken a block at a time and turned into lines: one input, activation
// or derivative for all the block's rows. The loops over lines come in AVX-512,
// AVX2 and portable forms, which round differently. The purego build tag leaves
// only the portable one.
package kernel
