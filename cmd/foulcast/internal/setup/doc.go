// Package setup takes an exchanger from uploaded exports to a folder of a plant, and changes the settings of
// one that is there. It holds the form's fields, the preview and the saving, but nothing of HTTP.
//
// The form stands on a description's text: a draft, or the saved file. Only the fields that differ from that
// text are written into it, so comments and other keys stay.
package setup
