/*
 * environment.c
 *	  Describes and numbers environments.
 */
#include "postgres.h"

#include "access/gin.h"
#include "catalog/namespace.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "parser/parse_expr.h"
#include "parser/parser.h"
#include "pgtime.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/bytea.h"
#include "utils/float.h"
#include "utils/guc.h"
#include "utils/memutils.h"
#include "utils/rls.h"
#include "utils/xml.h"

#include "cache/environment.h"
#include "util/table.h"

/* Past this many, they are forgotten.  Numbers are not used again, so that only costs misses. */
#define MAX_KNOWN_ENVIRONMENTS 1000

typedef struct KnownEnvironment
{
	uint64 number;
	int length;
	char description[FLEXIBLE_ARRAY_MEMBER];
} KnownEnvironment;

static MemoryContext memory;
static Table *known;
static int nknown;
static const KnownEnvironment *latest;
static uint64 last_number;

static inline void
append_name(StringInfo out, const char *name)
{
	appendBinaryStringInfo(out, name, (int) strlen(name) + 1);
}

/* Whether \' is accepted in a literal. */
static bool
allows_backslash_quote(void)
{
	return backslash_quote == BACKSLASH_QUOTE_ON ||
		   (backslash_quote == BACKSLASH_QUOTE_SAFE_ENCODING &&
			!PG_ENCODING_IS_CLIENT_ONLY(pg_get_client_encoding()));
}

/* For one that has no variable that we can read, or that some minor releases lack. */
static void
append_setting(StringInfo out, const char *name)
{
	const char *value = GetConfigOption(name, true, false);

	append_name(out, value ? value : "");
}

/*
 * These are the settings that the parser, the rewriter, an input or output function or an immutable
 * function reads.  Those that only stable functions read, such as lc_time, lc_numeric and
 * default_text_search_config, change no plan, and the results of such functions are never kept.
 */
void
environment_describe(StringInfo out)
{
	const int numbers[] = {(int) GetUserId(),
						   InNoForceRLSOperation(),
						   row_security,
						   standard_conforming_strings,
						   allows_backslash_quote(),
						   Transform_null_equals,
						   Array_nulls,
						   DateStyle,
						   DateOrder,
						   IntervalStyle,
						   extra_float_digits,
						   bytea_output,
						   xmlbinary,
						   xmloption,
						   quote_all_identifiers,
						   GinFuzzySearchLimit};

	appendBinaryStringInfo(out, (const char *) numbers, sizeof(numbers));
	append_name(out, namespace_search_path);
	append_name(out, pg_get_timezone_name(session_timezone));
	append_setting(out, "timezone_abbreviations");
	append_setting(out, "restrict_nonsystem_relation_kind");
	append_name(out, GetConfigOption("lc_monetary", false, false));
}

static const KnownEnvironment *
remember(const StringInfoData *description)
{
	KnownEnvironment *environment =
		known ? table_get(known, description->data, description->len) : NULL;

	if (environment != NULL)
		return environment;
	if (known == NULL || nknown == MAX_KNOWN_ENVIRONMENTS)
	{
		known = NULL;
		latest = NULL;
		nknown = 0;
		MemoryContextReset(memory);
		known = table_new(memory);
	}
	environment = MemoryContextAlloc(memory, sizeof(KnownEnvironment) + description->len);
	environment->number = ++last_number;
	environment->length = description->len;
	memcpy(environment->description, description->data, description->len);
	table_put(known, environment->description, environment->length, environment);
	nknown++;
	return environment;
}

uint64
environment_current(void)
{
	static StringInfoData description;

	if (unlikely(memory == NULL))
	{
		MemoryContext caller = MemoryContextSwitchTo(TopMemoryContext);

		initStringInfo(&description);
		memory =
			AllocSetContextCreate(TopMemoryContext, "pgbatis environments", ALLOCSET_SMALL_SIZES);
		MemoryContextSwitchTo(caller);
	}

	resetStringInfo(&description);
	environment_describe(&description);
	if (latest == NULL || latest->length != description.len ||
		memcmp(latest->description, description.data, description.len) != 0)
		latest = remember(&description);
	return latest->number;
}
