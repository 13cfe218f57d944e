package figures

import (
	"bytes"
	"fmt"
	"html"
	"image/color"
	"io"
	"math"
	"regexp"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
	"gonum.org/v1/plot/vg/vgsvg"

	"github.com/foulcast/foulcast/cmd/foulcast/internal/tabular"
)

var typeface = font.Font{Typeface: "Liberation", Variant: "Sans", Size: 9.5}

func (f Figure) plot(width vg.Length) *plot.Plot {
	p, grid := plot.New(), plotter.NewGrid()
	grid.Horizontal.Color, grid.Vertical.Color = color.Gray{Y: 228}, color.Gray{Y: 228}
	p.Add(grid)
	for _, s := range f.Series {
		p.Add(mark{s})
	}
	p.X.Label.Text, p.Y.Label.Text = tabular.Printable(f.XLabel), tabular.Printable(f.YLabel)
	p.X.Tick.Marker, p.Y.Tick.Marker = numberTicks(float64(width/62)), numberTicks(6)
	if f.Dates {
		p.X.Tick.Marker = dateTicks(float64(width / 72))
	}
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding = typeface, typeface, 4
		axis.Color, axis.Tick.Color, axis.Tick.Length, axis.Padding = color.Gray{Y: 120}, color.Gray{Y: 120}, 4, 0
		if axis == &p.Y && f.LogY && axis.Min > 0 && finite(axis.Min) {
			axis.Scale, axis.Tick.Marker = plot.LogScale{}, plot.TickerFunc(decadeTicks)
			axis.Min = math.Pow(10, math.Floor(math.Log10(axis.Min)))
			axis.Max = math.Pow(10, math.Floor(math.Log10(axis.Max))+1)
			continue
		}
		if !finite(axis.Max - axis.Min) {
			axis.Min, axis.Max = 0, 1
		}
		pad := max(0.03*(axis.Max-axis.Min), 1e-7*math.Abs(axis.Max), 1e-12)
		axis.Min, axis.Max = axis.Min-pad, axis.Max+pad
	}
	if f.Names != nil {
		var ticks plot.ConstantTicks
		for i, name := range f.Names {
			ticks = append(ticks, plot.Tick{Value: float64(len(f.Names) - 1 - i), Label: shortened(name)})
		}
		p.Y.Tick.Marker = ticks
		if slices.ContainsFunc(f.Series, func(s Series) bool { return s.Mark == Bars }) {
			grid.Horizontal.Color = nil
		} else {
			// A row keeps its place though nothing lies on it.
			p.Y.Min, p.Y.Max = -0.6, float64(len(f.Names))-0.4
		}
	}
	return p
}

func shortened(name string) string {
	const longest = 24
	if runes := []rune(name); len(runes) > longest {
		name = string(runes[:longest-1]) + "…"
	}
	return tabular.Printable(name)
}

// draw puts the title and the legend above the axes, where they hide no data.
func (f Figure) draw(c draw.Canvas) {
	const lineHeight, swatch, margin = 13, 20, 8
	c = draw.Crop(c, 2, -margin, 2, -2)
	style := text.Style{Color: color.Black, Font: typeface, Handler: plot.DefaultTextHandler, YAlign: draw.YCenter}
	at := vg.Point{X: c.Min.X, Y: c.Max.Y - lineHeight/2}
	if f.Title != "" {
		title := style
		title.Font.Size = 11
		c.FillText(title, at, tabular.Printable(f.Title))
		at.Y -= lineHeight + 2
	}
	for _, s := range f.Series {
		if s.Name == "" {
			continue
		}
		name := shortened(s.Name)
		width := swatch + 4 + style.Width(name) + 12
		if at.X+width > c.Max.X+12 {
			at = vg.Point{X: c.Min.X, Y: at.Y - lineHeight}
		}
		area := vg.Rectangle{Min: vg.Point{X: at.X, Y: at.Y - 6}, Max: vg.Point{X: at.X + swatch, Y: at.Y + 6}}
		mark{s}.thumbnail(&draw.Canvas{Canvas: c.Canvas, Rectangle: area})
		c.FillText(style, vg.Point{X: at.X + swatch + 4, Y: at.Y}, name)
		at.X += width
	}
	if c.Max.Y = at.Y + 2; at.X > c.Min.X {
		c.Max.Y -= lineHeight
	}
	f.plot(c.Size().X).Draw(c)
}

// InlineSVG draws a figure of a size in points, as an element for an HTML page. All text in it is escaped.
func (f Figure) InlineSVG(width, height float64) (string, error) {
	canvas := vgsvg.New(vg.Length(width), vg.Length(height))
	f.draw(draw.New(canvas))
	var b bytes.Buffer
	if _, err := canvas.WriteTo(&b); err != nil {
		return "", err
	}
	element := string(b.Bytes()[max(0, bytes.Index(b.Bytes(), []byte("<svg"))):])
	element = styleAttribute.ReplaceAllStringFunc(element, asAttributes)
	return strings.Replace(element, "<svg", `<svg role="img" aria-label="`+html.EscapeString(f.inWords())+`"`, 1), nil
}

// inWords says what a figure shows, for those who cannot see it.
func (f Figure) inWords() string {
	parts := []string{"Chart", f.Title, f.YLabel, f.XLabel, strings.Join(f.Names, ", ")}
	if f.Dates {
		parts = append(parts, "By date")
	}
	for _, s := range f.Series {
		ys := slices.DeleteFunc(slices.Clone(s.Y), math.IsNaN)
		if s.Name != "" && s.Mark == Line && len(ys) > 1 {
			s.Name += ", from " + tabular.Short(ys[0], 3) + " to " + tabular.Short(ys[len(ys)-1], 3)
		}
		parts = append(parts, s.Name)
	}
	return tabular.Printable(strings.Join(slices.DeleteFunc(parts, func(p string) bool { return p == "" }), ". "))
}

// No text can match this, since its quotes are escaped.
var styleAttribute = regexp.MustCompile(`style="[^"]*"`)

// asAttributes rewrites style="a:b;c:d" as a="b" c="d", because the dashboard's security policy forbids inline styles.
func asAttributes(style string) string {
	var attributes []string
	for declaration := range strings.SplitSeq(style[len(`style="`):len(style)-1], ";") {
		if name, value, ok := strings.Cut(declaration, ":"); ok {
			attributes = append(attributes, name+`="`+value+`"`)
		}
	}
	return strings.Join(attributes, " ")
}

// Formats are the endings of the files that [Write] can make.
var Formats = []string{"svg", "png"}

// Write draws figures two abreast, as "svg" or "png".
func Write(w io.Writer, format string, figures ...Figure) error {
	const width, height = 380, 270
	if len(figures) == 0 || !slices.Contains(Formats, format) {
		return fmt.Errorf("there is nothing to draw as %q", format)
	}
	tiles := draw.Tiles{
		Cols: min(2, len(figures)), Rows: (len(figures) + 1) / 2,
		PadX: 12, PadY: 12, PadLeft: 6, PadRight: 6, PadTop: 6, PadBottom: 6,
	}
	w0, h0 := vg.Length(width*tiles.Cols), vg.Length(height*tiles.Rows)
	var canvas vg.CanvasWriterTo = vgsvg.New(w0, h0)
	if format == "png" {
		canvas = vgimg.PngCanvas{Canvas: vgimg.NewWith(vgimg.UseWH(w0, h0), vgimg.UseDPI(160))}
	}
	c := draw.New(canvas)
	c.FillPolygon(color.White, box(0, 0, w0, h0))
	for i, f := range figures {
		f.draw(tiles.At(c, i%2, i/2))
	}
	_, err := canvas.WriteTo(w)
	return err
}
