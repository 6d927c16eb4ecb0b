/*
 * matcher.c
 *	  Matches, splits and replaces as java.lang.String does.
 *
 * The engine is given code points and the C collation, so the database's encoding and locale play
 * no part.  Compiled patterns live in the server's own cache.
 */
#include "postgres.h"

#include "catalog/pg_collation.h"
#include "miscadmin.h"
#include "regex/regex.h"
#include "utils/builtins.h"

#include "javaregex/characters.h"
#include "javaregex/matcher.h"
#include "javaregex/translate.h"

typedef struct Matcher
{
	RegexTranslation translation;
	regex_t *compile_once; /* valid until the server compiles another pattern */
	pg_wchar *text;
	int length;
	int next_start;
	regmatch_t *groups;
	int ngroups; /* how many are wanted, counting the whole match */
} Matcher;

static Matcher
make_matcher(Utf16 text, Utf16 pattern, bool whole)
{
	Matcher matcher = {.translation = regex_translate(pattern, !whole), .ngroups = whole ? 0 : 1};
	const char *source = matcher.translation.pattern;

	if (whole)
		source = psprintf("\\A(?:%s)\\Z", source);
	else if (matcher.translation.doubt)
		regex_unsupported(matcher.translation.doubt);
	matcher.text = value_alloc((text.length + 1) * sizeof(pg_wchar));
	for (int i = 0; i < text.length;)
		matcher.text[matcher.length++] = utf16_next(text, &i);
	matcher.text[matcher.length] = 0;
	matcher.groups =
		value_alloc((list_length(matcher.translation.group_names) + 1) * sizeof(regmatch_t));
	matcher.compile_once =
		RE_compile_and_cache(cstring_to_text(source), REG_ADVANCED, C_COLLATION_OID);
	return matcher;
}

static bool
find_next(Matcher *matcher)
{
	char message[100];
	int status;

	if (matcher->next_start > matcher->length)
		return false;
	status = pg_regexec(matcher->compile_once, matcher->text, matcher->length, matcher->next_start,
						NULL, matcher->ngroups, matcher->groups, 0);
	CHECK_FOR_INTERRUPTS();
	if (status != REG_OKAY && status != REG_NOMATCH)
	{
		pg_regerror(status, matcher->compile_once, message, sizeof(message));
		ereport(ERROR, errcode(ERRCODE_INVALID_REGULAR_EXPRESSION),
				errmsg("regular expression failed: %s", message));
	}
	if (status == REG_OKAY && matcher->ngroups > 0)
		matcher->next_start =
			(int) matcher->groups[0].rm_eo + (matcher->groups[0].rm_so == matcher->groups[0].rm_eo);
	return status == REG_OKAY;
}

static void
append_span(Utf16 *out, const Matcher *matcher, int64 start, int64 end)
{
	for (int64 i = start; i < end; i++)
		utf16_append(out, matcher->text[i]);
}

static Value *
span_value(const Matcher *matcher, int64 start, int64 end)
{
	Utf16 span = {0};

	append_span(&span, matcher, start, end);
	return utf16_to_value(span);
}

bool
regex_matches(Utf16 text, Utf16 pattern)
{
	Matcher matcher = make_matcher(text, pattern, true);

	return find_next(&matcher);
}

Value *
regex_split(Utf16 text, Utf16 pattern, int limit)
{
	Matcher matcher = make_matcher(text, pattern, false);
	Value *pieces = value_list(NULL, 0);
	int64 start = 0;

	while ((limit <= 0 || pieces->list.count < limit - 1) && find_next(&matcher))
	{
		/* An empty match at the very start gives no empty piece. */
		if (matcher.groups[0].rm_eo > 0)
			value_list_append(pieces, span_value(&matcher, start, matcher.groups[0].rm_so));
		start = matcher.groups[0].rm_eo;
	}
	value_list_append(pieces, span_value(&matcher, start, matcher.length));
	while (limit == 0 && start > 0 && pieces->list.count > 0 &&
		   pieces->list.items[pieces->list.count - 1]->string.length == 0)
		pieces->list.count--;
	return pieces;
}

/* After a "$".  Further digits belong to the number while there is such a group. */
static int
read_group_reference(PatternScanner *scanner, const RegexTranslation *translation)
{
	int group = -1;

	if (regex_accept(scanner, "{"))
		group = regex_find_group(translation, regex_read_name(scanner, "}"));
	else
	{
		while (regex_peek(scanner) >= '0' && regex_peek(scanner) <= '9' &&
			   (group < 0 ||
				group * 10 + regex_peek(scanner) - '0' <= list_length(translation->group_names)))
			group = Max(group, 0) * 10 + (int) regex_next(scanner) - '0';
	}
	regex_check_group(translation, group);
	return group;
}

static void
append_replacement(Utf16 *out, const Matcher *matcher, Utf16 replacement)
{
	PatternScanner scanner = {.pattern = replacement};

	while (regex_peek(&scanner) >= 0)
	{
		if (regex_accept(&scanner, "$"))
		{
			regmatch_t group =
				matcher->groups[read_group_reference(&scanner, &matcher->translation)];

			append_span(out, matcher, group.rm_so, group.rm_eo);
			continue;
		}
		regex_accept(&scanner, "\\");
		utf16_append(out, regex_next(&scanner));
	}
}

Value *
regex_replace(Utf16 text, Utf16 pattern, Utf16 replacement, bool all)
{
	Matcher matcher = make_matcher(text, pattern, false);
	Utf16 out = {0};
	int64 start = 0;

	matcher.ngroups += list_length(matcher.translation.group_names);
	while (find_next(&matcher))
	{
		append_span(&out, &matcher, start, matcher.groups[0].rm_so);
		append_replacement(&out, &matcher, replacement);
		start = matcher.groups[0].rm_eo;
		if (!all)
			break;
	}
	append_span(&out, &matcher, start, matcher.length);
	return utf16_to_value(out);
}
