package forecast_test

import (
	"context"
	"fmt"
	"log"
	"time"

	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features"
	"github.com/foulcast/foulcast/models/forecast"
)

// Rf has grown by 1e-5 a day since 1 January. For an exchanger's export, use features.Derive and FromHistory.
func ExampleAnalyse() {
	table := &datasets.Table{Columns: []datasets.Column{{Name: "rf_m2k_w"}}}
	for day := range 40 {
		table.Times = append(table.Times, time.Date(2025, 1, 1+day, 12, 0, 0, 0, time.UTC).UnixMilli())
		table.Columns[0].Values = append(table.Columns[0].Values, 1e-5*float64(day))
	}
	record, err := forecast.FromTable(table, "")
	if err != nil {
		log.Fatal(err)
	}
	analysis, err := forecast.Analyse(context.Background(), record, nil)
	if err != nil {
		log.Fatal(err)
	}
	outlook, err := analysis.Outlook(forecast.Question{Limit: features.Limit{Rf: 9e-4}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(outlook.Verdict, outlook.Date.Format(time.DateOnly))
	// Output: reached 2025-04-01
}
