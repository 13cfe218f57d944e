package server

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/pull"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/features"
)

func (s *Server) sourceRoutes() routes {
	return routes{
		"GET /exchangers/{folder}/source":  s.sourcePage,
		"POST /exchangers/{folder}/source": s.sourcePage,
	}
}

// A sourceField is a key of [source] on its form.
type sourceField struct{ Key, Label, Hint, Value string }

var sourceFields = []sourceField{
	{Key: "url", Label: "Address", Hint: "opc.tcp://host:4840 or https://host/piwebapi"},
	{Key: "since", Label: "Fetch from", Hint: "a date, such as 2024-01-01"},
	{Key: "tag", Label: "Each tag's name there", Hint: "if it differs, such as ns=2;s={column}"},
	{Key: "average", Label: "Average over", Hint: "such as 10 min; empty for values as recorded"},
	{Key: "server", Label: "PI Data Archive", Hint: "for the PI Web API only"},
	{Key: "user", Label: "User", Hint: "empty for a token, or for no login"},
	{Key: "secret_env", Label: "Variable that holds the password", Hint: "its name, such as FOULCAST_HISTORIAN"},
	{Key: "secret_file", Label: "Or the file that holds it", Hint: "its name, ending in .secret"},
	{Key: "trust", Label: "Server's or authority's certificate", Hint: "a file"},
	{Key: "security", Label: "OPC UA security", Hint: "encrypt (the usual), sign or none"},
	{Key: "certificate", Label: "Your certificate", Hint: "a file"},
	{Key: "key", Label: "Its key", Hint: "a file"},
}

// A sourceView is the page of an exchanger's historian.
type sourceView struct {
	Title, Root, Folder, Version string
	Fields                       []sourceField
	// URL is that of the source in force, which may be the plant's.
	URL      string
	News     string
	Problems []string
	Samples  []sampleRow
}

type sampleRow struct{ Column, Tag, Value, Time, Problem string }

// sourcePage shows the form, and does what its buttons ask: save, test or pull.
func (s *Server) sourcePage(w http.ResponseWriter, r *http.Request) error {
	e, known := s.store.get(r.PathValue("folder"))
	if !known {
		return noExchanger(r)
	}
	r.Body = http.MaxBytesReader(w, r.Body, lightBody)
	if err := r.ParseForm(); err != nil {
		return refusal{http.StatusBadRequest, err}
	}
	path := filepath.Join(s.Dir, e.folder, "exchanger.toml")
	d, version, err := tomledit.Open(path)
	if err != nil {
		return refusal{http.StatusConflict, err}
	}
	v := &sourceView{Title: e.folder, Root: rootOf(r), Folder: e.folder, Version: version}
	// What does not parse may hold a secret, and is not shown.
	if _, err := features.ParseUnit(d.String(), path); err != nil {
		return refusal{http.StatusConflict, err}
	}
	if r.Method == http.MethodPost {
		err = v.save(path, d, r.PostForm)
	}
	if err == nil && v.Version != version {
		s.pulls.forget(e.folder)
	}
	v.fill(d, err)
	feed, found := s.feedOf(e.folder)
	if found && feed.Historian != nil {
		v.URL = feed.Historian.URL
	}
	switch action := r.PostForm.Get("do"); {
	case err != nil || r.Method != http.MethodPost:
	case action == "save":
		v.News = "Saved."
	case !found:
		v.Problems = []string{"Give the historian's address first."}
	case action == "test":
		v.test(r.Context(), feed)
	case action == "pull":
		// A first pull may take far longer than a request usually may.
		_ = http.NewResponseController(w).SetWriteDeadline(time.Time{})
		v.pulled(s.pullNow(r.Context(), feed))
	}
	return s.sendPage(w, r, "source.html", v)
}

func (s *Server) feedOf(folder string) (feed plant.Feed, found bool) {
	feeds, _ := plant.Feeds(s.Dir) // The description has just been read from there.
	i := slices.IndexFunc(feeds, func(f plant.Feed) bool { return f.Name == folder })
	if i < 0 {
		return feed, false
	}
	return feeds[i], true
}

func (s *Server) pullNow(ctx context.Context, feed plant.Feed) pull.Outcome {
	o := s.pullFeeds(ctx, []plant.Feed{feed})[0]
	if o.Changed() {
		s.store.reload(feed.Name)
	}
	return o
}

// save writes the fields that have changed, and leaves the rest of the description as it is.
func (v *sourceView) save(path string, d *tomledit.Document, form url.Values) error {
	for _, f := range sourceFields {
		key := "source." + f.Key
		switch text := strings.TrimSpace(form.Get(f.Key)); text {
		case d.Text(key):
		case "":
			d.Remove(key)
		default:
			d.Set(key, tomledit.Text(text))
		}
	}
	if left, isTable := d.Get("source").(map[string]any); isTable && len(left) == 0 {
		d.Remove("source")
	}
	version, err := tomledit.Save(path, form.Get("version"), d, func(text string) error {
		_, err := features.ParseUnit(text, path)
		return err
	})
	if v.Version = version; err != nil {
		v.Version = form.Get("version")
	}
	return err
}

// fill shows the document's keys, and why it was not saved. A field that may hold a password is not sent back.
func (v *sourceView) fill(d *tomledit.Document, refused error) {
	type keyed interface {
		error
		KeyProblem() (key, problem string)
	}
	var wrong, problem string
	if k, ok := errors.AsType[keyed](refused); ok {
		wrong, problem = k.KeyProblem()
	}
	for _, f := range sourceFields {
		key := "source." + f.Key
		if f.Value = d.Text(key); refused != nil && mayBeSecret(f.Key, f.Value) {
			f.Value = ""
		}
		if key == wrong {
			v.Problems = []string{"Nothing was saved. " + f.Label + ": " + problem}
		}
		v.Fields = append(v.Fields, f)
	}
	if refused != nil && v.Problems == nil {
		v.Problems = []string{refused.Error()}
	}
}

func mayBeSecret(key, value string) bool {
	switch key {
	case "url":
		return strings.ContainsAny(value, "@?#")
	case "user":
		return strings.Contains(value, ":")
	case "secret_env":
		return value != "" && !strings.HasPrefix(value, "FOULCAST_")
	case "secret_file":
		return !strings.HasSuffix(value, ".secret")
	case "key":
		return strings.Contains(value, "-----BEGIN")
	}
	return false
}

func (v *sourceView) test(ctx context.Context, feed plant.Feed) {
	const digits = 6
	ctx, cancel := context.WithTimeout(ctx, requestTimeout)
	defer cancel()
	samples, err := pull.Probe(ctx, feed)
	if err != nil {
		v.Problems = []string{"The historian could not be read: " + err.Error()}
		return
	}
	for _, sample := range samples {
		row := sampleRow{Column: sample.Column, Tag: sample.Tag}
		switch {
		case sample.Err != nil:
			row.Problem = sample.Err.Error()
		case sample.Latest.Time.IsZero():
			row.Problem = "it has no good value since the date to fetch from"
		default:
			row.Value = tabular.Short(sample.Latest.Value, digits) + " " + sample.Unit
			row.Time = sample.Latest.Time.UTC().Format("2006-01-02 15:04 UTC")
		}
		v.Samples = append(v.Samples, row)
	}
	if slices.ContainsFunc(v.Samples, func(row sampleRow) bool { return row.Problem != "" }) {
		v.Problems = []string{"Not every tag can be read. The table says why."}
	} else {
		v.News = "The historian answers, and every tag has values."
	}
}

func (v *sourceView) pulled(o pull.Outcome) {
	if v.Problems = o.Problems(); v.Problems == nil || o.Changed() {
		v.News = "Pulled: " + o.Summary() + "."
	}
}
