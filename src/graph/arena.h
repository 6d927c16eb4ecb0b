/*
 * arena.h
 *	  A bump allocator that can go back to a mark.
 *
 * Blocks come from a memory context, which frees them in the end and on which pgbatis.max_memory
 * is measured.  Blocks that a release gives back are used again, so a result that streams touches
 * the same pages over and over.
 */
#ifndef PGBATIS_ARENA_H
#define PGBATIS_ARENA_H

typedef struct ArenaBlock ArenaBlock;

typedef struct Arena
{
	char *next;
	char *end;
	ArenaBlock *block;
	ArenaBlock *spare;
	Size size; /* of the blocks in use */
	MemoryContext memory;
} Arena;

typedef struct ArenaMark
{
	ArenaBlock *block;
	char *next;
} ArenaMark;

extern void arena_init(Arena *arena, MemoryContext memory);
extern void arena_grow(Arena *arena, Size needed);
extern void arena_release_blocks(Arena *arena, ArenaMark mark);

static inline void *
arena_take_unaligned(Arena *arena, Size size)
{
	char *start;

	if (unlikely(size > (Size) (arena->end - arena->next)))
		arena_grow(arena, size);
	start = arena->next;
	arena->next += size;
	return start;
}

/* Blocks end on an aligned address, so aligning never passes the end. */
static inline void *
arena_take(Arena *arena, Size size)
{
	arena->next = (char *) MAXALIGN(arena->next);
	return arena_take_unaligned(arena, size);
}

static inline ArenaMark
arena_mark(const Arena *arena)
{
	return (ArenaMark){arena->block, arena->next};
}

/* Gives back all that was taken since the mark. */
static inline void
arena_release(Arena *arena, ArenaMark mark)
{
	if (unlikely(mark.block != arena->block))
		arena_release_blocks(arena, mark);
	arena->next = mark.next;
}

#endif
