package plant

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"runtime"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/preheat"
)

// TrainFile returns the path of a plant's plant.toml.
func TrainFile(dir string) string { return filepath.Join(dir, "plant.toml") }

func loadPlant(dir string) (*features.Plant, error) {
	if filepath.Ext(dir) == ".toml" {
		return nil, fmt.Errorf("%s is a file. Give the plant's folder, %s", dir, filepath.Dir(dir))
	}
	p, err := features.LoadPlant(TrainFile(dir))
	if errors.Is(err, fs.ErrNotExist) {
		err = fmt.Errorf("%s: no plant.toml here. Give the folder of a plant with one, "+
			"which joins its exchangers into a train; foulcast demo writes an example", dir)
	}
	if err == nil && len(p.Streams) == 0 {
		return nil, fmt.Errorf("%s has no train. The plant needs a [[stream]] table for each stream, "+
			"with its name and path", TrainFile(dir))
	}
	return p, err
}

// TrainOf joins the results of a plant's folders, by folder name, as its plant.toml says.
func TrainOf(dir string, results map[string]*Result, options datasets.Options) (*preheat.Train, error) {
	p, err := loadPlant(dir)
	if err != nil {
		return nil, err
	}
	options = options.Or(p.Reading)
	start, err := datasets.Dates([]string{options.Start}, options)
	if err != nil {
		return nil, err
	}
	return join(p, results, start[0])
}

// UsualQuestion is the one that the commands and the server ask unless told otherwise.
func UsualQuestion() preheat.Question { return preheat.Question{Days: 720, Seed: 1} }

func join(p *features.Plant, results map[string]*Result, start time.Time) (*preheat.Train, error) {
	fitted := map[string]preheat.Fitted{}
	for name, r := range results {
		if r != nil {
			r.settleSides(p, name)
			fitted[name] = preheat.Fitted{History: r.History, Analysis: r.Analysis, Outlook: r.Outlook}
		}
	}
	return preheat.New(p, fitted, start)
}

// LoadTrain reads and forecasts the folders that a plant's plant.toml names, and joins them. It also returns their
// results, by folder name. Without such folders, the options' Start dates day 0.
func LoadTrain(
	ctx context.Context, dir string, job Job, options datasets.Options, progress func(done, total int),
) (*preheat.Train, map[string]*Result, error) {
	p, err := loadPlant(dir)
	if err != nil {
		return nil, nil, err
	}
	start, err := datasets.Dates([]string{options.Start}, options)
	if err != nil {
		return nil, nil, err
	}
	all, err := Scan(dir)
	if err != nil {
		return nil, nil, err
	}
	var folders []Folder
	for _, f := range all {
		if u := p.UnitNamed(f.Name); u >= 0 && p.Units[u].Constants == nil {
			folders = append(folders, f)
		}
	}
	job.MayLackForecast = true
	results, err := loadAll(ctx, folders, job, options, progress)
	if err != nil {
		return nil, nil, err
	}
	train, err := join(p, results, start[0])
	return train, results, err
}

// loadAll names every folder that fails, since a train needs them all.
func loadAll(
	ctx context.Context, folders []Folder, job Job, options datasets.Options, progress func(done, total int),
) (map[string]*Result, error) {
	results, problems := map[string]*Result{}, make([]error, len(folders))
	var group errgroup.Group
	var mu sync.Mutex
	group.SetLimit(runtime.GOMAXPROCS(0))
	for i, f := range folders {
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			r, err := f.TryLoad(ctx, job, options)
			if err != nil {
				problems[i] = fmt.Errorf("%s: %w", f.Name, err)
			}
			mu.Lock()
			defer mu.Unlock()
			if results[f.Name] = r; progress != nil {
				progress(len(results), len(folders))
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	return results, errors.Join(problems...)
}
