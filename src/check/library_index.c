/*
 * library_index.c
 *	  Goes through the declarations of every namespace, each in a subtransaction of its own.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/formatting.h"
#include "utils/memutils.h"

#include "analyze/coverage.h"
#include "check/library_index.h"
#include "util/subxact.h"
#include "util/words.h"

typedef struct NewTable
{
	const char *name;
	const Statement *creator;
} NewTable;

struct LibraryIndex
{
	Library *library;
	MemoryContext memory;
	Table *result_maps; /* by full id, of the namespaces that have been read */
	Table *unread;		/* the names of the others */
	bool has_statements;
	List *statements;
	bool has_new_tables;
	List *new_tables;
};

/* One piece of work that may fail. */
typedef struct Step
{
	LibraryIndex *index;
	const void *subject;
	void *result;
} Step;

LibraryIndex *
library_index_create(Library *library)
{
	LibraryIndex *index = palloc0(sizeof(LibraryIndex));
	ListCell *cell;

	index->library = library;
	index->memory = CurrentMemoryContext;
	index->result_maps = table_new(CurrentMemoryContext);
	index->unread = table_new(CurrentMemoryContext);
	foreach(cell, library_namespaces())
		table_put_name(index->unread, lfirst(cell), lfirst(cell));
	return index;
}

/* Returns NULL after an error. */
static void *
try_step(LibraryIndex *index, void (*work)(void *arg), const void *subject)
{
	Step step = {index, subject};

	CHECK_FOR_INTERRUPTS();
	return subxact_try(work, &step, true) ? NULL : step.result;
}

static void
read_namespace(void *arg)
{
	Step *step = arg;

	step->result = library_declarations(step->index->library, step->subject);
}

static void
compile_statement(void *arg)
{
	Step *step = arg;

	step->result = library_statement(step->index->library, step->subject);
}

List *
library_index_statements(LibraryIndex *index)
{
	MemoryContext caller = MemoryContextSwitchTo(index->memory);
	ListCell *namespace;
	ListCell *cell;

	foreach(namespace, index->has_statements ? NIL : library_namespaces())
		foreach(cell, (List *) try_step(index, read_namespace, lfirst(namespace)))
		{
			const Declaration *declaration = lfirst(cell);
			Statement *statement = declaration->kind == DECLARATION_STATEMENT
									   ? try_step(index, compile_statement, declaration->id)
									   : NULL;

			if (statement != NULL)
				index->statements = lappend(index->statements, statement);
		}
	index->has_statements = true;
	MemoryContextSwitchTo(caller);
	return index->statements;
}

/* Whether the text has CREATE, or the INTO of a SELECT INTO. */
static bool
may_create_table(const Piece *piece)
{
	const char *previous = "";
	ListCell *cell;

	if (piece->kind != PIECE_TEXT)
		return false;
	foreach(cell, words_split(asc_tolower(piece->text, piece->length), " \t\r\n;()*/"))
	{
		const char *word = lfirst(cell);

		if (strcmp(word, "create") == 0 ||
			(strcmp(word, "into") == 0 && !words_contain("insert merge", previous)))
			return true;
		previous = word;
	}
	return false;
}

/* Sets the result to the statement's variants, unless its words show that it creates nothing. */
static void
analyse_if_creating(void *arg)
{
	Step *step = arg;
	ListCell *text;
	ListCell *piece;

	foreach(text, script_info_of(step->subject)->texts)
		foreach(piece, ((TextUse *) lfirst(text))->text->pieces)
			if (may_create_table(lfirst(piece)))
			{
				step->result = coverage_of(step->subject)->variants;
				return;
			}
}

static void
note_new_tables(LibraryIndex *index, const Statement *statement)
{
	MemoryContext scratch =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis coverage", ALLOCSET_DEFAULT_SIZES);
	MemoryContext caller = MemoryContextSwitchTo(scratch);
	List *variants = try_step(index, analyse_if_creating, statement);
	ListCell *cell;
	ListCell *name;

	MemoryContextSwitchTo(index->memory);
	foreach(cell, variants)
		foreach(name, ((Variant *) lfirst(cell))->new_tables)
		{
			NewTable *table = palloc(sizeof(NewTable));

			*table = (NewTable){pstrdup(lfirst(name)), statement};
			index->new_tables = lappend(index->new_tables, table);
		}
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(scratch);
}

/* The message has the name in quotes, with its schema if the SQL has one. */
const Statement *
library_index_creator(LibraryIndex *index, const char *message)
{
	ListCell *cell;

	foreach(cell, index->has_new_tables ? NIL : library_index_statements(index))
		note_new_tables(index, lfirst(cell));
	index->has_new_tables = true;
	foreach(cell, index->new_tables)
	{
		const NewTable *table = lfirst(cell);

		if (strstr(message, psprintf("\"%s\"", table->name)) != NULL ||
			strstr(message, psprintf(".%s\"", table->name)) != NULL)
			return table->creator;
	}
	return NULL;
}

const Declaration *
library_index_result_map(LibraryIndex *index, const char *namespace, const char *id)
{
	const char *dot = strrchr(id, '.');
	const char *owner = dot ? pnstrdup(id, dot - id) : namespace;
	ListCell *cell;

	if (table_get_name(index->unread, owner) != NULL)
	{
		table_remove(index->unread, owner, strlen(owner));
		foreach(cell, (List *) try_step(index, read_namespace, owner))
		{
			Declaration *declaration = lfirst(cell);

			if (declaration->kind == DECLARATION_RESULT_MAP)
				table_put_name(index->result_maps, declaration->id, declaration);
		}
	}
	return table_get_name(index->result_maps, dot ? id : psprintf("%s.%s", namespace, id));
}
