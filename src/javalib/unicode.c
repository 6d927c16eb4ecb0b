/*
 * unicode.c
 *	  Java's case mapping.
 *
 * The server's own follows a collation, and knows only ASCII in a database with the C locale.  So
 * this asks a UTF-8 locale of the C library, and adds the mappings to several characters.
 */
#include "postgres.h"

#include <locale.h>
#include <wctype.h>
#ifdef __APPLE__
#include <xlocale.h>
#endif

#include "javalib/unicode.h"

#define CAPITAL_I_WITH_DOT 0x0130
#define COMBINING_DOT 0x0307
#define CAPITAL_SIGMA 0x03A3
#define FINAL_SIGMA 0x03C2

/* Each row is a letter, then its upper case.  Polytonic Greek is left out. */
static const uint16 expansions[][4] = {
	{0x00DF, 'S', 'S'},
	{0x0149, 0x02BC, 'N'},
	{0x01F0, 'J', 0x030C},
	{0x0390, 0x0399, 0x0308, 0x0301},
	{0x03B0, 0x03A5, 0x0308, 0x0301},
	{0x0587, 0x0535, 0x0552},
	{0xFB00, 'F', 'F'},
	{0xFB01, 'F', 'I'},
	{0xFB02, 'F', 'L'},
	{0xFB03, 'F', 'F', 'I'},
	{0xFB04, 'F', 'F', 'L'},
	{0xFB05, 'S', 'T'},
	{0xFB06, 'S', 'T'},
};

static locale_t
utf8_locale(void)
{
	static const char *const names[] = {"C.UTF-8", "en_US.UTF-8"};
	static locale_t locale;

	for (size_t i = 0; !locale && i < lengthof(names); i++)
		locale = newlocale(LC_CTYPE_MASK, names[i], (locale_t) 0);
	if (!locale)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("cannot change the case of text beyond ASCII"),
				errhint("Install the locale C.UTF-8 or en_US.UTF-8 on the server."));
	return locale;
}

pg_wchar
unicode_upper(pg_wchar code_point)
{
	return code_point < 0x80 ? pg_ascii_toupper(code_point) : towupper_l(code_point, utf8_locale());
}

pg_wchar
unicode_lower(pg_wchar code_point)
{
	return code_point < 0x80 ? pg_ascii_tolower(code_point) : towlower_l(code_point, utf8_locale());
}

static bool
append_expansion(Utf16 *out, pg_wchar code_point)
{
	for (size_t i = 0; code_point >= 0x80 && i < lengthof(expansions); i++)
	{
		if (expansions[i][0] != code_point)
			continue;
		for (size_t j = 1; j < lengthof(expansions[i]) && expansions[i][j]; j++)
			utf16_append(out, expansions[i][j]);
		return true;
	}
	return false;
}

Utf16
unicode_upper_text(Utf16 text)
{
	Utf16 out = {0};

	for (int i = 0; i < text.length;)
	{
		pg_wchar code_point = utf16_next(text, &i);

		if (!append_expansion(&out, code_point))
			utf16_append(&out, unicode_upper(code_point));
	}
	return out;
}

static bool
is_cased_at(Utf16 text, int position)
{
	return position >= 0 && position < text.length &&
		   unicode_upper(text.units[position]) != unicode_lower(text.units[position]);
}

Utf16
unicode_lower_text(Utf16 text)
{
	Utf16 out = {0};

	for (int i = 0; i < text.length;)
	{
		pg_wchar code_point = utf16_next(text, &i);
		bool ends_word =
			code_point == CAPITAL_SIGMA && is_cased_at(text, i - 2) && !is_cased_at(text, i);

		utf16_append(&out, ends_word ? FINAL_SIGMA : unicode_lower(code_point));
		if (code_point == CAPITAL_I_WITH_DOT)
			utf16_append(&out, COMBINING_DOT);
	}
	return out;
}

int
unicode_compare_ignoring_case(Utf16 a, Utf16 b)
{
	for (int i = 0, j = 0; i < a.length && j < b.length;)
	{
		pg_wchar left = utf16_next(a, &i);
		pg_wchar right = utf16_next(b, &j);
		int order = left == right ? 0
								  : (int) unicode_lower(unicode_upper(left)) -
										(int) unicode_lower(unicode_upper(right));

		if (order != 0)
			return order;
	}
	return a.length - b.length;
}

bool
unicode_is_whitespace(pg_wchar code_point)
{
	return (code_point >= '\t' && code_point <= '\r') ||
		   (code_point >= 0x1C && code_point <= ' ') || code_point == 0x1680 ||
		   (code_point >= 0x2000 && code_point <= 0x200A && code_point != 0x2007) ||
		   code_point == 0x2028 || code_point == 0x2029 || code_point == 0x205F ||
		   code_point == 0x3000;
}
