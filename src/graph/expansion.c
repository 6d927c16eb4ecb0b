/*
 * expansion.c
 *	  Reads the paths of lazy properties to load.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "graph/expansion.h"
#include "util/words.h"
#include "value/property_path.h"

const Expansion *
expansion_find_child(const Expansion *expansion, const char *name)
{
	return words_find_named(expansion->children, offsetof(Expansion, name), name, expansion->loose);
}

static void
refuse_path(const char *text, const char *problem)
{
	ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
			errmsg("path \"%s\" is not valid", text), errdetail("%s", problem));
}

static void
add_path(Expansion *expansion, const char *text)
{
	const char *problem;
	const PropertyPath *path = path_parse(text, &problem);

	if (path == NULL)
		refuse_path(text, problem);
	for (int i = 0; i < path->nsteps; i++)
	{
		const PathStep *step = &path->steps[i];
		Expansion *child = unconstify(Expansion *, expansion_find_child(expansion, step->name));

		CHECK_FOR_INTERRUPTS();
		if (step->bracketed)
			refuse_path(text, "A path to expand has no index: it crosses arrays.");
		if (strcmp(step->name, "*") == 0)
		{
			if (i < path->nsteps - 1)
				refuse_path(text, "Nothing can follow *, which stands for every level.");
			expansion->everything = true;
			return;
		}
		if (child == NULL)
		{
			child = palloc0(sizeof(Expansion));
			child->name = step->name;
			expansion->children = lappend(expansion->children, child);
		}
		expansion = child;
	}
}

const Expansion *
expansion_from_paths(List *paths)
{
	Expansion *root;
	ListCell *cell;

	if (paths == NIL)
		return NULL;
	root = palloc0(sizeof(Expansion));
	foreach(cell, paths)
		add_path(root, lfirst(cell));
	return root;
}
