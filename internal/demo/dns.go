package demo

import (
	"net"
	"net/netip"
	"strings"

	"golang.org/x/net/dns/dnsmessage"
)

// Zone maps a name to its records: addresses, "MX host" and "NS host".
type Zone map[string][]string

var madeUpZone = Zone{
	"harbour.example":               {"192.0.2.10", "2001:db8::10", "MX mx.gull-mail.example", "NS ns1.harbour.example", "NS ns2.harbour.example"},
	"parcel-redelivery.example":     {"203.0.113.66", "MX mx.gull-mail.example", "NS ns1.lantern.example"},
	"pay.parcel-redelivery.example": {"203.0.113.66"},
	"quiet.test":                    {"192.0.2.130", "NS ns1.lantern.example"},
	"xn--bcher-kva.example":         {"192.0.2.11", "NS ns1.lantern.example"},
	"oldtown.invalid":               {"192.0.2.12", "NS ns1.harbour.example"},
	"mx.gull-mail.example":          {"198.51.100.25"},
	"ns1.harbour.example":           {"192.0.2.53"},
	"ns2.harbour.example":           {"192.0.2.54"},
	"ns1.lantern.example":           {"192.0.2.153"},
}

// ServeDNS answers from a zone until conn is closed.
func ServeDNS(conn net.PacketConn, zone Zone) {
	buffer := make([]byte, 1500)
	for {
		n, client, err := conn.ReadFrom(buffer)
		if err != nil {
			return
		}
		var message dnsmessage.Message
		if message.Unpack(buffer[:n]) != nil || len(message.Questions) != 1 {
			continue
		}
		question := message.Questions[0]
		records := zone[strings.ToLower(strings.TrimSuffix(question.Name.String(), "."))]
		message.Response, message.Authoritative, message.RecursionAvailable, message.Additionals = true, true, true, nil
		if records == nil {
			message.RCode = dnsmessage.RCodeNameError
		}
		for _, record := range records {
			if kind, body := resource(record); kind == question.Type {
				message.Answers = append(message.Answers, dnsmessage.Resource{Header: dnsmessage.ResourceHeader{Name: question.Name, Class: question.Class}, Body: body})
			}
		}
		if packed, err := message.Pack(); err == nil {
			_, _ = conn.WriteTo(packed, client)
		}
	}
}

func resource(record string) (dnsmessage.Type, dnsmessage.ResourceBody) {
	switch kind, host, _ := strings.Cut(record, " "); {
	case kind == "MX":
		return dnsmessage.TypeMX, &dnsmessage.MXResource{Pref: 10, MX: dnsmessage.MustNewName(host + ".")}
	case kind == "NS":
		return dnsmessage.TypeNS, &dnsmessage.NSResource{NS: dnsmessage.MustNewName(host + ".")}
	case strings.Contains(record, ":"):
		return dnsmessage.TypeAAAA, &dnsmessage.AAAAResource{AAAA: netip.MustParseAddr(record).As16()}
	default:
		return dnsmessage.TypeA, &dnsmessage.AResource{A: netip.MustParseAddr(record).As4()}
	}
}
