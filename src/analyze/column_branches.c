/*
 * column_branches.c
 *	  Reads the text of all branches in turn, and keeps track of the clause that it is in.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "nodes/bitmapset.h"
#include "parser/scansup.h"

#include "analyze/column_branches.h"
#include "render/sql_lexer.h"
#include "util/words.h"

/* The words that begin a clause which has no bearing on the columns, and those that end it. */
#define BEGIN_WORDS "where group having order limit offset set"
#define END_WORDS "select from returning union intersect except window rollup cube grouping"

#define NO_CLAUSE (-1)

typedef struct ClauseReader
{
	const ScriptInfo *script;
	SqlLexer lexer;
	StringInfoData sql;
	const char *last_word;
	int clause_depth;	/* the parentheses around the harmless clause it is in, or NO_CLAUSE */
	bool is_lost;		/* a branch has left parentheses open, so their depth means nothing */
	Bitmapset *bearing; /* the numbers of the branches that bear on the columns */
	bool has_substitution;
} ClauseReader;

static void read_nodes(ClauseReader *reader, const Branch *branch, List *nodes);

static inline bool
is_harmless(const ClauseReader *reader)
{
	return reader->clause_depth != NO_CLAUSE && !reader->is_lost;
}

static void
note_bearing(ClauseReader *reader, const Branch *branch)
{
	for (; branch != NULL; branch = branch->parent)
		reader->bearing = bms_add_member(reader->bearing, branch->number);
}

static inline void
note_code(ClauseReader *reader, const Branch *branch)
{
	if (!is_harmless(reader))
		note_bearing(reader, branch);
}

/* Whether a clause is there at all decides if an aggregate, or a subquery of one, can be null. */
static bool
decides_nulls(const ClauseReader *reader, const char *word)
{
	int depth = reader->lexer.parentheses;

	return (reader->clause_depth == NO_CLAUSE || reader->clause_depth == depth) &&
		   words_contain(depth > 0 ? "group having limit offset fetch" : "group", word);
}

static void
read_word(ClauseReader *reader, const Branch *branch, int start, int end)
{
	const char *word = downcase_identifier(reader->sql.data + start, end - start, false, false);
	bool is_name = (start > 0 && reader->sql.data[start - 1] == '.') ||
				   strcmp(reader->last_word, "as") == 0 || strcmp(reader->last_word, "within") == 0;

	if (decides_nulls(reader, word))
		note_bearing(reader, branch);
	if (reader->clause_depth == NO_CLAUSE && !is_name && words_contain(BEGIN_WORDS, word))
		reader->clause_depth = reader->lexer.parentheses;
	else if (reader->clause_depth == reader->lexer.parentheses && words_contain(END_WORDS, word))
		reader->clause_depth = NO_CLAUSE;
	reader->last_word = word;
	note_code(reader, branch);
}

static void
read_byte(ClauseReader *reader, const Branch *branch, char c)
{
	SqlLexer *lexer = &reader->lexer;
	int position = reader->sql.len;

	appendStringInfoChar(&reader->sql, c);
	if (lexer->state == LEX_WORD && !sql_is_name_part(c))
		read_word(reader, branch, lexer->start, position);
	lexer_step(lexer, reader->sql.data, position);
	if (lexer_in_comment(lexer) || lexer->state == LEX_WORD || sql_is_space(c))
		return;
	if (lexer->parentheses < reader->clause_depth || (c == ';' && lexer_in_code(lexer)))
		reader->clause_depth = NO_CLAUSE;
	note_code(reader, branch);
}

/* The guard keeps a caller's text inside its quotes or its clause. */
static void
read_substitution(ClauseReader *reader, const Formula *formula)
{
	const FormulaUse *use = script_info_use(reader->script, formula);
	bool is_in_literal = !lexer_in_code(&reader->lexer) && reader->lexer.state != LEX_NAME;

	if (use->refs->variables == NIL && !use->refs->reads_definition && !use->refs->is_opaque)
		return;
	reader->has_substitution |= reader->script->statement->raw_substitution || use->is_listed_raw ||
								!(is_in_literal || is_harmless(reader));
}

static void
read_text(ClauseReader *reader, const Branch *branch, const SqlText *text)
{
	ListCell *cell;

	foreach(cell, text ? text->pieces : NIL)
	{
		const Piece *piece = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (piece->kind == PIECE_SUBSTITUTION)
			read_substitution(reader, &piece->substitution);
		if (piece->kind != PIECE_TEXT)
			read_byte(reader, branch, '0');
		for (int i = 0; piece->kind == PIECE_TEXT && i < piece->length; i++)
			read_byte(reader, branch, piece->text[i]);
	}
	read_byte(reader, branch, ' ');
}

static void
read_content(ClauseReader *reader, const Branch *branch, const ScriptNode *node)
{
	read_text(reader, branch, node->open);
	read_nodes(reader, branch, node->children);
	read_text(reader, branch, node->separator);
	read_text(reader, branch, node->close);
}

/* What follows a branch is in a harmless clause only if it is with the branch and without. */
static void
read_branch(ClauseReader *reader, const ScriptNode *node)
{
	const Branch *branch = ((FormulaUse *) script_info_use(reader->script, &node->formula))->branch;
	int clause_depth = reader->clause_depth;
	int parentheses = reader->lexer.parentheses;

	read_content(reader, branch, node);
	if (reader->clause_depth != clause_depth)
		reader->clause_depth = NO_CLAUSE;
	if (reader->lexer.parentheses != parentheses)
	{
		reader->is_lost = true;
		note_bearing(reader, branch);
	}
}

static void
read_nodes(ClauseReader *reader, const Branch *branch, List *nodes)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, nodes)
	{
		const ScriptNode *node = lfirst(cell);

		if (node->kind == SCRIPT_TEXT)
			read_text(reader, branch, node->text);
		else if (node->kind == SCRIPT_IF || node->kind == SCRIPT_FOREACH)
			read_branch(reader, node);
		else if (node->kind == SCRIPT_CHOOSE || node->kind == SCRIPT_TRIM)
			read_content(reader, branch, node);
	}
}

ColumnBranches
column_branches_of(const ScriptInfo *script)
{
	ClauseReader reader = {.script = script, .last_word = "", .clause_depth = NO_CLAUSE};
	List *branches = NIL;

	initStringInfo(&reader.sql);
	read_nodes(&reader, linitial(script->branches), script->statement->script);
	for (int number = 0; (number = bms_next_member(reader.bearing, number)) >= 0;)
		branches = lappend(branches, list_nth(script->branches, number));
	return (ColumnBranches){branches, reader.has_substitution};
}
