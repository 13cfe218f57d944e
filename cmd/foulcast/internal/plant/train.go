package plant

import (
	"context"
	"errors"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/models/preheat"
)

// TrainOf joins the results of a plant's folders, by folder name, as its plant.toml says.
func TrainOf(dir string, results map[string]*Result) (*preheat.Train, error) {
	return nil, errors.ErrUnsupported
}

// LoadTrain reads and forecasts the folders that a plant's plant.toml names, and joins them.
func LoadTrain(
	ctx context.Context, dir string, job Job, options datasets.Options, progress func(done, total int),
) (*preheat.Train, error) {
	return nil, errors.ErrUnsupported
}
