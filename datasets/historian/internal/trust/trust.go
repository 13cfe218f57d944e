// Package trust reads the certificates that a user trusts, and describes one that is not among them.
package trust

import (
	"crypto/sha256"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"os"
)

// Load reads the certificates in a PEM or DER file.
func Load(path string) ([]*x509.Certificate, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("reading a certificate: %w", err)
	}
	certificates, err := x509.ParseCertificates(DER(content, "CERTIFICATE"))
	if err != nil || len(certificates) == 0 {
		return nil, fmt.Errorf("%s: no certificate can be read. Export it as PEM (Base-64) or DER", path)
	}
	return certificates, nil
}

// DER joins the PEM blocks of one type. Content without any is taken to be DER already.
func DER(content []byte, blockType string) []byte {
	var der []byte
	for block, rest := pem.Decode(content); block != nil; block, rest = pem.Decode(rest) {
		if block.Type == blockType {
			der = append(der, block.Bytes...)
		}
	}
	if der == nil {
		return content
	}
	return der
}

// Pool gathers certificates for verifying a chain. It is never nil, which would stand for the system's authorities.
func Pool(certificates []*x509.Certificate) *x509.CertPool {
	pool := x509.NewCertPool()
	for _, c := range certificates {
		pool.AddCert(c)
	}
	return pool
}

// Fingerprint is a certificate's SHA-256 digest in hexadecimal.
func Fingerprint(c *x509.Certificate) string { return fmt.Sprintf("%X", sha256.Sum256(c.Raw)) }

// Describe names a certificate so that the server's administrator can confirm it.
func Describe(c *x509.Certificate) string {
	return fmt.Sprintf("%q, SHA-256 fingerprint %s", c.Subject.CommonName, Fingerprint(c))
}
