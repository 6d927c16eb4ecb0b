/*
 * stored_function.c
 *	  Reads generated functions back from the catalog.
 *
 * Anyone who may create a function can write what looks like one, so nothing here is trusted, and
 * what makes no sense is taken for a user's own.
 */
#include "postgres.h"

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/namespace.h"
#include "catalog/pg_language.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/proclang.h"
#include "funcapi.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/catcache.h"
#include "utils/fmgroids.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "codegen/stored_function.h"
#include "util/words.h"

/* Returns NULL for null. */
static char *
text_attribute(HeapTuple tuple, AttrNumber attribute)
{
	bool isnull;
	Datum value = SysCacheGetAttr(PROCOID, tuple, attribute, &isnull);

	return isnull ? NULL : TextDatumGetCString(value);
}

bool
is_absent_argument(const Node *argument)
{
	const char *name;
	Oid function;

	if (!IsA(argument, FuncExpr))
		return false;
	function = ((const FuncExpr *) argument)->funcid;
	name = get_func_name(function);
	return name != NULL && strcmp(name, "absent") == 0 &&
		   strcmp(get_namespace_name(get_func_namespace(function)), "pgbatis") == 0;
}

/* Whether it returns a set, or else a row of a bigint and a jsonb. */
static bool
has_fit_result(HeapTuple tuple)
{
	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	TupleDesc row;

	if (form->proretset)
		return get_typtype(form->prorettype) != TYPTYPE_PSEUDO;
	row = build_function_result_tupdesc_t(tuple);
	return row != NULL && row->natts == 2 && TupleDescAttr(row, 0)->atttypid == INT8OID &&
		   TupleDescAttr(row, 1)->atttypid == JSONBOID;
}

static bool
has_fit_arguments(Form_pg_proc form, List *properties)
{
	const Oid *types = form->proargtypes.values;
	int count = list_length(properties);
	ListCell *cell;

	if (form->pronargs != count && (form->pronargs != count + 2 || !form->proretset ||
									types[count] != INT8OID || types[count + 1] != INT8OID))
		return false;
	foreach(cell, properties)
		if (get_typtype(types[foreach_current_index(cell)]) == TYPTYPE_PSEUDO ||
			(count > 1 && strcmp(lfirst(cell), WHOLE_PARAMETER) == 0))
			return false;
	return true;
}

static List *
read_inputs(HeapTuple tuple, List *properties)
{
	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	const char *written = text_attribute(tuple, Anum_pg_proc_proargdefaults);
	List *defaults = written ? (List *) stringToNode(written) : NIL;
	bool no_names;
	bool no_modes;
	Datum all_names = SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_proargnames, &no_names);
	Datum modes = SysCacheGetAttr(PROCOID, tuple, Anum_pg_proc_proargmodes, &no_modes);
	char **names;
	int nnames = get_func_input_arg_names(no_names ? (Datum) 0 : all_names,
										  no_modes ? (Datum) 0 : modes, &names);
	List *inputs = NIL;
	ListCell *cell;

	foreach(cell, properties)
	{
		int i = foreach_current_index(cell);
		int in_defaults = i - (form->pronargs - list_length(defaults));
		Input *input = palloc(sizeof(Input));

		*input = (Input){i < nnames && names[i] ? names[i] : psprintf("$%d", i + 1), lfirst(cell),
						 form->proargtypes.values[i]};
		input->takes_null = in_defaults >= 0 && is_absent_argument(list_nth(defaults, in_defaults));
		inputs = lappend(inputs, input);
	}
	return inputs;
}

static void
read_signature(StoredFunction *function, HeapTuple tuple, Generator generator, FunctionBody body)
{
	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	Signature *signature = &function->signature;
	const char *id = body.statement ? words_last_part(body.statement) : NULL;

	if (id == NULL || form->prokind != PROKIND_FUNCTION || !has_fit_result(tuple) ||
		!has_fit_arguments(form, body.properties))
		return;
	function->statement = body.statement;
	function->namespace = pnstrdup(body.statement, Max(id - body.statement - 1, 0));
	function->selects = body.selects;
	signature->inputs = read_inputs(tuple, body.properties);
	signature->is_paged = form->pronargs > list_length(body.properties);
	signature->row_type = form->proretset ? form->prorettype : InvalidOid;
	signature->is_composite = body.is_composite;
	signature->is_stable = form->provolatile != PROVOLATILE_VOLATILE;
	if (function_body_is_marked(function->source, generator, function->namespace, signature->name))
		signature->generator = generator;
}

StoredFunction *
stored_function_of(HeapTuple tuple)
{
	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	StoredFunction *function = palloc(sizeof(StoredFunction));
	const char *source = text_attribute(tuple, Anum_pg_proc_prosrc);

	*function = (StoredFunction){form->oid, form->pronamespace, form->proowner, source,
								 .signature.name = pstrdup(NameStr(form->proname))};
	if (form->prolang == SQLlanguageId && function_body_may_be_marked(source))
		read_signature(function, tuple, GENERATOR_FUNCTIONS,
					   function_body_read_sql(source, form->pronargs));
	else if (form->prolang == get_language_oid(LANGUAGE_NAME, true))
		read_signature(function, tuple, GENERATOR_API, function_body_read(source));
	return function;
}

static List *
add_if_generated(List *functions, HeapTuple tuple)
{
	Form_pg_proc form = (Form_pg_proc) GETSTRUCT(tuple);
	StoredFunction *function;

	if (form->oid < FirstNormalObjectId || isOtherTempNamespace(form->pronamespace))
		return functions;
	function = stored_function_of(tuple);
	return function->signature.generator != GENERATOR_NONE ? lappend(functions, function)
														   : functions;
}

List *
stored_functions_in(Oid schema)
{
	Relation catalog = table_open(ProcedureRelationId, AccessShareLock);
	List *functions = NIL;
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple tuple;

	ScanKeyInit(&key, Anum_pg_proc_pronamespace, BTEqualStrategyNumber, F_OIDEQ,
				ObjectIdGetDatum(schema));
	scan = systable_beginscan(catalog, InvalidOid, false, NULL, OidIsValid(schema) ? 1 : 0, &key);
	while (HeapTupleIsValid(tuple = systable_getnext(scan)))
	{
		CHECK_FOR_INTERRUPTS();
		functions = OidIsValid(schema) ? lappend(functions, stored_function_of(tuple))
									   : add_if_generated(functions, tuple);
	}
	systable_endscan(scan);
	table_close(catalog, AccessShareLock);
	return functions;
}

List *
stored_functions_named(const char *name)
{
	List *functions = NIL;
	CatCList *candidates;

	if (strlen(name) >= NAMEDATALEN)
		return NIL;
	candidates = SearchSysCacheList1(PROCNAMEARGSNSP, CStringGetDatum(name));
	for (int i = 0; i < candidates->n_members; i++)
		functions = add_if_generated(functions, &candidates->members[i]->tuple);
	ReleaseSysCacheList(candidates);
	return functions;
}
