// Package server is the plant dashboard and the prediction API.
package server

import (
	"context"
	"embed"
	"errors"
	"io/fs"
	"log/slog"
	"net"
	"net/http"
	"runtime"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
)

//go:embed static templates
var assets embed.FS

// Config says what to serve, and to whom.
type Config struct {
	Dir     string
	Job     plant.Job
	Reading datasets.Options
	Units   tabular.System
	// Poll is the time between looks for changed files.
	Poll time.Duration
	// Pull is the time between pulls from the historians. At zero there are none.
	Pull time.Duration
	// Token, if set, is asked of every request but the health check.
	Token string
	// Hosts are names by which the server may be reached, besides localhost and IP addresses.
	Hosts []string
	// Secret, if set, turns editing on, for the browser that comes in by the [Server.Entrance].
	Secret string
	// Demo gives the files of the demo's exchangers, by folder and name. Only editing needs it.
	Demo func() (map[string]map[string][]byte, error)
	// Version is the program's, which a report states.
	Version string
	// Log may be nil. Records name their folder as "exchanger", their cause as "error", and a time taken as "seconds".
	Log *slog.Logger
}

// A Server answers for one plant.
type Server struct {
	Config
	store   *store
	metrics *metrics
	// heavy holds a place for each upload, download or what-if under way, which bounds their memory.
	heavy   chan struct{}
	chores  chores
	changes changes
	pulls   pulls
}

const (
	requestTimeout = 60 * time.Second
	// grace is how long requests under way may take to finish at shutdown.
	grace = 4 * time.Second
)

// New makes a server that has loaded nothing yet.
func New(c Config) *Server {
	if c.Log == nil {
		c.Log = slog.New(slog.DiscardHandler)
	}
	s := &Server{Config: c, store: newStore(c), heavy: make(chan struct{}, 2)}
	s.metrics = newMetrics(s.store, s.sources)
	return s
}

func (s *Server) handler() http.Handler {
	mux := http.NewServeMux()
	all := []routes{{
		"GET /{$}":                                 s.plantPage,
		"GET /exchangers/{folder}":                 s.onceLoaded(s.exchangerPage),
		"GET /exchangers/{folder}/chart":           s.chart,
		"POST /exchangers/{folder}/readings":       s.readingsFragment,
		"GET /train":                               s.trainPage,
		"GET /units":                               s.chooseUnits,
		"GET /api/v1/schedule":                     s.schedule,
		"GET /healthz":                             s.health,
		"GET /api/v1/exchangers":                   s.list,
		"GET /api/v1/exchangers/{folder}/forecast": s.forecast,
		"GET /api/v1/exchangers/{folder}/events":   s.events,
		"POST /api/v1/exchangers/{folder}/predict": s.predict,

		"GET /api/v1/exchangers.xlsx":                   s.fleetWorkbook,
		"GET /api/v1/schedule.xlsx":                     s.scheduleWorkbook,
		"GET /api/v1/exchangers/{folder}/readings.xlsx": s.readingsWorkbook,
		"GET /api/v1/exchangers/{folder}/forecast.xlsx": s.forecastWorkbook,
	}}
	if s.editing() {
		all = append(all, s.editingRoutes()...)
		mux.Handle("/", s.metrics.count("/", noPage))
	}
	for _, group := range all {
		for pattern, h := range group {
			mux.Handle(pattern, s.metrics.count(pattern, h))
		}
	}
	for _, pattern := range []string{"/api", "/api/"} {
		mux.Handle(pattern, s.metrics.count("/api/", noRoute(mux)))
	}
	static, _ := fs.Sub(assets, "static") // The name is a constant.
	openAPI := func(w http.ResponseWriter, r *http.Request) { http.ServeFileFS(w, r, static, "openapi.json") }
	mux.HandleFunc("GET /api/v1/openapi.json", openAPI)
	mux.HandleFunc("GET /openapi.json", openAPI)
	mux.Handle("GET /metrics", s.metrics.handler())
	mux.Handle("GET /static/", http.StripPrefix("/static/", http.FileServerFS(static)))
	mux.HandleFunc("GET /static/style.css", func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "text/css; charset=utf-8")
		_, _ = w.Write([]byte(htmlparts.Style)) // Nobody is left to tell.
	})
	if s.editing() {
		return s.guard(s.admit(mux))
	}
	return s.guard(mux)
}

// Serve answers on the listener and watches the plant's files until ctx ends,
// and then lets the requests under way finish.
func (s *Server) Serve(ctx context.Context, listener net.Listener) error {
	defer s.chores.do()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	// A small plant has so small a heap that under load the collector would run all the time.
	ballast := make([]byte, 64<<20)
	defer runtime.KeepAlive(ballast)
	go s.store.watch(ctx)
	if s.Pull > 0 {
		go s.keepPulling(ctx)
	}
	server := &http.Server{
		Handler: s.handler(), MaxHeaderBytes: 64 << 10,
		ReadHeaderTimeout: 5 * time.Second,
		ReadTimeout:       requestTimeout,
		WriteTimeout:      2 * requestTimeout,
		IdleTimeout:       2 * time.Minute,
		ErrorLog:          slog.NewLogLogger(s.Log.Handler(), slog.LevelError),
	}
	failed := make(chan error, 1)
	go func() { failed <- server.Serve(listener) }()
	select {
	case err := <-failed:
		return err
	case <-ctx.Done():
	}
	deadline, stop := context.WithTimeout(context.WithoutCancel(ctx), grace)
	defer stop()
	if err := server.Shutdown(deadline); !errors.Is(err, context.DeadlineExceeded) {
		return err
	}
	defer s.awaitHeavy()
	return server.Close()
}
