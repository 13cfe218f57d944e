package server

import (
	"math"
	"net/http"
	"strconv"
	"time"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

type metrics struct {
	store     *store
	sources   func() []sourceState
	registry  *prometheus.Registry
	durations *prometheus.HistogramVec
}

func describe(name, help string) *prometheus.Desc {
	return prometheus.NewDesc("foulcast_"+name, help, []string{"exchanger"}, nil)
}

var (
	up = describe("up",
		"1 if the exchanger's latest files were loaded, and 0 if they failed or are still being trained.")
	loadFailed = describe("load_failed",
		"1 if the exchanger's latest files could not be used, and otherwise 0. Absent until they have been tried.")
	instrumentFaults = describe("instrument_faults",
		"Faults of instruments that last at the last reading, whether they are corrected or not.")
	sourceUp = describe("source_up", "1 if the last pull from the historian fetched every tag, and otherwise 0.")
)

// gauges are left out where they are NaN.
var gauges = []struct {
	desc  *prometheus.Desc
	value func(*forecast.Outlook) float64
}{
	{
		describe("fast_fouling", "1 while Rf grows much faster than operation explains, and otherwise 0."),
		underWay(features.FastFoulingEvent),
	},
	{
		describe("shedding", "1 while Rf falls without a cleaning, and otherwise 0."),
		underWay(features.SheddingEvent),
	},
	{
		describe("rf_m2k_w", "Smoothed fouling resistance at the last reading."),
		func(o *forecast.Outlook) float64 { return present.KnownRf(o, o.Rf) },
	},
	{
		describe("cleanliness_ratio", "Smoothed U over clean U at the last reading."),
		func(o *forecast.Outlook) float64 { return o.Cleanliness },
	},
	{
		describe("reference_approach_kelvin",
			"Approach temperature that the present fouling gives at the reference load."),
		func(o *forecast.Outlook) float64 { return o.Approach },
	},
	{
		describe("hydraulic_ratio", "Smoothed hydraulic resistance over the clean one."),
		hydraulic(func(o *forecast.Outlook) float64 { return o.Hydraulic.Ratio }),
	},
	{
		describe("limited_by_pressure_drop", "1 if the pressure drop sets the date to clean, and otherwise 0."),
		hydraulic(limitedByPressure),
	},
	{
		describe("lost_duty_watts", "Duty that a clean exchanger would add."),
		func(o *forecast.Outlook) float64 { return o.LostDuty },
	},
	{
		describe("last_reading_timestamp_seconds", "Time of the last reading."),
		func(o *forecast.Outlook) float64 { return float64(o.Now.Unix()) },
	},
	{
		describe("days_to_limit", "Days from the last reading to the limit: 0 if it is past, "+
			"+Inf if it is not reached."),
		daysToLimit,
	},
	{
		describe("time_to_limit_seconds", "Time from the last reading to the limit: 0 if it is past, "+
			"+Inf if it is not reached."),
		func(o *forecast.Outlook) float64 { return daysToLimit(o) * (24 * time.Hour).Seconds() },
	},
}

func oneIf(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

func lasting(faults []features.Finding) (count float64) {
	for _, f := range faults {
		count += oneIf(f.End.IsZero())
	}
	return count
}

func underWay(kind features.EventKind) func(*forecast.Outlook) float64 {
	return func(o *forecast.Outlook) float64 {
		return oneIf(o.Spell != nil && o.Spell.Kind == kind)
	}
}

// hydraulic leaves a gauge out where no pressure drop is forecast.
func hydraulic(value func(*forecast.Outlook) float64) func(*forecast.Outlook) float64 {
	return func(o *forecast.Outlook) float64 {
		if o.Hydraulic == nil {
			return math.NaN()
		}
		return value(o)
	}
}

func limitedByPressure(o *forecast.Outlook) float64 {
	return oneIf(o.ByPressure() && !o.Hydraulic.Date.IsZero())
}

func daysToLimit(o *forecast.Outlook) float64 {
	o = o.Due()
	if o.Date.IsZero() && o.Verdict != forecast.NoLimit {
		return math.Inf(1)
	}
	return present.DaysLeft(o)
}

func newMetrics(s *store, sources func() []sourceState) *metrics {
	durations := prometheus.NewHistogramVec(prometheus.HistogramOpts{
		Name:    "foulcast_request_duration_seconds",
		Help:    "Time taken to answer.",
		Buckets: prometheus.ExponentialBuckets(0.00025, 4, 9),
	}, []string{"route", "code"})
	process := collectors.NewProcessCollector(collectors.ProcessCollectorOpts{})
	m := &metrics{store: s, sources: sources, registry: prometheus.NewRegistry(), durations: durations}
	m.registry.MustRegister(m, durations, collectors.NewGoCollector(), process)
	return m
}

// Describe implements [prometheus.Collector].
func (m *metrics) Describe(ch chan<- *prometheus.Desc) {
	ch <- up
	ch <- loadFailed
	ch <- instrumentFaults
	ch <- sourceUp
	for _, g := range gauges {
		ch <- g.desc
	}
}

// Collect implements [prometheus.Collector].
func (m *metrics) Collect(ch chan<- prometheus.Metric) {
	emit := func(desc *prometheus.Desc, v float64, folder string) {
		// A folder whose name is not UTF-8 cannot be a label.
		metric, err := prometheus.NewConstMetric(desc, prometheus.GaugeValue, v, folder)
		if err == nil && !math.IsNaN(v) {
			ch <- metric
		}
	}
	for _, s := range m.store.standings(false) {
		emit(up, oneIf(s.Problem == ""), s.Folder)
		if e, _ := m.store.get(s.Folder); e.stamp != "" {
			emit(loadFailed, oneIf(e.problem != ""), s.Folder)
			if e.good != nil {
				emit(instrumentFaults, lasting(e.good.found.faults), s.Folder)
			}
		}
		for _, g := range gauges {
			if s.Outlook != nil {
				emit(g.desc, g.value(s.Outlook), s.Folder)
			}
		}
	}
	for _, source := range m.sources() {
		emit(sourceUp, oneIf(source.Up), source.Folder)
	}
}

func (m *metrics) handler() http.Handler {
	return promhttp.HandlerFor(m.registry, promhttp.HandlerOpts{})
}

// count answers a handler's error, and records the request.
func (m *metrics) count(route string, h handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start, status := time.Now(), http.StatusOK
		if err := h(w, r); err != nil {
			status = answer(w, r, err)
		}
		m.durations.WithLabelValues(route, strconv.Itoa(status)).Observe(time.Since(start).Seconds())
	})
}
