#ifndef PGBATIS_CLI_XML_SCAN_H
#define PGBATIS_CLI_XML_SCAN_H

#include "util/bytes.h"

typedef enum XmlKind
{
	XML_WITHOUT_ELEMENT,
	XML_MAPPER,
	XML_CONFIG,
	XML_OTHER
} XmlKind;

extern XmlKind xml_scan_kind(Bytes xml);

/* Has this config a <setting> of that name, outside comments? */
extern bool xml_scan_has_setting(Bytes xml, const char *name);

/* Has it ${name} or ${name:default}?  True for any name outside ASCII. */
extern bool xml_scan_uses_variable(Bytes xml, const char *name);

#endif
