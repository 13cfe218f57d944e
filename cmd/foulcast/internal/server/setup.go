package server

import (
	"crypto/rand"
	"io"
	"net/http"
	"net/url"
	"slices"
	"sync"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/setup"
)

const (
	// A form whose page went without a word is closed after formIdle, or when it is the oldest of too many.
	formIdle  = 12 * time.Hour
	mostForms = 16

	mostFormBytes = 1 << 20
	uploadTimeout = 15 * time.Minute
)

// An openForm is a session that a page is working on.
type openForm struct {
	*setup.Session
	id   string
	idle *time.Timer
}

// forms are those open, the oldest first.
type forms struct {
	mu   sync.Mutex
	open []openForm
}

func (f *forms) add(session *setup.Session) string {
	id := rand.Text()
	f.mu.Lock()
	defer f.mu.Unlock()
	f.open = append(f.open, openForm{session, id, time.AfterFunc(formIdle, func() { f.close(id) })})
	if len(f.open) > mostForms {
		f.open[0].idle.Reset(0)
	}
	return id
}

func (f *forms) find(r *http.Request) (openForm, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	i := slices.IndexFunc(f.open, func(o openForm) bool { return o.id == r.PathValue("id") })
	if i < 0 {
		return openForm{}, refuse(http.StatusGone, "This form has been closed. Load the page again")
	}
	f.open[i].idle.Reset(formIdle)
	return f.open[i], nil
}

// close ends one form, or all if id is empty.
func (f *forms) close(id string) {
	var ended []openForm
	f.mu.Lock()
	f.open = slices.DeleteFunc(f.open, func(o openForm) bool {
		ends := id == "" || o.id == id
		if ends {
			ended = append(ended, o)
		}
		return ends
	})
	f.mu.Unlock()
	for _, o := range ended {
		o.idle.Stop()
		o.Close()
	}
}

// setupPages add an exchanger, and change the settings of one.
type setupPages struct {
	*Server
	forms forms
}

func (s *Server) setupRoutes() routes {
	p := &setupPages{Server: s}
	setup.Sweep()
	s.atShutdown(func() { p.forms.close("") })
	return routes{
		"GET /add":                          p.add,
		"GET /exchangers/{folder}/settings": p.settings,
		"POST /setup/{id}/files":            p.upload,
		"POST /setup/{id}/form":             p.withForm(p.refresh),
		"POST /setup/{id}/preview":          p.withForm(p.preview),
		"POST /setup/{id}/save":             p.withForm(p.save),
		"POST /setup/{id}/close": func(w http.ResponseWriter, r *http.Request) error {
			p.forms.close(r.PathValue("id"))
			w.WriteHeader(http.StatusNoContent)
			return nil
		},
	}
}

func (p *setupPages) add(w http.ResponseWriter, r *http.Request) error {
	return p.page(w, r, "Add an exchanger", setup.New(p.Dir, p.Reading))
}

func (p *setupPages) settings(w http.ResponseWriter, r *http.Request) error {
	folders, err := plant.Scan(p.Dir)
	if err != nil {
		return err
	}
	// The name is only compared, and never becomes a path.
	i := slices.IndexFunc(folders, func(f plant.Folder) bool { return f.Name == r.PathValue("folder") })
	if i < 0 {
		return noExchanger(r)
	}
	session, err := setup.Open(p.Dir, folders[i], p.Reading)
	if err != nil {
		return refusal{http.StatusConflict, err}
	}
	return p.page(w, r, "Settings of "+folders[i].Name, session)
}

func (p *setupPages) page(w http.ResponseWriter, r *http.Request, title string, session *setup.Session) error {
	// A copy from the browser's cache would belong to a form that is closed.
	w.Header().Set("Cache-Control", "no-store")
	return p.sendPage(w, r, "setup.html", struct {
		Title, Root, ID, Folder string
		View                    setup.View
	}{title, rootOf(r), p.forms.add(session), r.PathValue("folder"), session.Refresh(nil)})
}

// A setupReply says how an upload or a save went. A Problem is the user's to mend, and no failure of the request.
type setupReply struct {
	Problem *setup.Problem `json:"problem,omitempty"`
	// Next is the page to go on to, from the root.
	Next string `json:"next,omitempty"`
}

func (p *setupPages) upload(w http.ResponseWriter, r *http.Request) error {
	form, err := p.forms.find(r)
	if err != nil {
		return err
	}
	parts, err := r.MultipartReader()
	if err != nil {
		return refusal{http.StatusBadRequest, err}
	}
	// Where a deadline cannot be moved, the usual one holds.
	control := http.NewResponseController(w)
	_ = control.SetReadDeadline(time.Now().Add(uploadTimeout))
	_ = control.SetWriteDeadline(time.Now().Add(2 * uploadTimeout))
	problem := form.Upload(parts)
	// A browser hears no answer until it has sent all.
	_, _ = io.Copy(io.Discard, r.Body)
	return sendJSON(w, setupReply{Problem: problem})
}

func (p *setupPages) withForm(next func(http.ResponseWriter, *http.Request, openForm) error) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		form, err := p.forms.find(r)
		if err != nil {
			return err
		}
		r.Body = http.MaxBytesReader(w, r.Body, mostFormBytes)
		if err := r.ParseForm(); err != nil {
			return refusal{http.StatusBadRequest, err}
		}
		return next(w, r, form)
	}
}

func (p *setupPages) refresh(w http.ResponseWriter, r *http.Request, form openForm) error {
	return p.sendPage(w, r, "setup-steps", form.Refresh(r.PostForm))
}

func (p *setupPages) preview(w http.ResponseWriter, r *http.Request, form openForm) error {
	return sendJSON(w, form.Preview(r.PostForm, p.unitsOf(r).OnPage()))
}

func (p *setupPages) save(w http.ResponseWriter, r *http.Request, form openForm) error {
	folder, problem := form.Save(r.PostForm)
	if problem != nil {
		return sendJSON(w, setupReply{Problem: problem})
	}
	p.forms.close(form.id)
	p.store.reload(folder)
	return sendJSON(w, setupReply{Next: "exchangers/" + url.PathEscape(folder)})
}
