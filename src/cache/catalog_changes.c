/*
 * catalog_changes.c
 *	  Reads the invalidation messages that the transaction is about to send.
 *
 * A message names a relation by its OID, and a catalog row only by a hash.  Rows that are part of a
 * relation, such as its columns, come with a message for the relation.  So they can be left out if
 * all the relations are temporary.  Whatever is not known to be harmless counts as a change.
 */
#include "postgres.h"

#include "catalog/namespace.h"
#include "catalog/pg_class.h"
#include "catalog/pg_type.h"
#include "storage/sinval.h"
#include "utils/syscache.h"

#include "cache/catalog_changes.h"
#include "util/catalog_scan.h"
#include "util/oid_list.h"

typedef struct MessageWalk
{
	CatalogChanges changes;
	bool has_relation_parts;

	/* Hashes of the OIDs and of the names of the rows of pg_class. */
	List *class_oids;
	List *class_names;
} MessageWalk;

static bool
has_temporary_schema(void)
{
	Oid schema;
	Oid toast_schema;

	GetTempNamespaceState(&schema, &toast_schema);
	return OidIsValid(schema);
}

static bool
is_temporary(Oid catalog, Oid oid)
{
	Oid schema;

	return has_temporary_schema() && catalog_scan_schema(catalog, oid, &schema) &&
		   OidIsValid(schema) && isTempOrTempToastNamespace(schema);
}

static void
note_catalog(CatalogChanges *changes, Oid database)
{
	if (OidIsValid(database))
		changes->database = true;
	else
		changes->shared_catalogs = true;
}

static void
note_row(MessageWalk *walk, const SharedInvalCatcacheMsg *row)
{
	CatalogChanges *changes = &walk->changes;

	switch (row->id)
	{
		case RELOID:
			walk->class_oids = lappend_oid(walk->class_oids, row->hashValue);
			break;
		case RELNAMENSP:
			walk->class_names = lappend_oid(walk->class_names, row->hashValue);
			break;
		case ATTNAME:
		case ATTNUM:
		case CONSTROID: /* a domain's comes with a message for the type */
		case INDEXRELID:
		case PARTRELID:
		case RULERELNAME:
			walk->has_relation_parts = true;
			break;
		case TYPEOID:
			changes->database =
				changes->database || !has_temporary_schema() ||
				!is_temporary(TypeRelationId, catalog_oid_of_hash(TYPEOID, row->hashValue));
			break;
		case NAMESPACEOID:
			changes->database =
				changes->database || !has_temporary_schema() ||
				!isTempOrTempToastNamespace(catalog_oid_of_hash(NAMESPACEOID, row->hashValue));
			break;
		case TYPENAMENSP:
		case NAMESPACENAME:
			/* The same row has a message by its OID. */
			break;
		case SEQRELID:
		case STATEXTDATASTXOID:
		case STATEXTNAMENSP:
		case STATEXTOID:
		case STATRELATTINH:
			/* Statistics change no result, and no cached result comes from a sequence. */
			break;
		default:
			note_catalog(changes, row->dbId);
			break;
	}
}

static void
note_message(MessageWalk *walk, const SharedInvalidationMessage *message)
{
	if (message->id >= 0)
		note_row(walk, &message->cc);
	else if (message->id == SHAREDINVALCATALOG_ID)
		note_catalog(&walk->changes, message->cat.dbId);
	else if (message->id == SHAREDINVALRELCACHE_ID && !OidIsValid(message->rc.relId))
		note_catalog(&walk->changes, message->rc.dbId);
	else if (message->id == SHAREDINVALRELCACHE_ID)
		walk->changes.relations = lappend_oid(walk->changes.relations, message->rc.relId);
}

static List *
without_temporary(List *relations)
{
	List *kept = NIL;
	ListCell *cell;

	foreach(cell, relations)
		if (!is_temporary(RelationRelationId, lfirst_oid(cell)))
			kept = lappend_oid(kept, lfirst_oid(cell));
	return kept;
}

/* A relation that has had two names was renamed, which matters to more than its readers. */
static bool
has_renamed(const MessageWalk *walk)
{
	return list_length(oid_list_sort(walk->class_names)) >
		   list_length(oid_list_sort(walk->class_oids));
}

CatalogChanges
catalog_changes_of_transaction(void)
{
	SharedInvalidationMessage *messages;
	bool init_file;
	int count = xactGetCommittedInvalidationMessages(&messages, &init_file);
	MessageWalk walk = {0};
	CatalogChanges *changes = &walk.changes;
	bool all_temporary;

	for (int i = 0; i < count; i++)
		note_message(&walk, &messages[i]);

	all_temporary = changes->relations != NIL;
	changes->relations = without_temporary(oid_list_sort(changes->relations));
	all_temporary &= changes->relations == NIL;
	if (!all_temporary && (walk.has_relation_parts || has_renamed(&walk)))
		changes->database = true;
	return *changes;
}
