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
#define BEGIN_WORDS "where group having order limit offset"
#define END_WORDS "select from returning union intersect except window rollup cube grouping"

/* What a branch in FROM may begin with, and may not contain, to leave the other tables alone. */
#define JOIN_WORDS "join inner left cross and or"
#define SPREADING_WORDS "right full union intersect except group"

#define NO_CLAUSE (-1)
#define MAX_DEPTH 63

typedef struct ClauseReader
{
	const ScriptInfo *script;
	SqlLexer lexer;
	StringInfoData sql;
	const char *last_word;
	char last_mark;		/* the last byte of code that is no white space */
	bool awaits_set;	/* after UPDATE; elsewhere "set" is a name */
	int clause_depth;	/* the parentheses around the harmless clause it is in, or NO_CLAUSE */
	bool is_grouping;	/* that clause is GROUP BY */
	bool is_lost;		/* a branch has left parentheses open, so their depth means nothing */
	int substituted_at; /* the offset after the last ${}, until more code follows; or 0 */
	Bitmapset *bearing; /* the numbers of the branches that bear on the columns */
	int nbearing;		/* how often text has done so */
	bool has_substitution;

	uint64 from_depths; /* a bit for each open depth whose query is past its FROM */
	bool is_inserting;	/* in an INSERT, before its RETURNING */
	int nspreading;		/* SPREADING_WORDS so far */
	Bitmapset *items;	/* the branches that are whole columns, or values of an INSERT */
	Bitmapset *joins;	/* and those that are whole joins, or parts of their conditions */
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
	reader->nbearing++;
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

static inline uint64
depth_bit(const ClauseReader *reader)
{
	int depth = reader->lexer.parentheses;

	return depth >= 0 && depth <= MAX_DEPTH ? UINT64CONST(1) << depth : 0;
}

static void
note_place(ClauseReader *reader, const char *word)
{
	if (strcmp(word, "select") == 0)
		reader->from_depths &= ~depth_bit(reader);
	else if (strcmp(word, "from") == 0 && strcmp(reader->last_word, "distinct") != 0)
		reader->from_depths |= depth_bit(reader);
	reader->is_inserting = reader->is_inserting
							   ? strcmp(word, "returning") != 0
							   : *reader->last_word == '\0' && strcmp(word, "insert") == 0;
	reader->nspreading += words_contain(SPREADING_WORDS, word);
}

static void
read_word(ClauseReader *reader, const Branch *branch, int start, int end)
{
	const char *word = downcase_identifier(reader->sql.data + start, end - start, false, false);
	bool is_name = reader->last_mark == '.' || words_contain("as within", reader->last_word);
	bool begins = !is_name && (words_contain(BEGIN_WORDS, word) ||
							   (reader->awaits_set && strcmp(word, "set") == 0));

	if (decides_nulls(reader, word))
		note_bearing(reader, branch);
	if (reader->clause_depth == NO_CLAUSE && begins)
		reader->clause_depth = reader->lexer.parentheses;
	else if (reader->clause_depth == reader->lexer.parentheses && words_contain(END_WORDS, word))
		reader->clause_depth = NO_CLAUSE;
	if (begins && reader->clause_depth == reader->lexer.parentheses)
		reader->is_grouping = strcmp(word, "group") == 0;
	reader->awaits_set = strcmp(word, "update") == 0 ||
						 (reader->awaits_set && !begins && !words_contain(END_WORDS, word));
	if (!is_name)
		note_place(reader, word);
	reader->last_word = word;
	reader->last_mark = reader->sql.data[end - 1];
	if (start >= reader->substituted_at)
		reader->substituted_at = 0;
	note_code(reader, branch);
}

/* In GROUP BY, "()" is a group that may have no rows, and a ${} before "(" may be ROLLUP. */
static void
read_grouping_mark(ClauseReader *reader, char c)
{
	int depth = reader->lexer.parentheses - reader->clause_depth;

	if (c == '(' && depth == 1 && reader->substituted_at > 0)
		reader->has_substitution = true;
	if (c == ')' && depth == 0 && reader->last_mark == '(')
		reader->bearing =
			bms_add_range(reader->bearing, 0, list_length(reader->script->branches) - 1);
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
	if (lexer_in_code(lexer))
	{
		if (reader->is_grouping && reader->clause_depth != NO_CLAUSE)
			read_grouping_mark(reader, c);
		if (c == '(')
			reader->from_depths &= ~depth_bit(reader);
		reader->awaits_set &= strchr(",;)", c) == NULL;
		reader->is_inserting &= c != ';';
		reader->last_mark = c;
		if (position >= reader->substituted_at)
			reader->substituted_at = 0;
	}
	if (lexer->parentheses < reader->clause_depth || (c == ';' && lexer_in_code(lexer)))
		reader->clause_depth = NO_CLAUSE;
	note_code(reader, branch);
}

/* Whether this text, were it next, would end the quotes, the comment or the harmless clause. */
static bool
breaks_out(ClauseReader *reader, const char *text)
{
	ClauseReader trial = *reader;

	if (!lexer_in_code(&reader->lexer))
		return strpbrk(text, "'\\$*\n") != NULL;
	trial.bearing = NULL;
	for (; *text != '\0'; text++)
		read_byte(&trial, NULL, *text);
	read_byte(&trial, NULL, ' ');

	/* The buffer may have moved. */
	trial.sql.len = reader->sql.len;
	reader->sql = trial.sql;
	return trial.nbearing != reader->nbearing || trial.bearing != NULL ||
		   trial.lexer.state != LEX_CODE || trial.lexer.parentheses != reader->lexer.parentheses;
}

/* The guard keeps a caller's text inside its quotes or its clause, but not the author's strings. */
static void
read_substitution(ClauseReader *reader, const Formula *formula)
{
	const FormulaUse *use = script_info_use(reader->script, formula);
	bool is_in_literal = !lexer_in_code(&reader->lexer) && reader->lexer.state != LEX_NAME;
	bool is_confined = is_in_literal || is_harmless(reader);
	ListCell *cell;

	foreach(cell, is_confined ? use->refs->literals : NIL)
	{
		Value *literal = lfirst(cell);

		CHECK_FOR_INTERRUPTS();
		if (literal->kind == VALUE_STRING || literal->kind == VALUE_CHAR)
			reader->has_substitution |= breaks_out(reader, value_to_cstring(literal));
	}
	if (use->refs->variables == NIL && !use->refs->reads_definition && !use->refs->is_opaque)
		return;
	reader->has_substitution |=
		reader->script->statement->raw_substitution || use->is_listed_raw || !is_confined;
	reader->substituted_at = reader->sql.len + 1;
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

/* "before" is the reader as it was when the branch began. */
static void
classify_branch(ClauseReader *reader, const ClauseReader *before, const Branch *branch)
{
	const char *text = reader->sql.data + before->sql.len;
	bool was_in_from = (before->from_depths & depth_bit(before)) != 0;
	bool is_in_from = (reader->from_depths & depth_bit(reader)) != 0;
	int length = 0;

	while (sql_is_space(*text))
		text++;
	while (sql_is_name_part(text[length]))
		length++;
	if (before->is_inserting && reader->is_inserting)
		reader->items = bms_add_member(reader->items, branch->number);
	else if (was_in_from != is_in_from || before->nspreading != reader->nspreading)
		return;
	else if (!is_in_from && reader->lexer.parentheses == 0 &&
			 (*text == ',' || reader->last_mark == ','))
		reader->items = bms_add_member(reader->items, branch->number);
	else if (is_in_from &&
			 (*text == ',' ||
			  words_contain(JOIN_WORDS, downcase_identifier(text, length, false, false))))
		reader->joins = bms_add_member(reader->joins, branch->number);
}

/* What follows a branch is in a harmless clause only if it is with the branch and without. */
static void
read_branch(ClauseReader *reader, const ScriptNode *node)
{
	const Branch *branch = ((FormulaUse *) script_info_use(reader->script, &node->formula))->branch;
	ClauseReader before = *reader;

	read_content(reader, branch, node);
	classify_branch(reader, &before, branch);
	if (reader->clause_depth != before.clause_depth)
		reader->clause_depth = NO_CLAUSE;
	reader->is_grouping |= before.is_grouping;
	if (reader->lexer.parentheses != before.lexer.parentheses)
	{
		reader->is_lost = true;
		note_bearing(reader, branch);
	}
}

static void
note_all_bearing(ClauseReader *reader, List *nodes)
{
	ListCell *cell;

	check_stack_depth();
	foreach(cell, nodes)
	{
		const ScriptNode *node = lfirst(cell);

		if (node->kind == SCRIPT_IF || node->kind == SCRIPT_FOREACH)
			note_bearing(reader,
						 ((FormulaUse *) script_info_use(reader->script, &node->formula))->branch);
		note_all_bearing(reader, node->children);
	}
}

/* The branches inside decide whether its prefix and suffix are there. */
static void
read_trim(ClauseReader *reader, const Branch *branch, const ScriptNode *node)
{
	int clause_depth = reader->clause_depth;
	int nbearing = reader->nbearing;
	bool bears;

	read_text(reader, branch, node->open);
	bears = reader->nbearing != nbearing;
	read_nodes(reader, branch, node->children);
	nbearing = reader->nbearing;
	read_text(reader, branch, node->close);
	if (bears || reader->nbearing != nbearing)
		note_all_bearing(reader, node->children);
	if (reader->clause_depth != clause_depth)
		reader->clause_depth = NO_CLAUSE;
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
		else if (node->kind == SCRIPT_CHOOSE)
			read_content(reader, branch, node);
		else if (node->kind == SCRIPT_TRIM)
			read_trim(reader, branch, node);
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
	reader.bearing = bms_del_member(reader.bearing, 0);
	return (ColumnBranches){branches, reader.has_substitution,
							bms_is_subset(reader.bearing, reader.items) ||
								bms_is_subset(reader.bearing, reader.joins)};
}
