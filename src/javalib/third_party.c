/*
 * third_party.c
 *	  The null, empty and blank tests of commons-lang, commons-collections, Spring, Hutool, Guava
 *	  and MyBatis-Plus.
 *
 * Nearly all of them ask one question of one argument or of several, so a variant is a Test with
 * flags that say how the answers combine.
 */
#include "postgres.h"

#include "javalib/builtin.h"
#include "javalib/unicode.h"
#include "value/coerce.h"

/* Null passes each of the tests but the last two. */
typedef enum Test
{
	IS_NULL,
	IS_EMPTY_TEXT, /* a list is not empty text */
	IS_EMPTY,	   /* text, a list or a map */
	IS_BLANK,
	IS_HUTOOL_BLANK,
	IS_TRUE,
	IS_FALSE
} Test;

#define TEST_MASK 0x0F
#define ALL 0x10	 /* every argument must pass, where otherwise any may */
#define NOT 0x20	 /* the outcome is reversed */
#define OR_NONE 0x40 /* having no arguments left passes too */

/* Hutool adds the no-break spaces and some invisible characters to Java's whitespace. */
static bool
is_hutool_blank(uint16 unit)
{
	static const uint16 extra[] = {0x00A0, 0x180E, 0x2007, 0x202A, 0x202F, 0x2800, 0x3164, 0xFEFF};

	for (size_t i = 0; i < lengthof(extra); i++)
		if (unit == extra[i])
			return true;
	return false;
}

static bool
is_blank(Value *value, Test test)
{
	Utf16 text = utf16_of(value);

	for (int i = 0; i < text.length; i++)
		if (!unicode_is_whitespace(text.units[i]) &&
			!(test == IS_HUTOOL_BLANK && is_hutool_blank(text.units[i])))
			return false;
	return true;
}

static bool
passes(Value *value, Test test)
{
	if (value->kind == VALUE_NULL)
		return test < IS_TRUE;
	switch (test)
	{
		case IS_NULL:
			return false;
		case IS_EMPTY_TEXT:
		case IS_EMPTY:
			if (value->kind == VALUE_STRING)
				return value->string.length == 0;
			return test == IS_EMPTY && ((value->kind == VALUE_LIST && value->list.count == 0) ||
										(value->kind == VALUE_MAP && value->map.count == 0));
		case IS_BLANK:
		case IS_HUTOOL_BLANK:
			return is_blank(value, test);
		case IS_TRUE:
		case IS_FALSE:
			return coerce_truth(value) == (test == IS_TRUE);
	}
	pg_unreachable();
}

static Value *
test_one(const BuiltinCall *call)
{
	return value_bool(passes(call->args[0], call->variant & TEST_MASK) !=
					  ((call->variant & NOT) != 0));
}

static Value *
test_many(const BuiltinCall *call)
{
	const Value *values = call_varargs(call, 0);
	int passed = 0;
	bool outcome;

	for (int i = 0; i < values->list.count; i++)
		passed += passes(values->list.items[i], call->variant & TEST_MASK);
	outcome = call->variant & ALL ? passed == values->list.count : passed > 0;
	outcome |= (call->variant & OR_NONE) && values->list.count == 0;
	return value_bool(outcome != ((call->variant & NOT) != 0));
}

/* The first argument, unless it passes the test; then the second, or "". */
static Value *
or_default(const BuiltinCall *call)
{
	if (!passes(call->args[0], call->variant))
		return call->args[0];
	return call->nargs > 1 ? call->args[1] : value_cstring("");
}

/* The variant is true to ignore case. */
static Value *
texts_equal(const BuiltinCall *call)
{
	Utf16 a;
	Utf16 b;

	if (call->args[0]->kind == VALUE_NULL || call->args[1]->kind == VALUE_NULL)
		return value_bool(call->args[0]->kind == call->args[1]->kind);
	a = call_text(call, 0);
	b = call_text(call, 1);
	return value_bool((call->variant ? unicode_compare_ignoring_case(a, b) : utf16_compare(a, b)) ==
					  0);
}

static Value *
size_or_zero(const BuiltinCall *call)
{
	return call->args[0]->kind == VALUE_NULL ? value_integer(0) : java_size(call);
}

static Value *
contains_item(const BuiltinCall *call)
{
	return value_bool(call->args[0]->kind != VALUE_NULL &&
					  value_list_find(call_list(call, 0), call->args[1]) >= 0);
}

static const Builtin emptiness[] = {
	{"isEmpty", 1, 1, test_one, IS_EMPTY},
	{"isNotEmpty", 1, 1, test_one, NOT | IS_EMPTY},
	{NULL},
};

static const Builtin collections[] = {
	{"isEmpty", 1, 1, test_one, IS_EMPTY},	   {"isNotEmpty", 1, 1, test_one, NOT | IS_EMPTY},
	{"sizeIsEmpty", 1, 1, test_one, IS_EMPTY}, {"size", 1, 1, size_or_zero},
	{"contains", 2, 2, contains_item},		   {NULL},
};

static const Builtin commons_strings[] = {
	{"isEmpty", 1, 1, test_one, IS_EMPTY_TEXT},
	{"isNotEmpty", 1, 1, test_one, NOT | IS_EMPTY_TEXT},
	{"isBlank", 1, 1, test_one, IS_BLANK},
	{"isNotBlank", 1, 1, test_one, NOT | IS_BLANK},
	{"isAnyEmpty", 1, ANY_NUMBER, test_many, IS_EMPTY_TEXT},
	{"isNoneEmpty", 1, ANY_NUMBER, test_many, NOT | IS_EMPTY_TEXT},
	{"isAllEmpty", 1, ANY_NUMBER, test_many, ALL | IS_EMPTY_TEXT},
	{"isAnyBlank", 1, ANY_NUMBER, test_many, IS_BLANK},
	{"isNoneBlank", 1, ANY_NUMBER, test_many, NOT | IS_BLANK},
	{"isAllBlank", 1, ANY_NUMBER, test_many, ALL | IS_BLANK},
	{"defaultString", 1, 2, or_default, IS_NULL},
	{"defaultIfEmpty", 2, 2, or_default, IS_EMPTY_TEXT},
	{"defaultIfBlank", 2, 2, or_default, IS_BLANK},
	{"equals", 2, 2, texts_equal, false},
	{"equalsIgnoreCase", 2, 2, texts_equal, true},
	{NULL},
};

static const Builtin commons_objects[] = {
	{"isEmpty", 1, 1, test_one, IS_EMPTY},
	{"isNotEmpty", 1, 1, test_one, NOT | IS_EMPTY},
	{"anyNull", 1, ANY_NUMBER, test_many, IS_NULL},
	{"allNull", 1, ANY_NUMBER, test_many, ALL | IS_NULL},
	{"allNotNull", 1, ANY_NUMBER, test_many, NOT | IS_NULL},
	{"anyNotNull", 1, ANY_NUMBER, test_many, NOT | ALL | IS_NULL},
	{"defaultIfNull", 2, 2, or_default, IS_NULL},
	{"equals", 2, 2, java_equals},
	{NULL},
};

static const Builtin booleans[] = {
	{"isTrue", 1, 1, test_one, IS_TRUE},
	{"isFalse", 1, 1, test_one, IS_FALSE},
	{"isNotTrue", 1, 1, test_one, NOT | IS_TRUE},
	{"isNotFalse", 1, 1, test_one, NOT | IS_FALSE},
	{NULL},
};

static const Builtin spring_strings[] = {
	{"isEmpty", 1, 1, test_one, IS_EMPTY_TEXT},
	{"hasLength", 1, 1, test_one, NOT | IS_EMPTY_TEXT},
	{"hasText", 1, 1, test_one, NOT | IS_BLANK},
	{NULL},
};

static const Builtin hutool_strings[] = {
	{"isEmpty", 1, 1, test_one, IS_EMPTY_TEXT},
	{"isNotEmpty", 1, 1, test_one, NOT | IS_EMPTY_TEXT},
	{"isEmptyIfStr", 1, 1, test_one, IS_EMPTY_TEXT},
	{"isBlank", 1, 1, test_one, IS_HUTOOL_BLANK},
	{"isNotBlank", 1, 1, test_one, NOT | IS_HUTOOL_BLANK},
	{"isBlankIfStr", 1, 1, test_one, IS_HUTOOL_BLANK},
	{"hasEmpty", 1, ANY_NUMBER, test_many, OR_NONE | IS_EMPTY_TEXT},
	{"isAllEmpty", 1, ANY_NUMBER, test_many, ALL | IS_EMPTY_TEXT},
	{"isAllNotEmpty", 1, ANY_NUMBER, test_many, OR_NONE | NOT | IS_EMPTY_TEXT},
	{"hasBlank", 1, ANY_NUMBER, test_many, OR_NONE | IS_HUTOOL_BLANK},
	{"isAllBlank", 1, ANY_NUMBER, test_many, ALL | IS_HUTOOL_BLANK},
	{"isAllNotBlank", 1, ANY_NUMBER, test_many, OR_NONE | NOT | IS_HUTOOL_BLANK},
	{"nullToEmpty", 1, 1, or_default, IS_NULL},
	{"nullToDefault", 2, 2, or_default, IS_NULL},
	{"emptyToDefault", 2, 2, or_default, IS_EMPTY_TEXT},
	{"blankToDefault", 2, 2, or_default, IS_HUTOOL_BLANK},
	{"equals", 2, 2, texts_equal, false},
	{"equalsIgnoreCase", 2, 2, texts_equal, true},
	{NULL},
};

static const Builtin hutool_objects[] = {
	{"isNull", 1, 1, test_one, IS_NULL},
	{"isNotNull", 1, 1, test_one, NOT | IS_NULL},
	{"isEmpty", 1, 1, test_one, IS_EMPTY},
	{"isNotEmpty", 1, 1, test_one, NOT | IS_EMPTY},
	{"hasNull", 1, ANY_NUMBER, test_many, IS_NULL},
	{"hasEmpty", 1, ANY_NUMBER, test_many, IS_EMPTY},
	{"isAllEmpty", 1, ANY_NUMBER, test_many, ALL | IS_EMPTY},
	{"isAllNotEmpty", 1, ANY_NUMBER, test_many, NOT | IS_EMPTY},
	{"defaultIfNull", 2, 2, or_default, IS_NULL},
	{NULL},
};

static const Builtin guava_strings[] = {
	{"isNullOrEmpty", 1, 1, test_one, IS_EMPTY_TEXT},
	{"nullToEmpty", 1, 1, or_default, IS_NULL},
	{NULL},
};

static const Builtin mybatis_plus_strings[] = {
	{"isBlank", 1, 1, test_one, IS_BLANK},
	{"isNotBlank", 1, 1, test_one, NOT | IS_BLANK},
	{NULL},
};

const BuiltinClass third_party_classes[] = {
	{"org.apache.commons.lang.StringUtils", commons_strings},
	{"org.apache.commons.lang.ObjectUtils", commons_objects},
	{"org.apache.commons.lang.ArrayUtils", collections},
	{"org.apache.commons.lang.BooleanUtils", booleans},
	{"org.apache.commons.lang3.StringUtils", commons_strings},
	{"org.apache.commons.lang3.ObjectUtils", commons_objects},
	{"org.apache.commons.lang3.ArrayUtils", collections},
	{"org.apache.commons.lang3.BooleanUtils", booleans},
	{"org.apache.commons.collections.CollectionUtils", collections},
	{"org.apache.commons.collections.MapUtils", emptiness},
	{"org.apache.commons.collections4.CollectionUtils", collections},
	{"org.apache.commons.collections4.IterableUtils", collections},
	{"org.apache.commons.collections4.MapUtils", emptiness},
	{"org.springframework.util.StringUtils", spring_strings},
	{"org.springframework.util.ObjectUtils", emptiness},
	{"org.springframework.util.CollectionUtils", emptiness},
	{"cn.hutool.core.util.StrUtil", hutool_strings},
	{"cn.hutool.core.text.CharSequenceUtil", hutool_strings},
	{"cn.hutool.core.util.ObjectUtil", hutool_objects},
	{"cn.hutool.core.util.ObjUtil", hutool_objects},
	{"cn.hutool.core.util.ArrayUtil", collections},
	{"cn.hutool.core.util.BooleanUtil", booleans},
	{"cn.hutool.core.collection.CollUtil", collections},
	{"cn.hutool.core.collection.CollectionUtil", collections},
	{"cn.hutool.core.map.MapUtil", emptiness},
	{"com.google.common.base.Strings", guava_strings},
	{"com.baomidou.mybatisplus.core.toolkit.StringUtils", mybatis_plus_strings},
	{"com.baomidou.mybatisplus.core.toolkit.CollectionUtils", emptiness},
	{NULL},
};
