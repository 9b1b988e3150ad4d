package e2e

import (
	"crypto/sha256"
	"fmt"
	"os"
	"testing"
)

// What a release stored must open in every later one, so the files under
// testdata/stored are never changed. A new format version gets a new folder.

func TestServerStateOfVersion1StillOpens(t *testing.T) {
	data, shared := t.TempDir(), startRedis(t, deadAddress(t))
	os.CopyFS(data, os.DirFS("../testdata/stored/v1/data"))
	sum := sha256.Sum256([]byte("https://rdap.example/domain/a.example"))
	shared.client.Set(t.Context(), fmt.Sprintf("rdaplens:v1:answer:%x", sum[:16]), fixture("stored/v1/redis-answer.json"), 0)
	p := start(t, "-data-dir="+data, shared.flag)
	p.lookup("a.example").json(`summary.handle="FROM-REDIS"`)
	p.submit("/open", "file", fixture("stored/v1/evidence.zip")).shows("#evidence", "5 responses checked against SHA-256; all match").
		shows(".rows", "abuse@breakwater-hosting.example").shows(".hops", "198.51.100.77")
}

func TestBrowserStorageOfVersion1StillOpens(t *testing.T) {
	p := start(t, "-demo")
	b := newTab(t).visit(p.url+"/preferences").click("[name=remember]", "").click("[value=save]", "").sees(".note", "Saved")
	b.eval(`new Promise(resolve => { localStorage["rdaplens.recent"] = %s; const opening = indexedDB.open("rdaplens", 1);
		opening.onupgradeneeded = () => { for (const [name, entries] of Object.entries(JSON.parse(%s))) {
			const shelf = opening.result.createObjectStore(name); for (const [key, value] of entries) shelf.put(value, key) } };
		opening.onsuccess = () => resolve(opening.result.close()) })`, fixture("stored/v1/recent.json"), fixture("stored/v1/indexeddb.json"))
	b.open(p.url).sees(".recent", "quiet.test").click("nav a", "Abuse desk").sees("#progress", "2 of 2").count("[aria-sort=ascending]", 1).
		sees(".draft pre", "Harbour Ferries").click("#rows button", "parcel").sees("dialog[open]", "Breakwater Hosting")
}
