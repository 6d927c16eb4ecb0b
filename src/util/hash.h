/*
 * hash.h
 *	  An inline hash that takes a word at a time, for keys that are made of several values.
 */
#ifndef PGBATIS_HASH_H
#define PGBATIS_HASH_H

#define HASH_MULTIPLIER UINT64CONST(0x9E3779B97F4A7C15) /* 2^64 divided by the golden ratio */

static inline uint64
hash_add_word(uint64 hash, uint64 word)
{
	hash = (hash ^ word) * HASH_MULTIPLIER;
	return hash ^ (hash >> 32);
}

static inline uint64
hash_add_bytes(uint64 hash, const void *data, Size length)
{
	const unsigned char *bytes = data;
	uint64 word;

	for (; length >= sizeof(word); bytes += sizeof(word), length -= sizeof(word))
	{
		memcpy(&word, bytes, sizeof(word));
		hash = hash_add_word(hash, word);
	}
	for (word = 1; length > 0; length--)
		word = word << 8 | *bytes++;
	return hash_add_word(hash, word);
}

static inline uint32
hash_finish(uint64 hash)
{
	return (uint32) ((hash * HASH_MULTIPLIER) >> 32);
}

#endif
