package files

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"sync"
	"unsafe"

	"golang.org/x/sys/windows"
)

// A folder hands its access list down, so that what git writes there is private too.
var (
	fileAccess   = sync.OnceValues(func() (*windows.SecurityAttributes, error) { return ownerOnly("") })
	folderAccess = sync.OnceValues(func() (*windows.SecurityAttributes, error) { return ownerOnly("OICI") })
)

// ownerOnly returns an access list that inherits nothing. It names both the user and the owner
// (OW): an elevated user's files are owned by Administrators, and a file server may know the
// user by another account.
func ownerOnly(inheritance string) (*windows.SecurityAttributes, error) {
	token, err := windows.GetCurrentProcessToken().GetTokenUser()
	if err != nil {
		return nil, err
	}
	descriptor, err := windows.SecurityDescriptorFromString(fmt.Sprintf("D:P(A;%[1]s;FA;;;%[2]s)(A;%[1]s;FA;;;OW)", inheritance, token.User.Sid))
	if err != nil {
		return nil, err
	}
	return &windows.SecurityAttributes{Length: uint32(unsafe.Sizeof(windows.SecurityAttributes{})), SecurityDescriptor: descriptor}, nil
}

// openPrivate creates the file with its access list, since a reader who opened it before a
// later change would keep its handle. Package os then opens it, with its own flags.
func openPrivate(path string, flag int) (*os.File, error) {
	open := func() (*os.File, error) { return os.OpenFile(path, flag&^(os.O_CREATE|os.O_EXCL), 0o600) }
	if flag&os.O_CREATE == 0 {
		return open()
	}
	exclusive := flag&os.O_EXCL != 0
	if !exclusive { // A pipe or a port must be opened only once.
		if file, err := open(); !errors.Is(err, fs.ErrNotExist) {
			return file, err
		}
	}
	if err := create(path, fileAccess, createEmptyFile); err != nil && (exclusive || !errors.Is(err, fs.ErrExist)) {
		return nil, &fs.PathError{Op: "open", Path: path, Err: err}
	}
	return open()
}

func createEmptyFile(name *uint16, access *windows.SecurityAttributes) error {
	const shareAll = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE | windows.FILE_SHARE_DELETE
	handle, err := windows.CreateFile(name, windows.GENERIC_WRITE, shareAll, access, windows.CREATE_NEW, windows.FILE_ATTRIBUTE_NORMAL, 0)
	if err != nil {
		return err
	}
	return windows.CloseHandle(handle)
}

func create(path string, access func() (*windows.SecurityAttributes, error), call func(*uint16, *windows.SecurityAttributes) error) error {
	name, err := windows.UTF16PtrFromString(path)
	if err != nil {
		return err
	}
	attributes, err := access()
	if err != nil {
		return err
	}
	return call(name, attributes)
}

func mkdirPrivate(dir string) error {
	if err := create(dir, folderAccess, windows.CreateDirectory); err != nil {
		return &fs.PathError{Op: "mkdir", Path: dir, Err: err}
	}
	return nil
}

func mkdirAllPrivate(dir string) error {
	if isFolder(dir) {
		return nil
	}
	if parent := filepath.Dir(filepath.Clean(dir)); parent != filepath.Clean(dir) {
		if err := mkdirAllPrivate(parent); err != nil {
			return err
		}
	}
	if err := mkdirPrivate(dir); err != nil && !isFolder(dir) { // Another device may have been first.
		return err
	}
	return nil
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

func removeOnClose(file *os.File) (*os.File, error) {
	file.Close() // It is empty.
	reopened, err := os.OpenFile(file.Name(), os.O_RDWR|windows.O_FILE_FLAG_DELETE_ON_CLOSE, 0o600)
	if err != nil {
		_ = os.Remove(file.Name()) // err says what matters
	}
	return reopened, err
}
