/*
 * bytes.c
 *	  Reads files into memory.
 */
#include "postgres_fe.h"

#include "lib/stringinfo.h"

#include "util/bytes.h"
#include "util/message.h"

Bytes
bytes_of(const char *string)
{
	return (Bytes){string, string ? (int) strlen(string) : 0};
}

bool
bytes_equal(Bytes a, Bytes b)
{
	return a.length == b.length && memcmp(a.data, b.data, a.length) == 0;
}

static bool
read_stream(FILE *stream, int limit, Bytes *bytes)
{
	StringInfoData content;
	char block[8192];
	size_t length;

	initStringInfo(&content);
	while (content.len <= limit && (length = fread(block, 1, sizeof(block), stream)) > 0)
		appendBinaryStringInfo(&content, block, (int) length);
	*bytes = (Bytes){content.data, content.len};
	return !ferror(stream);
}

bool
bytes_try_read(const char *path, int limit, Bytes *bytes)
{
	FILE *file = fopen(path, "rb");
	bool done;
	int error;

	if (file == NULL)
		return false;
	done = read_stream(file, limit, bytes);
	error = errno;
	fclose(file);
	errno = error;
	return done;
}

Bytes
bytes_read(const char *path)
{
	const char *name = path ? psprintf("\"%s\"", path) : "standard input";
	Bytes bytes;

	if (!(path ? bytes_try_read(path, MAX_INPUT_BYTES, &bytes)
			   : read_stream(stdin, MAX_INPUT_BYTES, &bytes)))
		die("cannot read %s: %m", name);
	if (bytes.length > MAX_INPUT_BYTES)
		die("%s is larger than the limit of %d MB", name, MAX_INPUT_BYTES / MEGABYTE);
	return bytes;
}

void
bytes_free(Bytes bytes)
{
	pg_free(unconstify(char *, bytes.data));
}
