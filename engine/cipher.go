package engine

import "crypto/cipher"

// SetReadCipher deciphers all further input with stream, or none if it is nil.
// Called from a [Handler], it takes effect at the very next byte after the
// message being handled, even one that has already been read. The stream is
// never advanced past that point, so it can be removed and installed again.
func (c *Conn) SetReadCipher(stream cipher.Stream) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.in.cipher = stream
}

// SetWriteCipher sends an ENCRYPT subnegotiation, such as START or END, under
// the current cipher, and enciphers all that follows it with stream, or nothing
// if that is nil. No other output can come between the two. With a nil
// announcement only the cipher changes.
func (c *Conn) SetWriteCipher(stream cipher.Stream, announcement []byte) error {
	install := func() { c.out.cipher = stream }
	if announcement != nil {
		return c.sendThen(Event{Kind: SubnegotiationEvent, Option: Encrypt, Data: announcement}, install)
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	install()
	return nil
}

// decipher deciphers a prefix of input in place and returns its length. It
// stops wherever a command could end, since that may change the cipher.
func (c *Conn) decipher(input []byte) int {
	inRun := c.in.decoder.state == inData || c.in.decoder.state == inPayload
	for i := range input {
		c.in.cipher.XORKeyStream(input[i:i+1], input[i:i+1])
		if !inRun || input[i] == iac {
			return i + 1
		}
	}
	return len(input)
}
