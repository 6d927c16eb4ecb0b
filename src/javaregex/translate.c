/*
 * translate.c
 *	  Rewrites the groups, anchors and quantifiers of a Java pattern in the server's syntax.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "javaregex/characters.h"
#include "javaregex/translate.h"

/* Java has five line terminators and the pair CR LF, where the server has only LF. */
#define TERMINATORS "\\n\\r\\u0085\\u2028\\u2029"
#define NOT_INSIDE_CRLF "(?:(?<!\\r)|(?!\\n))"
#define END_OF_INPUT NOT_INSIDE_CRLF "(?=(?:\\r\\n|[" TERMINATORS "])?\\Z)"
#define END_OF_LINE NOT_INSIDE_CRLF "(?=[" TERMINATORS "]|\\Z)"
#define START_OF_LINE "(?<![^" TERMINATORS "])" NOT_INSIDE_CRLF "(?!\\Z)"
#define LINE_BREAK "(?:\\r\\n|[\\v\\f" TERMINATORS "])"

typedef struct Translator
{
	PatternScanner scanner;
	RegexTranslation result;
	bool search;
	bool dot_all;
	bool multiline;
	int lookarounds; /* how many enclose the position */
	bool has_greedy; /* a quantifier, or alternatives */
	bool has_lazy;
	bool ends_anchored;
} Translator;

static void translate_alternatives(Translator *translator, bool top_level);

static inline void
emit(Translator *translator, const char *text)
{
	appendStringInfoString(&translator->scanner.out, text);
}

void
regex_check_group(const RegexTranslation *translation, int group)
{
	if (group < 0 || group > list_length(translation->group_names))
		regex_invalid("reference to a group that does not exist");
	if (translation->first_hidden_group > 0 && group >= translation->first_hidden_group)
		regex_unsupported("a capturing group in a lookaround");
}

int
regex_find_group(const RegexTranslation *translation, const char *name)
{
	for (int i = 0; *name && i < list_length(translation->group_names); i++)
		if (strcmp(list_nth(translation->group_names, i), name) == 0)
			return i + 1;
	return -1;
}

static void
write_back_reference(Translator *translator, int group)
{
	regex_check_group(&translator->result, group);
	if (translator->scanner.ignore_case)
		regex_unsupported("a back reference that ignores case");
	emit(translator, psprintf("(?:\\%d)", group));
}

/* Further digits belong to the number while there is such a group. */
static int
read_group_number(Translator *translator)
{
	PatternScanner *scanner = &translator->scanner;
	int group = (int) regex_next(scanner) - '0';

	while (regex_peek(scanner) >= '0' && regex_peek(scanner) <= '9' &&
		   group * 10 + regex_peek(scanner) - '0' <= list_length(translator->result.group_names))
		group = group * 10 + (int) regex_next(scanner) - '0';
	return group;
}

static void
translate_escape(Translator *translator)
{
	static const char *const fixed[][2] = {{"A", "\\A"}, {"z", "\\Z"}, {"Z", END_OF_INPUT},
										   {"b", "\\y"}, {"B", "\\Y"}, {"R", LINE_BREAK}};
	PatternScanner *scanner = &translator->scanner;

	for (size_t i = 0; i < lengthof(fixed); i++)
	{
		if (regex_accept(scanner, fixed[i][0]))
		{
			emit(translator, fixed[i][1]);
			return;
		}
	}
	if (regex_accept(scanner, "Q"))
	{
		while (regex_peek(scanner) >= 0 && !regex_accept(scanner, "\\E"))
			regex_write_character(scanner, regex_next(scanner));
	}
	else if (regex_accept(scanner, "k<"))
		write_back_reference(translator,
							 regex_find_group(&translator->result, regex_read_name(scanner, ">")));
	else if (regex_peek(scanner) >= '1' && regex_peek(scanner) <= '9')
		write_back_reference(translator, read_group_number(translator));
	else if (!regex_translate_named_set(scanner))
		regex_write_character(scanner, regex_read_escaped(scanner));
}

/* After "(?".  Returns true if a group follows, false if the flags stood alone. */
static bool
read_flags(Translator *translator)
{
	PatternScanner *scanner = &translator->scanner;
	bool on = true;

	for (;;)
	{
		pg_wchar flag = regex_next(scanner);

		if (flag == ':' || flag == ')')
			return flag == ':';
		if (flag == '-')
			on = false;
		else if (flag == 'i')
			scanner->ignore_case = on;
		else if (flag == 's')
			translator->dot_all = on;
		else if (flag == 'm')
			translator->multiline = on;
		else
			regex_unsupported("an atomic group, or a flag other than i, m and s");
	}
}

static bool
open_lookaround(Translator *translator)
{
	static const char *const openings[] = {"(?=", "(?!", "(?<=", "(?<!"};

	for (size_t i = 0; i < lengthof(openings); i++)
	{
		if (regex_accept(&translator->scanner, openings[i] + 1))
		{
			emit(translator, openings[i]);
			translator->lookarounds++;
			return true;
		}
	}
	return false;
}

static void
open_capture(Translator *translator, char *name)
{
	translator->result.group_names = lappend(translator->result.group_names, name);
	if (translator->lookarounds > 0 && translator->result.first_hidden_group == 0)
		translator->result.first_hidden_group = list_length(translator->result.group_names);
	emit(translator, "(");
}

/* After "(".  Flags last until the end of the group that holds them. */
static void
translate_group(Translator *translator)
{
	PatternScanner *scanner = &translator->scanner;
	Translator outer = *translator;

	if (!open_lookaround(translator))
	{
		if (regex_accept(scanner, "?<"))
			open_capture(translator, regex_read_name(scanner, ">"));
		else if (!regex_accept(scanner, "?"))
			open_capture(translator, "");
		else if (read_flags(translator))
			emit(translator, "(?:");
		else
			return;
	}
	translate_alternatives(translator, false);
	if (!regex_accept(scanner, ")"))
		regex_invalid("parentheses () not balanced");
	emit(translator, ")");
	scanner->ignore_case = outer.scanner.ignore_case;
	translator->dot_all = outer.dot_all;
	translator->multiline = outer.multiline;
	translator->lookarounds = outer.lookarounds;
}

static void
translate_quantifier(Translator *translator, char first)
{
	PatternScanner *scanner = &translator->scanner;
	const char *bounds = first == '{' ? regex_read_name(scanner, "}") : NULL;
	bool varies = translator->lookarounds == 0 && (!bounds || strchr(bounds, ','));

	if (scanner->out.len == 0 || scanner->out.data[scanner->out.len - 1] == '(')
		regex_invalid("quantifier operand invalid");
	if (bounds && (*bounds < '0' || *bounds > '9' || bounds[strspn(bounds, "0123456789,")] != '\0'))
		regex_invalid("invalid repetition count(s)");
	emit(translator, bounds ? psprintf("{%s}", bounds) : psprintf("%c", first));
	if (regex_accept(scanner, "+"))
		regex_unsupported("a possessive quantifier");
	if (regex_accept(scanner, "?"))
	{
		emit(translator, "?");
		translator->has_lazy |= varies;
	}
	else
		translator->has_greedy |= varies;
}

static void
translate_item(Translator *translator)
{
	pg_wchar c = regex_next(&translator->scanner);

	switch (c)
	{
		case '\\':
			translate_escape(translator);
			break;
		case '(':
			translate_group(translator);
			break;
		case '[':
			regex_translate_brackets(&translator->scanner);
			break;
		case '.':
			emit(translator, translator->dot_all ? "." : "[^" TERMINATORS "]");
			break;
		case '^':
			emit(translator, translator->multiline ? START_OF_LINE : "\\A");
			break;
		case '$':
			emit(translator, translator->multiline ? END_OF_LINE : END_OF_INPUT);
			break;
		case '*':
		case '+':
		case '?':
		case '{':
			translate_quantifier(translator, (char) c);
			break;
		default:
			regex_write_character(&translator->scanner, c);
			break;
	}
	translator->ends_anchored = c == '$' && !translator->multiline;
}

/* Whether a translation has only letters and escaped characters. */
static bool
is_literal(const char *text)
{
	return strpbrk(text, "([.*+?{") == NULL && strstr(text, "\\A") == NULL &&
		   strstr(text, "\\y") == NULL && strstr(text, "\\Y") == NULL &&
		   strstr(text, "\\Z") == NULL;
}

/*
 * In "a|ab" Java stops at "a", and the server goes on to "ab".  At the top level nothing follows
 * an alternative, so "a|(?!a)ab" is exact.  Within a group only the plain case can be noticed.
 */
static void
yield_to_earlier(Translator *translator, List *earlier, const char *alternative, bool top_level)
{
	ListCell *cell;

	foreach(cell, earlier)
	{
		const char *other = lfirst(cell);
		bool extends =
			strncmp(alternative, other, strlen(other)) == 0 && strcmp(alternative, other) != 0;

		CHECK_FOR_INTERRUPTS();
		if (extends && !top_level)
			translator->result.doubt =
				"an alternative that starts with an earlier one in its group";
		else if (top_level && (extends || !is_literal(other) || !is_literal(alternative)))
		{
			value_reserve(strlen(other));
			appendStringInfo(&translator->scanner.out, "(?!%s)", other);
		}
	}
}

static void
translate_alternatives(Translator *translator, bool top_level)
{
	PatternScanner *scanner = &translator->scanner;
	List *earlier = NIL;

	check_stack_depth();
	for (;;)
	{
		int start = scanner->out.len;
		char *alternative;

		while (regex_peek(scanner) >= 0 && regex_peek(scanner) != '|' && regex_peek(scanner) != ')')
		{
			value_reserve(sizeof(END_OF_INPUT));
			translate_item(translator);
		}
		value_reserve(scanner->out.len - start);
		alternative = pstrdup(scanner->out.data + start);
		scanner->out.len = start;
		if (translator->search && translator->lookarounds == 0)
			yield_to_earlier(translator, earlier, alternative, top_level);
		emit(translator, alternative);
		if (!regex_accept(scanner, "|"))
			break;
		earlier = lappend(earlier, alternative);
		translator->has_greedy |= translator->lookarounds == 0;
		emit(translator, "|");
	}
	translator->ends_anchored &= top_level && earlier == NIL;
}

RegexTranslation
regex_translate(Utf16 pattern, bool search)
{
	Translator translator = {.scanner.pattern = pattern, .search = search};

	initStringInfo(&translator.scanner.out);
	translate_alternatives(&translator, true);
	if (regex_peek(&translator.scanner) >= 0)
		regex_invalid("parentheses () not balanced");

	/* The server makes the whole match as long or as short as its first quantifier likes. */
	if (translator.has_lazy && translator.has_greedy && !translator.ends_anchored)
		translator.result.doubt =
			"a reluctant quantifier beside a greedy one or beside alternatives";
	translator.result.pattern = translator.scanner.out.data;
	return translator.result;
}
