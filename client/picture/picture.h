/* Pictures as SVG, laid out by Graphviz's `dot`, which is found on PATH and run without a shell.
 *
 * What is appended is one <svg> element, fit for a file of its own or for an HTML page. A failure
 * appends nothing: STALLINGS_LIMIT if the graph is too large, STALLINGS_IO if dot does not run. */
#ifndef CLIENT_PICTURE_PICTURE_H
#define CLIENT_PICTURE_PICTURE_H

#include "core/base/buffer.h"

/* Beyond this, dot takes many seconds to lay out what nobody can read. */
enum { PICTURE_MAX_EDGES = 200 };

stallings_status picture_svg(buffer *out, const stallings_subgroup *h, stallings_error *error);

/* The same for any DOT text. */
stallings_status picture_render(buffer *out, const buffer *dot, stallings_error *error);

#endif
