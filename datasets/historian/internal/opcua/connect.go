package opcua

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"crypto/x509"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/gopcua/opcua/ua"
	"github.com/gopcua/opcua/uapolicy"
	"github.com/gopcua/opcua/uasc"

	"github.com/foulcast/foulcast/datasets/historian/internal/source"
	"github.com/foulcast/foulcast/datasets/historian/internal/trust"
)

const (
	// sessionTimeout is short, since a session whose connection dropped takes up a place until then.
	sessionTimeout = 2 * time.Minute
	nonceLength    = 32
)

var modes = map[string]ua.MessageSecurityMode{
	"encrypt": ua.MessageSecurityModeSignAndEncrypt,
	"sign":    ua.MessageSecurityModeSign,
	"none":    ua.MessageSecurityModeNone,
}

// policies are the secure ones, the strongest first. Basic128Rsa15 and Basic256 rest on SHA-1, and are left out.
var policies = []string{
	ua.SecurityPolicyURIAes256Sha256RsaPss,
	ua.SecurityPolicyURIBasic256Sha256,
	ua.SecurityPolicyURIAes128Sha256RsaOaep,
}

var errChangedCertificate = errors.New("the server changed its certificate or its security while connecting, " +
	"so the login was not sent. Ask its administrator")

// A dialer makes sessions with one server.
type dialer struct {
	settings source.Settings
	hostname string
	mode     ua.MessageSecurityMode
	trusted  []*x509.Certificate
	// self is empty without security.
	self identity
}

func newDialer(s source.Settings, hostname string) (*dialer, error) {
	s.Security = cmp.Or(s.Security, "encrypt")
	mode, ok := modes[s.Security]
	if !ok {
		return nil, fmt.Errorf("security is %q. It must be encrypt, sign or none", s.Security)
	}
	if s.User == "" && s.Secret != "" {
		return nil, errors.New("OPC UA takes a password only with a user. Set user")
	}
	d := &dialer{settings: s, hostname: hostname, mode: mode}
	var err error
	if s.Trust != "" {
		if d.trusted, err = trust.Load(s.Trust); err != nil {
			return nil, err
		}
	}
	if d.secured() {
		d.self, err = loadIdentity(s.Certificate, s.Key)
	}
	return d, err
}

func (d *dialer) secured() bool { return d.mode != ua.MessageSecurityModeNone }

// An offer is one way in which the server lets a client connect and log in.
type offer struct {
	policy string
	login  *ua.UserTokenPolicy
	// loginPolicy is the one that encrypts the password.
	loginPolicy string
	// certificate has been checked. It is nil where neither the channel nor the login would use it.
	certificate []byte
}

func (d *dialer) connect(ctx context.Context) (caller, error) {
	ctx, cancel := context.WithTimeout(ctx, connectTimeout)
	defer cancel()
	o, err := d.discover(ctx)
	if err != nil {
		return nil, err
	}
	config := &uasc.Config{SecurityPolicyURI: o.policy, SecurityMode: d.mode}
	if d.secured() {
		config.Certificate, config.LocalKey = d.self.certificate.Raw, d.self.key
		config.RemoteCertificate, config.Thumbprint = o.certificate, uapolicy.Thumbprint(o.certificate)
	}
	c, err := openChannel(ctx, d.settings.URL, config)
	if err != nil {
		return nil, d.explain(err)
	}
	// The library has now overwritten these two with what the other end sent.
	otherCertificate := d.secured() && !bytes.HasPrefix(config.RemoteCertificate, o.certificate)
	if otherCertificate || config.SecurityPolicyURI != o.policy {
		c.close()
		return nil, errChangedCertificate
	}
	if err := d.logIn(ctx, c, o); err != nil {
		c.close()
		return nil, d.explain(err)
	}
	return c, nil
}

// discover asks the server what it offers. Anyone could forge the answer, so nothing weaker than was asked is taken.
func (d *dialer) discover(ctx context.Context) (offer, error) {
	plain := &uasc.Config{SecurityPolicyURI: ua.SecurityPolicyURINone, SecurityMode: ua.MessageSecurityModeNone}
	c, err := openChannel(ctx, d.settings.URL, plain)
	if err != nil {
		return offer{}, err
	}
	defer c.close()
	list, err := ask[*ua.GetEndpointsResponse](ctx, c, &ua.GetEndpointsRequest{EndpointURL: d.settings.URL})
	if err != nil {
		return offer{}, err
	}
	return d.choose(list.Endpoints)
}

func (d *dialer) choose(endpoints []*ua.EndpointDescription) (offer, error) {
	wanted := policies
	if !d.secured() {
		wanted = []string{ua.SecurityPolicyURINone}
	}
	found := false
	for _, policy := range wanted {
		for _, e := range endpoints {
			if e.SecurityMode != d.mode || e.SecurityPolicyURI != policy {
				continue
			}
			found = true
			o := offer{policy: policy}
			if o.login, o.loginPolicy = d.chooseLogin(e); o.login == nil {
				continue
			}
			var err error
			if d.secured() || o.loginPolicy != ua.SecurityPolicyURINone {
				o.certificate, err = checkServer(e.ServerCertificate, d.trusted, d.hostname)
			}
			return o, err
		}
	}
	switch {
	case !found:
		return offer{}, fmt.Errorf("the server does not offer security %q with a supported policy. It offers %q. "+
			"Change security, or enable Basic256Sha256 on the server", d.settings.Security, offered(endpoints))
	case d.settings.User == "":
		return offer{}, errors.New("the server wants a login. Set user, and give its password")
	}
	return offer{}, errors.New("the server takes no login by password. Leave out user, or enable that on the server")
}

// chooseLogin prefers a login that encrypts the password, and by a secure policy.
func (d *dialer) chooseLogin(e *ua.EndpointDescription) (login *ua.UserTokenPolicy, policy string) {
	for _, t := range e.UserIdentityTokens {
		if d.settings.User == "" && t.TokenType == ua.UserTokenTypeAnonymous {
			return t, ua.SecurityPolicyURINone
		}
		if d.settings.User == "" || t.TokenType != ua.UserTokenTypeUserName {
			continue
		}
		its := cmp.Or(t.SecurityPolicyURI, e.SecurityPolicyURI)
		if slices.Contains(policies, its) {
			return t, its
		}
		if login == nil || policy == ua.SecurityPolicyURINone {
			login, policy = t, its
		}
	}
	return login, policy
}

func offered(endpoints []*ua.EndpointDescription) []string {
	var list []string
	for _, e := range endpoints {
		for name, mode := range modes {
			if mode == e.SecurityMode {
				list = append(list, name+" with "+strings.TrimPrefix(e.SecurityPolicyURI, ua.SecurityPolicyURIPrefix))
			}
		}
	}
	slices.Sort(list)
	return slices.Compact(list)
}

// logIn creates and activates a session (OPC UA Part 4), using only the certificate that was checked.
func (d *dialer) logIn(ctx context.Context, c *channel, o offer) error {
	create := &ua.CreateSessionRequest{
		ClientDescription: &ua.ApplicationDescription{
			ApplicationURI:  productURI,
			ProductURI:      productURI,
			ApplicationName: ua.NewLocalizedText(applicationName),
			ApplicationType: ua.ApplicationTypeClient,
		},
		EndpointURL:             d.settings.URL,
		SessionName:             applicationName + "-" + rand.Text(),
		ClientNonce:             make([]byte, nonceLength),
		RequestedSessionTimeout: float64(sessionTimeout.Milliseconds()),
		MaxResponseMessageSize:  largestAnswer,
	}
	_, _ = rand.Read(create.ClientNonce) // It never fails.
	if d.secured() {
		create.ClientCertificate = d.self.certificate.Raw
		create.ClientDescription.ApplicationURI = d.self.certificate.URIs[0].String()
	}
	created, err := ask[*ua.CreateSessionResponse](ctx, c, create)
	if err != nil {
		return err
	}
	c.session = created.AuthenticationToken
	if c.secure.VerifySessionSignature(o.certificate, create.ClientNonce, created.ServerSignature.Signature) != nil {
		return errChangedCertificate
	}
	signature, algorithm, err := c.secure.NewSessionSignature(o.certificate, created.ServerNonce)
	if err != nil {
		return err
	}
	token := ua.NewExtensionObject(&ua.AnonymousIdentityToken{PolicyID: o.login.PolicyID})
	if d.settings.User != "" {
		user := &ua.UserNameIdentityToken{PolicyID: o.login.PolicyID, UserName: d.settings.User}
		user.Password, user.EncryptionAlgorithm, err = c.secure.EncryptUserPassword(
			o.loginPolicy, string(d.settings.Secret), o.certificate, created.ServerNonce)
		if err != nil {
			return err
		}
		token = ua.NewExtensionObject(user)
	}
	_, err = ask[*ua.ActivateSessionResponse](ctx, c, &ua.ActivateSessionRequest{
		ClientSignature:    &ua.SignatureData{Algorithm: algorithm, Signature: signature},
		UserIdentityToken:  token,
		UserTokenSignature: &ua.SignatureData{},
	})
	return err
}

// explain adds what to do to a refusal of the connection.
func (d *dialer) explain(err error) error {
	status, _ := errors.AsType[ua.StatusCode](err)
	refusedLogin := status == ua.StatusBadUserAccessDenied ||
		status == ua.StatusBadIdentityTokenRejected || status == ua.StatusBadIdentityTokenInvalid
	if refusedLogin {
		return fmt.Errorf("the login was refused: %w. Check the user and the password", err)
	}
	// A server that refuses a certificate often just hangs up.
	refusedCertificate := dropped(err) || status == ua.StatusBadSecurityChecksFailed ||
		strings.HasPrefix(ua.StatusCodes[status].Name, "StatusBadCertificate")
	if refusedCertificate && d.secured() {
		return fmt.Errorf("%w. The server may not trust this client yet: have its administrator trust %s (%s)",
			err, d.self.path, trust.Describe(d.self.certificate))
	}
	return err
}
