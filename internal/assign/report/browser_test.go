package report

import (
	"context"
	"encoding/json"
	"fmt"
	"html"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/gfactor/gfactor/internal/testkit/outside"
)

// browse runs headless Chromium, and returns what it prints.
func browse(t *testing.T, args ...string) string {
	t.Helper()
	if testing.Short() {
		t.Skip("a browser takes seconds to start")
	}
	path := outside.Program(t, "chromium", "chromium-browser", "google-chrome")
	profile, err := os.MkdirTemp("", "profile")
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(profile) }() // the browser's helpers may still be writing
	flags := []string{
		"--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking", "--disable-component-update",
		"--disable-sync", "--user-data-dir=" + profile,
	}
	if os.Geteuid() == 0 {
		flags = append(flags, "--no-sandbox") // it does not start as root otherwise
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	var stderr strings.Builder
	cmd := exec.CommandContext(ctx, path, append(flags, args...)...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v\n%s", err, &stderr)
	}
	return string(out)
}

// measuring is a page that shows reports in frames, and then replaces itself with what it saw.
const measuring = `<!DOCTYPE html><meta charset="utf-8"><body>
<iframe src="sample" width="1000"></iframe><iframe src="sample" width="380"></iframe><iframe src="awkward" width="1000"></iframe>
<script>onload = () => {
  const seen = [...document.querySelectorAll("iframe")].map(frame => {
    const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
    const widths = selector => all(selector).map(e => e.getBoundingClientRect().width);
    return {
      Title: page.title, Text: page.body.innerText, Bars: widths(".bar"), Loads: widths(".gauge .load"), Rooms: widths(".gauge .room"),
      Overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
      Foreign: all("script, img, link, iframe, [src]").length,
      DeadLinks: all("a").filter(a => !page.getElementById(a.getAttribute("href").slice(1))).length,
    };
  });
  document.body.textContent = JSON.stringify(seen);
}</script>`

// A view is what the browser made of a report.
type view struct {
	Title, Text                  string
	Bars, Loads, Rooms           []float64
	Overflow, Foreign, DeadLinks int
}

func TestTheReportInABrowser(t *testing.T) {
	pages := map[string]string{"/": measuring, "/sample": written(t, sample(t, "dan"), "html"), "/awkward": written(t, awkwardReport(t), "html"), "/favicon.ico": ""}
	var strays sync.Map
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		page, known := pages[request.URL.Path]
		if !known {
			strays.Store(request.URL.Path, true)
		}
		w.Header().Set("Content-Type", "text/html")
		_, _ = io.WriteString(w, page) // the browser reports what is missing
	}))
	defer server.Close()
	_, body, _ := strings.Cut(browse(t, "--dump-dom", server.URL), "<body>")
	var views []view
	if err := json.NewDecoder(strings.NewReader(html.UnescapeString(body))).Decode(&views); err != nil {
		t.Fatalf("%v\n%s", err, body)
	}
	for path := range strays.Range {
		t.Errorf("the page asked for %s", path)
	}
	for i, v := range views {
		if v.Overflow > 0 || v.Foreign > 0 || v.DeadLinks > 0 {
			t.Errorf("frame %d: %d pixels too wide, %d foreign elements, %d dead links", i, v.Overflow, v.Foreign, v.DeadLinks)
		}
	}
	for _, v := range views[:2] {
		checkSample(t, v)
	}
	for _, name := range awkward {
		if v := views[2]; !strings.Contains(v.Text, name) || v.Title != awkward[4] {
			t.Errorf("the page, called %q, does not show %q", v.Title, name)
		}
	}
}

func checkSample(t *testing.T, v view) {
	t.Helper()
	for _, want := range []string{"Proved optimal", "section 2", "Owls", "Chess does not run (it needs 3)", "it needs 3, but only 2 listed it", "Giving dan Chess", "seed 42"} {
		if !strings.Contains(v.Text, want) {
			t.Errorf("the page does not show %q:\n%s", want, v.Text)
		}
	}
	// Three got their first choice, one their second and one nothing. Lab is full, and Chess empty.
	shares := mapped(v.Bars, func(width float64) string { return fmt.Sprintf("%.1f", 3*width/v.Bars[0]) })
	if !slices.Equal(shares, []string{"3.0", "1.0", "1.0"}) || v.Loads[1] < 20 || v.Loads[1] != v.Rooms[1] || v.Loads[0] != 0 {
		t.Errorf("bars %v, and gauges %v of %v", v.Bars, v.Loads, v.Rooms)
	}
}

func TestTheReportPrints(t *testing.T) {
	page, printed := filepath.Join(t.TempDir(), "report.html"), filepath.Join(t.TempDir(), "report.pdf")
	if err := os.WriteFile(page, []byte(written(t, sample(t), "html")), 0o600); err != nil {
		t.Fatal(err)
	}
	browse(t, "--no-pdf-header-footer", "--print-to-pdf="+printed, page)
	pdf, err := os.ReadFile(printed)
	if pages := strings.Count(string(pdf), "/Type /Page\n"); err != nil || pages < 1 || pages > 2 {
		t.Errorf("%d pages, %v", pages, err)
	}
}
