package server

import (
	"context"
	"fmt"
	"mime"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/books"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/thermal/units"
)

const (
	workbookType = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
	// downloadTimeout allows for a full sheet, and bounds how long a stalled client keeps its place.
	downloadTimeout = 5 * time.Minute
)

// readingsWorkbook derives again, since the server keeps no full history.
func (s *Server) readingsWorkbook(w http.ResponseWriter, r *http.Request) error {
	e, err := s.store.find(r)
	if err != nil {
		return err
	}
	options := s.Reading
	period := r.URL.Query().Get("resample")
	if period != "" {
		const shortest, longest = time.Millisecond, 366 * 24 * time.Hour
		seconds, _, err := units.Quantity(period, units.Time)
		if err != nil || !(seconds >= shortest.Seconds() && seconds <= longest.Seconds()) {
			return refuse(http.StatusBadRequest, "resample is %q. Give a period such as 15min, 1h or 1d", period)
		}
		options.Resample = time.Duration(seconds * float64(time.Second))
	}
	return s.download(w, r, e.folder+" readings", func() (b tabular.Workbook, err error) {
		m := plant.Readings(s.Dir, e.folder, options)
		if m.Err != nil {
			return b, refusal{http.StatusConflict, m.Err}
		}
		if err := books.Fit(m.Table, "?resample="); err != nil {
			return b, refusal{http.StatusConflict, err}
		}
		h, err := features.Derive(m.Exchanger, m.Table)
		if err != nil {
			return b, refusal{http.StatusConflict, err}
		}
		b = books.Readings(h)
		b.Warnings = slices.Concat(m.Table.Notes, h.Notes)
		if period != "" {
			b.Summary = append(b.Summary, "The readings are averaged over "+period+".")
		}
		return b, nil
	})
}

func (s *Server) forecastWorkbook(w http.ResponseWriter, r *http.Request) error {
	e, err := s.store.find(r)
	if err != nil {
		return err
	}
	o, err := s.whatIf(r, e)
	if err != nil {
		return err
	}
	if o == nil {
		return errNoForecast(e)
	}
	return s.download(w, r, e.folder+" forecast", func() (tabular.Workbook, error) {
		b := books.Forecast(e.good.exchanger, e.good.analysis, o)
		b.Warnings = slices.Concat(e.good.notes, e.good.newNotes(o.Notes))
		if e.problem != "" {
			b.Warnings = append(b.Warnings, "these are the last good results, because of "+e.problem)
		}
		if o != e.good.outlook {
			b.Assumptions = append(b.Assumptions, "This is a what-if: "+r.URL.RawQuery)
		}
		return b, nil
	})
}

func errNoForecast(e entry) error {
	return refuse(http.StatusConflict, "%s has too few valid readings over time for a forecast", e.folder)
}

func (s *Server) fleetWorkbook(w http.ResponseWriter, r *http.Request) error {
	return s.download(w, r, "ranking", func() (tabular.Workbook, error) {
		b := books.Fleet(s.store.standings(r.URL.Query().Get("sort") == "loss"))
		b.Warnings = append(b.Warnings, s.store.notes()...)
		if j := s.store.train.Load(); j != nil && j.Problem != "" {
			b.Warnings = append(b.Warnings, "the loss at the furnace is not known: "+j.Problem)
		}
		return b, nil
	})
}

func (s *Server) scheduleWorkbook(w http.ResponseWriter, r *http.Request) error {
	answer, err := s.scheduleFor(r)
	if err != nil {
		return err
	}
	return s.download(w, r, "schedule", func() (tabular.Workbook, error) {
		b := books.Schedule(answer)
		b.Warnings = append(b.Warnings, s.store.notes()...)
		return b, nil
	})
}

// notes returns every exchanger's warnings, each after its folder's name.
func (s *store) notes() (notes []string) {
	for _, standing := range s.standings(false) {
		if e, _ := s.get(standing.Folder); e.good != nil {
			for _, note := range e.good.notes {
				notes = append(notes, e.folder+": "+note)
			}
		}
	}
	return notes
}

// download makes and sends a workbook while it holds one of the places for heavy work.
func (s *Server) download(
	w http.ResponseWriter, r *http.Request, name string, build func() (tabular.Workbook, error),
) error {
	release, err := s.queue(r)
	if err != nil {
		return err
	}
	defer release()
	// Where the deadlines cannot be moved, the usual ones hold. That for reading would end the request's context.
	control, deadline := http.NewResponseController(w), time.Now().Add(downloadTimeout)
	_, _ = control.SetReadDeadline(deadline), control.SetWriteDeadline(deadline)
	b, err := build()
	if err != nil {
		return err
	}
	file := &attachment{to: w, name: name + ".xlsx"}
	if err := b.Write(r.Context(), file); err != nil && file.begun {
		// Only a broken connection tells the browser that the file is not whole.
		panic(http.ErrAbortHandler)
	} else if err != nil {
		return fmt.Errorf("the workbook could not be made: %w", err)
	}
	return nil
}

// awaitHeavy gives cancelled downloads a moment to remove their temporary files.
func (s *Server) awaitHeavy() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Second)
	defer cancel()
	for ticker := time.Tick(10 * time.Millisecond); len(s.heavy) > 0 && ctx.Err() == nil; {
		<-ticker
	}
}

// An attachment sets its headers with its first byte, so that an error before that can still be answered.
type attachment struct {
	to    http.ResponseWriter
	name  string
	begun bool
}

func (a *attachment) Write(p []byte) (int, error) {
	if !a.begun {
		a.begun = true
		a.to.Header().Set("Content-Type", workbookType)
		a.to.Header().Set("Content-Disposition", disposition(a.name))
		a.to.Header().Set("Cache-Control", "no-store")
	}
	return a.to.Write(p)
}

// disposition offers a file under a name without what Windows forbids, and what could disguise its ending.
func disposition(name string) string {
	name = strings.Map(func(r rune) rune {
		if !unicode.IsGraphic(r) || strings.ContainsRune(`<>:"/\|?*%`, r) {
			return '_'
		}
		return r
	}, name)
	return mime.FormatMediaType("attachment", map[string]string{"filename": name})
}
