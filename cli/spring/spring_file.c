/*
 * spring_file.c
 *	  Decodes a Spring Boot file, and has the reader of its format read it.
 */
#include "postgres_fe.h"

#include "spring/profiles.h"
#include "spring/properties_format.h"
#include "spring/spring_file.h"
#include "spring/yaml_format.h"
#include "util/path.h"
#include "util/text.h"
#include "util/unicode.h"

#define MAX_FILE_MB 1

static Bytes
with_plain_line_ends(Bytes text)
{
	char *plain = pg_malloc(text.length + 1);
	int length = 0;

	for (int i = 0; i < text.length; i++)
		if (text.data[i] != '\r')
			plain[length++] = text.data[i];
		else if (text.data[i + 1] != '\n')
			plain[length++] = '\n';
	plain[length] = '\0';
	return (Bytes){plain, length};
}

static int
line_at(const char *text, int offset)
{
	int line = 1;

	for (int i = 0; i < offset; i++)
		line += text[i] == '\n';
	return line;
}

static void
parse(SpringFile *file, Bytes text, bool marked)
{
	bool is_yaml = !text_ends_with(file->path, ".properties");
	int valid = unicode_valid_length(text);
	int before_zero = (int) strlen(text.data);

	if (before_zero < text.length)
		spring_file_refuse(file, line_at(text.data, before_zero), "this line has a zero byte");
	else if (valid < text.length && (is_yaml || marked))
		spring_file_refuse(file, line_at(text.data, valid), "this line is not in UTF-8");
	else if (is_yaml)
		yaml_format_read(file, text.data);
	else if (marked)
		properties_format_read(file, text.data, PROPERTIES_UTF8);
	else
		properties_format_read(file, text.data,
							   valid < text.length ? PROPERTIES_LATIN1 : PROPERTIES_LIKE_UTF8);
}

SpringFile *
spring_file_read(const char *path, bool *concerns_mybatis)
{
	SpringFile *file = pg_malloc0(sizeof(SpringFile));
	Decoding decoding;
	Bytes text;

	file->path = path;
	*concerns_mybatis = true;
	if (!bytes_try_read(path, MAX_FILE_MB * MEGABYTE, &text))
		file->problem = psprintf("%s: %s", path_shorten(path), pg_strdup(strerror(errno)));
	else if (text.length > MAX_FILE_MB * MEGABYTE)
		file->problem =
			psprintf("%s: it is larger than the limit of %d MB", path_shorten(path), MAX_FILE_MB);
	else if ((decoding = unicode_decode(&text)) == DECODING_FAILED)
		file->problem = psprintf("%s: it begins as UTF-16 or UTF-32, but is not valid in it",
								 path_shorten(path));
	else
	{
		*concerns_mybatis = text_matches(text.data, "my.?batis") || strlen(text.data) < text.length;
		parse(file, with_plain_line_ends(text), decoding == DECODING_DONE);
		profiles_read_conditions(file);
	}
	return file;
}
