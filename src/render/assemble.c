/*
 * assemble.c
 *	  Turns a Draft into commands: numbers its placeholders, guards callers' text, and splits it.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "render/draft.h"
#include "render/substituted_names.h"
#include "render/substitution_guard.h"
#include "util/words.h"

/* Commands follow each other in one buffer, each with its terminator. */
typedef struct Assembler
{
	const Draft *draft;
	const Statement *statement;
	Whereabouts *where;
	bool split;
	bool marks_are_placeholders; /* each ? takes the next of the parameterMap */
	int nmarks;
	int open_escapes;
	bool lacks_uescape; /* as has been checked */

	StringInfoData sql;
	SqlLexer lexer;
	int command_start;
	int first_argument;
	Argument *arguments;
	int narguments;
	List *substituted; /* of SubstitutedRange, in this command */
	Rendering result;
	int capacity;
} Assembler;

static inline void
put(Assembler *assembler, char c)
{
	StringInfo sql = &assembler->sql;

	appendStringInfoCharMacro(sql, c);
	if (assembler->lexer.state != LEX_WORD || !sql_is_name_part(c))
		lexer_step(&assembler->lexer, sql->data, sql->len - 1);
}

/* Until the buffer has stopped moving, a command knows only its length. */
static void
end_command(Assembler *assembler)
{
	Rendering *result = &assembler->result;
	StringInfo sql = &assembler->sql;

	CHECK_FOR_INTERRUPTS();
	if (assembler->split && !assembler->lexer.has_code &&
		assembler->lexer.state != LEX_BLOCK_COMMENT && assembler->lexer.state != LEX_DASH &&
		assembler->lexer.state != LEX_SLASH)
		sql->len = assembler->command_start;
	else
	{
		while (sql->len > assembler->command_start && words_is_space(sql->data[sql->len - 1]))
			sql->len--;
		if (result->ncommands == assembler->capacity)
		{
			assembler->capacity *= 2;
			result->commands = repalloc(result->commands, assembler->capacity * sizeof(SqlCommand));
		}
		result->commands[result->ncommands++] =
			(SqlCommand){NULL, sql->len - assembler->command_start,
						 assembler->narguments - assembler->first_argument,
						 assembler->arguments + assembler->first_argument};
		appendStringInfoChar(sql, '\0');
		if (assembler->substituted != NIL)
			result->commands[result->ncommands - 1].substituted_names = substituted_names_find(
				sql->data + assembler->command_start, assembler->substituted);
	}
	assembler->substituted = NIL;
	assembler->command_start = sql->len;
	assembler->first_argument = assembler->narguments;
	assembler->lexer = (SqlLexer){0};
}

static void
put_placeholder(Assembler *assembler, const Placeholder *placeholder, Value *value, char following)
{
	SqlLexer *lexer = &assembler->lexer;
	Argument *argument = &assembler->arguments[assembler->narguments];
	char number[MAXINT8LEN + 2] = "$";

	if (assembler->split && lexer_in_comment(lexer))
	{
		put(assembler, '?');
		return;
	}
	if (placeholder->fault != NULL)
		fault_raise(placeholder->fault, assembler->where);
	if (assembler->split && !lexer_in_code(lexer))
	{
		assembler->where->place = &placeholder->place;
		ereport(ERROR, errcode(ERRCODE_SYNTAX_ERROR),
				errmsg("placeholder #{%s} is inside quotes", placeholder->path->text),
				errhint("A placeholder is a whole value.  Write '%%' || #{name} || '%%' to put "
						"text around it."));
	}

	if (lexer->state == LEX_WORD || lexer->state == LEX_NUMBER || lexer->state == LEX_DOLLAR)
		put(assembler, ' ');
	assembler->narguments++;
	*argument =
		(Argument){placeholder, value, assembler->sql.len - assembler->command_start,
				   1 + pg_ltoa(assembler->narguments - assembler->first_argument, number + 1)};
	for (int i = 0; i < argument->length; i++)
		put(assembler, number[i]);
	if ((sql_is_name_part(following) || following == '\0') && lexer_in_code(lexer))
		put(assembler, ' ');
}

/* The guard escapes U&'' with a backslash, and a clause after the quotes can change that. */
static void
refuse_uescape(Assembler *assembler, const char *at, const char *end)
{
	const SqlLexer *lexer = &assembler->lexer;

	if (assembler->lacks_uescape || lexer->string != STRING_UNICODE ||
		(lexer->state != LEX_STRING && lexer->state != LEX_NAME))
		return;
	for (; at < end; at++)
		if (pg_strncasecmp(at, "uescape", strlen("uescape")) == 0)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("${} cannot be substituted in quotes that have UESCAPE"),
					errhint("Use #{} for a value, or leave out UESCAPE."));
	assembler->lacks_uescape = true;
}

/* Whatever a caller puts into a comment or an ordinary string has no bearing on its neighbors. */
static bool
may_become_code(const SqlLexer *lexer)
{
	return lexer_in_code(lexer) || lexer->state == LEX_NAME ||
		   (lexer->quotes_code && !lexer_in_comment(lexer));
}

static void
note_substituted(Assembler *assembler, int start, bool ends_text)
{
	SubstitutedRange *range = palloc(sizeof(SubstitutedRange));

	*range = (SubstitutedRange){start - assembler->command_start,
								assembler->sql.len - assembler->command_start, ends_text};
	assembler->substituted = lappend(assembler->substituted, range);
}

/* Texts that touch are judged as one.  Returns where the author's text goes on. */
static const char *
put_callers_text(Assembler *assembler, const char *at, const char *end)
{
	const Place *place = assembler->where->place;
	const Hole *hole = hole_read(assembler->draft, at);
	bool is_code = may_become_code(&assembler->lexer);
	int start = assembler->sql.len;
	bool ends_text = false;
	StringInfoData text;

	initStringInfo(&text);
	assembler->where->place = hole->place;
	for (; at < end && *at == '\0' && (hole = hole_read(assembler->draft, at))->placeholder == NULL;
		 at += HOLE_SIZE)
	{
		appendBinaryStringInfo(&text, hole->text, hole->length);
		ends_text = hole->ends_text;
	}
	if (text.len > 0)
		refuse_uescape(assembler, at, end);
	guard_append(&assembler->sql, &assembler->lexer, text.data, at);
	if (is_code && text.len > 0)
		note_substituted(assembler, start, ends_text);
	assembler->where->place = place;
	pfree(text.data);
	return at;
}

static const char *
put_hole(Assembler *assembler, const char *at, const char *end)
{
	const Hole *hole = hole_read(assembler->draft, at);

	CHECK_FOR_INTERRUPTS();
	if (hole->placeholder == NULL)
		return put_callers_text(assembler, at, end);
	put_placeholder(assembler, hole->placeholder, hole->value, at[HOLE_SIZE]);
	return at + HOLE_SIZE;
}

static void
refuse_mark_count(const Assembler *assembler)
{
	ereport(
		ERROR, errcode(ERRCODE_SYNTAX_ERROR),
		errmsg("statement does not have one ? for each of the %d parameters of its parameterMap",
			   list_length(assembler->statement->parameter_map)),
		errhint("Write ?? for the operator."));
}

static const char *
put_question_mark(Assembler *assembler, const char *at)
{
	List *parameters = assembler->statement->parameter_map;

	if (at[1] == '?' || !assembler->marks_are_placeholders)
	{
		put(assembler, '?');
		return at + 1 + (at[1] == '?');
	}
	if (assembler->nmarks == list_length(parameters))
		refuse_mark_count(assembler);
	put_placeholder(assembler, list_nth(parameters, assembler->nmarks++), NULL, at[1]);
	return at + 1;
}

/*
 * What the JDBC driver does with {d '...'} and its like.  {call ...} needs the catalog, so it stays
 * until the command is run.
 */
static const char *
put_opening_brace(Assembler *assembler, const char *at)
{
	static const char *const escapes[][2] = {{"d", " DATE "},
											 {"t", " TIME "},
											 {"ts", " TIMESTAMP "},
											 {"escape", " ESCAPE "},
											 {"oj", " "}};
	const char *word = at + 1 + strspn(at + 1, " \t\n\v\f\r");
	Size length = 0;

	while (sql_is_name_part(word[length]))
		length++;
	if (length == strlen("fn") && pg_strncasecmp(word, "fn", length) == 0)
		ereport(ERROR, errcode(ERRCODE_FEATURE_NOT_SUPPORTED),
				errmsg("the JDBC escape {fn ...} is not supported"),
				errhint("Call PostgreSQL's own function."));
	for (int i = 0; i < lengthof(escapes); i++)
		if (length == strlen(escapes[i][0]) && pg_strncasecmp(word, escapes[i][0], length) == 0)
		{
			for (const char *next = escapes[i][1]; *next != '\0'; next++)
				put(assembler, *next);
			assembler->open_escapes++;
			return word + length;
		}
	put(assembler, '{');
	return at + 1;
}

static const char *
put_brace(Assembler *assembler, const char *at)
{
	if (*at == '{')
		return put_opening_brace(assembler, at);
	put(assembler, assembler->open_escapes > 0 ? ' ' : '}');
	assembler->open_escapes = Max(assembler->open_escapes - 1, 0);
	return at + 1;
}

static const char *
put_space(Assembler *assembler, const char *at)
{
	if (assembler->sql.len == assembler->command_start)
		return at + 1;
	if (!assembler->statement->config->shrink_whitespace)
	{
		put(assembler, *at);
		return at + 1;
	}
	put(assembler, ' ');
	return at + strspn(at, " \t\n\v\f\r");
}

Rendering
draft_assemble(const Draft *draft, const Statement *statement, bool split, Whereabouts *where)
{
	Assembler assembler = {draft, statement, where, split,
						   statement->has_parameter_map && !draft->has_placeholders};
	const char *end = draft->text.data + draft->text.len;
	const char *at = draft->text.data;

	initStringInfo(&assembler.sql);
	assembler.arguments =
		palloc((draft->nholes + (Size) list_length(statement->parameter_map)) * sizeof(Argument));
	assembler.capacity = 1;
	assembler.result.commands = palloc(sizeof(SqlCommand));

	while (at < end)
	{
		if (*at == '\0')
			at = put_hole(&assembler, at, end);
		else if (sql_is_space(*at))
			at = put_space(&assembler, at);
		else if (*at == '?' && lexer_in_code(&assembler.lexer))
			at = put_question_mark(&assembler, at);
		else if ((*at == '{' || *at == '}') && split && lexer_in_code(&assembler.lexer))
			at = put_brace(&assembler, at);
		else
		{
			put(&assembler, *at);
			if (*at++ == ';' && split && lexer_ends_command(&assembler.lexer))
			{
				assembler.sql.len--;
				end_command(&assembler);
			}
		}
	}
	end_command(&assembler);
	if (assembler.marks_are_placeholders &&
		assembler.nmarks < list_length(statement->parameter_map))
		refuse_mark_count(&assembler);

	at = assembler.sql.data;
	for (int i = 0; i < assembler.result.ncommands; i++)
	{
		assembler.result.commands[i].sql = at;
		at += assembler.result.commands[i].length + 1;
	}
	return assembler.result;
}
