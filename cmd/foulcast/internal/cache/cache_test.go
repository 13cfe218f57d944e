package cache

import (
	"bytes"
	"os"
	"path/filepath"
	"runtime"
	"sync"
	"testing"
	"time"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func quiet(t *testing.T) *Cache {
	return New(filepath.Join(t.TempDir(), "cache"), "build", func(err error) { t.Error(err) })
}

func (c *Cache) path(key string) string { return filepath.Join(c.dir, c.name(key)) }

func TestDamageIsAMiss(t *testing.T) {
	c := quiet(t)
	c.Put("other", []byte("something else"))
	c.Put("key", []byte("content"))
	if got, _ := c.Get("key"); string(got) != "content" {
		t.Fatalf("got %q", got)
	}
	if _, ok := New(c.dir, "another build", nil).Get("key"); ok {
		t.Error("another build sees the entry")
	}
	for _, path := range []string{c.dir, c.path("key")} {
		info, err := os.Stat(path)
		if check(t, err); info.Mode().Perm()&0o077 != 0 && runtime.GOOS != "windows" {
			t.Errorf("%s has mode %v", path, info.Mode())
		}
	}
	whole, err := os.ReadFile(c.path("key"))
	check(t, err)
	other, err := os.ReadFile(c.path("other"))
	check(t, err)
	for name, raw := range map[string][]byte{
		"empty": nil, "cut": whole[:len(whole)-1], "swapped": other,
		"changed": bytes.Replace(whole, []byte("content"), []byte("contend"), 1),
	} {
		check(t, os.WriteFile(c.path("key"), raw, 0o600))
		if _, ok := c.Get("key"); ok {
			t.Errorf("the %s entry was taken", name)
		}
	}
}

func TestPruningTakesOwnFilesUsedLongestAgo(t *testing.T) {
	c := quiet(t)
	c.bound = 3500
	longAgo := time.Now().Add(-time.Hour)
	for i, key := range []string{"a", "b", "c"} {
		c.Put(key, make([]byte, 1000))
		check(t, os.Chtimes(c.path(key), longAgo, longAgo.Add(time.Duration(i)*time.Minute)))
	}
	foreign := filepath.Join(c.dir, "notes.kept")
	check(t, os.WriteFile(foreign, make([]byte, 5000), 0o600))
	check(t, os.Chtimes(foreign, longAgo, longAgo))
	c.Get("a")
	c.Put("d", make([]byte, 1000))
	for key, want := range map[string]bool{"a": true, "b": false, "c": true, "d": true} {
		if _, ok := c.Get(key); ok != want {
			t.Errorf("%s is kept: %v", key, ok)
		}
	}
	_, err := os.Stat(foreign)
	check(t, err)
}

func TestWritersAtOnceLeaveWholeEntries(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("there a file that is being read cannot be replaced")
	}
	first := quiet(t)
	var group sync.WaitGroup
	for writer := range byte(4) {
		group.Go(func() {
			c := New(first.dir, first.build, first.warn)
			for range 20 {
				c.Put("key", bytes.Repeat([]byte{writer}, 10_000))
				if got, ok := c.Get("key"); !ok || bytes.Count(got, got[:1]) != 10_000 {
					t.Error("a part of an entry was seen")
				}
			}
		})
	}
	group.Wait()
}

func TestUnwritableFolderWarnsOnce(t *testing.T) {
	file := filepath.Join(t.TempDir(), "file")
	check(t, os.WriteFile(file, nil, 0o600))
	t.Setenv(Variable, filepath.Join(file, "cache"))
	warnings := 0
	c := Users(func(error) { warnings++ })
	c.Put("a", nil)
	if c.Put("b", nil); warnings != 1 {
		t.Errorf("%d warnings", warnings)
	}
	if t.Setenv(Variable, Off); Users(nil) != nil {
		t.Error("it is not off")
	}
}
