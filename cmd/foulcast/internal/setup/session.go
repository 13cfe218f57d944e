package setup

import (
	"bytes"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/draft"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
)

const (
	descriptionName = "exchanger.toml"
	// tagListFolder is within an exchanger's, where the list is not taken for an export.
	tagListFolder = "tag list"
	// usualLimit is offered for a new exchanger, as it holds whatever the area.
	usualLimit = "25 %"
)

// A Session is one filling in of the form. It must be closed.
type Session struct {
	// MostBytes bounds all its uploads together.
	MostBytes int64

	mu sync.Mutex
	// dir is the plant's, and folder the exchanger's, which is empty for a new one.
	dir, folder string
	// flags are the options of the command, which win over the form's.
	flags datasets.Options
	// version is that of the description as it was opened, and empty if there is none yet.
	version string
	// kept are the paths of the exports that the folder has already, and shared those at the top of the plant.
	kept, shared []string
	staging      staging
	tags         *draft.TagList

	// The exports are parsed once for each way of reading them. If they cannot be, table is nil.
	reading entries
	table   *datasets.Table
	unread  error

	// words and kind are what the draft was asked for.
	words, kind string
	base        base
	draftNotes  []string
}

// New begins an exchanger that the plant does not have yet.
func New(dir string, flags datasets.Options) *Session {
	const mostBytes = 1 << 30
	s := &Session{MostBytes: mostBytes, dir: dir, flags: flags, reading: entries{}, kind: draft.Kinds()[0]}
	s.redraft()
	return s
}

// Open begins from an exchanger's folder, which may lack a description.
func Open(dir string, f plant.Folder, flags datasets.Options) (*Session, error) {
	s := New(dir, flags)
	s.folder = f.Name
	s.kept, s.shared = f.Exports()
	path := filepath.Join(dir, f.Name, descriptionName)
	saved, version, err := tomledit.Open(path)
	if err != nil {
		return nil, fmt.Errorf("the settings of %s must be mended in a text editor first: %w", f.Name, err)
	}
	if s.version = version; version != "" {
		s.base = baseOf(saved)
	}
	if e, err := features.LoadUnit(path); err == nil {
		// The form has no field for these.
		own := plant.ReadingFor(e, flags)
		s.flags.Resample, s.flags.MaxGap, s.flags.KeepTotals = own.Resample, own.MaxGap, own.KeepTotals
	}
	if lists, _ := os.ReadDir(filepath.Join(dir, f.Name, tagListFolder)); len(lists) > 0 {
		// The list only describes the tags, so the form does without one that is unreadable.
		s.tags, _ = readTagList(filepath.Join(dir, f.Name, tagListFolder, lists[0].Name()))
	}
	s.reading = s.base.entries.of(readingFields)
	s.table, s.unread = s.read()
	s.redraft()
	return s, nil
}

// Close removes what was uploaded and not saved.
func (s *Session) Close() {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.staging.close()
	s.table = nil
}

func readTagList(path string) (*draft.TagList, error) {
	raw, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	name := filepath.Base(path)
	sheets, err := datasets.Cells(bytes.NewReader(raw), name, datasets.Options{})
	if err != nil {
		return nil, err
	}
	return &draft.TagList{Source: name, Sheets: sheets}, nil
}

// undrafted lets the user give every role where no draft can be made.
const undrafted = "[hot]\n\n[cold]\n\n[geometry]\n"

// redraft guesses anew, unless there is a saved description.
func (s *Session) redraft() {
	if s.version != "" {
		return
	}
	text := undrafted
	s.draftNotes = nil
	if s.table != nil {
		name, _, _ := strings.Cut(filepath.Base(s.exports()[0]), ".")
		if s.folder != "" {
			name = s.folder
		}
		d, err := draft.Description(s.table, draft.Request{Name: name, For: s.words, Tags: s.tags, Kind: s.kind})
		if s.draftNotes = d.Notes; err != nil {
			s.draftNotes = []string{err.Error()}
		} else {
			text = d.Text
		}
	}
	d, err := tomledit.Parse([]byte(text))
	if err != nil {
		s.draftNotes = append(s.draftNotes, err.Error())
		return
	}
	d.Set("limit", tomledit.Text(usualLimit))
	s.base = baseOf(d)
}

// Refresh takes in the form, reads and drafts again if that is called for, and returns the form to show.
// What the user changed is carried over to a new draft.
func (s *Session) Refresh(form url.Values) View {
	s.mu.Lock()
	defer s.mu.Unlock()
	posted := s.base.entries.with(form)
	changed := posted.differing(s.base.entries)
	stale := s.staging.changed
	if name := form.Get("remove"); name != "" && s.staging.remove(name) {
		stale = true
		s.table, s.unread = s.read()
		if len(s.exports()) == 0 {
			// Answers about these files must not be taken for answers about the next.
			for _, f := range readingFields {
				posted[f.key] = s.base.entries[f.key]
				delete(changed, f.key)
			}
		}
	}
	if form.Has("remove-tags") && s.staging.tagList != "" {
		s.staging.removeTagList()
		s.tags, stale = nil, true
	}
	if reading := posted.of(readingFields); len(reading.differing(s.reading)) > 0 {
		s.reading, stale = reading, true
		s.table, s.unread = s.read()
	}
	if kind := form.Get("kind"); kind != s.kind && slices.Contains(draft.Kinds(), kind) {
		s.kind, stale = kind, true
		delete(changed, "hot.phase")
		delete(changed, "cold.phase")
	}
	if words := strings.TrimSpace(form.Get("words")); form.Has("words") && words != s.words {
		s.words, stale = words, true
	}
	if s.staging.changed = false; stale {
		s.redraft()
	}
	return s.view(changed, form.Has("checked"))
}
