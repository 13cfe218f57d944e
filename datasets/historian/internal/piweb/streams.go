package piweb

import (
	"context"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/foulcast/foulcast/datasets/historian/internal/backoff"
	"github.com/foulcast/foulcast/datasets/historian/internal/source"
)

const (
	pageSize = 10_000
	// largestPage is the most values that a server returns, unless it has been set up otherwise.
	largestPage  = 150_000
	smallestPage = 10
	shortestSpan = time.Second
	// timeFormat has the seven decimals that the server keeps.
	timeFormat = "2006-01-02T15:04:05.9999999Z"
)

// Read returns a point's recorded values or averages, in spans as long as the archive will bear.
func (c *client) Read(ctx context.Context, tag string, from, to time.Time) ([]source.Reading, error) {
	p, err := c.point(ctx, tag)
	if err != nil {
		return nil, c.about(tag, err)
	}
	read, span, step := c.recorded, to.Sub(from), shortestSpan
	if each := c.settings.Average; each > 0 {
		read, step = c.averages, each
		span = each * min(span/each, pageSize)
	}
	var readings []source.Reading
	for start := from; start.Before(to); {
		span = min(span, to.Sub(start))
		part, err := read(ctx, "streams/"+url.PathEscape(p.WebID), start, start.Add(span))
		if errors.Is(err, errSpanTooLong) && span > step {
			span = max(step, (span / 2).Truncate(step))
			continue
		}
		if err != nil {
			return nil, c.about(tag, err)
		}
		if readings = append(readings, part...); len(readings) > source.MostReadings {
			return nil, c.about(tag, source.ErrTooMany)
		}
		start = start.Add(span)
	}
	return source.Tidy(readings, from, to), nil
}

func between(from, to time.Time) url.Values {
	return url.Values{"startTime": {from.UTC().Format(timeFormat)}, "endTime": {to.UTC().Format(timeFormat)}}
}

// recorded pages through a span. There is no offset, so each page starts at the last time of the one before.
func (c *client) recorded(ctx context.Context, stream string, from, to time.Time) ([]source.Reading, error) {
	type page struct{ Items []timedValue }
	var readings []source.Reading
	for count := c.pageSize; len(readings) <= source.MostReadings; {
		query := between(from, to)
		query.Set("boundaryType", "Inside")
		query.Set("maxCount", strconv.Itoa(count))
		answer, err := get(ctx, c, stream+"/recorded", query, func(p page) error { return c.check(p.Items) })
		if refusesCount(err) && count == c.pageSize && count > smallestPage {
			c.pageSize /= 2
			count = c.pageSize
			continue
		}
		if err != nil {
			return nil, err
		}
		part := readingsOf(answer.Items)
		readings = append(readings, part...)
		latest := source.Latest(part, from)
		switch {
		case len(part) < count:
			return readings, nil
		case latest.After(from):
			from, count = latest, c.pageSize
		case count < largestPage:
			// One time fills the page, and only a longer page reaches past it.
			count = min(2*count, largestPage)
		default:
			return nil, fmt.Errorf("%w: it has over %d values at %s. Ask for averages",
				source.ErrTag, count, from.Format(time.RFC3339))
		}
	}
	return nil, source.ErrTooMany
}

func refusesCount(err error) bool {
	return hasStatus(err, http.StatusBadRequest) && strings.Contains(strings.ToLower(err.Error()), "maxcount")
}

// averages asks for time-weighted averages, each stamped with the start of its interval.
func (c *client) averages(ctx context.Context, stream string, from, to time.Time) ([]source.Reading, error) {
	each := c.settings.Average
	query := between(from, to)
	query.Set("summaryType", "Average")
	query.Set("calculationBasis", "TimeWeighted")
	query.Set("timeType", "EarliestTime")
	// In seconds, since days would follow the server's wall clock.
	query.Set("summaryDuration", strconv.FormatFloat(each.Seconds(), 'f', -1, 64)+"s")
	answer, err := get(ctx, c, stream+"/summary", query, func(s summaries) error { return c.check(s.averages()) })
	if err != nil {
		return nil, err
	}
	readings := readingsOf(answer.averages())
	for i, r := range readings {
		// The archive rounds times to 1/65536 s.
		readings[i].Time = from.Add(r.Time.Sub(from).Round(each))
		if readings[i].Time.Sub(r.Time).Abs() > time.Millisecond || !readings[i].Time.Before(to) {
			return nil, fmt.Errorf("the average at %s does not start an interval. Ask for recorded values",
				r.Time.Format(time.RFC3339))
		}
	}
	return readings, nil
}

type summaries struct {
	Items []struct {
		Type  string
		Value timedValue
	}
}

func (s summaries) averages() []timedValue {
	if s.Items == nil {
		return nil
	}
	values := make([]timedValue, 0, len(s.Items))
	for _, item := range s.Items {
		if item.Type == "Average" {
			values = append(values, item.Value)
		}
	}
	return values
}

type timedValue struct {
	Timestamp time.Time
	// Value is a number, a boolean, text, or an object that names a state.
	Value              any
	Good, Questionable bool
	Errors             []struct{ Message []string }
}

// check finds a failure among an answer's values. It is no gap, since the archive may well hold a value there.
func (c *client) check(values []timedValue) error {
	if values == nil {
		return errors.New("the answer holds no Items. Check that the url is that of a PI Web API")
	}
	for _, v := range values {
		for _, e := range v.Errors {
			message := strings.Join(e.Message, " ")
			if tooLarge.MatchString(message) {
				return fmt.Errorf("%w (%q)", errSpanTooLong, c.quotable(message))
			}
			if !noGoodData.MatchString(message) {
				return backoff.Passing(fmt.Errorf("%w: the server failed at %s (%q)",
					source.ErrTag, v.Timestamp.Format(time.RFC3339), c.quotable(message)), 0)
			}
		}
		if v.Timestamp.IsZero() {
			return errors.New("a value has no Timestamp. Check that the url is that of a PI Web API")
		}
	}
	return nil
}

func readingsOf(values []timedValue) []source.Reading {
	readings := make([]source.Reading, len(values))
	for i, v := range values {
		readings[i] = source.Reading{Time: v.Timestamp, Value: v.number()}
	}
	return readings
}

func (v timedValue) number() float64 {
	if !v.Good || v.Questionable || len(v.Errors) > 0 {
		return math.NaN()
	}
	switch value := v.Value.(type) {
	case float64:
		return value
	case bool:
		if value {
			return 1
		}
		return 0
	}
	return math.NaN()
}
