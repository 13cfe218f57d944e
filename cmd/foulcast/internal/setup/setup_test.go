package setup

import (
	"bytes"
	"fmt"
	"io/fs"
	"mime/multipart"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/plant"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
	"github.com/foulcast/foulcast/cmd/foulcast/internal/tomledit"
	"github.com/foulcast/foulcast/datasets"
	"github.com/foulcast/foulcast/features/simulated"
)

func check(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// export gives 10 kg/s × 2 kJ/kgK × 40 K on the hot side, and 10 kg/s × 4 kJ/kgK × 20 K on the cold.
const export = `time,hot in (degC),hot out (degC),hot flow (t/h),cold in (degC),cold out (degC),cold flow (t/h)
2024-01-15 00:00,120,80,36,20,40,36
2024-01-15 01:00,121,81,36,21,41,36
2024-01-15 02:00,122,82,36,22,42,36
`

const described = `# Checked against the P&ID.
name = "cooler"   # as on the nameplate

[hot]
side = "shell"
inlet = { column = "hot in", sigma = "0.3 K" }  # new in 2023
outlet = { column = "hot out", unit = "degC" }
flow = { column = "hot flow", unit = "t/h" }
cp = { unit = "kJ/kgK", degC = [30, 130], values = [2, 2] }
viscosity = "1 cP"

[cold]
side = "tube"
inlet = { column = "cold in", unit = "degC" }
outlet = { column = "cold out", unit = "degC" }
flow = { column = "cold flow", unit = "t/h" }
cp = "4 kJ/kgK"

[geometry]
area = "50 m2"
u_clean = "400W/m2K"

[screening]
spike_sigmas = 6
`

// begin also returns the folder in which uploads are staged.
func begin(tb testing.TB) (s *Session, temporary string) {
	dir, temporary := tb.TempDir(), tb.TempDir()
	tb.Setenv("TMPDIR", temporary)
	tb.Setenv("TMP", temporary)
	s = New(dir, datasets.Options{})
	tb.Cleanup(s.Close)
	return s, temporary
}

func reopen(t *testing.T, description string) (s *Session, path string) {
	dir := t.TempDir()
	path = filepath.Join(dir, "E-1", descriptionName)
	check(t, os.Mkdir(filepath.Dir(path), 0o755))
	check(t, os.WriteFile(path, []byte(description), 0o644))
	check(t, os.WriteFile(filepath.Join(dir, "E-1", "history.csv"), []byte(export), 0o644))
	folders, err := plant.Scan(dir)
	check(t, err)
	s, err = Open(dir, folders[0], datasets.Options{})
	check(t, err)
	t.Cleanup(s.Close)
	return s, path
}

// upload sends files as names and contents in turn, and loses the last bytes of the request.
func upload(tb testing.TB, s *Session, lost int, files ...string) *Problem {
	var body bytes.Buffer
	w := multipart.NewWriter(&body)
	for file := range slices.Chunk(files, 2) {
		part, err := w.CreateFormFile("exports", file[0])
		check(tb, err)
		_, err = part.Write([]byte(file[1]))
		check(tb, err)
	}
	check(tb, w.Close())
	body.Truncate(body.Len() - lost)
	return s.Upload(multipart.NewReader(&body, w.Boundary()))
}

func mustUpload(tb testing.TB, s *Session, files ...string) View {
	tb.Helper()
	if p := upload(tb, s, 0, files...); p != nil {
		tb.Fatal(p)
	}
	return s.Refresh(nil)
}

// posted is what a browser sends for a view, with some controls changed: names and values in turn.
func posted(v View, changes ...string) url.Values {
	form := url.Values{}
	for key, c := range v.Controls {
		form.Set(key, c.Value)
		form.Set(key+":source", c.Source)
		if form.Set(key+":unit", c.Unit); c.Units != nil && c.Unit == "" && c.Source == "" {
			form.Set(key+":unit", c.Units[0].Value)
		}
	}
	for change := range slices.Chunk(changes, 2) {
		form.Set(change[0], change[1])
	}
	return form
}

// filesIn leaves out the record of earlier versions.
func filesIn(tb testing.TB, dir string) (names []string) {
	check(tb, fs.WalkDir(os.DirFS(dir), ".", func(path string, d fs.DirEntry, err error) error {
		if err == nil && !d.IsDir() && !strings.Contains(path, tomledit.EarlierFolder) {
			names = append(names, path)
		}
		return err
	}))
	return names
}

func read(t *testing.T, path string) string {
	raw, err := os.ReadFile(path)
	check(t, err)
	return string(raw)
}

func TestNamesStayInThePlant(t *testing.T) {
	for given, want := range map[string]string{
		"../../E-1": "E-1", `C:\Windows`: "C--Windows", "E-101 A/B": "E-101 A-B", "..": "", ".hidden": "hidden",
		"E-1. .": "E-1", "nul": "_nul", "COM1.old": "_COM1.old", "condenser": "condenser", "a\x00b": "a-b",
		strings.Repeat("é", 200): strings.Repeat("é", 50),
	} {
		if got := safeName(given); got != want {
			t.Errorf("the folder for %q is %q, want %q", given, got, want)
		}
	}
	for given, want := range map[string]string{
		`..\..\a.csv`: "a.csv", "plan.csv": "export-plan.csv", "Notes.2024.txt": "export-Notes.2024.txt",
		"~$a.xlsx": "export-~$a.xlsx", ".csv": "export-.csv", "aux.csv": "_aux.csv", "a.csv. ": "a.csv",
		"exchanger.toml": "exchanger.toml.txt", "run.lvm": "run.lvm.txt", "HISTORY.csv.gz": "HISTORY (2).csv.gz",
		"..": "export-.txt",
	} {
		if got := exportName(given, []string{"history.csv.gz"}); got != want {
			t.Errorf("the export %q is kept as %q, want %q", given, got, want)
		}
	}
}

func TestAFailedUploadLeavesNothing(t *testing.T) {
	s, temporary := begin(t)
	s.MostBytes = int64(3 * len(export) / 2)
	for want, send := range map[string]func() *Problem{
		"too large":      func() *Problem { return upload(t, s, 0, "a.csv", export, "b.csv", export) },
		"unexpected EOF": func() *Problem { return upload(t, s, 100, "a.csv", export) },
		"b.csv":          func() *Problem { return upload(t, s, 0, "a.csv", export, "b.csv", "") },
		"prices.csv":     func() *Problem { return upload(t, s, 0, "prices.csv", "item,price\neggs,3\nmilk,1\n") },
	} {
		p := send()
		if p == nil || !strings.Contains(strings.ToLower(p.Text), strings.ToLower(want)) ||
			strings.Contains(p.Text, temporary) || strings.Contains(p.Text, "--") {
			t.Errorf("got %v, want plain words with %q", p, want)
		}
		if left := namesIn(temporary); left != nil {
			t.Errorf("%s leaves %v", want, left)
		}
	}
	mustUpload(t, s, "a.csv", export)
	if s.Close(); namesIn(temporary) != nil || namesIn(s.dir) != nil {
		t.Error("closing the form leaves files")
	}
}

func TestSavingOverwritesNothing(t *testing.T) {
	s, _ := begin(t)
	check(t, os.Mkdir(filepath.Join(s.dir, "e-1"), 0o755))
	v := mustUpload(t, s, "plan.csv", export)
	for _, name := range []string{"E-1", "e-1.", "../E-1", "..", "plant.toml"} {
		if _, p := s.Save(posted(v, "name", name)); p == nil || p.Key != "name" {
			t.Errorf("the name %q gives %v", name, p)
		}
	}
	if folder, p := s.Save(posted(v, "name", "../E-2")); p != nil || folder != "E-2" {
		t.Fatalf("got %q, %v", folder, p)
	}
	if got := filesIn(t, s.dir); !slices.Equal(got, []string{"E-2/exchanger.toml", "E-2/export-plan.csv"}) {
		t.Errorf("the plant has %q", got)
	}
}

func TestQuestionsAreAskedAndTheAnswersSaved(t *testing.T) {
	autumn := strings.NewReplacer("2024-01-15 00:00", "2024-10-27 02:00", "2024-01-15 01:00", "2024-10-27 02:30",
		"2024-01-15 02:00", "2024-10-27 02:00").Replace(export) + "2024-10-27 02:30,123,83,36,23,43,36\n"
	for _, c := range []struct{ key, answer, file, saved string }{
		{"reading.date_order", "mdy", strings.ReplaceAll(export, "2024-01-15", "03/04/2024"), `date_order = "mdy"`},
		{
			"reading.decimal", "comma", strings.NewReplacer(",36", "\t36,125", ",", "\t").Replace(export),
			`decimal = "comma"`,
		},
		{"timezone", "UTC", autumn, `timezone = "UTC"`},
	} {
		s, _ := begin(t)
		v := mustUpload(t, s, "a.csv", c.file)
		q := v.Question
		if q == nil || q.Key != c.key || q.Ask == "" || strings.Contains(q.Why, "--") ||
			!slices.ContainsFunc(q.Choices, func(offered Choice) bool { return offered.Value == c.answer }) {
			t.Errorf("%s: the question is %+v", c.key, q)
			continue
		}
		v = s.Refresh(posted(v, c.key, c.answer))
		if _, p := s.Save(posted(v)); p != nil {
			t.Errorf("%s: %v", c.key, p)
		} else if text := read(t, filepath.Join(s.dir, "a", descriptionName)); !strings.Contains(text, c.saved) {
			t.Errorf("%s is not in\n%s", c.saved, text)
		}
	}
}

func TestASheetCanBeChosen(t *testing.T) {
	book := excelize.NewFile()
	for _, sheet := range []string{"Sheet1", "E-2"} {
		_, err := book.NewSheet(sheet)
		check(t, err)
		for i, row := range [][]any{{"time", "TI " + sheet}, {"2024-01-15 00:00", 1}, {"2024-01-15 01:00", 2}} {
			check(t, book.SetSheetRow(sheet, fmt.Sprint("A", i+1), &row))
		}
	}
	content, err := book.WriteToBuffer()
	check(t, err)
	s, _ := begin(t)
	v := mustUpload(t, s, "a.xlsx", content.String())
	v = s.Refresh(posted(v, sheetKey, v.Controls[sheetKey].Choices[2].Value))
	if len(v.Tags) != 1 || v.Tags[0].Name != "TI E-2" {
		t.Errorf("the tags are %+v", v.Tags)
	}
}

func TestSettingsKeepWhatWasNotChanged(t *testing.T) {
	for _, c := range []struct{ changes, replaced []string }{
		{},
		{[]string{"name", `E "1"`}, []string{`"cooler"`, `"E \"1\""`}},
		{[]string{"hot.inlet:unit", "degC"}, []string{`"0.3 K" }`, `"0.3 K", unit = "degC" }`}},
		{[]string{"hot.side", "tube"}, []string{`"shell"`, `"tube"`, `"tube"`, `"shell"`}},
		{[]string{"geometry.u_clean", ""}, []string{"u_clean = \"400W/m2K\"\n", ""}},
		{
			[]string{"cold.flow:source", constant, "cold.flow", "10", "cold.flow:unit", "kg/s"},
			[]string{`{ column = "cold flow", unit = "t/h" }`, `"10 kg/s"`},
		},
	} {
		s, path := reopen(t, described)
		if _, p := s.Save(posted(s.Refresh(nil), c.changes...)); p != nil {
			t.Errorf("%q: %v", c.changes, p)
		} else if got := read(t, path); got != strings.NewReplacer(c.replaced...).Replace(described) {
			t.Errorf("%q gives\n%s", c.changes, got)
		}
	}
}

func TestAStreamThatNowCondensesLosesItsFlow(t *testing.T) {
	s, path := reopen(t, described)
	_, p := s.Save(posted(s.Refresh(nil),
		"hot.phase", saturated, "hot.saturation:source", "tag:hot in", "hot.saturation:unit", "degC"))
	want := "[hot]\nside = \"shell\"\nsaturation = { column = \"hot in\", unit = \"degC\" }\n\n"
	if got := read(t, path); p != nil || !strings.Contains(got, want) {
		t.Errorf("got %v and\n%s", p, got)
	}
}

func TestAUnitOfATrainIsSavedWithoutAPreview(t *testing.T) {
	partial := strings.Replace(described, `inlet = { column = "cold in", unit = "degC" }`, "", 1)
	s, path := reopen(t, partial)
	check(t, os.WriteFile(filepath.Join(s.dir, "plant.toml"), nil, 0o644))
	v := s.Refresh(nil)
	if p := s.Preview(posted(v), tabular.SI); p.Problem != nil || !strings.Contains(p.Verdict, "train") {
		t.Errorf("got %v, %q", p.Problem, p.Verdict)
	}
	if _, p := s.Save(posted(v, "geometry.tube_passes", "3")); p == nil || p.Key != "geometry.tube_passes" {
		t.Errorf("three passes give %v", p)
	}
	_, p := s.Save(posted(v, "geometry.area", "60"))
	if got := read(t, path); p != nil || got != strings.Replace(partial, "50 m2", "60 m2", 1) {
		t.Errorf("got %v and\n%s", p, got)
	}
}

func TestMoreExportsAndAnotherWriter(t *testing.T) {
	s, path := reopen(t, described)
	v := mustUpload(t, s, "History.csv", strings.ReplaceAll(export, "01-15", "01-16"))
	theirs := described + "# added meanwhile\n"
	check(t, os.WriteFile(path, []byte(theirs), 0o644))
	_, p := s.Save(posted(v, "name", "mine"))
	if p == nil || read(t, path) != theirs || len(filesIn(t, s.dir)) != 2 {
		t.Fatalf("got %v, and the files %q", p, filesIn(t, s.dir))
	}
	_, p = s.Save(posted(v))
	want := []string{"E-1/History (2).csv", "E-1/exchanger.toml", "E-1/history.csv"}
	if got := filesIn(t, s.dir); p != nil || !slices.Equal(got, want) || read(t, path) != theirs {
		t.Errorf("got %v, and the files %q", p, got)
	}
}

func TestThePreviewSaysWhatIsWrongAndWhere(t *testing.T) {
	s, _ := reopen(t, described)
	v := s.Refresh(nil)
	if p := s.Preview(posted(v), tabular.SI); p.Doubt || !strings.Contains(p.Summary, "800 kW") {
		t.Errorf("got %+v", p)
	}
	for _, c := range []struct {
		changes   []string
		key, want string
	}{
		{[]string{"hot.flow:unit", "kg/s"}, "", "hot stream gives 3.6 times"},
		{[]string{"cold.flow:unit", "kg/h"}, "", "hot stream gives 1000 times"},
		{[]string{"cold.cp", "4.4"}, "", "cold stream takes 10% more"},
		{[]string{"hot.inlet:source", "tag:hot out", "hot.outlet:source", "tag:hot in"}, "", "changed places"},
		{[]string{"geometry.area", ""}, "geometry.area", "nameplate"},
		{[]string{"geometry.tube_passes", "3"}, "geometry.tube_passes", "even"},
		{[]string{"cold.flow:unit", "m3/h"}, "cold.flow", "needs the stream's density"},
		{[]string{"cold.inlet:source", "tag:hot in"}, "cold.inlet", "also the hot inlet"},
		{[]string{"cold.inlet:source", "tag:gone"}, "cold.inlet", "no tag “gone”"},
		{[]string{"cold.phase", saturated}, "cold.saturation", "temperature or pressure"},
		{[]string{"limit", "120", "limit:unit", "%"}, "limit", "under 100"},
		{[]string{"costs.energy_price", "35"}, "costs.energy_price", "EUR/MWh"},
	} {
		p := s.Preview(posted(v, c.changes...), tabular.SI)
		got := Problem{Text: p.Verdict}
		if p.Verdict == "" {
			got = *p.Problem
		}
		if got.Key != c.key || !strings.Contains(got.Text, c.want) || jargon.MatchString(got.Text) {
			t.Errorf("%q gives %q: %s", c.changes, got.Key, got.Text)
		}
	}
}

func TestEveryOfferedChoiceIsUnderstood(t *testing.T) {
	s, _ := reopen(t, described)
	v := s.Refresh(nil)
	for _, f := range fields {
		if f.shape != amount && f.shape != quantity || strings.HasPrefix(f.key, "cold.") || f.key == "hot.by_mass" {
			continue
		}
		for _, unit := range f.choices {
			form := posted(v, f.key+":unit", unit.Value, f.key, "20", "hot.fluid", "water")
			if f.shape == quantity {
				form.Set(f.key+":source", "tag:hot flow")
			}
			if f.key == "hot.saturation" {
				form.Set("hot.phase", saturated)
			}
			if p := s.Preview(form, tabular.SI).Problem; p != nil && p.Key != "" {
				t.Errorf("%s in %s: %s", f.key, unit.Value, p.Text)
			}
		}
	}
}

func TestAnotherKindKeepsWhatWasTyped(t *testing.T) {
	s, _ := begin(t)
	v := s.Refresh(posted(mustUpload(t, s, "a.csv", export), "kind", "plate", "geometry.area", "77"))
	if v.Controls["geometry.area"].Guess != "" || v.Controls["hot.inlet"].Guess == "" {
		t.Error("a typed value is marked as a guess, or a guess is not")
	}
	if _, p := s.Save(posted(v)); p != nil {
		t.Fatal(p)
	}
	text := read(t, filepath.Join(s.dir, "a", descriptionName))
	if !strings.Contains(text, "area = \"77 m2\"\n") || !strings.Contains(text, `kind = "plate"`) {
		t.Errorf("got\n%s", text)
	}
}

// BenchmarkPreview redraws two years of simulated hourly readings.
func BenchmarkPreview(b *testing.B) {
	made, err := simulated.Plant{Kind: simulated.Water, Seed: 1, Days: 730, Faults: true}.Generate()
	check(b, err)
	var history strings.Builder
	check(b, simulated.WriteCSV(&history, made.History))
	s, _ := begin(b)
	form := posted(mustUpload(b, s, "history.csv", history.String()), "geometry.area", "220")
	for b.Loop() {
		if p := s.Preview(form, tabular.SI); p.Problem != nil {
			b.Fatal(p.Problem)
		}
	}
}
