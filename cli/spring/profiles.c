/*
 * profiles.c
 *	  Decides which profiles are active, and which documents count under them.
 */
#include "postgres_fe.h"

#include "spring/profiles.h"
#include "spring/property_name.h"
#include "util/path.h"
#include "util/text.h"

#define OPERATORS "!&|,() \t\n"
#define MAX_CONDITION_BYTES 1000
#define MAX_ACTIVE_PROFILES 100

/* The second is Spring Boot's before 2.4.  We take a cloud platform for one more profile. */
static const char *const condition_keys[] = {"spring.config.activate.onprofile", "spring.profiles",
											 "spring.config.activate.oncloudplatform"};

typedef struct Evaluation
{
	const char *at;
	const Vector *active;
} Evaluation;

const char *
profiles_of_file(const SpringFile *file)
{
	const char *rest = text_after(path_last_part(file->path), "application-");

	return rest ? pnstrdup(rest, strrchr(rest, '.') - rest) : NULL;
}

static Vector
list_items(const Document *document, const char *name)
{
	Vector properties = document_list(document, name);
	Vector items = {0};
	const Property *property;

	foreach(property, &properties)
		text_add_list(&items, property->value);
	return items;
}

void
profiles_read_conditions(SpringFile *file)
{
	Document *document;

	foreach(document, &file->documents)
		for (int i = 0; i < lengthof(condition_keys); i++)
		{
			Vector items = list_items(document, condition_keys[i]);
			const char *condition = vector_join(&items, ",");

			if (strlen(condition) > MAX_CONDITION_BYTES)
				spring_file_refuse(
					file, ((Property *) document_list(document, condition_keys[i]).items[0])->line,
					psprintf("the profiles are longer than the limit of %d bytes",
							 MAX_CONDITION_BYTES));
			else if (items.count > 0)
				vector_add(&document->conditions, condition);
		}
}

Vector
profiles_named_by(const Document *document)
{
	Vector words = text_split(vector_join(&document->conditions, ","), OPERATORS);
	Vector names = {0};
	const char *word;

	if (profiles_of_file(document->file) != NULL)
		vector_add(&names, profiles_of_file(document->file));
	foreach(word, &words)
		vector_add_new_string(&names, word);
	return names;
}

static bool
is_unconditional(const Document *document)
{
	return document->conditions.count == 0 && profiles_of_file(document->file) == NULL;
}

/* A group's members come right after it. */
static void
activate(Vector *active, const Vector *documents, const char *profile)
{
	Vector elements = property_name_split(profile);
	const char *key = psprintf("spring.profiles.group.%s", property_name_uniform(&elements));
	Vector members = {0};
	const Document *document;

	if (vector_find_string(active, profile) >= 0 || active->count == MAX_ACTIVE_PROFILES)
		return;
	vector_add(active, profile);
	foreach(document, documents)
		if (is_unconditional(document) && document_list(document, key).count > 0)
			members = list_items(document, key);
	foreach(profile, &members)
		activate(active, documents, profile);
}

Vector
profiles_activate(const Vector *documents, const Vector *chosen)
{
	Vector defaults = {0};
	Vector active = {0};
	const Document *document;
	const char *profile;

	vector_add(&defaults, "default");
	foreach(document, documents)
		if (is_unconditional(document))
		{
			Vector included = list_items(document, "spring.profiles.include");

			foreach(profile, &included)
				activate(&active, documents, profile);
			if (document_list(document, "spring.profiles.default").count > 0)
				defaults = list_items(document, "spring.profiles.default");
		}
	if (active.count == 0 && chosen->count == 0)
		chosen = &defaults;
	foreach(profile, chosen)
		activate(&active, documents, profile);
	return active;
}

static bool
take_operator(Evaluation *evaluation, const char *operators)
{
	evaluation->at += strspn(evaluation->at, " \t\n");
	if (*evaluation->at == '\0' || strchr(operators, *evaluation->at) == NULL)
		return false;
	evaluation->at++;
	return true;
}

static bool evaluate_any(Evaluation *evaluation);

/* The limit on a condition's length bounds this recursion. */
static bool
evaluate_operand(Evaluation *evaluation)
{
	const char *name;
	bool holds;

	if (take_operator(evaluation, "!"))
		return !evaluate_operand(evaluation);
	if (take_operator(evaluation, "("))
	{
		holds = evaluate_any(evaluation);
		take_operator(evaluation, ")");
		return holds;
	}
	name = pnstrdup(evaluation->at, strcspn(evaluation->at, OPERATORS));
	evaluation->at += strlen(name);
	return vector_find_string(evaluation->active, name) >= 0;
}

static bool
evaluate_any(Evaluation *evaluation)
{
	bool any = false;

	do
	{
		bool all = evaluate_operand(evaluation);

		while (take_operator(evaluation, "&"))
			all &= evaluate_operand(evaluation);
		any |= all;
	} while (take_operator(evaluation, "|,"));
	return any;
}

bool
profiles_accept(const Vector *active, const Document *document)
{
	const char *of_file = profiles_of_file(document->file);
	const char *condition;

	foreach(condition, &document->conditions)
		if (!evaluate_any(&(Evaluation){condition, active}))
			return false;
	return of_file == NULL || vector_find_string(active, of_file) >= 0;
}
