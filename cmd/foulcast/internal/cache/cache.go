// Package cache keeps bytes in a folder of bounded size, which several processes may share.
// It knows nothing of what they mean, and whatever goes wrong with them is only a miss.
package cache

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"
)

const (
	// Variable names another folder for the cache, or is Off.
	Variable = "FOULCAST_CACHE"
	Off      = "off"

	usualBound = 2 << 30
	ending     = ".kept"
)

// A Cache is safe for concurrent use. A nil one keeps nothing.
type Cache struct {
	dir, build string
	// bound is the most bytes to keep.
	bound  int64
	warn   func(error)
	warned sync.Once

	mu sync.Mutex
	// room is how much more may be written before the folder is measured again.
	room int64
}

// New returns the cache in a folder, which is made when it is first written to. Entries of other builds
// are not seen. warn is told, once at most, that the folder cannot be written.
func New(dir, build string, warn func(error)) *Cache {
	return &Cache{dir: dir, build: build, bound: usualBound, warn: warn}
}

// Users returns the user's cache for this build of the program, or nil if it is off or there can be none.
func Users(warn func(error)) *Cache {
	dir := os.Getenv(Variable)
	if dir == Off {
		return nil
	}
	build, err := buildID()
	if err == nil && dir == "" {
		dir, err = os.UserCacheDir()
		dir = filepath.Join(dir, "foulcast")
	}
	if err != nil {
		warn(notKept(err))
		return nil
	}
	return New(dir, build, warn)
}

func notKept(cause error) error {
	return fmt.Errorf("the fitted models cannot be kept for next time: %w. "+
		"Set %s to a folder that you may write to, or to %s", cause, Variable, Off)
}

func (c *Cache) name(key string) string {
	sum := sha256.Sum256([]byte(c.build + "\x00" + key))
	return hex.EncodeToString(sum[:]) + ending
}

// checksum covers the name too, so that one entry cannot pass for another.
func checksum(name string, content []byte) []byte {
	h := sha256.New()
	h.Write([]byte(name))
	h.Write(content)
	return h.Sum(nil)
}

// Get returns what was put under a key, unless it is gone or damaged.
func (c *Cache) Get(key string) (content []byte, ok bool) {
	if c == nil {
		return nil, false
	}
	name := c.name(key)
	path := filepath.Join(c.dir, name)
	raw, err := os.ReadFile(path)
	if err != nil || len(raw) < sha256.Size {
		return nil, false
	}
	if content = raw[sha256.Size:]; !bytes.Equal(raw[:sha256.Size], checksum(name, content)) {
		return nil, false
	}
	now := time.Now()
	_ = os.Chtimes(path, now, now) // Without this it is only pruned sooner.
	return content, true
}

// Put keeps content under a key. A reader finds the old content or the new, never a part.
func (c *Cache) Put(key string, content []byte) {
	if c == nil {
		return
	}
	if err := c.write(c.name(key), content); err != nil {
		c.warned.Do(func() { c.warn(notKept(err)) })
		return
	}
	c.makeRoom(int64(sha256.Size + len(content)))
}

// write does not wait for the disk: what a crash spoils fails its checksum.
func (c *Cache) write(name string, content []byte) error {
	if err := os.MkdirAll(c.dir, 0o700); err != nil {
		return err
	}
	f, err := os.CreateTemp(c.dir, name+".*")
	if err != nil {
		return err
	}
	_, errSum := f.Write(checksum(name, content))
	_, errContent := f.Write(content)
	if err = errors.Join(errSum, errContent, f.Close()); err == nil {
		err = os.Rename(f.Name(), filepath.Join(c.dir, name))
	}
	if err != nil {
		_ = os.Remove(f.Name()) // Failing that, it is pruned in its turn.
	}
	return err
}
