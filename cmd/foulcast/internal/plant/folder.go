package plant

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

const descriptionName = "exchanger.toml"

var exportEndings = []string{".csv", ".tsv", ".txt", ".dat", ".xlsx", ".xlsm", ".xls", ".json", ".gz"}

// A Folder holds one exchanger's files.
type Folder struct {
	Name string
	// Stamp changes whenever one of its files does.
	Stamp string

	path, plan string
	exports    []string
	top        *top
}

// Scan lists the subfolders of a plant that hold a description or an export, by name.
func Scan(dir string) ([]Folder, error) {
	entries, err := os.ReadDir(dir)
	if err != nil {
		return nil, fmt.Errorf("%w. Give the plant's folder, which has a subfolder for each exchanger", err)
	}
	var folders []Folder
	for _, entry := range entries {
		f := Folder{Name: entry.Name(), path: filepath.Join(dir, entry.Name())}
		if info, err := os.Stat(f.path); err == nil && info.IsDir() && !strings.HasPrefix(f.Name, ".") {
			if f.list(nil); f.Stamp != "" {
				folders = append(folders, f)
			}
		}
	}
	share(dir, folders)
	return folders, nil
}

// Files lists what loading the folder reads. Until one is loaded, that is every export in the plant's folder.
func (f Folder) Files() []string {
	return slices.Concat([]string{filepath.Join(f.path, descriptionName), f.plan}, f.exports, f.top.files())
}

// Described reports whether the folder has a description, and not just exports.
func (f Folder) Described() bool {
	_, err := os.Stat(filepath.Join(f.path, descriptionName))
	return err == nil
}

// ScanSome is [Scan] for a plant that must not be empty.
func ScanSome(dir string) ([]Folder, error) {
	folders, err := Scan(dir)
	if err == nil && len(folders) == 0 {
		err = fmt.Errorf("%s: no exchanger here. "+
			"Give a folder with a subfolder for each, holding %s and its exports", dir, descriptionName)
	}
	return folders, err
}

// list finds the files, passing over those with the ignored stems.
func (f *Folder) list(ignored []string) {
	entries, err := os.ReadDir(f.path)
	if err != nil {
		// It stays in the list, so that loading it reports the cause.
		f.Stamp = err.Error()
	}
	for _, entry := range entries {
		name, path := strings.ToLower(entry.Name()), filepath.Join(f.path, entry.Name())
		stem, _, _ := strings.Cut(name, ".")
		info, err := os.Stat(path)
		switch {
		case err != nil || !info.Mode().IsRegular():
			continue
		case name == descriptionName:
		// Excel's lock files begin with ~$.
		case !slices.Contains(exportEndings, filepath.Ext(name)),
			strings.HasPrefix(name, "~$"),
			slices.Contains(ignored, stem),
			slices.Contains(notData, stem):
			continue
		case stem == "plan":
			f.plan = path
		case isModel(path), filepath.Ext(name) == ".xlsx" && datasets.IsResults(path):
			continue
		default:
			f.exports = append(f.exports, path)
		}
		f.Stamp += fmt.Sprintln(name, info.Size(), info.ModTime().UnixNano())
	}
}

// isModel recognises a model file that train left beside the exports.
func isModel(path string) bool {
	if !strings.EqualFold(filepath.Ext(path), ".json") {
		return false
	}
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, 64))
	return bytes.Contains(head, []byte(`"foulcast model"`))
}

// Load reads the folder and does the job. Its notes include those of reading and deriving.
func (f Folder) Load(ctx context.Context, job Job, options datasets.Options) (*Result, error) {
	m := f.top.member(f, options)
	if m.Err != nil {
		return nil, m.Err
	}
	kept := job.keeperOf(f, m)
	if kept.fit == nil && job.Refit == RefitNever {
		return nil, ErrNotKept
	}
	e, t := m.Exchanger, m.Table
	options = ReadingFor(e, options)
	h, err := features.Derive(e, t)
	if err != nil {
		return nil, err
	}
	notes := slices.Concat(t.Notes, h.Notes)
	if f.plan != "" {
		plan, err := Read([]string{f.plan}, PlanReading(options))
		switch {
		case err != nil:
			return nil, err
		case plan.Times != nil && t.Times != nil && plan.Times[plan.Len()-1] <= t.Times[t.Len()-1]:
			// Exports grow by themselves, and sooner or later overtake the plan.
			notes = append(notes, f.plan+" ends before the history does, so recent operation is assumed")
		default:
			job.Question.Plan, notes = plan, append(notes, plan.Notes...)
		}
	}
	r, err := job.run(ctx, h, kept)
	if err != nil {
		return nil, err
	}
	if r.Notes = append(notes, r.Notes...); f.top.hasTrain {
		r.Plant = f.top.plant
	}
	return r, nil
}
