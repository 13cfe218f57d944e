package server

import (
	"net/http"
	"strings"
	"unicode"
	"unicode/utf8"
)

// rootOf is the relative address of the plant's page from that of a request.
func rootOf(r *http.Request) string {
	if depth := strings.Count(r.URL.EscapedPath(), "/") - 1; depth > 0 {
		return strings.Repeat("../", depth)
	}
	return "./"
}

// wantsPage tells a person in a browser from a program, or a page's script.
func wantsPage(r *http.Request) bool {
	forPrograms := strings.HasPrefix(r.URL.Path, "/api") || r.URL.Path == "/healthz" || r.URL.Path == "/metrics"
	// Browsers name this type when they go to a page, and a program that fetches HTML still gets its error as JSON.
	return !forPrograms && strings.Contains(r.Header.Get("Accept"), "application/xhtml+xml")
}

var errorTitles = map[int]string{
	http.StatusUnauthorized:        "This page is locked",
	http.StatusNotFound:            "There is no such page",
	http.StatusServiceUnavailable:  "Not ready yet",
	http.StatusInternalServerError: "Something went wrong",
}

func sendErrorPage(w http.ResponseWriter, r *http.Request, status int, err error) {
	content := struct {
		Title, Root, Message string
		Locked               bool
	}{errorTitles[status], rootOf(r), asSentence(err.Error()), status == http.StatusUnauthorized}
	if content.Title == "" {
		content.Title = "That could not be done"
	}
	w.Header().Set("Content-Type", "text/html; charset=utf-8")
	w.WriteHeader(status)
	_ = templates.ExecuteTemplate(w, "error.html", content) // Nobody is left to tell.
}

// asSentence leaves the case of a first word that may be a name, such as a file's.
func asSentence(message string) string {
	word, _, _ := strings.Cut(message, " ")
	if first, size := utf8.DecodeRuneInString(word); word != "" && strings.TrimFunc(word, unicode.IsLetter) == "" {
		message = string(unicode.ToUpper(first)) + message[size:]
	}
	return strings.TrimSuffix(message, ".") + "."
}

func noPage(http.ResponseWriter, *http.Request) error {
	return refuse(http.StatusNotFound, "nothing is at this address")
}
