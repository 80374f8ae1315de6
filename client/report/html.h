/* Text in a page. */
#ifndef CLIENT_REPORT_HTML_H
#define CLIENT_REPORT_HTML_H

#include "core/base/buffer.h"

/* Appends any bytes as text, fit for an element or an attribute. */
void html_text(buffer *out, const char *text);

#endif
