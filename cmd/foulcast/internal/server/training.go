package server

import (
	"context"
	"errors"
	"net/http"
	"net/url"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/features"
)

// networks trains networks for the pages. A choice is saved only once it has been trained.
type networks struct {
	*Server
	mu sync.Mutex
	// runs has the latest of each folder.
	runs map[string]*training
}

// A training is one press of the button.
type training struct {
	choice features.Network
	cancel context.CancelFunc
	done   chan struct{}
	ended  bool
	share  float64
	// news or problem say how it ended, until a page has told of it.
	news, problem string
	// result answers while the folder is loaded anew, as long as the description has the version that was saved.
	result *plant.Result
	saved  string
}

func (t training) running() bool { return t.done != nil && !t.ended }

func (n *networks) run(folder string) training {
	n.mu.Lock()
	defer n.mu.Unlock()
	if t := n.runs[folder]; t != nil {
		return *t
	}
	return training{}
}

// tell is run for a page, after which the way that it ended is no longer news.
func (n *networks) tell(folder string) (told training) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if t := n.runs[folder]; t != nil {
		told, t.news, t.problem = *t, "", ""
	}
	return told
}

func (n *networks) descriptionOf(e entry) string {
	return filepath.Join(n.Dir, e.folder, "exchanger.toml")
}

// latest returns the results of the exchanger that a request names, and the version of its description.
func (n *networks) latest(r *http.Request) (*plant.Result, string, error) {
	e, known := n.store.get(r.PathValue("folder"))
	if !known {
		return nil, "", noExchanger(r)
	}
	_, version, err := tomledit.Open(n.descriptionOf(e))
	p, _ := n.store.progress(e.folder)
	// Only now is the entry sure to be as new as its progress.
	e, _ = n.store.get(e.folder)
	switch run := n.run(e.folder); {
	case !p.Done && run.result != nil && run.saved == version:
		return run.result, version, nil
	case !p.Done:
		return nil, "", refuse(http.StatusServiceUnavailable, "%s is still being worked out. Try again shortly",
			e.folder)
	case e.problem != "" || e.result == nil:
		return nil, "", refuse(http.StatusConflict, "the files of %s could not be used: %s", e.folder, e.problem)
	}
	return e.result, version, err
}

func choiceIn(form url.Values) (choice features.Network, err error) {
	choice.Inputs = form["input"]
	if choice.AutoHidden = form.Get("size") == autoSize; !choice.AutoHidden {
		for size := range strings.SplitSeq(form.Get("size"), ",") {
			units, err := strconv.Atoi(size)
			if err != nil || units < 1 {
				return features.Network{Inputs: choice.Inputs}, errors.New("choose a size")
			}
			choice.Hidden = append(choice.Hidden, units)
		}
	}
	if len(choice.Inputs) == 0 {
		return choice, errors.New("tick at least one input")
	}
	return choice, nil
}

func networkPageOf(folder string) string { return "exchangers/" + url.PathEscape(folder) + "/network" }

func (n *networks) start(w http.ResponseWriter, r *http.Request) error {
	result, _, err := n.latest(r)
	if err != nil {
		return err
	}
	if err := r.ParseForm(); err != nil {
		return refuse(http.StatusBadRequest, "the form could not be read: %v", err)
	}
	e, _ := n.store.get(r.PathValue("folder"))
	n.mu.Lock()
	defer n.mu.Unlock()
	t := &training{done: make(chan struct{})}
	if last := n.runs[e.folder]; last != nil && last.running() {
		return seeOther(w, r, networkPageOf(e.folder))
	} else if last != nil {
		t.result, t.saved = last.result, last.saved
	}
	n.runs[e.folder] = t
	if t.choice, err = choiceIn(r.PostForm); err != nil {
		t.ended, t.problem = true, asSentence(err.Error())
		return seeOther(w, r, networkPageOf(e.folder))
	}
	// It goes on whether or not the browser stays.
	ctx, cancel := context.WithCancel(context.WithoutCancel(r.Context()))
	t.cancel = cancel
	n.atShutdown(cancel)
	go n.train(ctx, t, e, result, r.PostForm.Get("version"))
	return seeOther(w, r, networkPageOf(e.folder))
}

func (n *networks) train(ctx context.Context, t *training, e entry, result *plant.Result, version string) {
	defer close(t.done)
	defer t.cancel()
	job, options := n.Job, *n.Job.Training
	options.Hidden, options.AutoHidden = t.choice.Hidden, t.choice.AutoHidden
	job.Inputs, job.Training = t.choice.Inputs, &options
	job.Progress = func(string) func(done, total int) {
		return func(done, total int) {
			n.mu.Lock()
			defer n.mu.Unlock()
			t.share = float64(done) / float64(total)
		}
	}
	err := contained(func() (err error) {
		if result, err = job.Retrain(ctx, result); err != nil || ctx.Err() != nil {
			return errors.Join(err, ctx.Err())
		}
		version, err = saveChoice(n.descriptionOf(e), version, result.History.Exchanger, t.choice)
		return err
	})
	if err == nil {
		n.store.reload(e.folder)
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	switch t.ended = true; {
	case err == nil:
		t.result, t.saved, t.news = result, version, "The network is trained, and your choice is saved."
	case ctx.Err() != nil:
		t.news = "The training was stopped. Nothing has changed."
	default:
		t.problem = asSentence(err.Error())
	}
}

// saveChoice leaves out the default inputs, so that they go on following the rest of the description.
func saveChoice(path, version string, e *features.Exchanger, choice features.Network) (string, error) {
	d, _, err := tomledit.Open(path)
	if err != nil {
		return "", err
	}
	var inputs, layers []tomledit.Value
	for _, name := range choice.Inputs {
		inputs = append(inputs, tomledit.Text(name))
	}
	for _, units := range choice.Hidden {
		layers = append(layers, tomledit.Number(float64(units)))
	}
	if usual, _ := e.Inputs(); slices.Equal(inputNames(usual), choice.Inputs) {
		d.Remove("network.inputs")
	} else {
		d.Set("network.inputs", tomledit.List(inputs...))
	}
	switch {
	case choice.AutoHidden:
		d.Set("network.hidden", tomledit.Text(autoSize))
	case len(layers) == 1:
		d.Set("network.hidden", layers[0])
	default:
		d.Set("network.hidden", tomledit.List(layers...))
	}
	// Training has checked the choice, and loading the rest.
	return tomledit.Save(path, version, d, func(string) error { return nil })
}

func (n *networks) stop(w http.ResponseWriter, r *http.Request) error {
	folder := r.PathValue("folder")
	if t := n.run(folder); t.running() {
		t.cancel()
		select {
		case <-t.done:
		case <-r.Context().Done():
		}
	}
	return seeOther(w, r, networkPageOf(folder))
}

func (n *networks) progress(w http.ResponseWriter, r *http.Request) error {
	folder := r.PathValue("folder")
	t := n.run(folder)
	return sendJSON(w, progress{Folder: folder, Stage: stages["training"].words, Share: t.share, Done: !t.running()})
}
