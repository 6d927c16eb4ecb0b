/*
 * unicode.c
 *	  Turns text into UTF-8, as Windows tools save it: with a byte order mark, or in UTF-16.
 */
#include "postgres_fe.h"

#include "mb/pg_wchar.h"

#include "util/unicode.h"

#define BYTE_ORDER_MARK 0xFEFF
#define UTF8_BYTE_ORDER_MARK "\xEF\xBB\xBF"
#define MAX_CODE_POINT 0x10FFFF

typedef struct CodeUnits
{
	int width;
	bool big_endian;
} CodeUnits;

/* The wider come first, since UTF-32LE begins as UTF-16LE does. */
static const CodeUnits wide_encodings[] = {{4, false}, {4, true}, {2, false}, {2, true}};

static uint32
read_unit(const char *at, CodeUnits units)
{
	uint32 unit = 0;

	for (int i = 0; i < units.width; i++)
		unit = unit << 8 | (unsigned char) at[units.big_endian ? i : units.width - 1 - i];
	return unit;
}

static Decoding
decode_units(Bytes *text, CodeUnits units)
{
	const char *end = text->data + text->length;
	StringInfoData decoded;

	if (text->length % units.width != 0)
		return DECODING_FAILED;
	initStringInfo(&decoded);
	for (const char *at = text->data; at < end; at += units.width)
	{
		uint32 code = read_unit(at, units);

		if (is_utf16_surrogate_first(code) && at + units.width < end &&
			is_utf16_surrogate_second(read_unit(at + units.width, units)))
			code = surrogate_pair_to_codepoint(code, read_unit(at += units.width, units));
		if (code > MAX_CODE_POINT || is_utf16_surrogate_first(code) ||
			is_utf16_surrogate_second(code))
			return DECODING_FAILED;
		if (code != BYTE_ORDER_MARK || decoded.len > 0)
			unicode_append(&decoded, code);
	}
	*text = (Bytes){decoded.data, decoded.len};
	return DECODING_DONE;
}

Decoding
unicode_decode(Bytes *text)
{
	int mark = strlen(UTF8_BYTE_ORDER_MARK);
	Decoding decoding = DECODING_UNMARKED;

	for (int i = 0; i < lengthof(wide_encodings); i++)
	{
		CodeUnits units = wide_encodings[i];
		uint32 first = text->length >= units.width ? read_unit(text->data, units) : 0;

		if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80))
			return decode_units(text, units);
	}
	for (; strncmp(text->data, UTF8_BYTE_ORDER_MARK, mark) == 0; decoding = DECODING_DONE)
		*text = (Bytes){text->data + mark, text->length - mark};
	return decoding;
}

int
unicode_valid_length(Bytes text)
{
	return pg_encoding_verifymbstr(PG_UTF8, text.data, text.length);
}

void
unicode_append(StringInfo text, uint32 code_point)
{
	unsigned char encoded[MAX_MULTIBYTE_CHAR_LEN];

	unicode_to_utf8(code_point, encoded);
	appendBinaryStringInfo(text, (char *) encoded, pg_utf_mblen(encoded));
}
