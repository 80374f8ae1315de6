/* Reading a file of subgroups, one to a line, as people save them. */
#ifndef CORE_WORD_PARSE_LIST_FILE_H
#define CORE_WORD_PARSE_LIST_FILE_H

#include "core/stallings.h"

#include <stdio.h>

/* Receives one subgroup: the line it starts on, and its text in UTF-8 without comment, line end or
 * surrounding space. Returning false ends the scan with STALLINGS_IO. */
typedef bool (*list_file_entry)(void *context, int64_t line, const char *text, size_t size);

/* Reads `in` once, to its end, checking every subgroup and passing it to `each`. *ambient_rank is
 * the given ambient rank or 0, and on success the file's. Only on success may the entries be used:
 * then stallings_words_parse accepts each with that rank and `alphabet`, and reads what the file
 * meant. Linear time; memory follows the longest entry. A file of no entries is no error. */
stallings_status list_file_scan(int *ambient_rank, FILE *in, const char *alphabet,
                                list_file_entry each, void *context, stallings_error *error);

#endif
