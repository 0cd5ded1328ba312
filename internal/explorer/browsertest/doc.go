// Package browsertest drives the explorer in Chromium, against the built command. It is a module of its own so that
// users of viscount do not depend on chromedp.
//
// Without a browser on PATH its tests skip, or fail if VISCOUNT_REQUIRE_TOOLS is 1.
package browsertest
