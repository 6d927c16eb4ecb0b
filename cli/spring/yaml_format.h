#ifndef PGBATIS_CLI_YAML_FORMAT_H
#define PGBATIS_CLI_YAML_FORMAT_H

#include "spring/document.h"

/* Adds the documents of this UTF-8 text to the file, or refuses the file. */
extern void yaml_format_read(SpringFile *file, const char *text);

#endif
