package opcua

import (
	"crypto/rand"
	"crypto/rsa"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"net/url"
	"os"
	"path/filepath"
	"time"

	"github.com/foulcast/foulcast/datasets/historian/internal/trust"
)

const (
	applicationName = "foulcast"
	productURI      = "urn:foulcast"

	keyBits    = 2048
	validYears = 10
	// clockSlack lets a server whose clock is behind accept a new certificate.
	clockSlack = 24 * time.Hour

	certificateFile = "certificate.der"
	keyFile         = "key.pem"
)

// An identity is the certificate by which a server knows this client.
type identity struct {
	certificate *x509.Certificate
	key         *rsa.PrivateKey
	path        string
}

// loadIdentity reads the files given or, with none, the user's own, which it makes the first time.
func loadIdentity(certificatePath, keyPath string) (identity, error) {
	if certificatePath == "" && keyPath == "" {
		folder, err := ownIdentity()
		if err != nil {
			return identity{}, fmt.Errorf("making a client certificate: %w. Set certificate and key to your own", err)
		}
		certificatePath, keyPath = filepath.Join(folder, certificateFile), filepath.Join(folder, keyFile)
	}
	if certificatePath == "" || keyPath == "" {
		return identity{}, errors.New("certificate and key go together. Set both, or neither to have them made")
	}
	certificates, err := trust.Load(certificatePath)
	if err != nil {
		return identity{}, err
	}
	key, err := loadKey(keyPath)
	if err != nil {
		return identity{}, err
	}
	certificate := certificates[0]
	if !key.PublicKey.Equal(certificate.PublicKey) {
		return identity{}, fmt.Errorf("%s is not the key of %s. Give a matching pair", keyPath, certificatePath)
	}
	if len(certificate.URIs) == 0 {
		return identity{}, fmt.Errorf("%s: OPC UA needs a URI among the subject's alternative names. "+
			"Have it issued with one, such as %s", certificatePath, productURI)
	}
	return identity{certificate, key, certificatePath}, nil
}

func loadKey(path string) (*rsa.PrivateKey, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, fmt.Errorf("reading the key: %w", err)
	}
	if key, err := x509.ParsePKCS1PrivateKey(trust.DER(content, "RSA PRIVATE KEY")); err == nil {
		return key, nil
	}
	parsed, _ := x509.ParsePKCS8PrivateKey(trust.DER(content, "PRIVATE KEY"))
	if key, ok := parsed.(*rsa.PrivateKey); ok {
		return key, nil
	}
	return nil, fmt.Errorf("%s: no RSA key can be read. Export it as PEM or DER, without a passphrase", path)
}

// configFolder makes a folder among the user's settings, which only the user can read.
func configFolder(name string) (string, error) {
	config, err := os.UserConfigDir()
	if err != nil {
		return "", err
	}
	folder := filepath.Join(config, "foulcast", "opcua", name)
	return folder, os.MkdirAll(folder, 0o700)
}

// ownIdentity returns the folder of the user's certificate and key. Both appear in one rename, so that two
// programs starting together, or one that is killed, cannot leave half a pair.
func ownIdentity() (string, error) {
	parent, err := configFolder("")
	if err != nil {
		return "", err
	}
	folder := filepath.Join(parent, "client")
	exists := func() bool {
		_, err := os.Stat(folder)
		return err == nil
	}
	if exists() {
		return folder, nil
	}
	draft, err := os.MkdirTemp(parent, "draft")
	if err != nil {
		return "", err
	}
	defer func() { _ = os.RemoveAll(draft) }()
	if err := writeIdentity(draft); err != nil {
		return "", err
	}
	if err := os.Rename(draft, folder); err != nil && !exists() {
		return "", err
	}
	return folder, nil
}

// writeIdentity makes a self-signed application instance certificate (OPC UA Part 6) and its key.
func writeIdentity(folder string) error {
	key, err := rsa.GenerateKey(rand.Reader, keyBits)
	if err != nil {
		return err
	}
	host, err := os.Hostname()
	if err != nil {
		return err
	}
	host = url.PathEscape(host) // A certificate's names are ASCII.
	template := &x509.Certificate{
		Subject:   pkix.Name{CommonName: applicationName + "@" + host, Organization: []string{applicationName}},
		URIs:      []*url.URL{{Scheme: "urn", Opaque: host + ":" + applicationName}},
		DNSNames:  []string{host},
		NotBefore: time.Now().Add(-clockSlack),
		NotAfter:  time.Now().AddDate(validYears, 0, 0),
		KeyUsage: x509.KeyUsageDigitalSignature | x509.KeyUsageContentCommitment |
			x509.KeyUsageKeyEncipherment | x509.KeyUsageDataEncipherment | x509.KeyUsageCertSign,
		ExtKeyUsage:           []x509.ExtKeyUsage{x509.ExtKeyUsageClientAuth, x509.ExtKeyUsageServerAuth},
		BasicConstraintsValid: true,
	}
	// Some servers recognise a self-signed certificate by these two being equal.
	template.SubjectKeyId = []byte(rand.Text())
	template.AuthorityKeyId = template.SubjectKeyId
	certificate, err := x509.CreateCertificate(rand.Reader, template, template, &key.PublicKey, key)
	if err != nil {
		return err
	}
	keyText := pem.EncodeToMemory(&pem.Block{Type: "RSA PRIVATE KEY", Bytes: x509.MarshalPKCS1PrivateKey(key)})
	return errors.Join(
		os.WriteFile(filepath.Join(folder, keyFile), keyText, 0o600),
		os.WriteFile(filepath.Join(folder, certificateFile), certificate, 0o600),
	)
}
