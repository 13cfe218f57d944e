package server

import (
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/features"
)

func TestTheAlertRulesNameMetricsThatAreServed(t *testing.T) {
	s := start(t, "")
	s.pulls.mu.Lock()
	s.pulls.states = map[string]sourceState{"E-1": {Folder: "E-1", Up: true}, "broken": {Folder: "broken"}}
	s.pulls.mu.Unlock()
	mended := features.Finding{Event: features.Event{End: time.Now()}}
	s.store.mu.Lock()
	s.store.entries["E-1"].good.found.faults = []features.Finding{mended, {}, {Corrected: true}}
	s.store.mu.Unlock()
	_, served := s.ask(t, "/metrics", "")

	rules, err := os.ReadFile("../../../../deploy/alerts.yml")
	check(t, err)
	names := regexp.MustCompile(`foulcast_\w+`).FindAllString(string(rules), -1)
	if len(names) == 0 {
		t.Error("the rules name no metric")
	}
	for _, name := range names {
		if !strings.Contains(served, "\n"+name+`{exchanger="E-1"} `) {
			t.Errorf("%s is not served", name)
		}
	}
	for _, want := range []string{
		`foulcast_instrument_faults{exchanger="E-1"} 2`,
		`foulcast_load_failed{exchanger="E-1"} 0`, `foulcast_load_failed{exchanger="broken"} 1`,
		`foulcast_source_up{exchanger="E-1"} 1`, `foulcast_source_up{exchanger="broken"} 0`,
	} {
		if !strings.Contains(served, want+"\n") {
			t.Errorf("the metrics lack %s", want)
		}
	}
}
