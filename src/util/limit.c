/*
 * limit.c
 *	  Enforces the limits on a mapper, pgbatis.max_memory and pgbatis.max_depth.
 */
#include "postgres.h"

#include "lib/ilist.h"
#include "miscadmin.h"
#include "utils/memutils.h"

#include "util/limit.h"
#include "util/settings.h"

typedef struct MemoryAdvice
{
	dlist_node link;
	MemoryContext memory;
	void (*advise)(void *arg);
	void *arg;
	MemoryContextCallback withdraw;
} MemoryAdvice;

/* Several cursors can be open at once. */
static dlist_head all_advice = DLIST_STATIC_INIT(all_advice);

void
limit_check_expansion(int64 bytes)
{
	if (bytes > MAX_MAPPER_BYTES)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("mapper is larger than the limit of %d MB once its includes and properties "
					   "are expanded",
					   MAX_MAPPER_BYTES >> 20));
}

void
limit_check_compiled(int64 bytes)
{
	if (bytes > MAX_COMPILED_BYTES)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("statement needs more than the limit of %d MB to compile",
					   MAX_COMPILED_BYTES >> 20),
				errhint("Look for includes or inherited mappings that multiply."));
}

Size
limit_memory_left(MemoryContext memory)
{
	Size allowed = (Size) settings.max_memory_kb * 1024;
	Size used = MemoryContextMemAllocated(memory, true);

	return allowed > used ? allowed - used : 0;
}

static void
withdraw_advice(void *advice)
{
	dlist_delete(&((MemoryAdvice *) advice)->link);
}

void
limit_set_advice(MemoryContext memory, MemoryContext lifetime, void (*advise)(void *arg), void *arg)
{
	MemoryAdvice *advice = MemoryContextAlloc(lifetime, sizeof(MemoryAdvice));

	*advice = (MemoryAdvice){
		.memory = memory, .advise = advise, .arg = arg, .withdraw = {withdraw_advice, advice}};
	MemoryContextRegisterResetCallback(lifetime, &advice->withdraw);
	dlist_push_head(&all_advice, &advice->link);
}

/* For use inside ereport. */
static int
erradvice(MemoryContext memory)
{
	dlist_iter iter;

	for (; memory != NULL; memory = MemoryContextGetParent(memory))
		dlist_foreach(iter, &all_advice)
		{
			const MemoryAdvice *advice = dlist_container(MemoryAdvice, link, iter.cur);

			if (advice->memory != memory)
				continue;
			advice->advise(advice->arg);
			return 0;
		}
	return errhint("Read a large result with pgbatis.select_cursor, or raise the setting.");
}

void
limit_check_memory(MemoryContext memory, Size extra)
{
	if (MemoryContextMemAllocated(memory, true) + extra > (Size) settings.max_memory_kb * 1024)
		ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
				errmsg("call needs more memory than pgbatis.max_memory (%d kB)",
					   settings.max_memory_kb),
				erradvice(memory));
}

void
limit_check_depth(int depth, const char *what)
{
	check_stack_depth();
	if (depth > settings.max_depth)
		ereport(
			ERROR, errcode(ERRCODE_STATEMENT_TOO_COMPLEX),
			errmsg("%s is nested deeper than pgbatis.max_depth (%d)", what, settings.max_depth));
}
