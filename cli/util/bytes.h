#ifndef PGBATIS_CLI_BYTES_H
#define PGBATIS_CLI_BYTES_H

#define MEGABYTE (1024 * 1024)

/* The limit for a mapper, a config or JSON. */
#define MAX_INPUT_BYTES (512 * MEGABYTE)

/* A zero byte follows the data, which may have others. */
typedef struct Bytes
{
	const char *data;
	int length;
} Bytes;

/* For NULL, "data" is NULL. */
extern Bytes bytes_of(const char *string);
extern bool bytes_equal(Bytes a, Bytes b);

/* Reads the file, but little more than "limit" bytes of it.  Returns false with errno set. */
extern bool bytes_try_read(const char *path, int limit, Bytes *bytes);

/* Reads all of the file, or for NULL of standard input, or dies. */
extern Bytes bytes_read(const char *path);

extern void bytes_free(Bytes bytes);

#endif
