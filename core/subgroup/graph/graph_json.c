/* Writing a graph as JSON: one array to a generator, holding each vertex's image or null. */
#include "core/subgroup/graph/graph.h"
#include "core/word/stream.h"

stallings_status stallings_subgroup_write_graph(stallings_sink sink, void *context,
                                                const stallings_subgroup *h, stallings_error *error)
{
    stream out;
    stream_open(&out, sink, context);
    for (int g = 0; g < h->ambient_rank && !out.refused; g++) {
        stream_add(&out, g ? "],[" : "[[");
        for (vertex v = 0; v < h->vertices; v++) {
            if (v)
                stream_add(&out, ",");
            uint32_t arc = graph_arc(h, v, (letter)(2 * g));
            if (arc == NO_ARC)
                stream_add(&out, "null");
            else
                out.end = decimal_spell(stream_room(&out), (uint32_t)h->target[arc]);
        }
    }
    stream_add(&out, "]]");
    return stream_close(&out, error);
}
