// Package figures draws foulcast's results with gonum/plot, for the report and
// for files. Colours are Okabe and Ito's, which colour-blind readers can tell
// apart, and lines differ in their dashes too, for print.
package figures
