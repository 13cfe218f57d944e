package server

import (
	"crypto/sha256"
	"crypto/subtle"
	"errors"
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

// A handler returns its error, to be answered in one place.
type handler func(http.ResponseWriter, *http.Request) error

// A refusal is an error with the status that it deserves.
type refusal struct {
	status int
	error
}

func refuse(status int, format string, args ...any) error {
	return refusal{status, fmt.Errorf(format, args...)}
}

// answer sends an error as JSON, or to a browser as a page, and returns its status.
func answer(w http.ResponseWriter, r *http.Request, err error) int {
	status := http.StatusInternalServerError
	if refused, ok := errors.AsType[refusal](err); ok {
		status = refused.status
	}
	if status == http.StatusServiceUnavailable {
		w.Header().Set("Retry-After", "5")
	}
	if wantsPage(r) {
		sendErrorPage(w, r, status, err)
		return status
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = tabular.WriteJSON(w, map[string]string{"error": err.Error()}) // Nobody is left to tell.
	return status
}

// guard lets through only requests meant for this server, by someone entitled to make them.
func (s *Server) guard(next http.Handler) http.Handler {
	policy := []string{"default-src 'self'; frame-ancestors 'none'; base-uri 'none'; form-action 'self'"}
	nosniff, referrer := []string{"nosniff"}, []string{"same-origin"}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		h := w.Header()
		h["Content-Security-Policy"], h["X-Content-Type-Options"], h["Referrer-Policy"] = policy, nosniff, referrer
		switch origin := r.Header.Get("Origin"); {
		case !s.knowsHost(r.Host):
			answer(w, r, refuse(http.StatusForbidden,
				"the Host %q is not one of this server's. Start it with --allow-host to use that name", r.Host))
		case origin != "" && !s.knowsOrigin(origin, r.Host):
			answer(w, r, refuse(http.StatusForbidden,
				"the Origin %q is another site, whose pages may not use this server. "+
					"If it is your proxy, start the server with --allow-host and that name", origin))
		case r.URL.Path != "/healthz" && !s.authorised(r):
			h.Set("WWW-Authenticate", `Basic realm="foulcast: any user name, and the token as password"`)
			answer(w, r, refuse(http.StatusUnauthorized,
				"a token is needed. Send the header Authorization: Bearer TOKEN"))
		default:
			next.ServeHTTP(w, r)
		}
	})
}

// knowsHost stops DNS rebinding, in which another site's name is made to point here.
func (s *Server) knowsHost(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	if address, err := netip.ParseAddr(name); err == nil && (address.IsLoopback() || s.Token != "") {
		return true
	}
	return strings.EqualFold(name, "localhost") || s.allows(name)
}

func (s *Server) allows(name string) bool {
	return slices.ContainsFunc(s.Hosts, func(known string) bool { return strings.EqualFold(known, name) })
}

// knowsOrigin also accepts the allowed names, since a proxy may change the Host or drop its port.
func (s *Server) knowsOrigin(origin, host string) bool {
	u, err := url.Parse(origin)
	return err == nil && (strings.EqualFold(u.Host, host) || s.allows(u.Hostname()))
}

func (s *Server) authorised(r *http.Request) bool {
	if s.Token == "" {
		return true
	}
	_, given, basic := r.BasicAuth()
	scheme, rest, _ := strings.Cut(r.Header.Get("Authorization"), " ")
	if !basic && strings.EqualFold(scheme, "Bearer") {
		given = rest
	}
	return sameSecret(given, s.Token)
}

func sameSecret(given, secret string) bool {
	// Hashing first keeps the comparison from giving away the secret's length.
	want, got := sha256.Sum256([]byte(secret)), sha256.Sum256([]byte(given))
	return subtle.ConstantTimeCompare(want[:], got[:]) == 1
}
