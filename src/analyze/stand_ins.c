/*
 * stand_ins.c
 *	  Asks the parser which stand-in fits the site of each ${}.  The answer also tells whether a
 *	  value, a column or a table goes there.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "analyze/parse_analysis.h"
#include "analyze/stand_ins.h"
#include "render/sql_lexer.h"

/* Each site costs several parses of the whole command.  Later ones keep their mark. */
#define MAX_SITES 50

typedef enum Role
{
	ROLE_TEXT, /* inside quotes */
	ROLE_VALUE,
	ROLE_COLUMNS,
	ROLE_NAMES
} Role;

typedef struct Candidate
{
	const char *text;
	const char *second; /* to try if analysis refuses the first, or NULL */
	Role role;
} Candidate;

typedef struct Site
{
	int start;
	int end;
	const Candidate *candidate;
	bool varied;
} Site;

static const Candidate in_quotes = {"1", "2000-01-01", ROLE_TEXT};

static const Candidate in_code[] = {
	{"NULL AS x", NULL, ROLE_COLUMNS}, {"NULL", "1", ROLE_VALUE}, {"ASC", NULL, ROLE_VALUE},
	{"AND true", "", ROLE_VALUE},	   {"=", NULL, ROLE_VALUE},	  {"(NULL)", NULL, ROLE_VALUE},
	{"NULL =", "", ROLE_VALUE},		   {"", NULL, ROLE_NAMES},	  {MARK_PREFIX, NULL, ROLE_NAMES},
};

char *
mark_make(int number)
{
	return psprintf("%s%0*d", MARK_PREFIX, MARK_DIGITS, number);
}

int
mark_number(const char *text)
{
	int number = 0;

	if (strncmp(text, MARK_PREFIX, strlen(MARK_PREFIX)) != 0)
		return -1;
	for (int i = MARK_LENGTH - MARK_DIGITS; i < MARK_LENGTH; i++)
	{
		if (!sql_is_digit(text[i]))
			return -1;
		number = number * 10 + (text[i] - '0');
	}
	return number;
}

static inline bool
is_in_name(char c)
{
	return sql_is_name_part(c) || c == '.' || c == '"';
}

/* In code, a site takes in the whole name that it is a part of. */
static Site *
create_site(const char *sql, int position, const SqlLexer *lexer)
{
	Site *site = palloc0(sizeof(Site));

	site->start = position;
	site->end = position + MARK_LENGTH;
	if (!lexer_in_code(lexer) && lexer->state != LEX_NAME)
	{
		site->candidate = &in_quotes;
		return site;
	}
	while (site->start > 0 && is_in_name(sql[site->start - 1]))
		site->start--;
	while (is_in_name(sql[site->end]))
		site->end++;
	return site;
}

static List *
find_sites(const char *sql)
{
	SqlLexer lexer = {0};
	List *sites = NIL;
	int end = 0;

	for (int i = 0; sql[i] != '\0'; i++)
	{
		if (i >= end && !lexer_in_comment(&lexer) && mark_number(sql + i) >= 0)
		{
			sites = lappend(sites, create_site(sql, i, &lexer));
			end = ((Site *) llast(sites))->end;
		}
		lexer_step(&lexer, sql, i);
	}
	return sites;
}

static void
write_stand_in(char *sql, const Site *site, const char *text)
{
	for (int i = site->start; i < site->end; i++)
		sql[i] = (char) (*text != '\0' ? *text++ : ' ');
}

/* The first stand-in that lets the parser get to "target", or else the one that gets furthest. */
static const Candidate *
choose_candidate(char *sql, const Site *site, int target)
{
	const Candidate *best = &in_code[lengthof(in_code) - 1];
	int furthest = -1;

	for (int i = 0; i < lengthof(in_code) && furthest < target; i++)
	{
		int reached;

		CHECK_FOR_INTERRUPTS();
		write_stand_in(sql, site, in_code[i].text);
		reached = analysis_parses_until(sql);
		if (reached > furthest)
		{
			best = &in_code[i];
			furthest = reached;
		}
	}
	return best;
}

StandIns
stand_ins_choose(const char *sql)
{
	StandIns stand_ins = {sql, pstrdup(sql), find_sites(sql)};
	ListCell *cell;

	foreach(cell, stand_ins.sites)
	{
		Site *site = lfirst(cell);
		const ListCell *next = lnext(stand_ins.sites, cell);

		if (site->candidate == NULL && foreach_current_index(cell) >= MAX_SITES)
			site->candidate = &in_code[lengthof(in_code) - 1];
		if (site->candidate == NULL)
			site->candidate = choose_candidate(
				stand_ins.sql, site, next ? ((Site *) lfirst(next))->start : PG_INT32_MAX);
		write_stand_in(stand_ins.sql, site, site->candidate->text);
		stand_ins.in_code |= site->candidate->role != ROLE_TEXT;
		stand_ins.gives_columns |= site->candidate->role == ROLE_COLUMNS;
		stand_ins.gives_names |= site->candidate->role == ROLE_NAMES;
	}
	return stand_ins;
}

bool
stand_ins_vary(StandIns *stand_ins, int offset)
{
	Site *nearest = NULL;
	ListCell *cell;

	foreach(cell, stand_ins->sites)
	{
		Site *site = lfirst(cell);

		if (!site->varied && site->candidate->second != NULL &&
			foreach_current_index(cell) < MAX_SITES &&
			(nearest == NULL || abs(site->start - offset) < abs(nearest->start - offset)))
			nearest = site;
	}
	if (nearest == NULL)
		return false;
	nearest->varied = true;
	write_stand_in(stand_ins->sql, nearest, nearest->candidate->second);
	return true;
}

bool
stand_ins_have_null(const StandIns *stand_ins)
{
	ListCell *cell;

	foreach(cell, stand_ins->sites)
	{
		const Site *site = lfirst(cell);

		if (!site->varied && site->candidate->role == ROLE_VALUE &&
			strncmp(site->candidate->text, "NULL", strlen("NULL")) == 0)
			return true;
	}
	return false;
}

/* A name that an underscore joins the mark to, as in log_${year}, is not whole without it. */
static bool
is_affix(const char *sql, const Site *site, int position)
{
	char after = sql[position + MARK_LENGTH];

	if (position + MARK_LENGTH < site->end && after != '"')
		return after != '_';
	return position > site->start && strchr("_.\"", sql[position - 1]) == NULL;
}

static bool
parses_without(const StandIns *stand_ins, const Site *site)
{
	char *sql = pstrdup(stand_ins->sql);

	write_stand_in(sql, site, "");
	return analysis_parses_until(sql) == PG_INT32_MAX;
}

List *
stand_ins_optional(const StandIns *stand_ins)
{
	List *numbers = NIL;
	ListCell *cell;

	foreach(cell, stand_ins->sites)
	{
		const Site *site = lfirst(cell);
		Role role = site->candidate->role;

		if (role == ROLE_TEXT || foreach_current_index(cell) >= MAX_SITES)
			continue;
		for (int i = site->start; i < site->end; i++)
		{
			int number = mark_number(stand_ins->marked + i);

			if (number >= 0 && (site->end - site->start > MARK_LENGTH
									? is_affix(stand_ins->marked, site, i)
									: role != ROLE_COLUMNS && parses_without(stand_ins, site)))
				numbers = lappend_int(numbers, number);
		}
	}
	return numbers;
}

/* Only quotes make a stand-in part of a token that begins outside it. */
const char *
stand_ins_restore(const StandIns *stand_ins, const char *message, int offset)
{
	char *restored = pstrdup(message);
	ListCell *cell;

	foreach(cell, stand_ins->sites)
	{
		const Site *site = lfirst(cell);
		char *found;

		CHECK_FOR_INTERRUPTS();
		if (site->start < offset || site->candidate != &in_quotes)
			continue;
		found = strstr(restored, pnstrdup(stand_ins->sql + site->start, MARK_LENGTH));
		if (found == NULL)
			break;
		for (int i = 0; i < MARK_LENGTH; i++)
			found[i] = stand_ins->marked[site->start + i];
	}
	return restored;
}

bool
stand_ins_are_irrelevant(const StandIns *stand_ins, const ErrorData *error, int offset, bool parsed)
{
	bool comes_first;
	ListCell *cell;

	if (stand_ins->sites == NIL)
		return true;
	if (offset < 0)
		return false;
	foreach(cell, stand_ins->sites)
		if (offset >= ((Site *) lfirst(cell))->start && offset < ((Site *) lfirst(cell))->end)
			return false;

	comes_first = offset < ((Site *) linitial(stand_ins->sites))->start;
	if (!parsed)
		return comes_first || !stand_ins->in_code;
	if (analysis_misses_relation(error))
		return comes_first || !stand_ins->gives_names;
	if (error->sqlerrcode == ERRCODE_UNDEFINED_TABLE)
		return !stand_ins->in_code;
	return (error->sqlerrcode == ERRCODE_UNDEFINED_COLUMN ||
			error->sqlerrcode == ERRCODE_AMBIGUOUS_COLUMN) &&
		   !stand_ins->gives_names && !stand_ins->gives_columns;
}
