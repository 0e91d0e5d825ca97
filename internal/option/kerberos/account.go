package kerberos

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"os/exec"
	osuser "os/user"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
)

const maxLoginList = 1 << 20

// Account is a local account that a peer may use.
type Account struct {
	uid, gid int
	home     string
}

// Authorize returns the account with the given name if its .k5login lists the
// peer or, where it has none, if the peer is NAME@DEFAULT-REALM.
func (p *Peer) Authorize(name string) (Account, error) {
	account, found := lookUpAccount(name)
	if !found {
		return Account{}, fmt.Errorf("there is no account %.64q", name)
	}
	path := filepath.Join(account.home, ".k5login")
	if folder := p.config.option("k5login_directory"); folder != "" {
		path = filepath.Join(folder, name)
	}
	list, err := readLoginList(path, account.uid)
	if errors.Is(err, fs.ErrNotExist) {
		list = name + "@" + p.config.option("default_realm")
	} else if err != nil {
		return Account{}, err
	}
	for line := range strings.Lines(list) {
		if strings.TrimSpace(line) == p.Principal() {
			return account, nil
		}
	}
	return Account{}, fmt.Errorf("%s is not listed in %s", p.Principal(), path)
}

func lookUpAccount(name string) (account Account, found bool) {
	if name == "" || name[0] == '-' || strings.ContainsAny(name, `/\@`) {
		return account, false
	}
	entry, err := osuser.Lookup(name)
	if err != nil { // Without cgo, package user sees no directory service.
		line, _ := exec.Command("getent", "passwd", name).Output()
		fields := strings.Split(string(line), ":")
		if len(fields) < 7 || fields[0] != name {
			return account, false
		}
		entry = &osuser.User{Uid: fields[2], Gid: fields[3], HomeDir: fields[5]}
	}
	uid, badUID := strconv.Atoi(entry.Uid)
	gid, badGID := strconv.Atoi(entry.Gid)
	return Account{uid, gid, entry.HomeDir}, cmp.Or(badUID, badGID) == nil
}

func readLoginList(path string, uid int) (string, error) {
	file, err := os.OpenFile(path, os.O_RDONLY|syscall.O_NONBLOCK, 0) // Opening a FIFO must not block.
	if err != nil {
		return "", err
	}
	defer file.Close()
	info, err := file.Stat()
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() || info.Size() > maxLoginList || info.Mode()&0o002 != 0 || !ownedBy(info, uid, 0, os.Geteuid()) {
		return "", fmt.Errorf("%s must be a file of at most 1 MiB that the account or root owns, and that others cannot write", path)
	}
	list, err := io.ReadAll(io.LimitReader(file, maxLoginList))
	return string(list), err
}
