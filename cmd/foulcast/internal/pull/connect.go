package pull

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/datasets/historian"
	"github.com/foulcast/foulcast/features"
)

const (
	// patience is for one tag's month, so that a historian that hangs cannot hold the folders for good.
	patience = 10 * time.Minute
	// mostFailures in a row, of other kinds than a tag's own, show that the source is down.
	mostFailures = 3
	// largestSecret, in bytes, is well beyond any token.
	largestSecret = 64 << 10
)

func settingsOf(h *features.Historian) (historian.Settings, error) {
	secret, err := secretOf(h)
	return historian.Settings{
		URL: h.URL, Server: h.Server, Average: h.Average, User: h.User, Secret: historian.Secret(secret),
		Trust: h.Trust, Certificate: h.Certificate, Key: h.Key, Security: h.Security,
		AllowUnencryptedLogin: h.AllowUnencryptedLogin,
	}, err
}

func secretOf(h *features.Historian) (string, error) {
	switch {
	case h.SecretFile != "":
		return readSecret(h.SecretFile)
	case h.SecretEnv != "" && os.Getenv(h.SecretEnv) == "":
		return "", fmt.Errorf("the environment variable %s is not set. "+
			"Set it to the password or token, and start foulcast again", h.SecretEnv)
	}
	return os.Getenv(h.SecretEnv), nil
}

func readSecret(path string) (string, error) {
	target, err := filepath.EvalSymlinks(path)
	if err != nil {
		return "", fmt.Errorf("secret_file: %w. Put the password or token in that file", err)
	}
	// The description's own check of the ending would be no use if a link could lead anywhere.
	info, err := os.Stat(target)
	small := err == nil && info.Mode().IsRegular() && info.Size() <= largestSecret
	if !small || filepath.Ext(target) != filepath.Ext(path) {
		return "", fmt.Errorf("secret_file: %s must be a small file, and no link to one with another ending", path)
	}
	raw, err := os.ReadFile(target)
	if err != nil {
		return "", fmt.Errorf("secret_file: %w", err)
	}
	secret := strings.TrimRight(datasets.Text(raw), "\r\n")
	if secret == "" {
		return "", fmt.Errorf("secret_file: %s is empty. Put the password or token in it", path)
	}
	return secret, nil
}

// A link to a historian connects when first needed, and again after a failure.
type link struct {
	settings   historian.Settings
	connection *historian.Connection
	failures   int
	// down is why the source has been given up.
	down error
}

func (l *link) read(ctx context.Context, tag string, from, to time.Time) (readings []historian.Reading, err error) {
	if l.down != nil {
		return nil, l.down
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	if l.connection == nil {
		if l.connection, err = historian.Open(ctx, l.settings); err != nil {
			l.down = err
			return nil, err
		}
	}
	readings, err = l.connection.Read(ctx, tag, from, to)
	if err == nil || errors.Is(err, historian.ErrTag) {
		l.failures = 0
		return readings, err
	}
	l.close()
	if l.failures++; l.failures == mostFailures {
		l.down = err
	}
	return nil, err
}

func (l *link) close() {
	if l.connection != nil {
		_ = l.connection.Close() // Nothing was written, so nothing can be lost.
		l.connection = nil
	}
}
