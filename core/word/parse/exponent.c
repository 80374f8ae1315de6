/* Exponents, which may be computed, as in a^(2^3), a^{2*5-1} or, where a program has named n, a^n.
 *
 *     exponent = [ sign ] primary
 *     sum      = [ sign ] product { sign product }
 *     product  = power { ( "*" | "/" ) power }
 *     power    = primary [ ( "^" | "**" ) primary ]
 *     primary  = digits | name | "(" sum ")" | "{" sum "}"
 *
 * These only look: whatever is not an exponent may still be a word to conjugate by. */
#include "core/word/parse/parser.h"

/* A value that is this large stands for any larger one, and so does all that is made from it. */
#define HUGE_VALUE (INT64_C(1) << 32)

static int64_t bounded(int64_t a, int64_t b, bool overflows, int64_t value)
{
    bool is_huge = a == HUGE_VALUE || b == HUGE_VALUE || overflows;
    return is_huge || value >= HUGE_VALUE || value <= -HUGE_VALUE ? HUGE_VALUE : value;
}

static int64_t times(int64_t a, int64_t b)
{
    int64_t product = 0;
    bool overflows = __builtin_mul_overflow(a, b, &product);
    return bounded(a, b, overflows, product);
}

static bool take_primary(parser *r, int64_t *value)
{
    int c = parser_peek(r);
    if (is_digit(c)) {
        *value = number_read(r);
        return true;
    }
    if (c != '(' && c != '{')
        return r->dialect && r->dialect->take_number(r, value);
    if (r->depth == PARSER_MAX_DEPTH)
        return false;
    r->at++;
    r->depth++;
    bool taken = exponent_take_sum(r, value) && parser_take(r, bracket_closer(c));
    r->depth--;
    return taken;
}

bool exponent_take_sign(parser *r)
{
    int c = parser_peek(r);
    bool stars = c == '*' && r->end - r->at > 1 && r->at[1] == '*';
    if (c != '^' && !stars)
        return false;
    r->at += 1 + stars;
    return true;
}

static bool take_power(parser *r, int64_t *value)
{
    int64_t n = 0;
    if (!take_primary(r, value))
        return false;
    if (!exponent_take_sign(r))
        return true;
    if (!take_primary(r, &n) || n < 0)
        return false;
    int64_t square = *value;
    for (*value = bounded(square, n, false, 1); n; n /= 2, square = times(square, square))
        *value = n % 2 ? times(*value, square) : *value;
    return true;
}

static bool take_product(parser *r, int64_t *value)
{
    if (!take_power(r, value))
        return false;
    for (int sign; is_among(sign = parser_peek(r), "*/");) {
        int64_t n = 0;
        r->at++;
        if (!take_power(r, &n) || (sign == '/' && (n == 0 || *value % n != 0)))
            return false;
        *value = sign == '*' ? times(*value, n) : bounded(*value, n, false, *value / n);
    }
    return true;
}

bool exponent_take_sum(parser *r, int64_t *value)
{
    *value = 0;
    do {
        int64_t n = 0;
        bool is_less = parser_peek(r) == '-';
        r->at += is_among(parser_peek(r), "+-");
        if (!take_product(r, &n))
            return false;
        *value = bounded(*value, n, false, is_less ? *value - n : *value + n);
    } while (is_among(parser_peek(r), "+-"));
    return true;
}

bool exponent_take(parser *r, int64_t *value)
{
    int sign = parser_peek(r);
    const char *start = r->at;
    r->at += sign == '-' || sign == '+';
    bool taken = take_primary(r, value);
    *value = sign == '-' ? -*value : *value;
    r->at = taken ? r->at : start;
    return taken;
}
