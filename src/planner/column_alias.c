/*
 * column_alias.c
 *	  Finds aliases in the raw parse tree, and then in the text.
 *
 * The tree tells where an output column's expression begins, but not where its alias is.  That is
 * the last word before the column ends.
 */
#include "postgres.h"

#include "common/keywords.h"
#include "miscadmin.h"
#include "nodes/parsenodes.h"

#include "compat.h"
#include "planner/column_alias.h"
#include "render/sql_lexer.h"
#include "util/words.h"

#define WORDS_AFTER_TARGETS                                                                        \
	"from into where group having window union intersect except order limit offset fetch for on "  \
	"returning"

static const ResTarget *find_in_command(const Node *node, const char *label);

static const ResTarget *
find_in_targets(List *targets, const char *label)
{
	ListCell *cell;

	foreach(cell, targets)
	{
		const ResTarget *target = lfirst(cell);

		if (target->name != NULL && strcmp(target->name, label) == 0)
			return target;
	}
	return NULL;
}

static const ResTarget *
find_in_list(List *nodes, const char *label)
{
	const ResTarget *target = NULL;

	for (int i = 0; target == NULL && i < list_length(nodes); i++)
		target = find_in_command(list_nth(nodes, i), label);
	return target;
}

static const ResTarget *
find_in_select(const SelectStmt *select, const char *label)
{
	const ResTarget *target = find_in_targets(select->targetList, label);

	if (target == NULL)
		target = find_in_command((Node *) select->larg, label);
	if (target == NULL)
		target = find_in_list(select->fromClause, label);
	if (target == NULL && select->withClause != NULL)
		target = find_in_list(select->withClause->ctes, label);
	return target;
}

/* The outermost output column with that alias, in the command or in what it selects from. */
static const ResTarget *
find_in_command(const Node *node, const char *label)
{
	const ResTarget *target;

	check_stack_depth();
	switch (node ? nodeTag(node) : T_Invalid)
	{
		case T_SelectStmt:
			return find_in_select((const SelectStmt *) node, label);
		case T_InsertStmt:
			return find_in_targets(RETURNING_TARGETS((const InsertStmt *) node), label);
		case T_UpdateStmt:
			return find_in_targets(RETURNING_TARGETS((const UpdateStmt *) node), label);
		case T_DeleteStmt:
			return find_in_targets(RETURNING_TARGETS((const DeleteStmt *) node), label);
		case T_MergeStmt:
			return find_in_targets(MERGE_RETURNING_TARGETS((const MergeStmt *) node), label);
		case T_RangeSubselect:
			return find_in_command(((const RangeSubselect *) node)->subquery, label);
		case T_CommonTableExpr:
			return find_in_command(((const CommonTableExpr *) node)->ctequery, label);
		case T_JoinExpr:
			target = find_in_command(((const JoinExpr *) node)->larg, label);
			return target ? target : find_in_command(((const JoinExpr *) node)->rarg, label);
		default:
			return NULL;
	}
}

static bool
ends_target(const char *word, int length, const char *previous)
{
	int keyword = ScanKeywordLookup(pnstrdup(word, length), &ScanKeywords);

	/* AS from, t.order, IS DISTINCT FROM and WITHIN GROUP are still inside it. */
	return keyword >= 0 &&
		   words_contain(WORDS_AFTER_TARGETS, GetScanKeyword(keyword, &ScanKeywords)) &&
		   word[-1] != '.' && pg_strcasecmp(previous, "as") != 0 &&
		   pg_strcasecmp(previous, "distinct") != 0 && pg_strcasecmp(previous, "within") != 0;
}

/* The last word of the output column that begins at "text", or "" if a quoted name comes after. */
static const char *
last_word(const char *text)
{
	SqlLexer lexer = {0};
	const char *word = "";

	for (int i = 0;; i++)
	{
		bool outermost = lexer_in_code(&lexer) && lexer.parentheses == 0;

		if (outermost && lexer.state == LEX_WORD && !sql_is_name_part(text[i]))
		{
			if (lexer.start > 0 && ends_target(text + lexer.start, i - lexer.start, word))
				return word;
			word = pnstrdup(text + lexer.start, i - lexer.start);
		}
		if (text[i] == '\0' || (outermost && (text[i] == ',' || text[i] == ')')))
			return word;
		if (outermost && text[i] == '"')
			word = "";
		lexer_step(&lexer, text, i);
		if (lexer.state == LEX_CODE)
			lexer.parentheses += (text[i] == '[') - (text[i] == ']');
	}
}

const char **
alias_spellings(const char *sql, const Node *raw_command, TupleDesc descriptor)
{
	const char **spellings = palloc(descriptor->natts * sizeof(char *));

	for (int column = 0; column < descriptor->natts; column++)
	{
		const char *label = NameStr(TupleDescAttr(descriptor, column)->attname);
		const ResTarget *target = find_in_command(raw_command, label);
		const char *word = target && target->location >= 0 ? last_word(sql + target->location) : "";

		CHECK_FOR_INTERRUPTS();
		spellings[column] = pg_strcasecmp(word, label) == 0 ? word : pstrdup(label);
	}
	return spellings;
}
