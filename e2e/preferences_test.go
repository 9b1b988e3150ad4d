package e2e

import (
	"strings"
	"testing"
)

func (p *product) save(form string, headers ...string) response {
	p.t.Helper()
	return p.send("POST", "/preferences", []byte(form), append(headers, "Content-Type: application/x-www-form-urlencoded")...)
}

func (r response) cookie() string {
	value, _, _ := strings.Cut(r.Header.Get("Set-Cookie"), ";")
	return "Cookie: " + value
}

func TestTheCookieIsSetOnlyOnPurposeAndKeepsPagesPrivate(t *testing.T) {
	t.Parallel()
	p := start(t, "-demo")
	for _, path := range []string{"/", "/preferences", "/domain/quiet.test"} {
		if got := p.get(path); got.Header["Set-Cookie"] != nil {
			got.fail("sets a cookie")
		}
	}
	p.save("theme=dark", "Sec-Fetch-Site: cross-site").status(403)
	p.save("theme=dark", "Origin: http://other.example").status(403)
	cookie := p.save("theme=dark&remember=1").status(303).header("Set-Cookie", "HttpOnly; SameSite=Lax").cookie()
	cookie = p.get("/domain/quiet.test", cookie).has(`data-theme="dark"`).header("Cache-Control", "private, no-store").header("Vary", "Cookie").cookie()
	p.get("/domain/quiet.test").has(`data-theme=""`)
	p.get("/", cookie).shows(".recent", "quiet.test")
	if got := p.get("/embed?q=quiet.test", cookie).has(`data-theme=""`); got.Header["Set-Cookie"] != nil {
		got.fail("sets a cookie")
	}
	if got := p.get("/", p.save("do=clear", cookie).cookie()).has(`data-theme="dark"`); got.find(".recent").Length() > 0 {
		got.fail("still remembers")
	}
	p.get("/", cookie[:len(cookie)-9]+"AAAAAAAAA").status(200).has(`data-theme=""`)
	p.save("do=forget", cookie).header("Set-Cookie", "Max-Age=0")
}

func TestTheKeySurvivesARestartAndCanBeRotated(t *testing.T) {
	t.Parallel()
	data := "-data-dir=" + t.TempDir()
	start(t, "-demo", data).get("/", start(t, "-demo", data).save("theme=dark").cookie()).has(`data-theme="dark"`)

	const old, fresh = "the-old-secret-of-some-length", "the-new-secret-of-some-length"
	before, during, after := start(t, "-demo", "-session-key="+old), start(t, "-demo", "-session-key="+fresh+","+old), start(t, "-demo", "-session-key="+fresh)
	cookie := before.save("theme=dark").cookie()
	during.get("/", cookie).has(`data-theme="dark"`)
	after.get("/", cookie).has(`data-theme=""`)
	after.get("/", during.save("theme=light").cookie()).has(`data-theme="light"`)
}
