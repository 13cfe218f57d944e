// Gen writes the AVX2 and AVX-512 routines of package kernel, whose type
// routines says what each computes. Run it with go generate.
package main
