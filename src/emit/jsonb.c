/*
 * jsonb.c
 *	  Writes a result straight into jsonb's stored format, which utils/jsonb.h describes.
 *
 * The bytes are those that the server would make of the same JSON text.  A container is a header,
 * a JEntry for each key and value, and their data.  Numerics and containers are aligned, and the
 * padding counts as part of their length.  Each function here appends one value's data and returns
 * its JEntry.  The buffer may move, so positions in it are offsets.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/memutils.h"

#include "emit/jsonb_datum.h"

#define FIELDS_ON_STACK 32

#define STENCIL_STEP 32
#define GUESSING_SIZE ((Size) 1024 * 1024)
#define GUESSED_GROWTH 256

/* A template, copied for each object that has all its fields, of how it begins: its header, its
 * entries and its keys. */
typedef struct Stencil
{
	const char *head; /* readable in whole steps; the values' entries in it mean nothing */
	Size size;
	uint32 count;
	const Field *fields[FLEXIBLE_ARRAY_MEMBER];
} Stencil;

static inline JEntry write_content(Writer *writer, const Content *content);

/* Every JB_OFFSET_STRIDE'th entry has the offset of its end in place of its length. */
static inline JEntry
positioned(JEntry entry, uint32 index, Size end)
{
	if (likely(index % JB_OFFSET_STRIDE != 0))
		return entry;
	return (entry & JENTRY_TYPEMASK) | JENTRY_HAS_OFF | (JEntry) end;
}

static inline void
store_entry(OutBuffer *out, Size entries, uint32 index, JEntry entry, Size data)
{
	((JEntry *) (out->data + entries))[index] = positioned(entry, index, out->length - data);
}

/* Writes a header, leaves room for "nentries" and returns their offset. */
static inline Size
begin_container(OutBuffer *out, uint32 header, Size nentries)
{
	Size size = sizeof(uint32) + nentries * sizeof(JEntry);

	*(uint32 *) reserve_aligned(out, size) = header;
	out->length += size;
	return out->length - nentries * sizeof(JEntry);
}

/* Writes the header and the keys.  Returns the offset of the entries. */
static inline Size
begin_object(OutBuffer *out, const Field **fields, uint32 count, Size key_bytes)
{
	Size size = sizeof(uint32) + 2 * (Size) count * sizeof(JEntry);
	char *header = reserve_aligned(out, size + key_bytes + PADDED_NAME_SIZE);
	JEntry *entries = (JEntry *) (header + sizeof(uint32));
	char *keys = header + size;
	Size offset = out->length + sizeof(uint32);
	Size end = 0;

	out->length += size + key_bytes;
	*(uint32 *) header = JB_FOBJECT | count;
	for (uint32 i = 0; i < count; i++)
	{
		Size length = fields[i]->length;

		copy_name(keys + end, fields[i]->name, length);
		end += length;
		entries[i] = positioned(JENTRY_ISSTRING | (JEntry) length, i, end);
	}
	return offset;
}

/* The container's header and keys are written, from "entries" on. */
static pg_attribute_always_inline void
write_values(Writer *writer, const Content *content, const Field *const *fields, uint32 count,
			 Size entries)
{
	OutBuffer *out = &writer->out;
	const GraphObject *object = content->object;
	const Datum *values = object_values(object);
	const Slot *slots = object->shape->slots;
	Size data = entries + 2 * (Size) count * sizeof(JEntry);

	view_enter(&writer->view, content);
	for (uint32 i = 0; i < count; i++)
	{
		const Field *field = fields[i];
		Content inner;
		JEntry entry;

		if (field->kind == FIELD_VALUE && object->states[field->slot] == SLOT_IS_SET)
			entry = write_datum(writer, values[field->slot], &slots[field->slot].type);
		else
		{
			if (!view_joined_object(content, field, &inner))
				view_field(&writer->view, content, field, &inner);
			entry = write_content(writer, &inner);
		}
		store_entry(out, entries, count + i, entry, data);
	}
	view_leave(&writer->view);
}

static pg_noinline void
keep_stencil(const FieldSet *set, const char *head, Size size)
{
	int count = list_length(set->sorted);
	Stencil *stencil =
		MemoryContextAllocZero(GetMemoryChunkContext(set->sorted),
							   sizeof(Stencil) + count * sizeof(Field *) + size + STENCIL_STEP);

	for (int i = 0; i < count; i++)
		stencil->fields[i] = list_nth(set->sorted, i);
	stencil->count = count;
	stencil->size = size;
	stencil->head = memcpy(&stencil->fields[count], head, size);
	unconstify(FieldSet *, set)->stencil = stencil;
}

static pg_noinline void
write_any_object(Writer *writer, const Content *content)
{
	OutBuffer *out = &writer->out;
	const FieldSet *set = content->fields;
	int nfields = list_length(set->sorted);
	const Field *on_stack[FIELDS_ON_STACK];
	const Field **present =
		nfields <= FIELDS_ON_STACK ? on_stack : palloc(nfields * sizeof(Field *));
	bool complete = nfields > 0;
	Size key_bytes = 0;
	Size entries;
	uint32 count = 0;
	ListCell *cell;

	foreach(cell, set->sorted)
	{
		const Field *field = view_present(content, lfirst(cell));

		complete &= field == lfirst(cell);
		if (field == NULL)
			continue;
		present[count++] = field;
		key_bytes += field->length;
	}
	entries = begin_object(out, present, count, key_bytes);
	if (complete && set->stencil == NULL)
		keep_stencil(set, out->data + entries - sizeof(uint32),
					 out->length - entries + sizeof(uint32));
	write_values(writer, content, present, count, entries);
	if (present != on_stack)
		pfree(present);
}

static inline bool
fits_stencil(const Content *content, const Stencil *stencil)
{
	for (uint32 i = 0; i < stencil->count; i++)
		if (view_present(content, stencil->fields[i]) != stencil->fields[i])
			return false;
	return true;
}

static JEntry
write_object(Writer *writer, const Content *content)
{
	OutBuffer *out = &writer->out;
	const Stencil *stencil = content->fields->stencil;
	Size start = out->length;

	if (stencil != NULL && fits_stencil(content, stencil))
	{
		Size size = stencil->size;
		const char *from = stencil->head;
		char *head = reserve_aligned(out, size + STENCIL_STEP);
		Size entries = out->length + sizeof(uint32);

		out->length += size;
		for (Size copied = 0; copied < size; copied += STENCIL_STEP)
			memcpy(head + copied, from + copied, STENCIL_STEP);
		write_values(writer, content, stencil->fields, stencil->count, entries);
	}
	else
		write_any_object(writer, content);
	return entry_since(out, start, JENTRY_ISCONTAINER);
}

static JEntry
write_list(Writer *writer, const Content *list)
{
	OutBuffer *out = &writer->out;
	Size start = out->length;
	uint32 count = view_list_length(list);
	Size entries = begin_container(out, JB_FARRAY | count, count);
	Size data = out->length;
	uint32 index = 0;

	object_list_foreach(member, list->object)
	{
		Content content;

		if (view_member(&writer->view, list, member, &content))
			store_entry(out, entries, index++, write_content(writer, &content), data);
	}
	return entry_since(out, start, JENTRY_ISCONTAINER);
}

static pg_noinline JEntry
write_reference(Writer *writer, const DeferredLoad *deferred)
{
	JEntry entry;

	fallback_begin(&writer->fallback);
	entry = write_jsonb(&writer->out, deferred_reference(deferred, writer->quotes_big_numbers));
	fallback_end(&writer->fallback);
	return entry;
}

static pg_noinline JEntry
write_other(Writer *writer, const Content *content)
{
	switch (content->kind)
	{
		case CONTENT_LIST:
			return write_list(writer, content);
		case CONTENT_VALUE:
			return write_datum(writer, content->datum, content->type);
		case CONTENT_REFERENCE:
			return write_reference(writer, (DeferredLoad *) DatumGetPointer(content->datum));
		default:
			return JENTRY_ISNULL;
	}
}

static inline JEntry
write_content(Writer *writer, const Content *content)
{
	CHECK_FOR_INTERRUPTS();
	if (writer->view.depth >= VIEW_INLINE_DEPTH)
		check_stack_depth();
	return content->kind == CONTENT_OBJECT ? write_object(writer, content)
										   : write_other(writer, content);
}

static JEntry
write_result(Writer *writer, const Content *content)
{
	JEntry entry;

	buffer_watch(&writer->out, writer->view.depth == 0 ? content : NULL);
	entry = write_content(writer, content);
	buffer_watch(&writer->out, NULL);
	return entry;
}

static void
begin_array(Writer *writer, MemoryContext memory)
{
	buffer_init(&writer->out, memory, writer->charged, "jsonb", JENTRY_OFFLENMASK);
	writer->count = 0;
	writer->gap = 0;
}

/* Moves the data up by "size" bytes, which must keep its alignment. */
static void
widen_gap(Writer *writer, Size size)
{
	OutBuffer *out = &writer->out;
	char *data;

	buffer_reserve(out, size);
	data = out->data + VARHDRSZ + writer->gap;
	memmove(data + size, data, out->length - VARHDRSZ - writer->gap);
	out->length += size;
	writer->gap += size;
}

/* The number of elements is not known yet, so their entries are kept aside. */
static void
append_element(Writer *writer, const Content *content)
{
	JEntry entry = write_result(writer, content);

	if (writer->count == writer->capacity)
	{
		/* Nulls and booleans have no data, so their entries must be held to the limit here. */
		buffer_reserve(&writer->out, writer->count * sizeof(JEntry));
		writer->capacity = Max(writer->capacity * 2, 64);
		writer->entries =
			writer->entries
				? repalloc(writer->entries, writer->capacity * sizeof(JEntry))
				: MemoryContextAlloc(writer->view.memory, writer->capacity * sizeof(JEntry));
	}
	writer->entries[writer->count] =
		positioned(entry, writer->count, writer->out.length - VARHDRSZ - writer->gap);
	writer->count++;

	/* Room for the entries is made while there is little to move, on a guess from those so far. */
	if (writer->gap == 0 && writer->out.length > GUESSING_SIZE && writer->count > 1)
		widen_gap(writer, Min(writer->count * sizeof(JEntry) * GUESSED_GROWTH, GUESSING_SIZE));
}

/* The value begins wherever its header and entries do, which may be inside the buffer. */
static Datum
wrap_in_array(Writer *writer, uint32 header, const JEntry *entries, uint32 count)
{
	Size size = sizeof(header) + count * sizeof(JEntry);
	char *start;

	if (writer->gap < size)
		widen_gap(writer, size - writer->gap);
	start = writer->out.data + writer->gap - size;
	SET_VARSIZE(start, writer->out.length - (writer->gap - size));
	memcpy(VARDATA(start), &header, sizeof(header));
	if (count > 0)
		memcpy(VARDATA(start) + sizeof(header), entries, count * sizeof(JEntry));
	return PointerGetDatum(start);
}

static Datum
finish_array(Writer *writer)
{
	return wrap_in_array(writer, JB_FARRAY | writer->count, writer->entries, writer->count);
}

const ArrayFormat jsonb_array_format = {begin_array, append_element, finish_array};

Datum
emit_jsonb(Writer *writer, const Content *content, MemoryContext memory)
{
	JEntry entry;

	begin_array(writer, memory);
	entry = write_result(writer, content);
	if (JBE_ISCONTAINER(entry))
		return buffer_finish(&writer->out);
	entry |= JENTRY_HAS_OFF;
	return wrap_in_array(writer, JB_FSCALAR | JB_FARRAY | 1, &entry, 1);
}
