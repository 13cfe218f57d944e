package main

import (
	"context"
	"fmt"
	"io"
	"log/slog"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

type logFormat string

const (
	textLog logFormat = "text"
	jsonLog logFormat = "json"
)

func newLogger(w io.Writer, format logFormat) *slog.Logger {
	if format == jsonLog {
		return slog.New(slog.NewJSONHandler(w, nil))
	}
	return slog.New(sentences{w: w, writing: new(sync.Mutex)})
}

// sentences is a [slog.Handler] whose lines read like the other commands' messages:
//
//	[warning: ][EXCHANGER: ]MESSAGE[ after SECONDS s][ KEY=VALUE...][: ERROR]
//
// The attributes exchanger, seconds and error fill those places. The time is left to the journal.
type sentences struct {
	w       io.Writer
	writing *sync.Mutex
	attrs   []slog.Attr
	// group starts the keys of further attributes.
	group string
}

func (sentences) Enabled(_ context.Context, level slog.Level) bool { return level >= slog.LevelInfo }

func (h sentences) WithAttrs(attrs []slog.Attr) slog.Handler {
	h.attrs = slices.Clip(h.attrs)
	for _, a := range attrs {
		h.attrs = append(h.attrs, slog.Attr{Key: h.group + a.Key, Value: a.Value.Resolve()})
	}
	return h
}

func (h sentences) WithGroup(name string) slog.Handler {
	h.group += name + "."
	return h
}

func (h sentences) Handle(_ context.Context, r slog.Record) error {
	attrs := slices.Clone(h.attrs)
	r.Attrs(func(a slog.Attr) bool {
		attrs = append(attrs, slog.Attr{Key: h.group + a.Key, Value: a.Value.Resolve()})
		return true
	})
	var subject, took, details, cause string
	for _, a := range attrs {
		switch value := a.Value.String(); {
		case a.Key == "exchanger":
			subject = value + ": "
		case a.Key == "seconds" && a.Value.Kind() == slog.KindFloat64:
			took = fmt.Sprintf(" after %.1f s", a.Value.Float64())
		case a.Key == "error":
			cause = ": " + value
		case value == "" || strings.ContainsAny(value, ` "=`):
			details += " " + a.Key + "=" + strconv.Quote(value)
		default:
			details += " " + a.Key + "=" + value
		}
	}
	line := levelPrefix(r.Level) + subject + r.Message + took + details + cause
	h.writing.Lock()
	defer h.writing.Unlock()
	_, err := fmt.Fprintln(h.w, oneLine(line))
	return err
}

func levelPrefix(level slog.Level) string {
	switch {
	case level >= slog.LevelError:
		return "error: "
	case level >= slog.LevelWarn:
		return warningPrefix
	}
	return ""
}

var lineBreaks = strings.NewReplacer("\n", `\n`, "\r", `\r`, "\u2028", `\u2028`, "\u2029", `\u2029`)

// oneLine keeps a name or a cell from passing for a record of its own.
func oneLine(text string) string { return tabular.Printable(lineBreaks.Replace(text)) }
