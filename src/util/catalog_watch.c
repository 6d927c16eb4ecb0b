/*
 * catalog_watch.c
 *	  Listens to invalidation messages, and finds out later what they were about.
 *
 * Most kinds of message count at once.  Those that a temporary table also sends are only noted,
 * since a callback cannot read the catalogs.  The next question looks their objects up:
 *
 * - One that exists counts, unless it is in another connection's temporary schema.
 * - One that is gone cannot say where it was.  So we keep the OIDs of the types that count, and a
 *	 dropped table or view is known by its row type.  What our own transaction has dropped is
 *	 known by its deleted row.
 * - A message about a relation does not say what has changed.  If it was a column, a message about
 *	 that column has come before it.
 */
#include "postgres.h"

#include "access/htup_details.h"
#include "access/xact.h"
#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "utils/fmgroids.h"
#include "utils/inval.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

#include "util/catalog_scan.h"
#include "util/catalog_watch.h"
#include "util/oid_set.h"

#define MAX_NOTED_MESSAGES 8192
#define RECENT_COLUMNS 4096

/* Reading more would delay a connection's first call.  Past this, every dropped type counts. */
#define MAX_TYPES_READ 20000

/* In place of the id of a system cache. */
#define RELATION_CACHE (-1)

/* Each includes those before it. */
typedef enum Change
{
	CHANGE_NONE,
	CHANGE_RELATION,
	CHANGE_OBJECT
} Change;

typedef struct Message
{
	int cache;
	uint32 key; /* the OID of a relation, or a hash */
} Message;

/* ALTER DOMAIN sends a message for the type, and a table's constraint one for the table. */
static const int watched_caches[] = {
	AGGFNOID, AMOPOPID,	   ATTNUM,		AUTHMEMROLEMEM, AUTHOID,	 CASTSOURCETARGET,
	CLAOID,	  COLLOID,	   ENUMOID,		NAMESPACEOID,	DATABASEOID, OPEROID,
	PROCOID,  TSCONFIGMAP, TSCONFIGOID, TSDICTOID,		TYPEOID,
};

static uint64 version;
static uint64 object_version;

/* The last transaction of ours that had an id when a message came, and when a change did. */
static FullTransactionId message_heard_in;
static FullTransactionId change_heard_in;

static Message noted[MAX_NOTED_MESSAGES];
static int nnoted;

/*
 * A ring of the hashes of changed columns.  They outlast a question, because it can come between
 * two messages of one commit.  Those that have counted are set to 0.
 */
static uint32 recent_columns[RECENT_COLUMNS];
static uint64 columns_heard;
static uint64 columns_heard_before; /* by the last time that messages were looked at */

/* NULL before the first question and after messages were lost; nothing is noted then. */
static OidSet *known_types;
static bool knows_all_types;
static MemoryContext known_types_memory;

static void
count_change(Change change)
{
	if (change == CHANGE_NONE)
		return;
	version++;
	if (change == CHANGE_OBJECT)
		object_version++;
	change_heard_in = message_heard_in;
}

static void
lose_track(void)
{
	known_types = NULL;
	nnoted = 0;
	count_change(CHANGE_OBJECT);
}

static void
on_message(Datum arg, int cache, uint32 key)
{
	if (FullTransactionIdIsValid(GetTopFullTransactionIdIfAny()))
		message_heard_in = GetTopFullTransactionIdIfAny();

	if (key == 0 || known_types == NULL || nnoted == MAX_NOTED_MESSAGES)
		lose_track();
	else if (cache == ATTNUM)
		recent_columns[columns_heard++ % RECENT_COLUMNS] = key;
	else if (cache == RELATION_CACHE || cache == TYPEOID || cache == NAMESPACEOID)
		noted[nnoted++] = (Message){cache, key};
	else
		count_change(cache == DATABASEOID ? CHANGE_RELATION : CHANGE_OBJECT); /* VACUUM sends it */
}

static void
on_relation_message(Datum arg, Oid relation)
{
	on_message(arg, RELATION_CACHE, relation);
}

void
catalog_watch_start(void)
{
	if (likely(version != 0))
		return;
	version = 1;
	CacheRegisterRelcacheCallback(on_relation_message, (Datum) 0);
	for (int i = 0; i < lengthof(watched_caches); i++)
		CacheRegisterSyscacheCallback(watched_caches[i], on_message, (Datum) 0);
}

/* Returns whether it has read them all.  An array type comes and goes with its element type. */
static bool
read_types(OidSet *types)
{
	ScanKeyData key;
	SysScanDesc scan;
	HeapTuple row;
	int count = 0;

	ScanKeyInit(&key, Anum_pg_type_oid, BTGreaterEqualStrategyNumber, F_OIDGE,
				ObjectIdGetDatum(FirstUnpinnedObjectId));
	scan = catalog_scan_begin(TypeRelationId, TypeOidIndexId, NULL, 1, &key);
	if (scan == NULL)
		return false;
	while ((row = systable_getnext(scan)) != NULL && count++ < MAX_TYPES_READ)
	{
		Form_pg_type type = (Form_pg_type) GETSTRUCT(row);

		if (!IsTrueArrayType(type) && !isOtherTempNamespace(type->typnamespace))
			oid_set_add(types, type->oid);
	}
	catalog_scan_end(scan);
	return row == NULL;
}

static void
start_tracking(void)
{
	if (known_types_memory == NULL)
		known_types_memory =
			AllocSetContextCreate(TopMemoryContext, "pgbatis known types", ALLOCSET_SMALL_SIZES);
	MemoryContextReset(known_types_memory);
	columns_heard = columns_heard_before = 0;
	knows_all_types = false;
	known_types = oid_set_new(known_types_memory);
	knows_all_types = read_types(known_types);
}

/*
 * An object that came and went since the last question is no news to this connection.  But if its
 * own transaction has dropped it, others still see it, and it comes back with a rollback.
 */
static bool
may_be_own_drop(Oid catalog, Oid oid)
{
	Oid schema;

	return TransactionIdIsValid(GetTopTransactionIdIfAny()) &&
		   (!catalog_scan_schema(catalog, oid, &schema) ||
			(OidIsValid(schema) && !isOtherTempNamespace(schema)));
}

/* The set is passed because reading the catalogs can lose track. */
static Change
change_of_type(OidSet *known, Oid type)
{
	HeapTuple row;

	if (!OidIsValid(type) || !catalog_scan_row(TypeRelationId, type, &row))
	{
		knows_all_types = false;
		return CHANGE_OBJECT;
	}
	if (row == NULL)
	{
		if (oid_set_remove(known, type) || !knows_all_types)
			return CHANGE_OBJECT;
		return may_be_own_drop(TypeRelationId, type) ? CHANGE_RELATION : CHANGE_NONE;
	}
	if (isOtherTempNamespace(((Form_pg_type) GETSTRUCT(row))->typnamespace))
		return CHANGE_NONE;
	oid_set_add(known, type);
	return CHANGE_OBJECT;
}

static OidSet *
recent_column_set(void)
{
	OidSet *columns = oid_set_new(CurrentMemoryContext);

	for (int i = 0; i < Min(columns_heard, RECENT_COLUMNS); i++)
		oid_set_add(columns, recent_columns[i]);
	return columns;
}

/* Takes them out of the set.  One past the last is a column whose addition was rolled back. */
static bool
take_columns(OidSet *columns, Form_pg_class relation)
{
	bool found = false;

	for (int number = 1; number <= relation->relnatts + 1; number++)
		found |=
			oid_set_remove(columns, GetSysCacheHashValue2(ATTNUM, ObjectIdGetDatum(relation->oid),
														  Int16GetDatum((int16) number)));
	return found;
}

/* The columns that messages have named.  The set is made when a relation needs it. */
typedef struct ChangedColumns
{
	OidSet *hashes;
	uint64 heard; /* when it was made */
} ChangedColumns;

static Change
change_of_relation(ChangedColumns *columns, Oid oid)
{
	HeapTuple row;
	Form_pg_class relation;

	if (!catalog_scan_row(RelationRelationId, oid, &row))
		return CHANGE_OBJECT;
	if (row == NULL)
		return may_be_own_drop(RelationRelationId, oid) ? CHANGE_RELATION : CHANGE_NONE;
	relation = (Form_pg_class) GETSTRUCT(row);
	if (isOtherTempNamespace(relation->relnamespace))
		return CHANGE_NONE;

	/* It has no row type to tell of a new name. */
	if (relation->relkind == RELKIND_SEQUENCE)
		return CHANGE_OBJECT;
	if (!OidIsValid(relation->reltype))
		return CHANGE_RELATION;
	if (columns->hashes == NULL)
		*columns = (ChangedColumns){recent_column_set(), columns_heard};
	return take_columns(columns->hashes, relation) ||
				   columns->heard - columns_heard_before > RECENT_COLUMNS
			   ? CHANGE_OBJECT
			   : CHANGE_RELATION;
}

/* Those that came after the set was made are not in it, and have to stay. */
static void
forget_taken_columns(const ChangedColumns *columns)
{
	if (columns->hashes == NULL)
		return;
	for (uint64 i = columns_heard - Min(columns_heard, RECENT_COLUMNS); i < columns->heard; i++)
		if (!oid_set_has(columns->hashes, recent_columns[i % RECENT_COLUMNS]))
			recent_columns[i % RECENT_COLUMNS] = 0;
}

static Change
change_of_message(Message message, ChangedColumns *columns)
{
	if (message.cache == RELATION_CACHE)
		return change_of_relation(columns, message.key);
	if (message.cache == TYPEOID)
		return change_of_type(known_types, catalog_oid_of_hash(TYPEOID, message.key));
	return isOtherTempNamespace(catalog_oid_of_hash(NAMESPACEOID, message.key)) ? CHANGE_NONE
																				: CHANGE_OBJECT;
}

/* Reading the catalogs can note more messages, or lose track.  An error leaves them noted. */
static void
look_at_messages(void)
{
	int count = nnoted;
	uint64 heard = columns_heard;
	ChangedColumns columns = {0};

	for (int i = 0; i < count && known_types != NULL; i++)
		count_change(change_of_message(noted[i], &columns));
	if (known_types == NULL)
		return;
	forget_taken_columns(&columns);
	columns_heard_before = heard;
	nnoted -= count;
	memmove(noted, noted + count, nnoted * sizeof(Message));
}

static void
catch_up(void)
{
	MemoryContext scratch;
	MemoryContext caller;

	catalog_watch_start();
	if (likely(known_types != NULL && nnoted == 0))
		return;
	if (!IsTransactionState())
	{
		lose_track();
		return;
	}

	scratch =
		AllocSetContextCreate(CurrentMemoryContext, "pgbatis catalog watch", ALLOCSET_SMALL_SIZES);
	caller = MemoryContextSwitchTo(scratch);
	if (known_types == NULL)
		start_tracking();

	/* What comes meanwhile is looked at too, since the caller may already be affected by it. */
	while (nnoted > 0)
	{
		look_at_messages();
		MemoryContextReset(scratch);
	}
	MemoryContextSwitchTo(caller);
	MemoryContextDelete(scratch);
}

uint64
catalog_version(void)
{
	catch_up();
	return version;
}

uint64
catalog_object_version(void)
{
	catch_up();
	return object_version;
}

bool
catalog_may_have_own_changes(void)
{
	catch_up();
	return FullTransactionIdIsValid(change_heard_in) &&
		   FullTransactionIdEquals(change_heard_in, GetTopFullTransactionIdIfAny());
}
