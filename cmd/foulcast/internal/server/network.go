package server

import (
	"bytes"
	"cmp"
	"html/template"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/figures"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlreport"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/present"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models"
)

func (s *Server) networkRoutes() routes {
	n := &networks{Server: s, runs: map[string]*training{}}
	return routes{
		"GET /exchangers/{folder}/network":          n.page,
		"POST /exchangers/{folder}/network":         n.start,
		"POST /exchangers/{folder}/network/stop":    n.stop,
		"GET /exchangers/{folder}/network/progress": n.progress,
		"GET /exchangers/{folder}/network/model":    n.modelFile,
		"GET /exchangers/{folder}/network/report":   n.report,
	}
}

// A networkOption is a box to tick on the network's page.
type networkOption struct {
	Value, Label, Hint string
	Chosen             bool
}

const (
	usualSize = "10"
	autoSize  = "auto"
)

var networkSizes = []networkOption{
	{Value: "5", Label: "Small", Hint: "5 hidden units, for a short history"},
	{Value: usualSize, Label: "Usual", Hint: "10 hidden units"},
	{Value: "20", Label: "Large", Hint: "20 hidden units"},
	{Value: "8,10", Label: "Two layers", Hint: "8 and 10 hidden units"},
	{Value: autoSize, Label: "Let foulcast choose", Hint: "it tries several sizes, which takes longer"},
}

// sizeOf spells a network's size as the form does.
func sizeOf(n features.Network) string {
	if n.AutoHidden {
		return autoSize
	}
	var layers []string
	for _, units := range n.Hidden {
		layers = append(layers, strconv.Itoa(units))
	}
	return cmp.Or(strings.Join(layers, ","), usualSize)
}

func sizeOptions(chosen features.Network) []networkOption {
	size, options := sizeOf(chosen), slices.Clone(networkSizes)
	if i := slices.IndexFunc(options, func(o networkOption) bool { return o.Value == size }); i >= 0 {
		options[i].Chosen = true
		return options
	}
	return append(options, networkOption{Value: size, Label: "Your own", Hint: hiddenUnits(size), Chosen: true})
}

func hiddenUnits(size string) string { return strings.ReplaceAll(size, ",", " and ") + " hidden units" }

func inputOptions(e *features.Exchanger, chosen features.Network) (options []networkOption) {
	ticked := func(name string) bool { return slices.Contains(chosen.Inputs, name) }
	// The description may name an input by its tag.
	if inputs, err := e.Inputs(chosen.Inputs...); err == nil {
		ticked = func(name string) bool { return slices.Contains(inputNames(inputs), name) }
	}
	for _, in := range e.AllInputs() {
		label := present.InputName(in.Name)
		options = append(options, networkOption{Value: in.Name, Label: label, Chosen: ticked(in.Name)})
	}
	return options
}

func inputNames(inputs []features.Input) (names []string) {
	for _, in := range inputs {
		names = append(names, in.Name)
	}
	return names
}

// networkPage fills network.html.
type networkPage struct {
	Title, Root, Folder, Version string
	Units                        unitSwitch
	// Running is the training under way, or nil. News or Problem tell how the last one ended.
	Running       *progress
	News, Problem string
	Inputs, Sizes []networkOption
	// Scores is nil if there is no network, and Lacking then says why.
	Scores  *networkScores
	Lacking string
}

type networkScores struct {
	Layout, Method, Error string
	Table                 *htmlparts.Table
	Unseen                *htmlparts.Wide
	Figures               []template.HTML
}

func (n *networks) page(w http.ResponseWriter, r *http.Request) error {
	folder := r.PathValue("folder")
	run := n.tell(folder)
	content := networkPage{Title: folder, Root: rootOf(r), Folder: folder}
	if run.running() {
		content.Running = &progress{Folder: folder, Stage: stages["training"].words, Share: run.share}
		return n.sendPage(w, r, "network.html", content)
	}
	result, version, err := n.latest(r)
	if p, known := n.store.progress(folder); err != nil && known {
		return n.sendPage(w, r, "loading.html", waiting{Title: folder, Root: content.Root, progress: p})
	} else if err != nil {
		return err
	}
	e := result.History.Exchanger
	chosen := e.Network()
	if result == run.result || run.problem != "" {
		chosen = run.choice
	}
	content.Title, content.Version, content.News, content.Problem = e.Name, version, run.news, run.problem
	content.Units = n.switchOf(r, content.Root)
	content.Inputs, content.Sizes = inputOptions(e, chosen), sizeOptions(chosen)
	if result.Model == nil {
		content.Lacking = asSentence(result.Notes[len(result.Notes)-1])
	} else if content.Scores, err = scoresOf(result, n.pageUnits(r)); err != nil {
		return err
	}
	return n.sendPage(w, r, "network.html", content)
}

func scoresOf(r *plant.Result, units tabular.System) (*networkScores, error) {
	const width, height, wideHeight = 360, 230, 260
	e, trainings := r.History.Exchanger, r.Model.Trainings()
	units = units.Relative(e.NominalU())
	trained := trainings[len(trainings)-1]
	hidden := sizeOf(features.Network{Hidden: trained.Sizes[1 : len(trained.Sizes)-1]})
	scores := &networkScores{Layout: present.Count(trained.Sizes[0], "input") + ", and " + hiddenUnits(hidden)}
	var drawer htmlparts.Drawer
	if ranked := r.Model.Ranking(); ranked != nil {
		quantity := present.TargetQuantity(e)
		for _, score := range ranked.Scores {
			if score.Model == "ann" {
				scores.Error = units.Show(quantity, score.RMSE)
			}
		}
		plain := present.Rankings{Estimate: ranked, Quantity: quantity}.PlainEstimates()
		table := htmlparts.TableOf(plain, units, plain.Rows)
		scores.Method, scores.Table = ranked.Method, &table
		if r.History.Table.Times != nil {
			scores.Unseen = drawer.Wide(figures.Unseen(r.History, ranked, units), wideHeight)
		}
		scores.Figures = append(scores.Figures, drawer.SVG(leanedOn(ranked, quantity, units), width, height))
	}
	curve := figures.TrainingCurve(trained)
	curve.Title = "How its error fell in training"
	scores.Figures = append(scores.Figures, drawer.SVG(curve, width, height))
	return scores, drawer.Err
}

func leanedOn(r *models.Ranking, quantity tabular.Quantity, units tabular.System) figures.Figure {
	f := figures.Importances(r, figures.Target{Name: "Rf", Quantity: quantity, Units: units})
	for i, name := range f.Names {
		f.Names[i] = present.InputName(name)
	}
	f.Title, f.XLabel = "What it leans on", figures.Label("error added if it is shuffled", quantity, units)
	return f
}

func (n *networks) modelFile(w http.ResponseWriter, r *http.Request) error {
	result, _, err := n.latest(r)
	if err != nil {
		return err
	}
	if result.Model == nil {
		return refuse(http.StatusConflict, "%s", result.Notes[len(result.Notes)-1])
	}
	body, err := result.Model.Encode()
	return sendToSave(w, r.PathValue("folder")+"-model.json", "application/json", body, err)
}

func (n *networks) report(w http.ResponseWriter, r *http.Request) error {
	result, _, err := n.latest(r)
	if err != nil {
		return err
	}
	var page bytes.Buffer
	err = htmlreport.Write(&page, result, n.unitsOf(r), n.Version)
	return sendToSave(w, r.PathValue("folder")+"-report.html", "text/html; charset=utf-8", page.Bytes(), err)
}

func sendToSave(w http.ResponseWriter, name, contentType string, body []byte, err error) error {
	if err == nil {
		w.Header().Set("Content-Disposition", disposition(name))
	}
	return send(w, contentType, body, err)
}
