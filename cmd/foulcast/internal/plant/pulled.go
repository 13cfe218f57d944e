package plant

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

var pulledName = regexp.MustCompile(`^pulled-\d{4}-\d\d\.csv$`)

// PulledName is the name of the export that holds what was pulled for a month.
func PulledName(month time.Time) string { return "pulled-" + month.UTC().Format("2006-01") + ".csv" }

// IsPulled reports whether a path has such a name.
func IsPulled(path string) bool { return pulledName.MatchString(filepath.Base(path)) }

func handMade(exports []string) []string { return slices.DeleteFunc(slices.Clone(exports), IsPulled) }

// hasNoTrain reports whether a plant's plant.toml is valid, and holds only settings that its exchangers share.
func hasNoTrain(dir string) bool {
	p, err := features.LoadPlant(TrainFile(dir))
	return err == nil && len(p.Streams) == 0
}

// continued reads a folder whose pulled files may continue an export in the plant's folder.
func (t *top) continued(f Folder, options, common datasets.Options) (*datasets.Table, error) {
	lacking := options.Tags
	if files := handMade(f.exports); len(files) > 0 {
		own, _ := Read(files, options) // They are read again below, which reports any error.
		lacking = lacks(own, options.Tags)
	}
	if len(lacking) == 0 {
		return Read(f.exports, options)
	}
	shared := t.shared(common)
	if len(lacks(shared.table, lacking)) < len(lacking) {
		return readWithShared(f, shared, options, common)
	}
	table, err := Read(f.exports, options)
	if err == nil && shared.err != nil {
		table.Notes = append(table.Notes, fmt.Sprintf("a file in the plant's folder is left out: %v", shared.err))
	}
	return table, err
}

// readWithShared serves because tags of two files go on one clock only as they are read.
func readWithShared(f Folder, shared *sharedExport, options, common datasets.Options) (*datasets.Table, error) {
	options.Except = map[string]datasets.Options{}
	for _, path := range shared.files {
		options.Except[path] = common
	}
	return Read(slices.Concat(f.exports, shared.files), options)
}

// A Feed is an exchanger's folder, with the historian from which its readings are pulled.
type Feed struct {
	Name, Path string
	Historian  *features.Historian
	Columns    []string
	// Err says why the folder cannot be pulled.
	Err error

	folder    Folder
	exchanger *features.Exchanger
	plant     *features.Plant
}

// Feeds lists those exchangers that have a source, or may have one in a file that cannot be read.
// dir is a plant, or the folder of one exchanger.
func Feeds(dir string) ([]Feed, error) {
	folders, err := Scan(dir)
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(filepath.Join(dir, descriptionName)); err == nil {
		if !slices.ContainsFunc(folders, Folder.Described) {
			folders, dir = alone(dir)
		}
	}
	p, plantErr := features.LoadPlant(TrainFile(dir))
	if errors.Is(plantErr, os.ErrNotExist) {
		plantErr = nil
	}
	var feeds []Feed
	for _, f := range folders {
		if !f.Described() {
			continue
		}
		if feed := feedOf(f, cmp.Or(p, &features.Plant{}), plantErr); feed.Historian != nil || feed.Err != nil {
			feeds = append(feeds, feed)
		}
	}
	return feeds, nil
}

// alone returns one exchanger's folder, and the folder above, which counts as its plant if it has a plant.toml.
func alone(dir string) (folders []Folder, above string) {
	if whole, err := filepath.Abs(dir); err == nil {
		dir = whole
	}
	folders, above = []Folder{{Name: filepath.Base(dir), path: dir}}, filepath.Dir(dir)
	folders[0].list(nil)
	if _, err := os.Stat(TrainFile(above)); err == nil {
		share(above, folders)
	} else {
		folders[0].top = &top{dir: above}
	}
	return folders, above
}

func feedOf(f Folder, p *features.Plant, plantErr error) Feed {
	feed := Feed{Name: f.Name, Path: f.path, folder: f, plant: p}
	description := filepath.Join(f.path, descriptionName)
	if feed.exchanger, feed.Err = features.LoadUnit(description); feed.Err != nil {
		return feed
	}
	feed.Historian, feed.Columns = feed.exchanger.Historian().Within(p.Historian), feed.exchanger.Columns()
	switch {
	case feed.Historian == nil:
		feed.Err = plantErr
	case feed.Historian.URL == "":
		feed.Err = cmp.Or(plantErr, fmt.Errorf("%s: [source] has no url, here or in plant.toml. Add one", description))
	}
	return feed
}

// LastExported returns the time of each column's last usable reading in the exports that were made by hand.
func (f Feed) LastExported(options datasets.Options) (map[string]time.Time, error) {
	folder, t := f.folder, f.folder.top
	folder.exports = handMade(folder.exports)
	options.Location = cmp.Or(options.Location, f.exchanger.Location, f.plant.Location)
	own, common := ReadingFor(f.exchanger, options), TagsFor(f.exchanger, options)
	if len(folder.exports) == 0 {
		common = own
	}
	common = common.Or(f.plant.Reading)
	// A log of elapsed time does not merge with dated readings even if it is given a start.
	own.Start, common.Start = "", ""
	t.mu.Lock()
	if t.read == nil {
		t.read = map[string]*sharedExport{}
	}
	t.mu.Unlock()
	if len(folder.exports) == 0 && t.shared(common).files == nil {
		return nil, nil
	}
	table, err := t.readings(folder, own, common)
	if _, isLack := errors.AsType[*datasets.ColumnError](err); isLack {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	if table.Times == nil || table.Elapsed {
		return nil, fmt.Errorf("%s has no dates, so pulled readings cannot continue it. Move it away", table.Source)
	}
	return lastReadings(table, f.Columns), nil
}

func lastReadings(table *datasets.Table, columns []string) map[string]time.Time {
	last := map[string]time.Time{}
	for _, name := range columns {
		c, err := table.Column(name, "")
		if err != nil {
			continue
		}
		for row, v := range slices.Backward(c.Values) {
			if !math.IsNaN(v) {
				last[name] = table.Time(row)
				break
			}
		}
	}
	return last
}
