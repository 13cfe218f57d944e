package figures

import (
	"math"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

var dashes = [][]vg.Length{nil, {6, 2.5}, {1.5, 2}, {7, 2, 1.5, 2}, {3, 3}}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// A mark draws a series. gonum's own plotters refuse gaps, which plant data is full of.
type mark struct{ Series }

func (m mark) line() draw.LineStyle {
	style := draw.LineStyle{Color: palette[m.Style%len(palette)], Width: 1.4, Dashes: dashes[m.Style%len(dashes)]}
	switch {
	case m.Mark == Rule || m.Mark == Level:
		style.Width, style.Dashes = 0.9, dashes[4]
	case m.Mark == Rug || m.Style == Grey:
		style.Width, style.Dashes = 0.7, nil
	}
	return style
}

func (m mark) dot() draw.GlyphStyle {
	shapes := []draw.GlyphDrawer{draw.CircleGlyph{}, draw.PyramidGlyph{}, draw.BoxGlyph{}}
	// Dots shrink as they grow in number.
	const largest, smallest, dotsPerPoint = 3, 1.1, 100
	return draw.GlyphStyle{
		Color:  palette[m.Style%len(palette)],
		Radius: vg.Length(max(smallest, largest-float64(len(m.X))/dotsPerPoint)),
		Shape:  shapes[m.Style%len(shapes)],
	}
}

func (m mark) fill(c *draw.Canvas, corners []vg.Point) {
	colour := palette[m.Style%len(palette)]
	if m.Mark == Band || m.Mark == Shade {
		colour.A = 56
	}
	c.FillPolygon(colour, c.ClipPolygonXY(corners))
}

func box(x0, y0, x1, y1 vg.Length) []vg.Point {
	return []vg.Point{{X: x0, Y: y0}, {X: x1, Y: y0}, {X: x1, Y: y1}, {X: x0, Y: y1}}
}

// DataRange implements [plot.DataRanger].
func (m mark) DataRange() (xmin, xmax, ymin, ymax float64) {
	span := func(lists ...[]float64) (low, high float64) {
		low, high = math.Inf(1), math.Inf(-1)
		for _, list := range lists {
			for _, v := range list {
				if finite(v) {
					low, high = min(low, v), max(high, v)
				}
			}
		}
		return low, high
	}
	xmin, xmax = span(m.X)
	ymin, ymax = span(m.Y, m.Upper)
	if m.Mark == Bars {
		return min(0, xmin), max(0, xmax), -0.6, float64(len(m.X)) - 0.4
	}
	return xmin, xmax, ymin, ymax
}

// Plot implements [plot.Plotter].
func (m mark) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	var line, upper []vg.Point
	flush := func() {
		if m.Mark == Line && len(line) == 1 {
			c.DrawGlyph(draw.GlyphStyle{Color: m.line().Color, Radius: 1, Shape: draw.CircleGlyph{}}, line[0])
		} else if m.Mark == Line {
			c.StrokeLines(m.line(), c.ClipLinesXY(line)...)
		}
		for i := range upper {
			line = append(line, upper[len(upper)-1-i])
		}
		if len(upper) > 0 {
			m.fill(&c, line)
		}
		line, upper = nil, nil
	}
	if m.Mark == Level {
		c.StrokeLine2(m.line(), c.Min.X, toY(m.Y[0]), c.Max.X, toY(m.Y[0]))
	}
	for i, x := range m.X {
		switch {
		case !finite(x) || m.Y != nil && !finite(m.Y[i]):
			flush()
		case m.Mark == Rug:
			c.StrokeLine2(m.line(), toX(x), c.Min.Y, toX(x), c.Min.Y+6)
		case m.Mark == Rule:
			c.StrokeLine2(m.line(), toX(x), c.Min.Y, toX(x), c.Max.Y)
		case m.Mark == Shade:
			// A short period must still show.
			const thinnest = 1.2
			if i%2 == 1 {
				start := toX(m.X[i-1])
				bottom, top := c.Min.Y, c.Max.Y
				if m.Y != nil {
					bottom, top = toY(m.Y[i]-0.5), toY(m.Y[i]+0.5)
				}
				m.fill(&c, box(start, bottom, max(toX(x), start+thinnest), top))
			}
		case m.Mark == Spans:
			const thinnest = 3
			if i%2 == 1 {
				start := toX(m.X[i-1])
				m.fill(&c, box(start, toY(m.Y[i]-0.33), max(toX(x), start+thinnest), toY(m.Y[i]+0.33)))
			}
		case m.Mark == Bars:
			// The first name stands at the top.
			at := float64(len(m.X) - 1 - i)
			m.fill(&c, box(toX(0), toY(at-0.33), toX(x), toY(at+0.33)))
		case m.Mark == Dots:
			c.DrawGlyph(m.dot(), vg.Point{X: toX(x), Y: toY(m.Y[i])})
		default:
			if line = append(line, vg.Point{X: toX(x), Y: toY(m.Y[i])}); m.Mark == Band {
				upper = append(upper, vg.Point{X: toX(x), Y: toY(m.Upper[i])})
			}
		}
	}
	flush()
}

// thumbnail draws the mark's entry in a legend.
func (m mark) thumbnail(c *draw.Canvas) {
	middle := c.Center()
	switch m.Mark {
	case Dots:
		style := m.dot()
		style.Radius = 3
		c.DrawGlyph(style, middle)
	case Band, Bars, Shade, Spans:
		m.fill(c, box(c.Min.X, middle.Y-4, c.Max.X, middle.Y+4))
	case Rug, Rule:
		style := m.line()
		style.Width = 1.2
		c.StrokeLine2(style, middle.X, middle.Y-5, middle.X, middle.Y+5)
	default:
		c.StrokeLine2(m.line(), c.Min.X, middle.Y, c.Max.X, middle.Y)
	}
}
