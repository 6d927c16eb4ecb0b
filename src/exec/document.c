/*
 * document.c
 *	  Joins a Selection to a Writer.
 */
#include "postgres.h"

#include "emit/emit.h"
#include "exec/document.h"
#include "exec/select.h"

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
	write_ready_results(&document->selection);
	return (NullableDatum){format->finish(&document->writer)};
}

static NullableDatum
write_one(Document *document, MemoryContext memory)
{
	Selection *selection = &document->selection;
	Content content;

	selection->single = true;
	selection_run(selection);
	view_result(&document->writer.view, selection_next(selection), selection->expansion, &content);
	if (content.kind == CONTENT_NULL)
		return (NullableDatum){.isnull = true};
	return (NullableDatum){emit_jsonb(&document->writer, &content, memory)};
}

NullableDatum
document_select(Call *call, Value *parameter, const DocumentOptions *options, MemoryContext memory)
{
	Document document;

	selection_init(&document.selection, call);
	document.selection.page = options->page;
	document.selection.expansion = expansion_from_paths(options->expand);
	writer_init(&document.writer, call->scratch, call->memory);
	selection_bind(&document.selection, parameter);

	if (options->kind == DOCUMENT_ONE)
		return write_one(&document, memory);
	return write_list(&document,
					  options->kind == DOCUMENT_LIST ? &jsonb_array_format : &json_array_format,
					  memory);
}
