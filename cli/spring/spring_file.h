#ifndef PGBATIS_CLI_SPRING_FILE_H
#define PGBATIS_CLI_SPRING_FILE_H

#include "spring/document.h"

/*
 * Reads a .yml, .yaml or .properties file.  The result may have a problem.  "*concerns_mybatis"
 * is then false if the file is certain to have no key of MyBatis.
 */
extern SpringFile *spring_file_read(const char *path, bool *concerns_mybatis);

#endif
