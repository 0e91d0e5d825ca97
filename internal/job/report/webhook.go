package report

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/text/printable"
)

const (
	webhookTimeout  = 10 * time.Second
	webhookAttempts = 3
	maxRetryAfter   = 30 * time.Second
	// maxWebhookDetails keeps a message within the 4,000 characters that Slack shows in one piece.
	maxWebhookDetails = 3000
)

// A Webhook is a Reporter that posts one summary, as {"text": …}, which Slack and Mattermost take.
type Webhook struct {
	url     *url.URL
	job     string
	quiet   bool
	client  http.Client
	pause   time.Duration // before the first retry; then it doubles
	changed []string      // the first few
	checked bool          // they only would change
}

// NewWebhook checks the address. A quiet Webhook posts only after a change or a failure.
func NewWebhook(address, job string, quiet bool) (*Webhook, error) {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Scheme != "http" && parsed.Scheme != "https" || parsed.Hostname() == "" {
		return nil, errors.New("--webhook needs a URL that starts with https:// or http://") // The URL is a secret.
	}
	if strings.HasSuffix(parsed.Host, ":") { // as after a variable that was not set
		return nil, errors.New("the URL of --webhook has a colon and no port")
	}
	// A redirection would turn the POST into a GET, which looks like success.
	noRedirects := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	client := http.Client{
		Timeout: webhookTimeout, CheckRedirect: noRedirects,
		Transport: &http.Transport{Proxy: http.ProxyFromEnvironment, DisableKeepAlives: true},
	}
	return &Webhook{url: parsed, job: job, quiet: quiet, client: client, pause: time.Second}, nil
}

// Report notes a device that changed.
func (w *Webhook) Report(r *Result) error {
	w.checked = w.checked || r.wouldChange()
	if r.Status == Changed && len(w.changed) < maxNamesPerCause {
		name := r.Name
		if r.Diff != nil {
			name += fmt.Sprintf(" (+%d -%d)", r.Diff.Added, r.Diff.Removed)
		}
		w.changed = append(w.changed, name)
	}
	return nil
}

// Finish posts the summary.
func (w *Webhook) Finish(s *Summary) error {
	if w.quiet && s.Changed+s.Failed+len(s.problems) == 0 {
		return nil
	}
	body, _ := json.Marshal(struct { // A string cannot fail.
		Text string `json:"text"`
	}{w.message(s)})
	for attempt, pause := 1, w.pause; ; attempt, pause = attempt+1, 2*pause {
		retryAfter, err := w.post(body)
		if err == nil {
			return nil
		}
		if retryAfter < 0 || attempt == webhookAttempts {
			return fmt.Errorf("--webhook: posting to %s failed after %s: %w", w.url.Host, Plural(attempt, "attempt"), err)
		}
		time.Sleep(min(max(pause, retryAfter), maxRetryAfter))
	}
}

// message puts all that came from devices in a block of code, where it can neither link nor mention anyone.
func (w *Webhook) message(s *Summary) string {
	headline, details, _ := strings.Cut(s.describeDevices(stream{}), "\n")
	if w.checked {
		headline += " (a check: nothing was sent)"
	}
	if s.Devices == 1 && s.Failed == 1 {
		details = s.causes[0].describe(stream{})
	}
	if s.Changed > 0 {
		slices.Sort(w.changed)
		details += fmt.Sprintf("  %s (%d): %s\n", Changed, s.Changed, printable.Line(listNames(w.changed, s.Changed)))
	}
	details += s.describeTests()
	for _, problem := range s.problems {
		details += fmt.Sprintf("%.300s\n", printable.Line(problem.Error()))
	}
	escape := strings.NewReplacer("&", "&amp;", "<", "&lt;", ">", "&gt;", "`", "'").Replace
	text := fmt.Sprintf("`teltool %s`: %s", escape(printable.Line(w.job)), headline)
	if details != "" {
		text += fmt.Sprintf("\n```\n%s\n```", escape(fmt.Sprintf("%.*s", maxWebhookDetails, strings.TrimRight(details, "\n"))))
	}
	return text
}

// post returns a negative retryAfter if another attempt would fail too.
func (w *Webhook) post(body []byte) (retryAfter time.Duration, err error) {
	response, err := w.client.Post(w.url.String(), "application/json", bytes.NewReader(body))
	if err != nil {
		return 0, cmp.Or(errors.Unwrap(err), err) // without the URL
	}
	defer response.Body.Close()
	if response.StatusCode/100 == 2 {
		return 0, nil
	}
	said, _ := io.ReadAll(io.LimitReader(response.Body, 200))
	err = fmt.Errorf("the server said %d %s: %q", response.StatusCode, http.StatusText(response.StatusCode), bytes.TrimSpace(said))
	if response.StatusCode != http.StatusTooManyRequests && response.StatusCode < http.StatusInternalServerError {
		return -1, err
	}
	seconds, _ := strconv.ParseUint(response.Header.Get("Retry-After"), 10, 16)
	return time.Duration(seconds) * time.Second, err
}
