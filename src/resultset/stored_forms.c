/*
 * stored_forms.c
 *	  Makes the Datums of an enum's names once, so that a row only has to find its own.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"

#include "compat.h"
#include "reflection/type_handlers.h"
#include "resultset/stored_forms.h"

/* A name gets the short header that it would have in a table, since each object keeps a copy. */
static Datum
given_datum(const Value *given)
{
	char *packed;

	if (given->kind == VALUE_BOOL)
		return BoolGetDatum(given->boolean);
	if (given->string.length + VARHDRSZ_SHORT > VARATT_SHORT_MAX)
		return PointerGetDatum(cstring_to_text_with_len(given->string.data, given->string.length));
	packed = palloc(given->string.length + VARHDRSZ_SHORT);
	SET_VARSIZE_SHORT(packed, given->string.length + VARHDRSZ_SHORT);
	memcpy(packed + VARHDRSZ_SHORT, given->string.data, given->string.length);
	return PointerGetDatum(packed);
}

static NullableDatum
nullable_datum(const Value *given)
{
	if (given == NULL || given->kind == VALUE_NULL)
		return (NullableDatum){.isnull = true};
	return (NullableDatum){given_datum(given)};
}

static void
index_form(FormIndex *index, const StoredForm *form, const DatumType *source)
{
	const Value *stored = form->stored;
	void **slot;

	if (source->format == FORMAT_TEXT && stored->kind == VALUE_STRING)
		slot = table_enter(index->by_value, stored->string.data, stored->string.length);
	else if (source->format <= FORMAT_INT8 &&
			 (stored->kind == VALUE_INT || stored->kind == VALUE_LONG))
		slot = table_enter(index->by_value, &stored->integer, sizeof(int64));
	else
		return;
	if (*slot == NULL)
	{
		*slot = palloc(sizeof(Datum));
		*(Datum *) *slot = given_datum(form->given);
	}
}

FormIndex *
forms_index(const Storage *storage, const DatumType *source)
{
	FormIndex *index = palloc(sizeof(FormIndex));
	ListCell *cell;

	index->storage = storage;
	index->type = TEXTOID;
	if (storage->forms != NIL &&
		((StoredForm *) linitial(storage->forms))->given->kind == VALUE_BOOL)
		index->type = BOOLOID;
	index->when_null = nullable_datum(storage->when_null);
	index->by_value = table_new(CurrentMemoryContext);
	foreach(cell, storage->forms)
	{
		CHECK_FOR_INTERRUPTS();
		index_form(index, lfirst(cell), source);
	}
	return index;
}

NullableDatum
forms_read(const FormIndex *index, const char *text, bool is_boolean)
{
	const StoredForm *form = storage_read(index->storage, text, is_boolean);

	if (form == NULL && index->storage->when_unknown == NULL)
		storage_refuse(index->storage, text);
	return nullable_datum(form ? form->given : index->storage->when_unknown);
}
