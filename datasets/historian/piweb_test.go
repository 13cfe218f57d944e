package historian_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"net/http"
	"net/http/httptest"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets/historian"
	"github.com/foulcast/foulcast/internal/historiantest"
)

type piOptions = historiantest.PIOptions

func startPI(t *testing.T, options piOptions) (*historiantest.PI, historian.Settings) {
	t.Parallel()
	// Minute 1 holds 70 values, of which the last is 1.
	crowded := slices.Insert(ramp(3), 1, slices.Repeat([]historiantest.Value{{Time: minute(1), Number: -1}}, 69)...)
	tags := historiantest.Tags{"ramp": ramp(600), "mixed": mixedQuality(), "crowded": crowded, "A&B #1/°": ramp(1)}
	server := historiantest.StartPI(t, tags, options)
	return server, historian.Settings{
		URL: server.URL, Trust: server.Trust, User: historiantest.User, Secret: historiantest.Password,
	}
}

func answering(status int, body string) piOptions {
	return piOptions{Intercept: func(w http.ResponseWriter, _ *http.Request) bool {
		w.WriteHeader(status)
		fmt.Fprint(w, body)
		return true
	}}
}

func TestPIRecorded(t *testing.T) {
	_, s := startPI(t, piOptions{MaxCount: 100})
	c := connect(t, s)
	expectRamp(t, c, 3, 590)
	expect(t, c, "ramp", -9, 0, 1)
	expect(t, c, `\\PISRV\mixed`, 0, 9, 1, 0, math.NaN(), math.NaN(), 3)
	expect(t, c, "A&B #1/°", 0, 9, 1, 0)
	expectUnit(t, c, "ramp", historiantest.Unit)
	_, err := c.Read(t.Context(), "missing", minute(0), minute(9))
	expectError(t, err, `\\PISRV\missing`, "Check its name")
	if !errors.Is(err, historian.ErrTag) {
		t.Errorf("%v should concern the tag alone", err)
	}
}

func TestPIManyValuesAtOneTime(t *testing.T) {
	server, s := startPI(t, piOptions{MaxCount: 20})
	c := connect(t, s)
	_, err := c.Read(t.Context(), "crowded", minute(0), minute(9))
	expectError(t, err, "maxCount")
	// The client's pages stay short, but may now grow.
	server.Configure(piOptions{})
	expect(t, c, "crowded", 0, 9, 1, 0, 1, 2)
}

func TestPIShortensSpans(t *testing.T) {
	_, s := startPI(t, piOptions{MaxEvents: 130})
	expectRamp(t, connect(t, s), 0, 600)
	s.Average = time.Hour
	c := connect(t, s)
	expectHourlyRamp(t, c, 9)
	expect(t, c, "ramp", -60, 60, 60, math.NaN(), 29.5)
	s.Average = 3 * time.Hour
	_, err := connect(t, s).Read(t.Context(), "ramp", minute(0), minute(600))
	expectError(t, err, "-11091")
}

func TestPIAsksForFewerAverages(t *testing.T) {
	_, s := startPI(t, piOptions{MaxCount: 2})
	s.Average = time.Hour
	expectHourlyRamp(t, connect(t, s), 9)
}

func TestPIOutlastsEachFault(t *testing.T) {
	t.Parallel()
	for fault := historiantest.Throttled; fault <= historiantest.QueryTooSlow; fault++ {
		t.Run(fmt.Sprint(fault), func(t *testing.T) {
			server, s := startPI(t, piOptions{})
			recorded := connect(t, s)
			s.Average = time.Hour
			averaged := connect(t, s)
			before := server.Requests()
			// The first request finds the point.
			once := piOptions{Faults: []historiantest.Fault{historiantest.NoFault, fault}}
			server.Configure(once)
			expectRamp(t, recorded, 0, 600)
			server.Configure(once)
			expectHourlyRamp(t, averaged, 9)
			if sent := server.Requests() - before; sent < 6 {
				t.Errorf("%d requests show that a fault went unnoticed", sent)
			}
		})
	}
}

func TestPIOutlastsRandomFaults(t *testing.T) {
	_, s := startPI(t, piOptions{MaxCount: 40, FaultRate: 0.25, Seed: 1})
	expectRamp(t, connect(t, s), 0, 600)
}

func TestPIObeysRetryAfter(t *testing.T) {
	const hour = 3600
	throttled := []historiantest.Fault{historiantest.Throttled}
	server, s := startPI(t, piOptions{Faults: throttled, RetryAfter: hour})
	_ = expectRefusal(t, s, "429", "try later")

	server.Configure(piOptions{Faults: throttled, RetryAfter: 60})
	ctx, cancel := context.WithTimeout(t.Context(), 300*time.Millisecond)
	defer cancel()
	if _, err := historian.Open(ctx, s); !errors.Is(err, context.DeadlineExceeded) || server.Requests() > 2 {
		t.Errorf("got %v after %d requests, want it still waiting", err, server.Requests())
	}
}

func TestPILogins(t *testing.T) {
	server, s := startPI(t, piOptions{})
	s.Secret = "not it"
	_ = expectRefusal(t, s, "401", "Check the user")
	if server.Requests() != 1 {
		t.Errorf("a wrong password was tried %d times", server.Requests())
	}
	s.User, s.Secret = "", historiantest.Token
	expectRamp(t, connect(t, s), 0, 3)
}

func TestPIChecksCertificate(t *testing.T) {
	server, s := startPI(t, piOptions{})
	s.Trust = ""
	_ = expectRefusal(t, s, "not trusted", "fingerprint", "set trust")
	if server.Requests() != 0 {
		t.Error("an untrusted server was sent a request")
	}
}

func TestPIRedirects(t *testing.T) {
	server, s := startPI(t, piOptions{})
	// The stand-ins share a certificate, so only the client's own rule keeps it from this one.
	other := historiantest.StartPI(t, nil, piOptions{})
	plain := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {
		t.Error("a redirect to plain HTTP was followed")
	}))
	defer plain.Close()
	redirect := func(target string) {
		server.Configure(piOptions{Intercept: func(w http.ResponseWriter, r *http.Request) bool {
			moved := r.URL.Query().Has("moved")
			if !moved {
				http.Redirect(w, r, target+"/dataservers?moved=1", http.StatusTemporaryRedirect)
			}
			return !moved
		}})
	}
	for _, target := range []string{
		other.URL, plain.URL,
		strings.Replace(server.URL, "https", "http", 1), strings.Replace(server.URL, "127.0.0.1", "localhost", 1),
	} {
		redirect(target)
		_ = expectRefusal(t, s, "redirect was not followed", "put it in url")
	}
	if other.Requests() != 0 {
		t.Error("a redirect to another port was followed")
	}
	redirect(server.URL)
	connect(t, s)
}

func TestPIErrorsHoldNoSecret(t *testing.T) {
	_, s := startPI(t, piOptions{Intercept: func(w http.ResponseWriter, r *http.Request) bool {
		_, password, _ := r.BasicAuth()
		w.WriteHeader(http.StatusBadRequest)
		fmt.Fprintf(w, `{"Errors": [%q, %q]}`, r.Header.Get("Authorization"), password)
		return true
	}})
	_ = expectRefusal(t, s, `"Basic (secret) (secret)"`)
}

func TestPIRefusesOtherAnswers(t *testing.T) {
	server, s := startPI(t, piOptions{})
	c := connect(t, s)
	expectRamp(t, c, 0, 3)
	for body, want := range map[string]string{
		"<html>Log in</html>": "web page", "{}": "no Items", `{"Items": [{"Value": 1}]}`: "no Timestamp",
	} {
		server.Configure(answering(http.StatusOK, body))
		_, err := c.Read(t.Context(), "ramp", minute(0), minute(9))
		expectError(t, err, `tag "ramp"`, want)
	}
	server.Configure(answering(http.StatusNotFound, ""))
	_ = expectRefusal(t, s, "404", "/piwebapi")
}

func TestPIBoundsAnswers(t *testing.T) {
	if testing.Short() {
		t.Skip("it sends 64 MiB")
	}
	_, s := startPI(t, piOptions{Intercept: func(w http.ResponseWriter, _ *http.Request) bool {
		for spaces := strings.Repeat(" ", 1<<20); ; {
			if _, err := io.WriteString(w, spaces); err != nil {
				return true
			}
		}
	}})
	_ = expectRefusal(t, s, "over 64 MiB")
}
