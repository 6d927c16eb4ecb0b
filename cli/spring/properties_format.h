#ifndef PGBATIS_CLI_PROPERTIES_FORMAT_H
#define PGBATIS_CLI_PROPERTIES_FORMAT_H

#include "spring/document.h"

typedef enum PropertiesEncoding
{
	PROPERTIES_UTF8, /* by a byte order mark */
	PROPERTIES_LATIN1,
	PROPERTIES_LIKE_UTF8 /* Spring takes it for ISO 8859-1, but its author hardly did */
} PropertiesEncoding;

/* Adds the documents of this text to the file, or refuses the file.  Lines end in "\n". */
extern void properties_format_read(SpringFile *file, const char *text, PropertiesEncoding encoding);

#endif
