package opcua

import (
	"context"
	"errors"
	"io"
	"slices"
	"testing"
	"time"

	"github.com/gopcua/opcua/ua"

	"github.com/foulcast/foulcast/datasets/historian/internal/source"
)

// A turn is a scripted server's answer to one read of history: values at these seconds, or a failure.
type turn struct {
	seconds []int64
	point   string
	status  ua.StatusCode
	err     error
}

// A script plays the servers that node-opcua cannot. It repeats its last turn.
type script struct {
	turns    []turn
	starts   []int64
	released []string
}

func (s *script) close() {}

func (s *script) call(_ context.Context, request ua.Request) (ua.Response, error) {
	read, ok := request.(*ua.HistoryReadRequest)
	if !ok {
		return &ua.ReadResponse{Results: []*ua.DataValue{{}}}, nil
	}
	point := string(read.NodesToRead[0].ContinuationPoint)
	if read.ReleaseContinuationPoints {
		s.released = append(s.released, point)
		return &ua.HistoryReadResponse{}, nil
	}
	if point == "" {
		s.starts = append(s.starts, read.HistoryReadDetails.Value.(*ua.ReadRawModifiedDetails).StartTime.Unix())
	}
	next := s.turns[0]
	if len(s.turns) > 1 {
		s.turns = s.turns[1:]
	}
	data := &ua.HistoryData{}
	for _, second := range next.seconds {
		value := &ua.DataValue{SourceTimestamp: time.Unix(second, 0), Value: ua.MustVariant(second)}
		data.DataValues = append(data.DataValues, value)
	}
	return &ua.HistoryReadResponse{Results: []*ua.HistoryReadResult{{
		StatusCode: next.status, ContinuationPoint: []byte(next.point), HistoryData: ua.NewExtensionObject(data),
	}}}, next.err
}

func TestContinuationPoints(t *testing.T) {
	first := turn{seconds: []int64{1, 2}, point: "a"}
	rest := turn{seconds: []int64{2, 3}}
	whole := []int64{1, 2, 3}
	for name, c := range map[string]struct {
		turns        []turn
		want, starts []int64
		released     []string
		err          error
	}{
		"one point for every page": {
			turns: []turn{first, {point: "a"}, {seconds: []int64{3}, point: "a"}, {}},
			want:  whole, starts: []int64{0},
		},
		"a point that never ends": {
			turns: []turn{first, {seconds: []int64{3}, point: "a"}},
			want:  whole, starts: []int64{0, 3}, released: []string{"a", "a"},
		},
		"empty pages": {
			turns: []turn{{point: "x"}, {point: "y"}, first, rest},
			want:  whole, starts: []int64{0},
		},
		"beyond the end": {
			turns: []turn{{seconds: []int64{-1, 1, 2, 3, 10}, point: "a"}},
			want:  whole, starts: []int64{0}, released: []string{"a"},
		},
		"a point that expired": {
			turns: []turn{first, {status: ua.StatusBadContinuationPointInvalid}, rest},
			want:  whole, starts: []int64{0, 2}, released: []string{"a"},
		},
		"a drop": {
			turns: []turn{first, {err: io.EOF}, rest},
			want:  whole, starts: []int64{0, 2}, released: []string{"a"},
		},
		"too large": {
			turns: []turn{{err: ua.StatusBadResponseTooLarge}, first, rest},
			want:  whole, starts: []int64{0, 0},
		},
		"no data": {turns: []turn{{status: ua.StatusBadNoData}}, starts: []int64{0}},
		"refused halfway": {
			turns: []turn{first, {status: ua.StatusBadUserAccessDenied}},
			err:   source.ErrTag, starts: []int64{0}, released: []string{"a"},
		},
		"cancelled halfway": {
			turns: []turn{first, {err: context.Canceled}},
			err:   context.Canceled, starts: []int64{0}, released: []string{"a"},
		},
		"one full page for ever": {
			turns: []turn{{seconds: make([]int64, pageSize), point: "a"}},
			err:   errStuck, starts: []int64{0}, released: []string{"a"},
		},
	} {
		t.Run(name, func(t *testing.T) {
			server := &script{turns: c.turns}
			client := newClient(source.Settings{}, "host", func(context.Context) (caller, error) { return server, nil })
			readings, err := client.Read(t.Context(), "ns=1;i=1", time.Unix(0, 0), time.Unix(10, 0))
			var got []int64
			for _, r := range readings {
				got = append(got, int64(r.Value))
			}
			if !errors.Is(err, c.err) || !slices.Equal(got, c.want) {
				t.Errorf("got %v and error %v, want %v and %v", got, err, c.want, c.err)
			}
			if !slices.Equal(server.starts, c.starts) || !slices.Equal(server.released, c.released) {
				t.Errorf("asked from %v and released %q, want %v and %q",
					server.starts, server.released, c.starts, c.released)
			}
		})
	}
}
