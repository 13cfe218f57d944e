// Package datasets turns files into tables of numbers, and bundles the
// measurements of the Homs refinery study. It knows file formats, not heat
// exchangers: what a column means is decided in package features.
package datasets
