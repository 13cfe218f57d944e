package planner

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
)

const (
	// Where fouling follows the inlets, the table is rebuilt around the search's answer and searched again, less hard.
	mostRefreshes = 3
	refreshEffort = 0.2
	// It is rebuilt up to this often while no schedule meets the constraints, before they are said to conflict.
	mostRescues = 10
	// A unit that passed its limit only in the closed loop is held this much further below it, as a share.
	marginStep = 0.01
	// So many of a search's answers are run in the closed loop.
	answersRun = 2

	// Shares of the progress.
	searchStarts  = 0.05
	refreshStarts = 0.8
	polishStarts  = 0.9
)

// Optimise searches for the cheapest schedule. Its error is a *Conflict where the constraints cannot all hold.
//
// The search works on a table of each unit's fouling at held inlets, in which a move costs microseconds.
// A schedule becomes the best only by its cost in the closed loop.
func (p *Problem) Optimise(ctx context.Context, options Options) (*Plan, error) {
	c, err := p.newCoster()
	if err != nil {
		return nil, err
	}
	never, err := c.run(nil)
	if err != nil {
		return nil, err
	}
	o := &optimiser{coster: c, grid: c.newGrid(), best: never, latest: never}
	o.seeds = rand.New(rand.NewPCG(options.Seed, 0))
	o.margins, o.progress.tell = make([]float64, len(p.Units)), options.Progress
	t, err := o.explore(ctx)
	if err != nil {
		return nil, err
	}
	plan := &Plan{Never: never.Outcome}
	fixed, interval, err := t.bestFixed(ctx)
	if err != nil {
		return nil, err
	}
	if fixed != nil {
		plan.Fixed, plan.Interval = fixed.Outcome, interval
		o.consider(t, fixed)
	}
	if err := o.polish(ctx, t); err != nil {
		return nil, err
	}
	if len(o.best.Breaches) > 0 {
		return nil, t.conflict(o.best.Breaches)
	}
	o.progress.reach(1)
	plan.Best = o.best.Outcome
	return plan, nil
}

type optimiser struct {
	*coster
	grid     *grid
	seeds    *rand.Rand
	margins  []float64 // by unit
	best     *run
	latest   *run // of the last search's answer
	tried    []*attempt
	feedback bool // the units' courses may depend on the schedule
	progress progress
}

// attempt is a schedule that has been run in the closed loop, and its score.
type attempt struct {
	found
	polished bool // all its neighbours have been run too
}

// explore searches, and returns the last table that it used.
func (o *optimiser) explore(ctx context.Context) (*table, error) {
	rough, err := o.tabulate(ctx, o.grid, o.latest, o.margins)
	if err != nil {
		return nil, err
	}
	o.consider(rough, o.latest)
	d := rough.newDraft(make(schedule, len(o.Units)))
	d.descend(o.removable())
	if o.latest, err = o.try(ctx, rough, []found{{plan: d.plan}}); err != nil {
		return nil, err
	}
	t, err := o.tabulate(ctx, o.grid, o.latest, o.margins)
	if err != nil {
		return nil, err
	}
	// Equal tables prove nothing if the descent cleaned nothing, since both were then built around one run.
	o.feedback = len(o.latest.Cleanings) == 0 || !t.sameAs(rough)
	if err := o.search(ctx, t, 1, searchStarts, refreshStarts); err != nil {
		return nil, err
	}
	if !o.feedback {
		return t, nil
	}
	const each = (polishStarts - refreshStarts) / mostRefreshes
	for refresh := 0; refresh < mostRefreshes || refresh < mostRescues && len(o.best.Breaches) > 0; refresh++ {
		before := o.best
		if refresh > 0 {
			o.tighten()
		}
		if t, err = o.tabulate(ctx, o.grid, o.latest, o.margins); err != nil {
			return nil, err
		}
		from := min(polishStarts, refreshStarts+each*float64(refresh))
		if err := o.search(ctx, t, refreshEffort, from, min(polishStarts, from+each)); err != nil {
			return nil, err
		}
		if o.best == before && len(o.latest.Breaches) == 0 {
			break
		}
	}
	return t, nil
}

// search starts from the latest schedule, and moves the progress from one share to another.
func (o *optimiser) search(ctx context.Context, t *table, effort, from, to float64) error {
	stake := math.Abs(o.latest.FuelCost) + o.latest.CleaningCost
	s := search{t, stake / float64(max(len(o.latest.Cleanings), len(o.Units))), effort, o.seeds.Uint64()}
	o.progress.reach(from)
	tick := func() { o.progress.add((to - from) / (chains * rounds)) }
	answers, err := s.from(ctx, o.schedule(o.latest.Cleanings), tick)
	if err == nil {
		o.latest, err = o.try(ctx, t, answers[:min(len(answers), answersRun)])
	}
	return err
}

// tighten lowers the limits that the latest schedule broke. Margins that crowd the units out are given up.
func (o *optimiser) tighten() {
	if slices.ContainsFunc(o.latest.Breaches, func(b Breach) bool { return b.Cause == TooManyOut }) {
		clear(o.margins)
		return
	}
	for u := range o.margins {
		passed := func(b Breach) bool { return b.Cause == OverLimit && b.Units[0] == u }
		if slices.ContainsFunc(o.latest.Breaches, passed) {
			o.margins[u] += marginStep
		}
	}
}

// try runs schedules in the closed loop, keeps the best so far, and returns the first one's run.
func (o *optimiser) try(ctx context.Context, t *table, plans []found) (*run, error) {
	runs := make([]*run, len(plans))
	err := inParallel(ctx, len(plans), func(i int) (err error) {
		runs[i], err = o.run(o.cleanings(plans[i].plan))
		return err
	})
	if err != nil {
		return nil, err
	}
	for _, r := range runs {
		o.consider(t, r)
	}
	return runs[0], nil
}

func (o *optimiser) consider(t *table, r *run) {
	score := t.score(r)
	o.tried = append(o.tried, &attempt{found: found{o.schedule(r.Cleanings), score}})
	if cheaper(score, t.score(o.best)) {
		o.best = r
	}
}

// score ranks by the constraints first, then by how long overdue units wait, and then by money.
func (t *table) score(r *run) float64 {
	return r.Total() + t.strainPrice*r.strain + t.waitPrice*r.waiting
}

// progress reports a share that never falls, one call at a time.
type progress struct {
	mutex sync.Mutex
	done  float64
	tell  func(done float64)
}

func (p *progress) reach(done float64) { p.add(max(0, done-p.done)) }

func (p *progress) add(part float64) {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	p.done = min(1, p.done+part)
	if p.tell != nil {
		p.tell(p.done)
	}
}
