/*
 * catalog_watch.c
 *	  Counts invalidation messages.
 */
#include "postgres.h"

#include "access/xact.h"
#include "utils/inval.h"
#include "utils/syscache.h"

#include "util/catalog_watch.h"

static const int watched_caches[] = {
	AGGFNOID, AUTHMEMROLEMEM, AUTHOID, CASTSOURCETARGET, COLLOID,	  CONSTROID, DATABASEOID,
	ENUMOID,  NAMESPACEOID,	  OPEROID, PROCOID,			 TSCONFIGMAP, TSDICTOID, TYPEOID,
};

static uint64 version;
static uint64 object_version;
static FullTransactionId last_heard_in;

static void
on_relation_change(Datum arg, Oid relid)
{
	version++;
	last_heard_in = GetTopFullTransactionIdIfAny();
}

static void
on_object_change(Datum arg, int cache, uint32 hash)
{
	on_relation_change(arg, InvalidOid);
	object_version++;
}

uint64
catalog_version(void)
{
	if (unlikely(version == 0))
	{
		version = 1;
		CacheRegisterRelcacheCallback(on_relation_change, (Datum) 0);
		for (int i = 0; i < lengthof(watched_caches); i++)
			CacheRegisterSyscacheCallback(watched_caches[i], on_object_change, (Datum) 0);
	}
	return version;
}

uint64
catalog_object_version(void)
{
	catalog_version();
	return object_version;
}

bool
catalog_may_have_own_changes(void)
{
	return FullTransactionIdIsValid(last_heard_in) &&
		   FullTransactionIdEquals(last_heard_in, GetTopFullTransactionIdIfAny());
}
