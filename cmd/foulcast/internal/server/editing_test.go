package server

import (
	"net/url"
	"testing"
	"time"
)

const testSecret = "made-for-this-test"

// openPlant serves a plant with editing on. It never polls, so only a reload can pick up a change.
func openPlant(tb testing.TB, dir string) site {
	tb.Helper()
	return serveWith(tb, Config{Dir: dir, Secret: testSecret, Poll: time.Hour})
}

// entrance is where a browser must go first.
func (s site) entrance() string { return s.url + "/?key=" + testSecret }

// cookie is what an admitted browser sends, as ask does unless it is given another.
func (s site) cookie() string {
	address, _ := url.Parse(s.url) // It is the listener's.
	return "foulcast-" + address.Port() + "=" + s.Secret
}
