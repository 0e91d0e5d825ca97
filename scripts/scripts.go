// Package scripts holds the Lua that is built into teltool.
package scripts

import "embed"

// FS holds each folder of this package under its own name.
//
//go:embed */*.lua */*/*.lua
var FS embed.FS
