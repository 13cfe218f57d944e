package server

import (
	"archive/zip"
	"bytes"
	"cmp"
	"compress/gzip"
	"errors"
	"io"
	"mime"
	"net/http"
	"strconv"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/models"
)

const (
	maxBody = 32 << 20
	// maxUnpacked bounds a gzip file or a workbook far more tightly than the command line needs to.
	maxUnpacked = 128 << 20
	maxReadings = 500_000
	// A body up to lightBody is a few readings, and does not queue.
	lightBody = 16 << 10
)

// queue waits for a place among the heavy requests, and returns the function that gives it up.
func (s *Server) queue(r *http.Request) (release func(), err error) {
	select {
	case s.heavy <- struct{}{}:
		return func() { <-s.heavy }, nil
	case <-r.Context().Done():
	case <-time.After(requestTimeout / 2):
	}
	return nil, refuse(http.StatusServiceUnavailable, "the server is busy with other uploads or downloads. "+
		"Try again shortly")
}

// predictions reads the readings in a request's body and runs an exchanger's models on them.
func (s *Server) predictions(
	w http.ResponseWriter, r *http.Request, e entry,
) (*datasets.Table, *models.Predictions, error) {
	if e.good.model == nil {
		return nil, nil, refuse(http.StatusConflict, "%s has too few valid readings for a network", e.folder)
	}
	query := r.URL.Query()
	level, err := number(query.Get("level"), "level", cmp.Or(s.Job.Question.Level, 0.9), 1e-6, 1-1e-6)
	if err != nil {
		return nil, nil, err
	}
	options := datasets.Options{
		Location:  s.Reading.Location,
		DateOrder: cmp.Or(query.Get("date_order"), s.Reading.DateOrder),
		Decimal:   query.Get("decimal"),
	}
	if zone := query.Get("timezone"); zone != "" {
		if options.Location, err = datasets.Zone(zone); err != nil {
			return nil, nil, refuse(http.StatusBadRequest,
				"timezone %q is not known. Give one such as Europe/Berlin", zone)
		}
	}
	if r.ContentLength < 0 || r.ContentLength > lightBody {
		release, err := s.queue(r)
		if err != nil {
			return nil, nil, err
		}
		defer release()
	}
	name, body, err := readBody(w, r)
	if err != nil {
		return nil, nil, err
	}
	t, err := plant.ReadNew(e.good.exchanger, options, func(options datasets.Options) (*datasets.Table, error) {
		t, err := datasets.ReadFrom(bytes.NewReader(body), name, options)
		if err != nil {
			return nil, err
		}
		return t.Timeline(options)
	})
	if err == nil && t.Len() > maxReadings {
		return nil, nil, refuse(http.StatusRequestEntityTooLarge,
			"%s has more than %d readings. Send it in parts, or use foulcast predict", name, maxReadings)
	}
	var p *models.Predictions
	if err == nil {
		p, err = e.good.model.Predict(t, level)
	}
	if err != nil {
		return nil, nil, refusal{http.StatusBadRequest, err}
	}
	return t, p, nil
}

// readBody returns the body or, from a form, its file, with a name for messages.
func readBody(w http.ResponseWriter, r *http.Request) (name string, body []byte, err error) {
	r.Body = http.MaxBytesReader(w, r.Body, maxBody)
	name, source := "the request", io.Reader(r.Body)
	if kind, _, _ := mime.ParseMediaType(r.Header.Get("Content-Type")); kind == "multipart/form-data" {
		name, source, err = firstFile(r)
	}
	if err == nil {
		body, err = io.ReadAll(source)
	}
	if _, tooLarge := errors.AsType[*http.MaxBytesError](err); tooLarge {
		return "", nil, refuse(http.StatusRequestEntityTooLarge,
			"the body is over %d MiB. Send it in parts, or use foulcast predict", maxBody>>20)
	}
	if err != nil {
		return "", nil, refuse(http.StatusBadRequest, "the body could not be read: %v", err)
	}
	return name, body, checkPacking(name, body)
}

func firstFile(r *http.Request) (string, io.Reader, error) {
	parts, err := r.MultipartReader()
	for err == nil {
		part, next := parts.NextPart()
		if err = next; err == nil && part.FileName() != "" {
			return part.FileName(), part, nil
		}
	}
	if errors.Is(err, io.EOF) {
		err = errors.New("the form holds no file")
	}
	return "", nil, err
}

// checkPacking refuses an archive that unpacks to too much. A light body does not queue, so it may grow less.
func checkPacking(name string, body []byte) error {
	limit, size := int64(maxUnpacked), int64(0)
	if len(body) <= lightBody {
		limit = 64 * lightBody
	}
	switch {
	case bytes.HasPrefix(body, []byte("\x1f\x8b")):
		unpacked, err := gzip.NewReader(bytes.NewReader(body))
		if err != nil {
			return nil //nolint:nilerr // The reader of exports has the better message.
		}
		head := make([]byte, 2)
		if _, err := io.ReadFull(unpacked, head); err == nil && (string(head) == "\x1f\x8b" || string(head) == "PK") {
			return refuse(http.StatusBadRequest, "%s is an archive inside an archive. Send the inner file", name)
		}
		size, _ = io.CopyN(io.Discard, unpacked, limit+1)
	case bytes.HasPrefix(body, []byte("PK")):
		if archive, err := zip.NewReader(bytes.NewReader(body), int64(len(body))); err == nil {
			for _, f := range archive.File {
				size += int64(min(f.UncompressedSize64, maxUnpacked+1))
			}
		}
	}
	if size > limit {
		return refuse(http.StatusRequestEntityTooLarge,
			"%s unpacks to over %d MiB. Send it unpacked and in parts, or use foulcast predict", name, limit>>20)
	}
	return nil
}

// number reads a query parameter within bounds.
func number(text, name string, fallback, low, high float64) (float64, error) {
	if text == "" {
		return fallback, nil
	}
	v, err := strconv.ParseFloat(text, 64)
	if err != nil || !(v >= low && v <= high) {
		return 0, refuse(http.StatusBadRequest, "%s is %q. Give a number from %g to %g", name, text, low, high)
	}
	return v, nil
}
