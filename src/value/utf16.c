/*
 * utf16.c
 *	  Converts between the database's encoding and Java's strings, and searches those.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "miscadmin.h"

#include "value/utf16.h"

/* A byte of a SQL_ASCII database that is not UTF-8 travels as this plus the byte. */
#define RAW_BYTE_BASE 0xDC00

static bool
needs_conversion(void)
{
	return GetDatabaseEncoding() != PG_UTF8 && GetDatabaseEncoding() != PG_SQL_ASCII;
}

static void
make_room(Utf16 *text, int extra)
{
	Size needed = (Size) text->length + extra;
	uint16 *units;

	if (likely(needed <= (Size) text->capacity))
		return;
	needed = Max(needed, (Size) text->capacity * 2 + 8);
	units = value_alloc(needed * sizeof(uint16));
	if (text->units)
	{
		memcpy(units, text->units, text->length * sizeof(uint16));
		pfree(text->units);
	}
	text->units = units;
	text->capacity = (int) needed;
}

void
utf16_append(Utf16 *text, pg_wchar code_point)
{
	make_room(text, code_point > 0xFFFF ? 2 : 1);
	if (code_point > 0xFFFF)
	{
		text->units[text->length++] = 0xD800 + ((code_point - 0x10000) >> 10);
		code_point = 0xDC00 + (code_point & 0x3FF);
	}
	text->units[text->length++] = code_point;
}

void
utf16_append_range(Utf16 *text, Utf16 source, int start, int end)
{
	if (start >= end)
		return;
	make_room(text, end - start);
	memcpy(text->units + text->length, source.units + start, (end - start) * sizeof(uint16));
	text->length += end - start;
}

pg_wchar
utf16_next(Utf16 text, int *position)
{
	pg_wchar unit = text.units[(*position)++];

	if (is_utf16_surrogate_first(unit) && *position < text.length &&
		is_utf16_surrogate_second(text.units[*position]))
		return surrogate_pair_to_codepoint(unit, text.units[(*position)++]);
	return unit;
}

Utf16
utf16_decode(const char *data, int length)
{
	Utf16 text = {0};
	const unsigned char *bytes;

	if (needs_conversion())
	{
		const char *converted = pg_server_to_any(data, length, PG_UTF8);

		if (converted != data)
			length = (int) strlen(converted);
		data = converted;
	}
	bytes = (const unsigned char *) data;
	make_room(&text, length + 1);
	for (int i = 0; i < length;)
	{
		int width = IS_HIGHBIT_SET(bytes[i]) ? pg_utf_mblen(bytes + i) : 1;

		if (!IS_HIGHBIT_SET(bytes[i]))
			text.units[text.length++] = bytes[i++];
		else if (width > 1 && width <= length - i && pg_utf8_islegal(bytes + i, width))
		{
			utf16_append(&text, utf8_to_unicode(bytes + i));
			i += width;
		}
		else
			utf16_append(&text, RAW_BYTE_BASE + bytes[i++]);
	}
	return text;
}

Utf16
utf16_of(Value *value)
{
	Value *string = value_to_string(value);

	return utf16_decode(string->string.data, string->string.length);
}

/* Writes at most four bytes, and returns how many. */
static int
encode_code_point(pg_wchar code_point, unsigned char *out)
{
	if (code_point == 0)
		ereport(ERROR, errcode(ERRCODE_UNTRANSLATABLE_CHARACTER),
				errmsg("a string cannot hold the character U+0000"));
	if (is_utf16_surrogate_first(code_point) || is_utf16_surrogate_second(code_point))
	{
		bool raw = GetDatabaseEncoding() == PG_SQL_ASCII && code_point >= RAW_BYTE_BASE + 0x80 &&
				   code_point <= RAW_BYTE_BASE + 0xFF;

		*out = raw ? code_point - RAW_BYTE_BASE : '?';
		return 1;
	}
	unicode_to_utf8(code_point, out);
	return pg_utf_mblen(out);
}

static Value *
encode_utf8(Utf16 text, int start, int end)
{
	Size bound = 1;
	unsigned char *bytes;
	int length = 0;

	text.length = end;
	for (int i = start; i < end; i++)
		bound += text.units[i] < 0x80 ? 1 : 3;
	bytes = value_alloc(bound);
	while (start < end)
		length += encode_code_point(utf16_next(text, &start), bytes + length);
	bytes[length] = '\0';
	return value_string((char *) bytes, length);
}

Value *
utf16_substring(Utf16 text, int start, int end)
{
	Value *utf8 = encode_utf8(text, start, end);

	if (!needs_conversion())
		return utf8;
	return value_cstring(pg_any_to_server(utf8->string.data, utf8->string.length, PG_UTF8));
}

bool
utf16_is_storable(Utf16 text)
{
	Value *utf8;
	Oid conversion;
	int room;

	for (int i = 0; i < text.length; i++)
		if (text.units[i] == 0)
			return false;
	if (!needs_conversion())
		return true;
	utf8 = encode_utf8(text, 0, text.length);
	room = utf8->string.length * MAX_CONVERSION_GROWTH + 1;
	conversion = FindDefaultConversionProc(PG_UTF8, GetDatabaseEncoding());
	return OidIsValid(conversion) &&
		   pg_do_encoding_conversion_buf(conversion, PG_UTF8, GetDatabaseEncoding(),
										 (unsigned char *) utf8->string.data, utf8->string.length,
										 palloc(room), room, true) == utf8->string.length;
}

Value *
utf16_to_value(Utf16 text)
{
	return utf16_substring(text, 0, text.length);
}

bool
utf16_matches_at(Utf16 text, Utf16 part, int64 position)
{
	return position >= 0 && position + part.length <= text.length &&
		   (part.length == 0 ||
			memcmp(text.units + position, part.units, part.length * sizeof(uint16)) == 0);
}

int
utf16_find(Utf16 text, Utf16 part, int from)
{
	for (int i = Max(Min(from, text.length), 0); i <= text.length - part.length; i++)
	{
		CHECK_FOR_INTERRUPTS();
		if (utf16_matches_at(text, part, i))
			return i;
	}
	return -1;
}

int
utf16_compare(Utf16 a, Utf16 b)
{
	for (int i = 0; i < a.length && i < b.length; i++)
		if (a.units[i] != b.units[i])
			return a.units[i] - b.units[i];
	return a.length - b.length;
}
