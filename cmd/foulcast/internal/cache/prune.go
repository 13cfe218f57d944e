package cache

import (
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
)

// ownFile matches an entry, or one that was being written. The folder may hold anything else.
var ownFile = regexp.MustCompile(`^[0-9a-f]{64}` + regexp.QuoteMeta(ending) + `(\.\d+)?$`)

// One part in spareParts of the bound is left free, so that the folder need not be measured at every write.
const spareParts = 32

// makeRoom prunes after the first write, and whenever the spare part may have been used up.
func (c *Cache) makeRoom(written int64) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.room -= written; c.room < 0 {
		c.room = c.bound / spareParts
		c.prune(c.bound - c.room)
	}
}

// prune removes the entries that were used longest ago, until the rest fit a size.
func (c *Cache) prune(size int64) {
	entries, _ := os.ReadDir(c.dir) // What cannot be listed cannot be pruned.
	var files []fs.FileInfo
	for _, entry := range entries {
		if !entry.Type().IsRegular() || !ownFile.MatchString(entry.Name()) {
			continue
		}
		if info, err := entry.Info(); err == nil {
			files = append(files, info)
		}
	}
	slices.SortFunc(files, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, f := range files {
		if size -= f.Size(); size < 0 {
			_ = os.Remove(filepath.Join(c.dir, f.Name())) // Another process may have been first.
		}
	}
}
