/*
 * encoding.c
 *	  Finds the encoding of an XML file and converts it with the server's own conversions.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "common/string.h"
#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/builtins.h"

#include "util/limit.h"
#include "util/place.h"
#include "util/words.h"
#include "xml/encoding.h"

#define UTF8_BOM "\xEF\xBB\xBF"
#define UTF8_BOM_LENGTH 3
#define DECLARE_ENCODING_HINT                                                                      \
	"Save the file as UTF-8, or name its encoding in the XML declaration and pass it as bytea."

/* Java's names for encodings that the server knows by another name, or as part of a larger one. */
static const struct
{
	const char *name;
	int encoding;
} encoding_aliases[] = {
	{"us-ascii", PG_UTF8},
	{"ascii", PG_UTF8},
	{"gb2312", PG_GBK},
	{"cp936", PG_GBK},
	{"ms936", PG_GBK},
	{"ms949", PG_UHC},
	{"cp949", PG_UHC},
	{"ksc5601", PG_UHC},
	{"ks_c_5601-1987", PG_UHC},
	{"ms932", PG_SJIS},
	{"windows-31j", PG_SJIS},
	{"cp1250", PG_WIN1250},
	{"cp1251", PG_WIN1251},
	{"cp1252", PG_WIN1252},

	/* A declaration that can be read as ASCII is not in UTF-16: the file was converted since. */
	{"utf-16", PG_UTF8},
	{"utf-16le", PG_UTF8},
	{"utf-16be", PG_UTF8},
};

static void
check_size(int length, int bytes_per_character)
{
	if (length > MAX_MAPPER_BYTES * bytes_per_character)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("XML file is larger than the limit of %d MB", MAX_MAPPER_BYTES >> 20),
				errhint("Split it: several files may share a namespace."));
}

static bool
has_utf8_bom(const char *bytes, int length)
{
	return length >= UTF8_BOM_LENGTH && memcmp(bytes, UTF8_BOM, UTF8_BOM_LENGTH) == 0;
}

static int
line_at(const char *bytes, int offset)
{
	int line = 1;

	for (int i = 0; i < offset; i++)
		line += bytes[i] == '\n';
	return line;
}

static void
refuse_bytes(const char *encoding, int line)
{
	ereport(ERROR, errcode(ERRCODE_CHARACTER_NOT_IN_REPERTOIRE),
			errmsg("XML file is not valid %s at line %d", encoding, line),
			errhint(DECLARE_ENCODING_HINT));
}

static pg_wchar
utf16_unit(const char *bytes, bool big_endian)
{
	return (unsigned char) bytes[!big_endian] << 8 | (unsigned char) bytes[big_endian];
}

static void
utf16_to_utf8(const char *bytes, int length, bool big_endian, StringInfo utf8)
{
	for (int i = 0; i < length; i += 2)
	{
		pg_wchar code = i + 1 < length ? utf16_unit(bytes + i, big_endian) : 0;
		unsigned char encoded[MAX_MULTIBYTE_CHAR_LEN];

		if (is_utf16_surrogate_first(code) && i + 3 < length &&
			is_utf16_surrogate_second(utf16_unit(bytes + i + 2, big_endian)))
		{
			i += 2;
			code = surrogate_pair_to_codepoint(code, utf16_unit(bytes + i, big_endian));
		}
		else if (code == 0 || is_utf16_surrogate_first(code) || is_utf16_surrogate_second(code))
			refuse_bytes("UTF-16", line_at(utf8->data, utf8->len));
		unicode_to_utf8(code, encoded);
		appendBinaryStringInfo(utf8, (char *) encoded, pg_utf_mblen(encoded));
	}
}

/* The value of encoding= in the XML declaration, or NULL. */
static char *
declared_name(const char *bytes, int length)
{
	char *head = words_trim(bytes, Min(length, 1024));
	char *end = strstr(head, "?>");
	char *name = strstr(head, "encoding");

	if (strncmp(head, "<?xml", strlen("<?xml")) != 0 || end == NULL || name == NULL || name > end)
		return NULL;
	name += strlen("encoding");
	name += strspn(name, " \t\r\n=\"'");
	name[strcspn(name, "\"'?")] = '\0';
	return pg_is_ascii(name) ? name : "?";
}

static int
declared_encoding(const char *bytes, int length)
{
	const char *name = declared_name(bytes, length);
	int encoding;

	if (name == NULL)
		return PG_UTF8;
	for (int i = 0; i < lengthof(encoding_aliases); i++)
		if (pg_strcasecmp(name, encoding_aliases[i].name) == 0)
			return encoding_aliases[i].encoding;

	encoding = pg_char_to_encoding(name);
	if (encoding < 0 ||
		(encoding != PG_UTF8 && !OidIsValid(FindDefaultConversionProc(encoding, PG_UTF8))))
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("XML file declares the unknown encoding \"%s\" at line 1", name),
				errhint("Save the file as UTF-8."));
	return encoding;
}

/* Converts by way of UTF-8, a line at a time so that an error can tell which. */
static char *
convert_to_server(const char *bytes, int length, int encoding)
{
	int valid = pg_encoding_verifymbstr(encoding, bytes, length);
	Place place = {NULL, 1};
	Whereabouts where;
	StringInfoData text;

	if (valid < length)
		refuse_bytes(pg_encoding_to_char(encoding), line_at(bytes, valid));
	if (encoding == GetDatabaseEncoding())
		return pnstrdup(bytes, length);

	initStringInfo(&text);
	whereabouts_push(&where);
	where.place = &place;
	for (const char *end = bytes + length; bytes < end; place.line++)
	{
		const char *newline = memchr(bytes, '\n', end - bytes);
		int size = (int) ((newline ? newline + 1 : end) - bytes);
		char *line = pnstrdup(bytes, size);

		CHECK_FOR_INTERRUPTS();
		if (!pg_is_ascii(line))
		{
			line =
				(char *) pg_do_encoding_conversion((unsigned char *) line, size, encoding, PG_UTF8);
			line = pg_any_to_server(line, (int) strlen(line), PG_UTF8);
		}
		appendStringInfoString(&text, line);
		pfree(line);
		bytes += size;
	}
	whereabouts_pop(&where);
	check_size(text.len, 1);
	return text.data;
}

static char *
decode_utf16(const char *bytes, int length, bool big_endian)
{
	StringInfoData utf8;
	int bom;

	check_size(length, 2);
	initStringInfo(&utf8);
	utf16_to_utf8(bytes, length, big_endian, &utf8);
	check_size(utf8.len, 1);
	bom = has_utf8_bom(utf8.data, utf8.len) ? UTF8_BOM_LENGTH : 0;
	return convert_to_server(utf8.data + bom, utf8.len - bom, PG_UTF8);
}

char *
decode_bytes(const char *bytes, int length)
{
	if (length >= 2 && (bytes[0] == '\0' || memcmp(bytes, "\xFE\xFF", 2) == 0))
		return decode_utf16(bytes, length, true);
	if (length >= 2 && (bytes[1] == '\0' || memcmp(bytes, "\xFF\xFE", 2) == 0))
		return decode_utf16(bytes, length, false);

	check_size(length, 1);
	if (has_utf8_bom(bytes, length))
		return convert_to_server(bytes + UTF8_BOM_LENGTH, length - UTF8_BOM_LENGTH, PG_UTF8);
	return convert_to_server(bytes, length, declared_encoding(bytes, length));
}

char *
decode_text(const char *text, int length)
{
	int bom = has_utf8_bom(text, length) ? UTF8_BOM_LENGTH : 0;

	check_size(length, 1);
	if (GetDatabaseEncoding() == PG_SQL_ASCII)
		return convert_to_server(text + bom, length - bom, PG_UTF8);
	return pnstrdup(text + bom, length - bom);
}
