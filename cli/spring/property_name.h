#ifndef PGBATIS_CLI_PROPERTY_NAME_H
#define PGBATIS_CLI_PROPERTY_NAME_H

#include "util/vector.h"

/* The elements of a key: "a.b[c.d]" has "a", "b" and "[c.d". */
extern Vector property_name_split(const char *key);

/* Its letters in lower case and its digits: "mybatis-plus" and "mybatisPlus" are "mybatisplus". */
extern char *property_name_word(const char *text);

/* The elements as words, with dots.  Keys of one uniform name set the same property. */
extern char *property_name_uniform(const Vector *elements);

/* The key in a Map that the elements from "first" on stand for. */
extern char *property_name_map_key(const Vector *elements, int first);

#endif
