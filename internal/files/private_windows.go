package files

import (
	"cmp"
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
// later change would keep its handle.
func openPrivate(path string, flag int) (*os.File, error) {
	if flag&os.O_CREATE != 0 && flag&os.O_EXCL != 0 {
		return createPrivate(path, flag)
	}
	file, err := os.OpenFile(path, flag&^os.O_CREATE, 0o600)
	if flag&os.O_CREATE == 0 || !errors.Is(err, fs.ErrNotExist) {
		return file, err
	}
	if file, err = createPrivate(path, flag); errors.Is(err, fs.ErrExist) { // Another device was first.
		return os.OpenFile(path, flag&^os.O_CREATE, 0o600)
	}
	return file, err
}

func createPrivate(path string, flag int) (*os.File, error) {
	var rights uint32 = windows.FILE_GENERIC_WRITE | windows.FILE_READ_ATTRIBUTES
	if flag&os.O_WRONLY == 0 {
		rights |= windows.FILE_GENERIC_READ
	}
	if flag&os.O_APPEND != 0 {
		rights &^= windows.FILE_WRITE_DATA // which leaves the right to append
	}
	var handle windows.Handle
	err := create("open", path, fileAccess, func(name *uint16, access *windows.SecurityAttributes) (err error) {
		const share = windows.FILE_SHARE_READ | windows.FILE_SHARE_WRITE
		handle, err = windows.CreateFile(name, rights, share, access, windows.CREATE_NEW, windows.FILE_ATTRIBUTE_NORMAL, 0)
		return err
	})
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(handle), path), nil
}

func mkdirPrivate(dir string) error {
	return create("mkdir", dir, folderAccess, windows.CreateDirectory)
}

func create(op, path string, access func() (*windows.SecurityAttributes, error), call func(*uint16, *windows.SecurityAttributes) error) error {
	name, badName := windows.UTF16PtrFromString(path)
	attributes, err := access()
	if err = cmp.Or(badName, err); err == nil {
		err = call(name, attributes)
	}
	if err != nil {
		return &fs.PathError{Op: op, Path: path, Err: err}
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
	switch err := mkdirPrivate(dir); {
	case err == nil || isFolder(dir): // Another device may have been first.
		return nil
	case errors.Is(err, fs.ErrExist):
		return &fs.PathError{Op: "mkdir", Path: dir, Err: errors.New("not a directory")}
	default:
		return err
	}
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
