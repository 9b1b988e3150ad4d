//go:build js && wasm

package main

import (
	"context"
	"encoding/json"
	"errors"
	"strconv"
	"syscall/js"
	"time"

	"rdaplens/internal/bulk"
	"rdaplens/internal/complaint"
	"rdaplens/internal/evidence"
	"rdaplens/internal/indicator"
	"rdaplens/internal/report"
	"rdaplens/templates"
)

const deskTitle = "Abuse desk"

// desk is the abuse desk: intake, review, then a run. One goroutine does all its
// work, in the order that it was asked for, so its state needs no lock.
type desk struct {
	*app
	tasks chan func()
	store *store
	// storeProblem says why the run will not survive a reload.
	storeProblem string
	visible      bool

	typed   string
	review  review
	details complaint.Details
	// run is the user's own; opened is an evidence file that is shown in its place.
	run, opened *run
}

// review is stored under "review".
type review struct {
	Extraction *indicator.Extraction `json:"extraction"`
	Ticked     []bool                `json:"ticked"`
	Page       int                   `json:"page"`
}

func newDesk(a *app) *desk {
	d := &desk{app: a, tasks: make(chan func(), 256)}
	go func() {
		for task := range d.tasks {
			task()
		}
	}()
	return d
}

// later queues a task from inside an event, where nothing may block.
func (d *desk) later(task func()) {
	select {
	case d.tasks <- task:
	default:
		go func() { d.tasks <- task }()
	}
}

func (d *desk) listen() {
	dispatch := func(event js.Value, selector string) {
		control := closest(event, selector)
		if !control.Truthy() {
			return
		}
		action, value := attribute(control, "data-action"), attribute(control, "data-value")
		if !has(control, "data-value") {
			value = text(control.Get("value"))
		}
		d.later(func() { d.act(action, value) })
	}
	listen(document, "click", func(event js.Value) { dispatch(event, "button[data-action]") })
	listen(document, "input", func(event js.Value) {
		dispatch(event, ":is(input, select, form)[data-action]")
		if field := closest(event, "#intake [name=text]"); field.Truthy() {
			d.later(func() { d.setTyped(field.Get("value").String()) })
		}
	})
}

// open shows the desk as the user left it. If the server has just sent the form, that stays.
func (d *desk) open(formIsShown bool) {
	d.visible = true
	d.later(func() {
		d.restore()
		if !d.visible {
			return
		}
		if formIsShown && d.review.Extraction == nil && d.run == nil {
			if field := byID("intake").Get("elements").Get("text"); field.Get("value").String() == "" {
				field.Set("value", d.typed)
			}
			return
		}
		d.draw()
	})
}

func (d *desk) close() {
	d.visible, d.opened = false, nil
}

func (d *desk) restore() {
	if d.store != nil {
		return
	}
	var err error
	if d.store, err = openStore(func() {
		d.storeProblem = "The browser's storage is full or failing, so parts of this run are not saved."
	}); err != nil {
		d.storeProblem = report.Sentence(err)
	}
	d.store.get(stateShelf, "typed", &d.typed)
	d.store.get(stateShelf, "review", &d.review)
	d.store.get(stateShelf, "details", &d.details)
	d.run = d.restoreRun()
}

func (d *desk) setTyped(typed string) {
	d.restore()
	d.typed = typed
	d.store.put(stateShelf, "typed", typed)
}

func (d *desk) draw() {
	switch {
	case !d.visible:
	case d.current() != nil:
		d.current().drawFrame()
	case d.review.Extraction != nil:
		d.show(deskTitle, templates.Review(d.review.Extraction, d.review.Ticked, d.review.Page, d.settings.HasDNS))
	default:
		d.showIntake(d.typed, "")
	}
}

func (d *desk) current() *run {
	if d.opened != nil {
		return d.opened
	}
	return d.run
}

func (d *desk) showIntake(typed, problem string) {
	d.show(deskTitle, templates.IntakeForm(templates.Intake{Text: typed, Problem: problem, HasDNS: d.settings.HasDNS, Demo: d.settings.Demo}))
}

func (d *desk) showEvidence(file *evidence.File) {
	d.later(func() {
		d.restore()
		d.visible, d.opened = true, d.runOf(file)
		d.draw()
	})
}

func (d *desk) extract(typed string, file []byte) (err error) {
	if button := document.Call("querySelector", "#intake .primary"); button.Truthy() {
		button.Set("textContent", "Reading…")
		letBrowserPaint()
	}
	var extraction *indicator.Extraction
	if indicator.IsZip(file) {
		extraction, err = readWorkbook(typed, file)
	} else {
		extraction, err = indicator.Extract(indicator.Join(typed, file))
	}
	if err != nil {
		return err
	}
	if len(extraction.Indicators) == 0 {
		return errors.New(templates.NothingFound(extraction))
	}
	d.later(func() {
		d.setTyped(typed)
		d.review = review{Extraction: extraction}
		for _, item := range extraction.Indicators {
			d.review.Ticked = append(d.review.Ticked, item.Doubt == "")
		}
		d.reviewChanged()
		announce(report.Count(len(extraction.Indicators), "indicator") + " found")
	})
	return nil
}

// readWorkbook sends the workbook, and nothing that was typed, to the server.
func readWorkbook(typed string, file []byte) (*indicator.Extraction, error) {
	if typed != "" {
		return nil, errors.New("a workbook is read by our server and pasted text is not, so give one or the other")
	}
	if len(file) > indicator.MaxInput {
		return nil, indicator.ErrTooLarge
	}
	result := request{url: "/api/v1/extract", timeout: 10 * time.Minute, limit: 8 * indicator.MaxInput, post: blobOf(file, "application/zip")}.send(context.Background())
	var answer struct {
		indicator.Extraction
		Message string `json:"message"`
	}
	switch {
	case json.Unmarshal(result.Body, &answer) != nil:
		return nil, errors.New("a workbook is read by our server, which cannot be reached; save it as CSV instead")
	case answer.Message != "":
		return nil, errors.New(answer.Message)
	default:
		return &answer.Extraction, nil
	}
}

func (d *desk) reviewChanged() {
	d.store.put(stateShelf, "review", d.review)
	d.draw()
}

func (d *desk) act(action, value string) {
	number, _ := strconv.Atoi(value)
	r := &d.review
	switch {
	case d.current() != nil:
		d.current().act(action, value, number)
		return
	case r.Extraction == nil:
		return
	case action == "run" || action == "run-hosts":
		d.startRun(action == "run-hosts")
		return
	case action == "edit":
		*r = review{}
	case action == "review-page":
		r.Page = min(max(number, 0), (len(r.Ticked)-1)/bulk.PageSize)
	case action == "tick":
		r.Ticked[number] = !r.Ticked[number]
	case action == "trust":
		r.Extraction.MoveTrust(number)
		fallthrough
	default:
		r.tickAgain(action)
	}
	d.reviewChanged()
}

func (r *review) tickAgain(action string) {
	for i, item := range r.Extraction.Indicators {
		if action != "trust" {
			r.Ticked[i] = action == "tick-all"
		} else if item.OnlyInHops {
			r.Ticked[i] = item.Doubt == ""
		}
	}
}

// startOver forgets the complaint, and keeps only who the reporter is.
func (d *desk) startOver() {
	d.run, d.review, d.typed = nil, review{}, ""
	d.details = complaint.Details{Name: d.details.Name, Organization: d.details.Organization, Email: d.details.Email}
	d.store.clear(stateShelf, rowShelf, caseShelf)
	d.store.put(stateShelf, "details", d.details)
	d.draw()
}
