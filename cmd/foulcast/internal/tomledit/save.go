package tomledit

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/foulcast/foulcast/datasets"
)

// EarlierFolder, beside a file, holds its earlier versions. A plant's scan passes over it.
const EarlierFolder = ".earlier"

const (
	// keptVersions are kept of those saved here, and as many of those written by hand, besides the very first.
	keptVersions = 30
	byHand       = "by-hand"
)

// ErrChanged says that a file is no longer as it was read.
var ErrChanged = errors.New("was changed by someone else since this page was opened, so nothing was saved. " +
	"Reload the page, and make your change again")

// saving makes the check and the write one step among the requests of this process.
var saving sync.Mutex

// Version names a file's content. That of a file that is absent or empty is "".
func Version(raw []byte) string {
	if len(raw) == 0 {
		return ""
	}
	sum := sha256.Sum256(raw)
	return hex.EncodeToString(sum[:8])
}

func read(path string) ([]byte, error) {
	raw, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	return raw, err
}

// Open reads a file, which need not exist, and returns its version for [Save].
func Open(path string) (d *Document, version string, err error) {
	raw, err := read(path)
	if err != nil {
		return nil, "", err
	}
	if d, err = Parse(raw); err != nil {
		return nil, "", fmt.Errorf("%s %w. Correct that line in a text editor", path, err)
	}
	return d, Version(raw), nil
}

// Save replaces a file atomically, if it still has the version that was read and check accepts the new text.
// It keeps the earlier version, and returns the new one.
func Save(path, version string, d *Document, check func(text string) error) (string, error) {
	raw, err := d.Bytes()
	if err != nil {
		return "", err
	}
	if err := check(datasets.Text(raw)); err != nil {
		return "", err
	}
	saving.Lock()
	defer saving.Unlock()
	old, err := read(path)
	switch {
	case err != nil:
		return "", err
	case Version(old) != version:
		return "", fmt.Errorf("%s %w", path, ErrChanged)
	case Version(raw) == version:
		return version, nil
	}
	shelf := shelfOf(path)
	if err := shelf.keep(old); err != nil {
		return "", fmt.Errorf("%s was not changed, as its earlier version could not be kept: %w", path, err)
	}
	if err := write(path, raw); err != nil {
		return "", err
	}
	// Without this note the version counts as written by hand, and is only kept for longer.
	_ = write(shelf.lastSaved(), []byte(Version(raw)))
	shelf.prune()
	return Version(raw), nil
}

// Earlier returns a version that [Save] kept. Saving it undoes what came after.
func Earlier(path, version string) (*Document, error) {
	for _, name := range shelfOf(path).list() {
		if raw, err := os.ReadFile(name); err == nil && Version(raw) == version {
			return Parse(raw)
		}
	}
	return nil, fmt.Errorf("that version of %s is no longer kept. Those that are lie in %s", path, shelfOf(path).dir)
}

func write(path string, raw []byte) error {
	return datasets.WriteFile(path, func(w io.Writer) error {
		_, err := w.Write(raw)
		return err
	})
}

// A shelf holds the earlier versions of one file, named as in exchanger.000012.by-hand.toml.
type shelf struct{ dir, stem string }

func shelfOf(path string) shelf {
	return shelf{filepath.Join(filepath.Dir(path), EarlierFolder), strings.TrimSuffix(filepath.Base(path), ".toml")}
}

func (s shelf) lastSaved() string { return filepath.Join(s.dir, s.stem+".last-saved") }

// number returns 0 for a file that is not one of the versions.
func (s shelf) number(path string) int {
	rest, ok := strings.CutPrefix(filepath.Base(path), s.stem+".")
	digits, _, _ := strings.Cut(rest, ".")
	if n, err := strconv.Atoi(digits); ok && err == nil {
		return n
	}
	return 0
}

// list returns the paths of the versions, oldest first.
func (s shelf) list() (paths []string) {
	entries, _ := os.ReadDir(s.dir)
	for _, entry := range entries {
		if s.number(entry.Name()) > 0 {
			paths = append(paths, filepath.Join(s.dir, entry.Name()))
		}
	}
	return paths
}

func (s shelf) keep(old []byte) error {
	if err := os.Mkdir(s.dir, 0o777); err != nil && !errors.Is(err, fs.ErrExist) {
		return err
	}
	if len(old) == 0 {
		return nil
	}
	n, author := 1, byHand
	if kept := s.list(); kept != nil {
		n += s.number(kept[len(kept)-1])
	}
	if last, _ := os.ReadFile(s.lastSaved()); string(last) == Version(old) {
		author = "saved"
	}
	return write(filepath.Join(s.dir, fmt.Sprintf("%s.%06d.%s.toml", s.stem, n, author)), old)
}

func (s shelf) prune() {
	seen := map[bool]int{}
	for i, path := range slices.Backward(s.list()) {
		handWritten := strings.HasSuffix(path, byHand+".toml")
		if seen[handWritten]++; seen[handWritten] > keptVersions && i > 0 {
			_ = os.Remove(path) // The next save tries again.
		}
	}
}
