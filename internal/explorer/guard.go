package explorer

import (
	"fmt"
	"net/http"
	"net/netip"
	"net/url"
	"strings"
)

// A guard keeps the pages of other sites, open in the user's browser, away from the server.
type guard struct {
	name    string // the host that the user asked to listen on
	exposed bool   // the server listens beyond the loopback address
	next    http.Handler
}

// policy lets the page load nothing but the server's own files, and lets no other page frame it.
const policy = "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"

func (g guard) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h := w.Header()
	h.Set("Content-Security-Policy", policy)
	h.Set("Cross-Origin-Resource-Policy", "same-origin")
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("Cache-Control", "no-store") // the next server on this port may hold another scene
	switch origin := r.Header.Get("Origin"); {
	case !g.knows(r.Host):
		fail(w, http.StatusForbidden, fmt.Sprintf("the Host %q is not this server's; use the address that it printed", r.Host))
	case origin != "" && !strings.EqualFold(origin, "http://"+r.Host):
		fail(w, http.StatusForbidden, fmt.Sprintf("the Origin %q is not this server's", origin))
	default:
		g.next.ServeHTTP(w, r)
	}
}

// knows reports whether a Host header names this server. Any other name may be another site's, pointed at this
// address; that cannot be done with a number. The port is free, since a tunnel may change it.
func (g guard) knows(host string) bool {
	name := (&url.URL{Host: host}).Hostname()
	if ip, err := netip.ParseAddr(name); err == nil {
		return g.exposed || ip.IsLoopback()
	}
	return strings.EqualFold(name, "localhost") || name != "" && strings.EqualFold(name, g.name)
}
