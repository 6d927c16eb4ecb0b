/*
 * stand_ins.c
 *	  Asks the parser which stand-in fits each blank, which also tells what the blank can be.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/parse_analysis.h"
#include "analyze/stand_ins.h"
#include "render/sql_lexer.h"

/* Each blank costs several parses of the whole command.  Later ones keep their mark. */
#define MAX_BLANKS 50

typedef enum Role
{
	ROLE_TEXT, /* inside quotes */
	ROLE_VALUE,
	ROLE_COLUMNS,
	ROLE_NAMES
} Role;

typedef struct StandIn
{
	const char *text;
	const char *second; /* to try if analysis refuses the first, or NULL */
	Role role;
} StandIn;

typedef struct Blank
{
	int start;
	int end;
	const StandIn *stand_in;
	bool varied;
} Blank;

static const StandIn in_quotes = {"1", "2000-01-01", ROLE_TEXT};

static const StandIn in_code[] = {
	{"NULL AS x", NULL, ROLE_COLUMNS},
	{"NULL", "1", ROLE_VALUE},
	{"ASC", NULL, ROLE_VALUE},
	{"AND true", "", ROLE_VALUE},
	{"=", NULL, ROLE_VALUE},
	{"(NULL)", NULL, ROLE_VALUE},
	{"", NULL, ROLE_NAMES},
	{BLANK_MARK, NULL, ROLE_NAMES},
};

static inline bool
is_in_name(char c)
{
	return sql_is_name_part(c) || c == '.' || c == '"';
}

/* In code, a blank takes in the whole name that it is a part of. */
static Blank *
create_blank(const char *sql, int position, const SqlLexer *lexer)
{
	Blank *blank = palloc0(sizeof(Blank));

	blank->start = position;
	blank->end = position + (int) strlen(BLANK_MARK);
	if (!lexer_in_code(lexer) && lexer->state != LEX_NAME)
	{
		blank->stand_in = &in_quotes;
		return blank;
	}
	while (blank->start > 0 && is_in_name(sql[blank->start - 1]))
		blank->start--;
	while (is_in_name(sql[blank->end]))
		blank->end++;
	return blank;
}

static List *
find_blanks(const char *sql)
{
	SqlLexer lexer = {0};
	List *blanks = NIL;
	int end = 0;

	for (int i = 0; sql[i] != '\0'; i++)
	{
		if (i >= end && !lexer_in_comment(&lexer) &&
			strncmp(sql + i, BLANK_MARK, strlen(BLANK_MARK)) == 0)
		{
			blanks = lappend(blanks, create_blank(sql, i, &lexer));
			end = ((Blank *) llast(blanks))->end;
		}
		lexer_step(&lexer, sql, i);
	}
	return blanks;
}

static void
write_stand_in(char *sql, const Blank *blank, const char *text)
{
	for (int i = blank->start; i < blank->end; i++)
		sql[i] = (char) (*text != '\0' ? *text++ : ' ');
}

/* The first stand-in that lets the parser get to "goal", or else the one that gets furthest. */
static const StandIn *
choose_stand_in(char *sql, const Blank *blank, int goal)
{
	const StandIn *best = &in_code[lengthof(in_code) - 1];
	int furthest = -1;

	for (int i = 0; i < lengthof(in_code) && furthest < goal; i++)
	{
		int reached;

		CHECK_FOR_INTERRUPTS();
		write_stand_in(sql, blank, in_code[i].text);
		reached = analysis_parses_until(sql);
		if (reached > furthest)
		{
			best = &in_code[i];
			furthest = reached;
		}
	}
	return best;
}

Blanks
blanks_fill(const char *sql)
{
	Blanks blanks = {pstrdup(sql), find_blanks(sql)};
	ListCell *cell;

	foreach(cell, blanks.blanks)
	{
		Blank *blank = lfirst(cell);
		const ListCell *next = lnext(blanks.blanks, cell);

		if (blank->stand_in == NULL && foreach_current_index(cell) >= MAX_BLANKS)
			blank->stand_in = &in_code[lengthof(in_code) - 1];
		if (blank->stand_in == NULL)
			blank->stand_in = choose_stand_in(
				blanks.sql, blank, next ? ((Blank *) lfirst(next))->start : PG_INT32_MAX);
		write_stand_in(blanks.sql, blank, blank->stand_in->text);
		blanks.in_code |= blank->stand_in->role != ROLE_TEXT;
		blanks.gives_columns |= blank->stand_in->role == ROLE_COLUMNS;
		blanks.gives_names |= blank->stand_in->role == ROLE_NAMES;
	}
	return blanks;
}

bool
blanks_vary(Blanks *blanks, int offset)
{
	Blank *nearest = NULL;
	ListCell *cell;

	foreach(cell, blanks->blanks)
	{
		Blank *blank = lfirst(cell);

		if (!blank->varied && blank->stand_in->second != NULL &&
			foreach_current_index(cell) < MAX_BLANKS &&
			(nearest == NULL || abs(blank->start - offset) < abs(nearest->start - offset)))
			nearest = blank;
	}
	if (nearest == NULL)
		return false;
	nearest->varied = true;
	write_stand_in(blanks->sql, nearest, nearest->stand_in->second);
	return true;
}

bool
blanks_have_null(const Blanks *blanks)
{
	ListCell *cell;

	foreach(cell, blanks->blanks)
	{
		const Blank *blank = lfirst(cell);

		if (!blank->varied && blank->stand_in->role == ROLE_VALUE &&
			strcmp(blank->stand_in->text, "NULL") == 0)
			return true;
	}
	return false;
}

bool
blanks_are_innocent(const Blanks *blanks, const ErrorData *error, int offset, bool parsed)
{
	bool comes_first;
	ListCell *cell;

	if (blanks->blanks == NIL)
		return true;
	if (offset < 0)
		return false;
	foreach(cell, blanks->blanks)
		if (offset >= ((Blank *) lfirst(cell))->start && offset < ((Blank *) lfirst(cell))->end)
			return false;

	comes_first = offset < ((Blank *) linitial(blanks->blanks))->start;
	if (!parsed)
		return comes_first || !blanks->in_code;
	if (analysis_misses_relation(error))
		return comes_first || !blanks->gives_names;
	if (error->sqlerrcode == ERRCODE_UNDEFINED_TABLE)
		return !blanks->in_code;
	return (error->sqlerrcode == ERRCODE_UNDEFINED_COLUMN ||
			error->sqlerrcode == ERRCODE_AMBIGUOUS_COLUMN) &&
		   !blanks->gives_names && !blanks->gives_columns;
}
