/*
 * interceptor_rows.c
 *	  Turns the rows of the table of interceptors into structs, and back.
 */
#include "postgres.h"

#include "store/interceptor_rows.h"
#include "store/modify.h"
#include "store/scan.h"

static int
compare_names(const ListCell *a, const ListCell *b)
{
	return strcmp(((StoredInterceptor *) lfirst(a))->name, ((StoredInterceptor *) lfirst(b))->name);
}

List *
store_read_interceptors(uint64 *stamp)
{
	StoreScan scan;
	List *interceptors = NIL;

	scan_begin(&scan, STORE_INTERCEPTORS, 0, NULL);
	while (scan_next(&scan))
	{
		StoredInterceptor *interceptor = palloc(sizeof(StoredInterceptor));

		interceptor->name = scan_text(&scan, INTERCEPTOR_NAME);
		interceptor->point = scan_text(&scan, INTERCEPTOR_POINT);
		interceptor->function = scan_text(&scan, INTERCEPTOR_FUNCTION);
		interceptor->statements = scan_text(&scan, INTERCEPTOR_STATEMENTS);
		interceptors = lappend(interceptors, interceptor);
		*stamp += scan.stamp;
	}
	list_sort(interceptors, compare_names);
	return interceptors;
}

List *
store_interceptors(void)
{
	uint64 unused = 0;

	return relations_include(STORE_INTERCEPTORS) ? store_read_interceptors(&unused) : NIL;
}

void
store_put_interceptor(const StoredInterceptor *interceptor)
{
	StoreRow row = {0};

	row_set_text(&row, INTERCEPTOR_NAME, interceptor->name);
	row_set_text(&row, INTERCEPTOR_POINT, interceptor->point);
	row_set_text(&row, INTERCEPTOR_FUNCTION, interceptor->function);
	row_set_text(&row, INTERCEPTOR_STATEMENTS, interceptor->statements);
	modify_put(STORE_INTERCEPTORS, &row);
}

bool
store_delete_interceptor(const char *name)
{
	StoreRow row = {0};

	row_set_text(&row, INTERCEPTOR_NAME, name);
	return modify_delete(STORE_INTERCEPTORS, &row, INTERCEPTOR_NAME + 1);
}
