/*
 * extension_rows.c
 *	  Turns the rows of the extension's tables into structs, and back.
 */
#include "postgres.h"

#include "access/table.h"
#include "catalog/pg_type_d.h"
#include "miscadmin.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "store/extension_rows.h"
#include "store/modify.h"
#include "store/scan.h"

static const char *const registration_kinds[] = {
	[REGISTRATION_STATIC] = "static", [REGISTRATION_TYPE_HANDLER] = "type handler"};

bool
store_uses_relation(Oid relid)
{
	return !OidIsValid(relid) || relations_were_opened(relid);
}

List *
store_relations(void)
{
	List *relations = NIL;

	for (StoreTable table = 0; table < STORE_TABLES; table++)
		if (relations_include(table))
			relations = lappend_oid(relations, relations_oid(table));
	return relations;
}

void
store_begin_change(const char *what)
{
	PreventCommandIfReadOnly(what);
	PreventCommandIfParallelMode(what);

	/* This lock keeps out all other writers, those that use plain SQL too, and no reader. */
	for (StoreTable table = 0; table < STORE_TABLES; table++)
		if (relations_include(table))
			table_close(relations_open(table, ShareRowExclusiveLock).relation, NoLock);
}

/* Mappers */

static List *
array_to_names(Datum array)
{
	ArrayIterator iterator = array_create_iterator(DatumGetArrayTypeP(array), 0, NULL);
	List *names = NIL;
	Datum name;
	bool isnull;

	while (array_iterate(iterator, &name, &isnull))
		if (!isnull)
			names = lappend(names, TextDatumGetCString(name));
	array_free_iterator(iterator);
	return names;
}

static Datum
names_to_array(List *names)
{
	Datum *items = palloc(list_length(names) * sizeof(Datum));
	ListCell *cell;

	foreach(cell, names)
		items[foreach_current_index(cell)] = CStringGetTextDatum(lfirst(cell));
	return PointerGetDatum(
		construct_array(items, list_length(names), TEXTOID, -1, false, TYPALIGN_INT));
}

static int
compare_mapper_names(const ListCell *a, const ListCell *b)
{
	return strcmp(((StoredMapper *) lfirst(a))->name, ((StoredMapper *) lfirst(b))->name);
}

/* In the order of their names, so that nothing depends on the order of loading. */
static List *
read_mappers(const char *namespace)
{
	StoreScan scan;
	List *mappers = NIL;

	scan_begin(&scan, STORE_MAPPERS, MAPPER_NAMESPACE, namespace);
	while (scan_next(&scan))
	{
		StoredMapper *mapper = palloc0(sizeof(StoredMapper));

		mapper->name = scan_text(&scan, MAPPER_NAME);
		mapper->namespace = scan_text(&scan, MAPPER_NAMESPACE);
		mapper->raw_substitution = DatumGetBool(scan_datum(&scan, MAPPER_RAW));
		mapper->stamp = scan.stamp;
		if (namespace != NULL)
			mapper->source = scan_text(&scan, MAPPER_SOURCE);
		else
			mapper->statement_ids = array_to_names(scan_datum(&scan, MAPPER_IDS));
		mappers = lappend(mappers, mapper);
	}
	list_sort(mappers, compare_mapper_names);
	return mappers;
}

List *
store_mappers_in(const char *namespace)
{
	return read_mappers(namespace);
}

List *
store_index(void)
{
	return read_mappers(NULL);
}

Table *
store_namespace_stamps(void)
{
	Table *stamps = table_new(CurrentMemoryContext);
	StoreScan scan;

	scan_begin(&scan, STORE_MAPPERS, 0, NULL);
	while (scan_next(&scan))
		if (!scan.row.nulls[MAPPER_NAMESPACE])
		{
			const char *namespace = scan_text(&scan, MAPPER_NAMESPACE);
			void **sum = table_enter(stamps, namespace, strlen(namespace));

			if (*sum == NULL)
				*sum = palloc0(sizeof(uint64));
			*(uint64 *) *sum += scan.stamp;
		}
	return stamps;
}

void
store_put_mapper(const StoredMapper *mapper)
{
	StoreRow row = {.values = {[MAPPER_RAW] = BoolGetDatum(mapper->raw_substitution),
							   [MAPPER_IDS] = names_to_array(mapper->statement_ids)}};

	row_set_text(&row, MAPPER_NAME, mapper->name);
	row_set_text(&row, MAPPER_NAMESPACE, mapper->namespace);
	row_set_text(&row, MAPPER_SOURCE, mapper->source);
	modify_put(STORE_MAPPERS, &row);
}

bool
store_delete_mapper(const char *name)
{
	StoreRow row = {0};

	row_set_text(&row, MAPPER_NAME, name);
	return modify_delete(STORE_MAPPERS, &row, MAPPER_NAME + 1);
}

/* The config and the options */

static List *
read_options(uint64 *stamp)
{
	StoreScan scan;
	List *options = NIL;

	scan_begin(&scan, STORE_OPTIONS, 0, NULL);
	while (scan_next(&scan))
	{
		StoredOption *option = palloc(sizeof(StoredOption));

		option->name = scan_text(&scan, OPTION_NAME);
		option->statements = scan_text(&scan, OPTION_STATEMENTS);
		option->value = scan_text(&scan, OPTION_VALUE);
		options = lappend(options, option);
		*stamp += scan.stamp;
	}
	return options;
}

List *
store_options(void)
{
	uint64 unused = 0;

	return relations_include(STORE_OPTIONS) ? read_options(&unused) : NIL;
}

StoredConfig
store_config(void)
{
	StoredConfig config = {0};
	StoreScan scan;

	scan_begin(&scan, STORE_CONFIG, 0, NULL);
	while (scan_next(&scan))
	{
		config.source = scan_text(&scan, CONFIG_SOURCE);
		config.stamp += scan.stamp;
	}
	if (relations_are_first_release())
		return config;
	config.options = read_options(&config.stamp);
	config.interceptors = store_read_interceptors(&config.stamp);
	scan_begin(&scan, STORE_TYPES, 0, NULL);
	while (scan_next(&scan))
	{
		config.has_types = true;
		config.stamp += scan.stamp;
	}
	return config;
}

void
store_put_config(const char *source)
{
	StoreRow row = {0};

	row_set_text(&row, CONFIG_SOURCE, source);
	modify_put(STORE_CONFIG, &row);
}

static StoreRow
option_to_row(const StoredOption *option)
{
	StoreRow row = {0};

	row_set_text(&row, OPTION_NAME, option->name);
	row_set_text(&row, OPTION_STATEMENTS, option->statements);
	row_set_text(&row, OPTION_VALUE, option->value);
	return row;
}

void
store_put_option(const StoredOption *option)
{
	StoreRow row = option_to_row(option);

	modify_put(STORE_OPTIONS, &row);
}

bool
store_delete_option(const StoredOption *option)
{
	StoreRow row = option_to_row(option);

	return modify_delete(STORE_OPTIONS, &row, OPTION_STATEMENTS + 1);
}

/* Types */

static int
compare_types_names(const ListCell *a, const ListCell *b)
{
	return strcmp(((StoredTypes *) lfirst(a))->name, ((StoredTypes *) lfirst(b))->name);
}

List *
store_types(void)
{
	StoreScan scan;
	List *all = NIL;

	scan_begin(&scan, STORE_TYPES, 0, NULL);
	while (scan_next(&scan))
	{
		StoredTypes *types = palloc(sizeof(StoredTypes));

		types->name = scan_text(&scan, TYPES_NAME);
		types->source = DatumGetJsonbPCopy(scan_datum(&scan, TYPES_SOURCE));
		all = lappend(all, types);
	}
	list_sort(all, compare_types_names);
	return all;
}

void
store_put_types(const StoredTypes *types)
{
	StoreRow row = {.values = {[TYPES_SOURCE] = JsonbPGetDatum(types->source)}};

	row_set_text(&row, TYPES_NAME, types->name);
	modify_put(STORE_TYPES, &row);
}

bool
store_delete_types(const char *name)
{
	StoreRow row = {0};

	row_set_text(&row, TYPES_NAME, name);
	return modify_delete(STORE_TYPES, &row, TYPES_NAME + 1);
}

/* Registrations */

List *
store_registrations(void)
{
	StoreScan scan;
	List *registrations = NIL;

	scan_begin(&scan, STORE_REGISTRATIONS, 0, NULL);
	while (scan_next(&scan))
	{
		StoredRegistration *registration = palloc0(sizeof(StoredRegistration));
		const char *kind = scan_text(&scan, REGISTRATION_KIND);

		registration->kind = strcmp(kind, registration_kinds[REGISTRATION_STATIC]) == 0
								 ? REGISTRATION_STATIC
								 : REGISTRATION_TYPE_HANDLER;
		registration->name = scan_text(&scan, REGISTRATION_NAME);
		registration->nargs = DatumGetInt32(scan_datum(&scan, REGISTRATION_NARGS));
		for (int i = 0; i < lengthof(registration->functions); i++)
			if (!scan.row.nulls[REGISTRATION_FUNCTION + i])
				registration->functions[i] = scan_text(&scan, REGISTRATION_FUNCTION + i);
		registrations = lappend(registrations, registration);
	}
	return registrations;
}

void
store_put_registration(const StoredRegistration *registration)
{
	StoreRow row = {.values = {[REGISTRATION_NARGS] = Int32GetDatum(registration->nargs)}};

	row_set_text(&row, REGISTRATION_NAME, registration->name);
	row_set_text(&row, REGISTRATION_KIND, registration_kinds[registration->kind]);
	row_set_text(&row, REGISTRATION_FUNCTION, registration->functions[0]);
	row_set_text(&row, REGISTRATION_FROM_SQL, registration->functions[1]);
	modify_put(STORE_REGISTRATIONS, &row);
}

bool
store_delete_registrations(RegistrationKind kind, const char *name)
{
	StoreRow row = {0};

	row_set_text(&row, REGISTRATION_NAME, name);
	row_set_text(&row, REGISTRATION_KIND, registration_kinds[kind]);
	return modify_delete(STORE_REGISTRATIONS, &row, REGISTRATION_KIND + 1);
}
