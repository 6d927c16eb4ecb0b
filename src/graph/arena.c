/*
 * arena.c
 *	  The blocks of an arena.
 */
#include "postgres.h"

#include "graph/arena.h"
#include "util/limit.h"

#define FIRST_BLOCK_SIZE 2048
#define LARGEST_BLOCK_SIZE (256 * 1024)
#define BLOCK_HEADER_SIZE MAXALIGN(sizeof(ArenaBlock))

struct ArenaBlock
{
	ArenaBlock *previous;
	Size size; /* with this header */
};

static void
use_block(Arena *arena, ArenaBlock *block)
{
	block->previous = arena->block;
	arena->block = block;
	arena->size += block->size;
	arena->next = (char *) block + BLOCK_HEADER_SIZE;
	arena->end = (char *) block + block->size;
}

void
arena_init(Arena *arena, MemoryContext memory)
{
	ArenaBlock *block = MemoryContextAlloc(memory, FIRST_BLOCK_SIZE);

	*arena = (Arena){.memory = memory};
	block->size = FIRST_BLOCK_SIZE;
	use_block(arena, block);
}

void
arena_grow(Arena *arena, Size needed)
{
	Size least = MAXALIGN(needed) + BLOCK_HEADER_SIZE;
	Size size = Max(least, Min(arena->size, LARGEST_BLOCK_SIZE));
	ArenaBlock *block;

	while ((block = arena->spare) != NULL)
	{
		arena->spare = block->previous;
		if (block->size >= least)
		{
			use_block(arena, block);
			return;
		}
		pfree(block);
	}

	limit_check_memory(arena->memory, size);
	block = MemoryContextAllocHuge(arena->memory, size);
	block->size = size;
	use_block(arena, block);
}

void
arena_release_blocks(Arena *arena, ArenaMark mark)
{
	while (arena->block != mark.block)
	{
		ArenaBlock *block = arena->block;

		arena->block = block->previous;
		arena->size -= block->size;
		block->previous = arena->spare;
		arena->spare = block;
	}
	arena->end = (char *) mark.block + mark.block->size;
}
