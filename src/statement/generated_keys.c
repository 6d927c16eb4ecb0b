/*
 * generated_keys.c
 *	  Asks a write for its keys, and stores keys in the parameter.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "parser/scansup.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "compat.h"
#include "reflection/parameter_object.h"
#include "statement/generated_keys.h"
#include "util/words.h"

static bool
can_return_rows(const PreparedPlan *plan)
{
	CmdType command = plan->info.command;

	/* WITH ... INSERT ... RETURNING under a SELECT returns keys too. */
	if (command == CMD_SELECT)
		return !plan->info.read_only;
	return command == CMD_INSERT || command == CMD_UPDATE || command == CMD_DELETE ||
		   (command == CMD_MERGE && MERGE_CAN_RETURN);
}

/* keyColumn is the column's name as it is, or else as SQL would fold it. */
static const char *
key_column_name(Oid table, const char *written)
{
	if (get_attnum(table, written) != InvalidAttrNumber)
		return written;
	return downcase_identifier(written, (int) strlen(written), false, true);
}

static bool
has_key_columns(const Statement *statement, Oid table)
{
	ListCell *cell;

	foreach(cell, statement->key_columns)
		if (get_attnum(table, key_column_name(table, lfirst(cell))) == InvalidAttrNumber)
			return false;
	return true;
}

bool
keys_come_from(GeneratedKeys *keys, const Statement *statement, const PreparedPlan *plan)
{
	Oid table = plan->info.target;

	if (!can_return_rows(plan))
		return false;
	if (!keys->of_several_commands)
		return true;
	keys->in_doubt |= plan->info.command != CMD_INSERT || !has_key_columns(statement, table) ||
					  (OidIsValid(keys->table) && keys->table != table);
	keys->table = table;
	return !keys->in_doubt;
}

SqlCommand
keys_add_returning(const Statement *statement, const SqlCommand *command, const PreparedPlan *plan)
{
	SqlCommand longer = *command;
	StringInfoData sql;
	ListCell *cell;

	initStringInfo(&sql);
	appendBinaryStringInfo(&sql, command->sql, command->length);
	appendStringInfoString(&sql, statement->key_columns ? "\nRETURNING " : "\nRETURNING *");
	foreach(cell, statement->key_columns)
	{
		appendStringInfoString(&sql, foreach_current_index(cell) > 0 ? ", " : "");
		appendStringInfoString(&sql,
							   quote_identifier(key_column_name(plan->info.target, lfirst(cell))));
	}
	longer.sql = sql.data;
	longer.length = sql.len;
	return longer;
}

void
keys_add_rows(GeneratedKeys *keys, int ncolumns, List *rows)
{
	keys->ncolumns = keys->rows ? Min(keys->ncolumns, ncolumns) : ncolumns;
	keys->rows = list_concat(keys->rows, rows);
}

static void
store_key(Value *target, const PropertyPath *property, int first_step, Value *key)
{
	if (target->kind != VALUE_MAP)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("keyProperty \"%s\" cannot be set on %s", property->text,
					   value_kind_name(target)),
				errhint("Pass an object, or an array of objects."));
	path_set(target, property, first_step, key);
}

/* Whether the object can be the ParamMap of a method with one argument, and holds that. */
static bool
may_be_one_argument(const Value *parameter)
{
	const JavaClass *java_class = value_java_class(parameter);

	return parameter->kind == VALUE_MAP && parameter->map.count == 1 &&
		   (!class_has_properties(java_class) ||
			(java_class->kind == CLASS_ARGUMENTS && list_length(java_class->properties) == 1));
}

/*
 * The list whose elements get the keys, or NULL if the parameter itself does.  It may be the
 * parameter, the property that keyProperty begins with, or the parameter's only property
 * if the statement could loop over that.
 */
static const Value *
find_list(const Statement *statement, const Value *parameter, const PropertyPath *property,
		  int *first_step)
{
	const PathStep *head = &property->steps[0];
	bool qualified = property->nsteps > 1 && !property->steps[1].bracketed;
	const Value *named;

	*first_step = 0;
	if (parameter->kind == VALUE_LIST)
	{
		*first_step = qualified && words_contain("list collection array", head->name);
		return parameter;
	}
	if (parameter->kind != VALUE_MAP)
		return NULL;

	named = qualified ? value_map_get(parameter, head->name, head->length) : NULL;
	if (named != NULL && named->kind == VALUE_LIST)
	{
		*first_step = 1;
		return named;
	}
	named = statement->dynamic && may_be_one_argument(parameter) ? parameter->map.entries[0].value
																 : NULL;
	if (named != NULL && named->kind == VALUE_LIST && named->list.count > 0 &&
		named->list.items[0]->kind == VALUE_MAP)
		return named;
	return NULL;
}

/* What the #{} of a script read of the parameter. */
typedef struct ParameterUse
{
	const char *name; /* of the parameter's only property */
	List *locals;	  /* the names that <foreach> and <bind> define */
	bool reads_members;
	bool reads_others; /* another name, or the property as a whole */
} ParameterUse;

static void
note_path(ParameterUse *use, const PropertyPath *path)
{
	const char *head = path->steps[0].name;
	ListCell *cell;

	foreach(cell, use->locals)
		if (lfirst(cell) != NULL && strcmp(lfirst(cell), head) == 0)
			return;
	if (path->nsteps > 1 && strcmp(head, use->name) == 0)
		use->reads_members = true;
	else
		use->reads_others = true;
}

static void
note_script(ParameterUse *use, List *script)
{
	ListCell *cell;
	ListCell *piece;

	check_stack_depth();
	foreach(cell, script)
	{
		const ScriptNode *node = lfirst(cell);

		if (node->kind == SCRIPT_FOREACH || node->kind == SCRIPT_BIND)
			use->locals = lappend(lappend(use->locals, unconstify(char *, node->name)),
								  unconstify(char *, node->index));
		foreach(piece, node->text ? node->text->pieces : NIL)
		{
			const Piece *part = lfirst(piece);

			if (part->kind == PIECE_PLACEHOLDER && part->placeholder->fault == NULL)
				note_path(use, part->placeholder->path);
		}
		note_script(use, node->children);
	}
}

/* A primitive that was never set is 0. */
static bool
has_key(const Value *object, const PropertyPath *property)
{
	const Value *key = value_map_get(object, property->steps[0].name, property->steps[0].length);

	return property->nsteps == 1 && key != NULL && key->kind != VALUE_NULL &&
		   !(key->kind == VALUE_INT && key->integer == 0);
}

/*
 * MyBatis gives the keys to a method's only @Param.  Where the method is not declared,
 * {"lamp": {...}} is taken for that if the statement reads nothing but members of "lamp", and the
 * lamp has no key yet.  One that has is more likely an object that the new row refers to.
 */
static Value *
find_object(const Statement *statement, Value *parameter)
{
	const PropertyPath *property = linitial(statement->key_properties);
	ParameterUse use = {0};
	Value *only;

	if (!may_be_one_argument(parameter))
		return parameter;
	only = parameter->map.entries[0].value;
	if (class_has_properties(value_java_class(parameter)))
		return parameter_object_property(value_java_class(parameter), property->steps[0].name,
										 property->steps[0].length)
				   ? parameter
				   : only;
	use.name = value_to_cstring(parameter->map.entries[0].key);
	if (only->kind != VALUE_MAP || strcmp(use.name, property->steps[0].name) == 0 ||
		has_key(only, property))
		return parameter;
	note_script(&use, statement->script);
	return use.reads_members && !use.reads_others ? only : parameter;
}

static void
check_key_count(int nkeys, int ntargets)
{
	if (nkeys > ntargets)
		ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION),
				errmsg("statement generated %d keys for %d %s", nkeys, ntargets,
					   ntargets == 1 ? "object" : "objects"),
				errhint("To give keys to the elements of a list, name it in keyProperty, as in "
						"\"items.id\"."));
	if (nkeys < ntargets)
		ereport(ERROR, errcode(ERRCODE_CARDINALITY_VIOLATION),
				errmsg("statement generated only %d of %d keys", nkeys, ntargets),
				errdetail("There is no telling which elements they belong to."),
				errhint("Insert the elements one by one with pgbatis.execute_batch."));
}

void
keys_store(const Statement *statement, const GeneratedKeys *keys, Value *parameter)
{
	int nrows = list_length(keys->rows);
	Value *object = statement->key_properties ? find_object(statement, parameter) : parameter;
	ListCell *cell;

	if (keys->ncolumns < list_length(statement->key_properties))
		ereport(ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
				errmsg("statement returns fewer columns than keyProperty has properties"));

	foreach(cell, statement->key_properties)
	{
		const PropertyPath *property = lfirst(cell);
		int first_step;
		const Value *list = find_list(statement, parameter, property, &first_step);
		int ntargets = list ? list->list.count : 1;

		if (keys->of_several_commands && nrows != ntargets)
			return;
		check_key_count(nrows, ntargets);
		for (int row = 0; row < nrows; row++)
			store_key(list ? list->list.items[row] : object, property, first_step,
					  ((Value **) list_nth(keys->rows, row))[foreach_current_index(cell)]);
	}
}

/* A column's property may be spelt as its alias was, or in camel case. */
static Value *
find_selected(const Value *result, const char *name)
{
	Value *exact =
		result->kind == VALUE_MAP ? value_map_get(result, name, (int) strlen(name)) : NULL;

	for (int i = 0; exact == NULL && result->kind == VALUE_MAP && i < result->map.count; i++)
		if (words_alike(value_to_cstring(result->map.entries[i].key), name))
			return result->map.entries[i].value;
	return exact;
}

void
keys_store_selected(const Statement *select_key, Value *result, Value *parameter)
{
	const ResultMap *map = linitial(select_key->result_maps);
	int nproperties = list_length(select_key->key_properties);
	bool by_column = select_key->key_columns != NIL && nproperties > 1;
	ListCell *cell;

	if (by_column && list_length(select_key->key_columns) != nproperties)
		ereport(
			ERROR, errcode(ERRCODE_INVALID_OBJECT_DEFINITION),
			errmsg("keyColumn and keyProperty of <selectKey> name different numbers of things"));

	foreach(cell, select_key->key_properties)
	{
		const PropertyPath *property = lfirst(cell);
		Value *key = find_selected(
			result, by_column ? list_nth(select_key->key_columns, foreach_current_index(cell))
							  : property->text);

		/* One column of a type that we cannot see is more likely a key than an object. */
		if (key == NULL && nproperties == 1)
			key = result->kind == VALUE_MAP && result->map.count == 1 && map->type == JAVA_BEAN &&
						  map->java_class == NULL
					  ? result->map.entries[0].value
					  : result;
		store_key(parameter, property, 0, key ? key : value_null());
	}
}
