/* The table of job options. The fields of a census_spec, the flags and their help, the columns of
 * `jobs`, the wire, JSON output and the matching of identical jobs are all made from it. A new
 * option is a row here, a column in the next format's migration, and its use in a search.
 *
 * A row is X(type, column, role, flag, placeholder, help, more...). The role is FILTERS if the
 * option leaves out subgroups that a formula for the group would count. The rest are fields of a
 * job_option, in schema/job/option_fields.h. `shards` stays last. */
#ifndef CORE_CENSUS_JOB_OPTIONS_H
#define CORE_CENSUS_JOB_OPTIONS_H

#include "core/stallings.h"

#define JOB_OPTIONS(X)                                                                             \
    X(INTEGER, ambient_rank, DEFINES, "rank", "R",                                                 \
      "the free group's rank (default: the highest generator used, else 2)", .kinds = ANY_KIND,    \
      .required = LIST_KIND, .max = STALLINGS_MAX_RANK)                                            \
    X(INTEGER, max_length, DEFINES, "length", "K",                                                 \
      "words: the longest generator; random: the length of each",                                  \
      .kinds = WORDS_KIND | RANDOM_KIND, .required = WORDS_KIND, .max = STALLINGS_MAX_LETTERS)     \
    X(INTEGER, max_generators, DEFINES, "generators", "M",                                         \
      "words: at most so many (default: any number); random: so many",                             \
      .kinds = WORDS_KIND | RANDOM_KIND, .max = STALLINGS_MAX_LETTERS)                             \
    X(INTEGER, min_index, DEFINES, "min-index", "N", "index: the least index (default: 1)",        \
      .kinds = INDEX_KIND, .max = INT64_MAX)                                                       \
    X(INTEGER, max_index, DEFINES, "max-index", "N",                                               \
      "index: the greatest index, up to 255, or more with --normal", .kinds = INDEX_KIND,          \
      .max = INT64_MAX)                                                                            \
    X(TEXT, relators, DEFINES, "relators", "TEXT",                                                 \
      "the group, as relators or a whole presentation; or @FILE", .kinds = GROUP_KINDS)            \
    X(FLAG, normal_only, FILTERS, "normal", NULL, "index: normal subgroups only",                  \
      .kinds = INDEX_KIND)                                                                         \
    X(TEXT, containing, FILTERS, "containing", "WORDS", "subgroups that hold all these words",     \
      .kinds = GROUP_KINDS, .format = 2)                                                           \
    X(TEXT, excluding, FILTERS, "excluding", "WORDS",                                              \
      "subgroups that hold no conjugate of any of these", .kinds = GROUP_KINDS, .format = 2)       \
    X(TEXT, passport, FILTERS, "passport", "P",                                                    \
      "these cycle types, as in 3.2.1_4.2_6 or [[3,2,1],[4,2],null]", .kinds = GROUP_KINDS,        \
      .format = 2)                                                                                 \
    X(TEXT, invariants, DEFINES, "invariants", "LIST", "any of " INVARIANT_NAMES,                  \
      .kinds = GROUP_KINDS, .format = 2)                                                           \
    X(INTEGER, samples, DEFINES, "samples", "S", "random: how many subgroups to draw",             \
      .kinds = RANDOM_KIND, .required = RANDOM_KIND, .max = CENSUS_MAX_LINE)                       \
    X(SIGNED, seed, DEFINES, "seed", "X",                                                          \
      "random: the same seed gives the same samples (default: 0)", .kinds = RANDOM_KIND)           \
    X(INTEGER, vertices, DEFINES, "vertices", "N",                                                 \
      "random: uniform among the subgroups whose graph has N vertices", .kinds = RANDOM_KIND,      \
      .max = CENSUS_MAX_SAMPLED_VERTICES, .format = 2)                                             \
    X(FLAG, permutations, DEFINES, "permutations", NULL,                                           \
      "list: each line is a permutation for each generator", .kinds = LIST_KIND, .format = 2)      \
    X(TEXT, base, DEFINES, "base", "POINT",                                                        \
      "list: with --permutations, the point to stabilize (default: the least)",                    \
      .kinds = LIST_KIND, .format = 2)                                                             \
    X(TEXT, alphabet, DEFINES, "alphabet", "NAMES",                                                \
      "the generators' names in relators or a list, as in s,t", .kinds = ANY_KIND)                 \
    X(FLAG, up_to_conjugacy, DEFINES, "up-to-conjugacy", NULL,                                     \
      "keep one representative of each conjugacy class", .kinds = ANY_KIND)                        \
    X(FLAG, finite_index_only, DEFINES, "finite-index", NULL,                                      \
      "keep only subgroups of finite index", .kinds = ANY_KIND)                                    \
    X(FLAG, count_only, DEFINES, "count-only", NULL, "keep the totals, and no subgroups",          \
      .kinds = ANY_KIND)                                                                           \
    X(TEXT, cycles, FILTERS, "cycles", "LIST", "words' cycle types, as in 'abAB=2.2; a=1'",        \
      .kinds = GROUP_KINDS, .format = 3)                                                           \
    X(FLAG, torsion_free, FILTERS, "torsion-free", NULL,                                           \
      "torsion-free subgroups of a Coxeter or polygon group", .kinds = GROUP_KINDS, .format = 3)   \
    X(TEXT, condition, FILTERS, "where", "EXPR",                                                   \
      "those for which this SQL holds, as in 'betti > 0'", .kinds = GROUP_KINDS, .format = 3)      \
    X(TEXT, up_to, FILTERS, "up-to", "LIST",                                                       \
      "one from each orbit under automorphisms: 'A,B; b,a', mirror, sl2z, braid",                  \
      .kinds = GROUP_KINDS, .format = 3)                                                           \
    X(FLAG, packed, DEFINES, "packed", NULL, "index: store blocks of a byte or two to a subgroup", \
      .kinds = INDEX_KIND, .format = 3)                                                            \
    X(TEXT, onto, DEFINES, "onto", "LIST", "quotients: these targets, as in 'A5; PSL(2,101)'",     \
      .kinds = QUOTIENTS_KIND, .format = 3)                                                        \
    X(FLAG, simple, DEFINES, "simple", NULL, "quotients: the non-abelian simple groups",           \
      .kinds = QUOTIENTS_KIND, .format = 3)                                                        \
    X(INTEGER, min_order, DEFINES, "min-order", "N", "quotients: the least order (default: 1)",    \
      .kinds = QUOTIENTS_KIND, .max = INT32_MAX, .format = 3)                                      \
    X(INTEGER, max_order, DEFINES, "max-order", "N",                                               \
      "quotients: the greatest, up to 500000, or 1000000 with --simple", .kinds = QUOTIENTS_KIND,  \
      .max = INT32_MAX, .format = 3)                                                               \
    X(TEXT, per_group, FILTERS, "per-group", "LIST",                                               \
      "options that come from columns of --groups, as in max_index,passport",                      \
      .kinds = GROUP_KINDS, .format = 3)                                                           \
    X(SHARD, shard, DEFINES, "shard", "I/N", "compute only part I, from 0, of N disjoint parts",   \
      .kinds = ANY_KIND, .max = CENSUS_MAX_SHARDS - 1)                                             \
    X(INTEGER, shards, DEFINES, NULL, NULL, NULL, .kinds = ANY_KIND, .max = CENSUS_MAX_SHARDS)

/* How a census_spec holds each type. An option that is not given is 0 or NULL. */
typedef int64_t OPTION_FIELD_FLAG;    /* 0 or 1 */
typedef int64_t OPTION_FIELD_INTEGER; /* from 1 */
typedef int64_t OPTION_FIELD_SIGNED;
typedef int64_t OPTION_FIELD_SHARD; /* from 0; its flag sets `shards` too */
typedef char *OPTION_FIELD_TEXT;

enum { OPTION_DEFINES, OPTION_FILTERS };

#endif
