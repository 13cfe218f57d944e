package server

import (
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
