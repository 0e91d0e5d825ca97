// Package skey computes the one-time passwords of RFC 2289.
package skey

import (
	"crypto/md5"
	"crypto/sha1"
	_ "embed" // for the dictionary
	"encoding/binary"
	"errors"
	"fmt"
	"hash"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/crypto/md4" //nolint:staticcheck // the standard names it

	"github.com/teltool/teltool/internal/text/suggest"
)

// maxSeed is the standard's limit. maxSequence is ours, to limit the work for one
// challenge.
const (
	maxSeed     = 16
	maxSequence = 99999
)

// dictionary holds the 2,048 words of RFC 2289, appendix D.
//
//go:embed words.txt
var dictionary string

// Challenge is what a host asks, as in "otp-md5 99 ke1234".
type Challenge struct {
	algorithm string
	sequence  int
	seed      string
}

// ParseChallenge reads the words "[ALGORITHM] SEQUENCE SEED". The algorithm
// is md5 unless it is given as md4 or sha1, with or without "otp-".
func ParseChallenge(words ...string) (Challenge, error) {
	c := Challenge{algorithm: "md5"}
	if len(words) == 3 {
		c.algorithm, words = strings.TrimPrefix(strings.ToLower(words[0]), "otp-"), words[1:]
	}
	if len(words) != 2 {
		return Challenge{}, errors.New("a challenge is [md4|md5|sha1] SEQUENCE SEED")
	}
	if algorithms := []string{"md4", "md5", "sha1"}; !slices.Contains(algorithms, c.algorithm) {
		return Challenge{}, suggest.Unknown("algorithm", c.algorithm, algorithms)
	}
	var err error
	if c.sequence, err = strconv.Atoi(words[0]); err != nil || c.sequence < 0 || c.sequence > maxSequence {
		return Challenge{}, fmt.Errorf("the sequence %.32q is not a whole number from 0 to %d", words[0], maxSequence)
	}
	invalid := func(r rune) bool { return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9') }
	if seed := words[1]; seed == "" || len(seed) > maxSeed || strings.ContainsFunc(seed, invalid) {
		return Challenge{}, fmt.Errorf("the seed %.32q is not 1 to %d letters and digits", seed, maxSeed)
	}
	c.seed = strings.ToLower(words[1])
	return c, nil
}

// Respond returns the six words that answer the challenge.
func (c Challenge) Respond(passphrase string) (string, error) {
	if passphrase == "" {
		return "", errors.New("the pass phrase is empty")
	}
	digest := c.newHash()
	key := c.step(digest, []byte(c.seed+passphrase))
	for range c.sequence {
		key = c.step(digest, key[:])
	}
	return sixWords(binary.BigEndian.Uint64(key[:])), nil
}

func (c Challenge) newHash() hash.Hash {
	switch c.algorithm {
	case "md4":
		return md4.New()
	case "sha1":
		return sha1.New()
	}
	return md5.New()
}

// step hashes input and folds the sum to 64 bits.
func (c Challenge) step(digest hash.Hash, input []byte) (key [8]byte) {
	digest.Reset()
	digest.Write(input)
	for i, b := range digest.Sum(nil) {
		key[i%len(key)] ^= b
	}
	if c.algorithm == "sha1" { // The standard stores SHA-1's words low byte first.
		slices.Reverse(key[:4])
		slices.Reverse(key[4:])
	}
	return key
}

// sixWords encodes 64 bits and a 2-bit checksum, at 11 bits a word.
func sixWords(key uint64) string {
	var checksum uint64
	for rest := key; rest != 0; rest >>= 2 {
		checksum += rest & 3
	}
	words := strings.Fields(dictionary)
	var chosen [6]string
	for i := range 5 {
		chosen[i] = words[key>>(53-11*i)&0x7ff]
	}
	chosen[5] = words[key&0x1ff<<2|checksum&3]
	return strings.Join(chosen[:], " ")
}
