#ifndef PGBATIS_CLI_OUTCOME_H
#define PGBATIS_CLI_OUTCOME_H

#include "util/vector.h"

/* What a transaction has done, to be told once it has committed. */
typedef struct Outcome
{
	Vector lines;
	Vector api_warnings; /* that wait for the check, whose errors would repeat them */
	int mappers;
	bool has_options;
	int errors; /* in Spring Boot's files, which only a check refuses */
} Outcome;

#endif
