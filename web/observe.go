package web

import (
	"net/http"
	"runtime/debug"
	"strconv"
	"time"
)

// statusRecorder notes the status for the metrics.
type statusRecorder struct {
	http.ResponseWriter
	status int
}

func (w *statusRecorder) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *statusRecorder) Unwrap() http.ResponseWriter { return w.ResponseWriter }

// observed counts each request. It also recovers, because net/http's own report
// of a panic would log the client's address.
func (s *Server) observed(next http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		start, recorder := time.Now(), &statusRecorder{ResponseWriter: w}
		defer func() {
			if cause := recover(); cause != nil {
				s.Log.Error("a request panicked", "route", r.Pattern, "panic", cause, "stack", string(debug.Stack()))
				if recorder.status == 0 {
					http.Error(recorder, errInternal.message, errInternal.status)
				}
			}
			s.Metrics.Requests.WithLabelValues(r.Pattern, strconv.Itoa(recorder.status)).Observe(time.Since(start).Seconds())
			s.logRequest(r, recorder.status, start)
		}()
		next.ServeHTTP(recorder, r)
	})
}

func (s *Server) logRequest(r *http.Request, status int, start time.Time) {
	if s.LogRequests {
		s.Log.Info("request", "client", s.clientAddress(r), "method", r.Method, "uri", r.RequestURI, "status", status, "duration", time.Since(start))
	}
}
