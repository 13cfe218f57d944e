package main

import (
	"bytes"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/simtrain"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/simulated"
)

const (
	demoInterval = 2 * time.Hour
	// demoTrain is a folder apart from the demo's plant, whose exchangers have nothing to do with each other.
	demoTrain     = "simulated-train"
	demoTrainDays = 360
)

// writeDemoInputs writes the Homs tables, a simulated exchanger, a plant of two more, and a train.
func writeDemoInputs(dir string) error {
	single := simulated.Plant{
		Kind: simulated.Blend, Seed: 1, Days: 620, PlanDays: 60, Interval: demoInterval, Faults: true,
	}
	files, err := plantFiles(single, "simulated-")
	if err != nil {
		return err
	}
	folders, err := demoPlant()
	if err != nil {
		return err
	}
	for folder, more := range folders {
		for name, content := range more {
			files[filepath.Join("plant", folder, name)] = content
		}
	}
	for name, content := range simtrain.Files(demoTrainDays) {
		files[filepath.Join(demoTrain, name)] = content
	}
	for _, name := range []string{"duty", "fouling"} {
		if files["homs-"+name+".csv"], err = datasets.HomsFile(name); err != nil {
			return err
		}
	}
	return writeNew(dir, files)
}

// demoPlant returns the files of two simulated exchangers, by folder and name.
func demoPlant() (folders map[string]map[string][]byte, err error) {
	folders = map[string]map[string][]byte{}
	kinds := map[string]simulated.Kind{"simulated-preheater": simulated.Crude, "simulated-cooler": simulated.Water}
	for folder, kind := range kinds {
		unit := simulated.Plant{Kind: kind, Seed: 2, Days: 500, PlanDays: 60, Interval: 2 * demoInterval, Faults: true}
		if folders[folder], err = plantFiles(unit, ""); err != nil {
			return nil, err
		}
	}
	return folders, nil
}

// plantFiles returns a simulated exchanger's description, history and plan by file name.
func plantFiles(plant simulated.Plant, prefix string) (map[string][]byte, error) {
	export, err := plant.Generate()
	if err != nil {
		return nil, err
	}
	var history, plan bytes.Buffer
	err = errors.Join(simulated.WriteCSV(&history, export.History), simulated.WriteCSV(&plan, export.Plan))
	return map[string][]byte{
		"exchanger.toml":       []byte(export.Description),
		prefix + "history.csv": history.Bytes(),
		prefix + "plan.csv":    plan.Bytes(),
	}, err
}

// writeNew writes files into a folder, unless it holds others of the same names.
func writeNew(dir string, files map[string][]byte) error {
	for name, content := range files {
		path := filepath.Join(dir, name)
		if old, err := os.ReadFile(path); err == nil && !bytes.Equal(old, content) {
			return fmt.Errorf("%s is not the demo's own, and will not be overwritten. "+
				"Choose another folder with --out", path)
		}
	}
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			return err
		}
		if err := datasets.WriteFile(path, writeBytes(content)); err != nil {
			return err
		}
	}
	return nil
}
