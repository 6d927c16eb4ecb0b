/*
 * characters.c
 *	  Translates the characters, escapes and character classes of a Java pattern.
 *
 * Every set is written out as ranges of code points, so no locale has a say in what it matches.
 */
#include "postgres.h"

#include "javaregex/characters.h"

#define MAX_CODE_POINT 0x10FFFF

typedef struct NamedSet
{
	const char *name;
	uint16 ranges[20]; /* first and last of each, ascending, until a last that is zero */
} NamedSet;

static const NamedSet named_sets[] = {
	{"d", {'0', '9'}},
	{"s", {'\t', '\r', ' ', ' '}},
	{"w", {'0', '9', 'A', 'Z', '_', '_', 'a', 'z'}},
	{"v", {'\n', '\r', 0x85, 0x85, 0x2028, 0x2029}},
	{"h",
	 {'\t', '\t', ' ', ' ', 0xA0, 0xA0, 0x1680, 0x1680, 0x180E, 0x180E, 0x2000, 0x200A, 0x202F,
	  0x202F, 0x205F, 0x205F, 0x3000, 0x3000}},
	{"{Lower}", {'a', 'z'}},
	{"{Upper}", {'A', 'Z'}},
	{"{ASCII}", {0, 0x7F}},
	{"{Alpha}", {'A', 'Z', 'a', 'z'}},
	{"{Digit}", {'0', '9'}},
	{"{Alnum}", {'0', '9', 'A', 'Z', 'a', 'z'}},
	{"{Punct}", {'!', '/', ':', '@', '[', '`', '{', '~'}},
	{"{Graph}", {'!', '~'}},
	{"{Print}", {' ', '~'}},
	{"{Blank}", {'\t', '\t', ' ', ' '}},
	{"{Cntrl}", {0, 0x1F, 0x7F, 0x7F}},
	{"{XDigit}", {'0', '9', 'A', 'F', 'a', 'f'}},
	{"{Space}", {'\t', '\r', ' ', ' '}},
};

void
regex_invalid(const char *reason)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_REGULAR_EXPRESSION),
			errmsg("invalid regular expression: %s", reason));
}

void
regex_unsupported(const char *what)
{
	ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
			errmsg("regular expression has %s, which is not supported", what));
}

int
regex_peek(const PatternScanner *scanner)
{
	return scanner->position < scanner->pattern.length ? scanner->pattern.units[scanner->position]
													   : -1;
}

bool
regex_accept(PatternScanner *scanner, const char *text)
{
	int position = scanner->position;

	for (; *text; text++)
		if (position >= scanner->pattern.length || scanner->pattern.units[position++] != *text)
			return false;
	scanner->position = position;
	return true;
}

pg_wchar
regex_next(PatternScanner *scanner)
{
	if (regex_peek(scanner) < 0)
		regex_invalid("it ends too soon");
	return utf16_next(scanner->pattern, &scanner->position);
}

char *
regex_read_name(PatternScanner *scanner, const char *close)
{
	int start = scanner->position;

	while (!regex_accept(scanner, close))
		regex_next(scanner);
	return value_to_cstring(utf16_substring(scanner->pattern, start, scanner->position - 1));
}

static pg_wchar
read_digits(PatternScanner *scanner, int radix, int least, int most)
{
	pg_wchar code = 0;
	int count = 0;

	for (; count < most; count++, scanner->position++)
	{
		int c = regex_peek(scanner);
		int digit = c >= '0' && c <= '9'						? c - '0'
					: c >= 'A' && c <= 'z' && (c | 0x20) >= 'a' ? (c | 0x20) - 'a' + 10
																: radix;

		if (digit >= radix)
			break;
		code = code * radix + digit;
	}
	if (count < least || code > MAX_CODE_POINT)
		regex_invalid("invalid character code");
	return code;
}

static pg_wchar
read_character_code(PatternScanner *scanner, pg_wchar letter)
{
	pg_wchar code;

	if (letter == '0')
		return read_digits(scanner, 8, 1, regex_peek(scanner) <= '3' ? 3 : 2);
	if (letter == 'u')
	{
		code = read_digits(scanner, 16, 4, 4);
		if (is_utf16_surrogate_first(code) && regex_accept(scanner, "\\u"))
			code = surrogate_pair_to_codepoint(code, read_digits(scanner, 16, 4, 4));
		return code;
	}
	if (!regex_accept(scanner, "{"))
		return read_digits(scanner, 16, 2, 2);
	code = read_digits(scanner, 16, 1, 6);
	if (!regex_accept(scanner, "}"))
		regex_invalid("invalid character code");
	return code;
}

static inline bool
is_letter(pg_wchar c)
{
	return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

pg_wchar
regex_read_escaped(PatternScanner *scanner)
{
	static const char letters[] = "tnrfae";
	static const char meanings[] = "\t\n\r\f\a\033";
	pg_wchar c = regex_next(scanner);

	if (!is_letter(c) && (c < '0' || c > '9'))
		return c;
	if (strchr(letters, (int) c))
		return meanings[strchr(letters, (int) c) - letters];
	if (strchr("0xu", (int) c))
		return read_character_code(scanner, c);
	if (c == 'c')
		return regex_next(scanner) ^ 0x40;
	regex_unsupported(psprintf("the escape \\%c", (char) c));
}

static void
write_plain_range(PatternScanner *scanner, pg_wchar first, pg_wchar last)
{
	value_reserve(sizeof("\\U00000000-\\U00000000"));
	if (first <= last)
		appendStringInfo(&scanner->out, "\\U%08X-\\U%08X", first, last);
}

static void
write_range(PatternScanner *scanner, pg_wchar first, pg_wchar last)
{
	write_plain_range(scanner, first, last);
	if (scanner->ignore_case && first <= 'Z' && last >= 'A')
		write_plain_range(scanner, pg_ascii_tolower(Max(first, 'A')),
						  pg_ascii_tolower(Min(last, 'Z')));
	if (scanner->ignore_case && first <= 'z' && last >= 'a')
		write_plain_range(scanner, pg_ascii_toupper(Max(first, 'a')),
						  pg_ascii_toupper(Min(last, 'z')));
}

void
regex_write_character(PatternScanner *scanner, pg_wchar character)
{
	if (!is_letter(character))
		appendStringInfo(&scanner->out, "\\U%08X", character);
	else if (scanner->ignore_case)
		appendStringInfo(&scanner->out, "[%c%c]", pg_ascii_tolower(character),
						 pg_ascii_toupper(character));
	else
		appendStringInfoChar(&scanner->out, (char) character);
}

/* Returns NULL, having read nothing, if no set comes next.  A capital letter negates. */
static const NamedSet *
read_named_set(PatternScanner *scanner, bool *negated)
{
	int c = regex_peek(scanner);
	char letter[2] = {0};

	if (!is_letter(c) || !strchr("dswvhp", pg_ascii_tolower(c)))
		return NULL;
	scanner->position++;
	letter[0] = (char) pg_ascii_tolower(c);
	*negated = letter[0] != c;
	for (size_t i = 0; i < lengthof(named_sets); i++)
	{
		const char *name = named_sets[i].name;

		if (letter[0] == 'p' ? name[0] == '{' && regex_accept(scanner, name)
							 : strcmp(name, letter) == 0)
			return &named_sets[i];
	}
	regex_unsupported("a Unicode property");
}

static void
write_named_set(PatternScanner *scanner, const NamedSet *set, bool negated)
{
	pg_wchar gap_start = 0;

	for (const uint16 *range = set->ranges; range[1] != 0; range += 2)
	{
		if (!negated)
			write_range(scanner, range[0], range[1]);
		else if (range[0] > 0)
			write_plain_range(scanner, gap_start, range[0] - 1);
		gap_start = range[1] + 1;
	}
	if (negated)
		write_plain_range(scanner, gap_start, MAX_CODE_POINT);
}

bool
regex_translate_named_set(PatternScanner *scanner)
{
	bool negated;
	const NamedSet *set = read_named_set(scanner, &negated);

	if (!set)
		return false;
	appendStringInfoString(&scanner->out, negated ? "[^" : "[");
	write_named_set(scanner, set, false);
	appendStringInfoChar(&scanner->out, ']');
	return true;
}

/* A character, a range or a named set between brackets. */
static void
translate_member(PatternScanner *scanner)
{
	bool escaped = regex_accept(scanner, "\\");
	bool negated;
	const NamedSet *set = escaped ? read_named_set(scanner, &negated) : NULL;
	pg_wchar first;
	pg_wchar last;

	if (set)
	{
		write_named_set(scanner, set, negated);
		return;
	}
	first = last = escaped ? regex_read_escaped(scanner) : regex_next(scanner);
	if (regex_accept(scanner, "-"))
	{
		if (regex_peek(scanner) == ']' || regex_peek(scanner) == '[')
			scanner->position--;
		else
			last = regex_accept(scanner, "\\") ? regex_read_escaped(scanner) : regex_next(scanner);
	}
	if (last < first)
		regex_invalid("invalid character range");
	write_range(scanner, first, last);
}

/* Brackets within brackets are a union, so their members are simply added. */
void
regex_translate_brackets(PatternScanner *scanner)
{
	int depth = 1;
	bool empty = true;

	appendStringInfoString(&scanner->out, regex_accept(scanner, "^") ? "[^" : "[");
	while (depth > 0)
	{
		if (regex_accept(scanner, "&&") || regex_accept(scanner, "[^"))
			regex_unsupported("an intersection or a nested negation of character classes");
		if (regex_accept(scanner, "["))
		{
			depth++;
			empty = true;
		}
		else if (!empty && regex_accept(scanner, "]"))
			depth--;
		else
		{
			translate_member(scanner);
			empty = false;
		}
	}
	appendStringInfoChar(&scanner->out, ']');
}
