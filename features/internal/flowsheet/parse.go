package flowsheet

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/internal/description"
	"github.com/foulcast/foulcast/features/internal/tomlfile"
	"github.com/foulcast/foulcast/thermal/units"
)

// The names of a plant's file, and of the description in each of its subfolders.
const (
	FileName        = "plant.toml"
	DescriptionName = "exchanger.toml"
)

const (
	newestFormat = 1
	maxSize      = 1 << 20
)

var (
	sharedKeys = []string{"timezone", "reading", "source"}
	trainKeys  = []string{"furnace", "cleaning", "stream", "unit", "blocked", "turnaround"}
)

// Load reads a plant.toml. The subfolders beside it that hold a description may be named as units.
func Load(path string) (*Plant, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = f.Close() }()
	raw, err := io.ReadAll(io.LimitReader(f, maxSize+1))
	if err != nil {
		return nil, err
	}
	if len(raw) > maxSize {
		return nil, fmt.Errorf("%s: over 1 MiB, too large for a plant.toml. Is it the export instead?", path)
	}
	entries, err := os.ReadDir(filepath.Dir(path))
	if err != nil {
		return nil, err
	}
	var folders []string
	for _, entry := range entries {
		if _, err := os.Stat(filepath.Join(filepath.Dir(path), entry.Name(), DescriptionName)); err == nil {
			folders = append(folders, entry.Name())
		}
	}
	return Parse(datasets.Text(raw), path, folders)
}

// A reader is a plant being read.
type reader struct {
	*Plant
	root    tomlfile.Section
	folders []string
	// tables holds each [[unit]] by name, and known every name that a path may use.
	tables map[string]tomlfile.Section
	known  []string
	// streams holds each [[stream]], and passes the streams that have named each unit so far.
	streams []tomlfile.Section
	passes  [][]int
}

// Parse reads the text of a plant.toml. source stands for it in messages, and folders are the described subfolders.
func Parse(text, source string, folders []string) (*Plant, error) {
	root, err := tomlfile.Parse(text, source)
	if err != nil {
		return nil, err
	}
	if format := root.Count("format", math.MaxInt32); format > newestFormat {
		root.Fail("format", "format %d is newer than this foulcast, which reads up to %d. Upgrade foulcast",
			format, newestFormat)
	}
	root.Allow(slices.Concat([]string{"format", "name"}, sharedKeys, trainKeys)...)
	r := reader{Plant: &Plant{Source: source}, root: root, folders: folders}
	stages := []func(){
		r.readHead, r.findUnits, r.readStreams, r.readFurnace, r.readPaths, r.readUnits, r.settleSides, r.readCalendar,
	}
	if root.Given(trainKeys...) == 0 && root.Given(sharedKeys...) > 0 {
		stages = []func(){r.readHead}
	}
	for _, stage := range stages {
		if stage(); root.Err() != nil {
			return nil, root.Err()
		}
	}
	return r.Plant, nil
}

func (r *reader) readHead() {
	folder, _ := filepath.Abs(filepath.Dir(r.Source))
	r.Name = cmp.Or(r.root.Text("name"), filepath.Base(folder))
	r.Location, r.Reading = description.ReadZone(r.root), description.ReadOptions(r.root)
	r.Historian = description.ReadHistorian(r.root, r.Source, r.Location)
	s := r.root.Section("cleaning", "cost", "downtime", "at_once")
	r.Cleaning = Cleaning{Cost: s.Number("cost"), AtOnce: s.Count("at_once", math.MaxInt32)}
	r.Cleaning.Downtime, _ = s.Measure("downtime", units.Time)
}

// require fails if a key is absent, and shows how it is written.
func require(s tomlfile.Section, key, example string) {
	if !s.Has(key) {
		s.Fail(key, "is missing. Add %s = %s", key, example)
	}
}

// hint follows a name that is not among the known ones.
func hint(name string, known []string) string {
	if nearest := datasets.Nearest(name, known); nearest != "" {
		return fmt.Sprintf("Did you mean %q?", nearest)
	}
	return "Known: " + cmp.Or(strings.Join(known, ", "), "none")
}

// streamNamed returns the index of the stream that a key names.
func (r *reader) streamNamed(s tomlfile.Section, key string) int {
	var names []string
	for _, stream := range r.Streams {
		names = append(names, stream.Name)
	}
	i := slices.Index(names, s.Text(key))
	if i < 0 {
		s.Fail(key, "no [[stream]] is named %q. %s", s.Text(key), hint(s.Text(key), names))
	}
	return i
}
