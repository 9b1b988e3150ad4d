package report

import (
	"strings"

	"rdaplens/internal/query"
	"rdaplens/internal/rdap"
	"rdaplens/internal/safetext"
)

// referral returns the link to the registrar's record of a domain.
func referral(doc *rdap.Document, self string) string {
	if doc.Class != rdap.Domain {
		return ""
	}
	selves := []string{self}
	for _, link := range doc.Links {
		if link.Is("self") {
			selves = append(selves, link.Href)
		}
	}
	name := DomainName(&doc.Object)
links:
	for _, link := range doc.Links {
		if !link.Is("related") || !safetext.IsWebURL(link.Href) {
			continue
		}
		for _, self := range selves {
			if strings.EqualFold(afterScheme(link.Href), afterScheme(self)) {
				continue links
			}
		}
		_, target, isQuery := query.SplitURL(link.Href)
		isSameName := target.Type == query.Domain && target.Value == name
		mediaType, _, _ := strings.Cut(strings.ToLower(link.Type), ";")
		if isSameName && (mediaType == "" || strings.HasSuffix(mediaType, "json")) || mediaType == rdap.MediaType && (!isQuery || target.Type == query.Domain) {
			return link.Href
		}
	}
	return ""
}

func afterScheme(url string) string {
	_, rest, _ := strings.Cut(url, "://")
	return strings.TrimSuffix(rest, "/")
}
