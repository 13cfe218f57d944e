package historiantest

import (
	"encoding/json"
	"encoding/pem"
	"io"
	"log"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strconv"
	"sync"
	"testing"
)

// Archive is the name of the stand-in's only Data Archive.
const Archive = "PISRV"

// A Fault spoils one answer of the PI stand-in.
type Fault int

// The faults. A client should outlast each of them.
const (
	NoFault      Fault = iota
	Throttled          // 429, with Retry-After
	Unavailable        // 503, with Retry-After
	WebException       // 200 with half of the items, and a WebException
	ItemError          // 200 with Errors in place of a value
	Truncated          // 200 with half of the JSON, ended as if whole
	CutOff             // 200 with less than its Content-Length
	HangUp             // no answer
	QueryTooSlow       // the archive's error -11140
	faultCount
)

// PIOptions are the stand-in's switches.
type PIOptions struct {
	// Anonymous asks for no login.
	Anonymous bool
	// MaxCount is the most items allowed in an answer. Zero means 150,000.
	MaxCount int
	// MaxEvents, if set, is the most values that a span may hold without the archive's error -11091.
	MaxEvents int
	// Faults spoil the next answers, in order. After those, a share FaultRate get one chosen by Seed.
	Faults    []Fault
	FaultRate float64
	Seed      uint64
	// RetryAfter is in seconds.
	RetryAfter int
	// Intercept, if set, sees each request first, and reports whether it has answered.
	Intercept func(http.ResponseWriter, *http.Request) bool
}

// PI is a stand-in for the PI Web API, written from the vendor's reference. A request other than GET fails the test.
type PI struct {
	// URL ends in /piwebapi. Trust is the file of the server's certificate.
	URL, Trust string

	t        testing.TB
	mu       sync.Mutex
	tags     Tags
	options  PIOptions
	random   *rand.Rand
	requests int
}

// StartPI serves the tags over HTTPS.
func StartPI(t testing.TB, tags Tags, options PIOptions) *PI {
	t.Helper()
	p := &PI{t: t, tags: tags, Trust: filepath.Join(t.TempDir(), "authority.pem")}
	p.Configure(options)
	server := httptest.NewUnstartedServer(http.HandlerFunc(p.serve))
	server.Config.ErrorLog = log.New(io.Discard, "", 0) // Tests refuse its certificate on purpose.
	server.StartTLS()
	t.Cleanup(server.Close)
	p.URL = server.URL + "/piwebapi"
	certificate := pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: server.Certificate().Raw})
	must(t, os.WriteFile(p.Trust, certificate, 0o600))
	return p
}

// Set replaces the history.
func (p *PI) Set(tags Tags) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.tags = tags
}

// Configure replaces the switches.
func (p *PI) Configure(options PIOptions) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.options, p.random = options, rand.New(rand.NewPCG(options.Seed, 0))
}

// Requests counts the requests so far.
func (p *PI) Requests() int {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.requests
}

// object is a JSON object.
type object = map[string]any

func failure(message string) object { return object{"Errors": []string{message}} }

func (p *PI) serve(w http.ResponseWriter, r *http.Request) {
	if r.Method != http.MethodGet {
		p.t.Errorf("the historian was sent %s %s", r.Method, r.URL)
	}
	p.mu.Lock()
	p.requests++
	options, tags, fault := p.options, p.tags, p.nextFault()
	p.mu.Unlock()
	if options.Intercept != nil && options.Intercept(w, r) {
		return
	}
	user, password, _ := r.BasicAuth()
	known := user == User && password == Password || r.Header.Get("Authorization") == "Bearer "+Token
	status, answer := http.StatusUnauthorized, object{"Message": "Authorization has been denied for this request."}
	if known || options.Anonymous {
		status, answer = route(r, tags, options)
	}
	if status != http.StatusOK {
		fault = NoFault
	}
	send(w, status, answer, fault, options.RetryAfter)
}

func (p *PI) nextFault() Fault {
	if queue := p.options.Faults; len(queue) > 0 {
		p.options.Faults = queue[1:]
		return queue[0]
	}
	if p.random.Float64() < p.options.FaultRate {
		return 1 + Fault(p.random.IntN(int(faultCount)-1))
	}
	return NoFault
}

func send(w http.ResponseWriter, status int, answer object, fault Fault, retryAfter int) {
	items, _ := answer["Items"].([]object)
	isStream := len(items) > 0 && items[0]["WebId"] == nil
	switch {
	case fault == HangUp:
		panic(http.ErrAbortHandler)
	case fault == Throttled:
		w.Header().Set("Retry-After", strconv.Itoa(retryAfter))
		status, answer = http.StatusTooManyRequests, failure("Rate limit was reached.")
	case fault == Unavailable:
		w.Header().Set("Retry-After", strconv.Itoa(retryAfter))
		status, answer = http.StatusServiceUnavailable, failure("The service is unavailable.")
	case fault == WebException:
		exception := object{"StatusCode": 500, "Errors": []string{"Writing the output stream failed."}}
		answer = object{"Items": items[:len(items)/2], "WebException": exception}
	case fault == QueryTooSlow && isStream && len(items) > 1:
		status, answer = http.StatusBadGateway, failure("[-11140] Archive query exceeded maximum execution time.")
	case fault == ItemError && isStream:
		item := items[len(items)/2]
		if item["Type"] != nil {
			item = item["Value"].(object)
		}
		item["Value"], item["Good"] = nil, false
		item["Errors"] = []object{{"FieldName": "Value", "Message": []string{"The archive did not answer."}}}
	}
	body, _ := json.Marshal(answer) // It holds only what can be encoded.
	if fault == CutOff {
		w.Header().Set("Content-Length", strconv.Itoa(len(body)))
	}
	if fault == CutOff || fault == Truncated {
		body = body[:len(body)/2]
	}
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_, _ = w.Write(body)
}
