package server

import (
	"net"
	"net/http"
	"net/url"
	"strings"
)

const secretParameter = "key"

// Entrance is the address that admits a browser to a server with a Secret.
func (s *Server) Entrance(address net.Addr) string {
	return "http://" + address.String() + "/?" + url.Values{secretParameter: {s.Secret}}.Encode()
}

// cookieName differs by port, since browsers share a host's cookies among its ports and two plants may be open.
func cookieName(r *http.Request) string { return "foulcast-" + (&url.URL{Host: r.Host}).Port() }

// admit lets through only the browser that came in by the Entrance, and only from this server's own pages.
func (s *Server) admit(next http.Handler) http.Handler {
	origins := http.NewCrossOriginProtection()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		cookie, err := r.Cookie(cookieName(r))
		admitted := err == nil && sameSecret(cookie.Value, s.Secret)
		entering := r.Method == http.MethodGet && r.URL.Path == "/" && r.URL.Query().Has(secretParameter)
		// The page that turns a browser away needs its style.
		public := r.URL.Path == "/healthz" || strings.HasPrefix(r.URL.Path, "/static/")
		if !public {
			// Going back must not show a plant as it was before a change.
			w.Header().Set("Cache-Control", "no-store")
		}
		switch {
		case origins.Check(r) != nil:
			answer(w, r, refuse(http.StatusForbidden, "another site's pages may not change this plant"))
		case entering && (admitted || sameSecret(r.URL.Query().Get(secretParameter), s.Secret)):
			// Strict would hold the cookie back after the redirect, where the address is a link in a web terminal.
			http.SetCookie(w, &http.Cookie{
				Name: cookieName(r), Value: s.Secret, Path: "/", HttpOnly: true, SameSite: http.SameSiteLaxMode,
			})
			_ = seeOther(w, r, "") // It cannot fail.
		case admitted || public:
			next.ServeHTTP(w, r)
		default:
			answer(w, r, refuse(http.StatusUnauthorized, "this browser has not been let in, or foulcast has been "+
				"started again since. Copy the whole address from foulcast's own window into the browser, "+
				"or close foulcast and start it again"))
		}
	})
}
