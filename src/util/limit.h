/*
 * limit.h
 *	  The limits on one call.  Each refusal has an SQLSTATE of class 54 and names its limit.
 */
#ifndef PGBATIS_LIMIT_H
#define PGBATIS_LIMIT_H

/* A mapper file, and a statement after its includes are expanded. */
#define MAX_MAPPER_BYTES (16 * 1024 * 1024)

/* The memory for compiling one statement, with the result maps and nested selects it reaches. */
#define MAX_COMPILED_BYTES (256 * 1024 * 1024)

/* These raise an error past MAX_MAPPER_BYTES and MAX_COMPILED_BYTES. */
extern void limit_check_expansion(int64 bytes);
extern void limit_check_compiled(int64 bytes);

/* The bytes of pgbatis.max_memory that "memory" with its children leaves free; perhaps none. */
extern Size limit_memory_left(MemoryContext memory);

/* Raises an error if "memory" with its children and "extra" bytes exceeds pgbatis.max_memory. */
extern void limit_check_memory(MemoryContext memory, Size extra);

/*
 * Lets "advise" add the detail and hint, with errdetail and errhint, when "memory" or a child of it
 * passes that limit.  It holds until "lifetime", in which "arg" must be, is reset.
 */
extern void limit_set_advice(MemoryContext memory, MemoryContext lifetime,
							 void (*advise)(void *arg), void *arg);

/* Raises an error if "depth" exceeds pgbatis.max_depth; "what" is the thing that is too deep. */
extern void limit_check_depth(int depth, const char *what);

#endif
