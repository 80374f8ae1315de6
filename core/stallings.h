/* libstallings: finitely generated subgroups of free groups, as folded graphs.
 *
 * The library keeps no global state. A function that can fail returns a status, and fills in
 * `error` unless that is NULL. Outputs come first; a failed call leaves them NULL. An object that
 * is only read may be shared between threads.
 *
 * It never prints and never exits, with one exception: GMP, which holds the large integers of
 * invariants and of the orders of groups, aborts the program if it cannot allocate one. */
#ifndef STALLINGS_H
#define STALLINGS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

#define STALLINGS_VERSION "1.2.0"
#define STALLINGS_MAX_RANK 1024
#define STALLINGS_MAX_LETTERS (1 << 30)

/* Stands for an infinite index or an infinite number of conjugates. */
#define STALLINGS_INFINITE 0

typedef enum {
    STALLINGS_OK = 0,
    STALLINGS_BAD_INPUT = 1, /* malformed or ambiguous */
    STALLINGS_LIMIT = 2,     /* well formed, but beyond a documented limit */
    STALLINGS_NO_MEMORY = 3,
    STALLINGS_IO = 4,           /* a read failed, or a sink refused its bytes */
    STALLINGS_OUT_OF_REACH = 5, /* an index is over the limit on cosets, and may be infinite */
    STALLINGS_STOPPED = 6       /* the caller's `progress` said to stop */
} stallings_status;

typedef struct {
    int64_t line, column; /* from 1, in characters; 0 when the fault has no place in a text */
    char message[512];
} stallings_error;

/* Receives text piece by piece. Returning false ends the writing with STALLINGS_IO. */
typedef bool (*stallings_sink)(void *context, const char *bytes, size_t size);

/* ---- Words ---- */

/* A list of freely reduced words in a free group of known rank. */
typedef struct stallings_words stallings_words;

/* Reads a list of words from `size` bytes of UTF-8. A `ambient_rank` of 0 takes the rank from the
 * alphabet, else from the highest generator used. `alphabet` is NULL or names between commas, as in
 * "s,t". O(size + letters once powers are expanded). */
stallings_status stallings_words_parse(stallings_words **words, const char *text, size_t size,
                                       int ambient_rank, const char *alphabet,
                                       stallings_error *error);

/* An empty list. O(1). */
stallings_status stallings_words_new(stallings_words **words, int ambient_rank,
                                     stallings_error *error);

/* Appends a word, reducing it. The letter g is generator g, from 1, and -g is its inverse.
 * Amortized O(length). */
stallings_status stallings_words_add(stallings_words *words, const int32_t *letters, size_t length,
                                     stallings_error *error);

/* O(1). NULL is allowed. */
void stallings_words_free(stallings_words *words);

/* Each O(1). Words and letters count from 0; out of range, the length or letter is 0. */
int stallings_words_ambient_rank(const stallings_words *words);
size_t stallings_words_count(const stallings_words *words);
size_t stallings_words_length(const stallings_words *words, size_t i);
int32_t stallings_words_letter(const stallings_words *words, size_t i, size_t position);

/* Writes the words as the canonical form spells them, with commas between. O(letters). */
stallings_status stallings_words_write(stallings_sink sink, void *context,
                                       const stallings_words *words, stallings_error *error);

/* ---- Subgroups ---- */

/* A subgroup as its canonically numbered graph, of V vertices and E edges. B of the vertices have
 * degree above 2, and B is less than twice the subgroup's rank. Costs are for a fixed ambient rank;
 * memory does not depend on it. */
typedef struct stallings_subgroup stallings_subgroup;

/* The subgroup that the words generate. O(N log* N) time and O(N) memory for N letters. */
stallings_status stallings_fold(stallings_subgroup **h, const stallings_words *generators,
                                stallings_error *error);

/* Vertices count from 0. The letter is signed, as in stallings_words_add. */
typedef struct {
    int32_t from, letter, to;
} stallings_edge;

/* The subgroup of the loops at `base` in any connected graph. O(count log* count). */
stallings_status stallings_fold_graph(stallings_subgroup **h, const stallings_edge *edges,
                                      size_t count, int32_t base, int ambient_rank,
                                      stallings_error *error);

/* Reads what stallings_subgroup_write_graph writes. Vertex 0 is the base, and the others may be in
 * any order. The graph must be folded and connected, with no other vertex of degree 1. O(size). */
stallings_status stallings_subgroup_parse_graph(stallings_subgroup **h, const char *json,
                                                size_t size, stallings_error *error);

#define STALLINGS_LEAST_POINT (-1)

/* Reads one permutation for each generator, as cycles, "(1,2),(1,2,3)", or as lists of images from
 * 0 or from 1, and gives the stabilizer of the point `base` or of STALLINGS_LEAST_POINT. They must
 * satisfy `relators`, unless that is NULL. O(size + points * (ambient rank + relators' letters)).
 */
stallings_status stallings_subgroup_parse_permutations(stallings_subgroup **h, const char *text,
                                                       size_t size, int64_t base,
                                                       const stallings_words *relators,
                                                       stallings_error *error);

/* O(1). NULL is allowed. */
void stallings_subgroup_free(stallings_subgroup *h);

/* Each O(1). The index is STALLINGS_INFINITE or V. */
int stallings_subgroup_ambient_rank(const stallings_subgroup *h);
int64_t stallings_subgroup_rank(const stallings_subgroup *h);
int64_t stallings_subgroup_index(const stallings_subgroup *h);
int64_t stallings_subgroup_vertices(const stallings_subgroup *h);
int64_t stallings_subgroup_edges(const stallings_subgroup *h);
bool stallings_subgroup_is_normal(const stallings_subgroup *h);

/* The number of conjugates of h, or STALLINGS_INFINITE. O(E log V) as a rule, O(B E) more at worst.
 */
stallings_status stallings_subgroup_conjugates(int64_t *count, const stallings_subgroup *h,
                                               stallings_error *error);

/* The representative of h's conjugacy class. O(E log V) as a rule, O(B E) more at worst. */
stallings_status stallings_subgroup_class_rep(stallings_subgroup **rep, const stallings_subgroup *h,
                                              stallings_error *error);

/* The words of the canonical form; none for the trivial subgroup. Linear in E and their letters. */
stallings_status stallings_subgroup_basis(stallings_words **words, const stallings_subgroup *h,
                                          stallings_error *error);

/* Writes the canonical form: the sorted Nielsen basis. Linear in E and the output. */
stallings_status stallings_subgroup_write_canonical(stallings_sink sink, void *context,
                                                    const stallings_subgroup *h,
                                                    stallings_error *error);

/* Writes the shortlex-least word to each vertex, with commas between. O(E) memory; the output, and
 * so the time, can be quadratic in V. */
stallings_status stallings_subgroup_write_transversal(stallings_sink sink, void *context,
                                                      const stallings_subgroup *h,
                                                      stallings_error *error);

/* Writes the graph as JSON, one array of images to a generator. O(V * ambient rank). */
stallings_status stallings_subgroup_write_graph(stallings_sink sink, void *context,
                                                const stallings_subgroup *h,
                                                stallings_error *error);

#define STALLINGS_NO_VERTEX (-1)

/* Fills in the graph as V rows of 2 * ambient rank entries: where the first generator leads from
 * that vertex, then its inverse, then the second and so on, or STALLINGS_NO_VERTEX. For finite
 * index this is the standard coset table, from 0. Linear in the entries. */
void stallings_subgroup_table(int32_t *table, const stallings_subgroup *h);

/* ---- Questions and constructions ----
 * Two arguments of different ambient ranks are STALLINGS_BAD_INPUT. */

/* Whether word i lies in h. O(its length). */
stallings_status stallings_subgroup_member(bool *member, const stallings_subgroup *h,
                                           const stallings_words *words, size_t i,
                                           stallings_error *error);

/* Word i, which must lie in h, as a product of h's basis: *count signed positions in the canonical
 * form, from 1. `positions` has room for one to each letter of the word. O(E + its length). */
stallings_status stallings_subgroup_in_basis(int32_t *positions, size_t *count,
                                             const stallings_subgroup *h,
                                             const stallings_words *words, size_t i,
                                             stallings_error *error);

/* Whether k lies in h, and if so its index in h or STALLINGS_INFINITE. O(E of both). */
stallings_status stallings_subgroup_contains(bool *contains, int64_t *index,
                                             const stallings_subgroup *h,
                                             const stallings_subgroup *k, stallings_error *error);

/* Expected time and memory are linear in the part of the product graph that the base reaches. */
stallings_status stallings_subgroup_intersect(stallings_subgroup **meet,
                                              const stallings_subgroup *h,
                                              const stallings_subgroup *k, stallings_error *error);

/* The subgroup that h and k generate. O(E log* E) in the edges of both. */
stallings_status stallings_subgroup_join(stallings_subgroup **join, const stallings_subgroup *h,
                                         const stallings_subgroup *k, stallings_error *error);

/* O(E log V) as a rule, O(B E) more at worst. */
stallings_status stallings_subgroup_normalizer(stallings_subgroup **normalizer,
                                               const stallings_subgroup *h, stallings_error *error);

/* Whether w^-1 h w = k for some w. If so, *conjugator is a list of one such word; else it is NULL.
 * O(E log V) as a rule, O(B E) more at worst. */
stallings_status stallings_subgroup_conjugate(bool *conjugate, stallings_words **conjugator,
                                              const stallings_subgroup *h,
                                              const stallings_subgroup *k, stallings_error *error);

/* Whether h meets w^-1 h w trivially for every w outside h. If not, *witness is a list of one w for
 * which that fails; else it is NULL. O(E log V) as a rule, and up to B E steps through the product
 * graph when many long paths read alike. */
stallings_status stallings_subgroup_malnormal(bool *malnormal, stallings_words **witness,
                                              const stallings_subgroup *h, stallings_error *error);

/* ---- Homomorphisms, free factors and extensions ---- */

/* Word i, which must lie in the subgroup that `generators` generate, as a reduced product of them:
 * *count signed positions in that list, from 1. The caller frees *positions with free(). More than
 * STALLINGS_MAX_LETTERS positions is STALLINGS_LIMIT. Linear in the answer, and within a few
 * logarithms of linear in the letters given. */
stallings_status stallings_words_in_generators(int32_t **positions, size_t *count,
                                               const stallings_words *generators,
                                               const stallings_words *words, size_t i,
                                               stallings_error *error);

/* The image of h under the homomorphism that takes generator i to word i of `images`, which may lie
 * in a free group of another rank. O(N log* N) for N letters in the images of all the edges. */
stallings_status stallings_subgroup_image(stallings_subgroup **image, const stallings_subgroup *h,
                                          const stallings_words *images, stallings_error *error);

/* An image of h under an automorphism of the free group that has the fewest vertices. Unless
 * `automorphism` is NULL, *automorphism lists the images of the generators; more than
 * STALLINGS_MAX_LETTERS in them is STALLINGS_LIMIT. Fewer than V moves of O(E) each, and a minimum
 * cut to each generator between them; about linear in E and the images as a rule. */
stallings_status stallings_subgroup_minimize(stallings_subgroup **image,
                                             stallings_words **automorphism,
                                             const stallings_subgroup *h, stallings_error *error);

/* Whether a basis of h extends to one of the free group. It costs no more than minimizing. */
stallings_status stallings_subgroup_free_factor(bool *free_factor, const stallings_subgroup *h,
                                                stallings_error *error);

#define STALLINGS_EXTENSION_EDGES 4096
#define STALLINGS_EXTENSION_STEPS 1000000000

typedef struct {
    /* Is lent each extension. Returning false ends the search with STALLINGS_IO. */
    bool (*found)(void *context, const stallings_subgroup *extension);
    /* NULL, or told now and then how many candidates have been tested. */
    void (*progress)(void *context, int64_t done, int64_t total);
    void *context;
    int64_t max_steps; /* 0 for STALLINGS_EXTENSION_STEPS */
} stallings_extension_search;

/* Finds each algebraic extension of h once, h first. The work is exponential in the vertices of h's
 * least image. If that has over STALLINGS_EXTENSION_EDGES edges, or listing its quotients takes
 * over `max_steps`, the status is STALLINGS_LIMIT and nothing is found. */
stallings_status stallings_subgroup_extensions(const stallings_extension_search *search,
                                               const stallings_subgroup *h, stallings_error *error);

/* ---- Presented groups ----
 * A subgroup of a presented group is held as its preimage in the free group, so that the questions
 * and constructions above apply to it. */

/* A group as it was read: its relators, and the names of its generators. */
typedef struct stallings_presentation stallings_presentation;

/* Reads a presentation, or relators alone, as a paper, GAP, Magma, SnapPy, Regina, Sage or SymPy
 * writes it. The other arguments and the cost are those of stallings_words_parse. */
stallings_status stallings_presentation_parse(stallings_presentation **group, const char *text,
                                              size_t size, int ambient_rank, const char *alphabet,
                                              stallings_error *error);

/* O(1). NULL is allowed. */
void stallings_presentation_free(stallings_presentation *group);

/* Each O(1), and the group keeps what they give. The notes are lines on whatever in the reading
 * could surprise the text's author, or "". */
const stallings_words *stallings_presentation_relators(const stallings_presentation *group);
const char *stallings_presentation_notes(const stallings_presentation *group);

/* As stallings_words_parse, for words in the group's generators. */
stallings_status stallings_presentation_parse_words(stallings_words **words,
                                                    const stallings_presentation *group,
                                                    const char *text, size_t size,
                                                    stallings_error *error);

#define STALLINGS_DEFAULT_MAX_COSETS 100000000

/* Bounds work whose size cannot be known beforehand. NULL or all zeros is the default. */
typedef struct {
    /* The most cosets to hold at one time. 0: what fits in memory, up to the default above. */
    int64_t max_cosets;
    /* Unless NULL, it is called many times a second with the cosets now held and those defined in
     * all. Returning false ends the work with STALLINGS_STOPPED. */
    bool (*progress)(void *context, int64_t cosets, int64_t defined);
    void *context;
} stallings_limits;

/* The subgroup that h generates in the group with these relators, by coset enumeration.
 * STALLINGS_OUT_OF_REACH says only that the index is infinite or that the limit is too low. No
 * bound on the time holds for all groups; memory is linear in the most cosets held. */
stallings_status stallings_subgroup_enumerate(stallings_subgroup **preimage,
                                              const stallings_subgroup *h,
                                              const stallings_words *relators,
                                              const stallings_limits *limits,
                                              stallings_error *error);

/* The largest normal subgroup inside h. STALLINGS_OUT_OF_REACH if its index is finite but over the
 * limit, which as a rule is seen at once. Expected time and memory are linear in its graph. */
stallings_status stallings_subgroup_core(stallings_subgroup **core, const stallings_subgroup *h,
                                         const stallings_limits *limits, stallings_error *error);

/* In the next two h has finite index, and `relators` fix each of its cosets, as after
 * stallings_subgroup_enumerate. NULL relators are a free group. */

/* Writes the invariant with that name: homology or passport, as JSON; genus, monodromy_order,
 * betti_number or is_primitive, as decimal digits of any number; or cover_type, as a word. */
stallings_status stallings_subgroup_write_invariant(stallings_sink sink, void *context,
                                                    const stallings_subgroup *h,
                                                    const stallings_words *relators,
                                                    const char *name, stallings_error *error);

/* A simplified presentation of h: its generators as words of the whole group, and its relators as
 * words in those. The trivial group has the identity for its one generator. More generators than
 * STALLINGS_MAX_RANK are STALLINGS_LIMIT. Close to linear in the index times the relators' letters.
 */
stallings_status stallings_subgroup_present(stallings_words **generators,
                                            stallings_words **own_relators,
                                            const stallings_subgroup *h,
                                            const stallings_words *relators,
                                            stallings_error *error);

/* ---- Searches ---- */

/* Goes through the subgroups of finite index of one group after another, in memory that does not
 * grow with their number. It serves one caller at a time. */
typedef struct stallings_search stallings_search;

/* Which subgroups. All but `max_index` may be left 0. */
typedef struct {
    int64_t min_index, max_index; /* up to 255, or 20000 for normal subgroups */
    bool up_to_conjugacy;         /* only the representative of each class */
    bool normal;
    const stallings_words *containing; /* H holds them all; up to conjugacy, some conjugate does */
    const stallings_words *excluding;  /* H holds no conjugate of any */
    const char *passport; /* "3.2.1_4.2_6" or "[[3,2,1],[4,2],null]"; max_index may then be 0 */

    /* The most threads to use, the caller's included. None outlives a call. */
    int threads;
    /* Unless NULL, it is called in the caller's thread before each long stretch of work, and many
     * times a second during it. Returning false ends the call with STALLINGS_STOPPED. */
    bool (*progress)(void *context);
    void *context;
} stallings_query;

/* A search with nothing to give. O(1). */
stallings_status stallings_search_new(stallings_search **search, stallings_error *error);

/* Drops what the search had left, and takes up the group with these relators; a free group has an
 * empty list. All is copied but the query's `context`. From its second group on, a search keeps
 * some 30 MB of what groups have in common, which makes later ones faster. Linear in the words. */
stallings_status stallings_search_start(stallings_search *search, const stallings_words *relators,
                                        const stallings_query *query, stallings_error *error);

/* The next subgroup, in no promised order, or NULL when all have been given. After
 * STALLINGS_STOPPED the search may go on, and has lost nothing. Any other failure lasts until it
 * is started again. The time for them all is exponential in the index as a rule. */
stallings_status stallings_search_next(stallings_subgroup **h, stallings_search *search,
                                       stallings_error *error);

/* NULL is allowed. */
void stallings_search_free(stallings_search *search);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif
#endif
