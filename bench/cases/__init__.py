"""The cases by name, in the order of the table. Each yields its rows."""

from collections.abc import Callable, Iterator

from cases import api, cache, calls, documents, memory, monitoring, plugin, requests, scaling
from harness.bench import Bench
from harness.report import Row

CASES: dict[str, Callable[[Bench], Iterator[Row]]] = {
    "fold": documents.fold,
    "json": documents.to_json,
    "nested": documents.nested,
    "flat": documents.flat,
    "shuffled": documents.shuffled,
    "wide": documents.wide,
    "uuid": documents.uuid,
    "typed": documents.typed,
    "small": calls.small,
    "dynamic": calls.dynamic,
    "first-call": calls.first_call,
    "api": api.small,
    "api-page": api.page,
    "first-page": requests.first_page,
    "later-page": requests.later_page,
    "count": requests.count,
    "no-index": requests.no_index,
    "by-value": requests.by_value,
    "partitions": requests.partitions,
    "plugin": plugin.nested,
    "plugin-one": plugin.single,
    "batch": scaling.batch,
    "foreach": scaling.foreach,
    "cache": cache.hit,
    "preload": cache.preload,
    "counting": monitoring.counting,
    "peak": memory.peak,
    "leaks": memory.leaks,
    "tenfold": scaling.tenfold,
    "stream": memory.stream,
}
