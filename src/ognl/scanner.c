/*
 * scanner.c
 *	  Splits an expression into words, symbols and literals.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "ognl/scanner.h"
#include "value/decimal.h"
#include "value/utf16.h"

#define DIGITS "0123456789"
#define OCTAL_DIGITS "01234567"
#define HEX_DIGITS "0123456789abcdefABCDEF"

/* With this many digits and this large an exponent, a literal still fits a numeric. */
#define MAX_NUMBER_LENGTH 1000
#define MAX_EXPONENT 9999

/* This many digits fit an int64 in every radix that OGNL has. */
#define MAX_LONG_DIGITS 15

/* A symbol comes before those that it starts with. */
static const char *const long_symbols[] = {
	">>>", "[^]", "[|]", "[$]", "[*]", "==", "!=", "<=", ">=", "&&", "||", "<<", ">>"};

void
scanner_fail(Scanner *scanner, int sqlstate, const char *what)
{
	Token *token = &scanner->token;

	if (scanner->problem)
		return;
	if (*token->start == '\0')
		scanner->problem = psprintf("%s at the end of the expression.", what);
	else
		scanner->problem =
			psprintf("%s at character %d.", what,
					 pg_mbstrlen_with_len(scanner->text, (int) (token->start - scanner->text)) + 1);
	scanner->sqlstate = sqlstate;
	*token = (Token){.kind = TOKEN_END, .start = ""};
}

static void
finish_token(Scanner *scanner, TokenKind kind, const char *end)
{
	scanner->token.kind = kind;
	scanner->token.length = (int) (end - scanner->token.start);
}

static void
finish_literal(Scanner *scanner, Value *literal, const char *end)
{
	literal->authored = true;
	scanner->token.literal = literal;
	finish_token(scanner, TOKEN_LITERAL, end);
}

static inline bool
is_one_of(char c, const char *set)
{
	return c != '\0' && strchr(set, c) != NULL;
}

static inline bool
is_letter(char c)
{
	return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || c == '$' ||
		   IS_HIGHBIT_SET(c);
}

static int
digit_value(char digit)
{
	return digit <= '9' ? digit - '0' : pg_ascii_tolower(digit) - 'a' + 10;
}

static Value *
read_integer(const char *digits, int count, int radix)
{
	Numeric total;

	if (count <= MAX_LONG_DIGITS)
		return value_integer(strtoll(pnstrdup(digits, count), NULL, radix));
	total = int64_to_numeric(0);
	for (int i = 0; i < count; i++)
		total = decimal_add(decimal_multiply(total, int64_to_numeric(radix)),
							int64_to_numeric(digit_value(digits[i])));
	return value_from_numeric(total);
}

/* OGNL refuses an integer that is too large for its suffix; here it takes the next wider type. */
static void
scan_integer(Scanner *scanner)
{
	const char *start = scanner->token.start;
	bool hex = start[0] == '0' && is_one_of(start[1], "xX") && is_one_of(start[2], HEX_DIGITS);
	bool octal = !hex && start[0] == '0';
	const char *digits = hex ? start + 2 : start;
	int count = (int) strspn(digits, hex ? HEX_DIGITS : octal ? OCTAL_DIGITS : DIGITS);
	const char *end = digits + count;
	Value *number;

	if (count > MAX_NUMBER_LENGTH)
	{
		scanner_fail(scanner, ERRCODE_PROGRAM_LIMIT_EXCEEDED, "Too long a number");
		return;
	}
	number = read_integer(digits, count, hex ? 16 : octal ? 8 : 10);
	if (number->kind != VALUE_BIGINT && is_one_of(*end, "lL"))
		number = value_long(number->integer);
	else if (number->kind != VALUE_BIGINT && is_one_of(*end, "hH"))
		number = value_numeric(VALUE_BIGINT, int64_to_numeric(number->integer));
	finish_literal(scanner, number, end + is_one_of(*end, "lLhH"));
}

static void
scan_number(Scanner *scanner)
{
	const char *start = scanner->token.start;
	const char *whole_end = start + strspn(start, DIGITS);
	const char *end = *whole_end == '.' ? whole_end + 1 + strspn(whole_end + 1, DIGITS) : whole_end;
	double exponent = 0;
	char *text;

	if (is_one_of(*end, "eE") && is_one_of(end[1 + is_one_of(end[1], "+-")], DIGITS))
	{
		end += 1 + is_one_of(end[1], "+-");
		exponent = strtod(end, NULL);
		end += strspn(end, DIGITS);
	}
	if (end == whole_end && !is_one_of(*end, "dDfFbB"))
		scan_integer(scanner);
	else if (end - start > MAX_NUMBER_LENGTH || exponent > MAX_EXPONENT)
		scanner_fail(scanner, ERRCODE_PROGRAM_LIMIT_EXCEEDED, "Too long a number");
	else
	{
		text = pnstrdup(start, end - start);
		finish_literal(scanner,
					   is_one_of(*end, "bB") ? value_numeric(VALUE_DECIMAL, decimal_parse(text))
											 : value_double(strtod(text, NULL)),
					   end + is_one_of(*end, "dDfFbB"));
	}
}

/* Reads what follows a backslash and moves past it.  Returns -1 if that is no escape. */
static int
read_escape(const char **next)
{
	static const char letters[] = "ntbrf\\'`\"";
	static const char meanings[] = "\n\t\b\r\f\\'`\"";
	int code = 0;
	int most = **next <= '3' ? 3 : 2;

	if (is_one_of(**next, letters))
		return meanings[strchr(letters, *(*next)++) - letters];
	if (**next == 'u')
	{
		*next += strspn(*next, "u");
		for (int i = 0; i < 4; i++)
		{
			if (!is_one_of(**next, HEX_DIGITS))
				return -1;
			code = code * 16 + digit_value(*(*next)++);
		}
		return code;
	}
	if (!is_one_of(**next, OCTAL_DIGITS))
		return -1;
	while (most-- > 0 && is_one_of(**next, OCTAL_DIGITS))
		code = code * 8 + digit_value(*(*next)++);
	return code;
}

/* Reads up to the closing quote and moves past it.  Returns what is wrong, or NULL. */
static const char *
read_quoted(const char **next, Utf16 *text)
{
	char stops[] = {*(*next)++, '\\', '\0'};

	for (;;)
	{
		int length = (int) strcspn(*next, stops);
		Utf16 run = utf16_decode(*next, length);
		int escaped;

		utf16_append_range(text, run, 0, run.length);
		pfree(run.units);
		*next += length;
		if (**next == '\0')
			return "Unterminated string";
		if (*(*next)++ != '\\')
			return NULL;
		escaped = read_escape(next);
		if (escaped < 0)
			return "Invalid escape in the string";
		utf16_append(text, escaped);
	}
}

/* One character between single quotes or backquotes is a char, not a string. */
static void
scan_string(Scanner *scanner)
{
	const char *next = scanner->token.start;
	char quote = *next;
	Utf16 text = {0};
	const char *fault = read_quoted(&next, &text);

	if (fault)
		scanner_fail(scanner, ERRCODE_SYNTAX_ERROR, fault);
	else if (quote != '"' && text.length == 1)
		finish_literal(scanner, value_char(text.units[0]), next);
	else if (quote == '`')
		scanner_fail(scanner, ERRCODE_SYNTAX_ERROR, "Expected one character between backquotes");
	else if (!utf16_is_storable(text))
		scanner_fail(scanner, ERRCODE_UNTRANSLATABLE_CHARACTER,
					 "The database cannot hold a character of the string");
	else
		finish_literal(scanner, utf16_to_value(text), next);
	if (text.units)
		pfree(text.units);
}

static void
scan_symbol(Scanner *scanner)
{
	const char *start = scanner->token.start;

	for (size_t i = 0; i < lengthof(long_symbols); i++)
	{
		size_t length = strlen(long_symbols[i]);

		if (strncmp(start, long_symbols[i], length) == 0)
		{
			finish_token(scanner, TOKEN_SYMBOL, start + length);
			return;
		}
	}
	finish_token(scanner, TOKEN_SYMBOL, start + 1);
}

static void
scan_word(Scanner *scanner)
{
	const char *end = scanner->token.start;

	while (is_letter(*end) || is_one_of(*end, DIGITS))
		end++;
	finish_token(scanner, TOKEN_WORD, end);
}

void
scanner_advance(Scanner *scanner)
{
	const char *start = scanner->token.start + scanner->token.length;

	CHECK_FOR_INTERRUPTS();
	start += strspn(start, " \t\f\r\n");
	scanner->token = (Token){.kind = TOKEN_END, .start = start};
	if (is_letter(*start))
		scan_word(scanner);
	else if (is_one_of(start[*start == '.'], DIGITS))
		scan_number(scanner);
	else if (is_one_of(*start, "'\"`"))
		scan_string(scanner);
	else if (*start != '\0')
		scan_symbol(scanner);
}

void
scanner_start(Scanner *scanner, const char *text)
{
	*scanner = (Scanner){.text = text, .token.start = text};
	scanner_advance(scanner);
}

Token
scanner_peek(const Scanner *scanner)
{
	Scanner ahead = *scanner;

	scanner_advance(&ahead);
	return ahead.token;
}
