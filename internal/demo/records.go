package demo

import (
	"fmt"
	"net/netip"
)

const (
	registrarName = "Lantern Names, Inc."
	registrarID   = "99901"
)

var (
	lantern = entity("registrar", registrarID, "fn", registrarName).with(object{
		"publicIds": []object{{"type": "IANA Registrar ID", "identifier": registrarID}},
		"entities":  []object{entity("abuse", "", "fn", "Lantern abuse desk", "email", "abuse@lantern.example", "tel", "+1.2025550111")},
	})
	harbourNameservers = []object{nameserver("ns1.harbour.example", "192.0.2.53", "2001:db8::53"), nameserver("ns2.harbour.example", "192.0.2.54")}
	parkedNameservers  = []object{nameserver("ns1.lantern.example"), nameserver("ns2.lantern.example")}
	redactedHolder     = object{
		"entities": []object{lantern, entity("registrant", "", "fn", "", "contact-uri", "https://lantern.example/write-to-holder", "adr", "||||AQ")},
		"redacted": []object{
			{"name": object{"type": "Registrant Name"}, "method": "emptyValue", "reason": object{"description": "Server policy"}},
			{"name": object{"type": "Registrant Street"}, "method": "emptyValue"},
			{"name": object{"type": "Registrant Email"}, "method": "replacementValue"},
			{"name": object{"type": "Registrant Phone"}},
			{"name": object{"type": "Tech Name"}},
		},
	}
)

// addDomain puts a name in the thin registry, and with more details at its registrar.
func (d *Demo) addDomain(name string, inRegistry, atRegistrar object) {
	record := object{
		"objectClassName": "domain", "ldhName": name, "handle": fmt.Sprintf("D%d-EXAMPLE", 1000+len(d.thin.domains)), "lang": "en",
		"status": []string{"client transfer prohibited"}, "nameservers": parkedNameservers, "secureDNS": object{"delegationSigned": false},
		"entities": []object{lantern},
	}.with(inRegistry)
	d.registrar.domains = append(d.registrar.domains, record.with(atRegistrar))
	referral := object{"rel": "related", "type": "application/rdap+json", "href": d.registrar.base + "domain/" + name}
	d.thin.domains = append(d.thin.domains, record.with(object{"links": []object{referral}}))
}

func (d *Demo) addNames() {
	harbour := entity("registrant administrative", "H1-EXAMPLE", "fn", "Hostmaster", "org", "Harbour Ferries Ltd", "email", "hostmaster@harbour.example",
		"tel", "tel:+1.2025550100;ext=12", "adr", "2 Pier Road|Port Example||0002|AQ")
	d.addDomain("harbour.example", object{
		"events": d.events(-4400, -95, 630), "nameservers": harbourNameservers,
		"status":    []string{"client transfer prohibited", "client delete prohibited", "server update prohibited"},
		"secureDNS": object{"delegationSigned": true, "dsData": []object{{"keyTag": 4711, "algorithm": 13, "digestType": 2, "digest": "0F1E2D3C4B5A69788796A5B4C3D2E1F00F1E2D3C4B5A69788796A5B4C3D2E1F0"}}},
	}, object{"events": d.events(-4400, -95, 265), "entities": []object{lantern, harbour}})
	d.addDomain("parcel-redelivery.example", object{"events": d.events(-3, -3, 362), "status": []string{"add period", "client transfer prohibited"}}, redactedHolder)
	d.addDomain("lapsed.example", object{"events": d.events(-1150, -10, -55), "status": []string{"server hold", "redemption period", "pending delete"}}, redactedHolder)
	d.addDomain("xn--bcher-kva.example", object{
		"unicodeName": "bücher.example", "lang": "de", "events": d.events(-2000, -170, 190),
		"variants": []object{{"relation": []string{"registered", "conjoined"}, "idnTable": "Latin", "variantNames": []object{{"ldhName": "buecher.example"}, {"ldhName": "xn--bcher-eva.example"}}}},
	}, object{"entities": []object{lantern, entity("registrant", "", "fn", "Bücherstube Beispiel", "lang", "de", "adr", "Am Kai 3|Beispielhafen||0003|AQ")}})
	for i := 1; i <= 60; i++ {
		d.addDomain(fmt.Sprintf("shop-%02d.example", i), object{"events": d.events(-100-37*i%900, -40, 100+i)}, redactedHolder)
	}
	for _, host := range harbourNameservers {
		d.thin.nameservers = append(d.thin.nameservers, host.with(object{"status": []string{"associated"}, "entities": []object{lantern}, "events": d.events(-4300, -800, 0)}))
	}
	d.thin.entities = []object{lantern, harbour.with(object{"entities": []object{lantern}})}
	d.thin.extensions = []string{"paging", "sorting", "subsetting", "reverse_search"}

	d.thick.extensions = []string{"redacted"}
	d.thick.domains = []object{redactedHolder.with(object{
		"objectClassName": "domain", "ldhName": "quiet.test", "status": []string{"active"}, "events": d.events(-760, -30, 0), "nameservers": parkedNameservers,
	})}
}

func (d *Demo) addNumbers() {
	harbour := operator("HARBOUR-DEMO", "Harbour Networks", "abuse@harbour-networks.example")
	announced := object{
		"arin_originas0_originautnums": []int{64496},
		"links":                        []object{{"rel": "geofeed", "type": "application/geofeed+csv", "href": "https://harbour-networks.example/geofeed.csv"}},
	}
	d.north.extensions = []string{"cidr0", "rirSearch1", "arin_originas0", "geofeed1"}
	d.north.networks = []object{
		d.network("192.0.2.0/24", "HARBOUR", harbour).with(announced),
		d.network("192.0.2.0/26", "HARBOUR-SERVERS", harbour).with(object{"parentHandle": "NET-HARBOUR"}),
		d.network("192.0.2.128/26", "HARBOUR-OFFICE", harbour).with(object{"parentHandle": "NET-HARBOUR"}),
		d.network("2001:db8::/32", "HARBOUR-V6", harbour).with(announced),
		d.network("198.51.100.0/24", "GULL-MAIL", operator("GULL-DEMO", "Gull Mail", "abuse@gull-mail.example")),
	}
	d.north.autnums = []object{{
		"objectClassName": "autnum", "handle": "AS64496", "name": "HARBOUR-AS", "startAutnum": 64496, "endAutnum": 64496, "country": "AQ",
		"status": []string{"active"}, "events": d.events(-5200, -700, 0), "entities": []object{harbour},
	}}
	d.north.entities = []object{harbour.with(object{"networks": d.north.networks[:1], "autnums": d.north.autnums, "events": d.events(-5200, -300, 0)})}
	d.north.domains = []object{{"objectClassName": "domain", "ldhName": "2.0.192.in-addr.arpa.", "nameservers": harbourNameservers, "entities": []object{harbour}}}
	d.north.transferred, d.north.transferredTo = netip.MustParsePrefix("203.0.113.0/24"), d.south.base

	breakwater := operator("BREAKWATER-SOUTH", "Breakwater Hosting", "abuse@breakwater-hosting.example")
	d.south.networks, d.south.entities = []object{d.network("203.0.113.0/24", "BREAKWATER", breakwater)}, []object{breakwater}
}
