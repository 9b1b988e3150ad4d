// Package port43 finds and asks the WHOIS server of a domain.
package port43

import (
	"context"
	"net"
	"net/netip"
	"strconv"
	"strings"

	"rdaplens/internal/bootstrap"
	"rdaplens/internal/fetch"
	"rdaplens/internal/hostname"
	"rdaplens/internal/report"
	"rdaplens/internal/upstream"
	"rdaplens/internal/whois"
)

// Client starts at Root, a host and port that knows each TLD's server.
type Client struct {
	Root    string
	Fetcher fetch.Fetcher
}

// Lookup asks the root, then the TLD's server, then follows one referral.
func (c Client) Lookup(ctx context.Context, name string, refresh bool) []report.Step {
	ask := func(server, name string, source bootstrap.Source) (report.Step, string) {
		result := c.Fetcher.Fetch(ctx, fetch.Request{URL: upstream.WhoisURL(server, name), Refresh: refresh})
		return report.Step{Role: report.Whois, Source: source, Name: name, Result: result}, hostPort(whois.Read(result.Text).Referral)
	}
	root, server := ask(c.Root, hostname.TLD(name), "")
	root.SetAside = root.Name != name || root.Failure != nil
	if root.Name == name || server == "" {
		return []report.Step{root}
	}
	registry, referral := ask(server, name, "")
	if referral == "" || referral == server {
		return []report.Step{root, registry}
	}
	registrar, _ := ask(referral, name, bootstrap.FromReferral)
	return []report.Step{root, registry, registrar}
}

// hostPort reads a referral, or gives "" if it does not name a WHOIS server.
func hostPort(referral string) string {
	referral = strings.TrimSuffix(strings.TrimPrefix(referral, "whois://"), "/")
	host, port, err := net.SplitHostPort(referral)
	if err != nil {
		host, port = referral, "43"
	}
	// Other well-known ports would let a registry aim a line of text at, say, a mail server.
	if number, err := strconv.ParseUint(port, 10, 16); err != nil || number < 1024 && number != 43 {
		return ""
	}
	if addr, err := netip.ParseAddr(host); err == nil {
		return net.JoinHostPort(addr.WithZone("").String(), port)
	}
	if host, err = hostname.Canonical(host); err != nil {
		return ""
	}
	return net.JoinHostPort(host, port)
}
