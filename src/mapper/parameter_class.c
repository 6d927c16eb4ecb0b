/*
 * parameter_class.c
 *	  Finds the class of a statement's parameter, and the enums that its expressions name.
 */
#include "postgres.h"

#include "mapper/parameter_class.h"
#include "reflection/object_members.h"
#include "reflection/type_registry.h"

const JavaClass *
statement_parameter_class(const Statement *statement, const XmlNode *element)
{
	const Config *config = statement->config;
	const MethodSignature *signature =
		config->types ? type_registry_signature(config->types, statement->id) : NULL;
	const JavaClass *written;

	if (signature != NULL && signature->arguments != NULL)
		return signature->arguments;
	if (signature != NULL)
		return signature->parameter ? type_registry_class(config->types, signature->parameter)
									: NULL;
	written = config_java_class(config, config_attribute(config, element, "parameterType"));
	return written != NULL && written->is_described ? written : NULL;
}

Value *
statement_enum_constant(const Statement *statement, const char *class_name, const char *name)
{
	TypeRegistry *types = statement->config->types;

	return types ? object_members_constant(type_registry_class(types, class_name), name) : NULL;
}
