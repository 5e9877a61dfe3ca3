package cluster

import (
	"cmp"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/tls"
	"crypto/x509"
	"crypto/x509/pkix"
	"encoding/pem"
	"errors"
	"fmt"
	"net"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"time"

	"go.uber.org/zap"
	"google.golang.org/grpc/credentials"

	"github.com/sdnsim/sdnsim/internal/base/text"
)

const (
	// serverName is in every certificate. Members trust each other for being
	// signed by the cluster's authority, whatever their addresses.
	serverName = "sdnsim"

	authorityFile, certificateFile, keyFile = "ca.pem", "cert.pem", "key.pem"
)

// ownCertificates returns the folder of those that the user's runners and workers share. It makes them if there are none.
func ownCertificates() (string, error) {
	configuration, err := os.UserConfigDir()
	if err != nil {
		return "", err
	}
	const member = "tls"
	parent := filepath.Join(configuration, "sdnsim")
	dir := filepath.Join(parent, member)
	if exists(dir) {
		return dir, nil
	}
	if err := os.MkdirAll(parent, 0o700); err != nil {
		return "", err
	}
	// Workers often start together. The folder appears whole, and all take that of whoever was first.
	draft, err := os.MkdirTemp(parent, "draft")
	if err != nil {
		return "", err
	}
	if err = WriteCertificates(draft, []string{member}); err == nil {
		err = os.Rename(filepath.Join(draft, member), dir)
	}
	if exists(dir) {
		err = nil
	}
	return dir, errors.Join(err, os.RemoveAll(draft))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return err == nil
}

// loadCredentials reads the certificates in a folder, or the user's own if dir is "".
func loadCredentials(dir string, log *zap.Logger) (_ credentials.TransportCredentials, err error) {
	place := text.Place{File: "--tls " + dir}
	if dir == "" {
		if dir, err = ownCertificates(); err != nil {
			return nil, fmt.Errorf("cannot make certificates in your configuration folder, so give --tls: %w", err)
		}
		place.File = dir
	}
	own, err := tls.LoadX509KeyPair(filepath.Join(dir, certificateFile), filepath.Join(dir, keyFile))
	if err != nil {
		return nil, place.Errorf("cannot load %s and %s: %w", certificateFile, keyFile, err)
	}
	authority, err := os.ReadFile(filepath.Join(dir, authorityFile))
	trusted := x509.NewCertPool()
	if err != nil || !trusted.AppendCertsFromPEM(authority) {
		return nil, place.Errorf("%s is missing or holds no certificate", authorityFile)
	}
	return loggedHandshakes{credentials.NewTLS(&tls.Config{
		Certificates: []tls.Certificate{own}, RootCAs: trusted, ClientCAs: trusted,
		ClientAuth: tls.RequireAndVerifyClientCert, MinVersion: tls.VersionTLS13,
	}), log}, nil
}

// loggedHandshakes says why a peer was refused, which gRPC keeps to itself.
type loggedHandshakes struct {
	credentials.TransportCredentials
	log *zap.Logger
}

func (l loggedHandshakes) ServerHandshake(raw net.Conn) (net.Conn, credentials.AuthInfo, error) {
	conn, info, err := l.TransportCredentials.ServerHandshake(raw)
	if err != nil {
		l.log.Warn("refused a peer in the TLS handshake", zap.Stringer("peer", raw.RemoteAddr()), zap.String("reason", err.Error()))
	}
	return conn, info, err
}

var memberName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9._-]{0,62}$`)

// WriteCertificates makes an authority, and for each name a folder in dir with
// the three files that a member needs. They last ten years. The authority's key
// is thrown away, so nobody can add a member later. If it fails, it leaves no member.
func WriteCertificates(dir string, names []string) error {
	for i, name := range names {
		if !memberName.MatchString(name) || slices.Contains(names[:i], name) {
			return text.Place{File: name}.Errorf("names must differ, and hold only letters, digits, dots, dashes and underscores")
		}
		if exists(filepath.Join(dir, name)) {
			return text.Place{File: filepath.Join(dir, name)}.Errorf("this exists already; choose another folder")
		}
	}
	authority := template("sdnsim authority")
	authority.IsCA, authority.BasicConstraintsValid, authority.KeyUsage = true, true, x509.KeyUsageCertSign
	authorityPEM, authorityKey, err := issue(authority, nil, nil)
	if err = errors.Join(err, os.MkdirAll(dir, 0o700)); err != nil {
		return err
	}
	var made []string
	for _, name := range names {
		member := filepath.Join(dir, name)
		if err = os.Mkdir(member, 0o700); err == nil {
			made, err = append(made, member), writeMember(member, authority, authorityPEM, authorityKey)
		}
		if err != nil { // no member could join those that there are
			for _, member := range made {
				err = errors.Join(err, os.RemoveAll(member))
			}
			return err
		}
	}
	return nil
}

func template(name string) *x509.Certificate {
	return &x509.Certificate{
		Subject: pkix.Name{CommonName: name}, NotBefore: time.Now().Add(-24 * time.Hour), NotAfter: time.Now().AddDate(10, 0, 0),
	}
}

// issue makes a key and its certificate, which without a parent signs itself.
func issue(subject, parent *x509.Certificate, parentKey ed25519.PrivateKey) ([]byte, ed25519.PrivateKey, error) {
	public, key, err := ed25519.GenerateKey(rand.Reader)
	if err != nil {
		return nil, nil, err
	}
	if parent == nil {
		parent, parentKey = subject, key
	}
	der, err := x509.CreateCertificate(rand.Reader, subject, parent, public, parentKey)
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: der}), key, err
}

func writeMember(dir string, authority *x509.Certificate, authorityPEM []byte, authorityKey ed25519.PrivateKey) error {
	member := template(filepath.Base(dir))
	member.DNSNames, member.KeyUsage = []string{serverName}, x509.KeyUsageDigitalSignature
	member.ExtKeyUsage = []x509.ExtKeyUsage{x509.ExtKeyUsageServerAuth, x509.ExtKeyUsageClientAuth}
	certificate, key, err := issue(member, authority, authorityKey)
	if err != nil {
		return err
	}
	der, err := x509.MarshalPKCS8PrivateKey(key)
	if err != nil {
		return err
	}
	return cmp.Or(
		os.WriteFile(filepath.Join(dir, authorityFile), authorityPEM, 0o600),
		os.WriteFile(filepath.Join(dir, certificateFile), certificate, 0o600),
		os.WriteFile(filepath.Join(dir, keyFile), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: der}), 0o600))
}
