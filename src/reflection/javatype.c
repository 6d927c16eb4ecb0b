/*
 * javatype.c
 *	  Recognizes the names that javaType, resultType, typeHandler and jdbcType can have.
 */
#include "postgres.h"

#include "catalog/pg_type.h"
#include "utils/formatting.h"
#include "utils/lsyscache.h"

#include "reflection/javatype.h"
#include "util/words.h"

#define HANDLER_SUFFIX "TypeHandler"
#define PRIMITIVES "boolean char byte short int long float double"

static const struct
{
	JavaType type;
	const char *aliases;  /* in lower case; these also count with a package of the JDK */
	const char *classes;  /* these count only with one, since applications use the names too */
	const char *handlers; /* without HANDLER_SUFFIX */
} java_types[] = {
	{JAVA_MAP, "map hashmap linkedhashmap treemap", "sortedmap concurrenthashmap hashtable", ""},
	{JAVA_COLLECTION, "list arraylist collection linkedlist set hashset linkedhashset treeset",
	 "sortedset vector queue deque iterable", ""},
	{JAVA_NATIVE, "object uuid uri url byte[] _byte[] [b offsetdatetime zoneddatetime resultset",
	 "instant offsettime year month yearmonth duration array blob inputstream number",
	 "Object Unknown Array ByteArray ByteObjectArray Blob BlobByteObjectArray BlobInputStream "
	 "Instant OffsetDateTime OffsetTime ZonedDateTime Year Month YearMonth"},
	{JAVA_STRING, "string", "clob reader", "String NString Clob NClob ClobReader Sqlxml Enum"},
	{JAVA_CHARACTER, "char _char character _character", "", "Character"},
	{JAVA_BOOLEAN, "boolean _boolean", "", "Boolean"},
	{JAVA_BYTE, "byte _byte", "", "Byte"},
	{JAVA_SHORT, "short _short", "", "Short"},
	{JAVA_INT, "int _int integer _integer", "", "Integer"},
	{JAVA_LONG, "long _long", "", "Long"},
	{JAVA_BIG_INTEGER, "biginteger", "", "BigInteger"},
	{JAVA_FLOAT, "float _float", "", "Float"},
	{JAVA_DOUBLE, "double _double", "", "Double"},
	{JAVA_DECIMAL, "decimal bigdecimal", "", "BigDecimal"},
	{JAVA_TIMESTAMP, "date localdatetime", "timestamp", "Date SqlTimestamp LocalDateTime"},
	{JAVA_DATE, "localdate", "", "DateOnly SqlDate LocalDate JapaneseDate"},
	{JAVA_TIME, "localtime", "time", "TimeOnly SqlTime LocalTime"},
};

static const struct
{
	Oid type;
	const char *names;
} jdbc_types[] = {
	{TEXTOID, "CHAR VARCHAR LONGVARCHAR NCHAR NVARCHAR LONGNVARCHAR CLOB NCLOB"},
	{BOOLOID, "BIT BOOLEAN"},
	{INT2OID, "TINYINT SMALLINT"},
	{INT4OID, "INTEGER"},
	{INT8OID, "BIGINT"},
	{FLOAT4OID, "REAL"},
	{FLOAT8OID, "FLOAT DOUBLE"},
	{NUMERICOID, "NUMERIC DECIMAL"},
	{DATEOID, "DATE"},
	{TIMEOID, "TIME"},
	{TIMETZOID, "TIME_WITH_TIMEZONE"},
	{TIMESTAMPOID, "TIMESTAMP"},
	{TIMESTAMPTZOID, "TIMESTAMP_WITH_TIMEZONE DATETIMEOFFSET"},
	{BYTEAOID, "BINARY VARBINARY LONGVARBINARY BLOB"},
	{XMLOID, "SQLXML"},
	{InvalidOid,
	 "ARRAY NULL OTHER CURSOR UNDEFINED STRUCT JAVA_OBJECT DISTINCT REF DATALINK ROWID"},
};

JavaType
javatype_of_class(const char *name)
{
	char *lower = asc_tolower(name, strlen(name));
	bool in_jdk = strncmp(lower, "java.", strlen("java.")) == 0;
	const char *simple = in_jdk ? words_last_part(lower) : lower;

	if (strcmp(lower, "java.sql.date") == 0)
		return JAVA_DATE;
	for (int i = 0; i < lengthof(java_types); i++)
		if (words_contain(java_types[i].aliases, simple) ||
			(in_jdk && words_contain(java_types[i].classes, simple)))
			return java_types[i].type;
	return strchr(lower, '[') ? JAVA_ARRAY : JAVA_BEAN;
}

JavaType
javatype_of_jdk(const char *name)
{
	Size length = strlen(name);

	if (words_contain("byte[] java.lang.Byte[] [B", name))
		return JAVA_BYTES;
	if (length > 2 && strcmp(name + length - 2, "[]") == 0)
		return JAVA_ARRAY;
	if (strncmp(name, "java.", strlen("java.")) == 0 || words_contain(PRIMITIVES, name))
		return javatype_of_class(pnstrdup(name, strcspn(name, "<")));
	return JAVA_BEAN;
}

const char *
javatype_full_name(const char *name)
{
	static const struct
	{
		const char *aliases;
		const char *name;
	} names[] = {
		{"string", "java.lang.String"},
		{"boolean", "java.lang.Boolean"},
		{"char character", "java.lang.Character"},
		{"byte", "java.lang.Byte"},
		{"short", "java.lang.Short"},
		{"int integer", "java.lang.Integer"},
		{"long", "java.lang.Long"},
		{"float", "java.lang.Float"},
		{"double", "java.lang.Double"},
		{"_integer", "int"},
		{"_character", "char"},
		{"byte[] _byte[] [b", "byte[]"},
		{"decimal bigdecimal", "java.math.BigDecimal"},
		{"biginteger", "java.math.BigInteger"},
		{"date", "java.util.Date"},
		{"object", "java.lang.Object"},
		{"map hashmap", "java.util.Map"},
		{"list arraylist", "java.util.List"},
		{"collection", "java.util.Collection"},
	};
	const char *lower = asc_tolower(name, strlen(name));

	for (int i = 0; i < lengthof(names); i++)
		if (words_contain(names[i].aliases, lower))
			return names[i].name;
	return *lower == '_' && words_contain(PRIMITIVES, lower + 1) ? lower + 1 : name;
}

Oid
javatype_sql_type(JavaType type)
{
	static const Oid types[] = {[JAVA_STRING] = TEXTOID,	 [JAVA_CHARACTER] = TEXTOID,
								[JAVA_BOOLEAN] = BOOLOID,	 [JAVA_BYTE] = INT2OID,
								[JAVA_SHORT] = INT2OID,		 [JAVA_INT] = INT4OID,
								[JAVA_LONG] = INT8OID,		 [JAVA_BIG_INTEGER] = NUMERICOID,
								[JAVA_FLOAT] = FLOAT4OID,	 [JAVA_DOUBLE] = FLOAT8OID,
								[JAVA_DECIMAL] = NUMERICOID, [JAVA_TIMESTAMP] = TIMESTAMPOID,
								[JAVA_DATE] = DATEOID,		 [JAVA_TIME] = TIMEOID};

	return type < lengthof(types) ? types[type] : InvalidOid;
}

Oid
javatype_class_sql_type(const char *name)
{
	int length = (int) strcspn(name, "[");
	char *element = asc_tolower(name, length);
	JavaType type = javatype_of_class(element);
	const char *simple = type == JAVA_NATIVE ? words_last_part(element) : "";

	if (strcmp(name, "[B") == 0 || (type == JAVA_BYTE && name[length] == '[') ||
		words_contain("blob inputstream", simple))
		return BYTEAOID;
	if (words_contain("instant offsetdatetime zoneddatetime", simple))
		return TIMESTAMPTZOID;
	return strcmp(simple, "offsettime") == 0 ? TIMETZOID : javatype_sql_type(type);
}

bool
javatype_of_handler(const char *class_name, JavaType *type)
{
	const char *suffix;
	const char *stem;

	if (strncmp(class_name, HANDLER_PACKAGE, strlen(HANDLER_PACKAGE)) == 0)
		class_name += strlen(HANDLER_PACKAGE);
	suffix = strstr(class_name, HANDLER_SUFFIX);
	if (suffix == NULL || suffix == class_name || strcmp(suffix, HANDLER_SUFFIX) != 0)
		return false;

	stem = pnstrdup(class_name, suffix - class_name);
	for (int i = 0; i < lengthof(java_types); i++)
		if (words_contain(java_types[i].handlers, stem))
		{
			*type = java_types[i].type;
			return true;
		}
	return false;
}

bool
javatype_jdbc(const char *name, Oid *type)
{
	for (int i = 0; i < lengthof(jdbc_types); i++)
		if (words_contain(jdbc_types[i].names, name))
		{
			*type = jdbc_types[i].type;
			return true;
		}
	return false;
}

const char *
javatype_column_jdbc(Oid type)
{
	static const struct
	{
		Oid type;
		const char *name;
	} reported[] = {{BOOLOID, "BIT"},
					{BITOID, "BIT"},
					{BPCHAROID, "CHAR"},
					{CHAROID, "CHAR"},
					{TEXTOID, "VARCHAR"},
					{VARCHAROID, "VARCHAR"},
					{NAMEOID, "VARCHAR"},
					{INT2OID, "SMALLINT"},
					{INT4OID, "INTEGER"},
					{INT8OID, "BIGINT"},
					{OIDOID, "BIGINT"},
					{NUMERICOID, "NUMERIC"},
					{FLOAT4OID, "REAL"},
					{FLOAT8OID, "DOUBLE"},
					{MONEYOID, "DOUBLE"},
					{DATEOID, "DATE"},
					{TIMEOID, "TIME"},
					{TIMETZOID, "TIME"},
					{TIMESTAMPOID, "TIMESTAMP"},
					{TIMESTAMPTZOID, "TIMESTAMP"},
					{BYTEAOID, "BINARY"},
					{XMLOID, "SQLXML"}};

	type = getBaseType(type);
	for (int i = 0; i < lengthof(reported); i++)
		if (reported[i].type == type)
			return reported[i].name;
	return type_is_array(type) ? "ARRAY" : type_is_enum(type) ? "VARCHAR" : "OTHER";
}
