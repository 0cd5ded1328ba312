package browsertest

import (
	"bufio"
	"context"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
)

var shots = flag.String("shots", "", "save screenshots in this `directory`")

// binary is the command, built by TestMain. browser is empty if there is none.
var binary, browser string

func TestMain(m *testing.M) {
	dir := must(os.MkdirTemp("", "viscount"))
	defer os.RemoveAll(dir)
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if browser == "" {
			browser, _ = exec.LookPath(name)
		}
	}
	if browser == "" {
		fmt.Println("there is no chromium on PATH, so the explorer is not tested in a browser")
	} else {
		binary = filepath.Join(dir, "viscount.exe")
		build := exec.Command("go", "build", "-C", "../../..", "-o", binary, "./cmd/viscount")
		if out, err := build.CombinedOutput(); err != nil {
			panic(fmt.Sprintf("building the command: %v\n%s", err, out))
		}
	}
	m.Run()
}

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// A page is the explorer, open in a browser of its own.
type page struct {
	testing.TB
	ctx context.Context
}

// open runs viscount serve on a free port of the loopback address, and waits until its page has a count. The test
// fails if the page writes anything to the console.
func open(t testing.TB, width, height int64, args ...string) page {
	if browser == "" && os.Getenv("VISCOUNT_REQUIRE_TOOLS") == "1" {
		t.Fatal("chromium is required, and is not on PATH")
	} else if browser == "" {
		t.Skip("chromium is not on PATH")
	}
	url := serve(t, args)
	options := append(chromedp.DefaultExecAllocatorOptions[:], // which turn background networking off
		chromedp.ExecPath(browser), chromedp.DisableGPU, chromedp.Flag("no-sandbox", os.Geteuid() == 0),
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	ctx, stop := context.WithTimeout(context.Background(), 5*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)

	var watcher sync.WaitGroup
	messages := chromedp.Console(ctx)
	watcher.Go(func() {
		for m, err := range messages {
			if err == nil {
				t.Errorf("in the console: %v", m)
			}
		}
	})
	t.Cleanup(func() {
		chromedp.Cancel(ctx)
		stop()
		watcher.Wait()
	})
	p := page{t, ctx}
	p.do(chromedp.EmulateViewport(width, height), chromedp.Navigate(url))
	p.wait(`document.getElementById('wkt').value !== ''`)
	p.settle()
	return p
}

// serve returns the address that the command prints. When the test ends, an interrupt must end the command cleanly.
func serve(t testing.TB, args []string) string {
	cmd := exec.Command(binary, append([]string{"serve", "--listen", "0"}, args...)...)
	cmd.Stderr = t.Output()
	out := must(cmd.StdoutPipe())
	if err := cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if runtime.GOOS == "windows" { // which cannot send one
			cmd.Process.Kill()
			cmd.Wait()
		} else if cmd.Process.Signal(os.Interrupt); cmd.Wait() != nil {
			t.Errorf("viscount serve ended with %v", cmd.ProcessState)
		}
	})
	url, _ := bufio.NewReader(out).ReadString('\n')
	if !strings.HasPrefix(url, "http://127.0.0.1:") {
		t.Fatalf("viscount serve printed %q", url)
	}
	return strings.TrimSpace(url)
}

func (p page) do(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, steps...); err != nil {
		p.Fatal(err)
	}
}

func evaluate[T any](p page, script string) T {
	p.Helper()
	v, err := chromedp.Run(p.ctx, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		p.Fatalf("%s: %v", script, err)
	}
	return v
}

// wait returns once the condition holds at the end of a frame, when the page has had its input.
func (p page) wait(condition string) {
	p.Helper()
	evaluate[bool](p, `(async () => {
		const deadline = Date.now() + 60000;
		do {
			await new Promise((next) => requestAnimationFrame(() => setTimeout(next)));
			if (Date.now() > deadline) throw new Error('timed out');
		} while (!(`+condition+`));
		return true;
	})()`)
}

// settle waits until the page has all its answers.
func (p page) settle() {
	p.Helper()
	p.wait(`!document.querySelector('[aria-busy=true]')`)
}

// act does what a user would, and waits for the result.
func (p page) act(steps ...chromedp.Action[chromedp.Void]) {
	p.Helper()
	p.do(steps...)
	p.settle()
}

// text is what an element shows: its value, or else its content.
func (p page) text(id string) string {
	p.Helper()
	return evaluate[string](p, fmt.Sprintf(`(e => e.value || e.textContent)(document.getElementById(%q))`, id))
}

// expect checks that an element's text has want in it.
func (p page) expect(id, want string) {
	p.Helper()
	if got := p.text(id); !strings.Contains(got, want) {
		p.Errorf("#%s has %q, want %q", id, got, want)
	}
}

// middle is that of an element, in the window.
func (p page) middle(selector string) (x, y float64) {
	p.Helper()
	at := evaluate[[2]float64](p, fmt.Sprintf(
		`(r => [r.x + r.width / 2, r.y + r.height / 2])(document.querySelector(%q).getBoundingClientRect())`, selector))
	return at[0], at[1]
}

// fill types over the content of a field.
func (p page) fill(id, text string) {
	p.Helper()
	evaluate[bool](p, fmt.Sprintf(`(e => (e.focus(), e.select(), true))(document.getElementById(%q))`, id))
	p.act(chromedp.KeyEvent(text + "\r"))
	p.act(chromedp.Blur("#" + id))
}

func (p page) shoot(name string) {
	if *shots != "" {
		png := must(chromedp.Run(p.ctx, chromedp.CaptureScreenshot()))
		if err := os.WriteFile(filepath.Join(*shots, name+".png"), png, 0o666); err != nil {
			p.Fatal(err)
		}
	}
}
