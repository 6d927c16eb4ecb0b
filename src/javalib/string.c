/*
 * string.c
 *	  The methods of java.lang.String.  Lengths and indexes count UTF-16 code units.
 */
#include "postgres.h"

#include "miscadmin.h"

#include "javalib/builtin.h"
#include "javalib/unicode.h"
#include "javaregex/matcher.h"

/* Variants of string_trim. */
#define TRIM_LEADING 1
#define TRIM_TRAILING 2
#define TRIM_BOTH (TRIM_LEADING | TRIM_TRAILING)
#define TRIM_UNICODE 4

static Value *
string_length(const BuiltinCall *call)
{
	const Value *string = call->args[0];

	if (string->kind == VALUE_CHAR)
		return value_integer(1);
	for (int i = 0; i < string->string.length; i++)
		if (IS_HIGHBIT_SET(string->string.data[i]))
			return value_integer(call_text(call, 0).length);
	return value_integer(string->string.length);
}

static Value *
string_is_empty(const BuiltinCall *call)
{
	return value_bool(call->args[0]->kind == VALUE_STRING && call->args[0]->string.length == 0);
}

static Value *
string_is_blank(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);

	for (int i = 0; i < text.length; i++)
		if (!unicode_is_whitespace(text.units[i]))
			return value_bool(false);
	return value_bool(true);
}

static inline bool
is_trimmed(uint16 unit, int variant)
{
	return variant & TRIM_UNICODE ? unicode_is_whitespace(unit) : unit <= ' ';
}

static Value *
string_trim(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	int start = 0;
	int end = text.length;

	while ((call->variant & TRIM_LEADING) && start < end &&
		   is_trimmed(text.units[start], call->variant))
		start++;
	while ((call->variant & TRIM_TRAILING) && start < end &&
		   is_trimmed(text.units[end - 1], call->variant))
		end--;
	return utf16_substring(text, start, end);
}

static void
check_range(const BuiltinCall *call, Utf16 text, int64 start, int64 end)
{
	if (start < 0 || start > end || end > text.length)
		ereport(ERROR, errcode(ERRCODE_SUBSTRING_ERROR),
				errmsg("index is out of range in %s()", call->name),
				errdetail("The range is from %lld to %lld, and the string has a length of %d.",
						  (long long) start, (long long) end, text.length));
}

static Value *
string_substring(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	int start = call_int(call, 1);
	int end = call->nargs > 2 ? call_int(call, 2) : text.length;

	check_range(call, text, start, end);
	return utf16_substring(text, start, end);
}

/* The variant is true for codePointAt. */
static Value *
string_char_at(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	int index = call_int(call, 1);

	check_range(call, text, index, (int64) index + 1);
	return call->variant ? value_integer(utf16_next(text, &index)) : value_char(text.units[index]);
}

static Value *
string_to_char_array(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	Value *list = value_list(NULL, 0);

	for (int i = 0; i < text.length; i++)
		value_list_append(list, value_char(text.units[i]));
	return list;
}

static Value *
string_contains(const BuiltinCall *call)
{
	return value_bool(utf16_find(call_text(call, 0), call_text(call, 1), 0) >= 0);
}

static Value *
string_starts_with(const BuiltinCall *call)
{
	return value_bool(utf16_matches_at(call_text(call, 0), call_text(call, 1),
									   call->nargs > 2 ? call_int(call, 2) : 0));
}

static Value *
string_ends_with(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	Utf16 suffix = call_text(call, 1);

	return value_bool(utf16_matches_at(text, suffix, text.length - suffix.length));
}

/* indexOf takes an int as a code point.  Returns false if there is no such character. */
static bool
sought_text(const BuiltinCall *call, Utf16 *sought)
{
	const Value *argument = call->args[1];

	*sought = (Utf16){0};
	if (argument->kind != VALUE_INT)
		*sought = call_text(call, 1);
	else if (is_valid_unicode_codepoint((pg_wchar) argument->integer))
		utf16_append(sought, (pg_wchar) argument->integer);
	else
		return false;
	return true;
}

static Value *
string_index_of(const BuiltinCall *call)
{
	Utf16 sought;

	if (!sought_text(call, &sought))
		return value_integer(-1);
	return value_integer(
		utf16_find(call_text(call, 0), sought, call->nargs > 2 ? call_int(call, 2) : 0));
}

static Value *
string_last_index_of(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	int from = call->nargs > 2 ? call_int(call, 2) : text.length;
	Utf16 sought;

	if (!sought_text(call, &sought))
		return value_integer(-1);
	for (int i = Min(from, text.length); i >= 0; i--)
	{
		CHECK_FOR_INTERRUPTS();
		if (utf16_matches_at(text, sought, i))
			return value_integer(i);
	}
	return value_integer(-1);
}

/* Here and in string_compare, the variant is true to ignore case. */
static int
compare_texts(const BuiltinCall *call)
{
	Utf16 a = call_text(call, 0);
	Utf16 b = call_text(call, 1);

	return call->variant ? unicode_compare_ignoring_case(a, b) : utf16_compare(a, b);
}

static Value *
string_compare(const BuiltinCall *call)
{
	return value_integer(compare_texts(call));
}

static Value *
string_same_text(const BuiltinCall *call)
{
	return value_bool(call->args[1]->kind != VALUE_NULL && compare_texts(call) == 0);
}

static Value *
string_to_upper(const BuiltinCall *call)
{
	return utf16_to_value(unicode_upper_text(call_text(call, 0)));
}

static Value *
string_to_lower(const BuiltinCall *call)
{
	return utf16_to_value(unicode_lower_text(call_text(call, 0)));
}

static Value *
string_concat(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	Utf16 tail = call_text(call, 1);

	utf16_append_range(&text, tail, 0, tail.length);
	return utf16_to_value(text);
}

static Value *
string_repeat(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	int count = call_int(call, 1);
	Utf16 out = {0};

	if (count < 0)
		ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
				errmsg("repeat() was given the negative count %d", count));
	value_reserve((Size) text.length * count * sizeof(uint16));
	for (int i = 0; i < count && text.length > 0; i++)
		utf16_append_range(&out, text, 0, text.length);
	return utf16_to_value(out);
}

static Value *
string_replace(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	Utf16 sought = call_text(call, 1);
	Utf16 replacement = call_text(call, 2);
	Utf16 out = {0};
	int start = 0;
	int found;

	for (int from = 0; from <= text.length && (found = utf16_find(text, sought, from)) >= 0;
		 from = found + Max(sought.length, 1))
	{
		utf16_append_range(&out, text, start, found);
		utf16_append_range(&out, replacement, 0, replacement.length);
		start = found + sought.length;
	}
	utf16_append_range(&out, text, start, text.length);
	return utf16_to_value(out);
}

/* The variant is true for replaceAll. */
static Value *
string_replace_regex(const BuiltinCall *call)
{
	return regex_replace(call_text(call, 0), call_text(call, 1), call_text(call, 2), call->variant);
}

static Value *
string_matches(const BuiltinCall *call)
{
	return value_bool(regex_matches(call_text(call, 0), call_text(call, 1)));
}

static Value *
string_split(const BuiltinCall *call)
{
	return regex_split(call_text(call, 0), call_text(call, 1),
					   call->nargs > 2 ? call_int(call, 2) : 0);
}

static Value *
string_hash_code(const BuiltinCall *call)
{
	Utf16 text = call_text(call, 0);
	uint32 hash = 0;

	for (int i = 0; i < text.length; i++)
		hash = hash * 31 + text.units[i];
	return value_integer((int32) hash);
}

const Builtin string_methods[] = {
	{"length", 0, 0, string_length},
	{"isEmpty", 0, 0, string_is_empty},
	{"isBlank", 0, 0, string_is_blank},
	{"name", 0, 0, java_identity}, /* an enum arrives as its name */
	{"intern", 0, 0, java_identity},
	{"trim", 0, 0, string_trim, TRIM_BOTH},
	{"strip", 0, 0, string_trim, TRIM_UNICODE | TRIM_BOTH},
	{"stripLeading", 0, 0, string_trim, TRIM_UNICODE | TRIM_LEADING},
	{"stripTrailing", 0, 0, string_trim, TRIM_UNICODE | TRIM_TRAILING},
	{"substring", 1, 2, string_substring},
	{"subSequence", 2, 2, string_substring},
	{"charAt", 1, 1, string_char_at, false},
	{"codePointAt", 1, 1, string_char_at, true},
	{"toCharArray", 0, 0, string_to_char_array},
	{"contains", 1, 1, string_contains},
	{"startsWith", 1, 2, string_starts_with},
	{"endsWith", 1, 1, string_ends_with},
	{"indexOf", 1, 2, string_index_of},
	{"lastIndexOf", 1, 2, string_last_index_of},
	{"compareTo", 1, 1, string_compare, false},
	{"compareToIgnoreCase", 1, 1, string_compare, true},
	{"contentEquals", 1, 1, string_same_text, false},
	{"equalsIgnoreCase", 1, 1, string_same_text, true},
	{"toUpperCase", 0, 1, string_to_upper},
	{"toLowerCase", 0, 1, string_to_lower},
	{"concat", 1, 1, string_concat},
	{"repeat", 1, 1, string_repeat},
	{"replace", 2, 2, string_replace},
	{"replaceAll", 2, 2, string_replace_regex, true},
	{"replaceFirst", 2, 2, string_replace_regex, false},
	{"matches", 1, 1, string_matches},
	{"split", 1, 2, string_split},
	{"formatted", 0, ANY_NUMBER, java_format},
	{"hashCode", 0, 0, string_hash_code},
	{NULL},
};
