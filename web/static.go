package web

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"

	"rdaplens/assets"
)

func (s *Server) sendAsset(w http.ResponseWriter, r *http.Request, name, cacheControl string) error {
	file, ok := s.Assets.Files[name]
	if !ok {
		return errNoPage
	}
	body, encoding := file.Plain, ""
	if acceptsEncoding(r, "br") {
		body, encoding = file.Brotli, "br"
	} else if acceptsEncoding(r, "gzip") {
		body, encoding = file.Gzip, "gzip"
	}
	p := newReply(http.StatusOK, file.MediaType, body())
	if encoding != "" {
		p.header.Set("Content-Encoding", encoding)
	}
	p.header.Set("Etag", `W/"`+s.Assets.Fingerprint+`"`)
	p.header.Set("Cache-Control", cacheControl)
	p.header.Set("Vary", "Accept-Encoding")
	p.header.Set("Cross-Origin-Resource-Policy", "cross-origin")
	return p.send(w, r)
}

// asset refuses another release's address, as the answer would be cached for good.
func (s *Server) asset(w http.ResponseWriter, r *http.Request) error {
	if r.PathValue("release") != s.Assets.Fingerprint {
		return errNoPage
	}
	return s.sendAsset(w, r, r.PathValue("name"), "public, max-age=31536000, immutable")
}

// fixedAsset is for a file whose address others rely on.
func (s *Server) fixedAsset(name string) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		return s.sendAsset(w, r, name, "public, max-age=3600")
	}
}

func (s *Server) serviceWorker(w http.ResponseWriter, r *http.Request) error {
	var files []string
	for _, name := range slices.Sorted(maps.Keys(s.Assets.Files)) {
		if slices.Contains([]string{"site.css", "site.js", "page.js", "icon.svg", "wasm_exec.js", assets.Module}, name) {
			files = append(files, s.Settings.Assets+name)
		}
	}
	release, err := json.Marshal(map[string]any{"fingerprint": s.Assets.Fingerprint, "files": files})
	if err != nil {
		return err
	}
	worker := s.Assets.Files["sw.js"]
	p := newReply(http.StatusOK, worker.MediaType, fmt.Appendf(nil, "const RELEASE = %s;\n%s", release, worker.Plain()))
	p.header.Set("Content-Security-Policy", "default-src 'none'; connect-src 'self'; frame-ancestors 'none'")
	return p.send(w, r)
}
