package server

import (
	"cmp"
	"net/http"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

const unitsCookie = "foulcast-units"

var systems = map[string]tabular.System{tabular.SI.Name: tabular.SI, tabular.US.Name: tabular.US}

// unitsOf returns tabular.SI or tabular.US: the browser's choice, or else the server's.
func (s *Server) unitsOf(r *http.Request) tabular.System {
	if cookie, err := r.Cookie(unitsCookie); err == nil {
		if system, ok := systems[cookie.Value]; ok {
			return system
		}
	}
	return s.Units
}

// chooseUnits has the browser remember a system, and sends it back to the page that it came from.
func (s *Server) chooseUnits(w http.ResponseWriter, r *http.Request) error {
	const remembered = 365 * 24 * time.Hour
	name := r.URL.Query().Get("system")
	if _, ok := systems[name]; !ok {
		return refuse(http.StatusBadRequest, "system is %q. Give si or us", name)
	}
	// Without a Path, the cookie covers the folder of this address, which is a proxy's sub-path if there is one.
	http.SetCookie(w, &http.Cookie{
		Name: unitsCookie, Value: name, MaxAge: int(remembered.Seconds()),
		HttpOnly: true, SameSite: http.SameSiteLaxMode,
	})
	back := "./"
	if from := r.Referer(); from != "" && s.knowsOrigin(from, r.Host) {
		back = from
	}
	// http.Redirect would make the address absolute, and lose the sub-path.
	w.Header().Set("Location", back)
	w.WriteHeader(http.StatusSeeOther)
	return nil
}

// pageUnits is the browser's system as pages show it.
func (s *Server) pageUnits(r *http.Request) tabular.System { return s.unitsOf(r).OnPage() }

// A unitSwitch fills the "units" template. Root leads from the page to the server's first one.
type unitSwitch struct {
	Root string
	US   bool
}

func (s *Server) switchOf(r *http.Request, root string) unitSwitch {
	return unitSwitch{root, s.unitsOf(r).IsUS()}
}

// inBoth holds a part of a page in either system, where it takes too long to draw for each request.
type inBoth[T any] struct{ SI, US T }

func drawBoth[T any](draw func(tabular.System) (T, error)) (*inBoth[T], error) {
	si, errSI := draw(tabular.SI.OnPage())
	us, errUS := draw(tabular.US.OnPage())
	return &inBoth[T]{si, us}, cmp.Or(errSI, errUS)
}

// in returns nil of nil.
func (b *inBoth[T]) in(units tabular.System) *T {
	switch {
	case b == nil:
		return nil
	case units.IsUS():
		return &b.US
	}
	return &b.SI
}
