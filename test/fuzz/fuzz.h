/*
 * fuzz.h
 *	  What the fuzz driver and its targets share.
 */
#ifndef PGBATIS_FUZZ_H
#define PGBATIS_FUZZ_H

#define FUZZ_FIELDS 3

typedef struct FuzzInput
{
	const char *bytes;
	int length;
	const char *fields[FUZZ_FIELDS]; /* its parts between tabs; those that are missing are empty */
} FuzzInput;

typedef struct FuzzTarget
{
	const char *name;
	void (*run)(const void *input);
	bool binary; /* else its input is valid text, and has fields */
} FuzzTarget;

/* Ends with one that has no name. */
extern const FuzzTarget fuzz_targets[];

/* Runs a step and rolls it back.  Returns false if it was refused; XX000 is a finding. */
extern bool fuzz_attempt(void (*step)(const void *arg), const void *arg);

/* Ends the process in the way that makes libFuzzer save the input. */
extern void fuzz_report(const char *finding) __attribute__((noreturn));

#endif
