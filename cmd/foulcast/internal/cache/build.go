package cache

import (
	"crypto/sha256"
	"debug/elf"
	"io"
	"os"
)

// buildID tells this program from any other build, released or not. It is the linker's
// hash of the content where that is at hand, and otherwise a hash of the whole file.
func buildID() (string, error) {
	// A shorter note holds no hash: the build has set it by hand.
	const shortestNote = 64
	path, err := os.Executable()
	if err != nil {
		return "", err
	}
	f, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = f.Close() }()
	if program, err := elf.NewFile(f); err == nil {
		if section := program.Section(".note.go.buildid"); section != nil {
			if note, err := section.Data(); err == nil && len(note) >= shortestNote {
				return string(note), nil
			}
		}
	}
	h := sha256.New()
	_, err = io.Copy(h, f)
	return string(h.Sum(nil)), err
}
