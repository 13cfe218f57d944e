package models_test

import (
	"context"
	"fmt"
	"log"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/models"
)

func homs() (*datasets.Table, *models.Samples) {
	table, err := datasets.Homs("fouling")
	if err != nil {
		log.Fatal(err)
	}
	samples, err := models.FromTable(table, models.Columns{Target: "f"})
	if err != nil {
		log.Fatal(err)
	}
	return table, samples
}

// The study prints an f of 0.0011 for its first reading.
func ExampleTrain() {
	table, samples := homs()
	model, err := models.Train(context.Background(), samples, models.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	predictions, err := model.Predict(table, 0.9)
	if err != nil {
		log.Fatal(err)
	}
	ann := predictions.Columns[0]
	fmt.Printf("%s %s %.4f\n", predictions.Status[0], ann.Name, ann.Values[0])
	// Output: ok ann 0.0011
}

func ExampleBenchmark() {
	_, samples := homs()
	ranking, err := models.Benchmark(context.Background(), samples, models.KFold, models.DefaultOptions())
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(ranking.Method)
	fmt.Println("last:", ranking.Scores[len(ranking.Scores)-1].Model)
	// Output:
	// 5 folds of shuffled rows
	// last: mean
}
