package opcua

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"strconv"
	"time"

	"github.com/gopcua/opcua/id"
	"github.com/gopcua/opcua/ua"

	"github.com/foulcast/foulcast/datasets/historian/internal/source"
)

const (
	pageSize     = 2000
	smallestPage = 10
	// mostIdlePages is how many pages in a row may bring nothing new. A busy server may send empty ones.
	mostIdlePages = 100
	// mostIdleReuses is that limit for a server that keeps one continuation point, perhaps beyond the last value.
	mostIdleReuses = 5
)

var errStuck = fmt.Errorf("%w: the server's pages do not advance. Ask its administrator", source.ErrTag)

// A progress is how far a read has come. It outlives a session, so a dropped connection costs only one page.
type progress struct {
	readings []source.Reading
	// next is where to ask from, and to is the end of the whole read.
	next, to time.Time
}

// Read returns a variable's raw values or averages.
func (c *client) Read(ctx context.Context, tag string, from, to time.Time) ([]source.Reading, error) {
	p := &progress{next: from, to: to}
	for p.next.Before(to) {
		start := p.next
		err := c.withNode(ctx, tag, func(node *ua.NodeID) error { return c.advance(ctx, node, p) })
		// A connection that drops often, but gets further each time, is worth going on with.
		if gotFurther := p.next.After(start); err != nil && (!gotFurther || !dropped(err) || ctx.Err() != nil) {
			return nil, err
		}
	}
	return source.Tidy(p.readings, from, to), nil
}

// advance makes one request with all its pages, asking for less or for a plainer average if the server wants that.
func (c *client) advance(ctx context.Context, node *ua.NodeID, p *progress) error {
	for {
		err := c.follow(ctx, node, p)
		status, _ := errors.AsType[ua.StatusCode](err)
		tooLarge := status == ua.StatusBadResponseTooLarge || status == ua.StatusBadEncodingLimitsExceeded ||
			status == ua.StatusBadTooManyOperations
		switch {
		case status == ua.StatusBadAggregateNotSupported && c.aggregate == id.AggregateFunction_TimeAverage:
			c.aggregate = id.AggregateFunction_Average
		case tooLarge && c.pageSize > smallestPage:
			c.pageSize /= 2
		default:
			return c.advise(status, err)
		}
	}
}

// advise marks the statuses that concern one node, and says what to do about them.
func (c *client) advise(status ua.StatusCode, err error) error {
	var advice string
	switch status {
	case ua.StatusBadNodeIDUnknown, ua.StatusBadNodeIDInvalid:
		advice = "Check the node id"
	case ua.StatusBadUserAccessDenied:
		advice = "Ask for this user to be allowed to read its history"
	case ua.StatusBadHistoryOperationUnsupported, ua.StatusBadHistoryOperationInvalid, ua.StatusBadNotReadable:
		advice = "Check that the server keeps this node's history"
		if c.settings.Average > 0 {
			advice += ", and can average it"
		}
	case ua.StatusBadAggregateNotSupported, ua.StatusBadAggregateInvalidInputs:
		advice = "Leave out average, to read the raw values"
	default:
		return err
	}
	return fmt.Errorf("%w: %w. %s", source.ErrTag, err, advice)
}

// details says what to ask for next, and where that ends.
func (c *client) details(p *progress) (*ua.ExtensionObject, time.Time) {
	each := c.settings.Average
	if each == 0 {
		raw := &ua.ReadRawModifiedDetails{StartTime: p.next, EndTime: p.to, NumValuesPerNode: c.pageSize}
		return ua.NewExtensionObject(raw), p.to
	}
	end := p.to
	if count := time.Duration(c.pageSize); end.Sub(p.next)/each > count {
		end = p.next.Add(count * each)
	}
	return ua.NewExtensionObject(&ua.ReadProcessedDetails{
		StartTime:              p.next,
		EndTime:                end,
		ProcessingInterval:     float64(each) / float64(time.Millisecond),
		AggregateType:          []*ua.NodeID{ua.NewNumericNodeID(0, c.aggregate)},
		AggregateConfiguration: &ua.AggregateConfiguration{UseServerCapabilitiesDefaults: true},
	}), end
}

// follow reads from p.next along the continuation points. Unless it fails, it moves p.next on.
func (c *client) follow(ctx context.Context, node *ua.NodeID, p *progress) error {
	start := p.next
	details, end := c.details(p)
	target := &ua.HistoryReadValueID{NodeID: node, DataEncoding: &ua.QualifiedName{}}
	request := &ua.HistoryReadRequest{
		HistoryReadDetails: details,
		TimestampsToReturn: ua.TimestampsToReturnSource,
		NodesToRead:        []*ua.HistoryReadValueID{target},
	}
	defer c.release(ctx, request)
	for idle := 0; idle < mostIdlePages; {
		page, point, err := c.page(ctx, request)
		if err != nil {
			return err
		}
		reused := bytes.Equal(point, target.ContinuationPoint)
		target.ContinuationPoint = point
		if p.readings = append(p.readings, page...); len(p.readings) > source.MostReadings {
			return source.ErrTooMany
		}
		latest := source.Latest(page, p.next)
		switch {
		case len(point) == 0 || !latest.Before(end):
			p.next = end
			return nil
		case latest.After(p.next):
			p.next, idle = latest, 0
		case !reused || idle < mostIdleReuses:
			idle++
		case p.next.After(start):
			// The same point, and nothing new. Asking afresh tells whether that is the end.
			return nil
		case len(page) < int(c.pageSize):
			p.next = end
			return nil
		default:
			return errStuck
		}
	}
	return errStuck
}

// release frees a continuation point that was not followed to its end, since a session has only a few.
func (c *client) release(ctx context.Context, request *ua.HistoryReadRequest) {
	if len(request.NodesToRead[0].ContinuationPoint) == 0 {
		return
	}
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), partingTimeout)
	defer cancel()
	request.ReleaseContinuationPoints = true
	_, _ = c.session.call(ctx, request) // Failing that, it ends with the session.
}

// page returns one page of readings, and the continuation point of the next.
func (c *client) page(ctx context.Context, request *ua.HistoryReadRequest) ([]source.Reading, []byte, error) {
	response, err := ask[*ua.HistoryReadResponse](ctx, c.session, request)
	if err != nil {
		return nil, nil, err
	}
	if len(response.Results) != 1 {
		return nil, nil, ua.StatusBadUnknownResponse
	}
	result := response.Results[0]
	status := code(result.StatusCode)
	if bad(status) && status != ua.StatusBadNoData {
		return nil, nil, status
	}
	var values []*ua.DataValue
	if result.HistoryData != nil {
		if data, ok := result.HistoryData.Value.(*ua.HistoryData); ok {
			values = data.DataValues
		}
	}
	readings := make([]source.Reading, len(values))
	for i, v := range values {
		if code(v.Status) == ua.StatusBadAggregateNotSupported {
			return nil, nil, ua.StatusBadAggregateNotSupported
		}
		readings[i] = source.Reading{Time: v.SourceTimestamp, Value: number(v)}
		if v.SourceTimestamp.IsZero() {
			readings[i].Time = v.ServerTimestamp
		}
		if readings[i].Time.IsZero() && good(v.Status) {
			return nil, nil, fmt.Errorf("%w: a value has no time. Ask the server's administrator", source.ErrTag)
		}
	}
	return readings, result.ContinuationPoint, nil
}

// number is NaN for a value that is not good, or is not one number or boolean.
func number(v *ua.DataValue) float64 {
	value := reflect.ValueOf(content(v))
	x := math.NaN()
	switch {
	case !good(v.Status) || !value.IsValid() || v.Value.Type() == ua.TypeIDStatusCode:
	case value.Kind() == reflect.Bool && value.Bool():
		x = 1
	case value.Kind() == reflect.Bool:
		x = 0
	case value.CanInt():
		x = float64(value.Int())
	case value.CanUint():
		x = float64(value.Uint())
	case value.Kind() == reflect.Float32:
		// By way of its shortest decimals, so that 20.1 does not become 20.100000381469727.
		x, _ = strconv.ParseFloat(strconv.FormatFloat(value.Float(), 'g', -1, 32), 64)
	case value.CanFloat():
		x = value.Float()
	}
	if math.IsInf(x, 0) {
		return math.NaN()
	}
	return x
}
