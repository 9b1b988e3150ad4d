package web

import (
	"maps"
	"net/http"
	"slices"
	"strings"
)

// policies are the security and CORS headers for each kind of response.
type policies struct {
	// base goes on every response; the others are laid over it.
	base, page, framed http.Header
}

func (s *Server) newPolicies() policies {
	base := http.Header{
		"Access-Control-Allow-Origin":   {"*"},
		"Access-Control-Expose-Headers": {"Age, ETag, Location, Retry-After"},
		"Content-Security-Policy":       {"default-src 'none'; frame-ancestors 'none'"},
		"X-Content-Type-Options":        {"nosniff"},
	}
	if s.HTTPS {
		base.Set("Strict-Transport-Security", "max-age=31536000")
	}
	policy := "default-src 'none'; script-src 'self' 'wasm-unsafe-eval'; style-src 'self'; img-src 'self'; connect-src " + s.connectSources() +
		"; frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors "
	ancestors := "*"
	if s.EmbedOrigins != nil {
		ancestors = "'self' " + strings.Join(s.EmbedOrigins, " ")
	}
	framed := http.Header{
		"Content-Security-Policy": {policy + ancestors},
		// A referrer would show a direct lookup to our server, and the query to every link.
		"Referrer-Policy":    {"no-referrer"},
		"Permissions-Policy": {"camera=(), geolocation=(), microphone=()"},
	}
	page := maps.Clone(framed)
	page.Set("Content-Security-Policy", policy+"'none'")
	page.Set("X-Frame-Options", "DENY")
	page.Set("Cross-Origin-Opener-Policy", "same-origin")
	return policies{base, page, framed}
}

// connectSources says where the module may fetch from.
func (s *Server) connectSources() string {
	sources, hosts := "'self' https:", []string{}
	if s.Settings.Offline {
		sources, hosts = "'self'", []string{"127.0.0.1", "localhost"}
	}
	for _, block := range s.AllowNet {
		if addr := block.Addr(); block.IsSingleIP() && addr.Is4() && addr.IsLoopback() && !slices.Contains(hosts, addr.String()) {
			hosts = append(hosts, addr.String())
		}
	}
	for _, host := range hosts {
		sources += " http://" + host + ":*" // which covers https too
	}
	return sources
}

func (s *Server) withBaseHeaders(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		maps.Copy(w.Header(), s.policies.base)
		next.ServeHTTP(w, r)
	})
}
