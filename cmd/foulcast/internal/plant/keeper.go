package plant

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/gob"
	"fmt"
	"time"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/cache"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models"
	"github.com/foulcast/foulcast/models/forecast"
)

// A keeper does the slow steps of one load, or takes them from the cache. Without a cache it just does them.
type keeper struct {
	cache   *cache.Cache
	refit   Refit
	content content
	now     basis
	// fit is the one in use, or nil before there is one.
	fit *keptFit
}

// A keptFit lies under the digest of its whole content. The digest of the beginning leads to the latest one.
type keptFit struct {
	Basis    basis
	At       time.Time
	Turns    []string
	Snapshot []byte
}

// A keptOutlook or a keptModel is replaced by the next for the same fit and settings.
type (
	keptOutlook struct {
		Whole   string
		Outlook *forecast.Outlook
	}
	keptModel struct {
		Basis    basis
		Notes    []string
		Snapshot []byte
	}
)

func recall[T any](c *cache.Cache, key string) *T {
	var kept T
	if raw, ok := c.Get(key); !ok || gob.NewDecoder(bytes.NewReader(raw)).Decode(&kept) != nil {
		return nil
	}
	return &kept
}

// keep passes over what cannot be encoded, which is then worked out again.
func keep[T any](c *cache.Cache, key string, kept *T) {
	var b bytes.Buffer
	if gob.NewEncoder(&b).Encode(kept) == nil {
		c.Put(key, b.Bytes())
	}
}

// keeperOf looks for a fit to these readings, or else to earlier ones that they carry on.
func (j Job) keeperOf(f Folder, m features.Member) keeper {
	k := keeper{cache: j.Cache, refit: j.Refit}
	if k.cache == nil {
		return k
	}
	k.content = f.top.contentOf(f.Name, m)
	if k.now = basisOf(k.content); k.refit == RefitAlways {
		return k
	}
	latest, known := k.cache.Get("latest " + k.content.beginning())
	if k.fit = recall[keptFit](k.cache, "fit "+k.now.Whole); k.fit != nil {
		if !known {
			k.markLatest()
		}
		return k
	}
	fit := recall[keptFit](k.cache, "fit "+string(latest))
	if fit != nil && fit.Snapshot != nil && fit.Basis.leadsTo(k.content) {
		k.fit = fit
	}
	return k
}

func (k *keeper) markLatest() { k.cache.Put("latest "+k.content.beginning(), []byte(k.now.Whole)) }

func (k *keeper) behind() bool { return k.fit != nil && k.fit.Basis.Whole != k.now.Whole }

// basis is that of the readings as they are now, complete for keeping.
func (k *keeper) basis() basis {
	b := k.now
	b.Settled = k.content.upTo(b.SettledBy)
	return b
}

// analyse sets a result's Analysis and Fit.
func (k *keeper) analyse(ctx context.Context, r *Result, record *forecast.Record, progress func(int, int)) (err error) {
	if k.fit != nil && k.fit.Snapshot != nil {
		a, strayed, err := forecast.Resume(ctx, record, k.fit.Snapshot)
		due := k.behind() && (strayed || k.fit.outgrownBy(r.History))
		k.fit.Snapshot = nil
		switch {
		case err == nil && (!due || k.refit == RefitNever):
			r.Analysis = a
			r.Fit = Fit{At: k.fit.At, UpTo: time.UnixMilli(k.fit.Basis.Last).UTC(), Behind: k.behind(), Due: due}
			return nil
		case k.refit == RefitNever:
			return ErrNotKept
		}
		k.fit = nil
	}
	r.Analysis, err = forecast.Analyse(ctx, record, progress)
	return err
}

// keepFit keeps a new analysis or, if the history allows none, that it has been tried.
func (k *keeper) keepFit(r *Result) {
	if !r.Fit.At.IsZero() {
		return
	}
	h := r.History
	if r.Fit.At = time.Now().UTC().Truncate(time.Second); len(h.Table.Times) > 0 {
		r.Fit.UpTo = h.Table.Time(h.Len() - 1)
	}
	if k.fit != nil {
		r.Fit.At = k.fit.At
	}
	if k.cache == nil || k.fit != nil {
		return
	}
	k.fit = &keptFit{Basis: k.basis(), At: r.Fit.At, Turns: turnsOf(h)}
	kept := *k.fit
	if r.Analysis != nil {
		var err error
		if kept.Snapshot, err = r.Analysis.Snapshot(); err != nil {
			return
		}
	}
	keep(k.cache, "fit "+k.now.Whole, &kept)
	k.markLatest()
}

// outlook answers a question that has no what-if.
func (k *keeper) outlook(r *Result) (*forecast.Outlook, error) {
	q, h := r.Question, r.History
	if k.cache == nil || q.Adjust != nil {
		return r.Analysis.Outlook(q)
	}
	asked := sha256.New()
	if q.Plan != nil {
		fmt.Fprintln(asked, q.Plan.Source)
		digestRows(asked, q.Plan, h.Exchanger.Columns(), q.Plan.Len())
	}
	q.Plan = nil
	e := h.Exchanger
	fmt.Fprintf(asked, "%#v %#v %#v %q %q", q, e.Limit, e.Costs, e.Text(), h.Table.Source)
	key := "outlook " + k.fit.Basis.Whole + string(asked.Sum(nil))
	if kept := recall[keptOutlook](k.cache, key); kept != nil && kept.Whole == k.now.Whole && k.refit != RefitAlways {
		return onClock(kept.Outlook, h), nil
	}
	o, err := r.Analysis.Outlook(r.Question)
	if err == nil {
		keep(k.cache, key, &keptOutlook{k.now.Whole, o})
	}
	return o, err
}

// onClock gives a kept outlook the one thing that it loses.
func onClock(o *forecast.Outlook, h *features.History) *forecast.Outlook {
	o.Clock, o.Ranking.Clock = h.Table.Clock(), h.Table.Clock()
	if o.Hydraulic != nil {
		o.Hydraulic.Clock = o.Clock
	}
	return o
}

func (k *keeper) modelKey(inputs []string, o models.Options) string {
	o.Progress = nil
	return fmt.Sprintf("model %s %q %#v", k.fit.Basis.Whole, inputs, o)
}

// model returns the kept one for some settings and the notes on its samples, or nil.
func (k *keeper) model(h *features.History, inputs []string, o models.Options) (*models.Model, []string) {
	if k.cache == nil || k.refit == RefitAlways {
		return nil, nil
	}
	kept := recall[keptModel](k.cache, k.modelKey(inputs, o))
	fits := kept != nil && (kept.Basis.Whole == k.now.Whole || k.behind() && kept.Basis.leadsTo(k.content))
	if !fits {
		return nil, nil
	}
	m, err := models.Resume(h, kept.Snapshot)
	if err != nil {
		return nil, nil
	}
	return m, kept.Notes
}

func (k *keeper) keepModel(m *models.Model, notes, inputs []string, o models.Options) {
	if k.cache == nil {
		return
	}
	if snapshot, err := m.Snapshot(); err == nil {
		keep(k.cache, k.modelKey(inputs, o), &keptModel{k.basis(), notes, snapshot})
	}
}
