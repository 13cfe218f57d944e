package opcua

import (
	"crypto/rsa"
	"crypto/x509"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/foulcast/foulcast/datasets/historian/internal/trust"
)

// checkServer returns the first certificate of a chain if it is trusted: either it is itself among those trusted,
// or one of them signed it for this host.
func checkServer(chain []byte, trusted []*x509.Certificate, hostname string) ([]byte, error) {
	certificates, err := x509.ParseCertificates(chain)
	if err != nil {
		return nil, fmt.Errorf("the server's certificate cannot be read (%w). Have it issued again", err)
	}
	if len(certificates) == 0 {
		return nil, errors.New("the server sent no certificate. Have one installed on it")
	}
	server := certificates[0]
	if _, ok := server.PublicKey.(*rsa.PublicKey); !ok {
		return nil, errors.New("the server's certificate has no RSA key, which is the only kind supported")
	}
	if now := time.Now(); now.Before(server.NotBefore) || now.After(server.NotAfter) {
		return nil, fmt.Errorf("the server's certificate (%s) is valid only from %s to %s. Have it renewed, or check "+
			"the clock", trust.Describe(server),
			server.NotBefore.Format(time.DateOnly), server.NotAfter.Format(time.DateOnly))
	}
	if !slices.ContainsFunc(trusted, server.Equal) {
		_, err = server.Verify(x509.VerifyOptions{
			DNSName:       hostname,
			Roots:         trust.Pool(trusted),
			Intermediates: trust.Pool(certificates[1:]),
		})
	}
	if err != nil {
		return nil, untrusted(server, err)
	}
	// The library appends to it.
	return slices.Clip(server.Raw), nil
}

// untrusted keeps a copy of the certificate, since few servers make it easy to get one. The copy is named by its
// fingerprint, so a later certificate never replaces one that the user has come to trust.
func untrusted(server *x509.Certificate, cause error) error {
	file := "a file that holds it"
	if folder, err := configFolder("rejected"); err == nil {
		path := filepath.Join(folder, trust.Fingerprint(server)+".der")
		if os.WriteFile(path, server.Raw, 0o600) == nil {
			file = "the copy in " + path
		}
	}
	return fmt.Errorf("the server's certificate (%s) is not trusted: %w. If its administrator confirms the "+
		"fingerprint, set trust to %s, or to the certificate of its authority", trust.Describe(server), cause, file)
}
