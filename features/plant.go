package features

import "github.com/foulcast/foulcast/features/internal/flowsheet"

// A Plant is a parsed plant.toml, which joins exchangers into a train. docs/plant.md lists its keys.
type Plant = flowsheet.Plant

// A PlantUnit is an exchanger of a [Plant]: a subfolder, or one with given Constants.
type PlantUnit = flowsheet.Unit

// A PathStep of a stream in a [Plant] is a Unit's index or, if that is negative, a split into Branches or a Drop.
type PathStep = flowsheet.Step

// LoadPlant reads a plant.toml. The subfolders beside it that hold an exchanger.toml may be named as units.
func LoadPlant(path string) (*Plant, error) { return flowsheet.Load(path) }
