// Package models estimates Rf now, from the whole of a reading: it fits the
// network and its rivals, scores them on rows they have not seen, and keeps
// them in the model file. Its subpackages look ahead instead.
package models
