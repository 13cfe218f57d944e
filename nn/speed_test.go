package nn

import (
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"testing"
)

// simulatedRows draws 8 inputs a row, and a smooth, noisy function of them.
func simulatedRows(rows int) Data {
	rng := rand.New(rand.NewPCG(1, 2))
	d := Data{X: make([]float64, 8*rows), Y: make([]float64, rows)}
	for i := range d.X {
		d.X[i] = 2*rng.Float64() - 1
	}
	for r := range d.Y {
		x := d.X[8*r:]
		d.Y[r] = 0.5*math.Sin(2*x[0]+x[1]) + 0.3*x[2]*x[3] + 0.2*x[4]*x[4] + 0.1*(x[5]-x[6]*x[7]) + 0.02*rng.NormFloat64()
	}
	return d
}

// benchmarkEpochs reports the time of an epoch, with the start of training shared among them.
func benchmarkEpochs(b *testing.B, data Data, cfg Config) (report Report) {
	for b.Loop() {
		var err error
		if _, report, err = Train(b.Context(), data, cfg); err != nil {
			b.Fatal(err)
		}
	}
	b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(b.N*report.Epochs), "ms/epoch")
	return report
}

func BenchmarkTrain(b *testing.B) {
	for _, c := range []struct{ rows, units int }{{44, 2}, {44, 10}, {200, 17}, {10_000, 60}, {100_000, 10}} {
		for _, trainer := range []Trainer{LM, Bayes} {
			b.Run(fmt.Sprintf("%s/rows=%d/units=%d", trainer, c.rows, c.units), func(b *testing.B) {
				benchmarkEpochs(b, simulatedRows(c.rows), Config{Hidden: []int{c.units}, Trainer: trainer, Epochs: 10})
			})
		}
	}
}

func BenchmarkPredict(b *testing.B) {
	net := newNetwork([]int{8, 10, 1}, rand.New(rand.NewPCG(1, 0)))
	for _, rows := range []int{1, 44, 100_000} {
		b.Run(fmt.Sprint("rows=", rows), func(b *testing.B) {
			x := simulatedRows(rows).X
			for b.Loop() {
				net.Predict(x)
			}
		})
	}
}

// BenchmarkCompare is the Go side of benchmarks/compare.py. It leaves the
// inputs, targets and first weights in a file, for the other side to start from.
func BenchmarkCompare(b *testing.B) {
	path := os.Getenv("COMPARE_FILE")
	if path == "" {
		b.Skip("run by benchmarks/compare.py")
	}
	var rows, units, epochs int
	if _, err := fmt.Sscan(os.Getenv("COMPARE_PROBLEM"), &rows, &units, &epochs); err != nil {
		b.Fatalf("COMPARE_PROBLEM must give rows, units and epochs: %v", err)
	}
	data, cfg := simulatedRows(rows), Config{Hidden: []int{units}, Trainer: LM, Epochs: epochs}
	net := newNetwork(cfg.sizes(8), rand.New(rand.NewPCG(cfg.Seed, 0)))
	var file []byte
	for _, v := range [][]float64{data.X, data.Y, net.Weights} {
		var err error
		if file, err = binary.Append(file, binary.LittleEndian, v); err != nil {
			b.Fatal(err)
		}
	}
	if err := os.WriteFile(path, file, 0o600); err != nil {
		b.Fatal(err)
	}
	b.Run("train", func(b *testing.B) {
		b.ReportMetric(benchmarkEpochs(b, data, cfg).MSE*1e6, "micro-mse")
	})
	b.Run("predict", func(b *testing.B) {
		for b.Loop() {
			net.Predict(data.X)
		}
	})
}
