package datasets_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets"
)

// samples writes a long file from "tag clock value" triples.
func samples(list string) string {
	text := "tag,time,value\n"
	for sample := range strings.SplitSeq(list, ", ") {
		f := strings.Fields(sample)
		text += fmt.Sprintf("%s,2024-01-01 %s,%s\n", f[0], f[1], f[2])
	}
	return text
}

func TestAlignment(t *testing.T) {
	const dense = "A 1:00 1, A 2:00 2, A 3:00 3, A 4:00 4, "
	rows := func(b ...string) string {
		return fmt.Sprintf("A,B | 240101T01:00 1 %s | 240101T02:00 2 %s | 240101T03:00 3 %s | 240101T04:00 4 %s", b[0], b[1], b[2], b[3])
	}
	checkAll(t, []example{
		{name: "between", content: samples(dense + "B 0:30 0, B 2:30 20, B 4:30 60"), want: rows("5", "15", "30", "50"), note: "aligned"},
		{name: "bad value", content: samples(dense + "B 0:30 0, B 2:30 20, B 4:30 Bad"), want: rows("5", "15", "_", "_"), note: "aligned"},
		{name: "long gap", content: samples(dense + "B 0:30 0, B 1:30 10, B 4:30 60"), opts: datasets.Options{MaxGap: 2 * time.Hour}, want: rows("5", "_", "_", "_"), note: "aligned"},
		{name: "moments apart", content: samples(dense + "B 1:00:01 7, B 2:00:01 7, B 3:00:01 7, B 4:00:01 7"), want: rows("7", "7", "7", "7"), note: "aligned"},
		{name: "unwanted tag", content: samples(dense + "B 1:00 1, B 2:00 1, B 3:00 1, B 4:00 1, C 1:10 0, C 1:20 0, C 1:30 0, C 1:40 0, C 1:50 0"),
			opts: datasets.Options{Tags: []string{"A", "B"}}, want: rows("1", "1", "1", "1")},
		{name: "weighed by time", content: samples("A 1:00 10, A 1:45 50, A 2:00 Bad, A 2:30 7, A 3:00 1"), opts: datasets.Options{Resample: time.Hour},
			want: "A | 240101T01:00 20 | 240101T02:00 7 | 240101T03:00 1"},
		{name: "sparse sheet", content: "time,A,B\n2024-01-01 0:30,,0\n2024-01-01 1:00,1,\n2024-01-01 2:00,2,\n2024-01-01 2:30,,20\n2024-01-01 3:00,3,\n2024-01-01 3:30,,40\n2024-01-01 4:00,4,\n",
			want: rows("5", "15", "30", "_"), note: "aligned"},
		{name: "pairs by name", content: "A Value,B Time,Remark,A Time,B Value\n1,2024-01-01,x,2024-01-01,2\n", want: "A,B | 240101T00:00 1 2", note: `["Remark"] have no time`},
		{name: "pairs with spacers", content: "A,,,B,\nTime,Value,,Time,Value\n2024-01-01 1:00,1,,2024-01-01 1:00,10\n2024-01-01 2:00,2,,2024-01-01 4:00,40\n2024-01-01 3:00,3,,,\n2024-01-01 4:00,4\n",
			want: rows("10", "20", "30", "40"), note: "aligned"},
	})
}

func TestSeveralFiles(t *testing.T) {
	for _, c := range []struct {
		example
		second string
	}{
		{example{name: "overlap", content: "time,A\n2024-01-02,Bad\n2024-01-03,3\n", want: "A | 240101T00:00 1 | 240102T00:00 2 | 240103T00:00 3", note: "overlap"}, "time,A\n2024-01-01,1\n2024-01-02,2\n"},
		{example{name: "conflict", content: "time,A\n2024-01-01,1\n", want: "A | 240101T00:00 1", note: `conflict: "A" at 2024-01-01 00:00:00 UTC is 1 in`}, "time,A\n2024-01-01,2\n"},
		{example{name: "a tag each", content: "time,value\n2024-01-01,1\n", want: "one,two | 240101T00:00 1 2"}, "time;value\n1704067200;2\n"},
		{example{name: "stacked", content: "a,b\n1,2\n", want: "a,b | 1 2 | 3 4"}, "b,a\n4,3\n"},
		{example{name: "joined", content: "a,b\n1,2\n", want: "a,b,c | 1 2 3"}, "b,c\n2,3\n"},
	} {
		t.Run(c.name, func(t *testing.T) {
			table, err := datasets.Read(files(t, "one.csv", c.content, "two.csv.gz", packed(c.second)), c.opts)
			if err != nil {
				t.Fatal(err)
			}
			c.check(t, table)
		})
	}
	for want, second := range map[string]string{"in one unit": "time,A [degF]\n2024-01-02,1\n", "only one of them has dates": "A\n1\n"} {
		if _, err := datasets.Read(files(t, "one.csv", "time,A [degC]\n2024-01-01,1\n", "two.csv", second), datasets.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("want %q, got %v", want, err)
		}
	}
}

func TestMisalignedTagsCannotFillMemory(t *testing.T) {
	var b strings.Builder
	b.WriteString("tag,time,value\n")
	for i := range 5000 {
		fmt.Fprintf(&b, "T%d,%d,1\n", i, 1_700_000_000+3600*i)
	}
	if _, err := datasets.ReadFrom(strings.NewReader(b.String()), "x.csv", datasets.Options{}); err == nil || !strings.Contains(err.Error(), "nearly all of them empty") {
		t.Errorf("got %v", err)
	}
}

func TestTimeline(t *testing.T) {
	for _, e := range []example{
		{name: "bare", content: "time,value\n1.5,2\n0,1\n", want: "value | 0s 1 | 1h30m0s 2", note: "--time-unit"},
		{name: "unit", content: "a,Elapsed (min)\n1,30\n", want: "a | 30m0s 1"},
		{name: "own output", content: "elapsed_s,status,rf\n60,ok,1\n", want: "status,rf | 1m0s 'ok' 1"},
		{name: "clock", content: "time,a\n26:30:00,1\n", want: "a | 26h30m0s 1"},
		{name: "told", content: "age,a\n2,1\n", opts: datasets.Options{TimeColumn: "age", TimeUnit: "d"}, want: "a | 48h0m0s 1"},
		{name: "resampled", content: "hours,a\n0,1\n1,3\n2,5\n", opts: datasets.Options{Resample: 2 * time.Hour}, want: "a | 0s 2 | 2h0m0s 5"},
		{name: "long", content: "tag,hours,value\nA,1,2\nB,1,3\n", want: "A,B | 1h0m0s 2 3"},
		{name: "none", content: "residence time,T\n1,2\n", want: "residence time,T | 1 2"},
	} {
		t.Run(e.name, func(t *testing.T) {
			table, err := read(t, e.content, e.opts).Timeline(e.opts)
			if err != nil {
				t.Fatal(err)
			}
			e.check(t, table)
		})
	}
}
