/*
 * sql_builder.c
 *	  Does the work of MyBatis' SqlSourceBuilder and of the JDBC driver's parser.
 *
 * It numbers the placeholders, passes callers' text through the guard, replaces JDBC escapes, and
 * splits the SQL at semicolons.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "render/sql_builder.h"
#include "render/substituted_names.h"
#include "render/substitution_guard.h"
#include "render/syntax_hint.h"
#include "util/words.h"

/* Commands follow each other in one buffer, each with its terminator. */
typedef struct SqlBuilder
{
	const MarkedSql *marked;
	const Statement *statement;
	Whereabouts *where;
	bool split;
	bool to_run;
	bool is_draft;
	HiddenTexts *hidden;
	bool uses_parameter_map; /* each ? takes the next of the parameterMap */
	int nquestion_marks;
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
} SqlBuilder;

static inline void
put(SqlBuilder *builder, char c)
{
	StringInfo sql = &builder->sql;

	appendStringInfoCharMacro(sql, c);
	if (builder->lexer.state != LEX_WORD || !sql_is_name_part(c))
		lexer_step(&builder->lexer, sql->data, sql->len - 1);
}

static void
put_text(SqlBuilder *builder, const char *text)
{
	for (; *text != '\0'; text++)
		put(builder, *text);
}

/* Until the buffer has stopped moving, a command knows only its length. */
static void
end_command(SqlBuilder *builder)
{
	Rendering *result = &builder->result;
	StringInfo sql = &builder->sql;

	CHECK_FOR_INTERRUPTS();
	if (builder->split && !builder->lexer.has_code && builder->lexer.state != LEX_BLOCK_COMMENT &&
		builder->lexer.state != LEX_DASH && builder->lexer.state != LEX_SLASH)
		sql->len = builder->command_start;
	else
	{
		while (sql->len > builder->command_start && words_is_space(sql->data[sql->len - 1]))
			sql->len--;
		if (result->ncommands == builder->capacity)
		{
			builder->capacity *= 2;
			result->commands = repalloc(result->commands, builder->capacity * sizeof(SqlCommand));
		}
		result->commands[result->ncommands++] = (SqlCommand){
			NULL, sql->len - builder->command_start, builder->narguments - builder->first_argument,
			builder->arguments + builder->first_argument};
		appendStringInfoChar(sql, '\0');
		if (builder->substituted != NIL)
			result->commands[result->ncommands - 1].substituted_names =
				substituted_names_find(sql->data + builder->command_start, builder->substituted);
	}
	builder->substituted = NIL;
	builder->command_start = sql->len;
	builder->first_argument = builder->narguments;
	builder->lexer = (SqlLexer){0};
}

static void
put_placeholder(SqlBuilder *builder, const Placeholder *placeholder, Value *value, char following)
{
	SqlLexer *lexer = &builder->lexer;
	Argument *argument = &builder->arguments[builder->narguments];
	char number[MAXINT8LEN + 2] = "$";

	if (builder->to_run && lexer_in_comment(lexer))
	{
		put(builder, '?');
		return;
	}
	if (placeholder->fault != NULL)
		fault_raise(placeholder->fault, builder->where);
	if (builder->to_run && !lexer_in_code(lexer))
	{
		builder->where->place = &placeholder->place;
		ereport(
			ERROR, errcode(ERRCODE_SYNTAX_ERROR),
			errmsg("placeholder #{%s} is inside quotes", placeholder->path->text),
			errhint("%s", syntax_hint_for_quotes(builder->sql.data, lexer->start, placeholder)));
	}

	if (lexer->state == LEX_WORD || lexer->state == LEX_NUMBER || lexer->state == LEX_DOLLAR)
		put(builder, ' ');
	builder->narguments++;
	*argument = (Argument){placeholder, value, builder->sql.len - builder->command_start,
						   1 + pg_ltoa(builder->narguments - builder->first_argument, number + 1)};
	for (int i = 0; i < argument->length; i++)
		put(builder, number[i]);
	if ((sql_is_name_part(following) || following == '\0') && lexer_in_code(lexer))
		put(builder, ' ');
}

/* The guard escapes U&'' with a backslash, and a clause after the quotes can change that. */
static void
refuse_uescape(SqlBuilder *builder, const char *at, const char *end)
{
	const SqlLexer *lexer = &builder->lexer;

	if (builder->lacks_uescape || lexer->string != STRING_UNICODE ||
		(lexer->state != LEX_STRING && lexer->state != LEX_NAME))
		return;
	for (; at < end; at++)
		if (pg_strncasecmp(at, "uescape", strlen("uescape")) == 0)
			ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
					errmsg("${} cannot be substituted in quotes that have UESCAPE"),
					errhint("Use #{} for a value, or leave out UESCAPE."));
	builder->lacks_uescape = true;
}

/* Whatever a caller puts into a comment or an ordinary string has no bearing on its neighbors. */
static bool
may_become_code(const SqlLexer *lexer)
{
	return lexer_in_code(lexer) || lexer->state == LEX_NAME ||
		   (lexer->quotes_code && !lexer_in_comment(lexer));
}

static void
note_substituted(SqlBuilder *builder, int start, bool before_parenthesis)
{
	SubstitutedRange *range = palloc(sizeof(SubstitutedRange));

	*range = (SubstitutedRange){start - builder->command_start,
								builder->sql.len - builder->command_start, before_parenthesis};
	builder->substituted = lappend(builder->substituted, range);
}

/* Texts that touch are judged as one.  Returns where the author's text goes on. */
static const char *
put_callers_text(SqlBuilder *builder, const char *at, const char *end)
{
	const Place *place = builder->where->place;
	const Marker *marker = marker_read(builder->marked, at);
	bool is_code = may_become_code(&builder->lexer);
	int start = builder->sql.len;
	bool before_parenthesis = false;
	const char *stand_in = NULL;
	StringInfoData text;

	initStringInfo(&text);
	builder->where->place = marker->place;
	for (; at < end && *at == '\0' &&
		   (marker = marker_read(builder->marked, at))->placeholder == NULL;
		 at += MARKER_SIZE)
	{
		appendBinaryStringInfo(&text, marker->text, marker->length);
		if (marker->length > 0)
			before_parenthesis = marker->before_parenthesis;
	}
	if (text.len > 0)
		refuse_uescape(builder, at, end);
	if (builder->hidden != NULL)
		stand_in = hidden_text_add(
			builder->hidden,
			(Marker){NULL, NULL, text.data, text.len, before_parenthesis, builder->where->place},
			&builder->sql, &builder->lexer, at);
	if (stand_in != NULL)
		put_text(builder, stand_in);
	else
		guard_append(&builder->sql, &builder->lexer, text.data, at);
	if (is_code && text.len > 0 && builder->hidden == NULL)
		note_substituted(builder, start, before_parenthesis);
	builder->where->place = place;
	pfree(text.data);
	return at;
}

static const char *
put_marker(SqlBuilder *builder, const char *at, const char *end)
{
	const Marker *marker = marker_read(builder->marked, at);

	CHECK_FOR_INTERRUPTS();
	if (marker->placeholder == NULL)
		return put_callers_text(builder, at, end);
	put_placeholder(builder, marker->placeholder, marker->value, at[MARKER_SIZE]);
	return at + MARKER_SIZE;
}

static void
refuse_question_mark_count(const SqlBuilder *builder)
{
	ereport(
		ERROR, errcode(ERRCODE_SYNTAX_ERROR),
		errmsg("statement does not have one ? for each of the %d parameters of its parameterMap",
			   list_length(builder->statement->parameter_map)),
		errhint("Write ?? for the operator."));
}

static const char *
put_question_mark(SqlBuilder *builder, const char *at)
{
	List *parameters = builder->statement->parameter_map;

	if (at[1] == '?' || !builder->uses_parameter_map)
	{
		put_text(builder, builder->is_draft && at[1] == '?' ? "??" : "?");
		return at + 1 + (at[1] == '?');
	}
	if (builder->nquestion_marks == list_length(parameters))
		refuse_question_mark_count(builder);
	put_placeholder(builder, list_nth(parameters, builder->nquestion_marks++), NULL, at[1]);
	return at + 1;
}

/*
 * What the JDBC driver does with {d '...'} and its like.  {call ...} needs the catalog, so it stays
 * until the command is run.
 */
static const char *
put_opening_brace(SqlBuilder *builder, const char *at)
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
			put_text(builder, escapes[i][1]);
			builder->open_escapes++;
			return word + length;
		}
	put(builder, '{');
	return at + 1;
}

static const char *
put_brace(SqlBuilder *builder, const char *at)
{
	if (*at == '{')
		return put_opening_brace(builder, at);
	put(builder, builder->open_escapes > 0 ? ' ' : '}');
	builder->open_escapes = Max(builder->open_escapes - 1, 0);
	return at + 1;
}

static const char *
put_space(SqlBuilder *builder, const char *at)
{
	if (builder->sql.len == builder->command_start)
		return at + 1;
	if (!builder->statement->config->shrink_whitespace || builder->marked->is_intercepted)
	{
		put(builder, *at);
		return at + 1;
	}
	put(builder, ' ');
	return at + strspn(at, " \t\n\v\f\r");
}

static Rendering
build(SqlBuilder *builder)
{
	const MarkedSql *marked = builder->marked;
	const Statement *statement = builder->statement;
	const char *end = marked->text.data + marked->text.len;
	const char *at = marked->text.data;

	builder->uses_parameter_map =
		statement->has_parameter_map && !marked->has_placeholders && !marked->is_intercepted;
	initStringInfo(&builder->sql);
	builder->arguments = palloc((marked->nmarkers + (Size) list_length(statement->parameter_map)) *
								sizeof(Argument));
	builder->capacity = 1;
	builder->result.commands = palloc(sizeof(SqlCommand));

	while (at < end)
	{
		if (*at == '\0')
			at = put_marker(builder, at, end);
		else if (sql_is_space(*at))
			at = put_space(builder, at);
		else if (*at == '?' && lexer_in_code(&builder->lexer))
			at = put_question_mark(builder, at);
		else if ((*at == '{' || *at == '}') && builder->split && lexer_in_code(&builder->lexer))
			at = put_brace(builder, at);
		else
		{
			put(builder, *at);
			if (*at++ == ';' && builder->split && lexer_ends_command(&builder->lexer))
			{
				builder->sql.len--;
				end_command(builder);
			}
		}
	}
	end_command(builder);
	if (builder->uses_parameter_map &&
		builder->nquestion_marks < list_length(statement->parameter_map))
		refuse_question_mark_count(builder);

	at = builder->sql.data;
	for (int i = 0; i < builder->result.ncommands; i++)
	{
		builder->result.commands[i].sql = at;
		at += builder->result.commands[i].length + 1;
	}
	return builder->result;
}

Rendering
sql_builder_run(const MarkedSql *marked, const Statement *statement, bool split, Whereabouts *where)
{
	return build(&(SqlBuilder){marked, statement, where, .split = split, .to_run = split});
}

SqlCommand
sql_builder_draft(const MarkedSql *marked, const Statement *statement, bool to_run,
				  Whereabouts *where, HiddenTexts *hidden)
{
	SqlBuilder builder = {marked,			statement,		  where,
						  .to_run = to_run, .is_draft = true, .hidden = hidden};

	return build(&builder).commands[0];
}
