//go:build js && wasm

package main

import (
	"context"
	"errors"
	"strings"
	"syscall/js"
	"time"

	"github.com/a-h/templ"
)

var (
	window   = js.Global()
	document = window.Get("document")
	root     = document.Get("documentElement")
)

func byID(id string) js.Value { return document.Call("getElementById", id) }

func has(element js.Value, name string) bool { return element.Call("hasAttribute", name).Bool() }

func attribute(element js.Value, name string) string { return text(element.Call("getAttribute", name)) }

// text gives "" for null and undefined.
func text(value js.Value) string {
	if value.Type() != js.TypeString {
		return ""
	}
	return value.String()
}

// closest returns the nearest match at or above an event's target, or null.
func closest(event js.Value, selector string) js.Value {
	if target := event.Get("target"); target.Get("closest").Truthy() {
		return target.Call("closest", selector)
	}
	return js.Null()
}

// listen runs handle inside the event, so handle must not block.
func listen(target js.Value, kind string, handle func(event js.Value)) {
	target.Call("addEventListener", kind, js.FuncOf(func(_ js.Value, args []js.Value) any {
		handle(args[0])
		return nil
	}))
}

// await blocks until a promise settles.
func await(promise js.Value) (js.Value, error) {
	var value js.Value
	done := make(chan error, 1)
	resolve := js.FuncOf(func(_ js.Value, args []js.Value) any {
		value = args[0]
		done <- nil
		return nil
	})
	reject := js.FuncOf(func(_ js.Value, args []js.Value) any {
		done <- errors.New(window.Call("String", args[0]).String())
		return nil
	})
	defer resolve.Release()
	defer reject.Release()
	promise.Call("then", resolve, reject)
	err := <-done
	return value, err
}

// attempt turns an exception of the browser's, such as barred storage, into an error.
func attempt(call func()) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			var ok bool
			if err, ok = cause.(js.Error); !ok {
				panic(cause)
			}
		}
	}()
	call()
	return nil
}

// letBrowserPaint returns control to the browser, which Go otherwise keeps while it has work.
func letBrowserPaint() { time.Sleep(time.Millisecond) }

func render(component templ.Component) string {
	var html strings.Builder
	_ = component.Render(context.Background(), &html) // a builder does not fail
	return html.String()
}

// setHTML replaces an element's content, and keeps the focus and what the user unfolded.
func setHTML(element js.Value, html string) {
	focused := ""
	if active := document.Get("activeElement"); element.Call("contains", active).Bool() {
		focused = text(active.Get("id"))
	}
	unfolded := element.Call("querySelectorAll", "details[id][open]")
	element.Set("innerHTML", html)
	for i := range unfolded.Length() {
		if again := byID(unfolded.Index(i).Get("id").String()); again.Truthy() {
			again.Set("open", true)
		}
	}
	if again := byID(focused); again.Truthy() {
		again.Call("focus", map[string]any{"preventScroll": true})
	}
}

func announce(message string) { byID("announcer").Set("textContent", message) }

func bytesOf(array js.Value) []byte {
	data := make([]byte, array.Length())
	js.CopyBytesToGo(data, array)
	return data
}

func blobOf(data []byte, mediaType string) js.Value {
	array := window.Get("Uint8Array").New(len(data))
	js.CopyBytesToJS(array, data)
	return window.Get("Blob").New([]any{array}, map[string]any{"type": mediaType})
}

func download(name, mediaType string, data []byte) {
	url := window.Get("URL").Call("createObjectURL", blobOf(data, mediaType))
	link := document.Call("createElement", "a")
	link.Set("href", url)
	link.Set("download", name)
	link.Call("click")
	time.AfterFunc(time.Minute, func() { window.Get("URL").Call("revokeObjectURL", url) })
}
