package kerberos

import (
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/teltool/teltool/internal/files"
)

// replayMargin keeps entries longer than needed, in case the clock is set back.
const replayMargin = time.Hour

// replayCache is a folder with an empty file for each accepted authenticator, in a
// subfolder for its minute. Creating the file fails for a replay, so the check needs no
// lock, even between processes under inetd.
type replayCache string

func defaultReplayCache() replayCache {
	parent := cmp.Or(os.Getenv("KRB5RCACHEDIR"), "/var/tmp")
	return replayCache(filepath.Join(parent, "teltool-replay-"+strconv.Itoa(os.Geteuid())))
}

func (r replayCache) record(authenticator []byte, made time.Time, skew time.Duration) error {
	minute := filepath.Join(string(r), strconv.FormatInt(made.Truncate(time.Minute).Unix(), 10))
	err := r.prepare()
	if err == nil {
		r.forgetBefore(time.Now().Add(-skew - replayMargin))
		err = files.MkdirPrivate(minute)
	}
	if err == nil {
		var entry *os.File
		path := filepath.Join(minute, fmt.Sprintf("%x", sha256.Sum256(authenticator)))
		if entry, err = files.OpenPrivate(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL); err == nil {
			return entry.Close()
		} else if errors.Is(err, fs.ErrExist) {
			return errors.New("the request is a replay: it has been accepted before")
		}
	}
	return fmt.Errorf("the host cannot keep its replay cache (%w); KRB5RCACHEDIR chooses another place", err)
}

func (r replayCache) prepare() error {
	if err := os.Mkdir(string(r), 0o700); !errors.Is(err, fs.ErrExist) {
		return err
	}
	info, err := os.Lstat(string(r))
	if err == nil && (!info.IsDir() || info.Mode()&0o077 != 0 || !ownedBy(info, os.Geteuid())) {
		return fmt.Errorf("%s is not a private folder", r)
	}
	return err
}

// forgetBefore leaves what it cannot remove for the next call.
func (r replayCache) forgetBefore(limit time.Time) {
	minutes, _ := os.ReadDir(string(r))
	for _, minute := range minutes {
		if seconds, err := strconv.ParseInt(minute.Name(), 10, 64); err == nil && seconds < limit.Unix() {
			_ = os.RemoveAll(filepath.Join(string(r), minute.Name()))
		}
	}
}
