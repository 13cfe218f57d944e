package plant

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

// notExports are the stems of files at the top of a plant that foulcast writes, or reads for another purpose.
var notExports = []string{"plan", "ranking", "cleanings", "schedule"}

// A top holds what the subfolders of one scan share: the exports and the plant.toml in the plant's own
// folder. Each is read once, when a subfolder first needs it.
type top struct {
	dir string
	// layout is the path of plant.toml, or empty.
	layout  string
	exports []string
	folders []Folder
	// hasTrain is false if plant.toml is absent, or holds only shared settings.
	hasTrain bool
	// named says that the user gave the exports, so none is passed over.
	named bool
	// borrowed says that they are one subfolder's own, of which plant.toml says nothing.
	borrowed bool
	// extra are tags that a command needs besides those of the descriptions.
	extra []string

	mu sync.Mutex
	// read holds the shared export by the way in which it was read, and is nil until a subfolder is loaded.
	read map[string]*sharedExport

	joining sync.Once
	plant   *features.Plant
	members map[string]features.Member
	err     error
}

// A sharedExport is the files that hold some of the subfolders' tags. Without any, table is nil.
type sharedExport struct {
	table *datasets.Table
	files []string
	tags  []string
	// unread are the files that could not be read.
	unread []string
	err    error
}

// share lets the folders see the files at the top, and stamps them with whatever may change their result.
func share(dir string, folders []Folder) {
	own := Folder{path: dir}
	own.list(notExports)
	t := &top{dir: dir, exports: own.exports, folders: folders}
	layout := filepath.Join(dir, "plant.toml")
	if info, err := os.Stat(layout); err == nil {
		t.layout = layout
		own.Stamp += fmt.Sprintln(layout, info.Size(), info.ModTime().UnixNano())
		t.hasTrain = !hasNoTrain(dir)
	}
	if t.hasTrain {
		for _, f := range folders {
			own.Stamp += f.Stamp
		}
	}
	for i := range folders {
		folders[i].top = t
		folders[i].Stamp += own.Stamp
	}
}

// files lists those that loading has read or, before any loading, that it may read.
func (t *top) files() []string {
	t.mu.Lock()
	defer t.mu.Unlock()
	files := []string{t.layout}
	if t.read == nil {
		return append(files, t.exports...)
	}
	for _, shared := range t.read {
		files = slices.Concat(files, shared.files, shared.unread)
	}
	return files
}

// member returns a folder's description and readings, joined with the others' if plant.toml names it.
func (t *top) member(f Folder, options datasets.Options) features.Member {
	t.mu.Lock()
	if t.read == nil {
		t.read = map[string]*sharedExport{}
	}
	t.mu.Unlock()
	t.joining.Do(func() { t.join(options) })
	if m, ok := t.members[f.Name]; ok {
		return m
	}
	m := t.open(f, features.Load, options)
	switch {
	case t.err == nil:
	case m.Err != nil:
		m.Err = fmt.Errorf("%w. It is taken alone, because of %w", m.Err, t.err)
	default:
		alone := "it is taken alone, because of " + t.err.Error()
		m.Table = withNotes(m.Table, append(slices.Clone(m.Table.Notes), alone))
	}
	return m
}

func (t *top) join(options datasets.Options) {
	if t.layout == "" {
		return
	}
	if t.plant, t.err = features.LoadPlant(t.layout); t.err != nil || !t.hasTrain {
		return
	}
	units := map[string]features.Member{}
	for _, f := range t.folders {
		if i := t.plant.UnitNamed(f.Name); i >= 0 && t.plant.Units[i].Constants == nil {
			units[f.Name] = t.open(f, features.LoadUnit, options)
		}
	}
	t.members = features.Join(t.plant, units)
}

func (t *top) open(f Folder, load func(string) (*features.Exchanger, error), options datasets.Options) features.Member {
	e, err := load(filepath.Join(f.path, descriptionName))
	if err != nil {
		return features.Member{Err: err}
	}
	if e.Name == strings.TrimSuffix(descriptionName, ".toml") {
		e.Name = f.Name
	}
	if e.Location == nil && t.plant != nil && t.plant.Location != nil {
		e.Location = t.plant.Location
	}
	// A description speaks of the shared export only if there is no other.
	own, common := ReadingFor(e, options), TagsFor(e, options)
	if len(handMade(f.exports)) == 0 {
		common = own
	}
	if t.plant != nil && !t.borrowed {
		common = common.Or(t.plant.Reading)
	}
	if len(handMade(f.exports)) == 0 {
		// Pulled files are averaged and aligned as the shared export is.
		own.Resample, own.MaxGap = common.Resample, common.MaxGap
	}
	table, err := t.readings(f, own, common)
	return features.Member{Exchanger: e, Table: table, Err: err}
}

// readings returns a folder's own exports, with the shared ones where those lack a tag.
// The former are read with options, and the latter with common.
func (t *top) readings(f Folder, options, common datasets.Options) (*datasets.Table, error) {
	if len(f.exports) == 0 {
		shared := t.shared(common)
		if shared.table != nil {
			return shared.seenBy(options.Tags), nil
		}
		if shared.files != nil {
			return nil, shared.err
		}
		none := fmt.Errorf("%s: no export beside %s, nor one with its tags in %s. Add one that ends in %s",
			f.path, descriptionName, t.dir, strings.Join(exportEndings, ", "))
		return nil, errors.Join(none, shared.err)
	}
	if len(t.exports) > 0 && slices.ContainsFunc(f.exports, IsPulled) {
		return t.continued(f, options, common)
	}
	own, err := Read(f.exports, options)
	if _, isLack := errors.AsType[*datasets.ColumnError](err); err != nil && !isLack {
		return nil, err
	}
	lacking := lacks(own, options.Tags)
	if len(lacking) == 0 || len(t.exports) == 0 {
		return own, err
	}
	switch shared := t.shared(common); {
	case len(lacks(shared.table, lacking)) == len(lacking):
		return own, err
	case len(lacking) == len(options.Tags):
		return shared.seenBy(options.Tags), nil
	default:
		return readWithShared(f, shared, options, common)
	}
}

// lacks returns those of some tags that a table, which may be nil, does not have.
func lacks(t *datasets.Table, tags []string) []string {
	return slices.DeleteFunc(slices.Clone(tags), func(tag string) bool {
		if t == nil {
			return false
		}
		_, err := t.Column(tag, "")
		return err == nil
	})
}

// shared reads the exports at the top for the tags of every subfolder.
func (t *top) shared(options datasets.Options) *sharedExport {
	t.mu.Lock()
	defer t.mu.Unlock()
	way := fmt.Sprintf("%#v", datasets.Options{}.Or(options))
	if options.Location != nil {
		way += options.Location.String()
	}
	if t.read[way] == nil {
		options.Tags = slices.Concat(options.Tags, t.extra)
		for _, f := range t.folders {
			if e, err := features.LoadUnit(filepath.Join(f.path, descriptionName)); err == nil {
				options.Tags = append(options.Tags, e.Columns()...)
			}
		}
		slices.Sort(options.Tags)
		options.Tags = slices.Compact(options.Tags)
		t.read[way] = t.readShared(options)
	}
	return t.read[way]
}

// readShared passes over the files that have none of the tags, such as a list of prices.
func (t *top) readShared(options datasets.Options) *sharedExport {
	s := &sharedExport{tags: options.Tags}
	if t.named {
		s.files = t.exports
		s.table, s.err = Read(s.files, options)
		return s
	}
	var unread []error
	for _, path := range t.exports {
		table, err := Read([]string{path}, options)
		if _, isLack := errors.AsType[*datasets.ColumnError](err); err != nil && !isLack {
			// It may be an export, and must not be written over.
			unread, s.unread = append(unread, err), append(s.unread, path)
		} else if len(lacks(table, s.tags)) < len(s.tags) {
			s.table, s.files = table, append(s.files, path)
		}
	}
	if s.files == nil {
		s.err = errors.Join(unread...)
		return s
	}
	if len(s.files) > 1 {
		if s.table, s.err = Read(s.files, options); s.err != nil {
			return s
		}
	}
	for _, err := range unread {
		s.table.Notes = append(s.table.Notes, fmt.Sprintf("a file in the plant's folder is left out: %v", err))
	}
	return s
}

// seenBy returns the table without the notes that are about other exchangers' tags alone.
func (s *sharedExport) seenBy(tags []string) *datasets.Table {
	return withNotes(s.table, slices.DeleteFunc(slices.Clone(s.table.Notes), func(note string) bool {
		named := func(tag string) bool { return strings.Contains(note, tag) }
		quoted := func(tag string) bool { return strings.Contains(note, `"`+tag+`"`) }
		return slices.ContainsFunc(s.tags, quoted) && !slices.ContainsFunc(tags, named)
	}))
}

func withNotes(t *datasets.Table, notes []string) *datasets.Table {
	own := *t
	own.Notes = notes
	return &own
}

// InTrain reads some files for a description that lies in a subfolder of a plant, together with the other
// units. ok is false if no plant.toml lies one folder up. It also returns the other files that it read.
func InTrain(description string, files []string, options datasets.Options) (m features.Member, read []string, ok bool) {
	path, err := filepath.Abs(description)
	if err != nil || filepath.Base(path) != descriptionName {
		return m, nil, false
	}
	dir, name := filepath.Join(filepath.Dir(description), ".."), filepath.Base(filepath.Dir(path))
	if _, err := os.Stat(filepath.Join(dir, "plant.toml")); err != nil {
		return m, nil, false
	}
	folders, _ := Scan(dir)
	i := slices.IndexFunc(folders, func(f Folder) bool { return f.Name == name })
	if i < 0 {
		return m, nil, false
	}
	t := folders[i].top
	folders[i].exports, t.exports, t.named, t.extra = nil, files, true, options.Tags
	t.borrowed = !slices.ContainsFunc(files, func(file string) bool {
		abs, _ := filepath.Abs(file)
		return filepath.Dir(abs) != filepath.Dir(path)
	})
	m = t.member(folders[i], options)
	for _, f := range folders {
		read = append(read, f.Files()...)
	}
	return m, read, true
}
