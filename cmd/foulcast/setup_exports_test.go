package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
)

// The simulated exports here have the forms of the reference data, for the tests that add an exchanger.

var exportStart = time.Date(2023, 1, 1, 0, 0, 0, 0, time.UTC)

func simulatedCooler(t *testing.T) []string { return []string{coolerExport(t, 440, 6*time.Hour)} }

// coolerExport is a counter-current oil cooler that is cleaned every 120 days, with no units in its header.
func coolerExport(t *testing.T, days float64, interval time.Duration) string {
	const area, cleanU, oilCp, waterCp, cycle = 221.2, 600, 2140, 4180, 120
	noise := rand.New(rand.NewPCG(1, 2)).NormFloat64
	var b strings.Builder
	const daysBetweenMoves = 4
	var moves [3]float64
	b.WriteString("Timestamp,TI-101.PV,TI-102.PV,FI-101.PV,TI-103.PV,TI-104.PV,FI-102.PV\n")
	for at := time.Duration(0); at.Hours() < 24*days; at += interval {
		day := at.Hours() / 24
		if math.Mod(day, daysBetweenMoves) == 0 {
			for i := range moves {
				moves[i] = 0.8*moves[i] + 0.6*noise()
			}
		}
		hotIn, coldIn := 98+3*moves[0], 24+5*math.Sin(day/58)
		oil, water := 200+15*moves[1], 235+15*moves[2]
		age := math.Mod(day, cycle)
		u := 1 / (1.0/cleanU + 8e-6*age)
		hot, cold := oil/3.6*oilCp, water/3.6*waterCp
		e := math.Exp(-u * area / hot * (1 - hot/cold))
		duty := (1 - e) / (1 - e*hot/cold) * hot * (hotIn - coldIn)
		if age > cycle-2 {
			oil, water, duty = 0, 0, 0
		}
		fmt.Fprintf(&b, "%s,%.2f,%.2f,%.2f,%.2f,%.2f,%.2f\n", exportStart.Add(at).Format(time.DateTime),
			hotIn+0.1*noise(), hotIn-duty/hot+0.1*noise(), oil*(1+0.005*noise()),
			coldIn+0.1*noise(), coldIn+duty/cold+0.1*noise(), water*(1+0.005*noise()))
	}
	return tempFile(t, "simulated-cooler.csv", b.String())
}

// simulatedKettle is a workbook of daily readings in Kern's notation, with the properties as columns.
func simulatedKettle(t *testing.T) []string {
	const area, cleanU, days, heatToBoil = 223.5, 400, 200, 2e6
	noise := rand.New(rand.NewPCG(3, 4)).NormFloat64
	book := excelize.NewFile()
	rows := [][]any{{"DATE", "T1", "T2", "Q1", "Cp1", "Ro1", "t1", "t2", "Q2"}}
	for day := range days {
		in, boiling, flow := 348+3*noise(), 246+0.3*noise(), 65+4*noise()
		cp, density := 2414+5*noise(), 869+noise()
		u := 1 / (1.0/cleanU + 3e-6*float64(day))
		out := boiling + (in-boiling)*math.Exp(-u*area/(flow/3600*density*cp))
		feed := flow * cp * (in - out) / heatToBoil
		rows = append(rows, []any{
			exportStart.AddDate(0, 0, day), in, out + 0.1*noise(), flow, cp, density, 180 + 2*noise(), boiling, feed,
		})
	}
	for i, row := range rows {
		if err := book.SetSheetRow("Sheet1", fmt.Sprint("A", i+1), &row); err != nil {
			t.Fatal(err)
		}
	}
	path := filepath.Join(t.TempDir(), "simulated-kettle.xlsx")
	if err := book.SaveAs(path); err != nil {
		t.Fatal(err)
	}
	return []string{path}
}

// simulatedStation is an export of many coded tags and their list. Its condenser has no flow meter, and stays clean.
func simulatedStation(t *testing.T) []string {
	const others, hours, transferUnits = 40, 60 * 24, 1.1
	noise := rand.New(rand.NewPCG(5, 6)).NormFloat64
	var export, list strings.Builder
	export.WriteString("time,C19,CW213A,CW216A")
	list.WriteString("C19,MAIN CONDENSER TEMPERATURE,DEG F\nCW213A,MAIN COND WATER IN TEMP,DEG F\n" +
		"CW216A,MAIN COND WATER OUT TEMP,DEG F\n")
	for i := range others {
		fmt.Fprintf(&export, ",B%d", 100+i)
		fmt.Fprintf(&list, "B%d,BOILER TUBE %d METAL TEMP,DEG F\n", 100+i, i+1)
	}
	for hour := range hours {
		in, rise := 60+5*math.Sin(float64(hour)/200), 18+4*math.Sin(float64(hour)*math.Pi/12)
		steam := in + rise/(1-math.Exp(-transferUnits))
		at := exportStart.Add(time.Duration(hour) * time.Hour)
		fmt.Fprintf(&export, "\n%s,%.2f,%.2f,%.2f", at.Format(time.DateTime),
			steam+0.1*noise(), in+0.1*noise(), in+rise+0.1*noise())
		for i := range others {
			fmt.Fprintf(&export, ",%.1f", 600+5*float64(i)+rise+noise())
		}
	}
	return []string{tempFile(t, "simulated-station.csv", export.String()+"\n"), tempFile(t, "tags.csv", list.String())}
}
