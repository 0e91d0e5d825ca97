package shellfile

import (
	"cmp"
	"context"
	"fmt"
	"hash/crc32"
	"io"
	"io/fs"
	"math/rand/v2"
	"strings"
	"time"

	"github.com/teltool/teltool/internal/fault"
)

// maxInputPause is the silence after which the far end stops waiting for the rest of
// a chunk, so that lost bytes or a lost connection do not leave a console stuck.
const maxInputPause = 10 * time.Second

// A Source is a file to upload.
type Source struct {
	Name string // its name in a folder
	Size int64
	Mode fs.FileMode // for a file that is new at the far end
	io.Reader
}

// Upload writes file to path, or into it if that is a folder. The data goes to a
// temporary file beside it, which takes its place only when it is known to be whole.
func (t Transfer) Upload(ctx context.Context, file Source, path string) error {
	s, err := t.begin(ctx, path)
	if err != nil {
		return err
	}
	permit, err := s.chooseTarget(file)
	if err != nil {
		s.end()
		return err
	}
	defer s.end(`\rm -f "$_tt"`)
	if err := s.prepareUpload(path + "/" + file.Name); err != nil {
		return err
	}
	sum, err := s.sendChunks(file)
	if err != nil {
		return err
	}
	if whole, err := s.matches("$_tt", file.Size, sum); err != nil {
		return err
	} else if !whole {
		return fault.Errorf(fault.Incomplete, "the copy on the device failed its checksum")
	}
	// Without the sync, a power cut could leave the name on an empty file.
	if _, err := s.must("set the file's mode", Command{Text: `sync "$_tt" 2>/dev/null; ` + permit, Slow: time.Minute}); err != nil {
		return err
	}
	return s.mustAll("replace the file", `\mv -f "$_tt" "$_tf"`)
}

// chooseTarget makes $_tf the file to replace, and returns the command that gives $_tt its mode and owner.
func (s *shell) chooseTarget(file Source) (permit string, err error) {
	_, isFolder, err := s.try(Command{Text: `[ -d "$_tf" ]`})
	if err == nil && isFolder {
		err = s.appendToPath("/" + file.Name)
	}
	if err != nil {
		return "", err
	}
	old, exists, _, err := s.list("-lnd")
	switch {
	case err != nil:
		return "", err
	case !exists:
		return fmt.Sprintf(`chmod %o "$_tt"`, file.Mode.Perm()&0o755), nil
	case old.kind == 'l': // To follow /bin/ls would be to replace BusyBox itself.
		return "", fault.Errorf(fault.Command, "it is a symbolic link; name the file that it leads to, or remove it first")
	case old.kind != '-':
		return "", fault.Errorf(fault.Command, "it is not a regular file")
	}
	// Only root may give a file away. A file that stays ours must not run as us.
	return fmt.Sprintf(`_ts=%o; chown %s "$_tt" || _ts=%o; chmod $_ts "$_tt"`, old.mode, old.owner, old.mode&0o777), nil
}

// prepareUpload creates $_tt, after removing what a cut upload with the same key left.
func (s *shell) prepareUpload(key string) error {
	stem := fmt.Sprintf(`"${_tf%%/*}"/.teltool-%08x`, crc32.ChecksumIEEE([]byte(key)))
	tenths := max(1, min(maxInputPause, s.Timeout/2)/(time.Second/10))
	return s.mustAll("write in the folder",
		fmt.Sprintf(`_tt=%s-%08x.tmp`, stem, rand.Uint32()),
		fmt.Sprintf(`\rm -f %s-*.tmp; (umask 077; set -C; : >"$_tt")`, stem),
		// _ti copies so many lines from the terminal. With no stty they are echoed, which is only slower.
		fmt.Sprintf(`_tr() { stty -echo -icanon min 0 time %d 2>/dev/null; echo -n '%s' >&2; }`, tenths, InputPrompt),
		`_ti() { _ts=$(stty -g 2>/dev/null); _tr; head -n $1; stty $_ts 2>/dev/null; }`,
		// _tw writes them at a block. If that fails, cat takes the rest, which the shell would otherwise read.
		fmt.Sprintf(`_td() { tr -d '#' | %s; }`, s.encoding.decoder),
		fmt.Sprintf(`_tw() { _td | LC_ALL=C dd of="$_tt" bs=%d seek=$1; cat >/dev/null; }`, blockSize),
	)
}

// sendChunks returns the checksum of all that it sent.
func (s *shell) sendChunks(file Source) (sum string, err error) {
	whole, buffer := s.checksum.newHash(), make([]byte, maxChunk)
	var unsent []byte
	for done, size, attempts := int64(0), firstChunk, 0; done < file.Size; {
		if len(unsent) == 0 {
			unsent = buffer[:min(maxChunk, file.Size-done)]
			if _, err := io.ReadFull(file, unsent); err != nil {
				return "", fmt.Errorf("reading %s: %w", file.Name, err)
			}
			whole.Write(unsent)
		}
		chunk, started := unsent[:min(size, len(unsent))], time.Now()
		arrived, err := s.sendChunk(done, chunk)
		if err != nil {
			return "", err
		}
		if attempts++; arrived {
			done, unsent = done+int64(len(chunk)), unsent[len(chunk):]
			size, attempts = nextChunk(size, time.Since(started)), 0
		} else if size = smallerChunk(size); attempts == maxAttempts {
			return "", damagedAt(done)
		}
		if err := s.report(done, file.Size); err != nil {
			return "", err
		}
	}
	return inHex(whole), nil
}

// sendChunk writes a chunk, which cuts off what an earlier attempt left, and checks what is on the disk.
func (s *shell) sendChunk(offset int64, chunk []byte) (arrived bool, err error) {
	input, lines := s.encoding.encode(chunk)
	text := fmt.Sprintf(`_ti %d | _tw %d; dd if="$_tt" bs=%d skip=%[2]d 2>/dev/null | %[4]s`, lines, offset/blockSize, blockSize, s.checksum.program)
	output, _, err := s.try(Command{Text: text, Input: input})
	if err != nil || strings.Contains(output, s.checksum.of(chunk)) {
		return err == nil, err
	}
	for line := range strings.Lines(output) {
		if _, complaint, found := strings.Cut(line, "dd: "); found || strings.Contains(line, "not found") {
			return false, refusal("write the file", cmp.Or(complaint, line))
		}
	}
	return false, nil
}
