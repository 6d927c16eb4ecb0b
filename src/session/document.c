/*
 * document.c
 *	  Joins a Selection to a Writer, unless the shared cache has the document.
 */
#include "postgres.h"

#include "compat.h"
#include "emit/emit.h"
#include "session/caching_executor.h"
#include "session/document.h"
#include "session/selection.h"

typedef struct Document
{
	Selection selection;
	Writer writer;
	const ArrayFormat *format;
} Document;

static void
write_ready_results(Selection *selection)
{
	Document *document = (Document *) selection;
	GraphObject *result;

	while ((result = selection_next(selection)) != NULL)
	{
		Content content;

		view_result(&document->writer.view, result, selection->expansion, &content);
		document->format->append(&document->writer, &content);
	}
}

static NullableDatum
write_list(Document *document, const ArrayFormat *format, MemoryContext memory)
{
	document->format = format;
	document->selection.take_early = write_ready_results;
	format->begin(&document->writer, memory);
	selection_run(&document->selection);
	snapshot_enter(&document->selection.call->snapshot);
	write_ready_results(&document->selection);
	snapshot_leave();
	return (NullableDatum){format->finish(&document->writer)};
}

static NullableDatum
write_one(Document *document, MemoryContext memory)
{
	Selection *selection = &document->selection;
	Content content;
	Datum result;

	selection->single = true;
	selection_run(selection);
	view_result(&document->writer.view, selection_next(selection), selection->expansion, &content);
	if (content.kind == CONTENT_NULL)
		return (NullableDatum){.isnull = true};
	snapshot_enter(&selection->call->snapshot);
	result = emit_jsonb(&document->writer, &content, memory);
	snapshot_leave();
	return (NullableDatum){result};
}

static NullableDatum
write_count(Document *document, MemoryContext memory)
{
	bytea *result = MemoryContextAlloc(memory, VARHDRSZ + sizeof(int64));
	int64 count;

	document->selection.counting = true;
	selection_run(&document->selection);
	count = selection_count(&document->selection);
	SET_VARSIZE(result, VARHDRSZ + sizeof(int64));
	memcpy(VARDATA(result), &count, sizeof(int64));
	return (NullableDatum){PointerGetDatum(result)};
}

static NullableDatum
write_document(Document *document, DocumentKind kind, MemoryContext memory)
{
	Call *call = document->selection.call;

	if (kind == DOCUMENT_COUNT)
		return write_count(document, memory);
	writer_init(&document->writer, call->scratch, call->memory);
	document->writer.quotes_big_numbers = call->statement->big_numbers_as_strings;
	if (kind == DOCUMENT_ONE)
		return write_one(document, memory);
	return write_list(document, kind == DOCUMENT_LIST ? &jsonb_array_format : &json_array_format,
					  memory);
}

NullableDatum
document_select(Call *call, Value *parameter, const DocumentOptions *options, MemoryContext memory)
{
	Document document;
	CachingExecutor caching;
	NullableDatum result;

	selection_init(&document.selection, call);
	document.selection.page = options->page;
	document.selection.expansion = expansion_from_paths(options->expand);
	caching_begin(&caching, call);
	selection_bind(&document.selection, parameter);
	if (caching_find(&caching, &document.selection.bound, options, memory, &result))
		return result;

	result = write_document(&document, options->kind, memory);
	caching_store(&caching, result);
	return result;
}

int64
document_count(Call *call, Value *parameter)
{
	DocumentOptions options = {DOCUMENT_COUNT, {0, 0}};
	Datum result = document_select(call, parameter, &options, call->scratch).value;
	int64 count;

	memcpy(&count, VARDATA(DatumGetPointer(result)), sizeof(int64));
	return count;
}
