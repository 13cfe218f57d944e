package historian_test

import (
	"errors"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/foulcast/foulcast/datasets/historian"
	"github.com/foulcast/foulcast/datasets/historian/internal/trust"
	"github.com/foulcast/foulcast/internal/historiantest"
)

func TestOPCUA(t *testing.T) {
	const count = 12_000
	typed := map[string]float64{
		"Boolean:x": 1, "SByte:x": -8, "Byte:x": 200, "Int16:x": -300, "UInt16:x": 60_000, "Int32:x": -70_000,
		"UInt32:x": 4e9, "Int64:x": 5e9, "UInt64:x": 6e9, "Float:x": 20.1,
	}
	tags := historiantest.Tags{"ramp": ramp(count), "mixed": mixedQuality(), "String:x": ramp(1)}
	for tag, number := range typed {
		tags[tag] = []historiantest.Value{{Time: minute(0), Number: number}, {Time: minute(1)}}
	}
	server := historiantest.StartOPCUA(t, tags)
	secure := historian.Settings{
		URL: server.URL, Trust: server.Trust, User: historiantest.User, Secret: historiantest.Password,
	}

	t.Run("each security, with and without a login", func(t *testing.T) {
		for _, security := range []string{"", "sign", "none"} {
			s := secure
			s.Security = security
			expectRamp(t, connect(t, s), 5, 4500)
			s.User, s.Secret = "", ""
			expectRamp(t, connect(t, s), 5, 10)
		}
		expectRamp(t, connect(t, historian.Settings{URL: server.URL, Security: "none"}), 0, 3)
	})
	t.Run("values", func(t *testing.T) {
		c := connect(t, secure)
		for tag, number := range typed {
			expect(t, c, tag, 0, 2, 1, number, 0)
		}
		expect(t, c, "String:x", 0, 2, 1, math.NaN())
		expect(t, c, "mixed", 0, 9, 1, 0, math.NaN(), math.NaN(), 3)
		expect(t, c, "ramp", -10, 0, 1)
		expectUnit(t, c, "ramp", historiantest.Unit)
		expectUnit(t, c, "Byte:x", "")
	})
	t.Run("names", func(t *testing.T) {
		c := connect(t, secure)
		for tag, advice := range map[string]string{
			"missing": "no node has that name", "ns=1;s=missing": "Check the node id", "ns=x;i=1": "Write a node id",
			"NoHistory": "keeps this node's history", "Twice": "ns=2;s=Twice", "nsu=urn:second;s=Twice": "history",
		} {
			_, err := c.Read(t.Context(), tag, minute(0), minute(9))
			expectError(t, err, tag, advice)
			if !errors.Is(err, historian.ErrTag) {
				t.Errorf("%v should concern the tag alone", err)
			}
		}
		expect(t, c, "ns=1;s=ramp", 7, 9, 1, 7, 8)
	})
	t.Run("averages", func(t *testing.T) {
		s := secure
		s.Average = time.Hour
		c := connect(t, s)
		expectHourlyRamp(t, c, 48)
		expect(t, c, "ramp", -60, 60, 60, math.NaN(), 29.5)
	})
	t.Run("wrong password", func(t *testing.T) {
		s := secure
		s.Secret = "not it"
		_ = expectRefusal(t, s, "login was refused", "Check the user")
	})
	t.Run("untrusted server", func(t *testing.T) {
		certificates, err := trust.Load(server.Trust)
		if err != nil {
			t.Fatal(err)
		}
		s := secure
		for _, s.Trust = range []string{"", historiantest.StartPI(t, nil, historiantest.PIOptions{}).Trust} {
			// Without security, the password is still encrypted for the certificate.
			for _, s.Security = range []string{"none", "sign", "encrypt"} {
				err = expectRefusal(t, s, "not trusted", trust.Fingerprint(certificates[0]), "set trust")
			}
		}
		s.Trust = regexp.MustCompile(`the copy in (.*\.der)`).FindStringSubmatch(err.Error())[1]
		expectRamp(t, connect(t, s), 0, 3)
	})
	if open := server.Sessions(); open != 0 {
		t.Errorf("%d sessions were left open", open)
	}
	// The server advertises its own port, so drops also show that the address given is the one used.
	t.Run("dropped connections", func(t *testing.T) {
		proxy := historiantest.StartProxy(t, server.URL, 100_000, 1)
		s := secure
		s.URL = proxy.URL
		c := connect(t, s)
		expectRamp(t, c, 0, count)
		expectRamp(t, c, 1, count)
		if proxy.Drops() < 3 {
			t.Errorf("only %d connections were dropped", proxy.Drops())
		}
	})
	t.Run("each policy", func(t *testing.T) {
		for _, policy := range []string{"Aes256_Sha256_RsaPss", "Aes128_Sha256_RsaOaep", "Basic256Sha256"} {
			server.OfferOnly(policy)
			expectRamp(t, connect(t, secure), 0, 3)
			if used := server.Policies(); !strings.Contains(used, policy) {
				t.Errorf("the connections use %s, want %s", used, policy)
			}
		}
	})
	t.Run("the client's certificate is kept", func(t *testing.T) {
		server.RefuseNewClients()
		expectRamp(t, connect(t, secure), 0, 3)
		config, _ := os.UserConfigDir()
		known := filepath.Join(config, "foulcast", "opcua", "client")

		historiantest.IsolateConfig(t)
		err := expectRefusal(t, secure, "may not trust this client", "certificate.der", "fingerprint")
		if strings.Contains(err.Error(), known) {
			t.Errorf("%v names the wrong certificate", err)
		}
		s := secure
		s.Certificate, s.Key = filepath.Join(known, "certificate.der"), filepath.Join(known, "key.pem")
		expectRamp(t, connect(t, s), 0, 3)
	})
}
