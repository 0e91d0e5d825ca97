package kerberos

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/jcmturner/gofork/encoding/asn1"
	"github.com/jcmturner/gokrb5/v8/asn1tools"
	"github.com/jcmturner/gokrb5/v8/crypto"
	"github.com/jcmturner/gokrb5/v8/crypto/etype"
	"github.com/jcmturner/gokrb5/v8/iana/etypeID"
	"github.com/jcmturner/gokrb5/v8/types"
)

const version = 5

var (
	errMalformed = errors.New("a Kerberos message is malformed")
	errWrongKey  = errors.New("a Kerberos message was sealed with another key")
)

func encode[Message any](message Message, tag int) ([]byte, error) {
	der, err := asn1.Marshal(message)
	return asn1tools.AddASNAppTag(der, tag), err
}

func decode[Message any](der []byte, tag int) (message Message, err error) {
	defer malformedOnPanic(&err)
	if _, err := asn1.UnmarshalWithParams(der, &message, "application,explicit,tag:"+strconv.Itoa(tag)); err != nil {
		return message, errMalformed
	}
	return message, nil
}

func seal[Message any](message Message, tag int, key types.EncryptionKey, usage uint32) (types.EncryptedData, error) {
	der, err := encode(message, tag)
	if err != nil {
		return types.EncryptedData{}, err
	}
	return crypto.GetEncryptedData(der, key, usage, 0)
}

func unseal[Message any](sealed types.EncryptedData, tag int, key types.EncryptionKey, usage uint32) (message Message, err error) {
	defer malformedOnPanic(&err)
	cipher, err := cipherOf(key)
	if err != nil {
		return message, err
	}
	der, err := cipher.DecryptMessage(key.KeyValue, sealed.Cipher, usage)
	if err != nil {
		return message, errWrongKey
	}
	return decode[Message](der, tag)
}

// malformedOnPanic guards calls into gokrb5, which trusts the lengths in its input.
func malformedOnPanic(err *error) {
	if recover() != nil {
		*err = errMalformed
	}
}

var errSingleDES = errors.New("single DES is not supported; the client, the KDC and the keytab must use AES")

func isSingleDES(keyType int32) bool {
	return keyType >= etypeID.DES_CBC_CRC && keyType <= etypeID.DES_CBC_RAW
}

func cipherOf(key types.EncryptionKey) (etype.EType, error) {
	if isSingleDES(key.KeyType) {
		return nil, errSingleDES
	}
	cipher, err := crypto.GetEtype(key.KeyType)
	if err != nil {
		return nil, fmt.Errorf("keys of Kerberos encryption type %d are not supported; use AES", key.KeyType)
	}
	return cipher, nil
}

// tagged wraps der for a field of type asn1.RawValue, which gets no tag otherwise.
func tagged(tag int, der []byte) asn1.RawValue {
	return asn1.RawValue{Class: asn1.ClassContextSpecific, IsCompound: true, Tag: tag, Bytes: der}
}

func flagSet(flags ...int) asn1.BitString {
	set := types.NewKrbFlags()
	types.SetFlags(&set, flags)
	return set
}
