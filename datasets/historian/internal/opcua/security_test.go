package opcua

import (
	"bytes"
	"crypto/rand"
	"crypto/x509"
	"crypto/x509/pkix"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/gopcua/opcua/ua"

	"github.com/foulcast/foulcast/datasets/historian/internal/source"
	"github.com/foulcast/foulcast/internal/historiantest"
)

func TestCertificates(t *testing.T) {
	historiantest.IsolateConfig(t)
	self, err := loadIdentity("", "")
	if err != nil {
		t.Fatal(err)
	}
	info, err := os.Stat(filepath.Join(filepath.Dir(self.path), keyFile))
	if err != nil || runtime.GOOS != "windows" && info.Mode().Perm() != 0o600 {
		t.Errorf("the key should be private: %v, %v", info, err)
	}

	issue := func(name string, parent *x509.Certificate, life time.Duration) *x509.Certificate {
		template := &x509.Certificate{
			Subject: pkix.Name{CommonName: name}, DNSNames: []string{name},
			NotBefore: time.Now().Add(-2 * time.Hour), NotAfter: time.Now().Add(life),
			BasicConstraintsValid: true, IsCA: strings.HasSuffix(name, "authority"),
		}
		if parent == nil {
			parent = template
		}
		der, err := x509.CreateCertificate(rand.Reader, template, parent, &self.key.PublicKey, self.key)
		if err != nil {
			t.Fatal(err)
		}
		certificate, err := x509.ParseCertificate(der)
		if err != nil {
			t.Fatal(err)
		}
		return certificate
	}
	root := issue("root-authority", nil, time.Hour)
	site := issue("site-authority", root, time.Hour)
	server, expired := issue("plant", site, time.Hour), issue("plant", site, -time.Hour)
	for name, c := range map[string]struct {
		chain         []byte
		trusted       *x509.Certificate
		host, refusal string
	}{
		"pinned, by any name": {server.Raw, server, "alias", ""},
		"signed":              {server.Raw, site, "plant", ""},
		"with its chain":      {slices.Concat(server.Raw, site.Raw), root, "plant", ""},
		"for another host":    {server.Raw, site, "other", "not other"},
		"another authority":   {server.Raw, issue("other-authority", nil, time.Hour), "plant", "not trusted"},
		"pin further down":    {slices.Concat(self.certificate.Raw, server.Raw), server, "plant", "not trusted"},
		"expired":             {expired.Raw, expired, "plant", "renewed"},
		"missing":             {nil, root, "plant", "no certificate"},
	} {
		got, err := checkServer(c.chain, []*x509.Certificate{c.trusted}, c.host)
		if c.refusal == "" && !bytes.Equal(got, server.Raw) {
			t.Errorf("%s: %v", name, err)
		}
		if c.refusal != "" && (err == nil || !strings.Contains(err.Error(), c.refusal)) {
			t.Errorf("%s: got error %v, want %q", name, err, c.refusal)
		}
	}
}

func TestNothingWeakerIsChosen(t *testing.T) {
	d := &dialer{settings: source.Settings{Security: "encrypt"}, mode: ua.MessageSecurityModeSignAndEncrypt}
	anyone := []*ua.UserTokenPolicy{{TokenType: ua.UserTokenTypeAnonymous}}
	var endpoints []*ua.EndpointDescription
	for policy, mode := range map[string]ua.MessageSecurityMode{
		ua.SecurityPolicyURINone:           ua.MessageSecurityModeNone,
		ua.SecurityPolicyURIBasic256Sha256: ua.MessageSecurityModeSign,
		ua.SecurityPolicyURIBasic128Rsa15:  ua.MessageSecurityModeSignAndEncrypt,
	} {
		endpoints = append(endpoints,
			&ua.EndpointDescription{SecurityPolicyURI: policy, SecurityMode: mode, UserIdentityTokens: anyone})
	}
	if _, err := d.choose(endpoints); err == nil || !strings.Contains(err.Error(), "sign with Basic256Sha256") {
		t.Errorf("got error %v, want one that lists what is offered", err)
	}
}
