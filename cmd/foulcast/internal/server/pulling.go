package server

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/pull"
)

// A sourceState says how the last pull went for one exchanger.
type sourceState struct {
	Folder string `json:"folder"`
	// Up says that every tag was fetched, and Problem why not.
	Up      bool   `json:"up"`
	Problem string `json:"problem,omitempty"`
	// Succeeded is the end of the last pull that was Up, and is zero if none has been since the server started.
	Succeeded time.Time `json:"last_success,omitzero"`
	// Age is the seconds since the reading on which the answer stands, and is nil without an answer.
	Age *int64 `json:"age_s,omitempty"`
}

// pulls holds the state of each exchanger that has been pulled.
type pulls struct {
	mu     sync.Mutex
	states map[string]sourceState
}

// keepPulling pulls now and then on a timer, until ctx ends.
func (s *Server) keepPulling(ctx context.Context) {
	for ticker := time.Tick(s.Pull); ; {
		if err := contained(func() error { return s.pullAll(ctx) }); err != nil {
			s.Log.Warn("the plant cannot be pulled", "error", err)
		}
		select {
		case <-ctx.Done():
			return
		case <-ticker:
		}
	}
}

func (s *Server) pullAll(ctx context.Context) error {
	feeds, err := plant.Feeds(s.Dir)
	if err != nil {
		return err
	}
	s.pulls.keepOnly(feeds)
	var changed []string
	for _, o := range s.pullFeeds(ctx, feeds) {
		if o.Changed() {
			changed = append(changed, o.Folder)
		}
	}
	s.store.lookNow(changed)
	return nil
}

// pullFeeds pulls, and notes how it went.
func (s *Server) pullFeeds(ctx context.Context, feeds []plant.Feed) []pull.Outcome {
	outcomes := pull.Run(ctx, feeds, pull.Options{Reading: s.Reading})
	if ctx.Err() != nil {
		return outcomes
	}
	for _, o := range outcomes {
		state := s.pulls.note(o)
		if !state.Up {
			s.Log.Warn("the pull failed", "exchanger", o.Folder, "error", state.Problem)
		}
		if o.Changed() {
			s.Log.Info("pulled", "exchanger", o.Folder, "added", o.Added, "changed", o.Replaced)
		}
	}
	return outcomes
}

// lookNow has some folders' files taken up without waiting for a poll or a rest, since a pull writes each whole.
func (s *store) lookNow(folders []string) {
	s.mu.Lock()
	s.pulled = append(s.pulled, folders...)
	s.mu.Unlock()
	signal(s.wake)
}

// takePulled returns the folders that lookNow has named since the last call.
func (s *store) takePulled() (folders []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	folders, s.pulled = s.pulled, nil
	return folders
}

func (p *pulls) note(o pull.Outcome) sourceState {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.states == nil {
		p.states = map[string]sourceState{}
	}
	state := p.states[o.Folder]
	state.Folder, state.Problem = o.Folder, strings.Join(o.Problems(), "; ")
	if state.Up = state.Problem == ""; state.Up {
		state.Succeeded = time.Now().UTC().Truncate(time.Second)
	}
	p.states[o.Folder] = state
	return state
}

// forget drops the state of a source whose settings have changed.
func (p *pulls) forget(folder string) {
	p.mu.Lock()
	defer p.mu.Unlock()
	delete(p.states, folder)
}

// keepOnly forgets the exchangers that no longer have a source.
func (p *pulls) keepOnly(feeds []plant.Feed) {
	p.mu.Lock()
	defer p.mu.Unlock()
	maps.DeleteFunc(p.states, func(folder string, _ sourceState) bool {
		return !slices.ContainsFunc(feeds, func(f plant.Feed) bool { return f.Name == folder })
	})
}

// sources returns the state of every exchanger that has been pulled, by folder name.
func (s *Server) sources() (states []sourceState) {
	s.pulls.mu.Lock()
	folders := slices.Sorted(maps.Keys(s.pulls.states))
	s.pulls.mu.Unlock()
	for _, folder := range folders {
		if state := s.sourceOf(folder); state != nil {
			states = append(states, *state)
		}
	}
	return states
}

// sourceOf returns nil for an exchanger that has not been pulled.
func (s *Server) sourceOf(folder string) *sourceState {
	s.pulls.mu.Lock()
	state, pulled := s.pulls.states[folder]
	s.pulls.mu.Unlock()
	if !pulled {
		return nil
	}
	if e, _ := s.store.get(folder); e.good != nil && e.good.outlook != nil {
		state.Age = new(int64(time.Since(e.good.outlook.Now).Seconds()))
	}
	return &state
}

// Warning is for the pages, and is empty while the source is up.
func (s sourceState) Warning() string {
	if s.Up {
		return ""
	}
	age := ""
	if s.Age != nil {
		age = fmt.Sprintf(", so the answer stands on readings that are %s old", ageInWords(*s.Age))
	}
	return fmt.Sprintf("The last pull from the historian failed%s. %s", age, s.Problem)
}

func ageInWords(seconds int64) string {
	const day = 24 * time.Hour
	switch age := time.Duration(seconds) * time.Second; {
	case age >= 2*day:
		return present.Count(int(age/day), "day")
	case age >= 2*time.Hour:
		return present.Count(int(age/time.Hour), "hour")
	default:
		return present.Count(int(max(age, 0)/time.Minute), "minute")
	}
}
