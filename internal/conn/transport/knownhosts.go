package transport

import (
	"bytes"
	"cmp"
	"crypto/hmac"
	"crypto/sha1"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/crypto/ssh"

	"github.com/teltool/teltool/internal/conn/endpoint"
	"github.com/teltool/teltool/internal/fault"
	"github.com/teltool/teltool/internal/files"
)

const (
	systemKnownHosts = "/etc/ssh/ssh_known_hosts"
	dsaKeyType       = "ssh-dss"
)

// knownHosts holds what the known_hosts files say about one server. Package ssh has a reader
// of its own, which differs from OpenSSH's on capitals, ports, authorities and bad lines.
type knownHosts struct {
	options endpoint.SSH
	path    string // the user's file
	host    string // in lower case
	name    string // as OpenSSH writes it: HOST, or [HOST]:PORT

	listed   []knownKey // under name
	portless []knownKey // under host, which vouches for any port
	revoked  []knownKey // under any name
}

// A knownKey is one line of such a file.
type knownKey struct {
	place     string
	authority bool
	keyType   string
	blob      []byte
}

func (k knownKey) is(key ssh.PublicKey) bool { return bytes.Equal(k.blob, key.Marshal()) }

func loadKnownHosts(options endpoint.SSH, address string) (*knownHosts, error) {
	host, port, err := endpoint.SplitAddress(strings.ToLower(address))
	if err != nil {
		return nil, err
	}
	k := &knownHosts{options: options, path: expandHome(cmp.Or(options.KnownHosts, "~/.ssh/known_hosts")), host: host, name: host}
	if port != endpoint.PortSSH {
		k.name = fmt.Sprintf("[%s]:%d", host, port)
	}
	files := []string{k.path}
	if options.KnownHosts == "" {
		files = append(files, systemKnownHosts)
	}
	for _, file := range files {
		text, err := os.ReadFile(file)
		if err != nil && !errors.Is(err, fs.ErrNotExist) {
			return nil, &fault.Error{Kind: fault.Trust, Err: err}
		}
		k.read(file, string(text))
	}
	return k, nil
}

// read skips the lines that it does not understand, as ssh(1) does.
func (k *knownHosts) read(file, text string) {
	for i, line := range strings.Split(text, "\n") {
		fields, marker := strings.Fields(line), ""
		if len(fields) > 0 && strings.HasPrefix(fields[0], "@") {
			marker, fields = fields[0], fields[1:]
		}
		var list *[]knownKey
		switch {
		case len(fields) < 3 || strings.HasPrefix(fields[0], "#"):
			continue
		case marker == "@revoked":
			list = &k.revoked
		case marker != "" && marker != "@cert-authority":
			continue
		case namesHost(fields[0], k.name):
			list = &k.listed
		case k.name != k.host && namesHost(fields[0], k.host):
			list = &k.portless
		default:
			continue
		}
		blob, err := base64.StdEncoding.DecodeString(fields[2])
		if err == nil && fields[1] != dsaKeyType { // We cannot use a DSA key, but it shows that the host is not new.
			_, err = ssh.ParsePublicKey(blob)
		}
		if err == nil {
			*list = append(*list, knownKey{fmt.Sprintf("%s:%d", file, i+1), marker != "", fields[1], blob})
		}
	}
}

// namesHost reports whether the first field of a line, which is a list of patterns or a hash, fits name.
func namesHost(field, name string) bool {
	hashed, isHashed := strings.CutPrefix(field, "|1|")
	if !isHashed {
		return matchesList(strings.Split(strings.ToLower(field), ","), name)
	}
	encodedSalt, want, _ := strings.Cut(hashed, "|")
	salt, err := base64.StdEncoding.DecodeString(encodedSalt)
	hash := hmac.New(sha1.New, salt)
	hash.Write([]byte(name))
	return err == nil && base64.StdEncoding.EncodeToString(hash.Sum(nil)) == want
}

// preferred moves to the front the algorithms that can satisfy what is known. A host
// has several keys, and any other would look like a change.
func (k *knownHosts) preferred(algorithms []string) []string {
	rank := func(algorithm string) int {
		keyType, certified := strings.CutSuffix(algorithm, "-cert-v01@openssh.com")
		if strings.HasPrefix(keyType, "rsa-sha2-") {
			keyType = ssh.KeyAlgoRSA
		}
		fits := func(known knownKey) bool {
			return known.authority && certified || !known.authority && known.keyType == keyType
		}
		switch {
		case slices.ContainsFunc(k.listed, fits):
			return 0
		case slices.ContainsFunc(k.portless, fits):
			return 1
		}
		return 2
	}
	return slices.SortedStableFunc(slices.Values(algorithms), func(a, b string) int { return rank(a) - rank(b) })
}

func (k *knownHosts) record(key ssh.PublicKey) error {
	if strings.ContainsAny(k.name, "*?!") {
		return fmt.Errorf("%q would be read as a pattern for other hosts", k.name)
	}
	if err := files.MkdirPrivate(filepath.Dir(k.path)); err != nil {
		return err
	}
	file, err := files.OpenPrivate(k.path, os.O_RDWR|os.O_APPEND|os.O_CREATE)
	if err != nil {
		return err
	}
	line := k.name + " " + string(ssh.MarshalAuthorizedKey(key))
	if info, err := file.Stat(); err == nil && info.Size() > 0 {
		var last [1]byte
		if _, err := file.ReadAt(last[:], info.Size()-1); err == nil && last[0] != '\n' {
			line = "\n" + line
		}
	}
	_, err = file.WriteString(line) // One write, so that the lines of a fleet do not mix.
	k.listed = append(k.listed, knownKey{place: k.path, keyType: key.Type(), blob: key.Marshal()})
	return errors.Join(err, file.Close())
}
