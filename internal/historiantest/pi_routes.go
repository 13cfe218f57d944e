package historiantest

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"sort"
	"strconv"
	"strings"
	"time"
)

const defaultMaxCount, largestMaxCount = "1000", 150_000

func route(r *http.Request, tags Tags, options PIOptions) (int, object) {
	query := r.URL.Query()
	switch path := strings.Split(strings.TrimPrefix(r.URL.Path, "/piwebapi/"), "/"); {
	case path[0] == "dataservers":
		return http.StatusOK, object{"Items": []object{{"WebId": "F1DS", "Name": Archive}}}
	case path[0] == "points":
		return findPoint(query.Get("path"), tags)
	case path[0] == "streams" && len(path) == 3:
		name, _ := hex.DecodeString(path[1])
		if values, ok := tags[string(name)]; ok {
			return stream(path[2], query, values, options)
		}
	}
	return http.StatusNotFound, object{"Message": "No HTTP resource was found that matches the request URI."}
}

func findPoint(path string, tags Tags) (int, object) {
	name, inArchive := strings.CutPrefix(path, `\\`+Archive+`\`)
	if _, ok := tags[name]; !ok || !inArchive {
		return http.StatusNotFound, failure(fmt.Sprintf("PI Point not found '%s'.", path))
	}
	return http.StatusOK, object{
		"WebId": hex.EncodeToString([]byte(name)), "Name": name, "Path": path, "EngineeringUnits": Unit,
		// A client that followed this would fail.
		"Links": object{"RecordedData": "about:blank", "SummaryData": "about:blank"},
	}
}

func stream(action string, query url.Values, values []Value, options PIOptions) (int, object) {
	from, badStart := time.Parse(time.RFC3339, query.Get("startTime"))
	to, badEnd := time.Parse(time.RFC3339, query.Get("endTime"))
	if badStart != nil || badEnd != nil {
		return http.StatusBadRequest, failure("The time string is not valid.")
	}
	// Both ends are included.
	inside := values[firstFrom(values, from):firstFrom(values, to.Add(1))]
	if options.MaxEvents > 0 && len(inside) > options.MaxEvents {
		return http.StatusBadRequest, failure("[-11091] Event collection exceeded the maximum allowed.")
	}
	largest := cmp.Or(options.MaxCount, largestMaxCount)
	if action == "summary" {
		return summary(query, values, from, to, largest)
	}
	count, _ := strconv.Atoi(cmp.Or(query.Get("maxCount"), defaultMaxCount))
	if count < 1 || count > largest {
		return overLimit("maxCount", largest)
	}
	items := []object{}
	for _, v := range inside[:min(count, len(inside))] {
		items = append(items, timedValue(v))
	}
	return http.StatusOK, object{"Items": items, "UnitsAbbreviation": ""}
}

func overLimit(parameter string, largest int) (int, object) {
	message := fmt.Sprintf("Parameter '%s' is greater than the maximum allowed (%d).", parameter, largest)
	return http.StatusBadRequest, failure(message)
}

func firstFrom(values []Value, when time.Time) int {
	return sort.Search(len(values), func(i int) bool { return !values[i].Time.Before(when) })
}

func timedValue(v Value) object {
	item := object{
		"Timestamp": v.Time.UTC(), "Value": v.Number, "Good": true, "Questionable": v.Doubtful, "Substituted": false,
	}
	if math.IsNaN(v.Number) {
		item["Value"], item["Good"] = object{"Name": "I/O Timeout", "Value": 246, "IsSystem": true}, false
	}
	return item
}

// summary treats each point as stepped. It gives a Total, per day, unless asked for an Average, and stamps
// the end of each interval unless asked for its start.
func summary(query url.Values, values []Value, from, to time.Time, largest int) (int, object) {
	each, err := time.ParseDuration(query.Get("summaryDuration"))
	if err != nil || each <= 0 {
		return http.StatusBadRequest, failure("The summary duration is not valid.")
	}
	if int(to.Sub(from)/each) > largest {
		return overLimit("timeRange / intervals", largest)
	}
	kind := cmp.Or(query.Get("summaryType"), "Total")
	items := []object{}
	for start := from; !start.Add(each).After(to); start = start.Add(each) {
		v := Value{Time: start.Add(each), Number: timeAverage(values, start, start.Add(each))}
		if query.Get("timeType") == "EarliestTime" {
			v.Time = start
		}
		if kind != "Average" {
			v.Number *= each.Hours() / 24
		}
		item := timedValue(v)
		if math.IsNaN(v.Number) {
			item["Value"] = nil
			message := []string{"[-11059] No Good Data For Calculation"}
			item["Errors"] = []object{{"FieldName": "Value", "Message": message}}
		}
		items = append(items, object{"Type": kind, "Value": item})
	}
	return http.StatusOK, object{"Items": items}
}

func timeAverage(values []Value, from, to time.Time) float64 {
	var sum, weight float64
	span := to.Sub(from)
	for i := max(firstFrom(values, from)-1, 0); i < len(values) && values[i].Time.Before(to); i++ {
		start, end := max(values[i].Time.Sub(from), 0), span
		if i+1 < len(values) {
			end = min(values[i+1].Time.Sub(from), span)
		}
		if !math.IsNaN(values[i].Number) {
			share := float64(end-start) / float64(span)
			sum += share * values[i].Number
			weight += share
		}
	}
	return sum / weight
}
