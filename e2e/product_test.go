// Package e2e tests the built binary from outside, over real sockets, with
// Chromium and Redis. Everything stays on loopback.
package e2e

import (
	"bytes"
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"slices"
	"strings"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"
	"github.com/tidwall/gjson"
)

// patience bounds every wait. No test passes or fails by being fast.
const patience = 45 * time.Second

var scratch string

func TestMain(m *testing.M) {
	var err error
	if scratch, err = os.MkdirTemp("", "rdaplens-e2e"); err != nil {
		panic(err)
	}
	defer os.RemoveAll(scratch)
	defer func() { stopChromium() }()
	m.Run()
}

// build makes the binary once, with the race detector if these tests have it.
var build = sync.OnceValues(func() (string, error) {
	// Go's test cache knows only of files that the test itself touches.
	for _, folder := range []string{"assets/static", "internal", "server", "templates", "wasm", "web"} {
		filepath.WalkDir("../"+folder, func(path string, _ fs.DirEntry, _ error) error { _, err := os.Stat(path); return err })
	}
	binary := filepath.Join(scratch, "rdaplens")
	info, _ := debug.ReadBuildInfo()
	race := fmt.Sprint("-race=", slices.Contains(info.Settings, debug.BuildSetting{Key: "-race", Value: "true"}))
	for _, args := range [][]string{{"generate", "../assets"}, {"build", race, "-o", binary, "../server"}} {
		if output, err := exec.Command("go", args...).CombinedOutput(); err != nil {
			return "", fmt.Errorf("go %s: %w\n%s", args[0], err, output)
		}
	}
	return binary, nil
})

// skipWithout skips a test that lacks a tool, except in CI, where that is a failure.
func skipWithout(t testing.TB, what string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(what + " is missing")
	}
	t.Skip(what + " is missing")
}

func need(t testing.TB, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	skipWithout(t, names[0])
	return ""
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatal("never happened: " + what)
		}
	}
}

// journal is text that several goroutines write.
type journal struct {
	mu   sync.Mutex
	text strings.Builder
}

func (j *journal) Write(p []byte) (int, error) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.text.Write(p)
}

func (j *journal) String() string {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.text.String()
}

// product is a running rdaplens.
type product struct {
	t       testing.TB
	url     string
	log     journal
	client  *http.Client
	process *exec.Cmd
	// stop ends it gracefully, and fails the test if it had crashed or raced.
	stop func()
}

// launch starts the binary without waiting for it to be ready. A word with = and no dash sets the environment.
func launch(t testing.TB, args ...string) *product {
	t.Helper()
	binary, err := build()
	if err != nil {
		t.Fatal(err)
	}
	return launchBinary(t, binary, args...)
}

func launchBinary(t testing.TB, binary string, args ...string) *product {
	t.Helper()
	p := &product{t: t, client: &http.Client{
		Timeout: patience, Transport: &http.Transport{MaxIdleConnsPerHost: 256}, CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}}
	p.process = exec.Command(binary, "-offline", "-allow-net=127.0.0.1/32", "-listen=127.0.0.1:0", "-data-dir="+t.TempDir(),
		"-rate-limit=0", "-upstream-rate=0", "-whois-server=off", "-registrars=off")
	p.process.Env = []string{"GORACE=atexit_sleep_ms=0"}
	for _, arg := range args {
		if strings.HasPrefix(arg, "-") {
			p.process.Args = append(p.process.Args, arg)
		} else {
			p.process.Env = append(p.process.Env, arg)
		}
	}
	p.process.Stdout, p.process.Stderr = &p.log, &p.log
	if err := p.process.Start(); err != nil {
		t.Fatal(err)
	}
	p.stop = sync.OnceFunc(func() {
		p.client.CloseIdleConnections()
		p.process.Process.Signal(syscall.SIGTERM)
		if err := p.process.Wait(); err != nil || strings.Contains(p.log.String(), "level=ERROR") {
			t.Errorf("the server ended with %v:\n%s", err, &p.log)
		}
	})
	t.Cleanup(p.stop)
	p.url = p.logged(`msg=listening url=(\S+)`)
	return p
}

// logged waits for a line of the log, and returns the pattern's last group.
func (p *product) logged(pattern string) string {
	p.t.Helper()
	var match []string
	eventually(p.t, pattern, func() bool {
		match = regexp.MustCompile(pattern).FindStringSubmatch(p.log.String())
		return match != nil
	})
	return match[len(match)-1]
}

func start(t testing.TB, args ...string) *product {
	t.Helper()
	return launch(t, args...).ready()
}

func (p *product) ready() *product {
	p.t.Helper()
	eventually(p.t, "ready", func() bool { return p.get("/readyz").StatusCode == 200 })
	return p
}

func (p *product) metric(name string) float64 {
	p.t.Helper()
	for line := range strings.Lines(p.get(p.logged(`msg="serving metrics" at=(\S+)`)).body) {
		if value, ok := strings.CutPrefix(line, name+" "); ok {
			return gjson.Parse(value).Float()
		}
	}
	return 0
}

type response struct {
	*http.Response
	t    testing.TB
	body string
}

// send takes headers as "Name: value".
func (p *product) send(method, path string, body []byte, headers ...string) response {
	p.t.Helper()
	if strings.HasPrefix(path, "/") {
		path = p.url + path
	}
	request := must(http.NewRequest(method, path, bytes.NewReader(body)))
	for _, header := range headers {
		name, value, _ := strings.Cut(header, ": ")
		request.Header.Add(name, value)
	}
	answer, err := p.client.Do(request)
	if err != nil {
		p.t.Fatal(err)
	}
	defer answer.Body.Close()
	return response{answer, p.t, string(must(io.ReadAll(answer.Body)))}
}

func (p *product) get(path string, headers ...string) response {
	p.t.Helper()
	return p.send(http.MethodGet, path, nil, headers...)
}

func (p *product) lookup(text string) response {
	p.t.Helper()
	return p.get("/api/v1/lookup?q=" + url.QueryEscape(text))
}

func (r response) fail(format string, args ...any) {
	r.t.Helper()
	r.t.Errorf("%s: %s\n%.1500s", r.Request.URL.RequestURI(), fmt.Sprintf(format, args...), r.body)
}

func (r response) status(want int) response {
	r.t.Helper()
	if r.StatusCode != want {
		r.fail("status %d, want %d", r.StatusCode, want)
	}
	return r
}

func (r response) header(name, part string) response {
	r.t.Helper()
	if got := r.Header.Values(name); len(got) != 1 || !strings.Contains(got[0], part) {
		r.fail("%s is %q, want one with %q", name, got, part)
	}
	return r
}

func (r response) has(parts ...string) response {
	r.t.Helper()
	for _, part := range parts {
		if !strings.Contains(r.body, part) {
			r.fail("lacks %q", part)
		}
	}
	return r
}

// json checks items of "path=JSON", or of "path~part of its text", split by "; ".
func (r response) json(want string) response {
	r.t.Helper()
	for item := range strings.SplitSeq(want, "; ") {
		at := strings.IndexAny(item, "=~")
		got, wanted := gjson.Get(r.body, item[:at]).Raw, item[at+1:]
		if item[at] == '=' && got != wanted || !strings.Contains(got, wanted) {
			r.fail("got %s, want %s", got, item)
		}
	}
	return r
}

func (r response) find(selector string) *goquery.Selection {
	return must(goquery.NewDocumentFromReader(strings.NewReader(r.body))).Find(selector)
}

func (r response) shows(selector, part string) response {
	r.t.Helper()
	if found := r.find(selector); found.Length() == 0 || !strings.Contains(found.Text(), part) {
		r.t.Errorf("%s: %s shows %.500q, want %q", r.Request.URL.RequestURI(), selector, found.Text(), part)
	}
	return r
}
