/*
 * place.c
 *	  The context line of errors, and errors that are raised late.
 */
#include "postgres.h"

#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"

#include "util/place.h"
#include "util/words.h"

static void
print_whereabouts(void *arg)
{
	const Whereabouts *where = arg;
	const Place *place = where->place;

	if (place == NULL)
		return;
	if (place->mapper == NULL)
		errcontext("line %d of the XML", place->line);
	else if (where->statement == NULL)
		errcontext("mapper \"%s\" line %d", place->mapper, place->line);
	else
		errcontext("mapper \"%s\" line %d, statement \"%s\"", place->mapper, place->line,
				   where->statement);
}

void
whereabouts_push(Whereabouts *where)
{
	where->place = NULL;
	where->statement = NULL;
	where->callback.callback = print_whereabouts;
	where->callback.arg = where;
	where->callback.previous = error_context_stack;
	error_context_stack = &where->callback;
}

void
whereabouts_pop(Whereabouts *where)
{
	error_context_stack = where->callback.previous;
}

int
whereabouts_depth(void)
{
	int depth = 0;

	for (ErrorContextCallback *entry = error_context_stack; entry; entry = entry->previous)
		depth += entry->callback == print_whereabouts;
	return depth;
}

Fault *
fault_make(Place place, int sqlstate, const char *code, const char *hint, const char *format, ...)
{
	Fault *fault = palloc(sizeof(Fault));
	StringInfoData message;
	int needed = 0;

	initStringInfo(&message);
	do
	{
		va_list args;

		enlargeStringInfo(&message, needed);
		va_start(args, format);
		needed = appendStringInfoVA(&message, format, args);
		va_end(args);
	} while (needed > 0);

	*fault = (Fault){place, sqlstate, code, pstrdup(message.data), hint};
	pfree(message.data);
	return fault;
}

void
fault_raise(const Fault *fault, Whereabouts *where)
{
	if (where != NULL)
		where->place = &fault->place;
	ereport(ERROR, errcode(fault->sqlstate), errmsg("%s", fault->message),
			fault->hint ? errhint("%s", fault->hint) : 0);
}

void
error_prefix(MemoryContext memory, const char *subject)
{
	ErrorData *error;

	MemoryContextSwitchTo(memory);
	error = CopyErrorData();
	error->message = psprintf("%s: %s", subject, error->message);
	FlushErrorState();
	ReThrowError(error);
}

void
error_blame(MemoryContext memory, const char *format, ...)
{
	int category = ERRCODE_TO_CATEGORY(geterrcode());
	char subject[512];
	va_list args;

	if (category != ERRCODE_DATA_EXCEPTION && category != ERRCODE_INTEGRITY_CONSTRAINT_VIOLATION)
		PG_RE_THROW();
	va_start(args, format);
	vsnprintf(subject, sizeof(subject), format, args);
	va_end(args);
	subject[words_clip(subject, sizeof(subject) - MAX_MULTIBYTE_CHAR_LEN)] = '\0';
	error_prefix(memory, subject);
}
