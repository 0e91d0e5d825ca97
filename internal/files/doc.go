// Package files reads and writes users' files. It replaces a file so that a
// crash or a full disk leaves it old or new, and whole; creates files and folders
// for their owner alone; turns any name into the name of a file; and reads text
// as editors, spreadsheets and Windows save it.
package files
