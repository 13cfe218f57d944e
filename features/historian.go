package features

import "github.com/foulcast/foulcast/features/internal/description"

// A Historian is the [source] table of a description or a plant.toml. docs/pulling.md lists its keys.
type Historian = description.Historian

// Historian returns the description's own [source], or nil.
func (e *Exchanger) Historian() *Historian { return e.described().Historian }
