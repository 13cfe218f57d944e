package plant

import (
	"fmt"
	"os"
	"slices"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/models/preheat"
)

// A FurnaceLoss is the furnace duty that cleaning an exchanger today would win, and its price.
type FurnaceLoss struct {
	Duty, PerDay float64
	Currency     string
}

// TrainStamp changes whenever a plant's plant.toml does, and is empty without one that has a train.
func TrainStamp(dir string) string {
	info, err := os.Stat(TrainFile(dir))
	if err != nil || hasNoTrain(dir) {
		return ""
	}
	return fmt.Sprintln(info.Size(), info.ModTime().UnixNano())
}

// AddFurnace marks standings as those of a plant with a plant.toml, and adds the losses of its train, which may be nil.
func AddFurnace(standings []Standing, train *preheat.Train) {
	var losses preheat.Losses
	if train != nil {
		losses = train.Losses()
	}
	for i := range standings {
		s := &standings[i]
		s.BesideTrain = true
		same := func(u preheat.UnitLoss) bool { return u.Fitted && u.Name == s.Folder }
		if k := slices.IndexFunc(losses.Units, same); k >= 0 {
			s.Furnace = &FurnaceLoss{losses.Units[k].FurnaceGain, losses.Units[k].PerDay, losses.Currency}
		}
	}
}

// JoinSurvey adds the losses at the furnace to a survey, if the plant has a plant.toml.
func JoinSurvey(dir string, standings []Standing, options datasets.Options) error {
	if TrainStamp(dir) == "" {
		return nil
	}
	results := map[string]*Result{}
	for _, s := range standings {
		results[s.Folder] = s.result
	}
	train, err := TrainOf(dir, results, options)
	AddFurnace(standings, train)
	return err
}
