//go:build !windows

package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// documentsFolder asks a Linux desktop, which may name it in the user's language.
func documentsFolder() (string, error) {
	home, err := os.UserHomeDir()
	if err != nil {
		return "", err
	}
	printed, err := exec.Command("xdg-user-dir", "DOCUMENTS").Output()
	// It answers with the home folder where none is set.
	named := filepath.Clean(strings.TrimSpace(string(printed)))
	if err == nil && filepath.IsAbs(named) && named != home {
		return named, nil
	}
	return filepath.Join(home, "Documents"), nil
}
