/* Free reduction of a product without writing it out.
 *
 * Node by node, each product becomes a reduced word held as an AVL tree with shared subtrees
 * (Rytter, "Application of Lempel-Ziv factorization to the approximation of grammar-based
 * compression", 2003). How far two such words cancel is found by comparing Karp-Rabin fingerprints:
 * the words as polynomials, at two points modulo 2^61 - 1. */
#include "core/subgroup/product/products.h"

#include <stdlib.h>
#include <string.h>

#define PRIME ((UINT64_C(1) << 61) - 1)
enum { POINTS = 2 };
static const uint64_t points[POINTS] = {0x0b7e151628aed2a6U, 0x1243f6a8885a308dU};

__extension__ typedef unsigned __int128 wide;

typedef struct {
    uint64_t at[POINTS];
} fingerprint;

/* What is known of a node that is a tree. */
typedef struct {
    fingerprint print[2]; /* of the word and of its inverse */
    fingerprint shift;    /* the points to the power of its length */
    int height;           /* 0 for the identity, and for a node that is no tree */
} tree;

typedef struct {
    products *p;
    buffer trees; /* one to a node */
} forest;

static tree *tree_of(const forest *f, product x)
{
    return (tree *)f->trees.data + x / 2;
}

static int height(const forest *f, product x)
{
    return tree_of(f, x)->height;
}

static fingerprint multiply_add(fingerprint a, fingerprint b, fingerprint c)
{
    for (int i = 0; i < POINTS; i++) {
        wide sum = (wide)a.at[i] * b.at[i] + c.at[i];
        uint64_t folded = (uint64_t)(sum & PRIME) + (uint64_t)(sum >> 61);
        c.at[i] = folded >= PRIME ? folded - PRIME : folded;
    }
    return c;
}

/* The fingerprint of a word and then the tree x. */
static fingerprint extend(const forest *f, fingerprint word, product x)
{
    return multiply_add(word, tree_of(f, x)->shift, tree_of(f, x)->print[x % 2]);
}

static bool cover_new_nodes(forest *f)
{
    size_t more = f->p->count * sizeof(tree) - f->trees.size;
    char *end = buffer_reserve(&f->trees, more);
    if (end) {
        memset(end, 0, more);
        f->trees.size += more;
    }
    f->p->failed = f->p->failed || !end;
    return !f->p->failed;
}

/* The tree with two given subtrees, which do not cancel. */
static product branch(forest *f, product x, product y)
{
    product both = products_multiply(f->p, x, y);
    if (!cover_new_nodes(f))
        return 0;
    tree *t = tree_of(f, both);
    if (both && !t->height) {
        t->print[both % 2] = extend(f, tree_of(f, x)->print[x % 2], y);
        t->print[1 - both % 2] = extend(f, tree_of(f, y)->print[1 - y % 2], product_inverse(x));
        t->shift = multiply_add(tree_of(f, x)->shift, tree_of(f, y)->shift, (fingerprint){0});
        t->height = 1 + (height(f, x) > height(f, y) ? height(f, x) : height(f, y));
    }
    return both;
}

/* Two trees that do not cancel, end to end. The recursion is as deep as their heights differ. */
static product join(forest *f, product x, product y)
{
    if (!x || !y || abs(height(f, x) - height(f, y)) <= 1)
        return branch(f, x, y);
    if (height(f, x) < height(f, y))
        return product_inverse(join(f, product_inverse(y), product_inverse(x)));
    product left = product_factor(f->p, x, 0);
    product rest = join(f, product_factor(f->p, x, 1), y);
    if (height(f, rest) <= height(f, left) + 1)
        return branch(f, left, rest);
    product middle = product_factor(f->p, rest, 0);
    product right = product_factor(f->p, rest, 1);
    if (height(f, middle) <= height(f, right))
        return branch(f, branch(f, left, middle), right);
    left = branch(f, left, product_factor(f->p, middle, 0));
    return branch(f, left, branch(f, product_factor(f->p, middle, 1), right));
}

/* The tree x without its last letters. */
static product shorten(forest *f, product x, uint64_t letters)
{
    if (letters == 0 || letters >= product_length(f->p, x))
        return letters ? 0 : x;
    product left = product_factor(f->p, x, 0);
    product right = product_factor(f->p, x, 1);
    uint64_t in_right = product_length(f->p, right);
    return letters >= in_right ? shorten(f, left, letters - in_right)
                               : join(f, left, shorten(f, right, letters));
}

static bool starts_with(const forest *f, product x, fingerprint word, uint64_t length)
{
    if (length > product_length(f->p, x))
        return false;
    fingerprint start = {0};
    while (length > 0) {
        product part = length == product_length(f->p, x) ? x : product_factor(f->p, x, 0);
        if (length < product_length(f->p, part)) {
            x = part;
            continue;
        }
        start = extend(f, start, part);
        length -= product_length(f->p, part);
        x = product_factor(f->p, x, 1);
    }
    return memcmp(&start, &word, sizeof word) == 0;
}

static uint64_t common_start(const forest *f, product x, product y)
{
    fingerprint common = {0};
    uint64_t length = 0;
    while (x) {
        bool is_letter = height(f, x) == 1;
        product part = is_letter ? x : product_factor(f->p, x, 0);
        fingerprint longer = extend(f, common, part);
        if (starts_with(f, y, longer, length + product_length(f->p, part))) {
            common = longer;
            length += product_length(f->p, part);
            x = product_factor(f->p, x, 1);
        } else {
            x = is_letter ? 0 : part;
        }
    }
    return length;
}

static product multiply_trees(forest *f, product x, product y)
{
    uint64_t gone = common_start(f, product_inverse(x), y);
    x = shorten(f, x, gone);
    return join(f, x, product_inverse(shorten(f, product_inverse(y), gone)));
}

static product tree_for(const product *reduced, product x)
{
    return x % 2 ? product_inverse(reduced[x / 2]) : reduced[x / 2];
}

/* `reduced` has an entry for each node, which is 1 if its tree is wanted. Factors are earlier
 * nodes, so one pass down marks those too, and one pass up replaces the marks by trees. */
static stallings_status reduce_nodes(product *reduced, forest *f)
{
    products *p = f->p;
    const uint32_t last = p->count - 1;
    for (uint32_t i = last; i > p->generators; i--)
        if (reduced[i])
            reduced[p->nodes[i].factors[0] / 2] = reduced[p->nodes[i].factors[1] / 2] = 1;
    reduced[0] = 0;
    for (uint32_t i = 1; i <= last && !p->failed; i++) {
        if (i <= p->generators) {
            product x = reduced[i] = 2 * i;
            *tree_of(f, x) = (tree){{{{x, x}}, {{x + 1, x + 1}}}, {{points[0], points[1]}}, 1};
        } else if (reduced[i]) {
            reduced[i] = multiply_trees(f, tree_for(reduced, p->nodes[i].factors[0]),
                                        tree_for(reduced, p->nodes[i].factors[1]));
            if (product_length(p, reduced[i]) == PRODUCT_MAX_LENGTH)
                return STALLINGS_LIMIT;
        }
    }
    return p->failed ? STALLINGS_NO_MEMORY : STALLINGS_OK;
}

stallings_status products_reduce(products *p, product *list, size_t count)
{
    forest f = {p};
    product *reduced = p->failed ? NULL : calloc(p->count, sizeof *reduced);
    for (size_t i = 0; reduced && i < count; i++)
        reduced[list[i] / 2] = 1;
    stallings_status status =
        reduced && cover_new_nodes(&f) ? reduce_nodes(reduced, &f) : STALLINGS_NO_MEMORY;
    for (size_t i = 0; !status && i < count; i++)
        list[i] = tree_for(reduced, list[i]);
    free(reduced);
    buffer_clear(&f.trees);
    return status;
}
