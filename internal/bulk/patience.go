package bulk

import (
	"context"
	"sync"
	"time"

	"rdaplens/internal/fetch"
	"rdaplens/internal/pace"
)

const (
	// requestsPerHost keeps a run from filling a host's queue, which others share.
	requestsPerHost = 4
	// A host that refuses this often, or asks for a longer pause, fails the row instead.
	maxRefusals  = 5
	longestPause = 15 * time.Minute
)

// patientFetcher waits out a limit, where a single lookup would report it.
type patientFetcher struct {
	fetch.Fetcher
	runner *Runner
	slots  sync.Map // host → chan struct{}
}

func (p *patientFetcher) Fetch(ctx context.Context, request fetch.Request) fetch.Result {
	host := fetch.Host(request.URL)
	stored, _ := p.slots.LoadOrStore(host, make(chan struct{}, requestsPerHost))
	slots := stored.(chan struct{})
	slots <- struct{}{}
	defer func() { <-slots }()
	for refusals := 0; ; {
		if p.runner.Gate.Wait(ctx); ctx.Err() != nil {
			return fetch.Failed(request.URL, "", &fetch.Failure{Kind: fetch.Network, Detail: "the run was cancelled"})
		}
		result := p.Fetcher.Fetch(ctx, request)
		if result.Failure == nil {
			refusals++
		}
		pause := time.Until(result.RetryAt)
		if result.RetryAt.IsZero() || refusals >= maxRefusals || pause > longestPause {
			return result
		}
		if p.runner.Waiting != nil {
			p.runner.Waiting(host, result)
		}
		_ = pace.Sleep(ctx, max(pause, 50*time.Millisecond)) // the next round sees a cancellation
	}
}

// Gate pauses a run. Requests under way finish; no new one starts.
type Gate struct {
	mu     sync.Mutex
	opened chan struct{} // nil unless paused
}

// SetPaused closes or opens the gate.
func (g *Gate) SetPaused(paused bool) {
	g.mu.Lock()
	defer g.mu.Unlock()
	if paused && g.opened == nil {
		g.opened = make(chan struct{})
	} else if !paused && g.opened != nil {
		close(g.opened)
		g.opened = nil
	}
}

// Wait returns when the gate is open or ctx has ended.
func (g *Gate) Wait(ctx context.Context) {
	g.mu.Lock()
	opened := g.opened
	g.mu.Unlock()
	if opened != nil {
		select {
		case <-opened:
		case <-ctx.Done():
		}
	}
}
