/*
 * encoding.h
 *	  Turns an XML file, as users have it, into text in the database's encoding.
 *
 * Results are in the current memory context, without a byte order mark.
 */
#ifndef PGBATIS_ENCODING_H
#define PGBATIS_ENCODING_H

/* Obeys a byte order mark, then the XML declaration; without either the file is UTF-8. */
extern char *decode_bytes(const char *bytes, int length);

/* Text is decoded already, whatever its declaration says. */
extern char *decode_text(const char *text, int length);

#endif
