package htmlreport

import (
	_ "embed"
	"html/template"
	"io"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/htmlparts"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/preheat"
)

//go:embed train.html
var trainLayout string

var trainPage = template.Must(page.New("train report").Parse(trainLayout))

// WriteTrain writes the report on a train and its schedule. unitNotes are those of the units' own histories.
func WriteTrain(
	w io.Writer, p *features.Plant, a *preheat.Answer, unitNotes []string, units tabular.System, version string,
) error {
	units = units.OnPage()
	train, err := htmlparts.TrainOf(p, a.Losses, units).WithSchedule(a, units)
	if err != nil {
		return err
	}
	return trainPage.Execute(w, struct {
		htmlparts.Train
		Style     template.CSS
		Version   string
		UnitNotes []string
	}{train, template.CSS(htmlparts.Style), version, unitNotes})
}
