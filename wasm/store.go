//go:build js && wasm

package main

import (
	"encoding/json"
	"errors"
	"syscall/js"
)

const (
	databaseName = "rdaplens"
	// databaseVersion is the version of everything stored in it.
	databaseVersion = 1
)

// The shelves of the store: the desk's state by name, and rows and cases by index.
const (
	stateShelf = "state"
	rowShelf   = "rows"
	caseShelf  = "cases"
)

// store keeps JSON in IndexedDB, or in memory where that cannot be had.
type store struct {
	database js.Value
	memory   map[[2]any]string
	// onFailure is told when a write is lost, as when the disk is full.
	onFailure js.Func
}

func memoryStore() *store { return &store{memory: map[[2]any]string{}} }

// openStore always returns a store. The error says why it is only in memory.
func openStore(onFailure func()) (*store, error) {
	if !holdLock() {
		return memoryStore(), errors.New("the abuse desk is open in another tab, so this one is not saved across a reload")
	}
	var opening js.Value
	err := attempt(func() { opening = window.Get("indexedDB").Call("open", databaseName, databaseVersion) })
	s := &store{onFailure: js.FuncOf(func(js.Value, []js.Value) any { onFailure(); return nil })}
	if err == nil {
		listen(opening, "upgradeneeded", func(js.Value) {
			for _, shelf := range []string{stateShelf, rowShelf, caseShelf} {
				opening.Get("result").Call("createObjectStore", shelf)
			}
		})
		s.database, err = resultOf(opening)
	}
	if err != nil {
		return memoryStore(), errors.New("this browser allows no storage, so the run is not saved across a reload")
	}
	return s, nil
}

// holdLock keeps two tabs from writing over each other. The lock lasts as long as the page.
func holdLock() bool {
	locks := window.Get("navigator").Get("locks")
	if !locks.Truthy() {
		return true
	}
	granted := make(chan bool, 2)
	hold := js.FuncOf(func(_ js.Value, args []js.Value) any {
		granted <- args[0].Truthy()
		return window.Get("Promise").Call("race", []any{}) // which never settles
	})
	go func() {
		_, _ = await(locks.Call("request", databaseName, map[string]any{"ifAvailable": true}, hold))
		granted <- true // locks are barred here, which says nothing about other tabs
	}()
	return <-granted
}

func resultOf(request js.Value) (js.Value, error) {
	done := make(chan struct{})
	finish := js.FuncOf(func(js.Value, []js.Value) any { close(done); return nil })
	defer finish.Release()
	request.Set("onsuccess", finish)
	request.Set("onerror", finish)
	<-done
	if request.Get("error").Truthy() {
		return js.Undefined(), errors.New("the browser's storage failed")
	}
	return request.Get("result"), nil
}

func (s *store) shelf(name, mode string) js.Value {
	transaction := s.database.Call("transaction", name, mode)
	transaction.Set("onabort", s.onFailure)
	return transaction.Call("objectStore", name)
}

// put does not wait: IndexedDB keeps requests in order.
func (s *store) put(shelf string, key, value any) {
	data, _ := json.Marshal(value) // our own types always encode
	if s.memory != nil {
		s.memory[[2]any{shelf, key}] = string(data)
	} else if attempt(func() { s.shelf(shelf, "readwrite").Call("put", string(data), key) }) != nil {
		s.onFailure.Invoke()
	}
}

// get reports whether there was a value.
func (s *store) get(shelf string, key, value any) bool {
	data := s.memory[[2]any{shelf, key}]
	if s.memory == nil {
		stored, _ := resultOf(s.shelf(shelf, "readonly").Call("get", key))
		data = text(stored)
	}
	return json.Unmarshal([]byte(data), value) == nil
}

// all returns the JSON of every value that an earlier page left on a shelf.
func (s *store) all(shelf string) (values []string) {
	if s.memory != nil {
		return nil
	}
	if stored, err := resultOf(s.shelf(shelf, "readonly").Call("getAll")); err == nil {
		for i := range stored.Length() {
			values = append(values, stored.Index(i).String())
		}
	}
	return values
}

func (s *store) clear(shelves ...string) {
	for _, shelf := range shelves {
		if s.memory == nil {
			s.shelf(shelf, "readwrite").Call("clear")
		}
		for key := range s.memory {
			if key[0] == shelf {
				delete(s.memory, key)
			}
		}
	}
}
