/* A saved file of words, taken an entry at a time. An entry is a line, or the lines over which one
 * list is wrapped. */
#ifndef CORE_WORD_PARSE_SUBGROUP_FILE_H
#define CORE_WORD_PARSE_SUBGROUP_FILE_H

#include "core/word/parse/list_file.h"
#include "core/word/parse/parser.h"
#include "core/word/text/lines.h"

/* Reads every entry. With `each`, entries are only checked, each against the limit on letters, and
 * passed on; without, they all go on the parser's tape. Linear time; memory follows the longest. */
bool subgroup_file_read(parser *r, line_source source, list_file_entry each, void *context);

#endif
