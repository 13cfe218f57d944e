package server

import (
	"bytes"
	"encoding/json"
	"net/http"
	"slices"
	"strings"

	"github.com/munnerz/goautoneg"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

func sendJSON[T any](w http.ResponseWriter, document T) error {
	body, err := json.Marshal(document)
	return send(w, "application/json", body, err)
}

// send writes a body that is complete, so that an error in making it can still be answered.
func send(w http.ResponseWriter, contentType string, body []byte, err error) error {
	if err == nil {
		w.Header().Set("Content-Type", contentType)
		_, _ = w.Write(body) // Nobody is left to tell.
	}
	return err
}

// wantsCSV reports whether the request names CSV, and ranks it no lower than JSON.
func wantsCSV(r *http.Request) bool {
	var csv, json float64
	for _, clause := range goautoneg.ParseAccept(strings.ToLower(strings.Join(r.Header.Values("Accept"), ","))) {
		switch clause.Type + "/" + clause.SubType {
		case "text/csv":
			csv = clause.Q
		case "application/json":
			json = clause.Q
		}
	}
	return csv > 0 && csv >= json
}

// noRoute answers what no route under /api matches, in JSON like the rest of it.
func noRoute(routes *http.ServeMux) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		for _, method := range []string{http.MethodGet, http.MethodPost} {
			other := &http.Request{Method: method, Host: r.Host, URL: r.URL}
			if _, pattern := routes.Handler(other); strings.HasPrefix(pattern, method) {
				w.Header().Set("Allow", strings.Replace(method, http.MethodGet, "GET, HEAD", 1))
				return refuse(http.StatusMethodNotAllowed, "this route does not take %s. Use %s", r.Method, method)
			}
		}
		return refuse(http.StatusNotFound, "there is no such route. /api/v1/openapi.json lists them")
	}
}

func sendCSV(w http.ResponseWriter, t tabular.Table) error {
	var b bytes.Buffer
	err := t.Write(&b, tabular.CSV, tabular.SI)
	return send(w, "text/csv; charset=utf-8", b.Bytes(), err)
}

func (s *Server) health(w http.ResponseWriter, _ *http.Request) error {
	if !s.store.ready.Load() {
		return refuse(http.StatusServiceUnavailable, "the exchangers are still being trained")
	}
	return sendJSON(w, map[string]string{"status": "ok"})
}

func (s *Server) list(w http.ResponseWriter, r *http.Request) error {
	t := present.Fleet(s.store.standings(r.URL.Query().Get("sort") == "loss"))
	if wantsCSV(r) {
		return sendCSV(w, t)
	}
	return sendJSON(w, struct {
		Exchangers tabular.Table `json:"exchangers"`
		Sources    []sourceState `json:"sources,omitempty"`
	}{t, s.sources()})
}

func (s *Server) events(w http.ResponseWriter, r *http.Request) error {
	e, err := s.store.find(r)
	if err != nil {
		return err
	}
	if wantsCSV(r) {
		return sendCSV(w, e.good.events().Rows())
	}
	return sendJSON(w, map[string]tabular.Table{"events": e.good.events().Rows()})
}

func (s *Server) predict(w http.ResponseWriter, r *http.Request) error {
	e, err := s.store.find(r)
	if err != nil {
		return err
	}
	t, p, err := s.predictions(w, r, e)
	if err != nil {
		return err
	}
	rows := present.Predicted(e.good.model, t, p)
	if wantsCSV(r) {
		return sendCSV(w, rows)
	}
	// The rows are JSON already, and the encoder would scan them all again.
	warnings, err := json.Marshal(append([]string{}, slices.Concat(t.Notes, p.Notes)...))
	if err != nil {
		return err
	}
	b := bytes.NewBuffer(slices.Concat([]byte(`{"warnings":`), warnings, []byte(`,"predictions":`)))
	err = rows.Write(b, tabular.JSON, tabular.SI)
	return send(w, "application/json", append(b.Bytes(), "}\n"...), err)
}

func (s *Server) forecast(w http.ResponseWriter, r *http.Request) error {
	e, err := s.store.find(r)
	if err != nil {
		return err
	}
	o, err := s.whatIf(r, e)
	switch {
	case err != nil:
		return err
	case o == nil:
		return errNoForecast(e)
	case wantsCSV(r):
		return sendCSV(w, present.Curves(o))
	}
	return sendJSON(w, struct {
		present.FittedJSON
		Source *sourceState `json:"source,omitempty"`
	}{present.WithFit(present.Document(e.good.analysis, o), e.good.fit, o), s.sourceOf(e.folder)})
}

// whatIf returns the exchanger's outlook, which may be nil, with the changes that the query asks for.
func (s *Server) whatIf(r *http.Request, e entry) (*forecast.Outlook, error) {
	var flows, shifts [2]float64
	for i, side := range []string{"hot", "cold"} {
		var err error
		if flows[i], err = number(r.URL.Query().Get(side+"_flow_factor"), side+"_flow_factor", 1, 0.2, 5); err != nil {
			return nil, err
		}
		shift := side + "_inlet_shift_k"
		if shifts[i], err = number(r.URL.Query().Get(shift), shift, 0, -100, 100); err != nil {
			return nil, err
		}
	}
	if e.good.outlook == nil || flows == [2]float64{1, 1} && shifts == [2]float64{} {
		return e.good.outlook, nil
	}
	release, err := s.queue(r)
	if err != nil {
		return nil, err
	}
	defer release()
	q, crossed := e.good.question, false
	q.Adjust = func(p *features.Point) {
		for i, stream := range []*features.Stream{&p.Hot, &p.Cold} {
			stream.Flow, stream.Inlet = stream.Flow*flows[i], stream.Inlet+shifts[i]
		}
		crossed = crossed || p.Hot.Inlet <= p.Cold.Inlet
	}
	o, err := e.good.analysis.Outlook(q)
	if crossed {
		return nil, refuse(http.StatusBadRequest,
			"with these shifts the hot inlet is no hotter than the cold. Shift them less")
	}
	return o, err
}
