/*
 * json.c
 *	  Writes a result as JSON text, without white space and with keys in the order of the mappings.
 */
#include "postgres.h"

#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/fmgroids.h"
#include "utils/memutils.h"

#include "emit/emit.h"

#define EVERY_BYTE(byte) (UINT64CONST(0x0101010101010101) * (byte))
#define LITERAL(text) (text), sizeof(text) - 1

static void write_content(Writer *writer, const Content *content);

static inline bool
needs_escape(unsigned char c)
{
	return c < ' ' || c == '"' || c == '\\';
}

/* The same for eight bytes: a subtraction borrows into the top bit of a byte that is too small. */
static inline bool
word_needs_escape(const char *bytes)
{
	uint64 word;

	memcpy(&word, bytes, sizeof(word));
	return (((word - EVERY_BYTE(' ')) | ((word ^ EVERY_BYTE('"')) - EVERY_BYTE(1)) |
			 ((word ^ EVERY_BYTE('\\')) - EVERY_BYTE(1))) &
			~word & EVERY_BYTE(0x80)) != 0;
}

/* How many bytes at the start need no escape. */
static inline Size
plain_length(const char *bytes, Size length)
{
	Size plain = 0;

	while (plain + sizeof(uint64) <= length && !word_needs_escape(bytes + plain))
		plain += sizeof(uint64);
	if (length - plain < sizeof(uint64) && plain > 0 &&
		!word_needs_escape(bytes + length - sizeof(uint64)))
		return length;
	while (plain < length && !needs_escape(bytes[plain]))
		plain++;
	return plain;
}

static void
write_escape(OutBuffer *out, char c)
{
	static const char special[] = "\"\\\b\f\n\r\t";
	static const char letters[] = "\"\\bfnrt";
	const char *found = strchr(special, c);
	char *at = buffer_reserve(out, sizeof("\\u0000"));

	if (found != NULL)
	{
		at[0] = '\\';
		at[1] = letters[found - special];
		out->length += 2;
	}
	else
		out->length += sprintf(at, "\\u%04x", c);
}

static pg_noinline void
write_escaped_string(OutBuffer *out, const char *bytes, Size length)
{
	buffer_append_char(out, '"');
	for (;;)
	{
		Size plain = plain_length(bytes, length);

		buffer_append(out, bytes, plain);
		if (plain == length)
			break;
		write_escape(out, bytes[plain]);
		bytes += plain + 1;
		length -= plain + 1;
	}
	buffer_append_char(out, '"');
}

static inline void
close_quotes(OutBuffer *out, Size length)
{
	char *start = out->data + out->length;

	start[0] = start[length + 1] = '"';
	out->length += length + 2;
}

static pg_attribute_always_inline void
write_string(OutBuffer *out, const char *bytes, Size length)
{
	if (plain_length(bytes, length) < length)
	{
		write_escaped_string(out, bytes, length);
		return;
	}
	copy_short(buffer_reserve(out, length + 2) + 1, bytes, length);
	close_quotes(out, length);
}

static inline void
write_integer(OutBuffer *out, int64 value)
{
	char *at = buffer_reserve(out, MAXINT8LEN + 1);

	if (value < 0 || value >= (int64) NUMERIC_BASE * NUMERIC_BASE)
		out->length += pg_lltoa(value, at);
	else if (value < NUMERIC_BASE)
		out->length += scalar_first_group(at, (uint32) value) - at;
	else
		out->length += scalar_group(scalar_first_group(at, (uint32) value / NUMERIC_BASE),
									(uint32) value % NUMERIC_BASE) -
					   at;
}

static void
write_text(OutBuffer *out, const void *text)
{
	buffer_append(out, VARDATA_ANY(text), VARSIZE_ANY_EXHDR(text));
}

static pg_noinline void
write_converted(Writer *writer, Datum datum, Oid type)
{
	fallback_begin(&writer->fallback);
	write_text(&writer->out, DatumGetPointer(writer_convert(writer, F_TO_JSON, datum, type)));
	fallback_end(&writer->fallback);
}

static pg_noinline void
write_quoted_number(OutBuffer *out, Datum datum, DatumFormat format)
{
	char *at = buffer_reserve(out, scalar_big_number_size(datum, format) + 2);

	close_quotes(out, scalar_big_number(datum, format, at + 1));
}

static pg_attribute_always_inline void
write_datum(Writer *writer, Datum datum, const DatumType *type)
{
	OutBuffer *out = &writer->out;
	const void *pointer = DatumGetPointer(datum);

	switch (type->format)
	{
		case FORMAT_INT2:
		case FORMAT_INT4:
			write_integer(out, scalar_integer(datum, type->format));
			return;
		case FORMAT_INT8:
			if (unlikely(writer->quotes_big_numbers))
				write_quoted_number(out, datum, FORMAT_INT8);
			else
				write_integer(out, DatumGetInt64(datum));
			return;
		case FORMAT_BOOL:
			if (DatumGetBool(datum))
				buffer_append(out, LITERAL("true"));
			else
				buffer_append(out, LITERAL("false"));
			return;
		case FORMAT_NUMERIC:
			if ((numeric_header(datum) & NUMERIC_KIND_MASK) == NUMERIC_KIND_SPECIAL)
				break;
			if (unlikely(writer->quotes_big_numbers))
				write_quoted_number(out, datum, FORMAT_NUMERIC);
			else
				out->length +=
					scalar_numeric(datum, buffer_reserve(out, scalar_numeric_size(datum)));
			return;
		case FORMAT_TEXT:
			write_string(out, VARDATA_ANY(pointer), VARSIZE_ANY_EXHDR(pointer));
			return;
		case FORMAT_UUID:
			close_quotes(out, scalar_uuid(datum, buffer_reserve(out, SCALAR_TEXT_SIZE + 2) + 1));
			return;
		case FORMAT_DATETIME:
			close_quotes(out, scalar_datetime(datum, type->base,
											  buffer_reserve(out, SCALAR_TEXT_SIZE + 2) + 1));
			return;
		case FORMAT_JSON:
			write_text(out, pointer);
			return;
		case FORMAT_JSONB:
		case FORMAT_OTHER:
			break;
	}
	write_converted(writer, datum, type->oid);
}

static void
write_object(Writer *writer, const Content *content)
{
	OutBuffer *out = &writer->out;
	const GraphObject *object = content->object;
	char separator = '{';
	ListCell *cell;

	view_enter(&writer->view, content);
	foreach(cell, content->fields->fields)
	{
		const Field *field = view_present(content, lfirst(cell));
		Content inner;
		char *key;

		if (field == NULL)
			continue;
		key = buffer_reserve(out, 1 + field->json_length + PADDED_NAME_SIZE);
		*key = separator;
		copy_name(key + 1, field->json, field->json_length);
		out->length += 1 + field->json_length;
		separator = ',';

		if (field->kind == FIELD_VALUE && object->states[field->slot] == SLOT_IS_SET)
			write_datum(writer, object_values(object)[field->slot],
						&object->shape->slots[field->slot].type);
		else
		{
			if (!view_joined_object(content, field, &inner))
				view_field(&writer->view, content, field, &inner);
			write_content(writer, &inner);
		}
	}
	view_leave(&writer->view);
	if (separator == '{')
		buffer_append_char(out, '{');
	buffer_append_char(out, '}');
}

static void
write_list(Writer *writer, const Content *list)
{
	bool first = true;

	buffer_append_char(&writer->out, '[');
	object_list_foreach(member, list->object)
	{
		Content content;

		if (!view_member(&writer->view, list, member, &content))
			continue;
		if (!first)
			buffer_append_char(&writer->out, ',');
		first = false;
		write_content(writer, &content);
	}
	buffer_append_char(&writer->out, ']');
}

static pg_noinline void
write_reference(Writer *writer, const DeferredLoad *deferred)
{
	const char *text;

	fallback_begin(&writer->fallback);
	text = JsonbToCString(NULL, &deferred_reference(deferred, writer->quotes_big_numbers)->root, 0);
	buffer_append(&writer->out, text, strlen(text));
	fallback_end(&writer->fallback);
}

static void
write_content(Writer *writer, const Content *content)
{
	CHECK_FOR_INTERRUPTS();
	if (writer->view.depth >= VIEW_INLINE_DEPTH)
		check_stack_depth();
	switch (content->kind)
	{
		case CONTENT_OBJECT:
			write_object(writer, content);
			break;
		case CONTENT_LIST:
			write_list(writer, content);
			break;
		case CONTENT_VALUE:
			write_datum(writer, content->datum, content->type);
			break;
		case CONTENT_REFERENCE:
			write_reference(writer, (DeferredLoad *) DatumGetPointer(content->datum));
			break;
		case CONTENT_NULL:
			buffer_append(&writer->out, LITERAL("null"));
			break;
	}
}

static void
write_result(Writer *writer, const Content *content)
{
	buffer_watch(&writer->out, writer->view.depth == 0 ? content : NULL);
	write_content(writer, content);
	buffer_watch(&writer->out, NULL);
}

static void
begin_value(Writer *writer, MemoryContext memory)
{
	buffer_init(&writer->out, memory, writer->charged, "json", MaxAllocSize);
}

static void
begin_array(Writer *writer, MemoryContext memory)
{
	begin_value(writer, memory);
	buffer_append_char(&writer->out, '[');
	writer->count = 0;
}

static void
append_element(Writer *writer, const Content *content)
{
	if (writer->count++ > 0)
		buffer_append_char(&writer->out, ',');
	write_result(writer, content);
}

static Datum
finish_array(Writer *writer)
{
	buffer_append_char(&writer->out, ']');
	return buffer_finish(&writer->out);
}

const ArrayFormat json_array_format = {begin_array, append_element, finish_array};

Datum
emit_json(Writer *writer, const Content *content, MemoryContext memory)
{
	begin_value(writer, memory);
	write_result(writer, content);
	return buffer_finish(&writer->out);
}
