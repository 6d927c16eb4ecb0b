#ifndef PGBATIS_CLI_UNICODE_H
#define PGBATIS_CLI_UNICODE_H

#include "lib/stringinfo.h"

#include "util/bytes.h"

typedef enum Decoding
{
	DECODING_UNMARKED, /* nothing tells the encoding, and the bytes are unchanged */
	DECODING_DONE,	   /* they are UTF-8, without a byte order mark */
	DECODING_FAILED	   /* they start as UTF-16 or UTF-32, but are not */
} Decoding;

/* For text that begins with a byte order mark or an ASCII character. */
extern Decoding unicode_decode(Bytes *text);

/* The number of bytes before the first that is zero or no UTF-8. */
extern int unicode_valid_length(Bytes text);

extern void unicode_append(StringInfo text, uint32 code_point);

#endif
