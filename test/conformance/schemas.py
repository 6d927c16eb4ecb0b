"""Holds results against the schemas of pgbatis.describe, with the jsonschema package."""
import json

from jsonschema import Draft202012Validator
from jsonschema.exceptions import SchemaError, best_match


def results_of(case, output, schema):
    """The results in what a case returned. The row of execute is one only if there are no others."""
    value = json.loads(output)
    if case["call"] == "select_list":
        return value
    if case["call"] == "select_map":
        return list(value.values())
    if case["call"] == "select_one":
        return [] if value is None else [value]
    return [value] if case["call"] == "execute" and "row_count" in schema.get("required", []) else []


def mutants(value):
    """Copies of a result in which one object has a key too many, or one value is of another type."""
    if isinstance(value, dict):
        yield {**value, "misspelt": 1}
        for key in value:
            yield from ({**value, key: mutant} for mutant in mutants(value[key]))
    elif isinstance(value, list) and value:
        yield from ([mutant, *value[1:]] for mutant in mutants(value[0]))
    else:
        yield {"mutated": 1}


def fault(case, output, description, is_loose):
    """What is wrong with the schemas of a case's statement, or None. A loose one may accept mutants."""
    try:
        for schema in description.values():
            Draft202012Validator.check_schema(schema)
    except SchemaError as error:
        return f"describe gave no schema: {error.message}"
    validator = Draft202012Validator(description["result"], format_checker=Draft202012Validator.FORMAT_CHECKER)
    for result in results_of(case, output, description["result"]):
        if error := best_match(validator.iter_errors(result)):
            return f"its schema refuses {json.dumps(result)}\n    at {error.json_path}: {error.message}"
        if case["call"] == "execute":
            candidates = [{**result, "misspelt": 1}, {**result, "row_count": "1"}]
        else:
            candidates = [] if is_loose else mutants(result)
        for mutant in candidates:
            if validator.is_valid(mutant):
                return f"the schema of {case['statement']} accepts {json.dumps(mutant)}"
    return None
