/*
 * javatype.h
 *	  The Java and JDBC type names that mean something without their classes.
 */
#ifndef PGBATIS_JAVATYPE_H
#define PGBATIS_JAVATYPE_H

#define HANDLER_PACKAGE "org.apache.ibatis.type."

typedef enum JavaType
{
	JAVA_BEAN, /* any class that we cannot see; also, no type given */
	JAVA_MAP,
	JAVA_COLLECTION,

	/* From here on, one column is the whole value. */
	JAVA_NATIVE, /* as the column has it */
	JAVA_ARRAY,
	JAVA_BYTES, /* base64 in JSON; only a declared type is that */
	JAVA_STRING,
	JAVA_CHARACTER,
	JAVA_BOOLEAN,
	JAVA_BYTE,
	JAVA_SHORT,
	JAVA_INT,
	JAVA_LONG,
	JAVA_BIG_INTEGER,
	JAVA_FLOAT,
	JAVA_DOUBLE,
	JAVA_DECIMAL,
	JAVA_TIMESTAMP,
	JAVA_DATE,
	JAVA_TIME
} JavaType;

static inline bool
javatype_is_scalar(JavaType type)
{
	return type >= JAVA_NATIVE;
}

/* For a type from JAVA_BYTE to JAVA_LONG. */
static inline bool
javatype_holds(JavaType type, int64 value)
{
	return type == JAVA_LONG || value == (type == JAVA_INT	   ? (int32) value
										  : type == JAVA_SHORT ? (int16) value
															   : (int8) value);
}

/* For a class name or one of MyBatis' own aliases. */
extern JavaType javatype_of_class(const char *name);

/* The same for a name as Class.getName() writes it, where "Date" is an application's class. */
extern JavaType javatype_of_jdk(const char *name);

/* The name that Class.getName() has for one of MyBatis' own aliases, or else the name itself. */
extern const char *javatype_full_name(const char *name);

/* The SQL type that JDBC binds such a value as, or InvalidOid. */
extern Oid javatype_sql_type(JavaType type);

/* The same for a class name.  That of an array is that of its elements, but byte[] is bytea. */
extern Oid javatype_class_sql_type(const char *name);

/* For one of MyBatis' own type handlers.  Returns false for any other. */
extern bool javatype_of_handler(const char *class_name, JavaType *type);

/* The SQL type of a jdbcType, or InvalidOid if it has none.  Returns false for an unknown name. */
extern bool javatype_jdbc(const char *name, Oid *type);

/* The JDBC type that the driver reports for a column. */
extern const char *javatype_column_jdbc(Oid type);

#endif
