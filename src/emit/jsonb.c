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
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"

#include "emit/emit.h"

#define FIELDS_ON_STACK 32
#define MAX_INTEGER_GROUPS 5 /* of four digits, in an int64 */

static inline JEntry write_content(Writer *writer, const Content *content);

/* Pads, and returns where at least "needed" bytes can be written. */
static inline char *
reserve_aligned(OutBuffer *out, Size needed)
{
	memset(buffer_reserve(out, needed + sizeof(int32)), 0, sizeof(int32));
	out->length = INTALIGN(out->length);
	return out->data + out->length;
}

static inline JEntry
entry_since(const OutBuffer *out, Size start, JEntry type)
{
	return type | (JEntry) (out->length - start);
}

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

static inline JEntry
write_string(OutBuffer *out, const char *bytes, Size length)
{
	buffer_append(out, bytes, length);
	return JENTRY_ISSTRING | (JEntry) length;
}

/* Returns the size.  "numeric" is aligned. */
static inline Size
make_numeric(char *numeric, int64 value)
{
	uint16 *words = (uint16 *) (numeric + VARHDRSZ);
	uint64 magnitude = value < 0 ? -(uint64) value : (uint64) value;
	int weight = 0;
	int ngroups;

	if (magnitude < NUMERIC_BASE)
	{
		words[1] = (uint16) magnitude;
		ngroups = magnitude != 0;
	}
	else if (magnitude < (uint64) NUMERIC_BASE * NUMERIC_BASE)
	{
		words[1] = (uint16) ((uint32) magnitude / NUMERIC_BASE);
		words[2] = (uint16) ((uint32) magnitude % NUMERIC_BASE);
		weight = 1;
		ngroups = 1 + (words[2] != 0);
	}
	else
	{
		for (uint64 rest = magnitude; rest >= NUMERIC_BASE; rest /= NUMERIC_BASE)
			weight++;
		for (int i = weight; i >= 0; i--, magnitude /= NUMERIC_BASE)
			words[1 + i] = (uint16) (magnitude % NUMERIC_BASE);
		for (ngroups = weight + 1; words[ngroups] == 0;)
			ngroups--;
	}
	words[0] = NUMERIC_KIND_SHORT | (value < 0 ? NUMERIC_SHORT_NEGATIVE : 0) | weight;
	SET_VARSIZE(numeric, VARHDRSZ + sizeof(uint16) * (1 + ngroups));
	return VARHDRSZ + sizeof(uint16) * (1 + ngroups);
}

static inline JEntry
write_integer(OutBuffer *out, int64 value)
{
	char *end =
		buffer_reserve(out, sizeof(int32) + VARHDRSZ + sizeof(uint16) * (1 + MAX_INTEGER_GROUPS));
	Size start = out->length;
	Size padding = INTALIGN(start) - start;
	Size length;

	memset(end, 0, sizeof(int32));
	length = padding + make_numeric(end + padding, value);
	out->length = start + length;
	return JENTRY_ISNUMERIC | (JEntry) length;
}

/* A column's numeric may have a one-byte header; jsonb's has four. */
static inline JEntry
write_numeric(OutBuffer *out, const void *value)
{
	Size start = out->length;
	Size length = VARSIZE_ANY_EXHDR(value);
	char *numeric = reserve_aligned(out, VARHDRSZ + length);

	SET_VARSIZE(numeric, VARHDRSZ + length);
	copy_short(numeric + VARHDRSZ, VARDATA_ANY(value), length);
	out->length += VARHDRSZ + length;
	return entry_since(out, start, JENTRY_ISNUMERIC);
}

/* A container is copied as it is.  A scalar is taken out of the array that wraps it. */
static JEntry
write_jsonb(OutBuffer *out, const void *jsonb)
{
	const char *container = VARDATA_ANY(jsonb);
	Size size = VARSIZE_ANY_EXHDR(jsonb);
	Size start = out->length;
	uint32 words[2] = {0};

	memcpy(words, container, Min(size, sizeof(words)));
	if (!(words[0] & JB_FSCALAR))
	{
		memcpy(reserve_aligned(out, size), container, size);
		out->length += size;
		return entry_since(out, start, JENTRY_ISCONTAINER);
	}
	if (JBE_ISNUMERIC(words[1]))
		reserve_aligned(out, 0);
	buffer_append(out, container + sizeof(words), size - sizeof(words));
	return entry_since(out, start, words[1] & JENTRY_TYPEMASK);
}

static pg_noinline JEntry
write_converted(Writer *writer, Datum datum, const DatumType *type)
{
	JEntry entry;

	fallback_begin(&writer->fallback);
	datum = fallback_convert(&writer->fallback, F_TO_JSONB, datum, type->oid);
	entry = write_jsonb(&writer->out, DatumGetPointer(datum));
	fallback_end(&writer->fallback);
	return entry;
}

static pg_attribute_always_inline JEntry
write_datum(Writer *writer, Datum datum, const DatumType *type)
{
	OutBuffer *out = &writer->out;
	const void *pointer = DatumGetPointer(datum);
	Size start = out->length;

	switch (type->format)
	{
		case FORMAT_INT2:
		case FORMAT_INT4:
		case FORMAT_INT8:
			return write_integer(out, scalar_integer(datum, type->format));
		case FORMAT_BOOL:
			return DatumGetBool(datum) ? JENTRY_ISBOOL_TRUE : JENTRY_ISBOOL_FALSE;
		case FORMAT_NUMERIC:
			if ((numeric_header(datum) & NUMERIC_KIND_MASK) == NUMERIC_KIND_SPECIAL)
				break;
			return write_numeric(out, pointer);
		case FORMAT_TEXT:
			return write_string(out, VARDATA_ANY(pointer), VARSIZE_ANY_EXHDR(pointer));
		case FORMAT_UUID:
			out->length += scalar_uuid(datum, buffer_reserve(out, SCALAR_TEXT_SIZE));
			return entry_since(out, start, JENTRY_ISSTRING);
		case FORMAT_DATETIME:
			out->length +=
				scalar_datetime(datum, type->base, buffer_reserve(out, SCALAR_TEXT_SIZE));
			return entry_since(out, start, JENTRY_ISSTRING);
		case FORMAT_JSONB:
			return write_jsonb(out, pointer);
		case FORMAT_JSON:
		case FORMAT_OTHER:
			break;
	}
	return write_converted(writer, datum, type);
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

static pg_attribute_always_inline JEntry
write_fields(Writer *writer, const Content *content, const Field **present)
{
	OutBuffer *out = &writer->out;
	const GraphObject *object = content->object;
	const Datum *values = object_values(object);
	const Slot *slots = object->shape->slots;
	Size start = out->length;
	Size key_bytes = 0;
	Size entries;
	Size data;
	uint32 count = 0;
	ListCell *cell;

	foreach(cell, content->fields->sorted)
	{
		const Field *field = view_present(content, lfirst(cell));

		if (field == NULL)
			continue;
		present[count++] = field;
		key_bytes += field->length;
	}
	entries = begin_object(out, present, count, key_bytes);
	data = out->length - key_bytes;

	view_enter(&writer->view, content);
	for (uint32 i = 0; i < count; i++)
	{
		const Field *field = present[i];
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
	return entry_since(out, start, JENTRY_ISCONTAINER);
}

static JEntry
write_object(Writer *writer, const Content *content)
{
	int nfields = list_length(content->fields->sorted);
	const Field *on_stack[FIELDS_ON_STACK];
	const Field **present =
		nfields <= FIELDS_ON_STACK ? on_stack : palloc(nfields * sizeof(Field *));
	JEntry entry = write_fields(writer, content, present);

	if (present != on_stack)
		pfree(present);
	return entry;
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
write_reference(Writer *writer, const Request *request)
{
	JEntry entry;

	fallback_begin(&writer->fallback);
	entry = write_jsonb(&writer->out, request_reference(request));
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
			return write_reference(writer, (Request *) DatumGetPointer(content->datum));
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
		positioned(entry, writer->count, writer->out.length - VARHDRSZ);
	writer->count++;
}

/* Moves the data up to make room for a header and entries.  That keeps its alignment. */
static Datum
wrap_in_array(OutBuffer *out, uint32 header, const JEntry *entries, uint32 count)
{
	Size size = sizeof(header) + count * sizeof(JEntry);
	char *start;

	buffer_reserve(out, size);
	start = out->data + VARHDRSZ;
	memmove(start + size, start, out->length - VARHDRSZ);
	memcpy(start, &header, sizeof(header));
	if (count > 0)
		memcpy(start + sizeof(header), entries, count * sizeof(JEntry));
	out->length += size;
	return buffer_finish(out);
}

static Datum
finish_array(Writer *writer)
{
	return wrap_in_array(&writer->out, JB_FARRAY | writer->count, writer->entries, writer->count);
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
	return wrap_in_array(&writer->out, JB_FSCALAR | JB_FARRAY | 1, &entry, 1);
}
