package description

import (
	"cmp"
	"maps"
	"net/url"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/features/internal/tomlfile"
)

// A Historian is a [source] table: where readings are pulled from. It never holds a secret.
// In an exchanger's, an empty URL stands for the plant's historian.
type Historian struct {
	URL, Server, User string
	// SecretEnv names an environment variable, and SecretFile a file, that holds the password or token.
	SecretEnv, SecretFile string
	// Trust, Certificate and Key are files. Like SecretFile, they have been joined to the description's folder.
	Trust, Certificate, Key string
	Security                string
	AllowUnencryptedLogin   bool

	// Tag makes a tag of a column, which replaces {column} in it. Tags holds the exceptions, by column.
	Tag  string
	Tags map[string]string
	// Since is where the history starts.
	Since time.Time
	// Average is 0 for values as recorded. Overlap is how far back each pull looks again, or 0 for the usual.
	Average, Overlap time.Duration
}

const (
	columnMark = "{column}"
	// secretEnding keeps a description from someone else from naming just any file as its password.
	secretEnding = ".secret"
	// serverToken is the one variable of ours that is no historian's business.
	serverToken = "FOULCAST_TOKEN"
)

var (
	secretVariable = regexp.MustCompile(`^FOULCAST_[A-Z0-9_]+$`)
	connectionKeys = []string{
		"url", "server", "user", "secret_env", "secret_file", "trust", "certificate", "key", "security",
		"allow_unencrypted_login",
	}
	historyKeys = []string{"tag", "tags", "since", "average", "overlap"}
	secretKeys  = []string{"password", "passwd", "pass", "pwd", "token", "secret", "bearer", "api_key"}
)

// TagOf returns the historian's name for a column.
func (h *Historian) TagOf(column string) string {
	return cmp.Or(h.Tags[column], strings.ReplaceAll(cmp.Or(h.Tag, columnMark), columnMark, column))
}

// Within returns an exchanger's historian, completed by the plant's. Either may be nil, and so may the result.
// One with a URL of its own takes nothing, so that the plant's login goes to no other address.
func (h *Historian) Within(plant *Historian) *Historian {
	if h == nil || plant == nil || h.URL != "" {
		return cmp.Or(h, plant)
	}
	both := *plant
	both.Tag, both.Tags = cmp.Or(h.Tag, plant.Tag), map[string]string{}
	maps.Copy(both.Tags, plant.Tags)
	maps.Copy(both.Tags, h.Tags)
	both.Since = cmp.Or(h.Since, plant.Since)
	both.Average, both.Overlap = cmp.Or(h.Average, plant.Average), cmp.Or(h.Overlap, plant.Overlap)
	return &both
}

// ReadHistorian returns the [source] table of the file at path, or nil. No message quotes what may be a secret.
func ReadHistorian(root tomlfile.Section, path string, zone *time.Location) *Historian {
	if !root.Has("source") {
		return nil
	}
	s := root.Opened("source")
	for _, key := range secretKeys {
		if s.Has(key) {
			s.Fail(key, "a secret must not stand here, since model files and reports hold this text. "+
				"Remove it, and name its place with secret_env or secret_file")
		}
	}
	s.Allow(slices.Concat(connectionKeys, historyKeys)...)
	h := &Historian{
		Tag: s.Text("tag"), Tags: readTags(s), Since: ReadDate(s, "since", s.Value("since"), cmp.Or(zone, time.UTC)),
		Average: readPeriod(s, "average"), Overlap: readPeriod(s, "overlap"),
	}
	if s.Has("tag") && !strings.Contains(h.Tag, columnMark) {
		s.Fail("tag", `should show where the column's name goes, as in "ns=2;s=%s"`, columnMark)
	}
	if h.Average != 0 && (h.Average%time.Second != 0 || 24*time.Hour%h.Average != 0) {
		s.Fail("average", `should be whole seconds that divide a day, such as "10 min" or "1 h"`)
	}
	if s.Given(connectionKeys...) > 0 {
		h.readAddress(s)
		h.readLogin(s, filepath.Dir(path))
	}
	return h
}

func readTags(s tomlfile.Section) map[string]string {
	tags := map[string]string{}
	for column, value := range tomlfile.Typed[map[string]any](s, "tags", "a table, headed [source.tags]") {
		if tags[column], _ = value.(string); tags[column] == "" {
			s.Fail("tags", `should give each column's tag with both in quotes, as in "TI-101.PV" = "ns=2;i=1001"`)
		}
	}
	return tags
}

func (h *Historian) readAddress(s tomlfile.Section) {
	h.URL, h.Server = strings.TrimSpace(s.Text("url")), s.Text("server")
	h.Security = s.Choice("security", "encrypt", "sign", "none")
	address, err := url.Parse(h.URL)
	switch {
	case strings.ContainsAny(h.URL, "@?#"):
		s.Fail("url", "must hold no login and no query, since model files and reports hold this text. "+
			"Give user, and secret_env or secret_file")
	case err != nil || address.Host == "" || !slices.Contains([]string{"opc.tcp", "https", "http"}, address.Scheme):
		s.Fail("url", `should be like "opc.tcp://host:4840" or "https://host/piwebapi"`)
	case address.Scheme != "opc.tcp" && s.Has("security"):
		s.Fail("security", "is for OPC UA. The PI Web API is encrypted by https in its url")
	case address.Scheme == "opc.tcp" && s.Has("server"):
		s.Fail("server", "names a PI Data Archive, and has no meaning for OPC UA. Remove it")
	case !s.Has("since"):
		s.Fail("since", "is missing. Give the date from which to fetch the history, as in since = 2024-01-01")
	}
}

func (h *Historian) readLogin(s tomlfile.Section, folder string) {
	file := func(key string) string {
		name := s.Text(key)
		if strings.Contains(name, "-----BEGIN") {
			s.Fail(key, "should name a file, and not hold its content")
		}
		if name == "" || filepath.IsAbs(name) {
			return name
		}
		return filepath.Join(folder, name)
	}
	h.User, h.SecretEnv, h.SecretFile = s.Text("user"), s.Text("secret_env"), file("secret_file")
	h.Trust, h.Certificate, h.Key = file("trust"), file("certificate"), file("key")
	h.AllowUnencryptedLogin = tomlfile.Typed[bool](s, "allow_unencrypted_login", "true or false")
	switch secrets := s.Given("secret_env", "secret_file"); {
	case strings.Contains(h.User, ":"):
		s.Fail("user", "should be the name alone. Name the password's place with secret_env or secret_file")
	case secrets > 1:
		s.Fail("secret_file", "give this or secret_env, not both")
	case secrets == 0 && h.User != "":
		s.Fail("user", "needs a password. Name its place with secret_env or secret_file")
	case s.Has("secret_env") && (!secretVariable.MatchString(h.SecretEnv) || h.SecretEnv == serverToken):
		s.Fail("secret_env", `should be the name of an environment variable that starts with FOULCAST_, `+
			`such as "FOULCAST_HISTORIAN", and not %s`, serverToken)
	case s.Has("secret_file") && filepath.Ext(h.SecretFile) != secretEnding:
		s.Fail("secret_file", "should be the name of a file that ends in %s", secretEnding)
	case s.Given("certificate", "key") == 1:
		s.Fail("certificate", "a client's certificate and its key go together. Give both")
	}
}
