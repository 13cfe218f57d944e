package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/datasets"
)

func (a *app) demo() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "demo",
		Short: "Run the whole job on bundled data",
		Long: `Run the whole job on bundled data: the measured tables of the Homs refinery
study, a simulated export of a crude preheater, and a simulated preheat train.
Each step is shown as the command that you would type in the folder, where its
files stay.`,
		Example: "  foulcast demo\n  foulcast demo --out trial",
		Args:    cobra.NoArgs,
	}
	dir := cmd.Flags().String("out", "foulcast-demo", "`folder` for the inputs and results")
	cmd.RunE = func(*cobra.Command, []string) error {
		if err := writeDemoInputs(*dir); err != nil {
			return err
		}
		d := &demonstration{app: a, dir: *dir}
		return d.show()
	}
	return cmd
}

// A demonstration runs ordinary commands in a folder, and keeps their tables off the screen.
type demonstration struct {
	*app
	dir string
	// err is the first failure, after which no step runs.
	err error
}

func (d *demonstration) show() error {
	fmt.Fprintf(d.stdout, "Running in %s, on measured refinery tables, and a simulated preheater and train:\n", d.dir)
	homs := d.train("homs-fouling.csv --target f -o homs-model.json")
	d.step("derive simulated-history.csv -e exchanger.toml -o simulated-rf.csv")
	preheater := d.train("simulated-history.csv -e exchanger.toml -o model.json")
	d.step("predict simulated-history.csv -m model.json -o " + demoPredictions)
	answer := d.step("report simulated-history.csv -e exchanger.toml --plan simulated-plan.csv -o report.html")
	d.step("report " + demoTrain + " --days 360 -o " + demoTrainReport)
	if d.err != nil {
		return d.err
	}
	last, err := lastRow(d.path(demoPredictions))
	if err != nil {
		return err
	}
	rf := func(v float64) string { return tabular.SI.Show(tabular.Resistance, v) }

	w := d.stdout
	fmt.Fprint(w, "\nThe network beside the physics (errors are RMS, on readings left out of training):\n")
	fmt.Fprintf(w, "  Homs refinery, measured: the network is off by %s, and Kern's equation by %s.\n",
		rf(homsToSI*homs["ann"]), rf(homsToSI*homs["kern"]))
	fmt.Fprintf(w, "  Simulated preheater: the network is off the physics by %s.\n", rf(preheater["ann"]))
	fmt.Fprintf(w, "  Its last reading, which was trained on: Rf is %s by the network, %s by the physics.\n",
		rf(last["ann"]), rf(last["kern"]))

	fmt.Fprint(w, "\nWhen to clean the simulated preheater, going by the trend of its Rf:\n")
	for line := range strings.Lines(answer) {
		fmt.Fprint(w, "  ", line)
	}

	fmt.Fprintf(w, "\nOpen %s in a browser for the charts.\n", d.path("report.html"))
	fmt.Fprintf(w, "For the cleaning schedule of a simulated train of four, open %s\n", d.path(demoTrainReport))
	fmt.Fprintf(w, "For a dashboard of two simulated exchangers: foulcast serve %s\n", d.path("plant"))
	return nil
}

const (
	demoPredictions = "simulated-predictions.csv"
	demoTrainReport = "train-report.html"
)

func (d *demonstration) path(name string) string { return filepath.Join(d.dir, name) }

// step shows a command, runs it with the further flags, and returns what it printed.
func (d *demonstration) step(command string, flags ...string) string {
	if d.err != nil {
		return ""
	}
	fmt.Fprintf(d.stdout, "  foulcast %s\n", command)
	args := strings.Fields(command)
	for i, arg := range args {
		if filepath.Ext(arg) != "" || arg == demoTrain {
			args[i] = d.path(arg)
		}
	}
	var printed, said bytes.Buffer
	if run(d.ctx, append(args, flags...), nil, &printed, &said) != 0 {
		d.err = errors.New("the demo stopped at that step")
		if d.ctx.Err() == nil {
			fmt.Fprint(d.stderr, &said)
		}
	}
	return printed.String()
}

// train runs that command, and returns each model's RMSE on unseen rows.
func (d *demonstration) train(arguments string) map[string]float64 {
	printed := d.step("train "+arguments, "--format", "json")
	var scores []struct {
		Model string
		RMSE  float64
	}
	if d.err == nil {
		d.err = json.Unmarshal([]byte(printed), &scores)
	}
	rmse := map[string]float64{}
	for _, s := range scores {
		rmse[s.Model] = s.RMSE
	}
	return rmse
}

// lastRow returns the last numbers of a file, by column.
func lastRow(path string) (map[string]float64, error) {
	t, err := datasets.Read([]string{path}, datasets.Options{})
	if err != nil {
		return nil, err
	}
	row := map[string]float64{}
	for _, c := range t.Columns {
		if n := len(c.Values); n > 0 {
			row[c.Name] = c.Values[n-1]
		}
	}
	return row, nil
}
