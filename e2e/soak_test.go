//go:build soak

package e2e

import (
	"fmt"
	"io"
	"math/rand/v2"
	"net/http"
	"net/http/httptest"
	"path"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

const (
	soakClients = 256
	soakNames   = 100_000
	soakLongest = 10 * time.Minute
)

func TestSoak(t *testing.T) {
	for _, cacheMB := range []float64{16, 128} {
		t.Run(fmt.Sprint(cacheMB, "MB"), func(t *testing.T) { soak(t, cacheMB) })
	}
}

func soak(t *testing.T, cacheMB float64) {
	record := typicalRecord("NAME")
	good := func(w http.ResponseWriter, r *http.Request) {
		reply(200, strings.Replace(record, "NAME", path.Base(r.URL.Path), 1))(w, r)
	}
	faults := map[string]http.HandlerFunc{
		"hangs": hang, "resets": func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"throttles": reply(429, "", "Retry-After: 1"), "rubbish": reply(200, record[:len(record)/2]),
	}
	// Of twenty names, sixteen are at healthy hosts, and each other at a host that fails one time in five.
	var services, tlds []string
	var servers []*httptest.Server
	for _, tld := range []string{"a", "b", "c", "d", "hangs", "resets", "throttles", "rubbish"} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if faults[tld] != nil && rand.IntN(5) == 0 {
				faults[tld](w, r)
			} else {
				good(w, r)
			}
		}))
		defer server.Close()
		servers, services = append(servers, server), append(services, tld+" "+server.URL)
		if tlds = append(tlds, tld); faults[tld] == nil {
			tlds = append(tlds, tld, tld, tld)
		}
	}
	p := start(t, listing(t, services...), fmt.Sprint("-cache-size=", cacheMB, "MB"), "-timeout=3s", "-metrics-listen=127.0.0.1:0")
	goroutines := p.metric("go_goroutines")

	var next, found, healthyFailed atomic.Int64
	var clients sync.WaitGroup
	began := time.Now()
	for range soakClients {
		clients.Go(func() {
			for i := int(next.Add(1)); i <= soakNames && time.Since(began) < soakLongest && !t.Failed(); i = int(next.Add(1)) {
				for _, n := range []int{i, max(1, i-rand.IntN(2000))} { // a new name, and a recent one again
					tld := tlds[n%len(tlds)]
					name := fmt.Sprintf("n%d.%s", n, tld)
					switch status := askOnce(t, p, []string{"/rdap/domain/", "/domain/", "/api/v1/lookup?q="}[rand.IntN(3)], name); {
					case status == 200:
						found.Add(1)
					case faults[tld] == nil:
						healthyFailed.Add(1)
					}
				}
			}
		})
	}
	done := make(chan struct{})
	go func() { clients.Wait(); close(done) }()
	var memory []float64
	for running := true; running; {
		select {
		case <-done:
			running = false
		case <-time.After(time.Second):
		}
		memory = append(memory, p.metric("process_resident_memory_bytes")/(1<<20))
	}
	t.Logf("%d lookups in %.0f s: %d found, %d failed at healthy hosts; memory %.0f MB at half time, %.0f MB at the end, %.0f MB at most",
		2*soakNames, time.Since(began).Seconds(), found.Load(), healthyFailed.Load(), memory[len(memory)/2], memory[len(memory)-1], slices.Max(memory))
	if next.Load() < soakNames || healthyFailed.Load() > 0 || slices.Max(memory) > 2*cacheMB+100 {
		t.Error("unfinished, failing at healthy hosts, or over twice the cache plus 100 MB")
	}
	eventually(t, "the goroutines ending", func() bool {
		p.client.CloseIdleConnections()
		for _, server := range servers {
			server.CloseClientConnections()
		}
		return p.metric("go_goroutines") <= goroutines
	})
}

// askOnce fails the test for an answer that is about another name, or is no known failure.
func askOnce(t *testing.T, p *product, route, name string) int {
	answer, err := p.client.Get(p.url + route + name)
	if err != nil {
		t.Error(err)
		return 0
	}
	defer answer.Body.Close()
	body, err := io.ReadAll(answer.Body)
	isRight := slices.ContainsFunc([]string{`"ldhName": "`, `"ldhName":"`, `ldhName&#34;: &#34;`}, func(before string) bool { return strings.Contains(string(body), before+name) })
	if err != nil || answer.StatusCode == 200 && !isRight || !slices.Contains([]int{200, 429, 502, 504}, answer.StatusCode) {
		t.Errorf("%s%s: %d, %v: %.300s", route, name, answer.StatusCode, err, body)
	}
	return answer.StatusCode
}
