package encrypt

import (
	"crypto/cipher"
	"crypto/des"
	"slices"
	"strconv"
	"strings"

	"github.com/teltool/teltool/internal/conn/endpoint"
)

// Type is a cipher and its mode, numbered as on the wire. Zero is none.
type Type byte

// The types of RFC 2952, 2953, 2947 and 2948.
const (
	DESCFB Type = 1 + iota
	DESOFB
	TripleDESCFB
	TripleDESOFB
)

// Types returns every type, the best first.
func Types() []Type { return []Type{TripleDESCFB, TripleDESOFB, DESCFB, DESOFB} }

// TypeNamed returns the type with one of endpoint.CipherNames, or else zero.
func TypeNamed(name string) Type { return Type(slices.Index(endpoint.CipherNames, name) + 1) }

// String returns the type's name in capitals, or its number.
func (t Type) String() string {
	if t < DESCFB || t > TripleDESOFB {
		return strconv.Itoa(int(t))
	}
	return strings.ToUpper(endpoint.CipherNames[t-1])
}

// Describe says in a sentence that a direction uses the type.
func (t Type) Describe(direction Direction) string {
	subject := [...]string{Input: "Input", Output: "Output"}[direction]
	if t == 0 {
		return subject + " is clear text"
	}
	return subject + " is encrypted with " + t.String()
}

// key derives one direction's key from a secret of at least two blocks. DES uses the first
// block in both directions, as BSD's telnet does; triple DES follows RFC 2947.
func (t Type) key(secret []byte, fromServer bool) (key []byte) {
	var order []int
	switch blocks := len(secret) / des.BlockSize; {
	case t < TripleDESCFB:
		order = []int{0}
	case fromServer:
		order = []int{0, 1, 2 % blocks}
	default:
		order = []int{1, min(blocks-1, 3), 0}
		if blocks == 2 {
			order = []int{1, 0, 1}
		}
	}
	for _, block := range order {
		key = append(key, secret[block*des.BlockSize:][:des.BlockSize]...)
	}
	return key
}

//nolint:staticcheck // CFB and OFB are what the option is made of.
func (t Type) stream(key, iv []byte, direction Direction) cipher.Stream {
	newBlock := des.NewTripleDESCipher
	if t < TripleDESCFB {
		newBlock = des.NewCipher
	}
	block, _ := newBlock(key) // Type.key gives the right length.
	switch {
	case t == DESOFB || t == TripleDESOFB:
		return cipher.NewOFB(block, iv)
	case direction == Input:
		return cipher.NewCFBDecrypter(block, iv)
	}
	return cipher.NewCFBEncrypter(block, iv)
}
