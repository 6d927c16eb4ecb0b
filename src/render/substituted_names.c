/*
 * substituted_names.c
 *	  Looks at the tokens on both sides of each text that a caller gave through ${}.
 *
 * A name that is harmless by itself can be a call where it stands.  "s.name" is a column if s has
 * one, and else means name(s).  "name (a, b)" is a table after INSERT INTO, and a function after
 * WHERE.  Only the server's analysis can tell, so such names are listed here, and judged by
 * planner/name_guard.c.
 *
 * The author may ask for a call, by writing CALL ${name}, or ${name}(...) within one text node.  A
 * parenthesis from another element, such as <foreach open="(">, asks for none.
 */
#include "postgres.h"

#include "common/keywords.h"
#include "parser/scansup.h"

#include "render/sql_token.h"
#include "render/substituted_names.h"
#include "render/substitution_guard.h"

#define MAX_SUBSTITUTED_NAMES 10000

/* A token, and what is known of it when it is read. */
typedef struct Neighbor
{
	SqlToken token;
	const SubstitutedRange
		*range; /* the last that has a part of it, or NULL if it is the author's */
	bool after_dot;
	bool after_call;	/* it is in the name that follows the author's CALL */
	bool ends_constant; /* it closes the parentheses around a lone constant */
} Neighbor;

typedef struct NameFinder
{
	SqlTokenizer tokenizer;
	List *ranges;
	int next_range;		 /* those before it end before the token */
	int nopened;		 /* opening parentheses in a row */
	int around_constant; /* how many of those are still open after a constant */
	bool dot_ends_constant;
	List *names;
} NameFinder;

static const SubstitutedRange *
range_at(const NameFinder *finder, int index)
{
	return index < list_length(finder->ranges) ? list_nth(finder->ranges, index) : NULL;
}

static void
add_name(NameFinder *finder, SubstitutedNameKind kind, const char *name)
{
	SubstitutedName *added;
	ListCell *cell;

	foreach(cell, finder->names)
	{
		const SubstitutedName *known = lfirst(cell);

		if (known->kind == kind && substituted_name_matches(known, name))
			return;
	}
	if (list_length(finder->names) == MAX_SUBSTITUTED_NAMES)
		ereport(
			ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
			errmsg("${} gives more qualified names than the limit of %d", MAX_SUBSTITUTED_NAMES));
	added = palloc(sizeof(SubstitutedName));
	*added = (SubstitutedName){kind, name};
	finder->names = lappend(finder->names, added);
}

static void
refuse_token(const NameFinder *finder, const SqlToken *token, const SubstitutedRange *range,
			 const char *detail)
{
	guard_refuse(pnstrdup(finder->tokenizer.sql + token->start, range->end - token->start), detail);
}

/* The body of a function is not SQL that we can read, so this goes by the bytes beside the word. */
static void
note_word_in_body(NameFinder *finder, const SqlToken *body, const SubstitutedRange *range)
{
	const char *sql = finder->tokenizer.sql;
	int start = range->start;
	int end = range->end;
	int before;
	bool quoted;

	while (start > body->start && sql_is_name_part(sql[start - 1]))
		start--;
	while (end < body->end && sql_is_name_part(sql[end]) && sql[end] != '$')
		end++;
	quoted = start > body->start && sql[start - 1] == '"';
	for (before = start - 1 - quoted; before > body->start && sql_is_space(sql[before]);)
		before--;
	if (before > body->start && sql[before] == '.')
		add_name(finder, NAME_IN_BODY,
				 quoted ? pnstrdup(sql + start, Min(end - start, NAMEDATALEN - 1))
						: downcase_truncate_identifier(sql + start, end - start, false));
}

static const SubstitutedRange *
take_ranges(NameFinder *finder, const SqlToken *token)
{
	const SubstitutedRange *last = NULL;
	const SubstitutedRange *range;

	while ((range = range_at(finder, finder->next_range)) != NULL && range->end <= token->start)
		finder->next_range++;
	for (int i = finder->next_range;
		 (range = range_at(finder, i)) != NULL && range->start < token->end; i++)
	{
		if (token->kind == SQL_TOKEN_STRING && finder->tokenizer.lexer.quotes_code &&
			range->start > token->start)
			note_word_in_body(finder, token, range);
		last = range;
	}
	return last;
}

/* Whether the token is the last of ('a') or of (($1)). */
static bool
closes_constant(NameFinder *finder, const SqlToken *token)
{
	bool closes = token->symbol == ')' && finder->around_constant > 0;

	if (token->kind == SQL_TOKEN_STRING || token->kind == SQL_TOKEN_NUMBER)
		finder->around_constant = finder->nopened;
	else
		finder->around_constant = closes ? finder->around_constant - 1 : 0;
	finder->nopened = token->symbol == '(' ? finder->nopened + 1 : 0;
	return closes ||
		   (token->kind == SQL_TOKEN_NUMBER && finder->tokenizer.sql[token->start] == '$');
}

static bool
read_neighbor(NameFinder *finder, const Neighbor *previous, Neighbor *next)
{
	if (!sql_token_next(&finder->tokenizer, &next->token))
		return false;
	next->range = take_ranges(finder, &next->token);
	next->after_dot = previous->token.symbol == '.';
	next->after_call = previous->after_call && (next->after_dot || next->token.symbol == '.');
	if (previous->range == NULL && !previous->after_dot &&
		sql_token_is_word(finder->tokenizer.sql, &previous->token, "call"))
		next->after_call = true;
	next->ends_constant = closes_constant(finder, &next->token) ||
						  (next->token.symbol == '.' && previous->ends_constant);
	return true;
}

/* The category of a keyword, or that of the keywords which are as good as any name. */
static int
keyword_category(const NameFinder *finder, const Neighbor *name)
{
	int keyword = -1;

	if (name->token.kind == SQL_TOKEN_WORD && !name->after_dot)
		keyword =
			ScanKeywordLookup(sql_token_name(finder->tokenizer.sql, &name->token), &ScanKeywords);
	return keyword < 0 ? UNRESERVED_KEYWORD : ScanKeywordCategories[keyword];
}

/* Whether it is a keyword that an operand follows, and so no name of a function or a type. */
static bool
takes_operand(const NameFinder *finder, const Neighbor *name)
{
	const char *sql = finder->tokenizer.sql;

	return keyword_category(finder, name) == RESERVED_KEYWORD ||
		   (!name->after_dot && (sql_token_is_word(sql, &name->token, "values") ||
								 sql_token_is_word(sql, &name->token, "between")));
}

static void
judge_after_name(NameFinder *finder, const Neighbor *name, const Neighbor *next)
{
	const SqlToken *token = &next->token;

	if (token->symbol == '(' && next->range != NULL && !takes_operand(finder, name))
		refuse_token(finder, token, next->range,
					 "It follows a name, so it could be the arguments of a function.");
	if (name->range == NULL || takes_operand(finder, name))
		return;
	if (token->symbol == '(' && !name->after_call && !name->range->before_parenthesis)
		add_name(finder, NAME_BEFORE_PARENTHESIS,
				 sql_token_name(finder->tokenizer.sql, &name->token));
	if (token->kind == SQL_TOKEN_STRING && next->range != NULL &&
		next->range->start <= token->start &&
		keyword_category(finder, name) != TYPE_FUNC_NAME_KEYWORD)
		refuse_token(finder, token, next->range,
					 "It follows a name from a caller, so it would be cast to that type.");
}

static void
judge_after_dot(NameFinder *finder, const Neighbor *dot, const Neighbor *name)
{
	if (dot->range == NULL && name->range == NULL)
		return;

	/* The cast of a constant leaves no trace in the analysed query. */
	if (dot->ends_constant && name->range != NULL)
		refuse_token(finder, &name->token, name->range,
					 "It follows a constant and a dot, so it would be a function or a cast.");
	add_name(finder, NAME_AFTER_DOT, sql_token_name(finder->tokenizer.sql, &name->token));
}

List *
substituted_names_find(const char *sql, List *ranges)
{
	NameFinder finder = {.tokenizer = {sql}, .ranges = ranges};
	Neighbor previous = {0};
	Neighbor next;

	for (; read_neighbor(&finder, &previous, &next); previous = next)
	{
		if (sql_token_is_name(&previous.token))
		{
			if (previous.range != NULL || next.range != NULL)
				judge_after_name(&finder, &previous, &next);
		}
		else if (next.after_dot && sql_token_is_name(&next.token))
			judge_after_dot(&finder, &previous, &next);
	}
	return finder.names;
}
