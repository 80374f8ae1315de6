/* Users' text, written so that it stays text. Each appends valid UTF-8, with U+FFFD for a stray
 * byte. */
#ifndef CLIENT_COMMON_QUOTING_H
#define CLIENT_COMMON_QUOTING_H

#include "core/base/bytes.h"

/* On one line, with ? for what is not printable (see utf8.h). */
void quote_plainly(buffer *out, span text);

/* Each in double quotes. A field that a spreadsheet would take for a formula gets ' before it. */
void quote_for_json(buffer *out, span text);
void quote_for_csv(buffer *out, span text);
void quote_for_gap(buffer *out, span text);

#endif
